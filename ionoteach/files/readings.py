"""Each row of a block is an echo, a missing echo or a summary, or else it is refused."""

from __future__ import annotations

import re
from functools import lru_cache, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ionoteach.arguments import Array, is_from_ground
from ionoteach.files import words
from ionoteach.files.blocks import Account, Block, counts_rows
from ionoteach.files.cells import DATE_OR_TIME, Row, read_number, split_unit
from ionoteach.files.columns import (
    Choice,
    Pair,
    choose_pairs,
    name,
    oriented,
    read_pair,
    time_columns,
)
from ionoteach.files.refusals import fault, not_a_number, refuse_profile
from ionoteach.files.words import Meaning, meaning
from ionoteach.language import _
from ionoteach.measured.labels import Tags, label_tags, plain
from ionoteach.measured.times import Stamp, find_stamp

#: Headings that do not say whether their heights are virtual.
_UNSURE = {Meaning.HEIGHT, Meaning.UNKNOWN}


class Reading(NamedTuple):
    """One reading in MHz and km, and all that the table says about it."""

    row: Row
    frequency: float
    height: float
    tags: Tags
    time: str  # the words that tell its sounding from others
    stamp: Stamp
    station: dict[str, int]  # the columns that give the place and the field
    part: tuple[int, int]  # which stretch of rows, and which pair of columns


def read_echoes(block: Block, choice: Choice | None, account: Account) -> list[Reading]:
    """The echoes of a block. Its other rows and columns go into the `account`."""
    pairs = choose_pairs(block, choice)
    readings = {column for pair in pairs for column in pair[:2]}
    last = block.parts[block.rows[-1].line].stamp
    start = next(i for i, row in enumerate(block.rows) if block.parts[row.line].stamp == last)
    rows = block.rows[:start] + _without_statistics(block.rows[start:], pairs[0][:2], account)
    pairs = [oriented(block, rows, pair) if pair.may_swap else pair for pair in pairs]
    _refuse_unnumbered(block, rows, min(readings))
    for row in rows:
        if pairs[1:] and row.is_spaced and len(row.cells) <= max(readings):
            raise not_a_number(row, max(readings))  # nothing shows which of its cells is blank
    clocks = time_columns(block, pairs)
    with_numbers = [row for row in rows if readings & set(row.numeric)]
    tags, labels = _row_tags(block, with_numbers, readings | set(clocks))
    times = _row_times(block, with_numbers, clocks)
    station = {
        key: column
        for column, heading in enumerate(block.headings)
        for key, pattern in words.STATION.items()
        if re.fullmatch(pattern, plain(heading)) and column not in readings
    }
    for column in sorted({i for row in rows for i, cell in enumerate(row.cells) if cell}):
        if column not in {*readings, *clocks, *labels, *station.values()}:
            account.unused_columns[name(block, column)] = None

    echoes = []
    for k, pair in enumerate(pairs):
        for row, f, h in _readings(block, rows, pair, account):
            part = block.parts[row.line]
            tagged = tags[row.line].over(pair.tags).over(part.tags)
            written, stamp = times.get(row.line, (part.name, Stamp()))
            stamp = stamp.over(part.stamp)
            time = f"{written} {stamp.date} {stamp.clock}"
            echoes.append(Reading(row, f, h, tagged, time, stamp, station, (part.number, k)))
    if not choice and len(pairs) == 1 and meaning(block.heading(pairs[0].height)) in _UNSURE:
        refuse_profile(*np.array([echo[1:3] for echo in echoes]).reshape(-1, 2).T)
    return echoes


def _refuse_unnumbered(block: Block, rows: list[Row], frequency: int) -> None:
    """Where rows are numbered, one with a word for its number, or a last without, is no reading."""
    for column in range(frequency):
        is_counter = meaning(block.heading(column)) in (Meaning.ROW_NUMBER, Meaning.UNKNOWN)
        if not (is_counter and counts_rows(rows, column)):
            continue
        for row in rows:
            is_odd = re.search(r"[^\W\d]{2}", row.cell(column)) or row is rows[-1]
            if is_odd and frequency in row.numeric and not re.search(r"\d", row.cell(column)):
                problem = _("{text} has no row number. Give it one, or put # before the line.")
                raise fault(row, problem)


def _readings(
    block: Block, rows: list[Row], pair: Pair, account: Account
) -> list[tuple[Row, float, float]]:
    """The rows that have an echo in this pair of columns, with its frequency and height."""
    heard: list[Row] = []
    silent: list[Row] = []
    for row in rows:
        if pair.frequency not in row.numeric and not words.NO_ECHO.fullmatch(
            row.cell(pair.frequency)
        ):
            raise not_a_number(row, pair.frequency)
        # Any word in a height's place says that there was no echo. A slip has a digit in it.
        if pair.height not in row.numeric and re.search(r"\d", row.cell(pair.height)):
            raise not_a_number(row, pair.height)
        (heard if row.has_reading(pair.height) else silent).append(row)
    for row in silent:
        is_note = not row.cell(pair.frequency) and len(row.cells) > max(pair[:2]) + 1
        account.leave_out([row.line], _("note") if is_note else _("no echo"))
    if not heard:
        return []
    frequency, height, source = read_pair(block, heard, pair)
    account.sources[source] = None
    _refuse_lone_height(silent, heard, pair)

    is_zero = height == 0
    # A trace that is measured from h0 may start at zero. Any other zero stands for no echo.
    from_h0 = not (is_zero.all() or is_from_ground(height))
    if from_h0 and frequency[is_zero].max(initial=0) < frequency[~is_zero].min():
        is_zero[:] = False
    account.leave_out((heard[i].line for i in np.flatnonzero(is_zero)), _("no echo"))
    return [(heard[i], float(frequency[i]), float(height[i])) for i in np.flatnonzero(~is_zero)]


def _refuse_lone_height(silent: list[Row], heard: list[Row], pair: Pair) -> None:
    """A lone number is a frequency with no echo, unless it is so large that it is a height."""

    def size(row: Row) -> float:
        return read_number(split_unit(row.cell(pair.frequency))[0], ".") or 0

    limit = max(5 * max(map(size, heard)), 30)
    for row in silent:
        if len(row.cells) == pair.frequency + 1 <= pair.height and size(row) > limit:
            raise not_a_number(row, pair.height)


def _row_tags(block: Block, rows: list[Row], taken: set[int]) -> tuple[dict[int, Tags], set[int]]:
    """The tags of each line, and the columns that they come from."""
    tags, used = {row.line: Tags() for row in rows}, set()
    for column in set(range(max((len(row.cells) for row in rows), default=0))) - taken:
        cells = ["" if row.cell(column) == "-" else row.cell(column) for row in rows]
        is_headed = meaning(block.heading(column)) is Meaning.LABEL
        if not is_headed and all(column in row.numeric or not row.cell(column) for row in rows):
            continue
        names = set(filter(None, cells))
        strange = {cell for cell in names if not any(label_tags(cell))}
        if is_headed and strange and len(names) > 1:
            row = next(row for row, cell in zip(rows, cells, strict=True) if cell in strange)
            problem = _("{text} is no layer (E, F) or mode (O, X). Correct it, or drop the column.")
            raise fault(row, problem, column)
        if names == strange or (names == {"x"} and not is_headed):  # x may be a tick mark
            continue
        used.add(column)
        for row, cell in zip(rows, _filled_down(cells) if is_headed else cells, strict=True):
            tags[row.line] = tags[row.line].over(label_tags(cell))
    return tags, used


def _row_times(block: Block, rows: list[Row], columns: list[int]) -> dict[int, tuple[str, Stamp]]:
    """Each line's cells in these `columns`, and the time that they and their headings state."""
    headings = tuple(map(block.heading, columns))
    cells = [_filled_down([row.cell(column) for row in rows]) for column in columns]
    times = {}
    for row, *parts in zip(rows, *cells, strict=True):
        if all(parts) and parts:
            times[row.line] = " ".join(parts), _stamp(headings, tuple(parts))
        elif any(len(set(column) - {""}) > 1 for column in cells):
            raise fault(row, _("{text} has no time, though other rows have one. Give it one."))
        elif parts:  # a time that is written in the first rows only holds for the rest
            times[row.line] = times.get(rows[0].line, ("", Stamp()))
    return times


@lru_cache(maxsize=256)
def _stamp(headings: tuple[str, ...], cells: tuple[str, ...]) -> Stamp:
    """One time from all the cells of a row that tell of it."""
    texts, parts = [], dict.fromkeys(words.TIME_PARTS, "")
    for heading, cell in zip(headings, cells, strict=True):
        if re.search(r"(?i)zon[ae]|^tz", heading) and re.fullmatch(r"[+-]?\d\d?(:\d\d)?", cell):
            cell = f"UT{cell}" if cell[0] in "+-" else f"UT+{cell}"
        texts.append(f"{heading} {cell}")
        parts |= {p: cell for p in parts if re.match(p, plain(heading)) and cell.isalnum()}
    year, month, day, hour, minute = parts.values()
    joined = find_stamp(
        f"{year}-{month}-{day} " + (f"{hour}:{minute:0>2}" if hour and minute else "")
    )
    stamps = sorted(map(find_stamp, texts), key=lambda stamp: stamp.vagueness)
    return reduce(Stamp.over, stamps, joined)


def _filled_down(cells: list[str]) -> list[str]:
    """A label that is written once, at the top of its rows, holds for them all."""
    if any(upper and upper == lower for upper, lower in pairwise(cells)):
        return cells
    filled = [""]
    for cell in cells:
        filled.append(cell or filled[-1])
    return filled[1:]


def _without_statistics(rows: list[Row], columns: tuple[int, int], account: Account) -> list[Row]:
    """Leave out a last row that is the mean, sum or the like of those above, though unlabelled."""
    foot = [] if DATE_OR_TIME.search(rows[-1].text) else range(max(len(rows) - 6, 4), len(rows))
    for mark in ".,":
        numbers = [[read_number(split_unit(row.cell(c))[0], mark) for c in columns] for row in rows]
        values = np.array(numbers, dtype=float)  # None becomes NaN
        for i in foot:
            if _is_statistic(rows[i], columns, values[i], values[:i]):
                if rows[i + 1 :]:
                    raise fault(rows[i], _("{text} sums up the rows above. Put # before it."))
                account.leave_out([rows[i].line], _("summary"))
                return rows[:i]
    return rows


@np.errstate(all="ignore")
def _is_statistic(row: Row, columns: tuple[int, int], own: Array, above: Array) -> bool:
    """Whether the height, and the frequency if it is given, are one statistic, as rounded."""
    f, h = (column[np.isfinite(column)] for column in above.T)
    if min(f.size, h.size) < 4 or np.ptp(h) == 0:  # a constant is its own mean
        return False
    if (
        words.SUMMARY.match(row.cell(max(row.numeric, default=0) + 1))
        and f.min() < own[0] < f.max()
    ):
        return True  # its label stands on the right
    statistics = [(c.mean(), c.sum(), c.std(), c.std(ddof=1), c.size, np.median(c)) for c in (f, h)]
    decimals = [re.sub(r"^.*[.,]|^[^.,]*$", "", split_unit(row.cell(c))[0])[:3] for c in columns]
    agrees = abs(np.transpose(statistics) - own) <= [0.51 / 10 ** len(d) for d in decimals]
    agrees[-1] &= (np.diff(f) > 0).all()  # a shuffled table may end on its middle echo
    return bool((agrees[:, 1] & (agrees[:, 0] | np.isnan(own[0]))).any())
