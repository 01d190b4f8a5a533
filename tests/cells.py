"""Drawing takes most of a lesson's time, so the tests do not draw the same picture twice."""

import re


def is_fixed_picture(code):
    """Whether the cell only shows a figure or an explorer that takes nothing from other cells."""
    return bool(re.fullmatch(r"(figures|widgets)\.\w+\(\)", code.strip()))
