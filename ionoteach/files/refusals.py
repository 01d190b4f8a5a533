"""What is no table of readings, or has a slip in it: how that shows, and what the user is told."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Array, Refusal
from ionoteach.files.cells import (
    Row,
    is_number,
    read_number,
    resembles_number,
    usual_columns,
)
from ionoteach.files.words import Meaning, meaning, names_both
from ionoteach.language import _

_RUNS_SHOWN = 12


def quoted(text: str) -> str:
    """A user's words for a message: short, and with nothing in them that a terminal would obey."""
    return "“" + "".join(c if c.isprintable() else "?" for c in text[:40]) + "”"


def runs(numbers: list[int]) -> str:
    """Rising numbers, in short.

    >>> runs([1, 2, 3, 7])
    '1-3, 7'
    """
    spans: list[list[int]] = []
    for number in numbers:
        if spans and number <= spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    text = ", ".join(f"{a}-{b}" if b > a else str(a) for a, b in spans[:_RUNS_SHOWN])
    more = sum(b - a + 1 for a, b in spans[_RUNS_SHOWN:])
    return _("{numbers} and {more} more", numbers=text, more=more) if more else text


def fault(row: Row, problem: str, column: int | None = None) -> Refusal:
    """A refusal that names the line. In `problem`, {text} stands for the row, or for one cell."""
    text = quoted(row.text if column is None else row.cell(column))
    return Refusal(_("Line {line}: ", line=row.line) + problem.replace("{text}", text))


def not_a_number(row: Row, column: int) -> Refusal:
    """For a cell that should hold a reading."""
    if not row.cell(column):
        return fault(row, _("{text} lacks a frequency or a height. Complete it, or remove it."))
    problem = _("{text} is not a number. Correct it, or put # before the line if it is a note.")
    return fault(row, problem, column)


def no_readings(rows: list[Row]) -> Refusal:
    """For a table that has no row with two numbers."""
    if sum(len(row.cells) == 1 == len(row.numeric) for row in rows) > len(rows) / 2:
        return with_example(_("This has one column. Frequency and height need two columns."))
    for row in rows:
        slips = [i for i, c in enumerate(row.cells) if resembles_number(c) and not is_number(c)]
        if slips and not row.is_comment:
            return not_a_number(row, slips[0])
    return with_example(_("No readings were found: they need two columns, frequency and height."))


def with_example(problem: str) -> Refusal:
    """For a file that must be typed or exported anew."""
    return Refusal(f"{problem} " + _("A table that works:") + "\n  f,h'\n  2.0,210\n  3.0,220")


def no_trace(problem: str) -> Refusal:
    """For a raw sounding, in which nobody has yet chosen the echoes that make the trace."""
    step = _("Draw it as a picture, and click the trace off with widgets.picture_explorer.")
    return Refusal(f"{problem} {step}")


def a_time_series() -> Refusal:
    return with_example(
        _(
            "This is a time series of scaled characteristics, such as foF2 and hmF2, not a trace."
            " An inversion needs the virtual heights of one sounding at many frequencies."
        )
    )


def a_profile() -> Refusal:
    return Refusal(
        _(
            "This is a profile of true heights, not an ionogram. An inversion needs virtual"
            " heights: if these are virtual, head the columns f and h′."
        )
    )


_ROWS_SHOWN, _CELLS_SHOWN = 4, 8
#: With this many rows and columns of bare numbers, a table is a grid and no list of readings.
GRID = 10
_OF_A_SERIES = {Meaning.CHARACTERISTIC, Meaning.TIME}


def refuse_running_pairs(rows: list[Row]) -> None:
    """In POLAN's input one trace runs along each line, so any two columns hold only a part."""
    wide = [row for row in rows if len(row.numeric) > 5 and len(row.numeric) == len(row.cells)][:3]
    if wide and not any(names_both(row.cells) for row in rows):
        numbers = np.array([read_number(cell, ".") or 0 for row in wide for cell in row.cells])
        f, h = numbers[::2], numbers[1::2]
        if np.mean(np.diff(f) > 0) > 0.8 and np.median(f) < 30 < np.median(h):
            raise with_example(_("This has several pairs a line, as for POLAN. Give one a line."))


def explained(refusal: Refusal, rows: list[Row]) -> Refusal:
    """The refusal, with the table's first rows. What is no table of readings is called so."""
    columns, count = usual_columns(rows)
    is_grid = min(len(columns), count) >= GRID
    headers = [list(map(meaning, row.cells)) for row in rows if not row.numeric]
    if not any(Meaning.FREQUENCY in header and header[1:] for header in headers):
        named = [h for h in headers if Meaning.CHARACTERISTIC in h]
        if any(is_grid or not columns or sum(m in _OF_A_SERIES for m in h) > 1 for h in named):
            refusal = a_time_series()
        elif is_grid:
            refusal = no_trace(_("This is a grid of numbers, such as echo power, and no trace."))
    shown = [f"  {row.line}: {_cells(row)}" for row in rows[:_ROWS_SHOWN]]
    summary = _("It was read as a table of {n} rows, which begins:", n=len(rows))
    return Refusal("\n".join([str(refusal), summary, *shown])) if rows else refusal


def _cells(row: Row) -> str:
    return " ".join(map(quoted, row.cells[:_CELLS_SHOWN])) + " …" * (len(row.cells) > _CELLS_SHOWN)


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
            " the O and X waves apart with a column headed time, layer or mode."
        )
        raise fault(rows[order[1 + spikes.argmax()]], problem)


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
    is_out_of_order = (disorder > JITTER) & (miss > SPIKE)
    # Two slips side by side vouch for each other, but not for the rest of the trace.
    low, usual = np.quantile(height, [0.25, 0.5], method="higher")
    towers = height > max(HIGHEST, 2 * FACTOR * usual, height[last])
    for is_slip in (stands_apart, is_amid_others, is_out_of_order, leaps, towers):
        if is_slip.any():
            problem = _("{text} does not fit the rows beside it. Correct the slip, or remove it.")
            raise fault(rows[np.where(is_slip, miss, -np.inf).argmax()], problem)

    is_doubtful = miss > np.maximum(SPIKE, np.minimum(most - least, height / 2))
    is_doubtful |= (frequency > 0) & (FACTOR**2 * frequency < frequency[order[1]])
    # Two low readings side by side may be slips, or E echoes that are measured from h0.
    is_doubtful |= (height < LOWEST) & (low > np.maximum(FACTOR * height, LOWEST))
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
