"""The web edition: the time of its build, the size of each page, and a slider's step.

`python -m benchmarks.web [FOLDER]` builds the site, or measures the one in FOLDER.
benchmarks/first_picture.py times JupyterLite.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Locator, Page

from benchmarks.sliders import STEPS, steps
from ionoteach.language import edition
from tools import browser
from tools.web.site import build
from tools.web.visit import gzipped_size, page_files

# Reading a pixel makes the browser finish drawing, as decoding the picture does in JupyterLab.
STEP = """(root, step) => {
    const slider = root.querySelector('input'), start = performance.now();
    slider.value = (+slider.defaultValue + step) % (+slider.max + 1);
    slider.dispatchEvent(new Event('input', {bubbles: true}));
    root.querySelector('canvas').getContext('2d').getImageData(0, 0, 1, 1);
    root.offsetHeight;
    return performance.now() - start;
}"""


def live_step(page: Page) -> float:
    """Milliseconds for one step of a notebook's first slider. The first step only warms up."""
    explorer = page.locator(".ionoteach-live").first
    explorer.scroll_into_view_if_needed()
    return statistics.median(list(steps(explorer, 0))[1:])


def replayed_step(explorer: Locator) -> float:
    """Milliseconds for one step of the first slider."""
    explorer.scroll_into_view_if_needed()
    return statistics.median(explorer.evaluate(STEP, step + 1) for step in range(STEPS))


def pages(site: Path, lab: browser.Lab) -> None:
    """Each page's size, and its explorers' steps beside those in JupyterLab."""
    sizes: list[str] = []
    rows: list[str] = []
    with lab.browser.new_page(viewport={"width": 1280, "height": 900}) as page:
        for path in [*sorted(site.glob("id/*-*.html")), *sorted(site.glob("*-*.html"))]:
            page.goto(path.as_uri())
            page.evaluate("window.MathJax?.startup?.promise")
            page.wait_for_function("!document.querySelector('.explorer[aria-busy=true]')")
            size = sum(map(gzipped_size, page_files(page))) / 1e6
            sizes.append(f"| {path.relative_to(site).as_posix()} | {size:.2f} |")
            for explorer in page.locator(".explorer:has(input)").all() * (path.parent == site):
                name, fast = explorer.get_attribute("data-stem"), replayed_step(explorer)
                notebook = lab.run("from ionoteach import widgets", f"widgets.{name}()")
                notebook.wait_for_timeout(1000 if rows else 3000)  # JupyterLab goes on loading
                slow = live_step(notebook)
                rows.append(f"| `{name}` | {fast:.1f} | {slow:.0f} | {fast / slow:.2f} |")
                lab.close_pages(keep_one=True)
    print("| Page | MB, gzipped |\n|---|---|", *sizes, sep="\n", end="\n\n")
    print("| Explorer | Page, ms | JupyterLab, ms | Ratio |\n|---|---|---|---|", *rows, sep="\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(sys.argv[1] if sys.argv[1:] else scratch).resolve()
        if not sys.argv[1:]:
            start = time.perf_counter()
            build(site, edition("en"))
            wall, cpu = time.perf_counter() - start, sum(os.times()[:4])
            print(f"The build took {wall:.0f} s, and {cpu:.0f} s of CPU.\n")
        with browser.chromium() as chromium, browser.running_lab(chromium) as lab:
            pages(site, lab)


if __name__ == "__main__":
    main()
