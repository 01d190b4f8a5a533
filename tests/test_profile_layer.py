"""Layers of one's own, against closed forms and against the general sounding."""

from dataclasses import dataclass

import numpy as np
import pytest

import ionoteach as it
from ionoteach import figures, widgets

PARABOLA = it.ParabolicLayer(7, 300, 100)
HEIGHTS = np.linspace(150, 450, 601)
VALLEY = it.ProfileLayer([90, 110, 130, 170, 200, 250, 300, 350], [0, 3, 2, 2.5, 4, 6, 7, 6])


def test_a_density_linear_in_height_gives_its_closed_forms_from_any_rows():
    h = np.array([260, 200, 300, 201, 233])
    own, f = it.ProfileLayer(h, 7 * np.sqrt((h - 200) / 100)), np.linspace(0, 7, 15)
    assert own.true_height(f) == pytest.approx(200 + 100 * (f / 7) ** 2, abs=1e-9)
    assert own.virtual_height(f) == pytest.approx(200 + 200 * (f / 7) ** 2, abs=1e-5)
    for mode in "OX":
        wave = [2, 5], it.Field(1.2, 67), mode
        expected = it.LinearLayer(7, 300, 100).virtual_height(*wave)
        assert own.virtual_height(*wave) == pytest.approx(expected, abs=1e-5)


def test_a_table_of_the_parabola_is_the_parabola():
    own, f = it.ProfileLayer(HEIGHTS, PARABOLA.plasma_frequency(HEIGHTS)), np.linspace(2, 6.9, 9)
    assert (own.critical_frequency, own.peak_height, own.true_height(0)) == (7, 300, 200)
    assert own.virtual_height(f) == pytest.approx(PARABOLA.virtual_height(f), abs=0.01)
    assert it.true_height(own.virtual_height, 5.6, n=20) == pytest.approx(240, abs=0.01)
    assert own.plasma_frequency([100, 240, 360, 500]) == pytest.approx([0, 5.6, 5.6, 0])
    assert figures.density_figure(own, f, own.true_height(f)).axes
    with pytest.raises(ValueError, match="no echo at 7 MHz"):
        own.virtual_height(7)


def test_a_slab_and_a_gap_give_their_closed_forms():
    """20 km of 3 MHz, 80 km of nothing, and then a wall."""
    own = it.ProfileLayer([100, 120, 120 + 1e-9, 200, 200 + 1e-9], [3, 3, 0, 0, 7])
    assert own.true_height([0, 2, 3, 5]) == pytest.approx([100, 100, 100, 200])
    assert own.virtual_height([0, 2, 5]) == pytest.approx([100, 100, 100 + 20 / 0.8 + 80])
    # Only the waves above 3 MHz see the gap: a share (2/π) arccos(3/5) of the angles.
    rydbeck = 120 + 80 * 2 / np.pi * np.arccos(3 / 5)
    assert it.abel_height(own.virtual_height, 5) == pytest.approx(rydbeck, abs=0.01)


def test_the_trace_is_infinite_at_a_lower_peak_and_its_integral_is_not():
    below, at, above = VALLEY.virtual_height([3 - 1e-9, 3, 3 + 1e-9])
    assert 250 < below < above < at == VALLEY.virtual_height(3, it.Field(1.2, 60)) == np.inf
    for trace in VALLEY.virtual_height, lambda f: VALLEY.virtual_height(f):
        assert it.abel_height(trace, 3) == pytest.approx(110, abs=1e-4)
    ledge = it.ProfileLayer([90, 110, 130, 200], [0, 3, 3, 7])
    assert ledge.virtual_height(3) == np.inf


@pytest.mark.parametrize("seed", range(8))
def test_any_table_sounds_as_the_general_integral_does(seed):
    random = np.random.default_rng(seed)
    rows = random.choice([3, 8, 40, 300])
    h, plasma = np.sort(random.uniform(80, 400, rows)), np.cumsum(random.uniform(0, 9 / rows, rows))
    rising, f = it.ProfileLayer(h, plasma), random.uniform(0.05, 1, 6) * plasma[-1]
    assert it.abel_height(rising.virtual_height, f) == pytest.approx(
        rising.true_height(f), abs=1e-4
    )

    plasma[:-1] *= random.uniform(0.3, 1, rows - 1)  # valleys
    own = it.ProfileLayer(h, plasma)
    assert own.virtual_height(f) == pytest.approx(it.virtual_height((h, plasma), f), abs=1e-4)
    assert (own.plasma_frequency(own.true_height(f)) >= f - 1e-9).all()
    lower_peak = (plasma == np.maximum.accumulate(plasma))[1:-1] & (plasma[2:] <= plasma[1:-1])
    assert (np.isinf(own.virtual_height(plasma[1:-1])) == lower_peak).all()
    assert own != rising


@pytest.mark.parametrize(
    ("heights", "plasma", "words"),
    [
        ([100], [3], "two or more"),
        ([100, 200], [1, 2, 3], "for each"),
        ([100, 100, 200], [1, 2, 3], "appears twice"),
        ([100, 200], [0, 0], "must rise"),
        ([100, 200], [5, 3], "must rise"),
        ([100, 200], [-1, 3], "negative"),
        ([100, 200], [1, np.nan], "finite"),
        ([1, 7], [200, 300], "other way round"),
        ([100, 200], [1e10, 1e12], "MHz"),
    ],
)
def test_a_table_that_is_no_profile_is_refused_with_its_cause(heights, plasma, words):
    with pytest.raises(ValueError, match=words):
        it.ProfileLayer(heights, plasma)


@dataclass(frozen=True)
class PowerLayer(it.Layer):
    power: float
    depth: float
    lengths = ("depth",)

    def relative_density(self, h):
        return np.clip(1 - np.abs(h - self.peak_height) / self.depth, 0, 1) ** abs(self.power)


def test_a_new_kind_of_layer_needs_only_its_density():
    f = np.linspace(0, 7, 8)
    for power, model in (1, it.LinearLayer(7, 300, 100)), (-2, it.KinkLayer(7, 300, 100)):
        own = PowerLayer(7, 300, power, 100)
        assert own.true_height(f) == pytest.approx(model.true_height(f), abs=1e-9)
        assert own.virtual_height(f) == pytest.approx(model.virtual_height(f), abs=1e-5)
    with pytest.raises(ValueError, match="thickness"):
        PowerLayer(7, 300, 1, -100)


def test_the_explorer_quotes_rydbecks_integral_and_blames_a_valley_only_above_it():
    explorer = widgets.quadrature_explorer(VALLEY)
    assert not explorer.choices
    for fv in 0.1, 3, 3.05, 7:
        explorer.sliders["fv"].value = fv
        rule = it.true_height(VALLEY.virtual_height, fv, 10)
        rydbeck = it.abel_height(VALLEY.virtual_height, fv)
        assert f"the rule gives {rule:.3f} km" in explorer.sentence
        assert f"Rydbeck's integral gives {rydbeck:.1f} km" in explorer.sentence
        assert ("valley" in explorer.sentence) == (fv > 3)


@pytest.mark.parametrize(
    ("layer", "top"),
    [
        (it.ProfileLayer([60, 70, 90], [0.01, 0.2, 0.333]), 0.33),
        pytest.param(
            it.ChapmanLayer(12.34, 300, 200), 12.3, marks=pytest.mark.slow
        ),  # its base is the ground
        (PowerLayer(7, 300, 3, 100), 7),
    ],
)
def test_the_explorer_claims_no_models_law_for_another_layer(layer, top):
    explorer = widgets.quadrature_explorer(layer)
    explorer.sliders["fv"].value = 99
    assert explorer.sliders["fv"].value == top
    assert explorer.sentence.endswith(f"Rydbeck's integral gives {layer.true_height(top):.1f} km.")
    assert "predicted" not in explorer.figure.description()
