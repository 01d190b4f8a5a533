"""From what a lecturer gives `define` to a judge, of the same parts as the course's own."""

import inspect
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from string import ascii_lowercase
from typing import Any

import numpy as np

from ionoteach.arguments import Refusal
from ionoteach.homework.own_function import Function, call, compare_function
from ionoteach.homework.registry import Judge
from ionoteach.homework.verdict import Stop, choose, compare, floats
from ionoteach.language import _

ROUNDING = 1e-6  # of the right answer: room for arithmetic done in another order


def judge_for(right: Any, tolerance: float | None, mistakes: Any, cases: Any) -> Judge:
    """The judge of a letter, a function or numbers. The arguments are those of `define`."""
    mistakes = list(mistakes.items() if isinstance(mistakes, Mapping) else mistakes or ())
    if isinstance(right, str):
        replies = {str(wrong).lower(): advice for wrong, advice in mistakes} | {right.lower(): ""}
        if not set(replies) <= set(ascii_lowercase):
            raise Refusal(_("An answer in quotes must be one letter. Write a number without them."))
        # At least a to e are offered, so that the list does not give the answer away.
        letters = ascii_lowercase[: ascii_lowercase.index(max("e", *replies)) + 1]
        judge = partial(choose, right=right.lower(), replies=dict.fromkeys(letters, "") | replies)
    else:
        if callable(right):
            cases = _cases(right, cases)
        values = [floats(right(*case)) for case in cases] if callable(right) else [floats(right)]
        if not all(value.size and np.isfinite(value).all() for value in values):
            raise Refusal(_("The right answer must be finite numbers, a letter or a function."))
        if tolerance is None:
            tolerance = ROUNDING * (max(abs(value).max() for value in values) or 1)
        if not isinstance(tolerance, int | float | np.number) or not 0 <= tolerance < np.inf:
            raise Refusal(_("The tolerance must be one number, zero or more."))
        if callable(right):
            judge = partial(compare_function, cases=cases, right=right)
        else:
            judge = partial(compare, right=values[0].squeeze())
        judge = partial(judge, tolerance=tolerance, mistakes=mistakes)
    for wrong, advice in mistakes:
        if judge(wrong).message != advice:
            raise Refusal(_("No answer would ever be told: {advice}", advice=advice))
    return judge


def _cases(right: Function, given: Any) -> list[tuple[Any, ...]]:
    """The `given` arguments as tuples, or else whole numbers for which `right` has a value."""
    if given is not None:
        cases = [case if isinstance(case, tuple) else (case,) for case in given]
    else:
        count = sum(p.default is p.empty for p in inspect.signature(right).parameters.values())
        draws = np.random.default_rng(0).integers(1, 10, (20, count)).tolist()
        cases = []
        for case in sorted(set(map(tuple, draws))):
            with suppress(Stop):
                cases += [case] if np.isfinite(floats(call(right, *case))).all() else []
    if not cases:
        raise Refusal(_("Say what to try the function with, as in cases=[(4, 6), (3, 10)]."))
    return cases
