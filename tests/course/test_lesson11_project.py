import re
from dataclasses import fields, replace
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ionoteach as it
from ionoteach import figures, widgets
from ionoteach.arguments import Refusal
from ionoteach.course.lesson11_project.echoes import as_code, project_ionogram
from ionoteach.exercises import answer_key, check, own_record
from tests.released.test_promises import run_cell
from tests.sao_files import FREQUENCY, VIRTUAL, sao_record
from tests.viewer import test_picture as picture
from tools import lessons


def test_a_seed_always_gives_the_same_record_and_another_seed_another():
    def echoes(seed):
        return own_record(seed).ionogram.traces["F2"].virtual_height

    assert_array_equal(echoes(2310442015), echoes("2310442015"))
    assert len({own_record(seed).station_profile[0][-1] for seed in [*range(20), "", "Ayu"]}) == 22
    assert_array_equal(echoes("H021191001"), echoes(" H021 191 001\xa0"))
    assert_array_equal(echoes("Ayu Lestari"), echoes("Ayu  Lestari "))
    with pytest.raises(Refusal, match="seed"):
        own_record(...)


def test_a_class_gets_days_and_nights_whose_peaks_can_be_found():
    records = [own_record(seed) for seed in range(30)]
    assert 8 < sum("E" in record.ionogram.traces for record in records) < 22
    for record in records:
        height, plasma = record.station_profile
        peak = it.invert(record.ionogram).peak
        assert peak.critical_frequency == pytest.approx(plasma[-1], abs=0.15)
        assert peak.height == pytest.approx(height[-1], abs=20)


def test_the_rule_on_a_table_gives_a_straight_traces_closed_form():
    rule = answer_key("project.height")
    assert rule(np.array([0, 5]), np.array([200, 300]), 4, 1000) == pytest.approx(200 + 160 / np.pi)


def test_likely_mistakes_are_named():
    def no_absolute_value(f, virtual, fv, n):
        return np.interp(fv * np.cos((np.arange(n) + 0.5) * np.pi / n), f, virtual).mean()

    assert "negative" in check("project.height", no_absolute_value).message
    assert "square" in check("project.density", 1.25).message
    assert "both ends" in check("project.share", lambda low, high, h: np.mean(h <= high)).message
    count = check("project.share", lambda low, high, h: np.sum((low < h) & (h < high)))
    assert "Divide" in count.message


def run_project(source, pasted="my_echoes = None", seed="1", until=None):
    """The project's variables, after its cells up to the one whose id is `until`."""
    space = {}
    typed = {"student": f"student_number = {seed!r}", "choice": f"source = {source!r}"}
    typed["my-echoes"] = pasted
    for cell in lessons.source_cells("11-project"):
        if cell.cell_type == "code":
            run_cell(typed.get(cell.id, cell.source), space)
        if cell.id == until:
            break
    return space


def code_to_paste(source, capsys):
    with pytest.raises(Refusal, match="Copy this code"):
        run_project(source)
    printed = capsys.readouterr().out
    return printed[printed.index("my_echoes = it.") :]


@pytest.mark.parametrize(
    "content",
    ["".join(f"{f};{h}\n" for f, h in zip(FREQUENCY, VIRTUAL, strict=True)), sao_record()],
    ids=["table", "sao"],
)
def test_a_project_on_a_file_runs_again_without_it(content, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my-table.csv").write_text(content, encoding="utf-8")
    pasted = code_to_paste("table", capsys)
    loaded = it.read_ionograms("my-table.csv")[0].ionogram

    (tmp_path / "my-table.csv").unlink()
    space = run_project("table", pasted)
    from_file = it.invert(loaded, space["fv"])
    assert space["best"].true_height == pytest.approx(from_file.true_height, abs=0.01)
    exact = 300 - 100 * np.sqrt(1 - (space["fv"][1] / 7) ** 2)
    assert space["changed"]["my_height"][1] == pytest.approx(exact, abs=0.3)


def test_a_project_on_a_picture_runs_again_without_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    clicked = it.Ionogram({"F2": it.Trace(picture.F, picture.VIRTUAL)}, it.Field(1, -19))
    reader = SimpleNamespace(ionogram=clicked, is_synthetic=True)
    with monkeypatch.context() as patch:
        patch.setattr(widgets, "picture_explorer", lambda: reader)
        with pytest.raises(Refusal, match="your own picture"):  # lesson 9's clicks will not do
            run_project("picture")
        reader.is_synthetic = False
        pasted = code_to_paste("picture", capsys)
    space = run_project("picture", pasted)
    assert space["virtual"] == pytest.approx(picture.VIRTUAL, abs=1e-4)
    assert space["ionogram"].field == it.Field(1, -19)
    assert space["profile"].peak.critical_frequency == pytest.approx(7, abs=0.1)


@pytest.mark.parametrize("seed", range(5))
def test_the_code_holds_every_part_of_an_ionogram(seed):
    seen = own_record(seed).ionogram
    x_trace = it.Trace([4.5, 5.123], [260, 271.5])
    whole = replace(seen, x_trace=x_trace, critical_frequencies={"F2": np.float64(9.5)})
    space = {"it": it}
    exec(as_code(whole), space)
    for part in fields(whole):
        before, after = (getattr(ionogram, part.name) for ionogram in (whole, space["my_echoes"]))
        assert plain(after) == plain(before)


def plain(part):
    if isinstance(part, dict):
        return {name: plain(value) for name, value in part.items()}
    is_trace = isinstance(part, it.Trace)
    return [*part.frequency, *part.virtual_height] if is_trace else part


def test_a_time_in_doubt_is_still_refused_after_pasting():
    rows = "".join(f"03/04/2024 05:00,-6,107,{f},{200 + 10 * f}\n" for f in (4, 5, 6))
    [record] = it.read_ionograms(f"time,latitude,longitude,f,h'\n{rows}".encode())
    exec(as_code(record.ionogram), space := {"it": it})
    with pytest.raises(Refusal, match="day or the month"):
        it.invert(space["my_echoes"])


def test_echoes_that_changed_after_pasting_are_not_passed_over_in_silence(capsys):
    old, new = own_record(2).ionogram, own_record(3).ionogram
    assert project_ionogram("table", "2310442015", new, old) is old
    printed = capsys.readouterr().out
    assert "differs" in printed and as_code(new) in printed


def test_the_examples_seed_and_a_mistyped_source_are_named(capsys):
    for seed, warned in [("1", True), (1, True), ("", True), ("2310442015", False)]:
        project_ionogram("seed", seed, None, None)
        assert ("not yours" in capsys.readouterr().out) == warned
    with pytest.raises(Refusal, match="source must be"):
        project_ionogram("Table", "2", None, None)


def test_the_test_of_the_interval_does_not_show_the_students_own_truth():
    space = run_project("seed", seed="2310442015")
    own = own_record("2310442015")
    assert as_code(space["ionogram"]) == as_code(own.ionogram)
    assert space["known"].station_profile[0][-1] != own.station_profile[0][-1]


def test_the_rubric_has_100_points_for_the_questions_that_have_a_reply_cell():
    cells = lessons.source_cells("11-project")
    asked = [a.source for a, b in pairwise(cells) if "reply" in b.metadata.get("tags", [])]
    assert [re.search(r"\*\*Question (\w)", text)[1] for text in asked] == list("ABCD")
    (rubric,) = (cell.source for cell in cells if cell.id == "rubric")
    rows = re.findall(r"^\| (\w+).*?\| (\d+) \|", rubric, re.M)
    assert {name for name, _points in rows} == set("ABCD")
    assert sum(int(points) for _name, points in rows) == 100
    assert not [cell for cell in cells if "answer" in cell.metadata.get("tags", [])]


def test_a_picture_with_no_clicks_says_what_is_missing():
    with pytest.raises(Refusal, match="no trace yet"):
        figures.project_figure(None)
