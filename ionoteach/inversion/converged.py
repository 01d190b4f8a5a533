"""The paper's rule, with n doubled until the heights stop changing."""

import numpy as np

from ionoteach.arrays import Array, TraceLike
from ionoteach.inversion.rule import true_height
from ionoteach.physics.magnetoionic import Field
from ionoteach.physics.spline import limited_spline
from ionoteach.physics.trace import Trace

LADDER = (40, 80, 160)


def converged_height(
    trace: Trace, fv: Array, field: Field | None, fc: float | None, tolerance: float
) -> tuple[Array, Array, int]:
    """The true heights at `fv`, how far the last doubling moved each (km), and the final n."""
    curve = trace if fc is None else _straightened(trace, fc)
    heights = true_height(curve, fv, LADDER[0] // 2, field=field)
    for n in LADDER:
        previous, heights = heights, true_height(curve, fv, n, field=field)
        change = np.abs(heights - previous)
        if change.max() <= tolerance:
            break
    return heights, change, n


def _straightened(trace: Trace, fc: float) -> TraceLike:
    """The trace, interpolated against artanh(f/fc), in which its climb to the peak is straight."""
    spline = limited_spline(np.arctanh(trace.frequency / fc), trace.virtual_height)
    return lambda f: spline(np.arctanh(np.maximum(f, trace.frequency[0]) / fc))
