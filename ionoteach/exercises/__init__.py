"""Checks for the exercises. The check named "lesson.name" is the function `name` in `lesson.py`."""

from importlib import import_module

from ionoteach.exercises.verdict import Stop, Verdict, require_answer
from ionoteach.language import _

__all__ = ["check"]


def check(exercise: str, answer: object = ...) -> Verdict:
    """Say whether `answer` is right and, if not, what is likely wrong. `...` is no answer yet."""
    lesson, _dot, name = exercise.partition(".")
    try:
        judge = getattr(import_module(f"{__name__}.{lesson}"), name)
    except (ImportError, AttributeError):
        raise ValueError(_("There is no exercise {name}.", name=repr(exercise))) from None
    try:
        require_answer(answer)
        return judge(answer)
    except Stop as stop:
        return stop.verdict
