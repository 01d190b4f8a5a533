"""Printed worksheets: the paper's rule with a ruler, on a different ionogram for each student."""

import math
import random
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from tqdm import tqdm

from ionoteach.arguments import Refusal
from ionoteach.homework.files import require_free
from ionoteach.language import _, number
from ionoteach.layers import ParabolicLayer
from ionoteach.paper import RuleTable, rule_table

N = 10
MAX_STUDENTS = 500
MAX_SEED = 999_999_999

# The scale of the printed ionogram, and what a careful eye can do on it.
MHZ_PER_MM = 0.05
KM_PER_MM = 2.0
RULER_ERROR = 0.5  # mm, on each axis
ROUNDING_ERROR = 0.005  # MHz: f_k is written with two decimals

WIDTH, HEIGHT = 210, 297  # mm: A4
LEFT, RIGHT = 16, 194
_MM_PER_INCH = 25.4
_LINE = 4.2  # mm

_FREQUENCIES = 0, 8  # MHz
_HEIGHTS = 160, 420  # km

_ROWS = 30  # on a page of the key

CLASS_FILE = "class.pdf"


@dataclass(frozen=True)
class Problem:
    """Find the true height at `fv` (MHz) from the trace of `layer`."""

    layer: ParabolicLayer
    fv: float

    @cached_property
    def answer(self) -> RuleTable:
        """The six steps with perfect readings."""
        return rule_table(self.layer.virtual_height, self.fv, N)

    @cached_property
    def tolerance(self) -> float:
        """The error in km if every reading errs the same way on both axes, up to the next 0.5."""
        f = self.answer.frequency + RULER_ERROR * MHZ_PER_MM + ROUNDING_ERROR
        worst = self.layer.virtual_height(f) + RULER_ERROR * KM_PER_MM
        return math.ceil(2 * np.dot(self.answer.weight, worst - self.answer.virtual_height)) / 2


def problems(students: int, seed: int) -> list[Problem]:
    """A different layer for each student. A larger class begins with the same problems.

    No answer would pass on any of the four sheets before or after it.
    """
    if not 1 <= students <= MAX_STUDENTS:
        raise Refusal(_("The number of students must be from 1 to {most}.", most=MAX_STUDENTS))
    if not 0 <= seed <= MAX_SEED:
        raise Refusal(_("The seed must be a whole number from 0 to {most}.", most=MAX_SEED))
    generator = random.Random(seed)
    found: list[Problem] = []
    while len(found) < students:
        new = _draw(generator)
        if all(new.layer != old.layer for old in found) and all(
            abs(new.answer.true_height - old.answer.true_height) > new.tolerance + old.tolerance
            for old in found[-4:]
        ):
            found.append(new)
    return found


def _draw(generator: random.Random) -> Problem:
    def between(low: float, high: float) -> float:
        # Of the generator's methods, only random() gives the same numbers in every Python.
        return low + (high - low) * generator.random()

    fc, base, half_thickness = round(between(5, 7.8), 1), between(170, 245), between(70, 110)
    layer = ParabolicLayer(fc, round(base + half_thickness), round(half_thickness))
    return Problem(layer, fv=round(fc * between(0.78, 0.9), 1))


class Page:
    """An A4 page, measured in mm from its top left corner. Symbols such as f_v get subscripts."""

    def __init__(self) -> None:
        self.figure = Figure(figsize=(WIDTH / _MM_PER_INCH, HEIGHT / _MM_PER_INCH))
        self._paper = self.figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(HEIGHT, 0))
        self._paper.set_axis_off()

    def text(self, x: float, y: float, text: str, size: float = 9, **options: Any) -> None:
        """One line, with `y` at its middle. `size` is in points."""
        self._paper.text(x, y, _subscripts(text), size=size, va="center_baseline", **options)

    def paragraph(self, y: float, text: str, indent: str = "") -> float:
        """Lines from `y` down. Returns the y of the next line."""
        for line in textwrap.wrap(text, 100, subsequent_indent=indent):
            self.text(LEFT, y, line)
            y += _LINE
        return y

    def table(
        self, y: float, rows: Sequence[Sequence[str]], widths: Sequence[float], row_height: float
    ) -> float:
        """A ruled table across the page, its first row the header. Returns the y of its foot."""
        edges = [LEFT + (RIGHT - LEFT) * x / sum(widths) for x in accumulate(widths, initial=0)]
        rules = [y + row_height * i for i in range(len(rows) + 1)]
        self._paper.fill_between([LEFT, RIGHT], rules[0], rules[1], color="0.92", linewidth=0)
        self._paper.hlines(rules, LEFT, RIGHT, color="black", linewidth=0.5)
        self._paper.vlines(edges, rules[0], rules[-1], color="black", linewidth=0.5)
        for top, row in zip(rules, rows, strict=False):
            for left, right, cell in zip(edges, edges[1:], row, strict=False):
                self.text((left + right) / 2, top + row_height / 2, cell, size=8.5, ha="center")
        return rules[-1]

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        """Axes of exactly this size on the paper."""
        bottom = HEIGHT - top - height
        return self.figure.add_axes((left / WIDTH, bottom / HEIGHT, width / WIDTH, height / HEIGHT))


def _subscripts(text: str) -> str:
    return re.sub(r"\b([fhθ])_(\w)\b", r"$\1_\2$", text)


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


def write_worksheets(folder: Path, students: int, seed: int) -> Path:
    """Write a PDF for each student, one for the class and the key, and return the key's path.

    If any of the names is taken, nothing is written.
    """
    tasks = problems(students, seed)
    sheets = [folder / f"worksheet-{student:03}.pdf" for student in range(1, students + 1)]
    key = folder / "answer-key.pdf"
    if folder.exists() and not folder.is_dir():
        raise Refusal(_("{path} is a file. Name a folder for the worksheets.", path=folder))
    require_free(folder, [key.name, CLASS_FILE, *(path.name for path in sheets)])
    folder.mkdir(parents=True, exist_ok=True)
    with matplotlib.style.context("default"):  # a user's own settings could change the scale
        _write(key, key_pages(tasks, seed))

        def pages() -> Iterator[Figure]:
            for index, path in enumerate(tqdm(sheets, disable=None, leave=False)):
                _write(path, [page := sheet(tasks[index], student=index + 1)])
                yield page

        _write(folder / CLASS_FILE, pages())
    return key


def _write(path: Path, pages: Iterable[Figure]) -> None:
    # A date would change the bytes.
    with path.open("xb") as file, PdfPages(file, metadata={"CreationDate": None}) as pdf:
        for page in pages:
            pdf.savefig(page)
