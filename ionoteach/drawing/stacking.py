"""A figure laid out again for a phone."""

from __future__ import annotations

import math

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

NARROW = 640  # pixels: with less room than this, the labels of a wide figure are too small to read
STACKED_WIDTH = 4.4  # inches, as are the next
_PANEL_HEIGHT, _LEGEND_ROW, _WIDEST_LEGEND = 3.3, 0.27, 3.0


def stack(figure: Figure) -> None:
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
