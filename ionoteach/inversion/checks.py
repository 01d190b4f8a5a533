"""Sentences for a profile that cannot be right."""

import numpy as np

from ionoteach.arrays import Array
from ionoteach.inversion.delay import Sounder
from ionoteach.inversion.shapes import spread_out
from ionoteach.language import _
from ionoteach.physics.magnetoionic import Field
from ionoteach.physics.trace import Trace

LOWEST_HEIGHT = 80.0  # km
LARGEST_FALL = 2.0  # km; less than this is reading error
LARGEST_MISS = 10.0  # km


def unphysical(f: Array, heights: Array) -> list[str]:
    """Notes on true heights that fall as the frequency rises, or lie below the ionosphere."""
    notes = []
    fall = np.maximum.accumulate(heights) - heights
    if fall.max() > LARGEST_FALL:
        notes.append(
            _(
                "The true height falls by {fall:.0f} km towards {f:.2f} MHz, which no real layer "
                "does: some echoes are wrong, or more ionisation is hidden below them.",
                fall=fall.max(),
                f=f[fall.argmax()],
            )
        )
    if heights.min() < LOWEST_HEIGHT:
        notes.append(
            _(
                "The profile reaches down to {height:.0f} km, below the ionosphere. Check h0 and "
                "the unit of height.",
                height=heights.min(),
            )
        )
    return notes


def unreproduced(trace: Trace, heights: Array, first: float, field: Field | None) -> list[str]:
    """Sound the profile, which has `heights` at the trace's frequencies, and compare.

    A wave turns back at the first height that can reflect it, so any fall is levelled first.
    Only echoes above `first` MHz are real. The last is too near the peak to sound from a table.
    """
    f, virtual = trace.frequency, trace.virtual_height
    tested = np.flatnonzero(f[:-1] > first)
    if not tested.size:
        return []
    tested = tested[spread_out(tested.size, 40)]
    heights = np.maximum.accumulate(heights)
    sounder = Sounder(f[tested], field, f[0])
    slope = np.interp(sounder.nodes, (f[1:] + f[:-1]) / 2, np.diff(heights) / np.diff(f))
    miss = np.abs(heights[tested] + sounder.delay(slope) - virtual[tested])
    # Where the trace climbs steeply, a slight error of frequency is a large one of height.
    climb = np.maximum(virtual[tested + 1] - virtual[tested - 1], 0)
    wrong = miss > LARGEST_MISS + climb / 2
    if not wrong.any():
        return []
    worst = np.argmax(miss * wrong)
    return [
        _(
            "The profile does not reproduce its own trace: it misses the echo at {f:.2f} MHz "
            "by {miss:.0f} km.",
            f=f[tested[worst]],
            miss=miss[worst],
        )
    ]
