"""An answer that has gone through JSON gets the verdict that it gets in the notebook."""

import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from ionoteach.exercises import check, define
from ionoteach.homework.answers import decode, encode
from ionoteach.homework.registry import DEFINED

x = sp.Symbol("x", positive=True)
KEYS = {"number": 2.5, "list": [1, 2], "letter": "b", "formula": sp.exp(-x) * sp.pi / 2}
ANSWERS = [
    *(2.5, "2,5", (2, 5), np.float32(2.5), np.array(2.5), np.array([[2.5]]), [2.5], 2.5 + 0j),
    *(Fraction(5, 2), Decimal("2.5"), sp.Rational(5, 2), sp.Float(2.5), sp.sqrt(25) / 2, True),
    *(range(1, 3), np.arange(1, 3), sp.Matrix([1, 2]), (1, 2), {1, 2}, [1, ...], [1, [2]], {1: 2}),
    *("b", " (B) ", np.str_("b"), b"b", None, ..., np.nan, np.inf, 10**400, object(), sp.oo),
    *(sp.acos(0) / sp.E**x, 0.5 * sp.pi * (sp.cosh(x) - sp.sinh(x)), sp.Eq(x, 1), sp.I * x),
    sp.Piecewise((sp.pi / 2 / sp.exp(x), x < 10**6), (0, True)),
    sp.Integral(sp.exp(-x), x),
    sp.Function("g")(x),
]


@pytest.mark.parametrize("kind", KEYS)
def test_the_verdict_is_the_same(kind):
    define("mine", KEYS[kind])
    for answer in ANSWERS:
        sent = decode(json.loads(json.dumps(encode(answer))))
        assert check("mine", sent).correct == check("mine", answer).correct, answer
    DEFINED.clear()


def test_no_text_is_evaluated(tmp_path):
    text = f"open({str(tmp_path / 'made')!r}, 'w')"
    for head in ["sympy.core.sympify", "sympify"], ["sympy", "sin"], ["builtins", "eval"]:
        for part in ["plain", text], ["symbol", text, {}]:
            assert type(decode(["formula", *head, part])) is object
    assert not list(tmp_path.iterdir())
