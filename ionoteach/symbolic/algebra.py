"""Deciding that an expression is zero, and putting a known equation into another.

Both err on the safe side: what cannot be shown counts as not zero, or is left as it was.
"""

from collections import defaultdict

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol
from sympy.core.function import AppliedUndef

#: (symbol, low, high). The ends belong to it for a whole number, and not otherwise.
Span = tuple[Symbol, Expr, Expr]


def vanishes(expression: Expr, spans: tuple[Span, ...] = ()) -> bool:
    """Whether `expression` is zero, comparing integrands and summands under equal limits."""
    totals: dict[tuple, Expr] = defaultdict(int)
    _collect(expression, (), totals)
    return all(
        total == 0 or _is_zero(total, spans, [limit for kind, limit in signs])
        for signs, total in totals.items()
    )


def simplify(expression: Expr) -> Expr:
    """sympy's simplify, after factoring what stands under each root so that squares come out."""
    factored = expression.replace(
        lambda e: e.is_Pow and not e.exp.is_Integer, lambda e: sp.factor(e.base) ** e.exp
    )
    return sp.simplify(factored, doit=False)


def within(expression: Expr, spans: tuple[Span, ...]) -> Expr:
    """Write each real symbol as low + (high − low) d/(1 + d), so that sympy knows its range."""
    for symbol, low, high in reversed(spans):
        if not symbol.is_integer:
            d = sp.Dummy(positive=True)
            expression = expression.subs(symbol, (low + high * d) / (1 + d))
    return expression


def rewrite(
    expression: Expr, left: Expr, right: Expr, valid: Span | None, spans: tuple[Span, ...]
) -> Expr:
    """Put `right` for `left` in `expression`, wherever `spans` show that we are inside `valid`."""
    found = _match(expression, left)
    if found is not None:
        factor, values = found
        captured = sp.Tuple(*values.values()).free_symbols & _bound_symbols(right)
        if not captured and (valid is None or _inside(valid, values, spans)):
            return factor * right.subs(values, simultaneous=True)
    if not expression.args:
        return expression
    if _has_limits(expression):
        spans += tuple(tuple(limit) for limit in reversed(expression.limits))
    return expression.func(*(rewrite(a, left, right, valid, spans) for a in expression.args))


def _collect(expression: Expr, signs: tuple, totals: dict[tuple, Expr]) -> None:
    """Move every factor under its ∫ or Σ, and add up what stands under the same signs."""
    for term in _terms(expression):
        inner = next(filter(_has_limits, sp.Mul.make_args(term)), None)
        if inner is None or (term / inner).free_symbols & set(inner.variables):
            totals[_in_order(signs)] += term
            continue
        *others, (variable, low, high) = inner.limits
        body = term / inner * (inner.func(inner.function, *others) if others else inner.function)
        if isinstance(inner, Integral):
            if sp.simplify(high - low) == 0:
                continue
            if sp.default_sort_key(low) > sp.default_sort_key(high):
                body, low, high = -body, high, low
        _collect(body, (*signs, (inner.func, (variable, low, high))), totals)


def _has_limits(expression: Expr) -> bool:
    return isinstance(expression, Integral | Sum) and {*map(len, expression.limits)} == {3}


def _terms(expression: Expr) -> list[Expr]:
    """The terms of `expression`, after opening the brackets that hold a ∫ or a Σ."""
    for factor in sp.Mul.make_args(expression):
        if factor.is_Add and factor.has(Integral, Sum):
            return [term for part in factor.args for term in _terms(expression / factor * part)]
    return [expression]


def _in_order(signs: tuple) -> tuple:
    """Finite sums with independent limits may be taken in any order. Integrals may not."""
    indices = [limit[0] for kind, limit in signs]
    if all(kind is Sum and not sp.Tuple(*limit[1:]).has(sp.oo, *indices) for kind, limit in signs):
        return tuple(sorted(signs, key=str))
    return signs


def _is_zero(total: Expr, spans: tuple[Span, ...], limits: list[Span]) -> bool:
    total = simplify(within(total, spans))
    for size in total.atoms(sp.Abs):
        for variable, low, high in limits:
            if size.free_symbols == {variable} and low.is_number and high.is_number:
                stretch = sp.Interval(min(low, high), max(low, high))
                if sp.minimum(size.args[0], variable, stretch).is_nonnegative:
                    total = sp.simplify(total.subs(size, size.args[0]))
    return total == 0


def _match(expression: Expr, left: Expr) -> tuple[Expr, dict[Symbol, Expr]] | None:
    """The factor, and the values of its symbols, that turn `left` into `expression`."""
    if expression == left:
        return sp.S.One, {}
    if expression.func != left.func:
        return None
    if isinstance(left, Integral | Sum) and expression.limits == left.limits:
        ratio = sp.cancel(expression.function / left.function)
        # Only a number: a factor with symbols in it could hide a division by zero.
        return (ratio, {}) if ratio.is_number and ratio.is_finite else None
    if isinstance(left, AppliedUndef):
        # An equation for a function holds for every argument; one for p_k needs k > 0.
        wild = {symbol: sp.Wild(symbol.name) for symbol in left.free_symbols}
        found = expression.match(left.xreplace(wild))
        if found and len(found) == len(wild):
            values = {symbol: found[wild[symbol]] for symbol in wild}
            if all(v.is_integer and v.is_positive for s, v in values.items() if s.is_integer):
                return sp.S.One, values
    return None


def _inside(valid: Span, values: dict[Symbol, Expr], spans: tuple[Span, ...]) -> bool:
    symbol, low, high = valid
    value = values.get(symbol, symbol)
    if (value, low, high) in spans:
        return True
    return all(sp.factor(within(gap, spans)).is_positive for gap in (value - low, high - value))


def _bound_symbols(expression: Expr) -> set[Symbol]:
    return {v for part in expression.atoms(Integral, Sum) for v in part.variables}
