"""The model layers that the lessons share, and the laws of the rule's error on their kinds.

Each layer has its peak of 7 MHz at 300 km. An error is the result minus the truth, in km.
"""

import ipywidgets
import numpy as np

from ionoteach.arguments import Array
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


def parabolic_error(layer: ParabolicLayer, fv: float, n: Array) -> Array:
    """−(ym/n) ln(1 + ρ^−2n), with ρ = 1/x + √(1/x² − 1) and x = fv/fc.

    The rule mistakes cos 2nθ, cos 4nθ, … for constants, and this sums the leading part of each.
    Below fc it falls as ρ^−2n/n. At fc, where ρ = 1, it is −ym ln 2/n.
    """
    x = fv / layer.critical_frequency
    rho = 1 / x + np.sqrt(1 / x**2 - 1)
    return -layer.half_thickness / n * np.log1p(rho ** (-2.0 * n))


def kink_error(layer: KinkLayer, fv: float, n: Array) -> Array:
    """π²/24n² of the height above the base for even n, and −π²/12n² of it for odd n."""
    depth = layer.true_height(fv) - layer.true_height(0)
    return depth * np.pi**2 / n**2 * np.where(n % 2, -1 / 12, 1 / 24)


def chapman_error(layer: ChapmanLayer, fv: float, n: Array) -> Array:
    """For even n: (ln 2/n) dh/d(ln f) from the dive at f = 0, plus the error of a parabolic peak.

    Near f = 0 the trace goes as ln f, whose mean the rule puts ln 2/n too high. The slope is the
    profile's at f = fv/(√2 n), where the next order vanishes. Near its peak the layer is a
    parabola of half-thickness 2H.
    """
    scale = layer.scale_height
    depth = (layer.peak_height - layer.true_height(fv / (np.sqrt(2) * n))) / scale
    slope = 4 * scale / np.expm1(depth)
    peak = ParabolicLayer(layer.critical_frequency, layer.peak_height, 2 * scale)
    return slope * np.log(2) / n + parabolic_error(peak, fv, n)
