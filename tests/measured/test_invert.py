"""`invert` on model layers, whose true heights are known."""

import tracemalloc
from datetime import datetime

import numpy as np
import pytest

import ionoteach as it
from benchmarks.accuracy import CHAPMAN, OTHERS, PARABOLA, largest_error, sharp_base, within_band

METHODS = ["kelso", "lamination", "polynomial"]
DIPS = {"no_field": None, **{f"dip{dip}": it.Field(1.2, dip) for dip in (20, 67, 85)}}
PAPER = it.Trace([0.39, 1.14, 1.77, 2.23, 2.47], [7, 16, 16, 16.5, 17])
F = np.arange(10, 70) / 10
TRACE = it.Trace(F, PARABOLA.virtual_height(F))


def says(profile, words):
    return any(words in note for note in profile.notes)


@pytest.mark.parametrize("column", DIPS)
@pytest.mark.parametrize(
    ("name", "first", "step", "limit"),
    [
        ("parabolic", 0.1, 0, 0.01),
        ("parabolic", 0.1, 2.5, 0.7),
        ("parabolic", 1, 0, 1.5),
        ("chapman", 1, 0, 1.5),
    ],
)
def test_reference_layers(reference, column, name, first, step, limit):
    table = reference[name][reference[name]["frequency_mhz"] >= first]
    f, virtual, truth = (
        table[c] for c in ("frequency_mhz", f"virtual_km_{column}", "true_height_km")
    )
    virtual = np.round(virtual / step) * step if step else virtual
    profile = it.invert(it.Trace(f, virtual), field=DIPS[column])
    assert np.abs(profile.true_height - truth)[f <= 6.65].max() < limit
    assert within_band(profile, truth).mean() >= 0.9
    assert np.median(profile.high - profile.low) < 15
    assert profile.peak.height == pytest.approx(300, abs=1)
    assert profile.peak.critical_frequency == pytest.approx(7, abs=0.02)
    assert not says(profile, "does not reproduce")


@pytest.mark.parametrize("layer", OTHERS, ids=str)
@pytest.mark.parametrize("field", [None, it.Field(1.2, -67)])
def test_other_layers_with_and_without_noise(layer, field):
    f = np.arange(1.3, layer.critical_frequency, 0.075)
    virtual = layer.virtual_height(f, field)
    profile = it.invert(it.Trace(f, virtual), field=field)
    assert largest_error(layer, profile) < 0.2
    assert profile.peak.height == pytest.approx(layer.peak_height, abs=1)
    noisy = virtual + np.random.default_rng(0).normal(0, 2, f.size)
    assert (
        within_band(it.invert(it.Trace(f, noisy), field=field), layer.true_height(f)).mean() >= 0.9
    )


@pytest.mark.parametrize("field", DIPS.values(), ids=DIPS)
def test_lamination_is_exact_where_density_is_linear_in_height(field):
    layer, f = it.LinearLayer(6, 300, 120), np.linspace(0, 5.5, 9)
    trace = it.Trace(f, layer.virtual_height(f, field))
    profile = it.invert(trace, field=field, method="lamination")
    assert profile.true_height == pytest.approx(layer.true_height(f), abs=0.005)


@pytest.mark.parametrize("field", [None, it.Field(1.2, 67)])
@pytest.mark.parametrize("start", ["auto", "hold"])
def test_the_polynomial_on_a_sharp_base(field, start):
    profile = it.invert(sharp_base(field), field=field, method="polynomial", start=start)
    assert largest_error(CHAPMAN, profile) < 0.05
    assert says(profile, "sharp base" if start == "auto" else "is held")


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gains_from_more_readings(method):
    errors = []
    for count in 3, 8, 20:
        f = np.linspace(0.1, 6.3, count)
        trace = it.Trace(f, PARABOLA.virtual_height(f))
        errors.append(largest_error(PARABOLA, it.invert(trace, start="hold", method=method)))
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.6


def test_the_papers_table():
    assert it.invert(PAPER, 2.5, n=10, h0=100).true_height == pytest.approx([114.5], abs=0.01)
    with pytest.raises(ValueError, match=r"up to 2\.47 MHz"):
        it.invert(PAPER, 2.5, h0=100)
    with pytest.raises(ValueError, match="h0=100"):
        it.invert(PAPER)


@pytest.mark.parametrize("n", [1, 5, 10])
def test_a_held_start_and_a_given_n_are_the_papers_rule(n):
    fv, field = [0.5, 3.33, 6], DIPS["dip67"]
    profile = it.invert(TRACE, fv, n=n, start="hold", field=field)
    assert profile.true_height == pytest.approx(it.true_height(TRACE, fv, n, field=field))


@pytest.mark.parametrize("k", [2, 10, 26])
def test_they_are_the_papers_rule_on_a_whole_record_too(k):
    ionogram = it.synthetic_day()[k].ionogram
    profile = it.invert(ionogram, n=20, start="hold")
    rule = it.true_height(ionogram.trace, profile.frequency, 20, field=ionogram.field)
    assert profile.true_height == pytest.approx(rule)


def test_the_band_holds_the_truth_even_where_the_options_are_poor():
    profile = it.invert(it.Trace(F, CHAPMAN.virtual_height(F)), start="hold", n=2)
    assert largest_error(CHAPMAN, profile) > 10
    assert within_band(profile, CHAPMAN.true_height(F)).all()


def test_a_height_does_not_depend_on_which_others_are_asked_for():
    profile = it.invert(TRACE, [6, 2, 6, 0.3])
    assert profile.frequency.tolist() == [6, 2, 6, 0.3]
    assert profile.true_height[:3] == pytest.approx(it.invert(TRACE).true_height[[50, 10, 50]])
    assert profile.density[0] == pytest.approx(1.24e10 * 36, rel=1e-3)
    assert says(profile, "from the model alone")


@pytest.mark.parametrize("count", [20, 40, 50])
def test_a_trace_that_stops_early_has_no_peak(count):
    profile = it.invert(it.Trace(F[:count], TRACE.virtual_height[:count]))
    assert profile.peak is None
    assert says(profile, "stops too early")


def test_a_gap_widens_the_band_above_it():
    kept = (F < 3) | (F > 5)
    profile = it.invert(it.Trace(F[kept], TRACE.virtual_height[kept]), F)
    assert says(profile, "between 2.90 and 5.10 MHz")
    assert (np.diff(profile.true_height) > 0).all()
    assert within_band(profile, PARABOLA.true_height(F)).all()
    width = profile.high - profile.low
    assert width[45] > 3 * width[15]


@pytest.mark.parametrize("method", METHODS)
def test_an_impossible_trace_is_named_as_such(method):
    profile = it.invert(it.Trace(F, TRACE.virtual_height - 60 * (F > 4)), method=method)
    assert says(profile, "true height falls")
    assert says(profile, "does not reproduce its own trace")


@pytest.mark.parametrize("index", [1, 12, 30, 50])
@pytest.mark.parametrize("miss", [-40, 25, 230])
def test_a_stray_echo_is_named_and_bends_nothing(index, miss):
    rounded = np.round(TRACE.virtual_height / 2.5) * 2.5
    good = it.invert(it.Trace(F, rounded))
    profile = it.invert(it.Trace(F, rounded + miss * (np.arange(F.size) == index)))
    assert not says(good, "neighbours")
    assert says(profile, f"The echo at {F[index]:g} MHz")
    assert profile.true_height == pytest.approx(good.true_height, abs=0.5)


def test_a_textbook_layer_is_named_as_one():
    assert says(it.invert(TRACE), "follows a textbook layer")


@pytest.mark.parametrize(("f", "h", "unit"), [(1000, 1, "kHz"), (1e6, 1, "Hz"), (1, 1000, "m")])
def test_a_wrong_unit_is_refused(f, h, unit):
    with pytest.raises(ValueError, match=f"Is it in {unit}"):
        it.invert(it.Trace(F * f, TRACE.virtual_height * h))


def test_a_short_noisy_parabola_has_a_band_that_reaches_it():
    layer, f = it.ParabolicLayer(4.03, 300, 100), np.arange(36, 80) / 20
    profile = it.invert(it.Trace(f, np.round(layer.virtual_height(f) / 2.5) * 2.5))
    assert within_band(profile, layer.true_height(f)).mean() >= 0.9


@pytest.mark.slow
def test_a_long_trace_with_a_large_n_needs_little_memory():
    f = np.linspace(0.5, 6.9, 15_000)
    trace = it.Trace(f, PARABOLA.virtual_height(f))
    tracemalloc.start()
    profile = it.invert(trace, n=10_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200e6
    assert largest_error(PARABOLA, profile) < 0.05


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"start": "guess"}, "start"),
        ({"method": "best"}, "method"),
        ({"n": 0}, "n must"),
        ({"fv": []}, "at least one"),
        ({"fv": -1}, "above zero"),
        ({"fv": 7.5}, "up to 6.9"),
        ({"fv": 7.5, "n": 3}, "No height has a plasma frequency of 7.5"),
        ({"h0": np.nan}, "finite"),
        ({"h0": [1, 2]}, "single"),
        ({"h0": -500}, "below the ground"),
        ({"field": 1.2}, "Field"),
        ({"ionogram": it.Ionogram({})}, "no E or F trace"),
        ({"ionogram": np.sqrt}, "Ionogram or a Trace"),
    ],
)
def test_bad_requests(arguments, words):
    with pytest.raises(ValueError, match=words):
        it.invert(**{"ionogram": TRACE, **arguments})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(60))
def test_any_trace_gives_finite_heights_inside_their_band(seed):
    rng = np.random.default_rng(seed)
    count = rng.choice([2, 3, 5, 8, 30])
    f = rng.choice([0, 0.1, 3]) + np.append(0, np.cumsum(rng.uniform(0.001, 0.4, count - 1)))
    random, step = rng.uniform(60, 600, count), np.where(np.arange(count) < count / 2, 100, 250)
    virtual = [random, np.sort(random), np.sort(random)[::-1], 0 * f + 250, step][seed % 5]
    place = (datetime(2020, 12, 20, seed % 24), rng.uniform(-90, 90), 10) if seed % 2 else ()
    x = it.Trace(f + rng.choice([0, 0.6, 3]), virtual) if seed % 4 == 0 else None
    field = DIPS[rng.choice(list(DIPS))]
    ionogram = it.Ionogram({"trace": it.Trace(f, virtual)}, field, *place, x_trace=x)
    profile = it.invert(
        ionogram,
        np.linspace(0.01, 1, 25) * f[-1],
        method=METHODS[seed % 3],
        start=rng.choice(["auto", "hold"]),
    )
    assert np.isfinite([profile.low, profile.high]).all()
    assert within_band(profile, profile.true_height).all()
    usual = it.invert(ionogram, profile.frequency)
    assert (np.diff([usual.true_height, usual.low, usual.high]) >= 0).all()
