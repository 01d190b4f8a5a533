"""A table of readings, from its rows to its records.

Every row and column is accounted for, as a heading, a reading, a missing echo, a summary or a
note. What cannot be is a refusal that names it. A record's first note gives the account.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime

import numpy as np

from ionoteach.arguments import Refusal
from ionoteach.files import plausible
from ionoteach.files.account import (
    Account,
    a_time_series,
    fault,
    no_readings,
    no_trace,
    quoted,
)
from ionoteach.files.blocks import split_blocks
from ionoteach.files.cells import DATE_OR_TIME, Row
from ionoteach.files.columns import Choice
from ionoteach.files.readings import Reading, read_echoes
from ionoteach.files.record import Record
from ionoteach.files.slips import find_slips
from ionoteach.files.words import HEIGHTS, Meaning, meaning
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.trace import Trace

#: Most of an E trace is lower than this (km), and all of an F trace is higher.
E_CEILING = 150.0
#: Indonesia's three time zones.
_ZONES = {"WIB": "+07:00", "WITA": "+08:00", "WIT": "+09:00"}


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
    for sounding in _split_soundings(echoes):
        try:
            yield _record(sounding, sources, left_out)
        except Refusal as refusal:
            yield refusal


def _usable(echoes: list[Reading], account: Account) -> list[Reading]:
    """The ordinary echoes of the E and F layers, and the extraordinary ones of the F region."""
    usable = []
    for echo in echoes:
        layer, mode = echo.tags
        if layer == "Es":
            account.leave_out([echo.row.line], _("sporadic E"))
        elif layer == "hop":
            account.leave_out([echo.row.line], _("second hop"))
        elif mode == "Z":
            account.leave_out([echo.row.line], _("Z ray"))
        elif mode == "X" and (layer == "E" or (not layer and echo.height < E_CEILING)):
            account.leave_out([echo.row.line], _("X ray in the E layer"))
        else:
            usable.append(echo)
    if not usable and all(echo.tags.mode != "X" for echo in echoes):
        raise Refusal(_("The table has only sporadic E or second hops. Add the E or F trace."))
    return usable or echoes  # an X trace alone is refused with its record


def _record(echoes: list[Reading], sources: str, left_out: str) -> Record:
    ordinary = [echo for echo in echoes if echo.tags.mode != "X"]
    extraordinary = [echo for echo in echoes if echo.tags.mode == "X"]
    if not ordinary:
        raise Refusal(
            _(
                "This is the extraordinary (X) trace alone. An inversion needs the ordinary (O)"
                " trace, which ends at the lower frequency."
            )
        )
    doubts: list[str] = []
    traces = {layer: _trace(group, doubts) for layer, group in _by_layer(ordinary).items()}
    x_trace = _trace(extraordinary, doubts) if _count_frequencies(extraordinary) > 1 else None
    time = _universal_time(echoes[0].time)

    count = sum(trace.frequency.size for trace in traces.values())
    details = [f"{name}: {t.frequency.size}" for name, t in traces.items() if name != "trace"]
    if extraordinary:
        details.append(_("and {n} of the X ray", n=x_trace.frequency.size if x_trace else 0))
    if repeats := len(ordinary) - count:
        details.append(_("repeated readings averaged: {n}", n=repeats))
    if time:
        details.append(f"{time:%Y-%m-%d %H:%M:%S} UT")
    elif written := echoes[0].time:
        details.append(_("{time}, which is no UT such as 2024-03-21 05:00", time=quoted(written)))
    remarks = f" ({', '.join(details)})" if details else ""
    note = _("Read {count} echoes", count=count) + f"{remarks}: {sources}. {left_out}"
    return Record(Ionogram(traces, time=time, x_trace=x_trace), notes=(note, *doubts))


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
    return {"trace": echoes}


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
    plausible.refuse_time_series(*_arrays(echoes))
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
    plausible.refuse_mixed_traces(frequency, height, rows)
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


def _universal_time(text: str) -> datetime | None:
    """The UT of a time such as 2024-03-21 12:00 WIB. Other ways to write one could be misread."""
    text = re.sub(r" (WIB|WITA?|UTC?)\b", lambda zone: _ZONES.get(zone[1], ""), text.upper())
    try:
        time = datetime.fromisoformat(text if ":" in text.partition("+")[0] else "")
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
