"""Lesson 1's figures and explorers, and the picture of the ionosphere that opens the course."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy.constants import c

from ionoteach.arguments import Array
from ionoteach.course.models import PARABOLA
from ionoteach.drawing.controls import slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    BLACK,
    BLUE,
    GREEN,
    GUIDE,
    ORANGE,
    READING,
    SHADE,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    Style,
    moving,
    panels,
    styled,
)
from ionoteach.language import _
from ionoteach.layers import ChapmanLayer, ParabolicLayer
from ionoteach.plasma import electron_density
from ionoteach.propagation.magnetoionic import group_index

_E, _F = ChapmanLayer(3.5, 110, 10), ChapmanLayer(10, 320, 55)
_TOP = 520  # km


@styled
def ionosphere_figure() -> Picture:
    """A sketch of the ionosphere and three radio paths through it, beside its density profile.

    Returns
    -------
    Picture
        The sketch, with heights in km and densities in 10¹¹ m⁻³.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.ionosphere_figure()
    >>> figure.axes[1].get_title()
    'A model day'
    """
    figure, (sky, profile) = panels(2, width_ratios=[3, 1], sharey=True)
    h = np.linspace(0, _TOP, 261)
    density = sum(electron_density(layer.plasma_frequency(h)) for layer in (_E, _F)) / 1e11
    shade = np.sqrt(density)[:, np.newaxis]
    sky.imshow(shade, extent=(0, 10, 0, _TOP), origin="lower", cmap="Blues", vmax=8)
    _paths(sky)
    sky.set(aspect="auto", xlim=(0, 10), ylim=(0, _TOP), xticks=[], ylabel=_("height (km)"))
    sky.set_title(_("A sketch: not to scale sideways"))
    sky.grid(False)

    profile.plot(density, h, **TRUTH)
    profile.text(3, _E.peak_height, _("E layer"), va="center")
    profile.text(1, _F.peak_height, _("F layer"), va="center")
    profile.set(xlim=(0, 14), xlabel=_("electrons ($10^{11}$ m$^{-3}$)"), title=_("A model day"))
    figure.alt = _(
        "An HF radio wave bends back from the F layer to a far island, an ionosonde's pulse goes "
        "straight up and down, and a satellite's signal passes through. The density of electrons "
        "has a small peak near 110 km, the E layer, and a large one near 320 km, the F layer."
    )
    return figure


def _paths(sky: Axes) -> None:
    x = np.linspace(-1, 1, 60)
    for island in 0.7, 5.6, 7.3, 9.2:
        sky.fill_between(island + 0.6 * x, 20 * (1 - x**2), color=GREEN, linewidth=0)
    arrow = {"linewidth": 2.2, "shrinkA": 0, "shrinkB": 0, "arrowstyle": "-|>"}

    bend = np.hypot(x, 0.25) - 0.25
    across, up = 3.15 + 2.45 * x, 260 - 240 * bend / bend[0]
    sky.plot(across[:-1], up[:-1], color=ORANGE)
    sky.annotate("", (5.6, 20), (across[-4], up[-4]), arrowprops=arrow | {"color": ORANGE})
    sky.text(3.15, 280, _("HF radio\nbetween islands"), ha="center")

    sky.annotate("", (7.3, 240), (7.3, 20), arrowprops=arrow | {"arrowstyle": "<|-|>"})
    sky.text(7.15, 175, _("ionosonde"), ha="right")

    sky.annotate("", (9.2, 20), (8.2, _TOP), arrowprops=arrow | {"color": BLACK, "linewidth": 1.2})
    sky.text(8.1, 470, _("from a satellite"), ha="right")


_LIGHT = c / 1e6  # km/ms


@styled
def echo_figure() -> Picture:
    """A vertical pulse, with the layer's base h_b, the reflection height h_r and the virtual h′.

    The pulse has 5.6 MHz, and its h′ is the integral (3-3).

    Returns
    -------
    Picture
        The heights, in km, on a shaded parabolic layer.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.echo_figure()
    >>> [round(height) for height in figure.axes[0].lines[0].get_ydata()]
    [240, 288]
    """
    figure, (axes,) = panels(height=3.6)
    f = 5.6
    base, turn = PARABOLA.true_height(0), PARABOLA.true_height(f)
    virtual = PARABOLA.virtual_height(f)
    density = PARABOLA.plasma_frequency(np.linspace(0, 400, 200))[:, np.newaxis] ** 2
    axes.imshow(density, extent=(0, 10, 0, 400), origin="lower", cmap="Blues", vmax=130)
    arrow = {"arrowstyle": "-|>", "linewidth": 2.2, "color": BLACK, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (1.9, turn), (1.9, 0), arrowprops=arrow)
    axes.annotate("", (2.1, 0), (2.1, turn), arrowprops=arrow)
    axes.plot([2, 2], [turn, virtual], **TRACE)
    axes.text(1.75, 90, _("pulse"), ha="right")
    axes.text(2.25, 90, _("echo"))
    axes.text(2.25, 8, _("ionosonde"))
    axes.text(0.15, 335, _("ionosphere"))
    labels = {
        base: _("$h_b$: the electrons begin"),
        turn: _("$h_r$: the pulse turns back"),
        virtual: _("$h'$: the echo seems to come from here"),
    }
    guide: Style = GUIDE | {"color": BLACK}
    for height, label in labels.items():
        axes.plot([1.5, 4.2], [height, height], **guide)
        axes.text(4.3, height, label, va="center")
    axes.set(aspect="auto", xlim=(0, 10), ylim=(0, 400), xticks=[], ylabel=_("height (km)"))
    axes.grid(False)
    return figure


def pulse_scene() -> Scene:
    """Height against time for a pulse, and for one that never slows yet returns with it."""
    figure, (axes,) = panels()
    axes.axhspan(200, 400, color=SHADE, label=_("the layer"))
    ghost = moving(axes, TRACE, label=_("at the speed of light"))
    path = moving(axes, TRUTH, label=_("the real pulse"))
    pulse = moving(axes, READING, markersize=11, clip_on=False, in_layout=False)
    axes.set(xlim=(0, 3.5), ylim=(0, 500), xlabel=_("time (ms)"), ylabel=_("height (km)"))
    figure.legend(loc="outside right upper")

    def move(f: float, time: float) -> str:
        times, heights = _flight(f)
        virtual = PARABOLA.virtual_height(f)
        delay = 2 * virtual / _LIGHT
        ghost.set_data([0, delay / 2, delay], [0, virtual, 0])
        path.set_data(times, heights)
        height = np.interp(time, times, heights)
        pulse.set_data([time], [height])
        journey = _(
            "The pulse turns at {turn:.0f} km and is back after {delay:.2f} ms, "
            "so h′ = {virtual:.0f} km.",
            turn=heights.max(),
            delay=delay,
            virtual=virtual,
        )
        if time >= delay:
            return journey
        speed = 1 / group_index(PARABOLA.plasma_frequency(height), f)
        now = _(
            "The dot is at {height:.0f} km, moving at {speed:.2f} c.", height=height, speed=speed
        )
        return f"{journey} {now}"

    return Scene(figure, move)


def _flight(f: float) -> tuple[Array, Array]:
    """Times (ms) and heights (km) of a pulse, up and down again."""
    base, turn = PARABOLA.true_height([0, f])
    # The steps shrink towards the turning point, where the pulse is slowest.
    h = turn - (turn - base) * np.linspace(1, 0, 161) ** 2
    steps = group_index(PARABOLA.plasma_frequency(h[1::2]), f) * np.diff(h[::2])
    up = np.cumsum([0, base, *steps]) / _LIGHT
    heights = np.append(0, h[::2])
    return np.append(up, 2 * up[-1] - up[-2::-1]), np.append(heights, heights[-2::-1])


def sweep_scene() -> Scene:
    """A layer, and the ionogram that has grown from it by the time the sweep reaches f."""
    figure, (profile, ionogram) = panels(2, sharey=True)
    shape = moving(profile, TRUTH, label=_("the layer"))
    ray = moving(profile, READING, linestyle="-", markevery=[1], label=_("the pulse"))
    truth = moving(ionogram, TRUTH, linewidth=1.2, label=_("true height"))
    echoes = moving(ionogram, READING, color=BLUE, markersize=4, markeredgewidth=0)
    echoes.set_label(_("virtual height"))
    latest = moving(ionogram, READING)
    _frame(profile, _("The ionosphere"), _("plasma frequency (MHz)"))
    _frame(ionogram, _("Ionogram"), _("frequency $f$ (MHz)"))
    profile.set_ylabel(_("height (km)"))
    h = np.linspace(200, 400, 201)

    def move(f: float, fc: float) -> str:
        layer = ParabolicLayer(fc, PARABOLA.peak_height, PARABOLA.half_thickness)
        ray.set_marker("o")
        swept = np.arange(1, round(10 * f) + 1) / 10
        swept = swept[swept < fc - 1e-9]
        shape.set_data(layer.plasma_frequency(h), h)
        truth.set_data(swept, layer.true_height(swept))
        echoes.set_data(swept, layer.virtual_height(swept))
        if f > fc - 1e-9:
            ray.set_data([f, f], [0, layer.peak_height])
            latest.set_data([], [])
            if f > fc + 1e-9:
                ray.set(ydata=[0, 0.97 * profile.get_ylim()[1]], marker="^")
                return _("Above the critical frequency the pulse passes through: there is no echo.")
            return _("At the critical frequency the pulse stalls at the peak: there is no echo.")
        turn, virtual = layer.true_height(f), layer.virtual_height(f)
        ray.set_data([f, f], [0, turn])
        latest.set_data([f], [virtual])
        return _(
            "At {f:.1f} MHz the pulse turns at {turn:.0f} km, and the ionogram shows "
            "{virtual:.0f} km.",
            f=f,
            turn=turn,
            virtual=virtual,
        )

    return Scene(figure, move)


@styled
def sounding_figure(
    height: ArrayLike, plasma_frequency: ArrayLike, frequency: ArrayLike, virtual_height: ArrayLike
) -> Picture:
    """A profile (km, MHz), and on the same axes the echoes (MHz, km) that it gives.

    Parameters
    ----------
    height, plasma_frequency : array_like
        The profile: heights in km, and the plasma frequency at each in MHz.
    frequency, virtual_height : array_like
        The echoes: frequencies in MHz, and the virtual height of each in km.

    Returns
    -------
    Picture
        The profile as a line, and the echoes as dots.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.sounding_figure([200, 300], [0, 7], [3, 5], [237, 302])
    >>> [line.get_label() for line in figure.axes[0].lines]
    ['the profile', 'virtual height']
    """
    figure, (axes,) = panels()
    axes.plot(plasma_frequency, height, **TRUTH, label=_("the profile"))
    axes.plot(frequency, virtual_height, "o", color=BLUE, markersize=4, label=_("virtual height"))
    axes.set(xlabel=_("$f_N$ or $f$ (MHz)"), ylabel=_("height (km)"), xlim=0, ylim=0)
    figure.legend(loc="outside right upper")
    return figure


def _frame(axes: Axes, title: str, xlabel: str) -> None:
    axes.set(title=title, xlabel=xlabel, xlim=(0, 9.2), ylim=(0, 560))
    axes.legend(loc="upper left")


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
