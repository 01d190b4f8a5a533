"""A table of readings, from its rows to its records.

Every row and column is accounted for, as a heading, a reading, a missing echo, a summary or a
note. What cannot be is a refusal that names it. A record's first note gives the account.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC
from typing import Any

import numpy as np

from ionoteach.arguments import Refusal
from ionoteach.files.blocks import Account, split_blocks
from ionoteach.files.cells import DATE_OR_TIME, Row
from ionoteach.files.columns import Choice
from ionoteach.files.readings import Reading, read_echoes
from ionoteach.files.refusals import (
    a_time_series,
    fault,
    find_slips,
    no_readings,
    no_trace,
    refuse_mixed_traces,
    refuse_time_series,
)
from ionoteach.files.words import HEIGHTS, Meaning, meaning
from ionoteach.language import _
from ionoteach.measured.ionogram import UNNAMED, Ionogram, Record, no_ordinary_trace
from ionoteach.measured.readings import E_CEILING
from ionoteach.measured.times import Stamp, is_day_first
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace

#: A number in a station's column, which may name its side of the equator or of Greenwich.
_COORDINATE = re.compile(
    r"(?i)([+-]?\d+[.,]?\d*(e-?\d+)?) ?°? ?((?P<minus>[sw]|ls|bb)|[ne]|lu|bt)?"
)


def read_table(rows: list[Row], choice: Choice | None) -> Iterator[Record | Refusal]:
    """The record of each sounding in a table, or what is wrong with it."""
    account = Account()
    blocks = split_blocks(rows, account)
    echoes: list[Reading] = []
    for block in blocks:
        if echoes and set(map(meaning, block.headings)) & HEIGHTS == {Meaning.TRUE_HEIGHT}:
            account.leave_out((row.line for row in block.rows), _("true heights"))
        else:
            echoes += read_echoes(block, choice, account)
    if not echoes:
        raise no_readings([])
    echoes = _usable(echoes, account)
    left_out = account.left_out(used={echo.row.line for echo in echoes})
    sources = "; ".join(list(account.sources)[:8])
    order = Stamp(day_first=is_day_first({echo.stamp.date for echo in echoes}))
    for sounding in _split_soundings(echoes):
        try:
            yield _record(sounding, sounding[0].stamp.over(order), f"{sources}. {left_out}")
        except Refusal as refusal:
            yield refusal


def _usable(echoes: list[Reading], account: Account) -> list[Reading]:
    """The ordinary echoes of the E and F layers, and the extraordinary ones of the F region."""
    usable = []
    for echo in echoes:
        is_low_x = echo.tags == ("", "X") and echo.height < E_CEILING
        if reason := (echo.tags._replace(layer="E") if is_low_x else echo.tags).why_unused():
            account.leave_out([echo.row.line], reason)
        else:
            usable.append(echo)
    if not usable:
        raise no_ordinary_trace(any(echo.tags.mode == "X" for echo in echoes))
    return usable


def _record(echoes: list[Reading], stamp: Stamp, account: str) -> Record:
    ordinary = [echo for echo in echoes if echo.tags.mode != "X"]
    extraordinary = [echo for echo in echoes if echo.tags.mode == "X"]
    if not ordinary:
        raise no_ordinary_trace(has_x=True)
    doubts: list[str] = []
    traces = {layer: _trace(group, doubts) for layer, group in _by_layer(ordinary).items()}
    x_trace = _trace(extraordinary, doubts) if _count_frequencies(extraordinary) > 1 else None
    ionogram = Ionogram(traces, x_trace=x_trace, **_when(stamp, doubts), **_where(echoes, doubts))

    count = sum(trace.frequency.size for trace in traces.values())
    details = [f"{name}: {t.frequency.size}" for name, t in traces.items() if name != UNNAMED]
    if extraordinary:
        details.append(_("and {n} of the X wave", n=x_trace.frequency.size if x_trace else 0))
    if repeats := len(ordinary) - count:
        details.append(_("repeated readings averaged: {n}", n=repeats))
    if ionogram.time:
        details.append(f"{ionogram.time:%Y-%m-%d %H:%M:%S} UT")
    remarks = f" ({', '.join(details)})" if details else ""
    note = _("Read {count} echoes", count=count) + f"{remarks}: {account}"
    return Record(ionogram, notes=(note, *doubts))


def _when(stamp: Stamp, doubts: list[str]) -> dict[str, Any]:
    """The time for an `Ionogram`, or the doubt of it. A date with no hour tells nothing."""
    if not stamp.clock:
        return {}
    try:
        return {"time": stamp.universal_time().replace(tzinfo=UTC)}
    except Refusal as doubt:
        doubts.append(_("The time is not used. {reason}", reason=doubt))
        return {"time_doubt": str(doubt)}


def _where(echoes: list[Reading], doubts: list[str]) -> dict[str, Any]:
    """The place, field and sunspot number for an `Ionogram`, from the columns that give them."""
    station: dict[str, Any] = {}
    for key, column in echoes[0].station.items():
        cells = {echo.row.cell(column) for echo in echoes if echo.station.get(key) == column} - {""}
        if len(cells) == 1 and (number := _COORDINATE.fullmatch(min(cells))):
            value = float(number[1].replace(",", "."))
            station[key] = -abs(value) if number["minus"] else value
        elif cells:
            doubts.append(_("Column {n} is not used: it should hold one number.", n=column + 1))
    field = [station.pop(key) for key in ("gyrofrequency", "dip") if key in station]
    if len(field) == 1:
        doubts.append(_("The table's field is not used: it needs a gyrofrequency and a dip."))
    return station | {"field": Field(*field) if field[1:] else None}


def _count_frequencies(echoes: list[Reading]) -> int:
    return len({echo.frequency for echo in echoes})


def _by_layer(echoes: list[Reading]) -> dict[str, list[Reading]]:
    """By their labels; or a low and a high block as E and F; or else all as one "trace"."""
    labelled, parts = defaultdict(list), defaultdict(list)
    for echo in echoes:
        labelled[echo.tags.layer].append(echo)
        parts[echo.part].append(echo)
    if "" not in labelled and all(_count_frequencies(group) > 1 for group in labelled.values()):
        return dict(sorted(labelled.items()))
    if len(parts) == 2 and all(_count_frequencies(part) > 1 for part in parts.values()):
        e, f = sorted(parts.values(), key=lambda part: part[0].frequency)
        (e_frequency, e_height), (f_frequency, f_height) = _arrays(e), _arrays(f)
        is_leap = np.median(e_height) < E_CEILING < f_height.min() > e_height.max() + 20
        if is_leap and e_frequency.max() < f_frequency.min():
            return {"E": e, "F2": f}
    return {UNNAMED: echoes}


def _arrays(echoes: list[Reading]) -> np.ndarray:
    return np.array([(echo.frequency, echo.height) for echo in echoes]).T


def _trace(echoes: list[Reading], doubts: list[str]) -> Trace:
    """One height for each frequency. Close readings of one echo are averaged."""
    readings = defaultdict(list)
    for echo in echoes:
        readings[echo.frequency].append(echo)
    heights = [{echo.height for echo in group} for group in readings.values()]
    if sum(max(h) > 1.5 * min(h) > 0 for h in heights) > max(2, len(heights) / 4):
        raise no_trace(_("This seems to list every echo, at many heights, with no trace scaled."))
    refuse_time_series(*_arrays(echoes))
    rows = [group[0].row for group in readings.values()]
    if len(rows) < 2:
        raise fault(rows[0], _("{text} is the only echo. A trace needs two or more."))
    frequency, height = np.array(list(readings)), np.array([sum(h) / len(h) for h in heights])
    trace = Trace(frequency, height)
    for i, f in enumerate(trace.frequency.tolist()):
        if readings[f][1:]:
            _refuse_far_apart(readings[f], trace, i)
    pairs = [readings[f][0].part[1] for f in sorted(readings)]
    if np.count_nonzero(np.diff(pairs)) >= len(set(pairs)):
        raise Refusal(_("The curves overlap. Name each E, F or X, in a row above their headings."))
    refuse_mixed_traces(frequency, height, rows)
    doubts += find_slips(frequency, height, rows)
    return trace


def _refuse_far_apart(repeats: list[Reading], trace: Trace, place: int) -> None:
    """Two readings of one echo agree within 2 km + 5%, or 25% where the trace is that steep."""
    low, high = min(repeats, key=lambda e: e.height), max(repeats, key=lambda e: e.height)
    heights = trace.virtual_height
    climbs = [low.height - heights[place - 1]] if place else []
    climbs += [heights[place + 1] - high.height] if place + 1 < heights.size else []
    allowed = max(2 + 0.05 * low.height, min(2 * max(climbs), 0.25 * low.height))
    if high.height - low.height > allowed:
        first, second = sorted([low.row, high.row])
        problem = _(
            "{text} repeats the frequency of line {other}, with a height far from it. Correct a"
            " slip, or mark a second hop or another trace in a column headed layer, mode or time."
        )
        raise fault(second, problem.replace("{other}", str(first.line)))


def _split_soundings(echoes: list[Reading]) -> list[list[Reading]]:
    """The echoes of each time. One echo for each time is a time series, or one slow sweep."""
    by_time = defaultdict(list)
    for echo in echoes:
        by_time[echo.time].append(echo)
    frequency, height = _arrays(echoes)
    hours = {re.sub(r":[\d:.]+", "", time) for time in by_time if DATE_OR_TIME.search(time)}
    if len(hours) <= 2 and (np.diff(frequency) * (height[-1] - height[0]) > 0).all():
        return [echoes]
    longest = [max(Counter(echo.tags for echo in group).values()) for group in by_time.values()]
    if longest.count(1) > max(len(by_time) / 2, 1):
        raise a_time_series()
    return list(by_time.values())
