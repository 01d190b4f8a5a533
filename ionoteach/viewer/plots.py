"""Records with their profiles, and a day of them: for the explorers, the project and reports."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from datetime import timedelta
from io import BytesIO
from pathlib import Path
from textwrap import shorten

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator

from ionoteach.arguments import Array, Refusal
from ionoteach.drawing.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RESULT,
    TRUTH,
    Picture,
    Scene,
    Style,
    moving,
    panels,
    pinned,
    styled,
)
from ionoteach.language import _, number
from ionoteach.measured.ionogram import UNNAMED, Ionogram, Record
from ionoteach.measured.profile import Profile
from ionoteach.plasma import electron_density, plasma_frequency
from ionoteach.viewer.results import Result

FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps")
_ECHOES: Style = {"color": BLUE, "linestyle": "", "marker": ".", "markersize": 5}
_OURS: Style = {"color": ORANGE, "linestyle": "", "marker": "o", "markersize": 3.5}
_STATION: Style = {"color": BLACK, "linestyle": "", "marker": "x", "markersize": 4, "mew": 0.8}
_INTERVAL = "#f2cfb3"  # pale but opaque, as EPS has no transparency
_MAP_COLOURS = 32
_DENSITY_UNIT = 1e12  # m⁻³


@styled
def record_figure(result: Result, synthetic: bool = False, h0: float = 0.0) -> Picture:
    """One record for a report: its echoes, measured from `h0`, its profile and its peak."""
    figure, (axes,) = panels(height=4.6)
    ionogram, profile = result.record.ionogram, result.profile
    _record_panel(axes, [result], synthetic, h0)(result)
    for artist in axes.get_children():
        artist.set_animated(False)
    if x := ionogram.x_trace:
        style: Style = _STATION | {"color": GREEN, "label": _("extraordinary echoes")}
        axes.plot(x.frequency, x.virtual_height + h0, **style)
    if profile:
        rows = profile.frequency, profile.virtual_height(profile.frequency)
        f, echoes = np.insert(rows, _gaps(profile), np.nan, axis=1)
        axes.plot(f, echoes, color=GREY, linewidth=1, label=_("trace of the profile"))
        _density_axis(axes)
    if peak := result.peak:
        label = _(
            "foF2 = {frequency:.2f} MHz\nhmF2 = {height:.0f} km\n(90%: {low:.0f} to {high:.0f} km)",
            frequency=peak.critical_frequency,
            height=peak.height,
            low=peak.low,
            high=peak.high,
        )
        reach = [[peak.height - peak.low], [peak.high - peak.height]]
        style = _OURS | {"mec": BLACK, "ecolor": BLACK, "markersize": 6, "elinewidth": 1.2}
        axes.errorbar(peak.critical_frequency, peak.height, reach, capsize=4, label=label, **style)
    name = record_name(result)
    _title(axes, [result], _("Synthetic: {name}", name=name) if synthetic else name, pad=10)
    figure.legend(loc="outside right center")
    return figure


def project_figure(
    ionogram: Ionogram | None,
    profile: Profile | None = None,
    truth: tuple[Array, Array] | None = None,
    synthetic: bool = False,
) -> Picture:
    """The echoes; with a `profile`, also its 90% interval and the trace that it would give.

    Parameters
    ----------
    ionogram : Ionogram
        The echoes to draw.
    profile : Profile, optional
        What `it.invert` found from them.
    truth : pair of arrays, optional
        A profile to compare with: heights in km, and plasma frequencies in MHz. It is called the
        true profile if the ionogram is `synthetic`, and otherwise the station's.
    synthetic : bool
        Whether the title says that the ionogram is synthetic.

    Returns
    -------
    Picture
        Height in km against frequency in MHz.

    Examples
    --------
    >>> from ionoteach import figures
    >>> import ionoteach as it
    >>> figure = figures.project_figure(it.synthetic_day()[10].ionogram, synthetic=True)
    >>> figure.axes[0].get_title()
    'Synthetic ionogram, 2024-03-21 05:00 UT, local 12:00 (UT+7)'
    """
    if ionogram is None or not ionogram.traces:
        raise Refusal(
            _("There is no trace yet. Click one on the picture, or choose another source.")
        )
    figure = record_figure(Result(1, Record(ionogram, truth), profile, ()), synthetic)
    title = [_("Synthetic ionogram")] if synthetic else []
    figure.axes[0].title.set_text(", ".join(title + times(ionogram)))
    return figure


@styled
def day_figure(results: Sequence[Result]) -> Picture:
    """foF2 and hmF2 against time, beside the station's, over a map of the electron density."""
    figure = Picture(figsize=(9.6, 8.4), layout="constrained")
    frequency, height, density = figure.subplots(3, sharex=True)
    x = _map_panel(figure, density, results)
    unknown = [np.nan] * 4
    peaks = [result.peak for result in results]
    fof2, hmf2, low, high = np.transpose(
        [[p.critical_frequency, p.height, p.low, p.high] if p else unknown for p in peaks]
    )
    station = np.array([result.station_peak for result in results], dtype=float).T
    for axes, ours, theirs in zip((frequency, height), (fof2, hmf2), station, strict=True):
        axes.plot(x, ours, **_OURS, label=_("from the echoes"))
        if np.isfinite(theirs).any():
            axes.plot(x, theirs, **_STATION, label=_("the station's"))
    # Where a trace shows no peak, its last echo is still a lower bound on foF2.
    layers = [{} if result.peak else result.record.ionogram.traces for result in results]
    traces = [named.get("F2") or named.get(UNNAMED) for named in layers]
    if any(traces):
        last = [trace.frequency[-1] if trace else np.nan for trace in traces]
        style: Style = _ECHOES | {"marker": "^", "mfc": "none", "markersize": 7}
        frequency.plot(x, last, **style, label=_("no peak: foF2 is higher"))
    frequency.set_ylim(0, 1.05 * frequency.get_ylim()[1])
    height.vlines(x, low, high, color=ORANGE, linewidth=0.8, zorder=1, label=_("90% interval"))
    for axes, label in (frequency, "foF2 (MHz)"), (height, "hmF2 (km)"):
        axes.set_ylabel(label)
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    _title(frequency, results, _("{count} records", count=len(results)), pad=28)
    return figure


def day_scene(results: Sequence[Result], synthetic: bool) -> Scene:
    """One of the records at a time; for many, their map beside it with that record marked."""
    many = len(results) > 1
    figure, axes = panels(2 if many else 1, height=3.4)
    show = _record_panel(axes[0], results, synthetic)
    figure.legend(loc="outside upper center", ncols=4)
    if many:
        places = _map_panel(figure, axes[1], results)
        cursor = moving(axes[1], RESULT, linestyle="-")
    if synthetic:
        axes[0].text(0.02, 0.98, _("synthetic"), transform=axes[0].transAxes, va="top")

    def move(record: int = 1) -> str:
        result = results[record - 1]
        show(result)
        if many:
            cursor.set_data([places[record - 1]] * 2, axes[1].get_ylim())
        return f"{record_name(result)}: {result.headline()}"

    return Scene(figure, move)


def record_name(result: Result) -> str:
    """Its number, and its time if it has one."""
    return ", ".join([_("Record {number}", number=result.number), *times(result.record.ionogram)])


def times(ionogram: Ionogram) -> list[str]:
    """Those of UT and local time that are known. Local time is that of the longitude's zone."""
    if ionogram.time is None:
        return []
    words = [f"{ionogram.time:%Y-%m-%d %H:%M} UT"]
    if ionogram.longitude is not None:
        zone = (round(ionogram.longitude / 15) + 11) % 24 - 11
        local = ionogram.time + timedelta(hours=zone)
        words.append(_("local {local:%H:%M} (UT{zone:+d})", local=local, zone=zone))
    return words


def _title(axes: Axes, results: Sequence[Result], words: str, pad: float) -> None:
    """The stations' names, which are a file's text and no formula, before the `words`."""
    names = dict.fromkeys(result.record.station_name for result in results)
    stations = shorten("; ".join(filter(None, names)), 80, placeholder=" …")
    axes.set_title(f"{stations}\n{words}".strip(), parse_math=False, pad=pad)


def _echoes(result: Result) -> Array:
    """Two rows: the frequencies and the virtual heights of all the layers."""
    traces = result.record.ionogram.traces.values()
    return np.hstack([np.empty((2, 0)), *([t.frequency, t.virtual_height] for t in traces)])


def _gaps(profile: Profile) -> list[int]:
    """The rows that follow a gap in the echoes. Nothing was measured there, so nothing is drawn."""
    steps = np.diff(profile.frequency)
    return list(np.flatnonzero(steps > 4 * np.median(steps)) + 1) if steps.size else []


def _record_panel(
    axes: Axes, results: Sequence[Result], synthetic: bool, h0: float = 0.0
) -> Callable[[Result], None]:
    """Axes that hold any of `results`, and a function that puts one of them there."""
    profiles = [result.profile for result in results if result.profile]
    stations = [pair for result in results if (pair := result.record.station_profile)]
    set_echoes = pinned(axes, _ECHOES, label=_("echoes $h$′"))
    heights, station = moving(axes, RESULT, zorder=3), moving(axes, TRUTH, linewidth=1.2)
    axes.add_collection(band := PolyCollection([], facecolor=_INTERVAL, animated=True))
    if profiles:
        heights.set_label(_("profile $h_T$"))
        band.set_label(_("90% interval"))
    if stations:
        station.set_label(_("true profile") if synthetic else _("station's profile"))

    frequency, height = np.hstack([_echoes(result) for result in results])
    tops = [(p.peak.critical_frequency, p.peak.high) for p in profiles if p.peak]
    tops += [(p.frequency.max(), p.high.max()) for p in profiles]
    tops += [(plasma.max(), heights.max()) for heights, plasma in stations]
    # Among many records, a few tall cusps must not squeeze all the profiles. They become arrows.
    tops.append((frequency.max(), h0 + np.percentile(height, 99 if results[1:] else 100)))
    if not results[1:] and (x := results[0].record.ionogram.x_trace):
        tops.append((x.frequency[-1], h0 + x.virtual_height.max()))
    right, top = np.max(tops, axis=0)
    bottom = min([h0, *(profile.low.min() for profile in profiles)])
    axes.set(xlim=(0, 1.04 * right), ylim=(bottom, bottom + 1.05 * max(top - bottom, 1)))
    axes.set(xlabel=_("frequency $f$ or $f_N$ (MHz)"), ylabel=_("height (km)"))

    def show(result: Result) -> None:
        set_echoes(*_echoes(result) + [[0], [h0]])
        station.set_data(np.flipud(result.record.station_profile or np.empty((2, 0))))
        rows, gaps = np.empty((4, 0)), []
        if p := result.profile:
            rows, gaps = np.array([p.frequency, p.true_height, p.low, p.high]), _gaps(p)
        heights.set_data(np.insert(rows[:2], gaps, np.nan, axis=1))
        band.set_verts(
            [
                np.c_[np.r_[f, f[::-1]], np.r_[low, high[::-1]]]
                for f, _height, low, high in np.split(rows, gaps, axis=1)
            ]
        )

    return show


def _density_axis(axes: Axes) -> None:
    """Along the top, round densities at their plasma frequencies."""
    highest = electron_density(axes.get_xlim()[1]) / _DENSITY_UNIT
    ticks = np.outer(10.0 ** np.arange(-6, 3), [1, 2, 5]).ravel()
    ticks = ticks[(highest / 30 < ticks) & (ticks < highest)]
    top = axes.secondary_xaxis("top")
    top.set_xticks(plasma_frequency(ticks * _DENSITY_UNIT), [number(tick) for tick in ticks])
    top.set_xlabel(_("density $N$ ($10^{12}$ m$^{-3}$)"))


def _map_panel(figure: Picture, axes: Axes, results: Sequence[Result]) -> Array:
    """Draw the map, blank where nothing is known. Returns each record's place along it."""
    places = _time_axis(axes, results)
    order = np.argsort(places)[: np.isfinite(places).sum()]
    curves = [_density_curve(results[i]) for i in order]
    levels = np.linspace(0, max(density[-1] for density, _height in curves), _MAP_COLOURS + 1)

    # A record is a column of cells, each between the heights of two levels of density. That is
    # few enough for a vector file. A blank column follows, as wide as any gap in time.
    edges = np.transpose([np.interp(levels, *curve) for curve in curves])
    shades = np.full((_MAP_COLOURS, 2 * order.size - 1), np.nan)
    middles = (levels[1:] + levels[:-1])[:, np.newaxis] / 2 / _DENSITY_UNIT
    shades[:, ::2] = np.where(np.diff(edges, axis=0) > 0, middles, np.nan)
    x = places[order]
    usual = np.median(np.diff(x))
    reach = np.where(np.diff(x) < 2.5 * usual, np.diff(x), usual) / 2
    sides = np.c_[x - np.r_[usual / 2, reach], x + np.r_[reach, usual / 2]].ravel()
    corners = np.broadcast_arrays(sides, edges.repeat(2, axis=1))
    # Edges in each cell's own colour close the hairlines that a PDF viewer leaves between cells.
    mesh = axes.pcolormesh(*corners, shades, vmin=0, edgecolors="face", linewidth=0.5)
    bar = figure.colorbar(mesh, ax=axes, label=_("density $N$ ($10^{12}$ m$^{-3}$)"))
    bar.solids.set(rasterized=False, edgecolor="face")  # type: ignore[union-attr]
    axes.set(ylabel=_("true height (km)"), ylim=(0, 1.08 * max(edges.max(), 1)))
    axes.grid(False)
    return places


def _density_curve(result: Result) -> Array:
    """Two rows, the densities and their heights up to the peak, or one point that draws nothing."""
    if result.profile is None:
        return np.zeros((2, 1))
    rows = np.array([result.profile.density, result.profile.true_height])
    return np.c_[rows, [result.peak.density, result.peak.height]] if result.peak else rows


def _time_axis(axes: Axes, results: Sequence[Result]) -> Array:
    """Hours or days where the records are one station's, each at its own time; else numbers."""
    dated = [r.record.ionogram for r in results if r.profile or r.record.ionogram.time]
    moments = {ionogram.time for ionogram in dated if ionogram.time}
    if not 1 < len(moments) == len(dated) or len({(i.latitude, i.longitude) for i in dated}) > 1:
        axes.set_xlabel(_("record"))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        return np.array([result.number for result in results], dtype=float)
    midnight = min(moments).replace(hour=0, minute=0, second=0)
    each = [result.record.ionogram.time for result in results]
    hours = np.array([(t - midnight).total_seconds() / 3600 if t else np.nan for t in each])
    if np.nanmax(hours) > 72:
        axes.set_xlabel(_("days from {date:%Y-%m-%d}, 00:00 UT", date=midnight))
        return hours / 24
    axes.set_xlabel(_("hours from {date:%Y-%m-%d}, 00:00 UT", date=midnight))
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 3, 6, 10]))
    return hours


def save_plot(path: Path, results: list[Result], h0: float) -> None:
    """Write one record's figure, or that of a day of them, to a new file."""
    figure = day_figure(results) if len(results) > 1 else record_figure(results[0], h0=h0)
    figure.savefig(picture := BytesIO(), format=path.suffix[1:].lower(), dpi=200)
    check_plot_path(path)  # the work may have taken minutes
    path.write_bytes(picture.getvalue())


def check_plot_path(path: Path) -> None:
    """Refuse, before any work, a path that cannot be written or that holds something."""
    # An empty file, such as a script's temporary one, has nothing to lose.
    if path.exists() and not (path.is_file() and path.stat().st_size == 0):
        raise Refusal(
            _("{path} exists, and --plot replaces nothing. Choose another name.", path=path)
        )
    if path.suffix.lower() not in FORMATS:
        raise Refusal(
            _(
                "{path}: the name for --plot must end in one of {endings}",
                path=path,
                endings=" ".join(FORMATS),
            )
        )
    if not path.parent.is_dir():
        raise Refusal(_("{path}: there is no folder {folder}.", path=path, folder=path.parent))
    if not os.access(path.parent, os.W_OK):
        raise Refusal(_("{path}: the folder cannot be written to.", path=path))
