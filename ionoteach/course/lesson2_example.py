"""Lesson 2's figures and explorers."""

from __future__ import annotations

from functools import cache

import ipywidgets
import numpy as np
from matplotlib.axes import Axes

from ionoteach import paper
from ionoteach.abel import abel_height
from ionoteach.arguments import Array
from ionoteach.display import Table
from ionoteach.drawing.controls import menu, slider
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
    label_ionogram,
    moving,
    panels,
    styled,
)
from ionoteach.language import _, number
from ionoteach.paper import MEASURED, RuleTable, assumed, continued, rule_table
from ionoteach.rule import angles, true_height
from ionoteach.trace import Trace

EVERY_N = range(1, 41)
EVERY_FV = np.linspace(1, paper.FV, 31).round(2)
_DRAWN = np.linspace(MEASURED.frequency[0], MEASURED.frequency[-1], 120)


@styled
def example_figure() -> Picture:
    """The paper's five readings on a trace drawn through them, and the angles that chose them.

    Their mean plus h0 = 100 km is the 114.5 km of equation (3-25).

    Returns
    -------
    Picture
        The nodes in MHz on the left, and the readings in km on the right.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.example_figure()
    >>> figure.axes[1].lines[-1].get_label()
    'mean reading, 14.5 km'
    """
    table = rule_table(MEASURED, paper.FV, paper.N, paper.H0)
    figure, (circle, ionogram) = panels(2, width_ratios=[2, 3])

    arc = np.linspace(0, np.pi / 2, 60)
    circle.plot(paper.FV * np.cos(arc), paper.FV * np.sin(arc), **TRUTH)
    for theta, f in zip(table.theta, table.frequency, strict=True):
        rise = paper.FV * np.sin(np.radians(theta))
        circle.plot([0, f, f], [0, rise, 0], **GUIDE)
        circle.text(1.12 * f, 1.11 * rise, f"{theta:.0f}°", ha="center", va="center")
    circle.plot(table.frequency, 0 * table.frequency, clip_on=False, zorder=3, **READING)
    circle.set(xlim=(0, 3), ylim=(0, 3), aspect=1, yticks=[], xticks=np.arange(0, 3, 0.5))
    circle.set(title=_("Equal steps in angle"), xlabel=r"$f_k = f_v \cos\theta_k$ (MHz)")
    circle.grid(False)

    mean = table.true_height - paper.H0
    readings = table.frequency, table.virtual_height
    ionogram.plot(*readings, label=_("the five readings"), zorder=3, **READING)
    ionogram.plot(_DRAWN, MEASURED(_DRAWN), label=_("a trace drawn through them"), **TRACE)
    ionogram.axhline(mean, label=_("mean reading, {mean:.1f} km", mean=mean), **RESULT)
    for f, height in zip(*readings, strict=True):
        ionogram.text(f - 0.04, height + 1, number(height), ha="center")
    _label(ionogram, top=20)
    ionogram.legend(loc="lower right")
    return figure


def example_scene(falls_to_zero: bool) -> Scene:
    """The nodes on the paper's trace, continued at both ends, and the result against n."""
    figure, (ionogram, results) = panels(2, height=3.9)
    trace = continued(falls_to_zero)
    for f in np.linspace(0, _DRAWN[0], 20), np.linspace(_DRAWN[-1], paper.FV, 2):
        band = ionogram.axvspan(f[0], f[-1], color=SHADE)
        ionogram.plot(f, trace(f), color=BLUE, linestyle=":")
    band.set_label(_("assumed"))
    ionogram.plot(_DRAWN, trace(_DRAWN), label=_("through the five readings"), **TRACE)
    nodes = moving(ionogram, READING, label=_("nodes"), clip_on=False, in_layout=False)
    level = moving(ionogram, RESULT, linewidth=1.5, label=_("their weighted mean"))
    _label(ionogram, top=20)
    ionogram.set(title=_("The paper's trace"), yticks=range(0, 21, 5))
    ionogram.legend(loc="lower right", bbox_to_anchor=(0.96, 0))

    integral = moving(results, TRUTH, linewidth=1.5, label=_("Rydbeck's integral"))
    by_n = moving(results, RESULT, linestyle="-", linewidth=0.8, marker=".", label=_("the rule"))
    chosen = moving(results, READING, markersize=8, clip_on=False, in_layout=False)
    too_low = moving(results, READING, marker="v", clip_on=False, in_layout=False)
    floor = 106.5  # km. Only n = 1 with a start at zero is lower, and would flatten all the rest.
    results.set(xlim=(0, EVERY_N.stop), ylim=(floor, 116.5), xlabel="$n$", ylabel="$h_T$ (km)")
    results.set_title(_("The result for each $n$"))
    results.legend(loc="lower right")

    for fv in EVERY_FV:  # now, so that no step of a drag waits for an integral
        _heights(falls_to_zero, fv)

    def move(n: int, fv: float) -> str:
        exact, by_rule = _heights(falls_to_zero, round(fv, 9))
        height, f = by_rule[n - 1], fv * np.cos(angles(n))
        nodes.set_data(f, trace(f))
        level.set_data([0, fv], [height - paper.H0] * 2)
        integral.set_data([0, EVERY_N.stop], [exact, exact])
        by_n.set_data(EVERY_N, by_rule)
        too_low.set_data(EVERY_N, np.where(by_rule < floor, floor, np.nan))
        chosen.set_data([n], [max(height, floor)])
        chosen.set_marker("v" if height < floor else "D")
        return _(
            "With n = {n} at f_v = {fv:.2f} MHz, the rule gives h_T = {height:.1f} km. Rydbeck's "
            "integral of the same trace is {exact:.2f} km, and the rule misses it by {gap:.2f} km. "
            "Assumed readings: {assumed} of {count}.",
            n=n,
            fv=fv,
            height=height,
            exact=exact,
            gap=abs(height - exact),
            assumed=assumed(f).sum(),
            count=f.size,
        )

    return Scene(figure, move)


@cache
def _heights(falls_to_zero: bool, fv: float) -> tuple[float, Array]:
    """Rydbeck's integral, and the rule for every n (km)."""
    trace = continued(falls_to_zero)
    by_rule = [true_height(trace, fv, n, paper.H0) for n in EVERY_N]
    return abel_height(trace, fv, paper.H0), np.array(by_rule)


def readings_scene() -> Scene:
    """The paper's five frequencies, lowest first, with heights of the student's choice."""
    figure, (ionogram,) = panels(height=3.3)
    curve = moving(ionogram, TRACE, label=_("trace"))
    level = moving(ionogram, RESULT, label=_("mean"))
    points = moving(ionogram, READING, label=_("readings"))
    _label(ionogram, top=42)
    figure.legend(loc="outside right upper")

    def move(**readings: float) -> str:
        trace = Trace(MEASURED.frequency, list(readings.values()))
        table = rule_table(trace, paper.FV, paper.N, paper.H0)
        mean = table.true_height - paper.H0
        curve.set_data(_DRAWN, trace(_DRAWN))
        points.set_data(table.frequency, table.virtual_height)
        level.set_data([0, paper.FV], [mean, mean])
        return _mean_in_words(table)

    return Scene(figure, move)


def origin_scene(remeasure: bool) -> Scene:
    """The example with another h0: either the same echoes measured anew, or the same numbers."""
    figure, (ionogram,) = panels()
    curve = moving(ionogram, TRACE, label=_("trace"))
    origin = moving(ionogram, TRUTH, label="$h_0$")
    level = moving(ionogram, RESULT, label="$h_T$")
    rulers = moving(ionogram, READING, linestyle="-", linewidth=1, label=_("readings"))
    rulers.set_markevery((1, 3))
    label_ionogram(ionogram, xlim=(0, 2.6), ylim=(-3, 125), ylabel=_("height above ground (km)"))
    figure.legend(loc="outside right upper")

    def move(h0: float) -> str:
        shift = paper.H0 - h0 if remeasure else 0
        trace = Trace(MEASURED.frequency, MEASURED.virtual_height + shift)
        table = rule_table(trace, paper.FV, paper.N, h0)
        curve.set_data(_DRAWN, h0 + trace(_DRAWN))
        origin.set_data([0, 2.6], [h0, h0])
        level.set_data([0, 2.6], [table.true_height] * 2)
        ends = [(h0, h0 + reading, np.nan) for reading in table.virtual_height]
        rulers.set_data(np.repeat(table.frequency, 3), np.ravel(ends))
        return _mean_in_words(table)

    return Scene(figure, move)


def _mean_in_words(table: RuleTable) -> str:
    return _(
        "The mean is {mean:.1f} km, so h_T = {h0:g} + {mean:.1f} = {height:.1f} km.",
        mean=table.true_height - table.h0,
        h0=table.h0,
        height=table.true_height,
    )


def _label(ionogram: Axes, top: float) -> None:
    label_ionogram(ionogram, xlim=(0, 2.6), ylim=(0, top), ylabel=_("$h'$ above $h_0$ (km)"))


# Twenty readings take 78 em, so the type shrinks with the room. Under 10 px the table scrolls.
_FITTED = """<style>.ionoteach-steps { container-type: inline-size }
.ionoteach-steps table { font-size: clamp(10px, 100cqw / 78, 1em) !important }
.ionoteach-steps table :is(td, th) { padding: 0.2em 0.3em !important }</style>"""


def example_explorer() -> Live:
    """The paper's example, for any n and f_v, and for two guesses at the trace's unseen start.

    The result is the mean (3-25), beside Rydbeck's integral (3-6).

    Returns
    -------
    Live
        Sliders for `n` and for `fv` in MHz, a menu for the start, and the table of the six steps.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> print(widgets.example_explorer().sentence)
    With n = 10 at f_v = 2.50 MHz, the rule gives h_T = 114.5 km. ...
    """
    n, fv = slider("n", paper.N, 1, EVERY_N[-1]), slider("fᵥ (MHz)", paper.FV, 1, paper.FV, 0.05)
    start = menu(_("unseen start"), {_("stays level"): False, _("falls to zero"): True})
    table = ipywidgets.HTML(layout={"width": "100%", "margin": "0", "overflow": "auto"})
    table.add_class("jp-RenderedHTMLCommon").add_class("ionoteach-steps")

    def fill_table(change: object = None) -> None:
        steps = rule_table(continued(start.value), fv.value, n.value, paper.H0)
        table.value = _FITTED + _across(steps)._repr_html_()

    live = Live(example_scene, {"n": n, "fv": fv}, {"falls_to_zero": start}, below=[table])
    for control in n, fv, start:  # after Live's own observers, so that the picture is sent first
        control.observe(fill_table, "value")
    fill_table()
    return live


def _across(steps: RuleTable) -> Table:
    """The six steps with a column for each reading, so that a drag keeps the table's height."""
    stars = ["*" if star else "" for star in assumed(steps.frequency)]
    readings = zip(steps.virtual_height, stars, strict=True)
    return Table(
        ["k", *(str(k + 1) for k in range(len(stars)))],
        [
            ["θ_k\u00a0(°)", *(number(theta, ".4g") for theta in steps.theta)],
            ["cos\u00a0θ_k", *(number(cosine, ".3f") for cosine in steps.cosine)],
            ["f_k\u00a0(MHz)", *(number(f, ".2f") for f in steps.frequency)],
            ["h′\u00a0(km)", *(number(height, ".1f") + star for height, star in readings)],
            [_("weight"), *(number(weight, ".3f") for weight in steps.weight)],
        ],
        _("A star marks a reading that is assumed, not measured."),
    )


def readings_explorer() -> Live:
    """Change each of the paper's five readings, and watch the true height.

    Returns
    -------
    Live
        A slider for each reading, in km above h0.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> print(widgets.readings_explorer().sentence)
    The mean is 14.5 km, so h_T = 100 + 14.5 = 114.5 km.
    """
    readings = zip(MEASURED.frequency, MEASURED.virtual_height, strict=True)
    sliders = {
        f"at {f}": slider(f"{number(f, '.2f')} MHz", height, 0, 40, 0.5) for f, height in readings
    }
    return Live(readings_scene, sliders)


def origin_explorer() -> Live:
    """Move h0, the height from which the readings are measured.

    Returns
    -------
    Live
        A slider for `h0` in km, and a menu that says whether the readings follow it.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.origin_explorer()
    >>> explorer.sliders["h0"].value = 90
    >>> print(explorer.sentence)
    The mean is 24.5 km, so h_T = 90 + 24.5 = 114.5 km.
    """
    readings = {_("measured again from h₀"): True, _("left as they were"): False}
    return Live(
        origin_scene,
        sliders={"h0": slider("h₀ (km)", paper.H0, 0, paper.H0)},
        choices={"remeasure": menu(_("readings"), readings)},
    )
