"""Find the row of a typed table in which the hand slipped: 25 for 2.5, or 27.5 for 227.5."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Array
from ionoteach.files.account import fault
from ionoteach.files.cells import Row
from ionoteach.files.plausible import SPIKE
from ionoteach.language import _

#: A lost or added digit changes a number by at least this factor, unless 195 becomes 95.
FACTOR = 3.0
#: Between these heights (km) a leap of that size may be real, as from the E layer to an F cusp.
LOWEST, HIGHEST = 80.0, 1000.0
#: Clicks up a cusp may step back in frequency, but by less than this factor.
JITTER = 1.1


def find_slips(frequency: Array, height: Array, rows: list[Row]) -> list[str]:
    """Refuse a reading that must be a slip, and return a note on those that may be.

    The readings are in the order of the file, and no frequency repeats.
    """
    if frequency.size < 3:
        return []
    order = frequency.argsort()
    least, most = _expected_heights(frequency[order], height[order])[:, order.argsort()]
    miss = np.maximum(least - height, height - most)  # in km; below zero where the echo fits
    leaps = (height > FACTOR * most) | (FACTOR * height < least) & (height > 0)
    leaps &= ((np.minimum(height, most) < LOWEST) | (height > HIGHEST)) & (miss > SPIKE / 2)
    # A trace that is measured from h0 may rise steeply at its start, and any trace at its end.
    first, last = order[0], order[-1]
    leaps[first] &= height[first] > most[first] or least[first] > LOWEST
    miss[last] = least[last] - height[last]
    gap = frequency / np.r_[np.inf, frequency[order[:-1]].clip(1)][order.argsort()]
    stands_apart = (gap > FACTOR) & (frequency >= 10)  # as any frequency does that lost its point
    disorder = _disorder(frequency)
    # A reading that was added later is out of order too, but it stands at an end, and it fits.
    is_amid_others = np.r_[False, disorder[1:-1] > FACTOR, False]
    for is_slip in (stands_apart, is_amid_others, (disorder > JITTER) & (miss > SPIKE), leaps):
        if is_slip.any():
            problem = _("{text} does not fit the rows beside it. Correct the slip, or remove it.")
            raise fault(rows[np.where(is_slip, miss, -np.inf).argmax()], problem)

    is_doubtful = miss > np.maximum(SPIKE, np.minimum(most - least, height / 2))
    is_doubtful |= (frequency > 0) & (FACTOR**2 * frequency < frequency[order[1]])
    # Two slips side by side vouch for each other, but not for the rest of the trace.
    low, usual = np.quantile(height, [0.25, 0.5], method="higher")
    is_doubtful |= (height < LOWEST) & (low > np.maximum(FACTOR * height, LOWEST))
    is_doubtful |= height > max(HIGHEST, 2 * FACTOR * usual)
    note = _("Line {line} lies far from the rows beside it. Unless it is a cusp, look for a slip.")
    return [note.format(line=rows[i].line) for i in np.flatnonzero(is_doubtful)[:3]]


def _expected_heights(frequency: Array, height: Array) -> Array:
    """The least and the greatest height that each echo's neighbours suggest."""
    guesses = np.array([np.roll(height, 1), np.roll(height, -1), np.roll(height, 1)])
    # An end has both its neighbours on one side, and the line through them is a third guess.
    for end, near, far in ((0, 1, 2), (-1, -2, -3)):
        slope = (height[far] - height[near]) / (frequency[far] - frequency[near])
        on_line = height[near] + slope * (frequency[end] - frequency[near])
        guesses[:, end] = height[near], height[far], on_line
    return np.array([guesses.min(axis=0), guesses.max(axis=0)])


@np.errstate(all="ignore")
def _disorder(frequency: Array) -> Array:
    """The factor by which a frequency lies outside those of the rows above and below it.

    It is zero where the table is shuffled, or would be out of order even without that row.
    """
    rises = np.mean(np.diff(frequency) > 0)
    if rises < 0.5:
        return _disorder(frequency[::-1])[::-1]
    lower, upper = np.r_[0, frequency[:-1]], np.r_[frequency[1:], np.inf]
    factor = np.maximum(frequency / upper, lower / frequency)
    return np.where((lower < upper) & (rises > 0.65), factor, 0)
