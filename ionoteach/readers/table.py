"""A table of readings: find its header, its two columns and its rows, or say what is unclear."""

import re

import numpy as np

from ionoteach.arrays import Array
from ionoteach.language import _
from ionoteach.physics.ionogram import Ionogram
from ionoteach.physics.trace import Trace
from ionoteach.readers.cells import Row, usual_columns
from ionoteach.readers.columns import FREQUENCY, HEIGHT, not_a_number, read_column
from ionoteach.readers.header import kind, named_column, refuse_other_units
from ionoteach.readers.numbers import decimal_marks, is_number, resembles_number
from ionoteach.readers.record import Record

Headings = dict[int, str]


def read_table(rows: list[Row]) -> Record:
    """The record of a table's rows, which may begin with titles and a header."""
    rows = [row for row in rows if not re.fullmatch(r"[-=_:+ ]{3,}", "".join(row.cells))]
    numeric = list(usual_columns(rows)[0])
    if not numeric:
        raise _no_readings(rows)
    above, body, notes = _cut_out_body(rows, numeric)
    headings = _headings(above, body, numeric)
    _check_for_strays(body, numeric, headings)
    pair, named = _two_columns(body, numeric, headings)
    for row in body:
        for column in pair:
            if not is_number(row.cell(column)):
                raise not_a_number(row, column)

    # A header that does not line up with the columns can still give the units.
    loose = " ".join(cell for row in above[-2:] for cell in row.cells)
    labels = [headings[column] if named else loose for column in pair]
    for label in labels if named else []:
        refuse_other_units(label)
    if named:
        frequency, height = _read(body, pair, labels)
    else:
        frequency, height, swapped = _read_unnamed(body, pair, labels, len(numeric) == 2)
        if swapped:
            notes.append(_("Judging by the values, the heights come before the frequencies."))
    return Record(Ionogram({"trace": _trace(body, frequency, height)}), notes=tuple(notes))


def _no_readings(rows: list[Row]) -> ValueError:
    for row in rows:
        slips = [i for i, c in enumerate(row.cells) if resembles_number(c) and not is_number(c)]
        if slips and not row.is_comment:
            return not_a_number(row, slips[0])
    return ValueError(_("No readings were found: a table needs two columns, frequency and height."))


def _cut_out_body(rows: list[Row], numeric: list[int]) -> tuple[list[Row], list[Row], list[str]]:
    """The rows above the readings, the readings, and a note of any text below them."""

    def may_be_reading(row: Row) -> bool:
        """A mistyped reading must count as one, or it would be dropped as a title."""
        if all(resembles_number(row.cell(column)) for column in numeric):
            return not row.is_comment
        words = sum(bool(cell) and not resembles_number(cell) for cell in row.cells)
        is_prose = words > 1 and len(row.cells) > width
        return not (row.is_comment or is_prose) and any(map(resembles_number, row.cells))

    full = [i for i, row in enumerate(rows) if set(numeric) <= set(row.numeric_columns())]
    width = len(rows[full[len(full) // 2]].cells)
    first, last = full[0], full[-1]
    for i in reversed(range(first)):
        if may_be_reading(rows[i]):
            first = i
        elif len(rows[i].cells) > 1 and any(map(kind, rows[i].cells)):
            break  # the header: whatever is above it is a title
    last = max([last, *(i for i in range(last, len(rows)) if may_be_reading(rows[i]))])
    above = rows[:first]
    repeated = [row.cells for row in above[-2:]]
    body = [r for r in rows[first : last + 1] if not r.is_comment and r.cells not in repeated]
    below = [row.line for row in rows[last + 1 :] if not row.is_comment]
    notes = [_("The text from line {line} on is ignored.", line=line) for line in below[:1]]
    return above, body, notes


def _headings(above: list[Row], body: list[Row], numeric: list[int]) -> Headings:
    """The heading of each column, from the last row or two (names, then units) that line up."""
    width = max(len(row.cells) for row in body)
    numbered = _counts_rows(body, numeric[0])
    lines: list[list[str]] = []
    for row in reversed(above):
        cells = row.cells
        if numbered and len(cells) == numeric[-1] > 1:  # R leaves its row numbers unnamed
            cells = ["", *cells]
        if numeric[-1] < len(cells) <= width or {"frequency", "height"} <= set(map(kind, cells)):
            lines.insert(0, cells + [""] * width)
        only_units = all(re.fullmatch(r"(?i)\W*([mk]?hz|k?m)?\W*", cell) for cell in cells)
        if lines and not only_units:
            break
    headings = {i: " ".join(cells[i] for cells in lines).strip() for i in range(width)}
    # Words of one heading that were cut apart at their spaces name no column.
    spills = any(kind(cell) for cells in lines for cell in cells[width:])
    named_twice = len(numeric) == 2 and len({kind(headings[i]) for i in numeric}) == 1
    return {} if spills or (named_twice and kind(headings[numeric[0]])) else headings


def _counts_rows(body: list[Row], column: int) -> bool:
    cells = [row.cell(column).removesuffix(".") for row in body]
    numbers = sorted(int(cell) if cell.isdecimal() and len(cell) < 9 else -1 for cell in cells)
    return numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(body)))


def _check_for_strays(body: list[Row], numeric: list[int], headings: Headings) -> None:
    """A number outside the columns means that another was cut in two, as in 2,23,16,5."""
    for row in body:
        strays = (c for i, c in enumerate(row.cells) if i not in numeric and not headings.get(i))
        if any(map(resembles_number, strays)):
            raise ValueError(
                _(
                    "Line {line} has more numbers than the other rows, so it is ambiguous. With"
                    " decimal commas, put semicolons between the columns.",
                    line=row.line,
                )
            )


def _two_columns(body: list[Row], numeric: list[int], headings: Headings) -> tuple[list[int], bool]:
    """The two columns of readings, and whether the header says that they are (f, h′)."""
    pair = [named_column(headings, "frequency"), named_column(headings, "height")]
    if pair[1] is None and "true height" in map(kind, headings.values()):
        raise ValueError(_("The table holds true heights. An inversion needs virtual heights."))
    rest = [i for i in numeric if i not in pair and not kind(headings.get(i, ""))]
    if len(rest) > pair.count(None) and _counts_rows(body, rest[0]):
        del rest[0]
    # More numbers than headings: the decimal commas of 2,23,16,5 under f,h have cut them in two.
    overflows = None not in pair and not headings.get(numeric[-1])
    if overflows or (None in pair and len(rest) != pair.count(None)):
        raise ValueError(
            _(
                "The columns are ambiguous. Name the frequency and the height in a header; with"
                " decimal commas, put semicolons between the columns."
            )
        )
    return [rest.pop(0) if column is None else column for column in pair], pair != [None, None]


def _read(body: list[Row], pair: list[int], labels: list[str]) -> tuple[Array, Array]:
    frequencies, heights = ([row.cell(column) for row in body] for column in pair)
    marks = decimal_marks(frequencies + heights)
    frequency = read_column(body, pair[0], FREQUENCY, labels[0], marks)
    if not marks:  # a mark in a frequency in MHz can only be the decimal one
        marks = {mark for mark in ".," if any(mark in cell for cell in frequencies)}
    return frequency, read_column(body, pair[1], HEIGHT, labels[1], marks)


def _read_unnamed(
    body: list[Row], pair: list[int], labels: list[str], may_swap: bool
) -> tuple[Array, Array, bool]:
    """Frequency comes first, unless only the other order makes an ionogram."""
    try:
        frequency, height = _read(body, pair, labels)
    except ValueError as error:
        try:
            frequency, height = _read(body, pair[::-1], labels)
        except ValueError:
            raise error from None
        # No trace lies wholly above 1000 km; such a column is more likely in kHz.
        if not may_swap or np.median(height) > 1000:
            raise
        return frequency, height, True
    if height.max() > frequency.max():
        return frequency, height, False
    if np.unique(frequency).size < np.unique(height).size == len(body):
        return *_read(body, pair[::-1], labels), True
    raise ValueError(
        _("The columns are ambiguous: either could be the frequency. Name them in a header.")
    )


def _trace(body: list[Row], frequency: Array, height: Array) -> Trace:
    readings: dict[float, tuple[float, int]] = {}
    for row, f, h in zip(body, frequency.tolist(), height.tolist(), strict=True):
        other_height, other_line = readings.setdefault(f, (h, row.line))
        if other_height != h:
            raise ValueError(
                _(
                    "Line {line} repeats the frequency {f:g} MHz of line {other} with another"
                    " height. Keep one of them.",
                    line=row.line,
                    f=f,
                    other=other_line,
                )
            )
    return Trace(list(readings), [h for h, _line in readings.values()])
