"""Lesson 8's exercises: one check for each."""

from __future__ import annotations

from functools import partial

import numpy as np

from ionoteach.homework.own_function import Overlay, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _
from ionoteach.layers import ParabolicLayer
from ionoteach.propagation.magnetoionic import Field, group_index, phase_index
from ionoteach.rule import true_height


@exercise("field.index")
def index(answer: object) -> Verdict:
    """A function (fN, f, fH, dip, sign) that gives the group index, from Appleton and Hartree."""
    plasma = np.linspace(0, 4.8, 25)

    def phase(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
        return phase_index(fn, f, Field(fh, dip), "O" if sign > 0 else "X")

    def slope(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
        return _group_index(fn, f, fh, dip, sign) - phase(fn, f, fh, dip, sign)

    def fixed_y(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
        low, high = (s * phase(fn, s * f, s * fh, dip, sign) for s in (1 - 1e-6, 1 + 1e-6))
        return (high - low) / 2e-6

    def radians(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
        return _group_index(fn, f, fh, np.degrees(np.arctan(np.tan(dip))), sign)

    def from_vertical(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
        return _group_index(fn, f, fh, min(90 - abs(dip), 89), sign)

    def other_wave(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
        return _group_index(fn, f, fh, dip, -sign)

    cases = [(3.0, 5.0, 1.2, 67.0, 1), (3.0, 5.0, 1.2, 67.0, -1), (2.5, 4.0, 1.0, -20.0, -1)]
    cases += [(3.6, 4.0, 1.0, 35.0, 1), (3.0, 5.0, 1.2, 0.0, 1)]
    mistakes = [
        (phase, _("That is the phase index μ. The pulse needs d(fμ)/df.")),
        (lambda *case: 1 / phase(*case), _("With a field the group index is no longer 1/μ.")),
        (lambda *case: phase(*case) ** 2, _("That is μ². Take its root, then differentiate.")),
        (
            lambda *case: 2 * _group_index(*case),
            _("That is twice too large. The two frequencies are two steps apart."),
        ),
        (slope, _("That is f dμ/df. The derivative of fμ has a second term, μ.")),
        (lambda *case: slope(*case) / case[1], _("That is dμ/df. Differentiate the product fμ.")),
        (fixed_y, _("Y depends on f too. Work it out again at each frequency.")),
        (radians, _("The dip is in degrees, but np.sin and np.cos take radians.")),
        (from_vertical, _("Sine and cosine are swapped: the dip is measured from the horizontal.")),
        (other_wave, _("That is the other wave. The square root is multiplied by sign.")),
    ]
    praise = _("Integrate it over height, and you have either trace.")
    overlay = Overlay(
        lambda function: (plasma, [function(fn, 5.0, 1.2, 67.0, 1) for fn in plasma.tolist()]),
        _("plasma frequency (MHz)"),
        _("ordinary $\\mu'$ at 5 MHz"),
    )
    return compare_function(answer, cases, _group_index, 1e-3, mistakes, praise, overlay)


@exercise("field.gyrofrequency")
def gyrofrequency(answer: object) -> Verdict:
    """The ordinary trace ends at 6.0 MHz and the extraordinary at 6.6 MHz."""
    ordinary, extraordinary = 6.0, 6.6
    gap, squares = extraordinary - ordinary, extraordinary**2 - ordinary**2
    mistakes = [
        (gap, _("That is the gap between the two ends, which is only about half of f_H.")),
        (2 * gap, _("Twice the gap is a first estimate. Use the exact condition.")),
        (squares / ordinary, _("In f (f − f_H), f is the extraordinary wave's frequency.")),
    ]
    praise = _("So an ionosonde also measures the magnetic field, at the layer's peak.")
    return compare(answer, squares / extraordinary, 0.011, mistakes, praise)


@exercise("field.weight")
def weight(answer: object) -> Verdict:
    """The weight of the higher of two readings, 293 and 217 km, whose mean must be 250 km."""
    high, low, truth = 293, 217, 250
    right = (truth - low) / (high - low)
    mistakes = [
        (0.5, _("Equal weights give 255 km, which is too high.")),
        (1 - right, _("That is the weight of the lower reading.")),
        (truth / (high + low), _("The two weights differ, and they must add up to one.")),
    ]
    praise = _("The field lifts the higher reading most, so that reading counts for less.")
    return compare(answer, right, 0.006, mistakes, praise)


@exercise("field.ignoring")
def ignoring(answer: object) -> Verdict:
    """The plain rule's error on a parabola, at fv = 8 MHz with n = 20 and a dip of −35°."""
    layer, field = ParabolicLayer(9, 350, 120), Field(1.0, -35)
    trace, exact = partial(layer.virtual_height, field=field), layer.true_height(8)
    error = true_height(trace, 8, 20) - exact
    mistakes = [
        (-error, _("The sign is reversed. Take the rule's result minus the true height.")),
        (error + exact, _("That is the rule's result. Subtract the true height.")),
        (0, _("No error is left. Give the field to the trace, but not to the rule.")),
    ]
    praise = _("That is about as large as the error of reading an ionogram.")
    return compare(answer, error, 0.06, mistakes, praise)


@exercise("field.power")
def power(answer: object) -> Verdict:
    """The percentage of power that returns when the collisions behind a 10 dB loss double."""
    loss = 10
    right = 100 * 10 ** (-2 * loss / 10)
    mistakes = [
        (right / 100, _("That is the fraction. Give it as a percentage.")),
        (50 * 10 ** (-loss / 10), _("It is the loss in dB that doubles, not the ratio.")),
        (100 * 10 ** (-loss / 10), _("That is the power before doubling, or the amplitude.")),
        (2 * loss, _("That is the loss in dB. Turn it into a share of the power.")),
    ]
    praise = _("The echo is ten times weaker than before, and at the same height.")
    return compare(answer, right, 0.004, mistakes, praise)


def _group_index(fn: float, f: float, fh: float, dip: float, sign: int) -> float:
    return group_index(fn, f, Field(fh, dip), "O" if sign > 0 else "X")
