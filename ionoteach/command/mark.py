"""Mark the notebooks that students handed in, and print a CSV. This runs their code."""

import os
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path

from ionoteach.command.handout import add_source
from ionoteach.homework.marks import OPENING, report, write_csv
from ionoteach.language import _, set_language


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="notebook, folder or zip"
    )
    add_source(parser)
    parser.add_argument(
        "--report", type=Path, metavar="FILE.html", help="also write a page to read"
    )
    parser.add_argument("--seconds", type=int, default=30, help="time for each cell (default: 30)")


def run(arguments: Namespace) -> int:
    from tqdm import tqdm

    from ionoteach.homework import files, marking

    set_language(arguments.lang)
    page, seconds = arguments.report, max(arguments.seconds, 1)
    if page and (
        page.exists()
        and not page.read_bytes().startswith(OPENING.encode())
        or not page.parent.is_dir()
    ):
        raise ValueError(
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
            raise ValueError(_("There is no notebook in {path}.", path=arguments.paths[0]))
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
