"""What a student wrote in words: their name, and their replies to the questions."""

import ast
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from nbformat import NotebookNode

from ionoteach.homework.cells import code_of, fold_openings, tags

_LABEL = re.compile(r"\*\*(\d+\.\d+)")  # as in **2.6 (explain)**, the same in both languages
_OPENING = 40  # letters that tell one question without a label from another


def plain(text: str) -> str:
    """`text` on one line. Editors differ in the white space that they save."""
    return " ".join(text.split())


def identity(cells: Sequence[NotebookNode], variable: str) -> str:
    """The last value given to `variable`, read from the code, which need not run."""
    found = ""
    for value in re.findall(rf"(?m)^[ \t]*{variable} *= *(.*)", "\n".join(code_of(cells))):
        text = value.partition("#")[0].strip(" \r\"'“”")  # the quotes may be missing or curly
        with suppress(Exception):
            text = ast.literal_eval(value) if value[0] in "\"'" else text
        found = plain(str(text))[:200] or found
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


def reply(
    cells: Sequence[NotebookNode], wordings: Sequence[str], place: str, known: Collection[str]
) -> str:
    """The student's words from a question, in any of its `wordings`, to the next `known` text.

    Colab and pasting lose ids, so the cell with the id `place` is only the second choice.
    """
    keys = {_key(wording) for wording in wordings}
    parts: list[str] = []
    for index, cell in enumerate(cells):
        if cell.cell_type == "markdown" and _key(cell.source) in keys:
            asked = next((w for w in wordings if plain(cell.source).startswith(plain(w))), "")
            parts.append(plain(cell.source).removeprefix(plain(asked)))
            for after in cells[index + 1 :]:
                if after.source.startswith("<details") or _is_code(after):
                    continue
                if plain(after.source) in known or _LABEL.match(after.source):
                    break
                parts.append(after.source)
    in_place = [cell.source for cell in cells if cell.get("id") == place]
    return "\n\n".join(parts).strip() or "\n\n".join(in_place).strip()


def _key(question: str) -> str:
    label = _LABEL.search(question)
    return label[1] if label else plain(question)[:_OPENING]


def _is_code(cell: NotebookNode) -> bool:
    """Words in a code cell, as comments or bare, are a reply too."""
    with suppress(Exception):
        return cell.cell_type == "code" and bool(ast.parse(cell.source).body)
    return False
