"""The lecturers' recipe, typed as the docs give it into a real JupyterLab and its terminal."""

import os
import re
import zipfile
from textwrap import dedent

import nbformat
import openpyxl
import pytest

from tests.homework.course_work import answered
from tools import lessons

pytestmark = pytest.mark.slow
RECIPE = (lessons.ROOT / "docs/lecturers.md").read_text(encoding="utf-8").partition("\n## ")[0]


def execute(page, command):
    page.evaluate("async command => void await jupyterapp.commands.execute(command)", command)


def add_the_cells(page):
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 1e3")
    for number, source in enumerate(re.findall(r"(?s)```python\n(.*?) *```", RECIPE)):
        execute(page, "notebook:insert-cell-below")
        page.locator(".jp-Notebook .jp-Cell.jp-mod-active .cm-content").click()
        page.keyboard.insert_text(dedent(source).strip())
        if not number:
            page.get_by_title("Property Inspector").click()
            page.get_by_text("Common Tools").click()
            page.get_by_placeholder("Add Tag").click()
            page.keyboard.type("solution\n")
            page.wait_for_function(
                "jupyterapp.shell.currentWidget.content.activeCell.model.metadata.tags",
                timeout=30_000,
            )
    execute(page, "docmanager:save")


def test_the_recipe_works_as_written(browser, tmp_path):
    from tools.browser import jupyterlab, open_notebook

    hand_out, mark, mark_again = re.findall(r"(?m)^ +(ionoteach .*)", RECIPE)
    # As after `python run.py`, which starts `ionoteach lab` with no environment activated.
    with (
        jupyterlab(tmp_path, environment={"PATH": os.defpath}) as address,
        open_notebook(browser, address, "02-example") as page,
    ):
        add_the_cells(page)
        page.get_by_role("menuitem", name="File").click()
        for item in "New", "Terminal":
            page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()
        page.locator(".xterm-screen").click()
        page.evaluate(
            """() => { window.said = '';
            jupyterapp.shell.currentWidget.content.session.messageReceived
                .connect((_, message) => said += message.content); }"""
        )

        def type_in(line):
            page.evaluate("said = ''")
            page.keyboard.type(f"{line}\necho status=$?\n")
            page.wait_for_function(r"/status=\d/.test(said)")
            assert "status=0" in (said := page.evaluate("said")), said

        type_in(hand_out)
        edition = nbformat.read(tmp_path / "week1/02-example.ipynb", 4)
        assert not any("You forgot h0." in cell.source for cell in edition.cells)
        with zipfile.ZipFile(tmp_path / "submissions.zip", "w") as archive:
            for name, height in ("Ani", 131), ("Budi", 36):
                work = answered(
                    edition, name, f"0{height}", {"own_height = ...": f"own_height = {height}"}
                )
                archive.writestr(f"{name}.ipynb", nbformat.writes(work))
        type_in(mark)
        book = openpyxl.load_workbook(tmp_path / "week1.xlsx")
        columns = {column[0].value: column[1:] for column in book.active.columns}
        assert [cell.value for cell in columns["mine.height: points"]] == [1, 0]
        columns["Comment"][1].value = "Come and see me."
        book.save(tmp_path / "week1.xlsx")
        type_in(mark_again)
    feedback = (tmp_path / "feedback1/036-Budi.html").read_text(encoding="utf-8")
    assert "You forgot h0." in feedback and "Come and see me." in feedback
    assert "You forgot h0." in (tmp_path / "week1.html").read_text(encoding="utf-8")
