"""Where each exercise's judge is found. A judge takes an answer and gives a verdict."""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules

from ionoteach import course
from ionoteach.arguments import Refusal
from ionoteach.course.common.verdict import Stop, Verdict, require_answer
from ionoteach.language import _

Judge = Callable[[object], Verdict]

#: The exercises that this notebook has set, by name.
DEFINED: dict[str, Judge] = {}
_FOLDERS = {folder.name.split("_")[-1]: folder.name for folder in iter_modules(course.__path__)}


def judge_of(exercise: str) -> Judge:
    """A defined judge, or the course's: "abel.name" is `name` in lesson 3's `checks.py`."""
    if exercise in DEFINED:
        return DEFINED[exercise]
    lesson, _dot, name = exercise.partition(".")
    try:
        return getattr(import_module(f"ionoteach.course.{_FOLDERS[lesson]}.checks"), name)
    except (KeyError, ImportError, AttributeError):
        raise Refusal(_("There is no exercise {name}.", name=repr(exercise))) from None


def verdict_of(judge: Judge, answer: object) -> Verdict:
    """What `judge` says of `answer`, which may still be `...`."""
    try:
        require_answer(answer)
        return judge(answer)
    except Stop as stop:
        return stop.verdict


class _Later(Verdict):
    def _heading(self) -> str:
        return _("Your answer will be marked later.")


def later(answer: object) -> Verdict:
    """The judge of an exercise whose right answer is not in the notebook."""
    return _Later(None)
