"""A value in the wrong unit never gives a number in silence."""

import warnings

import numpy as np
import pytest

import ionoteach as it
from ionoteach.arguments import Refusal
from ionoteach.units import UnitWarning, warn_of_unit

pytestmark = pytest.mark.filterwarnings("error::ionoteach.units.UnitWarning")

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
    lambda u: it.Trace(it.paper.READINGS.frequency, it.paper.READINGS.virtual_height * u),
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
def test_the_warning_names_the_likely_unit(door, factor, unit):
    door(1)
    with pytest.raises(UnitWarning, match=f"Is it in {unit}\\?"):
        door(factor)


@pytest.mark.parametrize("tesla", [20e-6, 40e-6, 62e-6])
def test_a_field_in_any_usual_unit(tesla):
    hertz = 2.8e10 * tesla
    it.Field(hertz / 1e6, 30)
    strengths = {"T": tesla, "µT": tesla * 1e6, "nT": tesla * 1e9}
    angular = {"rad/s": 2 * np.pi * hertz, "Mrad/s": 2 * np.pi * hertz / 1e6}
    for unit, value in (strengths | angular).items():
        with pytest.raises(UnitWarning, match=f"Is it in {unit}\\?"):
            it.Field(value, 30)


def test_a_table_in_kilohertz_is_refused_and_a_wave_in_hertz_is_warned_of():
    with pytest.raises(Refusal, match="kHz or Hz"):
        it.virtual_height((TRUE, F * 1000), 5)
    with pytest.raises(UnitWarning, match="in Hz"):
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


def test_the_warning_points_at_the_users_line_once_and_the_result_still_comes():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        layer = it.ParabolicLayer(7e6, 300, 100)
        height = it.true_height(it.Trace(F * 1000, VIRTUAL), 5000, n=40)
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert layer.critical_frequency == 7e6 and height == pytest.approx(it.true_height(TRACE, 5, 40))


def test_the_text_is_returned_in_the_readers_language():
    assert warn_of_unit(F, "frequency") == warn_of_unit([], "height") == ()
    it.set_language("id")
    with pytest.warns(UnitWarning) as caught:
        assert warn_of_unit(F * 1000, "frequency") == (str(caught[0].message),)
    assert "satuannya kHz" in str(caught[0].message)


class AstropyUnit:
    """As in astropy, a number times this is an array subclass, whose unit numpy would drop."""

    __array_ufunc__ = None

    class Quantity(np.ndarray):
        def to_value(self, unit):
            raise NotImplementedError

    def __rmul__(self, values):
        return np.asarray(values, dtype=float).view(self.Quantity)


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


@pytest.mark.parametrize("unit", [AstropyUnit(), PintUnit()])
def test_a_quantity_is_refused(unit):
    for door in QUANTITY_DOORS:
        with pytest.raises(Refusal, match="not a quantity"):
            door(unit)
