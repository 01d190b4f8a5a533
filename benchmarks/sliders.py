"""From a slider's step to the new picture in JupyterLab, against `ipywidgets.interact`.

Every widget of the course is timed in one notebook, beside `interact` drawing the same figure anew
at each step. The clock runs in Chromium, from the key press until the picture is decoded.
"explore" is one plain function under both, and "ProfileLayer" a table against the parabola.
Name these, or explorers, as arguments to time only those.
"""

import statistics
import sys
from collections.abc import Iterator

from playwright.sync_api import Locator, Page

from ionoteach import widgets
from tools import browser

STEPS = 9
REST = 800  # ms, in which an explorer also brings its still up to date

# The usual way: the same numbers, lines and labels, in a new pyplot figure at every step.
INTERACT = """
import ipywidgets, matplotlib.pyplot as plt
from ionoteach import widgets

def with_interact(live):
    scene = live.scene
    for slider in live.sliders.values():
        slider.unobserve(live.refresh, "value")

    def draw(**values):
        scene.move(**values)
        old = scene.figure
        figure = plt.figure(figsize=old.get_size_inches(), dpi=old.dpi, layout="constrained")
        for i, source in enumerate(old.axes, start=1):
            axes = figure.add_subplot(1, len(old.axes), i)
            for line in source.lines:
                axes.plot(*line.get_data(), color=line.get_color(), ls=line.get_ls(),
                          marker=line.get_marker(), label=line.get_label())
            axes.set(xscale=source.get_xscale(), yscale=source.get_yscale(),
                     xlim=source.get_xlim(), ylim=source.get_ylim(), title=source.get_title(),
                     xlabel=source.get_xlabel(), ylabel=source.get_ylabel())
            axes.grid(True)
            if axes.get_legend_handles_labels()[0]:
                axes.legend(loc="upper left")
        plt.show()

    ipywidgets.interact(draw, **live.sliders)
"""

PLAIN = """
import numpy as np, ionoteach as it

layer, f, h = it.ParabolicLayer(7, 300, 100), np.linspace(0, 6.9, 100), np.linspace(90, 350, 53)
table = it.ProfileLayer(h, np.maximum(layer.plasma_frequency(h), 3 / np.cosh((h - 110) / 15)))
controls = {"n": (1, 40), "fv": (0.1, 7, 0.05)}

def draw(ax, n=10, fv=5.6):
    readings = fv * np.cos((np.arange(n) + 0.5) * np.pi / (2 * n))
    ax.plot(f, layer.virtual_height(f), "--", label="trace")
    ax.plot(readings, layer.virtual_height(readings), "o", label="readings")
    ax.set(xlim=(0, 7), ylim=(180, 400), xlabel="f (MHz)", ylabel="height (km)")
    ax.legend(loc="upper left")

def anew(n=10, fv=5.6):
    draw(plt.subplots(figsize=(9.6, 3.7))[1], n, fv)
    plt.show()
"""
OWN = {
    "explore": ["widgets.explore(draw, **controls)", "ipywidgets.interactive(anew, **controls)"],
    # Of two explorers of one kind only the last used keeps its figure, so one gets another name.
    "ProfileLayer": [
        "widgets.quadrature_explorer(table)",
        "rival = widgets.quadrature_explorer(layer)\n"
        "rival.load(lambda build=rival.build: build(), rival.sliders)\nrival",
    ],
}

STEP = """(output, [slider, key]) => new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The picture did not change.')), 30000);
    const before = output.querySelector('img').src;
    const watcher = new MutationObserver(() => {
        const picture = output.querySelector('img');
        if (!picture || !picture.src || picture.src == before) return;
        watcher.disconnect();
        picture.decode().then(() => resolve(performance.now() - start));
    });
    watcher.observe(output, {subtree: true, childList: true, attributeFilter: ['src']});
    const start = performance.now();
    output.querySelectorAll('.noUi-handle')[slider]
        .dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
})"""


def steps(output: Locator, slider: int) -> Iterator[float]:
    """Milliseconds for each step, turning round at either end."""
    handle, key = output.locator(".noUi-handle").nth(slider), "ArrowLeft"
    for _step in range(STEPS + 1):
        now, low, high = (handle.get_attribute(f"aria-value{end}") for end in ("now", "min", "max"))
        key = {low: "ArrowRight", high: "ArrowLeft"}.get(now, key)
        output.page.wait_for_timeout(REST)
        yield output.evaluate(STEP, [slider, key])


def compare(page: Page, name: str, sliders: int = 1) -> None:
    """Print a row for each of the first `sliders` of the page's two widgets."""
    ours, theirs = page.locator(".jp-OutputArea-output > .jupyter-widgets").all()
    theirs.locator("img").wait_for()
    page.wait_for_timeout(5000)  # JupyterLab goes on loading after it looks ready
    for slider in range(sliders):
        label = ours.locator(".widget-slider label").nth(slider).inner_text()
        # In turns, so that a busy moment slows both. The first of each only warms up.
        turns = list(zip(steps(ours, slider), steps(theirs, slider), strict=True))
        fast, slow = map(statistics.median, zip(*turns[1:], strict=True))
        print(f"| `{name}` | {label} | {fast:.0f} | {slow:.0f} | {fast / slow:.2f} |", flush=True)


def main() -> None:
    print("| Explorer | Slider | ms | Its rival, ms | Ratio |\n|---|---|---|---|---|")
    with browser.chromium() as chromium, browser.running_lab(chromium) as lab:
        for name in sys.argv[1:] or [*OWN, *browser.EXPLORERS]:
            if name in OWN or getattr(widgets, name)().sliders:
                cells = OWN.get(name, [f"widgets.{name}()", f"with_interact(widgets.{name}())"])
                both = name in (*OWN, "example_explorer", "quadrature_explorer")
                compare(lab.run(INTERACT, PLAIN, *cells, height=1600), name, 2 if both else 1)
                lab.close_pages(keep_one=True)


if __name__ == "__main__":
    main()
