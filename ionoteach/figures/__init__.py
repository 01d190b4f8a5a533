"""The course's figures: one module a lesson, each a function from numbers to a picture."""

from ionoteach.figures.example import example_figure

__all__ = [
    "example_figure",
]
