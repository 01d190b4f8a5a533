"""Abel's integral (3-6) on a table of echoes, in km: by trapezoids, or by the converged rule."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import trapezoid

from ionoteach.arguments import Array, TraceLike
from ionoteach.propagation.magnetoionic import Field
from ionoteach.rule import true_height
from ionoteach.trace import Trace, check_reach, limited_spline, read_trace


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


LADDER = (40, 80, 160)  # the values of n that are tried in turn


class Straightened(Trace):
    """A trace interpolated against artanh(f/fc), in which its climb to the peak is straight."""

    def __init__(self, trace: Trace, fc: float) -> None:
        self.frequency, self.virtual_height, self._fc = trace.frequency, trace.virtual_height, fc
        self._curve = limited_spline(np.arctanh(trace.frequency / fc), trace.virtual_height)

    def __call__(self, frequency: ArrayLike) -> Array:
        return self._curve(np.arctanh(np.maximum(frequency, self.frequency[0]) / self._fc))


def converged_height(
    trace: Trace, fv: Array, field: Field | None, tolerance: float, watched: Array
) -> tuple[Array, int, float]:
    """True heights (km) at `fv`, the n that gave them, and the km that its last doubling moved any.

    n is doubled until those at the frequencies `watched`, among `fv`, move less than `tolerance`.
    """
    height, rows = true_height(trace, fv, LADDER[0], field=field), np.searchsorted(fv, watched)
    for n in LADDER[1:]:
        previous, height = height, true_height(trace, fv, n, field=field)
        change = float(np.abs(height - previous)[rows].max())
        if change <= tolerance:
            break
    return height, n, change
