"""Click a trace off a picture, and watch its profile grow."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any

import ipywidgets
from PIL import Image

from ionoteach.arguments import Refusal
from ionoteach.drawing.live import Live
from ionoteach.drawing.pointer import Pointer
from ionoteach.drawing.style import WIDTH, Scene
from ionoteach.language import _, number
from ionoteach.measured.invert import invert
from ionoteach.measured.ionogram import Ionogram, Record
from ionoteach.measured.profile import Profile
from ionoteach.viewer.clicks import (
    ECHOES,
    FOLDER,
    SYNTHETIC,
    TICKS,
    Calibration,
    Clicks,
    Store,
    box_labels,
    key_of,
)
from ionoteach.viewer.pictures import open_picture, overlay, packed, read_file
from ionoteach.viewer.results import Result, invert_record
from ionoteach.viewer.transfer import Notes, Status, fetch_picture, nothing_yet, row, save_csv

_LOOKS = {tick: {"color": "#00e0ff", "shape": "square", "label": tick} for tick in TICKS} | {
    "E": {"color": "#ffd500", "shape": "square"},
    "F": {"color": "#ff8c1a", "shape": "circle"},
    "X": {"color": "#3ddc84", "shape": "diamond"},
}
_WHOLE_LABEL = {"description_width": "initial", "button_width": "auto"}
_STATION = ("field", "time", "latitude", "longitude", "sunspot_number")


class PictureExplorer(Live):
    """See `widgets.picture_explorer`. `synthetic` gives a picture to practise on, and its truth."""

    NARROW_WIDTH = WIDTH

    def __init__(
        self,
        path: str | os.PathLike[str] | bytes | None,
        station: dict[str, Any],
        synthetic: Callable[[], tuple[bytes, Ionogram]],
    ):
        Ionogram({}, **station)  # a wrong argument is refused now, not at the first click
        self._given, self._store, self._opening = station, Store(), False
        self._synthetic, self._status, self._notes = synthetic, Status(), Notes()
        traces = {"E": _("E trace"), "F": _("F trace"), "X": _("X trace of F")}
        self._pointer = Pointer(kind="F", choices=traces, required=list(TICKS), looks=_LOOKS)
        controls = self._make_controls(offer_upload=path is None)
        super().__init__(
            nothing_yet, {}, above=[controls], picture=self._pointer, below=[self._notes]
        )
        self.add_class("ionoteach-beside")
        if path is None:
            self._status.say(self._open_last())
        elif isinstance(path, bytes):
            self._status.say(self._open(_("Your picture"), path))
        else:
            self._status.say(self._open(Path(path).name, read_file(Path(path))))

    @property
    def ionogram(self) -> Ionogram | None:
        """The traces clicked so far. None until there is one: the sentence says what is missing."""
        with suppress(Refusal):
            return self._clicks.ionogram(**self._station)
        return None

    @property
    def profile(self) -> Profile | None:
        """`invert` of the `ionogram`, or None."""
        with suppress(Refusal):
            return invert(self._clicks.ionogram(**self._station))
        return None

    @property
    def is_synthetic(self) -> bool:
        """Whether the picture on show is the course's synthetic one."""
        return self._key == SYNTHETIC

    def summary(self) -> str:
        return f"{self._status.sentence} {self.sentence}"

    def _make_controls(self, offer_upload: bool) -> ipywidgets.VBox:
        self._boxes = {name: _box(label) for name, label in box_labels().items()}
        self._boxes["time"].placeholder = "2024-03-21 12:00 WIB"
        self._boxes["time"].layout.width = "21em"
        axes = [(_("linear f"), False), (_("logarithmic f"), True)]
        self._logarithmic = ipywidgets.ToggleButtons(options=axes, style=_WHOLE_LABEL)
        self._grid = ipywidgets.Checkbox(True, description=_("grid"), indent=False)
        self._grid.layout.width = "auto"
        self._pointer.observe(self._changed, "settled")
        for control in *self._boxes.values(), self._logarithmic:
            control.observe(self._changed, "value")
        self._grid.observe(self.rebuild, "value")

        status, boxes = self._status, list(self._boxes.values())
        sources = [
            status.upload(self._upload, accept=".png,.jpg,.jpeg,.gif,.bmp"),
            status.button(_("Real picture"), self._download),
            status.button(_("Synthetic picture"), self._choose_synthetic),
        ]
        actions = [
            status.button(_("Clear the points"), self._clear),
            status.button(_("Save CSV"), self._save_csv),
        ]
        steps = [row(*boxes[:4]), row(self._logarithmic, self._grid), row(*boxes[4:])]
        return ipywidgets.VBox(
            [row(*sources if offer_upload else []), status, *steps, row(*actions)]
        )

    # Opening a picture

    def _open_last(self) -> str:
        with suppress(Refusal):
            if last := self._store.last_upload():
                doubt = _("An earlier release left it here: is it this notebook's picture?")
                return self._open(*last) + ("" if self._store.own_note.exists() else f" {doubt}")
        return self._open_synthetic()

    def _open_synthetic(self) -> str:
        png, truth = self._synthetic()
        station = {name: getattr(truth, name) for name in _STATION}
        return self._open(_("A synthetic picture"), png, SYNTHETIC, station)

    def _choose_synthetic(self) -> str:
        return self._open_synthetic() + _on_disk(self._store.forget_last_upload)

    def _download(self) -> str:
        return self._upload([("VIPIR, pynasonde (MIT)", read_file(fetch_picture()))])

    def _upload(self, files: Sequence[tuple[str, bytes]]) -> str:
        return self._open(*files[0]) + _on_disk(lambda: self._store.keep_upload(*files[0]))

    def _open(
        self, name: str, content: bytes, key: str = "", station: dict[str, Any] | None = None
    ) -> str:
        picture = open_picture(content)
        self._key, self._station = key or key_of(content), station or self._given
        shape = picture.height / picture.width
        if clicks := self._store.load(self._key):
            sentence = _("{name}, with your saved clicks.", name=name)
        elif key != SYNTHETIC and (clicks := self._store.latest_ticks(shape)):
            sentence = _("{name}, with the ticks of an earlier picture: check the grid.", name=name)
        else:
            clicks = Clicks(shape, logarithmic=False if key == SYNTHETIC else None)
            sentence = _("{name}: first the four ticks, then the trace.", name=name)
        self._clicks = clicks
        self._pointer.magnified = packed(picture)  # only this is kept: the pixels take megabytes
        self._set_controls()
        self.load(self._build, {})
        self._opened = sentence
        return sentence

    def _set_controls(self) -> None:
        given = _given_text(Ionogram({}, **self._station))
        self._opening = True
        self._pointer.start_from(self._clicks.points)
        self._logarithmic.value = self._clicks.logarithmic
        for name, box in self._boxes.items():
            box.disabled = name in given
            box.value = given.get(name, self._clicks.typed.get(name, ""))
        self._opening = False

    # Clicking

    def _changed(self, change: object) -> None:
        if self._opening:
            return
        typed = {name: box.value for name, box in self._boxes.items() if not box.disabled}
        before = self._clicks
        self._clicks = Clicks(before.shape, self._pointer.settled, typed, self._logarithmic.value)
        if failure := _on_disk(lambda: self._store.save(self._key, self._clicks)):
            self._status.say(failure.strip())
        elif self._status.sentence.startswith("✗"):  # it spoke of the clicks before this change
            self._status.say(self._opened)
        if _calibration(self._clicks) == _calibration(before):
            self.refresh()
        else:
            self.rebuild()  # the grid is part of the background

    def _build(self) -> Scene:
        picture = Image.open(BytesIO(self._pointer.magnified))
        figure, show = overlay(picture, _calibration(self._clicks), self._grid.value)

        def move() -> str:
            result, sentence = _invert_clicks(self._clicks, self._station)
            show(self._clicks, result.profile if result else None)
            self._notes.show(result)
            return sentence

        return Scene(figure, move)

    def _clear(self) -> str:
        points = self._pointer.points
        ticks = [point for point in points if point[2] in TICKS]
        self._pointer.points = [] if ticks == points else ticks
        return _("Cleared. Press again to clear the ticks too; Undo brings all back.")

    def _save_csv(self) -> str:
        stem = "synthetic-trace" if self.is_synthetic else "trace"
        return save_csv(stem, self._clicks.csv(**self._station))


def _given_text(station: Ionogram) -> dict[str, str]:
    """The text of each box whose value the caller has given."""
    given = {"time": f"{station.time:%Y-%m-%d %H:%M} UT"} if station.time else {}
    if station.latitude is not None and station.longitude is not None:  # half a place is none
        given |= {"latitude": number(station.latitude), "longitude": number(station.longitude)}
    if field := station.field:
        given |= {"gyrofrequency": number(field.gyrofrequency), "dip": number(field.dip)}
    return given


def _calibration(clicks: Clicks) -> Calibration | None:
    with suppress(Refusal):
        return clicks.calibration()
    return None


def _on_disk(write: Callable[[], None]) -> str:
    """Nothing if it works, and otherwise a warning: the student can go on, but must know."""
    try:
        write()
    except OSError as error:
        return " ✗ " + _(
            "Your work cannot be saved in {folder} ({cause}), so it will end with this kernel.",
            folder=FOLDER,
            cause=error.strerror,
        )
    return ""


def _box(label: str) -> ipywidgets.Text:
    """Text, as a number box would not take a decimal comma."""
    layout = {"width": f"{len(label) // 2 + 6}em"}
    return ipywidgets.Text(description=label, style={"description_width": "initial"}, layout=layout)


def _invert_clicks(clicks: Clicks, station: dict[str, Any]) -> tuple[Result | None, str]:
    """What the clicks come to, and a sentence that says what it is or what to do next."""
    try:
        ionogram = clicks.ionogram(**station)
    except Refusal as refusal:
        return None, str(refusal)
    result = invert_record(1, Record(ionogram))
    sentences = [result.headline(), *_doubts(clicks, ionogram)]
    if result.profile:
        sentences.append(
            _(
                "Orange line: the true height, in its 90% interval. "
                "Blue dashes: the trace that this profile would give."
            )
        )
    return result, " ".join(sentences)


def _doubts(clicks: Clicks, ionogram: Ionogram) -> list[str]:
    doubts, traces = [], clicks.traces()
    if tilt := clicks.calibration().tilt():
        doubts.append(_("Your ticks tilt the axes by {tilt:.1f}°: check the grid.", tilt=tilt))
    for kind in ECHOES:
        count = len(clicks.places(kind))
        used = traces[kind].frequency.size if kind in traces else 0
        if used < count:
            doubts.append(
                _(
                    "{kind}: {used} of {count} points used. A trace needs two frequencies or "
                    "more, and takes the lowest point at each.",
                    kind=kind,
                    used=used,
                    count=count,
                )
            )
    if ionogram.x_trace and not ionogram.field and None in (ionogram.latitude, ionogram.longitude):
        doubts.append(_("The X trace is used only once you give the place, or the field."))
    return doubts
