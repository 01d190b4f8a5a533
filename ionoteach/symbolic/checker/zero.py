"""Deciding by algebra that an expression is zero. What cannot be shown counts as not zero."""

from collections import defaultdict

import sympy as sp
from sympy import Expr, Integral, Sum

from ionoteach.symbolic.checker.spans import Spans, is_known, renamed

WAVES = (sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh)
#: Each undoes its function within a quarter turn of this angle.
INVERSES = {sp.asin: (sp.sin, 0), sp.acos: (sp.cos, sp.pi / 2), sp.atan: (sp.tan, 0)}


def vanishes(expression: Expr, spans: Spans) -> bool:
    """Whether `expression` is zero, comparing integrands and summands under equal limits."""
    totals: dict[Spans, Expr] = defaultdict(lambda: sp.S.Zero)
    _collect(expression, spans, totals)
    return all(total == 0 or _is_zero(total, there) for there, total in totals.items())


def _collect(expression: Expr, spans: Spans, totals: dict[Spans, Expr]) -> None:
    """Move every factor under its ∫ or Σ, and add up what stands under the same limits."""
    for term in sp.Add.make_args(expression):
        inner = next((a for a in sp.Mul.make_args(term) if a.has(Integral, Sum)), term)
        if inner.is_Add:
            for part in inner.args:
                _collect(term / inner * part, spans, totals)
        elif not isinstance(inner, Integral | Sum):
            totals[spans] += term
        elif isinstance(inner, Sum) or inner.limits[-1][1] != inner.limits[-1][2]:
            body, (variable, low, high) = renamed(inner, "", spans)
            if isinstance(inner, Integral) and next(sp.ordered([low, high])) != low:
                body, low, high = -body, high, low
            _collect(term / inner * body, (*spans, (variable, low, high)), totals)


def _is_zero(total: Expr, spans: Spans) -> bool:
    masks = {part: sp.Dummy() for part in total.atoms(Integral, Sum, sp.Derivative, sp.Subs)}
    plain = resolve(total.xreplace(masks).rewrite([sp.atanh, sp.asinh, sp.acosh], sp.log), spans)
    if plain.is_Number or plain.has(sp.Piecewise):
        return plain == 0
    if sp.expand(sp.numer(sp.together(plain.rewrite(WAVES, sp.exp)))) == 0:
        return True
    # A sum over numbered nodes is a number such as cos(π/7) − cos(2π/7) + cos(3π/7) − 1/2.
    numbers = [p for p in sp.Mul.make_args(sp.factor_terms(plain)) if p.is_Add and p.is_number]
    if any(p.is_algebraic and sp.minimal_polynomial(p).is_Symbol for p in numbers):
        return True
    return sp.simplify(sp.expand_trig(plain).rewrite(sp.acos, sp.asin)) == 0


def resolve(expression: Expr, spans: Spans) -> Expr:
    """Open the roots, logarithms, arcs, bars and cases, as far as known signs allow."""

    def opened(part: Expr) -> Expr:
        if part.is_Relational:
            gap = part.lhs - part.rhs
            signs = [s for s in (1, -1) if is_known("positive", s * gap, spans)]
            return part.func(signs[0], 0) if signs else part
        if part.func in INVERSES and part.args[0].func == INVERSES[part.func][0]:
            (angle,), middle = part.args[0].args, INVERSES[part.func][1]
            gaps = (sp.pi / 2 + sign * (angle - middle) for sign in (1, -1))
            return angle if all(is_known("positive", gap, spans) for gap in gaps) else part
        if isinstance(part, sp.log | sp.Abs | sp.sign) or (part.is_Pow and not part.exp.is_integer):
            sizes, rest = _sizes(part.args[0], spans)
            if isinstance(part, sp.log):
                return sp.log(rest) + sum(power * sp.log(size) for size, power in sizes)
            if isinstance(part, sp.sign):
                return sp.sign(rest) if is_known("nonzero", part.args[0], spans) else part
            outer, exponent = (rest**part.exp, part.exp) if part.is_Pow else (abs(rest), 1)
            return outer * sp.Mul(*(size ** (power * exponent) for size, power in sizes))
        return part

    cases = expression.rewrite([sp.Max, sp.Min, sp.KroneckerDelta], sp.Piecewise)
    return sp.bottom_up(cases, opened)


def _sizes(product: Expr, spans: Spans) -> tuple[list[tuple[Expr, Expr]], Expr]:
    """Factors that are surely not negative, each with its power, and what is left of `product`."""
    sizes, rest = [], sp.S.One
    factored = sp.factor(product)
    for factor in sp.Mul.make_args(sp.trigsimp(factored) if product.has(*WAVES) else factored):
        base, power = factor.args if factor.is_Pow and factor.exp.is_Integer else (factor, sp.S.One)
        if signs := [s for s in (1, -1) if is_known("nonnegative", s * base, spans)]:
            sizes.append((signs[0] * base, power))
        rest *= signs[0] ** sp.S(power) if signs else factor
    return sizes, rest
