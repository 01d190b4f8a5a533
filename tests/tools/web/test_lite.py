"""The course in JupyterLite: in Chromium, under a sub-path, with no other address in reach."""

import os
import subprocess
import sys

import nbformat
import openpyxl
import pytest
from PIL import Image
from playwright.sync_api import expect

from ionoteach.language import edition
from tools import lessons
from tools.slides import drag_first_slider
from tools.web.visit import NOTEBOOK, hosted, run_cells, wait_for_kernel

pytestmark = pytest.mark.slow
pytest.importorskip("jupyterlite_pyodide_kernel", reason="the extra 'web' is not installed")
PATIENCE = 300_000  # ms


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    if not (pyodide := os.environ.get("IONOTEACH_TEST_PYODIDE")):
        pytest.skip("IONOTEACH_TEST_PYODIDE does not name a folder with Pyodide")
    folder = tmp_path_factory.mktemp("lite")
    command = [sys.executable, "-m", "tools.web", folder, "--pyodide", pyodide, "--only=00-start"]
    subprocess.run(command, cwd=lessons.ROOT, check=True)
    return folder


@pytest.fixture
def host(site):
    with hosted(site) as running:
        yield running
    assert not running.outside


@pytest.fixture
def page(browser, host):
    with host.reader(browser, viewport={"width": 1280, "height": 1400}) as reader:
        yield reader.new_page()


@pytest.fixture(scope="module")
def shared(browser, site):
    """A host, and a notebook whose kernel the tests share, since one is slow to start."""
    with (
        hosted(site) as host,
        host.reader(browser, viewport={"width": 1280, "height": 1400}) as reader,
    ):
        page = reader.new_page()
        page.goto(f"{host.address}/lite/notebooks/index.html?path=00-start.ipynb")
        wait_for_kernel(page)
        yield host, page
    assert not host.outside


def run_instead(page, *sources):
    """Run these cells in place of the open notebook's, and return the outputs."""
    page.evaluate(
        f"""sources => {{
            const notebook = {NOTEBOOK}.model.sharedModel, old = notebook.cells.length;
            notebook.insertCells(old, sources.map(source => ({{cell_type: 'code', source}})));
            notebook.deleteCellRange(0, old);
        }}""",
        sources,
    )
    return run_cells(page)


def troubles(outputs):
    return [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]


def words(outputs):
    return ["".join(output.get("data", {}).get("text/plain", "")) for output in outputs]


def code_cells(name, language):
    cells = nbformat.read(edition(language) / f"{name}.ipynb", 4).cells
    return [cell.source for cell in cells if cell.cell_type == "code"]


@pytest.mark.parametrize("name", [name for name in lessons.NAMES if code_cells(name, "en")])
def test_a_lesson_runs_and_its_solutions_pass(shared, name):
    """In Indonesian, which runs all the code that English does, and needs the catalogues too."""
    _host, page = shared
    cells = code_cells(name, "id")
    assert [c.replace('language("id")', 'language("en")') for c in cells] == code_cells(name, "en")
    outputs = run_instead(page, "%reset -f\nimport gc; gc.collect(); gc.freeze()", *cells)
    assert outputs and not troubles(outputs)
    if solutions := lessons.solutions(name):
        solved = run_instead(page, *(f"{code}\n{check}" for code, check in solutions))
        assert sum(text.startswith("✓ Benar") for text in words(solved)) == len(solutions), solved


def test_from_a_page_to_a_slider_an_answer_and_a_reload(page, host):
    page.goto(f"{host.address}/id/02-example.html")
    page.locator("a.lite").first.click()
    wait_for_kernel(page)
    assert not troubles(run_cells(page))
    assert not [file for file in host.sent if file.name.startswith(("sympy", "openpyxl", "pooch"))]

    explorer = page.locator(".ionoteach-live").first
    explorer.scroll_into_view_if_needed()
    drag_first_slider(explorer)

    cell = page.locator(".jp-CodeCell", has_text="example.height")
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Home")
    page.keyboard.press("Shift+End")
    page.keyboard.insert_text("my_height = 90 + 32")
    page.keyboard.press("Shift+Enter")
    expect(cell).to_contain_text("✓ Benar", timeout=PATIENCE)

    assert "my_height = 90 + 32" in after_autosave_and_reload(page)


@pytest.mark.parametrize("app", ["notebooks", "edit"])
def test_what_is_typed_during_a_save_is_saved_too(page, host, app):
    page.goto(f"{host.address}/lite/{app}/index.html?path=10-questions.ipynb")
    wait_for_kernel(page)
    page.wait_for_function(f"{NOTEBOOK}.model.metadata.language_info.version")  # the kernel's edit
    page.evaluate(
        f"""async () => {{
            const context = {NOTEBOOK}.context, saving = context.save();
            await new Promise(done => setTimeout(done));
            context.model.sharedModel.getCell(0).setSource('typed meanwhile');
            await saving;
        }}"""
    )
    assert "typed meanwhile" in after_autosave_and_reload(page)


def after_autosave_and_reload(page):
    """The open notebook's text, once the page has saved it unasked and has been loaded again."""
    page.wait_for_function(f"!{NOTEBOOK}.model.dirty", timeout=PATIENCE)
    page.reload()
    page.wait_for_function(f"window.{NOTEBOOK.replace('.', '?.')}?.context?.isReady")
    return page.evaluate(f"{NOTEBOOK}.model.toString()")


def test_dragging_uploading_and_what_is_imported_late(shared, tmp_path):
    host, page = shared
    opening = "from ionoteach import set_language, widgets; set_language('en')"
    assert not troubles(run_instead(page, opening, "widgets.profile_explorer()"))
    sentence = page.locator(".ionoteach-sentence")
    page.locator(".pointer-point").nth(2).hover()
    before, place = sentence.inner_text(), page.locator(".pointer-point").nth(2).bounding_box()
    page.mouse.down()
    page.mouse.move(place["x"] + 40, place["y"] - 15, steps=3)
    page.mouse.up()
    expect(sentence).not_to_have_text(before, timeout=PATIENCE)

    Image.new("RGB", (900, 300), "white").save(tmp_path / "mine.png")
    assert not troubles(run_instead(page, "widgets.picture_explorer()"))
    upload(page, tmp_path / "mine.png")
    page.locator(".pointer-frame").click(position={"x": 200, "y": 100})
    expect(page.locator(".pointer-point")).to_have_count(1, timeout=PATIENCE)

    book = openpyxl.Workbook()
    for row in [["f (MHz)", "h' (km)"], *([f, 200 + 4 * f**2] for f in range(1, 8))]:
        book.active.append(row)
    book.save(tmp_path / "mine.xlsx")
    assert not troubles(run_instead(page, "widgets.file_explorer()"))
    upload(page, tmp_path / "mine.xlsx")
    page.get_by_text("1 of 1").first.wait_for()

    mirror = f"os.environ['IONOTEACH_JICAMARCA_URL'] = '{host.address}/index.html'"
    fetch = "from ionoteach.viewer.transfer import fetch_jicamarca as get; get()"
    outputs = run_instead(page, f"import os; {mirror}; {fetch}")
    assert "checksum differs" in outputs[-1]["evalue"]  # so it arrived


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload").click()
    chooser.value.set_files(path)
    page.locator(".ionoteach-live").get_by_text(path.stem).first.wait_for()


def test_from_a_memory_stick_the_link_gives_the_notebooks_file(site, page):
    page.goto((site / "id" / "02-example.html").as_uri())
    assert page.locator("a.lite:visible").count() == 0
    assert page.locator("a.download:visible").first.evaluate("a => a.href") == (
        (site / "notebooks" / "id" / "02-example.ipynb").as_uri()
    )
