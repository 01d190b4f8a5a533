"""A program for the last release still works, and the notebooks of every release still run."""

import ast
import json
from pathlib import Path

import numpy as np
import pytest

import ionoteach as it
from tests.cells import is_fixed_picture
from tests.released import surface


def promised(part):
    return [
        pytest.param(key.partition("/")[2], value, id=f"{path.stem}-{key.partition('/')[2]}")
        for path in sorted(Path(__file__).parent.glob("*.json"))
        for key, value in json.loads(path.read_text(encoding="utf-8")).items()
        if key.startswith(part)
    ]


def keeps(old, new):
    """Whether every call that suited the parameters `old` means the same with `new`."""
    positional = [p for p in old if not p.startswith("*")]
    for before, now in zip(positional, new + [""] * len(old), strict=False):
        if now != before and not now.startswith(before + "="):
            return False
    rest = new[len(positional) :]
    keywords = {p.lstrip("*") for p in old[len(positional) :]}
    rest = {p.lstrip("*") for p in rest}
    return keywords <= rest and all("=" in p for p in rest - keywords)


def test_a_broken_signature_is_noticed():
    old = ["trace", "n=10", "*top=1"]
    assert keeps(old, ["trace", "n=10", "h0=0", "*top=1", "*more=None"])
    for new in (
        ["trace", "*top=1"],
        ["table", "n=10", "*top=1"],
        ["trace", "n=12", "*top=1"],
        ["trace", "h0=0", "n=10", "*top=1"],
        ["trace", "n=10"],
        ["trace", "n=10", "*top=1", "*more"],
    ):
        assert not keeps(old, new)


@pytest.fixture(scope="module")
def names():
    return surface.names()


@pytest.mark.parametrize(("name", "parameters"), promised("names"))
def test_names_and_arguments(names, name, parameters):
    assert keeps(parameters, names[name])


@pytest.mark.parametrize(("subcommand", "flags"), promised("flags"))
def test_flags(subcommand, flags):
    now = surface.flags()[subcommand]
    for flag, choices in flags.items():
        assert set(choices) <= set(now[flag])


def test_csv_columns_and_what_the_results_hold(tmp_path):
    f = np.arange(1, 70) / 10
    virtual = 200 + 100 * f / 7 * np.arctanh(f / 7)
    table = tmp_path / "parabola.csv"
    np.savetxt(table, np.column_stack([f, virtual]), delimiter=",")
    header, row = surface.inverted(table, "--fv", "5.6", "--no-field", "--start", "hold")
    assert header.startswith("record,time,frequency_mhz,true_height_km,low_km,high_km,density_m3")
    record, time, *numbers = row.split(",")[:7]
    frequency, height, low, high, density = map(float, numbers)
    assert (record, time, frequency) == ("1", "", 5.6)
    assert low <= height <= high and height == pytest.approx(240, abs=0.01)
    assert density == pytest.approx(3.890e11, rel=1e-3)

    (read,) = it.read_ionograms(table)
    ionogram = read.ionogram
    assert (read.station_profile, type(read.notes)) == (None, tuple)
    assert ionogram.traces["trace"].virtual_height == pytest.approx(virtual)
    peak = it.invert(ionogram).peak
    expected = 7, 300, 6.078e11
    assert (peak.critical_frequency, peak.height, peak.density) == pytest.approx(expected, 3e-3)
    working = it.rule_table(ionogram.traces["trace"], 5.6)
    assert working.h0 + working.weight @ working.virtual_height == pytest.approx(240, abs=0.01)
    assert working.frequency == pytest.approx(5.6 * np.cos(np.radians(working.theta)))
    assert (working.cosine.size, round(working.true_height)) == (5, 240)


def run_cell(code, space):
    """Run a cell, and show its last value as a notebook would, but with no error swallowed."""
    tree = ast.parse(code)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "cell", "exec"), space)
    value = eval(compile(ast.Expression(last.value), "cell", "eval"), space) if last else None
    repr(value)
    for form in ("mimebundle", "html", "markdown", "latex", "png"):
        getattr(value, f"_repr_{form}_", lambda: None)()
    return value


@pytest.fixture(scope="module")
def drawn():
    """The fixed pictures that another release's notebook has drawn already, with their language."""
    return set()


@pytest.mark.parametrize("language", ["en", pytest.param("id", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("name", "notebook"), promised("notebooks"))
def test_a_students_copy_runs_and_its_solutions_pass(
    name, notebook, language, drawn, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    space = {}
    for code in notebook["cells"]:
        if (code, language) not in drawn:
            run_cell(code.replace('language("en")', f'language("{language}")'), space)
        if is_fixed_picture(code):
            drawn.add((code, language))
    for solution, check in notebook["solutions"]:
        assert run_cell(check, space).correct is None, check
        run_cell(solution, space)
        assert run_cell(check, space).correct, check
