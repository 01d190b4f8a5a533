"""Lesson 7: the twin profiles, the error budget, and what the prose claims."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import ionoteach as it
from ionoteach import figures, widgets
from ionoteach.course.lesson7_hidden.explorers import (
    budget_scene,
    echo_weights,
    error_budget,
    start_error,
)
from ionoteach.course.lesson7_hidden.twins import EQUATOR, Daytime
from ionoteach.exercises import answer_key, check
from tools import lessons

PARABOLA, CHAPMAN = it.ParabolicLayer(7, 300, 100), it.ChapmanLayer(7, 300, 60)
FV = np.array([5.0])


def scatter(n):
    return np.linalg.norm(echo_weights(5, n))


@pytest.mark.parametrize("model", [Daytime(), Daytime(100, 1), Daytime(100, 0.1), Daytime(0)])
def test_both_profiles_give_the_same_trace(model):
    f = np.arange(0.05, 7, 0.1)
    with_valley = it.virtual_height(model.plasma_frequency, f)
    heights, plasma = model.twin(rows=2000)
    assert it.virtual_height((heights, plasma), f) == approx(with_valley, abs=1e-4)
    assert model.virtual_height(f) == approx(with_valley, abs=1e-6)
    assert (np.diff(heights) > 0).all() and (np.diff(plasma) > 0).all()
    assert model.plasma_frequency(model.true_height(f)) == approx(f)


def test_the_twin_is_the_abel_solution_and_lies_lower():
    model = Daytime()
    assert model.plasma_frequency(np.array([130.0])) ** 2 == approx(0.7 * 3**2)
    for fv, lower in (5, 6), (3.1, 22):
        area = quad(
            lambda theta, fv=fv: model.virtual_height(fv * np.cos(theta)),
            0,
            np.pi / 2,
            points=[np.arccos(3 / fv)],
            epsabs=1e-4,
        )[0]
        assert 2 / np.pi * area == approx(model.twin_height(fv), abs=1e-3)
        assert round(model.true_height(fv) - model.twin_height(fv)) == lower


@pytest.mark.parametrize(("plasma", "thickness", "lost"), [(0, 70, 28.7), (2, 40, 13.0)])
def test_the_share_of_a_slab_that_the_rule_loses(plasma, thickness, lost):
    """Equations (7.4) and (7.5), against the mean over θ of what the slab adds above 3 MHz."""

    def added(theta):
        return thickness / np.sqrt(1 - (plasma / (5 * np.cos(theta))) ** 2)

    found = 2 / np.pi * quad(added, 0, np.arccos(3 / 5))[0]
    angle = np.degrees(np.arcsin(np.sqrt((3**2 - plasma**2) / (5**2 - plasma**2))))
    assert found == approx(thickness * (1 - angle / 90))
    assert thickness - found == approx(lost, abs=0.05)


def test_the_lessons_own_explorer_says_what_its_explanation_quotes():
    (cell,) = (cell for cell in lessons.source_cells("07-hidden") if cell.id == "draw-weights")
    names = {"np": np}
    exec(cell.source, names)
    explorer = widgets.explore(names["draw_weights"], n=(10, 400, 10))
    explorer.sliders["n"].value = 400
    assert explorer.sentence == "Scatter: 0.33 km. Equation (7.2) promises 0.14 km."


def test_averaging_follows_the_square_root_until_the_echoes_run_out():
    assert all(scatter(n) == approx(np.sqrt(2 / n)) for n in range(2, 32, 2))
    assert scatter(34) > 1.01 * np.sqrt(2 / 34)
    assert [round(2 * scatter(n), 2) for n in (50, 200)] == [0.43, 0.35]
    assert round(scatter(10_000), 2) == 0.17
    assert scatter(100) < 1.1 * scatter(10_000)


def test_the_cusp_makes_the_error_jump():
    model = Daytime()
    error = {
        n: it.true_height(model.virtual_height, 5, n) - model.twin_height(5)
        for n in (10, 12, 22, 24, 56)
    }
    assert [round(error[12]), round(error[22], 1), round(error[24], 1)] == [14, -1.9, -1.9]
    assert abs(error[56]) > abs(error[10])


def test_the_f_trace_of_the_cusp_figure_lies_where_real_ones_do():
    f, heights = figures.cusp_figure().axes[0].lines[0].get_data()
    assert 190 < heights[f > 3].min() < 250


def test_only_the_extraordinary_wave_tells_the_twins_apart():
    model, f = Daytime(), np.array([4.0, 7.0])
    for profile in model.plasma_frequency, model.twin(2000):
        assert it.virtual_height(profile, 4, EQUATOR) == approx(model.virtual_height(4), abs=1e-3)

    def phase_path(f):
        """∫ f μ dh across the field, where μ² = 1 − X(1 − X)/(1 − X − Y²)."""

        def index(h):
            x = (model.plasma_frequency(np.array(h)) / f) ** 2
            return np.sqrt(max(1 - x * (1 - x) / (1 - x - (1.2 / f) ** 2), 0))

        top = model.true_height(np.sqrt(f * (f - 1.2)))
        return f * quad(index, 0, top, points=[90, 110, 150])[0]

    real, twin = model.extraordinary_heights(f)
    assert real[0] == approx((phase_path(4.001) - phase_path(3.999)) / 0.002, abs=0.01)
    assert round(twin[0] - real[0], 1) == 15.5 and 0 < twin[1] - real[1] < 1


def test_the_explorer_gives_the_numbers_of_the_twins_exercise():
    explorer = widgets.valley_explorer()
    explorer.sliders["depth"].value, explorer.sliders["width"].value = 30, 80
    for words in "210.4 km with", "197.5 km in", "at most 0.0 km", "by 31.0 km":
        assert words in explorer.sentence


def test_the_explorers_open_before_there_is_anything_to_explain():
    assert "170.4 km with the valley, and at 170.4 km" in widgets.valley_explorer().sentence
    assert "+0.0 km with a level start, and +0.0 km" in widgets.start_explorer().sentence
    assert "total is 1.42 km" in widgets.budget_explorer().sentence
    assert widgets.noise_explorer().figure.axes[1].lines[0].get_xdata().max() == 10


@pytest.mark.slow
def test_every_position_of_the_first_echo_can_be_dragged_to(lab):
    cells = "widgets.start_explorer()", "widgets.budget_explorer()"
    page = lab.run("from ionoteach import widgets", *cells)
    tracks = page.locator(".widget-slider", has_text="fₘᵢₙ").locator(".noUi-base")
    for row, positions in enumerate([26, 21]):
        assert tracks.nth(row).bounding_box()["width"] >= 4 * positions


def test_perturbing_the_readings_gives_the_scatter_of_random_trials():
    f = np.linspace(0, 5, 51)
    echoes = PARABOLA.virtual_height(f)

    def method(heights):
        return it.true_height(it.Trace(f, heights), 5, 200)

    trials = [method(h) for h in np.random.default_rng(7).normal(echoes, 2, (600, 51))]
    found = answer_key("hidden.scatter")(method, echoes, 2)
    assert found == approx(np.std(trials), rel=0.1)
    assert round(found, 2) == 0.34


def changes(method, readings, sigma):
    unit = np.identity(len(readings))
    return np.array([method(readings + sigma * row) - method(readings) for row in unit])


def never_put_back(method, readings, sigma):
    before, total = method(readings), 0
    for i in range(len(readings)):
        readings[i] += sigma
        total += (method(readings) - before) ** 2
    return total**0.5


def no_copy(method, readings, sigma):
    moved = readings
    moved[0] += sigma
    return method(moved) - method(readings)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda *case: sum(changes(*case) ** 2) ** 0.5, "any of them"),
        (lambda *case: sum(changes(*case) ** 2), "Take its root"),
        (lambda *case: sum(abs(changes(*case))), "worst case"),
        (lambda *case: np.mean(changes(*case) ** 2) ** 0.5, "not their mean"),
        (lambda method, h, sigma: method(h + sigma) - method(h), "one at a time"),
        (lambda method, h, sigma: sum(changes(method, h, 1) ** 2) ** 0.5, "not by 1"),
        (lambda method, h, sigma: sigma / len(h) ** 0.5, "plain mean"),
        (never_put_back, "stays moved"),
        (no_copy, "Nothing changed"),
    ],
)
def test_the_students_scatter(function, words):
    verdict = check("hidden.scatter", function)
    assert words in verdict.message
    assert verdict.correct is (words == "any of them")


def test_the_start_error_is_that_of_inverting_the_held_trace():
    f = np.linspace(1.5, 5, 100)
    for layer, expected in (CHAPMAN, 4.9), (PARABOLA, 0.6):
        held = it.abel_height(it.Trace(f, layer.virtual_height(f)), 5) - layer.true_height(5)
        assert start_error(layer.virtual_height, FV, 1.5).item() == approx(held, abs=2e-3)
        assert round(held, 1) == expected
    assert round(2 / np.pi * np.arcsin(1.5 / 5), 2) == 0.19


def test_no_base_suits_both_layers():
    def error(base, layer):
        return start_error(layer.virtual_height, FV, 1.5, base).item()

    best = [brentq(error, 100, 220, args=(layer,)) for layer in (CHAPMAN, PARABOLA)]
    assert best == approx([135, 200], abs=2.5)


@pytest.mark.parametrize(("model", "n"), [(CHAPMAN, 10), (CHAPMAN, 100), (Daytime(), 20)])
def test_the_total_is_the_rms_error_of_simulated_ionograms(model, n):
    nodes = np.maximum(5 * np.cos((np.arange(n // 2) + 0.5) * np.pi / n), 1.5)
    noise = np.random.default_rng(7).normal(0, 4, (20_000, 51))[:, np.rint(10 * nodes).astype(int)]
    errors = np.mean(model.virtual_height(nodes) + noise, axis=1) - model.true_height(5)
    budget = error_budget(model, 5, n, 1.5, sigma=4)
    assert budget.reading == approx(errors.std(), rel=0.02)
    assert budget.total == approx(np.sqrt(np.mean(errors**2)), rel=0.01)


def test_the_budget_by_night_and_by_day():
    cases = (10, 1.5), (100, 1.5), (10, 0.5)
    totals = [round(error_budget(CHAPMAN, 5, n, first, 2).total, 1) for n, first in cases]
    assert totals == [5.2, 4.9, 1.4]
    day = error_budget(Daytime(), 5, 10, 1.5, 2)
    assert 0 < day.start < 1 and round(day.valley) == -6
    assert abs(error_budget(CHAPMAN, 5, 400, 1.5, 2).rule) < 0.01


@pytest.mark.parametrize("layer", [PARABOLA, CHAPMAN])
def test_five_readings_err_less_than_they_scatter(layer):
    for fv in np.linspace(3, 6.3, 12):
        budget = error_budget(layer, fv, 10, 1.5, sigma=2)
        assert abs(budget.rule) < budget.reading


@pytest.mark.parametrize(
    ("name", "right", "mistakes"),
    [
        (
            "twins",
            12.9,
            {-12.9: "adds", 31: "virtual", 80: "width", 0: "Only", 210.4: "Subtract"},
        ),
        ("averaging", 32, {16: "twice", 8: "not as n", 4: "Now find"}),
        (
            "start",
            6,
            {9: "frequencies", 12: "you see", 9.42: "π/2", 3: "180°", 18: "Only", -6: "high"},
        ),
        (
            "budget",
            5,
            {9.85: "first", 13.6: "signs", 17: "every size", 1: "no sign", 7: "squares"}
            | {3: "alone", 25: "root"},
        ),
    ],
)
def test_each_likely_mistake_gets_its_own_message(name, right, mistakes):
    assert check(f"hidden.{name}", right)
    verdicts = {answer: check(f"hidden.{name}", answer) for answer in [*mistakes, -123]}
    assert all(verdict.correct is False for verdict in verdicts.values())
    assert all(words in verdicts[answer].message for answer, words in mistakes.items())
    assert len({verdict.message for verdict in verdicts.values()}) == len(verdicts)


def test_the_budget_says_when_biases_cancel():
    day = budget_scene(Daytime()).move
    assert "total is 3.60 km. The biases partly cancel" in day(100, 2, 0.5)
    assert "total is 6.49 km" in day(98, 2, 0.5) and "cancel" not in day(98, 2, 0.5)
    assert "total is 8.15 km" in day(10, 2, 0.5)
    assert "cancel" in day(10, 2, 2.5)
