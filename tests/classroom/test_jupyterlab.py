"""The lessons in a real JupyterLab, as notebooks and as slides, moved by mouse and keyboard."""

import re

import pytest
from jupyterlab._version import version_info
from playwright.sync_api import expect

from tools import lessons, slides
from tools.browser import close_notebook

pytestmark = pytest.mark.slow
expect.set_options(timeout=60_000)


def press(explorer, slider, key):
    """Press a key on a slider, and wait for a new picture."""
    picture = explorer.locator(".widget-image").first
    before = picture.get_attribute("src")
    explorer.get_by_role("slider").nth(slider).press(key)
    expect(picture).not_to_have_attribute("src", before)


def present(page):
    pytest.importorskip("jupyterlab_slideshow", reason="the extra 'slides' is not installed")
    slides.present(page)


def test_the_index_opens_first_with_nothing_over_it_and_a_token_is_needed(lab):
    with lab.browser.new_page() as page:
        assert page.request.get(lab.address.format("api/contents").partition("?")[0]).status == 403
        page.goto(lab.address.format(""))
        expect(page.locator(".jp-Notebook h1")).to_contain_text("From a radio echo")
        expect(page.locator(".jp-OutputArea img").first).to_be_visible()  # before any cell has run
        page.wait_for_function("jupyterapp.shell.currentWidget.sessionContext.session?.kernel")
        page.wait_for_timeout(2000)
        expect(page.get_by_text("Jupyter news")).to_have_count(0, timeout=1)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


def test_moving_n_and_fv_changes_the_picture_and_the_number(lab):
    page = lab.run("from ionoteach import widgets", "widgets.quadrature_explorer()")
    explorer = page.locator(".ionoteach-live")
    expect(explorer).to_contain_text("6.30 MHz with n = 10, the rule gives 256.410 km")
    first = explorer.locator(".widget-image").screenshot()
    for _step in range(5):
        press(explorer, 0, "ArrowLeft")
    expect(explorer).to_contain_text("n = 5, the rule gives 256.215 km")
    assert explorer.locator(".widget-image").screenshot() != first

    # The answer arrives while the button is still down, and the page does not jump.
    size = explorer.bounding_box()
    explorer.get_by_role("slider").nth(1).hover()
    page.mouse.down()
    page.mouse.move(1200, size["y"], steps=5)
    expect(explorer).to_contain_text("7.00 MHz with n = 5, the rule gives 285.9")
    page.mouse.up()
    assert explorer.bounding_box() == size

    explorer.get_by_role("slider").nth(1).press("Tab")  # to the number beside the slider
    page.keyboard.press("Tab")
    expect(explorer.get_by_label("layer")).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(explorer).to_contain_text("with n = 5, the rule gives 300.000 km")


@pytest.mark.parametrize("name", lessons.NAMES)
def test_a_lesson_answers_sets_its_formulas_and_fits_its_slides(lab, name):
    """In Indonesian, whose words are the longer. `python -m tools.slides` tries the English."""
    page = lab.lesson(name, "id", height=720)
    explorers = page.locator(".ionoteach-live")
    code = [cell.source for cell in lessons.source_cells(name) if cell.cell_type == "code"]
    assert explorers.count() == len(re.findall(r"(?m)^[^#\n]*\bwidgets\.\w+\(", "\n".join(code)))
    for explorer in explorers.filter(has=page.get_by_role("slider")).all():
        handle = explorer.get_by_role("slider").first
        at_start = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemin")
        press(explorer, 0, "ArrowRight" if at_start else "ArrowLeft")
    ours = ".jp-OutputArea-output:not(.jp-RenderedImage) img"  # not a plain plot, run just now
    expect(page.locator(f"{ours}:is(:not([alt]), [alt=''])")).to_have_count(0)
    page.eval_on_selector_all("details", "all => all.forEach(fold => fold.open = true)")
    assert page.locator("mjx-merror, [data-mime-type$=stderr]").count() == 0
    prose = page.locator(".jp-RenderedMarkdown > :not(details, pre), details > :not(pre)")
    expect(prose.filter(has_text="$")).to_have_count(0)
    page.eval_on_selector_all("details", "all => all.forEach(fold => fold.open = false)")

    present(page)
    faults = slides.faults(page, name)
    assert not faults, "\n".join(faults)


def test_each_press_of_space_shows_a_new_cell_and_sliders_work_on_a_slide(lab):
    present(page := lab.lesson("02-example", height=720))
    shown, dragged = page.locator(slides.ON_SHOW), 0
    order = [index for slide in slides.slides(page) for index in slide]
    for index in order[1:]:
        cell = page.locator(".jp-Cell").nth(index)
        expect(cell.and_(shown)).to_have_count(0)
        page.keyboard.press("Space")
        expect(cell.and_(shown)).to_be_in_viewport()
        if cell.get_by_role("slider").count():
            slides.drag_first_slider(cell)
            cell.focus()
            dragged += 1
    assert dragged


def test_a_slide_that_does_not_fit_is_named(lab):
    notebook = lessons.notebook("02-example", "en")
    prose = [
        c
        for c in notebook.cells
        if c.cell_type == "markdown" and c.metadata.slideshow.slide_type == "slide"
    ]
    fold = next(cell for cell in prose if "<details>" in cell.source)
    notebook.cells = [long, wide, fold] = [*prose[:2], fold]
    long.source += "\n\nMore." * 30
    wide.source += "\n\n$$\n" + "x + " * 80 + "x\n$$"
    fold.source = fold.source.replace("</details>", "More.\n\n" * 30 + "</details>")
    present(page := lab.open(notebook, height=720))
    expect(page.locator("mjx-container").last).to_be_attached()
    for fault, cell in zip(slides.faults(page, "crowded"), notebook.cells, strict=True):
        assert f": {cell.id} (" in fault


def test_an_error_in_a_callback_fails_the_test(lab):
    page = lab.run(
        "import ipywidgets\nbutton = ipywidgets.Button(description='Break')\n"
        "button.on_click(lambda button: 1 / 0)\nbutton"
    )
    page.get_by_role("button", name="Break", exact=True).click()
    page.wait_for_function("callbackErrors.length")
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        close_notebook(page)


def test_a_question_links_to_its_cell(lab):
    page = lab.open("10-questions")
    link = page.locator('a[href*="02-example.ipynb"][href$="cell-id=h0"]').first
    link.click()
    cell = page.locator(".jp-Notebook:visible .jp-Cell.jp-mod-active")
    if version_info < (4, 7):  # scrolls only in a notebook that is open already
        expect(page.locator("h1", has_text="114.5")).to_be_visible()
        page.locator(".lm-DockPanel-tabBar").get_by_text("10-questions.ipynb").click()
        link.click()
    page.wait_for_function("jupyterapp.shell.currentWidget.content.activeCell?.model.id == 'h0'")
    expect(cell).to_be_in_viewport()
