"""The paper's readings with new weights, which allow for the magnetic field.

The paper picks its weights so that the rule is exact for polynomials. So do these: they make it
exact for the profiles h = T_2j(fN/fv), whose traces come from the ordinary wave's group index.
They depend only on n, the dip and fv/fH, and so smoothly on ln(fv/fH) that they are solved for
once at a few values of it, and interpolated to about 1e-10.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebpts1
from numpy.polynomial.legendre import leggauss

from ionoteach.arguments import Array, node_count
from ionoteach.propagation.magnetoionic import Field, group_kernel

MAX_N_WITH_FIELD = 500  # the work grows as n³
_TERMS = 18  # of the Chebyshev series for one band, which is 2 wide in ln(fv/fH)
_GAUSS = leggauss(16)


def field_weights(fv: Array, n: int, field: Field) -> Array:
    """The weights of the (n + 1) // 2 readings for each `fv` (MHz), highest frequency first.

    >>> field_weights(np.array(6.6), 10, Field(1.2, 67)).round(3)
    array([0.121, 0.227, 0.225, 0.219, 0.208])
    """
    n = node_count(n, MAX_N_WITH_FIELD)
    # Outside these bounds the weights no longer change.
    ratio = np.log(np.clip(np.ravel(fv) / field.gyrofrequency, 1e-12, 1e14))
    centres = 2 * np.round(ratio / 2)
    terms = np.cos(np.arccos(ratio - centres)[:, None] * np.arange(_TERMS))
    weights = np.empty((ratio.size, (n + 1) // 2))
    for centre in set(centres.tolist()):
        inside = centres == centre
        weights[inside] = terms[inside] @ _band(centre, n, abs(field.dip))
    return weights.reshape(*np.shape(fv), (n + 1) // 2)


@lru_cache(maxsize=256)
def _band(centre: float, n: int, dip: float) -> Array:
    """The weights' Chebyshev coefficients, for ln(fv/fH) within 1 of `centre`."""
    points = chebpts1(_TERMS)
    return chebfit(points, _solve(np.exp(centre + points), n, dip), _TERMS - 1).astype(float)


def _solve(fv: Array, n: int, dip: float) -> Array:
    """The weights for each `fv`, in units of fH.

    With fN = f cos ψ, the profile T_2j has the trace T_2j(0) + ∫ μ′t x T′_2j(x cos ψ) dψ at
    x = f/fv, where t = sin ψ. Its true height at fv is T_2j(1) = 1.
    """
    count, field = (n + 1) // 2, Field(1.0, dip)
    degree = 2 * np.arange(count)
    psi, step = _angles(n, np.cos(np.radians(dip)) / np.sqrt(1 + 2 * fv.max()))
    traces = np.empty((fv.size, count, count))
    for k, x in enumerate(np.cos((degree + 1) * np.pi / (2 * n))):
        angle = np.arccos(x * np.cos(psi))[:, None]
        slope = degree * np.sin(degree * angle) / np.sin(angle)
        kernel = group_kernel(np.sin(psi), x * fv[:, None], field)
        traces[:, :, k] = (-1.0) ** np.arange(count) + x * (kernel * step) @ slope
    return np.asarray(np.linalg.solve(traces, np.ones((fv.size, count, 1)))[..., 0], dtype=float)


def _angles(n: int, peak_width: float) -> tuple[Array, Array]:
    """Nodes and weights on 0 < ψ < π/2 that follow cos nψ, and μ′t's narrow peak at ψ = 0."""
    even = np.linspace(0, np.pi / 2, 3 + n // 12)
    halvings = max(0, int(np.ceil(np.log2(even[1] / peak_width))))
    edges = np.concatenate([[0], even[1] / 2.0 ** np.arange(halvings, 0, -1), even[1:]])
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _GAUSS[0])).ravel(), (half * _GAUSS[1]).ravel()
