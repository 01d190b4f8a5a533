"""The course's widgets: one module a lesson, each wiring controls to that lesson's figures."""

from ionoteach.widgets.example import origin_explorer, readings_explorer

__all__ = [
    "origin_explorer",
    "readings_explorer",
]
