import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import ionoteach as it


def chebyshev(x):
    return 1 / np.sqrt(1 - x**2)


def jacobi(alpha, beta):
    return lambda x: (1 - x) ** alpha * (1 + x) ** beta


@pytest.mark.parametrize("n", [1, 2, 5, 10, 60])
@pytest.mark.parametrize(
    ("weight", "roots"),
    [
        (lambda x: 1, special.roots_legendre),
        (chebyshev, special.roots_chebyt),
        (lambda x: math.sqrt(1 - x * x), special.roots_chebyu),
        (jacobi(-0.9, 2.5), lambda n: special.roots_jacobi(n, -0.9, 2.5)),
        (jacobi(0.3, -1 / 3), lambda n: special.roots_jacobi(n, 0.3, -1 / 3)),
    ],
)
def test_classical_rules_agree_with_scipy(weight, roots, n):
    rule = it.gauss_christoffel(weight, -1, 1, n)
    nodes, weights = roots(n)
    assert_allclose(rule.nodes, nodes, rtol=0, atol=1e-11)
    assert_allclose(rule.weights, weights, rtol=1e-9)


def test_fast_falling_weights_give_hermite_and_laguerre():
    for weight, a, b, roots in [
        (lambda x: np.exp(-(x**2)), -15, 15, special.roots_hermite),
        (lambda x: np.exp(-x), 0, 200, special.roots_laguerre),
    ]:
        rule = it.gauss_christoffel(weight, a, b, 12)
        assert_allclose([rule.nodes, rule.weights], roots(12), rtol=1e-9, atol=1e-14)


def test_the_abel_kernel_has_the_papers_nodes_and_equal_weights():
    rule = it.gauss_christoffel(lambda f: 1 / np.sqrt(6.3**2 - f**2), -6.3, 6.3, 10)
    assert_allclose(rule.nodes[::-1], 6.3 * np.cos(np.arange(1, 20, 2) * np.pi / 20), atol=1e-10)
    assert_allclose(rule.weights, np.pi / 10, rtol=1e-10)


@pytest.mark.parametrize(
    ("weight", "breaks"),
    [
        (lambda x: abs(x - 0.3), [-1, 0.3, 1]),
        (lambda x: max(x - 0.123, 0), [-1, 0.123, 1]),
        (lambda x: 1.0 * (abs(x) > 0.4), [-1, -0.4, 0.4, 1]),
        (lambda x: -mpmath.log(x), [0, 1]),
        (lambda x: abs(x) ** -0.5, [-1, 0, 1]),
        (lambda x: x**-0.5 + 1, [0, 1]),
        (lambda x: (math.sin(x) / x) ** 2, [-1, 0, 1]),
    ],
)
def test_awkward_weights_are_exact_to_degree_2n_minus_1_and_not_at_2n(weight, breaks):
    n = 4
    rule = it.gauss_christoffel(weight, breaks[0], breaks[-1], n)
    with mpmath.workdps(30):
        moments = [float(mpmath.quad(lambda x, k=k: x**k * weight(x), breaks)) for k in range(9)]
    errors = [rule.integrate(lambda x, k=k: x**k) - moments[k] for k in range(2 * n + 1)]
    assert_allclose(errors[:-1], 0, atol=1e-11)
    assert errors[-1] < -1e-8


@pytest.mark.parametrize("n", [1, 3, 8])
def test_chebyshev_misses_degree_2n_by_the_known_amount(n):
    rule = it.gauss_christoffel(chebyshev, -1, 1, n)
    exact = np.pi * math.comb(2 * n, n) / 4**n
    assert exact - rule.integrate(lambda x: x ** (2 * n)) == pytest.approx(2 * np.pi / 4**n)


def test_a_weight_that_is_one_on_a_random_stretch_gives_legendre_there():
    nodes, weights = special.roots_legendre(6)
    for low, high in np.sort(np.random.default_rng(1).uniform(-1, 1, (12, 2))):
        rule = it.gauss_christoffel(lambda x, a=low, b=high: (a < x) & (x < b), -1, 1, 6)
        assert_allclose(rule.nodes, low + (nodes + 1) * (high - low) / 2, atol=1e-11)
        assert_allclose(rule.weights, weights * (high - low) / 2, atol=1e-11)


def test_polynomials_are_the_orthonormal_ones_and_the_last_vanishes_at_the_nodes():
    x, k = np.linspace(-1, 1, 9), np.arange(7)[:, None]
    rule = it.gauss_christoffel(lambda x: 1, -1, 1, 6)
    assert_allclose(rule.polynomials(x), np.sqrt(k + 0.5) * special.eval_legendre(k, x), atol=1e-12)
    assert_allclose(rule.polynomials(rule.nodes)[-1], 0, atol=1e-12)
    assert_allclose(np.linalg.eigvalsh(rule.jacobi_matrix), special.roots_legendre(6)[0])
    cosines = np.sqrt(np.where(k, 2, 1) / np.pi) * np.cos(k * np.arccos(x))
    assert_allclose(it.gauss_christoffel(chebyshev, -1, 1, 6).polynomials(x), cosines, atol=1e-10)


@pytest.mark.parametrize(
    ("weight", "a", "b", "n", "message"),
    [
        (lambda x: x, -1, 1, 3, "not negative"),
        (np.sqrt, -1, 1, 3, "real number"),
        (lambda x: 1j + x, 0, 1, 3, "real number"),
        (lambda x: 1 / x, 0, 1, 3, "not integrable"),
        (lambda x: x**-4.0, 0, 1, 3, "not integrable"),
        (lambda x: 1 / (1 - x**2), -1, 1, 3, "not integrable"),
        (lambda x: (1 - x) ** -1.01, -1, 1, 3, "not integrable"),
        (lambda x: 1 / abs(x - 0.3), -1, 1, 3, "not integrable"),
        (lambda x: 0, 0, 1, 3, "zero"),
        (1.0, 0, 1, 3, "function"),
        (chebyshev, 1, -1, 3, "a below b"),
        (lambda x: 1, 1, 1 + 1e-15, 3, "too short"),
        (chebyshev, 0, np.nan, 3, "finite"),
        (chebyshev, 0, np.inf, 3, "real number|not integrable"),
        (lambda x: 1, 0, np.inf, 3, "too slowly"),
        (lambda x: 1 / (1 + x**2), -np.inf, np.inf, 1, "too slowly"),
        (lambda x: (1 + x) ** -6.0, 0, np.inf, 3, "too slowly"),
        (lambda x: np.exp(-x), 0, np.inf, 300, "too large"),
        (lambda x: np.exp(-x), 0, 5000, 300, "too large"),
        (lambda x: -np.exp(-x), 0, np.inf, 3, "not negative"),
        (lambda x: 0 * x, 0, np.inf, 3, "zero"),
        (chebyshev, -1, 1, 0, "whole number"),
    ],
)
def test_impossible_arguments_are_named(weight, a, b, n, message):
    with pytest.raises(ValueError, match=message):
        it.gauss_christoffel(weight, a, b, n)


@pytest.mark.parametrize("n", [1, 7, 40, 100])
@pytest.mark.parametrize(
    ("weight", "a", "b", "roots"),
    [
        (lambda x: np.exp(-x), 0, 700, special.roots_laguerre),
        (lambda x: np.exp(-x), 0, 1e5, special.roots_laguerre),
        (lambda x: math.exp(-x), 0, np.inf, special.roots_laguerre),
        (
            lambda x: np.exp(-x) / np.sqrt(x),
            0,
            np.inf,
            lambda n: special.roots_genlaguerre(n, -0.5),
        ),
        (lambda x: x**15 * np.exp(-x), 0, np.inf, lambda n: special.roots_genlaguerre(n, 15)),
        (lambda x: np.exp(-(x**2)), -np.inf, np.inf, special.roots_hermite),
    ],
)
def test_the_smallest_weights_keep_their_digits(weight, a, b, roots, n):
    rule, (nodes, weights) = it.gauss_christoffel(weight, a, b, n), roots(n)
    assert_allclose(rule.nodes, nodes, rtol=1e-9, atol=1e-11)
    assert_allclose(rule.weights, weights, rtol=1e-8)


@pytest.mark.parametrize(
    ("weight", "a", "b", "n", "power", "moment"),
    [
        (lambda x: np.exp(-x), 0, 700, 40, 60, float(math.factorial(60))),
        (np.exp, -np.inf, 0, 5, 9, -math.factorial(9)),
        (lambda x: np.exp(-x * 1e6), 0, np.inf, 5, 9, math.factorial(9) / 1e60),
        (lambda x: np.exp(-((x - 300) ** 2)), -np.inf, np.inf, 2, 1, 300 * np.pi**0.5),
        (lambda x: (1 + x) ** -9.0, 0, np.inf, 3, 5, special.beta(6, 3)),
        (lambda x: 1 / math.cosh(x), -np.inf, np.inf, 3, 4, 5 * np.pi**5 / 16),
        (lambda x: x < 3, 1, np.inf, 2, 3, 20),
    ],
)
def test_moments_of_long_tails(weight, a, b, n, power, moment):
    rule = it.gauss_christoffel(weight, a, b, n)
    assert rule.integrate(lambda x: x**power) / moment == pytest.approx(1, rel=1e-9)


def test_a_complex_function_is_integrated_and_an_undefined_one_is_refused():
    legendre = it.gauss_christoffel(lambda x: 1, 0, np.pi, 12)
    assert legendre.integrate(lambda x: np.exp(1j * x)) == pytest.approx(2j)
    assert legendre.integrate(lambda x: complex(1, x)) == pytest.approx(np.pi + 0.5j * np.pi**2)
    assert type(legendre.integrate(np.sin)) is float
    with pytest.raises(ValueError, match="not finite at the node x = 0.02"):
        legendre.integrate(lambda x: np.where(x < 1, np.nan, x))
