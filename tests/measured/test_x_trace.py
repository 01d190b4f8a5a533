"""The extraordinary ray: its forward model, what it adds, and when it is left out."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

import ionoteach as it
from benchmarks.accuracy import CHAPMAN, within_band
from benchmarks.ionospheres import read_cases
from ionoteach.propagation.delay import slab_paths, sound

FIELD = it.Field(1.1, -35)
HEIGHTS = np.arange(80, 320.1, 0.5)
F = np.arange(14, 60) / 10


def night(floor):
    """An F layer above `floor` MHz of ionisation that reaches down to 100 km, and the truth."""
    plasma = np.hypot(floor * (HEIGHTS > 100), 6 / np.cosh((HEIGHTS - 320) / 45))
    o, x = (
        it.Trace(f, np.round(sound(HEIGHTS, plasma, f, FIELD, mode) / 2.5) * 2.5)
        for f, mode in ((F, "O"), (F[:-2] + 0.7, "X"))
    )
    return it.Ionogram(o, FIELD, x_trace=x), np.interp(F, plasma, HEIGHTS)


def says(profile, words):
    return any(words in note for note in profile.notes)


@pytest.mark.parametrize("mode", ["O", "X"])
@pytest.mark.parametrize("field", [None, it.Field(1.2, 0), it.Field(1.2, 67), it.Field(1.2, -85)])
def test_slabs_agree_with_exact_sounding_in_a_constant_field(field, mode):
    heights, f = np.arange(60, 300, 0.1), np.array([2.0, 4.0, 6.5])
    paths = slab_paths(CHAPMAN.plasma_frequency(heights), f, field, mode)
    exact = it.virtual_height(CHAPMAN.plasma_frequency, f, field, mode)
    assert 60 + paths @ np.diff(heights) == pytest.approx(exact, abs=0.2)


@pytest.mark.parametrize("mode", ["O", "X"])
def test_the_model_ionospheres_echoes_follow_from_their_profiles(mode):
    misses = []
    for case in read_cases()[::15]:
        rows = 60 + 2.0 * np.arange(len(case["profile"]))
        heights = np.arange(60, rows[-1], 0.5)
        plasma = np.sqrt(PchipInterpolator(rows, np.square(case["profile"]))(heights))
        f, virtual = (
            np.array(case[f"{mode.lower()}_{key}"][:-3]) for key in ("frequency", "virtual")
        )
        field = it.Field(case["gyrofrequency"], case["dip"])
        misses += list(sound(heights, plasma, f, field, mode) - virtual)
    assert np.percentile(np.abs(misses), 90) < 1.25  # half a rounding step
    assert abs(np.median(misses)) < 0.2


@pytest.mark.parametrize("floor", [0.2, 0.9])
def test_the_x_trace_measures_what_the_o_trace_cannot(floor):
    ionogram, truth = night(floor)
    both, alone = it.invert(ionogram), it.invert(replace(ionogram, x_trace=None))
    miss, half = np.abs(both.true_height - truth), (both.high - both.low) / 2
    assert miss.max() < np.abs(alone.true_height - truth).max() / 2
    assert half[0] < (alone.high - alone.low)[0] / 5
    assert (miss < 2 * half).all()
    assert says(both, "The X trace measures")
    x = ionogram.x_trace
    assert both.virtual_height(x.frequency[:30], "X") == pytest.approx(x.virtual_height[:30], abs=4)


@pytest.mark.parametrize("offset", [-4, 3])
def test_an_x_trace_that_was_scaled_apart_does_not_throw_the_band_off(offset):
    ionogram, truth = night(0.5)
    x = it.Trace(ionogram.x_trace.frequency, ionogram.x_trace.virtual_height + offset)
    assert within_band(it.invert(replace(ionogram, x_trace=x)), truth).mean() >= 0.8


def test_h0_applies_to_both_rays():
    ionogram = night(0.5)[0]
    o, x = (
        it.Trace(trace.frequency, trace.virtual_height - 100)
        for trace in (ionogram.traces["trace"], ionogram.x_trace)
    )
    lowered = it.invert(it.Ionogram(o, FIELD, x_trace=x), h0=100)
    assert lowered.true_height == pytest.approx(it.invert(ionogram).true_height)


@pytest.mark.parametrize("fault", ["mislabelled", "second hop", "strong", "weak", "no field"])
def test_an_x_trace_that_cannot_be_right_is_reported_and_left_out(fault):
    ionogram = night(0.5)[0]
    x = ionogram.x_trace
    change = {
        "mislabelled": {"x_trace": ionogram.traces["trace"]},
        "second hop": {"x_trace": it.Trace(x.frequency, 2 * x.virtual_height)},
        "strong": {"field": it.Field(1.4, -35)},
        "weak": {"field": it.Field(0.8, -35)},
        "no field": {"field": None},
    }
    wrong = replace(ionogram, **change[fault])
    profile = it.invert(wrong)
    assert says(profile, "needs the magnetic field" if fault == "no field" else "contradicts")
    assert profile.true_height == pytest.approx(it.invert(replace(wrong, x_trace=None)).true_height)


@pytest.mark.parametrize(
    ("o_end", "x_part"), [(25, slice(None)), (None, slice(15)), (None, slice(15, None))]
)
def test_the_two_traces_need_not_cover_the_same_heights(o_end, x_part):
    ionogram, truth = night(0.5)
    o, x = ionogram.traces["trace"], ionogram.x_trace
    o = it.Trace(o.frequency[:o_end], o.virtual_height[:o_end])
    x = it.Trace(x.frequency[x_part], x.virtual_height[x_part])
    profile = it.invert(it.Ionogram(o, FIELD, x_trace=x))
    assert says(profile, "The X trace measures")
    assert within_band(profile, truth[:o_end]).mean() >= 0.9


@pytest.mark.parametrize("seed", range(6))
def test_a_few_noisy_x_echoes_are_not_thrown_out(seed):
    ionogram, noise = night(0.5)[0], np.random.default_rng(seed).normal
    o, x = (
        it.Trace(trace.frequency[rows], noise(trace.virtual_height[rows], 2))
        for trace, rows in (
            (ionogram.traces["trace"], slice(0, None, 4)),
            (ionogram.x_trace, [3, 12, 21, 30]),
        )
    )
    assert not says(it.invert(it.Ionogram(o, FIELD, x_trace=x)), "contradicts")
