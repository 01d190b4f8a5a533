"""Two ticks on each axis turn a place on the picture into a frequency and a height.

The line through each pair of ticks is that axis's direction, so the picture may be tilted.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _

#: Places are in pixels of the picture as it is shown, this wide, from its top left.
WIDTH = 960
#: Ticks within this many pixels of level, or of upright, were meant to be so.
WOBBLE = 4
MIN_SPAN = 30
#: No ionogram's axes reach beyond these (MHz, km): larger values are in some other unit.
MAX_FREQUENCY, MAX_HEIGHT = 50, 5000


@dataclass
class Calibration:
    """`ticks` are four places: two on the frequency axis, then two on the height axis.

    `values` are what the axes say there, in MHz and km.
    """

    ticks: Sequence[Sequence[float]]
    values: Sequence[float]
    logarithmic: bool

    def __post_init__(self) -> None:
        _check_values(self.values, self.logarithmic)
        f1, f2, h1, h2 = np.asarray(self.ticks, dtype=float)
        spans = np.column_stack([f2 - f1, h2 - h1])
        spans[np.abs(spans) <= WOBBLE] = 0
        _check_spans(spans)
        first, second = self._straight(np.reshape(self.values, (2, 2)).T)
        # One column for each axis: the pixels that one MHz, or one km, moves a place by.
        self._steps = spans / (second - first)
        at_f1, at_h1 = np.linalg.solve(self._steps, np.column_stack([f1, h1])).T
        self._shift = first - [at_f1[0], at_h1[1]]

    def read(self, places: ArrayLike) -> Array:
        """Rows of (MHz, km), for rows of (x, y)."""
        readings = np.reshape(places, (-1, 2)) @ np.linalg.inv(self._steps).T + self._shift
        if self.logarithmic:
            readings[:, 0] = np.exp(readings[:, 0])
        return readings

    def place(self, frequency: ArrayLike, height: ArrayLike) -> Array:
        """Rows of (x, y): the reverse of `read`."""
        readings = np.column_stack(np.broadcast_arrays(frequency, height))
        return (self._straight(readings) - self._shift) @ self._steps.T

    def tilt(self) -> float:
        """The larger angle (degrees) by which frequency misses "right", or height misses "up"."""
        (f_right, h_right), (f_down, h_down) = self._steps
        return np.degrees(np.abs(np.arctan2([f_down, h_right], [f_right, -h_down]))).max()

    def _straight(self, readings: Array) -> Array:
        """With ln f in place of f, a logarithmic axis is a linear one."""
        frequency, height = readings.T
        return np.column_stack([np.log(frequency) if self.logarithmic else frequency, height])


def _check_values(values: Sequence[float], logarithmic: bool) -> None:
    f1, f2, h1, h2 = values
    if f1 == f2 or h1 == h2:
        raise Refusal(_("The two ticks of an axis need different values."))
    if min(values) < 0 or max(f1, f2) > MAX_FREQUENCY or max(h1, h2) > MAX_HEIGHT:
        raise Refusal(
            _(
                "Give the ticks in MHz, from 0 to {frequency}, and in km, from 0 to {height}.",
                frequency=MAX_FREQUENCY,
                height=MAX_HEIGHT,
            )
        )
    if logarithmic and min(f1, f2) == 0:
        raise Refusal(_("A logarithmic axis has no tick at 0 MHz."))


def _check_spans(spans: Array) -> None:
    lengths = np.hypot(*spans)
    if lengths.min() < MIN_SPAN:
        raise Refusal(_("Two ticks are too close together. Drag them to ticks far apart."))
    if abs(np.linalg.det(spans / lengths)) < np.sin(np.radians(60)):
        raise Refusal(
            _("The axes are not square. Put f₁ and f₂ on one axis, and h₁ and h₂ on the other.")
        )
