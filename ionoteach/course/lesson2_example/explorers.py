"""Lesson 2's explorers: controls wired to its figures."""

from __future__ import annotations

import ipywidgets

from ionoteach import paper
from ionoteach.course.common.controls import menu, slider
from ionoteach.course.common.live import Live
from ionoteach.course.lesson2_example.continuation import MEASURED, assumed, continued
from ionoteach.course.lesson2_example.figures import (
    EVERY_N,
    example_scene,
    origin_scene,
    readings_scene,
)
from ionoteach.display import Table
from ionoteach.language import _, number
from ionoteach.six_steps import RuleTable, rule_table

# Twenty readings must fit under the picture.
_NARROW_COLUMNS = "<style>.ionoteach-steps table :is(td, th) { padding: 0.2em 0.3em }</style>"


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
    table = ipywidgets.HTML(layout={"max_width": "100%", "overflow": "auto"})
    table.add_class("jp-RenderedHTMLCommon").add_class("ionoteach-steps")

    def fill_table(change: object = None) -> None:
        steps = rule_table(continued(start.value), fv.value, n.value, paper.H0)
        table.value = _NARROW_COLUMNS + _across(steps)._repr_html_()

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
