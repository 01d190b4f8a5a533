"""Lesson 1's explorers: controls wired to its figures."""

from __future__ import annotations

from ionoteach.course.common.controls import slider
from ionoteach.course.common.live import Live
from ionoteach.course.lesson1_echoes.figures import pulse_scene, sweep_scene
from ionoteach.language import _


def pulse_explorer() -> Live:
    """Follow one pulse up and down.

    Returns
    -------
    Live
        Sliders for the frequency `f` in MHz and the `time` in ms.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.pulse_explorer()
    >>> explorer.sliders["f"].value = 6.9
    >>> print(explorer.sentence)
    The pulse turns at 283 km and is back after 2.96 ms, so h′ = 443 km. ...
    """
    return Live(
        pulse_scene,
        {
            "f": slider("f (MHz)", 5.6, 0.5, 6.9, 0.1),
            "time": slider(_("time (ms)"), 0.8, 0, 3.5, 0.02),
        },
    )


def sweep_explorer() -> Live:
    """Build an ionogram by sweeping the frequency.

    Returns
    -------
    Live
        Sliders for the frequency `f` and the critical frequency `fc`, in MHz.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.sweep_explorer()
    >>> explorer.sliders["f"].value = 5.6
    >>> print(explorer.sentence)
    At 5.6 MHz the pulse turns at 240 km, and the ionogram shows 288 km.
    """
    return Live(
        sweep_scene,
        {
            "f": slider("f (MHz)", 4.0, 0.1, 9, 0.1),
            "fc": slider(_("critical (MHz)"), 7.0, 4, 9, 0.5),
        },
    )
