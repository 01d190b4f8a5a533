"""The page of `ionoteach projector`: the main explorers, one to a tab."""

from __future__ import annotations

from pathlib import Path

import ipywidgets

from ionoteach.course.lesson1_echoes import pulse_explorer, sweep_explorer
from ionoteach.course.lesson2_example import example_explorer
from ionoteach.course.lesson5_exact import quadrature_explorer
from ionoteach.course.lesson7_hidden.explorers import start_explorer, valley_explorer
from ionoteach.course.lesson8_field import dip_explorer, field_weights_explorer
from ionoteach.language import _


def explorer_tabs() -> ipywidgets.Box:
    """The paper's example, and then the others in the order of their lessons."""
    explorers = {
        _("The example"): example_explorer,
        "1. " + _("A pulse"): pulse_explorer,
        "1. " + _("An ionogram"): sweep_explorer,
        "5. " + _("The rule"): quadrature_explorer,
        "7. " + _("The start"): start_explorer,
        "7. " + _("A valley"): valley_explorer,
        "8. " + _("The field"): dip_explorer,
        "8. " + _("New weights"): field_weights_explorer,
    }
    tabs = ipywidgets.Tab([explorer() for explorer in explorers.values()], titles=list(explorers))
    look = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    style = ipywidgets.HTML(f"<style>{look}</style>")
    return ipywidgets.Box([style, tabs.add_class("ionoteach-projector")])
