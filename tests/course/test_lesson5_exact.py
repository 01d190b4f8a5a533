"""Lesson 5 and the appendix of detours: their laws, their exercises, and what their prose says."""

import math

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import quad

import ionoteach as it
from ionoteach import widgets
from ionoteach.course.models import CHAPMAN, chapman_error
from ionoteach.exercises import check
from tests.course.sympy_cells import Cells
from tests.released.test_promises import run_cell
from tools import lessons


@pytest.fixture(scope="module")
def cells():
    return Cells("05-exact", "story", "my-rule", "errors", "own-table")


@pytest.mark.parametrize("layer", [it.ChapmanLayer(7, 300, 60), it.ChapmanLayer(11, 380, 45)])
@pytest.mark.parametrize("x", [0.02, 0.5, 0.9, 1])
@pytest.mark.parametrize("n", [10, 40, 200])
def test_the_chapman_error_is_predicted_from_the_layer_alone(layer, x, n):
    fv = x * layer.critical_frequency
    error = it.true_height(layer.virtual_height, fv, n) - layer.true_height(fv)
    assert chapman_error(layer, fv, n) == pytest.approx(error, rel=0.04)


def test_chapmans_layer_is_the_one_that_the_lesson_derives():
    u = np.linspace(-3, 4, 15)
    ionising = np.exp(-u) * np.exp(-np.exp(-u))
    assert CHAPMAN.plasma_frequency(300 + 60 * u) == pytest.approx(7 * (math.e * ionising) ** 0.25)
    assert CHAPMAN.virtual_height([1, 0.1, 0.01, 0]).round().tolist() == [170, 125, 100, 0]


def test_on_chapmans_layer_the_order_drifts_and_an_odd_n_is_worse(cells):
    errors = cells.names["errors"]
    coarse, fine = errors(CHAPMAN, 5.6, [160, 320])
    assert round(math.log2(coarse / fine), 2) == 1.15
    even, odd = abs(errors(CHAPMAN, 6.3, [10, 11]))
    assert 8 < odd / even < 13


def test_the_ledge_only_slows_the_rule_but_the_valley_misleads_it(cells):
    assert cells.printed("own-table")[:2] == ["240.0 km", "240.0 km"]
    valley = ("3, 3.2, 3.6", "3, 2, 3.6")
    assert cells.printed("own-table", valley)[:2] == ["240.0 km", "225.1 km"]
    plasma = [2 if value == 3.2 else value for value in cells.names["own_plasma"]]
    explorer = widgets.quadrature_explorer(it.ProfileLayer(cells.names["own_heights"], plasma))
    explorer.sliders["fv"].value = 5.6
    assert "Rydbeck's integral gives 225.1 km" in explorer.sentence


def test_the_last_solution_gives_sliders_that_move_the_error(cells):
    names = dict(cells.names)
    (skeleton,) = [cell for cell in lessons.source_cells("05-exact") if cell.id == "my-explorer"]
    assert run_cell(skeleton.source, names).error is None
    explorer = run_cell(lessons.solutions("05-exact")[-1][0], names)
    explorer.sliders["n"].value = 12
    assert explorer.sentence == "The true height is 240.0 km, and the error is 12.9 km."
    for n, fv in [(1, 0.1), (40, 6.9)]:
        explorer.sliders["n"].value, explorer.sliders["fv"].value = n, fv
        assert explorer.error is None


def test_the_answers_for_an_empty_notebook_need_nothing_from_the_lesson():
    (answer,) = [c for c in lessons.source_cells("05-exact") if c.id == "empty-notebook-scripts"]
    names = {}
    blocks = [part.partition("```")[0] for part in answer.source.split("```python\n")[1:]]
    heights, inner, (overlap, difference, total) = (run_cell(code, names) for code in blocks)
    assert heights == pytest.approx((250, 114.5)) and inner == sp.pi
    assert overlap.args[0] == (0, sp.Ne(names["m"], names["n"])) and difference == total == 0


def rule(end=1, divide=lambda angle, n: angle / (2 * n), combine=np.mean):
    """The lesson's skeleton, with its blanks filled in one way or another."""

    def my_rule(trace, fv, n, h0):
        theta = divide((2 * np.arange(1, n + end) - 1) * np.pi, n)
        return h0 + combine(trace(fv * np.abs(np.cos(theta))))

    return my_rule


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (rule(end=0), "last is missing"),
        (rule(divide=lambda angle, n: angle / 2 * n), "brackets"),
        (rule(combine=np.sum), "their mean"),
    ],
)
def test_a_slip_in_the_rule_is_named(function, advice):
    verdict = check("exact.rule", function)
    assert verdict.correct is False and advice in verdict.message


def by_integration(trace, fv, m):
    """The coefficient of cos mθ, for an even m."""
    return 4 / np.pi * quad(lambda t: trace(fv * np.cos(t)) * np.cos(m * t), 0, np.pi / 2)[0]


@pytest.mark.parametrize("fv", [3.5, 5.6, 6.9])
@pytest.mark.parametrize("m", [2, 4, 10])
def test_the_appendixs_coefficients_are_those_of_the_traces(fv, m):
    v = fv / 7
    r = v / (1 + math.sqrt(1 - v**2))
    parabola = 100 * v * (r ** (m - 1) / (m - 1) + r ** (m + 1) / (m + 1))  # (B.6)
    assert by_integration(it.ParabolicLayer(7, 300, 100).virtual_height, fv, m) == pytest.approx(
        parabola
    )
    corner = -((-1) ** (m // 2)) * 4 * 15 * fv / (np.pi * (m**2 - 1))  # (B.7)
    assert by_integration(lambda f: 100 + 15 * f, fv, m) == pytest.approx(corner)


def test_the_appendixs_cells_bring_the_parabola_back():
    cells = Cells("b-detours", "series-in-sympy", "my-inverse", "both-series")
    series = "5*f_v**8/128 + f_v**6/16 + f_v**4/8 + f_v**2/2"
    assert cells.printed("both-series")[-2:] == [series, series]
    own = cells.value("your-formula", ("f * sp.atanh(f)", "200 + f**3"))
    assert own.height == 200 + 4 * own.fv**3 / (3 * sp.pi)


def test_the_appendixs_rules_are_the_packages():
    one = it.gauss_christoffel(lambda x: x, 0, 1, 1)
    assert [*one.nodes, *one.weights] == pytest.approx([2 / 3, 1 / 2])
    three = it.gauss_christoffel(lambda x: (1 - x**2) ** -0.5, -1, 1, 3)
    beside = np.diag([0.5**0.5, 0.5], 1)
    assert three.jacobi_matrix == pytest.approx(beside + beside.T, abs=1e-9)
