"""The page of `ionoteach projector`: the main explorers, one to a tab."""

from __future__ import annotations

import re
from pathlib import Path

import ipywidgets

from ionoteach.course.field_and_waves import dip_explorer, field_weights_explorer
from ionoteach.course.lesson1_echoes import pulse_explorer, sweep_explorer
from ionoteach.course.lesson2_example import example_explorer
from ionoteach.course.lesson5_exact import quadrature_explorer
from ionoteach.course.lesson7_hidden.explorers import start_explorer, valley_explorer
from ionoteach.drawing.live import Live, as_text
from ionoteach.language import _

_HEIGHT = re.compile(r"[+−]?\d[\d.,]*\skm\b")


def explorer_tabs() -> ipywidgets.Box:
    """The paper's example, and then the others in the order of their lessons."""
    explorers = {
        _("The example"): example_explorer,
        "1. " + _("A pulse"): pulse_explorer,
        "1. " + _("An ionogram"): sweep_explorer,
        "5. " + _("The rule"): quadrature_explorer,
        "7. " + _("The start"): start_explorer,
        "8. " + _("The field"): dip_explorer,
        "8. " + _("New weights"): field_weights_explorer,
        "8. " + _("A valley"): valley_explorer,
    }
    pages = [_with_headline(explorer()) for explorer in explorers.values()]
    tabs = ipywidgets.Tab(pages, titles=list(explorers))
    look = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    style = ipywidgets.HTML(f"<style>{look}</style>")
    return ipywidgets.Box([style, tabs.add_class("ionoteach-projector")])


def _with_headline(explorer: Live) -> Live:
    """Put the explorer's words on top, with the first sentence and its heights in large type."""
    headline = ipywidgets.HTML().add_class("ionoteach-headline")

    def write(change: object = None) -> None:
        first, *rest = map(as_text, re.split(r"(?<=\.) ", explorer.sentence, maxsplit=1))
        result = _HEIGHT.sub(r"<strong>\g<0></strong>", first)
        headline.value = f'<div role="status"><div>{result}</div>{"".join(rest)}</div>'

    explorer.observe(write, "sentence")
    write()
    explorer.children = (headline, *explorer.children)
    return explorer
