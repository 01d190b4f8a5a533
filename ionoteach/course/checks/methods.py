"""Lesson 6's exercises: one check for each."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ionoteach.arguments import Array
from ionoteach.course.models import PARABOLA
from ionoteach.homework.own_function import Overlay, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, compare
from ionoteach.language import _
from ionoteach.methods.lamination import area_height
from ionoteach.trace import Trace


@exercise("methods.area")
def area(answer: object) -> Verdict:
    """Manning's area at fv = 4 MHz, from three echoes."""
    trace = Trace([0, 2, 4], [200, 220, 320])
    right = area_height(trace, 4)
    low, high = (trace.virtual_height[:-1] + trace.virtual_height[1:]) / 2
    mistakes = [
        ((low + high) / 2, _("You gave the two strips the same width. In θ they differ.")),
        (trace.virtual_height.mean(), _("A plain mean needs equal steps in θ. These are not.")),
        ((2 * low + high) / 3, _("The widths are swapped: θ is 0 at f_v, and 90° at f = 0.")),
        (right * np.pi / 2, _("That is the area. Divide it by its width, π/2.")),
        (right * 90, _("That is the area in km × degrees. Divide it by its width, 90°.")),
        (right * 180 / np.pi, _("The factor 2/π is for radians. For degrees it is 1/90.")),
    ]
    praise = _("The upper half of the frequencies fills two thirds of the angle.")
    return compare(answer, right, 0.6, mistakes, praise)


@exercise("methods.lamination")
def lamination(answer: object) -> Verdict:
    """Two slabs above a base at 200 km, from echoes at 3 and 5 MHz."""
    base, first, second = 200, 36, 95  # km; the echoes are measured from the base
    own, through, top = (_mean_index(*slab) for slab in [(3, 0, 3), (5, 0, 3), (5, 3, 5)])

    def height(lower: float, index_below: float, index_above: float) -> float:
        return base + lower + (second - index_below * lower) / index_above

    right = height(first / own, through, top)
    mistakes = [
        (right - base, _("That is the thickness of the two slabs. Add the base.")),
        (right - base - first / own, _("That is the upper slab alone. Add what lies below.")),
        (right - first / own, _("You left out the thickness of the lower slab.")),
        (height(first / own, 1, top), _("The lower slab slows the 5 MHz pulse too.")),
        (
            height(first / own, own, top),
            _("The lower slab slows 5 MHz less than 3 MHz. Work out its index again."),
        ),
        (
            height(first / own, through, own),
            _("The upper slab starts at 3 MHz, not at 0, so its mean index is not 2."),
        ),
        (
            height(first, through, top),
            _("36 km is the virtual thickness of the lower slab. Divide it by the index."),
        ),
    ]
    praise = _("Each height rests on those below it, and inherits their errors.")
    return compare(answer, right, 0.15, mistakes, praise)


@exercise("methods.slabs")
def slabs(answer: object) -> Verdict:
    """A function (f, virtual) that laminates a trace, whose first echo comes from the base."""
    f = np.linspace(0.5, 6.5, 9)
    parabola = f, PARABOLA.virtual_height(f)
    tables = [([0, 3, 5], [200, 236, 295]), ([1, 2, 4, 5], [90, 99, 150, 220])]

    def with_index(index: Callable[[float, float, float], float]) -> Callable[..., Array]:
        return partial(_laminate, index=index)

    cases = [*(tuple(np.array(table, float)) for table in tables), parabola]
    mistakes = [
        (
            lambda f, virtual: _laminate(f, virtual) - virtual[0],
            _("Those are heights above the base. Add the base."),
        ),
        (
            lambda f, virtual: _laminate(f, virtual)[1:],
            _("Give a height for the first echo too: that of the base."),
        ),
        (
            lambda f, virtual: _laminate(f, virtual)[-1],
            _("That is the last height alone. Give one for every echo."),
        ),
        (
            lambda f, virtual: np.append(virtual[0], np.diff(_laminate(f, virtual))),
            _("Those are the slabs' thicknesses. Stack each on the height below it."),
        ),
        (
            with_index(lambda f, low, high: _mean_index(f, low, high) if f == high else 0),
            _("First subtract what the lower slabs add to this echo."),
        ),
        (
            with_index(lambda f, low, high: _mean_index(f, low, high) if f == high else 1),
            _("The lower slabs slow this pulse too: multiply each by its mean index."),
        ),
        (
            with_index(lambda f, low, high: _mean_index(high, low, high)),
            _("A slab's index depends on the pulse. Work it out again for each echo."),
        ),
        (
            with_index(lambda f, low, high: 1 if f == high else _mean_index(f, low, high)),
            _("What is left is the new slab's virtual thickness. Divide it by the index."),
        ),
    ]
    praise = _("You have inverted a trace with no Abel integral at all.")
    overlay = Overlay(
        lambda function: (f, function(*map(np.copy, parabola))),
        _("plasma frequency (MHz)"),
        "$h_T$ (km)",
    )
    return compare_function(answer, cases, _laminate, 1e-6, mistakes, praise, overlay)


@exercise("methods.fraction")
def fraction(answer: object) -> Verdict:
    """The f/fc at which h′ = hm, for a density linear in height: hm − d + 2d x² = hm."""
    mistakes = [
        (5 / 6, _("Five-sixths belongs to the parabola. Solve h′ = h_m for this layer.")),
        (1 / 2, _("That is x². Take its square root.")),
        (1, _("There the true height is h_m. The virtual height gets there sooner.")),
        (7 * np.sqrt(1 / 2), _("That is a frequency in MHz. Divide it by f_c.")),
    ]
    praise = _("The fraction depends on the layer's shape, which one reading cannot tell you.")
    return compare(answer, np.sqrt(1 / 2), 0.006, mistakes, praise)


def _mean_index(f: float, low: float, high: float) -> float:
    """The mean μ′ at `f` of a slab whose density is linear between two plasma frequencies."""
    return 2 * f / (np.sqrt(f**2 - low**2) + np.sqrt(f**2 - high**2))


def _laminate(
    f: Array, virtual: Array, index: Callable[[float, float, float], float] = _mean_index
) -> Array:
    thickness: list[float] = []
    for i in range(1, len(f)):
        below = sum(thickness[j] * index(f[i], f[j], f[j + 1]) for j in range(i - 1))
        thickness.append((virtual[i] - virtual[0] - below) / index(f[i], f[i - 1], f[i]))
    return virtual[0] + np.cumsum([0, *thickness])
