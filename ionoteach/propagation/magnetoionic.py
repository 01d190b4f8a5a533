"""The Earth's magnetic field, and the Appleton–Hartree index of a wave that travels straight up.

    n² = 1 − X/D,    D = U − T/2s ± √(T²/4s² + L)    (+ ordinary, − extraordinary)

X = (fN/f)², Y = fH/f, Z = ν/2πf, U = 1 − iZ, s = U − X, L = (Y sin dip)², T = (Y cos dip)².
As written this is 0/0 at reflection. The code uses q = 2L/(T + √(T² + 4Ls²)), which is not:
D = U + qs for the ordinary wave, and D = U − qs − T/s for the extraordinary.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import lpmv

from ionoteach.arguments import (
    Array,
    Refusal,
    Values,
    check_unit,
    finite,
    non_negative,
    positive,
    single,
    unwrap,
)
from ionoteach.language import _

EARTH_RADIUS = 6371.2  # km
FIELD_HEIGHT = 300.0  # km; where a station's gyrofrequency is quoted
MHZ_PER_NANOTESLA = 2.79925e-5  # fH = eB / 2πm
#: The International Geomagnetic Reference Field (IGRF-14, doi:10.5281/zenodo.14012302) up to
#: degree 6, for the start of 2025, on a spherical Earth. `Field.at` states the error.
#: In nT. A row for each degree n from 1, and in it (g, h) for each order m from 0 to n.
COEFFICIENTS = (
    ((-29350, 0), (-1410, 4546)),
    ((-2556, 0), (2951, -3134), (1649, -814)),
    ((1361, 0), (-2404, -57), (1244, 238), (453, -550)),
    ((895, 0), (800, 279), (56, -134), (-281, 212), (12, -375)),
    ((-233, 0), (369, 45), (187, 220), (-139, -123), (-142, 43), (21, 106)),
    ((64, 0), (64, -18), (77, 17), (-116, 49), (-41, -60), (15, 11), (-61, 73)),
)


def gyrofrequency_and_dip(latitude: float, longitude: float) -> tuple[float, float]:
    """fH (MHz) and the dip (degrees, positive downwards) above a place, in degrees N and E."""
    radius, east = EARTH_RADIUS + FIELD_HEIGHT, math.radians(longitude)
    north = math.radians(min(max(latitude, -89.9), 89.9))  # at a pole no way is east
    # The field is the slope of the potential, here over one km in each direction.
    here = _potential(radius, north, east)
    down = _potential(radius + 1, north, east) - here
    northward = here - _potential(radius, north + 1 / radius, east)
    eastward = here - _potential(radius, north, east + 1 / (radius * math.cos(north)))
    level = math.hypot(northward, eastward)
    return MHZ_PER_NANOTESLA * math.hypot(level, down), math.degrees(math.atan2(down, level))


def _potential(radius: float, north: float, east: float) -> float:
    """V = a Σ (a/r)ⁿ⁺¹ (g cos mφ + h sin mφ) Pₙᵐ(sin latitude), in nT km."""
    total = 0.0
    for n, row in enumerate(COEFFICIENTS, start=1):
        for m, (g, h) in enumerate(row):
            schmidt = (-1) ** m * math.sqrt((2 if m else 1) / math.perm(n + m, 2 * m))
            wave = g * math.cos(m * east) + h * math.sin(m * east)
            legendre = schmidt * lpmv(m, n, math.sin(north))
            total += (EARTH_RADIUS / radius) ** (n + 1) * wave * legendre
    return float(EARTH_RADIUS * total)


@dataclass(frozen=True)
class Field:
    """The Earth's magnetic field above a station. Its values are those at a height of 300 km.

    `invert` lets the field weaken with height from there, as the cube of the distance from the
    Earth's centre. The other functions take it to be the same at every height.

    Parameters
    ----------
    gyrofrequency : float
        fH = eB/2πm in MHz, at 300 km. A field of 35.7 µT gives 1 MHz.
    dip : float
        The field's angle below the horizontal, in degrees. Exactly ±90° is refused: along the
        field the ordinary wave does not turn back at fN = f.

    Examples
    --------
    >>> Field(1.2, 67)
    Field(gyrofrequency=1.2, dip=67.0)
    """

    gyrofrequency: float
    dip: float

    def __post_init__(self) -> None:
        name = _("The gyrofrequency")
        gyrofrequency = single(non_negative(self.gyrofrequency, name), name)
        dip = single(finite(self.dip, _("The dip")), _("The dip"))
        if abs(dip) >= 90:
            raise Refusal(_("The dip must be above −90° and below 90°, not {dip:g}°.", dip=dip))
        check_unit(gyrofrequency, "gyrofrequency")
        object.__setattr__(self, "gyrofrequency", gyrofrequency)
        object.__setattr__(self, "dip", dip)

    @classmethod
    def at(cls, latitude: float, longitude: float) -> Field:
        """The field 300 km above a place, from the IGRF-14 to degree 6, for the year 2025.

        Against the whole IGRF it is within 0.6% and 0.4° over Indonesia, and 2.5% and 1.5°
        anywhere. The dip over Indonesia drifts by up to 0.2° a year.

        Parameters
        ----------
        latitude : float
            In degrees north, so negative in the south.
        longitude : float
            In degrees east, so negative in the west.

        Returns
        -------
        Field

        Examples
        --------
        >>> padang = Field.at(-0.95, 100.35)
        >>> round(padang.gyrofrequency, 2), round(padang.dip)
        (1.02, -18)
        """
        north, east = finite(latitude, "latitude"), finite(longitude, "longitude")
        if north.ndim or east.ndim or abs(north) > 90 or abs(east) > 360:
            raise Refusal(
                _("A place is one latitude within ±90°, then one longitude within ±360°.")
            )
        return cls(*gyrofrequency_and_dip(float(north), float(east)))


def acting_field(field: Field | None, mode: str = "O") -> Field | None:
    """Check `field` and `mode`. A field too weak to change any digit comes back as None."""
    if mode not in ("O", "X"):
        raise Refusal(_('The mode must be "O" (ordinary) or "X" (extraordinary).'))
    if field is not None and not isinstance(field, Field):
        raise Refusal(_("The field must be None or a Field(gyrofrequency, dip)."))
    return field if field is not None and field.gyrofrequency > 1e-20 else None


def phase_index(
    plasma_frequency: ArrayLike,
    f: ArrayLike,
    field: Field | None = None,
    mode: str = "O",
    collision_frequency: ArrayLike = 0.0,
) -> Values:
    """The phase index μ: the real part of the Appleton–Hartree refractive index n.

    With no field and no collisions, μ = √(1 − fN²/f²).

    Parameters
    ----------
    plasma_frequency : float or array_like
        fN in MHz.
    f : float or array_like
        The wave's frequency in MHz.
    field : Field, optional
        The magnetic field.
    mode : {"O", "X"}
        The ordinary or the extraordinary wave.
    collision_frequency : float or array_like
        The collisions of an electron in one second.

    Returns
    -------
    float or ndarray
        μ, or NaN where n² < 0.

    Examples
    --------
    >>> round(phase_index(3, 5), 6)
    0.8
    """
    return unwrap(_indices(plasma_frequency, f, field, mode, collision_frequency)[0])


def group_index(
    plasma_frequency: ArrayLike,
    f: ArrayLike,
    field: Field | None = None,
    mode: str = "O",
    collision_frequency: ArrayLike = 0.0,
) -> Values:
    """The group index μ′ = d(fμ)/df: how many times slower than light a pulse travels.

    With no field and no collisions, μ′ = 1/√(1 − fN²/f²).

    Parameters
    ----------
    plasma_frequency : float or array_like
        fN in MHz.
    f : float or array_like
        The wave's frequency in MHz.
    field : Field, optional
        The magnetic field.
    mode : {"O", "X"}
        The ordinary or the extraordinary wave.
    collision_frequency : float or array_like
        The collisions of an electron in one second.

    Returns
    -------
    float or ndarray
        μ′, which is infinite at reflection and NaN where n² < 0.

    Examples
    --------
    >>> round(group_index(3, 5), 6)
    1.25
    """
    return unwrap(_indices(plasma_frequency, f, field, mode, collision_frequency)[1])


def reflecting_plasma_frequency(f: Array, field: Field | None, mode: str) -> Array:
    """The fN at which a wave turns back: f if ordinary, √(f² − f fH) if extraordinary."""
    field = acting_field(field, mode)
    if field is None or mode == "O":
        return f
    if (f <= field.gyrofrequency).any():
        raise Refusal(
            _(
                "The extraordinary trace starts above the gyrofrequency, {limit:g} MHz.",
                limit=field.gyrofrequency,
            )
        )
    return np.sqrt(f * (f - field.gyrofrequency))


def reflected_frequency(plasma_frequency: Values, field: Field | None, mode: str) -> Values:
    """The f that turns back at fN: fN itself, if the wave is ordinary."""
    return x_frequency(plasma_frequency, field.gyrofrequency if field and mode == "X" else 0.0)


def x_frequency(plasma_frequency: Values, gyrofrequency: Values) -> Values:
    """The extraordinary wave that turns back at fN: the root of f (f − fH) = fN², in MHz."""
    return gyrofrequency / 2 + np.hypot(gyrofrequency / 2, plasma_frequency)


def group_kernel(t: Array, f: Values, field: Field | None, mode: str = "O") -> Array:
    """μ′t without collisions, where t² = 1 − (fN / reflecting fN)², which is 1 − X for "O".

    Finite at reflection (t = 0), where μ′ is not, and 1 with no field. `t` and `f` broadcast,
    and are not checked.
    """
    if (field := acting_field(field, mode)) is None:
        return np.ones(np.broadcast_shapes(np.shape(t), np.shape(f)))
    inverse_y = f / field.gyrofrequency
    if mode == "O":
        s = t * t
        factor, product = _ordinary(1 - s, s, 1.0, inverse_y, field.dip)
        return product / np.sqrt(factor)
    y = 1 / inverse_y
    s = y + (1 - y) * t * t
    factor, product = _extraordinary(1 - s, s, 1.0, inverse_y, field.dip)
    return product / np.sqrt(factor * (1 - y))


def _indices(
    plasma_frequency: ArrayLike, f: ArrayLike, field: Field | None, mode: str, collisions: ArrayLike
) -> tuple[Array, Array]:
    plasma = non_negative(plasma_frequency, _("The plasma frequency"))
    f = positive(f, _("The frequency"))
    check_unit(plasma, "frequency")
    check_unit(f, "passing wave")
    z = non_negative(collisions, _("The collision frequency")) / (2e6 * np.pi * f)
    field = acting_field(field, mode)
    iz = 1j * z if z.any() else z
    x, u = (plasma / f) ** 2, 1 - iz
    s = (f - plasma) * (f + plasma) / f**2 - iz
    with np.errstate(divide="ignore", invalid="ignore"):
        if field is None:
            square, product = s / u, 1 + x * iz / (2 * u**2)
        elif mode == "O":
            factor, product = _ordinary(x, s, u, f / field.gyrofrequency, field.dip)
            square = factor * s
        else:
            factor, product = _extraordinary(x, s, u, f / field.gyrofrequency, field.dip)
            square = factor * (s - field.gyrofrequency / f)
        n = np.sqrt(square + 0.0)
        n = np.where((z == 0) & (square.real < 0), np.nan, n)
        # With no electrons n is 1, even at the gyrofrequency, where the formula is 0/0.
        return np.where(x == 0, 1.0, n.real), np.where(x == 0, 1.0, (product / n).real)


def _ordinary(x: Any, s: Any, u: Any, inverse_y: Any, dip: float) -> tuple[Any, Any]:
    """n²/s, and n d(fn)/df = 1 + X f (dD/df)/2D²."""
    q, root, cos2 = _coupling(s, inverse_y, dip)
    qs, half_iz = q * s, (1 - u) / 2
    d = u + qs
    half_slope = half_iz + (q * cos2 * (x + half_iz) - (qs * inverse_y) ** 2 * s) / root
    return (1 + q) / d, 1 + x * half_slope / (d * d)


def _extraordinary(x: Any, s: Any, u: Any, inverse_y: Any, dip: float) -> tuple[Any, Any]:
    """n²/(s − Y), and n d(fn)/df."""
    q, root, cos2 = _coupling(s, inverse_y, dip)
    p = cos2 / inverse_y**2 + q * s * s
    sd = u * s - p
    slope = (1 - u) * s * s + p * (2 * p * s * inverse_y**2 + cos2 * (2 * x + (1 - u))) / root
    return (s + 1 / inverse_y) / ((1 + q) * sd), 1 + x * slope / (2 * sd * sd)


def _coupling(s: Any, inverse_y: Any, dip: float) -> tuple[Any, Any, float]:
    """q, √(T² + 4Ls²)/Y² and cos² dip. Written in 1/Y, they stay finite at f = 0."""
    sin, cos2 = math.sin(math.radians(dip)), math.cos(math.radians(dip)) ** 2
    root = np.sqrt(cos2**2 + (2 * sin * inverse_y * s) ** 2)
    return 2 * sin**2 / (cos2 + root), root, cos2
