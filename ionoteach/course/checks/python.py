"""The Python primer's exercises: one check for each."""

import numpy as np

from ionoteach.course.checks import CUBIC
from ionoteach.homework.own_function import compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _


@exercise("python.number")
def number(answer: object) -> Verdict:
    """200 + 2 × 3.5²."""
    mistakes = [
        (200 + 2 * 3.5 * 2, _("One star multiplies. A power takes two.")),
        (200 + (2 * 3.5) ** 2, _("Only the last number is squared.")),
    ]
    return compare(answer, 200 + 2 * 3.5**2, 0.01, mistakes)


@exercise("python.array")
def array(answer: object) -> Verdict:
    """The mean of the cosines of 10°, 20° and 60°."""
    degrees = [10, 20, 60]
    angles = np.radians(degrees)
    mistakes = [
        (np.cos(degrees).mean(), _("You gave degrees to a cosine that expects radians.")),
        (np.cos(angles.mean()), _("Take the cosines first, and then their mean.")),
        (np.cos(angles).sum(), _("That is the sum. Take the mean.")),
    ]
    return compare(answer, np.cos(angles).mean(), 0.001, mistakes)


@exercise("python.function")
def average(answer: object) -> Verdict:
    """A function (function, points) that gives the mean of the function's values there."""
    cases = [(CUBIC, np.array([1.0, 3])), (CUBIC, np.array([0.0, 2, 5]))]
    mistakes = [
        (lambda g, x: g(x).sum(), _("That is the sum. Take the mean.")),
        (lambda g, x: g(x.mean()), _("Call the function first, and then take the mean.")),
        (lambda g, x: x.mean(), _("Call the function first, and then take the mean.")),
    ]
    return compare_function(answer, cases, lambda g, x: np.mean(g(x)), 1e-6, mistakes)
