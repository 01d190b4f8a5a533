"""A layer of one's own, from a table of heights and plasma frequencies."""

from __future__ import annotations

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PchipInterpolator

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _
from ionoteach.layers import Layer, first_reach
from ionoteach.propagation.magnetoionic import Field
from ionoteach.propagation.sounding import table_square

_BATCH = 50_000  # pairs of a wave and a slab at a time, which bounds the memory
_LEVEL = 1e-9  # a peak is rounded if the density changes by less than this share across its slab
_ROUNDING = 1e-15  # of a density: a wave this close to a lower peak's turns back there


def _gauss(count: int) -> tuple[Array, Array]:
    nodes, weights = leggauss(count)
    return (1 + nodes) / 2, weights / 2


# A slab far below the reflection needs few nodes. In one near it, μ′ is all but infinite at the
# densest end, so the nodes crowd there: the distance from that end is v⁴. Both give h′ to 1e-5 km.
_FAR_NODES, _FAR_WEIGHTS = _gauss(3)
_V, _V_WEIGHTS = _gauss(24)
_NEAR_NODES, _NEAR_WEIGHTS = _V**4, 4 * _V**3 * _V_WEIGHTS


class ProfileLayer(Layer):
    """A layer given as a table. It serves wherever a model layer does.

    Between rows the density follows a cubic that never overshoots them, and outside the table
    there are no electrons. The peak is the lowest row with the highest plasma frequency. A valley
    is allowed: the true height of a frequency is then the lowest at which it occurs. At the exact
    frequency of a lower peak or a ledge h′ is infinite, and is given as `inf`.

    Parameters
    ----------
    heights : array_like
        Two or more heights in km above the ground, in any order.
    plasma_frequencies : array_like
        The plasma frequency at each, in MHz.

    Examples
    --------
    >>> own = ProfileLayer([100, 200], [0, 8])  # the density is linear between two rows
    >>> own.critical_frequency, own.peak_height
    (8.0, 200.0)
    >>> round(own.true_height(4), 6), round(own.virtual_height(4), 6)
    (125.0, 150.0)
    """

    # Two tables with the same peak are different layers.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, heights: ArrayLike, plasma_frequencies: ArrayLike) -> None:
        square, heights = table_square((heights, plasma_frequencies))
        squares = square(heights)
        peak = int(squares.argmax())
        if peak == 0:
            raise Refusal(_("A layer's plasma frequency must rise above that of its lowest row."))
        base = max(int(np.flatnonzero(squares)[0]) - 1, 0)
        density = squares / squares[peak]
        self._curve = PchipInterpolator(heights, density, extrapolate=False)
        self._rows, self._density = heights[base : peak + 1], density[base : peak + 1]
        self._highest = np.maximum.accumulate(self._density)
        # Each slab's density as a cubic in t, which runs from 0 at its bottom to 1 at its top.
        self._widths = np.diff(self._rows)
        self._cubics = self._curve.c[:, base:peak] * self._widths ** np.arange(3, -1, -1)[:, None]
        level_top = [3, 2, 1, 0] @ self._cubics < _LEVEL
        self.rounded = bool(level_top[-1])
        # A wave that turns back where the density is level is delayed without limit.
        self._cusps = self._density[1:][level_top & (np.diff(self._highest) > 0)]
        super().__init__(float(np.sqrt(squares[peak])), float(heights[peak]))

    def __repr__(self) -> str:
        rows, fc, hm = self._curve.x.size, self.critical_frequency, self.peak_height
        return f"<ProfileLayer: {rows} × fN, fc = {fc:g} MHz, hm = {hm:g} km>"

    def joints(self) -> Array:
        return self._rows.copy()

    def relative_density(self, h: Array) -> Array:
        return np.clip(np.nan_to_num(self._curve(h)), 0, 1)

    def height_at(self, x: Array) -> Array:
        slab, t = self._reflection(x**2)
        return self._rows[slab] + t * self._widths[slab]

    def trace_at(self, x: Array) -> Array:
        level = x.ravel() ** 2
        slab, t = self._reflection(level)
        path = np.zeros(level.size)
        # Waves that turn back near each other go together, and skip the slabs above them all.
        inside = np.argsort(level)[np.count_nonzero(t + slab == 0) :]
        for batch in np.array_split(inside, 1 + inside.size * self._widths.size // _BATCH):
            if batch.size:
                path[batch] = self._group_path(level[batch], slab[batch], t[batch])
        return np.where(self._at_a_cusp(x), np.inf, self._rows[0] + path.reshape(x.shape))

    def _sound(self, x: Array, f: Array, field: Field | None, mode: str) -> Array:
        return np.where(self._at_a_cusp(x), np.inf, super()._sound(x, f, field, mode))

    def _at_a_cusp(self, x: Array) -> Array:
        return (np.abs(x[..., None] ** 2 - self._cusps) <= _ROUNDING * self._cusps).any(axis=-1)

    def _reflection(self, level: Array) -> tuple[NDArray[np.intp], Array]:
        """The slab in which N/Nm first reaches `level`, and the place t in that slab."""
        row = np.searchsorted(self._highest, level * (1 - _ROUNDING))
        slab = np.maximum(row - 1, 0)
        a, b, c, d = self._cubics[:, slab]
        t = first_reach(lambda t: ((a * t + b) * t + c) * t, level - d, 0.0, 1.0)
        return slab, np.where(row == 0, 0, np.where(level >= self._density[row], 1, t))

    def _group_path(self, level: Array, last: NDArray[np.intp], end: Array) -> Array:
        """∫ dh/√(1 − N/level) from the base to the place `end` in the slab `last`."""
        count = last.max() + 1
        cubics, widths, density = self._cubics[:, :count], self._widths[:count], self._density
        rise = np.diff(density[: count + 1])
        gap = level[:, None] - np.maximum(density[:count], density[1 : count + 1])
        crossed = np.arange(count) <= last[:, None]
        # Far means 8 times the slab's own change of density, and more for a thick slab.
        near = crossed & (gap <= (8 + 4 * widths) * np.abs(rise))
        far = crossed & ~near
        path = np.zeros(level.size)
        for node, weight in zip(_FAR_NODES, _FAR_WEIGHTS, strict=True):
            left = np.where(far, level[:, None] - np.polyval(cubics, node), np.inf)
            path += (1 / np.sqrt(left)) @ (weight * widths)

        wave, slab = np.nonzero(near)
        a, b, c, _d = cubics[:, slab]
        length = np.where(slab == last[wave], end[wave], 1)
        t = np.where(
            rise[slab] > 0, length, 0
        )  # the densest end, about which the cubic is expanded
        s = np.outer(_NEAR_NODES, length - 2 * t)
        fall = ((a * s + (3 * a * t + b)) * s + ((3 * a * t + 2 * b) * t + c)) * s
        left = np.maximum(gap[wave, slab], 0) + np.abs(fall)
        parts = length * widths[slab] * (_NEAR_WEIGHTS @ (1 / np.sqrt(left + np.finfo(float).tiny)))
        return np.sqrt(level) * (path + np.bincount(wave, parts, level.size))
