"""The account of a table: why each row that gives no echo was left out, or why all is refused."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from ionoteach.arguments import Refusal
from ionoteach.files.cells import Row, is_number, resembles_number
from ionoteach.language import _

_RUNS_SHOWN, _COLUMNS_SHOWN = 12, 8


@dataclass
class Account:
    """What each stage of the reader has used, and what it has set aside."""

    #: The columns of readings, described with their units. A dict is a set that keeps its order.
    sources: dict[str, None] = field(default_factory=dict)
    unused_columns: dict[str, None] = field(default_factory=dict)
    #: For each line that was left out, the reason.
    reasons: dict[int, str] = field(default_factory=dict)

    def leave_out(self, lines: Iterable[int], reason: str) -> None:
        self.reasons.update(dict.fromkeys(lines, reason))

    def left_out(self, used: set[int]) -> str:
        """A sentence on the rows and columns that gave nothing, or on there being none."""
        lines = defaultdict(list)
        for line in sorted(self.reasons.keys() - used):
            lines[self.reasons[line]].append(line)
        parts = [
            _("lines {lines} ({reason})", lines=runs(numbers), reason=reason)
            if numbers[1:]
            else _("line {line} ({reason})", line=numbers[0], reason=reason)
            for reason, numbers in lines.items()
        ]
        parts += list(self.unused_columns)[:_COLUMNS_SHOWN]
        parts += ["…"] if len(self.unused_columns) > _COLUMNS_SHOWN else []
        return _("Left out: {parts}.", parts="; ".join(parts)) if parts else _("Nothing left out.")


def quoted(text: str) -> str:
    """A user's words for a message: short, and with nothing in them that a terminal would obey."""
    return "“" + "".join(c if c.isprintable() else "?" for c in text[:40]) + "”"


def runs(numbers: list[int]) -> str:
    """Rising numbers, in short.

    >>> runs([1, 2, 3, 7])
    '1-3, 7'
    """
    spans: list[list[int]] = []
    for number in numbers:
        if spans and number <= spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    text = ", ".join(f"{a}-{b}" if b > a else str(a) for a, b in spans[:_RUNS_SHOWN])
    more = sum(b - a + 1 for a, b in spans[_RUNS_SHOWN:])
    return _("{numbers} and {more} more", numbers=text, more=more) if more else text


def fault(row: Row, problem: str, column: int | None = None) -> Refusal:
    """A refusal that names the line. In `problem`, {text} stands for the row, or for one cell."""
    text = quoted(row.text if column is None else row.cell(column))
    return Refusal(_("Line {line}: ", line=row.line) + problem.replace("{text}", text))


def not_a_number(row: Row, column: int) -> Refusal:
    """For a cell that should hold a reading."""
    if not row.cell(column):
        return fault(row, _("{text} lacks a frequency or a height. Complete it, or remove it."))
    problem = _("{text} is not a number. Correct it, or put # before the line if it is a note.")
    return fault(row, problem, column)


def no_readings(rows: list[Row]) -> Refusal:
    """For a table that has no row with two numbers."""
    if sum(len(row.cells) == 1 == len(row.numeric) for row in rows) > len(rows) / 2:
        return with_example(_("This has one column. Frequency and height need two columns."))
    for row in rows:
        slips = [i for i, c in enumerate(row.cells) if resembles_number(c) and not is_number(c)]
        if slips and not row.is_comment:
            return not_a_number(row, slips[0])
    return with_example(_("No readings were found: they need two columns, frequency and height."))


def with_example(problem: str) -> Refusal:
    """For a file that must be typed or exported anew."""
    return Refusal(f"{problem} " + _("A table that works:") + "\n  f,h'\n  2.0,210\n  3.0,220")


def no_trace(problem: str) -> Refusal:
    """For a raw sounding, in which nobody has yet chosen the echoes that make the trace."""
    step = _("Draw it as a picture, and click the trace off with widgets.picture_explorer.")
    return Refusal(f"{problem} {step}")


def a_time_series() -> Refusal:
    return with_example(
        _(
            "This is a time series of scaled characteristics, such as foF2 and hmF2, not a trace."
            " An inversion needs the virtual heights of one sounding at many frequencies."
        )
    )


def a_profile() -> Refusal:
    return Refusal(
        _(
            "This is a profile of true heights, not an ionogram. An inversion needs virtual"
            " heights: if these are virtual, head the columns f and h′."
        )
    )
