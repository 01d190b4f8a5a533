"""A student's own copies of the lessons. Nothing here ever writes to a file that exists."""

from __future__ import annotations

import hashlib
import itertools
import json
import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from pathlib import Path
from textwrap import shorten
from typing import Any, NamedTuple

from ionoteach.language import _

INDEX = "00-start.ipynb"
#: A notice quotes this many changes of a lesson, each cut to this many characters.
CHANGES_SHOWN, QUOTE_LENGTH = 3, 120


class _Copy(NamedTuple):
    """What a student's file holds. One that was cut short or converted may lack any of these."""

    language: str | None
    revisions: list[str]  # the one that it came from, and the one that it holds now
    words: list[str]


def revision(cells: Iterable[Any]) -> str:
    """A fingerprint of a lesson's text and code. A copy keeps it in its metadata."""
    sources = json.dumps(["".join(cell["source"]) for cell in cells])
    return hashlib.sha256(sources.encode()).hexdigest()[:12]


def lay_out(folder: Path, lessons: Path, language: str) -> tuple[Path, str]:
    """Copy in the `lessons` that `folder` lacks, and put the new one beside each old copy.

    Returns the notebook to open first, and what to tell the student about old copies.
    The editions use the same names, so the second to arrive goes into a subfolder.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the course.")
    originals = sorted(lessons.glob("*.ipynb"))
    languages = filter(None, (_read(folder / lesson.name).language for lesson in originals))
    if next(languages, language) != language:
        folder = folder / language
    folder.mkdir(parents=True, exist_ok=True)

    rows, any_written = [], False
    for lesson in originals:
        content, path = lesson.read_bytes(), folder / lesson.name
        if _create(path, content):
            continue
        copy, latest = _read(path), _read(lesson)
        if copy.language not in (language, None) or latest.revisions[-1] in copy.revisions:
            continue
        for beside in _names(folder, f"{path.stem}-new"):
            written = _create(beside, content)
            if written or latest.revisions[-1] in _read(beside).revisions:
                rows.append(f"- {path.name} → [{beside.name}]({beside.name})")
                rows += _changes(copy.words, latest.words) if written else []
                any_written |= written
                break

    if not rows:
        return folder / INDEX, ""
    heading = _(
        "Your copies of these lessons are older than the installed course, or their version cannot "
        "be told. They are untouched, and the new lesson lies beside each. To work in the new one "
        "alone, rename or move yours."
    )
    notice = "\n".join([heading, "", *rows])
    first = folder / INDEX
    if any_written:  # the terminal is soon behind the browser, so a notebook says it too
        page = _text_notebook(notice)
        first = next(path for path in _names(folder, "00-changes") if _create(path, page))
    return first, re.sub(r"→ \[(.*?)\]\(\1\)", r"→ \1", notice)


def _changes(old: list[str], new: list[str]) -> list[str]:
    """List items that quote where the new lesson has words that the copy lacks."""
    if not old:
        return ["  - " + _("Your copy is empty or damaged.")]
    rows = []
    for group in SequenceMatcher(None, old, new).get_grouped_opcodes(3):
        if any(step[0] in ("replace", "insert") for step in group):  # not the student's additions
            before, after = old[group[0][1] : group[-1][2]], new[group[0][3] : group[-1][4]]
            rows.append(f"{_quote(before)} → {_quote(after)}")
    if rows[CHANGES_SHOWN:]:
        rows[CHANGES_SHOWN:] = [_("Further differences: {n}.", n=len(rows) - CHANGES_SHOWN)]
    return [f"  - {row}" for row in rows]


def _quote(words: list[str]) -> str:
    """As Markdown code, in which a formula or a tag that is cut in two stays plain text."""
    return f"`{shorten(' '.join(words), QUOTE_LENGTH, placeholder=' …').replace('`', '')}`"


def _text_notebook(text: str) -> bytes:
    cell = {"cell_type": "markdown", "metadata": {}, "source": text}
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = {"cells": [cell], "metadata": metadata, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(notebook).encode()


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
        notebook = json.loads(path.read_bytes())
        cells, ours = notebook["cells"], notebook["metadata"].get("ionoteach", {})
        # An exercise's cell holds the student's answer, which is no change of the lesson.
        sources = [text for cell in cells if "check(" not in (text := "".join(cell["source"]))]
        revisions = [ours.get("revision"), revision(cells)]
        return _Copy(ours.get("language"), revisions, " ".join(sources).split())
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return _Copy(None, [], [])
