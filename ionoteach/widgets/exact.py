"""Lesson 5: the paper's rule against exact answers."""

from ionoteach.figures.exact import HIGHEST_N, quadrature_scene
from ionoteach.language import _
from ionoteach.physics.layers import ChapmanLayer, KinkLayer, LinearLayer, ParabolicLayer
from ionoteach.widgets.controls import menu, slider
from ionoteach.widgets.live import Live


def quadrature_explorer() -> Live:
    """Move n and f_v, and compare the paper's rule with the exact height of a model layer."""
    fc, hm = 7.0, 300.0
    layers = {
        _("parabolic"): ParabolicLayer(fc, hm, 100),
        _("linear density"): LinearLayer(fc, hm, 100),
        _("kinked trace"): KinkLayer(fc, hm, 100),
        "Chapman": ChapmanLayer(fc, hm, 60),
    }
    return Live(
        quadrature_scene,
        sliders={"n": slider("n", 10, 1, HIGHEST_N), "fv": slider("fᵥ (MHz)", 6.3, 0.1, fc, 0.05)},
        choices={"layer": menu(_("layer"), layers)},
    )
