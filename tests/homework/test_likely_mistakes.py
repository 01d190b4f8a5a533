"""Slips that students make, worked by hand here, get a reply that names them."""

import numpy as np
import pytest
import sympy as sp

from ionoteach.exercises import check


def returns_inside_the_loop(f, fN, dh):
    total = 0
    for plasma in fN:
        if plasma >= f:
            break
        total += dh / np.sqrt(1 - plasma**2 / f**2)
        return total


def smallest_n(logarithm, power):
    rho = 1.1526
    return next(n for n in range(1, 99) if 100 / n * logarithm(1 + rho ** (-power * n)) < 0.01)


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        ("echoes.slab", 100 + 50 * 1.25, "above the slab"),
        ("echoes.forward", returns_inside_the_loop, "out of the loop"),
        ("orthogonality.smallest_n", 10, "That is 2n"),
        ("exact.enough", smallest_n(np.log10, 2), "log₁₀"),
        ("exact.enough", smallest_n(np.log, 1), "ρ⁻ⁿ"),
        (
            "abel.backwards",
            150 + 4 * sp.Symbol("f") ** 4 + 4 * sp.Symbol("f", positive=True) ** 4,
            "Two different symbols",
        ),
    ],
)
def test_a_likely_mistake_is_named(exercise, answer, words):
    verdict = check(exercise, answer)
    assert verdict.correct is False and words in verdict.message
