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
    cosines = ("corner", "sum-in-sympy", "chebyshev-in-sympy")
    return Cells(
        "04-orthogonality", *cosines, "build", "division", "nodes-in-sympy", "friedman-in-sympy"
    )


def test_the_cells_show_the_cosines_orthonormal(cells):
    m, n = cells.names["m"], cells.names["n"]
    assert cells.printed("corner") == ["1", "0"]
    assert cells.value("corner").rhs == sp.Piecewise((0, sp.Ne(m, n)), (1, True))


@pytest.mark.parametrize("n", [3, 4, 5])
def test_the_cells_add_up_the_cosines_at_the_nodes(cells, n):
    sums = [0 if m % (2 * n) else n * (-1) ** (m // (2 * n)) for m in range(13)]
    assert cells.printed("sum-in-sympy", ("count = 3", f"count = {n}")) == [
        "0",
        "0",
        "-1",
        "1",
        str(sums),
    ]


def test_the_cells_build_legendres_polynomials(cells):
    x = cells.names["x"]
    assert cells.names["family"] == [1, *[sp.monic(sp.legendre(m, x)) for m in (1, 2, 3)]]
    assert cells.printed("division")[1:] == ["0", "14/5", "14/5"]
    overlap, whole, remainder = cells.printed("division", ("g = x**5", "g = x**6"))[1:]
    assert overlap != "0" and whole != remainder


def test_the_cells_find_the_nodes_and_equal_weights(cells):
    assert cells.value("nodes-in-sympy") == sp.FiniteSet(*[k * sp.pi / 10 for k in (1, 3, 5, 7, 9)])
    assert cells.printed("friedman-in-sympy")[-1] == "pi/4"
    assert cells.printed("friedman-in-sympy", ("highest = 3", "highest = 7"))[-1] == "pi/4"
    assert "C_8" in cells.printed("friedman-in-sympy", ("highest = 3", "highest = 8"))[-1]


def coefficient(factor=2, mirror=np.abs):
    theta = (np.arange(2000) + 0.5) * np.pi / 2000
    return lambda trace, fv, m: (
        factor * np.mean(trace(fv * mirror(np.cos(theta))) * np.cos(m * theta))
    )


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("orthogonality.coefficient", coefficient()),
        ("orthogonality.error", -0.9),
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
        ("orthogonality.coefficient", coefficient(factor=1), "twice the mean"),
        ("orthogonality.coefficient", coefficient(factor=2 / np.pi), "twice the mean"),
        ("orthogonality.coefficient", coefficient(mirror=np.positive), "negative frequencies"),
        ("orthogonality.error", 0.897, "Mind the sign"),
        ("orthogonality.error", -197.3, "2n = 20"),
        ("orthogonality.error", -0.000897, "metres"),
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
