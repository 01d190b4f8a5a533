"""A lesson opened alone says what to install, and its slides leave the set-up out."""

import sys

import pytest

from ionoteach.command.copies import revision
from tools import lessons


@pytest.fixture(scope="module", params=lessons.NAMES)
def lesson(request):
    return lessons.notebook(request.param, "en")


def test_the_first_code_says_what_to_install(monkeypatch):
    cells = lessons.notebook("02-example", "en").cells
    code = next(cell.source for cell in cells if cell.cell_type == "code")
    exec(code, {})
    monkeypatch.setitem(sys.modules, "ionoteach", None)
    with pytest.raises(ModuleNotFoundError, match=r"(?s)package.*run\.py.*%pip.*paket"):
        exec(code, {})


def test_the_check_comes_before_any_other_code(lesson):
    assert [cell.id for cell in lesson.cells if cell.cell_type == "code"][:1] in (
        ["is-installed"],
        [],
    )
    assert lesson.metadata.ionoteach.revision == revision(lesson.cells)


def test_slides_show_no_imports_or_advice_and_each_cell_has_a_press_of_its_own(lesson):
    shown = [cell for cell in lesson.cells if cell.metadata.slideshow.slide_type != "skip"]
    assert shown[0].metadata.slideshow.slide_type == "slide"
    assert {cell.metadata.slideshow.slide_type for cell in shown} <= {
        "slide",
        "subslide",
        "fragment",
    }
    for words in ("set_language(", "Ctrl+S", "%pip"):
        assert not [cell.id for cell in shown if words in cell.source]
