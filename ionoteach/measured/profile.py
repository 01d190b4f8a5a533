"""What an inversion returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from ionoteach.arguments import Array, Values, non_negative, unwrap
from ionoteach.language import _
from ionoteach.plasma import electron_density
from ionoteach.propagation.delay import sound
from ionoteach.propagation.magnetoionic import Field, acting_field


@dataclass(frozen=True)
class Peak:
    """The top of the layer: foF2 in MHz, hmF2 in km, and NmF2 in m⁻³.

    `low` and `high` are the ends of hmF2's 90% interval, in km.
    """

    critical_frequency: float
    height: float
    low: float
    high: float

    @property
    def density(self) -> float:
        return electron_density(self.critical_frequency)


@dataclass(frozen=True, eq=False)
class Profile:
    """What `invert` returns: the true height at each plasma frequency, and its 90% interval.

    Parameters
    ----------
    frequency : array
        The plasma frequencies in MHz. `density` gives them as electrons per m³.
    true_height, low, high : array
        The true heights in km, and the two ends of their interval.
    peak : Peak or None
        The peak's `critical_frequency` (MHz), `height` (km) and `density` (m⁻³). It is None where
        the trace stops too early to show one.
    notes : tuple of str
        Sentences on what the result leans on, and what is doubtful about it.
    curve : pair of arrays, optional
        The whole profile, with its valley and peak, as heights (km) and plasma frequencies (MHz).
    field : Field, optional
        The magnetic field that was allowed for.
    why_no_peak : str
        The reason, where `peak` is None.

    Examples
    --------
    >>> import ionoteach as it
    >>> f = np.arange(1, 6.95, 0.1)
    >>> profile = it.invert(it.Trace(f, it.ParabolicLayer(7, 300, 100).virtual_height(f)), 5)
    >>> profile.true_height.round(), round(profile.peak.height)
    (array([230.]), 300)
    """

    frequency: Array
    true_height: Array
    low: Array
    high: Array
    peak: Peak | None
    notes: tuple[str, ...]
    curve: tuple[Array, Array] | None = None
    field: Field | None = None
    why_no_peak: str = ""

    @property
    def density(self) -> Array:
        """The electron density (m⁻³) at each height."""
        return electron_density(self.frequency)

    def virtual_height(self, f: ArrayLike, mode: str = "O") -> Values:
        """The trace that this profile would give, to compare with the one that was measured.

        Parameters
        ----------
        f : float or array
            The wave's frequency in MHz.
        mode : {"O", "X"}
            The ordinary or the extraordinary ray.

        Returns
        -------
        float or array
            The virtual height h′ = ∫ μ′ dh in km, or NaN where there is no echo.

        Examples
        --------
        >>> import ionoteach as it
        >>> f = np.arange(1, 6.95, 0.1)
        >>> profile = it.invert(it.Trace(f, it.ParabolicLayer(7, 300, 100).virtual_height(f)))
        >>> round(profile.virtual_height(5))
        264
        """
        f, field = non_negative(f, _("The frequency")), acting_field(self.field, mode)
        height, plasma = self.curve or (self.true_height, self.frequency)
        rows = np.arange(height.size)
        fine = np.interp(np.linspace(0, rows[-1], 3 * rows[-1] + 1), rows, height)
        plasma = np.sqrt(np.abs(PchipInterpolator(height, plasma**2)(fine)))
        virtual = sound(fine, plasma, np.maximum(f.ravel(), 1e-9), field, mode)
        return unwrap(virtual.reshape(f.shape))

    def __repr__(self) -> str:
        f, height = self.frequency, self.true_height
        peak = self.peak and f"{self.peak.critical_frequency:.2f} MHz, {self.peak.height:.1f} km"
        return (
            f"<Profile: {f.size} × h, {f.min():g}–{f.max():g} MHz, "
            f"{height.min():.1f}–{height.max():.1f} km; peak: {peak}; notes: {len(self.notes)}>"
        )
