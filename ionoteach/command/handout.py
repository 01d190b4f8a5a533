"""Write the students' edition: no solutions, and places for a name and for explanations."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ionoteach.homework.cells import code_of, exercises_in
from ionoteach.language import LANGUAGES, _, set_language

if TYPE_CHECKING:
    from nbformat import NotebookNode

CELL_SECONDS = 120


def add_source(parser: ArgumentParser) -> None:
    """The options that say whose notebooks are meant."""
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="NOTEBOOKS",
        help="your own folder or notebook (default: the course)",
    )
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="default: en")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    add_source(parser)


def run(arguments: Namespace) -> int:
    import nbformat
    from tqdm import tqdm

    from ionoteach.homework.edition import for_students
    from ionoteach.homework.files import masters, named_files
    from ionoteach.homework.kernel import copy_files, keep_stills

    set_language(language := arguments.lang)
    folder = arguments.folder.expanduser()
    editions = {
        path: for_students(master, master.metadata.get("ionoteach", {}).get("language", language))
        for path, master in masters(arguments.source, language).items()
    }
    files = {n: p for path, nb in editions.items() for n, p in named_files(nb, path.parent).items()}
    for name in [*files, *(path.name for path in editions)]:
        if os.path.lexists(folder / name):
            raise ValueError(_("{path} is already there. Name another folder.", path=folder / name))
    course = [notebook for edition in LANGUAGES for notebook in masters(None, edition).values()]
    for path, notebook in tqdm(editions.items(), disable=None, leave=False):
        if language == "id" and notebook.metadata.get("ionoteach", {}).get("language") == "en":
            tqdm.write(_("{path} is in English, and stays so.", path=path), file=sys.stderr)
        if not _copy_outputs(notebook, course):
            for warning in _run(notebook, files):
                tqdm.write(f"{path.name}: {warning}", file=sys.stderr)
        keep_stills(notebook)
    folder.mkdir(parents=True, exist_ok=True)
    copy_files(files, folder)
    for path, notebook in editions.items():
        with (folder / path.name).open("x", encoding="utf-8", newline="\n") as file:
            nbformat.write(notebook, file)
    print(_("The students' edition is in {folder}.", folder=folder), *files, sep="\n")
    return 0


def _copy_outputs(notebook: NotebookNode, course: list[NotebookNode]) -> bool:
    """Take the outputs of the installed lesson with the same code, if there is one.

    The lecturer's own outputs are never kept, since they may show a solution's result.
    """
    cells = [c for c in notebook.cells if c.cell_type == "code" and c.id != "student"]
    for lesson in course:
        stored = [c for c in lesson.cells if c.cell_type == "code" and c.id != "student"]
        if code_of(stored) == code_of(cells):
            for cell, twin in zip(cells, stored, strict=True):
                cell.outputs = twin.outputs
            return True
    return False


def _run(notebook: NotebookNode, files: dict[str, Path]) -> Iterator[str]:
    """Run the edition as a student first would, and say what the lecturer should know."""
    from nbclient.exceptions import CellControlSignal, DeadKernelError

    from ionoteach.homework.kernel import running
    from ionoteach.homework.registry import later

    with running(notebook, files, timeout=CELL_SECONDS) as client:
        for index, cell in enumerate(notebook.cells):
            try:
                client.execute_cell(cell, index)
            except (CellControlSignal, DeadKernelError) as error:
                cell.outputs, cause = [], getattr(error, "ename", type(error).__name__)
                line = cell.source.partition("\n")[0]
                yield _("Unanswered, it stops at “{line}” with {cause}.", line=line, cause=cause)
                return
            shown = (o.get("data", {}).get("text/plain", "") for o in cell.get("outputs", ()))
            # A function that is marked later is never called, so its check cannot see the `...`.
            answered = ("✓", "✗") if "..." in cell.source else ("✓", "✗", repr(later(0)))
            if any(text.startswith(answered) for text in shown):
                names = ", ".join(exercises_in([cell.source]))
                yield _("{name} already holds an answer. Put ... in its place.", name=names)
