"""`invert` where an E layer and a valley lie beneath the F layer, on synthetic and real records."""

import dataclasses
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

import ionoteach as it
from benchmarks.accuracy import read_all, station_difference, within_band
from benchmarks.ionospheres import (
    deep_valley_cases,
    ionogram,
    radar_cases,
    read_cases,
    scores,
    synthetic_scores,
)
from benchmarks.synthetic import random_case
from ionoteach.measured.prior import sunlit_foe, zenith_angles
from ionoteach.measured.readings import examine, reading_error, without_strays

HEIGHTS = np.arange(90, 250.1, 0.25)
E_LAYER, F_LAYER = it.ParabolicLayer(3.03, 110, 20), it.ChapmanLayer(8, 250, 62)
DAY = np.maximum(E_LAYER.plasma_frequency(HEIGHTS), F_LAYER.plasma_frequency(HEIGHTS))
DAY = np.where(HEIGHTS > 110, np.maximum(DAY, 2.85), DAY)  # a valley about 20 km wide
F = np.arange(15, 80) / 10
TRUTH = np.interp(F, np.maximum.accumulate(DAY), HEIGHTS)
VIRTUAL = it.virtual_height((HEIGHTS, DAY), F)


def part(where):
    return it.Trace(F[where], VIRTUAL[where])


def says(profile, words):
    return any(words in note for note in profile.notes)


@pytest.mark.parametrize("method", ["kelso", "lamination", "polynomial"])
def test_a_table_with_a_cusp_is_taken_as_an_e_and_an_f_trace(method):
    table = it.invert(part(F > 0), method=method)
    named = it.invert(it.Ionogram({"F2": part(F > 3.03), "E": part(F < 3.03)}), method=method)
    assert table.true_height == pytest.approx(named.true_height)
    assert says(table, "model valley")
    assert table.true_height[F < 2.9] == pytest.approx(TRUTH[F < 2.9], abs=0.5)
    assert table.true_height[F > 6] == pytest.approx(TRUTH[F > 6], abs=3)
    assert within_band(table, TRUTH).mean() >= 0.9


def test_the_band_allows_for_a_valley_four_times_as_wide_as_the_models():
    heights = np.where(HEIGHTS > 120, HEIGHTS + 60, HEIGHTS)
    profile = it.invert(it.Trace(F, it.virtual_height((heights, DAY), F)))
    assert within_band(profile, np.where(F > 3.03, TRUTH + 60, TRUTH)).mean() >= 0.9


def test_by_day_the_band_reaches_a_layer_above_a_deep_valley_and_says_so():
    cases = deep_valley_cases(40)
    assert scores(cases, "full")[1].mean() >= 0.7
    assert np.mean([says(it.invert(ionogram(c, "full")), "deep valley") for c in cases]) >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize("day", [True, False])
def test_the_intervals_hold_where_no_constant_was_chosen(day):
    table = scores([case for case in read_cases("held_out") if case["day"] == day], "full")
    assert 0.85 <= table[1].mean() <= (0.97 if day else 1)
    assert table[5].mean() >= 0.85 and np.median(table[6]) <= 25


def test_a_falling_trace_betrays_the_layer_beneath_it():
    auto, hold = (it.invert(part(F > 3.03), 6, start=start) for start in ("auto", "hold"))
    truth = F_LAYER.true_height(6)
    assert says(auto, "model E layer")
    assert abs(auto.true_height[0] - truth) < abs(hold.true_height[0] - truth) / 5


def test_the_profile_rises_through_the_gap_and_the_model_e_layer():
    ionogram = it.Ionogram(
        {"F2": part(F > 4)}, it.Field(0, 0), datetime(2024, 3, 21, 2), 0, 100, 60
    )
    profile = it.invert(ionogram, np.linspace(0.1, 7.5, 200))
    assert says(profile, "model E layer")
    assert (np.diff(profile.true_height) >= 0).all()
    assert profile.true_height[-1] == pytest.approx(F_LAYER.true_height(7.5), abs=6)


def test_an_e_trace_alone_gives_no_f2_peak():
    profile = it.invert(it.Ionogram({"E": part(F < 3.03)}))
    assert profile.peak is None
    assert says(profile, "no F2 trace")


def test_overlapping_traces_are_reported():
    profile = it.invert(it.Ionogram({"F1": part((F > 4) & (F < 6)), "F2": part(F > 5.5)}))
    assert profile.frequency == pytest.approx(F[F > 4])
    assert says(profile, "overlaps")


def test_the_band_holds_the_truth_of_random_ionospheres():
    held = []
    for case in map(random_case, range(200, 300)):
        profile = it.invert(case.ionogram)
        held.append(within_band(profile, case.true_height(profile.frequency)).mean())
    assert 0.85 < np.mean(held) < 0.97  # a 90% interval; most misses lie above an F1–F2 valley


def test_a_valley_between_f1_and_f2_is_named_and_allowed_for():
    heights, f = np.arange(150, 340.1, 0.25), np.arange(10, 80) / 10
    f1, f2 = it.ParabolicLayer(4.55, 200, 50), it.ParabolicLayer(8, 340, 110)
    plasma = np.maximum(f1.plasma_frequency(heights), f2.plasma_frequency(heights))
    profile = it.invert(it.Trace(f, it.virtual_height((heights, plasma), f)))
    truth = np.where(f < 4.55, f1.true_height(np.minimum(f, 4.5)), f2.true_height(f))
    assert says(profile, "cusp at 4.60 MHz")
    assert (truth - profile.true_height).max() > 15
    assert within_band(profile, truth).mean() >= 0.9


def test_the_reading_error_is_recovered_from_uneven_echoes():
    rng = np.random.default_rng(0)
    f = np.sort(rng.uniform(1, 6, 2000))
    trace = it.Trace(f, F_LAYER.virtual_height(f) + rng.normal(0, 3, f.size))
    assert reading_error(trace) == pytest.approx(3, rel=0.1)


def test_the_sun():
    overhead = zenith_angles(datetime(2024, 6, 21, 12), 23.44, 0)
    midnight_sun = zenith_angles(datetime(2024, 6, 21, 0), 66.56, 0)
    jakarta = datetime(2024, 3, 21, 6, tzinfo=timezone(timedelta(hours=7)))
    assert overhead == pytest.approx((0, 0), abs=1)
    assert midnight_sun == pytest.approx((90, 43.1), abs=1)
    assert zenith_angles(jakarta, -6.2, 106.8)[0] == pytest.approx(90, abs=1)


def test_the_model_foe_is_near_the_measured_one(ionograms):
    pairs = [
        (sunlit_foe(r.ionogram), r.ionogram.critical_frequencies["E"])
        for r in read_all(ionograms, "JI*")
        if "E" in r.ionogram.critical_frequencies
    ]
    assert np.median([abs(model / measured - 1) for model, measured in pairs]) < 0.05


def test_a_night_trace_with_the_held_start(ionograms):
    table = np.loadtxt(
        ionograms / "jicamarca-night.csv", delimiter=",", skiprows=1, encoding="utf-8"
    )
    profile = it.invert(it.Trace(*table.T), [7, 8, 9], start="hold")
    assert profile.true_height == pytest.approx([287.8, 304.6, 333.3], abs=1)


@pytest.mark.parametrize(
    ("pattern", "count", "limits"), [("JI*", 225, (3, 9)), ("tromso/*", 125, (3.5, 15))]
)
def test_real_records_agree_with_their_stations(ionograms, pattern, count, limits):
    differences = [
        d for d in map(station_difference, read_all(ionograms, pattern)) if d is not None
    ]
    assert len(differences) == count
    assert (np.percentile(np.abs(differences), [50, 90]) < limits).all()


@pytest.mark.filterwarnings("error")
def test_every_real_record_gives_a_profile_or_a_reason(ionograms):
    records = read_all(ionograms, "**/*")
    assert len(records) == 422
    doubted = 0
    for record in records:
        if not record.ionogram.traces:
            with pytest.raises(ValueError, match="no E or F trace"):
                it.invert(record.ionogram)
            continue
        profile = it.invert(record.ionogram)
        assert np.isfinite([profile.low, profile.high]).all()
        assert within_band(profile, profile.true_height).all()
        assert profile.true_height.min() > 70
        assert (np.diff([profile.true_height, profile.low, profile.high]) >= 0).all()
        assert not says(profile, "textbook")
        doubted += says(profile, "does not reproduce")
    assert doubted <= len(records) / 50


def test_the_scaled_fof2_is_not_leaned_on(ionograms):
    ionogram = read_all(ionograms, "BC840*")[0].ionogram
    blind = dataclasses.replace(ionogram, critical_frequencies={})
    fitted = it.invert(blind).peak
    assert fitted == it.invert(ionogram).peak
    assert fitted.critical_frequency == pytest.approx(ionogram.critical_frequencies["F2"], abs=0.1)


def test_a_flat_trace_has_no_peak(ionograms):
    (record,) = (r for r in read_all(ionograms, "JI*") if f"{r.ionogram.time:%H%M}" == "0508")
    assert it.invert(record.ionogram).peak is None


def test_a_night_table_with_no_time_or_place_gets_an_e_layer():
    heights, f = np.arange(80, 320.1, 0.5), np.arange(14, 60) / 10
    plasma = np.hypot(0.6 * (heights > 100), 6.03 / np.cosh((heights - 320) / 55))
    virtual = np.round(it.virtual_height((heights, plasma), f) / 2.5) * 2.5
    profile = it.invert(it.Trace(f, virtual))
    assert says(profile, "model E layer")
    assert within_band(profile, np.interp(f, plasma, heights)).all()


def test_the_peak_is_fitted_beyond_an_f1_cusp():
    heights, f = np.arange(130, 300.1, 0.25), np.arange(10, 120) / 20
    f1, f2 = it.ParabolicLayer(4.83, 220, 90), it.ParabolicLayer(6, 300, 135)
    plasma = np.maximum(f1.plasma_frequency(heights), f2.plasma_frequency(heights))
    profile = it.invert(it.Trace(f, it.virtual_height((heights, plasma), f)))
    assert profile.peak.critical_frequency == pytest.approx(6, abs=0.03)
    rise = profile.peak.height - profile.true_height[-1]
    assert rise == pytest.approx(300 - f2.true_height(f[-1]), abs=6)


def test_a_profile_gives_back_its_own_trace():
    profile = it.invert(part(F > 0))
    smooth = (np.abs(F - 3.03) > 0.3) & (F < 7.7)
    assert profile.virtual_height(F)[smooth] == pytest.approx(VIRTUAL[smooth], abs=2)
    assert it.virtual_height(profile.curve, 6.0) == pytest.approx(VIRTUAL[F == 6][0], abs=2)
    assert np.isnan(profile.virtual_height(8.5))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("day", "limits"),
    [
        (True, {"full": (2.1, 10.3, 28), "bare": (2.5, 10.3, 32), "both": (2.3, 5, 19)}),
        (False, {"full": (4.7, 12.5, 33), "bare": (5.1, 14.6, 42), "both": (2, 6, 20)}),
    ],
)
def test_three_model_ionospheres(day, limits):
    cases = [case for case in read_cases() if case["day"] == day]
    no_field, offset = (scores(cases[::2], given)[1].mean() for given in ("no field", "offset"))
    assert min(no_field, offset) >= 0.8
    for given, limit in limits.items():
        error, held, interval, peak, warned, peak_held, peak_width = scores(cases, given)
        assert (np.append(np.percentile(error, [50, 90]), interval.mean()) <= limit).all()
        # With an X trace the band is meant for a mixture, in which a third were scaled apart.
        share = (2 * held.mean() + offset) / 3 if given == "both" else held.mean()
        assert held.mean() >= 0.85
        assert day or share <= 0.97  # few of these days have a deep valley: see the held-out ones
        assert np.isfinite(peak).all()
        assert peak_held.mean() >= 0.85 and np.median(peak_width) <= 25
        assert warned.mean() < 0.04


def test_the_band_holds_at_every_hour_of_the_synthetic_day():
    held = synthetic_scores(it.synthetic_day())[1]
    assert held.mean() >= 0.85
    assert min(np.roll(held, k)[:4].mean() for k in range(48)) >= 0.7
    assert synthetic_scores([it.exercises.own_record("2310442019")])[1] >= 0.7


def test_only_a_layer_that_may_have_lifted_gets_the_note_and_a_band_that_reaches_up():
    noon, dusk = (it.invert(it.synthetic_day()[k].ionogram) for k in (10, 25))
    assert says(dusk, "may have lifted") and not says(noon, "may have lifted")
    assert dusk.high[0] - dusk.true_height[0] > 30


@pytest.mark.parametrize("k", range(1, 48, 4))
def test_no_height_and_no_edge_falls_or_stands_above_its_echo(k):
    ionogram = it.synthetic_day()[k].ionogram
    trace = ionogram.trace
    profile = it.invert(ionogram, np.linspace(0.05, trace.frequency[-1], 300))
    assert (np.diff([profile.true_height, profile.low, profile.high]) >= 0).all()
    assert (it.invert(ionogram).high < trace.virtual_height + 5).all()


# The first four have an echo on the tip of an F1 cusp, or begin just below one.
@pytest.mark.parametrize("seed", [2310441019, 2310441066, 2310441032, 2310441015, *range(20)])
def test_a_projects_profile_gives_its_echoes_back(seed):
    ionogram = it.exercises.own_record(seed).ionogram
    profile, trace = it.invert(ionogram), ionogram.trace
    miss = np.abs(profile.virtual_height(trace.frequency) - trace.virtual_height)
    assert miss.max() < 8 and np.median(miss) < 1
    assert not says(profile, "height falls")


def test_an_undated_f_trace_that_starts_high_is_taken_for_a_days():
    noon = it.synthetic_day()[10].ionogram
    alone = it.invert(noon.traces["F2"], field=noon.field)
    dated = it.invert(noon, alone.frequency).true_height  # a night's would be 66 km higher
    assert alone.true_height == pytest.approx(dated, abs=15)
    assert within_band(alone, dated).all()


def test_a_scaled_foe_stands_in_for_the_e_trace():
    ionogram = it.Ionogram({"F2": part(F > 3.6)}, critical_frequencies={"E": 3.03})
    profile = it.invert(ionogram)
    assert any(says(profile, f"foE = {foe}") for foe in ("2.9", "3.0", "3.1"))
    assert profile.true_height == pytest.approx(TRUTH[F > 3.6], abs=8)
    impossible = it.invert(dataclasses.replace(ionogram, critical_frequencies={"E": 5}))
    assert says(impossible, "above the first F echo")
    assert impossible.true_height == pytest.approx(it.invert(part(F > 3.6)).true_height)


@pytest.mark.parametrize("k", [10, 30])
def test_echoes_that_contradict_the_time_are_believed(k):
    right = it.synthetic_day()[k].ionogram
    wrong = it.invert(
        dataclasses.replace(right, time=right.time + timedelta(hours=(12, 14)[k > 10]))
    )
    undated = it.invert(dataclasses.replace(right, time=None))
    assert says(wrong, "echoes contradict") and not says(it.invert(right), "contradict")
    assert wrong.true_height == pytest.approx(undated.true_height, abs=0.5)


def test_a_trace_that_leaves_the_range_is_told_from_one_that_stops_early():
    layer, f = it.ChapmanLayer(12, 650, 90), np.arange(20, 120) / 10
    virtual = layer.virtual_height(f)
    cut_off, short = (it.invert(it.Trace(f[k], virtual[k])) for k in (virtual < 700, f < 6))
    assert cut_off.peak is None and "sounder's range" in cut_off.why_no_peak
    assert short.peak is None and "stops too early" in short.why_no_peak


def test_the_band_reaches_plasma_below_the_first_e_echo(ionograms):
    auroral = [case for case in radar_cases(ionograms) if "Tromso" in case["source"]]
    assert scores(auroral, "both")[1].mean() >= 0.8


def test_a_place_gives_the_field():
    placed = dataclasses.replace(it.synthetic_day()[10].ionogram, field=None)
    profile, field = it.invert(placed), it.Field.at(placed.latitude, placed.longitude)
    assert profile.field == field and says(profile, "computed from the place")
    assert profile.true_height == pytest.approx(it.invert(placed, field=field).true_height)
    assert it.invert(placed, field=it.Field(0, 0)).field is None


def f_traces():
    for case in read_cases()[1::4]:
        e = case["e_count"]
        yield case, np.array(case["o_frequency"][e:]), np.array(case["o_virtual"][e:])


def clicked(f, virtual, count, random):
    """Points about evenly spaced along the trace on a picture, each a pixel or so off."""
    along = np.append(0, np.hypot(50 * np.diff(f), 0.6 * np.diff(virtual)).cumsum())
    at = np.linspace(0, along[-1], count)
    f, i = np.unique(random.normal(np.interp(at, along, f), 0.02), return_index=True)
    return it.Trace(f, random.normal(np.interp(at, along, virtual), 2)[i])


def test_clicked_traces_keep_their_echoes_and_show_their_peak():
    random, peaks, strays = np.random.default_rng(5), [], []
    for case, f, virtual in f_traces():
        trace, notes = without_strays(clicked(f, virtual, random.integers(12, 25), random))
        fc = examine(trace, None).critical_frequency
        peaks.append(fc == pytest.approx(case["foF2"], rel=0.04))
        strays += notes
    assert np.mean(peaks) > 0.9 and len(strays) <= 1


def test_an_echo_on_a_cusp_or_on_the_last_climb_is_no_stray():
    f = np.arange(15, 30) / 10
    cusp = np.array([105, 107, 110, 115, 130, 350, 225, 220, 220, 222, 225, 230, 235, 242, 250])
    for virtual in cusp, np.append(200 + 3 * np.arange(14), 600):
        assert without_strays(it.Trace(f, virtual))[1] == ()


def test_one_echo_more_or_less_seldom_moves_the_profile_far():
    moves = []
    for _case, f, virtual in f_traces():
        whole, less = (it.invert(it.Trace(f[:end], virtual[:end]), f[0]) for end in (None, -1))
        moves.append(abs(whole.true_height - less.true_height) / (whole.high - whole.low))
    assert np.max(moves) < 1 / 3


def test_a_peak_far_above_the_last_echo_is_called_an_extrapolation():
    layer, f = it.ChapmanLayer(8, 400, 80), np.arange(20, 80) / 10
    whole, short = (it.invert(it.Trace(f, layer.virtual_height(f))) for f in (f, f[:-4]))
    assert says(short, "extrapolation") and not says(whole, "extrapolation")
