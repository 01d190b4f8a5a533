"""A student's own copies of the lessons. Nothing here ever writes to a notebook that exists."""

from __future__ import annotations

import hashlib
import itertools
import json
import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from os.path import lexists
from pathlib import Path
from textwrap import shorten
from typing import Any, NamedTuple
from urllib.parse import quote

import nbformat

from ionoteach.arguments import Refusal
from ionoteach.language import _

INDEX = "00-start.ipynb"
#: Lists the lessons that a folder has been given, so that one which is deleted stays so.
GIVEN = ".ionoteach-lessons"
#: A notice quotes this many changes of a lesson, each cut to this many characters.
CHANGES_SHOWN, QUOTE_LENGTH = 3, 120
_NEW = re.compile(r"-new(-\d+)?(?=\.ipynb)")  # in a link that `_relinked` has changed
_KERNEL = {"name": "python3", "display_name": "Python 3"}


class _Copy(NamedTuple):
    """What a student's file holds. One that was cut short or converted may lack any of these."""

    language: str | None
    revisions: list[str]  # the one that it came from, and the one that it holds now
    cells: list[str]


def revision(cells: Iterable[Any]) -> str:
    """A fingerprint of a lesson's text and code. A copy keeps it in its metadata."""
    sources = json.dumps(["".join(cell["source"]) for cell in cells])
    return hashlib.sha256(sources.encode()).hexdigest()[:12]


def lay_out(folder: Path, lessons: Path, language: str) -> tuple[Path, str]:
    """Copy in the `lessons` that `folder` never had, and put the new one beside each old copy.

    Returns the notebook to open first, and what to tell the student about their copies.
    The editions use the same names, so the second to arrive goes into a subfolder.
    """
    if folder.exists() and not folder.is_dir():
        raise Refusal(f"{folder} is a file. Name a folder for the course.")
    originals = sorted(lessons.glob("*.ipynb"))
    languages = filter(None, (_read(folder / lesson.name).language for lesson in originals))
    if next(languages, language) != language:
        folder = folder / language
    folder.mkdir(parents=True, exist_ok=True)

    given, rows, deleted = _given(folder, originals), [], []
    copies = {lesson: _own_copy(lesson, folder) for lesson in originals}
    current = {
        lesson.name: _current(lesson, copy, language).name
        for lesson, copy in copies.items()
        if copy
    }
    for lesson, copy in copies.items():
        if copy:
            rows += _offer(lesson, copy, current)
        elif lesson.name in given:
            deleted.append(lesson.name)
        else:
            _create(folder / lesson.name, _relinked(lesson, current))
    (folder / GIVEN).write_text("\n".join(path.name for path in originals), encoding="utf-8")

    first, notices = folder / INDEX, []
    if rows:
        heading = _(
            "Your copies of these lessons are older than the installed course, or their version "
            "cannot be told. They are untouched, and the new lesson lies beside each. To work in "
            "the new one alone, rename or move yours."
        )
        notices.append(notice := "\n".join([heading, "", *rows]))
        if any(row.startswith(" ") for row in rows):  # news, and the terminal is soon out of sight
            page = nbformat.v4.new_notebook(metadata={"kernelspec": _KERNEL})
            content = _headed(page, notice)
            first = next(path for path in _names(folder, "00-changes") if _create(path, content))
    if deleted:
        advice = _(
            "Deleted, and not put back: {names}. A new folder gets every lesson.",
            names=", ".join(deleted),
        )
        notices.append(advice)
    if not first.exists():
        first = min(folder.glob("*.ipynb"), default=first)
    return first, re.sub(r"→ \[(.*?)\]\(\1\)", r"→ \1", "\n".join(notices))


def _given(folder: Path, originals: list[Path]) -> list[str]:
    """The lessons that `folder` has held. With no list, an index stands for all the numbered."""
    if (folder / GIVEN).exists():
        return (folder / GIVEN).read_text(encoding="utf-8").split()
    return [path.name for path in originals if path.name[0].isdigit() and (folder / INDEX).exists()]


def _own_copy(lesson: Path, folder: Path) -> Path | None:
    path = folder / lesson.name
    return path if path.exists() else min(folder.glob(f"{lesson.stem}-new*.ipynb"), default=None)


def _current(lesson: Path, path: Path, language: str) -> Path:
    """The file that holds the `lesson` as it is now, or is to: the copy at `path`, or another."""
    copy, latest = _read(path), _read(lesson).revisions[-1]
    if copy.language not in (language, None) or latest in copy.revisions:
        return path
    besides = _names(path.parent, f"{lesson.stem}-new")
    return next(new for new in besides if not lexists(new) or latest in _read(new).revisions)


def _relinked(lesson: Path, current: dict[str, str]) -> bytes:
    """The lesson's file, whose links lead to the `current` files and not to the old copies."""
    content = lesson.read_bytes()
    for name, file in current.items():
        content = content.replace(f"]({name}".encode(), f"]({quote(file)}".encode())
    return content


def _offer(lesson: Path, path: Path, current: dict[str, str]) -> list[str]:
    """If the copy at `path` is old, put the `lesson` beside it. Returns the notice's lines."""
    if (beside := path.with_name(current[lesson.name])) == path:
        return []
    changes = _changes(_read(path).cells, _read(lesson).cells)
    heading = _("**What differs from your copy,** `{name}`:", name=path.name)
    notebook = nbformat.reads(_relinked(lesson, current).decode(), 4)
    written = _create(beside, _headed(notebook, "\n".join([heading, "", *changes])))
    link = f"- {path.name} → [{beside.name}]({beside.name})"
    return [link, *(f"  {change}" for change in changes if written)]


def _changes(old: list[str], new: list[str]) -> list[str]:
    """List items that say where the new lesson's cells have words that the copy lacks."""
    if not old:
        return ["- " + _("Your copy is empty or damaged.")]
    changed = [cell for cell in new if cell not in old]
    if len(changed) > len(new) / 2:
        return ["- " + _("The lesson has been rewritten. Read it afresh.")]
    before, after, rows = " ".join(old).split(), " ".join(new).split(), []
    for group in SequenceMatcher(None, before, after).get_grouped_opcodes(3):
        if any(step[0] in ("replace", "insert") for step in group):  # not the student's additions
            was, now = before[group[0][1] : group[-1][2]], after[group[0][3] : group[-1][4]]
            rows.append(f"{_quote(was)} → {_quote(now)}")
    if rows[CHANGES_SHOWN:]:
        section = ""
        sections: dict[str, bool] = {}
        for cell in new:
            section = title[1] if (title := re.match(r"##+ (.*)", cell)) else section
            sections[section] = sections.get(section) or cell in changed
        rows[CHANGES_SHOWN:] = [_("Further differences: {n}.", n=len(rows) - CHANGES_SHOWN)]
        if names := "; ".join(name for name, differs in sections.items() if name and differs):
            rows.append(_("Sections that differ: {names}", names=names))
    return [f"- {row}" for row in rows or [_("Only an exercise differs, or text was taken out.")]]


def _quote(words: list[str]) -> str:
    """As Markdown code, in which a formula or a tag that is cut in two stays plain text."""
    return f"`{shorten(' '.join(words), QUOTE_LENGTH, placeholder=' …').replace('`', '')}`"


def _headed(notebook: nbformat.NotebookNode, text: str) -> bytes:
    """The notebook's file, with `text` in a first cell that no slide shows."""
    note = nbformat.v4.new_markdown_cell(text, metadata={"slideshow": {"slide_type": "skip"}})
    notebook.cells.insert(0, note)
    return nbformat.writes(notebook).encode()


def _names(folder: Path, stem: str) -> Iterator[Path]:
    yield folder / f"{stem}.ipynb"
    yield from (folder / f"{stem}-{k}.ipynb" for k in itertools.count(2))


def _create(path: Path, content: bytes) -> bool:
    try:
        with path.open("xb") as file:  # "x" never overwrites
            file.write(content)
    except FileExistsError:
        return False
    return True


def _read(path: Path) -> _Copy:
    try:
        notebook = nbformat.read(path, 4)
        cells, ours = notebook.cells, notebook.metadata.get("ionoteach", {})
        # An exercise's cell holds the student's answer, which is no change of the lesson.
        sources = [_NEW.sub("", cell.source) for cell in cells if "check(" not in cell.source]
        return _Copy(ours.get("language"), [ours.get("revision"), revision(cells)], sources)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError):  # as nbformat raises
        return _Copy(None, [], [])
