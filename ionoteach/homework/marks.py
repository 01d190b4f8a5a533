"""A class's marks, as a table and as a page to read."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import TextIO

from ionoteach.display import markup
from ionoteach.language import _, get_language

COLUMNS = ["file", "name", "number", "lesson", "right", "total", "note"]
OPENING = '<!doctype html><meta charset="utf-8"><meta name="generator" content="ionoteach mark">'
# An Indonesian spreadsheet also starts a new cell at a semicolon.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?= *[=+@-])")
_STYLE = """<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src data:; style-src 'unsafe-inline'">
<style>body {font: 15px/1.4 sans-serif; margin: 1.5em} table {border-collapse: collapse}
td, th {border: 1px solid #bbb; padding: .2em .5em; text-align: left; vertical-align: top}
section {display: grid; gap: 1em; grid-template-columns: repeat(auto-fill, minmax(20em, 1fr))}
section.pair {grid-template-columns: repeat(auto-fit, minmax(20em, 1fr))} img {max-width: 100%}
article {border: 1px solid #bbb; padding: 0 .8em} p, pre {white-space: pre-wrap}
p, pre, h4, td:first-child {overflow-wrap: anywhere} main {overflow-x: auto}</style>"""


@dataclass
class Marks:
    """One file that was handed in. The dictionaries go by exercise, but `replies` by question."""

    file: str
    name: str = ""
    number: str = ""
    lesson: str = ""
    notes: list[str] = field(default_factory=list)
    results: dict[str, str] = field(default_factory=dict)
    mistakes: dict[str, str] = field(default_factory=dict)
    replies: list[tuple[str, str]] = field(default_factory=list)
    project: dict[str, str] = field(default_factory=dict)


def table(marks: Sequence[Marks]) -> list[list[str]]:
    """The header, and a row for each file. A file that could not be marked has no score."""
    exercises = list(dict.fromkeys(name for one in marks for name in one.results))
    rows = [COLUMNS + exercises]
    for one in marks:
        results = list(one.results.values())
        score = [str(results.count("right")), str(len(results))] if one.lesson else ["", ""]
        start = [one.file, one.name, one.number, one.lesson, *score, " ".join(one.notes)]
        rows.append(start + [one.results.get(name, "") for name in exercises])
    return rows


def write_csv(marks: Sequence[Marks], file: TextIO) -> None:
    """Write the table. An apostrophe keeps a spreadsheet from reading a name as a formula."""
    rows = ([_FORMULA.sub(r"\1'", text) for text in row] for row in table(marks))
    csv.writer(file, lineterminator="\n").writerows(rows)


def report(marks: Sequence[Marks]) -> str:
    """One HTML page, which needs no network and runs no script."""
    lessons = defaultdict(list)
    for one in marks:
        lessons[one.lesson].append(one)
    parts = [OPENING, f'<html lang="{get_language()}">', _tag("title", _("Marks")), _STYLE]
    for lesson, group in sorted(lessons.items()):
        scores = [row[: len(COLUMNS)] for row in table(group)]
        parts += [_tag("h1", lesson or _("Not marked")), _table(scores)]
        counts = Counter(pair for one in group for pair in one.mistakes.items())
        if counts:
            rows = [[str(count), *pair] for pair, count in counts.most_common()]
            header = [_("students"), _("exercise"), _("what the check said")]
            parts += [_tag("h2", _("Common mistakes")), _table([header, *rows])]
        parts += [*_explanations(group), *_projects(group)]
    return "\n".join(parts)


def _explanations(group: Sequence[Marks]) -> Iterator[str]:
    for replies in zip(*(one.replies for one in group), strict=False):
        yield _tag("h2", _("Explanations")) + f"<p>{_readable(replies[0][0])}</p><section>"
        for one, (_question, words) in zip(group, replies, strict=True):
            yield f"<article>{_tag('h4', _who(one))}{_tag('p', words or _('No reply.'))}</article>"
        yield "</section>"


def _projects(group: Sequence[Marks]) -> Iterator[str]:
    for one in (one for one in group if one.project):
        yield _tag("h2", _("The project of {student}", student=_who(one)))
        yield '<section class="pair"><article>' + _tag("h4", _("What the student wrote"))
        yield from (_tag("p", words or _("No reply.")) for _question, words in one.replies)
        yield "</article><article>" + _tag("h4", _("What the student should have found"))
        if png := one.project.get("png"):
            words = _("The echoes and their profile")
            yield f'<img alt="{words}" src="data:image/png;base64,{escape(png)}">'
        yield _tag("pre", one.project["words"]) + "</article></section>"


def _readable(markdown: str) -> str:
    """A question as HTML without the marks of Markdown and LaTeX, as no script typesets them."""
    from IPython.core.latex_symbols import latex_symbols

    symbols = latex_symbols | {r"\sqrt": "√"}
    text = re.sub(r"\\([a-zA-Z]+|.)", lambda name: symbols.get(name[0], name[1]), markdown)
    return markup(text.translate(str.maketrans("{}", "()", "*$`#")))


def _who(one: Marks) -> str:
    return f"{one.name} {one.number}".strip() or one.file


def _table(rows: Sequence[Sequence[str]]) -> str:
    lines = ("".join(_tag("td" if i else "th", text) for text in row) for i, row in enumerate(rows))
    return f"<main><table><tr>{'<tr>'.join(lines)}</table></main>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"
