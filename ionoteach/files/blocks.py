"""Sort a table's rows into titles, headings, notes, summaries and blocks of readings."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, takewhile, zip_longest
from statistics import median_low
from typing import NamedTuple

from ionoteach.files import words
from ionoteach.files.cells import (
    DATE_OR_TIME,
    Row,
    cut,
    is_number,
    make_row,
    read_number,
    resembles_number,
    usual_columns,
)
from ionoteach.files.refusals import GRID, fault, no_readings, not_a_number, runs
from ionoteach.files.words import Meaning, meaning, names_both
from ionoteach.language import _
from ionoteach.measured.labels import Tags, plain
from ionoteach.measured.times import Stamp, find_stamp

_COLUMNS_SHOWN = 8
#: With a number beside it, one of these is a remark such as "foF2, 7" and no mistyped reading.
_REMARKED = {Meaning.CHARACTERISTIC, Meaning.TIME, Meaning.SOUNDING, Meaning.LABEL}
_ONLY_UNIT = re.compile(r"\W*([mk]?hz|k?m|[mμu]?s|db|utc?|lt|wib|wita?)?\W*")
#: One of these alone in a cell shows that a sentence or a heading was cut apart at its spaces.
_FRAGMENT = re.compile(r"vs\.?|versus|against|terhadap|and|dan|of|in|true|real|plasma|sebenarnya")


@dataclass
class Account:
    """What each stage of the reader has used, and what it has set aside."""

    #: The columns of readings, described with their units. A dict is a set that keeps its order.
    sources: dict[str, None] = field(default_factory=dict)
    unused_columns: dict[str, None] = field(default_factory=dict)
    #: For each line that was left out, the reason.
    reasons: dict[int, str] = field(default_factory=dict)

    def leave_out(self, lines: Iterable[int], reason: str) -> None:
        self.reasons.update(dict.fromkeys(lines, reason))

    def left_out(self, used: set[int]) -> str:
        """A sentence on the rows and columns that gave nothing, or on there being none."""
        lines = defaultdict(list)
        for line in sorted(self.reasons.keys() - used):
            lines[self.reasons[line]].append(line)
        parts = [
            _("lines {lines} ({reason})", lines=runs(numbers), reason=reason)
            if numbers[1:]
            else _("line {line} ({reason})", line=numbers[0], reason=reason)
            for reason, numbers in lines.items()
        ]
        parts += list(self.unused_columns)[:_COLUMNS_SHOWN]
        parts += ["…"] if len(self.unused_columns) > _COLUMNS_SHOWN else []
        return _("Left out: {parts}.", parts="; ".join(parts)) if parts else _("Nothing left out.")


class Part(NamedTuple):
    """Rows that follow a title, a heading or an empty line, and what the title says of them."""

    number: int
    tags: Tags = Tags()
    stamp: Stamp = Stamp()
    name: str = ""  # the title that gave the hour, which may also name a station


@dataclass
class Block:
    """The rows of readings under one set of headings, and the text that stands above them."""

    headings: list[str]
    caption: list[Row]
    rows: list[Row] = field(default_factory=list)
    parts: dict[int, Part] = field(default_factory=dict)  # by line

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""


def turned_upright(rows: list[Row]) -> list[Row]:
    """If the readings run across the page: any titles, then a row for each column. Else nothing."""
    across = [r for r in rows if r.numeric[1:] or (not r.is_spaced and all(map(r.cell, range(4))))]
    names = [row.cell(0) for row in across if row.numeric]
    is_headed = len(across) < GRID and names_both(names) and not any(map(is_number, names))
    if not (is_headed or (len(rows) == 2 and len(rows[0].numeric) == len(rows[1].numeric) > 4)):
        return []
    titles = [row.cells for row in rows if row not in across]
    columns = map(list, zip_longest(*(row.cells for row in across), fillvalue=""))
    return [make_row(line, cells) for line, cells in enumerate([*titles, *columns], 1)]


def split_blocks(rows: list[Row], account: Account) -> list[Block]:
    """The blocks of readings. Each other row is a heading, or goes into the `account`."""
    present = {row.line for row in rows}
    rows = [row for row in rows if not re.fullmatch(r"[-=_:+ ]{3,}", "".join(row.cells))]
    blocks: list[Block] = []
    shape = _Shape(rows)
    part = Part(0)
    for footnote in takewhile(shape.is_text, reversed(rows)):  # such as "All times are WIB"
        if not any((stamp := find_stamp(footnote.text))[:2]):
            part = part._replace(stamp=stamp.over(part.stamp))
    for caption, body in _stretches(rows, shape, account):
        headings, titles, header = _find_headings(caption, body, is_first=not blocks)
        _account_for_text(titles, shape, account, header, is_first=not blocks)
        if headings and blocks and not blocks[-1].headings and not header[-1].is_comment:
            problem = _("{text} stands above the header. Move it, or put # before it.")
            raise fault(blocks[-1].rows[0], problem)
        if not blocks or (headings and headings != blocks[-1].headings):
            blocks.append(Block(headings, caption))
        part = _next_part(part, titles, has_headings=bool(headings))
        for row in body:
            part = part._replace(number=part.number + (row.line - 1 not in present))
            blocks[-1].parts[row.line] = part
        blocks[-1].rows += body
    if not blocks:
        raise no_readings(rows)
    return blocks


def _stretches(
    rows: list[Row], shape: _Shape, account: Account
) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each stretch of text, with the rows of numbers under it."""
    start = _header_place(rows, shape)
    caption = rows[:start]
    for is_text, group in groupby(rows[start:], shape.is_text):
        if is_text:
            caption += group
        elif body := _without_summaries(list(group), shape, account):
            yield caption, body
            caption = []
    account.leave_out((row.line for row in caption), _("note"))


class _Shape:
    """What the usual row of readings looks like."""

    def __init__(self, rows: list[Row]) -> None:
        self.numeric = usual_columns(rows)[0]
        if not self.numeric:
            raise no_readings(rows)
        usual = [row for row in rows if row.numeric == self.numeric]
        self.width = median_low(len(row.cells) for row in usual)
        self.words = median_low(map(_count_words, usual))

    def is_text(self, row: Row) -> bool:
        """Whether the row is words. A mistyped reading is not, or it would pass for a note."""
        if row.is_comment or _is_header(row):
            return True
        if all(i in row.numeric or resembles_number(row.cell(i)) for i in self.numeric):
            return False
        first = next(filter(None, row.cells))
        is_remark = meaning(first) in _REMARKED or words.REMARK.match(first)
        is_prose = _count_words(row) > self.words + 1 and len(row.cells) > self.width
        if is_prose and not resembles_number(row.cell(self.numeric[0])):
            return True
        return bool(is_remark) or not any(map(resembles_number, row.cells))


def _count_words(row: Row) -> int:
    return sum(map(bool, row.cells)) - len(row.numeric)


def _is_header(row: Row) -> bool:
    """Whether the row names a column of readings. A side note may follow, with its number."""
    cells = row.cells[: row.numeric[0]][:-1] if row.numeric else row.cells
    if len(cells) < 2 or any(map(resembles_number, cells)):
        return False
    if row.numeric:
        return names_both(cells)
    return any(meaning(cell) in words.FREQUENCIES | words.HEIGHTS for cell in cells)


def _header_place(rows: list[Row], shape: _Shape) -> int:
    """The index of the header of the first readings, or 0. All that is above it is a title."""
    place = None
    for i, row in enumerate(rows):
        if _is_header(row):
            is_better = place is None or names_both(row.cells) or not names_both(rows[place].cells)
            place = i if is_better else place
        elif len(row.numeric) > 1 and (
            set(shape.numeric) <= set(row.numeric)
            or not _count_words(row)
            or (place == i - 1 and names_both(rows[i - 1].cells))
        ):
            break
    return place or 0


def _without_summaries(rows: list[Row], shape: _Shape, account: Account) -> list[Row]:
    """Leave out the column numbers above the readings, and rows that open with "mean" or "sum"."""
    if _numbers_the_columns(rows):
        account.leave_out([rows.pop(0).line], _("column numbers"))

    def is_summary(row: Row) -> bool:
        before_numbers = row.cells[: min(row.numeric, default=0)]
        is_beside = set(shape.numeric) < set(row.numeric) and row.numeric[0] < shape.numeric[0]
        return any(map(words.SUMMARY.match, before_numbers)) and not is_beside

    account.leave_out((row.line for row in rows if is_summary(row)), _("summary"))
    return [row for row in rows if row.line not in account.reasons]


def _numbers_the_columns(rows: list[Row]) -> bool:
    """Whether the first row is 0, 1 … or (1), (2) …, and not the start of a trace from h0."""
    cells = [cell.strip("()[].") for cell in rows[0].cells if cell]
    if len(cells) < 2 or not rows[1:]:
        return False
    if cells == [str(i) for i in range(len(cells))]:
        return True
    following = [read_number(cell, ".") or 0 for cell in rows[1].cells if cell]
    leads_on = len(following) == 2 and 1 < following[0] <= 2 < following[1] < 15
    return cells == [str(i + 1) for i in range(len(cells))] and not leads_on


def _account_for_text(
    rows: list[Row], shape: _Shape, account: Account, header: list[Row], is_first: bool
) -> None:
    """Among readings, words in each column of numbers are more likely a slip than a note."""
    for row in rows:
        is_title = row.line < header[0].line if header else is_first
        cells = [row.cell(column) for column in shape.numeric]
        if is_title or row.is_comment or any(_title_tags([row])):
            account.leave_out([row.line], _("title") if is_title else _("note"))
        elif all(map(words.NO_ECHO.fullmatch, cells)):
            account.leave_out([row.line], _("no echo") if any(cells) else _("note"))
        elif all(cells) and len(row.cells) <= shape.width and not row.numeric:
            raise not_a_number(row, shape.numeric[0])
        else:
            account.leave_out([row.line], _("note"))


def _title_tags(titles: list[Row]) -> Tags:
    """The layer and mode that the titles name."""
    tags = Tags()
    for row in titles:
        for joint in (", ", " "):
            tags = words.title_tags(joint.join(filter(None, row.cells)), row.is_comment).over(tags)
    return tags


def _next_part(part: Part, titles: list[Row], has_headings: bool) -> Part:
    """The part that these titles open, if they do. A time holds until another title changes it."""
    tags, stamp, name = _title_tags(titles), part.stamp, part.name
    for row in titles:
        said = find_stamp(row.text)
        has_hour = ":" in said.clock
        if has_hour or has_headings or not (part.number and row.is_comment):  # not a mere remark
            stamp = said.over(stamp)
        if has_hour and not any(_title_tags([row])):
            name = row.text
    if has_headings or any(tags) or (stamp, name) != part[2:]:
        return Part(part.number + 1, tags, stamp, name)
    return part


def _find_headings(
    caption: list[Row], body: list[Row], is_first: bool
) -> tuple[list[str], list[Row], list[Row]]:
    """The heading of each column; the rows of `caption` that are titles; those that are not.

    Headings come from the last row that lines up with the `body`, with any row of units under
    it. Further down a table, only a frequency and a height make new headings.
    """
    numeric = usual_columns(body)[0] or (0, 1)
    width = max(len(row.cells) for row in body)
    lines = [(r, cells) for r in caption[-10:] if (cells := _cells_over(r, body, numeric, width))]
    naming = [i for i, (_row, cells) in enumerate(lines) if not _only_units(cells)]
    main = max([i for i in naming if names_both(lines[i][1])] or naming, default=0)
    stack = lines[main : main + 1] + [line for line in lines[main + 1 :] if _only_units(line[1])]
    columns = zip_longest(*(cells for _row, cells in stack), fillvalue="")
    headings = [" ".join(column).strip() for column in columns]
    if not (is_first or names_both(headings)):
        return [], caption, []
    header = [row for row, cells in stack]
    if list(map(plain, headings)).count("y") > 1:  # a plot digitiser's curves, side by side
        headings = [{"x": "f", "y": "h"}.get(plain(heading), heading) for heading in headings]
    starts = [i for i, heading in enumerate(headings) if heading == headings[0]]
    for row in caption if starts[1:] else ():
        # Where the headings repeat, a name over the start of each group is its layer or mode.
        if [i for i, cell in enumerate(row.cells) if cell] == starts:
            names = [row.cell(max(s for s in starts if s <= i)) for i in range(len(headings))]
            headings = [_tagged(*both) for both in zip(headings, names, strict=True)]
            header.insert(0, row)
    return headings, [row for row in caption if row not in header], header


def _tagged(heading: str, name: str) -> str:
    """A height's heading, followed by any layer and mode in the name of its curve."""
    tags = words.title_tags(name, is_comment=False) if meaning(heading) in words.HEIGHTS else ()
    return " ".join(filter(None, [heading, *tags]))


def _only_units(cells: list[str]) -> bool:
    return all(_ONLY_UNIT.fullmatch(plain(cell)) for cell in cells)


def _cells_over(row: Row, body: list[Row], numeric: tuple[int, ...], width: int) -> list[str]:
    """The cells of `row`, one for each column of the `body`; none if they are no headings."""
    cells = row.cells
    if len(cells) <= numeric[-1]:  # perhaps its words are set more closely than the numbers
        closer = cut(row.text, r"\s+")
        cells = closer if len(closer) == width and names_both(closer) else cells
    if len(cells) < 2 or _is_title(row, cells) or (row.is_spaced and _is_cut_apart(cells, width)):
        return []
    if len(cells) < width and _lacks_first_heading(cells, body, numeric):
        cells = ["", *cells]
    lines_up = numeric[-1] < len(cells) <= width
    return cells if lines_up or names_both(cells) or _only_units(cells) else []


def _is_title(row: Row, cells: list[str]) -> bool:
    """Whether it is like "F layer", "Station, Kupang" or "Kupang, 21 March"."""
    meanings = set(map(meaning, cells))
    if names_both(cells) or meanings & {Meaning.OTHER, Meaning.DENSITY}:
        return False
    has_number = any(re.search(r"(?<![\w^-])\d", cell) for cell in cells)
    return has_number or bool(meanings & {Meaning.SOUNDING, Meaning.LABEL})


def _is_cut_apart(cells: list[str], width: int) -> bool:
    """Whether the spaces that part the columns have also cut a heading or a sentence to words."""
    spills = any(meaning(cell) in words.FREQUENCIES | words.HEIGHTS for cell in cells[width:])
    twice = len(cells) == 2 and meaning(cells[0]) is meaning(cells[1]) is not Meaning.UNKNOWN
    return spills or twice or any(_FRAGMENT.fullmatch(plain(cell)) for cell in cells)


def _lacks_first_heading(cells: list[str], body: list[Row], numeric: tuple[int, ...]) -> bool:
    """R leaves its row numbers unnamed, and a space cuts a date from its time."""
    if all(DATE_OR_TIME.search(body[0].cell(column)) for column in (0, 1)):
        return meaning(cells[1]) is not Meaning.TIME
    is_short = len(cells) == numeric[-1] or meaning(cells[0]) in words.FREQUENCIES | words.HEIGHTS
    return is_short and len(numeric) > 2 and counts_rows(body, 0)


def counts_rows(rows: list[Row], column: int) -> bool:
    """Whether the column's numbers are 1, 2, 3 … or 0, 1, 2 …, in any order or in several runs."""
    cells = [row.cell(column).removesuffix(".") for row in rows if column in row.numeric]
    if not cells or not all(cell.isdecimal() and len(cell) < 9 for cell in cells):
        return False
    numbers = sorted(set(map(int, cells)))
    return numbers[0] in (0, 1) and numbers[-1] - numbers[0] == len(numbers) - 1 > 0
