"""The layout of Digisonde SAO 4.x text: records, made of numbered groups of fixed-width fields.

A record opens with an index of 80 numbers on two lines. The nth says how many fields group n has.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _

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
