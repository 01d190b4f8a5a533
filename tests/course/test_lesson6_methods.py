"""Lesson 6: the classic methods, the fairness of the contest, and what the prose claims."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.special import zeta

import ionoteach as it
from ionoteach import widgets
from ionoteach.course import lesson6_methods as contest
from ionoteach.exercises import answer_key, check
from ionoteach.methods.lamination import area_height, trapezoid_height
from ionoteach.methods.shapes import five_sixths_height

PARABOLA = it.ParabolicLayer(7, 300, 100)
LINEAR = it.LinearLayer(7, 300, 100)
KINK = it.KinkLayer(7, 300, 100)
CHAPMAN = it.ChapmanLayer(7, 300, 60)
LAYERS = [PARABOLA, LINEAR, KINK, CHAPMAN]


def sizes(layer, readings=5, steps=contest.steps_in_f):
    errors = contest.one_height(layer, 6.3, readings, steps)
    return {name: abs(error) for name, error in errors.items()}


def error(method, readings):
    return method(contest.steps_in_f(PARABOLA, 6.3, readings), 6.3) - PARABOLA.true_height(6.3)


def test_the_area_is_exact_for_a_trace_that_is_straight_in_theta():
    generator = np.random.default_rng(6)
    for _ in range(20):
        fv, slope = generator.uniform(1, 10), generator.uniform(-50, 50)
        f = fv * np.append(generator.uniform(size=6), [0, 1])
        trace = it.Trace(f, 200 + slope * np.arccos(f / fv))
        assert area_height(trace, fv) == approx(200 + slope * np.pi / 4)


def test_the_naive_error_follows_the_zeta_law_of_a_square_root_singularity():
    step = 6.2 / 1999
    law = 2 / np.pi * PARABOLA.virtual_height(6.3) * zeta(0.5) * np.sqrt(step / (2 * 6.3))
    assert error(trapezoid_height, 2000) == approx(law, rel=1e-3)


@pytest.mark.parametrize("method", [area_height, trapezoid_height])
def test_a_classic_method_refuses_an_fv_beyond_the_table(method):
    with pytest.raises(ValueError, match="may go up to 2"):
        method(it.Trace([1, 2], [100, 110]), 3)


def test_the_rule_and_the_table_get_the_same_number_of_readings():
    asked = set()

    class Counted(it.ParabolicLayer):
        def virtual_height(self, f):
            asked.update(np.ravel(f))
            return super().virtual_height(f)

    def count(run, *arguments):
        asked.clear()
        run(Counted(7, 300, 100), 6.3, 7, *arguments)
        return len(asked)

    assert count(contest.whole_profile) == 7
    assert count(contest.noisy_height, 2, 2) == 7 + 7
    for steps in contest.steps_in_f, contest.steps_in_theta:
        assert count(contest.one_height, steps) == 7 + 7


@pytest.mark.parametrize("method", ["lamination", "polynomial"])
def test_the_contest_runs_the_methods_of_invert(method):
    profile = it.invert(contest.steps_in_f(PARABOLA, 6.3, 5), 6.3, start="hold", method=method)
    expected = contest.one_height(PARABOLA, 6.3, 5, contest.steps_in_f)[method]
    assert profile.true_height[0] == approx(PARABOLA.true_height(6.3) + expected)


def test_the_pencil_lamination_is_that_of_invert():
    profile = it.invert(it.Trace([0, 3, 5], [200, 236, 295]), 5, start="hold", method="lamination")
    assert check("methods.lamination", profile.true_height[0])


def test_the_area_method_is_given_equal_steps_in_theta():
    theta = np.radians([0, 22.5, 45, 67.5, 90])
    x = 0.9 * np.cos(theta)
    by_hand = np.average(200 + 100 * x * np.arctanh(x), weights=[1, 2, 2, 2, 1])
    found = contest.one_height(PARABOLA, 6.3, 5, contest.steps_in_theta)["area"]
    assert found == approx(by_hand - 300 + 100 * np.sqrt(0.19))
    assert round(found, 3) == 0.007


def test_who_wins_with_five_readings():
    parabola, linear, kink, chapman = (sizes(x, 5, contest.steps_in_theta) for x in LAYERS)
    assert round(PARABOLA.true_height(6.3), 3) == 256.411
    assert sorted(parabola, key=parabola.get)[:3] == ["rule", "area", "abel"]
    assert (round(parabola["rule"], 3), round(parabola["abel"], 3)) == (0.001, 0.025)
    assert {name for name in linear if linear[name] < 1e-3} == {
        "rule",
        "abel",
        "area",
        "lamination",
    }
    assert (min(kink, key=kink.get), round(kink["rule"], 2)) == ("abel", 0.37)
    assert (min(chapman, key=chapman.get), round(chapman["rule"], 1)) == ("rule", 1.2)

    parabola, chapman = sizes(PARABOLA), sizes(CHAPMAN)
    assert round(parabola["area"], 1) == 2.5
    assert {name for name in chapman if chapman[name] < chapman["rule"]} == {"abel", "polynomial"}


def test_the_explorers_open_on_the_linear_layer_and_not_on_the_answer():
    assert "rule +0.000; Rydbeck's integral +0.000" in widgets.methods_explorer().sentence
    assert "five-sixths rule gives 338.9 km" in widgets.peak_explorer().sentence


def test_the_checked_lamination_is_exact_for_linear_density_and_high_on_the_parabola():
    laminate, generator = answer_key("methods.slabs"), np.random.default_rng(6)
    for _ in range(10):
        f = np.append(0, np.sort(generator.uniform(0.1, 6.9, 8)))
        assert laminate(f, LINEAR.virtual_height(f)) == approx(200 + 100 * (f / 7) ** 2)
        assert (laminate(f, PARABOLA.virtual_height(f))[1:] > PARABOLA.true_height(f[1:])).all()


def lamination(below=lambda f, a, b: mean_index(f, a, b), own=lambda f, a: mean_index(f, a, f)):
    def laminate(f, virtual):
        h = [virtual[0]]
        for i in range(1, len(f)):
            lower = sum((h[j] - h[j - 1]) * below(f[i], f[j - 1], f[j]) for j in range(1, i))
            h.append(h[-1] + (virtual[i] - h[0] - lower) / own(f[i], f[i - 1]))
        return np.array(h)

    return laminate


def mean_index(f, a, b):
    return 2 * f * (np.sqrt(f**2 - a**2) - np.sqrt(f**2 - b**2)) / (b**2 - a**2)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lamination(), "no Abel integral"),
        (lambda f, h: lamination()(f, h) - h[0], "Add the base"),
        (lambda f, h: lamination()(f, h)[1:], "first echo too"),
        (lambda f, h: [h[0], *np.diff(lamination()(f, h))], "thicknesses"),
        (lambda f, h: lamination()(f, h)[-1], "last height alone"),
        (lamination(below=lambda f, a, b: 0), "First subtract"),
        (lamination(below=lambda f, a, b: 1), "slow this pulse too"),
        (lamination(below=lambda f, a, b: mean_index(b, a, b)), "depends on the pulse"),
        (lamination(own=lambda f, a: 1), "virtual thickness"),
    ],
)
def test_the_students_lamination(function, words):
    verdict = check("methods.slabs", function)
    assert words in verdict.message
    assert verdict.correct is ("Abel" in words)


def test_what_more_trapezoids_gain():
    assert [round(error(trapezoid_height, m)) for m in (10, 40)] == [-71, -35]
    assert error(trapezoid_height, 47_000) == approx(-1, abs=0.005)
    coarse, fine = (error(area_height, m) for m in (10, 40))
    assert (round(coarse, 1), round(fine, 1), round(coarse / fine)) == (-1.5, -0.3, 5)


def test_the_rule_loses_on_a_shared_table_and_draws_with_noise():
    whole = contest.whole_profile(PARABOLA, 6.9, 10)
    assert min(whole, key=whole.get) == "polynomial"
    assert whole["rule"] == approx(whole["abel"], rel=0.01)
    noisy = contest.noisy_height(PARABOLA, 6.9, 10, sigma=2)
    for name in "rule", "abel", "area":
        assert noisy[name] == approx(2 / np.sqrt(10), rel=0.15)
    exact = contest.one_height(PARABOLA, 6.9, 10, contest.steps_in_theta)
    assert noisy["polynomial"] > 2 > 10 * abs(exact["polynomial"])
    assert noisy["lamination"] == approx(exact["lamination"], rel=0.1)


def test_the_peak():
    quick = [five_sixths_height(layer.virtual_height, 7) - 300 for layer in LAYERS]
    assert quick[0] == approx(100 * (5 / 12 * np.log(11) - 1))
    assert (round(quick[0], 1), round(quick[3]), round(quick[1])) == (-0.1, 7, 39)
    rule = [round(it.true_height(PARABOLA.virtual_height, 7, n) - 300) for n in (10, 2)]
    assert rule == [-7, -38]
    assert round(brentq(lambda x: PARABOLA.virtual_height(7 * x) - 300, 0.5, 0.9), 3) == 0.834


@pytest.mark.parametrize("layer", LAYERS)
def test_on_a_dense_table_the_method_hardly_matters(layer):
    found = sizes(layer, readings=63)
    from_table = it.true_height(contest.steps_in_f(layer, 6.3, 63), 6.3, 126)
    found["rule"] = abs(from_table - layer.true_height(6.3))
    assert {name for name in found if found[name] > 0.2} == {"trapezoid"}


@pytest.mark.parametrize(
    ("name", "right", "mistakes"),
    [
        (
            "area",
            250,
            {240: "same width", 246.7: "plain mean", 230: "swapped", 392.7: "π/2", 22500: "90°"}
            | {14324: "radians"},
        ),
        (
            "lamination",
            248,
            {48: "Add the base", 230: "left out", 248.8: "pulse too", 241.6: "less than"}
            | {255.5: "not 2", 258: "virtual thickness"},
        ),
        ("fraction", 0.71, {0.83: "parabola", 0.5: "square root", 1: "sooner", 4.95: "MHz"}),
    ],
)
def test_each_likely_mistake_gets_its_own_message(name, right, mistakes):
    assert check(f"methods.{name}", right)
    verdicts = {answer: check(f"methods.{name}", answer) for answer in [*mistakes, -123]}
    assert all(verdict.correct is False for verdict in verdicts.values())
    assert all(words in verdicts[answer].message for answer, words in mistakes.items())
    assert len({verdict.message for verdict in verdicts.values()}) == len(verdicts)


@pytest.mark.parametrize("layer", [PARABOLA, LINEAR, KINK, CHAPMAN])
def test_noise_can_be_added_to_the_readings_of_every_layer(layer):
    errors = contest.noisy_height(layer, 6.9, 10, sigma=2, trials=8)
    assert all(0 < error < 100 for error in errors.values())


def test_the_rule_loses_only_to_those_that_the_take_away_names():
    def winners(layer, steps):
        errors = contest.one_height(layer, 6.3, 5, steps)
        return {name for name, error in errors.items() if abs(error) < abs(errors["rule"])}

    for steps in contest.steps_in_theta, contest.steps_in_f:
        assert winners(KINK, steps) == {"abel", "polynomial"}
    assert winners(CHAPMAN, contest.steps_in_f) == {"abel", "polynomial"}
    assert not winners(CHAPMAN, contest.steps_in_theta)
