"""Pictures of what the paper neglects: the magnetic field, collisions, and the full wave.

Lesson 8, appendix C and `show_outcome` share them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from scipy.constants import speed_of_light

from ionoteach.arguments import Array, Values
from ionoteach.course.models import CHAPMAN, LINEAR, PARABOLA
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    OTHER,
    READING,
    RESULT,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    Style,
    label_ionogram,
    moving,
    panels,
    styled,
)
from ionoteach.language import _, number
from ionoteach.layers import ParabolicLayer
from ionoteach.propagation.magnetoionic import Field, reflected_frequency
from ionoteach.propagation.sounding import virtual_height
from ionoteach.rule import angles, true_height, weights

#: A profile's `virtual_height`: from f, a field and a mode to h′.
Sounding = Callable[..., Array]

_E_LAYER = ParabolicLayer(3, 115, 20)
_GYROFREQUENCY, _PROBE, _FV = 1.2, 5.0, 6.3
_THIN: Style = {"linewidth": 1.2}
# Reflecting plasma frequencies, crowded where a trace climbs: at each layer's peak.
_EASE = np.sin(np.linspace(0, np.pi / 2, 22))
_PLASMA = np.append(0.3 + 2.69 * _EASE, 3.01 + 3.98 * (1 - np.cos(np.linspace(0, np.pi, 32))) / 2)


def soundings() -> dict[str, Sounding]:
    """The kinds of layer in this lesson, by the name that a reader sees."""
    return {
        _("parabola"): PARABOLA.virtual_height,
        _("Chapman"): CHAPMAN.virtual_height,
        _("linear"): LINEAR.virtual_height,
        _("E and F, with a valley"): _sound_two_layers,
    }


@styled
def field_figure() -> Picture:
    """Both traces of four kinds of layer at a dip of 67°, beside the trace with no field.

    Each is the integral (3-3) with the Appleton–Hartree group index, for fH = 1.2 MHz.

    Returns
    -------
    Picture
        An ionogram for each layer: h′ in km against f in MHz.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.field_figure()
    >>> [axes.get_title() for axes in figure.axes]
    ['parabola', 'Chapman', 'linear', 'E and F, with a valley']
    """
    figure, ionograms = panels(4, height=3.5, sharey=True)
    field = Field(_GYROFREQUENCY, 67)
    for axes, (name, sound) in zip(ionograms, soundings().items(), strict=True):
        axes.plot(*_trace(sound), label=_("no field"), **TRUTH | _THIN)
        axes.plot(*_trace(sound, field), label=_("ordinary"), **TRACE)
        axes.plot(*_trace(sound, field, "X"), label=_("extraordinary"), **RESULT)
        axes.set(xlim=(0, 8), ylim=(80, 560), xticks=range(0, 9, 2), title=name, xlabel="$f$ (MHz)")
    ionograms[0].set_ylabel("$h'$ (km)")
    figure.legend(handles=ionograms[0].get_lines(), loc="outside upper center", ncols=3)
    return figure


def dip_scene(sound: Sounding) -> Scene:
    """One layer's two traces, and how far the field lifts the ordinary one."""
    figure, (ionogram, change) = panels(2, height=3.5, width_ratios=[3, 2])
    plain = _trace(sound)[1]
    ionogram.plot(_PLASMA, plain, label=_("no field"), **TRUTH | _THIN)
    ordinary = moving(ionogram, TRACE, label=_("ordinary"))
    extraordinary = moving(ionogram, RESULT, label=_("extraordinary"))
    lift = moving(change, TRACE)
    label_ionogram(ionogram, ylabel="$h'$ (km)", xlim=(0, 8), ylim=(80, 560))
    label_ionogram(change, ylabel=_("change in $h'$ (km)"), xlim=(0, 7), ylim=(-25, 60))
    change.set_title(_("ordinary minus no field"))
    ionogram.legend(loc="upper left")

    def move(dip: float, gyrofrequency: float) -> str:
        field = Field(gyrofrequency, dip)
        heights = _trace(sound, field)[1]
        ordinary.set_data(_PLASMA, heights)
        extraordinary.set_data(*_trace(sound, field, "X"))
        lift.set_data(_PLASMA, heights - plain)
        return _(
            "At {f:g} MHz the field changes the ordinary echo's height by {change:z.1f} km. "
            "The extraordinary trace ends at {end:.2f} MHz.",
            f=_PROBE,
            change=np.interp(_PROBE, _PLASMA, heights - plain),
            end=reflected_frequency(PARABOLA.critical_frequency, field, "X"),
        )

    return Scene(figure, move)


def weights_scene() -> Scene:
    """The paper's weights and the field's, and the error that each leaves on the parabola."""
    figure, (shares, errors) = panels(2, height=3.5)
    equal = moving(shares, TRUTH, marker="s", fillstyle="none", markersize=10, **_THIN)
    unequal = moving(shares, READING | RESULT)
    ignoring, allowing = moving(errors, TRUTH), moving(errors, RESULT)
    shares.set(xlim=(0, 7), ylim=(0, 0.8), xlabel="$f_k$ (MHz)", ylabel=_("weight"))
    shares.set_title(_("readings for $f_v$ = {fv:g} MHz", fv=_FV))
    errors.set(xlim=(0, 7), ylim=(-4, 14), xlabel="$f_v$ (MHz)", ylabel=_("error in $h_T$ (km)"))
    labels = _("the paper's weights"), _("the field's weights")
    shares.legend([equal, unequal], labels, loc="upper left")
    errors.legend([ignoring, allowing], labels, loc="upper left")
    fv = np.append(np.linspace(0.5, 5.9, 10), [_FV, 6.5, 6.65])
    exact = PARABOLA.true_height(fv)

    def move(dip: float, n: int) -> str:
        field = Field(_GYROFREQUENCY, dip)
        trace = partial(PARABOLA.virtual_height, field=field)
        plain, corrected = (true_height(trace, fv, n, field=f) - exact for f in (None, field))
        nodes = _FV * np.cos(angles(n))
        equal.set_data(nodes, weights(np.array(_FV), n))
        unequal.set_data(nodes, weights(np.array(_FV), n, field))
        ignoring.set_data(fv, plain)
        allowing.set_data(fv, corrected)
        return _(
            "At f_v = {fv:g} MHz the size of the error is {plain:.3f} km with the paper's weights, "
            "and {corrected:.3f} km with the field's.",
            fv=_FV,
            plain=abs(plain[fv == _FV].item()),
            corrected=abs(corrected[fv == _FV].item()),
        )

    return Scene(figure, move)


# A drag passes the same positions again, and the web edition records each in two languages.
@lru_cache(maxsize=16_384)
def _trace(sound: Sounding, field: Field | None = None, mode: str = "O") -> tuple[Array, Array]:
    f = reflected_frequency(_PLASMA, field, mode)
    return f, sound(f, field, mode)


def _two_layers(h: Array) -> Array:
    return _E_LAYER.plasma_frequency(h) + PARABOLA.plasma_frequency(h)


_sound_two_layers = partial(virtual_height, _two_layers)


def collisions_scene(d_region: bool) -> Scene:
    """The parabola's trace and its echo's loss, for a collision frequency of 10^exponent."""
    figure, (ionogram, losses) = panels(2, height=3.5)
    f = np.append(np.linspace(0.4, 6.9, 66), [6.95, 6.98, 6.99, 6.997, 6.999])
    ionogram.plot(f, PARABOLA.full_wave_virtual_height(f), label=_("no collisions"), **TRUTH)
    trace = moving(ionogram, RESULT, label=_("with collisions"))
    loss = moving(losses, RESULT, label=_("in all"))
    probe = moving(losses, READING, label=f"{number(_PROBE)} MHz")
    if d_region:
        losses.plot(f, d_region_loss(f), label=_("in the D region"), **OTHER)
    losses.legend(loc="lower right")
    label_ionogram(ionogram, ylabel="$h'$ (km)", xlim=(0, 7.2), ylim=(180, 700))
    label_ionogram(losses, ylabel=_("loss of the echo (dB)"), xlim=(0, 7.2), yscale="log")
    losses.set_ylim(1e-4, 1e4)
    ionogram.legend(loc="upper left")
    undisturbed = PARABOLA.full_wave_virtual_height(_PROBE)

    def total_loss(f: Values, collisions: float) -> Values:
        return PARABOLA.echo_loss(f, collisions) + d_region * d_region_loss(f)

    def move(exponent: float) -> str:
        collisions = 10**exponent
        trace.set_data(f, PARABOLA.full_wave_virtual_height(f, collisions))
        loss.set_data(f, total_loss(f, collisions))
        probe.set_data([_PROBE], [total_loss(_PROBE, collisions)])
        metres = 1e3 * abs(PARABOLA.full_wave_virtual_height(_PROBE, collisions) - undisturbed)
        shift, unit = (metres, "m") if metres > 0.1 else (1e3 * metres, "mm")
        return _(
            "With {collisions:.0f} collisions a second in the layer, the echo at {f:g} MHz loses "
            "{loss:.1f} dB. They move its height by {shift:.2g} {unit}.",
            collisions=collisions,
            f=_PROBE,
            loss=total_loss(_PROBE, collisions),
            shift=shift,
            unit=unit,
        )

    return Scene(figure, move)


def d_region_loss(f: Values) -> Values:
    """The dB lost at f (MHz), up and down through 20 km with fN = 0.3 MHz and ν = 10⁶/s."""
    plasma_frequency, collisions, thickness = 0.3, 1e6, 20e3  # MHz, 1/s, m
    omega = 2e6 * np.pi * f
    index = np.sqrt(1 - (plasma_frequency / f) ** 2 / (1 - 1j * collisions / omega))
    return 20 / np.log(10) * omega / speed_of_light * np.abs(index.imag) * 2 * thickness


def wave_scene() -> Scene:
    """The ray and the wave within 40 kHz of the critical frequency of a thin parabola."""
    figure, (delay, power) = panels(2, height=3.5)
    offset = 40 * np.linspace(-1, 1, 161) ** 3
    f, below = 7 + offset / 1e3, offset < 0
    ray = (PARABOLA.virtual_height(f[below]) - 200) / PARABOLA.half_thickness
    delay.plot(offset[below], ray, label=_("ray"), **TRUTH)
    power.plot([-40, 0, 0, 40], [100, 100, 0, 0], **TRUTH)
    path = moving(delay, OTHER, label=_("wave"), linewidth=3)
    share = moving(power, OTHER, linewidth=3)
    delay.set(ylim=(2.5, 5.5), ylabel=_("$h'$ above the base, in $y_m$"))
    power.set(ylim=(-4, 104), ylabel=_("power reflected (%)"))
    for axes in (delay, power):
        axes.set(xlim=(-40, 40), xlabel="$f - f_c$ (kHz)")
    delay.legend(loc="upper left")

    def move(half_thickness: float) -> str:
        layer = ParabolicLayer(7, 100 + half_thickness, half_thickness)
        path.set_data(offset, (layer.full_wave_virtual_height(f) - 100) / half_thickness)
        share.set_data(offset, 100 * 10 ** (-layer.echo_loss(f) / 10))
        return _(
            "At f_c the echo seems to come from {path:.1f} km above the base. "
            "At 5 kHz above f_c, {share:.1f}% of the power still comes back.",
            path=layer.full_wave_virtual_height(7) - 100,
            share=100 * 10 ** (-layer.echo_loss(7.005) / 10),
        )

    return Scene(figure, move)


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
            "gyrofrequency": slider("fʜ (MHz)", 1.2, 0, 1.6, 0.1),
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
