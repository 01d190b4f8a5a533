"""From an ionogram to a profile. `_profile` names the stages, in order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array, Refusal, finite, node_count, positive
from ionoteach.language import _
from ionoteach.measured.band import interval
from ionoteach.measured.candidates import Known
from ionoteach.measured.ionogram import Ionogram
from ionoteach.measured.layer import InvertedLayer, Options, true_heights
from ionoteach.measured.notes import objection_to_x, why_no_peak, write_notes
from ionoteach.measured.peak import fit_peak
from ionoteach.measured.profile import Peak, Profile
from ionoteach.measured.readings import E_CEILING, Readings, examine, reading_error
from ionoteach.measured.regions import Regions, sort_echoes
from ionoteach.measured.sun import sunlit_foe
from ionoteach.measured.textbook import allowing_for, recognise
from ionoteach.measured.unseen import Unseen, estimate_unseen, nothing_beneath
from ionoteach.methods.shapes import spread_out
from ionoteach.propagation.magnetoionic import Field, acting_field
from ionoteach.trace import Trace, check_reach

STARTS = ("auto", "hold")
METHODS = ("kelso", "lamination", "polynomial")


def invert(
    ionogram: Ionogram | Trace,
    fv: ArrayLike | None = None,
    *,
    n: int | None = None,
    h0: float = 0.0,
    field: Field | None = None,
    start: str = "auto",
    method: str = "kelso",
) -> Profile:
    """The true heights of an ionogram, each with a 90% interval, and the layer's peak.

    It first estimates the ionisation that no echo shows, and takes its delay off the trace. The
    paper's rule (3-25), or another `method`, then inverts what is left.

    Parameters
    ----------
    ionogram : Ionogram or Trace
        The echoes, in MHz and km. A time, a place and an `x_trace` each narrow the estimate.
    fv : float or array, optional
        The plasma frequencies in MHz at which heights are wanted. By default, every echo's.
    n : int, optional
        The paper's n. By default it is doubled until the heights settle.
    h0 : float
        The height in km from which the echoes' heights are measured.
    field : Field, optional
        It replaces the ionogram's own. With neither, an ionogram that has a place gets the field
        above that place. ``Field(0, 0)`` leaves the field out.
    start : {"auto", "hold"}
        Estimate the ionisation below the first echo, or assume that there is none.
    method : {"kelso", "lamination", "polynomial"}
        The first is the paper's rule.

    Returns
    -------
    Profile
        The heights in km, their interval, the peak, and notes on what they lean on.

    Examples
    --------
    >>> paper = Trace([0.39, 1.14, 1.77, 2.23, 2.47], [7, 16, 16, 16.5, 17])
    >>> invert(paper, 2.5, n=10, h0=100).true_height.round(1)
    array([114.5])
    """
    regions, options = _prepare(ionogram, n, h0, field, start, method)
    wanted = regions.frequency if fv is None else positive(fv, "fv").flatten()
    if not wanted.size:
        raise Refusal(_("Give at least one fv."))
    check_reach(regions.upper, wanted, options.top_node)

    defaults = Options(options.field)
    usual = _profile(regions, wanted, defaults)
    if regions.x and (objection := objection_to_x(usual, regions.x)):
        # Only the finished profile can show that an X trace is wrong. So start anew without it.
        regions = regions.without_x(objection)
        usual = _profile(regions, wanted, defaults)
    if options == defaults:
        return usual
    # Other options do not make the truth better known, so the band takes in the default's too.
    profile = _profile(regions, wanted, options)
    low, high = np.minimum(profile.low, usual.low), np.maximum(profile.high, usual.high)
    return replace(profile, low=low, high=high)


def _prepare(
    ionogram: Ionogram | Trace,
    n: int | None,
    h0: float,
    field: Field | None,
    start: str,
    method: str,
) -> tuple[Regions, Options]:
    """Check the arguments of `invert`, settle the field, and sort the echoes into E and F."""
    if isinstance(ionogram, Trace):
        ionogram = Ionogram({"trace": ionogram})
    if not isinstance(ionogram, Ionogram):
        raise Refusal(_("Only an Ionogram or a Trace can be inverted."))
    if start not in STARTS:
        raise Refusal(_('The start must be "auto" or "hold".'))
    if method not in METHODS:
        raise Refusal(_('The method must be "kelso", "lamination" or "polynomial".'))
    if finite(h0, "h0").ndim:
        raise Refusal(_("h0 must be a single height."))
    field, said = _field(ionogram, field)
    options = Options(field, start, method, None if n is None else node_count(n))
    regions = sort_echoes(ionogram, float(h0))
    if regions.x and field is None:
        note = _("The X trace is left out: it needs the magnetic field's gyrofrequency and dip.")
        regions = regions.without_x(note)
    return replace(regions, notes=(*said, *regions.notes)), options


def _field(ionogram: Ionogram, given: Field | None) -> tuple[Field | None, list[str]]:
    """The field that was given, or else the ionogram's own, or else that above its place."""
    field = ionogram.field if given is None else given
    latitude, longitude = ionogram.latitude, ionogram.longitude
    if field is None and latitude is not None and longitude is not None:
        field = Field.at(latitude, longitude)
        note = _(
            "The magnetic field is computed from the place, for the year 2025: a gyrofrequency of "
            "{gyrofrequency:.2f} MHz and a dip of {dip:.0f}°.",
            gyrofrequency=field.gyrofrequency,
            dip=field.dip,
        )
        return field, [note]
    return acting_field(field), []


def _profile(regions: Regions, fv: Array, options: Options) -> Profile:
    ionogram, field = regions.ionogram, options.field
    known, lower = Known(sunlit_foe(ionogram)), None
    if regions.lower:  # the E layer goes down the first stages, like the F layer after it
        readings = examine(regions.lower, field, ionogram.critical_frequencies.get("E"))
        lower = true_heights(readings, _start(readings, None, known, options)[0], fv, options)
        known = _with_e_layer(known, lower)

    readings = examine(regions.upper, field)
    x = Readings(regions.x, max(reading_error(regions.x), readings.error)) if regions.x else None
    unseen, is_natural = _start(readings, x, known, options)
    upper = true_heights(readings, unseen, fv, options)
    height, low, high = interval(upper, lower, fv, no_field=is_natural and field is None)
    last = interval(upper, lower, readings.trace.frequency[-1:], is_natural and field is None)
    peak = _peak(upper, options, np.abs(last[1:, 0] - last[0])) if regions.has_f2 else None
    why = "" if peak else why_no_peak(regions)
    profile = Profile(fv, height, low, high, peak, (), _curve(upper, peak), field, why)
    return replace(profile, notes=write_notes(profile, lower, upper, regions, options))


def _start(
    readings: Readings, x: Readings | None, known: Known, options: Options
) -> tuple[Unseen, bool]:
    """What lies beneath a layer's first echo, and whether the layer may be one of nature's."""
    first, is_lowest = readings.trace.frequency[0], known.e_layer is None
    if first == 0:
        return nothing_beneath(readings.trace), False
    if options.start == "hold" and is_lowest:
        note = _(
            "The first echo's height is held below {f:.4g} MHz, as if no ionisation lay beneath "
            "it. If some does, the heights are too high.",
            f=first,
        )
        return nothing_beneath(readings.trace, note), False
    bare = is_lowest and not (x or known.sunlit_foe)  # a time and a place mark a real sounding
    textbook, surely = recognise(readings, options.field) if bare else (None, False)
    if textbook and surely:
        return textbook, False
    unseen = estimate_unseen(readings, x, known, options.field)
    return allowing_for(unseen, textbook) if textbook else unseen, True


def _with_e_layer(known: Known, layer: InvertedLayer) -> Known:
    echoes, virtual = layer.readings.trace.frequency, layer.readings.trace.virtual_height
    f = np.append(layer.frequency[layer.frequency < echoes[0]], echoes)
    height = np.maximum.accumulate(layer.at(f))
    if virtual[-1] > max(E_CEILING, virtual[-2] + 30):  # too far up the cusp to give a height
        height[-1] = min(height[-1], height[-2] + 3)
    return Known(known.sunlit_foe, layer.readings.critical_frequency, np.array([f, height]))


def _peak(layer: InvertedLayer, options: Options, margins: Array) -> Peak | None:
    """Extrapolation magnifies a method's own error, so the converged rule always finds the peak."""
    readings = layer.readings
    f, fc = readings.trace.frequency, readings.critical_frequency
    if fc is None:
        return None
    if options.n or options.method != "kelso":
        layer = true_heights(readings, layer.unseen, f, Options(options.field))
    return fit_peak(readings.trace, layer.at(f), fc, readings.error, margins)


def _curve(layer: InvertedLayer, peak: Peak | None) -> tuple[Array, Array]:
    """The whole profile as a table, with any fall levelled."""
    f = layer.frequency[layer.frequency >= layer.readings.trace.frequency[0]]
    f = f[spread_out(f.size, 400)]
    unseen = layer.unseen  # its curve is moved by a hair, to join the method's first height
    below = unseen.curve + [layer.at(f[:1]) - np.interp(f[:1], unseen.levels, unseen.height), [0]]
    top = [[peak.height], [peak.critical_frequency]] if peak else np.empty((2, 0))
    height, plasma = np.hstack([below, [layer.at(f), f], top])
    return np.maximum.accumulate(height) + 1e-6 * np.arange(height.size), plasma
