"""The lessons, read from their source in `notebooks/`, in either language.

`python -m tools.lessons` prints how long each lesson takes.
"""

import re
from pathlib import Path

import nbformat
from babel.messages.pofile import read_po
from nbformat import NotebookNode

from ionoteach.command.copies import revision
from ionoteach.course.homework.cells import fold, tags
from tools.prose import paragraphs, translate

ROOT = Path(__file__).resolve().parents[1]
NAMES = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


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
            cell.outputs, cell.execution_count = [], None
        elif cell.cell_type == "markdown" and language != "en":
            cell.source = translate(cell.source, catalogue, language)
    lesson.metadata["ionoteach"] = {"language": language, "revision": revision(lesson.cells)}
    return lesson


def source_cells(name: str) -> list[NotebookNode]:
    """The lesson's English cells, without the one that tests whether the package is installed."""
    return [cell for cell in notebook(name, "en").cells if cell.get("id") != "is-installed"]


def solutions(name: str) -> list[tuple[str, str]]:
    """For each exercise: the code of its folded solution, and the line that checks it."""
    found, check = [], ""
    for cell in source_cells(name):
        if cell.cell_type == "code":
            check = _last_line(cell)
        elif "solution" in tags(cell):
            code = re.findall(r"```python\n(.*?)```", cell.source, flags=re.DOTALL)
            found.append(("".join(code), check))
    return found


def minutes(name: str) -> int:
    """How long the lesson takes a student who does all of it, to the nearest five minutes."""
    total = 0.0
    for cell in source_cells(name):
        if cell.cell_type != "code":
            total += sum(len(text.split()) for text in paragraphs(cell.source)) / 100
            total += 4 * bool(tags(cell) & {"answer", "reply"})
            continue
        total += 1 + 3 * len(re.findall(r"\bwidgets\.\w+\(", cell.source))
        if _last_line(cell).startswith("check("):
            total += 8 if re.search(r"^def ", cell.source, flags=re.MULTILINE) else 4
    return 5 * round(total / 5)


def _last_line(cell: NotebookNode) -> str:
    return cell.source.rstrip().rpartition("\n")[2]


if __name__ == "__main__":
    for lesson in NAMES:
        print(lesson, minutes(lesson))
