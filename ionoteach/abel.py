"""The exact Abel solution (3-6), which the course calls Rydbeck's. It checks the paper's rule."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad
from scipy.special import roots_legendre

from ionoteach.arguments import (
    Array,
    Refusal,
    TraceLike,
    Values,
    check_unit,
    finite,
    in_km,
    positive,
)
from ionoteach.language import _
from ionoteach.layers import MODELS, Layer
from ionoteach.trace import Trace, check_reach, read_trace


def abel_height(trace: TraceLike, fv: ArrayLike, h0: float = 0.0) -> Values:
    """The true height by the exact integral (3-6), with no magnetic field.

    h_T = h0 + (2/π) ∫ h′(f) df / √(fv² − f²) from 0 to fv. With f = fv cos θ this is
    h0 + (2/π) ∫ h′(fv cos θ) dθ from 0 to π/2, which has no singularity.

    Parameters
    ----------
    trace : Trace or callable
        The virtual height h′ in km above `h0`, as a function of the frequency in MHz. It is
        read as often as full precision takes.
    fv : float or array_like
        The plasma frequency in MHz.
    h0 : float
        The height in km from which the trace is measured.

    Returns
    -------
    float or ndarray
        The true height in km, one for each `fv`.

    Examples
    --------
    >>> round(abel_height(lambda f: 100 + 2 * f**2, fv=3), 9)
    109.0
    """
    fv = positive(fv, "fv")
    check_unit(fv, "frequency")
    check_reach(trace, fv)

    integrals = [_integral_over_theta(trace, one) for one in fv.flat]  # ∫ h′(fv cos θ) dθ
    return in_km(finite(h0, "h0") + 2 / np.pi * np.reshape(integrals, fv.shape))


def _integral_over_theta(trace: TraceLike, fv: float) -> float:
    def integrand(theta: float) -> float:
        # Rounding must not reach fv, where h′ may diverge.
        frequency = min(fv * np.cos(theta), fv * (1 - 1e-15))
        return read_trace(trace, np.array([frequency])).item()

    layer = getattr(trace, "__self__", None)  # of `layer.virtual_height`
    if isinstance(layer, Layer) and not isinstance(layer, MODELS):
        return _integral_by_rows(trace, fv, layer.plasma_frequency(layer.joints()))
    if isinstance(trace, Trace):
        return _integral_between_echoes(trace, fv)
    value, error, _details, *trouble = quad(
        integrand, 0, np.pi / 2, epsabs=1e-11, epsrel=1e-12, limit=1000, full_output=True
    )
    if error > 1e-4 or "divergent" in "".join(trouble):
        raise Refusal(_("The Abel integral does not converge at fv = {fv:g} MHz.", fv=fv))
    return value


def _integral_between_echoes(trace: Trace, fv: float) -> float:
    """Between two echoes a table is a cubic in cos θ, which 12 Gauss nodes take to 15 digits."""
    edges = np.arccos([1, *trace.frequency[trace.frequency < fv][::-1] / fv, 0])
    nodes, weights = roots_legendre(12)
    half_width = np.diff(edges) / 2
    theta = edges[:-1, None] + np.outer(half_width, 1 + nodes)
    return half_width @ trace(fv * np.cos(theta)) @ weights


def _integral_by_rows(trace: TraceLike, fv: float, rows: Array) -> float:
    """The same for a layer of one's own, whose trace may have a corner or a cusp at each row.

    Adaptive integration would take seconds to find them. Gauss's nodes are crowded towards them.
    """
    corners = np.minimum(np.maximum.accumulate(rows) / fv, 1)
    edges = np.unique(np.arccos([0, *corners, 1]))
    low, width, parts = edges[:-1], np.diff(edges), np.full(edges.size - 1, np.inf)
    rough = np.arange(parts.size)
    for count in 6 * 2 ** np.arange(8):  # more nodes, wherever the last two counts disagree
        nodes, weights = roots_legendre(count)
        place = (8 + 15 * nodes - 10 * nodes**3 + 3 * nodes**5) / 16  # flat at both ends
        theta = low[rough, None] + np.outer(width[rough], place)
        f = np.minimum(fv * np.cos(theta), np.nextafter(fv, 0))
        readings = np.array(trace(f))
        if (on_a_cusp := np.isinf(readings)).any():  # by rounding, so read just below it
            readings[on_a_cusp] = trace(f[on_a_cusp] * (1 - 1e-14))
        before = parts.copy()
        parts[rough] = width[rough] * (readings @ (weights * 15 / 16 * (1 - nodes**2) ** 2))
        rough = rough[np.abs(parts - before)[rough] > 1e-6]  # km
        if not rough.size:
            break
    return parts.sum()
