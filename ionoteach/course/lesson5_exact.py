"""Lesson 5's figures and explorers."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from ionoteach.abel import abel_height
from ionoteach.arguments import Array
from ionoteach.course.error_laws import chapman_error, kink_error, parabolic_error
from ionoteach.course.models import layer_menu
from ionoteach.drawing.controls import slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    GUIDE,
    OTHER,
    READING,
    RESULT,
    SQUARE,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    moving,
    panels,
    styled,
)
from ionoteach.language import _, number
from ionoteach.layers import ChapmanLayer, KinkLayer, Layer, ParabolicLayer
from ionoteach.plasma import electron_density
from ionoteach.rule import angles, true_height

HIGHEST_N = 40
_N = np.arange(1.0, HIGHEST_N + 1)
_ROUNDING = 1e-10  # km: a smaller error is the computer's, not the rule's


def quadrature_scene(layer: Layer) -> Scene:
    """The nodes on the trace and the profile that they give, beside the error against n."""
    figure, (heights, convergence) = panels(2, height=4.2, width_ratios=[3, 2])
    _draw_exact(layer, heights)
    nodes = moving(heights, READING, label=_("readings"))
    level = moving(heights, GUIDE, linewidth=1.8, label=_("their mean, up to $f_v$"))
    recovered = moving(heights, RESULT, label=_("the rule"))
    result = moving(heights, READING, marker="D")
    law = moving(convergence, OTHER, linestyle="-", linewidth=9, alpha=0.35, label=_("predicted"))
    errors = moving(convergence, TRUTH, linestyle="", marker=".", label=_("measured"))
    chosen = moving(convergence, READING, marker="D", markersize=8)
    heights.legend(loc="upper left")
    convergence.legend(loc="upper right", borderaxespad=0)
    convergence.set(xlim=(-1, HIGHEST_N + 2), yscale="log", ylim=(_ROUNDING / 4, 1e5), xlabel="$n$")
    convergence.set(yticks=10.0 ** np.arange(-10, 3, 2), ylabel=_("size of the error (km)"))
    convergence.set_title(_("Error at $f_v$"))

    def move(n: int, fv: float) -> str:
        exact, error = layer.true_height(fv), _rule_errors(layer, fv)
        height = exact + error[n - 1]
        size = np.maximum(np.abs(error), _ROUNDING)
        frequency = fv * np.cos(angles(n))
        nodes.set_data(frequency, layer.virtual_height(frequency))
        level.set_data([0, fv, fv], [height, height, 0])
        recovered.set_data(*_rule_profile(layer, n))
        result.set_data([fv], [height])
        errors.set_data(_N, size)
        chosen.set_data([n], [size[n - 1]])
        predicted, remark = _prediction(layer, fv)
        law.set_data(_N[1::2], np.maximum(np.abs(predicted[1::2]), _ROUNDING))
        return f"{_outcome(n, fv, exact, error[n - 1])} {remark}"

    return Scene(figure, move)


# A drag changes one slider, so what depends on the other is kept.
@lru_cache(maxsize=1024)
def _rule_profile(layer: Layer, n: int) -> tuple[Array, Array]:
    sweep = layer.critical_frequency * np.sin(np.linspace(0.02, np.pi / 2, 30))
    return sweep, true_height(layer.virtual_height, sweep, n)


@lru_cache(maxsize=1024)
def _rule_errors(layer: Layer, fv: float) -> Array:
    by_n = [true_height(layer.virtual_height, fv, int(n)) for n in _N]
    return np.array(by_n) - layer.true_height(fv)


def _draw_exact(layer: Layer, axes: Axes) -> None:
    fc, base, peak = layer.critical_frequency, layer.true_height(0), layer.peak_height
    f = fc * np.sin(np.linspace(0, np.pi / 2, 200) * 0.999)
    checked = fc * np.linspace(0.1, 1, 10)
    axes.plot(f, layer.virtual_height(f), label=_("trace"), **TRACE)
    axes.plot(f, layer.true_height(f), label=_("exact"), **TRUTH)
    rydbeck = abel_height(layer.virtual_height, checked)
    axes.plot(checked, rydbeck, label="Rydbeck", **SQUARE)
    depth = peak - base
    top = layer.virtual_height(fc * np.cos(angles(HIGHEST_N)[0]))
    axes.set(xlim=(-0.2, fc + 0.2), ylim=(base - 0.1 * depth, top + 0.1 * depth))
    axes.set(xlabel=_("$f$ or $f_v$ (MHz)"), ylabel=_("height (km)"), title=_("Trace and profile"))


def _outcome(n: int, fv: float, exact: float, error: float) -> str:
    result = _(
        "At f_v = {fv:.2f} MHz with n = {n}, the rule gives {height:.3f} km "
        "and the exact height is {exact:.3f} km.",
        fv=fv,
        n=n,
        height=exact + error,
        exact=exact,
    )
    if abs(error) <= _ROUNDING:
        return result + " " + _("The error is only rounding.")
    size = number(error, "+.3g").replace("-", "−")
    return result + " " + _("The error is {error} km.", error=size)


def _prediction(layer: Layer, fv: float) -> tuple[Array, str]:
    """The error that theory expects for even n, and its law in words."""
    if isinstance(layer, ParabolicLayer):
        predicted = parabolic_error(layer, fv, _N)
        if fv < layer.critical_frequency:
            return predicted, _("On a smooth trace it falls exponentially with n.")
        return predicted, _("At f_c the trace is infinite, and the error falls only as 1/n.")
    if isinstance(layer, KinkLayer):
        return kink_error(layer, fv, _N), _("With a kink it falls as 1/n²; the line is for even n.")
    if isinstance(layer, ChapmanLayer):
        remark = _("With no base it falls only about as 1/n; the line is for even n.")
        return chapman_error(layer, fv, _N), remark
    return 0 * _N, _("This trace is a quadratic, so every n from 2 up is exact.")


@styled
def density_figure(layer: Layer, plasma_frequency: Array, height: Array) -> Picture:
    """Recovered heights (km) against electron density, on the layer's own profile.

    Parameters
    ----------
    layer : Layer
        A model layer, such as `it.ParabolicLayer(7, 300, 100)`.
    plasma_frequency : ndarray
        The plasma frequencies in MHz whose heights were found.
    height : ndarray
        Those heights, in km above the ground.

    Returns
    -------
    Picture
        True height in km against density in 10¹¹ m⁻³.

    Examples
    --------
    >>> from ionoteach import figures
    >>> import ionoteach as it
    >>> layer = it.ParabolicLayer(7, 300, 100)
    >>> figure = figures.density_figure(layer, [3, 5], [209.6, 230.0])
    >>> figure.axes[0].lines[1].get_xdata().round(1).tolist()
    [1.1, 3.1]
    """
    figure, (axes,) = panels(height=3.2)
    base, peak = layer.true_height(0), layer.peak_height
    h = np.linspace(base, peak + 0.4 * (peak - base), 200)
    axes.plot(electron_density(layer.plasma_frequency(h)) / 1e11, h, label=_("exact"), **TRUTH)
    axes.plot(electron_density(plasma_frequency) / 1e11, height, label=_("the rule"), **READING)
    axes.set(xlabel=_("electron density $N$ ($10^{11}$ m$^{-3}$)"), ylabel=_("true height (km)"))
    axes.legend(loc="center left")
    return figure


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
