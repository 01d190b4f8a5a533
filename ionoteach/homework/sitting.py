"""Run a notebook's code to its end, whatever its cells do, and tell what came of it."""

import ast
import gc
import io
import os
import pickle
import random
import sys
from base64 import b64decode
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from textwrap import shorten
from typing import Any
from unittest.mock import MagicMock

import cloudpickle
import numpy as np
from IPython.core.displaypub import DisplayPublisher
from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from traitlets.config import Config

from ionoteach.homework import registry, sandbox
from ionoteach.homework.answers import Asked, Recorder, judge
from ionoteach.homework.cells import bound, exercises_in, used
from ionoteach.homework.sandbox import Room, Send
from ionoteach.language import _

Code = Sequence[tuple[int, str]]
RESTARTS = 10  # after this many statements that had to be stopped, the rest is not run
_OUTPUT_LENGTH = 20_000  # of what one cell prints
_RECORDS = 20  # of one exercise's answers, this many of the last are looked at


@dataclass(frozen=True)
class Task:
    """`code` pairs a cell's index with its source. The outputs of the cells in `shown` are kept.

    A `trusted` notebook is the lecturer's: it also tells what it defined, and which files it read.
    After a cell in `undone`, the random generators and the variables named there are put back.
    """

    code: Code
    asked: Mapping[str, Asked | None] = field(default_factory=dict)
    shown: Collection[int] = ()
    trusted: bool = False
    undone: Mapping[int, set[str]] = field(default_factory=dict)
    left_out: Collection[tuple[int, int]] = ()


@dataclass
class Sitting:
    """What one run left. `errors` and `outputs` go by cell; `records` and `defined` by exercise."""

    errors: dict[int, str] = field(default_factory=dict)
    outputs: dict[int, list[Any]] = field(default_factory=dict)
    records: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))
    defined: dict[str, tuple[int, registry.Exercise]] = field(default_factory=dict)
    read: list[str] = field(default_factory=list)
    changed: dict[int, list[str]] = field(default_factory=dict)  # what was put back, by cell


def sit(task: Task, room: Room) -> Sitting:
    """Run the code. A statement that has to be stopped is left out of a new run."""
    stops: dict[tuple[int, int], str] = {}
    while True:
        messages, stopped = sandbox.run(_work, replace(task, left_out=set(stops)), room)
        sitting, place = _read(messages, task)
        hopeless = stopped == sandbox.OVERTIME or place in stops or len(stops) == RESTARTS
        if not stopped or hopeless:
            break
        stops[place] = stopped
    if stopped:
        why = sandbox.TIMEOUT if stopped == sandbox.OVERTIME else stopped
        sitting.errors |= {cell: why for cell, _source in task.code[place[0] :]}
    sitting.errors |= {task.code[position][0]: why for (position, _line), why in stops.items()}
    return sitting


def _read(messages: list[Any], task: Task) -> tuple[Sitting, tuple[int, int]]:
    """What the process told, which a student may forge, and the last statement it began."""
    sitting, place = Sitting(), (0, 0)
    for message in messages:
        match message:
            case ["at", int(position), int(line)] if position in range(len(task.code)):
                place = position, line
            case ["error", int(cell), ""]:  # its second try went well
                sitting.errors.pop(cell, None)
            case ["error", int(cell), str(error)]:
                sitting.errors.setdefault(cell, error)
            case ["outputs", int(cell), list(outputs)]:
                sitting.outputs[cell] = outputs
            case ["record", int(cell), str(name), dict(record), retried]:
                records = sitting.records[name]  # a second try never replaces a later cell's answer
                records.insert(0 if retried else len(records), record | {"cell": cell})
            case ["changed", cell, names] if task.trusted and names:
                sitting.changed[cell] = names
            case ["end", defined, read] if task.trusted:
                sitting.defined, sitting.read = pickle.loads(b64decode(defined)), read
    return sitting, place


def verdicts(
    sitting: Sitting, exercises: Mapping[str, registry.Exercise | None], room: Room
) -> dict[str, list[Any]]:
    """For each recorded exercise: whether it is right, the advice, and the answer as given.

    They are judged in a process that runs none of the student's code. An answer that stops it,
    such as a formula that takes an hour to work out, gets no verdict.
    """
    found: dict[str, list[Any]] = {}
    left = [(n, e, r[-_RECORDS:]) for n, e in exercises.items() if (r := sitting.records.get(n))]
    while left:
        judged = [message for message in sandbox.run(judge, left, room)[0] if message]
        found |= {name: verdict for name, *verdict in judged}
        left = left[len(judged) + 1 :]
    return found


class _Screen(DisplayPublisher):
    """Collects a cell's outputs, in the notebook's own format, while `outputs` is not None."""

    outputs: list[dict[str, Any]] | None = None

    def publish(self, data: Any, metadata: Any = None, *others: Any, **options: Any) -> None:
        if self.outputs is not None and not options.get("update"):
            output = {"output_type": "display_data", "data": data, "metadata": metadata or {}}
            self.outputs.append(output)

    def clear_output(self, wait: bool = False) -> None:
        pass


class _Printer(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, screen: _Screen | None) -> None:
        self.screen = screen

    def write(self, text: str) -> int:
        if self.screen and (outputs := self.screen.outputs) is not None:
            if not outputs or "text" not in outputs[-1]:
                outputs.append({"output_type": "stream", "name": "stdout", "text": ""})
            outputs[-1]["text"] = (outputs[-1]["text"] + text)[:_OUTPUT_LENGTH]
        return len(text)


class _Formatter(DisplayFormatter):
    """Draws no figure that nobody will see."""

    def format(self, obj: object, *arguments: Any, **options: Any) -> Any:
        if _Shell.instance().display_pub.outputs is None:
            return {}, {}
        return super().format(obj, *arguments, **options)


class _Shell(InteractiveShell):
    """IPython with no kernel. Commands and %pip do nothing, or a notebook could change Python."""

    def init_display_formatter(self) -> None:
        self.display_formatter = _Formatter(parent=self)

    def _nothing(self, *arguments: Any, **options: Any) -> Any:
        return []

    system = getoutput = enable_gui = ask_exit = _nothing

    def run_cell_magic(self, magic_name: str, line: str, cell: str) -> Any:
        scripts = self.magics_manager.registry["ScriptMagics"].script_magics
        if magic_name not in (*scripts, "script", "sx", "system", "!"):
            return super().run_cell_magic(magic_name, line, cell)


def _work(task: Task, send: Send) -> None:
    """In the notebook's process: run each cell, and those with a NameError once more."""
    config = Config(HistoryManager={"enabled": False})
    shell = _Shell.instance(config=config, display_pub_class=_Screen)
    shell.enable_matplotlib("inline")
    sys.stdin, sys.stdout, sys.stderr = io.StringIO(), _Printer(shell.display_pub), _Printer(None)
    sys.path.insert(0, os.getcwd())  # noqa: PTH109
    sys.modules["google.colab"] = sys.modules.setdefault("google", MagicMock()).colab = MagicMock()  # type: ignore[attr-defined]
    np.random.seed()  # noqa: NPY002 (a fork would repeat its server's numbers)
    opened = _watch_files() if task.trusted else {}
    registry.checker = recorder = Recorder(task.asked)
    defined: dict[str, tuple[int, registry.Exercise]] = {}
    undone = dict(task.undone)  # a cell's index comes again with the check that it answers
    private: set[Any] = set()

    def run(position: int, retried: bool) -> str:
        cell, source = task.code[position]
        shell.display_pub.outputs = [] if cell in task.shown else None
        undo = cell in undone and _snapshot(shell.user_ns, undone.pop(cell), private)
        error = _run_cell(shell, recorder, task, position, send)
        if undo:
            send("changed", cell, sorted(set(undo())))
        for name, record in recorder.records.items():
            send("record", cell, name, record, retried)
        recorder.records.clear()
        for name, exercise in registry.DEFINED.items():
            if name not in defined or defined[name][1] is not exercise:
                defined[name] = cell, exercise
        if cell in task.shown:
            send("outputs", cell, shell.display_pub.outputs)
        if error or retried:
            send("error", cell, error)
        return error

    errors = [run(position, False) for position in range(len(task.code))]
    for position, error in enumerate(errors):
        if error.startswith("NameError") and not task.trusted:  # it may stand above what it needs
            run(position, True)
    if task.trusted:
        modules = [vars(module).get("__file__") for module in list(sys.modules.values()) if module]
        read = [path for path, is_read in opened.items() if is_read]
        send("end", pickle.dumps(defined), [*read, *(m for m in modules if isinstance(m, str))])


def _run_cell(shell: Any, recorder: Recorder, task: Task, position: int, send: Send) -> str:
    """The cell's first error. After it, the statements that do not depend on it still run."""
    send("at", position, 0)
    errors: list[BaseException] = []
    statements: list[ast.stmt] = []
    try:
        source = shell.transform_cell(task.code[position][1])
        file = shell.compile.cache(source, position)  # so that `inspect` finds a function's source
        statements = [] if (position, 0) in task.left_out else ast.parse(source, file).body
    except (SyntaxError, ValueError) as error:
        errors.append(error)
    spoilt: set[str] = set()
    for line, statement in enumerate(statements, start=1):
        if (position, line) in task.left_out:
            recorder.passed |= dict.fromkeys(exercises_in([ast.unparse(statement)]), False)
        if (position, line) in task.left_out or used(statement) & spoilt:
            spoilt |= bound(statement)
            continue
        send("at", position, line)
        match statement:  # the course's function stands in even where the student's was never made
            case ast.Assign(value=ast.Call(ast.Name("yours_or_ours"), [_name, ast.Name(function)])):
                shell.user_ns.setdefault(function, ...)
        try:
            if statement is statements[-1] and isinstance(statement, ast.Expr):
                value = eval(compile(ast.Expression(statement.value), file, "eval"), shell.user_ns)
                if value is not None and not source.rstrip().endswith(";"):
                    shell.user_ns["_"] = value
                    display(value)
            else:
                exec(compile(ast.Module([statement], []), file, "exec"), shell.user_ns)
            spoilt -= bound(statement)
        except BaseException as error:  # the notebook's code may raise anything
            errors.append(error)
            spoilt |= bound(statement)
    shell.events.trigger("post_execute")  # shows the figures
    return shorten(f"{type(errors[0]).__name__}: {str(errors[0])[:600]}", 300) if errors else ""


def _generators() -> set[Any]:
    """Each random generator, even one inside a function or a module of the notebook's own."""
    kinds = np.random.BitGenerator, np.random.RandomState, random.Random
    made = {one for one in gc.get_objects() if issubclass(type(one), kinds) and _pickled(one)}
    return made | {np.random.normal.__self__, random.random.__self__}  # type: ignore[attr-defined]


def _snapshot(variables: dict[str, Any], names: set[str], private: set[Any]) -> Callable[..., Any]:
    """A function that puts back these variables and the generators, and yields those that changed.

    Generators that are made meanwhile join the `private` ones, which are never put back.
    """
    states = {one: (one.__getstate__(), _pickled(one)) for one in _generators() - private}
    before = {name: variables[name] for name in names if name in variables}
    contents = {name: _pickled(value) for name, value in before.items()}
    # A figure is pickled differently each time, so a change to it cannot be told.
    contents = {name: old for name, old in contents.items() if old == _pickled(before[name])}

    def undo() -> Iterator[str]:
        private.update(_generators() - set(states))
        for generator, (state, content) in states.items():
            if _pickled(generator) != content:
                generator.__setstate__(state)
                yield _("the next random numbers")
        yield from (name for name in before if variables.get(name) is not before[name])
        variables.update(before)  # first, since a function is pickled by its name
        for name, content in contents.items():
            if content and _pickled(before[name]) != content:
                variables[name] = pickle.loads(content)
                yield name

    return undo


def _pickled(value: object) -> bytes:
    for pickler in pickle, cloudpickle:  # the second copies a function's variables too
        with suppress(Exception):  # a file or a widget, each of which refuses in its own way
            return pickler.dumps(value)
    return b""


def _watch_files() -> dict[str, bool]:
    """From now on, note each file that is opened, and whether it was first opened to be read."""
    opened: dict[str, bool] = {}

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            path = os.path.abspath(os.fsdecode(arguments[0]))  # noqa: PTH100
            opened.setdefault(path, not arguments[2] & os.O_TRUNC)

    sys.addaudithook(hook)
    return opened
