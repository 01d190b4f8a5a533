"""The moves that guide the course's own proofs. Each keeps a value, or leaves it alone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol

from ionoteach.symbolic.checker.calculus import is_smooth, work_out
from ionoteach.symbolic.checker.spans import Span, Spans, is_known, peel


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
