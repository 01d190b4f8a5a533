"""A table of readings in an Excel workbook (.xlsx), as the person who opens it sees it."""

from __future__ import annotations

import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import islice
from typing import Any, BinaryIO
from xml.etree.ElementTree import iterparse

from ionoteach.arguments import Refusal
from ionoteach.files.cells import (
    MAX_ROWS,
    Row,
    make_row,
    split_cells,
    tidy,
    too_large,
    usual_columns,
    within_limits,
)
from ionoteach.files.refusals import quoted, runs
from ionoteach.language import _

MAX_UNPACKED_MB, MAX_COLUMNS, ROWS_IN_A_SHEET = 25, 256, 2**20
#: What zipfile, the XML parser and openpyxl raise at a broken workbook.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(SyntaxError, LookupError, TypeError, ValueError),
)


def xlsx_rows(file: BinaryIO) -> tuple[list[Row], list[str]]:
    """The rows of the one visible sheet that holds a table, and notes on what it hides."""
    # openpyxl warns of styles and extensions that it skips, and only values matter here.
    with warnings.catch_warnings(action="ignore"):
        sheets = {sheet.title: _sheet_rows(sheet, *hidden) for sheet, *hidden in _sheets(file)}
    tables = {name: sheet for name, sheet in sheets.items() if usual_columns(sheet[0])[1] > 1}
    if len(tables) > 1:
        names = ", ".join(map(quoted, tables))
        raise Refusal(_("The sheets {names} all hold tables. Keep only one.", names=names))
    return max((tables or sheets).values(), key=lambda sheet: len(sheet[0]), default=([], []))


@contextmanager
def _unless_damaged() -> Iterator[None]:
    """For calls of the libraries alone, so that no fault of ours passes for damage."""
    try:
        yield
    except _DAMAGE:
        raise Refusal(_("This .xlsx or zip file is damaged or truncated. Save it again.")) from None


def _sheets(file: BinaryIO) -> Iterator[tuple[Any, set[int], set[int]]]:
    """Each visible sheet, with the numbers of its hidden rows and columns."""
    from openpyxl.reader.excel import ExcelReader

    with _unless_damaged():
        archive = zipfile.ZipFile(file)
    if not any(name.startswith("xl/") for name in archive.namelist()):
        raise Refusal(_("This is a zip archive or a document. Save the table as .xlsx or CSV."))
    sizes = (part.file_size for part in archive.infolist() if "/media/" not in part.filename)
    if sum(sizes) > MAX_UNPACKED_MB * 10**6:
        raise Refusal(
            _("The workbook is too large: the limit is {limit} MB unpacked.", limit=MAX_UNPACKED_MB)
        )
    with _unless_damaged():
        reader = ExcelReader(file, read_only=True, data_only=True)
        reader.read()
        parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
        for sheet in reader.wb.worksheets:
            if sheet.sheet_state != "visible":
                continue
            rows, columns = set[int](), set[int]()
            # openpyxl's streaming mode, which a large sheet needs, does not tell what is hidden.
            for _event, element in iterparse(archive.open(parts[sheet.title])):
                if element.get("hidden") in ("1", "true") and element.tag.endswith("}row"):
                    rows.add(int(element.get("r", 0)))
                elif element.get("hidden") in ("1", "true") and element.tag.endswith("}col"):
                    last = min(int(element.attrib["max"]), MAX_COLUMNS)
                    columns.update(range(int(element.attrib["min"]), last + 1))
                element.clear()
            yield sheet, rows, columns


def _filled_cells(sheet: Any) -> Iterator[tuple[int, dict[int, Any]]]:
    """Each row that is not empty: its number, and its values by their columns from 1."""
    from openpyxl.styles.numbers import is_datetime

    with _unless_damaged():
        sheet.reset_dimensions()  # some programs state the sheet's size wrongly
        for line, cells in enumerate(islice(sheet.iter_rows(), ROWS_IN_A_SHEET), 1):
            values = {c.column: c.value for c in cells[:MAX_COLUMNS] if c.value is not None}
            for column, value in values.items():
                is_midnight = isinstance(value, datetime) and value.time() == datetime.min.time()
                if is_midnight and is_datetime(cells[column - 1].number_format.lower()) == "date":
                    values[column] = value.date()
            if values:
                yield line, values


def _sheet_rows(
    sheet: Any, hidden_rows: set[int], hidden_columns: set[int]
) -> tuple[list[Row], list[str]]:
    unseen_rows, unseen_columns = [], set()

    def seen() -> Iterator[Row]:
        for line, values in _filled_cells(sheet):
            if line > MAX_ROWS:
                raise too_large()
            if line in hidden_rows:
                unseen_rows.append(line)
                continue
            unseen_columns.update(hidden_columns & values.keys())
            columns = range(1, max(values) + 1)
            yield make_row(
                line, ["" if c in hidden_columns else _text(values.get(c)) for c in columns]
            )

    rows, notes = within_limits(seen()), []
    if unseen_rows:
        notes.append(_("Hidden rows are left out: {numbers}.", numbers=runs(unseen_rows)))
    if unseen_columns:
        notes.append(
            _("Hidden columns are left out: {numbers}.", numbers=runs(sorted(unseen_columns)))
        )
    if any(len(row.cells) > 1 for row in rows) or not rows:
        return rows, notes
    # A CSV file opened in another locale has each whole row in its first cell.
    texts = {row.line: row.cells[0] for row in rows if not row.is_comment}
    return split_cells("\n".join(texts.get(n, "") for n in range(1, rows[-1].line + 1))), notes


def _text(value: object) -> str:
    if isinstance(value, float) and len(repr(value).partition(".")[2]) == 3:
        return f"{value:.4f}"  # so that 1.575 cannot be read as 1575
    return "" if value is None else " ".join(tidy(str(value)).split())
