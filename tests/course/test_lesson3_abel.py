"""Lesson 3: what its cells derive, its exercises, and the numbers in its widgets."""

import itertools
import math

import numpy as np
import pytest
import sympy as sp

from ionoteach import symbolic, widgets
from ionoteach.course.lesson3_abel import PARABOLA, angle_scene, kernel_scene
from ionoteach.exercises import check
from tests.course.sympy_cells import Cells

f, f_v, theta = sp.symbols("f f_v theta", positive=True)
QUARTER = (theta, 0, sp.pi / 2)


@pytest.fixture(scope="module")
def cells():
    return Cells("03-abel")


def test_the_cells_derive_the_inversion(cells):
    a, f_N, xi, h, z = (cells.names[name] for name in ("a", "f_N", "xi", "virtual", "z"))
    assert cells.value("mu_group =") == f / sp.sqrt(f**2 - f_N**2)
    assert cells.value("trace_of(a * xi)") == 2 * a * f**2
    assert cells.value("trace_of(a * xi)", ("xi", "xi**2")) == 8 * a * f**4 / 3
    assert cells.value("rescaled =").free_symbols == set()
    assert cells.value("area =") == sp.pi
    twice = sp.Integral(2 * h(f) / sp.sqrt(f_v**2 - f**2), (f, 0, f_v))
    assert cells.value("left =").args == (twice, sp.pi * z(f_v**2))
    assert cells.value("sp.acos") == -1 / sp.sqrt(f_v**2 - f**2)
    one_root = cells.value("rescaled =", (" / sp.sqrt(xi + L - F)", "")).doit()
    assert one_root == 2 * sp.sqrt(cells.names["L"]) and not one_root.has(xi)


def test_the_parabola_goes_there_and_back(cells):
    for x in (0.1, 0.8, 0.99):
        assert float(cells.names["parabola_trace"].subs(f, x)) == pytest.approx(x * math.atanh(x))
    assert cells.names["first_terms"] == sum(
        cells.names["term"].subs(cells.names["j"], j) for j in range(1, 5)
    )
    inverted, layer = cells.value("layer_terms =")
    assert inverted == layer != 0
    assert cells.value("sp.summation").args[0] == (1 - sp.sqrt(1 - f_v**2), f_v <= 1)


def test_the_false_step_is_refused_and_can_be_mended(cells):
    assert "step" not in cells.names
    cells.value(
        "display(step)", ("), 3)", "), sp.pi)"), ("display(step)", "assert step.right == sp.pi")
    )
    with pytest.raises(ValueError, match="3-5"):
        cells.value("display(step)", ("print(refusal)", "raise"))


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("abel.straight_trace", 138.2),
        ("abel.straight_trace", 100 + 120 / sp.pi),
        ("abel.backwards", 150 + 8 * f**4),
        ("abel.backwards", 2.0 * (75 + 4 * sp.Symbol("f", positive=True) ** 4)),
        ("abel.valley", "B"),
    ],
)
def test_right_answers_pass(name, answer):
    assert check(name, answer).correct is True
    assert check(name, ...).correct is None


@pytest.mark.parametrize(
    ("name", "answer", "advice"),
    [
        ("abel.straight_trace", 160, "virtual height"),
        ("abel.straight_trace", 130, "over frequency"),
        ("abel.straight_trace", 217.1, "2/π"),
        ("abel.straight_trace", 101.9, "its own mean"),
        ("abel.straight_trace", f, "one finite number"),
        ("abel.backwards", 150 + 3 * f**4, "profile itself"),
        ("abel.backwards", 150 + 9 * f**4 / 8, "Divide"),
        ("abel.backwards", 8 * f**4, "constant"),
        ("abel.backwards", sp.sqrt(1 - f), "real and finite"),
        ("abel.backwards", sp.Function("g")(f), "real and finite"),
        ("abel.backwards", "150 + 8*f**4", "sympy expression"),
        ("abel.backwards", f * sp.Symbol("a"), "only symbol"),
        ("abel.valley", "a", "holds through a valley"),
    ],
)
def test_likely_mistakes_are_named(name, answer, advice):
    verdict = check(name, answer)
    assert verdict.correct is False and advice in verdict.message


def mean(trace, f, fv, end=sp.pi / 2):
    return sp.integrate(trace.subs(f, fv * sp.cos(theta)), (theta, 0, end)) / end


def by_the_formula(trace, f, fv):
    return 2 / sp.pi * sp.Integral(sp.expand(trace / sp.sqrt(fv**2 - f**2)), (f, 0, fv)).doit()


@pytest.mark.parametrize("function", [mean, by_the_formula])
def test_either_form_of_the_inversion_passes(function):
    assert check("abel.inverse", function)


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda *case: mean(*case) * sp.pi / 2, "2/π"),
        (lambda *case: mean(*case) / 2, "π/2 long"),
        (lambda *case: mean(*case, sp.pi), "negative"),
        (lambda trace, f, fv: mean(trace, f, 1), "not cos θ"),
        (lambda trace, f, fv: trace.subs(f, fv), "virtual height"),
        (lambda trace, f, fv: sp.integrate(trace, (f, 0, fv)) / fv, "over frequency"),
        (lambda *case: float(mean(*case)), "For a symbol"),
        (lambda trace, f, fv: mean(trace, f, fv) if sp.S(fv).is_number else 0, "For a symbol"),
        (lambda trace, f, fv: trace, "real numbers"),
        (lambda trace, f, fv: trace.subs(f, fv * np.cos(theta)), "TypeError"),
    ],
)
def test_a_wrong_inversion_is_named(function, advice):
    verdict = check("abel.inverse", function)
    assert verdict.correct is False and advice in verdict.message


def own_step(left, right):
    try:
        step = symbolic.Step("3-12", "", left, right)
    except ValueError as refusal:
        step = refusal
    return check("abel.own_step", step)


def test_a_step_of_ones_own():
    cube, height = sp.Integral((f_v * sp.cos(theta)) ** 3, QUARTER), 4 * f_v**3 / (3 * sp.pi)
    assert own_step(2 / sp.pi * cube, height)
    assert own_step(2 / sp.pi * sp.Integral(f**3 / sp.sqrt(f_v**2 - f**2), (f, 0, f_v)), height)
    for left, right, advice in [
        (cube, height, "refused"),
        (cube, 2 * f_v**3 / 3, "factor 2/π"),
        (height, height, "on the left"),
        (cube, cube, "on the left"),
        (sp.Integral(sp.cos(theta), QUARTER), 1, "only symbol"),
        (sp.Integral(f_v * sp.cos(theta), QUARTER), f_v, "not the true height"),
    ]:
        verdict = own_step(left, right)
        assert verdict.correct is False and advice in verdict.message
    assumed = symbolic.Step("3-12", "", cube, height, kind="assumed")
    assert not check("abel.own_step", assumed) and not check("abel.own_step", height)


def test_the_kernel_is_in_view_at_every_slider_position():
    scene = kernel_scene()
    (axes,) = scene.figure.axes
    sliders = widgets.kernel_explorer().sliders.values()
    stops = [np.arange(s.min, s.max + s.step / 2, s.step) for s in sliders]
    assert 4.75 in stops[0] and 5 in stops[1]
    for low, high in itertools.product(*stops):
        if low < high:
            assert scene.move(low, high).endswith("3.14159.")
            x, y = axes.lines[0].get_data()
            assert x.max() < axes.get_xlim()[1] and y.min() < 0.75 * axes.get_ylim()[1]


def test_the_inner_integral_is_pi_wherever_its_ends_are():
    move = kernel_scene().move
    for low, high in [(0, 1), (0, 7), (2, 5), (6.5, 6.75)]:
        assert move(low, high).endswith("3.14159.")
    with pytest.raises(ValueError, match="below f_v"):
        move(3, 3)


def test_the_mean_over_the_angle_is_the_true_height():
    true = 300 - 100 * math.sqrt(1 - (6.9 / 7) ** 2)
    assert angle_scene(PARABOLA).move(6.9).count(f"{true:.1f} km") == 2
