"""Lesson 9, and `ionoteach invert --plot`: records with their profiles, and a day as a map."""

from collections.abc import Callable, Sequence
from datetime import timedelta

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from ionoteach.arguments import Array, Refusal
from ionoteach.drawing.style import (
    BLUE,
    ORANGE,
    RESULT,
    TRUTH,
    Picture,
    Scene,
    moving,
    panels,
    styled,
)
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.measured.results import Result, invert_record
from ionoteach.measured.synthetic import synthetic_day

_ECHOES = {"color": BLUE, "linestyle": "", "marker": ".", "markersize": 5}
_MAP_ROWS = 200


def synthetic_record_figure(number: int = 11) -> Picture:
    """Record `number` (from 1) of the synthetic day, with its profile and the true one.

    Parameters
    ----------
    number : int
        From 1 to 48. The records are half an hour apart, from 00:00 UT.

    Returns
    -------
    Picture
        The echoes, the profile with its 90% interval, and the true profile, in km against MHz.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.synthetic_record_figure(31)
    >>> figure.axes[0].get_title()
    'Synthetic: Record 31, 2024-03-21 15:00 UT, local 22:00 (UT+7)'
    """
    records = dict(enumerate(synthetic_day(), 1))
    if number not in records:
        raise Refusal(_("The records run from 1 to {last}.", last=len(records)))
    return result_figure(invert_record(number, records[number]), synthetic=True)


@styled
def result_figure(result: Result, synthetic: bool = False, h0: float = 0.0) -> Picture:
    """One record: its echoes, measured from `h0`, profile and interval, and the station's."""
    figure, (axes,) = panels()
    _record_panel(axes, [result], synthetic, h0)(result)
    for artist in axes.get_children():
        artist.set_animated(False)
    title = record_name(result)
    axes.set_title(_("Synthetic: {name}", name=title) if synthetic else title)
    figure.legend(loc="outside right upper")
    return figure


@styled
def map_figure(results: Sequence[Result]) -> Picture:
    """Electron density against time and height."""
    figure, (axes,) = panels()
    _map_panel(figure, axes, results)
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


def _echoes(result: Result) -> Array:
    """Two rows: the frequencies and the virtual heights of all the layers."""
    traces = result.record.ionogram.traces.values()
    return np.hstack([np.empty((2, 0)), *([t.frequency, t.virtual_height] for t in traces)])


def _record_panel(
    axes: Axes, results: Sequence[Result], synthetic: bool, h0: float = 0.0
) -> Callable[[Result], None]:
    """Axes that hold any of `results`, and a function that puts one of them there."""
    echoes = moving(axes, _ECHOES, label=_("echoes $h'$"))
    heights = moving(axes, RESULT, label=_("profile $h_T$"), zorder=3)
    band = Polygon([(0, 0)], color=ORANGE, alpha=0.3, lw=0, animated=True, label=_("90% interval"))
    axes.add_patch(band)
    station = moving(axes, TRUTH, linewidth=1.2)
    if any(result.record.station_profile for result in results):
        station.set_label(_("true profile") if synthetic else _("station's profile"))

    frequency, height = np.hstack([_echoes(result) for result in results])
    highest = max(result.profile.true_height.max() for result in results if result.profile)
    # Among many records, a few tall cusps must not squeeze all the profiles.
    top = max(h0 + np.percentile(height, 99 if results[1:] else 100), 1.1 * (highest - h0) + h0)
    axes.set(xlim=(0, 1.04 * frequency.max()), ylim=(h0, h0 + 1.05 * max(top - h0, 1)))
    axes.set(xlabel=_("frequency $f$ or $f_N$ (MHz)"), ylabel=_("height (km)"))

    def show(result: Result) -> None:
        echoes.set_data(_echoes(result) + [[0], [h0]])
        station.set_data(np.flipud(result.record.station_profile or np.empty((2, 0))))
        profile = result.profile
        heights.set_visible(profile is not None)
        band.set_visible(profile is not None)
        if profile:
            f = profile.frequency
            heights.set_data(f, profile.true_height)
            band.set_xy(np.c_[np.r_[f, f[::-1]], np.r_[profile.low, profile.high[::-1]]])

    return show


def _map_panel(figure: Picture, axes: Axes, results: Sequence[Result]) -> Array:
    """Draw the map, blank where nothing is known. Returns each record's place along it."""
    profiles = [result.profile for result in results]
    top = max(profile.true_height.max() for profile in profiles if profile)
    edges = np.linspace(0, 1.08 * max(top, 1), _MAP_ROWS + 1)
    middles = (edges[1:] + edges[:-1]) / 2
    places = _time_axis(axes, results)
    order = np.argsort(places)[: np.isfinite(places).sum()]

    # Each record has a column, and a blank one after it that is as wide as any gap in time.
    density = np.full((_MAP_ROWS, 2 * order.size - 1), np.nan, dtype=np.float32)
    for column, i in enumerate(order):
        if profile := profiles[i]:
            height = np.maximum.accumulate(profile.true_height)
            density[:, 2 * column] = np.interp(middles, height, profile.density, np.nan, np.nan)
    x = places[order]
    usual = np.median(np.diff(x))
    reach = np.where(np.diff(x) < 2.5 * usual, np.diff(x), usual) / 2
    sides = np.c_[x - np.r_[usual / 2, reach], x + np.r_[reach, usual / 2]].ravel()
    mesh = axes.pcolormesh(sides, edges, density / 1e12, vmin=0, cmap="viridis", rasterized=True)
    figure.colorbar(mesh, ax=axes, label=_("density $N$ ($10^{12}$ m$^{-3}$)"))
    axes.set_ylabel(_("true height (km)"))
    axes.grid(False)
    return places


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
