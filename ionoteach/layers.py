"""Model layers: profiles whose true heights are known exactly, to try the methods on."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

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
from ionoteach.propagation import magnetoionic
from ionoteach.propagation.magnetoionic import Field

_SEARCHED = 2001  # heights from the ground to the peak, at which a layer's valleys are looked for


@dataclass(frozen=True)
class Layer(ABC):
    """What all layers share. To make a new kind, derive from it and write `relative_density`.

    Its heights and its trace are then computed numerically. Where you know a closed form, also
    write `height_at` or `trace_at`. Set `rounded = True` if the peak is smooth, so that it gives
    no echo at fc, and name in `lengths` the fields that must be positive lengths in km.

    Parameters
    ----------
    critical_frequency : float
        fc in MHz: the plasma frequency at the peak.
    peak_height : float
        hm in km.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class CosineLayer(Layer):
    ...     half_thickness: float
    ...     lengths = ("half_thickness",)
    ...     rounded = True
    ...
    ...     def relative_density(self, h):
    ...         z = np.clip((h - self.peak_height) / self.half_thickness, -1, 1)
    ...         return (1 + np.cos(np.pi * z)) / 2
    >>> round(CosineLayer(8, 300, 90).true_height(4), 3)
    240.0
    """

    critical_frequency: float
    peak_height: float
    lengths: ClassVar[tuple[str, ...]] = ()
    rounded = False

    def __post_init__(self) -> None:
        self._check("critical_frequency", _("The critical frequency"), "frequency")
        self._check("peak_height", _("The peak height"), "height")
        for length in self.lengths:
            self._check(length, _("The layer's thickness"), "height")
        if not np.isclose(self.relative_density(np.array([self.peak_height])), 1).all():
            raise Refusal(_("relative_density must give 1 at the peak height."))
        if self.true_height(0) < 0:
            raise Refusal(_("The layer is so thick that its base is below the ground."))

    def _check(self, attribute: str, name: str, kind: str) -> None:
        value = single(positive(getattr(self, attribute), name), name)
        check_unit(value, kind)
        object.__setattr__(self, attribute, value)

    def plasma_frequency(self, h: ArrayLike) -> Values:
        """The profile itself: the plasma frequency at a height.

        Parameters
        ----------
        h : float or array_like
            The height in km.

        Returns
        -------
        float or ndarray
            fN in MHz.

        Examples
        --------
        >>> round(ParabolicLayer(7, 300, 100).plasma_frequency(240), 3)
        5.6
        """
        h = finite(h, _("The height"))
        check_unit(h, "height")
        return unwrap(self.critical_frequency * np.sqrt(self.relative_density(h)))

    def true_height(self, f: ArrayLike) -> Values:
        """The exact height, below the peak, at which the plasma frequency is `f`.

        Parameters
        ----------
        f : float or array_like
            In MHz, from 0, which gives the base, to fc, which gives the peak.

        Returns
        -------
        float or ndarray
            The height in km.

        Examples
        --------
        >>> ParabolicLayer(7, 300, 100).true_height([0, 5.6, 7])
        array([200., 240., 300.])
        """
        x = non_negative(f, _("The frequency")) / self.critical_frequency
        if (x > 1 + 1e-12).any():
            raise Refusal(
                _("The layer's plasma frequency ends at {fc:g} MHz.", fc=self.critical_frequency)
            )
        return unwrap(self.height_at(np.minimum(x, 1)))

    def virtual_height(self, f: ArrayLike, field: Field | None = None, mode: str = "O") -> Values:
        """The layer's trace: h′ = ∫ μ′ dh up to the reflection, equation (3-3).

        Parameters
        ----------
        f : float or array_like
            The wave's frequency in MHz. One with no echo is a ValueError: beyond the trace's
            end, and for a rounded peak at the end itself.
        field : Field, optional
            The magnetic field, taken to be the same at every height.
        mode : {"O", "X"}
            The ordinary or the extraordinary wave.

        Returns
        -------
        float or ndarray
            h′ in km.

        Examples
        --------
        >>> round(ParabolicLayer(7, 300, 100).virtual_height(5, Field(1.2, 67)), 1)
        271.1
        """
        f, field = non_negative(f, _("The frequency")), magnetoionic.acting_field(field, mode)
        fc = self.critical_frequency
        x = magnetoionic.reflecting_plasma_frequency(f, field, mode) / fc
        if (x >= 1 if self.rounded else x > 1 + 1e-12).any():
            raise Refusal(
                _(
                    "There is no echo at {f:g} MHz: the layer's trace ends at {end:g} MHz.",
                    f=float(f.max()),
                    end=magnetoionic.reflected_frequency(fc, field, mode),
                )
            )
        x = np.minimum(x, 1)
        return unwrap(self.trace_at(x) if field is None else self._sound(x, f, field, mode))

    def _sound(self, x: Array, f: Array, field: Field | None, mode: str) -> Array:
        from ionoteach.propagation.sounding import group_path  # a closed form needs none of it

        def square(h: Array) -> Array:
            return self.critical_frequency**2 * self.relative_density(h)

        edges, reflection = self.joints(), self.height_at(x.ravel())
        return group_path(square, edges, reflection, f.ravel(), field, mode).reshape(f.shape)

    @abstractmethod
    def relative_density(self, h: Array) -> Array:
        """N/Nm, from 0 to 1. A new kind of layer must write this.

        Parameters
        ----------
        h : ndarray
            The heights in km.

        Examples
        --------
        >>> ParabolicLayer(7, 300, 100).relative_density(np.array([200, 250, 300]))
        array([0.  , 0.75, 1.  ])
        """

    def height_at(self, x: Array) -> Array:
        """The lowest height in km at which fN/fc reaches `x`.

        Parameters
        ----------
        x : ndarray
            Values from 0 to 1.

        Examples
        --------
        >>> ParabolicLayer(7, 300, 100).height_at(np.array([0, 0.8]))
        array([200., 240.])
        """
        level = np.maximum(x**2, np.finfo(float).tiny)  # so that 0 gives the first electrons
        h = np.linspace(0, self.peak_height, _SEARCHED)
        above = np.searchsorted(np.maximum.accumulate(self.relative_density(h))[:-1], level)
        return first_reach(self.relative_density, level, h[np.maximum(above - 1, 0)], h[above])

    def trace_at(self, x: Array) -> Array:
        """h′ in km with no field.

        Parameters
        ----------
        x : ndarray
            Values of f/fc, from 0 to 1.

        Examples
        --------
        >>> ParabolicLayer(7, 300, 100).trace_at(np.array([0, 0.8])).round(1)
        array([200. , 287.9])
        """
        return self._sound(x, x * self.critical_frequency, None, "O")

    def joints(self) -> Array:
        """Heights in km, from the base to the peak, between which the density is smooth.

        Examples
        --------
        >>> ParabolicLayer(7, 300, 100).joints()
        array([200., 225., 250., 275., 300.])
        """
        return np.linspace(self.true_height(0), self.peak_height, 5)


def first_reach(rising: Callable[[Array], Array], level: Array, low: Values, high: Values) -> Array:
    """Where the function `rising` reaches `level`, between `low` and `high`: by bisection."""
    width = high - low
    for _bit in range(np.finfo(float).nmant):
        width = width / 2
        high = high - width * (rising(high - width) >= level)
    return high


@dataclass(frozen=True)
class ParabolicLayer(Layer):
    """A layer whose density is a parabola: N = Nm (1 − ((h − hm)/ym)²).

    With x = f/fc and no field, h = hm − ym √(1 − x²) and h′ = hm − ym + ym x artanh x.

    Parameters
    ----------
    critical_frequency : float
        fc in MHz: the plasma frequency at the peak.
    peak_height : float
        hm in km.
    half_thickness : float
        ym in km, from the base to the peak.

    Examples
    --------
    >>> layer = ParabolicLayer(7, 300, 100)
    >>> round(layer.true_height(5.6), 3), round(layer.virtual_height(5.6), 3)
    (240.0, 287.889)
    """

    half_thickness: float
    lengths = ("half_thickness",)
    rounded = True

    def full_wave_virtual_height(self, f: ArrayLike, collision_frequency: float = 0.0) -> Values:
        """The trace by the wave equation, with no field. It is finite at fc, and above it.

        Parameters
        ----------
        f : float or array_like
            The wave's frequency in MHz.
        collision_frequency : float
            The collisions of an electron in one second.

        Returns
        -------
        float or ndarray
            h′ in km.

        Examples
        --------
        >>> round(ParabolicLayer(7, 300, 100).full_wave_virtual_height(7), 1)
        812.5
        """
        from ionoteach.propagation.wave import parabolic_path  # only lesson 8 needs waves

        fc, ym = self.critical_frequency, self.half_thickness
        return self.peak_height - ym + parabolic_path(f, fc, ym, collision_frequency)

    def echo_loss(self, f: ArrayLike, collision_frequency: float = 0.0) -> Values:
        """What the echo loses, with no field, to collisions and by passing through the layer.

        Parameters
        ----------
        f : float or array_like
            The wave's frequency in MHz.
        collision_frequency : float
            The collisions of an electron in one second.

        Returns
        -------
        float or ndarray
            The loss in dB: −20 log₁₀|R|, where R is the reflection coefficient.

        Examples
        --------
        >>> round(ParabolicLayer(7, 300, 100).echo_loss(7), 2)  # half the power comes back
        3.01
        """
        from ionoteach.propagation.wave import parabolic_loss

        return parabolic_loss(f, self.critical_frequency, self.half_thickness, collision_frequency)

    def relative_density(self, h: Array) -> Array:
        z = (h - self.peak_height) / self.half_thickness
        return np.maximum((1 - z) * (1 + z), 0)

    def height_at(self, x: Array) -> Array:
        return self.peak_height - self.half_thickness * np.sqrt((1 - x) * (1 + x))

    def trace_at(self, x: Array) -> Array:
        return self.peak_height - self.half_thickness * (1 - x * np.arctanh(x))


@dataclass(frozen=True)
class ChapmanLayer(Layer):
    """Chapman's layer: N = Nm exp((1 − z − e^−z)/2), with z = (h − hm)/H.

    It has no base but the ground, so both heights are 0 at f = 0. Its h′ has no closed form.

    Parameters
    ----------
    critical_frequency : float
        fc in MHz: the plasma frequency at the peak.
    peak_height : float
        hm in km.
    scale_height : float
        H in km.

    Examples
    --------
    >>> layer = ChapmanLayer(7, 300, 60)
    >>> round(layer.true_height(5), 1), round(layer.virtual_height(5), 1)
    (222.5, 271.2)
    """

    scale_height: float
    lengths = ("scale_height",)
    rounded = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.scale_height > self.peak_height:  # the two are swapped
            raise Refusal(_("The layer is so thick that its base is below the ground."))

    def relative_density(self, h: Array) -> Array:
        depth = np.minimum((self.peak_height - h) / self.scale_height, 50)
        return np.exp((depth - np.expm1(depth)) / 2)

    def height_at(self, x: Array) -> Array:
        height = self.peak_height - self.scale_height * chapman_depth(x)
        return np.where(x > 0, np.maximum(height, 0), 0.0)


def chapman_depth(x: Array) -> Array:
    """The scale heights d below the peak where fN/fc = x: e^d − 1 − d = −4 ln x, by Newton."""
    target = -4 * np.log(np.maximum(x, 1e-300))
    depth = np.log1p(target + np.sqrt(2 * target))
    for _step in range(4):
        slope = np.expm1(depth)
        depth = depth - (slope - depth - target) / np.maximum(slope, 1e-300)
    return depth


@dataclass(frozen=True)
class LinearLayer(Layer):
    """A layer whose density rises linearly to the peak, and falls likewise above it.

    With x = f/fc and no field, h = hm − d + d x² and h′ = hm − d + 2d x².

    Parameters
    ----------
    critical_frequency : float
        fc in MHz: the plasma frequency at the peak.
    peak_height : float
        hm in km.
    thickness : float
        d in km, from the base to the peak.

    Examples
    --------
    >>> layer = LinearLayer(8, 300, 100)
    >>> layer.true_height(4), layer.virtual_height(4)
    (225.0, 250.0)
    """

    thickness: float
    lengths = ("thickness",)

    def relative_density(self, h: Array) -> Array:
        return np.maximum(1 - np.abs(h - self.peak_height) / self.thickness, 0)

    def height_at(self, x: Array) -> Array:
        return self.peak_height - self.thickness * (1 - x**2)

    def trace_at(self, x: Array) -> Array:
        return self.peak_height - self.thickness * (1 - 2 * x**2)


@dataclass(frozen=True)
class KinkLayer(Layer):
    """A layer whose plasma frequency rises linearly to the peak, and falls likewise above it.

    With x = f/fc and no field, h = hm − d + d x and h′ = hm − d + (π/2) d x: a straight trace.
    Mirrored about f = 0, as the rule reads it, the trace has a corner there.

    Parameters
    ----------
    critical_frequency : float
        fc in MHz: the plasma frequency at the peak.
    peak_height : float
        hm in km.
    thickness : float
        d in km, from the base to the peak.

    Examples
    --------
    >>> layer = KinkLayer(8, 300, 100)
    >>> layer.true_height(4), round(layer.virtual_height(4), 1)
    (250.0, 278.5)
    """

    thickness: float
    lengths = ("thickness",)

    def relative_density(self, h: Array) -> Array:
        return np.maximum(1 - np.abs(h - self.peak_height) / self.thickness, 0) ** 2

    def height_at(self, x: Array) -> Array:
        return self.peak_height - self.thickness * (1 - x)

    def trace_at(self, x: Array) -> Array:
        return self.peak_height - self.thickness * (1 - np.pi / 2 * x)


#: The layers whose traces are known to be smooth between their ends.
MODELS = (ParabolicLayer, ChapmanLayer, LinearLayer, KinkLayer)
