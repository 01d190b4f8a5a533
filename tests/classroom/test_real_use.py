"""An explorer's whole round in JupyterLab: run, moved, restarted, saved, and opened next day."""

import os

import nbformat
import pytest
from nbconvert import HTMLExporter, LatexExporter
from playwright.sync_api import expect

from tools.browser import EXPLORERS, close_notebook, notebook_of, run_all

pytestmark = pytest.mark.slow
expect.set_options(timeout=60_000)

IMPORTS = "from ionoteach import figures, widgets"
EXPLORER, LIVE = "widgets.quadrature_explorer()", ".ionoteach-live"
NINE = "with n = 9, the rule gives"


def test_the_picture_and_its_words_outlive_the_kernel(lab):
    page = lab.run(IMPORTS, EXPLORER)
    explorer, wake = page.locator(LIVE), page.get_by_text("To wake it")
    expect(wake).to_be_hidden()
    expect(page.locator(".jp-Notebook img:visible")).to_have_count(1)
    explorer.get_by_role("slider", name="n", exact=True).press("ArrowLeft")
    expect(explorer.get_by_role("status")).to_contain_text(NINE)
    expect(page.locator("div.ionoteach-still")).to_contain_text(NINE)

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    explorer.get_by_role("slider", name="n", exact=True).press("ArrowLeft")
    expect(explorer.get_by_role("alert")).to_contain_text("press ▶▶")

    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    path = lab.folder / page.evaluate("jupyterapp.shell.currentWidget.context.path")
    close_notebook(page)

    page = lab.open(path.stem)
    expect(page.get_by_text("model not found")).to_have_count(1)
    expect(page.get_by_text("model not found")).to_be_hidden()
    assert_still(page)
    run_all(page)
    expect(page.get_by_text("To wake it")).to_be_hidden()
    expect(page.locator(LIVE)).to_contain_text("with n = 10")
    close_notebook(page)

    saved = nbformat.read(path, 4)
    with lab.browser.new_page(offline=True) as exported:
        exported.set_content(HTMLExporter().from_notebook_node(saved)[0])
        assert_still(exported)
    latex = LatexExporter().from_notebook_node(saved)[0]
    assert NINE in " ".join(latex.split()) and "n = 9;" in latex and latex.count(".png}") == 1

    # Sent to a friend, whose Jupyter does not trust it.
    saved.metadata["sent"] = True
    assert_still(lab.open(saved))


def test_a_reopened_tab_saves_the_picture_that_it_shows(lab):
    draw = "def draw(ax, n=3):\n    ax.plot([0, 1], [0, 1 / n])\n    return f'Slope 1/{n}.'"
    page = lab.run(IMPORTS, draw, "widgets.explore(draw, n=(0, 3))")
    notebook, explorer = "jupyterapp.shell.currentWidget", page.locator(LIVE)
    page.wait_for_selector(".ionoteach-page [role=alert]", state="attached")
    page.evaluate(f"{notebook}.context.save()")
    path = page.evaluate(f"{notebook}.context.path")
    page.evaluate(f"{notebook}.dispose()")
    page.evaluate("path => void jupyterapp.commands.execute('docmanager:open', {path})", path)
    for key, words in ("ArrowLeft", "Slope 1/2."), ("Home", "ZeroDivisionError"):
        explorer.get_by_role("slider", name="n", exact=True).press(key)
        expect(explorer.get_by_role("status")).to_contain_text(words)
        expect(page.locator("div.ionoteach-still")).to_contain_text(words)
    page.evaluate(f"{notebook}.context.save()")
    *_rest, picture, sentence = nbformat.read(lab.folder / path, 4).cells[2].outputs
    assert "stopped with an error" in picture.data["text/plain"]
    assert sentence.data["text/plain"].startswith("n = 0\nZeroDivisionError")


@pytest.mark.skipif(os.name == "nt", reason="Windows has only TCP, and another shell")
def test_a_kernel_has_no_port_and_the_terminal_finds_the_command(lab):
    page = lab.run("print('by', get_ipython().kernel.parent.transport)")
    expect(page.locator(".jp-OutputArea")).to_contain_text("by ipc")
    page.evaluate(
        """async () => {
            const terminal = await jupyterapp.serviceManager.terminals.startNew();
            window.said = '';
            terminal.messageReceived.connect((_, message) => said += message.content);
            terminal.send({type: 'stdin', content: ['ls; ionoteach --help; exit\\r']});
        }"""
    )
    page.wait_for_function("/00-start[^]*ionoteach/.test(said) && /usage:|not found/.test(said)")
    assert "usage: ionoteach" in page.evaluate("said")


def assert_still(page):
    picture = page.get_by_role("img", name="A plot of")
    expect(picture).to_be_visible()
    assert picture.evaluate("picture => picture.naturalWidth") == 960
    for words in (NINE, "n = 9; ", "To wake it"):
        expect(page.get_by_text(words)).to_be_visible()


def test_a_phone_gets_sharp_stacked_panels_and_a_wide_screen_gets_them_back(lab):
    page = lab.run(IMPORTS, EXPLORER, "figures.field_figure()", width=390, device_scale_factor=2)
    pictures = page.locator(".jp-Notebook img:visible")
    expect(pictures).to_have_count(2)
    for picture in pictures.all():
        expect(picture).to_have_js_property("naturalWidth", 880)
        box = picture.bounding_box()
        assert box["height"] > box["width"] > 250 and box["x"] + box["width"] <= 390
    assert page.locator(LIVE).evaluate("e => e.scrollWidth <= e.clientWidth")

    page.set_viewport_size({"width": 1280, "height": 900})
    for picture in pictures.all():
        expect(picture).to_have_js_property("naturalWidth", 1920)
        assert picture.bounding_box()["height"] < 500


LAPTOP = {"width": 1366, "height": 641}  # what a browser leaves of 1366 × 768
ROOM = 520
PARTS_OUT_OF_VIEW = """explorer => {
    const whole = explorer.getBoundingClientRect();
    const parts = "img, .ionoteach-sentence > div, .widget-slider, select, button, input";
    return [...explorer.querySelectorAll(parts)].filter(part => {
        const box = part.getBoundingClientRect();
        return box.bottom > whole.bottom + 1 || box.right > whole.right + 1;
    }).map(part => part.outerHTML.slice(0, 80));
}"""


def test_on_a_small_laptop_the_course_starts_at_its_top_and_every_explorer_fits(lab):
    # Indonesian has the longer words, and the file list takes its share of the width.
    setup = f"{IMPORTS}\nimport ionoteach as it\nit.set_language('id')"
    cells = [f"widgets.{name}()" for name in EXPLORERS]
    page = lab.open(notebook_of(setup, *cells), **LAPTOP)
    page.evaluate("jupyterapp.shell.expandLeft()")
    page.locator("[data-command='notebook:restart-run-all']").first.click()  # the lessons' ▶▶
    page.locator(".jp-Dialog").get_by_text("Restart", exact=True).click()
    expect(page.locator(f"{LIVE}[data-wide]")).to_have_count(len(cells), timeout=180_000)
    window = page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    assert window.evaluate("window => [window.scrollTop, window.clientHeight]") == [0, ROOM]

    for name, explorer in zip(EXPLORERS, page.locator(LIVE).all(), strict=True):
        picture = explorer.locator(".widget-image")
        expect(picture).not_to_have_js_property("naturalWidth", 0)
        notes = explorer.evaluate("e => e.querySelector('.ionoteach-notes')?.offsetHeight ?? 0")
        assert explorer.bounding_box()["height"] - notes <= ROOM, name  # they hang below the rest
        assert picture.bounding_box()["height"] >= 260, name  # or its labels grow too small
        assert not explorer.evaluate(PARTS_OUT_OF_VIEW), name


def test_a_slider_takes_either_decimal_mark_and_keeps_stray_keys_from_the_notebook(lab):
    example = "it.set_language({!r})\nwidgets.example_explorer()"
    page = lab.run(f"{IMPORTS}\nimport ionoteach as it", *map(example.format, ["en", "id"]))
    for explorer, mark in zip(page.locator(LIVE).all(), ".,", strict=True):
        number = explorer.locator(".widget-readout").nth(1)
        expect(number).to_have_text(f"2{mark}50")
        for typed, key, meant in [
            ("1,5", "Enter", "1.50"),
            ("2.25", "Enter", "2.25"),
            ("1,75", "Tab", "1.75"),
        ]:
            number.fill(typed)
            number.press(key)
            # Python now speaks the language that was set last.
            expect(explorer.get_by_role("status")).to_contain_text(f"{meant} MHz".replace(".", ","))
            expect(number).to_have_text(meant.replace(".", mark))

    handle = explorer.get_by_role("slider").first
    for part in ".noUi-handle", ".noUi-base", ".widget-label":
        explorer.locator(part).first.click()
        expect(handle).to_be_focused()
        page.keyboard.type("xmdda")
        expect(page.locator(".jp-CodeCell")).to_have_count(3)
        page.keyboard.press("Escape")
        expect(page.locator(".jp-Cell").last).to_be_focused()
    with page.expect_request(lambda request: request.method == "PUT" and "contents" in request.url):
        handle.press("Control+s")
    page.keyboard.press("Escape")
    page.keyboard.press("x")  # outside the explorer it is JupyterLab's own key again
    expect(page.locator(".jp-Cell")).to_have_count(2)


def test_with_no_widgets_in_jupyter_the_still_says_what_to_install(lab):
    for extension in "anywidget", "@jupyter-widgets":
        page = lab.open(notebook_of(IMPORTS, EXPLORER), without=extension)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        expect(page.locator("img.ionoteach-still")).to_be_visible()
        expect(page.get_by_text("install ipywidgets and anywidget")).to_be_visible()
