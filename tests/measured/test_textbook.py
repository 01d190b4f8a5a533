"""Tables of textbook layers, wherever they start and stop. The layers' formulas give the truth."""

import numpy as np
import pytest

import ionoteach as it
from benchmarks.accuracy import PARABOLA, read_all, steadiness, tables, within_band

F, H = [1, 2, 3, 4, 5, 6], [202.1, 208.4, 219.6, 237.1, 264, 309.9]
PADANG = {"latitude": -0.9, "longitude": 100.4}


@pytest.mark.parametrize("known", [{}, PADANG, PADANG | {"time": "2024-03-21 05:00"}], ids=len)
def test_six_readings_that_stop_short_of_the_peak(known):
    profile = it.invert(it.Ionogram(it.Trace(F, H), **known), [1, 3, 5])
    assert profile.true_height == pytest.approx([201.0, 209.6, 230.0], abs=0.2)
    assert profile.field is None


def test_a_table_computed_in_the_field_of_its_place_keeps_that_field():
    place, f = {"latitude": 50, "longitude": 10}, np.arange(1, 6.1, 0.5)
    field = it.Field.at(**place)
    profile = it.invert(
        it.Ionogram(it.Trace(f, PARABOLA.virtual_height(f, field).round(1)), **place)
    )
    assert profile.field == field
    assert profile.true_height == pytest.approx(PARABOLA.true_height(f), abs=0.3)


def test_rounded_to_100_m_every_table_is_within_1_km():
    for layer, trace, field in tables(40, 0.1):
        truth = layer.true_height(trace.frequency)
        assert it.invert(trace, field=field).true_height == pytest.approx(truth, abs=1)


@pytest.mark.parametrize("step", [0.1, 1])
def test_the_interval_holds_the_truth(step):
    for layer, trace, field in tables(40, step):
        assert within_band(it.invert(trace, field=field), layer.true_height(trace.frequency)).all()


@pytest.mark.parametrize("step", [0.1, 1, 2.5])
def test_one_echo_less_makes_no_jump(step):
    assert np.mean([steadiness(trace, field) for _layer, trace, field in tables(34, step)]) >= 0.97


@pytest.mark.parametrize("layer", [it.LinearLayer(6, 300, 120), it.KinkLayer(6, 300, 120)], ids=str)
def test_the_other_model_layers(layer):
    f = np.arange(1, 5.6, 0.5)
    profile = it.invert(it.Trace(f, layer.virtual_height(f).round(1)))
    assert profile.true_height == pytest.approx(layer.true_height(f), abs=0.5)


def test_a_table_too_straight_to_show_any_fc():
    layer, f = it.ChapmanLayer(12.8, 260.7, 61.5), np.arange(1.5, 4.1, 0.5)
    profile = it.invert(it.Trace(f, np.round(layer.virtual_height(f) / 2.5) * 2.5))
    assert within_band(profile, layer.true_height(f)).all()
    assert profile.true_height == pytest.approx(layer.true_height(f), abs=12)


def test_a_real_trace_with_no_time_is_not_taken_for_one(ionograms):
    traces = [record.ionogram.traces.get("F2") for record in read_all(ionograms, "JI*")[::3]]
    notes = [note for trace in traces if trace for note in it.invert(trace).notes]
    assert not [note for note in notes if "follows a textbook" in note]
