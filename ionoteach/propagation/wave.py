"""Echoes as waves, with no magnetic field: E″ + k²n²E = 0, with n² = 1 − X/(1 − iZ).

The answer is the reflection coefficient R. The echo's virtual height is −(c/4π) d(arg R)/df,
and its loss is −20 log10 |R| dB. A parabolic layer has R in closed form; any other profile is
solved on a grid.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import c
from scipy.linalg import solve_banded
from scipy.special import digamma, loggamma

from ionoteach.arguments import (
    Array,
    Refusal,
    Values,
    check_unit,
    evaluate,
    non_negative,
    positive,
    unwrap,
)
from ionoteach.language import _
from ionoteach.propagation.sounding import function_square

_K_AT_1_MHZ = 2 * np.pi * 1e9 / c  # the wavenumber in 1/km
_DB_PER_NEPER = 20 / np.log(10)
_STEP = 1e-7  # of f, for the derivative of the phase
_MAX_POINTS = 2_000_000


class Echo(NamedTuple):
    """An echo's virtual height in km, and its loss in dB."""

    virtual_height: Values
    loss: Values


def parabolic_path(f: ArrayLike, fc: float, ym: float, collision_frequency: float) -> Values:
    """h′ above the base of a parabolic layer, in km.

    With x = f/fc, K = 2π fc ym/c, a = (1 − x²) K/2, ψ the digamma function and no collisions,
    it is (ym x/2) [ln((1 + x)² K/2) − Re ψ(½ + ia)]. The faint echoes from the layer's two
    edges are left out, so the layer should be many wavelengths thick.
    """
    collisions = non_negative(collision_frequency, _("The collision frequency"))
    f = (positive if collisions.any() else non_negative)(f, _("The frequency"))
    # The slope of ln R in closed form: a difference would drown a shift of order Z².
    iz = 1j * collisions / (2e6 * np.pi * f) if collisions.any() else 0j
    x, k, a = _parabola(f, fc, ym, iz)
    drift = iz / (2 - 2 * iz)  # −d ln fc / d ln f
    bracket = np.log((1 + x) ** 2 * k / 2) - digamma(0.5 - 1j * a) - 0.5j * np.pi
    factor = x + drift * (1 + x * x) / (2 * np.where(f > 0, x, 1))
    return unwrap(ym / 2 * (bracket * factor - drift).real)


def parabolic_loss(f: ArrayLike, fc: float, ym: float, collision_frequency: float) -> Values:
    """The loss of a parabolic layer's echo in dB. With no collisions |R|² = 1/(1 + e^(−2πa))."""
    collisions = non_negative(collision_frequency, _("The collision frequency"))
    f = positive(f, _("The frequency"))
    x, k, a = _parabola(f, fc, ym, 1j * collisions / (2e6 * np.pi * f))
    phase = k * x + a - a * np.log((1 + x) ** 2 * k / 2)
    log_r = loggamma(0.5 - 1j * a) + np.pi * a / 2 - np.log(2 * np.pi) / 2 - 1j * phase
    return unwrap(np.maximum(-_DB_PER_NEPER * log_r.real, 0))


def wave_echo(
    profile: Callable[[Any], Any],
    f: ArrayLike,
    bottom: float,
    top: float,
    collision_frequency: float | Callable[[Any], Any] = 0.0,
) -> Echo:
    """The echo of any profile by the wave equation E″ + k²n²E = 0, with no magnetic field.

    The grid has about 60 points a wavelength, so a thick layer takes a moment for each frequency.

    Parameters
    ----------
    profile : callable
        A function from height (km) to plasma frequency (MHz).
    f : float or array_like
        The wave's frequency in MHz.
    bottom, top : float
        The heights in km between which the layer lies. Space is empty outside them.
    collision_frequency : float or callable
        The collisions of an electron in one second: a number, or a function of height (km).

    Returns
    -------
    Echo
        The named pair of `virtual_height` in km and `loss` in dB, with one value for each `f`.

    Examples
    --------
    >>> echo = wave_echo(lambda h: 9.0, 3.0, bottom=100, top=101)  # a wall
    >>> round(echo.virtual_height, 1), round(echo.loss, 3)
    (100.0, 0.0)
    """
    f = positive(f, _("The frequency"))
    bottom, top = non_negative([bottom, top], _("Each height"))
    if top <= bottom:
        raise Refusal(_("The top of the layer must be above its bottom."))

    if not callable(profile):
        raise Refusal(
            _("The profile must be a function of height. np.interp makes one of a table.")
        )
    squares = function_square(profile)
    fastest = max(f.max(initial=0), np.sqrt(squares(np.linspace(bottom, top, 1001)).max()))
    check_unit(fastest, "frequency")
    check_unit(top, "height")
    points = 1001 + 10 * _K_AT_1_MHZ * fastest * (top - bottom)
    if points > _MAX_POINTS:
        raise Refusal(_("The layer is too many wavelengths thick to solve on a grid."))
    h = np.linspace(bottom, top, int(points))
    collisions = non_negative(
        evaluate(collision_frequency, h) if callable(collision_frequency) else collision_frequency,
        _("The collision frequency"),
    )
    square = squares(h)
    lower, upper = (
        np.reshape([_numerov(square, collisions, one, h[1] - h[0]) for one in side.flat], f.shape)
        for side in (f * (1 - _STEP), f * (1 + _STEP))
    )
    loss = np.maximum(-_DB_PER_NEPER * np.log(np.abs(lower * upper)) / 2, 0)
    height = bottom - np.angle(upper / lower) / (4 * _K_AT_1_MHZ * f * _STEP)
    return Echo(unwrap(height), unwrap(loss))


def _parabola(f: Array, fc: float, ym: float, iz: Any) -> tuple[Any, Any, Any]:
    """x, K and a of `parabolic_path`. Collisions make fc complex."""
    check_unit(f, "frequency")
    complex_fc = fc / np.sqrt(1 - iz)
    x, k = f / complex_fc, _K_AT_1_MHZ * complex_fc * ym
    return x, k, (1 - x) * (1 + x) * k / 2


def _numerov(square: Array, collisions: Array, f: float, step: float) -> complex:
    """R at the first point. Each row of the system ties E to its two neighbours."""
    kh = _K_AT_1_MHZ * f * step
    n2 = 1 - square / f**2 / (1 - 1j * collisions / (2e6 * np.pi * f))
    # Two empty points at each end carry a wave that comes in and waves that only leave.
    diagonal = 10 - 12 / (1 + kh**2 * np.pad(n2, 2, constant_values=1) / 12)
    turn = np.exp(1j * np.arccos(-diagonal[0].real / 2))
    diagonal[[0, -1]] += 1 / turn
    source = np.zeros_like(diagonal)
    source[0] = 1 / turn - turn
    ones = np.ones_like(diagonal)
    field = solve_banded((1, 1), [ones, diagonal, ones], source)
    return (field[0] - 1) * turn**4
