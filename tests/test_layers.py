import mpmath as mp
import numpy as np
import pytest

import ionoteach as it
from tests.propagation.test_magnetoionic import textbook_index

PARABOLA, CHAPMAN = it.ParabolicLayer(7, 300, 100), it.ChapmanLayer(7, 300, 60)
LINEAR, KINK = it.LinearLayer(7, 300, 100), it.KinkLayer(7, 300, 100)
LAYERS = [PARABOLA, CHAPMAN, LINEAR, KINK]


@pytest.mark.parametrize(("name", "layer"), [("parabolic", PARABOLA), ("chapman", CHAPMAN)])
def test_layers_match_the_reference(reference, name, layer):
    table = reference[name]
    f = table["frequency_mhz"]
    assert layer.true_height(f) == pytest.approx(table["true_height_km"], abs=1e-7)
    assert layer.virtual_height(f) == pytest.approx(table["virtual_km_no_field"], abs=2e-7)
    for dip in (20, 67, 85):
        found = layer.virtual_height(f, it.Field(1.2, -dip))
        assert found == pytest.approx(table[f"virtual_km_dip{dip}"], abs=1e-6)


@pytest.mark.parametrize("layer", LAYERS)
def test_true_height_undoes_the_profile(layer):
    f = np.array([1e-3, 0.5, 3, 6.9, 6.999999, 7])
    assert layer.plasma_frequency(layer.true_height(f)) == pytest.approx(f, rel=1e-7)
    assert layer.true_height(7) == 300


@pytest.mark.parametrize("layer", LAYERS)
def test_zero_frequency_gives_the_base(layer):
    base = 0 if layer is CHAPMAN else 200
    assert layer.true_height(0) == layer.virtual_height(0) == base
    assert layer.virtual_height([[0, 1]], it.Field(1.2, 67))[0, 0] == base


@pytest.mark.parametrize(
    ("mode", "dip", "f"), [("O", 10, 0.4), ("O", 89, 5), ("X", 0, 1.5), ("X", 67, 7.5)]
)
def test_group_path_is_the_slope_of_the_phase_path(mode, dip, f):
    """h′ = d(f ∫ μ dh)/df uses no group index, and its integrand has no singularity."""
    field = it.Field(1.2, dip)

    def phase_path(g):
        level = g * g if mode == "O" else g * (g - field.gyrofrequency)
        index = lambda t: textbook_index(mp.sqrt(level * (1 - t * t)), g, field, mode).real  # noqa: E731
        cuts = [1e-9, 0.003, 0.03, 0.3, 1]
        return g * 100 * level / 49 * mp.quad(lambda t: 2 * t * index(t), cuts)

    with mp.workdps(25):
        step = mp.mpf("1e-6")
        expected = 200 + float((phase_path(f + step) - phase_path(f - step)) / (2 * step))
    assert LINEAR.virtual_height(f, field, mode) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("layer", LAYERS)
def test_the_ordinary_wave_does_not_feel_a_horizontal_field(layer):
    f = np.linspace(0, 6.99, 15)
    found = layer.virtual_height(f, it.Field(1.2, 0))
    assert found == pytest.approx(layer.virtual_height(f), abs=1e-6)


def test_the_trace_settles_towards_the_pole():
    f = [0.1, 3, 6.5]
    near, nearer = (PARABOLA.virtual_height(f, it.Field(1.2, d)) for d in (89.98, 89.999999))
    assert nearer == pytest.approx(near, abs=1e-3)


def test_a_pointed_peak_still_echoes_at_the_critical_frequency():
    assert LINEAR.virtual_height(7) == 400
    assert LINEAR.virtual_height(7, it.Field(1.2, 0)) == pytest.approx(400)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: PARABOLA.virtual_height(7), "ends at 7 MHz"),
        (lambda: CHAPMAN.virtual_height([1, 8]), "no echo at 8 MHz"),
        (lambda: PARABOLA.virtual_height(7.7, it.Field(1.2, 30), "X"), "ends at 7.6256"),
        (lambda: PARABOLA.virtual_height(1.2, it.Field(1.2, 30), "X"), "gyrofrequency"),
        (lambda: KINK.true_height(7.1), "ends at 7 MHz"),
        (lambda: KINK.true_height(-1), "negative"),
        (lambda: it.ParabolicLayer(0, 300, 100), "critical frequency"),
        (lambda: it.ParabolicLayer([5, 6], 300, 100), "one number"),
        (lambda: it.LinearLayer(7, 100, 300), "below the ground"),
        (lambda: it.ChapmanLayer(7, 50, 300), "below the ground"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
