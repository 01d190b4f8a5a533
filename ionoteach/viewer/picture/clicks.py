"""The student's work on one picture, and the echoes that it stands for."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace
from ionoteach.viewer.picture.calibration import MAX_FREQUENCY, WIDTH, Calibration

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
        return Ionogram(ordinary, x_trace=traces.get("X"), **station)

    def csv(self) -> str:
        """The traces as a table that `ionoteach invert` reads, with decimal points."""
        rows = [
            f"{f:.3f},{height:.2f},{','.join(ECHOES[kind])}\n"
            for kind, trace in self.traces().items()
            for f, height in zip(trace.frequency, trace.virtual_height, strict=True)
        ]
        return "".join(["frequency_mhz,virtual_height_km,layer,mode\n", *rows])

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
