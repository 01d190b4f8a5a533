"""Every row and column of a table is accounted for, or the table is refused as what it is."""

import random
import re
from datetime import UTC, datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ionoteach as it
from ionoteach.arguments import Refusal
from tests.files.habits import (
    FREQUENCY,
    MS_PER_KM,
    TRUE,
    VIRTUAL,
    X_FREQUENCY,
    dressed,
    workbook,
)

CLEAN = np.c_[FREQUENCY, VIRTUAL]
E_LAYER = np.array([(0.4, 101), (0.5, 102.5), (0.6, 105), (0.7, 110), (0.8, 122)])
X_RAY = np.c_[X_FREQUENCY, VIRTUAL + 6]
PAPER = np.array([(0.39, 7), (1.14, 16), (1.77, 16), (2.23, 16.5), (2.47, 17)])
HOURLY = np.c_[
    [5.1, 4.8, 4.4, 3.9, 3.5, 3.3, 5.6, 7.4, 8.3, 8.9, 9.2, 9.6],
    [262, 255, 251, 248, 259, 281, 266, 243, 229, 218, 212, 207],
]
DENSITY = it.electron_density(FREQUENCY)


def rows(form, echoes=CLEAN):
    """`form` is a format of f, h, k (the row number), true, n, fx, ms, us and s."""
    return "".join(
        form.format(
            **{
                "f": f"{f:g}",
                "h": f"{h:g}",
                "k": k + 1,
                "true": TRUE[k % 24],
                "n": DENSITY[k % 24],
            },
            **{"fx": X_FREQUENCY[k % 24], "hx": f"{h + 6:g}", "s": h * MS_PER_KM / 1000},
            **{"ms": h * MS_PER_KM, "us": h * MS_PER_KM * 1000},
        )
        + "\n"
        for k, (f, h) in enumerate(echoes)
    )


def read(text, columns=None):
    return it.read_ionograms(text.encode(), columns)


def points(trace):
    return np.c_[trace.frequency, trace.virtual_height]


def only_trace(text, columns=None):
    [record] = read(text, columns)
    [trace] = record.ionogram.traces.values()
    return points(trace)


PLAIN, NUMBERED = "f,h'\n" + rows("{f},{h}"), "No;f;h'\n" + rows("{k};{f};{h}")
AS_CLEAN = {
    # The table, and what the account must say of it.
    "mean": (NUMBERED + "mean;3.875;252.2", "line 26 (summary)"),
    "several statistics": (
        NUMBERED + "\nJumlah;93;6052,6\nRata-rata;3,88;252\nMin;1;202,1\nMaks.;6,75;393,2\nn;24;24",
        "lines 27-31 (summary)",
    ),
    "mean above": (PLAIN.replace("\n", "\nAverage,252.2\n", 1), "line 2 (summary)"),
    "mean for the frequency": (NUMBERED + ";Rerata;252.2", "line 26 (summary)"),
    "label on the right": (PLAIN + "3.9,250,mean", "line 26 (summary)"),
    "label above": (PLAIN + "Rata-rata\n3.875,252.19", "line 27 (summary)"),
    "no label": (PLAIN + "93,6052.6", "line 26 (summary)"),
    "median": (PLAIN + "\n3.875,234.55", "line 27 (summary)"),
    "results below": (PLAIN + "fv,h_T\n5.6,240\n6,248", "lines 27-28 (true heights)"),
    "x and z": ("x,z\n" + rows("{f},{h}"), "Read 24 echoes:"),
    "tick marks": ("f,h',ok\n" + rows("{f},{h},x"), "column “ok”"),
    "model in a comment": ("# Parabolic profile\nf,h\n" + rows("{f},{h}"), "line 1 (title)"),
    "lone mean": (PLAIN + ",252.2", "line 26 (summary)"),
    "max as a remark": (PLAIN.replace("393.2", "393.2,max"), "column 3"),
    "pandas": ("0,1\n" + rows("{f},{h}"), "line 1 (column numbers)"),
    "pandas with index": (",0,1\n" + rows("{k},{f},{h}"), "line 1 (column numbers)"),
    "column numbers": (NUMBERED.replace("\n", "\n(1);(2);(3)\n", 1), "line 2 (column numbers)"),
    "layer in heading": ("f (MHz) h'F2 (km)\n" + rows("{f} {h}"), "“h'F2 (km)” in km"),
    "h and h′": ("f,h,h′\n" + rows("{f},{true},{h}"), "Left out: column “h”"),
    "LaTeX": ("$f$,$h_T$,$h^{\\prime}$\n" + rows("{f},{true},{h}"), "Left out: column “$h_T$”"),
    "true and plain": ("f,Tinggi nyata,Tinggi\n" + rows("{f},{true},{h}"), "“Tinggi nyata”."),
    "plasma and virtual": ("f_N,virtual height\n" + rows("{f},{h}"), "Nothing left out"),
    "words at single spaces": (
        "No Frekuensi Tinggi sebenarnya Tinggi semu\n" + rows("{k} {f} {true} {h}"),
        "h′ from column “Tinggi semu”",
    ),
    "delay in ms": ("Frekuensi;Waktu tunda (milidetik)\n" + rows("{f};{ms}"), "ct/2"),
    "delay in s": ("t (s),f\n" + rows("{s},{f}"), "in s."),
    "delay in cells": (rows("{f} MHz, {us} µs"), "in μs"),
    "delay with no unit": ("f,round-trip time\n" + rows("{f},{us}"), "in μs"),
    "delay and height": ("f,t (ms),h' (km)\n" + rows("{f},{ms},{h}"), "Left out: column “t (ms)”"),
    "no echo": (
        PLAIN + "7,no echo\n7.25,--\n7.5,9999\n7.75,-999\n8,\n0,0",
        "lines 26-31 (no echo)",
    ),
    "no echo at first": (PLAIN.replace("\n", "\n0.5,0\nnan,nan\n", 1), "lines 2-3 (no echo)"),
    "note in the header": (PLAIN.replace("h'", "h',,foF2,7"), "Read 24"),
    "note with a mean": (PLAIN.replace("203.2", "203.2,,mean,252.2"), "column 4; column 5"),
    "note that touches": (PLAIN.replace("203.2", "203.2,foE").replace("204.7", "204.7,3"), "3."),
    "notes below": (PLAIN + "foF2,7\nh0:,0\n,,,hmF2,300\nRead on 21 March 2024", "26-29 (note)"),
    "header twice": (
        PLAIN.replace("\n3,", "\nf,h'\n3,").replace("202.1", "202.1,weak echo"),
        "Read 24",
    ),
    "note between": (PLAIN.replace("\n3,", "\n(interference)\n3,"), "line 10 (note)"),
    "title of two cells": ("Ionogram Kupang\n" + rows("{f} {h}"), "line 1 (title)"),
    "title with a place": ("Lat,-10.2,S,Lon,123.7,E\n" + PLAIN, "line 1 (title)"),
    "data for a profile": ("Data for the true height profile\nf,h\n" + rows("{f},{h}"), "title"),
    "axes": ("x (MHz),y (km)\n" + rows("{f},{h}"), "Read 24 echoes:"),
    "clicked twice": (PLAIN.replace("223.3", "222.3") + "3.25,224.3", "averaged: 1"),
    "twice on the cusp": (PLAIN.replace("393.2", "373.2") + "6.75,413.2", "averaged: 1"),
    "a stamp for each echo": ("time,f,h'\n" + rows("05:00:{k:02},{f},{h}"), "Read 24"),
    "a minute for each echo": ("jam,f,h'\n" + rows("10:{k:02},{f},{h}"), "Read 24"),
    "seconds into the sweep": ("time,f,h'\n" + rows("{k}.5,{f},{h}"), "Read 24"),
    "sporadic E and hops": (
        "f,h',lapisan\n" + rows("{f},{h},F") + "2,105,Es\n3,105,E sporadis\n2,417,2F",
        "lines 26-27 (sporadic E); line 28 (second hop)",
    ),
    "any word for no echo": (PLAIN + "7,tembus\n7.25,∞\n7.5,lost in noise", "26-28 (no echo)"),
    "with an error": ("f;h'\n" + rows("{f} ± 0,05;({h}±2,5) km"), "Read 24"),
    "with an error, at spaces": ("f h'\n" + rows("{f} {h} +/- 3"), "Read 24"),
    "powers of ten": ("f (×10⁶ Hz),t (10^-3 s)\n" + rows("{f},{ms}"), "in ms"),
    "trials": ("f,h'1,h'2,Rata-rata\n" + rows("{f},{hx},{hx},{h}"), "from column “Rata-rata”"),
    "timed trials": ("f,t1 (ms),t2 (ms),mean (μs)\n" + rows("{f},{ms},{ms},{us}"), "in μs"),
    "across": ("\n".join(map(";".join, np.c_[["f", "h'"], CLEAN.T])), "Read 24"),
    "one mode throughout": ("f,h',pol\n" + rows("{f},{h},90"), "column “pol”"),
}


@pytest.mark.parametrize("habit", AS_CLEAN)
def test_a_habit_gives_the_clean_trace_and_is_accounted_for(habit):
    text, said = AS_CLEAN[habit]
    assert_allclose(only_trace(text), CLEAN)
    assert said in read(text)[0].notes[0]


def test_a_workbook_with_an_unlabelled_mean():
    [record] = it.read_ionograms(workbook(data=[*CLEAN.tolist(), (3.875, 252.192)]))
    assert_allclose(points(record.ionogram.traces["trace"]), CLEAN)


def test_the_account_is_one_line_in_either_language():
    text = "Kupang\nNo;Frekuensi (kHz);h'\n1;1500;nan\n2;2000;210\n3;2500;220\nmean;2000;215"
    assert read(text)[0].notes == (
        "Read 2 echoes: f from column “Frekuensi (kHz)” in kHz, h′ from column “h'” in km."
        " Left out: line 1 (title); line 3 (no echo); line 6 (summary); column “No”.",
    )
    it.set_language("id")
    assert "baris 3 (tanpa gema)" in read(text)[0].notes[0]


@pytest.mark.parametrize("first", ["0,0", "0.2,0", "1,2"])
def test_a_trace_from_h0_may_start_with_what_looks_like_no_reading(first):
    trace = only_trace(f"f,h\n{first}\n2,8\n3,18\n4,32")
    assert_allclose(trace[0], [float(cell) for cell in first.split(",")])


@pytest.mark.parametrize(
    "text", ["0,1\n{}", "f,h\n1,2\n{}", "f,h\n0.2,0\n{}2.6,0", "f,h\n{}1.6,14.5", "{}Mean,14.5"]
)
def test_the_papers_small_heights_are_not_confused_with_other_rows(text):
    assert_allclose(only_trace(text.format(rows("{f},{h}", PAPER))), PAPER)


def side_by_side(form):
    e_rows = [(f"{f:g}", f"{h:g}") for f, h in E_LAYER] + [("", "")] * 19
    return "".join(form.format(*e, *f) + "\n" for e, f in zip(e_rows, CLEAN, strict=True))


E_ROWS = rows("{f},{h}", E_LAYER)


@pytest.mark.parametrize(
    "text",
    [
        "frequency_mhz,virtual_height_km,layer,mode\n"
        + rows("{f},{h},E,O", E_LAYER)
        + rows("{f},{h},F,O"),
        rows("Lapisan F2;{f};{h}") + rows("Lapisan E;{f};{h}", E_LAYER),
        "Lapisan,f,h'\nE" + rows(",{f},{h}", E_LAYER) + "F" + rows(",{f},{h}"),
        f"E layer\nf,h'\n{E_ROWS}\nF layer\n{PLAIN}",
        f"f,h'\n# F\n{rows('{f},{h}')}# E\n{E_ROWS}",
        f"Tabel 1. Lapisan E\nf h'\n{E_ROWS}Tabel 2. Lapisan F\n{PLAIN}".replace(",", " "),
        f"{E_ROWS}\n{rows('{f},{h}')}",
        f"f,h'E\n{E_ROWS}h'F,f\n{rows('{h},{f}')}",
        "f,h'E,h'F\n" + rows("{f},{h},", E_LAYER) + rows("{f},,{h}"),
        "f\th'E\th'F\n" + rows("{f}\t{h}", E_LAYER) + rows("{f}\t\t{h}"),
        "fE,h'E,fF,h'F\n" + side_by_side("{},{},{},{}"),
        "Lapisan E;;;Lapisan F\nf;h';;f;h'\n" + side_by_side("{};{};;{};{}"),
        "E,,F,\nX,Y,X,Y\n" + side_by_side("{},{},{},{}"),
        "E,,F,\nX,Y,X,Y,remark\n" + side_by_side("{},{},{},{},seen"),
        "Dataset 1,,Dataset 2,\nX,Y,X,Y\n" + side_by_side("{},{},{},{}"),
        "f,h',f,h'\n" + side_by_side("{},{},{},{}"),
    ],
)
def test_layers(text):
    [record] = read(text)
    assert list(record.ionogram.traces) == ["E", "F2"]
    assert_allclose(points(record.ionogram.traces["E"]), E_LAYER)
    assert_allclose(points(record.ionogram.traces["F2"]), CLEAN)
    assert "(E: 5, F2: 24)" in record.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "f,h',mode\n" + rows("{f},{h},O\n{fx},{hx},X"),
        "f;h';Sinar\n" + rows("{f};{h};biasa") + rows("{fx};{hx};luar biasa"),
        "f,h',trace\n" + rows("{f},{h},F2-O") + rows("{fx},{hx},F2-X") + "1,105,Ex",
        "fo,h'o,fx,h'x\n" + rows("{f},{h},{fx},{hx}"),
        "f,height O,height X\n" + rows("{f},{h},") + rows("{fx},,{hx}"),
        "O,,X\nf,h',f,h'\n" + rows("{f},{h},{fx},{hx}"),
        "O,,X,\nX,Y,X,Y\n" + rows("{f},{h},{fx},{hx}"),
        "Default Dataset,,X trace,\nX,Y,X,Y\n" + rows("{f},{h},{fx},{hx}"),
        "jejak X;;jejak O;\nx;y;x;y\n" + rows("{fx};{hx};{f};{h}"),
        f"Ordinary ray\n{PLAIN}\nJejak X\nf,h'\n{rows('{fx},{hx}')}",
    ],
)
def test_modes(text):
    assert_allclose(only_trace(text), CLEAN)
    assert_allclose(points(read(text)[0].ionogram.x_trace), X_RAY)


LATER = CLEAN + (0.1, 4)
FIVE = datetime(2024, 3, 21, 5, tzinfo=UTC)


def two_soundings(heading, first, second):
    return f"{heading};f;h'\n" + rows(first + ";{f};{h}") + rows(second + ";{f};{h}", LATER)


@pytest.mark.parametrize(
    ("text", "time"),
    [
        (two_soundings("time", "2024-03-21 05:00", "2024-03-21 05:15"), FIVE),
        (two_soundings("time", "2024-03-21 05:00", "2024-03-21 05:15").replace(";", " "), FIVE),
        (two_soundings("t", "2024-03-21T12:00+07:00", "2024-03-20T12:00+07:00"), FIVE),
        (two_soundings("Tanggal;Jam (WITA)", "2024-03-21;13:00", "2024-03-22;13:00"), FIVE),
        (two_soundings("Waktu", "21 Maret 2024 12:00 WIB", "22 Maret 2024 12:00 WIB"), FIVE),
        (two_soundings("date", "03/04/2024 05:00", "03/04/2024 05:15"), None),
        (two_soundings("local time", "2024-03-21 05:00", "2024-03-21 05:15"), None),
        (two_soundings("Pukul", "05.00", "05.15"), None),
        (two_soundings("hour", "5", "6"), None),
        (two_soundings("Stasiun", "Kupang", "Biak"), None),
        (two_soundings("x", "05:00", "05:15").partition("\n")[2], None),
        ("Waktu,f,h'\n05:00" + rows(",{f},{h}") + "05:15" + rows(",{f},{h}", LATER), None),
        (f"2024-03-21 05:00\n{PLAIN}2024-03-21 05:15\nf,h'\n{rows('{f},{h}', LATER)}", FIVE),
    ],
)
def test_a_time_gives_records(text, time):
    first, second = (record.ionogram for record in read(text))
    assert_allclose(points(first.traces["trace"]), CLEAN)
    assert_allclose(points(second.traces["trace"]), LATER)
    assert first.time == time
    assert bool(first.time_doubt) == (time is None and "Kupang" not in text)


def test_a_bad_sounding_keeps_its_place():
    first, second = read(two_soundings("time", "05:00", "05:15") + "05:00;2;417")
    assert not first.ionogram.traces and "Line 50: “05:00 2 417” repeats" in first.notes[0]
    assert_allclose(points(second.ionogram.traces["trace"]), LATER)


HEIGHTS = np.arange(210, 400, 10)
PROFILE = np.c_[7 * np.sqrt(1 - ((HEIGHTS - 300) / 100) ** 2), HEIGHTS]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Frequency True height\n" + rows("{f} {true}"), "profile of true heights"),
        ("f;Ketinggian sebenarnya\n" + rows("{f};{true}"), "profile"),
        ("f,hT\n" + rows("{f},{true}"), "profile"),
        ("Ketinggian,Frekuensi plasma\n" + rows("{true},{f}"), "profile"),
        ("h,fN\n" + rows("{true},{f}"), "profile"),
        ("altitude (km),Ne (m^-3)\n" + rows("{true},{n}"), "profile"),
        ("Profil kerapatan elektron\nf,h\n" + rows("{f},{true}"), "profile"),
        (rows("{h},{f}", PROFILE[:10]), "profile"),
        (rows("{f},{h}", np.delete(PROFILE, 3, 0)), "profile"),
        ("fx (MHz),h'x (km)\n" + rows("{fx},{hx}"), r"\(X\) trace alone"),
        ("f,h',moda\n" + rows("{fx},{hx},X"), "extraordinary"),
        ("Kupang, jejak ekstraordiner\nf,h'\n" + rows("{fx},{hx}"), "extraordinary"),
        ("X trace\n" + rows("{fx} {hx}"), "extraordinary"),
        ("Jam;foF2;h'F\n" + rows("{k};{f};{h}", HOURLY), "time series"),
        ("Frekuensi kritis,Tinggi semu\n" + rows("{f},{h}", HOURLY[6:]), "time series"),
        ("time,foF2\n" + rows("{k}:00,{f}", HOURLY), "time series"),
        ("time,f,h'\n" + rows("{k}:00,{f},{h}", HOURLY[6:]), "time series"),
        ("hour,f,h'\n" + rows("{k},{f},{h}", HOURLY[6:]), "time series"),
        (rows("{k},{f},{h}", HOURLY), "time series"),
        ("f,h'Es\n2,105\n3,105", "sporadic E"),
        (PLAIN + "2,417", "Line 26: “2 417” repeats the frequency of line 6.*second hop"),
        (PLAIN + "6.75,105", "Line 26: .* repeats"),
        (PLAIN + rows("{fx},{hx}"), "two or more traces"),
        (PLAIN + rows("{f},{h}", LATER), "two or more traces"),
        (rows("{f},{h}", sorted([*CLEAN.tolist(), *(LATER * (1, 2)).tolist()])), "zigzag"),
        (NUMBERED + "Purata;4;250", "Line 26: “Purata 4 250” has no row number"),
        (NUMBERED + ";4;250", "Line 26: “4 250” has no row number"),
        ("Data jejak X Kupang\nf,h'\n" + rows("{fx},{hx}"), "extraordinary"),
        ("height,frequency,density\n" + rows("{true},{f},{n}"), "profile"),
        ("date,f,h\n" + rows("2024-03-{k:02},{f},{h}"), "time series"),
        (PLAIN + "217", "Line 26: “217” lacks"),
        ("f h' SNR\n" + rows("{f} {h} 50") + "7 12", "Line 26: “7 12” does not fit"),
        (PLAIN + "93,6052.6\n3.875,252.2", "Line 26: .* sums up the rows above"),
        ("f (MHz),E,F\n" + rows("{f},{h},", E_LAYER) + rows("{f},,{h}"), "ambiguous"),
        ("A,,B\nX,Y,X,Y\n" + rows("{f},{h},{fx},{hx}", CLEAN[:7]), "curves overlap"),
        ("fE h'E fF h'F\n" + side_by_side("{:8}{:8}{:<8}{}"), "Line 7: .* lacks"),
        (PLAIN + "nan,217", "Line 26: “nan”"),
        (PLAIN.replace("203.2", "203.2,,7"), "Line 3: .* has more numbers"),
        ("6.9,107.6\n" + PLAIN, "Line 1: .* above the header"),
        ("f,h',pol\n" + rows("{f},{h},90\n{fx},{hx},-90"), "Line 2: “90” is no layer"),
        (two_soundings("time", "05:00", "05:15") + ";7;450", "Line 50: .* has no time"),
        ("f,h'1,h'2\n" + rows("{f},{h},{hx}"), "“h'1”, column “h'2”.*--columns"),
        ("f,t1 (ms),t2 (ms),mean\n" + rows("{f},{ms},{ms},{ms}"), "ambiguous"),
        ("f,Amplitudo\n" + rows("{f},{h}"), "ambiguous"),
        ("f,group path (km)\n" + rows("{f},{h}"), "ambiguous"),
        ("f,one-way delay (ms)\n" + rows("{f},{ms}"), "“one-way”"),
        ("f,h' (x10 km)\n" + rows("{f},{ms}"), "“x10 km”"),
        (rows("{f},{us}"), "column 2 are too large"),
        (rows("{ms},{f}"), "ambiguous.*--columns"),
    ],
)
def test_what_cannot_be_accounted_for_is_refused_as_what_it_is(text, cause):
    with pytest.raises(Refusal, match=cause):
        read(text)


WIDE = "No,Frekuensi (kHz),h'1 (km),h'2 (km),Delay/ms\n" + rows("{k},{f}e3,{hx},{h},{ms}")


@pytest.mark.parametrize(
    "columns", ["2,4", (2, 4), " 2 ; 5", "frekuensi,H′2", ["Frekuensi (kHz)", "delay"]]
)
def test_columns_settle_what_is_ambiguous(columns):
    assert_allclose(only_trace(WIDE, columns), CLEAN)


def test_columns_need_no_header_and_blank_text_is_no_choice():
    assert_allclose(only_trace(rows("{true},{h},50,{f}"), "4,2"), CLEAN)
    assert_allclose(only_trace(PLAIN, " "), CLEAN)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("2", "two columns"),
        (2, "two columns"),
        ("1,2,3", "two columns"),
        ("2,2", "different"),
        ("0,1", "“0”.*1 “No”, 2 “Frekuensi"),
        ("2,6", "“6”"),
        ("2,height", "“height”"),
    ],
)
def test_a_wrong_choice_of_columns(columns, cause):
    with pytest.raises(Refusal, match=cause):
        read(WIDE, columns)


def test_any_mix_of_habits_gives_the_clean_trace_or_a_refusal():
    refused = 0
    for seed in range(400):
        content, habits = dressed(seed)
        try:
            [record] = it.read_ionograms(content)
        except Refusal:
            refused += 1
            continue
        [trace] = record.ionogram.traces.values()
        assert_allclose(points(trace), CLEAN, err_msg=f"seed {seed}: {habits}")
    assert refused < 40  # some mixes are ambiguous, such as three columns with no header


def test_a_damaged_table_gives_records_or_a_refusal_and_no_other_error():
    dice = random.Random(1)
    tables = [text for text, _said in AS_CLEAN.values()]
    scraps = [
        "",
        "0",
        "1",
        "nan",
        "X",
        "E",
        "f",
        "h'",
        "mean",
        "05:00",
        "1e999",
        "#",
        ",",
        "\n",
        " ",
    ]
    for _ in range(300):
        pieces = re.split(r"([,; \n])", dice.choice(tables))[: dice.choice([8, 16, 40, 400])]
        for _ in range(dice.randint(1, 4)):
            pieces[dice.randrange(len(pieces))] = dice.choice(scraps)
        try:
            assert all(r.notes for r in read("".join(pieces), dice.choice([None, None, "1,2"])))
        except Refusal as refusal:
            assert re.search(r"It was read as|empty|XML", str(refusal)) or not re.search(
                r"\w", "".join(pieces)
            )


@pytest.mark.slow
def test_no_real_trace_is_taken_for_something_else(ionograms):
    files = [path for path in ionograms.rglob("*") if path.suffix.lower() == ".sao"]
    records = [record for path in files for record in it.read_ionograms(path)]
    traces = [list(map(points, r.ionogram.traces.values())) for r in records if r.ionogram.traces]
    assert len(traces) > 350
    for layers in traces:
        assert_allclose(only_trace(rows("{f},{h}", np.vstack(layers))), np.vstack(layers), 1e-5)


def test_a_second_sounding_that_ends_as_the_first_keeps_its_last_echo():
    records = read("record,f,h'\n" + rows("1,{f},{h}") + rows("2,{f},{h}"))
    assert_allclose([points(record.ionogram.traces["trace"]) for record in records], [CLEAN] * 2)
