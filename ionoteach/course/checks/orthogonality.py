"""Lesson 4's exercises: one check for each."""

from itertools import count
from typing import Any

import numpy as np
import sympy as sp
from scipy.special import erfi

from ionoteach.abel import abel_height
from ionoteach.course.checks import CUBIC, all_angles
from ionoteach.course.models import PARABOLA
from ionoteach.homework.own_function import Function, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare, numbers
from ionoteach.language import _
from ionoteach.quadrature import Quadrature, gauss_christoffel
from ionoteach.rule import true_height


def _coefficient(trace: Function, fv: float, m: int) -> float:
    """The coefficient of cos mθ in h′(fv |cos θ|), for m ≥ 1, from the lesson's 2000 strips."""
    theta = all_angles(2000)
    return float(2 * np.mean(trace(fv * abs(np.cos(theta))) * np.cos(m * theta)))


@exercise("orthogonality.coefficient")
def coefficient(answer: object) -> Verdict:
    """A function (trace, fv, m) that gives the cosine coefficient c_m of the mirrored trace."""
    twice = _("For m ≥ 1 the coefficient is twice the mean of the product.")
    mistakes: list[tuple[Function, str]] = [
        (lambda *case: _coefficient(*case) / 2, twice),
        (lambda *case: _coefficient(*case) / np.pi, twice),
        (lambda *case: _coefficient(*case) * np.pi / 2, twice),
        (
            lambda trace, fv, m: _coefficient(lambda f: (trace(f) + trace(-f)) / 2, fv, m),
            _("You read the trace at negative frequencies. Use |cos θ_k|."),
        ),
    ]
    cases = [(CUBIC, 3.0, 2), (CUBIC, 4.0, 4), (CUBIC, 2.0, 3)]
    praise = _("Orthogonality picks one term out of the whole series.")
    return compare_function(answer, cases, _coefficient, 1e-4, mistakes, praise)


@exercise("orthogonality.error")
def error(answer: object) -> Verdict:
    """The rule's error in metres on the parabolic layer, at 6.3 MHz with n = 10."""
    c10, c20 = (1000 * _coefficient(PARABOLA.virtual_height, 6.3, m) for m in (10, 20))
    degree = _("With n = 10, the first cosine that fools the rule has the degree 2n = 20.")
    mistakes = [
        (c20, _("Mind the sign: cos 2nθ is −1 at every node.")),
        (-c20 / 1000, _("That is in km. Give the error in metres.")),
        (c10, degree),
        (-c10, degree),
    ]
    right = 1000 * (true_height(PARABOLA.virtual_height, 6.3, 10) - PARABOLA.true_height(6.3))
    praise = _("The rule itself is off by just that much. You found it from one coefficient.")
    return compare(answer, right, 0.006, mistakes, praise)


@exercise("orthogonality.two_nodes")
def two_nodes(answer: object) -> Verdict:
    """What Legendre's rule with two nodes gives for the integral of x⁴."""

    def by_rule(n: int) -> float:
        return gauss_christoffel(lambda x: 1, -1, 1, n).integrate(lambda x: x**4)

    mistakes = [
        (by_rule(3), _("That is the exact integral. What does the rule give?")),
        (by_rule(2) / 2, _("The weights must add up to 2, the length of the interval.")),
        (by_rule(2) * np.pi / 2, _("The weights are π/n only for Chebyshev's weight.")),
        (2 / 3**4, _("The zeros have x² = 1/3, not x = 1/3.")),
    ]
    praise = _("The exact integral is 2/5: degree 4 is the first that two nodes get wrong.")
    return compare(answer, by_rule(2), 0.003, mistakes, praise)


@exercise("orthogonality.smallest_n")
def smallest_n(answer: object) -> Verdict:
    """The smallest n for which the rule is exact on a trace with even powers up to f⁸."""

    def trace(f: float) -> float:
        return 200 + f**2 + f**8

    exact = abel_height(trace, 2)
    right = next(n for n in count(1) if abs(true_height(trace, 2, n) - exact) < 1e-9)
    too_many = _("That n is exact, but not the smallest: n nodes reach degree 2n − 1.")
    mistakes = [
        (right - 1, _("With that n, degree 8 is 2n: the first degree that fails.")),
        ((right + 1) // 2, _("That is the number of readings. What is n?")),
        (2 * right, _("That is 2n. The question asks for n, the number of nodes.")),
        (2 * right - 1, too_many),
        (2 * right - 2, too_many),
    ]
    praise = _("That takes only three readings, one of them at f = 0.")
    return compare(answer, right, 0.01, mistakes, praise)


@exercise("orthogonality.own_weight")
def own_weight(answer: object) -> Verdict:
    """The three-node rule for the weight 1/√x and its sum for exp(x), or that sum alone."""
    rule = gauss_christoffel(lambda x: x**-0.5, 0, 1, 3)
    legendre = gauss_christoffel(lambda x: 1, 0, 1, 3)
    swapped = gauss_christoffel(np.exp, 0, 1, 3)
    no_weight = _("That is Legendre's rule. Make 1/√x the weight.")
    wrong_weight = _("w and g are swapped. The infinite part belongs in w.")

    def integrand(x: float) -> float:
        return np.exp(x) / np.sqrt(x)

    if isinstance(answer, tuple) and len(answer) == 2 and not isinstance(answer[0], int):
        own, answer = answer
        if not isinstance(own, Quadrature) or len(own.nodes) != 3:
            return Verdict(False, _("my_rule must come from it.gauss_christoffel, with n = 3."))
        verdict = compare(
            [own.nodes, own.weights],
            [rule.nodes, rule.weights],
            1e-6,
            [
                ([legendre.nodes, legendre.weights], no_weight),
                ([swapped.nodes, swapped.weights], wrong_weight),
            ],
            otherwise=_("Check your rule's weight function, and the ends of its interval."),
        )
        if not verdict:
            return verdict
    mistakes = [
        (rule.integrate(integrand), _("The weights already hold 1/√x. Leave it out of g.")),
        (legendre.integrate(integrand), no_weight),
        (swapped.integrate(lambda x: x**-0.5), wrong_weight),
        (np.exp(rule.nodes).mean(), _("These weights are not equal. Use rule.weights.")),
    ]
    praise = _("Three values of a smooth function have dealt with an infinite integrand.")
    verdict = compare(answer, rule.integrate(np.exp), 1e-4, mistakes, praise)
    # Three nodes fall short of the integral by 1.6 × 10⁻⁶, which tells the two apart.
    if verdict and abs(numbers(answer) - np.sqrt(np.pi) * erfi(1)) < 6e-7:
        return Verdict(False, _("That is the exact integral. What does the rule give?"))
    return verdict


@exercise("orthogonality.gram")
def gram(answer: object) -> Verdict:
    """A function (functions, w, limits) that returns the matrix of the integrals (2-2)."""
    x, t = sp.symbols("x t", real=True)
    one = sp.S.One

    def matrix(functions: list[sp.Expr], w: sp.Expr, limits: Any) -> sp.Matrix:
        return sp.Matrix([[sp.integrate(p * q * w, limits) for q in functions] for p in functions])

    def diagonal(*case: Any) -> sp.Matrix:
        return sp.diag(*matrix(*case).diagonal())

    def normalised(*case: Any) -> sp.Matrix:
        scale = diagonal(*case).applyfunc(sp.sqrt).inv()
        return scale * matrix(*case) * scale

    mistakes: list[tuple[Function, str]] = [
        (lambda p, w, limits: matrix(p, 1, limits), _("You left out the weight function.")),
        (lambda p, w, limits: matrix(p, w**2, limits), _("The weight function goes in once.")),
        (diagonal, _("These functions need not be orthogonal. Integrate every pair.")),
        (normalised, _("Take the functions as they come, without normalising them.")),
    ]
    cases = [
        ([one, x], one, (x, 0, 1)),
        ([one, x, x**2], x, (x, 0, 2)),
        ([one, t], 1 / sp.sqrt(1 - t**2), (t, -1, 1)),
    ]
    praise = _("A family is orthonormal when this matrix is the identity.")
    return compare_function(answer, cases, matrix, 1e-6, mistakes, praise)
