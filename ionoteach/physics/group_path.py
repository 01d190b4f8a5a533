"""The integral h′ = ∫ μ′ dh, once the heights of reflection are known.

μ′ is infinite at the reflection height hr. With h = hr − u² the integrand 2uμ′ is finite, and
Gauss–Legendre rules on panels, split until two rules agree, give it to about 1e-8 km.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss

from ionoteach.arrays import Array
from ionoteach.language import _
from ionoteach.physics.magnetoionic import Field, group_kernel, reflecting_plasma_frequency

_TOLERANCE = 1e-8  # km a panel, for the coarser rule
_BATCH = 1024  # panels at a time, which keeps the arrays in the processor's cache
# Nearer the pole the peak of μ′ is too thin for floating point, and h′ has all but settled.
_STEEPEST = 89.99
_EPSILON = np.finfo(float).eps
_FINE, _COARSE = leggauss(10), leggauss(7)
_NODES = (1 + np.concatenate([_FINE[0], _COARSE[0]])) / 2
_WEIGHTS = np.concatenate([_FINE[1], 0 * _COARSE[1]]) / 2
_DIFFERENCE = np.concatenate([_FINE[1], -_COARSE[1]]) / 2


def group_path(
    profile: Callable[[Array], Array],
    edges: Array,
    reflection: Array,
    f: Array,
    field: Field | None,
    mode: str,
) -> Array:
    """h′ in km for the flat arrays `f` and `reflection`, through a `profile` that gives fN².

    The profile is smooth between the rising heights `edges`, and empty below the first.
    """
    level = reflecting_plasma_frequency(f, field, mode) ** 2
    if field is not None and abs(field.dip) > _STEEPEST:
        field = Field(field.gyrofrequency, _STEEPEST)
    total = np.where(level > 0, np.minimum(edges[0], reflection), reflection)
    step = max(1, _BATCH // edges.size)
    for first in range(0, f.size, step):
        part = slice(first, first + step)
        u = np.sqrt(np.maximum(reflection[part, None] - np.append(edges, np.inf), 0))
        echo, cell = np.nonzero((u[:, :-1] > u[:, 1:]) & (level[part, None] > 0))
        low, width, echo = u[echo, cell + 1], u[echo, cell] - u[echo, cell + 1], echo + first
        while echo.size:
            if echo.size > 100 * max(_BATCH, edges.size):
                raise ValueError(_("The profile is too rough to integrate. Give it as a table."))
            top = reflection[echo, None]
            height = top - (low[:, None] + width[:, None] * _NODES) ** 2
            depth = np.maximum(top - height, _EPSILON * top)
            t2 = np.maximum(1 - profile(height) / level[echo, None], _EPSILON)
            integrand = 2 * np.sqrt(depth / t2)
            if field is not None:
                integrand *= group_kernel(np.sqrt(t2), f[echo, None], field, mode)
            # Next to reflection 1 − X has few digits left, and splitting would only lose more.
            rounding = (integrand * (4 / t2 + top / depth)) @ _WEIGHTS * (4 * _EPSILON)
            rough = width * (np.abs(integrand @ _DIFFERENCE) - rounding) > _TOLERANCE
            np.add.at(total, echo[~rough], (width * (integrand @ _WEIGHTS))[~rough])
            low = (low[rough, None] + width[rough, None] * np.arange(4) / 4).ravel()
            width, echo = np.repeat(width[rough] / 4, 4), np.repeat(echo[rough], 4)
    return total
