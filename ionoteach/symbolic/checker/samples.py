"""The search for numbers at which two expressions differ. It can refute, but never prove."""

import random
from collections.abc import Callable

import sympy as sp
from sympy import Expr, Symbol

from ionoteach.symbolic.checker.spans import Spans

Point = dict[Symbol, Expr]
TRIALS = 12
#: Simple values make a clear counterexample. The largest stands for a height in km.
NUMBERS = sp.sympify("[1, 2, 3, 4, 7, 0, -1, -2, 1/2, -1/3, 13/10, 250]")


def counterexample(
    left: Expr, right: Expr, spans: Spans, avoided: set[Expr], value: Callable[[Expr], Expr]
) -> tuple[Point, complex, complex] | None:
    """Allowed values of the symbols that keep `avoided` from zero, and both sides' `value`."""
    symbols = sp.Tuple(left, right, *spans, *avoided).free_symbols
    draw = random.Random(0)
    for _trial in range(TRIALS if symbols else 1):
        point = _point(symbols, spans, draw)
        if point is not None and all(_number(part.subs(point)) for part in avoided):
            sides = value(left.subs(point)), value(right.subs(point))
            first, second = map(_number, sides)
            # A smaller difference may be the rounding of a float that was typed.
            if abs(first - second) > 1e-12 * abs(first) and _number(sides[0] - sides[1]):
                return point, first, second
    return None


def _number(expression: Expr) -> complex:
    """The value, or 0 if it is unsure. Noise changes with the precision, whatever the scale."""
    rough, fine = expression.evalf(15, maxn=40), expression.evalf(20, maxn=80)
    sure = fine.is_number and fine.is_finite and not expression.has(sp.sign, sp.Piecewise)
    return complex(fine) if sure and abs(rough - fine) < abs(fine) / 10**13 else 0j


def _point(symbols: set[Symbol], spans: Spans, draw: random.Random) -> Point | None:
    """Values that the symbols' declarations and spans allow, or None if there seem to be none."""
    spanned = {symbol: ends for symbol, *ends in spans}
    point: Point = {}
    for symbol in [*sp.ordered(symbols - set(spanned)), *spanned]:
        low, high = (end.xreplace(point) for end in spanned.get(symbol, (-sp.oo, sp.oo)))
        near = [low, low + 1, high, *(low + (high - low) * i / 7 for i in (1, 3, 5))]
        inside = sp.Interval(low, high, not symbol.is_integer, not symbol.is_integer)
        values = [v for v in (*NUMBERS, *near) if v.is_real and inside.contains(v) == sp.true]
        if not (values := [v for v in values if sp.check_assumptions(v, symbol)]):
            return None
        point[symbol] = draw.choice(values)
    return point
