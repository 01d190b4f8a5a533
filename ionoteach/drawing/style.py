"""What every figure is made of: colours, lines, panels in large type, and its description."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import wraps
from threading import RLock
from typing import Any, ParamSpec, TypeVar

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.ticker import ScalarFormatter
from numpy.typing import ArrayLike

from ionoteach.drawing.canvas import DPI, Canvas, compact_png, data_url
from ionoteach.language import _, decimal_mark

BLACK, BLUE, ORANGE, GREEN, GREY = "#000000", "#0072b2", "#d55e00", "#00805e", "#707070"
SHADE = "#dbe7f0"

Style = dict[str, Any]
TRUTH: Style = {"color": BLACK, "linestyle": "-"}
TRACE: Style = {"color": BLUE, "linestyle": "--"}
RESULT: Style = {"color": ORANGE, "linestyle": "-."}
OTHER: Style = {"color": GREEN, "linestyle": ":"}
READING: Style = {"color": ORANGE, "linestyle": "", "marker": "o", "markeredgecolor": BLACK}
SQUARE: Style = {"color": BLACK, "linestyle": "", "marker": "s", "markerfacecolor": "white"}
GUIDE: Style = {"color": GREY, "linestyle": ":", "linewidth": 1.2}


WIDTH = 9.6  # inches
NARROW = 640  # pixels: with less room than this, the labels of a wide figure are too small to read
STACKED_WIDTH = 4.4  # inches, as are the next
_PANEL_HEIGHT, _LEGEND_ROW, _WIDEST_LEGEND = 3.3, 0.27, 3.0

_NOT_STYLE = ("backend", "backend_fallback", "interactive")
_RC: Any = {
    key: value for key, value in matplotlib.rcParamsDefault.items() if key not in _NOT_STYLE
}
_RC |= {
    "font.size": 12,
    "axes.titlesize": 12,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "lines.linewidth": 2.2,
    "lines.markersize": 7,
    "legend.fontsize": 11,
    "legend.frameon": False,
    "legend.handlelength": 2.4,
    "pdf.fonttype": 42,  # TrueType, as journals ask
    "ps.fonttype": 42,
}
# JupyterLab may run a slider's callback during a cell, and matplotlib has one set of settings.
_ONE_AT_A_TIME = RLock()
_P = ParamSpec("_P")
_T = TypeVar("_T")


def styled(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Run `function` in the course's style, whatever the student's own, and leave theirs alone."""

    @wraps(function)
    def in_style(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with _ONE_AT_A_TIME:
            settings = matplotlib.rcParams
            theirs = {key: settings[key] for key, ours in _RC.items() if settings[key] != ours}
            settings.update({key: _RC[key] for key in theirs})
            try:
                return function(*args, **kwargs)
            finally:
                settings.update(theirs)

    return in_style


class _LocalTicks(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", decimal_mark())


def _stack(figure: Figure) -> None:
    """Put the panels one under another, and on top the legends that no longer fit in them."""
    places = {
        axes: spec.get_geometry()[2] for axes in figure.axes if (spec := axes.get_subplotspec())
    }
    order = sorted(set(places.values()))
    grid = figure.add_gridspec(max(len(order), 1), 1)
    for axes, place in places.items():
        axes.set_subplotspec(grid[order.index(place)])
        for neighbour in axes.get_shared_y_axes().get_siblings(axes):
            if neighbour is not axes:  # a shared axis was written only once
                axes.tick_params(labelleft=True)
                axes.set_ylabel(axes.get_ylabel() or neighbour.get_ylabel())
        for text in (axes.title, axes.xaxis.label, *axes.texts):
            text.set_wrap(True)

    legends, figure.legends = figure.legends, []
    for axes in places:
        legend = axes.get_legend()
        if legend and legend.get_window_extent().width > _WIDEST_LEGEND * figure.dpi:
            legends.append(legend)
            legend.remove()
    names = [text.get_text() for legend in legends for text in legend.get_texts()]
    handles = [handle for legend in legends for handle in legend.legend_handles if handle]
    columns = 2 if all(len(name) < 19 for name in names) else 1
    if names:
        figure.legend(handles, names, loc="outside upper center", ncols=columns)
    rows = math.ceil(len(names) / columns)
    height = grid.nrows * min(figure.get_figheight(), _PANEL_HEIGHT) + rows * _LEGEND_ROW
    figure.set_size_inches(STACKED_WIDTH, round(height, 1))
    figure.set_layout_engine(layout := ConstrainedLayoutEngine())
    if any(axes.get_aspect() != "auto" or axes.get_box_aspect() for axes in figure.axes):
        layout.execute(figure)  # with a fixed shape, the layout settles on its second go


class Picture(Figure):
    """A figure that shows itself in a notebook, with the language's decimal mark on its axes."""

    alt = ""  # a text alternative, for a figure whose labels say too little

    savefig = styled(Figure.savefig)
    stack = styled(_stack)

    def description(self) -> str:
        """The figure in words."""
        return self.alt or describe(self)

    @styled
    def draw(self, renderer: RendererBase) -> None:
        for axes in self.axes:
            for axis in (axes.xaxis, axes.yaxis):
                if type(axis.get_major_formatter()) is ScalarFormatter:
                    axis.set_major_formatter(_LocalTicks())
        super().draw(renderer)

    def _ipython_display_(self) -> None:
        """Or, once a notebook has used pyplot, its own printer would draw the figure again."""
        from IPython.display import display  # the command's plots need not wait for it

        display(self._repr_mimebundle_(), raw=True)

    @styled
    def _repr_png_(self) -> bytes:
        return compact_png(Canvas(deepcopy(self)).image())

    @styled
    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Sharp on a dense screen, and stacked on a narrow one. The browser chooses."""
        figure = deepcopy(self)
        wide = Canvas(figure, 2).image()
        figure.stack()
        narrow = Canvas(figure, 2).image()
        page = (
            f'<picture><source media="(max-width: {NARROW}px)" '
            f'srcset="{data_url(compact_png(narrow))}">'
            f'<img src="{data_url(compact_png(wide))}" alt="{html.escape(self.description())}" '
            f'width="{wide.width // 2}" style="max-width:100%;height:auto"></picture>'
        )
        png = compact_png(wide.reduce(2))
        return {"text/html": page, "image/png": png, "text/plain": self.description()}


@dataclass(frozen=True)
class Scene:
    """A figure with fixed axes. `move` updates its moving parts and says in words what it shows."""

    figure: Picture
    move: Callable[..., str]


@styled
def panels(count: int = 1, height: float = 3.7, **options: Any) -> tuple[Picture, list[Axes]]:
    """A figure 960 pixels wide, with `count` axes side by side. `height` is in inches."""
    figure = Picture(figsize=(WIDTH, height), dpi=DPI, layout="constrained")
    FigureCanvasAgg(figure)
    return figure, list(figure.subplots(1, count, squeeze=False, **options)[0])


def moving(axes: Axes, style: Style, **options: Any) -> Line2D:
    """An empty line that a scene will move. Only such `animated` artists are drawn again."""
    return axes.plot([], [], animated=True, **(style | options))[0]


def pinned(axes: Axes, style: Style, **options: Any) -> Callable[[ArrayLike, ArrayLike], None]:
    """Moving marks that never leave the picture. Returns the function that sets their x and y.

    One above or below the axes becomes an arrowhead on that edge.
    """
    options |= {"clip_on": False, "in_layout": False}
    arrow = options | {"label": None, "markersize": 10}
    inside = moving(axes, style, **options)
    above, below = (moving(axes, style, **arrow | {"marker": head}) for head in "^v")

    def set_data(x: ArrayLike, y: ArrayLike) -> None:
        (x, y), (low, high) = np.atleast_1d(x, y), axes.get_ylim()
        for line, which in (inside, (low <= y) & (y <= high)), (above, y > high), (below, y < low):
            line.set_data(x[which], np.clip(y[which], low, high))

    return set_data


def label_ionogram(axes: Axes, **options: Any) -> None:
    """Label the axes f and h′. `options` go to `axes.set`: limits, a title, another label."""
    labels = {"xlabel": _("frequency $f$ (MHz)"), "ylabel": _("virtual height $h'$ (km)")}
    axes.set(**labels | options)


def bars(
    axes: Axes, names: Sequence[str], start: float = 0.0, animated: bool = True
) -> Callable[[Sequence[float]], None]:
    """Lay out a row for each name, from the top. Returns the function that sets the bars' ends."""
    rows = np.arange(len(names))
    axes.set_yticks(rows, names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.grid(False, axis="y")
    (line,) = axes.plot([], [], color=BLUE, linewidth=16, solid_capstyle="butt", animated=animated)

    def set_ends(ends: Sequence[float]) -> None:
        line.set_data(np.ravel([(start, end, np.nan) for end in ends]), np.repeat(rows, 3))

    return set_ends


def describe(figure: Figure) -> str:
    """Each panel's title, its axes, and the names of what is drawn on them."""
    parts = [part for axes in figure.axes for part in _panel(axes)]
    parts += [_shown(legend) for legend in figure.legends]
    words = _without_latex(" ".join(part.rstrip(".") + "." for part in parts if part))
    return words or _("A plot with no labels.")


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
