"""From an ionogram to a profile. `_profile` names the stages, in order."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array, Refusal, finite, node_count, positive
from ionoteach.language import _
from ionoteach.measured import prior
from ionoteach.measured.candidates import Known
from ionoteach.measured.ionogram import UNNAMED, Ionogram
from ionoteach.measured.layer import InvertedLayer, Options, interval, rising, true_heights
from ionoteach.measured.notes import objection_to_x, why_no_peak, write_notes
from ionoteach.measured.peak import NEAREST, fit_peak
from ionoteach.measured.profile import Peak, Profile
from ionoteach.measured.readings import (
    E_CEILING,
    FREQUENCY_ERROR,
    Readings,
    Regions,
    examine,
    reading_error,
    rounding,
    sort_echoes,
)
from ionoteach.measured.textbook import Textbook, recognise
from ionoteach.measured.unseen import continued, estimate_unseen, nothing_beneath, reach
from ionoteach.methods.shapes import spread_out
from ionoteach.propagation.magnetoionic import Field, acting_field
from ionoteach.trace import Trace, check_peak, check_reach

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
    ionogram = Ionogram({UNNAMED: ionogram}) if isinstance(ionogram, Trace) else ionogram
    options = _options(ionogram, n, h0, start, method)
    regions = sort_echoes(ionogram, float(h0))
    wanted = regions.frequency if fv is None else positive(fv, "fv").flatten()
    if not wanted.size:
        raise Refusal(_("Give at least one fv."))
    check_reach(regions.upper, wanted, options.top_node)
    setting, notes = _setting(regions, field)
    regions, options = regions.with_notes(*notes), replace(options, field=setting.field)
    if regions.x and setting.field is None:
        note = _("The X trace is left out: it needs the magnetic field's gyrofrequency and dip.")
        regions = regions.without_x(note)

    defaults = Options(setting.field)
    usual = _profile(regions, setting, wanted, defaults)
    if regions.x and (objection := objection_to_x(usual, regions.x)):
        # Only the finished profile can show that an X trace is wrong. So start anew without it.
        regions = regions.without_x(objection)
        usual = _profile(regions, setting, wanted, defaults)
    if options.is_default:
        return usual
    if usual.peak:
        check_peak(usual.peak.critical_frequency, wanted)
    if start == "hold" and method == "kelso" and n:  # the paper's rule, on the echoes as they are
        whole = Trace(ionogram.trace.frequency, ionogram.trace.virtual_height + h0)
        regions = Regions(ionogram, None, whole, None, tuple(notes))
    # Other options do not make the truth better known, so the interval takes in the default's too.
    profile = _profile(regions, setting, wanted, options)
    low, high = np.minimum(profile.low, usual.low), np.maximum(profile.high, usual.high)
    return replace(profile, low=low, high=high)


def _options(ionogram: Ionogram, n: int | None, h0: float, start: str, method: str) -> Options:
    """Check the arguments of `invert`. The field is settled later."""
    if not isinstance(ionogram, Ionogram):
        raise Refusal(_("Only an Ionogram or a Trace can be inverted."))
    if start not in STARTS:
        raise Refusal(_('The start must be "auto" or "hold".'))
    if method not in METHODS:
        raise Refusal(_('The method must be "kelso", "lamination" or "polynomial".'))
    if finite(h0, "h0").ndim:
        raise Refusal(_("h0 must be a single height."))
    return Options(None, start, method, None if n is None else node_count(n))


@dataclass(frozen=True)
class Setting:
    """The field, what is known of the E layer, and the formulas that suit the lowest trace."""

    field: Field | None
    known: Known
    textbook: Textbook | None
    field_doubt: Array  # as `interval` takes it


def _setting(regions: Regions, given: Field | None) -> tuple[Setting, list[str]]:
    """The field is the one `given`, or else the ionogram's own, or else that above its place."""
    ionogram = regions.ionogram
    field = ionogram.field if given is None else given
    latitude, longitude = ionogram.latitude, ionogram.longitude
    is_computed = False
    if field is None and latitude is not None and longitude is not None:
        field, is_computed = Field.at(latitude, longitude), True
    field, (known, notes) = acting_field(field), _known(regions)
    textbook = _textbook(regions, field, not known.is_empty, is_computed)
    field_free = textbook.field_free if textbook and not (regions.lower or regions.x) else 0
    if is_computed and field_free > 1 / 2:
        field = None
        notes.append(
            _("The trace suits a formula with no magnetic field, so the place's is not used.")
        )
    elif is_computed and field:
        notes.append(
            _(
                "The magnetic field is computed from the place, for the year 2025: a gyrofrequency "
                "of {gyrofrequency:.2f} MHz and a dip of {dip:.0f}°.",
                gyrofrequency=field.gyrofrequency,
                dip=field.dip,
            )
        )
    doubt = [0, field_free * is_computed] if field else [1 - field_free, 0]
    return Setting(field, known, textbook, reach(np.array(doubt))), notes


def _textbook(
    regions: Regions, field: Field | None, is_dated: bool, is_computed: bool
) -> Textbook | None:
    """The formulas that suit the lowest trace, in a field that was given or `is_computed`."""
    trace = regions.lower or regions.upper
    if regions.lower:  # only a model's E layer follows a formula better than the candidates do
        return None if is_dated else recognise(trace, field, True, 0)
    is_measured = rounding(trace) >= prior.SOUNDING_STEP and not is_computed
    odds = prior.FIELD_LEFT_OUT["place" if is_computed else "given"]
    return recognise(trace, field, is_dated, 0 if is_measured else odds)


def _known(regions: Regions) -> tuple[Known, list[str]]:
    """foE from the sun and as it was scaled, unless the echoes contradict them."""
    ionogram, first, notes = regions.ionogram, regions.upper.frequency[0], []
    sunlit, scaled = prior.sunlit_foe(ionogram), ionogram.critical_frequencies.get("E")
    is_f = regions.lower is not None or regions.upper.virtual_height.min() > E_CEILING
    if scaled and is_f and scaled > first + FREQUENCY_ERROR:
        notes.append(
            _(
                "foE = {foe:g} MHz lies above the first F echo, at {f:.4g} MHz, and is not used.",
                foe=scaled,
                f=first,
            )
        )
        scaled = None
    e_trace = regions.lower or ionogram.traces.get("E")
    lowest, highest = e_trace.frequency[-1] if e_trace else scaled or 0, first if is_f else np.inf
    if sunlit and not lowest / prior.SUN_TOLERANCE < sunlit < highest * prior.SUN_TOLERANCE:
        notes.append(
            _(
                "At this time and place the sun would give foE = {foe:.1f} MHz, which the echoes "
                "contradict. The echoes are believed. Check the time, its zone and the place.",
                foe=sunlit,
            )
        )
        sunlit = None
    return Known(sunlit, scaled), notes


def _profile(regions: Regions, setting: Setting, fv: Array, options: Options) -> Profile:
    field, known, textbook, lower = options.field, setting.known, setting.textbook, None
    if regions.lower:  # the E layer goes through the first stages, like the F layer after it
        readings = examine(regions.lower, field, known.read_foe)
        lower = _layer(readings, None, known, textbook, fv, options)
        known, textbook = _with_e_layer(known, lower), None

    if textbook and (fc := textbook.fc):
        is_near = regions.upper.frequency[-1] >= NEAREST * fc
        readings = Readings(regions.upper, reading_error(regions.upper), fc if is_near else None)
    else:
        readings = examine(regions.upper, field)
    x = Readings(regions.x, max(reading_error(regions.x), readings.error)) if regions.x else None
    upper = _layer(readings, x, known, textbook, fv, options)
    trace_end = regions.frequency[-1]
    rows = np.union1d(regions.frequency, np.append(0, upper.unseen.levels.clip(0, trace_end)))
    f = np.union1d(rows, fv)
    band = interval(upper, lower, f, setting.field_doubt)
    if options.is_default:
        band = rising(f, band, rows)
    # The peak is fitted to the top of the trace, and shares the error of the best known part.
    top = (f >= prior.PEAK_BASE * trace_end) & (f <= trace_end) & np.isin(f, rows)
    margins = np.abs(band[1:, top] - band[0, top]).min(axis=1)
    peak = _peak(upper, options, margins) if regions.has_f2 else None
    why = "" if peak else why_no_peak(regions)
    height, low, high = band[:, np.searchsorted(f, fv)]
    profile = Profile(fv, height, low, high, peak, (), _curve(upper, peak), field, why)
    return replace(profile, notes=write_notes(profile, lower, upper, regions, options))


def _layer(
    o: Readings,
    x: Readings | None,
    known: Known,
    book: Textbook | None,
    fv: Array,
    options: Options,
) -> InvertedLayer:
    """Settle what lies beneath one layer's first echo, and invert the layer above it."""
    first = o.trace.frequency[0]
    if first == 0:
        unseen = nothing_beneath(o.trace)
    elif options.start == "hold" and known.e_layer is None:
        note = _(
            "The first echo's height is held below {f:.4g} MHz, as if no ionisation lay beneath "
            "it. If some does, the heights are too high.",
            f=first,
        )
        unseen = nothing_beneath(o.trace, note)
    elif book and book.is_sure and not x:
        unseen = continued(o.trace, book)
    else:
        unseen = estimate_unseen(o, x, known, options.field, book)
    return true_heights(o, unseen, fv, options)


def _with_e_layer(known: Known, layer: InvertedLayer) -> Known:
    echoes, virtual = layer.readings.trace.frequency, layer.readings.trace.virtual_height
    f = np.append(layer.frequency[layer.frequency < echoes[0]], echoes)
    height = np.maximum.accumulate(layer.at(f))
    if virtual[-1] > max(E_CEILING, virtual[-2] + prior.E_CUSP_LEAP):
        height[-1] = min(height[-1], height[-2] + prior.E_CUSP_RISE)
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
    """The whole profile as a table whose heights rise."""
    f = layer.frequency[layer.frequency >= layer.readings.trace.frequency[0]]
    f = f[spread_out(f.size, 400)]
    unseen = layer.unseen  # its curve is moved by a hair, to join the method's first height
    below = unseen.curve + [layer.at(f[:1]) - np.interp(f[:1], unseen.levels, unseen.height), [0]]
    top = [[peak.height], [peak.critical_frequency]] if peak else np.empty((2, 0))
    height, plasma = np.hstack([below, [layer.at(f), f], top])
    return np.maximum.accumulate(height) + 1e-6 * np.arange(height.size), plasma
