"""A class's marks, written out: as a CSV, a workbook to type in, and pages to read."""

import csv
import json
import re
import zipfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from html import escape
from io import BytesIO
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple, TextIO

import jinja2
import nh3
import openpyxl
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill

from ionoteach.arguments import Refusal
from ionoteach.display import markup
from ionoteach.homework.cells import label, speaking
from ionoteach.language import LANGUAGES, _, get_language, number

COLUMNS = ["file", "name", "number", "lesson", "right", "total", "note"]
OPENING = '<!doctype html><meta charset="utf-8"><meta name="generator" content="ionoteach mark">'
# An Indonesian spreadsheet also starts a new cell at a semicolon.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?= *[=+@-])")
_MEMO = "ionoteach:"  # heads the hidden column that tells whose a row is, and what we wrote in it
_NO_RESULT = re.compile(rb'(<c r="(\w+)"[^>]*><f>[^<]*</f>)(?:<v ?/>|<v></v>)')
_CELL_LENGTH = 32_000  # Excel holds 32,767 letters in a cell
_PICTURE = r"data:image/(?:png|jpeg|gif|webp);base64,[A-Za-z0-9+/=]+"
_MATHML = """math mrow mi mn mo ms mtext mspace msub msup msubsup mfrac msqrt mroot mover munder
    munderover mtable mtr mtd mstyle mpadded mphantom menclose"""
_MATH_ATTRIBUTES = {"display", "mathvariant", "stretchy", "accent", "width", "linethickness"}


class Answer(NamedTuple):
    """One exercise: its result as the CSV words it, what was given, and what a right one earns."""

    result: str
    given: str
    advice: str
    worth: float

    @property
    def points(self) -> float:
        """What it has earned."""
        return self.worth if self.result == "right" else 0


@dataclass
class Marks:
    """One file that was handed in. `replies` pairs each question with the student's Markdown."""

    file: str
    name: str = ""
    number: str = ""
    lesson: str = ""
    digest: str = ""  # of the cells' text
    notes: list[str] = field(default_factory=list)
    repeat: str = ""  # a note that names another file, and so is not for the student
    answers: dict[str, Answer] = field(default_factory=dict)
    replies: list[tuple[str, str]] = field(default_factory=list)
    outputs: list[Any] = field(default_factory=list)
    #: The row in the workbook, with what the lecturer typed, by the keys of `_row`.
    row: dict[str, Any] = field(default_factory=dict)

    @property
    def note(self) -> str:
        """All that the lecturer should know of the file."""
        return " ".join([*self.notes, self.repeat]).strip()

    @property
    def student(self) -> str:
        """Number and name, or else the file's own name."""
        return f"{self.number} {self.name}".strip() or Path(self.file).name

    def points(self, exercise: str) -> Any:
        """An exercise's points, as the lecturer may have changed them."""
        return self.row.get(f"points {exercise}", self.answers[exercise].points)

    def mark(self, index: int) -> Any:
        """The lecturer's mark for a reply, or None."""
        return self.row.get(f"mark {_labels(self)[index]}")

    @property
    def total(self) -> Any:
        """The workbook's total, or None where it rests on what only a spreadsheet can work out."""
        parts = [*map(self.points, self.answers), *map(self.mark, range(len(self.replies)))]
        parts = [self.row["total"]] if "total" in self.row else [p for p in parts if p is not None]
        return sum(parts) if all(isinstance(part, int | float) for part in parts) else None


def write_csv(marks: Sequence[Marks], file: TextIO) -> None:
    """A row for each file. An apostrophe keeps a spreadsheet from reading a name as a formula."""
    exercises = list(dict.fromkeys(name for one in marks for name in one.answers))
    writer = csv.writer(file, lineterminator="\n")
    rows = [COLUMNS + exercises]
    for one in marks:
        results = {name: answer.result for name, answer in one.answers.items()}
        score = [[*results.values()].count("right"), len(results)] if one.lesson else ["", ""]
        start = [one.file, one.name, one.number, one.lesson, *map(str, score), one.note]
        rows.append(start + [results.get(name, "") for name in exercises])
    writer.writerows([_FORMULA.sub(r"\1'", text) for text in row] for row in rows)


def open_workbook(path: Path, **options: Any) -> Any:
    """The workbook that an earlier marking wrote, or a new one. Any other file is refused."""
    if path.suffix.lower() != ".xlsx":
        raise Refusal(_("The workbook's name must end in .xlsx."))
    if not path.exists() and path.parent.is_dir():
        book = openpyxl.Workbook()
        book.remove(book.active)
        return book
    with suppress(zipfile.BadZipFile, KeyError, FileNotFoundError):
        book = openpyxl.load_workbook(path, rich_text=True, **options)
        if _memos(book):
            return book
    raise _taken(path)


def write_workbook(marks: Sequence[Marks], path: Path) -> None:
    """Add the marks to the workbook, a sheet for each lesson. What the lecturer typed is kept."""
    book, stored = open_workbook(path), open_workbook(path, data_only=True)
    formulas = (cell for cell in _cells(book) if cell.data_type == "f")
    results = {cell: stored[cell.parent.title][cell.coordinate].value for cell in formulas}
    for lesson, group in _by_lesson(marks).items():
        memo = _MEMO + lesson
        if heading := _memos(book).get(memo):
            sheet, top = heading.parent, heading.row
        else:
            top = 1
            sheet = book.create_sheet(re.sub(r"[][\\*?:/']", " ", lesson or _("Not marked"))[:28])
            sheet.freeze_panes = "C2"
        columns = _columns(sheet, top, group, memo)
        for one, row in _rows(sheet.cell(top, columns["memo"]), group):
            cells = {key: sheet.cell(row, column) for key, column in columns.items()}
            _fill(cells, one, results)
            results[cells["total"]] = one.total
    spare = path.with_name(f".{path.name}.new")  # so that a full disk cannot cost the old one
    try:
        _save(book, results, spare)
        spare.replace(path)
    finally:
        spare.unlink(missing_ok=True)


def _save(book: Any, results: Mapping[Any, Any], path: Path) -> None:
    """Save formulas with their `results`, for readers that do not calculate. openpyxl cannot."""
    book.save(content := BytesIO())
    found = {(c.parent.path, c.coordinate): v for c, v in results.items() if isinstance(v, Real)}

    def with_result(part: str, cell: re.Match[bytes]) -> bytes:
        return cell[1] + f"<v>{found.get((f'/{part}', cell[2].decode()), '')}</v>".encode()

    with zipfile.ZipFile(content) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, _NO_RESULT.sub(partial(with_result, part), old.read(part)))


def _cells(book: Any) -> Iterator[Any]:
    return (cell for sheet in book for row in sheet.iter_rows() for cell in row)


def _memos(book: Any) -> dict[str, Any]:
    """The hidden columns' headings. The lecturer may have put a title above them."""
    # A sheet's first is its heading. A later one could be a student's answer.
    found = [cell for cell in _cells(book) if str(cell.value).startswith(_MEMO)]
    return {cell.value: cell for cell in {c.parent: c for c in reversed(found)}.values()}


def _labels(one: Marks) -> list[str]:
    """A short, distinct name for each question: its bold opening, or else its first words."""
    found: list[str] = []
    for question, _words in one.replies:
        bold = re.search(r"(?m)^\*\*(?!\d+\.\d)(.{1,30}?)\.?\*\*", question)
        name = bold[1] if bold else label(question).strip("#* ")
        found.append(f"{name} ({len(found) + 1})" if name in found else name)
    return found


def _row(one: Marks) -> dict[str, tuple[str, Any]]:
    """For each column's key: its heading, and our value. The lecturer's own cells get None."""
    row: dict[str, Any] = {"name": (_("Name"), one.name), "number": (_("Number"), one.number)}
    for name, answer in one.answers.items():
        row[f"answer {name}"] = name, answer.given or f"({_results()[answer.result]})"
        row[f"points {name}"] = _("{name}: points", name=name), answer.points
    for name, (_question, words) in zip(_labels(one), one.replies, strict=True):
        row[f"reply {name}"] = name, re.sub(r"data:[\w/+.-]+;base64,[\w+/=]+", _("picture"), words)
        row[f"mark {name}"] = _("{name}: mark", name=name), None
    row |= {"total": (_("Total"), None), "comment": (_("Comment"), None)}
    return row | {"note": (_("Note"), one.note), "file": (_("File"), one.file)}


def _columns(sheet: Any, top: int, group: Sequence[Marks], memo: str) -> dict[str, int]:
    """Each key's column, found by its heading in either language, or else added at the right."""
    present = {cell.column: str(cell.value) for cell in sheet[top] if cell.value is not None}
    headings: dict[str, list[str]] = defaultdict(list)
    for language in dict.fromkeys([get_language(), *LANGUAGES]):
        with speaking(language):
            for one in group:
                for key, (heading, _value) in _row(one).items():
                    headings[key].append(heading)
    columns: dict[str, int] = {}
    for key, names in (headings | {"memo": [memo]}).items():
        if found := next((column for column, name in present.items() if name in names), None):
            columns[key] = found
            del present[found]  # an exercise may be called "Total"
            continue
        columns[key] = column = sheet.max_column + 1 if present or columns else 1
        _put(cell := sheet.cell(top, column), names[0])
        cell.font = Font(bold=True)
        size = sheet.column_dimensions[cell.column_letter]
        widths = {"reply": 60, "comment": 40, "note": 40, "file": 40, "name": 24, "answer": 24}
        size.width, size.hidden = widths.get(key.partition(" ")[0], 14), key == "memo"
    return columns


def _rows(memo: Any, group: Sequence[Marks]) -> Iterator[tuple[Marks, int]]:
    """Each hand-in's row: the one of the same file, or else of the same student, or a new one."""
    sheet, free = memo.parent, defaultdict(list)
    for (cell,) in sheet.iter_rows(min_row=memo.row + 1, min_col=memo.column, max_col=memo.column):
        if cell.value:
            student, digest, _written = json.loads(cell.value)
            free[student].append((digest, cell.row))
    digests, last = {(one.student, one.digest) for one in group}, sheet.max_row
    for one in group:
        rows = free[one.student]
        same = [row for row in rows if row[0] == one.digest]
        older = [row for row in rows if (one.student, row[0]) not in digests]
        if found := same or (older if one.name or one.number else []):
            rows.remove(found[0])
            one.notes += [_("It has changed since it was last marked.")] * (not same)
        yield one, found[0][1] if found else (last := last + 1)


def _fill(cells: dict[str, Any], one: Marks, results: Mapping[Any, Any]) -> None:
    """Write a row, but for the cells that no longer hold what we last wrote. Then read it back."""
    written = json.loads(cells["memo"].value)[2] if cells["memo"].value else {}
    ours = {key: value for key, (_heading, value) in _row(one).items()}
    summed = ",".join(cells[key].coordinate for key in ours if key.startswith(("points ", "mark ")))
    for key, value in ours.items():
        cell = cells[key]
        is_sum = key == "total" and re.fullmatch(r"=SUM\([A-Z\d,]+\)", str(cell.value))
        if cell.value is None or is_sum or _checksum(cell.value) == written.get(key):
            _put(cell, value)
            written[key] = None if value is None else _checksum(cell.value)
            if key == "total":
                cell.value = f"=SUM({summed})" if summed else None
            elif value is None:
                cell.fill = PatternFill("solid", fgColor="FFF8DC")
            continue
        if key.startswith(("points ", "mark ")) and re.fullmatch(r"\d+([.,]\d+)?", str(cell.value)):
            cell.value = float(str(cell.value).replace(",", "."))  # SUM would pass over a text
        one.row[key] = cell.value if results.get(cell) is None else results[cell]
    _put(cells["memo"], json.dumps([one.student, one.digest, written]))
    cells["memo"].alignment = Alignment()


def _put(cell: Any, value: Any) -> None:
    """Text stays text, even if it begins with = or 0."""
    if isinstance(value, str):
        value = ILLEGAL_CHARACTERS_RE.sub("", _printable(value))[:_CELL_LENGTH]
        cell.value, cell.data_type, cell.quotePrefix = value, "s", True
    else:
        cell.value = value
    cell.alignment = Alignment(wrap_text=True, vertical="top")


def _printable(text: str) -> str:
    return re.sub("[\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def _checksum(value: Any) -> int:
    """The same after a spreadsheet has saved the cell again."""
    text = f"{value:.12g}" if isinstance(value, int | float) else "".join(str(value).split())
    return zlib.crc32(text.encode())


def require_ours(path: Path) -> None:
    """Refuse to write a page over anything but an earlier one."""
    is_ours = path.is_file() and path.read_bytes().startswith(OPENING.encode())
    if not (is_ours or (path.parent.is_dir() and not path.exists())):
        raise _taken(path)


def _taken(path: Path) -> Refusal:
    advice = _("{path} is another file, or its folder is missing. Name a new one.", path=path)
    return Refusal(advice)


def write_report(marks: Sequence[Marks], path: Path) -> None:
    """One page on the whole class, which needs no network and runs no script."""
    lessons = _by_lesson(marks)
    mistakes: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    explanations: dict[str, Any] = {lesson: defaultdict(list) for lesson in lessons}
    for one in marks:
        mistakes[one.lesson].update((n, a.advice) for n, a in one.answers.items() if a.advice)
        # Where there are outputs, the replies stand beside them.
        for index, (question, _words) in enumerate(() if one.outputs else one.replies):
            explanations[one.lesson][question].append((one, index))
    _write_page(path, lessons=lessons, mistakes=mistakes, explanations=explanations)


def write_feedback(marks: Sequence[Marks], folder: Path) -> None:
    """One page for each student, with nothing of anyone else."""
    students = defaultdict(list)
    for index, one in enumerate(marks):
        if one.lesson:  # with no number, two files of one name may be two students'
            students[one.student, "" if one.number else index].append(one)
    folder.mkdir(parents=True, exist_ok=True)
    taken: Counter[str] = Counter()
    for (student, _index), own in students.items():
        name = "-".join(re.findall(r"\w+", student))[:60] or "_"
        taken[name.casefold()] += 1
        suffix = f".{count}" if (count := taken[name.casefold()]) > 1 else ""
        _write_page(folder / f"{name}{suffix}.html", own=own)


def _write_page(path: Path, **values: object) -> None:
    require_ours(path)
    page = _template().render(language=get_language(), _=_, results=_results(), **values)
    path.write_text(OPENING + _printable(page), encoding="utf-8")


def _results() -> dict[str, str]:
    judged = {"right": _("right"), "wrong": _("wrong"), "blank": _("not answered")}
    stopped = {"error": _("stopped by an error"), "timeout": _("out of time")}
    return judged | stopped | {"missing": _("no check")}


def _by_lesson(marks: Sequence[Marks]) -> dict[str, list[Marks]]:
    lessons = defaultdict(list)
    for one in sorted(marks, key=lambda one: (not one.lesson, one.lesson)):
        lessons[one.lesson].append(one)
    return lessons


@cache
def _template() -> jinja2.Template:
    pages = jinja2.Environment(loader=jinja2.PackageLoader(__package__, "."), autoescape=True)
    pages.filters["markdown"] = _markdown
    pages.filters["symbols"] = lambda text: Markup(markup(text))
    pages.filters["figure"] = lambda x: number(x) if isinstance(x, int | float) else x
    return pages.get_template("pages.html")


def _markdown(text: str) -> Markup:
    """Markdown as HTML with MathML. Scripts, styles and pictures from the network are taken out."""
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("html_block")
    parser.use(amsmath_plugin, renderer=lambda latex: _formula(latex, {"display_mode": True}))
    parser.use(dollarmath_plugin, double_inline=True, allow_labels=False, renderer=_formula)
    attributes = nh3.ALLOWED_ATTRIBUTES | dict.fromkeys(_MATHML.split(), _MATH_ATTRIBUTES)
    return Markup(
        nh3.clean(
            parser.render(text),
            tags=nh3.ALLOWED_TAGS | set(_MATHML.split()),
            attributes=attributes,
            attribute_filter=_allowed,
            url_schemes={"http", "https", "data"},
        )
    )


def _allowed(tag: str, attribute: str, value: str) -> str | None:
    pattern = {"src": _PICTURE, "href": "https?:.*"}.get(attribute, "(?s).*")
    return value if re.fullmatch(pattern, value) else None


def _formula(latex: str, options: dict[str, Any]) -> str:
    latex = re.sub(r"\{(aligned|align|equation)\*?\}", "{align*}", latex)  # the one that it knows
    try:
        return convert(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # latex2mathml's errors have no common base
        return f"<code>{escape(latex)}</code>"
