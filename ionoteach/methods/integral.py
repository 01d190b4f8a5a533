"""Abel's integral (3-6) on a table of echoes, in km: as an area, or by trapezoids."""

from __future__ import annotations

import numpy as np
from scipy.integrate import trapezoid

from ionoteach.arguments import Array, TraceLike
from ionoteach.trace import Trace, check_reach, read_trace


def area_height(trace: Trace, fv: float) -> float:
    """(2/π) ∫ h′ dθ with f = fv cos θ: the area usually associated with Manning."""
    theta, height = area_outline(trace, fv)
    return 2 / np.pi * float(trapezoid(height, theta))


def area_outline(trace: Trace, fv: float) -> tuple[Array, Array]:
    """The echoes as h′ against θ, from 0 to π/2, to be joined by straight lines."""
    f = _corners(trace, fv)[::-1]
    return np.arccos(f / fv), trace(f)


def trapezoid_height(trace: Trace, fv: float) -> float:
    """The trapezoid rule on (3-6) as it stands. A warning, not a method: its error falls as √Δf."""
    f, integrand = trapezoid_outline(trace, fv)
    return float(trapezoid(integrand, f))


def trapezoid_outline(trace: Trace, fv: float) -> tuple[Array, Array]:
    """The integrand of (3-6) at the echoes, in km/MHz. Its infinite value at `fv` counts as 0."""
    f = _corners(trace, fv)
    return f, np.append(abel_integrand(trace, f[:-1], fv), 0)


def abel_integrand(trace: TraceLike, f: Array, fv: float) -> Array:
    """(2/π) h′(f) / √(fv² − f²) in km/MHz, for f below `fv`."""
    return 2 / np.pi * read_trace(trace, f) / np.sqrt(fv**2 - f**2)


def five_sixths_height(trace: TraceLike, critical_frequency: float) -> float:
    """The height of a layer's peak from one reading: hm ≈ h′(5 fc/6)."""
    return read_trace(trace, np.array([5 / 6 * critical_frequency])).item()


def _corners(trace: Trace, fv: float) -> Array:
    check_reach(trace, np.array(fv))
    return np.union1d(trace.frequency[trace.frequency < fv * (1 - 1e-12)], [0, fv])
