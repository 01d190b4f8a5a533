"""Can these numbers be an ionogram at all? Each test takes them in the order of the file."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Array
from ionoteach.files.account import a_profile, a_time_series, fault
from ionoteach.files.cells import Row
from ionoteach.language import _

#: Fewer readings than this show no pattern.
_FEWEST = 8
#: An echo this far (km) above or below both its neighbours is beyond the error of a reading.
SPIKE = 10.0


def refuse_profile(frequency: Array, height: Array) -> None:
    """A sounder steps in frequency. A profile steps in height, and may go on past the peak."""
    if height.size < _FEWEST:
        return
    if height[0] > height[-1]:
        frequency, height = frequency[::-1], height[::-1]
    rise, step = np.diff(height), np.diff(frequency)
    steps_in_height = np.ptp(rise) < 1e-6 and np.ptp(step) > 0.2 * abs(step).mean()
    topside = step[frequency.argmax() :]
    has_topside = 2 < topside.size < step.size and (topside < 0).all()
    turns_back = has_topside and -topside.sum() > 0.1 * np.ptp(frequency)
    if (rise > 0).all() and (steps_in_height or turns_back):
        raise a_profile()


def refuse_time_series(frequency: Array, height: Array) -> None:
    """From hour to hour foF2 wanders up and down, and h′F does not rise with it."""
    step = np.diff(frequency)
    if frequency.size < _FEWEST or min((step > 0).mean(), (step < 0).mean()) < 0.2:
        return
    wanders = np.mean(step**2) < frequency.var()  # it is twice the variance in shuffled rows
    if wanders and np.ptp(height) > 0 and np.corrcoef(frequency, height)[0, 1] < 0.5:
        raise a_time_series()


def refuse_mixed_traces(frequency: Array, height: Array, rows: list[Row]) -> None:
    """Two traces that are taken for one make it zigzag between them."""
    step = np.diff(frequency)
    restarts = step * np.sign(np.median(step)) < -np.ptp(frequency) / 4
    in_first_sweep = np.append(0, np.cumsum(restarts)) == 0
    order = np.lexsort((height, frequency))
    below, middle, above = height[order][:-2], height[order][1:-1], height[order][2:]
    excess = middle - np.clip(middle, np.minimum(below, above), np.maximum(below, above))
    spikes = abs(excess) > SPIKE
    # Two sweeps differ even by less than that, if one of them always lies above the other.
    side = (np.sign(excess) * np.where(in_first_sweep[order][1:-1], 1, -1))[abs(excess) > 1]
    if restarts.any() and side.size >= _FEWEST and abs(side.mean()) > 0.9:
        spikes = abs(excess) > 1
    if spikes.sum() >= max(6, 0.15 * height.size):
        problem = _(
            "{text} and other rows zigzag between two or more traces. Tell soundings, layers or"
            " the O and X rays apart with a column headed time, layer or mode."
        )
        raise fault(rows[order[1 + spikes.argmax()]], problem)
