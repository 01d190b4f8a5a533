from datetime import UTC, datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ionoteach as it
from tests.sao_files import FREQUENCY, TRUE, VIRTUAL, sao_day, sao_record


def read(text):
    return it.read_ionograms(text.encode())


def only(**options):
    [record] = read(sao_record(**options))
    return record


def test_a_record_gives_its_trace_field_time_and_place():
    record = only(station=(0.69, -62.994, -33.3, 283.2, 21.8))  # these numbers touch
    ionogram = record.ionogram
    assert_array_equal(ionogram.traces["F2"].frequency, FREQUENCY)
    assert_allclose(ionogram.traces["F2"].virtual_height, VIRTUAL, atol=5e-4)
    assert ionogram.field == it.Field(0.69, -62.994)
    assert ionogram.time == datetime(2024, 3, 21, 12, tzinfo=UTC)
    assert (ionogram.latitude, ionogram.longitude, ionogram.sunspot_number) == (-33.3, 283.2, 21.8)
    assert ionogram.critical_frequencies == {"F2": 7.0}
    assert_allclose(record.station_profile, (TRUE, FREQUENCY), atol=5e-4)
    assert record.notes == ()


def test_layers_are_told_apart_and_sporadic_e_is_left_out():
    record = only(
        e=([0.5, 0.6], [100, 105]),
        f1=([0.7, 0.8], [180, 190]),
        es=([1, 2, 3], [110, 110, 110]),
        characteristics=(7, 0.85, 3, 21, 0.5, 3, 0.7, 0.5, 0.65),
    )
    first = {layer: trace.virtual_height[0] for layer, trace in record.ionogram.traces.items()}
    assert first == pytest.approx({"E": 100, "F1": 180, "F2": VIRTUAL[0]}, abs=1e-3)
    assert record.ionogram.critical_frequencies == {"E": 0.65, "F1": 0.85, "F2": 7}


@pytest.mark.parametrize(
    ("es", "reason"), [(None, "no ordinary trace"), (([1, 2], [0, 0]), "only sporadic E")]
)
def test_a_record_with_no_trace_is_still_a_record(es, reason):
    record = only(f2=None, es=es, profile=None)
    assert (record.ionogram.traces, record.station_profile) == ({}, None)
    assert record.ionogram.time is not None
    assert reason in record.notes[0]


def test_missing_values_are_not_numbers():
    ionogram = only(
        station=(0, 0, 10, 20, -1),
        characteristics=(999.9, 9999, 0, 0, 0, 0, 0, 0, 0),
        stamp="AA00000000000000000",
        description=("", "Synthetic", ""),
    ).ionogram
    assert (ionogram.field, ionogram.time, ionogram.sunspot_number) == (None, None, None)
    assert ionogram.critical_frequencies == {}
    assert only(station=(1, 60, 10, 20), characteristics=(7,)).ionogram.sunspot_number is None


def test_heights_of_0_and_9999_and_overflows_are_left_out():
    text = sao_record(f2=([1, 2, 3, 4, 5], [9999, 210, 0, 777, 230]))
    [record] = read(text.replace(" 777.000", "********"))
    assert_array_equal(record.ionogram.traces["F2"].frequency, [2, 5])
    assert "3" in record.notes[0]


def test_a_repeated_frequency_takes_the_median():
    trace = only(f2=([1, 1, 1, 2, 2], [200, 230, 202, 210, 214])).ionogram.traces["F2"]
    assert_array_equal(trace.virtual_height, [202, 212])


@pytest.mark.parametrize("seed", range(5))
def test_second_hops_are_left_out_even_where_the_first_is_missing(seed):
    random = np.random.default_rng(seed)
    first = (random.random(60) < 0.8) & (FREQUENCY > 1.05)
    second = FREQUENCY < 4
    frequency = np.concatenate([FREQUENCY[first], FREQUENCY[second]])
    height = np.concatenate([VIRTUAL[first], 2 * VIRTUAL[second] + random.normal(0, 3, 30)])
    trace = only(f2=(frequency, height)).ionogram.traces["F2"]
    assert_allclose(trace.virtual_height, VIRTUAL[first], atol=5e-4)


def test_a_cusp_at_twice_the_height_is_no_second_hop():
    height = [500, 250, 240, 250, 300, 600]
    record = only(f2=([3, 3.1, 3.2, 3.3, 3.4, 3.5], height))
    assert_array_equal(record.ionogram.traces["F2"].virtual_height, height)


def test_the_station_profile_keeps_its_valley_and_loses_its_topside():
    profile = [90, 110, 130, 130, 200, 199.99, 300, 400], [0, 3, 2.5, 2.5, 5, 5, 7, 4]
    height, frequency = only(profile=profile).station_profile
    assert_array_equal(height, [90, 110, 130, 199.99, 300])
    assert_array_equal(frequency, [0, 3, 2.5, 5, 7])


def test_a_broken_station_profile_does_not_cost_the_trace():
    [record] = read(sao_record(profile=([111, 222], [1, 2])).replace("111.000", "11x.000"))
    assert record.station_profile is None and "F2" in record.ionogram.traces
    assert "11x.000" in record.notes[0]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n", "  \n"])
@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be"])
def test_line_endings_and_encodings(ending, encoding):
    records = it.read_ionograms((sao_day(3) + "\n\n").replace("\n", ending).encode(encoding))
    heights = [record.ionogram.traces["F2"].virtual_height[0] for record in records]
    assert_allclose(heights, VIRTUAL[0] + np.arange(3), atol=5e-4)


def test_a_cut_anywhere_in_the_numbers_is_called_truncation():
    text = sao_record()
    for end in range(30, len(text.rstrip()), 37):
        with pytest.raises(ValueError, match="truncated"):
            read(text[:end])
        good, bad = read(text + text[:end])
        assert good.ionogram.traces and not bad.ionogram.traces
        assert "truncated" in bad.notes[0]


@pytest.mark.parametrize("victim", range(3))
def test_losing_any_line_of_a_record_harms_no_other(victim):
    lines = sao_day(3).splitlines(keepends=True)
    length = len(lines) // 3
    for lost in range(victim * length, (victim + 1) * length):
        records = read("".join(lines[:lost] + lines[lost + 1 :]))
        assert [bool(r.ionogram.traces) for r in records] == [k != victim for k in range(3)]
        assert "line" in records[victim].notes[0].lower()


def test_a_mistyped_height_names_its_line():
    text = sao_record(f2=([1, 2], [211, 222])).replace("222.000", "2x2.000")
    with pytest.raises(ValueError, match="Line 10: ' 2x2.000'"):
        read(text)


def test_unequal_counts_are_damage():
    with pytest.raises(ValueError, match="differ in number"):
        only(f2=([1, 2, 3], [200, 210]))


@pytest.mark.parametrize(
    ("damage", "note"),
    [
        ({"e": ([0.5, 0.6, 0.7], [100, 105])}, "The E trace is left out. Line"),
        ({"f1": ([0.7, 0.8], [180, 777])}, "The F1 trace is left out. Line"),
        ({"x_f2": ([2, 3], [200])}, "The X trace is left out. Line"),
        ({"characteristics": (7, 777)}, "Group 4 is left out. Line"),
        ({"stamp": "AA2024081032l120000"}, "time stamp is unreadable"),
        ({"station": (1, 60, 999, 20)}, "no place"),
        ({"flags": (1, 8, 0, 0, 0, 0, 0, 0, 0, 11)}, "F2 trace as physically unreasonable"),
        ({"flags": (1, 2, 0, 0, 0, 0, 0, 0, 0, 55)}, "little confidence in this record: 55"),
        ({"amplitudes": (60, 55, 0)}, "20 of the 60 points of the F2 trace have no echo"),
    ],
)
def test_damage_or_doubt_is_noted_and_the_f2_trace_is_kept(damage, note):
    [record] = read(sao_record(**damage).replace("777.000", "7x7.000"))
    assert list(record.ionogram.traces) == ["F2"]
    assert_array_equal(record.ionogram.traces["F2"].frequency, FREQUENCY)
    assert len(record.notes) == 1 and note in record.notes[0]


def test_a_confident_scaler_gets_no_note():
    assert only(flags=(1, 2, 0, 0, 0, 0, 0, 0, 0, 21), amplitudes=(60,)).notes == ()


def test_the_extraordinary_traces_of_f1_and_f2_are_one_x_trace():
    ionogram = only(x_f1=([4, 4.5], [210, 260]), x_f2=([5, 6, 7], [250, 9999, 300])).ionogram
    assert_array_equal(ionogram.x_trace.frequency, [4, 4.5, 5, 7])
    assert_array_equal(ionogram.x_trace.virtual_height, [210, 260, 250, 300])
    assert list(ionogram.traces) == ["F2"] and only().ionogram.x_trace is None


def test_a_long_run_of_rubbish_is_not_held_and_harms_no_record():
    records = read(sao_record() + "x\n" * 25_000 + "y" * 30_000 + "\n" + sao_record())
    assert [bool(record.ionogram.traces) for record in records] == [True, *[False] * 3, True]


def test_every_real_record_is_read(ionograms):
    files = [path for path in ionograms.rglob("*") if path.suffix.lower() == ".sao"]
    records = [record for path in files for record in it.read_ionograms(path)]
    assert len(records) == 422
    assert all(record.ionogram.time and record.ionogram.field for record in records)
    compared = [r for r in records if "F2" in r.ionogram.traces and r.station_profile]
    assert len(compared) == 225 + 125 + 3


def test_the_first_jicamarca_record_is_the_published_table(ionograms):
    record = it.read_ionograms(ionograms / "JI91J_20240511(132).SAO")[0]
    table = np.loadtxt(ionograms / "jicamarca-night.csv", delimiter=",", skiprows=1)
    trace = record.ionogram.traces["F2"]
    assert_array_equal(np.c_[trace.frequency, trace.virtual_height], table)
    height, frequency = record.station_profile
    assert_allclose(np.interp([7, 8, 9], frequency, height), [284.1, 305.7, 335.2], atol=0.1)


def test_bear_lake_loses_its_232_second_hops(ionograms):
    [record] = it.read_ionograms(ionograms / "BL841_2006003000500.SAO")
    assert record.ionogram.traces["F2"].virtual_height.max() < 350
    assert "232" in record.notes[0]


def test_campo_grande_has_the_scalers_worst_confidence(ionograms):
    [record] = it.read_ionograms(ionograms / "CGK21_2024095100000.SAO")
    assert any("little confidence in this record: 55" in note for note in record.notes)
