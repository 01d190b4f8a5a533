"""Where each exercise's judge is found. A judge takes an answer and gives a verdict."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

from ionoteach.arguments import Refusal
from ionoteach.homework.verdict import Stop, Verdict, require_answer
from ionoteach.language import _

Judge = Callable[[object], Verdict]

#: The exercises that this notebook has set, by name.
DEFINED: dict[str, Judge] = {}
_COURSE: dict[str, Judge] = {}
_CHECKS = "ionoteach.course.checks"


def exercise(name: str) -> Callable[[Judge], Judge]:
    """Register the decorated function as the judge of one of the course's exercises."""
    return lambda judge: _COURSE.setdefault(name, judge)


def judge_of(name: str) -> Judge:
    """A defined judge, or the course's, whose module is loaded when it is first needed."""
    if name in DEFINED:
        return DEFINED[name]
    lesson = name.partition(".")[0]
    if lesson.isidentifier() and find_spec(f"{_CHECKS}.{lesson}"):
        import_module(f"{_CHECKS}.{lesson}")
    if name not in _COURSE:
        raise Refusal(_("There is no exercise {name}.", name=repr(name)))
    return _COURSE[name]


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
