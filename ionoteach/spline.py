"""A cubic spline that never overshoots the points it joins."""

import numpy as np
from scipy.interpolate import PPoly, splev, splrep

from ionoteach.arguments import Array


def limited_spline(x: Array, y: Array) -> PPoly:
    """The not-a-knot spline through (x, y), x rising, kept monotonic between each two points.

    A cubic is monotonic if its end slopes lie between 0 and 3 times its chord's. Smooth data
    obey that already, so the limit acts only at steps, gaps, cusps and turning points.
    """
    width = x[1:] - x[:-1]
    chord = (y[1:] - y[:-1]) / width
    limit = 3 * np.concatenate([chord[:1], chord, chord[-1:]])
    upper, lower = np.maximum(limit, 0), np.minimum(limit, 0)
    slope = splev(x, splrep(x, y, k=min(3, width.size)), der=1)
    slope = np.clip(slope, np.maximum(lower[:-1], lower[1:]), np.minimum(upper[:-1], upper[1:]))
    # CubicSpline and CubicHermiteSpline give the same curve, but their checks of the input add
    # a quarter to the time of `invert`, which builds many splines.
    bend = (slope[:-1] + slope[1:] - 2 * chord) / width
    terms = [bend / width, (chord - slope[:-1]) / width - bend, slope[:-1], y[:-1]]
    return PPoly.construct_fast(np.array(terms), x)
