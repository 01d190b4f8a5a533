"""Lesson 9: its checks, and what it says of the synthetic day and of the storm."""

import re

import numpy as np
import pytest

import ionoteach as it
from ionoteach import figures
from ionoteach.exercises import answer_key, check
from tools import lessons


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


def test_the_solution_quotes_the_rise_that_the_check_expects():
    [cell] = [cell for cell in lessons.source_cells("09-real") if cell.id == "rise-solution"]
    assert check("real.start", [int(km) for km in re.findall(r"about\s(\d+)\skm", cell.source)])


def test_the_intervals_hold_the_truth_where_the_lesson_says_so():
    day = it.synthetic_day()
    night = it.invert(day[30].ionogram, [1.5, 2, 2.5])
    truth = it.ProfileLayer(*day[30].station_profile).true_height(night.frequency)
    assert (night.low < truth).all() and (truth < night.high).all()
    peaks = [(it.invert(record.ionogram).peak, record.station_profile[0][-1]) for record in day]
    assert sum(peak.low < height < peak.high for peak, height in peaks) >= 44  # "nearly all"


def test_the_check_of_the_slab_names_mistakes():
    def group_index(f, f_slab):
        return 1 / np.sqrt(1 - f_slab**2 / f**2)

    def said(function):
        return check("real.corrected", function)

    assert answer_key("real.corrected")(1.5, 265, 1.2, 100) == pytest.approx(265 - 200 / 3)
    assert said(lambda f, h, f_slab, d: h - d * group_index(f, f_slab) + d)
    assert "Empty space" in said(lambda f, h, f_slab, d: h - d * group_index(f, f_slab)).message
    assert "Divide" in said(lambda f, h, f_slab, d: h - d / group_index(f, f_slab) + d).message


def test_a_synthetic_record_is_called_so():
    assert "Synthetic" in figures.synthetic_record_figure().axes[0].get_title()
    with pytest.raises(ValueError, match="1 to 48"):
        figures.synthetic_record_figure(0)


def test_the_storm_is_as_the_lesson_describes_it(ionograms):
    day = it.read_ionograms(ionograms / "JI91J_20240511(132).SAO")
    ionogram = day[60].ionogram
    assert (f"{ionogram.time:%H:%M}", ionogram.critical_frequencies["F2"]) == ("05:03", 2.85)
    heights = ionogram.trace.virtual_height
    assert round(heights[-1]) == 701 and np.ptp(heights) < 25
    traces = [trace for record in day for trace in record.ionogram.traces.values()]
    assert 700 < max(trace.virtual_height.max() for trace in traces) < 705
    assert "range" in it.invert(ionogram).why_no_peak
