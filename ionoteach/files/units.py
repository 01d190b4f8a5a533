"""Turn a pair of columns into MHz and km, and refuse what no ionosonde could have measured."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
from scipy import constants

from ionoteach.arguments import Array, Refusal
from ionoteach.files.account import fault, not_a_number, quoted
from ionoteach.files.blocks import Block
from ionoteach.files.cells import Row, decimal_marks, read_number, split_unit
from ionoteach.files.columns import Pair, ambiguous, name
from ionoteach.files.words import NO_HEIGHT, Meaning, meaning, plain
from ionoteach.language import _, number


class Quantity(NamedTuple):
    """How many of each unit make one `symbol`, and the bounds of a column's largest value.

    The bounds are wide, but narrow enough to show up a unit that is wrong by a thousand.
    """

    units: dict[str, float]
    symbol: str
    least: float
    most: float


_SECONDS_PER_KM = 2e3 / constants.c  # h′ = ct/2
FREQUENCY = Quantity({"MHz": 1, "kHz": 1e3, "Hz": 1e6}, "MHz", 0.05, 50.0)
HEIGHT = Quantity({"km": 1, "m": 1e3}, "km", 0.0, 5000.0)
DELAY = Quantity(
    {"s": _SECONDS_PER_KM, "ms": 1e3 * _SECONDS_PER_KM, "μs": 1e6 * _SECONDS_PER_KM}, "km", 5, 5000
)

_SPELLINGS = {
    "kHz": r"khz|kilo ?hertz|\bkc\b",
    "MHz": r"mhz|mega ?hertz|\bmc\b",
    "Hz": r"(?<!g)hz\b|\bhertz",
    "km": r"km\b|kilo ?met",
    "m": r"\bm\b|\bmet(er|re)",
    "ms": r"\bms(ec)?\b|mill?i ?(se[ck]|detik)",
    "μs": r"\b[μu] ?s(ec)?\b|\bmu s\b|mi[ck]ro ?(se[ck]|detik)",
    "s": r"\b(s|sec|seconds?|detik|sekon)\b",
}
_OTHER_UNIT = re.compile(
    r"(?i)\b(ghz|rad|miles?|mi|mil|ft|feet|kaki|cm|ns|px|pixels?|piksel|one.way|satu arah|log)\b"
    r"|((?<=[(\[/])[x×]? ?10+|10\^-?\d|10⁻?[¹²³⁴-⁹]|\b1e-?\d) ?([mk]?hz|k?m|[mμ]?s)(?=[)\] ]|$)"
)


def oriented(block: Block, rows: list[Row], pair: Pair) -> Pair:
    """Of two unnamed columns the frequency is first, unless only the other order is an ionogram."""
    other = pair._replace(frequency=pair.height, height=pair.frequency)
    rows = [
        row
        for row in rows
        if all(c in row.numeric and not NO_HEIGHT.fullmatch(row.cell(c)) for c in pair[:2])
    ]
    if not rows:
        return pair
    try:
        frequency, height, _source = read_pair(block, rows, pair)
    except Refusal as refusal:
        try:
            height = read_pair(block, rows, other)[1]
        except Refusal:
            raise refusal from None
        if np.median(height) < 5:
            raise
        return other
    if height.max() > max(np.sort(frequency)[-2:][0], 10):  # the largest frequency may be a slip
        return pair
    if np.unique(frequency).size < np.unique(height).size == len(rows) and frequency.max() > 10:
        return other
    raise ambiguous(block, list(pair[:2]))


def read_pair(block: Block, rows: list[Row], pair: Pair) -> tuple[Array, Array, str]:
    """The frequencies (MHz), the heights (km), and the words for where they came from."""
    f_text, h_text = (block.heading(column) for column in pair[:2])
    if other := _OTHER_UNIT.search(f"{f_text} {h_text}".replace("_", " ")):
        raise Refusal(_("The unit {unit} is not read.", unit=quoted(other[0])) + _units_advice())
    is_named = {meaning(f_text), meaning(h_text)} != {Meaning.UNKNOWN}
    is_delay = meaning(h_text) in (Meaning.DELAY, Meaning.TIME)
    if not is_named:  # a header that does not line up with the columns can still give the units
        f_text = h_text = " ".join(row.text for row in block.caption[-2:])
        is_delay = bool(re.search("(?i)delay|tunda", h_text))
    is_delay = is_delay or bool(_named_unit(split_unit(rows[0].cell(pair.height))[1], DELAY))
    quantity = DELAY if is_delay and not _named_unit(h_text, HEIGHT) else HEIGHT
    f_unit = _column_unit(rows, pair.frequency, FREQUENCY, f_text)
    h_unit = _column_unit(rows, pair.height, quantity, h_text)

    f_cells, h_cells = ([row.cell(column) for row in rows] for column in pair[:2])
    marks = decimal_marks(f_cells + h_cells)
    frequency = _read_column(rows, pair.frequency, FREQUENCY, f_unit, marks)
    # A mark in a frequency in MHz can only be the decimal one.
    marks = marks or {mark for mark in ".," if any(mark in cell for cell in f_cells)}
    height = _read_column(rows, pair.height, quantity, h_unit, marks)
    f, h = name(block, pair.frequency), name(block, pair.height)
    if np.median(height) > 1000 and not _named_unit(h_text, quantity):  # more likely kHz or μs
        problem = _("The numbers in {column} are too large for heights in km.", column=h)
        raise Refusal(problem + _units_advice())
    symbol = "h′ = ct/2" if quantity is DELAY else "h′"
    words = {"f": f, "f_unit": f_unit, "symbol": symbol, "h": h, "h_unit": h_unit}
    return frequency, height, _("f from {f} in {f_unit}, {symbol} from {h} in {h_unit}", **words)


def _named_unit(text: str, quantity: Quantity) -> str:
    """The unit of `quantity` that the text names, or ""."""
    named = (unit for unit in _SPELLINGS if re.search(_SPELLINGS[unit], plain(text)))
    return next((unit for unit in named if unit in quantity.units), "")


def _units_advice() -> str:
    return " " + _("Use MHz, kHz or Hz; km or m; or s, ms or μs. Name each unit in the header.")


def _column_unit(rows: list[Row], column: int, quantity: Quantity, heading: str) -> str:
    """The unit in the heading or the cells. Failing that, MHz or km, or what suits a delay."""
    cell = rows[len(rows) // 2].cell(column)
    if unit := _named_unit(split_unit(cell)[1], quantity) or _named_unit(heading, quantity):
        return unit
    if quantity is DELAY:  # the ionosphere answers after 0.5 to 15 ms
        delay = read_number(cell, "," if "," in cell else ".") or 0
        return "s" if delay < 0.03 else "ms" if delay < 30 else "μs"
    return quantity.symbol


def _read_column(
    rows: list[Row], column: int, quantity: Quantity, unit: str, marks: set[str]
) -> Array:
    """The column in MHz or km. `marks` are the decimal marks that the table is known to use."""
    readings = {mark: _values(rows, column, quantity, unit, mark) for mark in ".,"}
    possible = {
        mark: values
        for mark, values in readings.items()
        if values.min() >= 0 and quantity.least <= values.max() <= quantity.most
    }
    if not possible:
        raise _impossible(rows, column, quantity, min(readings.values(), key=np.max))
    differ = readings["."] != readings[","]
    if len(possible) == 1 or not differ.any():
        return next(iter(possible.values()))
    if quantity.units[unit] > 1:  # 1,575 kHz is no 1.575 kHz
        return max(possible.values(), key=np.sum)
    if len(marks) == 1:
        return possible[min(marks)]
    problem = _("{text} is ambiguous. Write it with no mark between the thousands.")
    raise fault(rows[differ.argmax()], problem, column)


def _values(rows: list[Row], column: int, quantity: Quantity, unit: str, mark: str) -> Array:
    values = []
    for row in rows:
        text, own_unit = split_unit(row.cell(column))
        value = read_number(text, mark)
        per_unit = quantity.units.get(_named_unit(own_unit, quantity) if own_unit else unit)
        if value is None or per_unit is None:
            raise not_a_number(row, column)
        values.append(value / per_unit)
    return np.array(values)


def _impossible(rows: list[Row], column: int, quantity: Quantity, values: Array) -> Refusal:
    is_outside = (values < 0) | (values > quantity.most)
    place = is_outside.argmax()
    reading = f"{number(values[place])} {quantity.symbol}"
    problem = _("{text} means {reading}, which no ionogram has.").replace("{reading}", reading)
    is_slip = 0 < is_outside.mean() <= 0.5  # a wrong unit puts the whole column out
    step = " " + _("Correct it.") if is_slip else _units_advice()
    return fault(rows[place], problem + step, column)
