"""From an ionogram to a profile: supply what is hidden, invert each layer, judge the result."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arrays import Array, finite, node_count, positive
from ionoteach.inversion import band, checks, hidden
from ionoteach.inversion.converged import converged_height
from ionoteach.inversion.lamination import lamination_height
from ionoteach.inversion.peak import fit_peak
from ionoteach.inversion.polynomial import polynomial_height
from ionoteach.inversion.profile import Profile
from ionoteach.inversion.regions import Regions, sort_echoes
from ionoteach.inversion.rule import angles, true_height
from ionoteach.inversion.sun import daylight
from ionoteach.inversion.valley import USUAL_ZENITH_ANGLE, capped, strip
from ionoteach.language import _
from ionoteach.physics.ionogram import Ionogram
from ionoteach.physics.magnetoionic import Field, acting_field
from ionoteach.physics.trace import Trace, check_reach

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
    """The true heights (km) at plasma frequencies `fv` (MHz), by default those of every echo.

    `method` is "kelso" (the paper's rule; `n` is its n, or None for one that has converged),
    "lamination" or "polynomial". `start` is "auto", which estimates the ionisation below the
    first echo, or "hold", which assumes none. The echoes' heights are measured from `h0`.
    `field` replaces the ionogram's own.

    >>> paper = Trace([0.39, 1.14, 1.77, 2.23, 2.47], [7, 16, 16, 16.5, 17])
    >>> invert(paper, 2.5, n=10, h0=100).true_height.round(1)
    array([114.5])
    """
    if isinstance(ionogram, Trace):
        ionogram = Ionogram({"trace": ionogram})
    if not isinstance(ionogram, Ionogram):
        raise ValueError(_("Only an Ionogram or a Trace can be inverted."))
    if start not in STARTS:
        raise ValueError(_('The start must be "auto" or "hold".'))
    if method not in METHODS:
        raise ValueError(_('The method must be "kelso", "lamination" or "polynomial".'))
    if finite(h0, "h0").ndim:
        raise ValueError(_("h0 must be a single height."))
    n = None if n is None else node_count(n)
    field = acting_field(ionogram.field if field is None else field)
    regions = sort_echoes(ionogram, float(h0))
    wanted = regions.frequency if fv is None else positive(fv, "fv").flatten()
    if not wanted.size:
        raise ValueError(_("Give at least one fv."))
    check_reach(regions.upper, wanted, np.cos(angles(n)[0]) if n and method == "kelso" else 1.0)

    chosen = _Options(field, start, method, n)
    profile = _solve(ionogram, regions, wanted, chosen)
    if chosen == _Options(field):
        return profile
    # Other options do not make the truth any better known: the band must also hold the default's.
    usual = _solve(ionogram, regions, np.minimum(wanted, regions.frequency[-1]), _Options(field))
    low, high = np.minimum(profile.low, usual.low), np.maximum(profile.high, usual.high)
    return Profile(wanted, profile.true_height, low, high, profile.peak, profile.notes)


@dataclass(frozen=True)
class _Options:
    field: Field | None
    start: str = "auto"
    method: str = "kelso"
    n: int | None = None


@dataclass(frozen=True)
class _Solved:
    """One layer's true heights and their errors, at every frequency that was wanted of it."""

    frequency: Array
    height: Array
    error: Array
    n: int | None

    def at(self, f: Array) -> Array:
        return np.interp(f, self.frequency, self.height)


def _solve(ionogram: Ionogram, regions: Regions, fv: Array, options: _Options) -> Profile:
    field, sun = options.field, daylight(ionogram)
    lowest = hidden.as_seen(regions.lower or regions.upper, field)
    layer = hidden.held(lowest) if options.start == "hold" else hidden.started(lowest, sun, field)
    solved = _solve_layer(layer, fv, options)
    height, error = solved.at(fv), np.interp(fv, solved.frequency, solved.error)
    notes = [*regions.notes, *layer.notes]
    judged = _judge(layer, solved, field)

    if regions.lower is not None:
        scaled = ionogram.critical_frequencies.get("E")
        known = [scaled, layer.critical_frequency, sun[1] if sun else None]
        foe = hidden.e_critical_frequency(layer, regions.upper.frequency[0], known)
        e_layer = capped(layer.whole.frequency, solved.at(layer.whole.frequency), foe)
        underside = strip(regions.upper, e_layer, sun[0] if sun else USUAL_ZENITH_ANGLE, field)
        layer = hidden.above(hidden.as_seen(regions.upper, field), underside)
        solved = _solve_layer(layer, fv, options)
        higher = fv > regions.lower.frequency[-1]
        height = np.where(higher, solved.at(fv), height)
        error = np.where(higher, np.interp(fv, solved.frequency, solved.error), error)
        notes += layer.notes
        judged += _judge(layer, solved, field)
    if layer.underside is not None:
        seen = regions.lower.frequency[-1] if regions.lower else -1.0
        modelled = (fv > seen) & (fv <= layer.underside.frequency[-1])
        height = np.where(modelled, hidden.below_f(layer.underside, fv), height)

    if field is None:
        notes.append(_("The magnetic field is left out, which makes the heights too high."))
    if options.method == "kelso" and options.n is None:
        notes.append(_("The rule was used with n = {n}.", n=solved.n))
    peak, fc = None, layer.critical_frequency
    if set(ionogram.traces) <= {"E", "F1"}:
        notes.append(_("There is no F2 trace, so foF2, hmF2 and NmF2 are unknown."))
    elif not (
        fc and (peak := fit_peak(layer.echoes, solved.at(layer.echoes.frequency), fc, layer.error))
    ):
        notes.append(_("The trace stops too early to show the peak: no foF2, hmF2 or NmF2."))
    return Profile(fv, height, height - error, height + error, peak, (*notes, *judged))


def _solve_layer(layer: hidden.Layer, fv: Array, options: _Options) -> _Solved:
    whole, field, n = layer.whole, options.field, options.n
    reach = whole.frequency[-1] / (np.cos(angles(n)[0]) if n and options.method == "kelso" else 1)
    f = np.union1d(whole.frequency, np.clip(fv, whole.frequency[0], reach))
    f[0] = max(f[0], f[1] * 1e-9)  # the rule needs fv above zero
    change = np.zeros_like(f)
    if options.method == "lamination":
        height = lamination_height(whole, f, field)
    elif options.method == "polynomial":
        height = polynomial_height(whole, f, field)
    elif n:
        height = true_height(whole, f, n, field=field)
    else:
        tolerance = 0.005 + layer.error / 2
        height, change, n = converged_height(whole, f, field, layer.critical_frequency, tolerance)
    echoes = layer.echoes
    error = np.hypot(
        band.from_readings(echoes, f, layer.error) + change,
        band.from_below(echoes.frequency[0], layer.doubt, f) + band.from_holes(echoes, f),
    )
    return _Solved(f, height, error, n)


def _judge(layer: hidden.Layer, solved: _Solved, field: Field | None) -> list[str]:
    f = layer.echoes.frequency
    notes = [
        _(
            "No echo lies between {low:.2f} and {high:.2f} MHz: the trace is interpolated.",
            low=f[i],
            high=f[i + 1],
        )
        for i in band.holes(layer.echoes)
    ]
    notes += checks.unphysical(f, solved.at(f))
    return notes + checks.unreproduced(layer.whole, solved.at(layer.whole.frequency), f[0], field)
