"""The course in JupyterLite: in Chromium, under a sub-path, with no other address in reach."""

import os
import subprocess
import sys

import openpyxl
import pytest
from PIL import Image
from playwright.sync_api import expect

from tools import lessons
from tools.slides import drag_first_slider
from tools.web.visit import NOTEBOOK, hosted, run_cells, wait_for_kernel

pytestmark = pytest.mark.slow
pytest.importorskip("jupyterlite_pyodide_kernel", reason="the extra 'web' is not installed")
PATIENCE = 300_000  # ms
NEVER_LOADS = {"body": "await new Promise(() => {})", "content_type": "text/javascript"}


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


def code_cells(name):
    return [cell.source for cell in lessons.solved(name, "id").cells if cell.cell_type == "code"]


@pytest.mark.parametrize("name", [name for name in lessons.NAMES if code_cells(name)])
def test_a_lesson_runs_and_its_solutions_pass(shared, name):
    """In Indonesian, which runs all the code that English does, and needs the catalogue too."""
    _host, page = shared
    fresh = "%reset -f\nimport gc; gc.collect(); gc.freeze()"
    outputs = run_instead(page, fresh, *code_cells(name))
    assert outputs and not troubles(outputs)


def test_from_a_page_to_a_slider_an_answer_and_a_reload(page, host):
    missing = []
    page.on("response", lambda reply: reply.status == 404 and missing.append(reply.url))
    page.goto(f"{host.address}/id/02-example.html")
    link = page.locator("a.lite").last
    exercise = link.get_attribute("href").partition("#cell-id=")[2]
    link.click()
    wait_for_kernel(page)
    assert page.evaluate(f"{NOTEBOOK}.content.activeCell.model.id") == exercise
    expect(page.locator(".jp-Cell.jp-mod-active")).to_be_in_viewport()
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
    assert not [address for address in missing if address.endswith(".ico")]


def test_what_is_typed_during_a_save_is_saved_too(page, host):
    page = open_with_no_python(page.context, host)
    page.evaluate(
        f"""async () => {{
            const context = {NOTEBOOK}.context;
            const type = () => context.model.sharedModel.getCell(0).setSource('typed meanwhile');
            const once = () => (context.saveState.disconnect(once), setTimeout(type));
            context.saveState.connect(once);
            await context.save();
        }}"""
    )
    page.get_by_role("paragraph").get_by_text("typed meanwhile").wait_for()
    assert "typed meanwhile" in after_autosave_and_reload(page)


def open_with_no_python(reader, host, app="notebooks", path="a-python.ipynb"):
    """A new tab, whose kernel never starts: that would take longer than all the rest."""
    page = reader.new_page()
    reader.route("**/pyodide.mjs", lambda request: request.fulfill(**NEVER_LOADS))
    page.goto(f"{host.address}/lite/{app}/index.html?path={path}")
    page.wait_for_function(f"window.{NOTEBOOK.replace('.', '?.')}?.context?.hasOwnProperty('save')")
    return page


def type_into(page, cell, text):
    page.bring_to_front()
    page.locator(".jp-CodeCell .cm-content").nth(cell).focus()
    page.keyboard.press("Control+End")
    page.keyboard.type(text)


def test_two_tabs_never_cost_an_answer_and_autosave_goes_on_after_a_dialog(page, host):
    first, second = (open_with_no_python(page.context, host) for _tab in range(2))
    type_into(first, 2, " # first answer")
    second.get_by_text("# first answer").wait_for()

    # A tab that the browser has put to sleep hears nothing of the other.
    for tab in first, second:
        tab.evaluate("void (BroadcastChannel.prototype.postMessage = () => {})")
    type_into(first, 3, " # one way")
    type_into(first, 4, " # second answer")
    first.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    type_into(second, 3, " # another way")
    second.get_by_text("# second answer").wait_for()
    second.keyboard.type(" and more")
    expect(second.locator(".jp-Dialog")).to_have_count(0)

    # Reloading asks only about unsaved changes, and autosave may just have left none.
    reload = "jupyterapp.commands.execute('docmanager:reload')"
    second.evaluate(f"() => {{ {NOTEBOOK}.model.dirty = true; {reload}; }}")
    second.locator(".jp-Dialog").get_by_role("button", name="Cancel").click()
    type_into(second, 1, " # after a dialog")
    second.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    type_into(first, 2, " again")
    saved = after_autosave_and_reload(first)
    answers = "first answer again", "second answer", "one way", "another way and more"
    assert [saved.count(f"# {text}") for text in (*answers, "after a dialog")] == [1] * 5


def test_a_text_that_two_tabs_changed_is_kept_twice(page, host):
    files = "jupyterapp.serviceManager.contents"
    tab = open_with_no_python(page.context, host, "edit", "10-questions.ipynb")
    write = f"content => {files}.save('mine.txt', {{type: 'file', format: 'text', content}})"
    tab.evaluate(write, "old")
    editor = open_with_no_python(page.context, host, "edit", "mine.txt")
    tab.evaluate(write, "theirs")
    editor.evaluate(f"{NOTEBOOK}.context.model.fromString('ours')")
    editor.evaluate(f"{NOTEBOOK}.context.save()")
    texts = f"""async () => Promise.all((await {files}.get('', {{content: true}})).content
        .filter(file => file.name.endsWith('.txt'))
        .map(async file => (await {files}.get(file.path, {{content: true}})).content))"""
    assert sorted(editor.evaluate(texts)) == ["ours", "theirs"]


def test_a_dropped_download_is_called_one(page, host):
    page.context.route("**/matplotlib-3*.whl", lambda request: request.abort())
    page.goto(f"{host.address}/lite/notebooks/index.html?path=00-start.ipynb")
    wait_for_kernel(page)
    outputs = run_instead(page, "import matplotlib")
    assert "Could not download matplotlib" in outputs[-1]["evalue"]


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
