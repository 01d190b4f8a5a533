"""The peak of a layer, which no echo reaches: extrapolated from the top of the trace.

Every smooth peak is a parabola at the very top, and layers differ only lower down. So fc comes
from a blend of shapes fitted to the virtual heights, and then hm from the shapes that best fit
the true heights.
"""

from functools import partial

import numpy as np

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.profile import Peak
from ionoteach.methods.shapes import Indices, fit, smooth_shapes, spread_out, weights_of_fits
from ionoteach.propagation.delay import Sounder
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace

TOP = 0.75  # echoes above this fraction of the last frequency are fitted
NEAREST = 0.93  # the last echo must come this close to fc
UPRIGHT = 0.96  # above this fraction, a small error in frequency puts echoes out of order
CLIMB = 0.1  # of its height; a trace that rises less than this is flat, and shows no peak
BLEND_RANGE = 50.0  # km; how far a real peak is expected to depart from the mean shape
LARGEST_ERROR = 8.0  # km; a larger scatter is that of a cusp lower down, not of the readings
FEWEST_ECHOES = 4
AVERAGING = 4  # a true height is about this many times less noisy than a reading


def critical_frequency(trace: Trace, field: Field | None, error: float) -> float | None:
    """fc (MHz) from how the trace steepens, or None if it does not. `error` is a reading's, km."""
    if np.count_nonzero(trace.frequency) < FEWEST_ECHOES:
        return None
    top, error = _top(trace), min(error, LARGEST_ERROR)
    f, virtual = trace.frequency[top], trace.virtual_height[top]
    virtual[f > UPRIGHT * f[-1]] = np.sort(virtual[f > UPRIGHT * f[-1]])
    sounder = Sounder(f, field, points=12)
    damping = np.array([0, 1, 1]) * (error / BLEND_RANGE) ** 2
    margins = np.linspace(np.log(2e-4), np.log(0.3), 9)  # ln(fc / last echo − 1)
    for _zoom in range(2 if error > 0.1 else 3):
        fc = f[-1] * (1 + np.exp(margins))[:, np.newaxis, np.newaxis]
        traces = sounder.virtual_height(partial(_blend, fc=fc))
        _height, c, misfit = fit(np.swapaxes(traces, 0, 1), virtual, damping)
        best = int(np.argmin(misfit))
        margin = _lowest_point(margins, misfit, best)
        margins = margin + (margins[1] - margins[0]) * np.linspace(-0.4, 0.4, 5)
    found = float(f[-1] * (1 + np.exp(margin)))
    climbs = c[best, 0] > 0 and virtual[-1] - virtual.min() > max(4 * error, CLIMB * virtual.min())
    return found if climbs and f[-1] >= NEAREST * found else None


def fit_peak(trace: Trace, heights: Array, fc: float, error: float, margins: Array) -> Peak | None:
    """The peak above the true `heights` (km) of the trace's echoes, or None if they fall."""
    top = _top(trace)
    shapes = smooth_shapes(trace.frequency[top] / fc)
    height, c, misfit = fit(shapes[:, np.newaxis], heights[top])
    weight = weights_of_fits(misfit / top.size, top.size, error / AVERAGING)
    if weight @ c[:, 0] <= 0:
        return None
    hm = float(max(weight @ height, heights[-1]))
    least, share = prior.PEAK_ERROR
    down, up = np.hypot(margins, least + share * (hm - heights[-1]))
    return Peak(fc, hm, float(hm - down), float(hm + up))


def _top(trace: Trace) -> Indices:
    """Up to 16 of the highest echoes, from beyond the cusp of any lower layer."""
    f, virtual = trace.frequency, trace.virtual_height
    first = int(np.searchsorted(f, TOP * f[-1]))
    drop = (virtual - np.minimum.accumulate(virtual[::-1])[::-1])[first:]
    drop *= f[first:] < UPRIGHT * f[-1]
    first += int(np.argmax(drop * (drop > 10)))
    first += int(np.argmin(virtual[first:]))
    first = min(first, f.size - FEWEST_ECHOES)
    return first + spread_out(f.size - first, 16)


def _blend(plasma: Array, fc: Array) -> Array:
    """The mean of three shapes, and two ways to depart from it."""
    parabola, chapman, gaussian = smooth_shapes(plasma / fc, 3)
    return np.array([(parabola + chapman + gaussian) / 3, parabola - chapman, gaussian - parabola])


def _lowest_point(x: Array, y: Array, best: int) -> float:
    """The bottom of the parabola through the `best` point and its neighbours."""
    if best in (0, x.size - 1):
        return x[best]
    left, middle, right = y[best - 1 : best + 2]
    return x[best] + (x[1] - x[0]) * (left - right) / (2 * (left - 2 * middle + right))
