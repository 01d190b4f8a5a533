"""A table of readings in an Excel workbook (.xlsx)."""

from __future__ import annotations

import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any, BinaryIO

from ionoteach.arguments import Refusal
from ionoteach.files import cells
from ionoteach.files.account import quoted
from ionoteach.files.cells import Row, make_row, split_cells, tidy
from ionoteach.language import _

MAX_UNPACKED_MB, MAX_COLUMNS, ROWS_IN_A_SHEET = 25, 256, 2**20


def xlsx_rows(file: BinaryIO) -> list[Row]:
    """The rows of the one visible sheet that holds a table of numbers."""
    sheets = _sheets(file)
    tables = {name: rows for name, rows in sheets.items() if cells.usual_columns(rows)[1] > 1}
    if len(tables) > 1:
        names = ", ".join(map(quoted, tables))
        raise Refusal(_("The sheets {names} all hold tables. Keep only one.", names=names))
    return max((tables or sheets).values(), key=len, default=[])


def _sheets(file: BinaryIO) -> dict[str, list[Row]]:
    import openpyxl

    try:
        _check_archive(file)
        # openpyxl warns of styles and extensions that it skips, and only values matter here.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            return {s.title: _rows(s) for s in book.worksheets if s.sheet_state == "visible"}
    except Refusal:
        raise
    except Exception:  # a broken workbook fails anywhere in zlib, the XML parser or openpyxl
        raise Refusal(_("This .xlsx or zip file is damaged or truncated. Save it again.")) from None


def _check_archive(file: BinaryIO) -> None:
    with zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
    if not any(part.filename.startswith("xl/") for part in parts):
        raise Refusal(_("This is a zip archive or a document. Save the table as .xlsx or CSV."))
    if sum(p.file_size for p in parts if "/media/" not in p.filename) > MAX_UNPACKED_MB * 10**6:
        raise Refusal(
            _("The workbook is too large: the limit is {limit} MB unpacked.", limit=MAX_UNPACKED_MB)
        )


def _rows(sheet: Any) -> list[Row]:
    rows = cells.within_limits(_filled_rows(sheet))
    if any(len(row.cells) > 1 for row in rows) or not rows:
        return rows
    # A CSV file opened in another locale has each whole row in its first cell.
    texts = {row.line: row.cells[0] for row in rows if not row.is_comment}
    return split_cells("\n".join(texts.get(line, "") for line in range(1, rows[-1].line + 1)))


def _filled_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state the sheet's size wrongly
    rows = sheet.iter_rows(max_col=MAX_COLUMNS, values_only=True)
    for line, values in enumerate(islice(rows, ROWS_IN_A_SHEET), 1):
        if values.count(None) < len(values):
            if line > cells.MAX_ROWS:
                raise cells.too_large()
            width = max(i for i, value in enumerate(values, 1) if value is not None)
            yield make_row(line, [_text(value) for value in values[:width]])


def _text(value: object) -> str:
    if isinstance(value, float) and len(repr(value).partition(".")[2]) == 3:
        return f"{value:.4f}"  # so that 1.575 cannot be read as 1575
    return "" if value is None else " ".join(tidy(str(value)).split())
