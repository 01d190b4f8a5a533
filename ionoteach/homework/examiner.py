"""Runs inside a student's kernel, and judges their answers by the lecturer's checks."""

from __future__ import annotations

import ast
import builtins
import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import cloudpickle
from IPython import get_ipython

from ionoteach.homework.cells import speaking
from ionoteach.homework.registry import DEFINED, judge_of, later, verdict_of

# Many times what a lesson needs, so only a runaway loop meets them.
MEMORY_BYTES, FILE_BYTES = 2_000_000_000, 100_000_000


class Examiner(ast.NodeTransformer):
    """Takes over each `check` and `yours_or_ours` call, whatever those names now stand for."""

    def __init__(self, exercises: list[str], hidden: list[str], language: str, folder: str) -> None:
        self.folder, self.language, self.shell = Path(folder), language, get_ipython()
        self.judges = cloudpickle.loads((self.folder / "judges").read_bytes())
        self.judges |= {name: judge_of(name) for name in exercises if name not in self.judges}
        self.hidden = hidden
        self.verdicts: dict[str, tuple[bool | None, str]] = {}
        self.shell.ast_transformers.append(self)
        vars(builtins)["_examiner"] = self
        _confine(self.shell)

    def visit_Call(self, call: ast.Call) -> ast.AST:
        self.generic_visit(call)
        function = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
        arguments = [*call.args, *(keyword.value for keyword in call.keywords)]
        name = getattr(arguments[0], "value", None) if len(arguments) == 2 else None
        if function in ("check", "yours_or_ours") and name in self.judges:
            # A lambda lets the next exercise go on where the student's function was never defined.
            no_parameters = ast.arguments([], [], None, [], [], None, [])
            call.func = ast.Attribute(ast.Name("_examiner", ast.Load()), function, ast.Load())
            call.args, call.keywords = [arguments[0], ast.Lambda(no_parameters, arguments[1])], []
        return call

    def check(self, exercise: str, answer: Callable[[], object]) -> object:
        """Judge an answer. Of several answers to one exercise, the last counts."""
        given = answer()
        with speaking(self.language):
            verdict = verdict_of(self.judges[exercise], given)
        if verdict.correct is not None or exercise not in self.verdicts:
            self.verdicts[exercise] = verdict.correct, verdict.message
        return verdict

    def yours_or_ours(self, exercise: str, yours: Callable[[], object]) -> object:
        """A failed function may never end, so ours replaces it, unless ours is a secret."""
        if exercise in self.hidden or self.verdicts.get(exercise, [False])[0]:
            return yours()
        return verdict_of(self.judges[exercise], object()).key

    def finish(self, is_project: bool) -> None:
        """Leave the verdicts in the folder, and for a project what it should have found."""
        found: dict[str, Any] = {"verdicts": self.verdicts}
        if is_project:
            from ionoteach.homework.project import expected

            with speaking(self.language):
                found["project"] = expected(self.shell.user_ns)
        (self.folder / "found").write_text(json.dumps(found), encoding="utf-8")


def store_judges(exercises: list[str], folder: str) -> None:
    """In the lecturer's kernel: keep what the notebook defined, for the students' kernels."""
    if hidden := [name for name in exercises if judge_of(name) is later]:
        raise ValueError(f"{hidden[0]} is only marked for later: this is the students' edition")
    Path(folder, "judges").write_bytes(cloudpickle.dumps(DEFINED))


def _confine(shell: Any) -> None:
    """Throw all output away, and keep accidents from reaching the lecturer's machine."""
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    shell.ast_node_interactivity = "none"
    # `system` runs !commands and %pip, which could change what every other student runs with.
    shell.display_pub.publish = shell.system = shell.ask_exit = lambda *args, **options: None
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limits
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (FILE_BYTES, FILE_BYTES))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
