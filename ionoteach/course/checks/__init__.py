"""The checks of the course's exercises: "abel.name" is registered in `abel.py`.

Here stands what the checks of several lessons try a student's rule with.
"""

import numpy as np

from ionoteach.arguments import Array
from ionoteach.course.models import PARABOLA
from ionoteach.homework.own_function import Overlay, Shown
from ionoteach.language import _

# Not an even function, so that a reading at a negative frequency shows.
CUBIC = Shown("lambda f: 20 + 3 * f**3", lambda f: 20 + 3 * f**3)


def all_angles(n: int) -> Array:
    """θ_k for k = 1…n, those beyond π/2 too."""
    return (2 * np.arange(1, n + 1) - 1) * np.pi / (2 * n)


def profile_overlay(n: int) -> Overlay:
    """The heights that a function (trace, fv, n, h0) gives for the parabolic layer."""
    sweep, trace = np.linspace(0.5, 6.9, 17), Shown("trace", PARABOLA.virtual_height)
    return Overlay(
        lambda rule: (sweep, [rule(trace, fv, n, 0) for fv in sweep]),
        _("$f_v$ (MHz), for a parabolic layer and $n$ = {n}", n=n),
        "$h_T$ (km)",
    )
