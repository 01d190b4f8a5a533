"""The project's exercises: one check for each. They are practice: its rubric gives the marks."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ionoteach.arguments import Array
from ionoteach.homework.own_function import compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _


def _height(
    f: Array,
    virtual: Array,
    fv: float,
    n: int,
    fold: Callable[[Array], Array] = np.abs,
    start: float | None = None,
) -> float:
    theta = (2 * np.arange(1, n + 1) - 1) * np.pi / (2 * n)
    return float(np.interp(fv * fold(np.cos(theta)), f, virtual, left=start).mean())


@exercise("project.height", points=0)
def height(answer: object) -> Verdict:
    """The rule on a table of echoes, read by straight lines, with the first echo held."""
    short = np.array([0.0, 2, 4]), np.array([200.0, 220, 280])
    late = np.array([2.0, 3, 5, 6]), np.array([230.0, 235, 270, 340])
    return compare_function(
        answer,
        [(*short, 4, 2), (*short, 3, 10), (*late, 5.5, 40)],
        _height,
        0.01,
        [
            (
                partial(_height, fold=np.asarray),
                _("Half of your frequencies are negative. Take the absolute value of the cosine."),
            ),
            (
                partial(_height, start=0),
                _("Below the first echo, keep its height. Yours falls to zero there."),
            ),
            (
                lambda f, virtual, fv, n: virtual[f <= fv].mean(),
                _("That is the mean of the echoes. Read the trace at the nodes."),
            ),
        ],
        praise=_("That is the whole of the paper's method, for any table of echoes."),
    )


@exercise("project.density", points=0)
def density(answer: object) -> Verdict:
    """The uncertainty of NmF2, in percent, for foF2 = 8.0 ± 0.1 MHz."""
    relative = 100 * 0.1 / 8
    return compare(
        answer,
        2 * relative,
        0.03,
        [(relative, _("That is the uncertainty of foF2. The density goes as its square."))],
        praise=_("It rests on one reading, and on no assumption about unseen ionisation."),
    )


def _share(low: Array, high: Array, truth: Array) -> float:
    return float(np.mean((low <= truth) & (truth <= high)))


@exercise("project.share", points=0)
def share(answer: object) -> Verdict:
    """The share of true heights that lie within their intervals."""
    low, high = np.array([200.0, 210, 220, 230, 240]), np.array([210.0, 220, 230, 240, 250])
    truths = [205, 215, 225, 235, 255], [190, 215, 240, 250, 245], [195, 205, 225, 220, 230]
    one_end = _("Test both ends: the truth may lie below the interval, or above it.")
    return compare_function(
        answer,
        [(low, high, np.array(truth, dtype=float)) for truth in truths],
        _share,
        1e-6,
        [
            (
                lambda low, high, truth: 100 * _share(low, high, truth),
                _("Give a share from 0 to 1, not a percentage."),
            ),
            (
                lambda low, high, truth: truth.size * _share(low, high, truth),
                _("That is how many lie inside. Divide by their number."),
            ),
            (lambda low, high, truth: _share(low, high + np.inf, truth), one_end),
            (lambda low, high, truth: _share(low - np.inf, high, truth), one_end),
        ],
        praise=_("An interval is a claim, and this is how to test it."),
    )
