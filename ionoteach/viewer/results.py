"""From files to records, from records to profiles, and from profiles to CSV."""

from __future__ import annotations

import csv
import glob
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from io import StringIO
from pathlib import Path
from typing import Any

from ionoteach.arguments import Refusal
from ionoteach.files.columns import Choice
from ionoteach.files.read import stream_records
from ionoteach.language import _
from ionoteach.measured.invert import invert
from ionoteach.measured.ionogram import Record
from ionoteach.measured.profile import Peak, Profile

PROFILE_HEADER = "record,time,frequency_mhz,true_height_km,low_km,high_km,density_m3\n"
PEAK_HEADER = (
    "record,time,fof2_mhz,hmf2_km,low_km,high_km,nmf2_m3,station_fof2_mhz,station_hmf2_km,note\n"
)
TIME_FORMAT = "%Y-%m-%dT%H:%M:%SZ"


@dataclass(frozen=True)
class Result:
    """A record, its number from 1, and its profile. Where there is none, `notes` say why."""

    number: int
    record: Record
    profile: Profile | None
    notes: tuple[str, ...]

    @property
    def peak(self) -> Peak | None:
        """The profile's peak, if there is a profile and it has one."""
        return self.profile.peak if self.profile else None

    @property
    def station_peak(self) -> tuple[float | None, float | None]:
        """The station's own foF2 (MHz) and hmF2 (km), where it gives them."""
        return self.record.ionogram.critical_frequencies.get("F2"), self.record.station_peak_height

    def headline(self) -> str:
        """The peak in one sentence, or why there is none."""
        if self.peak is None:
            return self.profile.why_no_peak if self.profile else " ".join(self.notes)
        return _(
            "foF2 = {frequency:.2f} MHz, hmF2 = {height:.1f} km ({low:.0f} to {high:.0f}), "
            "NmF2 = {density:.3e} m⁻³.",
            frequency=self.peak.critical_frequency,
            height=self.peak.height,
            low=self.peak.low,
            high=self.peak.high,
            density=self.peak.density,
        )

    def profile_rows(self) -> str:
        """The lines under `PROFILE_HEADER`, with decimal points in every language."""
        if (profile := self.profile) is None:
            return ""
        start = f"{self.number},{self._time()}"
        columns = profile.frequency, profile.true_height, profile.low, profile.high, profile.density
        return "".join(
            f"{start},{f:.10g},{height:.4f},{low:.4f},{high:.4f},{density:.6e}\n"
            for f, height, low, high, density in zip(*(c.tolist() for c in columns), strict=True)
        )

    def peak_row(self) -> str:
        """The line under `PEAK_HEADER`. Where there is no peak, its note says why."""
        ours, note = [""] * 5, " ".join(self.headline().split())
        if peak := self.peak:
            heights = [f"{height:.2f}" for height in (peak.height, peak.low, peak.high)]
            ours, note = [f"{peak.critical_frequency:.4f}", *heights, f"{peak.density:.6e}"], ""
        if note.startswith(("=", "+", "-", "@")):  # a spreadsheet would run it as a formula
            note = f"'{note}"
        return csv_text([[self.number, self._time(), *ours, *self.station_peak, note]])

    def _time(self) -> str:
        time = self.record.ionogram.time
        return time.strftime(TIME_FORMAT) if time else ""


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """The rows as lines of CSV, with an empty cell for None."""
    csv.writer(text := StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue()


def invert_record(
    number: int, record: Record, fv: Sequence[float] | None = None, **options: Any
) -> Result:
    """Invert one record with the `options` of `invert`. A refusal becomes a note.

    If some of `fv` are above the trace, the others still get their heights.
    """
    if not record.ionogram.traces:
        return Result(number, record, None, record.notes)
    try:
        profile = invert(record.ionogram, fv, **options)
    except Refusal as refusal:
        top = record.ionogram.trace.frequency[-1]
        within = [f for f in fv or () if f <= top]
        if not within or within == fv:
            return Result(number, record, None, (str(refusal), *record.notes))
        rest = invert_record(number, record, within, **options)
        note = _("There are no rows above {top:g} MHz, where the trace ends.", top=top)
        return Result(number, record, rest.profile, (*rest.notes, note))
    return Result(number, record, profile, (*record.notes, *profile.notes))


def numbered_records(
    names: Sequence[str],
    columns: Choice | None,
    only: int | None,
    refused: Callable[[Exception], None],
) -> Iterator[tuple[int, Record]]:
    """The files' records, or `only` one, counted from 1. One bad file of several is `refused`."""
    number, paths = 0, _paths(names)
    for path in paths:
        try:
            for record in stream_records(path, columns):
                number += 1
                if only in (None, number):
                    yield number, record
                if only == number:
                    return
        except (Refusal, OSError) as error:
            if len(paths) == 1:
                raise
            refused(error)
    if only is not None:
        raise Refusal(
            _("There is no record {wanted}: the last is {last}.", wanted=only, last=number)
        )


def _paths(names: Sequence[str]) -> list[Path]:
    paths: list[Path] = []
    for name in names:
        # Windows leaves *.SAO for the program to expand.
        matches = [] if Path(name).exists() else sorted(glob.glob(name))  # noqa: PTH207
        if not matches and not Path(name).exists():  # a mistyped name stops all before any work
            raise Refusal(_("{path}: there is no such file.", path=name))
        paths += map(Path, matches or [name])
    return paths
