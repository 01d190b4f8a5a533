"""A figure in words, for a reader who cannot see it."""

from __future__ import annotations

import re

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from ionoteach.language import _


def describe(figure: Figure) -> str:
    """Each panel's title, its axes, and the names of what is drawn on them."""
    parts = [part for axes in figure.axes for part in _panel(axes)]
    parts += [_shown(legend) for legend in figure.legends]
    return _without_latex(" ".join(part.rstrip(".") + "." for part in parts if part))


def _panel(axes: Axes) -> list[str]:
    x = axes.get_xlabel()
    y = next(
        filter(None, (a.get_ylabel() for a in axes.get_shared_y_axes().get_siblings(axes))), ""
    )
    if axes.get_subplotspec() is None:
        return [_("Scale: {quantity}", quantity=y or x)] if y or x else []
    plot = _("A plot of {y} against {x}", x=x, y=y) if x and y else ""
    plot = plot or (_("A plot of {quantity}", quantity=y or x) if y or x else "")
    words = ", ".join(text.get_text() for text in axes.texts if re.search("[a-z]", text.get_text()))
    return [axes.get_title(), plot, _shown(axes.get_legend()), words]


def _shown(legend: Legend | None) -> str:
    names = "; ".join(text.get_text() for text in legend.get_texts()) if legend else ""
    return _("It shows: {names}", names=names) if names else ""


def _without_latex(text: str) -> str:
    """A screen reader says "cos theta" well, and "backslash cos" badly."""
    text = re.sub(r"\\[,;!]|\\", " ", text.replace("$", "")).replace("{", "(").replace("}", ")")
    return " ".join(text.split())
