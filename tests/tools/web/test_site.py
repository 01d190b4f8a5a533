"""The web edition, as Chromium shows it on a phone, from a memory stick."""

import re
import subprocess
import sys
from itertools import pairwise
from urllib.parse import unquote, urldefrag

import nbformat
import numpy as np
import pytest

import ionoteach as it
from ionoteach.drawing.live import Live
from ionoteach.exercises import answer_key, check
from ionoteach.homework.verdict import NumberKey
from ionoteach.language import LANGUAGES, edition
from tests.tools.web import replay
from tools.lessons import NAMES, ROOT
from tools.web import recorder
from tools.web.reference import public_names
from tools.web.visit import gzipped_size, page_files

pytestmark = pytest.mark.slow
pytest.importorskip("myst_nb", reason="the extra 'web' is not installed")

FAULTS = r"""() => {
    document.querySelectorAll('details').forEach(fold => fold.open = true);
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = document.querySelector('article').cloneNode(true);
    prose.querySelectorAll('mjx-container, pre, code, .sig, dd strong').forEach(e => e.remove());
    const extra = document.documentElement.scrollWidth - innerWidth;
    return [
        ...prose.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]|\*\*|```).{0,30}/g) ?? [],
        ...all('[data-mjx-error]').map(error => error.dataset.mjxError),
        ...all('mjx-assistive-mml [mathcolor=red]').map(macro => macro.textContent),
        ...all('img').filter(image => !image.naturalWidth).map(image => image.src),
        ...prose.textContent.match(/.{0,30}(Run All|Shift\+Enter|Binder)/g) ?? [],
        ...extra > 0 ? [`the page is ${extra} px too wide`] : [],
    ];
}"""

HEAVIEST = 1.5e6  # bytes, gzipped
#: The explorers that moved on the pages of release 1.2.
MOVING = """angle budget collisions day dip exactness example field_weights gram kernel methods peak
pulse quadrature readings singularity start sweep valley wave"""

ANSWER = """(form, [answer, expected]) => {
    form.querySelectorAll('input').forEach((input, i) =>
        input.type == 'radio' ? input.checked = input.value == answer[0] : input.value = answer[i]);
    form.querySelector('button').click();
    const said = form.querySelector('[role=status]');
    return [said.textContent, Object.assign(said.cloneNode(), {innerHTML: expected}).textContent];
}"""


def build(folder, *options):
    command = [sys.executable, "-m", "tools.web", str(folder), *options]
    return subprocess.run(command, cwd=ROOT, capture_output=True, errors="replace")


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    result = build(folder)
    assert result.returncode == 0, result.stderr
    (folder / "warnings.txt").write_text(result.stderr, encoding="utf-8")
    return folder


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 390, "height": 667}, offline=True) as phone:
        phone.set_default_timeout(120_000)
        yield phone.new_page()


def visit(page, path):
    page.goto(path.as_uri())
    page.evaluate("window.MathJax?.startup?.promise")
    page.wait_for_function("!document.querySelector('.explorer[aria-busy=true]')")
    page.wait_for_function("[...document.images].every(image => image.complete)")


def lessons(site, page, language):
    """Visits each lesson's page, and gives its name and the cells of its notebook."""
    it.set_language(language)
    page.route("**/tex-chtml-full.js*", lambda request: request.abort())  # formulas are slow to set
    for name in NAMES:
        visit(page, (site if language == "en" else site / language) / f"{name}.html")
        yield name, nbformat.read(edition(language) / f"{name}.ipynb", 4).cells


def test_the_build_warns_of_nothing(site):
    assert (site / "warnings.txt").read_text(encoding="utf-8") == ""


def test_every_page_is_whole_and_every_link_arrives(site, page):
    faults, links, anchors = [], set(), {}
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(f"{page.url}: {error}"))
    anchors |= {path.as_uri(): [] for path in site.rglob("*.ipynb")}
    for path in sorted(site.rglob("*.html")):
        visit(page, path)
        faults += [f"{path.relative_to(site)}: {fault}" for fault in page.evaluate(FAULTS)]
        if "-" in path.stem and sum(map(gzipped_size, page_files(page))) > HEAVIEST:
            faults.append(f"{path.relative_to(site)} is too heavy for a phone's data plan")
        anchors[page.url] = page.eval_on_selector_all("[id]", "all => all.map(e => e.id)")
        found = page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")
        links |= {(page.url, link) for link in found if not link.startswith("https://")}
    for origin, link in sorted(links):
        target, anchor = urldefrag(link)
        if target not in anchors or unquote(anchor) not in ["", *anchors[target]]:
            faults.append(f"{origin} links to {link}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_lesson_has_its_pictures_tables_and_folds_and_links_to_its_twin(site, page, language):
    for name, cells in lessons(site, page, language):
        outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
        html = "".join(data.get("text/html", "") for data in outputs)
        folds = [cell.source for cell in cells if cell.source.startswith("<details>")]
        for selector, count in {
            ":is(.cell_output, .explorer) img": sum("image/png" in data for data in outputs),
            ".text_html table": html.count("<table"),
            "details:not([open])": len(folds) + html.count("<details"),
            "details:has(.highlight)": sum("```" in fold for fold in folds),
            "details:has(.math)": sum("$" in "".join(f.split("```")[::2]) for f in folds),
        }.items():
            assert page.locator(f"article {selector}").count() == count, (name, selector)
        assert not page.locator("article img:is(:not([alt]), [alt=''], [alt$='.png'])").count(), (
            name
        )
        twin = (site / "id" if language == "en" else site) / f"{name}.html"
        assert page.locator("a[hreflang]").evaluate("a => a.href") == twin.as_uri()


@pytest.mark.parametrize(("language", "narrow"), [("en", False), ("id", True)])
def test_each_explorer_shows_what_the_live_one_shows(site, browser, language, narrow):
    random, faults, compared = np.random.default_rng(12), [], set()
    size = {"width": 1000, "height": 1400}
    with browser.new_page(viewport=size, device_scale_factor=replay.DENSITY) as page:
        for name, cells in lessons(site, page, language):
            calls = [recorder.explorer_call(c.source) for c in cells if c.cell_type == "code"]
            plain = [live for live in map(recorder.make, filter(None, calls)) if type(live) is Live]
            for root, live in zip(page.locator(".explorer").all(), plain, strict=True):
                replay.set_up(root, live, narrow)
                for _position in range(2):
                    replay.move_at_random(root, live, random)
                    where = f"{name}, {root.get_attribute('data-stem')}, {live.sentence}"
                    faults += [f"{where}: {fault}" for fault in replay.differences(root, live)]
                replay.put_away(root)
                compared.add(root.get_attribute("data-stem").partition("_explorer")[0])
    assert compared >= set(MOVING.split())
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_answer_gets_the_notebooks_verdict_or_a_link_to_the_notebook(site, page, language):
    random, judged = np.random.default_rng(3), set()
    for name, cells in lessons(site, page, language):
        for cell, following in pairwise(cells):
            found = re.match(r'check\("(.*?)"', cell.source.rpartition("\n")[2])
            link = page.locator(f'[id="cell-id={cell.id}"] + .cell + .needs-python .download')
            if not found:
                if cell.cell_type == "code" and "hint" in following.metadata.get("tags", ()):
                    assert link.count() == 1, (name, cell.id)  # a plot to make
                continue
            form = page.locator(f'[data-exercise="{found[1]}"]')
            answers = list(likely_answers(answer_key(found[1]), random))
            if not answers:
                assert link.get_attribute("href").endswith(f"{name}.ipynb")
            for answer in answers:
                verdict = check(found[1], answer)
                typed = [
                    str(part).replace(".", random.choice([".", ","])) for part in np.ravel(answer)
                ]
                said, expected = form.evaluate(ANSWER, [typed, verdict._repr_html_()])
                assert said == expected, (found[1], typed)
                judged.add((found[1], verdict.correct))
    assert len(judged) >= 40


def likely_answers(key, random):
    if isinstance(key, dict):
        yield from key
    elif isinstance(key, NumberKey):
        right = key.replies[0].target
        for target, tolerance, _verdict in key.replies[:6]:
            for size in (0.9, 1.1):
                yield target + size * tolerance * random.choice([-1, 1], right.shape)
        yield from (right * factor for factor in (-1, 1.005, 1000, random.uniform(0, 2)))


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        (" 122 ", "Right"),
        ("1,22 × 10^2", "Right"),
        ("366/3", "Right"),
        ("−122", "Not yet"),
        ("122 km", "Write one number"),
        ("122%", "Write one number"),
        ("", "Write one number"),
        ("1/0", "Write one number"),
        ("<img src=x>", "Write one number"),
    ],
)
def test_a_number_may_be_written_as_people_write_it(site, page, typed, verdict):
    page.goto((site / "02-example.html").as_uri())
    form = page.locator('[data-exercise="example.height"]')
    form.get_by_role("textbox").fill(typed)
    form.get_by_role("textbox").press("Enter")
    assert verdict in form.locator("[role=status]").inner_text()
    form.get_by_role("textbox").press("1")
    assert form.locator("[role=status]").inner_text() == ""


def test_a_percentage_may_have_its_sign(site, page):
    page.goto((site / "id" / "11-project.html").as_uri())
    right = answer_key("project.density").replies[0].target.item()
    form = page.locator('[data-exercise="project.density"]')
    form.get_by_role("textbox").fill(f"{right:.2f} %".replace(".", ","))
    form.get_by_role("textbox").press("Enter")
    assert "Benar" in form.locator("[role=status]").inner_text()


def test_after_back_a_menu_agrees_with_its_picture(site, page):
    page.route("**/tex-chtml-full.js*", lambda request: request.abort())
    visit(page, site / "05-exact.html")
    root, shown = page.locator('[data-stem="quadrature_explorer"]').first, {}
    showing = "e => e.ariaBusy == 'false' && e.querySelector('img').src + e.innerText"
    for index in 0, 1, 2, 1, 2, 1, 2, 1:
        root.locator("select").select_option(index=index)
        shown[index] = page.wait_for_function(showing, arg=root.element_handle()).json_value()
        page.goto((site / "index.html").as_uri())
        page.go_back()
        page.evaluate("new Promise(done => setTimeout(done))")
        now = page.wait_for_function(showing, arg=root.element_handle()).json_value()
        assert now == shown[root.locator("select").evaluate("menu => menu.selectedIndex")]


def test_the_indonesian_pages_speak_it_and_find_the_reference(site, page):
    visit(page, site / "id" / "a-python.html")
    page.evaluate("scrollTo({top: 3000, behavior: 'instant'})")
    page.evaluate("document.documentElement.classList.add('show-back-to-top')")
    assert not re.findall("Next|Previous|Back to top|Made with|On this", page.inner_text("body"))
    page.goto((site / "id" / "search.html").as_uri() + "?q=ProfileLayer")
    page.locator('#search-results a[href*="reference.html"]').first.wait_for()


def test_the_reference_has_every_public_name(site, page):
    visit(page, site / "reference.html")
    listed = set(page.eval_on_selector_all("dt[id]", "all => all.map(e => e.id)"))
    assert {*public_names(), "ionoteach.ParabolicLayer.true_height"} <= listed
    entry = page.locator('[id="ionoteach.true_height"] + dd')
    assert "fv" in entry.locator(".field-list strong").all_inner_texts()
    assert "114.5" in entry.locator(".doctest").inner_text()
    assert "-----" not in page.inner_text("article")  # a heading that was not understood


def test_a_spoiled_page_is_noticed(site, page):
    visit(page, site / "02-example.html")
    page.evaluate(
        r"""document.querySelector('article').insertAdjacentHTML('beforeend', `
            <p class="math">\\(\\nosuch\\) \\(x^1^2\\)</p> <p style="width: 500px">$x$</p>
            <p>Now press Shift+Enter.</p>`)
        || MathJax.typesetPromise()"""
    )
    assert len(page.evaluate(FAULTS)) == 5


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_bytes(b"mine")
    result = build(tmp_path)
    assert result.returncode == 1
    assert "holds other files" in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]


@pytest.mark.parametrize(
    ("option", "cause"), [("--only=nothing", "no lesson nothing"), ("--pyodide=.", "Could not get")]
)
def test_a_build_that_fails_leaves_the_last_one_whole(site, option, cause):
    before = sorted(site.rglob("*"))
    result = build(site, option)
    assert cause in result.stderr and "Traceback" not in result.stderr
    assert sorted(site.rglob("*")) == before
