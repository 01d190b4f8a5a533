"""Lesson 5's exercises: one check for each."""

from collections.abc import Callable

import numpy as np

from ionoteach.arguments import Array, TraceLike
from ionoteach.course.checks import CUBIC, all_angles, profile_overlay
from ionoteach.course.models import PARABOLA, parabolic_error
from ionoteach.homework.own_function import compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _
from ionoteach.layers import ParabolicLayer
from ionoteach.rule import angles, true_height


@exercise("exact.rule")
def rule(answer: object) -> Verdict:
    """A function (trace, fv, n, h0) that is the paper's rule, for odd and even n."""

    def mean_at(cosines: Callable[[int], Array]) -> Callable[..., float]:
        return lambda trace, fv, n, h0: h0 + np.mean(trace(fv * cosines(n)))

    def zero_weighs(share: float) -> Callable[..., float]:
        def height(trace: TraceLike, fv: float, n: int, h0: float) -> float:
            return true_height(trace, fv, n, h0) + n % 2 * (share - 1) / n * trace(0.0)

        return height

    negative = _("You read the trace at negative frequencies. Use |cos θ_k|.")
    degrees = _("You gave degrees to a cosine that expects radians.")
    full_weight = _("For odd n you gave the reading at f = 0 full weight. It counts half.")
    left_out = _("For odd n you left out the reading at f = 0.")
    cases = [
        (CUBIC, 3.0, 4, 100.0),
        (CUBIC, 3.0, 5, 100.0),
        (CUBIC, 2.0, 1, 90.0),
        (CUBIC, 4.0, 7, 0.0),
    ]
    mistakes = [
        (
            lambda trace, fv, n, h0: true_height(trace, fv, n),
            _("That is the height above h_0. You forgot to add h_0."),
        ),
        (
            lambda trace, fv, n, h0: h0 + n * true_height(trace, fv, n),
            _("That is the sum of the readings. Take their mean."),
        ),
        (
            mean_at(lambda n: abs(np.cos(all_angles(n)[: max(n - 1, 1)]))),
            _("The last is missing: np.arange stops before its end."),
        ),
        (
            mean_at(lambda n: abs(np.cos(all_angles(n) * n**2))),
            _("You multiplied by n. Put 2 * n in brackets."),
        ),
        (mean_at(lambda n: np.cos(all_angles(n))), negative),
        (mean_at(lambda n: abs(np.cos(np.degrees(all_angles(n))))), degrees),
        (mean_at(lambda n: abs(np.cos(np.degrees(angles(n))))), degrees),
        (mean_at(lambda n: np.cos(angles(n))), full_weight),
        (zero_weighs(2), full_weight),
        (mean_at(lambda n: np.cos(angles(n)[: max(n // 2, 1)])), left_out),
        (zero_weighs(0), left_out),
    ]
    praise = _("It agrees with true_height for odd and even n.")
    return compare_function(answer, cases, true_height, 1e-6, mistakes, praise, profile_overlay(5))


@exercise("exact.enough")
def enough(answer: object) -> Verdict:
    """The smallest n that is within 0.01 km at 0.99 fc."""

    def smallest(x: float, law: Callable[..., Array] = parabolic_error) -> int:
        n = np.arange(1.0, 100)
        return int(n[abs(law(PARABOLA, x * PARABOLA.critical_frequency, n)) < 0.01][0])

    with_log10 = smallest(0.99, lambda layer, fv, n: parabolic_error(layer, fv, n) / np.log(10))
    half_power = smallest(0.99, lambda layer, fv, n: parabolic_error(layer, fv, n / 2) / 2)
    right = smallest(0.99)
    mistakes = [
        (right - 1, _("Nearly: with that n the error is still just above 0.01 km.")),
        (right + 1, _("That n is enough, but a smaller one is too.")),
        (with_log10, _("That n is too small. Did you take log₁₀? The law has ln.")),
        (half_power, _("That comes from ρ⁻ⁿ. The law has ρ⁻²ⁿ.")),
        (right / 2, _("That is the number of readings. The question asks for n.")),
        (smallest(0.9), _("That is the answer for 0.9 f_c. Here f_v is 0.99 f_c.")),
    ]
    praise = _("At 0.9 f_c, n = {n} would do.", n=smallest(0.9))
    return compare(answer, right, 0.01, mistakes, praise)


@exercise("exact.peak")
def peak(answer: object) -> Verdict:
    """The peak height from the results at fc for n = 10 and 20, by the law c/n."""
    layer = ParabolicLayer(6, 287.4, 90)
    coarse, fine = (true_height(layer.virtual_height, 6, n) for n in (10, 20))
    mistakes = [
        (fine, _("That is the result for n = 20, which is still too low.")),
        ((coarse + fine) / 2, _("Both results are too low, so their mean is too.")),
        ((4 * fine - coarse) / 3, _("That assumes 1/n². At f_c the error falls as 1/n.")),
        (2 * coarse - fine, _("You went the wrong way: the larger n is the better result.")),
    ]
    praise = _("Knowing the law turned two poor results into a good one.")
    return compare(answer, 2 * fine - coarse, 0.06, mistakes, praise)


@exercise("exact.order")
def order(answer: object) -> Verdict:
    """A function (n1, error1, n2, error2) that gives p, where the error's size goes as 1/n^p."""

    def right(n1: int, error1: float, n2: int, error2: float) -> float:
        return np.log(abs(error1 / error2)) / np.log(n2 / n1)

    sizes = _("An error may be negative. Take the logarithm of its size.")
    cases = [(10, 0.8, 20, 0.1), (10, 0.9, 30, 0.1), (4, -6.0, 9, -4.0), (5, -0.4, 10, 0.1)]
    mistakes = [
        (lambda n1, e1, n2, e2: (np.log(e1) - np.log(e2)) / np.log(n2 / n1), sizes),
        (
            lambda n1, e1, n2, e2: right(n1, e2, n2, e1),
            _("The sign is reversed. An error that falls has p > 0."),
        ),
        (lambda n1, e1, n2, e2: e1 / e2, _("That is the ratio of the errors. Take logarithms.")),
        (lambda n1, e1, n2, e2: np.log(e1 / e2), _("Divide by the logarithm of n2/n1.")),
        (lambda n1, e1, n2, e2: right(1, e1, 2, e2), _("That holds only where n doubles.")),
        (lambda n1, e1, n2, e2: 1 / right(n1, e1, n2, e2), _("The fraction is upside down.")),
    ]
    praise = _("Two runs measure how fast any method converges.")
    return compare_function(answer, cases, right, 1e-6, mistakes, praise)
