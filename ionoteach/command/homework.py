"""The subcommands for a class: `handout`, `mark`, `lecture` and `worksheet`."""

from __future__ import annotations

import os
import secrets
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ionoteach.arguments import Refusal
from ionoteach.homework.cells import code_of, exercises_in, tags
from ionoteach.homework.marks import OPENING, report, write_csv
from ionoteach.language import LANGUAGES, _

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


def _handout_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    add_source(parser)


def handout(arguments: Namespace) -> int:
    """Write the students' edition: no solutions, and places for a name and for explanations."""
    import nbformat
    from tqdm import tqdm

    from ionoteach.homework.edition import for_students
    from ionoteach.homework.files import masters, named_files
    from ionoteach.homework.kernel import copy_files, keep_stills

    language = arguments.lang
    folder = arguments.folder.expanduser()
    editions = {
        path: for_students(master, master.metadata.get("ionoteach", {}).get("language", language))
        for path, master in masters(arguments.source, language).items()
    }
    files = {n: p for path, nb in editions.items() for n, p in named_files(nb, path.parent).items()}
    for name in [*files, *(path.name for path in editions)]:
        if os.path.lexists(folder / name):
            raise Refusal(_("{path} is already there. Name another folder.", path=folder / name))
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


def _mark_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="notebook, folder or zip"
    )
    add_source(parser)
    parser.add_argument(
        "--report", type=Path, metavar="FILE.html", help="also write a page to read"
    )
    parser.add_argument("--seconds", type=int, default=30, help="time for each cell (default: 30)")


def mark(arguments: Namespace) -> int:
    """Mark the notebooks that students handed in, and print a CSV. This runs their code."""
    from tqdm import tqdm

    from ionoteach.homework import files, marking

    page, seconds = arguments.report, max(arguments.seconds, 1)
    if page and (
        page.exists()
        and not page.read_bytes().startswith(OPENING.encode())
        or not page.parent.is_dir()
    ):
        raise Refusal(
            _("{path} is another file, or its folder is missing. Name a new one.", path=page)
        )
    for path in arguments.paths:
        path.stat()  # a mistyped path is an error, not a student
    lessons = marking.lessons_in(arguments.source)
    editions = lessons + marking.lessons_in(None) if arguments.source else lessons

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        found = (files.handed_in(path, Path(scratch)) for path in dict.fromkeys(arguments.paths))
        hand_ins = [marking.recognise(name, path, lessons) for name, path in chain(*found)]
        if not hand_ins:
            raise Refusal(_("There is no notebook in {path}.", path=arguments.paths[0]))
        for lesson in {hand_in.lesson for hand_in in hand_ins if hand_in.lesson}:
            lesson.prepare(seconds)
        with ThreadPoolExecutor(_cores()) as pool:  # each thread only waits for its kernel
            done = pool.map(lambda hand_in: marking.run(hand_in, seconds, bool(page)), hand_ins)
            list(tqdm(done, _("Marking"), len(hand_ins)))
    for hand_in in hand_ins:
        marking.read_replies(hand_in, editions)
    marks = [hand_in.marks for hand_in in hand_ins]
    marking.note_twins(marks)
    write_csv(marks, sys.stdout)
    if page:
        page.write_text(report(marks), encoding="utf-8", errors="replace")
    return 0


def _cores() -> int:
    """At most eight, since each kernel takes some 250 MB."""
    usable = (
        os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1)
    )
    return min(len(usable), 8)


def _lecture_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.ipynb")
    add_source(parser)


def lecture(arguments: Namespace) -> int:
    """Gather the cells that are tagged `lecture` into one notebook, to show as slides."""
    import nbformat

    from ionoteach.homework.files import masters

    deck = nbformat.v4.new_notebook()
    for lesson in masters(arguments.source, arguments.lang).values():
        cells = [cell for cell in lesson.cells if "lecture" in tags(cell)]
        if cells:
            heading = lesson.cells[0].source.partition("\n")[0]
            slide = {"slideshow": {"slide_type": "slide"}}
            deck.cells += [nbformat.v4.new_markdown_cell(heading, metadata=slide), *cells]
            deck.metadata |= {k: v for k, v in lesson.metadata.items() if k != "ionoteach"}
    if not deck.cells:
        raise Refusal(_("No cell has the tag “lecture”."))
    for number, cell in enumerate(deck.cells):
        cell.id = f"cell-{number}"
        cell.metadata.tags = sorted(
            tags(cell) - {"lecture"}
        )  # or the next deck would hold it twice
    with arguments.file.expanduser().open("x", encoding="utf-8", newline="\n") as file:
        nbformat.write(deck, file)
    return 0


def _worksheet_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--students", type=int, default=30, metavar="N", help="default: 30")
    parser.add_argument(
        "--seed",
        type=int,
        metavar="S",
        help="the same seed gives the same sheets (default: a secret one, printed on the key)",
    )


def worksheet(arguments: Namespace) -> int:
    """Write an A4 worksheet for each student, each with its own ionogram, and an answer key."""
    from ionoteach.homework.worksheets import CLASS_FILE, write_worksheets

    seed = secrets.randbelow(10**9) if arguments.seed is None else arguments.seed
    key = write_worksheets(arguments.folder.expanduser(), arguments.students, seed)
    print(
        _(
            "Print or share {sheets}. Keep the folder to yourself: {key} has the answers.",
            sheets=key.with_name(CLASS_FILE),
            key=key.name,
        )
    )
    return 0


SUBCOMMANDS: dict[Callable[[Namespace], int], Callable[[ArgumentParser], None]] = {
    handout: _handout_arguments,
    mark: _mark_arguments,
    lecture: _lecture_arguments,
    worksheet: _worksheet_arguments,
}
