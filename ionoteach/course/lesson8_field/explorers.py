"""Lesson 8's explorers: controls wired to its figures."""

from __future__ import annotations

from ionoteach.course.common.controls import menu, slider
from ionoteach.course.common.live import Live
from ionoteach.course.lesson8_field.figures import (
    collisions_scene,
    dip_scene,
    soundings,
    wave_scene,
    weights_scene,
)
from ionoteach.language import _


def dip_explorer() -> Live:
    """The ordinary and extraordinary traces of a layer, from the dip equator to the pole.

    Returns
    -------
    Live
        Sliders for the `dip` in degrees and the `gyrofrequency` in MHz, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.dip_explorer()
    >>> explorer.sliders["dip"].value = 20
    >>> print(explorer.sentence)
    At 5 MHz the field changes the ordinary echo's height by 1.3 km. ...
    """
    return Live(
        dip_scene,
        sliders={
            "dip": slider(_("dip (°)"), 67, 0, 89),
            "gyrofrequency": slider("fH (MHz)", 1.2, 0, 1.6, 0.1),
        },
        choices={"sound": menu(_("layer"), soundings())},
    )


def field_weights_explorer() -> Live:
    """The error of ignoring the field, and the weights that remove it.

    Returns
    -------
    Live
        Sliders for the `dip` in degrees and for `n`.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.field_weights_explorer()
    >>> explorer.sliders["dip"].value = 67
    >>> print(explorer.sentence)
    At f_v = 6.3 MHz the size of the error is 7.099 km with the paper's weights, ...
    """
    sliders = {"dip": slider(_("dip (°)"), 0, 0, 89), "n": slider("n", 10, 4, 20)}
    return Live(weights_scene, sliders)


def collisions_explorer() -> Live:
    """What collisions do to an echo's height and to its strength.

    Returns
    -------
    Live
        A slider for the `exponent` of the collision frequency in s⁻¹, and a menu for the D region.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.collisions_explorer()
    >>> explorer.sliders["exponent"].value = 5
    >>> print(explorer.sentence)
    With 100000 collisions a second in the layer, ... They move its height by 0.24 m.
    """
    return Live(
        collisions_scene,
        sliders={"exponent": slider("log₁₀ ν (1/s)", 2, 2, 6, 0.2)},
        choices={"d_region": menu(_("D region"), {_("none: night"): False, _("by day"): True})},
    )


def wave_explorer() -> Live:
    """The wave solution beside the ray, next to the critical frequency.

    Returns
    -------
    Live
        A slider for the parabola's `half_thickness` in km.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.wave_explorer()
    >>> explorer.sliders["half_thickness"].value = 10
    >>> print(explorer.sentence)
    At f_c the echo seems to come from ... km above the base. ...
    """
    return Live(wave_scene, {"half_thickness": slider("yₘ (km)", 1.0, 0.5, 10, 0.5)})
