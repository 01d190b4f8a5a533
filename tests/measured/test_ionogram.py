"""What an `Ionogram` accepts, and how it and a `Profile` read."""

import inspect
from datetime import UTC, datetime

import numpy as np
import pytest

import ionoteach as it
from ionoteach.arguments import Refusal

F = np.arange(10, 70) / 10
TRACE = it.Trace(F, it.ParabolicLayer(7, 300, 100).virtual_height(F))


def test_a_single_trace_needs_no_name():
    assert it.Ionogram(TRACE).traces == {"trace": TRACE}


@pytest.mark.parametrize(
    ("given", "zone"),
    [
        ("2024-03-21 05:30", None),
        ("2024-03-21T12:30+07:00", UTC),
        ("21 Maret 2024, pukul 12.30 WIB", UTC),
        ("21/3/2024 05:30", None),
        (np.datetime64("2024-03-21T05:30"), None),
    ],
)
def test_a_time_may_be_text(given, zone):
    assert it.Ionogram(TRACE, time=given).time == datetime(2024, 3, 21, 5, 30, tzinfo=zone)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("traces", [1, 2]),
        ("traces", {"F2": [1, 2]}),
        ("x_trace", ([1, 2], [3, 4])),
        ("field", 1.2),
        ("time", "noon"),
        ("time", "2024-03-21"),
        ("time", "3/4/2024 05:30"),
        ("time", "2024-03-21 05:30 LT"),
        ("time", "2024-02-31 05:30"),
        ("time", 12),
        ("latitude", 100.3),
        ("latitude", np.nan),
        ("latitude", "6 S"),
        ("latitude", [1, 2]),
        ("longitude", np.inf),
        ("sunspot_number", np.nan),
        ("critical_frequencies", 3.1),
        ("critical_frequencies", {"E": "3.1"}),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=name.removesuffix("s")):
        it.Ionogram(**{"traces": TRACE, name: value})


def test_a_profile_and_the_signatures_are_short_to_read():
    text = repr(it.invert(TRACE))
    assert len(text) < 100
    assert "7.00 MHz, 300.0 km" in text
    assert len(str(inspect.signature(it.invert))) < 220


E = it.Trace([0.5, 0.7, 0.9], [100, 104, 115])
HOP, X = it.Trace(F, 2 * TRACE.virtual_height), it.Trace(F + 0.6, TRACE.virtual_height)


@pytest.mark.parametrize(
    ("given", "traces", "x_trace"),
    [
        ({"F2": TRACE, "2F": HOP}, {"F2": TRACE}, None),
        ({"O": TRACE, "X": X}, {"trace": TRACE}, X),
        ({"F2": TRACE, "Es": E}, {"F2": TRACE}, None),
        ({"F": TRACE, "e": E}, {"E": E, "F2": TRACE}, None),
        ({"trace": TRACE, "E": E}, {"E": E, "F2": TRACE}, None),
        ({"Lapisan F": TRACE, "F2-X": X, "Ex": E, "Z": HOP}, {"F2": TRACE}, X),
    ],
)
def test_names_mean_what_they_mean_in_a_table(given, traces, x_trace):
    ionogram = it.Ionogram(given)
    assert list(ionogram.traces.items()) == list(traces.items())
    assert ionogram.x_trace is x_trace


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"F2": TRACE, "noise": E}, "“noise” is no layer"),
        ({1: TRACE}, "“1” is no layer"),
        ({"F2": TRACE, "F": HOP}, "“F” is a second F2"),
        ({"X": X}, "extraordinary"),
        ({"Es": E}, "sporadic E"),
    ],
)
def test_other_names_are_refused(given, cause):
    with pytest.raises(Refusal, match=cause):
        it.Ionogram(given)


def test_critical_frequencies_are_named_and_checked_likewise():
    scaled = {"foE": 3.1, "f1": 999.9, "F": 7, "Es": 0}
    assert it.Ionogram(TRACE, critical_frequencies=scaled).critical_frequencies == {
        "E": 3.1,
        "F2": 7,
    }
    with pytest.raises(Refusal, match="kHz"):
        it.Ionogram(TRACE, critical_frequencies={"E": 3100})


def test_the_rule_runs_on_the_joined_trace_and_needs_its_e_echoes():
    layer = it.ParabolicLayer(7, 200, 110)
    f = np.arange(2, 69) / 10
    e, f2 = (it.Trace(part, layer.virtual_height(part)) for part in (f[f < 4.5], f[f > 4]))
    ionogram = it.Ionogram({"F2": f2, "E": e}, critical_frequencies={"F2": 7}, x_trace=X)
    assert np.array_equal(ionogram.trace.frequency, f)
    assert it.true_height(ionogram.trace, 6, 40) == pytest.approx(layer.true_height(6), abs=0.02)
    assert it.true_height(f2, 6, 40) > layer.true_height(6) + 10
    with pytest.raises(Refusal, match="the peak has 7 MHz"):
        it.true_height(ionogram.trace, 7.5, n=3)
    with pytest.raises(Refusal, match="no E or F trace"):
        it.true_height(it.Ionogram({}).trace, 6)


@pytest.mark.parametrize("rule", [it.true_height, it.abel_height, it.rule_table])
def test_the_rule_given_an_ionogram_names_its_trace(rule):
    [record] = it.read_ionograms(b"f,h\n2,210\n3,220")
    with pytest.raises(Refusal, match="Give ionogram.trace"):
        rule(record.ionogram, 2)
    with pytest.raises(Refusal, match="Give record.ionogram.trace"):
        rule(record, 2)


@pytest.mark.parametrize("h0", [150, 180, 200])
def test_heights_that_still_need_their_h0_are_refused(h0):
    lowered = it.Trace(F, TRACE.virtual_height - h0)
    with pytest.raises(Refusal, match="--h0"):
        it.invert(lowered)
    assert it.invert(lowered, 5.6, h0=h0).true_height == pytest.approx([240], abs=1)
