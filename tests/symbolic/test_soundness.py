"""No false claim may come out as "Checked by sympy", however it is dressed."""

import random

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy import Abs, Derivative, Integral, Rational, Sum, cos, exp, log, oo, pi, sin, sqrt

from ionoteach import symbolic
from ionoteach.symbolic import Step
from ionoteach.symbolic import notation as s
from ionoteach.symbolic.checker import citing, proof, steps
from tests.symbolic import drawn
from tests.symbolic.natural_claims import NATURAL

x, y, v = sp.symbols("x y v", real=True)
a, b = sp.symbols("a b", positive=True)
m, n, k = sp.symbols("m n k", integer=True, positive=True)
w, i, g = sp.Symbol("w"), sp.Symbol("i"), sp.Function("g")


def step(left, right, span=None, by=()):
    return Step("1", "A claim.", left, right, by, span)


@pytest.mark.parametrize(
    "claim",
    [
        (sin(w) ** 2 + cos(w) ** 2, 1),
        (Integral(w**2, (w, 0, 1)), 1 / 3),
        (0.1 * w + 0.2 * w, 0.3 * w),
        (Derivative(a * sqrt(1 - b**2 / a**2), a), 1 / sqrt(1 - b**2 / a**2)),
        (Integral(1 / sqrt(1 - x**2), (x, -1, 1)), pi),
        (Integral(cos(n * x) ** 2, (x, 0, pi)), pi / 2),
        (Integral(cos(m * x) * cos(n * x), (x, 0, pi)), pi / 2 * sp.KroneckerDelta(m, n)),
        (Integral(exp(-a * x), (x, 0, oo)), 1 / a),
        (Integral(Abs(x - 1), (x, 0, 2)), 1),
        (Integral(x * y, (x, 0, y), (y, 0, 1)), Rational(1, 8)),
        (Integral(a, (a, -1, 1)), 0),
        (Sum(i, (i, 1, n)), n * (n + 1) / 2),
        (Sum(1 / k**2, (k, 1, oo)), pi**2 / 6),
        (Sum(cos((2 * k - 1) * pi / 8) ** 2, (k, 1, 4)), 2),
        (Sum(x**k, (k, 0, oo)), 1 / (1 - x), (x, 0, 1)),
        (Abs(x - 1), x - 1, (x, 1, oo)),
        (sqrt(w**2), -w, (w, -oo, 0)),
        (Abs(k - 3), k - 3, (k, 3, oo)),
        (Integral(2 * g(x), (x, 0, 1)), 2 * Integral(g(x), (x, 0, 1))),
        (Integral(x + g(x), (x, 0, 1)), Integral(g(x), (x, 0, 1)) + 0.5),
        (Integral(10**12 * cos(3 * x), (x, 0, pi)), 0),
        (Integral(g(x) / sqrt(a**2 - x**2), (x, 0, a)), Integral(g(a * sin(y)), (y, 0, pi / 2))),
        (Integral(g(x) / sqrt(1 - x**2), (x, -1, 1)), Integral(g(cos(y)), (y, 0, pi))),
        (Integral(cos(n * sp.acos(x)) ** 2 / sqrt(1 - x**2), (x, -1, 1)), pi / 2),
        (Integral(Abs(x) / sqrt(1 - x**2), (x, -1, 1)), 2),
        (sp.acos(cos(x)), x, (x, 0, pi)),
        (Integral(exp(3 * x), (x, 0, a)), (exp(3 * a) - 1) / 3),
        (Integral(exp(sp.I * x * (m - 7)), (x, 0, 2 * pi)), 0, (m, 8, oo)),
    ],
    ids=str,
)
def test_plain_sympy_confirms_a_true_claim(claim):
    assert "Checked by sympy" in step(*claim)._repr_markdown_()


FALSE = [
    (1 / x, 0, (x, 0, oo)),
    (1 / x, 0, (x, -oo, 0)),
    (exp(-(x**2)), 0, (x, -oo, oo)),
    (Abs(x), x, (x, -oo, oo)),
    (Abs(k - 3), k - 3, (k, 2, oo)),
    (Integral(Abs(x - 1), (x, 0, 2)), Integral(x - 1, (x, 0, 2)), (x, 1, 3)),
    (Integral(g(x) * Abs(x - 1), (x, 0, 2)), Integral(g(x) * (x - 1), (x, 0, 2)), (x, 1, 3)),
    (
        Integral(g(a) * sqrt(a**2 - 2 * a * b + b**2), (a, 0, 2 * b)),
        Integral(g(a) * (a - b), (a, 0, 2 * b)),
    ),
    (Integral(g(n) * cos(pi * n) ** 3, (n, 0, 1)), Integral(g(n) * cos(pi * n) + 1, (n, 0, 1))),
    (Integral(g(a) * log(a**2), (a, -2, -1)), Integral(2 * g(a) * log(a), (a, -2, -1))),
    (Sum(Integral(cos(k * x), (x, 0, pi)), (k, 0, n)), 0),
    (g(0) * Sum(Integral(cos(k * x), (x, 0, pi)), (k, 0, n)), 0),
    (Integral(cos(m * x) * cos(n * x), (x, 0, pi)), 0),
    (Integral(1 / x**2, (x, -1, 1)), -2),
    (Integral(1 / x, (x, -1, 1)), 0),
    (Integral(1 / cos(x) ** 2, (x, 0, pi)), 0),
    (g(1) * Integral(1 / cos(x) ** 2, (x, 0, pi)), 0),
    (Integral(1 / (2 + cos(x)), (x, 0, 4 * pi)), 0),
    (Integral(w**y, (w, 0, 1)), 1 / (y + 1)),
    (Sum((-1) ** k, (k, 0, oo)), Rational(1, 2)),
    (Sum(x**k, (k, 0, oo)), 1 / (1 - x), (x, 0, 2)),
    (sqrt(w**2), w),
    (log(exp(w)), w),
    (sp.asin(sin(x)), x),
    (sp.atan(x) + sp.atan(1 / x), pi / 2),
    (pi, 3.141592653589793),
    (x + 1e-30, x),
    (oo, oo + x),
    (sp.nan, 0),
    (sp.Max(x, 1000), 1000),
    (sp.acos(cos(x)), x, (x, 0, 4)),
    (Integral(1 / (200 - x) ** 2, (x, 0, a)), 1 / (200 - a) - Rational(1, 200)),
    (Integral(exp(sp.I * (m - 12) * x), (x, 0, 2 * pi)), 0),
    (Integral(cos(m * x) * cos((n + 7) * x), (x, 0, pi)), 0),
    (Integral(g(x) / sqrt(1 - x**2), (x, -1, 1)), Integral(g(sin(y)), (y, 0, pi))),
    (Integral(1 / sqrt(1 - x**2) ** 3, (x, -1, 1)), 0),
]


@pytest.mark.parametrize("claim", FALSE, ids=str)
def test_a_false_claim_is_refused_with_or_without_the_help_of_numbers(claim, monkeypatch):
    with pytest.raises(ValueError, match="could not confirm"):
        step(*claim)
    monkeypatch.setattr(proof, "counterexample", lambda *_: None)
    with pytest.raises(ValueError, match="could not confirm"):
        step(*claim)


@pytest.mark.parametrize(
    ("left", "right", "move"),
    [
        (1 / (1 + y**2), -pi / 2, citing.substitute(y, 1 / v, (v, -1, 1))),
        (1 / (1 + y**2), -pi / 2, citing.substitute(y, sp.tan(v), (v, 3 * pi / 4, pi / 4))),
        (
            1 / (y - sp.I / 2),
            -2 * sp.I * (pi - sp.atan(2)),
            citing.substitute(y, exp(sp.I * v), (v, pi, 0)),
        ),
        (y**0, 0, citing.substitute(y, sp.sign(v), (v, -1, 1))),
        (1 / y, 0, citing.fold),
    ],
)
def test_a_move_does_not_cross_a_pole_or_a_jump(left, right, move, monkeypatch):
    monkeypatch.setattr(proof, "counterexample", lambda *_: None)
    with pytest.raises(ValueError, match="could not confirm"):
        step(Integral(left, (y, -1, 1)), right, by=(move, citing.evaluate))


@pytest.mark.slow
def test_a_step_is_cited_only_where_its_symbols_are_what_it_says():
    cosines, abel = symbolic.cosine_steps(), symbolic.abel_steps()
    mean, cosine, zeros = cosines["zero mean"], cosines["cosine"], cosines["zeros"]
    step(Sum(mean.left, (s.k, 1, s.n)), 0, by=(mean,))
    step(Integral(s.p(s.k, x), (x, 0, pi)), 0, by=mean)
    for left, right, by in [
        (Sum(mean.left, (s.k, 0, s.n)), 0, mean),
        (Sum(mean.left, (s.k, 1, s.n - 3)), 0, mean),  # for n = 1 this takes in k = 0
        (Integral(mean.left, (s.k, 1, 2)), 0, mean),
        (Sum(cosine.left, (s.k, 0, 1)), Sum(cosine.right, (s.k, 0, 1)), cosine),
        (s.p(s.m, s.node(s.j)), 0, zeros),  # the nodes belong to one n
        (Sum(s.node(1), (s.n, 1, 2)), 3 * pi / 4, cosines["nodes"]),
        (s.f_N(s.z_of(x)), sqrt(x), abel["rising"]),
        (Derivative(s.mu, s.f), 0, abel["phase index"]),
    ]:
        with pytest.raises(ValueError, match="could not confirm"):
            step(left, right, by=(by,))


def test_a_students_own_assumption_is_shown_and_does_not_reach_a_bound_variable():
    two = Step("A", "Let x be 2.", x, 2, kind="assumed")
    square = step(x**2, 4, by=[two])
    assert "Given: (A) Let x be 2;" in repr(step(x**2 + 1, 5, by=[square]))
    assert "the definitions in (B)" in repr(step(y, 1, by=[Step("B", "", y, 1, kind="definition")]))
    assert square.reversed().given == (two,)
    for left, right in [(Integral(x**2, (x, 0, 1)), 4), (Derivative(x**2, x), 0)]:
        for cited in (two, square):
            with pytest.raises(ValueError, match="could not confirm"):
                step(left, right, by=[cited])


def test_the_refusal_says_whether_the_claim_is_false_or_undecided(monkeypatch):
    with pytest.raises(ValueError, match=r"It is false.* 1\.570796 and the right side is 3\.14"):
        step(Integral(cos(n * x) ** 2, (x, 0, pi)), pi)
    with pytest.raises(ValueError, match=r"It is false.*\(x = -"):
        step(sqrt(x**2), x)
    for true_but_hard in [
        (sp.Limit(sin(x) / x, x, 0), 1),
        (Integral(sin(x) / x, (x, 0, oo)), pi / 2),
    ]:
        with pytest.raises(ValueError, match="It is undecided"):
            step(*true_but_hard)
    monkeypatch.setattr(steps, "SECONDS", 0)
    with pytest.raises(ValueError, match="sympy gave up"):
        step(Integral(sin(sin(x)), (x, 0, 1)), 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("x", x), "not one number"),
        ((sp.eye(2), sp.eye(2)), "not one number"),
        ((x > 0, True), "not one number"),
        ((Integral(x, x), x**2 / 2), "both its limits"),
        ((Sum(k, (k, 1, w)), 0), "whole numbers"),
        ((x, sp.Symbol("x")), "both named x"),
        ((x, x, (0, 1)), "A span is"),
        ((x, 0, (x, 1, 1)), "low below high"),
        ((x, 0, (x, 2, 1)), "low below high"),
        ((log(a**2), 2 * log(a), (a, -1, 1)), "suits the symbol a"),
        ((1, 2, None, [lambda difference, spans: 0]), "earlier steps"),
    ],
)
def test_a_claim_with_no_clear_meaning_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        step(*arguments)
    with pytest.raises(ValueError, match="kind"):
        Step("", "", 1, 2, kind="Checked")


@pytest.mark.parametrize(
    "claim",
    [
        (Integral(cos(2 * x) * cos(3 * x), (x, 0, np.pi)), 0),
        (sin(np.pi), 0),
        (1e12 * np.cos(np.pi / 2), 0),
        (0.1 * x + 0.2 * x - 0.3 * x, 0),
        (1e6 * x + 0.1 * x - 1e6 * x, 0.1 * x),
        ((np.sqrt(2) * x) ** 2 - 2 * x**2, 0),
    ],
    ids=str,
)
def test_what_python_rounded_is_not_called_false(claim):
    with pytest.raises(ValueError, match=r"It is undecided.*sp\.pi for np\.pi"):
        step(*claim)


def test_typed_decimals_of_any_size_are_still_refuted():
    for left, right in [(pi, 3.14), (6.626e-34 * x, 6.6e-34 * x), (0.1 * x + 0.2 * x, 0.4 * x)]:
        with pytest.raises(ValueError, match="It is false"):
            step(left, right)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sp.acos(sp.tanh(a)), sp.atan(1 / sp.sinh(a))),
        (exp(a) * sp.acos(sp.tanh(a)) + 1, exp(a) * sp.atan(1 / sp.sinh(a)) + 1),
        (sp.acos(sp.tanh(a**2)), sp.atan(1 / sp.sinh(a**2))),
        (sp.acos(a**9 / sqrt(1 + a**18)), sp.atan(a**-9)),
    ],
    ids=str,
)
def test_an_identity_is_not_refuted_where_its_terms_round_away(left, right):
    assert drawn.verdict(left, right, None) != "false"


def test_a_rule_for_smooth_functions_is_tested_on_the_function_that_it_meets():
    rule = step(Integral(Derivative(g(x), x), (x, -1, 1)), g(1) - g(-1))
    doubled = step(2 * rule.left, 2 * rule.right, by=[rule])

    def apply(body):
        definition = Step("D", "", g(x), body, kind="definition")
        rise = body.subs(x, 1) - body.subs(x, -1)
        ends = step(g(1) - g(-1), rise, by=[definition])
        return [
            (rule.left, rise, None, [rule, definition]),
            (rule.left, rise, None, [rule, ends]),
            (doubled.left, 2 * rise, None, [doubled, definition]),
        ]

    for claim in apply(x**3) + apply(1 / (x - 3)):
        assert step(*claim).kind == "checked"
    for claim in apply(1 / x) + apply(sp.tan(2 * x)) + apply(sp.sign(x)):
        with pytest.raises(ValueError, match="needs smooth functions"):
            step(*claim)


def test_the_parabolas_group_path_is_worked_out():
    path = Integral(y / sqrt(x**2 + y**2 - 1), (x, sqrt(1 - y**2), 1))
    numbers = Integral(1 / sqrt(1 - 49 * (1 - ((x - 300) / 100) ** 2) / 5.6**2), (x, 200, 240))
    assert not step(path, y * sp.atanh(y), (y, 0, 1)).accepts(-y * sp.atanh(y))
    assert float(step(numbers, 80 * log(3)).right) == pytest.approx(87.889, abs=1e-3)
    for low, high in [(-1, 2), (1, -2), (0, 1)]:  # these pass between the roots
        with pytest.raises(ValueError, match="could not confirm"):
            step(Integral(1 / sqrt(x**2 - 1), (x, low, high)), sp.acosh(2))


@pytest.mark.parametrize("fault", [KeyError, TypeError, ValueError, OverflowError])
def test_a_fault_of_ours_is_no_verdict(fault, monkeypatch):
    def broken(*arguments):
        raise fault("ours")

    monkeypatch.setattr(proof, "counterexample", broken)
    monkeypatch.setattr("ionoteach.symbolic.inverse.search", broken)
    with pytest.raises(fault, match="ours"):
        step(sin(2 * x), 2 * sin(x) * cos(x))
    with pytest.raises(fault, match="ours"):
        symbolic.closed_form(a**2, a)


def test_a_symbol_that_was_declared_again_is_named():
    for left, right in [
        (Integral(cos(x), (sp.Symbol("x"), 0, pi)), pi * cos(x)),
        (Integral(cos(x), (sp.Symbol("x"), 0, pi)), 0),
        (Sum(k, (sp.Symbol("k"), 1, n)), n * k),
    ]:
        with pytest.raises(ValueError, match="both named"):
            step(left, right)


def test_a_cited_step_that_cannot_be_applied_is_an_error():
    curve = Step("A", "", y, x**2, kind="definition")
    for left, right in [(Integral(y, (x, 0, 1)), y), (Derivative(y, x), 0)]:
        with pytest.raises(ValueError, match=r"Use a function, y\(x\)"):
            step(left, right, by=[curve])
    point = Step("B", "", g(a), 100, kind="assumed")
    for left, right in [(g(5), 100), (x + x, 2 * x)]:
        with pytest.raises(ValueError, match=r"\(B\) cannot be applied"):
            step(left, right, by=[point])
    law = Step("C", "A law.", g(a), 2 * a, kind="assumed")
    assert "(C) holds for every a" in repr(step(g(5), 10, by=[law]))


def test_each_condition_of_a_proof_is_shown():
    even = sp.Symbol("e", even=True, positive=True)
    assert "even=True" in repr(step(Integral(cos(even * x), (x, 0, pi / 2)), 0))
    assert "y ≠ 0" in repr(step(Integral(cos(y * x), (x, 0, pi)), sin(pi * y) / y))
    apart = step(Integral(cos(m * x) * cos(n * x), (x, 0, pi)), 0, (m, n + 1, oo))
    assert r"n + 1 \le m" in apart._repr_markdown_()


def test_a_verdict_does_not_depend_on_the_clock(monkeypatch):
    hours = iter(range(0, 10**12, 3600))
    for clock in ("time", "monotonic", "perf_counter", "process_time"):
        monkeypatch.setattr(f"time.{clock}", lambda: next(hours))
    assert step(Integral(1 / sqrt(a * (1 - a)), (a, 0, 1)), pi).right == pi


@pytest.mark.slow
def test_nine_in_ten_natural_claims_are_accepted_and_none_is_called_false():
    verdicts = [drawn.verdict(*(*claim, None)[:3]) for claim in NATURAL]
    assert "false" not in verdicts
    assert verdicts.count("undecided") <= len(NATURAL) / 10


@pytest.mark.parametrize("seed", [0, 5, 9, 10, 16, 17, 18, 21])
def test_verdicts_on_drawn_claims_agree_with_mpmath(seed):
    (_identity, true, said), (twin, still_true, said_of_twin) = drawn.trial(seed)
    assert (true, said) == (True, "accepted")
    assert not drawn.is_unsound(still_true, said_of_twin), twin


def drawn_claim(draw):
    """Two sides that are equal on part of the line alone, and a point where mpmath parts them."""
    c = draw.randint(-3, 3)
    left, right = draw.choice(
        [
            (Abs(x - c), x - c),
            (sqrt((x - c) ** 2) * exp(x), (x - c) * exp(x)),
            (sp.Max(x, c), x),
            (sp.sign(x - c), sp.S.One),
            (log((x - c) ** 2), 2 * log(x - c)),
            (1 / (x - c), sp.S.Zero),
        ]
    )
    low, high = c - draw.randint(1, 3), c + draw.randint(1, 3)
    with mpmath.workdps(30):
        gap = sp.lambdify(x, left - right, "mpmath")
        assert abs(gap(mpmath.mpf(c) - 0.5)) > 1e-3
        assert right == 0 or abs(mpmath.quad(gap, [low, c])) > 1e-3
    ends = (draw.choice([low, -oo]), draw.choice([high, oo]))
    if right == 0 or draw.random() < 0.4:
        return left, right, (x, *ends)
    # The span lies where the sides are equal; the limits go beyond.

    sides = (Integral(side * g(x), (x, low, high)) for side in (left, right))
    return *sides, (x, abs(c) + 1, draw.choice([abs(c) + 5, oo]))


@pytest.mark.slow
def test_no_drawn_false_claim_passes_even_without_the_help_of_numbers(monkeypatch):
    monkeypatch.setattr(proof, "counterexample", lambda *_: None)
    draw = random.Random(8)
    for _ in range(24):
        with pytest.raises(ValueError, match="could not confirm"):
            step(*drawn_claim(draw))


@pytest.mark.slow
def test_no_perturbed_true_step_passes(monkeypatch):
    monkeypatch.setattr(proof, "counterexample", lambda *_: None)
    draw = random.Random(9)
    for _ in range(6):
        primitive = sum(
            draw.randint(1, 5) * t for t in draw.sample([x**3, sin(2 * x), exp(x), a * x], 2)
        )
        low, high = draw.sample([0, 1, 2, b], 2)
        area = primitive.subs(x, high) - primitive.subs(x, low)
        true = step(Integral(primitive.diff(x), (x, low, high)), area)
        tiny = Rational(1, 10 ** draw.randint(1, 40))
        for wrong in (
            area + tiny,
            area * (1 + tiny),
            -area,
            area + tiny * exp(-a),
            area + Abs(a - 99) + a - 99,
        ):
            assert not true.accepts(wrong)
