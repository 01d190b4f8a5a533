"""From records to profiles, and from profiles to CSV: what the command and lesson 9 both do."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ionoteach.files.record import Record
from ionoteach.language import _
from ionoteach.measured.invert import invert
from ionoteach.measured.profile import Profile

CSV_HEADER = "record,time,frequency_mhz,true_height_km,low_km,high_km,density_m3\n"


@dataclass(frozen=True)
class Result:
    """A record, its number from 1, and its profile. Where there is none, `notes` say why."""

    number: int
    record: Record
    profile: Profile | None
    notes: tuple[str, ...]

    def csv_rows(self) -> str:
        """The lines under `CSV_HEADER`, with decimal points in every language."""
        profile, time = self.profile, self.record.ionogram.time
        if profile is None:
            return ""
        start = f"{self.number},{time:%Y-%m-%dT%H:%M:%SZ}" if time else f"{self.number},"
        columns = profile.frequency, profile.true_height, profile.low, profile.high, profile.density
        return "".join(
            f"{start},{f:.10g},{height:.4f},{low:.4f},{high:.4f},{density:.6e}\n"
            for f, height, low, high, density in zip(*(c.tolist() for c in columns), strict=True)
        )

    def headline(self) -> str:
        """The peak in one sentence, or why there is no profile."""
        if self.profile is None:
            return " ".join(self.notes)
        peak = self.profile.peak
        if peak is None:
            return _("The trace gives a profile, but no F2 peak.")
        return _(
            "foF2 = {frequency:.2f} MHz, hmF2 = {height:.1f} km, NmF2 = {density:.3e} m⁻³.",
            frequency=peak.critical_frequency,
            height=peak.height,
            density=peak.density,
        )


def invert_record(
    number: int, record: Record, fv: Sequence[float] | None = None, **options: Any
) -> Result:
    """Invert one record with the `options` of `invert`. A refusal becomes a note.

    If some of `fv` are above the trace, the others still get their heights.
    """
    traces = record.ionogram.traces.values()
    if not traces:
        return Result(number, record, None, record.notes)
    try:
        profile = invert(record.ionogram, fv, **options)
    except ValueError as error:
        top = max(trace.frequency[-1] for trace in traces)
        within = [f for f in fv or () if f <= top]
        if not within or within == fv:
            return Result(number, record, None, (str(error), *record.notes))
        rest = invert_record(number, record, within, **options)
        note = _("There are no rows above {top:g} MHz, where the trace ends.", top=top)
        return Result(number, record, rest.profile, (*rest.notes, note))
    return Result(number, record, profile, (*record.notes, *profile.notes))
