"""A student's clicks on a picture: the axes and echoes that they stand for, and their store."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from IPython import get_ipython
from numpy.typing import ArrayLike

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace
from ionoteach.viewer.results import TIME_FORMAT, csv_text
from ionoteach.viewer.transfer import save_over

#: Places are in pixels of the picture as it is shown, this wide, from its top left.
WIDTH = 960
#: Ticks within this many pixels of level, or of upright, were meant to be so.
WOBBLE = 4
MIN_SPAN = 30
#: No ionogram's axes reach beyond these (MHz, km): larger values are in some other unit.
MAX_FREQUENCY, MAX_HEIGHT = 50, 5000


@dataclass
class Calibration:
    """`ticks` are four places: two on the frequency axis, then two on the height axis.

    `values` are what the axes say there, in MHz and km. The line through each pair of ticks is
    that axis's direction, so the picture may be tilted.
    """

    ticks: Sequence[Sequence[float]]
    values: Sequence[float]
    logarithmic: bool

    def __post_init__(self) -> None:
        _check_values(self.values, self.logarithmic)
        f1, f2, h1, h2 = np.asarray(self.ticks, dtype=float)
        spans = np.column_stack([f2 - f1, h2 - h1])
        spans[np.abs(spans) <= WOBBLE] = 0
        _check_spans(spans)
        first, second = self._straight(np.reshape(self.values, (2, 2)).T)
        # One column for each axis: the pixels that one MHz, or one km, moves a place by.
        self._steps = spans / (second - first)
        at_f1, at_h1 = np.linalg.solve(self._steps, np.column_stack([f1, h1])).T
        self._shift = first - [at_f1[0], at_h1[1]]

    def read(self, places: ArrayLike) -> Array:
        """Rows of (MHz, km), for rows of (x, y)."""
        readings = np.reshape(places, (-1, 2)) @ np.linalg.inv(self._steps).T + self._shift
        if self.logarithmic:
            readings[:, 0] = np.exp(readings[:, 0])
        return readings

    def place(self, frequency: ArrayLike, height: ArrayLike) -> Array:
        """Rows of (x, y): the reverse of `read`."""
        readings = np.column_stack(np.broadcast_arrays(frequency, height))
        return (self._straight(readings) - self._shift) @ self._steps.T

    def tilt(self) -> float:
        """The larger angle (degrees) by which frequency misses "right", or height misses "up"."""
        (f_right, h_right), (f_down, h_down) = self._steps
        return np.degrees(np.abs(np.arctan2([f_down, h_right], [f_right, -h_down]))).max()

    def _straight(self, readings: Array) -> Array:
        """With ln f in place of f, a logarithmic axis is a linear one."""
        frequency, height = readings.T
        return np.column_stack([np.log(frequency) if self.logarithmic else frequency, height])


def _check_values(values: Sequence[float], logarithmic: bool) -> None:
    f1, f2, h1, h2 = values
    if f1 == f2 or h1 == h2:
        raise Refusal(_("The two ticks of an axis need different values."))
    if min(values) < 0 or max(f1, f2) > MAX_FREQUENCY or max(h1, h2) > MAX_HEIGHT:
        raise Refusal(
            _(
                "Give the ticks in MHz, from 0 to {frequency}, and in km, from 0 to {height}.",
                frequency=MAX_FREQUENCY,
                height=MAX_HEIGHT,
            )
        )
    if logarithmic and min(f1, f2) == 0:
        raise Refusal(_("A logarithmic axis has no tick at 0 MHz."))


def _check_spans(spans: Array) -> None:
    lengths = np.hypot(*spans)
    if lengths.min() < MIN_SPAN:
        raise Refusal(_("Two ticks are too close together. Drag them to ticks far apart."))
    if abs(np.linalg.det(spans / lengths)) < np.sin(np.radians(60)):
        raise Refusal(
            _("The axes are not square. Put f₁ and f₂ on one axis, and h₁ and h₂ on the other.")
        )


TICKS = ("f₁", "f₂", "h₁", "h₂")
#: The layer and the mode of each kind of echo.
ECHOES = {"E": ("E", "O"), "F": ("F", "O"), "X": ("F", "X")}


def box_labels() -> dict[str, str]:
    """The name under which each box is saved, and the label that the student sees."""
    units = ["MHz", "MHz", "km", "km"]
    return {tick: f"{tick} ({unit})" for tick, unit in zip(TICKS, units, strict=True)} | {
        "latitude": _("latitude (°N)"),
        "longitude": _("longitude (°E)"),
        "gyrofrequency": _("gyrofrequency (MHz)"),
        "dip": _("dip (°)"),
        "time": _("date and time"),
    }


@dataclass(frozen=True)
class Clicks:
    """`points` are those of a `Pointer`, and `typed` is the text in each box.

    `shape` is the picture's height over its width. `logarithmic` says which kind the frequency
    axis is, and is None until the student has chosen.
    """

    shape: float
    points: list[Any] = field(default_factory=list)
    typed: dict[str, str] = field(default_factory=dict)
    logarithmic: bool | None = None

    def places(self, *kinds: str) -> Array:
        """Rows of (x, y) in pixels, for the points of each kind in turn."""
        chosen = [(x, y) for wanted in kinds for x, y, kind in self.points if kind == wanted]
        return np.reshape(chosen, (-1, 2)) * [WIDTH, WIDTH * self.shape]

    def ticks_only(self, shape: float) -> Clicks:
        """What carries over to another picture."""
        points = [point for point in self.points if point[2] in TICKS]
        typed = {name: text for name, text in self.typed.items() if name in TICKS}
        return Clicks(shape, points, typed, self.logarithmic)

    def calibration(self) -> Calibration:
        """The axes, or a refusal that says what to do next."""
        requests = [
            _("Click a tick near the left end of the frequency axis: f₁."),
            _("Click a tick near the right end of the frequency axis: f₂."),
            _("Click a tick low on the height axis: h₁."),
            _("Click a tick high on the height axis: h₂."),
        ]
        for tick, request in zip(TICKS, requests, strict=True):
            if not self.places(tick).size:
                raise Refusal(request)
        values = [self._number(tick) for tick in TICKS]
        if self.logarithmic is None:
            raise Refusal(
                _(
                    "Is 2 to 4 MHz as long on the frequency axis as 4 to 6 MHz? If so, press "
                    "“linear f”. If it is as long as 4 to 8 MHz, press “logarithmic f”."
                )
            )
        ticks = [self.places(tick)[-1].tolist() for tick in TICKS]
        return Calibration(ticks, values, self.logarithmic)

    def traces(self) -> dict[str, Trace]:
        """A trace for each kind of echo that has points at two frequencies or more.

        Of several points at one frequency, the lowest is the echo.
        """
        calibration, traces = self.calibration(), {}
        for kind in ECHOES:
            frequency, height = calibration.read(self.places(kind)).T
            frequency, height = frequency.round(3), height.round(2)
            if ((frequency <= 0) | (frequency > MAX_FREQUENCY) | (height <= 0)).any():
                raise Refusal(_("A point of {kind} lies outside the axes. Delete it.", kind=kind))
            distinct = np.unique(frequency)
            if distinct.size > 1:
                traces[kind] = Trace(distinct, [height[frequency == f].min() for f in distinct])
        return traces

    def ionogram(self, **station: Any) -> Ionogram:
        """`station` holds the further arguments of `Ionogram`, such as the time and the place."""
        traces = self.traces()
        layers = {"E": traces.get("E"), "F2": traces.get("F")}
        ordinary = {layer: trace for layer, trace in layers.items() if trace}
        if not ordinary:
            raise Refusal(
                _(
                    "Check that the grid falls on the picture's own ticks. Then click along the "
                    "lower edge of the ordinary trace."
                )
            )
        if not station.get("field") and (typed := self._pair("gyrofrequency", "dip")):
            station["field"] = Field(**typed)
        if station.get("latitude") is None or station.get("longitude") is None:
            station |= self._pair("latitude", "longitude")
        station["time"] = station.get("time") or self.typed.get("time", "").strip() or None
        return Ionogram(ordinary, x_trace=traces.get("X"), **station)

    def csv(self, **station: Any) -> str:
        """The echoes as a table that `ionoteach invert` reads, with all else that is known."""
        seen = self.ionogram(**station)
        known: dict[str, object] = {"time": seen.time and seen.time.strftime(TIME_FORMAT)}
        if None not in (seen.latitude, seen.longitude):
            known |= {"latitude_deg": seen.latitude, "longitude_deg": seen.longitude}
        if seen.field:
            known |= {"gyrofrequency_mhz": seen.field.gyrofrequency, "dip_deg": seen.field.dip}
        known["sunspot_number"] = seen.sunspot_number
        known = {heading: value for heading, value in known.items() if value is not None}
        rows = [
            [f"{f:.3f}", f"{height:.2f}", *ECHOES[kind], *known.values()]
            for kind, trace in self.traces().items()
            for f, height in zip(trace.frequency, trace.virtual_height, strict=True)
        ]
        return csv_text([["frequency_mhz", "virtual_height_km", "layer", "mode", *known], *rows])

    def _pair(self, *boxes: str) -> dict[str, float]:
        """The numbers in boxes that belong together, or nothing if all are empty."""
        filled = any(self.typed.get(box, "").strip() for box in boxes)
        return {box: self._number(box) for box in boxes if filled}

    def _number(self, box: str) -> float:
        try:
            value = float(self.typed.get(box, "").replace(",", ".").replace("−", "-"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise Refusal(_("Type a number in the box for {name}.", name=box_labels()[box]))
        return value


FOLDER = "ionoteach-clicks"
SYNTHETIC = "synthetic"


def key_of(content: bytes) -> str:
    """A picture is known by its content, so that it may be renamed, moved or uploaded again."""
    return hashlib.sha256(content).hexdigest()[:16]


def _this_notebook() -> str:
    """The running notebook's file name, or else the running cell's id, as in JupyterLite."""
    kernel = getattr(get_ipython(), "kernel", None)
    cell = kernel.get_parent().get("metadata", {}).get("cellId", "") if kernel else ""
    return Path(os.environ.get("JPY_SESSION_NAME", "")).name or cell


class Store:
    """A folder beside the notebook, with one file of clicks for each picture's key.

    The notebooks of a folder share it, so each has its own note of which picture it has open.
    """

    def __init__(self) -> None:
        self.folder = Path.cwd() / FOLDER
        self._known: dict[str, bytes] = {}  # each file as we last read or wrote it
        self.own_note = self.folder / f"last-{key_of(os.fsencode(_this_notebook()))}"

    def load(self, key: str) -> Clicks | None:
        """The clicks on this picture, if there are any that can be read."""
        try:
            content = (self.folder / f"{key}.json").read_bytes()
            saved = json.loads(content)
            clicks = Clicks(
                float(saved["shape"]),
                [[float(x), float(y), str(kind)] for x, y, kind in saved["points"]],
                {box: str(text) for box, text in dict(saved["typed"]).items()},
                None if saved["logarithmic"] is None else bool(saved["logarithmic"]),
            )
        except (OSError, ValueError, TypeError, KeyError):
            return None
        self._known[key] = content
        return clicks

    def save(self, key: str, clicks: Clicks) -> None:
        """A file that is damaged, or that another explorer has written since, is kept too."""
        path, content = self.folder / f"{key}.json", json.dumps(dataclasses.asdict(clicks)).encode()
        self.folder.mkdir(exist_ok=True)
        save_over(path, content, self._known.get(key))
        self._known[key] = content

    def latest_ticks(self, shape: float) -> Clicks | None:
        """The calibration of the last picture of much this shape: another's could not fit."""
        paths = sorted(self.folder.glob("*.json"), key=lambda path: -path.stat().st_mtime_ns)
        keys = [path.stem for path in paths if path.stem != SYNTHETIC]
        for clicks in filter(None, map(Store().load, keys)):
            ticks = clicks.ticks_only(shape)
            if abs(clicks.shape / shape - 1) < 0.05 and ticks.points:
                return ticks
        return None

    def keep_upload(self, name: str, content: bytes) -> None:
        """An upload exists nowhere else, so each is copied, and noted as this notebook's."""
        self._write(self.folder / f"{key_of(content)}.picture", content)
        self._write(self.own_note, f"{key_of(content)} {name}".encode(errors="replace"))

    def last_upload(self) -> tuple[str, bytes] | None:
        """Its name and its content. Up to release 1.1, a folder had one note for all: "last"."""
        try:
            note = self.own_note if self.own_note.exists() else self.folder / "last"
            key, name = note.read_text(encoding="utf-8").split(" ", 1)
            return name, (self.folder / f"{key}.picture").read_bytes()
        except (OSError, ValueError):
            return None

    def forget_last_upload(self) -> None:
        """Its copy and its clicks stay."""
        self._write(self.own_note, b"")

    def _write(self, path: Path, content: bytes) -> None:
        """All or nothing, even if the power fails."""
        self.folder.mkdir(exist_ok=True)
        draft = path.with_suffix(".draft")
        draft.write_bytes(content)
        draft.replace(path)
