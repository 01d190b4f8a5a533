"""The ionisation below the first echo, estimated from the shape of the trace itself."""

import numpy as np

from ionoteach.arrays import Array
from ionoteach.inversion.delay import Sounder
from ionoteach.inversion.gap import Gap, lowest_echoes
from ionoteach.inversion.polynomial import fit_polynomial
from ionoteach.inversion.shapes import chapman_shape, fit, power_shape
from ionoteach.physics.magnetoionic import Field
from ionoteach.physics.trace import Trace

#: From a long, Gaussian tail (0) through the parabola (2) to a blunter base.
POWERS = np.array([0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.4])
LOWEST_BASE = 80.0  # km; little ionisation lies lower
_FRACTIONS = np.array([0.002, 0.01, 0.03, 0.07, 0.13, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])


def extrapolate(trace: Trace, fc: float | None, field: Field | None) -> Gap:
    """Continue the trace down to zero frequency, from its first octave.

    Each of a dozen layer shapes is fitted, and they are averaged by how well they fit. Clean
    echoes pick one shape. Rough echoes cannot, and so get the middle of the range.
    """
    first, last = trace.frequency[[0, -1]]
    f, virtual = lowest_echoes(trace, min(max(2 * first, last / 3), 0.9 * last), 5)
    missing = first * _FRACTIONS
    peak = fc or 3 * last

    def shapes(plasma: Array) -> Array:
        x = plasma / peak
        return np.concatenate([power_shape(x, POWERS[:, None, None]), [chapman_shape(x)]])

    traces = Sounder(np.append(missing, f), field).virtual_height(shapes)
    unseen, seen = traces[:, : missing.size], traces[:, missing.size :]
    top, thickness, misfit = fit(seen[:, np.newaxis], virtual)

    # A layer has no negative thickness, and does not reach far below the E region.
    floor = min(LOWEST_BASE, virtual.min())
    depth = seen.mean(axis=1) - unseen[:, 4]
    thickness = np.clip(thickness[:, 0], 0, (virtual.mean() - floor) / depth)[:, np.newaxis]
    top = virtual.mean() - thickness * seen.mean(axis=1, keepdims=True)
    misfit = np.mean((top + thickness * seen - virtual) ** 2, axis=1) + 1e-12

    # Neighbouring echoes err alike, so only every other one counts as evidence.
    weight = (misfit.min() / misfit) ** ((f.size - 2) / 4)
    weight /= weight.sum()
    heights = (top + thickness * shapes(np.array([[first]]))[:, 0])[:, 0]
    height = weight @ heights
    doubt = 2 * np.sqrt(weight @ (heights - height) ** 2) + 0.3 * abs(virtual[0] - height)
    return Gap(missing, weight @ (top + thickness * unseen), doubt, np.sqrt(misfit.min()))


def starts_abruptly(trace: Trace, tail: Gap, field: Field | None) -> bool:
    """Whether the trace leaps up from its first echo, as it does above a sharp base.

    There h′ grows as √(f − f_first). That must fit ten times better than any `tail`.
    """
    f, virtual = lowest_echoes(trace, 2 * trace.frequency[0], 6)
    slope = np.diff(virtual) / np.diff(f)
    if f.size < 6 or not slope[0] > 1.3 * slope[1] > 0 or slope.min() <= 0:
        return False
    return fit_polynomial(Trace(f, virtual), field).misfit < tail.misfit / 10
