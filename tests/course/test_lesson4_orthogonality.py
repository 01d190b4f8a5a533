"""Lesson 4: what its cells derive, its exercises, and the numbers in its widgets."""

import math

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import quad

import ionoteach as it
from ionoteach.course.lesson4_orthogonality import exactness_scene, gram_scene
from ionoteach.exercises import check
from tests.course.sympy_cells import Cells


@pytest.fixture(scope="module")
def cells():
    return Cells("04-orthogonality")


def test_the_cells_build_legendres_rule(cells):
    pairs = zip(cells.names["zeros"], cells.names["weights"], strict=True)
    rule = sorted((float(zero), float(cells.names["solution"][weight])) for zero, weight in pairs)
    assert np.transpose(rule) == pytest.approx(np.array(np.polynomial.legendre.leggauss(3)))
    assert cells.value("range(7)") == (0, 0, 0, 0, 0, 0, sp.Rational(6, 25) - sp.Rational(2, 7))


def test_the_cells_show_the_cosines_orthogonal(cells):
    m, n = cells.names["m"], cells.names["n"]
    assert cells.value("overlap =").rhs == sp.Piecewise((0, sp.Ne(m, n)), (sp.pi / 2, True))
    assert cells.value("cosines =") == sp.diag(2, 1, 1, 1)
    mended = ("sp.Matrix", "cosines[0] = 1 / sp.sqrt(sp.pi)\nsp.Matrix")
    assert cells.value("cosines =", mended) == sp.eye(4)
    weighted, plain = cells.value("yours_or_ours(")
    assert weighted == sp.diag(sp.pi, sp.pi / 2, sp.pi / 2) and not plain.is_diagonal()


def test_the_cells_prove_the_weights_equal(cells):
    assert cells.value("theta_k =")[1] == 0
    assert cells.value("def node_sum") == (4, 0, 0, 0, 0, 0, 0, 0, -4, 0)
    assert cells.value("def node_sum", ("), 4)", "), 5)")) == (5, *[0] * 9)
    assert cells.value(")) / sp.pi") == 0
    assert cells.value("difference =") == (0, 0)
    assert cells.value("whole_sum =") == (0, -cells.names["n"])
    assert cells.value("integral / total") == sp.pi / 4
    c = sp.symbols("c:9")
    spoilt = cells.names["node_sum"](cells.value("c:8", ("c:8", "c:9")), 4)
    assert spoilt == 4 * c[0] - 4 * c[8]


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("orthogonality.two_nodes", 0.22),
        ("orthogonality.smallest_n", 5),
        ("orthogonality.own_weight", 2.9253),
    ],
)
def test_right_answers_pass(name, answer):
    assert check(name, answer).correct is True
    assert check(name, ...).correct is None


@pytest.mark.parametrize(
    ("name", "answer", "advice"),
    [
        ("orthogonality.two_nodes", 2 / 5, "exact integral"),
        ("orthogonality.two_nodes", 1 / 9, "add up to 2"),
        ("orthogonality.smallest_n", 4, "is 2n"),
        ("orthogonality.smallest_n", 3, "readings"),
        ("orthogonality.smallest_n", 9, "not the smallest"),
        ("orthogonality.own_weight", 1, "hint"),
    ],
)
def test_likely_mistakes_are_named(name, answer, advice):
    verdict = check(name, answer)
    assert verdict.correct is False and advice in verdict.message


def test_the_weight_counted_twice_is_named():
    rule = it.gauss_christoffel(lambda x: x**-0.5, 0, 1, 3)
    twice = rule.integrate(lambda x: np.exp(x) / np.sqrt(x))
    assert "Leave it out" in check("orthogonality.own_weight", twice).message


def test_the_own_weight_needs_the_quadrature():
    def answer(w, g, n=3, end=1):
        rule = it.gauss_christoffel(w, 0, end, n)
        return rule, rule.integrate(g)

    def root(x):
        return x**-0.5

    rule, total = answer(root, np.exp)
    exact = quad(lambda x: np.exp(x) / np.sqrt(x), 0, 1)[0]
    assert check("orthogonality.own_weight", (rule, total))
    assert check("orthogonality.own_weight", total)
    assert check("orthogonality.own_weight", (..., total)).correct is None
    for wrong, advice in [
        (exact, "exact integral"),
        ((rule, exact), "exact integral"),
        (("rule", total), "gauss_christoffel"),
        (answer(root, np.exp, n=4), "n = 3"),
        (answer(lambda x: 1, np.exp), "Legendre"),
        (answer(np.exp, root), "swapped"),
        (answer(root, np.exp, end=2), "ends"),
        ((2, 9253), "decimal comma"),
    ]:
        verdict = check("orthogonality.own_weight", wrong)
        assert verdict.correct is False and advice in verdict.message


def gram(functions, w, limits):
    return [[sp.integrate(p * q * w, limits) for q in functions] for p in functions]


def test_a_gram_matrix_may_be_a_list_of_rows():
    assert check("orthogonality.gram", gram)


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda p, w, limits: gram(p, 1, limits), "left out"),
        (lambda p, w, limits: gram([q * w for q in p], 1, limits), "once"),
        (lambda *case: np.diag(np.diag(gram(*case))), "every pair"),
        (
            lambda p, w, limits: gram(
                [q / sp.sqrt(gram([q], w, limits)[0][0]) for q in p], w, limits
            ),
            "normalising",
        ),
        (lambda *case: gram(*case)[0], "2 × 2"),
        (lambda p, w, limits: gram(p, w, (limits[0], -1, 1)), "by hand"),
    ],
)
def test_a_wrong_gram_matrix_is_named(function, advice):
    verdict = check("orthogonality.gram", function)
    assert verdict.correct is False and advice in verdict.message


@pytest.mark.parametrize("family", ["legendre", "cosines"])
def test_the_gram_matrix_of_an_orthonormal_family_is_the_identity(family):
    move = gram_scene(family).move
    for m, n in np.ndindex(6, 6):
        assert move(m, n).endswith(f" {float(m == n):.3f}.")


def test_plain_powers_overlap():
    assert gram_scene("powers").move(1, 3).endswith(f"{math.sqrt(21) / 5:.3f}.")


def test_the_nodes_are_fooled_at_the_multiples_of_2n_alone():
    move = exactness_scene().move
    wrong = [k for k in range(1, 25) if "nodes is 0 and the true mean is 0." not in move(4, k)]
    assert wrong == [8, 16, 24]
    assert "nodes is −1 and" in move(4, 8)
    assert "nodes is 1 and the true mean is 1." in move(4, 0)
