"""The course's widgets: one module a lesson, each wiring controls to that lesson's figures."""

from ionoteach.widgets.abel import angle_explorer, kernel_explorer
from ionoteach.widgets.echoes import pulse_explorer, sweep_explorer
from ionoteach.widgets.exact import quadrature_explorer
from ionoteach.widgets.example import origin_explorer, readings_explorer
from ionoteach.widgets.field import (
    collisions_explorer,
    dip_explorer,
    field_weights_explorer,
    wave_explorer,
)
from ionoteach.widgets.hidden import (
    budget_explorer,
    noise_explorer,
    start_explorer,
    valley_explorer,
)
from ionoteach.widgets.methods import methods_explorer, peak_explorer, singularity_explorer
from ionoteach.widgets.orthogonality import exactness_explorer, gram_explorer
from ionoteach.widgets.real import day_explorer, file_explorer

__all__ = [
    "angle_explorer",
    "budget_explorer",
    "collisions_explorer",
    "day_explorer",
    "dip_explorer",
    "exactness_explorer",
    "field_weights_explorer",
    "file_explorer",
    "gram_explorer",
    "kernel_explorer",
    "methods_explorer",
    "noise_explorer",
    "origin_explorer",
    "peak_explorer",
    "pulse_explorer",
    "quadrature_explorer",
    "readings_explorer",
    "singularity_explorer",
    "start_explorer",
    "sweep_explorer",
    "valley_explorer",
    "wave_explorer",
]
