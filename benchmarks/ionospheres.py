"""How far `invert` is from the truth in three model ionospheres, beside POLAN.

    python -m benchmarks.ionospheres

`ionospheres.jsonl.xz` holds 180 synthetic soundings of IRI-2020, PyIRI and NeQuick-G, one a line,
each with its true profile. The constants of `invert` were chosen on them: it is no blind test.
`held_out.jsonl.xz` holds 395 synthetic soundings of PyIRI 0.1.7, on which no constant was chosen.
With IONOTEACH_TEST_DATA, the radar profiles in `ionospheres/` beside that folder are scored too.
"""

import json
import lzma
import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

import ionoteach as it
from ionoteach.arguments import Array
from ionoteach.exercises import own_record
from ionoteach.measured.ionogram import Record
from ionoteach.measured.prior import sunlit_foe

Case = dict[str, Any]
GIVEN = {
    "full": "O trace, full",
    "bare": "O trace, bare",
    "no field": "O trace, bare, with no field",
    "both": "O and X traces",
    "offset": "O and X traces, X 4 km low or 3 km high",
}
#: By day and by night, from separate runs of space-physics/POLAN in its default mode.
POLAN = {
    ("Held out", "full"): ("10.8 / 26.8", "5.4 / 15.6"),
    ("Models", "full"): ("2.6 / 12.0", "6.4 / 20.8"),
    ("Models", "both"): ("2.3 / 9.9", "2.5 / 7.4"),
    ("Radar", "full"): ("3.5 / 14.2", "4.5 / 11.8"),
}
DOUBTS = ("does not reproduce", "contradicts", "neighbours", "height falls")


def read_cases(name: str = "ionospheres") -> list[Case]:
    with lzma.open(Path(__file__).with_name(f"{name}.jsonl.xz"), "rt", encoding="utf-8") as file:
        return [json.loads(line) for line in file]


def radar_cases(ionograms: Path) -> list[Case]:
    """Soundings of profiles that owe nothing to the three models. They are not ours to publish."""
    path = ionograms.resolve().parent / "ionospheres" / "independent.jsonl"
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def deep_valley_cases(count: int) -> list[Case]:
    """Days on which a Chapman F layer stands above a flat valley, of 0.1 to 0.9 of E's density."""
    random = np.random.default_rng(3)  # the prior was chosen on other draws
    cases: list[Case] = []
    while len(cases) < count:
        time = datetime(2020, 1, 1) + timedelta(days=random.uniform(0, 365))
        place = random.uniform([-55, -180], [55, 180])
        foe = (sunlit_foe(it.Ionogram({}, None, time, *place)) or 0) * random.normal(1, 0.06)
        if foe < 1.6:
            continue
        layer = it.ChapmanLayer(*random.uniform([2 * foe, 240, 35], [4 * foe, 340, 60]))
        height = np.arange(70, layer.peak_height, 1.0)
        e_top = foe * np.exp(-(((height - 110) / 15) ** 2) / 2)
        valley = np.maximum(e_top, foe * np.sqrt(random.uniform(0.1, 0.9)))
        low = np.where(height < 110, it.ChapmanLayer(foe, 110, 7).plasma_frequency(height), valley)
        plasma = np.maximum(low, layer.plasma_frequency(height))
        f = np.arange(random.uniform(1, 2), plasma[-1] - 0.03, random.choice([0.05, 0.1]))
        f = f[(f < foe - 0.03) | (f > foe + random.uniform(0.03, 0.15))]
        field = it.Field.at(*place)
        virtual = it.virtual_height((height, plasma), f, field) + random.normal(0, 0.7, f.size)
        cases.append(
            {"time": time, "latitude": place[0], "longitude": place[1], "e_count": sum(f < foe)}
            | {"gyrofrequency": field.gyrofrequency, "dip": field.dip}
            | {"foF2": layer.critical_frequency, "hmF2": layer.peak_height, "o_frequency": f}
            | {"o_virtual": 2.5 * np.round(virtual / 2.5), "o_true": layer.true_height(f)}
        )
    return cases


def ionogram(case: Case, given: str) -> it.Ionogram:
    """One table if "bare" or "no field"; otherwise E and F apart, with the time and the place."""
    f, virtual, e = case["o_frequency"], case["o_virtual"], case["e_count"]
    field = it.Field(case["gyrofrequency"], case["dip"])
    if given in ("bare", "no field"):
        return it.Ionogram({"trace": it.Trace(f, virtual)}, field if given == "bare" else None)
    traces = {"E": it.Trace(f[:e], virtual[:e])} if e > 1 else {}
    traces["F2"] = it.Trace(f[e:], virtual[e:])
    full = it.Ionogram(traces, field, case["time"], case["latitude"], case["longitude"])
    if given == "full":
        return full
    offset = (-4, 3)[len(f) % 2] if given == "offset" else 0
    x = it.Trace(case["x_frequency"], np.add(case["x_virtual"], offset))
    return replace(full, x_trace=x)


def score(profile: it.Profile, truth: Array, peak: float) -> tuple[float, ...]:
    """The rms error, share held, interval score and error of hmF2 (km), and if it was doubted.

    Then whether hmF2's own interval holds it, and that interval's width.
    """
    outside = np.maximum(profile.low - truth, truth - profile.high).clip(0)
    return (
        np.sqrt(np.mean((profile.true_height - truth) ** 2)),
        np.mean(outside == 0),
        np.mean(profile.high - profile.low + 20 * outside),
        abs(profile.peak.height - peak) if profile.peak else np.inf,
        any(words in note for note in profile.notes for words in DOUBTS),
        bool(profile.peak and profile.peak.low <= peak <= profile.peak.high),
        profile.peak.high - profile.peak.low if profile.peak else np.inf,
    )


def scores(cases: list[Case], given: str) -> Array:
    """A row for each of the parts of `score`, over the F echoes up to 0.95 foF2."""
    rows = []
    for case in cases:
        f, truth = (np.array(case[key][case["e_count"] :]) for key in ("o_frequency", "o_true"))
        scored = f <= 0.95 * case["foF2"]
        rows.append(score(it.invert(ionogram(case, given), f[scored]), truth[scored], case["hmF2"]))
    return np.transpose(rows)


def synthetic_scores(records: list[Record]) -> Array:
    """The same for the course's own synthetic records."""
    rows = []
    for record in records:
        assert record.station_profile is not None
        height, plasma = record.station_profile
        f = record.ionogram.traces["F2"].frequency
        f = f[f <= 0.95 * plasma[-1]]
        above = np.searchsorted(np.maximum.accumulate(plasma), f)
        share = (f**2 - plasma[above - 1] ** 2) / (plasma[above] ** 2 - plasma[above - 1] ** 2)
        truth = height[above - 1] + share * (height[above] - height[above - 1])
        rows.append(score(it.invert(record.ionogram, f), truth, height[-1]))
    return np.transpose(rows)


def _row(name: str, table: Array, polan: str = "") -> None:
    error, held, interval, peak, doubted, peak_held, peak_width = table
    print(
        f"| {name} | {error.size} | {np.median(error):.1f} / {np.percentile(error, 90):.1f} "
        f"| {polan} | {held.mean():.0%} | {interval.mean():.0f} | {np.median(peak):.1f} "
        f"| {peak_held.mean():.0%} | {np.median(peak_width):.0f} | {doubted.sum():.0f} |"
    )


def _day_and_night(name: str, cases: list[Case], kinds: Iterable[str]) -> None:
    for given in kinds:
        for day, polan in zip((True, False), POLAN.get((name, given), ("", "")), strict=True):
            table = scores([case for case in cases if case["day"] == day], given)
            _row(f"{name}: {GIVEN[given]}, by {'day' if day else 'night'}", table, polan)


def main() -> None:
    print("| Given | Cases | Error | POLAN | Held | Score | hmF2 error | Held | Width | Alarms |")
    _day_and_night("Held out", read_cases("held_out"), ["full", "no field", "both"])
    _row("Held out: deep valleys by day, O trace, full", scores(deep_valley_cases(150), "full"))
    _day_and_night("Models", read_cases(), GIVEN)
    _row("The synthetic day", table := synthetic_scores(it.synthetic_day()))
    held = min(np.roll(table[1], k)[:4].mean() for k in range(48))
    _row("Students' projects", synthetic_scores([own_record(seed) for seed in range(200)]))
    if folder := os.environ.get("IONOTEACH_TEST_DATA"):
        _day_and_night("Radar", radar_cases(Path(folder)), ["full", "both"])
    print(f"\nIn the synthetic day's worst two hours the band holds {held:.0%}.")


if __name__ == "__main__":
    main()
