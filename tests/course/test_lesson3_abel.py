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
    forwards = ("toy", "abel-in-sympy", "powers-in-sympy", "cosine-means")
    backwards = [f"{step}-in-sympy" for step in ("pi", "swap", "solution", "mean", "back")]
    return Cells("03-abel", *forwards, *backwards)


def test_the_cells_run_abels_equation_forwards(cells):
    F, xi, z = (cells.names[name] for name in ("F", "xi", "z"))
    assert cells.value("abel-in-sympy").rhs == sp.Integral(
        z(xi).diff(xi) / sp.sqrt(F - xi), (xi, 0, F)
    )
    lines = cells.printed("powers-in-sympy", ("a * xi**2]", "a * xi**2, a * xi**3]"))
    assert [line.split(" = ")[-1] for line in lines] == ["2*a*f**2", "8*a*f**4/3", "16*a*f**6/5"]
    assert cells.printed("cosine-means") == ["1", "1/2", "3/8"]


def test_the_cells_derive_the_inversion(cells):
    h, h_b, z = (cells.names[name] for name in ("virtual", "h_b", "z"))
    assert cells.value("pi-in-sympy").rhs == sp.pi
    equal_shares = cells.value("pi-in-sympy", ("share = 1 / sp.sqrt(xi + L - F)", "share = 1"))
    assert equal_shares.rhs == 2 * sp.sqrt(cells.names["L"])
    assert cells.printed("swap-in-sympy") == ["pi*a*zeta"] * 2
    assert cells.printed("swap-in-sympy", ("a * xi,", "a * xi**2,")) == ["pi*a*zeta**2"] * 2
    left, right = cells.value("solution-in-sympy").args
    assert left == sp.pi * z(f_v**2) and right.limits == ((f, 0, f_v),)
    assert sp.simplify(right.function - 2 * (h(f) - h_b) / sp.sqrt(f_v**2 - f**2)) == 0


def test_the_cells_turn_the_integral_into_a_mean(cells):
    h, x = cells.names["virtual"], cells.names["x"]
    assert cells.value("mean-in-sympy").rhs == sp.Integral(
        h(f_v * x) / sp.sqrt(1 - x**2), (x, 0, 1)
    )
    assert cells.printed("back-in-sympy") == ["a*f_v**2 + h_b"]
    own = ("h_b + 2 * a * f**2", "150 + 8 * f**4")
    assert cells.printed("back-in-sympy", own) == ["3*f_v**4 + 150"]


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("abel.slabs", 248),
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
        ("abel.slabs", 18 + 30, "empty space"),
        ("abel.slabs", 200 + 18 + 0.6 * (72.5 - 30), "5/4 times"),
        ("abel.slabs", 200 + 18 + 0.6 * (72.5 - 18), "5/4 times"),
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
        ("abel.valley", "a", "through a valley too"),
    ],
)
def test_likely_mistakes_are_named(name, answer, advice):
    verdict = check(name, answer)
    assert verdict.correct is False and advice in verdict.message


def midpoint(offset=0.5, cosine=np.cos, length=np.pi / 2):
    """The lesson's skeleton, with its blanks filled in one way or another."""

    def my_midpoint(trace, fv, strips):
        width = np.pi / 2 / strips
        readings = [trace(fv * cosine((k - offset) * width)) for k in range(1, strips + 1)]
        return sum(readings) * width / length

    return my_midpoint


def test_the_midpoint_rule_passes_by_either_end_of_the_quarter_circle():
    assert check("abel.midpoint", midpoint()) and check("abel.midpoint", midpoint(cosine=np.sin))


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (midpoint(length=1), "2/π"),
        (midpoint(length=np.pi), "π/2 long"),
        (midpoint(length=90), "π/2 long"),
        (midpoint(offset=0), "edges"),
        (midpoint(offset=1), "edges"),
        (midpoint(offset=-0.5), "k = 1"),
        (midpoint(cosine=lambda angle: np.cos(np.degrees(angle))), "degrees"),
    ],
)
def test_a_wrong_midpoint_rule_is_named(function, advice):
    verdict = check("abel.midpoint", function)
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
