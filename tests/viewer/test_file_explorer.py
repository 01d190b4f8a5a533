"""Files, pasted text and the saved CSV, without a browser and in one."""

import os

import ipywidgets
import numpy as np
import pytest
from numpy.testing import assert_allclose

import ionoteach as it
from ionoteach import widgets
from ionoteach.command import main
from ionoteach.viewer import transfer
from tests.drawing.test_explorers import descendants, shown, sliders
from tests.sao_files import FREQUENCY, VIRTUAL, sao_day, sao_record
from tests.viewer.controls import press, upload


@pytest.fixture(scope="module")
def explorer():
    return widgets.file_explorer()


def test_a_choice_of_columns_mends_a_refused_table_and_what_was_read_is_said():
    explorer = widgets.file_explorer()
    rows = [f"{f} {h + 40:.1f} {h:.1f}" for f, h in zip(FREQUENCY, VIRTUAL, strict=True)]
    assert "✗" in upload(explorer, a="\n".join(rows).encode())
    columns = descendants(explorer, ipywidgets.Text)[0]
    columns.value = "1,3"
    [record] = it.read_ionograms("\n".join(rows).encode(), columns="1,3")
    assert record.notes[0] in shown(explorer)[1]
    assert_allclose(explorer.figure.axes[0].lines[0].get_ydata(), VIRTUAL, atol=0.051)
    columns.value = "1,9"
    assert "✗" in shown(explorer)[1]


def test_uploads_and_pasted_text(explorer):
    sentence = upload(explorer, b=sao_record(f2=None).encode(), a=sao_day(2).encode(), c=b"%PDF")
    assert "2 of 3 records" in sentence and "c: This is a PDF" in sentence
    sliders(explorer)[0].value = 3
    assert "no ordinary trace" in shown(explorer)[1]
    picture = shown(explorer)[0]
    assert "picture" in upload(explorer, **{"<b>$x$.png": b"\x89PNG"})
    assert "&lt;b&gt;<span>$</span>x" in descendants(explorer, ipywidgets.HTML)[0].value
    assert "sporadic" in upload(explorer, a=sao_record(f2=None, es=([1, 2], [99, 99])).encode())
    assert shown(explorer)[0] == picture

    [box] = descendants(explorer, ipywidgets.Textarea)
    for box.value, said in {
        "": "first",
        "1;2OO\n2;210": "Line 1",
        "1,5;200\n2;210": "1 of",
    }.items():
        assert said in press(explorer, "Read the text")


def test_the_saved_csv_is_the_commands_and_replaces_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.SAO").write_text(sao_day(2), encoding="ascii")
    (tmp_path / "profiles-1.csv").write_text("mine", encoding="ascii")
    assert "profiles-2.csv" in press(widgets.file_explorer("a.SAO"), "Save CSV")
    assert main(["invert", "a.SAO"]) == 0
    assert (tmp_path / "profiles-2.csv").read_text(encoding="utf-8") == capsys.readouterr().out
    assert (tmp_path / "profiles-1.csv").read_text(encoding="ascii") == "mine"


@pytest.mark.slow
def test_upload_and_save_in_a_browser(lab, served, tmp_path):
    mirror = os.environ["IONOTEACH_JICAMARCA_URL"]
    settings = {"IONOTEACH_JICAMARCA_URL": mirror, "IONOTEACH_CACHE": str(tmp_path / "cache")}
    page = lab.run(
        f"import os; os.chdir({str(tmp_path)!r}); os.environ.update({settings}, no_proxy='*')",
        "from ionoteach import widgets\nwidgets.file_explorer()",
    )
    mine = tmp_path / "mine.SAO"
    page.set_default_timeout(60_000)
    output = page.locator(".ionoteach-live")

    # The same file twice: first cut short, then mended.
    for text, said in [(sao_day(1)[:900], "truncated"), (sao_day(3), "3 of 3 records")]:
        mine.write_text(text, encoding="ascii")
        with page.expect_file_chooser() as chooser:
            output.get_by_role("button", name="Upload").click()
        chooser.value.set_files(mine)
        output.get_by_text(said).wait_for()
    output.get_by_text("Record 1, 2024-03-21 00:00 UT, local").wait_for()
    output.locator(".noUi-handle").press("ArrowRight")
    output.get_by_text("Record 2, 2024-03-21 00:15 UT").wait_for()
    assert output.bounding_box()["height"] < 640  # fits a slide

    output.get_by_role("button", name="Jicamarca day").click()
    output.get_by_text("The download failed").wait_for()
    output.get_by_role("button", name="Save CSV").click()
    output.get_by_text("Saved as profiles-1.csv").wait_for()
    output.locator("textarea").fill("1,5; 200\n2; 210\n3; 240")
    output.get_by_role("button", name="Read the text").click()
    output.get_by_text("Pasted readings: a profile for 1 of 1").wait_for()
    saved = np.loadtxt(tmp_path / "profiles-1.csv", delimiter=",", skiprows=1, usecols=(0, 2))
    assert_allclose(saved, np.c_[np.repeat([1, 2, 3], 60), np.tile(FREQUENCY, 3)])


def test_the_notes_are_shown_whole():
    explorer = widgets.file_explorer()
    sliders(explorer)[0].value = 11
    [notes] = descendants(explorer, transfer.Notes)
    assert len(explorer.results[10].notes) > 2
    assert notes.value.count("•") == len(explorer.results[10].notes)


def test_an_echo_above_a_days_axes_becomes_an_arrow():
    explorer = widgets.day_explorer()
    explorer.sliders["record"].value = 11
    inside, above = explorer.figure.axes[0].lines[:2]
    echoes = it.synthetic_day()[10].ionogram.trace.virtual_height
    too_high = echoes > explorer.figure.axes[0].get_ylim()[1]
    assert len(above.get_ydata()) == too_high.sum() > 0
    assert_allclose(inside.get_ydata(), echoes[~too_high])
