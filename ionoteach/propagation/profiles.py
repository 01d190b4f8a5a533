"""The two ways to give a profile, a table and a function, checked and brought to one form."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from ionoteach.arguments import Array, Refusal, evaluate, non_negative, unmasked
from ionoteach.language import _
from ionoteach.units import IMPOSSIBLE_FREQUENCY, check_unit

#: A function from heights to fN², which is proportional to the electron density.
Square = Callable[[Array], Array]


def table_square(table: Any) -> tuple[Square, Array]:
    """fN² (MHz²) through the pair (heights, plasma frequencies), and its heights, rising."""
    try:
        heights, plasma = unmasked(*table)
    except (TypeError, ValueError):
        raise Refusal(
            _("A profile is a function of height, or a pair (heights, plasma frequencies).")
        ) from None
    heights = non_negative(heights, _("Each height"))
    plasma = non_negative(plasma, _("The plasma frequency"))
    if heights.ndim != 1 or heights.shape != plasma.shape or heights.size < 2:
        raise Refusal(_("A profile needs two or more heights, and a plasma frequency for each."))
    _check_order(heights.max(), plasma.max())
    check_unit(plasma, "frequency")
    check_unit(heights[plasma.argmax()], "height")  # a table may go on far above its peak
    order = np.argsort(heights)
    heights, squares = heights[order], plasma[order] ** 2
    repeated = heights[1:][np.diff(heights) == 0]
    if repeated.size:
        raise Refusal(_("The height {height:g} km appears twice.", height=repeated[0]))
    curve = PchipInterpolator(heights, squares)
    # The curve can miss the last row by a rounding error, and so lose that row's echo.
    return lambda h: np.where(h < heights[-1], curve(h), squares[-1]), heights


def function_square(profile: Callable[[Any], Any]) -> Square:
    """fN² (MHz²) from a function that gives fN (MHz) at a height (km)."""

    def square(h: Array) -> Array:
        plasma = evaluate(profile, h)
        if plasma.size and not 0 <= plasma.min() <= plasma.max() < np.inf:
            height = h[~(np.isfinite(plasma) & (plasma >= 0))].min()
            raise Refusal(
                _(
                    "The profile's plasma frequency is negative or not finite at {height:g} km.",
                    height=height,
                )
            )
        if h.size and h.flat[0] == 0:  # higher up, a layer without a peak may grow without limit
            _check_order(0, plasma.flat[0])
        return plasma * plasma

    return square


def _check_order(height: float, plasma: float) -> None:
    if plasma > max(IMPOSSIBLE_FREQUENCY, height):
        raise Refusal(
            _(
                "No ionosphere has a plasma frequency of {plasma:g} MHz. Is it in kHz or Hz, or is "
                "the profile the other way round? It goes from heights in km to MHz.",
                plasma=float(plasma),
            )
        )
