"""An exercise of the lecturer's own."""

import numpy as np
import pytest
import sympy as sp

from ionoteach.exercises import answer_key, check, define, marked_later, yours_or_ours
from ionoteach.homework.registry import DEFINED


@pytest.fixture(autouse=True)
def forget():
    yield
    DEFINED.clear()


def test_a_number_gets_the_advice_that_the_courses_own_get():
    define("mine", 122, tolerance=0.1, mistakes={32: "You forgot <h0>."})
    assert [check("mine", x).correct for x in (122.09, 122.11, ..., "x")] == [
        True,
        False,
        None,
        False,
    ]
    assert "&lt;h0&gt;" in check("mine", 32.05)._repr_html_()
    for slip in (122_000, (122, 0), "x"):
        assert check("mine", slip).message == check("example.height", slip).message


@pytest.mark.parametrize("right", [3e-7, 122, 5.6e12])
def test_the_default_tolerance_follows_the_size(right):
    define("mine", right)
    assert check("mine", right * (1 + 1e-12)) and not check("mine", right * 1.001)


def test_a_list():
    define("mine", [1, 2], 0.01, {(2, 1): "Turn it round."})
    assert check("mine", np.array([1.005, 2])) and not check("mine", [1, 2, 3])
    assert check("mine", [2, 1]).message == "Turn it round."


def test_a_letter_is_not_given_away():
    define("mine", "B", mistakes={"a": "No."})
    assert check("mine", "b") and check("mine", "a").message == "No."
    assert check("mine", "c").correct is False
    assert '"a", "b", "c", "d", "e"' in check("mine", 2).message


def test_a_function_is_tried_where_the_right_one_has_a_value():
    define("mine", lambda f, fc: np.sqrt(1 - (f / fc) ** 2), mistakes={lambda f, fc: f / fc: "No."})
    assert check("mine", lambda f, fc: np.sqrt(fc**2 - f**2) / fc)
    assert check("mine", lambda f, fc: 1 - (f / fc) ** 2).correct is False
    assert check("mine", lambda f, fc: f / fc).message == "No."
    assert yours_or_ours("mine", lambda f, fc: ...) is answer_key("mine")


def test_given_cases_are_used():
    define("mine", np.arctanh, 1e-9, cases=[0.2, (0.9,)])
    assert check("mine", lambda x: np.log((1 + x) / (1 - x)) / 2)
    assert "(0.2)" in check("mine", lambda x: x).evidence


def test_a_courses_exercise_can_be_replaced():
    define("example.height", 130)
    assert check("example.height", 130) and not check("example.height", 122)


def test_a_hidden_exercise_gives_no_verdict_and_lends_no_function():
    marked_later("mine")
    assert check("mine", 5).correct is None and "marked later" in repr(check("mine", 5))
    assert "Not answered" in repr(check("mine", ...))
    assert yours_or_ours("mine", abs) is abs


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("122",), "one letter"),
        ((np.nan,), "finite"),
        ((...,), "finite"),
        (([],), "finite"),
        ((1, -0.1), "tolerance"),
        ((1, "0.1"), "tolerance"),
        ((122, 1, {122.5: "Within the tolerance."}), "ever be told"),
        (([1, 2], 0.1, {(1, 2, 3): "Too long."}), "ever be told"),
        ((lambda trace: trace(1),), "cases="),
    ],
)
def test_a_definition_that_cannot_work_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        define("mine", *arguments)


def test_each_item_of_a_list_has_its_own_tolerance():
    define("mine", [300, 1.24e12])
    assert check("mine", [300, 1.2400001e12]) and not check("mine", [0, 1.24e12])
    define("mine", [300, 1.24e12], [1, 1e10])
    assert check("mine", [301, 1.25e12]) and not check("mine", [302, 1.24e12])
    with pytest.raises(ValueError, match="each item"):
        define("mine", [300, 1.24e12], 1e10)


def test_the_edge_of_the_tolerance_is_within_it():
    for hundredths in np.random.default_rng(0).integers(1, 100_000, 100):
        define("mine", hundredths / 100, tolerance=0.01)
        verdicts = [check("mine", (hundredths + step) / 100).correct for step in (-2, -1, 1, 2)]
        assert verdicts == [False, True, True, False]


def test_a_key_is_fixed_when_it_is_defined():
    h0 = 100
    define("mine", lambda r: h0 + r)
    h0 = 0
    assert check("mine", lambda r: 100 + r) and not check("mine", lambda r: r)


def test_an_expression_is_right_in_any_form():
    a, f = sp.symbols("a f", positive=True)
    define("mine", a * f**2 / 2, mistakes={a * f**2: "Halve it."}, points=10)
    assert check("mine", 0.5 * a * ((f + 1) ** 2 - 2 * f - 1))
    assert check("mine", a * f**2).message == "Halve it."
    for wrong in a * f / 2, a * f**2 / 2 + sp.Symbol("x"), "a*f**2/2", sp.Integral(a * f, f):
        assert check("mine", wrong).correct is False


def test_a_hidden_exercise_tells_of_a_decimal_comma():
    marked_later("mine", "number")
    assert "decimal comma" in check("mine", (274, 4)).message
    assert check("mine", 274.4).correct is None
