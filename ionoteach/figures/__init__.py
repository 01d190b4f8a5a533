"""The course's figures: one module a lesson, each a function from numbers to a picture."""

from ionoteach.figures.echoes import echo_figure
from ionoteach.figures.exact import density_figure
from ionoteach.figures.example import example_figure
from ionoteach.figures.field import field_figure
from ionoteach.figures.real import synthetic_record_figure

__all__ = [
    "density_figure",
    "echo_figure",
    "example_figure",
    "field_figure",
    "synthetic_record_figure",
]
