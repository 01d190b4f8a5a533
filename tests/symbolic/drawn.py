"""True identities drawn at the course's scales, each spoiled, and judged by mpmath.

For a long run, from the first seed to the last: python -m tests.symbolic.drawn 0 1000
"""

import itertools
import random
import sys
from collections import Counter

import mpmath
import sympy as sp
from sympy import Derivative, Integral, Rational, Sum, cos, exp, log, oo, pi, sin, sqrt

from ionoteach.symbolic import Step

x, theta = sp.symbols("x theta", real=True)
h, f_v = sp.symbols("h f_v", positive=True)
m, n, k = sp.symbols("m n k", integer=True, positive=True)


def identities(draw):
    """True claims, as (left, right, span). `c` is a height in km, and `j` a special integer."""
    c, j, p = draw.choice([90, 200, 350, 800]), draw.randint(5, 40), draw.randint(1, 4)
    half, node = (theta, 0, pi), (2 * k - 1) * pi / (2 * n)
    mean_power = Rational(sp.binomial(2 * p, p), 4**p)
    return c, j, [
        (Integral(1 / (c - x) ** 2, (x, 0, h)), 1 / (c - h) - Rational(1, c), (h, 0, c)),
        (Integral(1 / (c - x), (x, 0, h)), log(c) - log(c - h), (h, 0, c)),
        (Integral(1 / sqrt(c - x), (x, 0, h)), 2 * sqrt(c) - 2 * sqrt(c - h), (h, 0, c)),
        (Integral(exp(-x / c), (x, 0, h)), c * (1 - exp(-h / c)), None),
        (Integral(x**p * exp(-x / h), (x, 0, oo)), sp.factorial(p) * h ** (p + 1), None),
        (Integral(cos((m - j) * theta), half), 0, (m, j + 1, oo)),
        (Integral(exp(sp.I * (m - j) * theta), (theta, 0, 2 * pi)), 0, (m, j + 1, oo)),
        (Integral(cos(m * theta) * cos(j * theta), half), 0, (m, 1, j - 1)),
        (Integral(cos((m + j) * theta) ** 2, half), pi / 2, None),
        (Integral((f_v * x) ** (2 * p + 1) / sqrt(1 - x**2), (x, -1, 1)), 0, None),
        (Integral((f_v * cos(theta)) ** (2 * p), half), pi * mean_power * f_v ** (2 * p), None),
        (Integral(x / sqrt(h**2 - x**2), (x, 0, h)), h, None),
        (Integral(abs(x - c), (x, 0, h)), c * h - h**2 / 2, (h, 0, c)),
        (Integral(1 / cos(x / c) ** 2, (x, 0, h)), c * sp.tan(h / c), (h, 0, c)),
        (Sum(cos((2 * p - 1) * node), (k, 1, n)), 0, (n, p, oo)),
        (Sum(cos(2 * j * node), (k, 1, n)), 0, (n, j + 1, oo)),
        (Sum(c + j * k, (k, 1, n)), c * n + j * n * (n + 1) / 2, None),
        (Sum((h / c) ** k, (k, 1, oo)), h / (c - h), (h, 0, c)),
        (sqrt((c - h) ** 2), c - h, (h, 0, c)),
        (log((c - h) ** 2), 2 * log(c - h), (h, 0, c)),
        (sp.asin(sin(h / c)), h / c, (h, 0, c)),
        (sp.atanh(h / c), log((c + h) / (c - h)) / 2, (h, 0, c)),
        (sqrt(1 - cos(h / c) ** 2), sin(h / c), (h, 0, 3 * c)),
        (Derivative(abs(c - h), h), -1, (h, 0, c)),
        (Derivative(sqrt(c**2 - h**2), h), -h / sqrt(c**2 - h**2), (h, 0, c)),
        (abs(m - j), m - j, (m, j, oo)),
    ]  # fmt: skip


def spoiled(left, right, span, draw):
    """The claim with one fault. A few are still true, which mpmath will tell."""
    operations = list(left.atoms(Integral, Sum))
    faults = ["sign", "factor"] + ["range"] * 3 * bool(span) + ["limit", "name"] * len(operations)
    fault = draw.choice(faults)
    if fault == "sign":
        return left, -right if right else left.subs(x, -x) + Rational(1, 10**9), span
    if fault == "factor":
        return left, right * (1 + Rational(1, 10**6)) + Rational(1, 10**6), span
    if fault == "range":  # which takes in a pole, or a special integer
        symbol, low, high = span
        wider = (1, high + 1) if symbol.is_integer else (low, 5 * high)
        return left, right, draw.choice([None, (symbol, *wider)])
    (operation,) = operations
    ((variable, low, high),) = operation.limits
    if fault == "limit":
        limit = variable, low + (1 if isinstance(operation, Sum) else Rational(1, 3)), high
        return left.subs(operation, operation.func(operation.function, limit)), right, span
    # A symbol that was declared again makes the integrand a constant for sympy.
    count = high - low + int(isinstance(operation, Sum))
    twin = operation.func(operation.function, (sp.Symbol(variable.name), low, high))
    return left.subs(operation, twin), left.subs(operation, operation.function * count), span


def value(expression, at):
    """By mpmath alone. An integral that does not settle, or a sum that grows, is NaN."""
    if isinstance(expression, Integral | Sum):
        ((variable, *ends),) = expression.limits
        others = list(at.keys() - {variable})
        body = sp.lambdify([variable, *others], expression.function, "mpmath")
        low, high = (mpmath.inf if end == oo else value(end, at) for end in ends)

        def term(t):
            return body(t, *(at[symbol] for symbol in others))

        if isinstance(expression, Sum):
            top = 2000 if high == mpmath.inf else int(high)
            terms = [term(mpmath.mpf(i)) for i in range(int(low), top + 1)]
            return mpmath.nan if top == 2000 and abs(terms[-1]) > 1e-20 else mpmath.fsum(terms)
        cuts = mpmath.linspace(low, 100 * at[h] if high == mpmath.inf else high, 9)
        total, error = mpmath.quad(term, cuts, error=True, maxdegree=5)
        return total if error < 1e-9 * max(abs(total), abs(term(cuts[1])), 1) else mpmath.nan
    if isinstance(expression, Derivative):
        return mpmath.diff(lambda t: value(expression.expr, at | {h: t}), at[h])
    if expression.has(Integral, Sum, Derivative):
        combine = mpmath.fprod if expression.is_Mul else mpmath.fsum
        return combine(value(part, at) for part in expression.args)
    return sp.lambdify(list(at), expression, "mpmath")(*at.values())


def holds(left, right, span, c, j, scale):
    """Whether the sides agree at points that straddle the pole `c` and the special integer `j`."""
    probes = {h: [0.37 * c, 0.83 * c, 1.7 * c, 4.1 * c], f_v: [0.7, 11]}
    probes |= dict.fromkeys((m, n), [1, 2, j - 1, j, j + 1])
    symbols = list(sp.Tuple(left, right).free_symbols)
    if not probes.keys() >= set(symbols):
        return False  # the variable of a ∫ or Σ has escaped it
    for values in itertools.product(*(probes[symbol] for symbol in symbols)):
        at = dict(zip(symbols, map(mpmath.mpf, values), strict=True))
        if span is None or span[1] <= at[span[0]] <= span[2]:
            try:
                first, second = value(left, at), value(right, at)
            except ZeroDivisionError:
                return False
            size = max(
                abs(second), scale * at.get(f_v, 1) ** 9 / 1000 if right == 0 else scale / 1e9
            )
            if not abs(first - second) <= 1e-11 * size:
                return False
    return True


def verdict(left, right, span):
    try:
        step = Step("1", "A drawn claim.", left, right, span=span)
    except ValueError as refusal:
        return "false" if "It is false" in str(refusal) else "undecided"
    return "accepted" if "≠" not in repr(step) else "accepted with a condition"


def trial(seed):
    """For a true claim and for its spoiled twin: the claim, mpmath's answer and our verdict."""
    draw = random.Random(seed)
    c, j, claims = identities(draw)
    left, right, span = claims[seed % len(claims)]
    scale = draw.choice([1, 300, 10**12, Rational(1, 10**12)])
    for *sides, where in (left, right, span), spoiled(left, sp.S(right), span, draw):
        claim = scale * sides[0], sp.S(scale * sides[1]), where
        with mpmath.workdps(30):
            yield claim, holds(*claim, c, j, mpmath.mpf(float(scale))), verdict(*claim)


def is_unsound(true, said):
    return said == "false" if true else said.startswith("accepted")


if __name__ == "__main__":
    tally = Counter()
    for seed in range(*map(int, sys.argv[1:3])):
        for claim, true, said in trial(seed):
            tally["true" if true else "false", said] += 1
            if is_unsound(true, said):
                print(seed, claim, said, flush=True)
    print(*sorted(tally.items()), sep="\n")
