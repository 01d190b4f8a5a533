"""Lesson 9: its synthetic day, its figures, its download, and its upload in a real browser."""

import errno
import hashlib
import os
import threading
from datetime import datetime
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import ipywidgets
import numpy as np
import pytest
from numpy.testing import assert_allclose

import ionoteach as it
from ionoteach import figures, widgets
from ionoteach.command import main
from ionoteach.exercises import check
from ionoteach.viewer import download
from ionoteach.viewer.plots import map_figure, result_figure, times
from ionoteach.viewer.results import invert_record
from tests.drawing.test_explorers import descendants, shown, sliders
from tests.sao_files import FREQUENCY, TRUE, VIRTUAL, sao_day, sao_record


def results(text):
    return [invert_record(k, r) for k, r in enumerate(it.read_ionograms(text.encode()), 1)]


def press(widget, label):
    [button] = [b for b in descendants(widget, ipywidgets.Button) if b.description == label]
    button.click()
    return shown(widget)[1]


def upload(widget, **files):
    descendants(widget, ipywidgets.FileUpload)[0].value = [
        {"name": name, "type": "", "size": len(data), "content": memoryview(data)}
        | {"last_modified": datetime(2024, 1, 1)}
        for name, data in files.items()
    ]
    return shown(widget)[1]


@pytest.fixture(scope="module")
def explorer():
    return widgets.file_explorer()


@pytest.fixture(autouse=True)
def served(tmp_path, monkeypatch):
    """The folder of a loopback server. Every test here has the download pointed at it."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    (folder := tmp_path / "served").mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        address = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("IONOTEACH_JICAMARCA_URL", f"{address}/day")
        monkeypatch.setenv("IONOTEACH_PICTURE_URL", f"{address}/picture")
        monkeypatch.setenv("IONOTEACH_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


def test_the_synthetic_day_is_as_the_lesson_describes_it():
    day = it.synthetic_day()
    assert len(day) == 48 and (day[10].ionogram.time.hour, day[30].ionogram.time.hour) == (5, 15)
    assert list(day[10].ionogram.traces) == ["E", "F2"]
    assert list(day[30].ionogram.traces) == ["F2"]
    assert day[30].ionogram.traces["F2"].frequency[0] == 1.5
    height, critical = np.array([np.array(record.station_profile)[:, -1] for record in day]).T
    assert 24 <= height.argmax() < 30  # the rise after sunset
    assert 43 <= critical.argmin() < 47  # before dawn


def test_the_synthetic_echoes_are_those_of_the_true_profile():
    record = it.synthetic_day()[30]
    trace, field = record.ionogram.traces["F2"], record.ionogram.field
    error = trace.virtual_height - it.virtual_height(record.station_profile, trace.frequency, field)
    assert not (trace.virtual_height % 2.5).any()
    assert abs(error.mean()) < 0.4 and 0.9 < error.std() < 1.6  # √(1 + 2.5²/12) = 1.23


def test_holding_the_start_at_night_is_too_high_and_most_so_low_down():
    for record in it.synthetic_day()[26:46:4]:
        held = it.invert(record.ionogram, [1.6, 4], start="hold").true_height
        height, plasma = record.station_profile
        low, high = held - np.interp([1.6, 4], np.maximum.accumulate(plasma), height)
        assert low > high > 0


def test_the_checks_name_mistakes():
    def rise(index):
        ionogram = it.synthetic_day()[index].ionogram
        hold, auto = (it.invert(ionogram, [2, 8], start=s).true_height for s in ("hold", "auto"))
        return hold - auto

    assert rise(30)[0] > 2.5 * rise(30)[1] > 0
    assert check("real.start", rise(30).round(1))
    assert "day[30]" in check("real.start", rise(31)).message
    assert "other way" in check("real.start", -rise(30)).message
    assert check("real.density", 1.79)
    assert "square" in check("real.density", 0.15).message
    assert "power of ten" in check("real.density", 1.79e12).message
    assert [bool(check("real.station", letter)) for letter in "abcd"] == [False, False, True, False]


def test_the_record_figure_draws_the_record():
    [result] = results(sao_record())
    axes = result_figure(result).axes[0]
    echoes, profile, station = (line.get_xydata().T for line in axes.lines)
    assert_allclose(echoes, [FREQUENCY, VIRTUAL], atol=1e-3)
    assert_allclose(station, [FREQUENCY, TRUE], atol=1e-3)
    assert_allclose(profile, [FREQUENCY, result.profile.true_height])
    assert axes.patches[0].get_xy()[:, 1].min() == result.profile.low.min()
    assert "Synthetic" in figures.synthetic_record_figure().axes[0].get_title()
    with pytest.raises(ValueError, match="1 to 48"):
        figures.synthetic_record_figure(0)


def test_the_map_is_in_time_order_and_blank_across_a_gap():
    day = results(sao_record(stamp="AA20240810321060000") + sao_day(4))
    mesh = map_figure(day).axes[0].collections[0]
    corners, density = mesh.get_coordinates(), mesh.get_array()
    assert_allclose(corners[0, -3:, 0], [0.875, 5.875, 6.125])
    assert density[:, -2].mask.all()
    height = (corners[1:, 0, 1] + corners[:-1, 0, 1]) / 2
    seen, profile = ~density[:, -1].mask, day[0].profile
    expected = np.interp(height[seen], profile.true_height, profile.density) / 1e12
    assert seen.sum() > 30
    assert_allclose(density[seen, -1], expected, rtol=1e-5)


def test_a_download_is_checked_and_then_kept(explorer, served, monkeypatch, capfd):
    before = press(explorer, "Synthetic day").partition(". ")[2]
    assert "download failed" in (sentence := press(explorer, "Jicamarca day"))
    assert sentence.endswith(before)
    (served / "day").write_bytes(content := sao_day(2).encode())
    assert "checksum" in press(explorer, "Jicamarca day")
    monkeypatch.setattr(download, "DAY_SHA256", hashlib.sha256(content).hexdigest())
    assert "2 of 2 records" in press(explorer, "Jicamarca day")
    (served / "day").unlink()
    assert download.fetch_jicamarca().read_bytes() == content
    assert capfd.readouterr() == ("", "")


def test_the_real_day_has_the_stated_hash(served, ionograms):
    (served / "day").write_bytes((ionograms / "JI91J_20240511(132).SAO").read_bytes())
    assert len(it.read_ionograms(download.fetch_jicamarca())) == 230


def test_the_real_picture_has_the_stated_hash(served, ionograms, monkeypatch):
    monkeypatch.chdir(served)
    reader = widgets.picture_explorer()
    assert "download failed" in press(reader, "Real picture")
    (served / "picture").write_bytes(
        (ionograms.resolve().parent / "pictures/vipir.png").read_bytes()
    )
    assert "pynasonde" in press(reader, "Real picture")


@pytest.mark.parametrize("fault", ["blocked", "read-only"])
def test_a_cache_that_cannot_be_written_is_not_called_a_network_fault(
    explorer, served, tmp_path, monkeypatch, fault
):
    def refuse(*arguments, **options):
        raise OSError(errno.EROFS, "Read-only file system")

    (served / "day").write_text(sao_day(1), encoding="ascii")
    if fault == "blocked":
        (tmp_path / "cache").write_text("a file in the folder's place", encoding="ascii")
    else:  # permissions would not stop the root user
        monkeypatch.setattr("tempfile.NamedTemporaryFile", refuse)
    sentence = press(explorer, "Jicamarca day")
    assert f"cannot be kept in {tmp_path / 'cache'}" in sentence and "connection" not in sentence


def test_the_storm_is_as_the_lesson_describes_it(ionograms):
    day = it.read_ionograms(ionograms / "JI91J_20240511(132).SAO")
    [record] = [r for r in day if f"{r.ionogram.time:%H:%M}" == "05:03"]
    height, plasma = record.station_profile
    assert height[plasma.argmax()] > 550 and plasma.max() < 3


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
def test_upload_and_save_in_a_browser(lab, tmp_path):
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


@pytest.mark.parametrize(
    ("longitude", "local"),
    [(100.32, "22:00 (UT+7)"), (123.67, "23:00 (UT+8)"), (283.2, "10:00 (UT-5)")]
    + [(-76.8, "10:00 (UT-5)"), (140.7, "00:00 (UT+9)")],
)
def test_a_title_gives_the_local_time_beside_ut(longitude, local):
    ionogram = it.Ionogram({}, time="2024-03-21 15:00", longitude=longitude)
    assert times(ionogram) == ["2024-03-21 15:00 UT", f"local {local}"]
