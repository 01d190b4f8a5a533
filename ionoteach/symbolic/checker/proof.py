"""The checker. A false claim cannot pass, for these four reasons.

1. A claim may hold only the functions that `domain` lists with their poles and corners. Both sides
   must be shown to exist. What cannot be shown is printed as a condition, or ends the proof.
2. The sides are then changed only in ways that keep their values for every allowed value of the
   symbols: by an earlier step where it is sure to hold (`citing`), or by a theorem whose
   conditions are proved (`calculus`, `moves`). A special case, such as m = n, is proved apart.
3. Signs are proved over whole ranges (`spans`), never sampled.
4. The claim passes only if algebra then makes the difference exactly zero (`zero`).

It is called false only if the sides, changed in that same way, differ at a point (`samples`).
"""

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Derivative, Expr, Integral, Sum
from sympy.core.function import AppliedUndef

from ionoteach.language import _
from ionoteach.symbolic.checker.calculus import work_out
from ionoteach.symbolic.checker.citing import cite
from ionoteach.symbolic.checker.domain import Undecided, doubts, factors, may_be_zero
from ionoteach.symbolic.checker.samples import counterexample
from ionoteach.symbolic.checker.spans import Spans, own_variables, variables, walk
from ionoteach.symbolic.checker.zero import resolve, vanishes
from ionoteach.symbolic.moves import Move

#: Among a step's conditions, this stands for "the unknown functions are such that all terms exist".
REGULAR = sp.Function("regular")()


class Refuted(Exception):
    """The claim is false. The message names numbers at which its sides differ."""


def prove(sides: sp.Tuple, spans: Spans, by: Sequence[Any]) -> set[Expr]:
    """What must not be zero for the two sides to be equal. Else raise Undecided or Refuted."""
    sides, moved = own_variables(sides, spans), False
    assumed = any(REGULAR in item._needs for item in by if not isinstance(item, Move))
    needs = _conditions(doubts(sides, spans), spans, assumed)
    for item in by:
        if isinstance(item, Move):  # it proves its own conditions, and says what to work out
            sides, moved = own_variables(walk(sides, spans, item.change), spans), True
        else:
            sides, found = cite(sides, spans, item)
            needs |= _conditions(found if moved else found | doubts(sides, spans), spans, assumed)
    if sides.has(Integral, Sum) and vanishes(sides[0] - sides[1], spans):
        return needs
    if not moved:
        sides = walk(sides, spans, work_out)
        if not sides.has(AppliedUndef):
            _try_to_refute(sides, spans, needs - {REGULAR})
    if not _is_zero_in_each_case(sides[0] - sides[1], spans, needs):
        raise Undecided(_("It may be false. Try a smaller step, a span, or positive=True."))
    return needs


def _conditions(found: set[Expr], spans: Spans, assumed: bool) -> set[Expr]:
    """Settle each doubt, or keep it as a condition. If `assumed`, a cited step needs REGULAR."""
    needs = set()
    for doubt in sp.ordered(found):
        must_exist, part = (True, doubt[0]) if isinstance(doubt, sp.Tuple) else (False, doubt)
        if part.has(AppliedUndef) or (must_exist and assumed):
            needs.add(REGULAR)
        elif (value := walk(part, spans, work_out)).has(Integral, Sum):
            raise Undecided(_("{part} may diverge. Try a span, or a simpler form.", part=part))
        elif not must_exist:
            if vanishes(value, spans):
                raise may_be_zero(part)
            needs |= factors(value, spans)
    return needs


def _try_to_refute(sides: sp.Tuple, spans: Spans, avoided: set[Expr]) -> None:
    def exactly(side: Expr) -> Expr:
        value = walk(side, (), work_out)
        return sp.nan if value.has(Integral, Sum, Derivative, sp.Subs) else value

    if found := counterexample(sides[0], sides[1], spans, avoided, exactly):
        point, left, right = found
        sentence = _(
            "It is false: the left side is {left:.7g} and the right side is {right:.7g}",
            left=left if left.imag else left.real,
            right=right if right.imag else right.real,
        )
        values = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
        raise Refuted(f"{sentence} ({values})." if values else f"{sentence}.")


def _is_zero_in_each_case(difference: Expr, spans: Spans, avoided: set[Expr]) -> bool:
    """Where a value depends on whether a = b, prove the claim both with and without that."""
    difference = resolve(difference, spans)
    cases = [c for c in difference.atoms(sp.Eq, sp.Ne) if not c.has(*variables(difference))]
    if (case := next(sp.ordered(cases), None)) is None:
        return vanishes(difference, spans)
    gap, equal = case.lhs - case.rhs, isinstance(case, sp.Eq)
    if not factors(gap, spans) <= avoided:
        special = difference.xreplace({case: sp.S(equal)}).subs(gap, 0)
        symbol, root = sp.solve_linear(gap)
        if symbol.is_Symbol and gap.diff(symbol).is_number and not doubts(gap, spans):
            special = walk(special.subs(symbol, root), spans, work_out)
        if not _is_zero_in_each_case(special, spans, avoided):
            raise may_be_zero(gap)
    general = difference.xreplace({case: sp.S(not equal)})
    return _is_zero_in_each_case(general, spans, avoided | factors(gap, spans))
