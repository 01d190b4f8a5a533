"""The 90% interval about a true height."""

import numpy as np

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.layer import InvertedLayer
from ionoteach.measured.readings import CUSP, cusp, gaps

NINETY = 1.645  # standard errors, either way, that hold nine cases in ten
RANGE_ERROR = 0.3  # km; shared by all the echoes of a sounding, so no mean removes it
HANDED_UP = 0.7  # of the error at the top of the E layer; it is smaller lower down


def interval(layer: InvertedLayer, lower: InvertedLayer | None, fv: Array, no_field: bool) -> Array:
    """Rows of true height, low and high (km) at `fv`, for `layer` above the E layer `lower`."""
    fv = np.maximum(fv, 1e-9)  # an echo at zero frequency has no readings to share
    height, (down, up) = layer.at(fv), _margins(layer, fv, no_field)
    if lower is not None:
        trace = lower.readings.trace
        first, top = trace.frequency[[0, -1]]
        e_layer = _margins(lower, np.minimum(fv, top), no_field)
        above = np.hypot([down, up], e_layer * HANDED_UP * _share(fv, 0, top))
        height = np.where(fv > top, height, lower.at(fv))
        down, up = np.where(fv > top, above, e_layer)
        ledge = prior.LEDGE * max(trace.virtual_height[0] - prior.BASE, 0)
        down = np.hypot(down, ledge * _share(fv, 0, first))
    return np.array([height, np.maximum(height - down, np.minimum(height, 0)), height + up])


def _margins(layer: InvertedLayer, fv: Array, no_field: bool) -> Array:
    """Rows of how far (km) the truth may lie below, and above, one layer's own heights."""
    unseen, trace = layer.unseen, layer.readings.trace
    # Above the echoes that were fitted, an error made below them fades as 1/f.
    fading = np.minimum(unseen.levels[-1] / fv, 1)
    start = [np.interp(fv, unseen.levels, side) * fading for side in (unseen.down, unseen.up)]
    down, up = np.hypot(start, NINETY * _reading_error(layer, fv))
    at = cusp(trace, layer.readings.error)
    up += (fv >= at) * prior.HIDDEN_VALLEY * _share(fv, 0, at)  # it raises only what is above it
    if no_field:  # a field slows the echoes, and so would put the same layer lower
        delay = np.minimum.accumulate(trace.virtual_height[::-1])[::-1] - layer.at(trace.frequency)
        down += prior.FIELD_SHARE * np.interp(fv, trace.frequency, delay).clip(0)
    return np.array([down, up])


def _reading_error(layer: InvertedLayer, fv: Array) -> Array:
    """The standard error (km) that the rule's mean takes over from the readings."""
    f, virtual = layer.readings.trace.frequency, layer.readings.trace.virtual_height
    # σ² Σλ². No echo's weight λ exceeds the share of the top step, so neither does Σλ².
    variance = layer.readings.error**2 * _share(fv, np.maximum(fv - np.diff(f).mean(), 0), fv)
    for i in gaps(f):  # the trace may lie anywhere between a gap's two ends, or hide a cusp
        doubt = (abs(virtual[i + 1] - virtual[i]) / 2 + CUSP) / 2
        variance += (doubt * _share(fv, f[i], f[i + 1])) ** 2
    return np.sqrt(variance + (RANGE_ERROR + layer.change / 4) ** 2)


def _share(fv: Array, low: Array | float, high: Array | float) -> Array:
    """The fraction of the rule's readings for `fv` that fall between `low` and `high` MHz."""
    return (np.arcsin(np.minimum(high / fv, 1)) - np.arcsin(np.minimum(low / fv, 1))) * 2 / np.pi
