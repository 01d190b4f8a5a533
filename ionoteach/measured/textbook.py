"""Recognising a trace that follows a formula from end to end, as in an exercise.

Such a layer has no E layer or valley beneath it, so its own formula is continued downwards.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ionoteach.arguments import Array
from ionoteach.language import _
from ionoteach.measured.readings import Readings
from ionoteach.measured.unseen import Unseen, nothing_beneath
from ionoteach.methods.shapes import power_shape, smooth_shapes
from ionoteach.propagation.delay import Sounder
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace

EXACT = 0.1  # km; readings better than this were computed, not measured
GOOD_FIT = 1.7  # the largest χ² for each echo
LEAST_CLIMB = 40  # reading errors; a trace that climbs less than this fits any formula
LONG_TRACE = 3.3  # the last frequency over the first; a real night may pass for a shorter one
COMMON_SHAPES = 2  # the parabola and Chapman's. In noise a real night can pass for the others
TAIL_DOUBT = 0.4  # of the depth of a noisy trace's unseen tail
_BELOW = np.sin(np.linspace(0.02, np.pi / 2, 40, endpoint=False))  # of the first frequency


def recognise(readings: Readings, field: Field | None) -> tuple[Unseen | None, bool]:
    """What lies beneath the trace if it is a textbook layer's, and whether it surely is one."""
    trace, computed = readings.trace, readings.error < EXACT
    first, last = trace.frequency[[0, -1]]
    f, virtual, error = readings.between(0, 0.97 * last, fewest=5)
    # Someone's model of a kind that we do not know may have nothing beneath it at all.
    unknown = nothing_beneath(trace) if computed else None
    if f.size < 6 or np.ptp(virtual) < LEAST_CLIMB * np.median(error):
        return unknown, False
    shapes = partial(_shapes, fc=readings.peak_frequency, every=computed)
    shape, top, scale, misfit = _best_fit(Sounder(f, field).virtual_height(shapes), virtual, error)
    if misfit < GOOD_FIT:
        levels = first * np.append(_BELOW, 1)
        echoes = top + scale * Sounder(levels, field).virtual_height(shapes)[shape]
        return _continued(readings, levels, top + scale * shapes(levels)[shape], echoes), (
            computed or last > LONG_TRACE * first
        )
    if not computed:  # a sharp base is looked for in computed heights only
        return None, False
    above_base = Sounder(f, field, low=first).virtual_height(shapes)
    if _best_fit(above_base, virtual, error)[-1] < GOOD_FIT:
        note = _(
            "The trace leaps up from {f:.4g} MHz as it does above a sharp base, so no ionisation "
            "is assumed beneath it.",
            f=first,
        )
        return nothing_beneath(trace, note), True
    return unknown, False


def allowing_for(unseen: Unseen, other: Unseen) -> Unseen:
    """`unseen`, with an interval that reaches the `other` start too, whose effect fades as 1/f."""
    first = other.levels[-1]
    higher = other.height[-1] - np.interp(first, unseen.levels, unseen.height)
    higher = np.where(unseen.levels > first, higher * first / unseen.levels, higher)
    return replace(unseen, up=np.hypot(unseen.up, higher.clip(0)))


def _shapes(plasma: Array, fc: float, every: bool) -> Array:
    """Four smooth peaks, three with other tails, and a linear plasma frequency and density."""
    x = plasma / fc
    if not every:
        return smooth_shapes(x)[:COMMON_SHAPES]
    return np.array([*smooth_shapes(x), *(power_shape(x, p) for p in (0.5, 1, 1.5)), x, x**2])


def _best_fit(traces: Array, virtual: Array, error: Array) -> tuple[int, float, float, float]:
    """The row of `traces` for which top + scale × row fits best; those two; and χ² an echo."""
    design = np.dstack([1 + 0 * traces, traces]) / error[:, np.newaxis]
    solution = np.linalg.pinv(design) @ (virtual / error)
    misfit = np.mean(((design @ solution[..., np.newaxis])[..., 0] - virtual / error) ** 2, axis=1)
    best = int(np.argmin(misfit))
    return best, solution[best, 0], solution[best, 1], misfit[best]


def _continued(readings: Readings, levels: Array, height: Array, echoes: Array) -> Unseen:
    """The formula's true heights and `echoes` at the `levels`, which end at the first echo."""
    trace, computed = readings.trace, readings.error < EXACT
    if computed:  # the formula must meet the first echo, however little it misses it
        height, echoes = np.array([height, echoes]) + trace.virtual_height[0] - echoes[-1]
    f, virtual = np.hstack([[levels[:-1], echoes[:-1]], [trace.frequency, trace.virtual_height]])
    doubt = np.full(levels.size, 0 if computed else TAIL_DOUBT * max(echoes[-1] - height[-1], 0))
    note = _(
        "The whole trace follows a textbook layer, so below {f:.4g} MHz that layer's formula is "
        "continued, with no E layer or valley beneath it.",
        f=levels[-1],
    )
    curve, whole = np.array([height.clip(0), levels])[:, :-1], Trace(f, virtual.clip(0))
    return Unseen(levels, height, doubt, doubt, curve, whole, (note,))
