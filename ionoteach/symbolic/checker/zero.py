"""Whether an expression is zero. Algebra can prove that it is, and numbers only that it is not."""

import random
from collections import defaultdict
from collections.abc import Callable

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol

from ionoteach.symbolic.checker.domain import Spans, is_known, renamed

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


Point = dict[Symbol, Expr]
TRIALS = 12
#: Simple values make a clear counterexample. The largest stands for a height in km.
NUMBERS = sp.sympify("[1, 2, 3, 4, 7, 0, -1, -2, 1/2, -1/3, 13/10, 250]")
#: These round to 0 or 1 for a large argument. Up to _FAR, _DIGITS digits still tell erf from 1.
_EXPONENTIAL = (sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.erf)
_FAR, _DIGITS = 25, 400
_LARGEST = 1e300  # a float overflows soon after


def counterexample(
    left: Expr, right: Expr, spans: Spans, avoided: set[Expr], value: Callable[[Expr], Expr]
) -> tuple[Point, complex, complex] | None:
    """Allowed values of the symbols that keep `avoided` from zero, and both sides' `value`."""
    symbols = sp.Tuple(left, right, *spans, *avoided).free_symbols
    draw = random.Random(0)
    for _trial in range(TRIALS if symbols else 1):
        point = _point(symbols, spans, draw)
        if point is None or not all(_number(part.subs(point)) for part in avoided):
            continue
        sides = value(left.subs(point)), value(right.subs(point))
        first, second = map(_number, sides)
        if first is None or second is None:
            continue
        # A smaller difference may be the rounding of a float that was typed.
        if abs(first - second) > 1e-12 * abs(first) and _number(sides[0] - sides[1]):
            return point, first, second
    return None


def _number(expression: Expr) -> complex | None:
    """The value, or None if it is unsure. Noise changes with the precision, whatever the scale."""
    if expression == 0:
        return 0j
    arguments = [call.args[0] for call in expression.atoms(*_EXPONENTIAL) if call.is_number]
    if expression.has(sp.sign, sp.Piecewise) or any(abs(a.evalf()) > _FAR for a in arguments):
        return None
    digits = 20 if expression.has(sp.Sum) else _DIGITS
    rough, fine = expression.evalf(15, maxn=40), expression.evalf(digits, maxn=4 * digits)
    sure = all(value.is_number and value.is_finite for value in (rough, fine))
    sure = sure and abs(rough - fine) < abs(fine) / 10**13
    return complex(fine) if sure and 1 / _LARGEST < abs(fine) < _LARGEST else None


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
