import csv
import io
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import ionoteach as it
from ionoteach.command import main
from tests.sao_files import FREQUENCY, TRUE, VIRTUAL, sao_day, sao_record

PAPER = "2,47;17\n2,23;16,5\n1,77;16\n1,14;16\n0,39;7\n"
COLUMNS = "record,time,frequency_mhz,true_height_km,low_km,high_km,density_m3"
PEAKS = "record,time,fof2_mhz,hmf2_km,low_km,high_km,nmf2_m3,station_fof2_mhz,station_hmf2_km,note"
SHORT = sao_record(f2=(FREQUENCY[:30], VIRTUAL[:30]), characteristics=(9999,))


@pytest.fixture
def invert(tmp_path, monkeypatch, capsys):
    """Write the files, run the command, and give its status, its rows and its other lines."""
    monkeypatch.chdir(tmp_path)

    def run(words, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        try:
            status = main(["invert", *(words.split() if isinstance(words, str) else words)])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        assert not out or out.splitlines()[0] == (PEAKS if "--peaks" in words else COLUMNS)
        return status, list(csv.DictReader(io.StringIO(out))), err.splitlines()

    return run


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


@pytest.mark.parametrize("fv", ["2.5", "2,5"])
def test_the_papers_readings_give_114_5(invert, fv):
    status, [row], _ = invert(f"a --h0 100 --n 10 --fv {fv}", a=PAPER)
    assert (status, row["record"], row["time"], row["frequency_mhz"]) == (0, "1", "", "2.5")
    assert float(row["low_km"]) < float(row["true_height_km"]) < float(row["high_km"])
    assert float(row["true_height_km"]) == pytest.approx(114.5, abs=0.01)
    assert len(row["true_height_km"].partition(".")[2]) >= 3
    assert float(row["density_m3"]) == pytest.approx(1.2404e10 * 2.5**2, rel=1e-4)


@pytest.mark.parametrize("method", ["kelso", "lamination", "polynomial"])
def test_a_row_for_each_echo_and_the_peak_on_standard_error(invert, method):
    table = "".join(f"{f},{h}\n" for f, h in zip(FREQUENCY, VIRTUAL, strict=True))
    status, rows, lines = invert(f"a --method {method}", a=table)
    assert status == 0
    assert_allclose(column(rows, "frequency_mhz"), FREQUENCY)
    assert_allclose(column(rows, "true_height_km")[:-3], TRUE[:-3], atol=1.5)
    assert "foF2 = 7.00 MHz" in lines[0] and "hmF2" in lines[0] and "NmF2" in lines[0]
    assert all(line.startswith("note: ") for line in lines[1:]) and lines[1:]


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("", {}),
        ("--no-field", {"field": it.Field(0, 0)}),
        ("--gyrofrequency 1.4 --dip -80", {"field": it.Field(1.4, -80)}),
        ("--start hold", {"start": "hold"}),
        ("--method lamination", {"method": "lamination"}),
        ("--n 3 --h0 5", {"n": 3, "h0": 5}),
    ],
)
def test_each_option_is_that_of_the_python_function(invert, words, options):
    text = sao_record(station=(1.2, 67, 50, 0, 100))
    ionogram = it.read_ionograms(text.encode())[0].ionogram
    _, rows, _ = invert(f"a --fv 6 2 --fv 4 {words}", a=text)
    expected = it.invert(ionogram, [6, 2, 4], **options).true_height
    assert_allclose(column(rows, "true_height_km"), expected, atol=1e-4)
    assert not options or abs(expected - it.invert(ionogram, [6, 2, 4]).true_height).max() > 1e-3


def test_the_station_profile_and_its_peak_change_nothing(invert):
    other = sao_record(profile=(TRUE + 80, FREQUENCY), characteristics=(7, *[9999] * 30, 555))
    assert invert("a", a=sao_record()) == invert("a", a=other)
    assert invert("a", a=sao_record()) == invert("a", a=sao_record(profile=None))


def test_records_count_across_files_and_bad_ones_keep_their_place(invert):
    files = {"a1": sao_record(f2=None) + sao_day(2) + sao_record()[:900], "a2": sao_day(1)}
    status, rows, lines = invert("a1 a2 --fv 5", **files)
    assert status == 0
    assert [(row["record"], row["time"]) for row in rows] == [
        ("2", "2024-03-21T00:00:00Z"),
        ("3", "2024-03-21T00:15:00Z"),
        ("5", "2024-03-21T00:00:00Z"),
    ]
    assert "record 1: The record has no ordinary trace" in lines[0]
    assert "record 4: The record is truncated" in lines[3]
    assert lines[-1] == "3 of 5 records gave a profile."
    assert invert("a* --fv 5")[1] == rows
    assert invert("a1 a2 --fv 5 --record 5")[1] == rows[2:]


def test_peaks_has_a_row_for_every_record_and_a_reason_for_every_gap(invert):
    records = {
        "": sao_record(characteristics=(7.1, *[9999] * 30, 305.5)),
        "stops too early": SHORT,
        "sounder's range": sao_record(f2=(FREQUENCY[:36], VIRTUAL[:36] + 450)),
        "no F2 trace": sao_record(f2=None, e=([1.5, 2, 2.5], [100, 104, 112])),
        "sporadic E": sao_record(f2=None, es=([1, 2], [99, 99])),
        "no ordinary trace": sao_record(f2=None),
        "truncated": sao_record()[:900],
    }
    status, rows, _ = invert("a --peaks --start hold", a="".join(records.values()))
    assert status == 0 and [row["record"] for row in rows] == list("1234567")
    for reason, row in zip(records, rows, strict=True):
        ours = [row[name] for name in PEAKS.split(",")[2:7]]
        assert reason in row["note"] and bool(row["note"]) == bool(reason)
        assert not any(ours) if reason else all(ours)
    fof2, hmf2, low, high, nmf2, *station = (float(rows[0][n]) for n in PEAKS.split(",")[2:9])
    assert_allclose([fof2, hmf2, nmf2], [7, 300, 1.2404e10 * 7**2], rtol=0.005)
    assert low < 300 < high and station == [7.1, 305.5]
    assert rows[0]["time"] == "2024-03-21T12:00:00Z"


def test_every_record_of_the_storm_has_a_peak_or_a_reason(invert, ionograms):
    status, rows, _ = invert([str(ionograms / "JI91J_20240511(132).SAO"), "--peaks"])
    assert (status, len(rows)) == (0, 230)
    assert all(bool(row["hmf2_km"]) != bool(row["note"]) for row in rows)
    assert "range" in rows[60]["note"] and rows[60]["station_fof2_mhz"] == "2.85"
    found = [row for row in rows if row["fof2_mhz"]]
    differences = column(found, "fof2_mhz") - column(found, "station_fof2_mhz")
    assert len(found) > 180 and np.median(abs(differences)) < 0.2


def test_notes_on_many_records_are_said_once(invert):
    few, many = (invert("a --fv 5", a=sao_day(count))[2] for count in (4, 12))
    assert len(many) - len(few) == 8
    assert any(line.startswith("note on records 1-12") for line in many)


def test_an_fv_beyond_one_trace_leaves_the_rest(invert):
    status, rows, lines = invert("a --fv 3 6", a=SHORT + sao_record())
    assert status == 0
    assert [row["record"] + ":" + row["frequency_mhz"] for row in rows] == ["1:3", "2:3", "2:6"]
    assert any("no rows above 3.9 MHz" in line for line in lines)
    status, rows, lines = invert("a --fv 6")
    assert (status, len(rows)) == (0, 1) and "3.9" in lines[0]
    status, rows, lines = invert("a --fv 3 20")
    assert (status, len(rows)) == (1, 2) and "20 MHz" in lines[-1]


def test_a_bad_file_among_good_ones_fails_after_them(invert):
    status, rows, lines = invert("a b a --h0 100 --fv 2", a=PAPER, b="<?xml?>")
    assert (status, len(rows)) == (1, 2)
    assert any(line.startswith("ionoteach: b: This is XML") for line in lines)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("missing", "missing"),
        ("a missing", "missing"),
        (".", "folder"),
        ("typo", "Line 2"),
        ("cut", "truncated"),
        ("silent", "no ordinary trace"),
        ("a --h0 100 --fv 9", "2.47"),
        ("a", "--h0 100"),
        ("a --peaks --fv 2", "not allowed"),
        ("a --fv 0", "above zero"),
        ("a --fv nan", "not a number"),
        ("a --h0 x", "not a number"),
        ("a --h0 -1", "negative"),
        ("a --n 0", "whole number"),
        ("a --n 1000000000", "10000"),
        ("a --n 2.5", "--n"),
        ("a --record 0", "from 1"),
        ("a --record 2", "no record 2"),
        ("a --dip 30", "together"),
        ("a --dip 30 --gyrofrequency 1 --no-field", "either"),
        ("a --dip 95 --gyrofrequency 1", "dip"),
        ("a --place 107.6,-6.9", "latitude within"),
        ("a --place Padang", "such as"),
        ("a --method guess", "--method"),
        ("a --plot a", "replaces nothing"),
        ("a --plot out.csv", ".png"),
        ("a --plot nowhere/out.png", "no folder"),
    ],
)
def test_a_bad_file_or_argument_gets_one_line(invert, words, cause):
    files = {"typo": PAPER.replace("16,5", "l6,5"), "cut": sao_record()[:900]}
    status, rows, [line, *preview] = invert(words, a=PAPER, silent=sao_record(f2=None), **files)
    assert status != 0 and not rows and cause in line
    assert bool(preview) == (words == "typo")  # a refused table is shown as it was understood


@pytest.mark.parametrize(
    "words", ["a --h0 100 --n 10 --fv 2.5", "day --record 2", "day", "a a --h0 100", "day day a"]
)
def test_plots_are_written_once(invert, tmp_path, words):
    day = sao_day(3) + sao_record(f2=None) + sao_record()[:900]
    assert invert(f"{words} --plot p.png", a=PAPER, day=day)[0] == 0
    picture = (tmp_path / "p.png").read_bytes()
    pixels = np.asarray(Image.open(io.BytesIO(picture)).convert("RGB"))
    assert (np.ptp(pixels, axis=2) > 40).mean() > 0.002  # something is drawn in colour
    assert invert(f"{words} --plot p.png")[:2] == (1, [])
    assert (tmp_path / "p.png").read_bytes() == picture


def test_what_was_read_is_said_and_columns_settle_a_doubt(invert):
    table = "f;h'1;h'2\n" + PAPER.replace(";", ";99;")
    status, rows, [line, *_preview] = invert("a", a=table)
    assert status == 1 and "--columns" in line
    status, [row], lines = invert("a --columns f,3 --h0 100 --n 10 --fv 2.5")
    assert float(row["true_height_km"]) == pytest.approx(114.5, abs=0.01)
    assert lines[1].startswith("note: Read 5 echoes") and "Left out: column “h'1”" in lines[1]


@pytest.mark.parametrize("place", ["-6.9,107.6", "-6,9;107,6"])
def test_a_place_gives_the_field(invert, place):
    field = it.Field.at(-6.9, 107.6)
    given = invert(f"a --h0 100 --gyrofrequency {field.gyrofrequency} --dip {field.dip}", a=PAPER)
    status, rows, lines = invert(f"a --h0 100 --place {place}")
    assert (status, rows) == given[:2] and rows != invert("a --h0 100")[1]
    assert any("computed from the place" in line for line in lines)


def test_in_indonesian_only_the_messages_change(invert):
    english = invert("a --fv 5.5", a=sao_day(3))
    status, rows, lines = invert("a --fv 5.5 --lang id")
    assert (status, rows) == english[:2] and len(lines) == len(english[2])
    assert lines[0].startswith("rekaman 1: foF2 = 7,00 MHz")
    assert not any(word in line for line in lines for word in (" the ", "record", "note"))
    assert "harus" in invert("a --fv 0 --lang id")[2][0]


def test_progress_shows_on_a_terminal_only(invert, monkeypatch):
    assert not any("records/s" in line for line in invert("a", a=sao_day(2))[2])
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, rows, lines = invert("a")
    assert any("records/s" in line for line in lines) and len(rows) == 120


def test_the_jicamarca_night_has_the_published_heights(invert, ionograms):
    path = str(ionograms / "jicamarca-night.csv")
    _, rows, _ = invert([path, "--start", "hold", "--fv", "7", "8", "9"])
    assert_allclose(column(rows, "true_height_km"), [287.8, 304.6, 333.3], atol=1)
