"""The peak of a layer, which no echo reaches: extrapolated from the top of the trace.

The peak is fitted as a blend of a parabola and a Chapman layer, which share their curvature at
the top and differ lower down.
"""

import numpy as np

from ionoteach.arrays import Array
from ionoteach.inversion.delay import Sounder
from ionoteach.inversion.profile import Peak
from ionoteach.inversion.shapes import chapman_shape, fit, power_shape, spread_out
from ionoteach.physics.magnetoionic import Field
from ionoteach.physics.trace import Trace

TOP = 0.8  # echoes above this fraction of the last frequency are fitted
REACH = 0.93  # the last echo must come this close to fc
BLEND_RANGE = 50.0  # km; how far the blend is expected to stray from half and half
FEWEST_ECHOES = 4


def critical_frequency(trace: Trace, field: Field | None, error: float) -> float | None:
    """fc (MHz) from how the trace steepens, or None if it does not. `error` is a reading's, km."""
    if np.count_nonzero(trace.frequency) < FEWEST_ECHOES:
        return None
    top = _top(trace)
    f, virtual = trace.frequency[top], trace.virtual_height[top]
    sounder = Sounder(f, field, points=12)
    margins = np.linspace(np.log(2e-4), np.log(0.3), 9)  # ln(fc / last echo − 1)
    for _zoom in range(2):
        fc = f[-1] * (1 + np.exp(margins))[:, np.newaxis, np.newaxis]
        traces = sounder.virtual_height(lambda plasma, fc=fc: _blend(plasma / fc))  # type: ignore[misc]
        _height, c, misfit = fit(np.swapaxes(traces, 0, 1), virtual, _damping(error))
        best = int(np.argmin(misfit))
        margin = _lowest_point(margins, misfit, best)
        margins = margin + (margins[1] - margins[0]) * np.linspace(-0.4, 0.4, 5)
    found = float(f[-1] * (1 + np.exp(margin)))
    climbs = c[best, 0] > 0 and virtual[-1] - virtual.min() > max(4 * error, 5)
    return found if climbs and f[-1] >= REACH * found else None


def fit_peak(trace: Trace, heights: Array, fc: float, error: float) -> Peak | None:
    """The peak above the true `heights` (km) of the trace's echoes, or None if they fall."""
    top = _top(trace)
    height, c, _misfit = fit(_blend(trace.frequency[top] / fc), heights[top], _damping(error / 3))
    return Peak(fc, max(float(height), float(heights[-1]))) if c[0] > 0 else None


def _top(trace: Trace) -> Array:
    f = trace.frequency
    first = min(np.searchsorted(f, TOP * f[-1]), f.size - FEWEST_ECHOES)
    return first + spread_out(f.size - first, 16)


def _blend(x: Array) -> Array:
    parabola, chapman = power_shape(x), chapman_shape(x)
    return np.array([parabola + chapman, parabola - chapman]) / 2


def _damping(error: float) -> Array:
    return np.array([0, (error / BLEND_RANGE) ** 2])


def _lowest_point(x: Array, y: Array, best: int) -> float:
    """The bottom of the parabola through the `best` point and its neighbours."""
    if best in (0, x.size - 1):
        return x[best]
    left, middle, right = y[best - 1 : best + 2]
    return x[best] + (x[1] - x[0]) * (left - right) / (2 * (left - 2 * middle + right))
