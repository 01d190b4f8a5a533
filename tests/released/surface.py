"""What a release promises. `python -m tests.released.surface NAME` stores today's as NAME.json.

Of the earlier releases only the notebooks are kept, since students have stored those.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import sys
from importlib import import_module
from pathlib import Path

from ionoteach.command import SUBCOMMANDS, main
from tools import lessons

MODULES = ["", ".display", ".exercises", ".figures", ".symbolic", ".widgets"]


def parameters(function):
    """Each as "name", with "*" before it if keyword-only, and "=default" after it."""
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + f"={p.default!r}" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """Every public name and member, with its parameters if it can be called."""
    found = {}
    for suffix in MODULES:
        module = import_module("ionoteach" + suffix)
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(thing)
            if inspect.isclass(thing):
                fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
                found |= {f"{path}.{field.name}": [] for field in fields}
                for key, member in inspect.getmembers(thing):
                    if not key.startswith("_"):
                        found[f"{path}.{key}"] = parameters(member) if callable(member) else []
    return found


def flags():
    """For each subcommand, its flags with their choices, as its usage line gives them."""
    found = {}
    for run in SUBCOMMANDS:
        with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
            main([run.__name__, "--help"])
        usage = printed.getvalue().partition("\n\n")[0]
        words = re.findall(r"(--[\w-]+|\b[A-Z][\w.]+)(?:\s+\{(.*?)\})?", usage)
        found[run.__name__] = {word: re.findall(r"[^,]+", choices) for word, choices in words}
    return found


def inverted(table, *options):
    """The lines that `ionoteach invert` prints."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(["invert", str(table), *options]) == 0
    return printed.getvalue().splitlines()


def notebooks():
    """The code of each notebook, and for each exercise its solution and its check."""
    return {
        name: {
            "cells": [c.source for c in lessons.source_cells(name) if c.cell_type == "code"],
            "solutions": lessons.solutions(name),
        }
        for name in lessons.NAMES
    }


if __name__ == "__main__":
    parts = {"names": names(), "flags": flags(), "notebooks": notebooks()}
    lines = [
        f"{json.dumps(f'{part}/{key}')}: {json.dumps(value, ensure_ascii=False)}"
        for part, entries in parts.items()
        for key, value in entries.items()
    ]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    with Path(__file__).with_name(f"{sys.argv[1]}.json").open("x", encoding="utf-8") as file:
        file.write(text)
