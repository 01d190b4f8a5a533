"""A claim as a student types it: made exact, or refused if it has no clear meaning."""

from fractions import Fraction
from typing import Any

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol

from ionoteach.arguments import Refusal
from ionoteach.language import _
from ionoteach.symbolic.checker.spans import Span, fits
from ionoteach.symbolic.notation import declared, latex


def exact_claim(left: Any, right: Any, span: Any) -> tuple[Expr, Expr, Span | None]:
    """The two sides and the span as sympy expressions, with fractions in place of floats."""
    left, right, span = exact(left), exact(right), None if span is None else _span(span)
    whole = sp.Tuple(left, right, *(span or ()))
    if message := namesakes(whole):
        raise Refusal(message)
    for operation in whole.atoms(Integral, Sum):
        if {*map(len, operation.limits)} != {3}:
            raise Refusal(_("Give each integral both its limits."))
        ends = [end for limit in operation.limits for end in limit[1:] if not end.is_infinite]
        if isinstance(operation, Sum) and not all(end.is_integer for end in ends):
            raise Refusal(_("The limits of a sum must be whole numbers: declare integer=True."))
    return left, right, span


def namesakes(expression: sp.Basic) -> str:
    """A sentence on two symbols, or two functions, that look alike in `expression`; else empty."""
    for group in (expression.atoms(Symbol), declared(expression)):
        printed = [latex(Symbol(symbol.name)) for symbol in group]
        if same := [s.name for s in group if printed.count(latex(Symbol(s.name))) > 1]:
            return _(
                "Two symbols with different assumptions are both named {name}.", name=min(same)
            )
    return ""


def exact(value: Any) -> Expr:
    """`value` as a sympy expression, in which each float is the fraction that was typed."""
    try:
        expression = sp.sympify(value, strict=True)
    except sp.SympifyError:
        expression = None
    if (
        not isinstance(expression, Expr)
        or expression.is_Matrix
        or isinstance(expression, sp.Lambda)
    ):
        raise Refusal(_("{value} is not one number or one sympy expression.", value=repr(value)))
    return expression.xreplace({number: _fraction(number) for number in expression.atoms(sp.Float)})


def _fraction(number: sp.Float) -> Expr:
    """Python turns 1/3 into a float before sympy sees it."""
    simple = Fraction(float(number)).limit_denominator(1000)
    return sp.Rational(simple if sp.Float(float(simple)) == number else str(number))


def _span(span: Any) -> Span:
    if not (isinstance(span, tuple | list) and len(span) == 3 and isinstance(span[0], Symbol)):
        raise Refusal(_("A span is (symbol, low, high)."))
    symbol, low, high = span[0], exact(span[1]), exact(span[2])
    gap = high - low
    empty = gap.is_extended_negative or (gap.is_zero and not symbol.is_integer)
    broken = symbol.is_integer and not all(e.is_integer or e.is_infinite for e in (low, high))
    real = all(end.is_extended_real for end in (low, high))
    if empty or broken or not real or gap is sp.nan or sp.Tuple(low, high).has(symbol):
        raise Refusal(_("A span needs low below high, and whole ends for a whole number."))
    anywhere = sp.Dummy(integer=symbol.is_integer)
    if not fits(anywhere, symbol, ((anywhere, low, high),)):
        raise Refusal(
            _("sympy could not confirm that the span suits the symbol {name}.", name=symbol.name)
        )
    return symbol, low, high
