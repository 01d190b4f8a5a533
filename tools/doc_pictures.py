"""Draw the two pictures in docs/ anew: `python -m tools.doc_pictures`."""

import numpy as np
from matplotlib.figure import Figure

import ionoteach as it
from ionoteach.measured.candidates import Known, draw
from ionoteach.measured.posterior import o_echoes, weigh
from ionoteach.measured.prior import sunlit_foe
from ionoteach.measured.readings import examine
from ionoteach.measured.unseen import CANDIDATES
from tools import browser
from tools.lessons import ROOT

DUSK = 26  # the synthetic day's record of 13:00 UT, when the layer has lifted


def candidates() -> Figure:
    """The candidates beneath one synthetic trace, the echoes that they share, and the band."""
    record = it.synthetic_day()[DUSK]
    ionogram, trace = record.ionogram, record.ionogram.traces["F2"]
    readings, known = examine(trace, ionogram.field), Known(sunlit_foe(ionogram))
    levels, echoes = o_echoes(readings, trace.frequency[0], known, ionogram.field)
    found = weigh(draw(readings, known, levels, CANDIDATES), echoes)
    fits, profile = found.fits, it.invert(ionogram)
    traces = np.sum(fits.slabs, axis=0) @ echoes.paths[0].T  # the O ray has one path for all parts

    figure = Figure(figsize=(10, 4), layout="constrained")
    first, second, third = figure.subplots(1, 3, sharex=True, sharey=True)
    usual = found.weight > found.weight.max() / 20
    for chosen, colour, label in (usual, "C0", "usual"), (fits.candidates.lifted, "C1", "lifted"):
        look = {"color": colour, "linewidth": 0.8, "alpha": 0.6}
        first.plot(levels, fits.height[chosen].T, **look)[0].set_label(f"{label} candidates")
        second.plot(echoes.frequency, traces[chosen].T, **look)
    second.plot(trace.frequency, trace.virtual_height, "k.", label="synthetic echoes")
    third.fill_between(
        profile.frequency, profile.low, profile.high, alpha=0.25, label="90% interval"
    )
    third.plot(*np.flip(profile.curve or (), axis=0), label="profile")
    third.plot(*np.flip(record.station_profile or (), axis=0), "k--", label="truth")
    first.set(title="Many ionospheres…", ylabel="height (km)", xlim=(0, 3.8), ylim=(80, 400))
    second.set(title="…give the same echoes,", xlabel="frequency (MHz)")
    third.set(title="so the height has a band.")
    for axes in first, third:
        axes.set_xlabel("plasma frequency (MHz)")
    for axes in first, second, third:
        axes.legend(loc="lower right")
    return figure


def main() -> None:
    candidates().savefig(ROOT / "docs" / "candidates.png", dpi=100)
    with browser.chromium() as chromium, browser.running_lab(chromium) as lab:
        page = lab.run("from ionoteach import widgets\nwidgets.example_explorer()")
        explorer = page.locator(".ionoteach-live", has_text="114.5")
        page.wait_for_timeout(2000)  # for the picture to be drawn at the window's size
        explorer.screenshot(path=ROOT / "docs" / "explorer.png")


if __name__ == "__main__":
    main()
