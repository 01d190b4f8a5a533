"""The moves that a proof may make. Each changes the form of an expression and keeps its value.

A move takes the expression, and the spans of the symbols for which the step is claimed.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

import sympy as sp
from sympy import Derivative, Expr, Integral, Sum, Symbol
from sympy.simplify.fu import TR8

from ionoteach.symbolic.algebra import Span, simplify, vanishes, within

Spans = tuple[Span, ...]
Move = Callable[[Expr, Spans], Expr]


def evaluate(expression: Expr, spans: Spans) -> Expr:
    """Let sympy work out the derivatives, integrals and sums."""
    done = within(
        expression.replace(lambda e: isinstance(e, Integral | Sum | Derivative), _work_out), spans
    )
    # A series comes back with its condition of convergence, which the spans must settle.
    return done.replace(lambda e: e.is_Relational, lambda e: e.func(sp.factor(e.lhs - e.rhs), 0))


@cache
def _work_out(operation: Expr) -> Expr:
    return operation.doit()


def substitute(old: Symbol, value: Expr, new: Span) -> Move:
    """Change the variable of integration: `old` = `value`, a function of `new`'s symbol."""
    variable, start, end = new

    def change(integral: Integral) -> Expr:
        body, (_old, low, high) = integral.function, integral.limits[0]
        # Whatever the new limits leave out stays behind, so wrong limits cannot pass.
        return (
            Integral(body.subs(old, value) * value.diff(variable), new)
            + Integral(body, (old, low, value.subs(variable, start)))
            + Integral(body, (old, value.subs(variable, end), high))
        )

    return lambda expression, spans: expression.replace(
        lambda e: isinstance(e, Integral) and e.variables == [old], change
    )


def fold(expression: Expr, spans: Spans) -> Expr:
    """∫ G(x) dx from −a to a is ∫ G(x) + G(−x) dx from 0 to a."""
    for integral in expression.atoms(Integral):
        (variable, low, high), *others = integral.limits
        if low == -high and not others:
            both = integral.function + integral.function.subs(variable, -variable)
            expression = expression.xreplace({integral: Integral(both, (variable, 0, high))})
    return expression


def term_by_term(expression: Expr, spans: Spans) -> Expr:
    """Take ∫ or Σ of each of finitely many terms, and work it out where the term is constant."""

    def spread(kind: type, body: Expr, limit: Span) -> Expr:
        if body.is_Add:
            return sp.Add(*(spread(kind, term, limit) for term in body.args))
        constant, rest = body.as_independent(limit[0], as_Add=False)
        if rest == 1:
            return kind(body, limit).doit()
        if isinstance(rest, Sum) and not sp.Tuple(*rest.limits).has(sp.oo, limit[0]):
            return constant * Sum(spread(kind, rest.function, limit), *rest.limits)
        return constant * kind(rest, limit)

    return expression.replace(
        lambda e: isinstance(e, Integral | Sum) and len(e.limits) == 1,
        lambda e: spread(e.func, e.function, e.limits[0]),
    )


def telescope(partial_sum: Expr) -> Move:
    """Σ a(j) from low to high is S(high) − S(low − 1), if a(j) = S(j) − S(j − 1)."""

    def collapse(total: Sum) -> Expr:
        (index, low, high), *others = total.limits
        difference = partial_sum - partial_sum.subs(index, index - 1) - total.function
        if others or not vanishes(sp.expand(difference.rewrite(sp.exp))):
            return total
        return partial_sum.subs(index, high) - partial_sum.subs(index, low - 1)

    return lambda expression, spans: expression.replace(lambda e: isinstance(e, Sum), collapse)


def divide_by_sine(angle: Expr) -> Move:
    """Write Σ a as Σ (2 a sin angle)/(2 sin angle), if the sine is nowhere zero on the span."""

    def move(expression: Expr, spans: Spans) -> Expr:
        ends = [angle.subs(symbol, end) for symbol, *limits in spans for end in limits]
        # An angle linear in the symbol lies between its values at the two ends.
        linear = len(spans) == 1 and angle.diff(spans[0][0], 2) == 0
        if not linear or not all(e.is_positive and sp.factor(sp.pi - e).is_positive for e in ends):
            return expression
        factor = 2 * sp.sin(angle)
        return expression.replace(
            lambda e: isinstance(e, Sum) and not angle.has(*e.variables),
            lambda e: Sum(factor * e.function, *e.limits) / factor,
        )

    return move


def product_to_sum(expression: Expr, spans: Spans) -> Expr:
    """cos a cos b = (cos(a − b) + cos(a + b))/2, which sympy integrates far sooner."""
    return expression.replace(lambda e: e.is_Mul, TR8)


def each_case(first: Symbol, second: Symbol) -> Move:
    """Evaluate for two whole numbers that are equal, and for either one the greater."""
    gap = sp.Dummy(integer=True, positive=True)
    any_whole: dict[Expr, Symbol] = defaultdict(lambda: sp.Dummy(integer=True, positive=True))
    cases = [{first: second}, {first: second + gap}, {second: first + gap}]

    def cosine(angle: Expr) -> Expr:
        # What holds for every positive whole number holds for m + n, and is far quicker to show.
        whole, rest = sp.factor(angle).as_independent(*angle.free_symbols - {first, second, gap})
        return sp.cos(
            any_whole[abs(whole)] * rest if whole.is_integer and whole.is_nonzero else angle
        )

    return lambda expression, spans: sum(
        abs(sp.simplify(evaluate(expression.subs(case).replace(sp.cos, cosine), spans)))
        for case in cases
    )


def lower_root(unknown: Expr, quadratic: Expr, variable: Symbol) -> Move:
    """Put for `unknown` the lower of the two values of `variable` that make `quadratic` zero."""

    def move(expression: Expr, spans: Spans) -> Expr:
        first, second = sp.solve(quadratic, variable)
        first_is_lower = bool(sp.simplify(within(second - first, spans)) > 0)
        return expression.xreplace({unknown: first if first_is_lower else second})

    return move


def tidy(expression: Expr, spans: Spans) -> Expr:
    """Simplify each integrand, knowing the spans."""
    return within(expression, spans).replace(
        lambda e: isinstance(e, Integral),
        lambda e: Integral(simplify(e.function), *e.limits),
    )
