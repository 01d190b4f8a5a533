"""Present lessons at 1280×720 and name what is cut off: `python -m tools.slides [NAME ...]`."""

import argparse
from itertools import product
from pathlib import Path

from nbformat import NotebookNode
from playwright.sync_api import Locator, Page, expect

from ionoteach.homework.handout import deck_of
from ionoteach.language import LANGUAGES
from tools import browser, lessons

DECK = "lecture"  # as a NAME
ON_SHOW = ".jp-deck-mod-visible"

_SHOW = """async last => {
    jupyterapp.shell.currentWidget.content.activeCellIndex = last;
    const cell = jupyterapp.shell.currentWidget.content.widgets[last].node;
    while (!cell.matches('.jp-deck-mod-visible')) await new Promise(requestAnimationFrame);
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
}"""

# Gives [cell index, fault] for the cells of one slide.
_FAULTS = """([indices, mayScroll]) => {
    const cells = jupyterapp.shell.currentWidget.content.widgets, faults = [];
    const folds = index => [...cells[index].node.querySelectorAll('details')];
    const box = index => cells[index].node.getBoundingClientRect();
    const beyond = index => Math.round(Math.max(-box(index).top, box(index).bottom - innerHeight));

    for (const index of indices) folds(index).forEach(d => d.open = !mayScroll.includes(index));
    for (const index of indices) {
        if (!cells[index].hasClass('jp-deck-mod-visible')) faults.push([index, 'is not shown']);
        else if (beyond(index) > 1) faults.push([index, `is cut off by ${beyond(index)} px`]);
    }
    indices.flatMap(folds).forEach(d => d.open = true);
    for (const index of indices) {
        const parts = cells[index].node.querySelectorAll(
            '.cm-scroller, .jp-RenderedMarkdown, .jp-OutputArea-output, pre, mjx-container');
        const extra = Math.max(0, ...[...parts].map(part => part.scrollWidth - part.clientWidth));
        if (extra > 2) faults.push([index, `is too wide by ${extra} px`]);
    }
    for (const index of indices.filter(index => mayScroll.includes(index))) {
        cells[index].node.scrollIntoView({block: 'start'});
        const top = box(index).top;
        cells[index].node.scrollIntoView({block: 'end'});
        if (top < -1 || box(index).bottom > innerHeight + 1)
            faults.push([index, 'cannot be scrolled to when it is open']);
    }
    return faults;
}"""


def deck(language: str) -> NotebookNode:
    """What `ionoteach lecture` makes of the lessons as their source now has them."""
    return deck_of({Path(name): lessons.notebook(name, language) for name in lessons.NAMES})


def present(page: Page) -> None:
    """Start the show of the page's notebook, at its first slide."""
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
    page.evaluate("jupyterapp.commands.execute('deck:start')")
    page.wait_for_selector(ON_SHOW)
    page.wait_for_function("jupyterapp.shell.currentWidget.node.offsetHeight >= innerHeight - 2")


def slides(page: Page) -> list[list[int]]:
    """The indices of the cells on each slide. A cell with no mark stays on the last slide."""
    marks = page.evaluate(
        """jupyterapp.shell.currentWidget.content.widgets.map(
            cell => cell.model.getMetadata('slideshow')?.slide_type)"""
    )
    found: list[list[int]] = []
    for index, mark in enumerate(marks):
        if mark in ("skip", "notes"):
            continue
        if mark in ("slide", "subslide") or not found:
            found.append([])
        found[-1].append(index)
    return found


def show(page: Page, slide: list[int]) -> None:
    """Go to the end of one of the `slides`."""
    page.evaluate(_SHOW, slide[-1])


def faults(page: Page, name: str, pictures: Path | None = None) -> list[str]:
    """What does not fit, with explanations open. An open solution or source may scroll."""
    cells = page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
    found = []
    for number, slide in enumerate(slides(page), start=1):
        show(page, slide)
        may_scroll = [i for i in slide if i != slide[0] or cells[i]["cell_type"] == "code"]
        for index, fault in page.evaluate(_FAULTS, [slide, may_scroll]):
            opening = " ".join(cells[index]["source"].split())[:50]
            found.append(f"{name}, slide {number}: {cells[index]['id']} ({opening!r}) {fault}")
        if pictures:
            page.screenshot(path=pictures / f"{name}-{number:02}.png")
    return found


def drag_first_slider(area: Locator) -> None:
    """Drag the first slider in `area` with the mouse, and wait until its picture has changed."""
    page, picture = area.page, area.locator(".widget-image").first
    before = picture.get_attribute("src")
    handle = area.locator(".noUi-handle").first
    track = area.locator(".noUi-target").first.bounding_box()
    start = handle.bounding_box()
    assert track and start
    share = 0.25 if start["x"] > track["x"] + track["width"] / 2 else 0.75
    handle.hover()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], start["y"], steps=3)
    expect(picture).not_to_have_attribute("src", before or "", timeout=60_000)
    page.mouse.up()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*lessons.NAMES, DECK], metavar="NAME")
    parser.add_argument("--lang", choices=LANGUAGES, help="default: both")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="save each slide here")
    arguments = parser.parse_args()
    count = 0
    with browser.chromium() as chromium, browser.running_lab(chromium) as lab:
        languages = [arguments.lang] if arguments.lang else LANGUAGES
        for name, language in product(arguments.names, languages):
            notebook = deck(language) if name == DECK else lessons.notebook(name, language)
            browser.run_all(page := lab.open(notebook, height=720))
            present(page)
            found = faults(page, f"{name}-{language}", arguments.pictures)
            lab.close_pages(keep_one=True)
            print("\n".join(found) or f"{name}-{language}: every slide fits", flush=True)
            count += len(found)
    return 1 if count else 0


if __name__ == "__main__":
    raise SystemExit(main())
