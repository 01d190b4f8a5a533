"""The Earth's magnetic field 300 km above a place, from the IGRF.

The International Geomagnetic Reference Field (IGRF-14, doi:10.5281/zenodo.14012302) is a sum of
spherical harmonics. These are its 48 coefficients up to degree 6, for the start of 2025. The
Earth is taken for a sphere. `Field.at` states the error.
"""

import math

from scipy.special import lpmv

EARTH_RADIUS = 6371.2  # km
FIELD_HEIGHT = 300.0  # km; where a station's gyrofrequency is quoted
MHZ_PER_NANOTESLA = 2.79925e-5  # fH = eB / 2πm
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
