"""The `ionoteach` command. A subcommand is a function, whose docstring is its help."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

from ionoteach.arguments import Refusal
from ionoteach.command import homework, invert, lab
from ionoteach.language import LANGUAGES, set_language

#: Each subcommand, with the function that declares its arguments.
SUBCOMMANDS = lab.SUBCOMMANDS | invert.SUBCOMMANDS | homework.SUBCOMMANDS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # Windows pipes lack θ and ′
    parser = _Parser(prog="ionoteach", description="From radio echoes to true heights.")
    subparsers = parser.add_subparsers(dest="command", required=True)
    for run, declare_arguments in SUBCOMMANDS.items():
        subparser = subparsers.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        subparser.set_defaults(run=run)
        declare_arguments(subparser)
        subparser.add_argument("--lang", choices=LANGUAGES, default="en", help="default: en")
    words = _with_negative_values(sys.argv[1:] if argv is None else argv)
    arguments, unknown = parser.parse_known_args(words)
    if hasattr(arguments, "server_options"):
        arguments.server_options, arguments.words = unknown, words
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    set_language(arguments.lang)
    try:
        return arguments.run(arguments)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python must not flush to it at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (Refusal, OSError) as error:
        print(f"ionoteach: {_message(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _with_negative_values(argv: Sequence[str]) -> list[str]:
    """Join a value such as -6.9,107.6 to its option, or argparse takes it for another option."""
    words: list[str] = []
    for word in argv:
        if re.match(r"-\.?\d", word) and words and re.fullmatch(r"--[\w-]+", words[-1]):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _message(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)
