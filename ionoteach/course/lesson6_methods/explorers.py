"""Lesson 6's explorers: controls wired to its figures."""

from __future__ import annotations

from functools import partial

from ionoteach.course.common.controls import layer_menu, menu, slider
from ionoteach.course.common.live import Live
from ionoteach.course.common.models import PARABOLA
from ionoteach.course.lesson6_methods.contest import steps_in_f, steps_in_theta
from ionoteach.course.lesson6_methods.figures import (
    READINGS,
    contest_scene,
    peak_scene,
    singularity_scene,
)
from ionoteach.language import _, number

# The lesson asks what happens on the parabola, so the explorers open on another layer.
_LAYERS = "linear", "parabolic", "kink", "chapman"


def methods_explorer() -> Live:
    """Give six methods the same number of readings, and compare their errors at one f_v.

    Returns
    -------
    Live
        A slider for the number of `readings`, and menus for the layer, the steps and fv in MHz.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.methods_explorer()
    >>> explorer.sliders["readings"].value = 4
    >>> print(explorer.sentence)
    Result minus truth, in km: the paper's rule +0.000; ...
    """
    frequencies = {number(fv): fv for fv in (6.3, 6.9, 3.5)}
    tables = {_("equal steps in θ"): steps_in_theta, _("equal steps in f"): steps_in_f}
    return Live(
        contest_scene,
        sliders={"readings": slider(_("readings"), 5, READINGS[0], READINGS[-1])},
        choices={
            "layer": layer_menu(*_LAYERS),
            "steps": menu(_("table"), tables),
            "fv": menu("fᵥ (MHz)", frequencies),
        },
    )


def singularity_explorer() -> Live:
    """Add up the Abel integral by trapezoids, against frequency and against the angle.

    Returns
    -------
    Live
        A slider for the number of `readings`.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.singularity_explorer()
    >>> explorer.sliders["readings"].value = 40
    >>> print(explorer.sentence)
    With 40 readings the error is -34.5 km against f, and -0.29 km against θ.
    """
    scene = partial(singularity_scene, PARABOLA, 6.3)
    return Live(scene, {"readings": slider(_("readings"), 10, 5, 100, 5)})


def peak_explorer() -> Live:
    """Find the height of the peak by the five-sixths rule, and by the paper's rule.

    Returns
    -------
    Live
        A slider for `n`, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.peak_explorer()
    >>> explorer.sliders["n"].value = 2
    >>> print(explorer.sentence)
    The peak is at 300.0 km. The five-sixths rule gives 338.9 km. ... gives 300.0 km.
    """
    return Live(peak_scene, {"n": slider("n", 10, 2, 20, 2)}, {"layer": layer_menu(*_LAYERS)})
