"""Lesson 5's explorers: controls wired to its figures."""

from __future__ import annotations

from ionoteach.course.common.controls import layer_menu, slider
from ionoteach.course.common.live import Live
from ionoteach.course.lesson5_exact.figures import HIGHEST_N, quadrature_scene


def quadrature_explorer() -> Live:
    """Move n and f_v, and compare the paper's rule with the exact height of a model layer.

    Returns
    -------
    Live
        Sliders for `n` and for `fv` in MHz, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.quadrature_explorer()
    >>> explorer.sliders["fv"].value = 7
    >>> print(explorer.sentence)
    At f_v = 7.00 MHz with n = 10, the rule gives 293.046 km ...
    """
    return Live(
        quadrature_scene,
        sliders={"n": slider("n", 10, 1, HIGHEST_N), "fv": slider("fᵥ (MHz)", 6.3, 0.1, 7, 0.05)},
        choices={"layer": layer_menu()},
    )
