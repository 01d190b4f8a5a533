"""Electron density and plasma frequency: two names for one quantity."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import e, epsilon_0, m_e, mega

from ionoteach.arguments import Values, check_unit, non_negative, unwrap
from ionoteach.language import _

_DENSITY_AT_1_MHZ = epsilon_0 * m_e * (2 * np.pi * mega / e) ** 2


def electron_density(plasma_frequency: ArrayLike) -> Values:
    """The electron density of a plasma frequency: N = ε0 m (2π fN / e)².

    Parameters
    ----------
    plasma_frequency : float or array_like
        fN in MHz.

    Returns
    -------
    float or ndarray
        N in m⁻³.

    Examples
    --------
    >>> f"{electron_density(7):.3e}"
    '6.078e+11'
    """
    frequency = non_negative(plasma_frequency, _("The plasma frequency"))
    check_unit(frequency, "frequency")
    return unwrap(_DENSITY_AT_1_MHZ * frequency**2)


def plasma_frequency(density: ArrayLike) -> Values:
    """The plasma frequency of an electron density: fN = √(N e² / ε0 m) / 2π.

    Parameters
    ----------
    density : float or array_like
        N in m⁻³.

    Returns
    -------
    float or ndarray
        fN in MHz.

    Examples
    --------
    >>> round(plasma_frequency(1e12), 2)
    8.98
    """
    density = non_negative(density, _("The electron density"))
    check_unit(density, "density")
    return unwrap(np.sqrt(density / _DENSITY_AT_1_MHZ))
