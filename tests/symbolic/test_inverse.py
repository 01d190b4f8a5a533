import random
import subprocess
import sys

import mpmath
import numpy as np
import psutil
import pytest
import sympy as sp
from scipy.integrate import quad
from sympy import atanh, log, sqrt

from ionoteach import symbolic
from ionoteach.symbolic import inverse

f, a, c = sp.symbols("f a c", positive=True)
PATIENT = 120


def by_scipy(trace, fv):
    virtual = sp.lambdify(f, trace, "math")
    return 2 / np.pi * quad(lambda t: virtual(fv * np.cos(t)), 0, np.pi / 2, epsabs=1e-12)[0]


@pytest.mark.parametrize(
    "artanh",
    [
        atanh(f / c),
        sp.acoth(c / f),
        log((c + f) / (c - f)) / 2,
        log((1 + f / c) / (1 - f / c)) / 2,
        -log((c - f) / (c + f)) / 2,
        (log(c + f) - log(c - f)) / 2,
        log(sqrt((c + f) / (c - f))),
    ],
)
@pytest.mark.parametrize("values", [{}, {a: 100, c: sp.Rational(63, 10)}])
def test_the_parabola_comes_back_however_it_is_written(artanh, values):
    height = inverse.search((200 + a * f / c * artanh).subs(values), f)
    assert sp.simplify(height - (200 + a - a * sqrt(1 - f**2 / c**2)).subs(values)) == 0


@pytest.mark.parametrize(
    "trace",
    [
        sp.Integer(5),
        (1 + f) ** 5,
        sqrt(f) + f ** sp.Rational(7, 3),
        1 / sqrt(9 - f**2),
        f**2 / (9 - f**2),
        f**2 / (9 - f**2) ** sp.Rational(3, 2),
        f**3 * atanh(f / 3),
        f * sp.asin(f / 3) + f * sp.atan(f),
        sp.exp(-(f**2)) + sp.cos(2 * f) + f * sp.sin(f),
        log(1 - f**2 / 9),
        f * log(1 + f),
    ],
    ids=str,
)
def test_answers_agree_with_scipy(trace):
    height = inverse.search(trace, f)
    for fv in (0.37, 1.9, 2.9):
        assert complex(height.subs(f, fv)) == pytest.approx(by_scipy(trace, fv), rel=1e-8)


def test_random_polynomials_agree_with_scipy():
    draw = random.Random(3)
    for _ in range(20):
        trace = sum(draw.randint(-9, 9) * f ** draw.randint(0, 12) for _ in range(5))
        assert float(inverse.search(trace, f).subs(f, 1.3)) == pytest.approx(by_scipy(trace, 1.3))


@pytest.mark.parametrize("trace", [1 / f, sp.tan(f), sp.Abs(f - 2), sp.I * f, sp.oo * f], ids=str)
def test_no_answer_is_given_without_a_closed_form(trace):
    assert inverse.search(trace, f) is None


def test_a_wrong_candidate_is_thrown_out(monkeypatch):
    trace, right = 1 / (1 + f**2), 1 / sqrt(1 + f**2)
    only_at_first = sp.Piecewise((right, f < 5), (0, True))
    wrong = [-right, right * (1 + sp.Rational(1, 10**9)), only_at_first, sp.nan]
    monkeypatch.setattr(inverse, "_candidates", lambda *_: iter(wrong))
    assert inverse.search(trace, f) is None
    monkeypatch.setattr(inverse, "_candidates", lambda *_: iter([*wrong, right]))
    assert inverse.search(trace, f) == right


def test_a_students_own_symbols_and_floats_come_back():
    freq, base = sp.symbols("nu h_b")
    trace = base + 50 * freq / 6.3 * log((6.3 + freq) / (6.3 - freq))
    result = symbolic.closed_form(trace, freq, seconds=PATIENT)
    value = result.height.subs({result.fv: 5, base: 200})
    assert float(value) == pytest.approx(300 - 100 * np.sqrt(1 - (5 / 6.3) ** 2), rel=1e-12)
    assert result._repr_markdown_().startswith("$$\nh_{T}(f_{v}) = ")
    assert "taken as positive" in result.note


def test_a_negative_symbol_keeps_its_sign():
    b = sp.Symbol("b", negative=True)
    result = symbolic.closed_form(sqrt(b**2) * f**2 + 1 / (f**2 - b), seconds=PATIENT)
    value = result.height.subs({b: -3, result.fv: 2})
    assert float(value) == pytest.approx(by_scipy(3 * f**2 + 1 / (f**2 + 3), 2))


def test_no_closed_form_is_said_in_words():
    result = symbolic.closed_form(sp.tan(f), seconds=PATIENT)
    assert result.height is None
    assert result._repr_markdown_().startswith("sympy found no closed form.")


@pytest.mark.parametrize(
    "trace", [(1 + f + a + c) ** 300, sp.exp(sp.sin(f)) / sqrt(a + f**5 + log(1 + f))], ids=str
)
def test_an_endless_search_is_stopped_and_leaves_nothing_behind(trace):
    before = psutil.Process().children(), sys.gettrace(), mpmath.mp.prec
    result = symbolic.closed_form(trace, seconds=0.05)
    assert result.height is None and "in 0.05 s" in repr(result)
    assert (psutil.Process().children(), sys.gettrace(), mpmath.mp.prec) == before


def test_the_search_needs_no_second_process(monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    result = symbolic.closed_form(1 / (1 + f**2), seconds=PATIENT)
    assert result.height == 1 / sqrt(1 + result.fv**2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("f**2",), "sympy expression"),
        ((np.sqrt,), "sympy expression"),
        ((f > 1,), "sympy expression"),
        ((sp.Function("g")(f),), "no definition"),
        ((a * c,), "which symbol"),
        ((f, 2), "which symbol"),
        ((f * sp.Symbol("f_v"),), "may be named"),
        ((f, sp.Symbol("f")), "may be named"),
        ((f, f, 0), "above zero"),
    ],
)
def test_impossible_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        symbolic.closed_form(*arguments)
