"""The paper's rule and the exact Abel solution, against closed forms and mpmath."""

import math
import re

import mpmath
import numpy as np
import pytest
from numpy.polynomial import Polynomial

import ionoteach as it
from ionoteach import paper
from ionoteach.course.models import kink_error, parabolic_error

PARABOLA = it.ParabolicLayer(7, 300, 100)


def test_the_papers_example():
    assert it.true_height(paper.READINGS, 2.5, 10, 100) == pytest.approx(114.5, abs=0.01)
    table = it.rule_table(paper.READINGS, 2.5, 10, 100)
    assert table.theta == pytest.approx([9, 27, 45, 63, 81])
    assert table.frequency == pytest.approx([2.47, 2.23, 1.77, 1.14, 0.39], abs=0.006)
    assert table.h0 + table.weight @ table.virtual_height == pytest.approx(table.true_height)
    assert "= 114.5 km" in str(table)


@pytest.mark.parametrize("x", [0.5, 0.9, 0.99, 1])
@pytest.mark.parametrize("n", [1, 2, 4, 5, 10, 13, 20, 40])
def test_against_the_full_sum_in_mpmath(x, n):
    with mpmath.workdps(30):
        nodes = [x * mpmath.cospi(mpmath.mpf(2 * k - 1) / (2 * n)) for k in range(1, n + 1)]
        expected = float(sum(200 + 100 * u * mpmath.atanh(u) for u in nodes) / n)
    assert it.true_height(PARABOLA.virtual_height, 7 * x, n) == pytest.approx(expected, abs=1e-10)


def test_no_node_is_negative_and_the_weights_sum_to_one():
    for n in range(1, 300):
        table = it.rule_table(np.sqrt, 1, n)
        assert table.frequency.min() >= 0
        assert table.weight.sum() == pytest.approx(1)


@pytest.mark.parametrize("seed", range(20))
def test_exact_on_even_polynomials_below_degree_2n(seed):
    generator = np.random.default_rng(seed)
    n, fv, h0 = int(generator.integers(1, 9)), generator.uniform(0.5, 1.5), generator.uniform(0, 99)
    coefficients = generator.uniform(0, 5, n)
    exact = h0 + sum(
        c * fv ** (2 * k) * math.comb(2 * k, k) / 4**k for k, c in enumerate(coefficients)
    )

    def trace(f):
        return Polynomial(coefficients)(f**2)

    assert it.true_height(trace, fv, n, h0) == pytest.approx(exact, rel=1e-12)
    assert it.abel_height(trace, fv, h0) == pytest.approx(exact, rel=1e-12)
    shortfall = math.comb(2 * n, n) / 4**n - it.true_height(lambda f: f ** (2 * n), 1, n)
    assert shortfall == pytest.approx(2 / 4**n)


def test_shapes_and_plain_functions():
    fv = np.array([[1.0, 2], [3, 4]])
    assert it.true_height(lambda f: 2 * f**2, fv) == pytest.approx(fv**2)
    assert it.true_height(lambda f: 2 * math.pow(f, 2), fv) == pytest.approx(fv**2)
    assert it.true_height(lambda f: 7 if f > 9 else 5, [1, 2]) == pytest.approx([5, 5])
    assert type(it.true_height(lambda f: 5, 1)) is float
    assert it.true_height(paper.READINGS, []).shape == (0,)


@pytest.mark.parametrize("n", [2, 5, 10, 40])
def test_the_refusal_names_an_fv_that_works(n):
    with pytest.raises(ValueError, match="may go up to") as refusal:
        it.true_height(paper.READINGS, [1, 9], n)
    limit = float(re.search(r"up to ([\d.]+) MHz", str(refusal.value))[1])
    assert limit == pytest.approx(2.47 / math.cos(math.pi / 2 / n), abs=0.001)
    assert it.true_height(paper.READINGS, limit, n) > 7


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        *[({"n": n}, "whole number") for n in (0, -2, 2.5, True, "4", 10**9)],
        *[({"fv": fv}, "fv must") for fv in (0, -1, math.nan, math.inf, "2", None, 1j)],
        ({"h0": math.nan}, "h0 must"),
        ({"trace": [1, 2]}, "must be a Trace"),
        ({"trace": lambda f: f * math.nan}, "no finite virtual height"),
        ({"field": 1.2}, "Field"),
    ],
)
def test_impossible_arguments(change, cause):
    with pytest.raises(ValueError, match=cause):
        it.true_height(**{"trace": paper.READINGS, "fv": 2} | change)


@pytest.mark.parametrize("layer", [PARABOLA, it.LinearLayer(7, 300, 80), it.KinkLayer(7, 250, 90)])
def test_abel_is_exact_up_to_the_peak(layer):
    fv = np.array([0.1, 3, 6.3, 6.999, 7])
    assert it.abel_height(layer.virtual_height, fv) == pytest.approx(
        layer.true_height(fv), abs=1e-9
    )


def test_abel_inverts_a_sounded_chapman_layer(reference):
    rows = reference["chapman"][::20]
    heights = it.abel_height(it.ChapmanLayer(7, 300, 60).virtual_height, rows["frequency_mhz"])
    assert heights == pytest.approx(rows["true_height_km"], abs=1e-6)


def test_abel_on_a_table_with_a_held_start():
    # h′ = 10 below 1 MHz, and 10 f above.
    exact = 20 / math.pi * (math.asin(1 / 3) + math.sqrt(8))
    trace = it.Trace([1, 2, 3], [10, 20, 30])
    assert it.abel_height(trace, 3) == pytest.approx(exact, abs=1e-10)
    with pytest.raises(ValueError, match="up to 3 MHz"):
        it.abel_height(trace, 3.01)


def test_abel_refuses_a_divergent_integral():
    with pytest.raises(ValueError, match="converge"):
        it.abel_height(lambda f: 1 / (1 - f), 1)


@pytest.mark.parametrize(
    ("layer", "law", "fv"),
    [(PARABOLA, parabolic_error, fv) for fv in (6.3, 6.93, 7)]
    + [(it.KinkLayer(7, 300, 100), kink_error, 5)],
)
def test_error_laws(layer, law, fv):
    n = np.array([10, 11, 20, 21])
    errors = [it.true_height(layer.virtual_height, fv, k) - layer.true_height(fv) for k in n]
    assert law(layer, fv, n) == pytest.approx(errors, rel=0.03)


def test_electron_density():
    assert it.electron_density([1, 10]) == pytest.approx([1.24044e10, 1.24044e12], rel=1e-5)
    assert it.plasma_frequency(it.electron_density(3.3)) == pytest.approx(3.3)
    with pytest.raises(ValueError, match="negative"):
        it.plasma_frequency(-1)
