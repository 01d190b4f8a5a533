"""A measured trace h′(f): a table of echoes that can be read between its rows."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from ionoteach.arrays import Values, non_negative, unwrap
from ionoteach.language import _


class Trace:
    """Virtual heights (km) at frequencies (MHz), in any order. Call it to read h′(f).

    Between echoes it follows a curve that never overshoots them. Below the first echo it holds
    that echo's height. Above the last there is nothing to read, which is a ValueError.

    >>> Trace([1, 2, 3], [100, 110, 120])(2.5)
    115.0
    """

    def __init__(self, frequency: ArrayLike, virtual_height: ArrayLike) -> None:
        f = non_negative(frequency, _("Each frequency"))
        height = non_negative(virtual_height, _("Each virtual height"))
        if f.ndim != 1 or f.shape != height.shape or f.size < 2:
            raise ValueError(_("A trace needs two or more frequencies, and one height for each."))
        order = np.argsort(f)
        self.frequency, self.virtual_height = f[order], height[order]
        repeated = self.frequency[1:][np.diff(self.frequency) == 0]
        if repeated.size:
            raise ValueError(_("The frequency {f:g} MHz appears twice.", f=repeated[0]))
        self.frequency.flags.writeable = self.virtual_height.flags.writeable = False
        self._curve = PchipInterpolator(self.frequency, self.virtual_height)

    def __call__(self, frequency: ArrayLike) -> Values:
        f = non_negative(frequency, _("The frequency"))
        first, last = self.frequency[0], self.frequency[-1]
        if (f > last * (1 + 1e-12)).any():
            raise ValueError(
                _("The trace ends at {last:g} MHz, below {f:g} MHz.", last=last, f=f.max())
            )
        return unwrap(self._curve(np.clip(f, first, last)))

    def __repr__(self) -> str:
        first, last = self.frequency[0], self.frequency[-1]
        return f"<Trace: {self.frequency.size} × h′, {first:g}–{last:g} MHz>"
