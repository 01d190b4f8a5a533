"""Cut text into rows of cells, and read numbers as people write them: 2.47, 1.575,5 or 17 km."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ionoteach.arguments import Refusal, is_fill
from ionoteach.files.words import names_both
from ionoteach.language import _
from ionoteach.measured.times import MONTH

MAX_ROWS, MAX_CELLS, MAX_LINE = 100_000, 1_000_000, 10_000
#: In order of preference. The comma comes last, as it may be the decimal mark.
SEPARATORS = ("\t", ";", "|", r"\s{2,}", r"\s+", r",\s+", ",")
_COMMENT = re.compile(r"""\s*["']?(#(?![A-Z/]+[!?0A]|\s*[,;\t|])|%|//)+""")
_INNER_SPACE = re.compile(
    r"(?i)(?<=\S) (?=[(\[]\D|±|([mk]?hz|k?m|[mμu]s|wib|wita?)\b)|(?<=±) "
    r"|(?<=:\d\d) (?=(utc?|[ap]m)\b)"
)
_WITH_ERROR = re.compile(r"^\(?([\d.,]+) ?± ?[\d.,]+( ?%)?\)?")
#: Invisible marks, other ways to write a sign or a unit, and powers of ten that stand for a prefix.
_RESPELLINGS = {
    "[\\ufeff\\u200b-\\u200f\\u202a-\\u202e\\u2060]": "",
    "−": "-",
    "´": "'",
    r"(?i)\b([km])[ .-](?=hz\b)": r"\1",
    r"\+/?-(?= ?\d)": "±",
    r"([x×*] ?|\b)(10\^6|10⁶|1e6) ?(?=Hz)": "M",
    r"([x×*] ?|\b)(10\^3|10³|1e3) ?(?=Hz|m\b)": "k",
    r"([x×*] ?|\b)10(\^-3|⁻³) ?(?=s\b)": "m",
    r"([x×*] ?|\b)10(\^-6|⁻⁶) ?(?=s\b)": "μ",
}
_SPELLED_DATE = rf"\d\d? {MONTH}\.? \d{{4}}|{MONTH}\.? \d\d?,? \d{{4}}"
_PHRASE = re.compile(
    r"(?i)\b((virtual|apparent|true|real|plasma|critical|time|echo) (height|frequency|delay)"
    r"|(tinggi|ketinggian|frekuensi|waktu) (semu|maya|virtual|sebenarnya|sejati|kerja|plasma"
    r"|kritis|tunda|tempuh)|delay time|no echo|tidak ada( gema)?|simpangan baku"
    rf"|{_SPELLED_DATE})\b"
)
_UNIT = re.compile(r"(?<=\d)\s*([mk]?hz|k?m|[mμu]s)$", re.IGNORECASE)
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d+|\.)?|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?", re.ASCII)
_WORD = re.compile(r"(?<!\w)[^\W\d_]{3}|^(?![OoIlS][.,]?\d)[^\W\d_]|^[23][EF]\w?$")
DATE_OR_TIME = re.compile(
    r"\d+([-/])\w+\1\d+|\d\d?\.\d\d?\.\d{4}|\d:\d\d(?!\d)|" + _SPELLED_DATE, re.IGNORECASE
)


class Row(NamedTuple):
    """The cells of one line. Lines count from 1, as in an editor or a spreadsheet."""

    line: int
    cells: list[str]
    numeric: tuple[int, ...]  # the columns that hold numbers
    is_comment: bool
    is_spaced: bool  # spaces separate its cells, so a blank one leaves no mark

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def has_reading(self, column: int) -> bool:
        """Whether the cell holds a number, and not a fill value such as 9999."""
        cell = self.cell(column)
        if cell.startswith(("9", "-")) and _PLAIN.fullmatch(cell):
            return not is_fill(float(cell.replace(",", ".")))
        return column in self.numeric

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


def tidy(text: str) -> str:
    """`text` with plain spaces, digits and minus signs, and without invisible marks."""
    for pattern, plainer in _RESPELLINGS.items():
        text = re.sub(pattern, plainer, text)
    parts = re.split("([²³¹⁰-₉¼-¾])", text)  # NFKC would turn the slip 10² into 102
    return "".join(p if i % 2 else unicodedata.normalize("NFKC", p) for i, p in enumerate(parts))


def make_row(line: int, cells: list[str], is_spaced: bool = False) -> Row:
    """A row without blanks around its cells, or empty cells at its end. 217 ± 3 becomes 217."""
    cells = [_WITH_ERROR.sub(r"\1", cell.strip().removeprefix("'")) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if comment := _COMMENT.match(cells[0]) if cells else None:
        first = cells[0][comment.end() :].strip()
        return Row(line, [first, *cells[1:]] if first else cells[1:], (), True, is_spaced)
    numeric = tuple(i for i, cell in enumerate(cells) if cell and is_number(cell))
    return Row(line, cells, numeric, False, is_spaced)


def within_limits(rows: Iterable[Row]) -> list[Row]:
    """The rows that are not empty. Reading stops as soon as they are too many."""
    kept, cells = [], 0
    for row in rows:
        kept += [row] if row.cells else []
        cells += len(row.cells)
        if len(kept) > MAX_ROWS or cells > MAX_CELLS:
            raise too_large()
    return kept


def too_large() -> Refusal:
    return Refusal(
        _(
            "This is too large for a table of readings: the limits are {rows} rows, {cells} cells"
            " and {length} characters in a line. If it is a raw sounding, draw it as a picture,"
            " and click the trace off with widgets.picture_explorer.",
            rows=MAX_ROWS,
            cells=MAX_CELLS,
            length=MAX_LINE,
        )
    )


def usual_columns(rows: list[Row]) -> tuple[tuple[int, ...], int]:
    """The columns where most rows have their numbers (two or more), and how many rows do."""
    layouts = Counter(row.numeric for row in rows if len(row.numeric) > 1)
    return max(layouts.items(), key=lambda item: (item[1], len(item[0])), default=((), 0))


def split_cells(text: str) -> list[Row]:
    """The rows that are not empty, cut by the separator that gives the most regular table."""
    lines = _lines(tidy(text))
    sample = [(number, line[:1000]) for number, line in lines[:100] + lines[100:][-100:]]

    def regularity(separator: str) -> tuple[int, int]:
        rows = _split(sample, separator)
        columns, count = usual_columns(rows)
        if separator == "\t" and _tabs_mark_columns(rows):
            count = sum(len(row.numeric) > 1 for row in rows)
        regular = (row for row in rows if row.numeric == columns)
        return count, -sum(sum(map(bool, row.cells)) - len(columns) for row in regular)

    # Where most lines have semicolons, a comma is no separator however well it would cut.
    semicolons = sum(";" in line for _number, line in sample) > len(sample) / 2
    candidates = [s for s in SEPARATORS if not (semicolons and "," in s)]
    return _split(lines, max(candidates, key=regularity))


def _tabs_mark_columns(rows: list[Row]) -> bool:
    """Whether two tabs enclose an empty cell. They may also just line the columns up."""
    width = max((len(row.cells) for row in rows if row.numeric), default=0)
    headers = (row.cells for row in rows if not row.numeric and names_both(row.cells))
    return any(sum(map(bool, cells)) >= max(3, width - 1) for cells in headers)


def _lines(text: str) -> list[tuple[int, str]]:
    if max(text.count("\n"), text.count("\r") // 2) > MAX_CELLS + MAX_ROWS:
        raise too_large()
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(re.split(r"\r{0,2}\n|\r", text), 1):
        if lines and _one_heading(lines[-1][1], line):
            line = f"{lines.pop()[1]} {line}"
        if line.strip(' \t,;"'):
            lines.append((number, line))
        if len(lines) > MAX_ROWS or len(line) > MAX_LINE:
            raise too_large()
    return lines


def _one_heading(previous: str, line: str) -> bool:
    """A spreadsheet saves a heading of two lines as one quoted cell with a line break in it."""
    is_open = '"' in line and len(previous) < MAX_LINE and previous.count('"') % 2 == 1
    return is_open and not re.search(r"(?<!F)\d", previous + line)


def _split(lines: list[tuple[int, str]], separator: str) -> list[Row]:
    spaced = separator.startswith(r"\s")
    return within_limits(make_row(number, cut(line, separator), spaced) for number, line in lines)


def cut(line: str, separator: str) -> list[str]:
    """The cells of a line. A space does not part a heading's words, or a unit from its owner."""
    line = re.sub(r'^"([^"]*)"$', r"\1", line)  # a whole row that was saved as one cell
    line = re.sub(r"(?<=\d)\s+#\s.*", "", line)
    if len(separator) == 1:
        line = line.removeprefix("|") if separator == "|" else line
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    line = _PHRASE.sub(lambda phrase: phrase[0].replace(" ", "\0"), line.strip())
    line = _INNER_SPACE.sub("\0", line)
    return [cell.replace("\0", " ").strip('"') for cell in re.split(separator, line)]


def split_unit(cell: str) -> tuple[str, str]:
    """("17", "km") from "17 km"; the unit is "" where there is none."""
    unit = _UNIT.search(cell) if cell[-1:].isalpha() else None
    return (cell[: unit.start()], unit[1].lower()) if unit else (cell, "")


def read_number(text: str, mark: str) -> float | None:
    """The value of `text`, or None. The decimal `mark` matters only where it must, as in 1,575.

    >>> read_number("1,575", ","), read_number("1,575", "."), read_number("1,57", ".")
    (1.575, 1575.0, 1.57)
    """
    plain, grouped = _PLAIN.fullmatch(text), _GROUPED.fullmatch(text)
    if grouped and not (plain and grouped[2] == mark):
        return float(grouped[1].replace(grouped[2], "") + (grouped[3] or "").replace(",", "."))
    return float(text.replace(",", ".")) if plain else None


def is_number(cell: str) -> bool:
    """Whether the cell holds a number, with or without a unit."""
    return bool(_PLAIN.fullmatch(cell)) or read_number(split_unit(cell)[0], ".") is not None


def resembles_number(cell: str) -> bool:
    """Whether the cell is a number or a slip for one (2,4x or 1O5), as against words or a date."""
    text = split_unit(cell)[0]
    return bool(re.search(r"\d", text)) and not (_WORD.search(text) or DATE_OR_TIME.search(text))


def decimal_marks(cells: list[str]) -> set[str]:
    """The marks that these cells prove to be decimal: 2,47 does, and 2,470 does not."""
    texts = (split_unit(cell)[0] for cell in cells)
    return {m[1] for text in texts if (m := re.search(r"([.,])(\d\d?|\d{4,})$", text))}
