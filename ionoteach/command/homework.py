"""The lecturer's subcommands: `handout`, `mark`, `lecture` and `worksheet`.

Each imports its work when it runs, so that the other subcommands start quickly.
"""

import secrets
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from ionoteach.language import _


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _add_source(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--from",
        dest="source",
        type=_path,
        metavar="NOTEBOOKS",
        help="your own folder or notebook (default: the course)",
    )


def _handout_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=_path, metavar="FOLDER")
    _add_source(parser)


def handout(arguments: Namespace) -> int:
    """Try your solutions, and write the students' edition, which has none."""
    from ionoteach.homework.handout import hand_out

    lessons = hand_out(arguments.source, arguments.folder)
    print(_("The students' edition is in {folder}.", folder=arguments.folder))
    for lesson in lessons:
        print(lesson.path.name, *lesson.files, sep="\n  ")
        for note in lesson.notes:
            print(f"{lesson.path.name}: {note}", file=sys.stderr)
    return 0


def _mark_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=_path, metavar="PATH", help="notebook, folder or zip")
    _add_source(parser)
    add("--workbook", type=_path, metavar="FILE.xlsx", help="write or update a workbook of marks")
    add("--feedback", type=_path, metavar="FOLDER", help="write a page for each student")
    add("--report", type=_path, metavar="FILE.html", help="write a page on the whole class")
    add("--seconds", type=int, default=30, help="for a student's statement (default: 30)")
    add("--unconfined", action="store_true", help="run the students' code with your rights")


def mark(arguments: Namespace) -> int:
    """Run the notebooks that students handed in, and print a CSV of their marks."""
    from ionoteach.homework import marking, marks

    # What cannot be written is refused before the long wait.
    if arguments.workbook:
        marks.open_workbook(arguments.workbook)
    if arguments.report:
        marks.require_ours(arguments.report)
    seconds, confined = max(arguments.seconds, 1), not arguments.unconfined
    marked = marking.mark(arguments.paths, arguments.source, seconds, confined)
    if arguments.workbook:
        marks.write_workbook(marked, arguments.workbook)
    if arguments.feedback:
        marks.write_feedback(marked, arguments.feedback)
    if arguments.report:
        marks.write_report(marked, arguments.report)
    marks.write_csv(marked, sys.stdout)
    for one in (one for one in marked if one.total is None):
        advice = _(
            "{student} has a mark that is not a number, and so no total.", student=one.student
        )
        print(advice, file=sys.stderr)
    return 0


def _lecture_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=_path, metavar="FILE.ipynb")
    _add_source(parser)


def lecture(arguments: Namespace) -> int:
    """Gather the cells that are tagged `lecture` into one notebook, to show as slides."""
    from ionoteach.homework.files import masters
    from ionoteach.homework.handout import deck_of, language_notes, write_new

    notebooks = masters(arguments.source, arguments.lang)
    write_new(deck_of(notebooks), arguments.file)
    for note in language_notes(notebooks):
        print(note, file=sys.stderr)
    return 0


def _worksheet_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=_path, metavar="FOLDER")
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
    key = write_worksheets(arguments.folder, arguments.students, seed)
    advice = _(
        "Print or share {sheets}. Keep the folder to yourself: {key} has the answers.",
        sheets=key.with_name(CLASS_FILE),
        key=key.name,
    )
    print(advice)
    return 0


SUBCOMMANDS: dict[Callable[[Namespace], int], Callable[[ArgumentParser], None]] = {
    handout: _handout_arguments,
    mark: _mark_arguments,
    lecture: _lecture_arguments,
    worksheet: _worksheet_arguments,
}
