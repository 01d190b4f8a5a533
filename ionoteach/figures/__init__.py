"""The course's figures: one module a lesson, each a function from numbers to a picture."""

from ionoteach.figures.abel import abel_figure, swap_figure
from ionoteach.figures.echoes import echo_figure
from ionoteach.figures.exact import density_figure
from ionoteach.figures.example import example_figure
from ionoteach.figures.field import field_figure
from ionoteach.figures.hidden import cusp_figure
from ionoteach.figures.methods import rematch_figure
from ionoteach.figures.orthogonality import weights_figure
from ionoteach.figures.real import synthetic_record_figure

__all__ = [
    "abel_figure",
    "cusp_figure",
    "density_figure",
    "echo_figure",
    "example_figure",
    "field_figure",
    "rematch_figure",
    "swap_figure",
    "synthetic_record_figure",
    "weights_figure",
]
