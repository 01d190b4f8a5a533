"""Input in an unexpected form gives the right number or a refusal, never another number."""

import ast
import inspect
from importlib import import_module

import numpy as np
import pytest

import ionoteach as it
from ionoteach.arguments import Refusal
from ionoteach.display import markup, show, show_source, show_table

LAYER = it.ParabolicLayer(7, 300, 100)
PLASMA = np.linspace(0, 7, 200)
HEIGHTS = LAYER.true_height(PLASMA)


def test_a_masked_echo_or_row_is_absent():
    f = np.arange(6.0)
    heights = np.ma.masked_equal(np.where(f == 2, 0, 200 + 4 * f**2), 0)
    assert it.true_height(it.Trace(f, heights), 4) == pytest.approx(232)
    assert it.Trace(np.ma.masked_equal(f, 2), heights.data).frequency.tolist() == [0, 1, 3, 4, 5]
    spoilt = np.ma.masked_equal(np.where(np.arange(200) == 50, 9, PLASMA), 9)
    assert it.virtual_height((HEIGHTS, spoilt), 5) == pytest.approx(264.0, abs=0.05)


def test_other_masked_values_are_refused():
    masked = np.ma.masked_equal([1.0, 2.0], 2)
    for call in (it.electron_density, LAYER.virtual_height, lambda fv: it.true_height(np.exp, fv)):
        with pytest.raises(Refusal, match="masked"):
            call(masked)
    with pytest.raises(Refusal, match="no finite"):
        it.true_height(lambda f: 200 + np.ma.sqrt(f - 1), 3)


def in_hertz(f):
    f *= 1e6
    return 100 + f * f / 1e12


@pytest.mark.parametrize(
    ("trace", "exact"),
    [
        (lambda f: 100 + np.sum(f ** np.arange(5)), 101 + 6 / np.pi + 4.5 + 36 / np.pi + 30.375),
        (lambda f: 100 + f * np.mean(f), 104.5),
        (lambda f: 100 + np.linalg.norm([f, 0 * f]) ** 2, 104.5),
        (lambda f: 100 + f * np.max(f), 104.5),
        (lambda f: np.array([100 + x * x for x in f]), 104.5),
        (in_hertz, 104.5),
        (lambda f: 100, 100),
    ],
)
def test_a_function_for_one_number_or_for_arrays_only(trace, exact):
    assert it.true_height(trace, 3) == pytest.approx(exact, abs=0.01)
    assert it.true_height(trace, [3, 3]) == pytest.approx([exact, exact], abs=0.01)
    assert it.abel_height(trace, 3) == pytest.approx(exact)


def test_profiles_and_weights_for_one_number():
    profile = lambda h: np.max(np.maximum(h - 100, 0)) / 10 + 0 * h  # noqa: E731
    assert it.virtual_height(profile, 2) == pytest.approx(100 + 10 * np.pi)
    rule = it.gauss_christoffel(lambda x: x * np.mean(x), 0, 1, 2)
    assert rule.integrate(lambda x: np.sum(x ** np.arange(2))) == pytest.approx(1 / 3 + 1 / 4)
    with pytest.raises(Refusal, match="one number for each"):
        it.true_height(lambda f: (f, f), 3)


@pytest.mark.parametrize(
    "profile",
    [
        (PLASMA, HEIGHTS),
        (PLASMA[9:], HEIGHTS[9:]),
        (HEIGHTS, it.electron_density(PLASMA)),
        lambda f: 200 + 4 * f**2,
    ],
)
def test_a_profile_the_other_way_round_is_refused(profile):
    with pytest.raises(Refusal, match="other way round"):
        it.virtual_height(profile, 5)


def test_a_trace_the_other_way_round_and_a_table_of_waves_are_refused():
    with pytest.raises(Refusal, match="MHz first"):
        it.Trace(HEIGHTS, PLASMA)
    with pytest.raises(Refusal, match="profile must be a function"):
        it.wave_echo((HEIGHTS, PLASMA), 5, 200, 300)


@pytest.mark.parametrize("n", [5.0, np.float64(5), np.int8(5)])
def test_a_whole_n_of_any_type(n):
    trace, field = LAYER.virtual_height, it.Field(1.2, 67)
    assert it.true_height(trace, 6, n, field=field) == it.true_height(trace, 6, 5, field=field)
    assert repr(it.rule_table(trace, 6, n)) == repr(it.rule_table(trace, 6, 5))
    assert it.gauss_christoffel(np.exp, 0, 1, n).nodes.size == 5
    table = it.Trace(PLASMA[:-1], trace(PLASMA[:-1]))
    assert it.invert(table, 6, n=n).true_height == it.invert(table, 6, n=5).true_height


def test_many_readings_are_taken_in_batches():
    sizes, fv = [], np.linspace(1, 3, 300).reshape(2, 150)
    heights = it.true_height(lambda f: sizes.append(np.size(f)) or 2 * f**2, fv, n=10_000)
    assert heights == pytest.approx(fv**2)
    assert max(sizes) <= 500_000


def test_what_is_shown():
    assert repr(show("h", np.array([1.0, -2.5]), "km")) == "h = 1.0; −2.5 km"
    assert repr(show("N", -5.569e-11, spec=".3e")) == "N = −5.569 × 10⁻¹¹"
    assert markup("f_N² <my_f_v>") == "f<sub>N</sub>² &lt;my_f_v&gt;"
    assert "ionoteach/rule.py" in show_source(it.true_height)._repr_html_()
    assert "def angles" in show_source(it.rule).code
    assert "-&gt; Values" in show_source(it.true_height)._repr_html_()
    with pytest.raises(Refusal, match="None cannot be shown"):
        show("h", None)
    with pytest.raises(Refusal, match="one length"):
        show_table({"f": [1, 2], "h": [1]})


@pytest.mark.parametrize("part", [it.true_height, it.ParabolicLayer, it.rule, it.layers])
def test_shown_source_is_all_the_code_with_the_opening_of_each_docstring(part):
    def code(source):
        tree = ast.parse(source)
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = node.value.value.partition("\n")[0]
        return ast.dump(tree)

    shown = show_source(part).code
    assert code(shown) == code(inspect.getsource(part))
    assert "Parameters" not in shown and ">>>" not in shown


@pytest.mark.parametrize("module", ["", ".display", ".symbolic", ".widgets", ".figures"])
def test_help_shows_a_short_signature(module):
    module = import_module("ionoteach" + module)
    for name in module.__all__:
        signature = str(inspect.signature(getattr(module, name)))
        assert len(signature) < 330 and "numpy." not in signature, name
