"""A warning for values that no ionosphere has, which names the unit that they are likely in.

Small numbers pass, so that scaled and dimensionless exercises stay possible.
"""

import inspect
import warnings
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Values, unwrap
from ionoteach.language import _

#: No plasma frequency of the ionosphere, in MHz, comes near this.
IMPOSSIBLE_FREQUENCY = 50.0

#: For each kind of value, the ranges that betray another unit.
_OTHER_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "frequency": {"kHz": (IMPOSSIBLE_FREQUENCY, 5e4), "Hz": (5e4, inf)},
    # A wave that passes through, such as that of GPS, may be far above the plasma frequency.
    "passing wave": {"Hz": (1e5, inf)},
    # An ionogram ends by 2000 km. The paper's readings above h0, in metres, start at 7000.
    "height": {"m": (5000, inf)},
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


class UnitWarning(UserWarning):
    """A value is likely in another unit than MHz, km or m⁻³."""


def warn_of_unit(values: ArrayLike, kind: str) -> tuple[str, ...]:
    """Warn if `values` of this `kind` look like another unit. Returns the warning's text, if any.

    The largest value is judged. Of heights it is the median, since an echo near a cusp may be
    delayed without limit. The text holds no value, so Python shows it once for each user's line.
    """
    values = np.abs(values)
    size = values.max(initial=0)
    for unit, (low, high) in _OTHER_UNITS[kind].items():
        if low < size <= high and (kind != "height" or np.median(values) > low):
            text = _sentence(kind, unit)
            warnings.warn(text, UnitWarning, stacklevel=_levels_to_user())
            return (text,)
    return ()


def in_km(heights: ArrayLike) -> Values:
    """`heights` as a function returns them, after a warning if they look like metres."""
    warn_of_unit(heights, "height")
    return unwrap(heights)


def _sentence(kind: str, unit: str) -> str:
    if kind == "height":
        return _("No ionosphere has such a height. Is it in {unit}? Give it in km.", unit=unit)
    if kind == "density":
        return _("No layer has so low a density. Is it in {unit}? Give it in m⁻³.", unit=unit)
    if kind == "gyrofrequency":
        return _("The Earth has no such gyrofrequency. Is it in {unit}? Give it in MHz.", unit=unit)
    return _("No ionosphere reflects such a frequency. Is it in {unit}? Give it in MHz.", unit=unit)


def _levels_to_user() -> int:
    """The `stacklevel` of the first caller outside the package, whose line the warning shows."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").startswith("ionoteach."):
        frame, level = frame.f_back, level + 1
    return level
