"""Lesson 9: a synthetic picture with all that can mislead its reader, and a synthetic day."""

from __future__ import annotations

import os
from functools import cache
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from ionoteach.arguments import Array, Refusal
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import Picture, label_ionogram, panels, styled
from ionoteach.language import _, get_language
from ionoteach.measured.ionogram import Ionogram, Record
from ionoteach.measured.synthetic import synthetic_day
from ionoteach.propagation.magnetoionic import reflected_frequency
from ionoteach.propagation.sounding import virtual_height
from ionoteach.trace import Trace
from ionoteach.viewer.file_explorer import synthetic_results
from ionoteach.viewer.picture_explorer import PictureExplorer
from ionoteach.viewer.plots import day_scene, record_figure
from ionoteach.viewer.results import invert_record

#: The left, bottom, width and height of the axes. Fixed, so that saved clicks stay right.
FRAME = (0.085, 0.12, 0.895, 0.81)
RECORD = 4
#: Where the axes end, in MHz and km.
RIGHT, TOP = 12, 800
#: How far an echo reaches above its lower edge (km), where it is strongest.
THICKNESS = 24
SPORADIC_E = 108  # km
TRANSMITTERS = (4.85, 10.95)  # MHz
_HEIGHT = np.arange(0.5, TOP)[:, None]
_O_COLOUR, _X_COLOUR = "#5b1a5e", "#7cc47f"


def picture_explorer(
    path: str | os.PathLike[str] | bytes | None = None, **station: Any
) -> PictureExplorer:
    """Mark two ticks on each axis of an ionogram's picture, and click along its trace.

    Every click is saved at once, in the folder ``ionoteach-clicks`` beside the notebook.

    Parameters
    ----------
    path : str, path or bytes, optional
        A PNG, JPEG, GIF or BMP file, or its content. With none, the explorer offers an upload,
        and opens the picture that this notebook had last, or else a synthetic one.
    station : keywords, optional
        Any of an `Ionogram`'s ``field``, ``time`` (UT), ``latitude`` and ``longitude`` (degrees
        north and east) and ``sunspot_number``. All but the last can also be typed in.

    Returns
    -------
    PictureExplorer
        A widget. Its ``ionogram`` holds the clicked traces, in MHz and km, and its ``profile``
        their true heights. Both are None until there is a trace.

    Examples
    --------
    >>> from io import BytesIO
    >>> from PIL import Image
    >>> Image.new("RGB", (400, 300), "white").save(file := BytesIO(), "png")
    >>> reader = picture_explorer(file.getvalue(), latitude=-0.9, longitude=100.4)
    >>> reader.ionogram is None, reader.is_synthetic
    (True, False)
    """
    return PictureExplorer(path, station, lambda: (synthetic_png(), synthetic_sounding().ionogram))


def day_explorer() -> Live:
    """Step through the synthetic day, with the unseen plasma estimated or left out.

    Returns
    -------
    Live
        A slider for the `record`, and a menu for the `start`.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.day_explorer()
    >>> explorer.sliders["record"].value = 11
    >>> print(explorer.sentence)
    Record 11, 2024-03-21 05:00 UT, local 12:00 (UT+7): foF2 = ...
    """
    starts = {_("estimated (auto)"): "auto", _("none (hold)"): "hold"}
    return Live(
        lambda start: day_scene(synthetic_results(start, get_language()), synthetic=True),
        sliders={"record": slider(_("record"), 31, 1, len(synthetic_day()))},
        choices={"start": menu(_("unseen start"), starts)},
    )


def synthetic_record_figure(number: int = 11) -> Picture:
    """Record `number` (from 1) of the synthetic day, with its profile and the true one.

    Parameters
    ----------
    number : int
        From 1 to 48. The records are half an hour apart, from 00:00 UT.

    Returns
    -------
    Picture
        The echoes, the profile and peak with their 90% intervals, and the true profile.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.synthetic_record_figure(31)
    >>> figure.axes[0].get_title()
    'Synthetic: Record 31, 2024-03-21 15:00 UT, local 22:00 (UT+7)'
    """
    records = dict(enumerate(synthetic_day(), 1))
    if number not in records:
        raise Refusal(_("The records run from 1 to {last}.", last=len(records)))
    return record_figure(invert_record(number, records[number]), synthetic=True)


@cache
def synthetic_sounding() -> Record:
    """The picture's truth: a morning of the synthetic day, with exact O and X traces."""
    record = synthetic_day()[RECORD - 1]
    seen, profile = record.ionogram, record.station_profile
    assert seen.field and profile

    def exact(low: float, high: float, mode: str = "O") -> Trace:
        f = np.linspace(low, high, 200)
        return Trace(f, virtual_height(profile, f, seen.field, mode))

    e, f_low, f_high = seen.traces["E"].frequency, seen.traces["F2"].frequency[0], profile[1].max()
    x_low, x_high = reflected_frequency([f_low, f_high - 0.01], seen.field, "X")
    ionogram = Ionogram(
        {"E": exact(e[0], e[-1]), "F2": exact(f_low, f_high - 0.01)},
        seen.field,
        seen.time,
        seen.latitude,
        seen.longitude,
        seen.sunspot_number,
        x_trace=exact(x_low, x_high, "X"),
    )
    return Record(ionogram, profile)


def synthetic_png() -> bytes:
    """The sounding as a station would draw it, labelled as synthetic."""
    figure = _picture(synthetic_sounding().ionogram)
    figure.set_layout_engine("none")
    figure.axes[0].set_position(FRAME)
    figure.savefig(png := BytesIO(), format="png", dpi=100, metadata={"Software": None})
    return png.getvalue()


@styled
def picture_figure() -> Picture:
    """Lesson 9's synthetic picture, with a number on each thing to be seen in it.

    Returns
    -------
    Picture
        The strength of the echoes, by frequency in MHz and virtual height in km.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.picture_figure()
    >>> [mark.get_text() for mark in figure.axes[0].texts]
    ['1', '2', '3', '4', '5', '6', '7']
    """
    ionogram = synthetic_sounding().ionogram
    figure = _picture(ionogram)
    e, o, x = ionogram.traces["E"], ionogram.traces["F2"], ionogram.x_trace
    assert x
    critical = o.frequency[-1]
    marks = [
        ((2.4, e(2.4) + 12), (-22, 26)),
        ((critical - 0.1, o(critical - 0.1)), (-30, 16)),
        ((critical + 0.3, x(critical + 0.3)), (28, -22)),
        ((6.5, 2 * o(6.5) + 12), (-16, 28)),
        ((5.8, SPORADIC_E + 12), (34, 18)),
        ((7.3, o(7.3) + 60), (-16, 30)),
        ((TRANSMITTERS[1], 110), (-28, 0)),
    ]
    for count, (place, offset) in enumerate(marks, 1):
        figure.axes[0].annotate(
            str(count),
            place,
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            bbox={"boxstyle": "circle", "facecolor": "white"},
            arrowprops={"arrowstyle": "-"},
        )
    return figure


@styled
def _picture(ionogram: Ionogram) -> Picture:
    figure, (axes,) = panels(height=4.5)
    f = np.arange(1.0125, RIGHT, 0.025)
    pixels = np.ones((TOP, f.size, 3))
    strengths = _strengths(ionogram, f)
    for colour, strength in zip([_X_COLOUR, _O_COLOUR], strengths, strict=True):
        pixels += np.clip(strength, 0, 1)[..., None] * (to_rgb(colour) - pixels)
    axes.imshow(pixels, origin="lower", extent=(1, RIGHT, 0, TOP), aspect="auto")
    label_ionogram(axes, title=_("Synthetic ionogram"), xticks=range(1, RIGHT + 1))
    rays = [Patch(color=_O_COLOUR, label="O"), Patch(color=_X_COLOUR, label="X")]
    axes.legend(handles=rays, loc="upper left")
    axes.grid(False)
    return figure


def _strengths(ionogram: Ionogram, f: Array) -> tuple[Array, Array]:
    """What the X and the O receiver hear, from 0 to 1, at each height (row) and frequency."""
    random = np.random.default_rng(0)
    lower, upper, extraordinary = ionogram.traces["E"], ionogram.traces["F2"], ionogram.x_trace
    assert extraordinary
    critical = upper.frequency[-1]
    fading = np.interp(f, np.arange(0, 40, 0.2), random.uniform(0.55, 1, 200))

    def speckle(share: Array | float) -> Array:
        chance = random.random((TOP // 4, f.size // 2)).repeat(4, axis=0).repeat(2, axis=1)
        return np.where(chance < share, 0.55, 0.0)

    def echo(trace: Trace, hops: int = 1) -> Array:
        """A band with a sharp lower edge. The stronger the echo, the thicker it is."""
        within = (trace.frequency[0] <= f) & (f <= trace.frequency[-1])
        edge = hops * trace(np.minimum(f, trace.frequency[-1]))
        thickness = THICKNESS * fading + np.abs(np.gradient(edge))  # unbroken where it is steep
        depth = (_HEIGHT - edge) / thickness
        return within * (depth >= 0) * np.clip(3 - 3 * depth, 0, 1) / hops

    ordinary: Array = echo(lower) + echo(upper) + echo(upper, 2) * (f < 0.92 * critical)
    stripes = sum(np.abs(f - station) < 0.04 for station in TRANSMITTERS)
    ordinary += speckle(0.002 + 0.55 * stripes)
    ordinary += 0.8 * echo(Trace([lower.frequency[-1], 6], [SPORADIC_E] * 2))
    above = _HEIGHT - upper(np.minimum(f, critical))
    ordinary += speckle((above > 0) * np.exp(-above / 55 - ((f - 7.4) / 1.1) ** 4))
    return echo(extraordinary), ordinary
