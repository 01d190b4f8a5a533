"""The exercises by name: the course's own, and those that a notebook defines."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

from ionoteach.arguments import Refusal, refuse_quantity
from ionoteach.homework.own_function import holds_blank
from ionoteach.homework.verdict import Stop, Verdict, require_answer, unanswered
from ionoteach.language import _

Judge = Callable[[object], Verdict]
_CHECKS = "ionoteach.course.checks"


@dataclass(frozen=True)
class Exercise:
    """How an answer is judged, and what a right one earns."""

    judge: Judge
    points: float = 1
    #: False where a notebook that is handed in cannot hold the answer.
    counts: bool = True

    def verdict(self, answer: object) -> Verdict:
        """What the judge says of `answer`, which may still be or hold `...`."""
        refuse_quantity(answer)
        try:
            require_answer(answer)
            verdict = self.judge(answer)
        except Stop as stop:
            verdict = stop.verdict
        return unanswered() if verdict.correct is False and holds_blank(answer) else verdict


#: The exercises that this notebook has set. They take the place of the course's.
DEFINED: dict[str, Exercise] = {}
_COURSE: dict[str, Exercise] = {}


def exercise(name: str, points: float = 1, counts: bool = True) -> Callable[[Judge], Judge]:
    """Register the decorated function as the judge of one of the course's exercises."""

    def register(judge: Judge) -> Judge:
        _COURSE[name] = Exercise(judge, points, counts)
        return judge

    return register


def of_course(name: str) -> Exercise | None:
    """The course's exercise of this name. "abel.x" is registered by loading `checks/abel.py`."""
    lesson = name.partition(".")[0]
    if lesson.isidentifier() and find_spec(f"{_CHECKS}.{lesson}"):
        import_module(f"{_CHECKS}.{lesson}")
    return _COURSE.get(name)


def find(name: str) -> Exercise:
    """The notebook's exercise of this name, or else the course's."""
    if found := DEFINED.get(name) or of_course(name):
        return found
    raise Refusal(_("There is no exercise {name}.", name=repr(name)))


class Checker:
    """What `check` and `yours_or_ours` ask. `mark` puts one in its place that records answers."""

    def check(self, name: str, answer: object) -> Verdict:
        """The verdict on an answer."""
        return find(name).verdict(answer)

    def passes(self, name: str, function: object) -> bool:
        """Whether the lesson can go on with the student's function."""
        return bool(self.check(name, function))


checker = Checker()
