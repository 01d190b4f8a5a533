"""How far a true height may be wrong. Each part is about two standard errors, in km.

All follow from the paper's rule: a true height is a mean of virtual heights, so its error is the
same mean of their errors.
"""

import numpy as np

from ionoteach.arrays import Array
from ionoteach.physics.trace import Trace

RANGE_ERROR = 1.0  # km; shared by all the echoes of a sounding, so no mean removes it


def reading_error(trace: Trace) -> float:
    """The standard error of one reading, from how the echoes scatter about a local cubic."""
    if trace.frequency.size < 5:
        return 0.0
    f, virtual = (
        np.lib.stride_tricks.sliding_window_view(values, 5)
        for values in (trace.frequency, trace.virtual_height)
    )
    # The fourth divided difference, scaled so that it is as noisy as one reading.
    f = (f - f[:, :1]) / (f[:, -1:] - f[:, :1])
    weights = 1 / np.prod(f[:, :, np.newaxis] - f[:, np.newaxis] + np.eye(5), axis=2)
    scatter = np.abs(np.sum(weights * virtual, axis=1)) / np.linalg.norm(weights, axis=1)
    return float(np.sort(scatter)[(2 * scatter.size - 1) // 3])  # two in three lie within σ


def share(fv: Array, low: Array | float, high: Array | float) -> Array:
    """The fraction of the rule's readings for `fv` that fall between `low` and `high` MHz."""
    return (np.arcsin(np.minimum(high / fv, 1)) - np.arcsin(np.minimum(low / fv, 1))) * 2 / np.pi


def from_readings(trace: Trace, fv: Array, error: float) -> Array:
    """2σ √Σλ². No echo's weight λ exceeds the share of the top step, so neither does Σλ²."""
    step = np.median(np.diff(trace.frequency))
    return np.hypot(2 * error * np.sqrt(share(fv, np.maximum(fv - step, 0), fv)), RANGE_ERROR)


def from_below(first: float, doubt: float, fv: Array) -> Array:
    """An error of `doubt` at the first echo shrinks at least as 1/fv above it."""
    return doubt * np.minimum(first / fv, 3)


def holes(trace: Trace) -> Array:
    """The indices of echoes that are followed by a gap, over 0.3 MHz and four usual steps."""
    spacing = np.diff(trace.frequency)
    return np.flatnonzero(spacing > max(0.3, 4 * np.median(spacing)))


def from_holes(trace: Trace, fv: Array) -> Array:
    """In a gap the trace may lie anywhere between its two ends, or hide a cusp of 20 km."""
    f, virtual = trace.frequency, trace.virtual_height
    total = np.zeros_like(fv)
    for i in holes(trace):
        total += (abs(virtual[i + 1] - virtual[i]) / 2 + 20) * share(fv, f[i], f[i + 1])
    return total
