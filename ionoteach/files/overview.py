"""A table seen as a whole: which way it lies, and what to tell the user when it is refused."""

from __future__ import annotations

from itertools import zip_longest

import numpy as np

from ionoteach.arguments import Refusal
from ionoteach.files.account import a_time_series, no_trace, quoted, with_example
from ionoteach.files.cells import Row, is_number, make_row, read_number, usual_columns
from ionoteach.files.words import Meaning, meaning, names_both
from ionoteach.language import _

_ROWS_SHOWN, _CELLS_SHOWN = 4, 8
#: With this many rows and columns of bare numbers, a table is a grid and no list of readings.
_GRID = 10
_OF_A_SERIES = {Meaning.CHARACTERISTIC, Meaning.TIME}


def turned_upright(rows: list[Row]) -> list[Row]:
    """If the readings run across the page: any titles, then a row for each column. Else nothing."""
    across = [r for r in rows if r.numeric[1:] or (not r.is_spaced and all(map(r.cell, range(4))))]
    names = [row.cell(0) for row in across if row.numeric]
    is_headed = len(across) < _GRID and names_both(names) and not any(map(is_number, names))
    if not (is_headed or (len(rows) == 2 and len(rows[0].numeric) == len(rows[1].numeric) > 4)):
        return []
    titles = [row.cells for row in rows if row not in across]
    columns = map(list, zip_longest(*(row.cells for row in across), fillvalue=""))
    return [make_row(line, cells) for line, cells in enumerate([*titles, *columns], 1)]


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
    is_grid = min(len(columns), count) >= _GRID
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
