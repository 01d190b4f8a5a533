"""A measured trace h′(f): a table of echoes that can be read between its rows."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly, splev, splrep

from ionoteach.arguments import (
    IMPOSSIBLE_FREQUENCY,
    IMPOSSIBLE_HEIGHT,
    Array,
    Refusal,
    TraceLike,
    Values,
    check_unit,
    evaluate,
    finite,
    is_fill,
    is_from_ground,
    non_negative,
    unmasked,
    unwrap,
)
from ionoteach.language import _

#: A cusp may pass any height, but not in a leap by this factor from one echo to the next.
_LEAP = 5
#: Up to this many km, a height is neither a fill value nor in another unit.
_USUAL = 999


class Trace:
    """The echoes of one layer. Call it with a frequency (MHz) to read h′(f) in km.

    Between echoes it follows a cubic spline that never overshoots them. Below the first echo it
    holds that echo's height. Above the last there is nothing to read, which is refused.

    Parameters
    ----------
    frequency : array_like
        The frequencies of two or more echoes in MHz, in any order.
    virtual_height : array_like
        Their virtual heights in km. As in a table, a row with no echo is left out: one that is
        masked, or whose height is a fill value such as 9999 or −1, or 0 among real heights.

    Examples
    --------
    >>> trace = Trace([1, 2, 3], [100, 110, 120])
    >>> trace([0.5, 2.5])
    array([100., 115.])
    """

    #: The plasma frequency at the peak in MHz, where an ionogram states it.
    critical_frequency: float | None = None

    def __init__(self, frequency: ArrayLike, virtual_height: ArrayLike) -> None:
        self.frequency, self.virtual_height = _sorted_echoes(frequency, virtual_height)
        self._curve = limited_spline(self.frequency, self.virtual_height)

    def __call__(self, frequency: ArrayLike) -> Values:
        f = non_negative(frequency, _("The frequency"))
        first, last = self.frequency[0], self.frequency[-1]
        if (f > last * (1 + 1e-12)).any():
            raise Refusal(
                _("The trace ends at {last:g} MHz, below {f:g} MHz.", last=last, f=f.max())
            )
        return unwrap(self._curve(np.clip(f, first, last)))

    def __repr__(self) -> str:
        first, last = self.frequency[0], self.frequency[-1]
        return f"<Trace: {self.frequency.size} × h′, {first:g}–{last:g} MHz>"


def _sorted_echoes(frequency: ArrayLike, virtual_height: ArrayLike) -> tuple[Array, Array]:
    """The two columns, checked, in order of frequency, and closed to changes."""
    frequency, virtual_height = unmasked(frequency, virtual_height)
    f, height = (
        finite(frequency, _("Each frequency")),
        finite(virtual_height, _("Each virtual height")),
    )
    # The estimator builds many traces, and nearly all have no height that could be a fill value.
    if f.shape == height.shape and f.size and not 0 < height.min() <= height.max() < _USUAL:
        heard = ~(is_fill(height) | ((height == 0) & (f > 0) & is_from_ground(height)))
        f, height = (f[heard], height[heard]) if f.ndim == 1 else (f, height)
    if f.ndim != 1 or f.shape != height.shape or f.size < 2:
        raise Refusal(_("A trace needs two or more frequencies, and one height for each."))
    order = np.argsort(f)
    f, height = f[order], height[order]
    if f[0] < 0 or f[-1] > IMPOSSIBLE_FREQUENCY or not 0 <= height.min() <= height.max() < _USUAL:
        _refuse_impossible(f, height)
    if (repeated := f[1:][f[1:] == f[:-1]]).size:
        raise Refusal(_("The frequency {f:g} MHz appears twice.", f=repeated[0]))
    f.flags.writeable = height.flags.writeable = False
    return f, height


def _refuse_impossible(f: Array, height: Array) -> None:
    """Name what is wrong with a whole column, such as its unit, or else with one echo."""
    non_negative(f, _("Each frequency"))
    non_negative(height, _("Each virtual height"))
    if f[-1] > IMPOSSIBLE_FREQUENCY > height.max():
        raise Refusal(_("Give a trace its frequencies in MHz first, then its heights in km."))
    check_unit(f[(f.size - 1) // 2], "frequency")
    check_unit(height, "height")
    leaps = (height > IMPOSSIBLE_HEIGHT) & (height > _LEAP * np.append(height.min(), height[:-1]))
    if (is_impossible := leaps | (f > IMPOSSIBLE_FREQUENCY)).any():
        i = is_impossible.argmax()
        raise Refusal(
            _(
                "No ionogram has an echo at {f:g} MHz from {height:g} km. Correct that row, or "
                "leave it out.",
                f=f[i],
                height=height[i],
            )
        )


def read_trace(trace: TraceLike, frequency: Array) -> Array:
    """The virtual heights (km) of a `Trace` or a function, or a Refusal where it has none."""
    if hasattr(trace, "traces") or hasattr(trace, "ionogram"):
        name = "ionogram.trace" if hasattr(trace, "traces") else "record.ionogram.trace"
        raise Refusal(
            _("This is a whole ionogram. Give {name}: its E and F echoes as one Trace.", name=name)
        )
    if not callable(trace):
        raise Refusal(_("The trace must be a Trace, or a function of frequency."))
    heights = trace(frequency) if isinstance(trace, Trace) else evaluate(trace, frequency)
    if not np.isfinite(heights).all():
        lowest = frequency[~np.isfinite(heights)].min()
        raise Refusal(_("The trace has no finite virtual height at {f:g} MHz.", f=lowest))
    return heights


def check_peak(peak: float | None, fv: Array) -> None:
    """Refuse an `fv` above the plasma frequency at the `peak`, if that is known."""
    if peak and (fv > peak * (1 + 1e-12)).any():
        raise Refusal(
            _(
                "No height has a plasma frequency of {fv:g} MHz: the peak has {peak:g} MHz.",
                fv=fv.max(),
                peak=peak,
            )
        )


def check_reach(trace: TraceLike, fv: Array, top_node: float = 1.0) -> None:
    """Refuse an `fv` above a known peak, or whose reading at `top_node` × fv has no echo."""
    function = trace.func if isinstance(trace, partial) else trace
    # A model layer's `virtual_height` is a method of the layer, which knows its peak.
    peak = getattr(getattr(function, "__self__", function), "critical_frequency", None)
    check_peak(peak, fv)
    if not isinstance(trace, Trace):
        return
    last = trace.frequency[-1]
    limit = last / top_node * (1 + 1e-12)
    if (fv > limit).any():
        raise Refusal(
            _(
                "fv = {fv:g} MHz needs a reading above the last echo, at {last:g} MHz. "
                "fv may go up to {limit:g} MHz.",
                fv=fv.max(),
                last=last,
                limit=np.floor(limit * 1000) / 1000,  # rounded down, so that it can be used
            )
        )


def limited_spline(x: Array, y: Array) -> PPoly:
    """The not-a-knot spline through (x, y), x rising, kept monotonic between each two points.

    A cubic is monotonic if its end slopes lie between 0 and 3 times its chord's. Smooth data
    obey that already, so the limit acts only at steps, gaps, cusps and turning points.
    """
    width = x[1:] - x[:-1]
    chord = (y[1:] - y[:-1]) / width
    limit = 3 * np.concatenate([chord[:1], chord, chord[-1:]])
    upper, lower = np.maximum(limit, 0), np.minimum(limit, 0)
    slope = splev(x, splrep(x, y, k=min(3, width.size)), der=1)
    slope = np.clip(slope, np.maximum(lower[:-1], lower[1:]), np.minimum(upper[:-1], upper[1:]))
    # CubicSpline and CubicHermiteSpline give the same curve, but their checks of the input add
    # a quarter to the time of `invert`, which builds many splines.
    bend = (slope[:-1] + slope[1:] - 2 * chord) / width
    terms = [bend / width, (chord - slope[:-1]) / width - bend, slope[:-1], y[:-1]]
    return PPoly.construct_fast(np.array(terms), x)
