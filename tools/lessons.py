"""The lessons, read from their source in `notebooks/`, in either language.

`python -m tools.lessons [NAME ...]` prints the minutes of each sitting.
"""

import math
import re
import sys
from pathlib import Path

import nbformat
from babel.messages.pofile import read_po
from nbformat import NotebookNode

from ionoteach.command.copies import revision
from ionoteach.homework.cells import fold, solution_code, tags
from tools.prose import paragraphs, translate, translate_code

ROOT = Path(__file__).resolve().parents[1]
NAMES = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))
PAUSE = "**A good place to stop.**"
# A slow reader's pace, as an estimate: no student was timed. A function counts as two exercises.
WORDS_A_MINUTE = 120
EQUATION, CELL, EXPLORER, EXERCISE = 0.5, 1, 2, 4  # minutes


def stored_path(name: str, language: str) -> Path:
    """Where the notebook is stored."""
    folder = ROOT / "notebooks"
    return (folder if language == "en" else folder / language) / f"{name}.ipynb"


def catalogue_path(name: str) -> Path:
    """Where the Indonesian for the lesson's paragraphs is kept."""
    return ROOT / "translations" / f"{name}.po"


def translations(name: str) -> dict[str, str]:
    """The lesson's translations, without those that wait for a correction."""
    if not catalogue_path(name).exists():
        return {}
    with catalogue_path(name).open("rb") as file:
        messages = read_po(file, abort_invalid=True)
    return {str(m.id): str(m.string) for m in messages if m.string and not m.fuzzy}


def notebook(name: str, language: str) -> NotebookNode:
    """The lesson in `language`, not yet run, with its tagged cells folded."""
    lesson = nbformat.read(stored_path(name, "en"), as_version=4)
    catalogue = {} if language == "en" else translations(name)
    for cell in lesson.cells:
        fold(cell, "en")
        if cell.cell_type == "code":
            cell.source = cell.source.replace('set_language("en")', f'set_language("{language}")')
            cell.source = translate_code(cell.source, catalogue)
            cell.outputs, cell.execution_count = [], None
        elif cell.cell_type == "markdown" and language != "en":
            cell.source = translate(cell.source, catalogue, language)
    lesson.metadata["ionoteach"] = {"language": language, "revision": revision(lesson.cells)}
    return lesson


def source_cells(name: str) -> list[NotebookNode]:
    """The lesson's English cells, without the one that tests whether the package is installed."""
    return [cell for cell in notebook(name, "en").cells if cell.get("id") != "is-installed"]


def solutions(name: str) -> list[tuple[str, str]]:
    """For each exercise: the code of its folded solution, and the line that checks it.

    A plot has no check, and so no such line.
    """
    found, check = [], ""
    for cell in source_cells(name):
        if cell.cell_type == "code":
            check = check_line(cell)
        elif "solution" in tags(cell):
            found.append((solution_code(cell), check))
    return found


def check_line(cell: NotebookNode) -> str:
    """The call of `check` that ends a code cell, or nothing."""
    line = cell.source.rstrip().rpartition("\n")[2]
    return line if line.startswith("check(") else ""


def solved(name: str, language: str) -> NotebookNode:
    """The lesson with each solution typed into its exercise's cell, whose check must then pass."""
    lesson = notebook(name, language)
    for cell in lesson.cells:
        if cell.cell_type == "code":
            exercise = cell
        elif "solution" in tags(cell):
            check = check_line(exercise)
            exercise.source = f"{exercise.source.removesuffix(check)}\n{solution_code(cell)}"
            exercise.source += check and f"assert {check}.correct, {check}"
    return lesson


def sittings(name: str) -> list[int]:
    """The minutes of each sitting, for a student who does all of it, rounded up to five."""
    minutes = [0.0]
    for cell in source_cells(name):
        if cell.source.startswith(PAUSE):
            minutes.append(0.0)
        elif cell.cell_type == "code":
            minutes[-1] += CELL + EXPLORER * len(re.findall(r"\bwidgets\.\w+\(", cell.source))
            minutes[-1] += EXERCISE * bool(check_line(cell) and "def " in cell.source)
        elif tags(cell) & {"solution", "answer"}:
            minutes[-1] += EXERCISE
        elif "hint" not in tags(cell):
            words = sum(len(text.split()) for text in paragraphs(cell.source))
            minutes[-1] += words / WORDS_A_MINUTE + EQUATION * cell.source.count("$$") / 2
    return [5 * math.ceil(sitting / 5) for sitting in minutes]


if __name__ == "__main__":
    for lesson in sys.argv[1:] or NAMES:
        print(lesson, *sittings(lesson))
