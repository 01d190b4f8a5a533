"""The students' edition of a notebook: no solutions, and places to write in."""

import re
from copy import deepcopy

from nbformat import NotebookNode, v4

from ionoteach.homework.cells import code_of, exercises_in, fold, tags

IDENTITY = 'student_name = ""\nstudent_number = ""'
# Other metadata may hold a widget's state, or whatever an extension saw the lecturer do.
_KEPT = {"tags", "slideshow", "jupyter", "ionoteach", "@deathbeds/jupyterlab-fonts"}


def for_students(master: NotebookNode, language: str) -> NotebookNode:
    """A copy of the lecturer's notebook, not yet run, with a cell tagged `reply` for each reply."""
    cells: list[NotebookNode] = []
    reply_is_due = False
    for cell in deepcopy(master.cells):
        kinds = tags(cell)
        moves_on = cell.cell_type == "markdown" and cell.source.startswith(("#", "**"))
        if kinds & {"answer", "reply"} or (reply_is_due and moves_on):
            if not cells or "reply" not in tags(cells[-1]):
                cells.append(_new("markdown", "", f"reply-{len(cells)}", tags=["reply"]))
            reply_is_due = False
        if kinds & {"solution", "answer", "reply"}:
            cells += _in_place_of(cell)
            continue
        fold(cell, language)
        cell.metadata = NotebookNode({k: v for k, v in cell.metadata.items() if k in _KEPT})
        if cell.cell_type == "code":
            cell.source = re.sub(r"(?m)^(student_(name|number)) *=.*", r'\1 = ""', cell.source)
            cell.outputs, cell.execution_count = [], None
        reply_is_due |= cell.cell_type == "markdown" and asks_to_explain(cell.source)
        cells.append(cell)
    if reply_is_due:
        cells.append(_new("markdown", "", f"reply-{len(cells)}", tags=["reply"]))
    if not any(IDENTITY in code for code in code_of(cells)):
        cells.insert(1, _new("code", IDENTITY, "student"))
    return v4.new_notebook(
        cells=cells, metadata=deepcopy({k: v for k, v in master.metadata.items() if k in _KEPT})
    )


def asks_to_explain(markdown: str) -> bool:
    """Whether this is a question that is labelled as the course labels them: **2.6 (explain)**."""
    return bool(re.search(r"\((explain|jelaskan)\)\*\*", markdown))


def _in_place_of(hidden: NotebookNode) -> list[NotebookNode]:
    """A hidden `define` leaves its exercise's name, and the imports that its check may need."""
    names = exercises_in(code_of([hidden]), "define")
    if not names:
        return []
    imports = re.findall(r"(?m)^(?:from|import) ionoteach[\w., ]*$", hidden.source)
    lines = dict.fromkeys([*imports, "from ionoteach import exercises"])
    calls = [f"exercises.marked_later({name!r})" for name in names]
    return [_new("code", "\n".join([*lines, "", *calls]), "")]


def _new(kind: str, source: str, name: str, **metadata: object) -> NotebookNode:
    new_cell = v4.new_code_cell if kind == "code" else v4.new_markdown_cell
    cell = new_cell(source, metadata={"slideshow": {"slide_type": "skip"}, **metadata})
    cell.id = name or cell.id
    return cell
