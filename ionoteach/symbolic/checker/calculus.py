"""Working out derivatives, integrals and sums, each by a theorem whose conditions are proved.

sympy may guess an antiderivative in any way it likes, since the guess is checked.
"""

from contextlib import suppress

import sympy as sp
from sympy import Derivative, Expr, Integral, Sum, Symbol, oo
from sympy.concrete.gosper import gosper_term
from sympy.core.function import AppliedUndef
from sympy.simplify.fu import TR8

from ionoteach.symbolic.checker.domain import (
    MustExist,
    Span,
    Spans,
    Undecided,
    beyond_root,
    doubts,
    is_known,
    is_tame,
    renamed,
    walk,
)
from ionoteach.symbolic.checker.zero import counterexample, resolve, vanishes

#: A sum of no more terms than this may be written out.
MOST_TERMS = 200


@sp.cacheit
def work_out(part: Expr, spans: Spans) -> Expr | None:
    """The value of a derivative, ∫ or Σ, for `walk`. What no theorem settles stays as it is."""
    if isinstance(part, Derivative):
        inner = walk(part.expr, spans, work_out)
        # Differentiating under a ∫ or Σ is not always allowed, so each must be worked out first.
        rough = part.has(Integral, Sum) and doubts(inner, spans, part.variables)
        return part if rough or inner.has(Integral, Sum) else inner.diff(*part.variable_count)
    if not isinstance(part, Integral | Sum):
        return None
    body, limit = renamed(part, "x", spans)
    if isinstance(part, Integral) and vanishes(limit[2] - limit[1], spans):
        return sp.S.Zero
    body = resolve(walk(body, (*spans, limit), work_out), (*spans, limit))
    constant, body = body.as_independent(limit[0], as_Add=False)
    for theorem in FOR_SUMS if isinstance(part, Sum) else FOR_INTEGRALS:
        with suppress(Undecided):
            if (value := theorem(body, limit, spans)) is not None:
                return constant * value
    return part


def _by_pieces(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """Cut an integral at a corner of |u|, so that each piece is smooth."""
    x, low, high = limit
    for cut in (c for bars in sp.ordered(body.atoms(sp.Abs)) for c in sp.solve(bars.args[0], x)):
        if cut.is_real and is_known("extended_positive", (cut - low) * (high - cut), spans):
            pieces = Integral(body, (x, low, cut)) + Integral(body, (x, cut, high))
            return walk(pieces, spans, work_out)
    return None


def _by_beta(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """Euler's ∫ t^p (1 − t^r)^q dt from 0 to 1 is B((p + 1)/r, q + 1)/r, if p and q exceed −1."""
    (x, low, high), t, total = limit, sp.Dummy(positive=True), sp.S.Zero
    if (high - low).is_infinite or body.has(AppliedUndef) or not is_smooth(body, limit, spans):
        return None
    path = sp.asin(t) if (low, high) == (0, sp.pi / 2) else low + (high - low) * t
    for term in _terms(body.subs(x, path) * path.diff(t)):
        # A smooth function is fixed by its relative slope, and by its value at one point.
        slope = sp.cancel(sp.expand_mul(term.diff(t) / term))
        p, q = (sp.cancel((t - end) * slope).subs(t, end) for end in (0, 1))
        r = 1 if sp.cancel(slope - p / t - q / (t - 1)) == 0 else 2
        converges = all(is_known("positive", power + 1, spans) for power in (p, q))
        if not converges or sp.cancel(slope - p / t - q * r * t ** (r - 1) / (t**r - 1)) != 0:
            return None
        scale = (term / t**p / (1 - t**r) ** q).subs(t, sp.S.Half)
        total += scale * sp.beta((p + 1) / r, q + 1).rewrite(sp.gamma) / r
    return total


def _by_angle(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """The course's own changes of variable: x = b cos θ under √(b² − x²), and θ → π/2 − θ."""
    x, low, high = limit
    roots = [part.base for part in body.atoms(sp.Pow) if not part.exp.is_integer]
    has_root = all(any(r.subs(x, end).expand() == 0 for r in roots) for end in (high, -high))
    if has_root and low in (0, -high) and is_known("positive", high, spans):
        angle = sp.Dummy(positive=True), sp.S.Zero, sp.acos(low / high)
        body *= resolve(sp.sqrt(high**2 - x**2), (*spans, limit))  # which is |dx/dθ|
        return walk(Integral(body.subs(x, high * sp.cos(angle[0])), angle), spans, work_out)
    unknown = sp.Tuple(*body.atoms(AppliedUndef))
    if (low, high) == (0, sp.pi / 2) and unknown.has(sp.sin(x)) and not unknown.has(sp.cos(x)):
        return Integral(body.subs(x, high - x), limit)
    return None


def _by_cosh(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """∫ dx/√(x² − r²) from r to e is ln((e + √(e² − r²))/r): the parabolic layer's group path."""
    x, low, _high = limit
    has_root = any(part.exp == -sp.S.Half for part in body.atoms(sp.Pow))
    if not has_root or body.has(AppliedUndef, Integral, Sum):
        return None
    quadratic = sp.cancel(1 / body**2)
    if not (found := beyond_root(quadratic, limit, spans)) or not is_smooth(body, limit, spans):
        return None
    vertex, root, end = found
    if not is_tame(body, x, end, spans):
        return None
    r, e = sp.expand(root - vertex), sp.expand(end - vertex)
    slope = sp.sqrt(sp.expand(1 - r**2 / e**2))  # √(e² − r²)/|e|
    value = body.subs(x, end) * e * slope * sp.log(sp.factor(e / r) * (1 + slope))
    return value if root == low else -value


def _by_known_terms(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """Take out the terms that hold no unknown function, if their integral can be found."""
    known, unknown = sp.expand_mul(body).as_independent(AppliedUndef, as_Add=True)
    if known == 0 or unknown == 0:
        return None
    value = walk(Integral(known, limit), spans, work_out)
    return None if value.has(Integral) else value + walk(Integral(unknown, limit), spans, work_out)


def _by_antiderivative(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """∫ G′ dx is G at the top minus G at the bottom, if G is smooth in between."""
    (x, low, high), there = limit, (*spans, limit)
    hopeless = body.has(AppliedUndef) and not body.has(Derivative)
    if hopeless or not is_smooth(body, limit, spans):
        return None
    guesses = (sp.factor_terms(sp.integrate(term, x, conds="none")) for term in _terms(body))
    guess = resolve(sp.Add(*guesses), there)
    if not (is_smooth(guess, limit, spans) and vanishes(guess.diff(x) - body, there)):
        return None
    value = _end_value(guess, x, high, low, spans) - _end_value(guess, x, low, high, spans)
    doubts(value, spans)  # refuses a value that is infinite, or that sympy left undone
    return _unless_zero(doubts(guess, there) - doubts(body, there), Integral(body, limit), value)


def _end_value(function: Expr, x: Symbol, end: Expr, other: Expr, spans: Spans) -> Expr:
    """The limit of a smooth function as x comes to `end` from the side of `other`."""
    if is_tame(function, x, end, spans):
        return function.subs(x, end)
    d = sp.Dummy(positive=True)
    near = function.subs(x, sp.sign(end) * d if end.is_infinite else end + sp.sign(other - end) / d)
    # sympy overlooks a coefficient that may be zero, so every sum of symbols must have a sure sign.
    inner = [part.args for part in near.atoms(sp.Function, sp.Pow) if part.has(d)]
    symbolic = [part for part in sp.Tuple(*inner).atoms(sp.Add, Symbol) if part.free_symbols - {d}]
    return sp.limit(near, d, oo) if all(part.is_nonzero for part in symbolic) else sp.nan


def _by_induction(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """Σ (S(j + 1) − S(j)) is S just above the top, minus S at the bottom."""
    (x, low, high), j = limit, sp.Dummy(integer=True)
    if (high - low).is_infinite or body.has(AppliedUndef, Integral, Sum):
        return None
    guess = sp.Add(*(_partial_sum(term, j) for term in _terms(body.subs(x, j))))
    poles = doubts(guess, (*spans, (j, low, high + 1)))
    step = guess.subs(j, j + 1) - guess - body.subs(x, j)
    if any(pole.has(j) for pole in poles) or not vanishes(step, (*spans, (j, low, high))):
        return None
    return _unless_zero(poles, Sum(body, limit), guess.subs(j, high + 1) - guess.subs(j, low))


def _partial_sum(term: Expr, j: Symbol) -> Expr:
    """A guess at the S for which S(j + 1) − S(j) is `term`."""
    wave = term.as_independent(j, as_Add=False)[1]
    if isinstance(wave, sp.sin | sp.cos):
        rate = wave.args[0].diff(j)
        return -term.diff(j).subs(j, j - sp.S.Half) / rate / (2 * sp.sin(rate / 2))
    return sp.factor((gosper_term(term, j) or sp.nan) * term)


def _written_out(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    j, low, high = limit
    if not (high - low).is_Integer or high - low > MOST_TERMS:
        return None
    return walk(sp.Add(*(body.subs(j, low + i) for i in range(high - low + 1))), spans, work_out)


def _by_ratio_test(body: Expr, limit: Span, spans: Spans) -> Expr | None:
    """sympy's sum of a series, if the series surely converges and numbers bear the answer out."""
    (j, low, high), series = limit, Sum(body, limit)
    ratio = sp.hypersimp(body, j) if low.is_Integer and high == oo else None
    scale, rest = sp.factor(ratio or 0).as_independent(j, as_Add=False)
    if not ratio or rest.free_symbols - {j}:
        return None
    final = scale * sp.limit(rest, j, oo)
    shrinks = all(is_known("positive", gap, spans) for gap in (1 - final, 1 + final))
    if not (shrinks or (series.is_number and series.is_convergent())):
        return None
    value = series.doit().replace(sp.Piecewise, lambda *cases: cases[0][0])
    doubtful = doubts(value, spans) or counterexample(series, value, spans, set(), sp.S)
    return None if doubtful else value


def is_smooth(function: Expr, limit: Span, spans: Spans) -> bool:
    """Whether `function` surely has no pole, jump or corner between the limits."""
    if function.has(Integral, Sum, sp.Piecewise, sp.sign):
        return False
    found = doubts(function, (*spans, limit), limit[:1])
    return not any(doubt.has(limit[0]) for doubt in found if not isinstance(doubt, MustExist))


def _terms(body: Expr) -> tuple[Expr, ...]:
    """The terms of `body`, with each product of sines and cosines turned into a sum."""
    while (spread := sp.expand_mul(TR8(sp.expand_multinomial(body)))) != body:
        body = spread
    return sp.Add.make_args(body)


def _unless_zero(divisors: set[Expr], operation: Expr, value: Expr) -> Expr:
    """`value`, but still `operation` in each special case in which `value` divides by zero."""
    return sp.Piecewise(*((operation, sp.Eq(d, 0)) for d in sp.ordered(divisors)), (value, True))


FOR_INTEGRALS = (_by_beta, _by_angle, _by_cosh, _by_pieces, _by_known_terms, _by_antiderivative)
FOR_SUMS = (_written_out, _by_induction, _by_ratio_test)
