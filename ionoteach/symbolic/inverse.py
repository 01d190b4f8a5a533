"""The true height as a formula: the search for a closed form of (3-6).

That integral is the mean of h′(f_v sin φ) over a quarter turn of φ.
"""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import mpmath
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from ionoteach.arguments import Refusal, positive
from ionoteach.language import _
from ionoteach.symbolic.checker.steps import exact
from ionoteach.symbolic.checker.work_limit import GIVING_UP, OutOfWork, work_limit
from ionoteach.symbolic.notation import f_v, latex, true


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """`height` is h_T as an expression in `fv`, or None; `note` says when it holds, or why not."""

    height: Expr | None
    note: str
    fv: Symbol = f_v

    def __repr__(self) -> str:
        return self.note if self.height is None else f"h_T(f_v) = {self.height}\n{self.note}"

    def _repr_markdown_(self) -> str:
        if self.height is None:
            return self.note
        return f"$$\n{latex(true(f_v))} = {latex(self.height)}\n$$\n\n{self.note}"


def closed_form(virtual_height: Expr, f: Symbol | None = None, seconds: float = 8) -> ClosedForm:
    """The true height as a formula, for a virtual height that is given as a formula.

    It solves (3-6), h_T(f_v) = (2/π) ∫ h′(f)/√(f_v² − f²) df from 0 to f_v. Whatever it finds
    beyond powers of f is first checked by numerical integration.

    Parameters
    ----------
    virtual_height : sympy expression
        h′(f) in km. Its other symbols count as positive, unless they are declared negative.
    f : sympy.Symbol, optional
        The symbol of the frequency. By default it is the one named "f".
    seconds : float
        How much work the search may do, as seconds of an idle laptop. The work is counted and
        not timed, so a busy machine gives the same answer.

    Returns
    -------
    ClosedForm
        Its `height` is h_T in km, from the same level as h′, or None if none was found. It is a
        formula in the symbol `fv`. Its `note` says when it holds, or why there is none.

    Examples
    --------
    >>> f, a = sp.symbols("f a")
    >>> closed_form(100 + a * f**2).height
    a*f_v**2/2 + 100
    """
    trace = exact(virtual_height)
    if trace.has(AppliedUndef):
        raise Refusal(_("The virtual height holds a function that has no definition."))
    f = _frequency(trace, f)
    seconds = positive(seconds, "seconds").item()
    signed = {
        symbol: Symbol(f"s{i}", positive=symbol == f or not symbol.is_negative, nonzero=True)
        for i, symbol in enumerate(sorted(trace.free_symbols | {f}, key=str))
    }
    try:
        with work_limit(seconds):
            height = search(trace.xreplace(signed), signed[f])
    except OutOfWork:
        note = _("sympy found no closed form in {seconds:g} s.", seconds=seconds)
        return ClosedForm(None, f"{note} {_advice()}")
    except GIVING_UP:
        height = None
    if height is None:
        note = _("sympy found no closed form.")
        return ClosedForm(None, f"{note} {_advice()}")
    height = height.xreplace({new: old for old, new in signed.items()} | {signed[f]: f_v})
    note = _("This holds as far up in frequency as the virtual height stays real and finite.")
    if any(not (s.is_positive or s.is_negative) for s in trace.free_symbols - {f}):
        note += " " + _("Symbols of unknown sign were taken as positive.")
    return ClosedForm(sp.nfloat(height) if sp.S(virtual_height).has(sp.Float) else height, note)


def _advice() -> str:
    return _("Where the integral exists, it.abel_height gives it as a number.")


def _frequency(trace: Expr, f: Symbol | None) -> Symbol:
    if f is None:
        named = [symbol for symbol in trace.free_symbols if symbol.name == "f"]
        if len(named) == 1 or not trace.free_symbols:
            f = named[0] if named else Symbol("f")
    if not isinstance(f, Symbol):
        raise Refusal(_("Say which symbol is the frequency, as the second argument."))
    if any(symbol.name in (f.name, f_v.name) for symbol in trace.free_symbols - {f}):
        raise Refusal(_("Only the frequency may be named {name} or f_v.", name=f.name))
    return f


#: Values of f_v at which a candidate must agree with the integral, wherever that exists.
TRIAL_FREQUENCIES = (0.002, 0.011, 0.047, 0.13, 0.29, 0.61, 1.13, 2.3, 4.1, 6.7, 13.1, 53, 1e3, 1e7)
FEWEST_AGREEMENTS = 4
MOST_TERMS = 10_000
PIECEWISE = (sp.Piecewise, sp.Abs, sp.Max, sp.Min, sp.Heaviside, sp.sign, sp.floor, sp.ceiling)
UNFINISHED = (sp.Integral, sp.Sum, sp.hyper, sp.meijerg, sp.I, sp.nan, sp.zoo, sp.oo, -sp.oo)


def search(trace: Expr, f: Symbol) -> Expr | None:
    """The true height for the virtual height `trace`, with `f` now standing for f_v; or None.

    Every symbol has a known sign.
    """
    if trace.has(*PIECEWISE, *UNFINISHED, sp.DiracDelta):
        return None
    height = sp.S.Zero
    others: dict[Expr, Expr] = defaultdict(int)
    for term in _terms(_artanh_form(trace, f)):
        constant, shape = term.as_independent(f, as_Add=False)
        power, factor = _split_power(shape, f)
        if factor == 1 and (power + 1).is_positive:
            height += term * _mean_power(power)
        else:
            others[shape] += constant
    for shape, constant in others.items():
        found = next((c for c in _candidates(shape, f) if agrees(c, shape, f)), None)
        if found is None:
            return None
        height += sp.expand_mul(constant * found)
    # The whole may be real at frequencies where its parts are not, and so went untried.
    return height if not others or agrees(height, trace, f) else None


def agrees(candidate: Expr, trace: Expr, f: Symbol) -> bool:
    """Whether `candidate` equals the integral to 12 digits at every trial where that is real."""
    if candidate.has(*UNFINISHED):
        return False
    symbols = sorted(trace.free_symbols - {f}, key=str)
    virtual, true = (sp.lambdify([f, *symbols], e, "mpmath") for e in (trace, candidate))
    draw, agreements = random.Random(0), 0
    with mpmath.workdps(30):
        for fv in map(mpmath.mpf, TRIAL_FREQUENCIES * (2 if symbols else 1)):
            values = [mpmath.mpf(10 ** draw.uniform(-1, 1)) for symbol in symbols]
            values = [-v if s.is_negative else v for s, v in zip(symbols, values, strict=True)]
            integral = _integral(virtual, fv, values)
            if integral is not None:
                if not abs(true(fv, *values) - integral) <= 1e-12 * abs(integral) + 1e-25:
                    return False
                agreements += 1
    return agreements >= FEWEST_AGREEMENTS


def _integral(virtual: sp.Lambda, fv: mpmath.mpf, values: list[mpmath.mpf]) -> mpmath.mpf | None:
    """(3-6) by numerical integration; None where it is not real or does not converge."""
    try:
        if mpmath.im(virtual(fv, *values)):
            return None
        mean, error = mpmath.quad(
            lambda t: virtual(fv * mpmath.sinpi(t / 2), *values), [0, 1], error=True, maxdegree=5
        )
    except ArithmeticError:
        return None
    return mean if not mpmath.im(mean) and error < 1e-16 * min(abs(mean), 1e12) else None


def _terms(trace: Expr) -> tuple[Expr, ...]:
    for base, power in (part.args for part in trace.atoms(sp.Pow)):
        others = len(sp.Add.make_args(base)) - 1
        if power.is_Rational and math.comb(int(abs(power)) + others, others) > MOST_TERMS:
            raise OutOfWork  # sympy multiplies out in one loop, which the work limit cannot stop
    multiplied = trace.replace(
        lambda e: e.is_Pow and e.exp.is_Integer and e.exp > 0, sp.expand_multinomial
    )
    return sp.Add.make_args(sp.expand_mul(multiplied))


def _split_power(shape: Expr, f: Symbol) -> tuple[Expr, Expr]:
    """m and G such that `shape` = f^m G."""
    factors = [factor.as_base_exp() for factor in sp.Mul.make_args(shape)]
    powers = [power for base, power in factors if base == f and not power.has(f)]
    return sp.Add(*powers), shape / sp.Mul(*(f**power for power in powers))


def _mean_power(power: Expr) -> Expr:
    """The mean of sin^power φ. So the rule for a power of f needs no search."""
    return sp.gamma((power + 1) / 2) / (sp.sqrt(sp.pi) * sp.gamma(power / 2 + 1))


def _artanh_form(trace: Expr, f: Symbol) -> Expr:
    """Write ln((c + f)/(c − f)) and ln(c + f) − ln(c − f) as 2 artanh(f/c)."""

    def split(logarithm: Expr) -> Expr:
        start, slope = logarithm.subs(f, 0), sp.cancel(logarithm.diff(f))
        if not start.is_real or not slope.subs(f, 0).is_nonzero:
            return logarithm
        # Two functions with the same value at f = 0 and the same slope are the same.
        c = sp.cancel(1 / slope.subs(f, 0))
        for m in (1, 2):
            if sp.cancel(slope - m**2 * c / (m**2 * c**2 - f**2)) == 0:
                return start + m * sp.atanh(f / (m * c))
        if sp.cancel(slope - 1 / (c + f)) == 0:
            return start + sp.atanh(f / c) + sp.log(1 - f**2 / c**2) / 2
        return logarithm

    trace = trace.replace(sp.acoth, lambda w: sp.atanh(1 / w))
    return trace.replace(lambda e: isinstance(e, sp.log) and e.has(f), split)


def _candidates(shape: Expr, f: Symbol) -> Iterator[Expr]:
    """What sympy makes of the integral, by the quickest means first. It may be wrong."""
    yield from _by_series(shape, f)
    x = sp.Dummy(positive=True)
    integrand = 2 / sp.pi * shape.subs(f, f * x) / sp.sqrt(1 - x**2)
    for meijerg in (True, None):
        result = sp.integrate(integrand, (x, 0, 1), meijerg=meijerg)
        yield _plain(result)


def _by_series(shape: Expr, f: Symbol) -> Iterator[Expr]:
    """Invert f^m G(a f^q) term by term, where G is a hypergeometric series that we know."""
    power, factor = _split_power(shape, f)
    known = _hypergeometric(factor, f)
    if known is None:
        return
    front, upper, lower, argument = known
    power += front.as_coeff_exponent(f)[1]
    scale, degree = sp.expand(argument).as_coeff_exponent(f)
    if degree == 2 and not scale.has(f) and (power + 1).is_positive:
        # From one term to the next the mean of sin^(power + 2k) gains just these two parameters.
        series = sp.hyper([*upper, (power + 1) / 2], [*lower, power / 2 + 1], scale * f**2)
        leading = front.as_coeff_exponent(f)[0] * f**power * _mean_power(power)
        yield _plain(leading * sp.hyperexpand(series))


def _hypergeometric(function: Expr, f: Symbol) -> tuple[Expr, list, list, Expr] | None:
    """(front, upper, lower, w) such that `function` = front × pFq(upper; lower; w)."""
    half, one = sp.S.Half, sp.S.One
    if function.is_Pow and not function.exp.has(f):
        start = function.base.subs(f, 0)
        if start.is_positive:
            return start**function.exp, [-function.exp], [], 1 - function.base / start
    if len(function.args) != 1:
        return None
    (w,) = function.args
    return {
        sp.atanh: (w, [half, one], [3 * half], w**2),
        sp.atan: (w, [half, one], [3 * half], -(w**2)),
        sp.asin: (w, [half, half], [3 * half], w**2),
        sp.log: (sp.expand(w - 1), [one, one], [2 * one], 1 - w),
        sp.exp: (one, [], [], w),
        sp.cos: (one, [], [half], -(w**2) / 4),
        sp.cosh: (one, [], [half], w**2 / 4),
        sp.sin: (w, [], [3 * half], -(w**2) / 4),
        sp.sinh: (w, [], [3 * half], w**2 / 4),
    }.get(function.func)


def _plain(result: Expr) -> Expr:
    """Without polar numbers, and with the first case alone; `agrees` then judges what is left."""
    result = result.replace(sp.Piecewise, lambda *cases: cases[0][0])
    result = sp.expand_mul(result.replace(sp.exp_polar, sp.exp))
    return min(result, sp.factor(result), key=sp.count_ops)
