"""A synthetic day over Kototabang, West Sumatra: model profiles, sounded as an ionosonde would.

The numbers are round values typical of low latitudes near sunspot maximum. None was measured.
"""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline

from ionoteach.arguments import Array
from ionoteach.measured.ionogram import Ionogram, Record
from ionoteach.propagation.magnetoionic import Field
from ionoteach.propagation.sounding import virtual_height
from ionoteach.trace import Trace

LATITUDE, LONGITUDE, FIELD, SUNSPOTS = -0.2, 100.32, Field(1.0, -19.0), 110.0
EQUINOX = datetime(2024, 3, 21, tzinfo=UTC)
#: Local solar hour: foF2 (MHz), hmF2 (km), scale height (km). The layer is lifted after sunset.
F2_LAYER = {
    0: (10.0, 300, 42),
    3: (6.5, 285, 40),
    5: (4.2, 290, 40),
    7: (7.5, 275, 44),
    9: (10.8, 320, 58),
    12: (11.6, 375, 72),
    15: (12.8, 380, 70),
    17.5: (12.6, 385, 60),
    19.5: (11.6, 440, 50),
    22: (11.4, 345, 44),
    24: (10.0, 300, 42),
}
_HEIGHTS = np.concatenate([np.arange(84, 130, 2.0), np.arange(130, 500, 5.0)])


def synthetic_day() -> list[Record]:
    """A synthetic day of soundings over Kototabang, West Sumatra, the same at every call.

    Returns
    -------
    list of Record
        48 records, half an hour apart from 00:00 UT. Each one's `station_profile` is the true
        profile, in km and MHz, from which its traces were computed.

    Examples
    --------
    >>> noon = synthetic_day()[10].ionogram
    >>> noon.time.hour, list(noon.traces)
    (5, ['E', 'F2'])
    """
    return list(_day())


@cache
def _day() -> tuple[Record, ...]:
    random = np.random.default_rng(9)
    return tuple(synthetic_record(hour, random) for hour in np.arange(0, 24, 0.5))


def synthetic_record(
    hour: float, random: np.random.Generator, scatter: tuple[float, float, float] = (0.1, 3, 0)
) -> Record:
    """The sounding at `hour` UT. Its foF2, hmF2 and scale height vary by their `scatter`."""
    layer = CubicSpline(list(F2_LAYER), list(F2_LAYER.values()), bc_type="periodic")
    local = (hour + LONGITUDE / 15) % 24
    sun = max(np.cos(np.radians(15 * (local - 12))), 0)  # the cosine of its zenith angle
    critical, peak, scale = layer(local) + random.normal(0, scatter)
    profile = _profile(sun, critical, peak, scale)
    # By day the D region absorbs the lowest frequencies.
    traces = _sound(profile, 1.5 + 0.6 * sun, random)
    time = EQUINOX + timedelta(hours=hour)
    return Record(Ionogram(traces, FIELD, time, LATITUDE, LONGITUDE, SUNSPOTS), profile)


def _profile(sun: float, critical: float, peak: float, scale: float) -> tuple[Array, Array]:
    """E at 110 km, a shallow valley, by day an F1 ledge at 180 km, and F2 up to its peak."""
    height = np.append(_HEIGHTS[peak - 1 > _HEIGHTS], peak)
    e_critical, valley = max(3.8 * sun**0.3, 0.5), 0.87 * (height > 110)
    lower = e_critical**2 * np.maximum(_chapman((height - 110) / 9), valley)
    lower += 10 * sun * _chapman((np.minimum(height, 180) - 180) / 25)
    square = lower + (critical**2 - lower[-1]) * _chapman((height - peak) / scale)
    profile = height, np.sqrt(square)
    for array in profile:
        array.flags.writeable = False  # every caller gets these same arrays
    return profile


def _chapman(z: Array) -> Array:
    return np.exp((1 - z - np.exp(-z)) / 2)


def _sound(
    profile: tuple[Array, Array], lowest: float, random: np.random.Generator
) -> dict[str, Trace]:
    """Echoes every 0.1 MHz, with 1 km of noise, rounded to 2.5 km. A cusp's echoes are lost."""
    height, plasma = profile
    e_critical = plasma[height <= 120].max()
    f = np.arange(np.ceil(10 * lowest), 10 * (plasma[-1] - 0.03)) / 10
    echo = virtual_height(profile, f, FIELD) + random.normal(0, 1, f.size)
    echo = 2.5 * np.round(echo / 2.5)
    layers = {"E": f < e_critical - 0.03, "F2": f > e_critical + 0.12}
    return {name: Trace(f[seen], echo[seen]) for name, seen in layers.items() if seen.sum() > 1}
