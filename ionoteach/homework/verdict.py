"""What a check says, and how it judges a number or a letter."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array
from ionoteach.display import markup
from ionoteach.language import _

_EDGE = 1 + 1e-6  # 2.84 − 2.83 is a little over 0.01 in binary, and must still be within it


@dataclass(frozen=True, repr=False)
class Verdict:
    """`correct` is None while the exercise is unanswered.

    `evidence` is code and its output, and `picture` a PNG. `key` is what the answer was judged
    against: a `NumberKey`, a verdict for each letter, or the right function.
    """

    correct: bool | None
    message: str = ""
    evidence: str = ""
    picture: bytes = b""
    key: Any = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.correct is True

    def __repr__(self) -> str:
        return f"{self._heading()} {self.message}\n{self.evidence}".rstrip()

    def _repr_html_(self) -> str:
        html = f"<p><b>{self._heading()}</b> {markup(self.message)}</p>"
        if self.evidence:
            html += f'<pre style="white-space:pre-wrap">{escape(self.evidence)}</pre>'
        if self.picture:
            png, words = b64encode(self.picture).decode(), _("Your result over the right one")
            html += f'<img src="data:image/png;base64,{png}" alt="{words}" style="max-width:100%">'
        return html

    def _heading(self) -> str:
        if self.correct is None:
            return _("Not answered yet.")
        return "✓ " + _("Right.") if self.correct else "✗ " + _("Not yet.")


class Stop(Exception):
    """Ends a check early, with its verdict."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Reply(NamedTuple):
    """The verdict on every answer that lies within `tolerance` of `target`, in all its parts."""

    target: Array
    tolerance: Any  # one number, or one for each part
    verdict: Verdict


@dataclass(frozen=True)
class NumberKey:
    """All that a check of numbers can say. The first reply that fits is given.

    The first in the list is the right answer's. It is plain data, so a web page can judge by it.
    """

    replies: list[Reply]
    otherwise: Verdict

    def judge(self, values: Array) -> Verdict:
        """The verdict on `values`, which have the right answer's shape."""
        for target, tolerance, verdict in self.replies:
            if within(values, target, tolerance):
                return verdict
        return self.otherwise


def within(values: Array, target: Array, tolerance: Any) -> bool:
    """Whether each value is within its tolerance of the target, the edge included."""
    return bool(np.all(abs(values - target) <= tolerance * _EDGE))


def require_answer(answer: object) -> None:
    """Stop where the answer, or a part of it, is still `...`."""
    if answer is ... or answer is None:
        raise Stop(unanswered())
    if isinstance(answer, np.ndarray) and answer.dtype == object:
        answer = list(answer.flat)
    for part in answer if isinstance(answer, list | tuple) else ():
        require_answer(part)


def unanswered() -> Verdict:
    """The verdict on an exercise that still holds `...`."""
    return Verdict(None, _("Replace each ... with your answer, and run the cell again."))


def compare(
    answer: Any,
    right: ArrayLike,
    tolerance: Any,
    mistakes: Iterable[tuple[ArrayLike, str]] = (),
    praise: str = "",
    otherwise: str = "",
) -> Verdict:
    """Judge a number or a list. `mistakes` pairs each likely wrong result with what to say."""
    right = np.asarray(right, dtype=float)
    replies = [Reply(right, tolerance, Verdict(True, praise))]
    for result, advice in mistakes:
        replies.append(Reply(np.asarray(result, dtype=float), tolerance, Verdict(False, advice)))
    key = NumberKey(
        [*replies, *_slips(right, tolerance)],
        Verdict(False, otherwise or _("Go through your steps again, or open the hint.")),
    )
    try:
        verdict = key.judge(numbers(answer, right.shape))
    except Stop as stop:
        verdict = stop.verdict
    return replace(verdict, key=key)


def _slips(right: Array, tolerance: Any) -> Iterator[Reply]:
    """What can go wrong with any number: its rounding, its last digits, its unit."""
    size = abs(right).max()
    rounded = Verdict(False, _("You have rounded too far. Give more decimals."))
    for decimals in range(6):
        for nudge in (-1e-9, 1e-9):  # a half may be rounded either way
            target = np.round(right + nudge, decimals)
            if not within(target, right, tolerance) and abs(target - right).max() < 0.1 * size:
                yield Reply(target, 1e-9, rounded)
    close = _("That is close, but not close enough. Keep more digits, and check each step.")
    yield Reply(right, 0.01 * (abs(right) if np.ndim(tolerance) else size), Verdict(False, close))
    units = Verdict(False, _("The digits are right, but not the power of ten. Check the units."))
    for power in range(-12, 13):
        if power and not within(right, 0 * right, 2 * tolerance):
            yield Reply(right * 10.0**power, tolerance * 10.0**power, units)


def floats(answer: Any) -> Array:
    """The answer as real numbers, or NaN where it is something else."""
    try:
        values = np.asarray(answer.replace(",", ".") if isinstance(answer, str) else answer)
        return np.array(np.nan) if values.dtype.kind == "c" else values.astype(float)
    except (TypeError, ValueError, OverflowError):
        return np.array(np.nan)


def numbers(answer: Any, shape: tuple[int, ...] = ()) -> Array:
    """The answer as finite floats of this shape."""
    halves = isinstance(answer, tuple) or (
        shape and isinstance(answer, list) and all(type(part) is int for part in answer)
    )
    if halves and len(answer) == 2 * np.prod(shape):
        raise Stop(Verdict(False, _("Python needs a decimal point, not a decimal comma.")))
    values = floats(answer).squeeze()
    if values.shape == shape and np.isfinite(values).all():
        return values
    if shape:
        raise Stop(Verdict(False, _("Give a list of {count} numbers.", count=np.prod(shape))))
    raise Stop(Verdict(False, _("Give one finite number, with no unit.")))


def choose(answer: object, right: str, replies: Mapping[str, str]) -> Verdict:
    """Judge a multiple choice. `replies` holds what to say to each letter."""
    key = {letter: Verdict(letter == right, reply) for letter, reply in replies.items()}
    letters = ", ".join(f'"{letter}"' for letter in key)
    no_letter = Verdict(False, _("Answer with one of {letters}, in quotes.", letters=letters))
    letter = answer.strip(" ()").lower() if isinstance(answer, str) else ""
    return replace(key.get(letter, no_letter), key=key)
