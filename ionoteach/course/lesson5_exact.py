"""Lesson 5's figures and explorers."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np
from matplotlib.axes import Axes

from ionoteach.abel import abel_height
from ionoteach.arguments import Array, Refusal
from ionoteach.course.models import PARABOLA, chapman_error, kink_error, layer_menu, parabolic_error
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
    pinned,
    styled,
)
from ionoteach.language import _, number
from ionoteach.layers import ChapmanLayer, KinkLayer, Layer, LinearLayer, ParabolicLayer
from ionoteach.plasma import electron_density
from ionoteach.rule import angles, weights

HIGHEST_N = 40
_N = np.arange(1, HIGHEST_N + 1)
_ROUNDING = 1e-10  # km: a smaller error is the computer's, not the rule's
_SLICES = 20_000  # of a layer, which give what its valleys hide to 0.01 km
_SMALLEST_QUOTED = 0.05  # km, for a height with one decimal


def quadrature_explorer(layer: Layer | None = None) -> Live:
    """Move n and f_v, and compare the paper's rule with the true height and Rydbeck's integral.

    Parameters
    ----------
    layer : Layer, optional
        Any layer, such as a `ProfileLayer` of your own. Without it, a menu offers four models.

    Returns
    -------
    Live
        Sliders for `n` and for `fv` in MHz.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.quadrature_explorer()
    >>> explorer.sliders["fv"].value = 7
    >>> print(explorer.sentence)
    At f_v = 7.00 MHz with n = 10, the rule gives 293.046 km ...
    """
    if layer is not None and not isinstance(layer, Layer):
        raise Refusal(_("Give a layer, such as it.ProfileLayer(heights, plasma_frequencies)."))
    fc = (layer or PARABOLA).critical_frequency
    step = 0.05 if fc >= 2 else 10.0 ** math.floor(math.log10(fc / 20))
    last = math.floor(fc / step * (1 + 1e-13))
    start, low, high = (round(steps * step, 12) for steps in (round(0.9 * last), 2, last))
    sliders = {"n": slider("n", 10, 1, HIGHEST_N), "fv": slider("fᵥ (MHz)", start, low, high, step)}
    if layer is None:
        return Live(quadrature_scene, sliders, {"layer": layer_menu()})
    return Live(partial(quadrature_scene, layer), sliders)


def quadrature_scene(layer: Layer) -> Scene:
    """The nodes on the trace and the profile that they give, beside the error against n."""
    figure, (heights, convergence) = panels(2, height=4.2, width_ratios=[3, 2])
    _draw_exact(layer, heights)
    set_nodes = pinned(heights, READING, label=_("readings"))
    level = moving(heights, GUIDE, linewidth=1.8, label=_("their mean, up to $f_v$"))
    recovered = moving(heights, RESULT, label=_("the rule"))
    set_result = pinned(heights, READING, marker="D")
    law, hidden = _law(layer), _hidden_by_valleys(layer)
    has_valley = hidden(layer.critical_frequency) > _SMALLEST_QUOTED
    name = _("predicted") if law else _("hidden by a valley") if has_valley else None
    band = moving(convergence, OTHER, linestyle="-", linewidth=9, alpha=0.35, label=name)
    errors = moving(convergence, TRUTH, linestyle="", marker=".", label=_("measured"))
    chosen = moving(convergence, READING, marker="D", markersize=8)
    heights.legend(loc="upper left")
    convergence.legend(loc="upper right", borderaxespad=0)
    convergence.set(xlim=(-1, HIGHEST_N + 2), yscale="log", ylim=(_ROUNDING / 4, 1e5), xlabel="$n$")
    convergence.set(yticks=10.0 ** np.arange(-10, 3, 2), ylabel=_("size of the error (km)"))
    convergence.set_title(_("Error at $f_v$"))

    sweep = layer.critical_frequency * np.sin(np.linspace(0.02, np.pi / 2, 30))
    # A drag changes one slider, so what depends on the other is kept.
    profile = cache(lambda n: _rule_for_every_fv(layer, sweep, n))
    by_n = cache(partial(_rule_for_every_n, layer))

    def move(n: int, fv: float) -> str:
        exact, readings, results = by_n(fv := min(fv, layer.critical_frequency))
        size = np.maximum(np.abs(results - exact), _ROUNDING)
        set_nodes(fv * np.cos(angles(n)), readings[n - 1])
        level.set_data([0, fv, fv], [results[n - 1], results[n - 1], heights.get_ylim()[0]])
        recovered.set_data(sweep, profile(n))
        set_result(fv, results[n - 1])
        errors.set_data(_N, size)
        chosen.set_data([n], [size[n - 1]])
        if law:
            predicted, remark = law(fv)
            band.set_data(_N[1::2], np.maximum(np.abs(predicted[1::2]), _ROUNDING))
        else:
            lost = hidden(fv)
            band.set_data([1, HIGHEST_N], [lost if lost > _SMALLEST_QUOTED else np.nan] * 2)
            remark = _beside_rydbeck(exact, lost)
        return f"{_outcome(n, fv, exact, results[n - 1] - exact)} {remark}"

    return Scene(figure, move)


def _rule_for_every_fv(layer: Layer, fv: Array, n: int) -> Array:
    return layer.virtual_height(np.outer(fv, np.cos(angles(n)))) @ weights(fv, n)


def _rule_for_every_n(layer: Layer, fv: float) -> tuple[float, list[Array], Array]:
    """The true height, and for each n the readings and their mean. One sounding serves them all."""
    nodes = [fv * np.cos(angles(n)) for n in _N.tolist()]
    ends = np.cumsum([len(some) for some in nodes])
    readings = np.split(layer.virtual_height(np.concatenate(nodes)), ends[:-1])
    means = [weights(np.array(fv), n) @ some for n, some in zip(_N.tolist(), readings, strict=True)]
    return layer.true_height(fv), readings, np.array(means)


def _hidden_by_valleys(layer: Layer) -> Callable[[float], float]:
    """The km by which Rydbeck's integral falls short of the true height, as a function of fv.

    A slice of plasma frequency fN behind a peak fp is crossed only by the waves above fp. So the
    integral misses the share (2/π) arcsin √((fp² − fN²)/(fv² − fN²)) of its thickness.
    """
    h = np.union1d(np.linspace(layer.true_height(0), layer.peak_height, _SLICES), layer.joints())
    square = layer.plasma_frequency(h) ** 2
    peak = np.maximum.accumulate(square)
    behind = square < peak
    square, peak, thickness = square[behind], peak[behind], np.gradient(h)[behind]

    def hidden(fv: float) -> float:
        below = np.searchsorted(peak, fv**2 * (1 - 1e-12))
        share = np.arcsin(np.sqrt((peak[:below] - square[:below]) / (fv**2 - square[:below])))
        return float(2 / np.pi * share @ thickness[:below])

    return hidden


def _draw_exact(layer: Layer, axes: Axes) -> None:
    fc, base, peak = layer.critical_frequency, layer.true_height(0), layer.peak_height
    f = fc * np.sin(np.linspace(0, np.pi / 2, 400) * 0.999)
    h = np.linspace(base, peak, 400)
    checked = fc * np.linspace(0.1, 1, 10)
    trace = layer.virtual_height(f)
    axes.plot(f, trace, label=_("trace"), **TRACE)
    axes.plot([0, *layer.plasma_frequency(h)], [base, *h], label=_("exact"), **TRUTH)
    axes.plot(checked, abel_height(layer.virtual_height, checked), label="Rydbeck", **SQUARE)
    # A cusp has no top, so the axis ends above the last reading, or above most of the trace.
    top = max(
        layer.virtual_height(fc * np.cos(angles(HIGHEST_N)[0])), np.quantile(trace, 0.9), peak
    )
    margin = 0.1 * (peak - base)
    axes.set(xlim=(-0.03 * fc, 1.03 * fc), ylim=(base - margin, top + margin))
    axes.set(xlabel=_("$f$ or $f_v$ (MHz)"), ylabel=_("height (km)"), title=_("Trace and profile"))


def _outcome(n: int, fv: float, exact: float, error: float) -> str:
    result = _(
        "At f_v = {fv} MHz with n = {n}, the rule gives {height:.3f} km "
        "and the exact height is {exact:.3f} km.",
        fv=number(fv, ".2f" if math.isclose(fv, round(fv, 2)) else "g"),
        n=n,
        height=exact + error,
        exact=exact,
    )
    if abs(error) <= _ROUNDING:
        return result + " " + _("The error is only rounding.")
    size = number(error, "+.3g").replace("-", "−")
    return result + " " + _("The error is {error} km.", error=size)


def _beside_rydbeck(exact: float, hidden: float) -> str:
    result = _("Rydbeck's integral gives {height:.1f} km.", height=exact - hidden)
    if hidden <= _SMALLEST_QUOTED:
        return result
    cause = _("A valley hides the other {hidden:.1f} km, however large n is.", hidden=hidden)
    return f"{result} {cause}"


def _law(layer: Layer) -> Callable[[float], tuple[Array, str]] | None:
    """For a model layer: the error that theory expects at fv for even n, and its law in words."""
    n = _N.astype(float)
    if type(layer) is ParabolicLayer:
        smooth = _("On a smooth trace it falls exponentially with n.")
        infinite = _("At f_c the trace is infinite, and the error falls only as 1/n.")
        fc = layer.critical_frequency
        return lambda fv: (parabolic_error(layer, fv, n), smooth if fv < fc else infinite)
    if type(layer) is KinkLayer:
        corner = _("With a corner at f = 0 it falls as 1/n²; the line is for even n.")
        return lambda fv: (kink_error(layer, fv, n), corner)
    if (
        type(layer) is ChapmanLayer and layer.plasma_frequency(0) < 1e-6
    ):  # or the ground is its base
        baseless = _("With no base it falls only about as 1/n; the line is for even n.")
        return lambda fv: (chapman_error(layer, fv, n), baseless)
    if type(layer) is LinearLayer:
        return lambda fv: (0 * n, _("This trace is a quadratic, so every n from 2 up is exact."))
    return None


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
