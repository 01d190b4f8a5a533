"""What the clicks come to: a profile, and a sentence that says what it is or what to do next."""

from __future__ import annotations

from typing import Any

from ionoteach.arguments import Refusal
from ionoteach.files.record import Record
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.measured.profile import Profile
from ionoteach.measured.results import invert_record
from ionoteach.viewer.picture.clicks import ECHOES, Clicks


def invert_clicks(clicks: Clicks, station: dict[str, Any]) -> tuple[Profile | None, str]:
    """`station` holds the further arguments of `Ionogram`."""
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
    return result.profile, " ".join(sentences)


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
        doubts.append(_("The X ray is used only once you give the place, or the field."))
    return doubts
