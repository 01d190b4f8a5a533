"""What a lesson's page says, to a reader who has no kernel."""

import nbformat
import pytest

from tools import lessons
from tools.web.lesson import Edition, for_the_web


def page(notebook, folder):
    cells = for_the_web(notebook, "any", Edition("en", folder, {}, lite=False)).cells
    return "\n".join(cell.source for cell in cells)


def test_the_tag_alone_decides_what_is_left_out(tmp_path):
    kept = "Run this cell again on Binder, with *Run → Run All Cells*."
    cells = [
        nbformat.v4.new_markdown_cell(kept),
        nbformat.v4.new_markdown_cell("Any words.", metadata={"tags": ["notebook-only"]}),
        nbformat.v4.new_code_cell("set_up()", metadata={"tags": ["notebook-only"]}),
    ]
    text = page(nbformat.v4.new_notebook(cells=cells), tmp_path)
    assert kept in text and "Any words" not in text and "set_up" not in text


@pytest.mark.parametrize("name", lessons.NAMES)
def test_the_lessons_tag_what_needs_a_kernel(name, tmp_path):
    notebook = lessons.notebook(name, "en")
    notebook.cells = [c for c in notebook.cells if "check(" not in c.source]  # slow, and only code
    text = page(notebook, tmp_path)
    for words in ("Run →", "File →", "Kernel →", "Shift+Enter", "Binder", "%pip"):
        assert words not in text
