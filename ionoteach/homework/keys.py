"""A lecturer's own exercises: the key that `define` fixes, and the form that a student is told."""

import inspect
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from numbers import Real
from string import ascii_lowercase
from typing import Any

import cloudpickle
import numpy as np

from ionoteach.arguments import Array, Refusal, refuse_quantity
from ionoteach.homework.own_function import StandIn, Trial, call, holds_blank, judge_trials
from ionoteach.homework.verdict import (
    Stop,
    Verdict,
    choose,
    compare,
    floats,
    numbers,
    unanswered,
    within,
)
from ionoteach.language import _

#: "number", "letter", "function", "expression", a list's length, or an array's shape.
Form = str | int | tuple[int, ...]

ROUNDING = 1e-6  # of each right number: room for arithmetic done in another order
_RESIDUE = 1e-18, 1e-12  # where rounding leaves a zero, such as cos(π/2), beside the other items
_POINTS = 16  # at which two expressions are compared


@dataclass(frozen=True)
class Key:
    """A judge that holds only plain data, so nothing that the notebook does later changes it.

    `values` are the right results: one array for numbers, and one for each case of a function or
    an expression. `mistakes` pairs the values of each likely wrong answer with what to say.
    """

    form: Form
    values: Sequence[Array]
    tolerances: Sequence[Any]
    mistakes: Sequence[tuple[Any, str]]
    letter: str = ""
    #: The cases, pickled, so that a function among them keeps the variables that it had.
    cases: bytes = b""
    reference: bytes = b""

    def __call__(self, answer: object) -> Verdict:
        if self.form == "letter":
            replies = dict(self.mistakes) | {self.letter: ""}
            # At least a to e are offered, so that the list does not give the answer away.
            letters = ascii_lowercase[: ascii_lowercase.index(max("e", *replies)) + 1]
            return choose(answer, self.letter, dict.fromkeys(letters, "") | replies)
        if self.form == "function":
            return self._of_function(answer)
        if self.form == "expression":
            return self._of_expression(answer)
        mistakes = [(values[0], advice) for values, advice in self.mistakes]
        return compare(answer, self.values[0], self.tolerances[0], mistakes)

    def _of_function(self, answer: object) -> Verdict:
        # Recorded results are judged where the lecturer's own modules cannot be imported.
        recorded = isinstance(answer, StandIn)
        cases = [()] * len(self.values) if recorded else cloudpickle.loads(self.cases)
        trials = (
            Trial(case, self.values[i], self.tolerances[i], [(v[i], a) for v, a in self.mistakes])
            for i, case in enumerate(cases)
        )
        verdict = judge_trials(answer, trials)
        return verdict if recorded else replace(verdict, key=_thawed(self.reference))

    def _of_expression(self, answer: Any) -> Verdict:
        formula, points = _expression(answer), cloudpickle.loads(self.cases)
        if {symbol.name for symbol in formula.free_symbols} - set(points[0]):
            return Verdict(False, _("Use only these symbols: {names}.", names=", ".join(points[0])))
        found = np.array([_value_at(formula, point) for point in points])
        for values, advice in [(self.values, None), *self.mistakes]:
            if within(found, np.array(values), np.array(self.tolerances)):
                return Verdict(advice is None, advice or "")
        return Verdict(False, _("Go through your steps again, or open the hint."))

    def fits_a_constant(self) -> bool:
        """Whether a function or an expression that ignores its arguments would be right."""
        if not self.cases or len({value.shape for value in self.values}) > 1:
            return False
        values, room = np.array(self.values), np.array(self.tolerances)
        parts = values.real, values.imag
        return all(np.all((part - room).max(0) <= (part + room).min(0)) for part in parts)

    def agrees_with(self, other: "Key") -> bool:
        """Whether both ask for the same answer, but for rounding."""
        shapes = [[value.shape for value in key.values] for key in (self, other)]
        return (self.letter, shapes[0]) == (other.letter, shapes[1]) and all(
            within(a, b, 1e-3 * np.minimum(room, ROUNDING * abs(a).max()))
            for a, b, room in zip(self.values, other.values, self.tolerances, strict=True)
        )


class _Later(Verdict):
    def _heading(self) -> str:
        return _("Your answer will be marked later.")


@dataclass(frozen=True)
class Hidden:
    """The judge where the key is not in the notebook. It knows at most the answer's form."""

    form: Form | None = None

    def __call__(self, answer: object) -> Verdict:
        if holds_blank(answer):
            return unanswered()
        if self.form == "letter":
            if not (isinstance(answer, str) and _is_letter(answer.strip(" ()"))):
                return Verdict(False, _('Answer with one letter in quotes, such as "a".'))
        elif self.form == "function":
            if not callable(answer):
                call(answer)
        elif self.form == "expression":
            _expression(answer)
        elif self.form is not None:
            numbers(answer, () if isinstance(self.form, str) else np.empty(self.form).shape)
        return _Later(None)


def key_for(right: Any, tolerance: Any, mistakes: Any, cases: Any) -> Key:
    """The key of a letter, a function, an expression or numbers. The arguments are `define`'s."""
    refuse_quantity([right, tolerance])
    mistakes = list(mistakes.items() if isinstance(mistakes, Mapping) else mistakes or ())
    if isinstance(right, str):
        replies = [(str(wrong).lower(), advice) for wrong, advice in mistakes]
        if not all(map(_is_letter, [right, *dict(replies)])):
            raise Refusal(_("An answer in quotes must be one letter. Write a number without them."))
        key = Key("letter", [], [], replies, letter=right.lower())
    else:
        key = _key_of_values(right, tolerance, mistakes, cases)
    for wrong, advice in mistakes:
        with suppress(Stop):
            if key(wrong).message == advice:
                continue
        raise Refusal(_("No answer would ever be told: {advice}", advice=advice))
    if cases is None and key.fits_a_constant():
        raise Refusal(constant_fits())
    return key


def constant_fits() -> str:
    """What to tell a lecturer whose cases test too little."""
    return _(
        "A constant would be right on all its cases. Give cases on which the results differ, "
        "as in cases=[(50,), (250,)]."
    )


def _key_of_values(right: Any, tolerance: Any, mistakes: list[Any], given: Any) -> Key:
    cases: list[Any] = []
    if given is not None:
        given = [case if isinstance(case, tuple) else (case,) for case in given]
    form: Form = ""
    if callable(right):
        form, cases = "function", _whole_numbers(right) if given is None else given
    elif getattr(right, "free_symbols", None):
        form, cases = "expression", _points(right, given)
    if form and not cases:
        raise Refusal(_("Say what to try the function with, as in cases=[(4, 6), (3, 10)]."))
    frozen = cloudpickle.dumps(cases) if form else b""

    @np.errstate(all="ignore")  # a likely mistake may well give NaN
    def values_of(answer: Any) -> list[Array]:
        if form == "function":  # on copies, since a function may change its arguments
            return [floats(answer(*case)).squeeze() for case in cloudpickle.loads(frozen)]
        return [_value_at(answer, point) for point in cases] if form else [floats(answer).squeeze()]

    values = values_of(right)
    if not all(value.size and np.isfinite(value).all() for value in values):
        raise Refusal(
            _("The right answer must be finite numbers, a letter, a function or an expression.")
        )
    shape = values[0].shape
    return Key(
        form or {0: "number", 1: values[0].size}.get(len(shape), shape),  # type: ignore[arg-type]
        values,
        _default_tolerances(values) if tolerance is None else _tolerances(values, tolerance),
        [(values_of(wrong), advice) for wrong, advice in mistakes],
        cases=frozen,
        reference=cloudpickle.dumps(right) if form == "function" else b"",
    )


def _default_tolerances(values: Sequence[Array]) -> list[Array]:
    """A millionth of each number. A zero gets that of the smallest other number, or of 1."""
    sizes = np.concatenate([abs(value).ravel() for value in values])
    low, high = _RESIDUE[0] * sizes.max(), _RESIDUE[1] * min(sizes.max(), 1e3)

    def is_zero(size: Array) -> Any:
        return (size == 0) | ((low < size) & (size < high))

    for_zero = sizes[~is_zero(sizes)].min(initial=1)
    return [ROUNDING * np.where(is_zero(abs(v)), for_zero, abs(v)) for v in values]


def _tolerances(values: Sequence[Array], given: Any) -> list[Array]:
    """The lecturer's tolerance, for each item of each of the `values`."""
    room = floats(given) if isinstance(given, Real | list | tuple | np.ndarray) else np.array(-1.0)
    fits = not room.ndim or all(value.shape == room.shape for value in values)
    if not (fits and np.all((room >= 0) & (room < np.inf))):
        raise Refusal(_("The tolerance must be zero or more: one number, or one for each item."))
    sizes = abs(values[0])
    if not room.ndim and sizes.ndim and np.any((sizes >= 1) & (10 * sizes < room)):
        raise Refusal(_("That tolerance is far larger than an item. Give one for each item."))
    return [np.broadcast_to(room, value.shape) for value in values]


def _whole_numbers(right: Any) -> list[tuple[Any, ...]]:
    """Cases of small whole numbers, at which the function has a value."""
    count = sum(p.default is p.empty for p in inspect.signature(right).parameters.values())
    cases = []
    for case in sorted(set(map(tuple, np.random.default_rng(0).integers(1, 10, (20, count))))):
        case = tuple(map(int, case))
        with suppress(Stop):
            cases += [case] if np.isfinite(floats(call(right, *case))).all() else []
    return cases


def _points(right: Any, given: Any) -> list[dict[str, Any]]:
    """Values for the expression's symbols: the `given` ones, or seeded ones where it is real."""
    symbols = sorted(right.free_symbols, key=str)
    if given is not None:
        if any(len(case) != len(symbols) for case in given):
            raise Refusal(_("Each case needs a value for {names}.", names=str(symbols)[1:-1]))
        return [{s.name: x for s, x in zip(symbols, case, strict=True)} for case in given]
    random = np.random.default_rng(0)

    def draw(symbol: Any, index: int) -> float:
        size = 10 ** random.uniform(-1, 3 if index % 2 else 0.7)
        if symbol.is_integer:
            size = 2 * int(random.integers(1, 7)) - (
                symbol.is_odd or not symbol.is_even and index % 2
            )
        either_sign = symbol.is_real and not symbol.is_nonnegative
        return -size if symbol.is_nonpositive or (either_sign and random.random() < 0.3) else size

    points = [{s.name: draw(s, index) for s in symbols} for index in range(4 * _POINTS)]
    finite = [(point, v) for point in points if np.isfinite(v := _value_at(right, point))]
    # Where a root is imaginary, equal formulas may differ in sign.
    real = [point for point, value in finite if not value.imag]
    return (real or [point for point, _value in finite])[:_POINTS]


def _expression(answer: Any) -> Any:
    """The answer as a sympy expression that is worked out."""
    import sympy as sp

    formula = sp.S(answer) if isinstance(answer, Real) and np.isfinite(floats(answer)) else answer
    if not isinstance(formula, sp.Expr) or formula.is_Matrix:
        raise Stop(Verdict(False, _("Give a sympy expression, with no quotes and no = sign.")))
    if formula.has(sp.Integral, sp.Derivative, sp.Limit, sp.Sum):
        raise Stop(Verdict(False, _("Work out each integral, derivative, limit and sum.")))
    return formula


def _value_at(formula: Any, point: Mapping[str, Any]) -> Any:
    """The formula's complex value, or NaN. Symbols go by name, whatever their assumptions."""
    import sympy as sp

    formula = sp.sympify(formula, strict=True)
    exact = {name: x if isinstance(x, int) else sp.Float(x, 50) for name, x in point.items()}
    try:
        value = formula.subs({s: exact.get(s.name, sp.nan) for s in formula.free_symbols})
        return np.array(complex(sp.N(value)))
    except (TypeError, ValueError, ArithmeticError):  # sympy's ways to say that it is no number
        return np.array(complex(np.nan))


def _is_letter(text: str) -> bool:
    return len(text) == 1 and text.lower() in ascii_lowercase


_thawed = cache(cloudpickle.loads)
