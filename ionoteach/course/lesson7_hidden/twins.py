"""A daytime profile with a valley, and its twin: the profile with none that has the same trace.

Above foE, a slab dh of the valley, of plasma frequency fN, adds f dh/√(f² − fN²) to h′. Put that
into (3-6), and the slab counts for only (2/π) arctan √((fv² − foE²)/(foE² − fN²)) of its thickness.
Only the ordinary traces agree: the extraordinary wave weighs the same slabs differently.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike
from scipy.special import ellipk

from ionoteach.arguments import Array, Values, unwrap
from ionoteach.layers import ParabolicLayer
from ionoteach.measured.ionogram import Ionogram
from ionoteach.propagation.delay import sound
from ionoteach.propagation.magnetoionic import Field
from ionoteach.propagation.sounding import virtual_height
from ionoteach.trace import Trace

FV = 5.0  # MHz, throughout the lesson
X_PROBE = 4.0  # MHz: the extraordinary echo that the lesson quotes
#: On the dip equator the ordinary wave does not feel the field, so (3-6) holds for it exactly.
EQUATOR = Field(1.2, 0)
E_LAYER = ParabolicLayer(3, 110, 20)
FOE, FOF2, F_THICKNESS = E_LAYER.critical_frequency, 7.0, 100.0  # MHz, MHz, km
_FOOT = np.sqrt(1 - (FOE / FOF2) ** 2)  # (hm − h)/ym where the F layer has fN = foE
_SLABS, _SHARES = leggauss(48)


@dataclass(frozen=True)
class Daytime:
    """A parabolic E layer up to its peak, a valley `width` km wide, and a parabolic F layer.

    A fraction u of the way through the valley, N = NmE (1 − `depth` sin² πu).
    """

    width: float = 40.0
    depth: float = 0.3

    def plasma_frequency(self, h: Array) -> Array:
        """fN in MHz at the heights h in km."""
        above = h - E_LAYER.peak_height
        dip = self.depth * np.sin(np.pi * above / (self.width or 1)) ** 2
        z = _FOOT - (above - self.width) / F_THICKNESS
        return np.select(
            [above <= 0, above < self.width],
            [E_LAYER.plasma_frequency(h), FOE * np.sqrt(1 - dip)],
            FOF2 * np.sqrt(np.maximum(1 - z**2, 0)),
        )

    def true_height(self, f: ArrayLike) -> Values:
        """The height in km at which the wave f (MHz) turns back."""
        f = np.asarray(f, dtype=float)
        in_f_layer = self.width + F_THICKNESS * (_FOOT - np.sqrt(1 - (f / FOF2) ** 2))
        return unwrap(E_LAYER.true_height(np.minimum(f, FOE)) + np.where(f > FOE, in_f_layer, 0))

    def twin_height(self, f: ArrayLike) -> Values:
        """The height in km of the twin at the plasma frequency f. It is what (3-6) returns."""
        f = np.asarray(f, dtype=float)
        excess = np.sqrt(np.maximum(f**2 - FOE**2, 0))[..., np.newaxis]
        deficit = FOE * np.sqrt(self.depth) * np.sin(np.pi * (_SLABS + 1) / 4)
        lost = self.width / np.pi * np.arctan2(deficit, excess) @ _SHARES
        return unwrap(self.true_height(f) - np.where(f > FOE, lost, 0))

    def twin(self, rows: int = 180) -> tuple[Array, Array]:
        """The twin as a table (heights, plasma frequencies), whose rows crowd towards the peaks."""
        below_e_peak = np.linspace(1, 0, rows // 3)
        below_f_peak = _FOOT * np.cos(np.pi / 2 * np.linspace(0, 1, rows)[1:] ** 1.5) ** 2
        f = np.append(FOE * np.sqrt(1 - below_e_peak**2), FOF2 * np.sqrt(1 - below_f_peak**2))
        return self.twin_height(f), f

    def virtual_height(self, f: ArrayLike) -> Values:
        """The ordinary h′ in km of both profiles, below foF2. It is infinite at foE: the cusp."""
        f = np.asarray(f, dtype=float)
        x, upper = f / FOE, f > FOE
        height = np.full(f.shape, E_LAYER.true_height(0))
        height[~upper] += E_LAYER.half_thickness * x[~upper] * np.arctanh(x[~upper])
        f, x = f[upper], x[upper]
        height[upper] += (
            E_LAYER.half_thickness * x * np.arctanh(1 / x)
            + self.width * 2 / np.pi * x / np.sqrt(x**2 - 1) * ellipk(-self.depth / (x**2 - 1))
            + F_THICKNESS * f / FOF2 * np.arccosh(_FOOT / np.sqrt(1 - (f / FOF2) ** 2))
        )
        return unwrap(height)

    def extraordinary_heights(self, f: Array) -> tuple[Array, Array]:
        """The extraordinary h′ in km on the dip equator: this profile's, and its twin's."""
        twin, valley = self.twin(), E_LAYER.peak_height + np.linspace(0, self.width, 60)
        heights = np.union1d(self.true_height(twin[1]), valley)
        real = heights, self.plasma_frequency(heights)  # a table is sounded five times as fast
        return virtual_height(real, f, EQUATOR, "X"), virtual_height(twin, f, EQUATOR, "X")


def twin_ionograms(width: float, depth: float) -> tuple[list[Values], list[Ionogram]]:
    """The true heights (km) at 5 MHz and the synthetic ionograms of a `Daytime` and of its twin.

    The echoes are 0.1 MHz apart, on the dip equator. Only the two X traces differ.
    """
    day = Daytime(width, depth)
    f_e, f_f, f_x = np.arange(10, 30) / 10, np.arange(31, 70) / 10, np.arange(38, 75) / 10
    ordinary = {"E": Trace(f_e, day.virtual_height(f_e)), "F2": Trace(f_f, day.virtual_height(f_f))}
    h = np.arange(90, day.true_height(FOF2), 0.25)
    # `sound` lets the field weaken with height, as `invert` expects of a real ionogram.
    profiles = (h, day.plasma_frequency(h)), day.twin()
    x_traces = [Trace(f_x, sound(z, plasma, f_x, EQUATOR, "X")) for z, plasma in profiles]
    ionograms = [Ionogram(ordinary, EQUATOR, x_trace=x_trace) for x_trace in x_traces]
    return [day.true_height(FV), day.twin_height(FV)], ionograms
