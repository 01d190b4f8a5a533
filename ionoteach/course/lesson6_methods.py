"""Lesson 6: six methods on one model layer, at an equal number of readings. Errors are in km.

The paper's rule chooses its own frequencies. The others share one table, in equal steps of θ or f.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ionoteach.abel import abel_height
from ionoteach.arguments import Array
from ionoteach.course.models import PARABOLA, layer_menu
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    BLUE,
    GUIDE,
    READING,
    RESULT,
    SHADE,
    SQUARE,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    bars,
    label_ionogram,
    moving,
    panels,
    styled,
)
from ionoteach.language import _, number
from ionoteach.layers import Layer
from ionoteach.methods.lamination import (
    abel_integrand,
    area_height,
    area_outline,
    lamination_height,
    trapezoid_height,
    trapezoid_outline,
)
from ionoteach.methods.shapes import five_sixths_height, polynomial_height
from ionoteach.rule import angles, true_height
from ionoteach.trace import Trace

LOWEST = 0.1  # MHz: where steps in f begin, so low that the unseen start hardly matters

#: From a layer, fv and a number of readings to a table of exact readings.
Steps = Callable[[Layer, float, int], Trace]

#: The rule's rivals, each from a table and an array of fv to true heights.
RIVALS: dict[str, Callable[[Trace, Array], Array]] = {
    "abel": abel_height,
    "area": lambda table, fv: np.array([area_height(table, top) for top in fv]),
    "lamination": lambda table, fv: lamination_height(table, fv, None),
    "polynomial": lambda table, fv: polynomial_height(table, fv, None),
    "trapezoid": lambda table, fv: np.array([trapezoid_height(table, top) for top in fv]),
}


def steps_in_theta(layer: Layer, fv: float, readings: int) -> Trace:
    """A table of exact `readings` at f = fv cos θ, from θ = 90° to 0."""
    f = fv * np.sin(np.linspace(0, np.pi / 2, readings))
    return Trace(f, layer.virtual_height(f))


def steps_in_f(layer: Layer, fv: float, readings: int) -> Trace:
    """A table of exact `readings`, from `LOWEST` up to `fv` (MHz), as an ionosonde gives them."""
    f = np.linspace(LOWEST, fv, readings)
    return Trace(f, layer.virtual_height(f))


def one_height(layer: Layer, fv: float, readings: int, steps: Steps) -> dict[str, float]:
    """Each method's result minus the true height at `fv`, from exact readings."""
    heights = {"rule": true_height(layer.virtual_height, fv, 2 * readings)}
    heights |= _rivals(steps(layer, fv, readings), fv)
    truth = layer.true_height(fv)
    return {name: height - truth for name, height in heights.items()}


def whole_profile(layer: Layer, top: float, readings: int) -> dict[str, float]:
    """Each method's largest error at the rows of one table, which the rule too must share."""
    table = steps_in_f(layer, top, readings)
    fv = table.frequency
    heights = {"rule": true_height(table, fv, 2 * readings)}
    heights |= {name: method(table, fv) for name, method in RIVALS.items()}
    truth = layer.true_height(fv)
    return {name: float(np.abs(height - truth).max()) for name, height in heights.items()}


def noisy_height(
    layer: Layer, fv: float, readings: int, sigma: float, trials: int = 100
) -> dict[str, float]:
    """Each method's rms error at `fv`, when all get the same random errors of `sigma` km rms."""
    table = steps_in_theta(layer, fv, readings)
    nodes = fv * np.cos(angles(2 * readings))[::-1]
    exact = layer.virtual_height(nodes)
    results = []
    # RandomState, unlike default_rng, promises the same numbers in every release of numpy.
    for noise in np.random.RandomState(1).normal(0, sigma, (trials, readings)):
        # Chapman's trace starts on the ground, and no echo is read from below it.
        at_nodes, in_table = np.maximum([exact + noise, table.virtual_height + noise], 0)
        rule = true_height(Trace(nodes, at_nodes), fv, 2 * readings)
        rivals = _rivals(Trace(table.frequency, in_table), fv)
        results.append([rule, *rivals.values()])
    rms = np.sqrt(np.mean((np.array(results) - layer.true_height(fv)) ** 2, axis=0))
    return dict(zip(["rule", *RIVALS], rms.tolist(), strict=True))


def _rivals(table: Trace, fv: float) -> dict[str, float]:
    return {name: method(table, np.array([fv])).item() for name, method in RIVALS.items()}


READINGS = range(3, 16)
_SMALLEST = 1e-3  # km: a smaller error gets no bar


def contest_scene(layer: Layer, fv: float, steps: Steps) -> Scene:
    """What each method is given, and the size of its error at one fv."""
    figure, (ionogram, errors) = panels(2)
    _draw_trace(ionogram, layer)
    table = moving(ionogram, SQUARE, markersize=8, label=_("the others read here"))
    nodes = moving(ionogram, READING, markersize=6, label=_("the rule reads here"))
    ionogram.legend(loc="upper left")
    draw = _error_bars(errors, _("size of the error (km)"))
    # Worked out now, as the exact integral and the fit are too slow to follow a drag.
    results = {count: one_height(layer, fv, count, steps) for count in READINGS}

    def move(readings: int) -> str:
        given, f = steps(layer, fv, readings), fv * np.cos(angles(2 * readings))
        table.set_data(given.frequency, given.virtual_height)
        nodes.set_data(f, layer.virtual_height(f))
        error = results[readings]
        draw(error)
        return _(
            "Result minus truth, in km: the paper's rule {rule:+z.3f}; "
            "Rydbeck's integral {abel:+z.3f}; area {area:+z.3f}; lamination {lamination:+z.3f}; "
            "polynomial {polynomial:+z.3f}; naive trapezoid {trapezoid:+z.1f}.",
            **error,
        )

    return Scene(figure, move)


def singularity_scene(layer: Layer, fv: float) -> Scene:
    """The same readings joined by straight lines, against f and against θ."""
    figure, (naive, area) = panels(2)
    f = fv * np.sin(np.linspace(0, np.pi / 2, 200)[:-1])
    integrand = abel_integrand(layer.virtual_height, f, fv)
    for axes, x, y in (
        (naive, f, integrand),
        (area, np.degrees(np.arccos(f / fv)), layer.virtual_height(f)),
    ):
        axes.fill_between(x, y, color=SHADE, label=_("the area we want"))
        axes.plot(x, y, color=BLUE, linewidth=1.2)
    joined = {"linestyle": "-", "linewidth": 1.6, "markersize": 5, "label": _("readings, joined")}
    against_f, against_theta = moving(naive, READING | joined), moving(area, READING | joined)
    naive.set(xlim=(0, 1.04 * fv), ylim=(-8, 300), xlabel=_("frequency $f$ (MHz)"))
    naive.set(title=_("Naive trapezoid"), ylabel=_("2/π × integrand (km/MHz)"))
    area.set(xlim=(-2, 92), ylim=(0, 360), xticks=range(0, 91, 15), xlabel=r"$\theta$ (°)")
    area.set(title=_("Area"), ylabel=_("virtual height $h'$ (km)"))
    naive.legend(loc="upper left")

    def move(readings: int) -> str:
        table, truth = steps_in_f(layer, fv, readings), layer.true_height(fv)
        theta, height = area_outline(table, fv)
        against_f.set_data(*trapezoid_outline(table, fv))
        against_theta.set_data(np.degrees(theta), height)
        return _(
            "With {count} readings the error is {naive:+.1f} km against f, "
            "and {area:+.2f} km against θ.",
            count=readings,
            naive=trapezoid_height(table, fv) - truth,
            area=area_height(table, fv) - truth,
        )

    return Scene(figure, move)


@styled
def rematch_figure(layer: Layer, fv: float, readings: int, sigma: float) -> Picture:
    """The errors of a whole profile up to `fv`, and of one height from readings good to `sigma`.

    Parameters
    ----------
    layer : Layer
        A model layer, such as `it.ParabolicLayer(7, 300, 100)`.
    fv : float
        The highest plasma frequency in MHz, below the layer's critical frequency.
    readings : int
        How many readings each method gets.
    sigma : float
        The standard deviation of each reading's random error, in km.

    Returns
    -------
    Picture
        A bar for each method's error in km, in each of the two contests.

    Examples
    --------
    >>> from ionoteach import figures
    >>> import ionoteach as it
    >>> layer = it.ParabolicLayer(7, 300, 100)
    >>> figure = figures.rematch_figure(layer, fv=6, readings=3, sigma=2)
    >>> figure.axes[1].get_xlabel()
    'rms error (km)'
    """
    figure, (profile, noisy) = panels(2, height=3.0, sharey=True)
    profile.set_title(_("Whole profile, one table for all"))
    noisy.set_title(_("One height, noisy readings"))
    for axes, label, error in [
        (profile, _("largest error (km)"), whole_profile(layer, fv, readings)),
        (noisy, _("rms error (km)"), noisy_height(layer, fv, readings, sigma)),
    ]:
        _error_bars(axes, label, smallest=0.01, animated=False)(error)
        for row, size in enumerate(error.values()):
            text = number(size, ".1f" if size < 10 else ".0f")
            axes.text(1.2 * max(size, 0.01), row, text, va="center")
        axes.set_xlim(right=600)
    return figure


def peak_scene(layer: Layer) -> Scene:
    """The height of the peak by the five-sixths rule, and by the paper's rule at fc."""
    figure, (ionogram,) = panels()
    fc, hm = layer.critical_frequency, layer.peak_height
    _draw_trace(ionogram, layer)
    quick = five_sixths_height(layer.virtual_height, fc)
    ionogram.axhline(hm, label=_("true peak $h_m$"), **TRUTH | {"linewidth": 1.2})
    ionogram.axvline(5 / 6 * fc, **GUIDE)
    ionogram.plot(5 / 6 * fc, quick, markersize=12, label=_("five-sixths rule"), **SQUARE)
    nodes = moving(ionogram, READING, markersize=6, label=_("readings of the paper's rule"))
    level = moving(ionogram, RESULT, label=_("their mean"))
    ionogram.legend(loc="upper left", ncols=2)

    def move(n: int) -> str:
        f, height = fc * np.cos(angles(n)), true_height(layer.virtual_height, fc, n)
        nodes.set_data(f, layer.virtual_height(f))
        level.set_data([0, fc], [height, height])
        return _(
            "The peak is at {peak:.1f} km. The five-sixths rule gives {quick:.1f} km. "
            "The paper's rule with n = {n} gives {height:.1f} km.",
            peak=hm,
            quick=quick,
            n=n,
            height=height,
        )

    return Scene(figure, move)


def _draw_trace(ionogram: Axes, layer: Layer) -> None:
    fc = layer.critical_frequency
    f = fc * np.sin(np.linspace(0.01, 0.99, 200) * np.pi / 2)
    ionogram.plot(f, layer.virtual_height(f), label=_("trace"), **TRACE)
    label_ionogram(ionogram, xlim=(-0.2, fc + 0.2), ylim=(-20, 620))


def _error_bars(
    axes: Axes, label: str, smallest: float = _SMALLEST, animated: bool = True
) -> Callable[[dict[str, float]], None]:
    names = {
        "rule": _("the paper's rule"),
        "abel": _("Rydbeck's integral"),
        "area": _("area"),
        "lamination": _("lamination"),
        "polynomial": _("polynomial"),
        "trapezoid": _("naive trapezoid"),
    }
    set_ends = bars(axes, list(names.values()), smallest, animated)
    ticks = 10.0 ** np.arange(round(np.log10(smallest)), 3)
    axes.set(xscale="log", xlim=(smallest, 300), xlabel=label)
    axes.set_xticks(ticks, [number(tick) for tick in ticks])
    axes.minorticks_off()
    return lambda error: set_ends([max(abs(error[name]), smallest) for name in names])


# The lesson asks what happens on the parabola, so the explorers open on another layer.
_LAYERS = "linear", "parabolic", "kink", "chapman"


def methods_explorer() -> Live:
    """Give six methods the same number of readings, and compare their errors at one f_v.

    Returns
    -------
    Live
        A slider for the number of `readings`, and menus for the layer, the steps and fv in MHz.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.methods_explorer()
    >>> explorer.sliders["readings"].value = 4
    >>> print(explorer.sentence)
    Result minus truth, in km: the paper's rule +0.000; ...
    """
    frequencies = {number(fv): fv for fv in (6.3, 6.9, 3.5)}
    tables = {_("equal steps in θ"): steps_in_theta, _("equal steps in f"): steps_in_f}
    return Live(
        contest_scene,
        sliders={"readings": slider(_("readings"), 5, READINGS[0], READINGS[-1])},
        choices={
            "layer": layer_menu(*_LAYERS),
            "steps": menu(_("table"), tables),
            "fv": menu("fᵥ (MHz)", frequencies),
        },
    )


def singularity_explorer() -> Live:
    """Add up the Abel integral by trapezoids, against frequency and against the angle.

    Returns
    -------
    Live
        A slider for the number of `readings`.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.singularity_explorer()
    >>> explorer.sliders["readings"].value = 40
    >>> print(explorer.sentence)
    With 40 readings the error is -34.5 km against f, and -0.29 km against θ.
    """
    scene = partial(singularity_scene, PARABOLA, 6.3)
    return Live(scene, {"readings": slider(_("readings"), 10, 5, 100, 5)})


def peak_explorer() -> Live:
    """Find the height of the peak by the five-sixths rule, and by the paper's rule.

    Returns
    -------
    Live
        A slider for `n`, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.peak_explorer()
    >>> explorer.sliders["n"].value = 2
    >>> print(explorer.sentence)
    The peak is at 300.0 km. The five-sixths rule gives 338.9 km. ... gives 300.0 km.
    """
    return Live(peak_scene, {"n": slider("n", 10, 2, 20, 2)}, {"layer": layer_menu(*_LAYERS)})
