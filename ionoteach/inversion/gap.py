"""The stretch of a layer below its first echo, and how it is bridged from a valley."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from ionoteach.arrays import Array
from ionoteach.inversion.delay import Sounder
from ionoteach.inversion.shapes import spread_out
from ionoteach.physics.magnetoionic import Field
from ionoteach.physics.trace import Trace

_STEPS = (np.arange(1, 12) / 12) ** 2  # where in a gap the missing echoes are supplied
LEDGE = 3.0  # a ledge fades by this many factors of e across the gap
STRAIGHTNESS = 0.1  # km of misfit that one km of ledge or of bend must earn


@dataclass(frozen=True)
class Gap:
    """The echoes that a model supplies below the first real one.

    `doubt` (km) is how far other plausible models move the true height of the first real echo.
    `misfit` (km, rms) is how far this model's trace lies from the lowest real echoes.
    """

    frequency: Array
    virtual_height: Array
    doubt: float
    misfit: float

    def fill(self, trace: Trace) -> Trace:
        """`trace`, continued downwards. Its own echoes stay as they are."""
        return Trace(
            np.append(self.frequency, trace.frequency),
            np.append(np.maximum(self.virtual_height, 0), trace.virtual_height),
        )


def lowest_echoes(trace: Trace, up_to: float, fewest: int) -> tuple[Array, Array]:
    """The frequencies and heights of the echoes below `up_to` MHz: `fewest` to 20 of them."""
    count = max(int(np.searchsorted(trace.frequency, up_to, "right")), fewest)
    used = spread_out(min(count, trace.frequency.size), 20)
    return trace.frequency[used], trace.virtual_height[used]


def bridge(trace: Trace, foot: float, height: float, field: Field | None) -> Gap:
    """Join the point (`foot` MHz, `height` km) to the trace, by a profile that never falls.

    Its slope is a sum, with no negative term, of a constant, a ledge that fades and a bend that
    grows. It is fitted to the lowest echoes.
    """
    first = trace.frequency[0]
    width = max(first - foot, 0.1 * first)
    f, virtual = lowest_echoes(trace, first + min(width, 0.5 * first), 4)
    missing = foot + (first - foot) * _STEPS

    def terms(plasma: Array) -> Array:
        s = (plasma - foot) / width
        return np.array([s, -np.expm1(-LEDGE * s), s**2])

    traces = Sounder(np.append(missing, f), field, foot).virtual_height(terms).T
    unseen, seen = traces[: missing.size], traces[missing.size :]
    restraint = STRAIGHTNESS * np.eye(3)[1:]
    c = nnls(np.vstack([seen, restraint]), np.append(virtual - height, [0, 0]))[0]
    misfit = np.sqrt(np.mean((height + seen @ c - virtual) ** 2))
    # The first echo's true height lies between the foot and its virtual height.
    doubt = 0.2 * max(virtual[0] - height, 0) + misfit
    return Gap(np.append(foot, missing), height + np.append(0, unseen @ c), doubt, misfit)
