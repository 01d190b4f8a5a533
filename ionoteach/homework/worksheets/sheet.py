"""A student's sheet: an ionogram on millimetre paper, the six steps, and their empty table."""

import numpy as np
from matplotlib.figure import Figure

from ionoteach.homework.worksheets.page import LEFT, RIGHT, Page
from ionoteach.homework.worksheets.problems import KM_PER_MM, MHZ_PER_MM, N, Problem
from ionoteach.language import _

_FREQUENCIES = 0, 8  # MHz
_HEIGHTS = 160, 420  # km


def sheet(problem: Problem, student: int) -> Figure:
    """The page of student number `student`."""
    page = Page()
    page.text(LEFT, 14, _("True height with a ruler"), size=14, weight="bold")
    page.text(RIGHT, 14, _("Sheet {number}", number=student), size=12, ha="right")
    blanks = [(_("Name:"), 36), (_("Student number:"), 20), (_("Class:"), 10)]
    page.text(LEFT, 23, "   ".join(f"{label} {'_' * length}" for label, length in blanks))
    page.paragraph(
        30,
        _(
            "This synthetic ionogram gives virtual heights above the ground. Find the true height "
            "h_T at which the plasma frequency is f_v. A small square is {mhz:g} MHz by {km:g} km.",
            mhz=MHZ_PER_MM,
            km=KM_PER_MM,
        ),
    )
    _ionogram(page, problem)

    y = 187.0
    for position, step in enumerate(_steps(problem), start=1):
        y = page.paragraph(y, f"{position}. {step}", indent="    ")
    header = ["k", "θ_k (°)", "cos θ_k", "f_k (MHz)", "h′(f_k) (km)", _("weight")]
    rows = [[str(k)] for k in range(1, N // 2 + 1)]
    y = page.table(y + 1, [header, *rows], widths=[1, 3, 3, 3, 3, 3], row_height=7.5)
    result = _("h_T = h_0 + mean = {blank} + {blank} = {blank} km", blank="_" * 10)
    page.text(LEFT, y + 9, result, size=11)
    return page.figure


def _steps(problem: Problem) -> list[str]:
    return [
        _("Take f_v = {fv:.1f} MHz.", fv=problem.fv),
        _(
            "Take n = {n}. Work out the angles θ_k = (2k − 1) × 90° / n, but stop at 90°: those "
            "beyond it give the same frequencies.",
            n=N,
        ),
        _("Work out the frequencies f_k = f_v cos θ_k, to two decimals."),
        _("Read each virtual height h′(f_k) off the ionogram, to half a square."),
        _("Write each reading's weight, its share of the mean. It stands for two of the n angles."),
        _("Add up weight × reading for the mean. Add h_0, the height they are measured from."),
    ]


def _ionogram(page: Page, problem: Problem) -> None:
    width = round(np.ptp(_FREQUENCIES) / MHZ_PER_MM)
    height = round(np.ptp(_HEIGHTS) / KM_PER_MM)
    axes = page.axes(RIGHT - width, 42, width, height)
    frequencies, heights = np.linspace(*_FREQUENCIES, width + 1), np.linspace(*_HEIGHTS, height + 1)
    for step, grey, thickness in [(1, "0.72", 0.2), (5, "0.6", 0.4), (10, "0.45", 0.55)]:
        axes.vlines(frequencies[::step], *_HEIGHTS, color=grey, linewidth=thickness)
        axes.hlines(heights[::step], *_FREQUENCIES, color=grey, linewidth=thickness)
    # The points crowd towards the critical frequency, where the trace turns upwards.
    f = problem.layer.critical_frequency * np.tanh(np.linspace(0, 4, 400))
    axes.plot(f, problem.layer.virtual_height(f), color="black", linewidth=1, zorder=3)
    axes.set(xlim=_FREQUENCIES, ylim=_HEIGHTS, xticks=frequencies[::20], yticks=heights[::10])
    axes.tick_params(labelsize=9)
    axes.set_xlabel(_("frequency f (MHz)"), size=9)
    axes.set_ylabel(_("virtual height h′ (km)"), size=9)
