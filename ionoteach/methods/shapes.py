"""Smooth profiles fitted to echoes: the shapes of a layer's underside, and the polynomial method.

A shape is the height above the peak, so negative, against x = fN/fc.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import minimize_scalar

from ionoteach.arguments import Array, TraceLike
from ionoteach.layers import chapman_depth
from ionoteach.propagation.delay import Shape, Sounder
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace, read_trace

Indices = NDArray[np.intp]


def power_shape(x: Array, power: ArrayLike = 2.0) -> Array:
    """−√(2 (1 − x^p)/p): a parabola for p = 2, with a tail that lengthens as p falls to 0."""
    p = np.asarray(power)
    return -np.sqrt(-2 * np.expm1(p * np.log(x)) / p)


#: Parabola, Chapman, Gaussian and sech²: equally curved at the top, with ever longer tails.
SMOOTH_SHAPES: tuple[Shape, ...] = (
    lambda x: -np.sqrt(1 - x * x),
    lambda x: -chapman_depth(x) / 2,
    lambda x: -np.sqrt(-2 * np.log(x)),
    lambda x: -np.arccosh(1 / x),
)


def smooth_shapes(x: Array, count: int = 4) -> Array:
    """A row for each of the first `count` of those shapes."""
    return np.array([shape(x) for shape in SMOOTH_SHAPES[:count]])


def fit(columns: Array, heights: Array, damping: ArrayLike = 0.0) -> tuple[Array, Array, Array]:
    """Least squares for heights ≈ constant + Σ c_j columns[..., j, :], many fits at once.

    `damping` × c_j² is added to the misfit, to keep c_j small where the data do not ask for it.
    Returns the constant, the c_j, and the misfit in km².
    """
    mean = columns.mean(axis=-1)
    columns, rise = columns - mean[..., np.newaxis], heights - heights.mean()
    normal = columns @ np.swapaxes(columns, -1, -2)
    penalty = np.asarray(damping) + 1e-14 * np.diagonal(normal, 0, -1, -2) + 1e-300
    normal = normal + penalty[..., np.newaxis] * np.eye(mean.shape[-1])
    c = np.linalg.solve(normal, (columns @ rise)[..., np.newaxis])[..., 0]
    residual = rise - np.einsum("...j,...ji->...i", c, columns)
    misfit = np.sum(residual**2, axis=-1) + np.sum(penalty * c**2, axis=-1)
    return heights.mean() - np.sum(c * mean, axis=-1), c, misfit


def weights_of_fits(misfit: Array, count: int, error: float) -> Array:
    """How much to believe each of several two-parameter fits to `count` heights. They sum to one.

    `misfit` is each fit's mean square. Neighbouring heights err alike, so only every other one
    counts as evidence, and a misfit within their `error` tells nothing.
    """
    excess = (misfit - misfit.min()) / max(misfit.min(), error**2, 1e-12)
    weight = (1 + excess) ** (-(count - 2) / 4)
    return weight / weight.sum()


def spread_out(count: int, most: int) -> Indices:
    """The indices of at most `most` among `count` items, evenly spaced, with both ends."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


HIGHEST_DEGREE = 10
MOST_ECHOES = 400
TAIL = 0.02  # keeps u finite at fN = 0
_MARGINS = np.linspace(np.log(1e-4), np.log(3), 10)  # ln(fc / last echo − 1)


def polynomial_height(trace: Trace, fv: Array, field: Field | None) -> Array:
    """True heights (km) at `fv`, with no ionisation below the first echo.

    The fit is h = h′_0 + Σ c_j (T_j(u) − T_j(u_0)), with u ≈ √ln(fc/fN) scaled to ±1.
    A peak and a long tail are both smooth in u, though not in fN. The trace is linear in the
    c_j, and fc is searched for.
    """
    used = spread_out(trace.frequency.size, MOST_ECHOES)
    f, base = trace.frequency[used], trace.virtual_height[0]
    rise = trace.virtual_height[used][1:] - base
    # Echoes crowded at the bottom cannot steady a high degree at the top.
    upper = np.count_nonzero(f > (f[0] + f[-1]) / 2)
    degree = min(HIGHEST_DEGREE, rise.size, 2 + 2 * int(upper) // 3)
    sounder = Sounder(f[1:], field, f[0], points=24)

    def terms(plasma: Array, margin: float) -> Array:
        fc = f[-1] * (1 + np.exp(margin))
        first, last = _depth(f[[0, -1]] / fc)
        u = (2 * _depth(plasma / fc) - first - last) / (first - last)
        return np.moveaxis(chebvander(u, degree), -1, 0)[1:] - 1

    def fit(margin: float) -> tuple[Array, float]:
        """The c_j, and their rms misfit to the trace in km."""
        traces = sounder.virtual_height(lambda plasma: terms(plasma, margin)).T
        c = np.linalg.lstsq(traces, rise, rcond=None)[0]
        return c, np.sqrt(np.mean((traces @ c - rise) ** 2))

    # Every fc fits very few echoes exactly, so then a usual one is taken.
    margin = np.log(0.2) if degree == rise.size else _best_margin(lambda m: fit(m)[1])
    return base + np.tensordot(fit(margin)[0], terms(np.maximum(fv, f[0]), margin), 1)


def five_sixths_height(trace: TraceLike, critical_frequency: float) -> float:
    """The height of a layer's peak from one reading: hm ≈ h′(5 fc/6)."""
    return read_trace(trace, np.array([5 / 6 * critical_frequency])).item()


def _best_margin(misfit: Callable[[float], float]) -> float:
    best = int(np.argmin([misfit(margin) for margin in _MARGINS]))
    bounds = _MARGINS[np.clip([best - 1, best + 1], 0, _MARGINS.size - 1)]
    return minimize_scalar(misfit, bounds=bounds, options={"xatol": 0.01}).x


def _depth(x: Array) -> Array:
    """u at x = fN/fc, before it is scaled. It grows like the depth below the peak."""
    return np.sqrt(np.log((1 + TAIL) / (x + TAIL)))
