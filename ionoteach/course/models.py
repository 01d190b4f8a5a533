"""The model layers that the lessons share. Each has its peak of 7 MHz at 300 km."""

import ipywidgets

from ionoteach.drawing.controls import menu
from ionoteach.language import _
from ionoteach.layers import ChapmanLayer, KinkLayer, LinearLayer, ParabolicLayer

PARABOLA = ParabolicLayer(7, 300, half_thickness=100)
LINEAR = LinearLayer(7, 300, 100)
KINK = KinkLayer(7, 300, 100)
CHAPMAN = ChapmanLayer(7, 300, 60)


def layer_menu(*kinds: str) -> ipywidgets.Dropdown:
    """A menu of the model layers of these `kinds`, or of all four."""
    layers = {
        "parabolic": (_("parabolic"), PARABOLA),
        "linear": (_("linear density"), LINEAR),
        "kink": (_("straight trace"), KINK),
        "chapman": (_("Chapman"), CHAPMAN),
    }
    return menu(_("layer"), dict(layers[kind] for kind in kinds or layers))
