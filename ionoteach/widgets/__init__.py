"""The course's widgets: one module a lesson, each wiring controls to that lesson's figures."""

from ionoteach.widgets.echoes import pulse_explorer, sweep_explorer
from ionoteach.widgets.exact import quadrature_explorer
from ionoteach.widgets.example import origin_explorer, readings_explorer
from ionoteach.widgets.field import (
    collisions_explorer,
    dip_explorer,
    field_weights_explorer,
    wave_explorer,
)
from ionoteach.widgets.real import day_explorer, file_explorer

__all__ = [
    "collisions_explorer",
    "day_explorer",
    "dip_explorer",
    "field_weights_explorer",
    "file_explorer",
    "origin_explorer",
    "pulse_explorer",
    "quadrature_explorer",
    "readings_explorer",
    "sweep_explorer",
    "wave_explorer",
]
