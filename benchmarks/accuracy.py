"""How far `invert` is from the truth on model layers, and from the stations on real records.

    python -m benchmarks.accuracy

The real records are read from the folder that IONOTEACH_TEST_DATA names.
"""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import ionoteach as it
from benchmarks.synthetic import random_case
from ionoteach.arguments import Array
from ionoteach.measured.ionogram import Record

Layer = it.ParabolicLayer | it.ChapmanLayer
PARABOLA, CHAPMAN = it.ParabolicLayer(7, 300, 100), it.ChapmanLayer(7, 300, 60)
OTHERS: list[Layer] = [
    it.ParabolicLayer(3.43, 250, 70),
    it.ParabolicLayer(12.18, 410, 140),
    it.ChapmanLayer(4.62, 280, 50),
    it.ChapmanLayer(11.26, 380, 45),
]
FIELDS = [None, *(it.Field(1.2, dip) for dip in (0, 20, -45, 67, 85))]


def soundings(
    layers: list[Layer], first: float, step: float = 0
) -> Iterator[tuple[Layer, it.Profile]]:
    """Each layer in each field, sampled every 0.1 MHz and rounded to `step` km, then inverted."""
    for layer in layers:
        f = np.arange(round(10 * first), np.ceil(10 * layer.critical_frequency)) / 10
        for field in FIELDS:
            virtual = layer.virtual_height(f, field)
            virtual = np.round(virtual / step) * step if step else virtual
            yield layer, it.invert(it.Trace(f, virtual), field=field)


def tables(count: int, step: float) -> Iterator[tuple[Layer, it.Trace, it.Field | None]]:
    """Seeded layers, with six or more readings rounded to `step` km, two in five in a field."""
    random = np.random.default_rng(77)  # the prior was chosen on other draws
    while count:
        fc, hm, half, scale = random.uniform([3, 230, 50, 30], [13, 420, 140, 65])
        layer = it.ParabolicLayer(fc, hm, half) if count % 2 else it.ChapmanLayer(fc, hm, scale)
        first, spacing = random.choice([0.5, 1, 1, 1.5, 2]), random.choice([0.1, 0.25, 0.5, 1])
        f = np.arange(first, fc * random.uniform(0.4, 0.99), spacing)
        field = it.Field(*random.uniform([0.7, -80], [1.5, 80])) if random.random() < 0.4 else None
        if f.size >= 6 and (virtual := layer.virtual_height(f, field)).min() > 90:
            count -= 1
            yield layer, it.Trace(f, np.round(virtual / step) * step), field


def steadiness(trace: it.Trace, field: it.Field | None) -> list[bool]:
    """Whether, without the first, middle or last echo, every height stays put.

    That is, within 3 km, or a third of the narrower of its two intervals.
    """
    f, steady = trace.frequency, []
    for i in 0, f.size // 2, -1:
        less = it.Trace(np.delete(f, i), np.delete(trace.virtual_height, i))
        a, b = (it.invert(each, less.frequency, field=field) for each in (trace, less))
        allowed = np.maximum(np.minimum(a.high - a.low, b.high - b.low) / 3, 3)
        steady.append(bool((np.abs(a.true_height - b.true_height) <= allowed).all()))
    return steady


def seeded_tables(count: int = 200) -> None:
    print(f"\n{count} seeded tables: largest error, median / 90th percentile / worst")
    for step in 0.1, 1, 2.5:
        errors, held, steady = [], [], []
        for layer, trace, field in tables(count, step):
            profile, truth = it.invert(trace, field=field), layer.true_height(trace.frequency)
            errors.append(np.abs(profile.true_height - truth).max())
            held.append(within_band(profile, truth).all())
            steady.append(steadiness(trace, field))
        print(
            f"Rounded to {step} km: {np.percentile(errors, [50, 90, 100]).round(1)} km; "
            f"{np.mean(held):.1%} wholly held; steady without the first, middle, last echo: "
            f"{np.mean(steady, axis=0)}"
        )


def largest_error(layer: Layer, profile: it.Profile) -> float:
    """In km, up to 0.95 fc."""
    error = profile.true_height - layer.true_height(profile.frequency)
    return np.abs(error[profile.frequency <= 0.95 * layer.critical_frequency]).max()


def within_band(profile: it.Profile, truth: Array) -> NDArray[np.bool_]:
    return (profile.low <= truth) & (truth <= profile.high)


def sharp_base(field: it.Field | None) -> it.Trace:
    """18 readings of the Chapman layer, cut off below 2.8 MHz."""
    f, base = np.linspace(2.8, 6.8, 18), CHAPMAN.true_height(2.8)
    heights = np.linspace(base, 300, 2001)
    above = it.virtual_height((heights, CHAPMAN.plasma_frequency(heights)), f[1:], field)
    return it.Trace(f, np.append(base, above))


def station_difference(record: Record) -> float | None:
    """Our height less the station's (km) at 0.9 foF2, if it has an F2 trace and a profile."""
    if "F2" not in record.ionogram.traces or record.station_profile is None:
        return None
    heights, plasma = record.station_profile
    fv = 0.9 * plasma.max()
    i = np.flatnonzero(plasma[: plasma.argmax()] < fv)[-1]
    theirs = np.interp(fv, plasma[i : i + 2], heights[i : i + 2])
    return it.invert(record.ionogram, fv).true_height[0] - theirs


def read_all(folder: Path, pattern: str) -> list[Record]:
    paths = [path for path in sorted(folder.glob(pattern)) if path.suffix.lower() == ".sao"]
    return [record for path in paths for record in it.read_ionograms(path)]


def model_layers() -> None:
    print("Worst of no field and five dips. Heights and band width in km, foF2 in MHz.")
    print(f"{'':46} height   hmF2   foF2  in band  width")
    rows: list[tuple[str, list[Layer], float, float]] = [
        ("Parabola, whole trace", [PARABOLA], 0.1, 0),
        ("Parabola, rounded to 2.5 km", [PARABOLA], 0.1, 2.5),
        ("Parabola from 1 MHz", [PARABOLA], 1, 0),
        ("Chapman from 1 MHz", [CHAPMAN], 1, 0),
        ("Chapman from 0.1 MHz", [CHAPMAN], 0.1, 0),
        ("Chapman from 0.1 MHz, rounded", [CHAPMAN], 0.1, 2.5),
        ("Both from 1 MHz, rounded", [PARABOLA, CHAPMAN], 1, 2.5),
        ("Four other layers from 1 MHz", OTHERS, 1, 0),
        ("Four other layers from 2 MHz", OTHERS, 2, 0),
        ("Four other layers from 1 MHz, rounded", OTHERS, 1, 2.5),
    ]
    for name, layers, first, step in rows:
        cases = list(soundings(layers, first, step))
        height = max(largest_error(*case) for case in cases)
        hm, fc = np.max([_peak_errors(*case) for case in cases], axis=0)
        held = min(within_band(p, layer.true_height(p.frequency)).mean() for layer, p in cases)
        width = max(np.median(p.high - p.low) for _layer, p in cases)
        print(f"{name:44} {height:8.4f} {hm:6.2f} {fc:6.3f} {held:8.0%} {width:6.1f}")
    traces = [(sharp_base(field), field) for field in FIELDS]
    for method in "kelso", "lamination", "polynomial":
        profiles = [it.invert(trace, field=field, method=method) for trace, field in traces]
        height = max(largest_error(CHAPMAN, profile) for profile in profiles)
        print(f"{'18 readings above a sharp base, ' + method:44} {height:8.4f}")


def _peak_errors(layer: Layer, profile: it.Profile) -> tuple[float, float]:
    if (peak := profile.peak) is None:
        return np.inf, np.inf
    return (
        abs(peak.height - layer.peak_height),
        abs(peak.critical_frequency - layer.critical_frequency),
    )


def foreign_layers() -> None:
    """Shapes that the start and the peak do not know, so that they cannot simply be recognised."""
    heights, f = np.arange(0, 300.1, 0.25), np.arange(10, 70) / 10
    depth = 300 - heights
    densities = {
        "exp(−x³)/cosh x": np.exp(-((depth / 110) ** 3)) / np.cosh(depth / 110),
        "exp(1 + x − exp x)": np.exp(1 + depth / 70 - np.exp(depth / 70)),
        "two Gaussians": 0.7 * np.exp(-((depth / 50) ** 2)) + 0.3 * np.exp(-((depth / 90) ** 2)),
    }
    for name, density in densities.items():
        plasma = 7 * np.sqrt(density)
        profile = it.invert(it.Trace(f, it.virtual_height((heights, plasma), f)))
        truth = np.interp(f, plasma, heights)
        hm, fc = _peak_errors(PARABOLA, profile)
        print(
            f"{name + ' from 1 MHz, no field':44} {np.abs(profile.true_height - truth).max():8.4f} "
            f"{hm:6.2f} {fc:6.3f} {within_band(profile, truth).mean():8.0%} "
            f"{np.median(profile.high - profile.low):6.1f}"
        )


def valleys(count: int = 100) -> None:
    errors, held, widths = [], [], []
    for case in map(random_case, range(1000, 1000 + count)):
        profile = it.invert(case.ionogram)
        truth = case.true_height(profile.frequency)
        fv = 0.9 * case.plasma_frequency.max()
        errors.append(abs(np.interp(fv, profile.frequency, profile.true_height - truth)))
        held.append(within_band(profile, truth).mean())
        widths.append(np.median(profile.high - profile.low))
    print(
        f"\n{count} synthetic E + valley + F ionograms, at 0.9 foF2: {_percentiles(errors)}; "
        f"{np.mean(held):.0%} in band, median width {np.median(widths):.0f} km"
    )


def real_records(folder: Path) -> None:
    print("\nDifference from the station at 0.9 foF2, median / 90th percentile")
    for name, pattern in ("Jicamarca", "JI*"), ("Tromsø", "tromso/*"):
        differences = map(station_difference, read_all(folder, pattern))
        sizes = [abs(d) for d in differences if d is not None]
        print(f"{name} ({len(sizes)} records): {_percentiles(sizes)}")
    profiles = peaks = reasons = 0
    for record in read_all(folder, "**/*"):
        try:
            peaks += it.invert(record.ionogram).peak is not None
            profiles += 1
        except ValueError:
            reasons += 1
    print(f"All records: {profiles} profiles, {peaks} of them with a peak, and {reasons} reasons")


def _percentiles(values: list[float]) -> str:
    return "{:.1f} / {:.1f} km".format(*np.percentile(values, [50, 90]))


if __name__ == "__main__":
    model_layers()
    foreign_layers()
    seeded_tables()
    valleys()
    if folder := os.environ.get("IONOTEACH_TEST_DATA"):
        real_records(Path(folder))
    else:
        print("\nNo real records: IONOTEACH_TEST_DATA is not set.")
