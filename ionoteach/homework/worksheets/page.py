"""An A4 page to write on, measured in millimetres from its top left corner."""

import re
import textwrap
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

WIDTH, HEIGHT = 210, 297
LEFT, RIGHT = 16, 194
_MM_PER_INCH = 25.4
_LINE = 4.2


class Page:
    """Text, paragraphs and tables, where symbols such as f_v get their subscripts."""

    def __init__(self) -> None:
        self.figure = Figure(figsize=(WIDTH / _MM_PER_INCH, HEIGHT / _MM_PER_INCH))
        self._paper = self.figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(HEIGHT, 0))
        self._paper.set_axis_off()

    def text(self, x: float, y: float, text: str, size: float = 9, **options: Any) -> None:
        """One line, with `y` at its middle. `size` is in points."""
        self._paper.text(x, y, _subscripts(text), size=size, va="center_baseline", **options)

    def paragraph(self, y: float, text: str, indent: str = "") -> float:
        """Lines from `y` down. Returns the y of the next line."""
        for line in textwrap.wrap(text, 100, subsequent_indent=indent):
            self.text(LEFT, y, line)
            y += _LINE
        return y

    def table(
        self, y: float, rows: Sequence[Sequence[str]], widths: Sequence[float], row_height: float
    ) -> float:
        """A ruled table across the page, its first row the header. Returns the y of its foot."""
        edges = [LEFT + (RIGHT - LEFT) * x / sum(widths) for x in accumulate(widths, initial=0)]
        rules = [y + row_height * i for i in range(len(rows) + 1)]
        self._paper.fill_between([LEFT, RIGHT], rules[0], rules[1], color="0.92", linewidth=0)
        self._paper.hlines(rules, LEFT, RIGHT, color="black", linewidth=0.5)
        self._paper.vlines(edges, rules[0], rules[-1], color="black", linewidth=0.5)
        for top, row in zip(rules, rows, strict=False):
            for left, right, cell in zip(edges, edges[1:], row, strict=False):
                self.text((left + right) / 2, top + row_height / 2, cell, size=8.5, ha="center")
        return rules[-1]

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        """Axes of exactly this size on the paper."""
        bottom = HEIGHT - top - height
        return self.figure.add_axes((left / WIDTH, bottom / HEIGHT, width / WIDTH, height / HEIGHT))


def _subscripts(text: str) -> str:
    return re.sub(r"\b([fhθ])_(\w)\b", r"$\1_\2$", text)
