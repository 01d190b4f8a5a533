"""From any profile to its ionogram: the forward integral (3-3), with or without the field.

Three steps: cut the profile into smooth pieces that only rise or only fall, find where each
frequency turns back, and integrate the group index up to there.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from ionoteach.arguments import (
    IMPOSSIBLE_FREQUENCY,
    Array,
    Refusal,
    Values,
    check_unit,
    evaluate,
    non_negative,
    positive,
    single,
    unmasked,
    unwrap,
)
from ionoteach.language import _
from ionoteach.propagation.magnetoionic import (
    Field,
    acting_field,
    group_kernel,
    reflecting_plasma_frequency,
)

#: A function from heights to fN², which is proportional to the electron density.
Square = Callable[[Array], Array]

_CELL = 16.0  # km: a function is first looked at in cells this tall, each at 129 heights
_USUAL_CELLS = 28  # most echoes come from these, so the rest are looked at only if need be
_SAMPLES = np.linspace(0, 1, 129)
_POLYNOMIALS = np.linalg.qr(legvander(2 * _SAMPLES - 1, 10))[0]
_MAX_TOP = 50_000.0
_MAX_PIECES = 20_000
_TOUCH = 1e-3  # km: far above the rounding of a height, and far below any layer's thickness


def virtual_height(
    profile: Callable[[Any], Any] | tuple[ArrayLike, ArrayLike],
    f: ArrayLike,
    field: Field | None = None,
    mode: str = "O",
    *,
    top: float = 2000.0,
) -> Values:
    """The virtual height of any profile, equation (3-3).

    h′ = ∫ μ′ dh, from the ground up to the height where the frequency f is reflected.

    Parameters
    ----------
    profile : callable or (array_like, array_like)
        A function from height (km) to plasma frequency (MHz), or a table given as (heights,
        plasma frequencies). It may have kinks, steps and valleys. A function is searched every
        0.125 km, so give anything thinner as a table. A table is empty below its first row, and
        between rows its density follows a curve that never overshoots them.
    f : float or array_like
        The wave's frequency in MHz. Zero gives the base of the ionisation. A frequency that
        passes through is refused.
    field : Field, optional
        The magnetic field, taken to be the same at every height.
    mode : {"O", "X"}
        The ordinary or the extraordinary wave.
    top : float
        The height in km up to which a function is searched.

    Returns
    -------
    float or ndarray
        h′ in km, one for each `f`. It is infinite at the critical frequency of a rounded peak.

    Examples
    --------
    >>> round(virtual_height(lambda h: np.maximum(h - 100, 0) / 10, 2.0), 4)  # 100 + 10π
    131.4159
    """
    f, field = non_negative(f, _("The frequency")), acting_field(field, mode)
    check_unit(f, "frequency")

    level = reflecting_plasma_frequency(f.ravel(), field, mode) ** 2  # the fN² that turns f back
    square, edges = _pieces(profile, top, level)  # fN²(h), and the heights of its kinks and peaks
    reflection, edges = _way_up(square, edges, level, f)
    heights = group_path(square, edges, reflection, f.ravel(), field, mode)  # ∫ μ′ dh
    heights[_is_level(square, reflection, level)] = np.inf
    return unwrap(heights.reshape(f.shape))


def _is_level(square: Square, reflection: Array, level: Array) -> Any:
    """Where the profile only touches a `level`, as at a rounded peak, so that ∫ μ′ dh diverges.

    Twice as far below such a height, fN² lacks four times as much; below any other, twice.
    """
    near, far = level - square(np.maximum(reflection - [[_TOUCH], [2 * _TOUCH]], 0))
    return (near > 0) & (3.5 * near < far) & (far < 1e-4 * level)


def _pieces(profile: Any, top: float, level: Array) -> tuple[Square, Array]:
    """fN² against height, and the heights between which it is smooth and only rises or falls."""
    if not callable(profile):
        return table_square(profile)
    square = function_square(profile)
    return square, _smooth_pieces(square, single(positive(top, _("The top")), _("The top")), level)


def _way_up(square: Square, edges: Array, level: Array, f: Array) -> tuple[Array, Array]:
    """The height at which each `level` is first reached, and the edges from the plasma's base."""
    # The floor makes f = 0 turn back at the first electrons, and not at the ground.
    level = np.maximum(level, np.finfo(float).tiny)
    highest = np.maximum.accumulate(square(edges))
    if (level > highest[-1]).any():
        raise Refusal(
            _(
                "There is no echo at {f:g} MHz: the plasma frequency reaches only {peak:g} MHz.",
                f=float(f.max()),
                peak=float(np.sqrt(highest[-1])),
            )
        )
    above = np.searchsorted(highest, level)
    reflection = _reflection(square, edges[np.maximum(above - 1, 0)], edges[above], level)
    empty = max(0, int(np.count_nonzero(highest <= 1e-12 * level.min(initial=1))) - 1)
    return reflection, edges[empty:]


def _smooth_pieces(square: Square, top: float, level: Array) -> Array:
    """Heights that include every kink, step and peak, up to where fN² passes every `level`."""
    if top > _MAX_TOP:
        raise Refusal(_("The top must not be above {limit:g} km.", limit=_MAX_TOP))
    edges = np.append(np.arange(0, top, _CELL), top)
    for cells in (_USUAL_CELLS, None):
        h = _grid(edges[:-1][:cells], edges[1:][:cells], _SAMPLES)
        y = square(h)
        if (reached := np.flatnonzero(y.max(axis=1) > level.max(initial=0))).size:
            break
    count = reached[0] + 1 if reached.size else len(h)
    # A model with no peak may grow without limit, so it is judged only as far as the waves go.
    grows = y.max() > IMPOSSIBLE_FREQUENCY**2 and _is_exceeded(y.max(), square, top)
    check_unit(np.sqrt(y[:count].max() if grows else y.max()), "frequency")
    h, y, found = h[:count], y[:count], [edges[: count + 1]]

    flat_h, flat_y = np.append(h[:, :-1], h[-1, -1]), np.append(y[:, :-1], y[-1, -1])
    peaks = np.flatnonzero((flat_y[1:-1] > flat_y[:-2]) & (flat_y[1:-1] >= flat_y[2:]))
    found.append(flat_h[peaks + 1])
    found.extend(_zoom(square, flat_h[peaks], flat_h[peaks + 2], _peak, rounds=8))

    faintest = max(level.min(initial=np.inf), 1e-6)
    while (rough := _rough(h, y, faintest)).any():
        if sum(map(len, found)) > _MAX_PIECES:
            raise Refusal(_("The profile is too rough to integrate. Give it as a table."))
        h, y = h[rough], y[rough]
        rows = np.arange(len(h))
        first, last = _kink(y)
        kink = _zoom(square, h[rows, first], h[rows, last], _kink, rounds=8)[1]
        cuts = np.sort([h[:, 0], kink, h[:, 64], h[:, -1]], axis=0)
        found.append(cuts.ravel())
        # Keep clear of the cuts themselves, where a step has the value of its other side.
        low, high = cuts[:-1].ravel() + 1e-10, cuts[1:].ravel() - 1e-10
        h = _grid(low[high > low], high[high > low], _SAMPLES)
        y = square(h)
    return np.unique(np.concatenate(found))


def _is_exceeded(level: float, square: Square, height: float) -> bool:
    try:
        with np.errstate(all="ignore"):
            return square(np.array([height])).item() > level
    except (ValueError, OverflowError):  # beyond the reach of floats, or of the model
        return True


def _rough(h: Array, y: Array, faintest: float) -> Any:
    """The cells in which a polynomial does not fit: the misfit times the width still matters."""
    misfit = np.abs(y - y @ _POLYNOMIALS @ _POLYNOMIALS.T).max(axis=1)
    return misfit * (h[:, -1] - h[:, 0]) > 1e-9 * np.maximum(y.max(axis=1), faintest)


def _grid(low: Array, high: Array, fractions: Array) -> Array:
    grid = low[:, None] + (high - low)[:, None] * fractions
    grid[:, -1] = high
    return grid


def _zoom(
    square: Square, low: Array, high: Array, choose: Callable[..., Any], rounds: int, every: int = 1
) -> tuple[Array, Array]:
    """Narrow all the brackets at once, each round to the two samples that `choose` picks."""
    rows = np.arange(low.size)
    for _round in range(rounds if low.size else 0):
        h = _grid(low, high, _SAMPLES[::every])
        first, last = choose(square(h))
        low, high = h[rows, first], h[rows, last]
    return low, high


def _reflection(square: Square, low: Array, high: Array, level: Array) -> Array:
    """Where fN² rises through `level`: within about 1e-8 km by zooming, then along the chord."""

    def crossing(y: Array) -> tuple[Any, Any]:
        reached = y >= level[:, None]
        reached[:, -1] = True
        last = reached.argmax(axis=1)
        return np.maximum(last - 1, 0), last

    low, high = _zoom(square, low, high, crossing, rounds=6, every=4)
    under, over = square(np.array([low, high]))
    back = np.divide(over - level, over - under, out=np.zeros_like(level), where=over > under)
    return high - (high - low) * np.clip(back, 0, 1)


def _peak(y: Array) -> tuple[Any, Any]:
    best = y.argmax(axis=1)
    return np.maximum(best - 1, 0), np.minimum(best + 1, y.shape[1] - 1)


def _kink(y: Array) -> tuple[Any, Any]:
    """The samples around the largest third difference."""
    first = np.abs(y[:, 3:] - y[:, :-3] - 3 * (y[:, 2:-1] - y[:, 1:-2])).argmax(axis=1)
    return first, first + 3


def table_square(table: Any) -> tuple[Square, Array]:
    """fN² (MHz²) through the pair (heights, plasma frequencies), and its heights, rising."""
    try:
        heights, plasma = table
    except (TypeError, ValueError):
        raise Refusal(
            _("A profile is a function of height, or a pair (heights, plasma frequencies).")
        ) from None
    heights, plasma = unmasked(heights, plasma)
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


_BATCH = 16_384  # panels at a time, which bounds the memory
_EPSILON = np.finfo(float).eps
# Nearer the pole the peak of μ′ is too thin for floating point, and h′ has all but settled.
_STEEPEST = 89.99


def _rule_pair(fine: int, coarse: int) -> tuple[Array, Array, Array]:
    """Nodes on (0, 1), the weights of the finer rule, and those of the two rules' difference."""
    (x, w), (y, v) = leggauss(fine), leggauss(coarse)
    return (1 + np.append(x, y)) / 2, np.append(w, 0 * v) / 2, np.append(w, -v) / 2


# Each with the km by which its rules may differ on a panel. The finer errs far less than that.
_QUICK = (*_rule_pair(3, 2), 1e-6)
_MEDIUM = (*_rule_pair(6, 4), 1e-6)
_THOROUGH = (*_rule_pair(12, 9), 1e-8)


def group_path(
    profile: Callable[[Array], Array],
    edges: Array,
    reflection: Array,
    f: Array,
    field: Field | None,
    mode: str,
) -> Array:
    """h′ in km for the flat arrays `f` and `reflection`, through a `profile` that gives fN².

    The profile is smooth between the rising heights `edges`, and empty below the first.
    μ′ is infinite at the reflection height hr. With h = hr − u² the integrand 2uμ′ is finite, and
    Gauss–Legendre rules on panels, split until two rules agree, give it to about 1e-8 km.
    """
    level = reflecting_plasma_frequency(f, field, mode) ** 2
    if field is not None and abs(field.dip) > _STEEPEST:
        field = Field(field.gyrofrequency, _STEEPEST)
    total = np.where(level > 0, np.minimum(edges[0], reflection), reflection)
    step = max(1, _BATCH // edges.size)
    for first in range(0, f.size, step):
        part = slice(first, first + step)
        u = np.sqrt(np.maximum(reflection[part, None] - np.append(edges, np.inf), 0))
        echo, cell = np.nonzero((u[:, :-1] > u[:, 1:]) & (level[part, None] > 0))
        low, width, echo = u[echo, cell + 1], u[echo, cell] - u[echo, cell + 1], echo + first
        # Many thin panels, as in a table, mostly need few nodes each.
        rule = _QUICK if edges.size > 50 else _MEDIUM if edges.size > 5 else _THOROUGH
        while echo.size:
            if echo.size > 8 * max(_BATCH, edges.size):
                raise Refusal(_("The profile is too rough to integrate. Give it as a table."))
            nodes, weights, difference, tolerance = rule
            top = reflection[echo]
            height = top - (low + width * nodes[:, None]) ** 2
            depth = np.maximum(top - height, _EPSILON * top)
            # Rounding can put a node just past reflection, even on top of a step.
            t2 = np.maximum(np.abs(1 - profile(height) / level[echo]), _EPSILON)
            integrand = 2 * np.sqrt(depth / t2)
            if field is not None:
                integrand *= group_kernel(np.sqrt(t2), f[echo], field, mode)
            # Next to reflection 1 − X has few digits left, and splitting would only lose more.
            rounding = 4 * _EPSILON * weights @ (integrand * (4 / t2 + top / depth))
            rough = width * (np.abs(difference @ integrand) - rounding) > tolerance
            if rule is not _THOROUGH:  # few nodes can miss a narrow peak next to reflection
                rough |= low < (4 if rule is _QUICK else 0.5) * width
            np.add.at(total, echo[~rough], (width * (weights @ integrand))[~rough])
            parts, rule = 4 if rule is _THOROUGH else 1, _THOROUGH
            low = (low[rough, None] + width[rough, None] * np.arange(parts) / parts).ravel()
            width, echo = np.repeat(width[rough] / parts, parts), np.repeat(echo[rough], parts)
    return total
