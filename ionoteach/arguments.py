"""Checks of the numbers that users give: their type, their range and their unit.

Small numbers pass as any unit, so that scaled and dimensionless exercises stay possible.
"""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ionoteach.language import _

Array = NDArray[np.float64]
#: A float where a number went in, and an array of the same shape where an array did.
Values = Any
#: A `Trace`, or any function from frequencies (MHz) to virtual heights (km).
TraceLike = Callable[[Any], Any]

MAX_N = 10_000


class Refusal(ValueError):
    """Input that the package declines on purpose. Any other error is a fault of the package."""


def finite(values: ArrayLike, name: str) -> Array:
    """`values` as floats, or a Refusal that speaks of `name`."""
    refuse_quantity(values)
    if np.ma.is_masked(values):
        raise Refusal(_("{name} must have no masked values.", name=name))
    try:
        array = np.asarray(values)
        if array.dtype.kind in "cSUmM":
            raise TypeError
        array = array.astype(float, copy=False)
    except (TypeError, ValueError):
        raise Refusal(_("{name} must be given in real numbers.", name=name)) from None
    if not np.isfinite(array).all():
        raise Refusal(_("{name} must be finite.", name=name))
    return array


def positive(values: ArrayLike, name: str) -> Array:
    """As `finite`, for values above zero."""
    array = finite(values, name)
    if (array <= 0).any():
        raise Refusal(_("{name} must be above zero.", name=name))
    return array


def non_negative(values: ArrayLike, name: str) -> Array:
    """As `finite`, for values of zero or more."""
    array = finite(values, name)
    if (array < 0).any():
        raise Refusal(_("{name} must not be negative.", name=name))
    return array


def single(values: Array, name: str) -> float:
    """The one number in `values`, or a Refusal that speaks of `name`."""
    if values.ndim:
        raise Refusal(_("{name} must be one number.", name=name))
    return float(values)


def unmasked(first: Any, second: Any) -> tuple[ArrayLike, ArrayLike]:
    """Two columns of a table, without the rows in which either is masked: those are absent."""
    if (np.ma.is_masked(first) or np.ma.is_masked(second)) and np.shape(first) == np.shape(second):
        refuse_quantity([first, second])
        present = ~(np.ma.getmaskarray(first) | np.ma.getmaskarray(second))
        return np.asarray(first)[present], np.asarray(second)[present]
    return first, second


def node_count(n: Any, limit: int = MAX_N) -> int:
    """`n` as a whole number from 1 to `limit`. 10.0 counts as 10."""
    if isinstance(n, bool) or not isinstance(n, Real) or not 1 <= float(n) <= limit or n % 1:
        raise Refusal(
            _("n must be a whole number from 1 to {limit}, not {n}.", limit=limit, n=repr(n))
        )
    return int(float(n))


def unwrap(values: ArrayLike) -> Values:
    """A Python number for a single value; an array otherwise."""
    array = np.asarray(values)
    return array.item() if array.ndim == 0 else array


def evaluate(function: Callable[[Any], Any], points: Array) -> Array:
    """`function` at `points`, also where it was written for one number at a time.

    Given an array, such a function may fail, or may quietly mix its items, as `np.sum` does. So
    a few points are tried alone, and the answer for the array counts only if they agree.
    """
    flat = points.ravel()
    try:
        values = _floats(function(flat.copy()))
        if values.shape == flat.shape and not _mixes(function, flat, values):
            return values.reshape(points.shape)
    except (TypeError, ValueError, IndexError, AttributeError):
        pass  # if it is not the array's fault, the error comes again below
    values = np.array([_floats(function(point)) for point in flat])
    if values.size != flat.size:
        raise Refusal(_("The function must give one number for each number that it is given."))
    return values.reshape(points.shape)


def _mixes(function: Callable[[Any], Any], points: Array, values: Array) -> bool:
    for i in {(points.size - 1) * quarter // 4 for quarter in range(5)} if points.size > 1 else ():
        try:
            alone = _floats(function(points[i])).item()
        except (TypeError, ValueError, IndexError, ArithmeticError):
            continue  # it was written for arrays only
        if alone != values[i] and not math.isclose(alone, values[i], rel_tol=1e-9):
            return True
    return False


def refuse_quantity(values: Any) -> None:
    """Refuse a pint or astropy quantity, or an astropy column with a unit, which numpy would drop.

    Converting is no safer: pint turns rad/s into Hz without dividing by 2π.
    """
    kind = type(values)
    if isinstance(values, list | tuple):
        for value in values:
            refuse_quantity(value)
    elif (
        hasattr(kind, "magnitude")
        or hasattr(kind, "to_value")
        or (hasattr(kind, "quantity") and values.unit is not None)
    ):
        raise Refusal(
            _(
                "Give plain numbers in MHz, km, degrees and m⁻³, not a quantity with a unit. "
                'For a frequency, write f.m_as("MHz") with pint, and f.to_value("MHz") or '
                'column.quantity.to_value("MHz") with astropy.'
            )
        )


def _floats(values: Any) -> Array:
    """NaN stands for what is masked or complex, so that the caller refuses it."""
    refuse_quantity(values)
    array = np.asarray(values)
    if np.ma.is_masked(values) or array.dtype.kind == "c":
        array = np.where(np.ma.getmaskarray(values) | (array.imag != 0), np.nan, array.real)
    return array.astype(float, copy=False)


#: No plasma frequency of the ionosphere, in MHz, comes near this.
IMPOSSIBLE_FREQUENCY = 50.0
#: In km. No echo comes from lower down, and an ionogram ends by 2000 km.
LOWEST_ECHO, IMPOSSIBLE_HEIGHT = 60.0, 5000.0
#: What stations and programs write for a value that they lack.
_FILL_VALUES = [999, 999.9, 9999, 9999.9, 9999.99, 9999.999, -1, -99, -999, -9999, -99999, -999.9]

#: For each kind of value, the ranges that betray another unit.
_OTHER_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "frequency": {"kHz": (IMPOSSIBLE_FREQUENCY, 5e4), "Hz": (5e4, math.inf)},
    # A wave that passes through, such as that of GPS, may be far above the plasma frequency.
    "passing wave": {"Hz": (1e5, math.inf)},
    # The paper's readings above h0, in metres, start at 7000.
    "height": {"m": (IMPOSSIBLE_HEIGHT, math.inf)},
    # The Earth's field, 18 to 67 µT in the ionosphere and below it, gives 0.5 to 1.9 MHz.
    "gyrofrequency": {
        "T": (1e-5, 1e-4),
        "Mrad/s": (2, 15),
        "µT": (15, 100),
        "kHz": (100, 1e4),
        "nT": (1e4, 1e5),
        "Hz": (1e5, 2e6),
        "rad/s": (2e6, math.inf),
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
