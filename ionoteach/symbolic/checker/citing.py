"""Putting an earlier step into a claim, only where that step is sure to hold."""

from typing import Any

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol
from sympy.core.function import AppliedUndef

from ionoteach.language import _
from ionoteach.symbolic.checker.domain import Undecided, doubts
from ionoteach.symbolic.checker.spans import (
    Spans,
    fits,
    is_known,
    own_variables,
    peel,
    variables,
    walk,
)


def cite(sides: Expr, outer: Spans, step: Any) -> tuple[Expr, set[Expr]]:
    """`sides` with the step's right side put for its left, and the doubts that this brings in."""
    brought: list[set[Expr]] = []

    def put(part: Expr, spans: Spans) -> Expr | None:
        new, values = _match(part, step, spans)
        if new is None or not _holds_for(step, values, spans):
            return None
        divisors = (1 / need for need in step._needs)
        used = sp.Tuple(step.right, *divisors).subs(values, simultaneous=True)
        found = {d for d in doubts(own_variables(used, spans), spans) if isinstance(d, Expr)}
        bound = [span[0] for span in spans[len(outer) :]]
        if any(doubt.has(*bound) and not doubt.has(AppliedUndef) for doubt in found):
            return None
        brought.append(found)
        return new

    sides = walk(sides, outer, put)
    if not brought:
        raise Undecided(_("({n}) cannot be applied: check its left side and span.", n=step.number))
    return own_variables(sides, outer), set().union(*brought)


def _match(part: Expr, step: Any, spans: Spans) -> tuple[Expr | None, dict[Symbol, Expr]]:
    """What `step` makes of `part`, if anything, and the values that its symbols take for that."""
    number, left = step.left.as_coeff_Mul() if step.left.is_Mul else (1, step.left)
    right = step.right / number
    if part in (left, own_variables(left, spans)):
        return right, {}
    if part.func == left.func and left.func in (sp.Add, sp.Mul) and {*left.args} < {*part.args}:
        return part.func(right, *{*part.args} - {*left.args}), {}
    if part.func == left.func and isinstance(left, Integral | Sum):
        (body, (variable, *ends)), (model, (its_variable, *its_ends)) = peel(part), peel(left)
        if ends == its_ends and variable not in left.free_symbols:
            ratio = sp.cancel(model.subs(its_variable, variable) / body)
            if not ratio.has(variable) and is_known("nonzero", ratio, spans):
                return right / ratio, {}
    if part.func == left.func and isinstance(left, AppliedUndef):
        wild = {symbol: sp.Wild(symbol.name) for symbol in left.free_symbols - step._fixed}
        found = part.match(left.xreplace(wild)) or {}
        values = {symbol: found[wild[symbol]] for symbol in wild if wild[symbol] in found}
        if left.subs(values, simultaneous=True) == part:
            return right.subs(values, simultaneous=True), values
    return None, {}


def _holds_for(step: Any, values: dict[Symbol, Expr], spans: Spans) -> bool:
    """Whether the values have what the step declared of its symbols, and lie in its span."""
    for span in step._spans:
        value, low, high = (part.subs(values, simultaneous=True) for part in span)
        sign = "extended_nonnegative" if span[0].is_integer else "extended_positive"
        facts = [("real", value), (sign, value - low), (sign, high - value)]
        if not all(is_known(fact, part, spans) for fact, part in facts):
            return False
    captured = sp.Tuple(*values.values()).free_symbols & variables(step.right)
    return not captured and all(fits(value, symbol, spans) for symbol, value in values.items())
