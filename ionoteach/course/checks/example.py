"""Lesson 2's exercises: one check for each."""

from collections.abc import Callable

import numpy as np

from ionoteach.arguments import Array
from ionoteach.course.checks import CUBIC, all_angles, profile_overlay
from ionoteach.homework.own_function import Overlay, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _
from ionoteach.rule import angles, true_height


@exercise("example.frequencies")
def frequencies(answer: object) -> Verdict:
    """Where to read the trace for fv = 4 MHz and n = 6."""
    fv, theta = 4, angles(6)
    right = fv * np.cos(theta)
    mistakes = [
        (right[::-1], _("The frequencies are right. List them from k = 1, the highest.")),
        (np.cos(theta), _("These are the cosines. Multiply each by f_v.")),
        (fv * np.cos(np.degrees(theta)), _("You gave degrees to a cosine that expects radians.")),
        (
            fv * np.cos(np.radians(theta)),
            _("You gave radians to a calculator that is set to degrees."),
        ),
        (fv * np.cos(theta + np.pi / 12), _("Those are the arcs' ends. Take their middles.")),
        (fv * np.cos(2 * theta), _("n is 6, not the number of readings. Divide by 2n = 12.")),
    ]
    praise = _("They crowd towards f_v, where the trace counts most.")
    return compare(answer, right, 0.011, mistakes, praise)


@exercise("example.height")
def height(answer: object) -> Verdict:
    """Readings of 52, 31 and 13 km above h0 = 90 km, with n = 6."""
    readings, h0 = np.array([52, 31, 13]), 90
    mean = readings.mean()
    mistakes = [
        (mean, _("That is the height above h_0. You forgot to add h_0.")),
        (100 + mean, _("Here h_0 is 90 km, not the paper's 100 km.")),
        (h0 + mean / 2, _("Each reading stands for two of the n angles: its weight is 2/n.")),
        (h0 + readings.sum(), _("That is the sum of the readings. Take their mean.")),
    ]
    praise = _("It lies well below the highest echo, at 142 km.")
    return compare(answer, h0 + mean, 0.06, mistakes, praise)


@exercise("example.own_trace")
def own_trace(answer: object) -> Verdict:
    """The synthetic trace h′ = 200 + 4 f², measured from the ground, at fv = 5 MHz."""

    def trace(f: float) -> float:
        return 200 + 4 * f**2

    right = true_height(trace, 5)
    mistakes = [
        (right + 100, _("These heights are measured from the ground, so h_0 is zero.")),
        (right + 200, _("These heights are measured from the ground, so h_0 is zero.")),
        (true_height(trace, 2.5), _("That is the height at 2.5 MHz. Here f_v is 5 MHz.")),
        (trace(5), _("That is the virtual height at f_v. The true height is lower.")),
        (
            np.mean([trace(f) for f in range(6)]),
            _("That is the mean of the table's rows. Read the trace at f_v cos θ_k."),
        ),
    ]
    praise = _("The echo at 5 MHz seems to come from 50 km higher than it does.")
    return compare(answer, right, 0.3, mistakes, praise)


@exercise("example.nodes")
def nodes(answer: object) -> Verdict:
    """A function (fv, n) that gives the n/2 frequencies to read, highest first, for even n."""

    def right(fv: float, n: int) -> Array:
        return fv * np.cos(angles(n))

    def against_k(function: Callable[..., Array]) -> tuple[Array, Array]:
        f = function(*case)
        return np.arange(1.0, len(f) + 1), f

    # The words and the picture are of one call: the first that fails, or else the paper's.
    cases = [(4.0, 6), (2.5, 10), (3.0, 2), (7.0, 24)]
    case = next(
        (one for one in cases if not compare_function(answer, [one], right, 1e-6)), cases[1]
    )
    too_many = _("You went past 90°. Let k run from 1 to n // 2.")
    mistakes = [
        (
            lambda fv, n: right(fv, n)[::-1],
            _("The frequencies are right. List them from k = 1, the highest."),
        ),
        (lambda fv, n: right(1, n), _("These are the cosines. Multiply each by f_v.")),
        (
            lambda fv, n: fv * np.cos(np.degrees(angles(n))),
            _("You gave degrees to a cosine that expects radians."),
        ),
        (lambda fv, n: fv * np.cos(all_angles(n)), too_many),
        (lambda fv, n: fv * abs(np.cos(all_angles(n))), too_many),
        (
            lambda fv, n: right(fv, n)[:-1],
            _("The last is missing: np.arange stops before its end."),
        ),
        (lambda fv, n: fv * np.cos(angles(n) - np.pi / n), _("Your k starts at 0. Start it at 1.")),
        (
            lambda fv, n: fv * np.cos(angles(n) * n**2),
            _("You multiplied by n. Put 2 * n in brackets."),
        ),
        (lambda fv, n: right(fv, n).round(2), _("You have rounded too far. Give more decimals.")),
    ]
    praise = _("They crowd towards f_v, where the trace counts most.")
    xlabel = _("$k$, for $f_v$ = {fv:g} MHz and $n$ = {n}", fv=case[0], n=case[1])
    overlay = Overlay(against_k, xlabel, "$f_k$ (MHz)")
    return compare_function(answer, [case], right, 1e-6, mistakes, praise, overlay)


@exercise("example.rule")
def rule(answer: object) -> Verdict:
    """A function (trace, fv, n, h0) that is the paper's rule, for even n."""

    def times(factor: Callable[[int], float]) -> Callable[..., float]:
        return lambda trace, fv, n, h0: h0 + factor(n) * true_height(trace, fv, n)

    averaged = _("You averaged the frequencies. Read the trace first, then average.")
    cases = [(CUBIC, 3.0, 4, 100.0), (CUBIC, 2.0, 10, 90.0), (CUBIC, 4.0, 2, 0.0)]
    mistakes = [
        (
            lambda trace, fv, n, h0: true_height(trace, fv, n),
            _("That is the height above h_0. You forgot to add h_0."),
        ),
        (
            times(lambda n: 1 / 2),
            _("Each reading stands for two of the n angles: its weight is 2/n."),
        ),
        (times(lambda n: n / 2), _("That is the sum of the readings. Take their mean.")),
        (lambda trace, fv, n, h0: h0 + trace(true_height(abs, fv, n)), averaged),
        (lambda trace, fv, n, h0: true_height(abs, fv, n, h0), averaged),
        (
            lambda trace, fv, n, h0: h0 + trace(fv),
            _("That is the virtual height at f_v. The true height is lower."),
        ),
    ]
    praise = _("That is the whole method.")
    return compare_function(answer, cases, true_height, 1e-6, mistakes, praise, profile_overlay(10))
