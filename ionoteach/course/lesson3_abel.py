"""Lesson 3's figures and explorers."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from scipy.integrate import quad

from ionoteach.abel import abel_height
from ionoteach.arguments import Refusal, Values
from ionoteach.course.models import PARABOLA, layer_menu
from ionoteach.drawing.controls import slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    BLUE,
    GUIDE,
    READING,
    RESULT,
    SHADE,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    moving,
    panels,
    styled,
)
from ionoteach.language import _
from ionoteach.layers import Layer

_HEIGHTS = (180, 520)


@styled
def abel_figure() -> Picture:
    """A parabolic layer, its trace, and the layer recovered from the trace by (3-6).

    Returns
    -------
    Picture
        Heights above the ground in km, against frequency in MHz.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.abel_figure()
    >>> figure.axes[0].lines[-1].get_label()
    'recovered from the trace alone'
    """
    figure, (ionogram,) = panels(height=3.2)
    _draw_layer(ionogram, PARABOLA)
    fv = np.arange(0.5, 7, 0.5)
    recovered = abel_height(PARABOLA.virtual_height, fv)
    ionogram.plot(fv, recovered, label=_("recovered from the trace alone"), **READING)
    ionogram.legend(loc="upper left")
    return figure


@styled
def swap_figure() -> Picture:
    """The triangle 0 < ξ < F < f_v² of (3-5), swept in each of the two orders.

    Returns
    -------
    Picture
        The order before the swap on the left, and after it on the right.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.swap_figure()
    >>> [axes.get_xlabel() for axes in figure.axes]
    ['$F$', '$F$']
    """
    figure, (before, after) = panels(2, height=3.0)
    for axes in (before, after):
        axes.fill([0, 1, 1], [0, 0, 1], facecolor=SHADE, edgecolor="black")
        axes.set(xlim=(0, 1.05), ylim=(0, 1.05), xlabel="$F$")
        axes.set_ylabel(r"$\xi$", rotation=0)
        axes.set_xticks([0, 1], ["0", "$f_v^2$"])
        axes.set_yticks([0, 1], ["0", "$f_v^2$"])
        axes.grid(False)
    arrow = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 2, "shrinkA": 0, "shrinkB": 0}
    for s in np.arange(0.15, 0.95, 0.15):
        before.annotate("", (s, s), (s, 0), arrowprops=arrow)
        after.annotate("", (1, s), (s, s), arrowprops=arrow)
    before.set_title(_(r"Before: first $\xi$, from 0 to $F$"))
    after.set_title(_(r"After: first $F$, from $\xi$ to $f_v^2$"))
    return figure


def kernel_scene() -> Scene:
    """The integrand of the inner integral of (3-5), and the area under it."""
    figure, (axes,) = panels(height=3.2)
    area = Polygon([(0, 0)], facecolor=SHADE, animated=True)
    axes.add_patch(area)
    curve = moving(axes, TRUTH)
    # The curve's lowest point is 2/width, which the explorer's sliders keep below 1.04.
    axes.set(xlim=(0, 37), ylim=(0, 1.4), xlabel="$F$ (MHz²)", ylabel=_("integrand (MHz⁻²)"))
    axes.set_title(r"$1\,/\,\sqrt{(F-\xi)\,(f_v^2-F)}$")
    crowded_at_ends = np.sin(np.linspace(0.005, np.pi / 2 - 0.005, 160)) ** 2

    def move(plasma_frequency: float, fv: float) -> str:
        if plasma_frequency >= fv:
            raise Refusal(_("The two ends have met or crossed. Keep f_N below f_v."))
        low, high = plasma_frequency**2, fv**2

        def integrand(square: Values) -> Values:
            return 1 / np.sqrt((square - low) * (high - square))

        squares = low + (high - low) * crowded_at_ends
        heights = np.minimum(integrand(squares), 2)
        curve.set_data(squares, heights)
        area.set_xy([(low, 0), *zip(squares, heights, strict=True), (high, 0)])
        return _(
            "From F = {low:.2f} to {high:.2f} MHz², numerical integration gives an area of "
            "{area:.5f}.",
            low=low,
            high=high,
            area=quad(integrand, low, high, epsrel=1e-6)[0],
        )

    return Scene(figure, move)


def angle_scene(layer: Layer) -> Scene:
    """The part of the trace below fv, against frequency and against the angle θ."""
    figure, (ionogram, by_angle) = panels(2, height=3.4, sharey=True)
    _draw_layer(ionogram, layer)
    used = moving(ionogram, TRACE, linestyle="-", linewidth=4, label=_("the part that is used"))
    edge = moving(ionogram, GUIDE)
    point = moving(ionogram, READING, label="$h_T(f_v)$")
    ionogram.legend(loc="upper left")
    unrolled = moving(by_angle, TRACE, linestyle="-", linewidth=4, label=r"$h'(f_v\cos\theta)$")
    level = moving(by_angle, RESULT, label=_("its mean"))
    by_angle.set(xlim=(0, 90), xticks=range(0, 91, 15), xlabel=_(r"angle $\theta$ (degrees)"))
    by_angle.legend(loc="upper right")
    degrees = np.linspace(0, 90, 120)

    def move(fv: float) -> str:
        f = fv * np.cos(np.radians(degrees))
        virtual, height = layer.virtual_height(f), abel_height(layer.virtual_height, fv)
        used.set_data(f, virtual)
        edge.set_data([fv, fv], [_HEIGHTS[0], virtual[0]])
        point.set_data([fv], [height])
        unrolled.set_data(degrees, virtual)
        level.set_data([0, 90], [height, height])
        return _(
            "At f_v = {fv:.2f} MHz the echo gives h′ = {virtual:.1f} km. The mean over θ is "
            "{mean:.1f} km, and the layer's true height is {true:.1f} km.",
            fv=fv,
            virtual=virtual[0],
            mean=height,
            true=layer.true_height(fv),
        )

    return Scene(figure, move)


def _draw_layer(ionogram: Axes, layer: Layer) -> None:
    f = layer.critical_frequency * np.sin(np.linspace(0, np.pi / 2 - 0.01, 200))
    ionogram.plot(f, layer.virtual_height(f), label=_("virtual height $h'$"), **TRACE)
    ionogram.plot(f, layer.true_height(f), label=_("true height"), **TRUTH)
    ionogram.set(xlim=(0, 7.2), ylim=_HEIGHTS, xlabel=_("frequency (MHz)"))
    ionogram.set_ylabel(_("height above ground (km)"))


def kernel_explorer() -> Live:
    """Move the two ends of the inner integral of (3-5), and watch its area.

    Returns
    -------
    Live
        Sliders for the `plasma_frequency` and for `fv`, in MHz.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.kernel_explorer()
    >>> explorer.sliders["fv"].value = 6
    >>> print(explorer.sentence)
    From F = 12.25 to 36.00 MHz², numerical integration gives an area of 3.14159.
    """
    return Live(
        kernel_scene,
        sliders={
            "plasma_frequency": slider("fɴ (MHz)", 3.5, 0, 5.75, 0.25),
            "fv": slider("fᵥ (MHz)", 5, 4, 6, 0.25),
        },
    )


def angle_explorer() -> Live:
    """Move fv, and see the true height as the mean of the trace over an angle.

    That mean is equation (3-12).

    Returns
    -------
    Live
        A slider for `fv` in MHz, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.angle_explorer()
    >>> explorer.sliders["fv"].value = 5.6
    >>> print(explorer.sentence)
    At f_v = 5.60 MHz the echo gives h′ = 287.9 km. The mean over θ is 240.0 km, ...
    """
    return Live(
        angle_scene,
        sliders={"fv": slider("fᵥ (MHz)", 6, 0.5, 6.9, 0.1)},
        choices={"layer": layer_menu("parabolic", "linear", "kink")},
    )
