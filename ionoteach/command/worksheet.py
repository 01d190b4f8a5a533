"""Write an A4 worksheet for each student, each with its own ionogram, and an answer key."""

import secrets
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ionoteach.language import LANGUAGES, _, set_language


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--students", type=int, default=30, metavar="N", help="default: 30")
    parser.add_argument(
        "--seed",
        type=int,
        metavar="S",
        help="the same seed gives the same sheets (default: a secret one, printed on the key)",
    )
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="default: en")


def run(arguments: Namespace) -> int:
    from ionoteach.homework.worksheets.files import CLASS_FILE, write_worksheets

    set_language(arguments.lang)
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
