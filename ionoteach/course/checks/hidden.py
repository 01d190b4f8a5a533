"""Lesson 7's exercises: one check for each."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ionoteach.arguments import Array
from ionoteach.course.lesson7_hidden.twins import FV, X_PROBE, Daytime
from ionoteach.homework.own_function import Shown, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _


@exercise("hidden.scatter")
def scatter(answer: object) -> Verdict:
    """A function (method, readings, sigma) that finds a result's scatter by moving each reading."""
    mean = Shown("np.mean", np.mean)
    weighted = Shown("lambda h: 2 * h[0] - h[1]", lambda h: 2 * h[0] - h[1])
    median = Shown("np.median", np.median)
    cases = [
        (weighted, np.array([210.0, 240.0]), 2.0),
        (mean, np.array([117, 116.5, 116, 116, 107]), 1.5),
        (median, np.array([200.0, 230.0, 290.0]), 0.5),
    ]

    def cumulative(method: Callable[[Array], float], readings: Array, sigma: float) -> float:
        moved = readings + sigma * np.tri(len(readings))
        return float(np.linalg.norm([method(row) - method(readings) for row in moved]))

    mistakes = [
        (lambda *case: _scatter(*case) ** 2, _("That is the mean square. Take its root.")),
        (
            lambda *case: _changes(*case).sum(),
            _("Then all readings err alike. Move one at a time, and add the squares."),
        ),
        (
            lambda *case: np.abs(_changes(*case)).sum(),
            _("That is the worst case. Independent errors add as squares."),
        ),
        (
            lambda *case: np.sqrt(np.mean(_changes(*case) ** 2)),
            _("Take the sum of the squares, not their mean: every reading adds its error."),
        ),
        (cumulative, _("Each reading stays moved. Start from a fresh copy every time.")),
        (lambda *case: _scatter(*case) / case[2], _("Move each reading by sigma, not by 1.")),
        (
            lambda method, readings, sigma: sigma / np.sqrt(len(readings)),
            _("That holds only for a plain mean. Call the method to find out."),
        ),
        (
            lambda *case: 0,
            _("Nothing changed. Move a copy of the readings, and keep the original."),
        ),
    ]
    praise = _("It needs no formula for the method, so it serves for any of them.")
    return compare_function(answer, cases, _scatter, 1e-3, mistakes, praise)


@exercise("hidden.averaging")
def averaging(answer: object) -> Verdict:
    """The n that turns a reading error of 3 km into a scatter of 0.75 km."""
    gain = 3 / 0.75
    mistakes = [
        (gain**2, _("That is the number of readings. n is twice as large.")),
        (2 * gain, _("The scatter falls as the square root of n, not as n.")),
        (gain, _("That is how many times the scatter must shrink. Now find n.")),
    ]
    praise = _("A quarter of the scatter costs sixteen times the readings.")
    return compare(answer, 2 * gain**2, 0.1, mistakes, praise)


@exercise("hidden.start")
def start(answer: object) -> Verdict:
    """The error at fv = 4 MHz, if the guess below 2 MHz is 18 km too high."""
    excess, ratio = 18, 2 / 4
    right = excess * 2 / np.pi * np.arcsin(ratio)
    mistakes = [
        (excess * ratio, _("That is the share of the frequencies. The mean is over θ.")),
        (excess - right, _("That is the share of the part you see. f = 0 is at θ = 90°.")),
        (right * np.pi / 2, _("Divide the angle by the whole range of θ, which is π/2.")),
        (right / 2, _("θ runs over 90° here, not 180°.")),
        (excess, _("Only the readings below the first echo are wrong.")),
        (-right, _("Readings that are too high make their mean too high.")),
    ]
    praise = _("No n, however large, removes it.")
    return compare(answer, right, 0.06, mistakes, praise)


@exercise("hidden.twins")
def twins(answer: object) -> Verdict:
    """What the twin lacks at 5 MHz, if a valley 30% deep lowers the X echo at 4 MHz by 31 km."""
    drop, trial = 31, Daytime(depth=0.3)
    real, twin = trial.extraordinary_heights(np.array([X_PROBE]))
    model = Daytime(trial.width * drop / (twin - real).item(), trial.depth)  # drop ∝ width
    right = model.true_height(FV) - model.twin_height(FV)
    mistakes = [
        (-right, _("The valley's F layer lies above the twin's, so the correction adds.")),
        (drop, _("That is a difference of virtual heights. Compare the true heights.")),
        (model.width, _("That is the valley's width. Now compare the two true heights.")),
        (0, _("Only the ordinary echoes agree. The profiles do not.")),
        (model.true_height(FV), _("That is the true height. Subtract the twin's.")),
    ]
    praise = _("You have measured a part of the ionosphere from which no echo comes.")
    return compare(answer, right, 0.4, mistakes, praise)


@exercise("hidden.budget")
def budget(answer: object) -> Verdict:
    """The rms error from biases of +1, +4 and −8 km and a scatter of 4 km."""
    biases, scatter = np.array([1, 4, -8]), 4
    bias, worst = biases.sum(), np.abs(biases).sum()
    mistakes = [
        (np.linalg.norm([*biases, scatter]), _("Add the biases first, and square their sum.")),
        (np.hypot(worst, scatter), _("Keep the signs: these biases partly cancel.")),
        (worst + scatter, _("That adds every size. Biases keep their signs; scatter has none.")),
        (bias + scatter, _("The scatter has no sign, so it cannot cancel a bias.")),
        (abs(bias) + scatter, _("Bias and scatter add as squares.")),
        (abs(bias), _("That is the size of the bias alone. Include the scatter.")),
        (bias**2 + scatter**2, _("That is the mean square. Take its root.")),
    ]
    praise = _("On a real ionogram you cannot count on the biases to cancel.")
    return compare(answer, np.hypot(bias, scatter), 0.06, mistakes, praise)


def _scatter(method: Callable[[Array], float], readings: Array, sigma: float) -> float:
    return float(np.linalg.norm(_changes(method, readings, sigma)))


def _changes(method: Callable[[Array], float], readings: Array, sigma: float) -> Array:
    """What the result does when each reading in turn rises by `sigma`."""
    moved = readings + sigma * np.eye(len(readings))
    return np.array([method(row) for row in moved]) - method(readings)
