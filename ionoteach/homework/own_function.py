"""How a check judges a function that the student wrote."""

import ast
import inspect
import traceback
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import redirect_stdout, suppress
from copy import copy
from dataclasses import dataclass, replace
from io import StringIO
from textwrap import dedent, shorten
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array, refuse_quantity
from ionoteach.drawing.style import READING, TRUTH, panels, styled
from ionoteach.homework.verdict import Stop, Verdict, floats, require_answer, unanswered, within
from ionoteach.language import _

Function = Callable[..., Any]
_PRINTED_LINES, _LINE_LENGTH = 10, 200  # of what a function prints, this much is shown


@dataclass(frozen=True, repr=False)
class Shown:
    """A function to hand to the student's, with the `code` that shows it. It takes lists too."""

    code: str
    function: Function

    def __call__(self, *arguments: Any) -> Any:
        arrays = (np.array(a) if isinstance(a, list | tuple) else a for a in arguments)
        return self.function(*arrays)

    def __repr__(self) -> str:
        return self.code


@dataclass(frozen=True)
class Overlay:
    """A picture of the student's result over the right one. `curve(function)` gives x and y."""

    curve: Callable[[Function], tuple[ArrayLike, ArrayLike]]
    xlabel: str
    ylabel: str

    @styled
    def png(self, function: Function, right: Function) -> bytes:
        """The picture, or nothing where `function` gives no curve."""
        with suppress(Stop):
            x, y = map(floats, call(self.curve, function))
            if x.ndim == 1 and x.shape == y.shape and np.isfinite(y).any():
                figure, (axes,) = panels(height=2.8)
                axes.plot(*self.curve(right), **TRUTH, label=_("the right result"))
                axes.plot(x, y, **READING, label=_("your function"))
                axes.set(xlabel=self.xlabel, ylabel=self.ylabel)
                axes.locator_params(axis="x", integer=True)
                figure.legend(loc="outside right upper")
                return figure._repr_png_()
        return b""


class Trial(NamedTuple):
    """One call of a function, what it must give, and what each likely mistake would give."""

    case: Sequence[Any]
    expected: Array
    tolerance: Any
    mistakes: Iterable[tuple[Array, str]]


class StandIn:
    """What `mark` hands to a judge in place of a student's function. It gets no picture."""

    holds_blank = False


class _Printed(StringIO):
    """Keeps the start of what is printed, so that an endless loop cannot fill the memory."""

    def write(self, text: str) -> int:
        return super().write(text) if self.tell() < 100 * _LINE_LENGTH else len(text)


def holds_blank(function: Any) -> bool:
    """Whether this is a function with a `...` left in it. An index, as in x[..., 0], is none."""
    if isinstance(function, StandIn):
        return function.holds_blank
    if not inspect.isfunction(function):
        return False
    try:
        return has_ellipsis(ast.parse(dedent(inspect.getsource(function))))
    except (OSError, SyntaxError):  # it came from `exec`, or is a lambda in a longer statement
        return ... in function.__code__.co_consts


def has_ellipsis(node: ast.AST) -> bool:
    """Whether the code has a `...` outside an index."""
    parts = [node.value] if isinstance(node, ast.Subscript) else ast.iter_child_nodes(node)
    return getattr(node, "value", None) is ... or any(map(has_ellipsis, parts))


def compare_function(
    function: Any,
    cases: Iterable[Sequence[Any]],
    right: Function,
    tolerance: float,
    mistakes: Iterable[tuple[Function, str]] = (),
    praise: str = "",
    overlay: Overlay | None = None,
) -> Verdict:
    """Judge `function` against `right` on each tuple of arguments in `cases`, simplest first.

    `mistakes` pairs each likely wrong function with what to say.
    """
    known = list(mistakes)

    def trial(case: Sequence[Any]) -> Trial:
        wrong = ((floats(mistake(*case)), advice) for mistake, advice in known)
        return Trial(case, floats(right(*case)), tolerance, wrong)

    verdict = judge_trials(function, map(trial, cases), praise)
    drawn = callable(function) and not isinstance(function, StandIn) and verdict.correct is not None
    if overlay and drawn and (verdict or not holds_blank(function)):
        verdict = replace(verdict, picture=overlay.png(function, right))
    return replace(verdict, key=right)


@np.errstate(all="ignore")  # a likely mistake may well give NaN
def judge_trials(function: Any, trials: Iterable[Trial], praise: str = "") -> Verdict:
    """The verdict on the first trial that `function` fails, or else the `praise`."""
    try:
        for trial in trials:
            _try(function, *trial)
    except Stop as stop:
        return stop.verdict
    return Verdict(True, praise)


def call(function: Any, *arguments: object, printed: StringIO | None = None) -> Any:
    """The result of a student's function. Whatever it raises becomes the verdict."""
    if not callable(function):
        raise Stop(Verdict(False, _("Pass the function itself: its name, with no brackets.")))
    copies = [copy(a) if isinstance(a, np.ndarray | list) else a for a in arguments]
    try:
        with redirect_stdout(printed or _Printed()), warnings.catch_warnings(action="ignore"):
            result = function(*copies)
        refuse_quantity(result)
    except (Exception, SystemExit) as error:  # the student's code may raise anything
        if "ellipsis" in str(error).lower():  # Python's name for a ... left in the function
            raise Stop(unanswered()) from error
        cause = f"{type(error).__name__}: {error}"
        message = _("Your function stopped with {cause}", cause=shorten(cause, 300))
        raise Stop(Verdict(False, message, _line_that_raised(error))) from error
    if result is None:
        raise Stop(Verdict(None, _("Your function returns nothing. Does it end with return?")))
    require_answer(result)
    return result


def _try(
    function: Any,
    case: Sequence[Any],
    expected: Array,
    tolerance: Any,
    mistakes: Iterable[tuple[Array, str]],
) -> None:
    """Stop where `function` fails on this case, and show the call and what came of it."""
    printed = _Printed()
    try:
        result = call(function, *case, printed=printed)
    except Stop as stop:
        if not callable(function) or (stop.verdict.correct is None and not printed.getvalue()):
            raise
        verdict = stop.verdict
    else:
        values = floats(result)
        if _same(values, expected, tolerance):
            return
        named = (advice for wrong, advice in mistakes if _same(values, wrong, tolerance))
        given = _("gives {result}", result=_code(result))
        wanted = _("should give {result}", result=_code(expected))
        verdict = Verdict(False, next(named, "") or _advice(values, expected), f"{given}\n{wanted}")
    name = getattr(function, "__name__", "function")
    arguments = [f"np.array({_code(a)})" if isinstance(a, np.ndarray) else _code(a) for a in case]
    lines = [f">>> {name}({', '.join(arguments)})"]
    lines += [line[:_LINE_LENGTH] for line in printed.getvalue().splitlines()[:_PRINTED_LINES]]
    raise Stop(replace(verdict, evidence="\n".join([*lines, verdict.evidence]).rstrip()))


def _same(values: Array, target: Array, tolerance: Any) -> bool:
    values, target = values.squeeze(), target.squeeze()
    if values.shape != target.shape or np.shape(tolerance) not in ((), target.shape):
        return False
    alike = (values == target) | (np.isnan(values) & np.isnan(target))
    return within(np.where(alike, 0, values), np.where(alike, 0, target), tolerance)


def _advice(values: Array, expected: Array) -> str:
    if not np.isfinite(values).all():
        return _("Your function must return finite, real numbers.")
    if values.squeeze().shape == expected.squeeze().shape:
        return _("Work this case by hand, and print each step of your function to compare.")
    given, wanted = (" × ".join(map(str, array.shape)) or 1 for array in (values, expected))
    advice = _("The number of values returned is {given}, and should be {wanted}.")
    return advice.format(given=given, wanted=wanted)


def _line_that_raised(error: BaseException) -> str:
    """The student's line. The first frame is `call`, and later files are those that they called."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [frame.line for frame in frames if frame.filename == frames[0].filename and frame.line]
    return _("stops at: {line}", line=own[-1]) if own else ""


def _code(value: Any) -> str:
    """`value` as Python would take it, with few digits."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return shorten(f"[{', '.join(map(_code, value[:50]))}]", 200, placeholder=" ...]")
    return f"{value:.7g}" if isinstance(value, float) else shorten(repr(value), 200)
