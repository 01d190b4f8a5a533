"""Record an explorer at every position of its controls, from the Python that draws it live."""

import ast
import itertools
import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import ipywidgets
import numpy as np
from matplotlib.text import Text

from ionoteach import widgets
from ionoteach.arguments import Refusal
from ionoteach.display import markup
from ionoteach.drawing.canvas import DPI, Canvas
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import Picture, styled
from ionoteach.language import number, set_language
from tools.web.pen import GRAIN, Drawing, Pen, Unrecordable
from tools.web.pictures import webp

# With more positions than this, each slider is recorded with the others at their start.
MOST_POSITIONS = 30_000


@dataclass(frozen=True)
class Control:
    """A slider or a menu: its name, the words for each of its stops, and where it starts."""

    name: str
    labels: list[str]
    start: int


@dataclass(frozen=True)
class Recording:
    """What a page needs to lay out an explorer. Its frames are in files that begin with `stem`."""

    stem: str
    sliders: list[Control]
    menus: list[Control]
    one_at_a_time: bool


def explorer_call(code: str) -> str | None:
    """The call that ends a cell, if it is `widgets.NAME(...)` and needs nothing of the lesson's."""
    try:
        last = ast.parse(code).body[-1]
    except (SyntaxError, IndexError):  # IPython's own syntax, or an empty cell
        return None
    call = ast.unparse(last)
    names = {node.id for node in ast.walk(last) if isinstance(node, ast.Name)}
    return call if re.fullmatch(r"widgets\.\w+\(.*\)", call) and names == {"widgets"} else None


def make(call: str) -> Any:
    """The explorer itself."""
    return eval(call, {"widgets": widgets})


def record(call: str, stem: str, folders: Mapping[str, Path]) -> dict[str, Recording]:
    """Write the explorer's files to each language's folder. Nothing, if a page cannot replay it."""
    recordings: dict[str, Recording] = {}
    drawn: dict[str, Any] = {}
    for language, folder in folders.items():
        set_language(language)
        try:
            recordings[language] = record_live(make(call), stem, folder, drawn)
        except Unrecordable:
            return {}
    return recordings


def record_live(live: Any, stem: str, folder: Path, drawn: dict[str, Any]) -> Recording:
    """For each setting of the menus: one script of frames, and a background for each layout.

    `drawn` keeps the lines for the next language, which has the same ones.
    """
    if type(live) is not Live:
        raise Unrecordable("buttons, files or a pointer")
    sliders, menus = (list(map(_control, c.values())) for c in (live.sliders, live.choices))
    one_at_a_time = math.prod(len(c.labels) for c in sliders + menus) > MOST_POSITIONS
    values = {name: list(stops(slider).values()) for name, slider in live.sliders.items()}
    settings = [
        {name: values[name][index] for name, index in zip(values, position, strict=True)}
        for position in _positions(sliders, one_at_a_time)
    ]
    for slider in live.sliders.values():
        slider.unobserve(live.refresh, "value")  # packing a picture for each frame would be slow
    for menu in live.choices.values():
        menu.unobserve(live.rebuild, "value")  # draw once for all the menus, not once for each
    live._density = 2  # laid out as on a dense screen, where labels take a little less room
    for chosen in itertools.product(*(range(len(menu.labels)) for menu in menus)):
        for menu, index in zip(live.choices.values(), chosen, strict=True):
            menu.value = list(stops(menu).values())[index]
        live.rebuild()
        name = "-".join(map(str, [stem, *chosen]))
        narrow = deepcopy(live.figure)
        narrow.stack()
        film = {
            "description": live.figure.description(),
            "narrow": _layout(narrow, None, folder / f"{name}-narrow.webp"),
            "wide": _layout(live.figure, live._canvas, folder / f"{name}-wide.webp"),
        }
        moving = [a for axes in live.figure.axes for a in axes.get_children() if a.get_animated()]
        moving.sort(key=lambda artist: artist.zorder)
        known = name in drawn and not any(isinstance(artist, Text) for artist in moving)
        words, lines = _frames(live, settings, [] if known else moving)
        drawn[name] = drawn[name] if known else lines
        film |= words | drawn[name]
        # A page at a file:// address may load a script, but may not fetch data.
        data = json.dumps(film, separators=(",", ":"), ensure_ascii=False)
        (folder / f"{name}.js").write_text(f"document.currentScript.film={data}", encoding="utf-8")
    return Recording(stem, sliders, menus, one_at_a_time)


def stops(control: ipywidgets.Widget) -> dict[str, Any]:
    """Each value that `control` can take, under the words that it shows for it."""
    if isinstance(control, ipywidgets.SelectionSlider | ipywidgets.Dropdown):
        return dict(o if isinstance(o, tuple) else (str(o), o) for o in control.options)
    if not isinstance(control, ipywidgets.IntSlider | ipywidgets.FloatSlider):
        raise Unrecordable(type(control).__name__)
    low, high, step = (Decimal(str(x)) for x in (control.min, control.max, control.step))
    values = [type(control.value)(low + i * step) for i in range(int((high - low) / step) + 1)]
    return {number(value, control.readout_format): value for value in values}


def _control(control: ipywidgets.Widget) -> Control:
    labels, values = zip(*stops(control).items(), strict=True)
    start = getattr(control, "index", None)
    if start is None:
        start = int(np.argmin(abs(np.array(values) - control.value)))
    return Control(control.description, list(labels), start)


def _positions(sliders: Sequence[Control], one_at_a_time: bool) -> Iterator[Sequence[int]]:
    """The order of the frames. `frameNumber` in player.js counts in the same way."""
    if not one_at_a_time:
        yield from itertools.product(*(range(len(slider.labels)) for slider in sliders))
        return
    for moved in sliders:
        for index in range(len(moved.labels)):
            yield [index if slider is moved else slider.start for slider in sliders]


@styled
def _layout(figure: Picture, canvas: Canvas | None, path: Path) -> dict[str, Any]:
    """Save the background, sharp enough for a dense screen, and say where its panels are.

    `canvas` is the one on which the figure is already drawn, if there is one.
    """
    path.write_bytes(webp((canvas or Canvas(figure, density=2)).image(moving=False)))
    figure.dpi = DPI
    panels = [np.round(axes.bbox.bounds, 2).tolist() for axes in figure.axes]
    return {"background": path.name, "size": [*map(round, figure.bbox.size)], "panels": panels}


@styled
def _frames(live: Live, settings: list[dict[str, Any]], moving: list[Any]) -> tuple[dict, dict]:
    """What is said, and what each `moving` artist draws, at each of the sliders' `settings`."""
    scene, pen = live.scene, Pen(live.figure)
    notes = [
        child
        for child in live.children
        if isinstance(child, ipywidgets.HTML) and "ionoteach-sentence" not in child._dom_classes
    ]
    sentences, tables, tracks = _Track(), _Track(), [_Track() for _artist in moving]
    for setting in settings:
        for name, value in setting.items():
            live.sliders[name].value = value  # a note may be watching it
        try:
            sentence, drawings = scene.move(**setting), list(map(pen.trace, moving))
        except Refusal as refusal:
            sentence, drawings = str(refusal), [()] * len(moving)
        sentences.add(markup(sentence))
        tables.add("".join(note.value for note in notes))
        for track, drawing in zip(tracks, drawings, strict=True):
            track.add(drawing)
    artists = [
        {"panel": scene.figure.axes.index(artist.axes), "box": artist.axes.bbox.bounds}
        | track.packed()
        for artist, track in zip(moving, tracks, strict=True)
    ]
    words = {"sentences": sentences.packed(), "notes": tables.packed()}
    return words, {"grain": GRAIN, "looks": [k._asdict() for k in pen.looks], "artists": artists}


class _Track:
    """One value for each frame. Most repeat, so each is kept once."""

    def __init__(self) -> None:
        self._numbers: dict[str | Drawing, int] = {}
        self._order: list[int] = []

    def add(self, value: str | Drawing) -> None:
        self._order.append(self._numbers.setdefault(value, len(self._numbers)))

    def packed(self) -> dict[str, list]:
        # The steps from one number to the next compress far better than the numbers.
        return {"values": list(self._numbers), "steps": np.diff(self._order, prepend=0).tolist()}
