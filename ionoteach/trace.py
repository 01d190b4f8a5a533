"""A measured trace h′(f): a table of echoes that can be read between its rows."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import (
    Array,
    Refusal,
    TraceLike,
    Values,
    evaluate,
    non_negative,
    unmasked,
    unwrap,
)
from ionoteach.language import _
from ionoteach.spline import limited_spline
from ionoteach.units import IMPOSSIBLE_FREQUENCY, warn_of_unit


class Trace:
    """The echoes of one layer. Call it with a frequency (MHz) to read h′(f) in km.

    Between echoes it follows a cubic spline that never overshoots them. Below the first echo it
    holds that echo's height. Above the last there is nothing to read, which is a ValueError.

    Parameters
    ----------
    frequency : array_like
        The frequencies of two or more echoes in MHz, in any order.
    virtual_height : array_like
        Their virtual heights in km. An echo whose frequency or height is masked is left out.

    Examples
    --------
    >>> trace = Trace([1, 2, 3], [100, 110, 120])
    >>> trace([0.5, 2.5])
    array([100., 115.])
    """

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
    f = non_negative(frequency, _("Each frequency"))
    height = non_negative(virtual_height, _("Each virtual height"))
    if f.ndim != 1 or f.shape != height.shape or f.size < 2:
        raise Refusal(_("A trace needs two or more frequencies, and one height for each."))
    if f.max() > IMPOSSIBLE_FREQUENCY > height.max():
        raise Refusal(_("Give a trace its frequencies in MHz first, then its heights in km."))
    order = np.argsort(f)
    f, height = f[order], height[order]
    if (repeated := f[1:][f[1:] == f[:-1]]).size:
        raise Refusal(_("The frequency {f:g} MHz appears twice.", f=repeated[0]))
    warn_of_unit(f, "frequency")
    warn_of_unit(height, "height")
    f.flags.writeable = height.flags.writeable = False
    return f, height


def read_trace(trace: TraceLike, frequency: Array) -> Array:
    """The virtual heights (km) of a `Trace` or a function, or a ValueError where it has none."""
    if not callable(trace):
        raise Refusal(_("The trace must be a Trace, or a function of frequency."))
    heights = trace(frequency) if isinstance(trace, Trace) else evaluate(trace, frequency)
    if not np.isfinite(heights).all():
        lowest = frequency[~np.isfinite(heights)].min()
        raise Refusal(_("The trace has no finite virtual height at {f:g} MHz.", f=lowest))
    return heights


def check_reach(trace: TraceLike, fv: Array, top_node: float = 1.0) -> None:
    """Refuse an `fv` whose highest reading, at `top_node` × fv, lies above the last echo."""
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
