"""The primer's checks, against answers worked with a calculator."""

import numpy as np
import pytest

from ionoteach.exercises import check


@pytest.mark.parametrize(
    ("name", "answer"),
    [("number", 224.5), ("array", 0.808), ("function", lambda g, x: sum(map(g, x)) / len(x))],
)
def test_a_right_answer_passes(name, answer):
    assert check(f"python.{name}", answer).correct


@pytest.mark.parametrize(
    ("name", "answer", "advice"),
    [
        ("number", 214, "power"),
        ("number", 249, "squared"),
        ("array", -0.461, "radians"),
        ("array", 0.866, "cosines first"),
        ("array", 2.4245, "sum"),
        ("function", lambda g, x: np.sum(g(x)), "sum"),
        ("function", lambda g, x: g(np.mean(x)), "function first"),
        ("function", lambda g, x: np.mean(x), "function first"),
    ],
)
def test_a_likely_mistake_is_named(name, answer, advice):
    verdict = check(f"python.{name}", answer)
    assert verdict.correct is False and advice in verdict.message
