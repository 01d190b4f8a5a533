"""What a cell's tags mean, and what its code asks for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from ionoteach.language import LANGUAGES, _, get_language, set_language

if TYPE_CHECKING:
    from nbformat import NotebookNode


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Set the package's language for a while."""
    before = get_language()
    set_language(language)
    try:
        yield
    finally:
        set_language(before)


@cache
def fold_openings(language: str) -> dict[str, str]:
    """For each tag that folds a Markdown cell, the HTML that opens the fold."""
    with speaking(language):
        titles = {
            "hint": _("Hint"),
            "solution": _("Solution"),
            "answer": _("A model answer"),
            "explanation": _("What happens, and why"),
        }
    return {tag: f"<details>\n<summary><b>{title}</b></summary>" for tag, title in titles.items()}


def tags(cell: NotebookNode) -> set[str]:
    """The cell's tags. A fold's title counts too, as older notebooks and pasted cells have none."""
    folds = (pair for language in LANGUAGES for pair in fold_openings(language).items())
    titled = {tag for tag, opening in folds if cell.source.startswith(opening)}
    return {tag.strip().lower() for tag in cell.metadata.get("tags", ())} | titled


def fold(cell: NotebookNode, language: str) -> None:
    """Fold a Markdown cell that is tagged for it, unless it is folded already."""
    for tag, opening in fold_openings(language).items():
        if cell.cell_type == "markdown" and tag in tags(cell) and "<details" not in cell.source:
            cell.source = f"{opening}\n\n{cell.source}\n\n</details>"


def code_of(cells: Iterable[NotebookNode]) -> list[str]:
    """The source of each code cell."""
    return [cell.source for cell in cells if cell.cell_type == "code"]


def exercises_in(code: Iterable[str], function: str = "check") -> list[str]:
    """The names that `code` passes to `check`, or to another `function`, in order."""
    without_comments = re.sub(r"(?m)^[ \t]*#.*", "", "\n".join(code))
    calls = re.findall(rf"""\b{function}\(\s*(?:\w+\s*=\s*)?(["'])(.+?)\1""", without_comments)
    return list(dict.fromkeys(name for _quote, name in calls))
