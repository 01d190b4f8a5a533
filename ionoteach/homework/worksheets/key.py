"""The lecturer's answer key."""

from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure

from ionoteach.homework.worksheets.page import LEFT, RIGHT, Page
from ionoteach.homework.worksheets.problems import RULER_ERROR, Problem
from ionoteach.language import _, number

_ROWS = 30


def key_pages(problems: Sequence[Problem], seed: int) -> Iterator[Figure]:
    """One row for each sheet: its readings, its answer with the tolerance, and the exact height."""
    for first in range(0, len(problems), _ROWS):
        page = Page()
        page.text(LEFT, 14, _("Answer key"), size=14, weight="bold")
        page.text(RIGHT, 14, _("Seed {seed}", seed=seed), size=12, ha="right")
        y = 23.0
        for note in _notes():
            y = page.paragraph(y, note) + 1

        steps = problems[0].answer
        shared = [
            ["k", *map(str, range(1, len(steps.theta) + 1))],
            ["θ_k (°)", *(number(theta, ".0f") for theta in steps.theta)],
            ["cos θ_k", *(number(cosine, ".4f") for cosine in steps.cosine)],
            [_("weight"), *(number(weight, ".1f") for weight in steps.weight)],
        ]
        y = page.table(y, shared, widths=[1] * 6, row_height=5.5)

        readings = [f"k = {k}" for k in shared[0][1:]]
        header = [_("sheet"), "f_v (MHz)", *readings, "h_T (km)", _("exact")]
        numbered = enumerate(problems[first : first + _ROWS], start=first + 1)
        rows = [_row(student, problem) for student, problem in numbered]
        page.table(y + 4, [header, *rows], widths=[14, 16, *[22] * 5, 23, 15], row_height=6)
        yield page.figure


def _notes() -> list[str]:
    return [
        _(
            "Under each k is f_k in MHz / h′(f_k) in km. The heights are above the ground, so h_0 "
            "is 0. The last column is the exact true height of the synthetic, parabolic layer."
        ),
        _(
            "Accept h_T within its tolerance. That allows for f_k rounded to two decimals, and for "
            "every reading to be {error:g} mm off on both axes, all in the same direction.",
            error=RULER_ERROR,
        ),
    ]


def _row(student: int, problem: Problem) -> list[str]:
    answer = problem.answer
    readings = zip(answer.frequency, answer.virtual_height, strict=True)
    return [
        str(student),
        number(problem.fv, ".1f"),
        *(f"{number(f, '.2f')} / {number(height, '.1f')}" for f, height in readings),
        f"{number(answer.true_height, '.1f')} ± {number(problem.tolerance, '.1f')}",
        number(problem.layer.true_height(problem.fv), ".1f"),
    ]
