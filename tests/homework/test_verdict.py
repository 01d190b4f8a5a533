"""Likely mistakes, and what every check does with an answer that is no answer."""

import re

import numpy as np
import pytest

from ionoteach.exercises import answer_key, check
from tools import lessons

EXERCISES = [
    re.search(r'check\("([\w.]+)"', line)[1]
    for name in lessons.NAMES
    for _solution, line in lessons.solutions(name)
    if line
]


def broken(*arguments):
    raise ZeroDivisionError("<b>")


@pytest.mark.parametrize("exercise", EXERCISES)
def test_a_check_never_raises_and_never_accepts_nonsense(exercise):
    for unanswered in (..., None, [..., ...]):
        assert check(exercise, unanswered).correct is None
    for nonsense in ("<b>", -98765.4, np.nan, [], [1, [2]], {}, 1j, object(), broken, (114, 5)):
        verdict = check(exercise, nonsense)
        assert verdict.correct is False, nonsense
        assert verdict.message
        assert verdict._repr_html_().count("<b>") == 1


def test_an_unknown_exercise_is_named():
    with pytest.raises(ValueError, match="no exercise 'example.nothing'"):
        check("example.nothing", 1)


def half_turn(n, unit=np.pi):
    return (2 * np.arange(1, n + 1) - 1) * unit / (2 * n)


def index(f, plasma):
    return f / np.sqrt(f**2 - plasma**2)


def mean_at(theta, trace, fv):
    return np.mean(trace(fv * abs(np.cos(theta))))


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("echoes.delay", 720, "up and comes down"),
        ("echoes.delay", 0.36, "units"),
        ("echoes.delay", 361, "close"),
        ("echoes.delay", 500, "hint"),
        ("echoes.slab", 212, "rounded too far"),
        ("echoes.slab", 213, "rounded too far"),
        ("echoes.slab", "212.5 km", "no unit"),
        ("echoes.density", 3, "rounded too far"),
        ("echoes.density", 3.1e11, "power of ten"),
        ("example.frequencies", [3.9, 2.8, 1.0], "rounded too far"),
        ("echoes.density", 0.62, "square"),
        ("echoes.slab", 190, "phase index"),
        ("echoes.slab", 62.5, "slab alone"),
        ("echoes.slab", (212, 5), "decimal point"),
        ("example.frequencies", 4 * np.cos([15, 45, 75]), "degrees"),
        ("example.frequencies", [4, 4, 4], "radians to a calculator"),
        ("example.frequencies", [1.04, 2.83, 3.86], "the highest"),
        ("example.frequencies", [3.86, 2.83], "list of 3"),
        ("example.height", 32, "forgot to add h_0"),
        ("example.height", 106, "2/n"),
        ("example.own_trace", 450, "h_0 is zero"),
        ("example.own_trace", 300, "virtual height"),
        ("exact.enough", 11, "number of readings"),
        ("example.own_trace", 212.5, "2.5 MHz"),
        ("example.frequencies", [3.46, 2, 0], "middles"),
        ("echoes.density", 6.08, "this trace ends"),
        ("abel.straight_trace", 238.2, "h_0 is zero"),
        ("orthogonality.own_weight", 2.6594, "swapped"),
        ("exact.peak", 285.33, "1/n²"),
        ("exact.peak", 300, "hint"),
        ("exact.rule", lambda t, fv, n, h0: h0 + np.mean(t(fv * np.cos(half_turn(n)))), "negative"),
        ("exact.rule", lambda t, fv, n, h0: mean_at(half_turn(n), t, fv), "forgot to add h_0"),
        ("exact.rule", lambda t, fv, n, h0: h0 + mean_at(half_turn(n, 180), t, fv), "degrees"),
        (
            "exact.rule",
            lambda t, fv, n, h0: h0 + mean_at(half_turn(n)[: (n + 1) // 2], t, fv),
            "full weight",
        ),
        (
            "exact.rule",
            lambda t, fv, n, h0: h0 + mean_at(half_turn(n)[: n // 2], t, fv),
            "left out",
        ),
        ("echoes.forward", lambda f, fN, dh: dh * np.sum(index(f, fN[fN < f])), "never reaches"),
        ("echoes.forward", lambda f, fN, dh: dh * np.sum(index(f, fN)), "Stop before"),
        ("echoes.forward", lambda f, fN, dh: np.sum(index(f, fN[fN < f])), "by dh"),
        ("echoes.forward", lambda f, fN, dh: dh * np.sum(1 / index(f, fN[fN < f])), "phase"),
        ("example.nodes", lambda fv, n: fv * np.cos(half_turn(n)), "past 90°"),
        ("example.nodes", lambda fv, n: fv * np.cos(half_turn(n, 180)[: n // 2]), "degrees"),
        ("example.nodes", lambda fv, n: fv * np.cos(half_turn(n)[: n // 2 - 1]), "missing"),
        ("example.nodes", lambda fv, n: fv * np.cos((np.arange(n // 2) - 0.5) * np.pi / n), "at 0"),
        (
            "example.nodes",
            lambda fv, n: fv * np.cos(np.arange(1, n, 2) * np.pi / 2 * n),
            "brackets",
        ),
        ("example.rule", lambda t, fv, n, h0: mean_at(half_turn(n), t, fv), "forgot to add h_0"),
        ("example.rule", lambda t, fv, n, h0: h0 + mean_at(half_turn(n), t, fv) / 2, "2/n"),
        ("example.rule", lambda t, fv, n, h0: h0 + mean_at(half_turn(n), abs, fv), "averaged"),
        ("exact.order", lambda n1, a, n2, b: np.log2(abs(a / b)), "doubles"),
        ("exact.order", lambda n1, a, n2, b: np.log(b / a) / np.log(n2 / n1), "sign"),
        ("exact.order", lambda n1, a, n2, b: np.log(a / b) / np.log(n2 / n1), "negative"),
        ("exact.rule", broken, "ZeroDivisionError"),
    ],
)
def test_a_likely_mistake_is_named(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False
    assert advice in verdict.message


@pytest.mark.parametrize("answer", ["212,5", " 212.5", [212.5], np.array([212.5])])
def test_a_number_may_come_as_text_or_alone_in_an_array(answer):
    assert check("echoes.slab", answer)


def test_the_key_holds_all_that_a_check_says():
    key = answer_key("echoes.slab")
    assert key.replies[0].target == pytest.approx(212.5)
    for target, tolerance, verdict in key.replies:
        assert check("echoes.slab", target + 0.9 * tolerance) == verdict
    assert check("echoes.slab", -5) == key.otherwise
    assert [letter for letter, verdict in answer_key("abel.valley").items() if verdict] == ["b"]
    assert answer_key("abel.backwards") is None
