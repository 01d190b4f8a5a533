"""How much a profile delays an echo: the forward step inside every fit.

`sounding.py` sounds one profile to full precision. A fit sounds many trial profiles at
the same frequencies, so here the group index is worked out once and then used for them all.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from ionoteach.arguments import Array
from ionoteach.propagation.magnetoionic import (
    EARTH_RADIUS,
    FIELD_HEIGHT,
    Field,
    group_kernel,
    x_frequency,
)

#: Height against plasma frequency. Several at once add leading axes to the result.
Shape = Callable[[Array], Array]

_gauss = cache(leggauss)


class Sounder:
    """Waves of frequencies `f`, passing through plasma frequencies from `low` up to `high`.

    Their delay, in km, is ∫ (μ′ − 1) dh = Σ weights × dh/dfN at `nodes`.
    """

    def __init__(
        self,
        f: Array,
        field: Field | None,
        low: ArrayLike = 0.0,
        high: ArrayLike = np.inf,
        points: int = 16,
    ) -> None:
        self.f = f
        f = f[:, np.newaxis]
        # With fN = f cos ψ the integrand is finite at reflection, ψ = 0. A steep field leaves a
        # narrow peak there, so the nodes crowd towards it: ψ = width × sinh(s).
        width = 0.1
        if field is not None:
            ratio = max(field.gyrofrequency / f.max(), 1e-4)
            width = min(width, np.cos(np.radians(field.dip)) * np.sqrt(ratio / 2))
            points *= 1 if width > 0.01 else 3
        start, end = (
            np.arcsinh(np.arccos(np.minimum(np.reshape(edge, (-1, 1)) / f, 1)) / width)
            for edge in (high, low)
        )
        x, weight = _gauss(points)
        s = start + (end - start) * (x + 1) / 2
        psi, step = width * np.sinh(s), width * np.cosh(s) * (end - start) * weight / 2
        t = np.sin(psi)
        self.nodes = f * np.cos(psi)
        self.weights = f * (group_kernel(t, f, field) - t) * step

    def delay(self, slope: Array) -> Array:
        """The delay (km) by a profile whose dh/dfN at the nodes is `slope`."""
        return np.einsum("...ij,ij->...i", slope, self.weights)

    def virtual_height(self, shape: Shape) -> Array:
        """The trace (km) of `shape`: its height at reflection, plus the delay on the way."""
        below = self.nodes * (1 - 1e-7)
        count = below.shape[1]
        height = shape(np.column_stack([self.nodes, below, self.f]))
        slope = (height[..., :count] - height[..., count:-1]) / (self.nodes - below)
        return height[..., -1] + self.delay(slope)


def gyrofrequency_at(height: ArrayLike, field: Field) -> Array:
    """fH (MHz) at `height` (km). A dipole's field falls as the cube of the distance."""
    radius = EARTH_RADIUS + np.asarray(height, dtype=float)
    return field.gyrofrequency * ((EARTH_RADIUS + FIELD_HEIGHT) / radius) ** 3


def slab_paths(
    plasma: Array, f: Array, field: Field | None, mode: str = "O", height: ArrayLike = FIELD_HEIGHT
) -> Array:
    """The group path of each wave `f` (rows), for each km of each slab (columns): the mean μ′.

    The slabs lie between the plasma frequencies `plasma`, lowest slab first, and the density is
    linear in height within each. So h′ = base + slab_paths @ thicknesses. A slab beyond the
    reflection counts nothing. `height` (km), of all edges or of each, sets the field that the X
    wave meets. The O wave turns back at fN = f in any field, so one value serves it.
    """
    height = height if mode == "X" else FIELD_HEIGHT
    f = f[:, np.newaxis]
    gyro = np.broadcast_to(gyrofrequency_at(height, field) if field else 0.0, plasma.shape)
    reflecting = f * np.maximum(f - gyro, 1e-9) if mode == "X" else f * f
    t2 = 1 - plasma**2 / reflecting  # falls linearly across a slab, to 0 at reflection
    wave, slab = np.nonzero(np.minimum.accumulate(t2[:, :-1], axis=1) > 0)
    enter, leave = t2[wave, slab], t2[wave, slab + 1]
    a, b = np.sqrt(enter), np.sqrt(np.maximum(leave, 0))
    path = 2 / (a + b) * enter / (enter - np.minimum(leave, 0))  # the mean of 1/t
    if field is not None:
        # μ′t depends only on f/fH, so a stronger field acts as a lower frequency.
        scaled = f[wave, 0] * (2 * field.gyrofrequency / (gyro[:-1] + gyro[1:]))[slab]
        scaled = np.maximum(scaled, 1.0001 * field.gyrofrequency) if mode == "X" else scaled
        kernel = group_kernel((a + b) / 2, scaled, field, mode)
        # A steep field gives μ′t a narrow peak at reflection, so there the nodes crowd to t = 0.
        near = np.flatnonzero(np.abs(a - b) > 0.1 * a)
        x, weight = _gauss(4 + int(2 / np.cos(np.radians(min(abs(field.dip), 87)))))
        t = b[near, np.newaxis] + np.outer((a - b)[near], ((x + 1) / 2) ** 3)
        share = 1.5 * weight * ((x + 1) / 2) ** 2
        kernel[near] = group_kernel(t, scaled[near, np.newaxis], field, mode) @ share
        path *= kernel
    paths = np.zeros((f.size, plasma.size - 1))
    paths[wave, slab] = path
    return paths


def sound(height: Array, plasma: Array, f: Array, field: Field | None, mode: str = "O") -> Array:
    """h′ (km) of a table of heights and plasma frequencies, in a field that falls with height.

    `field` is the one at 300 km. A wave that passes through, or cannot enter, gives NaN.
    """
    gyro = gyrofrequency_at(height, field) if field and mode == "X" else np.zeros(1)
    highest = np.max(x_frequency(plasma, gyro))
    batches = np.array_split(f, 1 + f.size * height.size // 200_000)  # which bounds the memory
    paths = [slab_paths(plasma, part, field, mode, height) @ np.diff(height) for part in batches]
    return np.where((gyro[0] < f) & (f <= highest), height[0] + np.concatenate(paths), np.nan)
