"""The paper's example, in the explorer and on the command line."""

import re

import ipywidgets
import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.integrate import quad

from ionoteach import widgets
from ionoteach.command import main
from ionoteach.exercises import check
from ionoteach.homework.own_function import Overlay
from ionoteach.paper import continued
from tests.drawing.test_explorers import descendants, sliders


def said(explorer):
    sentence = explorer._repr_mimebundle_()["text/plain"]
    return [float(height) for height in re.findall(r"([\d.]+) km", sentence)]


def table_row(explorer, row):
    (table,) = (w.value for w in descendants(explorer, ipywidgets.HTML) if "<table" in w.value)
    return re.findall(r"<td>(.*?)</td>", table.split("<tr>")[row + 1])[1:]


def test_the_explorer_opens_on_the_papers_example():
    explorer = widgets.example_explorer()
    n, fv = sliders(explorer)
    assert (n.min, n.value, n.max, fv.min, fv.value, fv.max) == (1, 10, 40, 1, 2.5, 2.5)
    assert said(explorer) == [114.5, 114.82, 0.32]
    assert table_row(explorer, 4) == ["17.0", "16.5", "16.0", "16.0", "7.0"]

    n.value = 12
    assert [cell.endswith("*") for cell in table_row(explorer, 4)] == [1, 0, 0, 0, 0, 1]
    n.value = 5
    assert table_row(explorer, 5) == ["0.400", "0.400", "0.200"]


@pytest.mark.parametrize(
    ("falls", "first", "integral"), [(False, 107, 114.82), (True, 100, 114.38)]
)
def test_the_unseen_start_moves_the_integral(falls, first, integral):
    explorer = widgets.example_explorer()
    n, fv = sliders(explorer)
    descendants(explorer, ipywidgets.Dropdown)[0].value = falls
    assert said(explorer)[:2] == [114.5, integral]
    n.value = 1
    assert said(explorer)[0] == first

    n.value, fv.value, trace = 40, 1.6, continued(falls)
    area, _error = quad(
        lambda f: trace(f) / np.sqrt(1.6 + f), 0, 1.6, weight="alg", wvar=(0, -0.5), epsabs=1e-4
    )
    assert said(explorer)[1] == pytest.approx(100 + 2 / np.pi * area, abs=0.006)
    assert said(explorer)[2] < 0.03


def test_the_readings_sliders_run_as_the_picture_does():
    assert [control.value for control in sliders(widgets.readings_explorer())] == [
        7,
        16,
        16,
        16.5,
        17,
    ]


@pytest.mark.parametrize(
    ("flags", "mark", "word"), [([], ".", "weight"), (["--lang", "id"], ",", "bobot")]
)
def test_the_command_prints_the_papers_own_readings(flags, mark, word, capsys):
    assert main(["example", *flags]) == 0
    first, header, *rows, last = capsys.readouterr().out.splitlines()
    assert [float(row.split()[4].replace(mark, ".")) for row in rows] == [17, 16.5, 16, 16, 7]
    assert f"2{mark}5 MHz" in first and word in header and last.endswith(f"114{mark}5 km")


def nodes_by_hand(fv, n):
    return fv * np.cos((np.arange(n // 2) + 0.5) * np.pi / n)


@pytest.mark.parametrize(
    ("function", "fv", "n"),
    [
        (lambda fv, n: nodes_by_hand(1, n), 4, 6),
        (lambda fv, n: nodes_by_hand(fv, min(n, 10)), 7, 24),
    ],
)
def test_the_verdict_on_the_nodes_draws_the_call_that_it_quotes(function, fv, n, monkeypatch):
    drawn = []
    monkeypatch.setattr(Overlay, "png", lambda self, own, right: drawn.append(self.curve(own)))
    assert f"({fv}, {n})" in check("example.nodes", function).evidence
    ((_k, frequencies),) = drawn
    assert frequencies == pytest.approx(function(fv, n))


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "id"])
def test_twenty_readings_fit_a_laptop(lab, language):
    setup = f"import ionoteach as it\nfrom ionoteach import widgets\nit.set_language({language!r})"
    explorer = 'live = widgets.example_explorer()\nlive.sliders["n"].value = 40\nlive'
    page = lab.run(setup, explorer)
    page.set_viewport_size({"width": 1366, "height": 768})
    page.evaluate("jupyterapp.shell.expandLeft()")  # the file list takes its share of the width
    expect(page.locator(".jp-FileBrowser")).to_be_visible()
    steps = page.locator(".ionoteach-steps")
    expect(steps.locator("th")).to_have_count(21, timeout=60_000)
    room, last = steps.bounding_box(), steps.locator("th").last.bounding_box()
    assert last["x"] + last["width"] <= room["x"] + room["width"]
