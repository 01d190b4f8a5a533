"""A student's function is judged, whatever it does."""

import sys

import numpy as np
import pytest

from ionoteach.exercises import check, yours_or_ours
from ionoteach.homework.own_function import Overlay, Shown, compare_function


def squares(x):
    return np.square(x)


def judge(function):
    x = np.arange(4.0)
    return compare_function(
        function,
        [(np.array([0.0, 2.0]),), (np.array([1.0, 3.0, 4.0]),)],
        squares,
        1e-9,
        [(lambda x: 2 * x, "doubled"), (lambda x: np.sum(x**2), "summed")],
        overlay=Overlay(lambda function: (x, function(x.copy())), "x", "y"),
    )


def test_the_first_input_that_fails_is_shown_and_drawn():
    def doubles(x):
        return 2 * x

    verdict = judge(doubles)
    assert (verdict.correct, verdict.message) == (False, "doubled")
    assert (
        verdict.evidence
        == ">>> doubles(np.array([1, 3, 4]))\ngives [2, 6, 8]\nshould give [1, 9, 16]"
    )
    assert verdict.picture.startswith(b"\x89PNG")
    assert verdict.picture != judge(squares).picture


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda x: np.sum(x**2), "summed"),
        (lambda x: np.outer(x, x), "is 2 × 2, and should be 2"),
        (lambda x: 7, "is 1, and should be 2"),
        (lambda x: x**2 + 0j, "finite, real"),
        (lambda x: x / 0, "finite, real"),
        (lambda x: [x, 1], "finite, real"),
        (lambda x: "<b>", "finite, real"),
        (lambda x: (v**2 for v in x), "finite, real"),
        (lambda x: x**3, "by hand"),
        (lambda: 1, "TypeError"),
        (lambda x: sys.exit(), "SystemExit"),
        (4, "no brackets"),
    ],
)
def test_a_wrong_result_is_described(function, advice, recwarn):
    verdict = judge(function)
    assert verdict.correct is False
    assert advice in verdict.message
    assert verdict._repr_html_().count("<b>") == 1
    assert not recwarn


def test_an_error_shows_its_line_and_what_was_printed_before_it(capsys):
    def noisy(x):
        for _ in range(1000):
            print("here")
        return np.reshape(x, 5)

    lines = judge(noisy).evidence.splitlines()
    assert lines == [
        ">>> noisy(np.array([0, 2]))",
        *["here"] * 10,
        "stops at: return np.reshape(x, 5)",
    ]
    assert not capsys.readouterr().out


def test_a_function_may_print_and_change_its_argument():
    def in_place(x):
        print(x)
        x **= 2
        return list(x)

    assert judge(in_place)


@pytest.mark.parametrize("stub", [lambda x: ..., lambda x: x * ..., lambda x: np.cos(...), print])
def test_a_stub_is_unanswered(stub):
    verdict = judge(stub)
    assert (verdict.correct, verdict.picture) == (None, b"")


def test_a_function_that_is_handed_over_takes_a_list():
    assert list(Shown("square", lambda f: f**2)([1, 2])) == [1, 4]

    def by_list(trace, fv, n, h0):
        where = [fv * abs(np.cos((k + 0.5) * np.pi / n)) for k in range(n)]
        return h0 + sum(trace(where)) / n

    assert check("exact.rule", by_list)
    assert yours_or_ours("exact.rule", by_list) is by_list


def test_the_course_stands_in_for_a_function_that_fails_and_says_so(capsys):
    rule = yours_or_ours("exact.rule", lambda trace, fv, n, h0: ...)
    assert rule(lambda f: 2 * f**2, 3, 2, 100) == pytest.approx(109)
    assert "the course's function" in capsys.readouterr().out
    with pytest.raises(ValueError, match="does not ask for a function"):
        yours_or_ours("echoes.slab", squares)
