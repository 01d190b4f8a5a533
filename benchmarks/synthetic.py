"""Synthetic ionograms with an E layer, a valley and an F layer, whose truth is known.

They are sums of Chapman and sech² layers, and share no formula with the inversion's models of
the valley and the gap. Only foE follows the same sun, give or take a tenth.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

import ionoteach as it
from ionoteach.arguments import Array
from ionoteach.measured.prior import sunlit_foe, zenith_angles

HEIGHTS = np.arange(60, 520, 0.25)


@dataclass(frozen=True)
class Case:
    ionogram: it.Ionogram
    plasma_frequency: Array  # at HEIGHTS

    def true_height(self, f: Array) -> Array:
        """The lowest height at which the plasma frequency reaches `f`."""
        return np.interp(f, np.maximum.accumulate(self.plasma_frequency), HEIGHTS)


def _chapman(fc: float, peak: float, scale: float) -> Array:
    z = (HEIGHTS - peak) / scale
    return fc**2 * np.exp((1 - z - np.exp(-z)) / 2)


def random_case(seed: int) -> Case:
    """Any place, hour and season; heights rounded to 2.5 km, and the weakest echoes missing."""
    uniform = np.random.default_rng(seed).uniform
    latitude = uniform(-65, 65)
    field = it.Field(uniform(0.7, 1.5), np.degrees(np.arctan(2 * np.tan(np.radians(latitude)))))
    time = datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=uniform(0, 365))
    place = (field, time, latitude, uniform(0, 360), uniform(0, 150))
    zenith = zenith_angles(*place[1:4])[0]
    foe = max(sunlit_foe(it.Ionogram({}, *place)) or 0, 0.45)
    foe *= uniform(0.9, 1.1)

    fof2, peak, scale = 2 * foe + uniform(2, 6), uniform(260, 380), uniform(38, 58)
    square = _chapman(foe, uniform(105, 115), uniform(7, 11))
    if seed % 2:
        square += _chapman(fof2, peak, scale)
    else:
        square += (fof2 / np.cosh((HEIGHTS - peak) / (0.8 * scale))) ** 2
    if zenith < 90:
        square += _chapman(foe * uniform(1.0, 1.4), uniform(165, 195), uniform(25, 38))
    else:
        square += uniform(0.1, 0.4) ** 2 / (1 + np.exp((110 - HEIGHTS) / 5))
    plasma = np.sqrt(square)

    foe = plasma[HEIGHTS < 120].max()
    f = np.arange(round(uniform(10, 20)), 10 * plasma.max() - 0.1) / 10
    virtual = np.round(it.virtual_height((HEIGHTS, plasma), f, field) / 2.5) * 2.5
    seen = {"E": f < foe - 0.02, "F2": f > foe + uniform(0.05, 0.8)}
    if uniform() < 0.2:
        del seen["E"]
    traces = {name: it.Trace(f[i], virtual[i]) for name, i in seen.items() if i.sum() >= 3}
    return Case(it.Ionogram(traces, *place), plasma)
