"""Lesson 1's exercises: one check for each."""

from collections.abc import Callable

import numpy as np
from scipy.constants import c

from ionoteach.arguments import Array
from ionoteach.course.models import PARABOLA
from ionoteach.homework.own_function import Overlay, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _
from ionoteach.plasma import electron_density
from ionoteach.propagation.magnetoionic import group_index


@exercise("echoes.delay")
def delay(answer: object) -> Verdict:
    """The virtual height of an echo that returns after 2.4 ms."""
    right = c * 2.4e-3 / 2 / 1000
    mistakes = [(2 * right, _("That is the whole path. The pulse goes up and comes down."))]
    praise = _("The pulse turned somewhere below that height.")
    return compare(answer, right, 0.6, mistakes, praise)


@exercise("echoes.density")
def density(answer: object) -> Verdict:
    """The peak density, in 10¹¹ m⁻³, of a layer whose echoes end at 5 MHz."""
    unit = 1e11
    right = electron_density(5) / unit
    mistakes = [
        (right / 5, _("The density goes as the square of the frequency.")),
        (electron_density(7) / unit, _("Use the frequency at which this trace ends.")),
    ]
    praise = _("An ionogram gives the peak density at a glance. Its height takes more work.")
    return compare(answer, right, 0.02, mistakes, praise)


@exercise("echoes.slab")
def slab(answer: object) -> Verdict:
    """A 5 MHz pulse crosses 50 km of 3 MHz plasma on its way to a mirror at 200 km."""
    mirror, thickness, index = 200, 50, group_index(3, 5)
    empty = mirror - thickness
    mistakes = [
        (mirror, _("That is the true height. The slab delays the pulse.")),
        (empty + thickness / index, _("You used the phase index. A pulse needs 1/μ.")),
        (thickness * index, _("That is the slab alone. Add the empty space.")),
        (empty - 50 + thickness * index, _("Add the 50 km of empty space above the slab.")),
        (mirror + thickness * index, _("You counted the slab twice, once as empty space.")),
        (empty + thickness * index**2, _("You left out the square root.")),
    ]
    praise = _("Every electron below the turning point adds to the delay.")
    return compare(answer, empty + thickness * index, 0.1, mistakes, praise)


@exercise("echoes.forward")
def forward(answer: object) -> Verdict:
    """A function (f, fN, dh) that adds up (3-3) over slices, as far as the first that reflects."""

    def crossed(f: float, plasma: Array) -> Array:
        return plasma[: np.argmax(plasma >= f)]

    def summed(power: float, slices: Callable[..., Array] = crossed) -> Callable[..., float]:
        return lambda f, plasma, dh: dh * np.sum((1 - (slices(f, plasma) / f) ** 2) ** power)

    def ionogram(function: Callable[..., float]) -> tuple[Array, list[float]]:
        dh, sweep = 0.05, np.linspace(0.5, 6.8, 15)
        plasma = PARABOLA.plasma_frequency(np.arange(dh / 2, 400, dh))
        return sweep, [function(f, plasma, dh) for f in sweep]

    right = summed(-1 / 2)
    too_far = _("Stop before the first slice with f_N ≥ f: the pulse does not cross it.")
    early_return = _("That is the first slice alone. Move return out of the loop.")
    cases = [
        (5.0, np.array([0.0, 3, 4, 6]), 10.0),
        (2.5, np.array([0.0, 0, 2, 3, 1, 4]), 50.0),
        (5.0, np.array([0.0, 4, 3, 4.8, 5, 7]), 2.0),
    ]
    mistakes = [
        (summed(1 / 2), _("You used the phase index. A pulse needs 1/μ.")),
        (summed(-1), _("You left out the square root.")),
        (summed(0), _("That is the true height. Each slice counts as μ′ dh.")),
        (lambda f, plasma, dh: right(f, plasma, 1), _("Multiply each index by dh.")),
        (
            summed(-1 / 2, lambda f, plasma: plasma[plasma < f]),
            _("The pulse never reaches the slices above the first that reflects it."),
        ),
        (summed(-1 / 2, lambda f, plasma: plasma[:1]), early_return),
        (summed(-1 / 2, lambda f, plasma: plasma), too_far),
        (summed(-1 / 2, lambda f, plasma: plasma[: np.argmax(plasma > f)]), too_far),
    ]
    praise = _("You have built an ionosonde.")
    xlabel = _("frequency $f$ (MHz), for the parabolic layer in thin slices")
    overlay = Overlay(ionogram, xlabel, _("virtual height $h'$ (km)"))
    return compare_function(answer, cases, right, 1e-6, mistakes, praise, overlay)
