"""How a check judges a function that the student wrote."""

import traceback
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import redirect_stdout, suppress
from copy import copy
from dataclasses import dataclass, replace
from io import StringIO
from textwrap import shorten
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array
from ionoteach.drawing.style import READING, TRUTH, panels, styled
from ionoteach.homework.verdict import Stop, Verdict, floats, require_answer, unanswered
from ionoteach.language import _

Function = Callable[..., Any]
_PRINTED_LINES = 10


@dataclass(frozen=True, repr=False)
class Shown:
    """A function to hand to the student's, with the `code` that shows it. It takes lists too."""

    code: str
    function: Function

    def __call__(self, *arguments: Any) -> Any:
        return self.function(
            *(np.array(a) if isinstance(a, list | tuple) else a for a in arguments)
        )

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
    mistakes, verdict = list(mistakes), Verdict(True, praise)
    try:
        for case in cases:
            _try_case(function, case, right, tolerance, mistakes)
    except Stop as stop:
        verdict = stop.verdict
    if overlay and callable(function) and verdict.correct is not None:
        verdict = replace(verdict, picture=overlay.png(function, right))
    return replace(verdict, key=right)


def call(function: Any, *arguments: object, printed: StringIO | None = None) -> Any:
    """The result of a student's function. Whatever it raises becomes the verdict."""
    if not callable(function):
        raise Stop(Verdict(False, _("Pass the function itself: its name, with no brackets.")))
    try:
        with redirect_stdout(printed or StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = function(
                *(copy(a) if isinstance(a, np.ndarray | list) else a for a in arguments)
            )
    except (Exception, SystemExit) as error:
        if "ellipsis" in str(error).lower():  # Python's name for a ... left in the function
            raise Stop(unanswered()) from error
        cause = f"{type(error).__name__}: {error}"
        message = _("Your function stopped with {cause}", cause=shorten(cause, 300))
        raise Stop(Verdict(False, message, _line_that_raised(error))) from error
    if result is None:
        raise Stop(Verdict(None, _("Your function returns nothing. Does it end with return?")))
    require_answer(result)
    return result


@np.errstate(all="ignore")  # a likely mistake may well give NaN
def _try_case(
    function: Any,
    case: Sequence[Any],
    right: Function,
    tolerance: float,
    mistakes: list[tuple[Function, str]],
) -> None:
    """Stop where `function` fails on this case, and show the call and what came of it."""
    expected, printed = floats(right(*case)), StringIO()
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
        named = (
            advice for wrong, advice in mistakes if _same(values, floats(wrong(*case)), tolerance)
        )
        verdict = Verdict(
            False,
            next(named, "") or _advice(values, expected),
            _("gives {result}", result=_code(result))
            + "\n"
            + _("should give {result}", result=_code(expected)),
        )
    name = getattr(function, "__name__", "function")
    arguments = [f"np.array({_code(a)})" if isinstance(a, np.ndarray) else _code(a) for a in case]
    lines = [f">>> {name}({', '.join(arguments)})"]
    lines += [line[:200] for line in printed.getvalue().splitlines()[:_PRINTED_LINES]]
    raise Stop(replace(verdict, evidence="\n".join([*lines, verdict.evidence]).rstrip()))


def _same(values: Array, target: Array, tolerance: float) -> bool:
    values, target = values.squeeze(), target.squeeze()
    return values.shape == target.shape and np.allclose(
        values, target, 0, tolerance, equal_nan=True
    )


def _advice(values: Array, expected: Array) -> str:
    if not np.isfinite(values).all():
        return _("Your function must return finite, real numbers.")
    if values.squeeze().shape == expected.squeeze().shape:
        return _("Work this case by hand, and print each step of your function to compare.")
    return _(
        "The number of values returned is {given}, and should be {wanted}.",
        given=" × ".join(map(str, values.shape)) or 1,
        wanted=" × ".join(map(str, expected.shape)) or 1,
    )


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
