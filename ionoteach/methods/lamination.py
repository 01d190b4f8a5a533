"""Methods that draw straight lines between the echoes: lamination, and areas under the trace."""

from __future__ import annotations

import numpy as np
from scipy.integrate import trapezoid
from scipy.linalg import solve_triangular

from ionoteach.arguments import Array, TraceLike
from ionoteach.methods.shapes import spread_out
from ionoteach.propagation.delay import Sounder
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace, check_reach, read_trace

MOST_SLABS = 400  # the work grows as the square


def lamination_height(trace: Trace, fv: Array, field: Field | None) -> Array:
    """True heights (km) at `fv`, with no ionisation below the first echo.

    Between two echoes the density is linear in height. Echo i passes through the slabs j ≤ i:
    h′_i = h′_0 + Σ_j (mean μ′)_ij Δh_j. Each echo brings one new thickness Δh_j.
    """
    used = spread_out(trace.frequency.size, MOST_SLABS + 1)
    f, virtual = trace.frequency[used], trace.virtual_height[used]
    thickness = solve_triangular(_mean_indices(f, field), virtual[1:] - virtual[0], lower=True)
    heights = virtual[0] + np.append(0, np.cumsum(thickness))
    return np.interp(fv**2, f**2, heights)


def _mean_indices(f: Array, field: Field | None) -> Array:
    """(mean μ′)_ij for the echo f[i + 1], in the slab from fN = f[j] to f[j + 1]."""
    i, j = np.tril_indices(f.size - 1)  # every pair of an echo and a slab that it enters
    low, high = f[j], f[j + 1]
    sounder = Sounder(f[i + 1], field, low, high, points=14)
    mean_index = np.zeros((f.size - 1, f.size - 1))
    # Δh ∝ Δ(fN²) within a slab, so dh/dfN = 2 fN/(high² − low²) for each km of it.
    mean_index[i, j] = 1 + sounder.delay(2 * sounder.nodes) / (high**2 - low**2)
    return mean_index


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


def _corners(trace: Trace, fv: float) -> Array:
    check_reach(trace, np.array(fv))
    return np.union1d(trace.frequency[trace.frequency < fv * (1 - 1e-12)], [0, fv])
