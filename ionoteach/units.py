"""Values that no ionosphere has: those in another unit, and those that stand for no echo.

Small numbers pass, so that scaled and dimensionless exercises stay possible.
"""

from math import inf

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ionoteach.arguments import Array, Refusal, Values, unwrap
from ionoteach.language import _

#: No plasma frequency of the ionosphere, in MHz, comes near this.
IMPOSSIBLE_FREQUENCY = 50.0
#: In km. No echo comes from lower down, and an ionogram ends by 2000 km.
LOWEST_ECHO, IMPOSSIBLE_HEIGHT = 60.0, 5000.0
#: What stations and programs write for a value that they lack.
_FILL_VALUES = [999, 999.9, 9999, 9999.9, 9999.99, 9999.999, -1, -99, -999, -9999, -99999, -999.9]

#: For each kind of value, the ranges that betray another unit.
_OTHER_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "frequency": {"kHz": (IMPOSSIBLE_FREQUENCY, 5e4), "Hz": (5e4, inf)},
    # A wave that passes through, such as that of GPS, may be far above the plasma frequency.
    "passing wave": {"Hz": (1e5, inf)},
    # The paper's readings above h0, in metres, start at 7000.
    "height": {"m": (IMPOSSIBLE_HEIGHT, inf)},
    # The Earth's field, 18 to 67 µT in the ionosphere and below it, gives 0.5 to 1.9 MHz.
    "gyrofrequency": {
        "T": (1e-5, 1e-4),
        "Mrad/s": (2, 15),
        "µT": (15, 100),
        "kHz": (100, 1e4),
        "nT": (1e4, 1e5),
        "Hz": (1e5, 2e6),
        "rad/s": (2e6, inf),
    },
    # A layer's peak holds 10⁹ to 10¹³ electrons in a cubic metre.
    "density": {"cm⁻³": (1e3, 1e7)},
}


def check_unit(values: ArrayLike, kind: str) -> None:
    """Refuse `values` of this `kind` that look like another unit, and name that unit.

    The largest value is judged. Of heights it is the median, since an echo near a cusp may be
    delayed without limit.
    """
    values = np.abs(values)
    size = values.max(initial=0)
    for unit, (low, high) in _OTHER_UNITS[kind].items():
        if low < size <= high and (kind != "height" or np.median(values) > low):
            raise Refusal(_sentence(kind, unit))


def in_km(heights: ArrayLike) -> Values:
    """`heights` as a function returns them, or a Refusal if they look like metres."""
    check_unit(heights, "height")
    return unwrap(heights)


def is_fill(values: ArrayLike) -> NDArray[np.bool_]:
    """Which values are such as 9999 or −1, and stand for a missing reading."""
    return np.isin(values, _FILL_VALUES)


def is_from_ground(heights: Array) -> bool:
    """Whether heights (km) are measured from the ground, so that a zero stands for no echo."""
    heard = heights[heights > 0]
    return heard.size > 1 and heard.min() >= LOWEST_ECHO


def _sentence(kind: str, unit: str) -> str:
    if kind == "height":
        return _("No ionosphere has such a height. Is it in {unit}? Give it in km.", unit=unit)
    if kind == "density":
        return _("No layer has so low a density. Is it in {unit}? Give it in m⁻³.", unit=unit)
    if kind == "gyrofrequency":
        return _("The Earth has no such gyrofrequency. Is it in {unit}? Give it in MHz.", unit=unit)
    return _("No ionosphere reflects such a frequency. Is it in {unit}? Give it in MHz.", unit=unit)
