"""A value in the wrong unit or with no echo behind it never gives a number."""

from functools import partial

import numpy as np
import pytest

import ionoteach as it
from ionoteach.arguments import Refusal
from ionoteach.paper import READINGS

LAYER = it.ParabolicLayer(7, 300, 100)
F = np.arange(1, 6.95, 0.1)
VIRTUAL, TRUE = LAYER.virtual_height(F), LAYER.true_height(F)
TRACE = it.Trace(F, VIRTUAL)


def level(f):
    return 200 + 0 * f


# Each call is right as it stands when `u` is 1.
FREQUENCY_DOORS = [
    lambda u: it.Trace(F * u, VIRTUAL),
    lambda u: it.true_height(level, 5 * u),
    lambda u: it.rule_table(level, 5 * u),
    lambda u: it.abel_height(level, 5 * u),
    lambda u: it.ParabolicLayer(7 * u, 300, 100),
    lambda u: it.ChapmanLayer(0.5 * u, 110, 10),
    lambda u: it.LinearLayer(7 * u, 300, 100),
    lambda u: it.KinkLayer(7 * u, 300, 100),
    lambda u: LAYER.full_wave_virtual_height(5 * u),
    lambda u: LAYER.echo_loss(5 * u),
    lambda u: it.electron_density(5 * u),
    lambda u: it.phase_index(3 * u, 5 * u),
    lambda u: it.group_index(3 * u, 5),
    lambda u: it.Field(1.1 * u, 30),
    lambda u: it.virtual_height(LAYER.plasma_frequency, 5 * u),
    lambda u: it.virtual_height(lambda h: LAYER.plasma_frequency(h) * u, 5),
    lambda u: it.virtual_height(lambda h: it.ChapmanLayer(7, 500, 60).plasma_frequency(h) * u, 5),
    lambda u: it.wave_echo(lambda h: 9.0, 3 * u, 100, 100.001),
]
HEIGHT_DOORS = [
    lambda u: it.Trace(F, VIRTUAL * u),
    lambda u: it.Trace(READINGS.frequency, READINGS.virtual_height * u),
    lambda u: it.true_height(lambda f: level(f) * u, 5),
    lambda u: it.true_height(TRACE, 5, h0=100 * u),
    lambda u: it.rule_table(TRACE, 5, h0=100 * u),
    lambda u: it.abel_height(lambda f: level(f) * u, 5),
    lambda u: it.abel_height(level, 5, h0=100 * u),
    lambda u: it.ParabolicLayer(7, 300 * u, 100),
    lambda u: it.ChapmanLayer(7, 300, 60 * u),
    lambda u: LAYER.plasma_frequency(TRUE * u),
    lambda u: it.virtual_height((TRUE * u, F), 5),
    lambda u: it.wave_echo(lambda h: 9.0, 3, 100 * u, 100.1 * u),
]
DENSITY_DOORS = [lambda u: it.plasma_frequency(6e11 * u)]
DOORS = FREQUENCY_DOORS + HEIGHT_DOORS + DENSITY_DOORS


@pytest.mark.parametrize(
    ("door", "factor", "unit"),
    [(door, 1e3, "kHz") for door in FREQUENCY_DOORS]
    + [(door, 1e6, "Hz") for door in FREQUENCY_DOORS]
    + [(door, 1e3, "m") for door in HEIGHT_DOORS]
    + [(door, 1e-6, "cm⁻³") for door in DENSITY_DOORS],
)
def test_the_refusal_names_the_likely_unit(door, factor, unit):
    door(1)
    with pytest.raises(Refusal, match=f"Is it in {unit}\\?"):
        door(factor)


@pytest.mark.parametrize("tesla", [20e-6, 40e-6, 62e-6])
def test_a_field_in_any_usual_unit(tesla):
    hertz = 2.8e10 * tesla
    it.Field(hertz / 1e6, 30)
    strengths = {"T": tesla, "µT": tesla * 1e6, "nT": tesla * 1e9}
    angular = {"rad/s": 2 * np.pi * hertz, "Mrad/s": 2 * np.pi * hertz / 1e6}
    for unit, value in (strengths | angular).items():
        with pytest.raises(Refusal, match=f"Is it in {unit}\\?"):
            it.Field(value, 30)


def test_a_table_in_kilohertz_and_a_wave_in_hertz_are_refused():
    with pytest.raises(Refusal, match="kHz or Hz"):
        it.virtual_height((TRUE, F * 1000), 5)
    with pytest.raises(Refusal, match="in Hz"):
        it.group_index(3, 5e6)


def test_scaled_and_unusual_but_possible_values_pass():
    assert it.true_height(lambda x: x * np.arctanh(x), 0.6, n=40) == pytest.approx(0.2)
    assert it.ParabolicLayer(1, 1, 1).true_height(0.6) == pytest.approx(0.2)
    assert it.plasma_frequency(1) == pytest.approx(8.98e-6, rel=1e-3)
    assert it.group_index(10, 1575.42) == pytest.approx(1 + 2.01e-5, abs=1e-7)  # GPS
    assert it.virtual_height(lambda h: np.maximum(h - 100, 0), 2) == pytest.approx(100 + np.pi)
    exponential = it.virtual_height(lambda h: np.exp((h - 200) / 5), 1)
    assert exponential == pytest.approx(200 + 5 * np.log(2))
    plasmasphere = np.linspace(200, 20_000, 2000)
    it.virtual_height((plasmasphere, LAYER.plasma_frequency(np.minimum(plasmasphere, 399))), 5)
    thick = it.ParabolicLayer(7, 900, 700)  # its last echoes come from beyond 5000 km
    f = np.append(F, 7 - 1e-9)
    assert it.Trace(f, thick.virtual_height(f)).virtual_height[-1] > 5000
    assert it.abel_height(thick.virtual_height, 7 - 1e-7) == pytest.approx(900, abs=0.2)


@pytest.mark.parametrize("fill", [9999, 999, 999.9, 9999.99, -1, -999, -9999, 0])
@pytest.mark.parametrize("row", [0, 2, 5])
def test_a_fill_value_is_no_echo_in_a_trace_as_in_a_table(fill, row):
    f, height = F[::10], VIRTUAL[::10].round(1)
    height[row] = fill
    text = "f,h'\n" + "\n".join(f"{a:.1f},{b:g}" for a, b in zip(f, height, strict=True))
    for trace in it.Trace(f, height), it.read_ionograms(text.encode())[0].ionogram.trace:
        assert trace.frequency == pytest.approx(np.delete(f, row))
        assert trace.virtual_height == pytest.approx(np.delete(height, row))


@pytest.mark.parametrize("row", [0, 2, 5])
@pytest.mark.parametrize(("column", "value"), [(1, 32767), (1, 99999), (1, 1e30), (0, 999.9)])
def test_another_impossible_value_is_refused_by_its_row(row, column, value):
    echoes = np.array([F[::10], VIRTUAL[::10]])
    echoes[column, row] = value
    with pytest.raises(Refusal, match=f"echo at {echoes[0, row]:g} MHz"):
        it.Trace(*echoes)


def test_a_zero_is_kept_where_it_may_be_a_height():
    assert it.Trace([0, 1, 2], [0, 150, 180]).frequency.size == 3  # Chapman's layer starts so
    assert it.Trace([1, 2, 3], [0, 5, 0]).frequency.size == 3


@pytest.mark.parametrize("rule", [it.true_height, it.abel_height, it.rule_table])
@pytest.mark.parametrize("kind", [it.ParabolicLayer, it.ChapmanLayer, it.LinearLayer])
def test_no_height_has_a_plasma_frequency_above_the_peaks(rule, kind):
    layer = kind(7, 300, 60)
    for trace in layer.virtual_height, partial(layer.virtual_height, field=it.Field(1, 30)):
        with pytest.raises(Refusal, match="the peak has 7 MHz"):
            rule(trace, 7.05)


def test_a_rounded_peak_delays_its_critical_frequency_for_ever():
    e_layer = it.ParabolicLayer(3, 110, 20)

    def day(h):
        return np.maximum(e_layer.plasma_frequency(h), LAYER.plasma_frequency(h))

    heights = np.arange(80, 400, 0.5)
    for profile in day, (heights, day(heights)):
        virtual = it.virtual_height(profile, [0, 2.999999, 3, 3.000001, 6.999999, 7])
        assert np.isinf(virtual).tolist() == [False, False, True, False, False, True]
    assert it.virtual_height(it.ChapmanLayer(7, 300, 60).plasma_frequency, 7) == np.inf
    assert it.virtual_height(it.LinearLayer(7, 300, 100).plasma_frequency, 7) == pytest.approx(400)


class AstropyUnit:
    """As in astropy, a number times this is an array subclass, whose unit numpy would drop."""

    __array_ufunc__ = None

    class Quantity(np.ndarray):
        def to_value(self, unit):
            raise NotImplementedError

    def __rmul__(self, values):
        return np.asarray(values, dtype=float).view(self.Quantity)


class AstropyColumnUnit:
    """As in a table of astropy, the column has a unit but is no quantity."""

    __array_ufunc__ = None

    class Column(np.ndarray):
        unit, quantity = "m", None

    def __rmul__(self, values):
        return np.asarray(values, dtype=float).view(self.Column)


class PintUnit:
    """As in pint, a number times this is a wrapper that gives numpy its bare magnitude."""

    __array_ufunc__ = None

    class Quantity:
        def __init__(self, values):
            self._values = values

        magnitude = property(lambda self: self._values)

        def __array__(self, dtype=None, copy=None):
            return np.asarray(self._values, dtype)

    def __rmul__(self, values):
        return self.Quantity(values)


QUANTITY_DOORS = [
    *DOORS,
    lambda u: it.Field(1.1, 0.5 * u),
    lambda u: it.Field.at(-0.1 * u, 1.8),
    lambda u: it.Trace([1 * u, 2 * u], [200, 210]),
    lambda u: it.Trace(F * u, np.ma.masked_greater(VIRTUAL, 400)),
    lambda u: TRACE(5 * u),
    lambda u: LAYER.virtual_height(5 * u),
    lambda u: LAYER.true_height(5 * u),
    lambda u: LAYER.echo_loss(5, 1e4 * u),
    lambda u: it.virtual_height(LAYER.plasma_frequency, 5, top=900 * u),
    lambda u: it.gauss_christoffel(np.exp, 0, 1 * u, 2),
    lambda u: it.invert(TRACE, 5 * u),
    lambda u: it.invert(TRACE, h0=5 * u),
    lambda u: it.Ionogram(TRACE, latitude=0.1 * u),
    lambda u: it.Ionogram(TRACE, critical_frequencies={"E": 3 * u}),
]


@pytest.mark.parametrize("unit", [AstropyUnit(), AstropyColumnUnit(), PintUnit()])
def test_a_quantity_is_refused(unit):
    for door in QUANTITY_DOORS:
        with pytest.raises(Refusal, match="not a quantity"):
            door(unit)
