"""Shapes of a layer's underside, and how they are fitted to echoes.

A shape is the height above the peak, so negative, against x = fN/fc.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ionoteach.arguments import Array
from ionoteach.layers import chapman_depth

Indices = NDArray[np.intp]


def power_shape(x: Array, power: ArrayLike = 2.0) -> Array:
    """−√(2 (1 − x^p)/p): a parabola for p = 2, with a tail that lengthens as p falls to 0."""
    p = np.asarray(power)
    return -np.sqrt(-2 * np.expm1(p * np.log(x)) / p)


def smooth_shapes(x: Array) -> Array:
    """Parabola, Chapman, Gaussian and sech²: equally curved at the top, with ever longer tails."""
    gaussian, sech = -np.sqrt(-2 * np.log(x)), -np.arccosh(1 / x)
    return np.array([-np.sqrt(1 - x * x), -chapman_depth(x) / 2, gaussian, sech])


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
