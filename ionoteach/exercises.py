"""Set an exercise, and check an answer to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import lazy_loader

from ionoteach.arguments import Refusal, non_negative, single
from ionoteach.homework import registry
from ionoteach.homework.keys import Form, Hidden, key_for
from ionoteach.homework.verdict import Verdict
from ionoteach.language import _

if TYPE_CHECKING:  # loaded when it is first used
    from .course.lesson11_project.echoes import own_record as own_record
else:
    __getattr__ = lazy_loader.attach(
        "ionoteach.course.lesson11_project", submod_attrs={"echoes": ["own_record"]}
    )[0]

__all__ = ["check", "define", "marked_later", "own_record", "yours_or_ours"]


def __dir__() -> list[str]:
    return __all__


def check(exercise: str, answer: object = ...) -> Verdict:
    """Say whether an answer is right and, if not, what is likely wrong.

    Parameters
    ----------
    exercise : str
        The exercise's name: one of the course's, or one given to `define`.
    answer : object
        The answer, in the unit that the exercise asks for. `...` is no answer yet.

    Returns
    -------
    Verdict
        Its `correct` is True, False, or None for no answer. Its `message` is the advice.

    Examples
    --------
    >>> check("example.height", 32)
    ✗ Not yet. That is the height above h_0. You forgot to add h_0.
    """
    return registry.checker.check(exercise, answer)


def define(
    name: str,
    right: Any,
    tolerance: float | Sequence[float] | None = None,
    mistakes: Any = None,
    *,
    cases: Iterable[Sequence[Any]] | None = None,
    points: float = 1,
) -> None:
    """Set an exercise of your own, so that `check(name, answer)` judges it.

    Parameters
    ----------
    name : str
        Any name, such as "mine.height". The name of one of the course's exercises replaces it.
    right : number, list of numbers, letter, function or sympy expression
        The right answer. Its values are fixed now, whatever the notebook does later.
    tolerance : float or list of float, optional
        How far a number may be from the right one, in the answer's own unit: one for all, or one
        for each item of a list. By default it is a millionth of each right number.
    mistakes : dict, optional
        For each likely wrong answer, what to tell the student. Write a list as a tuple.
    cases : list of tuples, optional
        For a function, the arguments to try it with. By default, small whole numbers. For an
        expression, values of its symbols in alphabetical order. By default, 0.1 to 1000.
    points : float
        What a right answer earns in the workbook of `ionoteach mark`.

    Returns
    -------
    None

    Examples
    --------
    >>> define("mine.height", 122, tolerance=0.1, mistakes={32: "You forgot h0."})
    >>> check("mine.height", 32)
    ✗ Not yet. You forgot h0.
    >>> define("mine.delay", lambda height: height / 150, 1e-3, cases=[(100,), (250,)])
    >>> check("mine.delay", lambda h: 2 * h / 300)
    ✓ Right.
    """
    points = single(non_negative(points, "points"), "points")
    registry.DEFINED[name] = registry.Exercise(key_for(right, tolerance, mistakes, cases), points)


def marked_later(name: str, form: Form | None = None) -> None:
    """Set an exercise whose right answer only the lecturer has.

    `ionoteach handout` writes this in place of a `define` that is tagged `solution`.

    Parameters
    ----------
    name : str
        The exercise's name.
    form : {"number", "letter", "function", "expression"}, int or tuple, optional
        What the answer must be, or the length or shape of a list. `check` tests only this.

    Returns
    -------
    None

    Examples
    --------
    >>> marked_later("mine.peak", "number")
    >>> check("mine.peak", 300)
    Your answer will be marked later.
    >>> check("mine.peak", (300,5))
    ✗ Not yet. Python needs a decimal point, not a decimal comma.
    """
    registry.DEFINED[name] = registry.Exercise(Hidden(form))


def yours_or_ours(exercise: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """Your function if it passes the exercise's check, and until then the course's own.

    Parameters
    ----------
    exercise : str
        The name of an exercise that asks for a function.
    function : callable
        Your answer to it. Where it will be marked later, there is no other to use.

    Returns
    -------
    callable
        The function to go on with. A printed line says which it is.

    Examples
    --------
    >>> nodes = yours_or_ours("example.nodes", lambda fv, n: ...)
    This uses the course's function, until yours passes its check.
    >>> nodes(4, 6).round(2)
    array([3.86, 2.83, 1.04])
    """
    hidden = isinstance(registry.find(exercise).judge, Hidden)
    ours = function if hidden else answer_key(exercise)
    if not (hidden or callable(ours)):
        raise Refusal(_("The exercise {name} does not ask for a function.", name=repr(exercise)))
    if hidden or registry.checker.passes(exercise, function):
        print(_("This uses your function."))
        return function
    print(_("This uses the course's function, until yours passes its check."))
    return ours


def answer_key(exercise: str) -> Any:
    """What the exercise is judged against (see `Verdict.key`), or None if its check has no key."""
    return registry.find(exercise).verdict(object()).key
