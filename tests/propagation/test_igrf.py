"""The field above a place, against the whole IGRF as ppigrf computes it."""

from datetime import datetime

import numpy as np
import ppigrf
import pytest

from ionoteach.propagation.magnetoionic import gyrofrequency_and_dip


@pytest.mark.parametrize(
    ("latitudes", "longitudes", "year", "relative", "degrees"),
    [
        pytest.param((-11, 6), (95, 141), 2025, 0.006, 0.4, id="Indonesia"),
        pytest.param((-11, 6), (95, 141), 2010, 0.01, 3, id="Indonesia in 2010"),
        pytest.param((-89, 89), (-180, 360), 2025, 0.025, 1.5, id="the world"),
    ],
)
def test_the_field_is_within_its_stated_error(latitudes, longitudes, year, relative, degrees):
    uniform = np.random.default_rng(0).uniform
    latitude, longitude = uniform(*latitudes, 300), uniform(*longitudes, 300)
    east, north, up = np.squeeze(ppigrf.igrf(longitude, latitude, 300, datetime(year, 1, 1)))
    gyrofrequency, dip = np.transpose(list(map(gyrofrequency_and_dip, latitude, longitude)))
    assert gyrofrequency == pytest.approx(28e-6 * np.sqrt(east**2 + north**2 + up**2), rel=relative)
    assert dip == pytest.approx(np.degrees(np.arctan2(-up, np.hypot(east, north))), abs=degrees)


@pytest.mark.parametrize("pole", [-90, 90])
def test_a_pole_has_one_field_whatever_the_longitude(pole):
    assert gyrofrequency_and_dip(pole, 0) == pytest.approx(
        gyrofrequency_and_dip(pole, 123), rel=0.01
    )
