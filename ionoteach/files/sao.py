"""Digisonde SAO 4.x text: records, made of numbered groups of fixed-width fields.

A record opens with an index of 80 numbers on two lines. The nth says how many fields group n has.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from ionoteach.arguments import IMPOSSIBLE_FREQUENCY, IMPOSSIBLE_HEIGHT, Array, Refusal, is_fill
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram, Record
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace

LINE, LAST_GROUP = 120, 60
#: No index can call for more lines than this.
MAX_RECORD_LINES = 10_000
#: Characters in a field, where that is not 8.
WIDTHS = {
    **dict.fromkeys((3, 10, 15, 20, 24, 28, 32, 41, 45, 49, 54, 55, 56), 1),
    **dict.fromkeys((9, 14, 19, 23, 27, 31, 34, 35, 36, 44, 48), 3),
    **dict.fromkeys((37, 38, 39, 42, 57), 11),
    **{1: 7, 2: LINE, 5: 2, 6: 7, 40: 20},
}
_INDEX = re.compile(r"(?:[ \d][ \d]\d){40}", re.ASCII)
_GROUP_ONE = re.compile(r"[ \d-]{3}\.\d{3}")
_STAMP = re.compile(r"^(?:FF|FE|AA)\d{17}", re.MULTILINE)
_OPENING = re.compile(r"\s* {2}\d(?:[ \d][ \d]\d){7}")


@dataclass(frozen=True)
class Group:
    """The lines of one group, and where in the file they begin."""

    lines: list[str]
    width: int
    first_line: int

    def numbers(self) -> Array:
        """The fields as numbers, with NaN for an overflow (********)."""
        values = []
        for number, line in enumerate(self.lines, self.first_line):
            # Numbers may touch, so they are cut by column.
            for start in range(0, len(line), self.width):
                field = line[start : start + self.width]
                try:
                    values.append(np.nan if field.endswith("**") else float(field))
                except ValueError:
                    raise Refusal(
                        _("Line {line}: {text} is not a number.", line=number, text=repr(field))
                    ) from None
        return np.array(values)


def looks_like_sao(beginning: str) -> bool:
    """Whether text opens with an index, or has a record's time stamp."""
    return bool(_OPENING.match(beginning) or _STAMP.search(beginning))


def split_records(lines: Iterable[str]) -> Iterator[dict[int, Group] | Refusal]:
    """The groups of each record in turn, or what is wrong with it."""
    for start, block in _blocks(lines):
        try:
            groups, used = _cut_groups(block, start)
        except Refusal as error:
            yield error
            continue
        yield groups
        if any(block[used:]):
            yield _bad_index(block[used:], start + used)


def _blocks(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """Cut the file before each index, so that damage to one record cannot spread to the next."""
    start, block = 1, []
    for line in lines:
        block.append(line.rstrip(" \t\r\n\x1a").removeprefix("\ufeff"))
        opens = len(block) > 3 and _GROUP_ONE.match(block[-1]) and _is_index(block[-3:-1])
        if opens or len(block) > MAX_RECORD_LINES:
            if any(block[:-3]):
                yield start, block[:-3]
            start, block = start + len(block) - 3, block[-3:]
    if any(block):
        yield start, block


def _is_index(lines: list[str]) -> bool:
    return len(lines) == 2 and all(_INDEX.fullmatch(line) for line in lines)


def _bad_index(block: list[str], start: int) -> Refusal:
    filled = [number for number, line in enumerate(block, start) if line] or [start]
    if len(filled) <= 2 and all(re.fullmatch(r"[ \d]*", line) for line in block):
        return _truncated(filled[-1])
    return Refusal(_("Line {line}: this is not the index of an SAO record.", line=filled[0]))


def _truncated(line: int) -> Refusal:
    return Refusal(_("The record is truncated: it ends early, at line {line}.", line=line))


def _cut_groups(block: list[str], start: int) -> tuple[dict[int, Group], int]:
    """The groups of the record that opens `block`, and how many lines it takes."""
    if not _is_index(block[:2]):
        raise _bad_index(block, start)
    index = block[0] + block[1]
    counts = [int(index[i : i + 3].replace(" ", "")) for i in range(0, 2 * LINE, 3)]
    last = max(i for i, line in enumerate(block) if line)
    groups, used = {}, 2
    for group, count in enumerate(counts[:LAST_GROUP], 1):
        width = WIDTHS.get(group, 8)
        per_line = 16 if width == 7 else LINE // width
        first = used
        for left in range(count, 0, -per_line):
            if used >= len(block):
                raise _truncated(start + last)
            # Lines of text lose their trailing blanks; lines of numbers have none to lose.
            if 1 < width < LINE and len(block[used]) != min(left, per_line) * width:
                if used >= last:
                    raise _truncated(start + last)
                raise Refusal(
                    _("Line {line}: its length is not what the index says.", line=start + used)
                )
            used += 1
        if count:
            groups[group] = Group(block[first:used], width, start + first)
    # Groups past the 60th have no published layout: whatever is left is theirs.
    return groups, len(block) if any(counts[LAST_GROUP:-1]) else used


STATION, DESCRIPTION, TIME, CHARACTERISTICS, FLAGS, SPORADIC_E = 1, 2, 3, 4, 5, 43
#: The groups of (frequencies, heights) of each trace, and of the station's profile.
TRACES = {"E": (21, 17), "F1": (16, 12), "F2": (11, 7)}
X_TRACES = ((29, 26), (25, 22))  # F1, F2
PROFILE = (52, 51)
AMPLITUDES = {"E": 19, "F1": 14, "F2": 9}
#: Where foE, foF1 and foF2 stand among the characteristics. Most others come from the profile.
CRITICAL = {"E": 8, "F1": 1, "F2": 0}
PEAK_HEIGHT = 31
#: The scaler's second flag, where it finds a trace physically unreasonable.
UNREASONABLE = {7: "E", 8: "F2", 9: "F1"}

Groups = dict[int, Group]
#: Echoes this close in frequency (MHz) are neighbours.
NEIGHBOURHOOD = 0.25


def read_sao(lines: Iterable[str]) -> Iterator[Record | Refusal]:
    """Each record in turn, or what is wrong with it."""
    for groups in split_records(lines):
        try:
            yield groups if isinstance(groups, Refusal) else _record(groups)
        except Refusal as refusal:
            yield refusal


def _record(groups: Groups) -> Record:
    """Damage to one group costs only what that group holds, and is noted."""
    notes: list[str] = []
    traces = _ordinary_traces(groups, notes)
    gyrofrequency, dip, latitude, longitude, sunspots = _first(groups, STATION, 5, notes)
    field = Field(gyrofrequency, dip) if 1e-4 < gyrofrequency <= 2 and abs(dip) < 90 else None
    time, has_place = _time(groups), abs(latitude) <= 90 and abs(longitude) <= 360
    if traces and field is None:
        notes.append(_("The record gives no usable magnetic field."))
    if traces and time is None:
        notes.append(_("The time stamp is unreadable, so the start cannot allow for the Sun."))
    if traces and not has_place:
        notes.append(_("The record gives no place, so the start cannot allow for the Sun."))
    scaled = _first(groups, CHARACTERISTICS, PEAK_HEIGHT + 1, notes)
    ionogram = Ionogram(
        traces,
        field,
        time,
        latitude if abs(latitude) <= 90 else None,
        longitude if abs(longitude) <= 360 else None,
        sunspots if 0 <= sunspots < 999 else None,
        {
            layer: scaled[i]
            for layer, i in CRITICAL.items()
            if 0 < scaled[i] <= IMPOSSIBLE_FREQUENCY
        },
        _x_trace(groups, notes),
    )
    if traces:
        _scalers_warnings(groups, traces, notes)
    try:
        profile = _bottomside(*_pair(groups, PROFILE))
    except Refusal as refusal:
        profile = None
        notes.append(_("The station's profile is left out. {reason}", reason=refusal))
    peak = scaled[PEAK_HEIGHT] if 0 < scaled[PEAK_HEIGHT] < IMPOSSIBLE_HEIGHT else None
    return Record(ionogram, profile, tuple(dict.fromkeys(notes)), _station_name(groups), peak)


def _station_name(groups: Groups) -> str:
    """The name and the URSI code in a description such as "DPS-4 012/JI91J, NAME Jicamarca"."""
    text = groups[DESCRIPTION].lines[0] if DESCRIPTION in groups else ""
    found = re.search(r"\bNAME ([\w .'-]*\w)", text), re.search(r"/(\w{5})\b", text)
    name, code = (match[1] if match else "" for match in found)
    return f"{name} ({code})" if name and code else name or code


def _ordinary_traces(groups: Groups, notes: list[str]) -> dict[str, Trace]:
    traces, damage = {}, []
    for layer, pair in TRACES.items():
        try:
            frequency, height = _pair(groups, pair)
        except Refusal as refusal:
            damage.append(refusal)
            notes.append(_("The {layer} trace is left out. {reason}", layer=layer, reason=refusal))
            continue
        if frequency.size and (trace := _clean_trace(layer, frequency, height, notes)):
            traces[layer] = trace
    if not traces and damage:
        raise damage[0]
    if not traces and SPORADIC_E in groups:
        notes.append(_("The record has only sporadic E, a thin sheet that gives no profile."))
    elif not traces:
        notes.append(_("The record has no ordinary trace of the E or F layers."))
    return traces


def _x_trace(groups: Groups, notes: list[str]) -> Trace | None:
    """The extraordinary echoes of F1 and F2, as one trace."""
    try:
        frequency, height = np.hstack([_pair(groups, pair) for pair in X_TRACES])
    except Refusal as refusal:
        notes.append(_("The {layer} trace is left out. {reason}", layer="X", reason=refusal))
        return None
    return _clean_trace("X", frequency, height, notes) if frequency.size else None


def _scalers_warnings(groups: Groups, traces: dict[str, Trace], notes: list[str]) -> None:
    """What the program that scaled the ionogram says of its own work."""
    flags = _first(groups, FLAGS, 10, notes)
    if flags[1] in UNREASONABLE:
        layer = UNREASONABLE[int(flags[1])]
        notes.append(
            _("The scaler marks the {layer} trace as physically unreasonable.", layer=layer)
        )
    # Each of the two digits of the confidence runs from 1 to 5.
    if 11 <= flags[9] <= 55 and max(divmod(flags[9], 10)) >= 3:
        notes.append(
            _(
                "The scaler has little confidence in this record: {level:g}, where 11 is the best"
                " and 55 the worst.",
                level=flags[9],
            )
        )
    for layer in traces:
        count = groups[TRACES[layer][0]].numbers().size
        filled = _first(groups, AMPLITUDES[layer], count, notes).count(0)
        if 0 < filled < count:  # if all are zero, the sounder records no amplitudes
            notes.append(
                _(
                    "{filled} of the {count} points of the {layer} trace have no echo behind them:"
                    " the scaler filled them in, and they are used as they stand.",
                    filled=filled,
                    count=count,
                    layer=layer,
                )
            )


def _numbers(groups: Groups, group: int) -> Array:
    return groups[group].numbers() if group in groups else np.empty(0)


def _first(groups: Groups, group: int, count: int, notes: list[str]) -> list[float]:
    """The first `count` numbers of a group, with NaN where it stops early or is damaged."""
    try:
        numbers = _numbers(groups, group).tolist()
    except Refusal as refusal:
        numbers = []
        notes.append(_("Group {group} is left out. {reason}", group=group, reason=refusal))
    return (numbers + [np.nan] * count)[:count]


def _pair(groups: Groups, pair: tuple[int, int]) -> tuple[Array, Array]:
    frequency, height = (_numbers(groups, group) for group in pair)
    if frequency.size != height.size:
        line = min(groups[group].first_line for group in pair if group in groups)
        raise Refusal(_("Line {line}: the heights and frequencies differ in number.", line=line))
    return frequency, height


def _time(groups: Groups) -> datetime | None:
    """UT, from a stamp such as FF2024132 0511 000304 (year, day of year, date, time; no blanks)."""
    stamp = groups[TIME].lines[0] if TIME in groups else ""
    try:
        month, day, hour, minute, second = (int(stamp[i : i + 2]) for i in range(9, 19, 2))
        return datetime(int(stamp[2:6]), month, day, hour, minute, second, tzinfo=UTC)
    except ValueError:
        return None


def _has_values(frequency: Array, height: Array) -> NDArray[np.bool_]:
    """Stations write 0, 999.9 (frequencies only) or 9999 where there is no value."""
    has_frequency = (frequency >= 0) & (frequency <= IMPOSSIBLE_FREQUENCY)
    return has_frequency & (height > 0) & (height <= IMPOSSIBLE_HEIGHT)


def _bottomside(frequency: Array, height: Array) -> tuple[Array, Array] | None:
    """(heights, plasma frequencies) up to the peak, each height above the one before."""
    valid = _has_values(frequency, height)
    if np.count_nonzero(valid) < 2:
        return None
    top = frequency[valid].argmax() + 1
    frequency, height = frequency[valid][:top], height[valid][:top]
    # Of points at one height the last is kept, so that the peak always is.
    rising = np.append(height[:-1] < np.minimum.accumulate(height[::-1])[::-1][1:], True)
    return (height[rising], frequency[rising]) if np.count_nonzero(rising) > 1 else None


def _clean_trace(layer: str, frequency: Array, height: Array, notes: list[str]) -> Trace | None:
    """The layer's trace, if two echoes or more are left. What is left out goes into `notes`."""
    valid = _has_values(frequency, height) & (frequency > 0) & ~is_fill(height)
    if not valid.all():
        count = np.count_nonzero(~valid)
        notes.append(_("{layer} echoes left out for lack of a value: {n}.", layer=layer, n=count))
    order = np.lexsort((height[valid], frequency[valid]))
    frequency, height = frequency[valid][order], height[valid][order]

    hops = _later_hops(frequency, height)
    if hops.any():
        count = np.count_nonzero(hops)
        notes.append(_("{layer} echoes left out as second hops: {n}.", layer=layer, n=count))
        frequency, height = frequency[~hops], height[~hops]

    distinct, first, repeats = np.unique(frequency, return_index=True, return_counts=True)
    if distinct.size < frequency.size:
        notes.append(_("Where a frequency repeats, the median of its heights is used."))
        height = (height[first + (repeats - 1) // 2] + height[first + repeats // 2]) / 2
    if distinct.size < 2:
        notes.append(_("The {layer} trace has fewer than two echoes.", layer=layer))
        return None
    return Trace(distinct, height)


def _later_hops(frequency: Array, height: Array) -> NDArray[np.bool_]:
    """Echoes that went up and down again, and so lie at two or three times the first hop."""
    if not (height[1:] < 0.6 * height[:-1]).any():
        return np.zeros(height.size, dtype=bool)
    offset = frequency - frequency[:, None]
    near = abs(offset) <= NEIGHBOURHOOD
    ratio = height[:, None] / height
    multiple = near & ((abs(ratio - 2) < 0.15) | (abs(ratio - 3) < 0.2))
    # A cusp may also double the height, but the lower trace does not run on beneath it.
    certain = (multiple & (offset <= 0)).any(axis=1) & (multiple & (offset >= 0)).any(axis=1)
    continues = (near & certain & (abs(ratio - 1) < 0.1)).any(axis=1)
    return np.logical_and(multiple.any(axis=1), continues)
