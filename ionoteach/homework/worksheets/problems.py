"""A class's problems, their answers, and how far a ruler may miss them."""

import math
import random
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ionoteach.language import _
from ionoteach.layers import ParabolicLayer
from ionoteach.paper import RuleTable, rule_table

N = 10
MAX_STUDENTS = 500
MAX_SEED = 999_999_999

# The scale of the printed ionogram, and what a careful eye can do on it.
MHZ_PER_MM = 0.05
KM_PER_MM = 2.0
RULER_ERROR = 0.5  # mm, on each axis
ROUNDING_ERROR = 0.005  # MHz: f_k is written with two decimals


@dataclass(frozen=True)
class Problem:
    """Find the true height at `fv` (MHz) from the trace of `layer`."""

    layer: ParabolicLayer
    fv: float

    @cached_property
    def answer(self) -> RuleTable:
        """The six steps with perfect readings."""
        return rule_table(self.layer.virtual_height, self.fv, N)

    @cached_property
    def tolerance(self) -> float:
        """The error in km if every reading errs the same way on both axes, up to the next 0.5."""
        f = self.answer.frequency + RULER_ERROR * MHZ_PER_MM + ROUNDING_ERROR
        worst = self.layer.virtual_height(f) + RULER_ERROR * KM_PER_MM
        return math.ceil(2 * np.dot(self.answer.weight, worst - self.answer.virtual_height)) / 2


def problems(students: int, seed: int) -> list[Problem]:
    """A different layer for each student. A larger class begins with the same problems.

    No answer would pass on any of the four sheets before or after it.
    """
    if not 1 <= students <= MAX_STUDENTS:
        raise ValueError(_("The number of students must be from 1 to {most}.", most=MAX_STUDENTS))
    if not 0 <= seed <= MAX_SEED:
        raise ValueError(_("The seed must be a whole number from 0 to {most}.", most=MAX_SEED))
    generator = random.Random(seed)
    found: list[Problem] = []
    while len(found) < students:
        new = _draw(generator)
        if all(new.layer != old.layer for old in found) and all(
            abs(new.answer.true_height - old.answer.true_height) > new.tolerance + old.tolerance
            for old in found[-4:]
        ):
            found.append(new)
    return found


def _draw(generator: random.Random) -> Problem:
    def between(low: float, high: float) -> float:
        # Of the generator's methods, only random() gives the same numbers in every Python.
        return low + (high - low) * generator.random()

    fc, base, half_thickness = round(between(5, 7.8), 1), between(170, 245), between(70, 110)
    layer = ParabolicLayer(fc, round(base + half_thickness), round(half_thickness))
    return Problem(layer, fv=round(fc * between(0.78, 0.9), 1))
