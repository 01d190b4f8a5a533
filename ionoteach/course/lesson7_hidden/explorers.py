"""Lesson 7's explorers: controls wired to its figures."""

from __future__ import annotations

from ionoteach.course.lesson7_hidden.figures import (
    HIGHEST_N,
    budget_scene,
    noise_scene,
    start_scene,
    valley_scene,
)
from ionoteach.course.lesson7_hidden.twins import Daytime
from ionoteach.course.models import CHAPMAN, layer_menu
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.language import _


def noise_explorer() -> Live:
    """Move n and the reading error, and watch the scatter of the true height.

    Until the echoes run out, the scatter is σ/√(n/2).

    Returns
    -------
    Live
        Sliders for `n` and for the reading error `sigma` in km.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.noise_explorer()
    >>> explorer.sliders["n"].value = 8
    >>> print(explorer.sentence)
    Readings: 4. Different echoes among them: 4. The scatter of h_T is 1.00 km.
    """
    sliders = {"n": slider("n", 10, 2, HIGHEST_N, 2), "sigma": slider("σ (km)", 2, 0, 4, 0.5)}
    return Live(noise_scene, sliders)


def start_explorer() -> Live:
    """Move the first echo, and guess the trace below it.

    Returns
    -------
    Live
        Sliders for the `first` echo in MHz and the `base` in km, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.start_explorer()
    >>> explorer.sliders["first"].value = 1.5
    >>> print(explorer.sentence)
    At f_v = 5 MHz the error is +0.6 km with the first echo held, ...
    """
    sliders = {
        "first": slider(_("first echo (MHz)"), 0.5, 0.5, 3, 0.1),
        "base": slider(_("base (km)"), 200, 100, 220, 5),
    }
    return Live(start_scene, sliders, {"layer": layer_menu("parabolic", "chapman")})


def valley_explorer() -> Live:
    """Shape a valley, and see the profile with none that gives the same ordinary trace.

    Returns
    -------
    Live
        Sliders for the `depth`, in percent of the E peak's density, and the `width` in km.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.valley_explorer()
    >>> explorer.sliders["depth"].value = 30
    >>> print(explorer.sentence)
    5 MHz turns back at 170.4 km with the valley, and at 163.9 km in the twin. ...
    """
    sliders = {
        "depth": slider(_("depth (%)"), 0, 0, 100, 5),
        "width": slider(_("width (km)"), 40, 20, 100, 5),
    }
    return Live(valley_scene, sliders)


def budget_explorer() -> Live:
    """Compare the errors from the rule, the start, the valley and the readings.

    The total is √(b² + s²), for the sum b of the biases and the scatter s.

    Returns
    -------
    Live
        Sliders for `n`, `sigma` in km and the `first` echo in MHz, and a menu of profiles.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.budget_explorer()
    >>> explorer.sliders["first"].value = 1.5
    >>> print(explorer.sentence)
    In km: the rule ...; valley +0.00; reading ±.... The total is 5.2... km. ...
    """
    sliders = {
        "n": slider("n", 10, 2, 100, 2),
        "sigma": slider("σ (km)", 2, 0, 4, 0.5),
        "first": slider(_("first echo (MHz)"), 0.5, 0.5, 2.5, 0.1),
    }
    models = {_("night: Chapman"): CHAPMAN, _("day: E, valley, F"): Daytime()}
    return Live(budget_scene, sliders, {"model": menu(_("profile"), models)})
