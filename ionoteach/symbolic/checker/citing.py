"""What a proof may cite: an earlier step, where it is sure to hold, or a move that keeps a value.

Moves guide only the course's own proofs.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol
from sympy.core.function import AppliedUndef

from ionoteach.language import _
from ionoteach.symbolic.checker.calculus import is_smooth, work_out
from ionoteach.symbolic.checker.domain import (
    MustExist,
    Span,
    Spans,
    Undecided,
    doubts,
    fits,
    is_known,
    own_variables,
    peel,
    variables,
    walk,
)

if TYPE_CHECKING:
    from ionoteach.symbolic.checker.steps import Step


def cite(sides: Expr, outer: Spans, step: Step) -> tuple[Expr, set[Expr]]:
    """`sides` with the step's right side put for its left, and the doubts that this brings in."""
    brought: list[set[Expr]] = []

    def put(part: Expr, spans: Spans) -> Expr | None:
        new, values = _match(part, step, spans)
        if new is None or not _holds_for(step, values, spans):
            return None
        divisors = (1 / need for need in step._needs.nonzero)
        used = sp.Tuple(step.right, *divisors).subs(values, simultaneous=True)
        found = {d for d in doubts(own_variables(used, spans), spans) if type(d) is not MustExist}
        bound = [span[0] for span in spans[len(outer) :]]
        if any(doubt.has(*bound) and not doubt.has(AppliedUndef) for doubt in found):
            return None
        brought.append(found)
        return new

    sides = walk(sides, outer, put)
    if not brought:
        raise Undecided(_("({n}) cannot be applied: check its left side and span.", n=step.number))
    return own_variables(sides, outer), set().union(*brought)


def _match(part: Expr, step: Step, spans: Spans) -> tuple[Expr | None, dict[Symbol, Expr]]:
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


def _holds_for(step: Step, values: dict[Symbol, Expr], spans: Spans) -> bool:
    """Whether the values have what the step declared of its symbols, and lie in its span."""
    for span in step._spans:
        value, low, high = (part.subs(values, simultaneous=True) for part in span)
        sign = "extended_nonnegative" if span[0].is_integer else "extended_positive"
        facts = [("real", value), (sign, value - low), (sign, high - value)]
        if not all(is_known(fact, part, spans) for fact, part in facts):
            return False
    captured = sp.Tuple(*values.values()).free_symbols & variables(step.right)
    return not captured and all(fits(value, symbol, spans) for symbol, value in values.items())


@dataclass(frozen=True)
class Move:
    """`change` is offered each part of an expression, as in `walk`. It may rest on some steps."""

    change: Callable[[Expr, Spans], Expr | None]
    cites: tuple[Any, ...] = ()


evaluate = Move(work_out)


def substitute(old: Symbol, value: Expr, new: Span) -> Move:
    """Change the variable of integration: `old` = `value`, a smooth function of `new`'s symbol."""
    variable, start, end = limit = tuple(sp.sympify(new))

    def change(part: Expr, spans: Spans) -> Expr | None:
        if not isinstance(part, Integral) or part.variables != [old] or part.has(variable):
            return None
        real = is_known("real", value, (*spans, limit))
        if value.has(old) or not real or not is_smooth(value, limit, spans):
            return None
        body, (_old, low, high) = peel(part)
        # Whatever the new limits leave out stays behind, so wrong limits cannot pass.
        return (
            Integral(body.subs(old, value) * value.diff(variable), new)
            + Integral(body, (old, low, value.subs(variable, start)))
            + Integral(body, (old, value.subs(variable, end), high))
        )

    return Move(change)


@Move
def fold(part: Expr, spans: Spans) -> Expr | None:
    """∫ G(x) dx from −a to a is twice that from 0 to a, if G(−x) = G(x)."""
    if isinstance(part, Integral):
        body, (variable, low, high) = peel(part)
        if low == -high and body.subs(variable, -variable) == body:
            return 2 * Integral(body, (variable, 0, high))
    return None


@Move
def term_by_term(part: Expr, spans: Spans) -> Expr | None:
    """Take ∫ or Σ of each of finitely many terms, and work it out where the term is constant."""
    if not isinstance(part, Integral | Sum) or _is_infinite(part):
        return None

    def spread(body: Expr) -> Expr:
        if body.is_Add:
            return sp.Add(*map(spread, body.args))
        constant, rest = body.as_independent(variable, as_Add=False)
        if rest == 1:
            return constant * (high - low + (1 if isinstance(part, Sum) else 0))
        if isinstance(rest, Sum) and not _is_infinite(rest):
            term, limit = peel(rest)
            if not sp.Tuple(*limit).has(variable) and not sp.Tuple(low, high).has(limit[0]):
                return constant * Sum(spread(term), limit)
        return constant * part.func(rest, (variable, low, high))

    body, (variable, low, high) = peel(part)
    return spread(body)


def _is_infinite(operation: Expr) -> bool:
    return sp.Tuple(*operation.limits).has(sp.oo, -sp.oo)
