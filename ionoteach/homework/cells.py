"""What a notebook's cells say: their tags, their code, and the words that a student wrote."""

from __future__ import annotations

import ast
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING
from urllib.parse import quote

from ionoteach.language import LANGUAGES, _, get_language, set_language

if TYPE_CHECKING:
    from nbformat import NotebookNode

TAGS = {"hint", "explanation", "solution", "answer", "reply", "report", "lecture", "notebook-only"}
#: Tags that a lecturer may well write for ours, in either language.
_MEANT = {"solusi", "penyelesaian", "jawaban", "jawab", "kunci", "key", "sol", "hidden", "secret"}
_LIKENESS = 0.75  # from this ratio of matching letters, a word is taken for a mistyped tag
WIDGET = "application/vnd.jupyter.widget-view+json"
_LABEL = re.compile(r"\*\*(\d+\.\d+)")  # as in **2.6 (explain)**, the same in both languages
_OPENING = 40  # letters that tell one question without a label from another


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Set the package's language for a while."""
    before = get_language()
    set_language(language)
    try:
        yield
    finally:
        set_language(before)


@cache
def fold_openings(language: str) -> dict[str, str]:
    """For each tag that folds a Markdown cell, the HTML that opens the fold."""
    with speaking(language):
        titles = {
            "hint": _("Hint"),
            "solution": _("Solution"),
            "answer": _("A model answer"),
            "explanation": _("What happens, and why"),
        }
    return {tag: f"<details>\n<summary><b>{title}</b></summary>" for tag, title in titles.items()}


def tags(cell: NotebookNode) -> set[str]:
    """The cell's tags. A fold's title counts too, as older notebooks and pasted cells have none."""
    folds = (pair for language in LANGUAGES for pair in fold_openings(language).items())
    titled = {tag for tag, opening in folds if cell.source.startswith(opening)}
    return {tag.strip().lower() for tag in cell.metadata.get("tags", ())} | titled


def mistyped_tag(cell: NotebookNode) -> str:
    """A tag of the cell that is nearly one of ours, such as "solutions" or "model answer"."""
    for tag in sorted(tags(cell) - TAGS):
        words = [tag, *re.findall("[a-z]+", tag)]
        if any(word in _MEANT or get_close_matches(word, TAGS, 1, _LIKENESS) for word in words):
            return tag
    return ""


def is_hidden(cell: NotebookNode) -> bool:
    """Whether the cell is kept from the students."""
    return bool(tags(cell) & {"solution", "answer", "reply"})


def fold(cell: NotebookNode, language: str) -> None:
    """Fold a Markdown cell that is tagged for it, unless it is folded already."""
    for tag, opening in fold_openings(language).items():
        if cell.cell_type == "markdown" and tag in tags(cell) and "<details" not in cell.source:
            cell.source = f"{opening}\n\n{cell.source}\n\n</details>"


def code_of(cells: Iterable[NotebookNode]) -> list[str]:
    """The source of each code cell."""
    return [cell.source for cell in cells if cell.cell_type == "code"]


def solution_code(cell: NotebookNode) -> str:
    """The Python in a folded solution."""
    return "".join(re.findall(r"```python\n(.*?)```", cell.source, flags=re.DOTALL))


def runnable(cells: Iterable[NotebookNode]) -> list[tuple[int, str]]:
    """The index and the source of each code cell that is not tagged to be skipped."""
    return [
        (index, cell.source)
        for index, cell in enumerate(cells)
        if cell.cell_type == "code" and "skip-execution" not in tags(cell)
    ]


def exercises_in(code: Iterable[str]) -> list[str]:
    """The names that are written out in calls of `check`: a clue for code that has not run."""
    without_comments = re.sub(r"(?m)^[ \t]*#.*", "", "\n".join(code))
    calls = re.findall(r"""\bcheck\(\s*(?:\w+\s*=\s*)?(["'])(.+?)\1""", without_comments)
    return list(dict.fromkeys(name for _quote, name in calls))


def statements(source: str) -> list[ast.stmt]:
    """The cell's statements, with IPython's commands as Python, or none if it is no Python."""
    from IPython.core.inputtransformer2 import TransformerManager

    with suppress(SyntaxError, ValueError, RecursionError, MemoryError):  # as `parse` raises
        return ast.parse(TransformerManager().transform_cell(source)).body
    return []


def bound(node: ast.AST) -> set[str]:
    """The notebook's variables that a statement sets, or whose items it sets."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Name | ast.Subscript) and isinstance(node.ctx, ast.Store):
        return {getattr(getattr(node, "value", node), "id", "")}
    parts = [] if isinstance(node, ast.comprehension) else ast.iter_child_nodes(node)
    return set().union(*map(bound, parts))


def used(node: ast.AST) -> set[str]:
    """The names that a statement reads when it runs. A definition reads none until it is called."""
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        return {node.id}
    parts = [] if isinstance(node, ast.FunctionDef) else ast.iter_child_nodes(node)
    return set().union(*map(used, parts))


def keep_stills(notebook: NotebookNode) -> None:
    """Leave the outputs that read well with no kernel, and are the same after every run."""
    notebook.metadata.pop("widgets", None)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook.metadata["kernelspec"] = kernel
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.outputs = [output for output in cell.outputs if WIDGET not in output.get("data", {})]
        cell.metadata.pop("execution", None)
        for part in (cell, *cell.outputs):
            if "execution_count" in part:  # or one new cell would renumber all below it
                part.execution_count = None
            if html := part.get("data", {}).get("text/html"):  # a still's tie to its widget
                part.data["text/html"] = re.sub(r"(?<=ionoteach-still) still-\w+", "", html)


def plain(text: str) -> str:
    """`text` on one line, and without its links' targets. Editors differ in the space they save."""
    return " ".join(re.sub(r"(?<!!)\[([^][]*)\]\([^()\s]*\)", r"\1", text).split())


def identity(cells: Sequence[NotebookNode], variable: str) -> str:
    """The last value given to `variable`, read from the code, which need not run."""
    found = ""
    for value in re.findall(rf"(?m)^[ \t]*{variable} *=(?!=) *(.*)", "\n".join(code_of(cells))):
        text = value.partition("#")[0].strip(" \r;\"'“”‘’")  # the quotes may be missing or curly
        with suppress(SyntaxError, ValueError):
            text = ast.literal_eval(value) if value.startswith(("'", '"')) else text
        if variable not in str(text):  # as in student_number = student_number.strip()
            found = str(text)[:200] if str(text).strip() else found
    return found


def questions(edition: NotebookNode) -> list[tuple[str, str]]:
    """For each place for a reply in a students' edition: the question, and the place's id."""
    found, question = [], ""
    for cell in edition.cells:
        if "reply" in tags(cell):
            found.append((question, cell.id))
        elif cell.cell_type == "markdown" and not tags(cell) & set(fold_openings("en")):
            question = cell.source
    return found


def label(question: str) -> str:
    """What tells a question from the others: its number, or else its first words."""
    number = _LABEL.search(question)
    return number[1] if number else plain(question)[:_OPENING]


def reply(
    cells: Sequence[NotebookNode], wordings: Sequence[str], place: str, known: Collection[str]
) -> str:
    """The student's words from a question, in any of its `wordings`, to the next `known` text.

    Colab and pasting lose ids, so the cell with the id `place` is only the second choice.
    """
    labels = set(map(label, wordings))
    parts: list[str] = []
    for index, cell in enumerate(cells):
        if cell.cell_type == "markdown" and label(cell.source) in labels:
            text = plain(_with_pictures(cell))
            asked = next((w for w in wordings if text.startswith(plain(w))), "")
            parts.append(text.removeprefix(plain(asked)))
            for after in cells[index + 1 :]:
                # Words in a code cell, as comments or bare, are a reply too.
                is_code = after.cell_type == "code" and statements(after.source)
                if after.source.startswith("<details") or is_code:
                    continue
                if plain(after.source) in known or _LABEL.match(after.source):
                    break
                if label(after.source) not in labels:
                    parts.append(_with_pictures(after))
    in_place = [_with_pictures(cell) for cell in cells if cell.id == place]
    return "\n\n".join(parts).strip() or "\n\n".join(in_place).strip()


def _with_pictures(cell: NotebookNode) -> str:
    """The cell's Markdown, with each pasted picture in the place of its name."""
    text = re.sub(r"(?m)^#+ ?", "", cell.source) if cell.cell_type == "code" else cell.source
    for name, forms in cell.get("attachments", {}).items():
        for kind, content in forms.items():
            address = f"data:{kind};base64,{''.join(str(content).split())}"
            for spelling in name, quote(name):
                text = text.replace(f"attachment:{spelling}", address, 1)
    return text
