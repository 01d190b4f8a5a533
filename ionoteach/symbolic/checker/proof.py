"""The checker. A false claim cannot pass, for these four reasons.

1. A claim may hold only the functions that `domain` lists with their poles and corners. Both sides
   must be shown to exist. What cannot be shown is printed as a condition, or ends the proof.
2. The sides are then changed only in ways that keep their values for every allowed value of the
   symbols: by an earlier step where it is sure to hold (`citing`), or by a theorem whose
   conditions are proved (`calculus`). A special case, such as m = n, is proved apart.
3. Signs are proved over whole ranges (`domain`), never sampled.
4. The claim passes only if algebra then makes the difference exactly zero (`zero`).

It is called false only if the sides, changed in that same way, differ at a point.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import sympy as sp
from sympy import Derivative, Expr, Integral, Sum
from sympy.core.function import AppliedUndef

from ionoteach.language import _
from ionoteach.symbolic.checker.calculus import work_out
from ionoteach.symbolic.checker.citing import Move, cite
from ionoteach.symbolic.checker.domain import (
    MustExist,
    Spans,
    Undecided,
    doubts,
    factors,
    may_be_zero,
    own_variables,
    variables,
    walk,
)
from ionoteach.symbolic.checker.zero import counterexample, resolve, vanishes

if TYPE_CHECKING:
    from ionoteach.symbolic.checker.steps import Step


@dataclass
class Conditions:
    """What a proof needs: terms that are not zero, and perhaps smooth unknown functions."""

    nonzero: set[Expr] = field(default_factory=set)
    smooth: bool = False

    def settle(self, found: set[Expr], spans: Spans, inherited: bool = False) -> None:
        """Settle each doubt, or keep it. If `inherited`, a cited step takes all terms to exist."""
        for doubt in sp.ordered(found):
            must_exist = isinstance(doubt, MustExist)
            part = doubt.args[0] if must_exist else doubt
            if part.has(AppliedUndef) or (must_exist and inherited):
                self.smooth = True
            elif (value := walk(part, spans, work_out)).has(Integral, Sum):
                raise Undecided(_("{part} may diverge. Try a span, or a simpler form.", part=part))
            elif not must_exist:
                if vanishes(value, spans):
                    raise may_be_zero(part)
                self.nonzero |= factors(value, spans)


class Refuted(Exception):
    """The claim is false. The message names numbers at which its sides differ."""


def prove(sides: sp.Tuple, spans: Spans, by: Sequence[Step | Move], needs: Conditions) -> None:
    """Show that the two sides are equal, adding to `needs`. Else raise Undecided or Refuted."""
    sides, moved = own_variables(sides, spans), False
    inherited = any(item._needs.smooth for item in by if not isinstance(item, Move))
    needs.settle(doubts(sides, spans), spans, inherited)
    for item in by:
        if isinstance(item, Move):  # it proves its own conditions, and says what to work out
            sides, moved = own_variables(walk(sides, spans, item.change), spans), True
        else:
            sides, found = cite(sides, spans, item)
            needs.smooth |= item._needs.smooth
            needs.settle(found if moved else found | doubts(sides, spans), spans, inherited)
    if sides.has(Integral, Sum) and vanishes(sides[0] - sides[1], spans):
        return
    if not moved:
        sides = walk(sides, spans, work_out)
        if not sides.has(AppliedUndef):
            _try_to_refute(sides, spans, needs.nonzero)
    if not _is_zero_in_each_case(sides[0] - sides[1], spans, needs.nonzero):
        raise Undecided(_("It may be false. Try a smaller step, a span, or positive=True."))


def try_rule(rule: Step, definitions: list[Step], spans: Spans, needs: Conditions) -> None:
    """A rule for smooth functions serves defined ones only if its terms exist for them too."""
    spans = (*(span for span in rule._spans if span[0] not in [s[0] for s in spans]), *spans)
    sides = own_variables(sp.Tuple(rule.left, rule.right), spans)
    unmet = Undecided(
        _("({n}) needs smooth functions. Yours may have a pole or a corner there.", n=rule.number)
    )
    for definition in 2 * definitions:  # one may be written in terms of another
        with suppress(Undecided):
            sides = cite(sides, spans, definition)[0]
    if sides.has(*(definition.left.func for definition in definitions)):
        raise unmet
    try:
        needs.settle(doubts(sides, spans), spans)
    except Undecided:
        raise unmet from None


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
