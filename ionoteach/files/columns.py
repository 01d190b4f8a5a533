"""Choose a block's columns by their meaning, and read them in MHz and km."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import constants

from ionoteach.arguments import IMPOSSIBLE_FREQUENCY, IMPOSSIBLE_HEIGHT, Array, Refusal
from ionoteach.files import words
from ionoteach.files.blocks import Block, counts_rows
from ionoteach.files.cells import (
    DATE_OR_TIME,
    Row,
    decimal_marks,
    read_number,
    resembles_number,
    split_unit,
    usual_columns,
)
from ionoteach.files.refusals import a_profile, a_time_series, fault, not_a_number, quoted
from ionoteach.files.words import Meaning, heading_tags, meaning
from ionoteach.language import _, number
from ionoteach.measured.labels import Tags, plain
from ionoteach.measured.times import find_stamp

#: The user's own choice of the frequency and the height: two headings, or two numbers from 1.
Choice = tuple[str, str]


class Pair(NamedTuple):
    """A column of frequencies, and its column of heights or delays."""

    frequency: int
    height: int
    tags: Tags = Tags()
    may_swap: bool = False  # nothing but the values can say which is which


def parse_choice(columns: str | Sequence[str | int] | None) -> Choice | None:
    """("f", "3") from "f, 3" or from ("f", 3). Blank text is no choice."""
    if columns is None or (isinstance(columns, str) and not columns.strip()):
        return None
    parts = (
        re.split(";" if ";" in columns else ",", columns) if isinstance(columns, str) else columns
    )
    names = [str(part).strip() for part in parts] if isinstance(parts, Sequence) else []
    if len(names) != 2 or not all(names):
        raise Refusal(
            _("Give two columns, the frequency and then the height, by heading or number: 2,3.")
        )
    return names[0], names[1]


def name(block: Block, column: int) -> str:
    """A column as a message calls it: by its heading, unless another has the same."""
    heading = block.heading(column)
    is_own = heading and block.headings.count(heading) == 1
    return _("column {name}", name=quoted(heading) if is_own else column + 1)


def choose_pairs(block: Block, choice: Choice | None) -> list[Pair]:
    """The columns of readings: one pair, or one for each layer or mode that has its own."""
    numeric = usual_columns(block.rows)[0]
    if choice:
        pairs = [Pair(_find(block, choice[0]), _find(block, choice[1]))]
        if pairs[0].frequency == pairs[0].height:
            raise Refusal(_("The frequency and the height must be two different columns."))
    else:
        pairs = _by_meaning(block, numeric)
    pairs = [pair._replace(tags=_tags(block, pair, not pairs[1:])) for pair in pairs]
    traces = Counter((f, tags.layer, tags.mode or "O") for f, _h, tags, _swap in pairs)
    for (f, layer, mode), count in traces.items():
        if count > 1 or (not layer and sum(t[::2] == (f, mode) for t in traces) > 1):
            raise ambiguous(block, sorted({c for pair in pairs for c in pair[:2]}))
    _refuse_strays(block, {*numeric, *(c for pair in pairs for c in pair[:2])}, bool(choice))
    return pairs


def _find(block: Block, wanted: str) -> int:
    """The column with this number; or with this heading, its unit and its case aside."""
    width = max(len(row.cells) for row in block.rows)
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    bare = [re.sub(r" ?([(\[/].*|\b([mk]?hz|k?m)$)", "", plain(h)) for h in block.headings]
    for names, text in ((block.headings, wanted), (bare, plain(wanted))):
        if names.count(text) == 1:
            return names.index(text)
    listed = ", ".join(f"{i + 1} {quoted(block.heading(i))}" for i in range(min(width, 12)))
    problem = _("No one column is called {name}.", name=quoted(wanted))
    raise Refusal(f"{problem} " + _("Choose from {columns}.", columns=listed.replace(" “”", "")))


class _Meanings(dict[int, Meaning]):
    """The meaning of each column that holds numbers."""

    def best(self, *wanted: Meaning) -> list[int]:
        """The columns of the first of these meanings that the table has."""
        found = ([column for column in self if self[column] is kind] for kind in wanted)
        return next(filter(None, found), [])


def _refuse_other_tables(block: Block, meanings: _Meanings, numeric: tuple[int, ...]) -> None:
    """Refuse a table whose headings show that it is no ionogram."""
    best = meanings.best
    frequencies = best(Meaning.FREQUENCY, Meaning.PLASMA_FREQUENCY)
    if not frequencies and set(best(Meaning.CHARACTERISTIC)) & set(numeric):
        raise a_time_series()
    if best(Meaning.VIRTUAL_HEIGHT, Meaning.DELAY):
        return
    if best(Meaning.TRUE_HEIGHT):  # beside it, a plain "height" is the virtual one
        is_profile = not best(Meaning.HEIGHT)
    elif best(Meaning.PLASMA_FREQUENCY, Meaning.DENSITY):
        is_profile = not best(Meaning.FREQUENCY) or best(Meaning.HEIGHT) < frequencies
    else:
        is_profile = words.announces_profile(" ".join(row.text for row in block.caption))
    if is_profile:
        raise a_profile()


def _by_meaning(block: Block, numeric: tuple[int, ...]) -> list[Pair]:
    """The columns named as readings. Unnamed ones may fill in, if only one way fits."""
    filled = Counter(column for row in block.rows for column in row.numeric)
    columns = sorted(c for c in filled if filled[c] > 1 or c in numeric)
    meanings = _Meanings({column: meaning(block.heading(column)) for column in columns})
    _refuse_other_tables(block, meanings, numeric)
    frequencies = meanings.best(Meaning.FREQUENCY, Meaning.PLASMA_FREQUENCY)
    heights = meanings.best(Meaning.VIRTUAL_HEIGHT, Meaning.HEIGHT, Meaning.DELAY)
    if len(frequencies) == 1 < len(heights):
        heights = _mean_of_trials(block, meanings, heights) or heights

    unnamed = [column for column in meanings.best(Meaning.UNKNOWN) if column in numeric]
    missing = (not frequencies) + (not heights)
    if unnamed and len(numeric) > 2 and counts_rows(block.rows, unnamed[0]):
        del unnamed[0]
    # More numbers than headings: the decimal commas of 2,23,16,5 under f,h have cut them in two.
    if not missing and numeric and not block.heading(numeric[-1]):
        raise _extra_number(next(row for row in block.rows if row.numeric == numeric))
    if missing and len(unnamed) != missing:
        raise ambiguous(block, list(numeric))
    if missing == 2:
        return [Pair(unnamed[0], unnamed[1], may_swap=len(numeric) == 2)]
    return _pair_up(block, frequencies or unnamed, heights or unnamed)


def _mean_of_trials(block: Block, meanings: _Meanings, trials: list[int]) -> list[int]:
    """The column headed "mean", if the `trials` are all of one trace."""
    means = [c for c in trials if words.MEAN.search(plain(block.heading(c)))]
    if meanings[trials[0]] is not Meaning.DELAY:  # a bare "mean" has no unit, so it is in km
        means = means or [c for c in meanings if words.MEAN.fullmatch(plain(block.heading(c)))]
    return means if len({heading_tags(block.heading(c)) for c in trials}) == 1 else []


def _pair_up(block: Block, frequencies: list[int], heights: list[int]) -> list[Pair]:
    if len(frequencies) == len(heights):
        return [Pair(f, h) for f, h in zip(frequencies, heights, strict=True)]
    echoes = [row for row in block.rows if heights[0] in row.numeric]
    beside = [f for f in frequencies if sum(f in row.numeric for row in echoes) > len(echoes) / 2]
    beside = [f for f in beside if heading_tags(block.heading(f)).mode != "X"] or beside
    if len(beside) != 1:
        raise ambiguous(block, sorted(frequencies + heights))
    return [Pair(beside[0], h) for h in heights]


def _tags(block: Block, pair: Pair, is_alone: bool) -> Tags:
    """What the pair's headings say of its layer and mode. Most often x and z are just axes."""
    f, h = (block.heading(column) for column in pair[:2])
    if not is_alone:
        return heading_tags(h).over(heading_tags(f))
    if re.search(r"\by\b", plain(h)) or re.fullmatch(r"[xz]\b\W*(k?m|.s)?\W*", plain(h)):
        return Tags()
    tags = heading_tags(h).over(heading_tags(f) if meaning(f) in words.FREQUENCIES else Tags())
    return tags._replace(layer="") if tags.layer == "F2" else tags  # h′F may name any height


def ambiguous(block: Block, columns: list[int]) -> Refusal:
    names = ", ".join(name(block, column) for column in columns[:6])
    step = _("Choose the frequency and the virtual height by number, as in --columns 1,2.")
    if all(cell.isdecimal() for row in block.rows for cell in row.cells):  # 2,47,17 for 2,47;17
        step += " " + _("If the numbers have decimal commas, put semicolons between the columns.")
    return Refusal(_("The table is ambiguous: it has {columns}.", columns=names) + f" {step}")


def _extra_number(row: Row) -> Refusal:
    problem = _(
        "{text} has more numbers than there are columns, so it is ambiguous. Give each column a"
        " heading; with decimal commas, put semicolons between the columns."
    )
    return fault(row, problem)


def _refuse_strays(block: Block, table: set[int], is_chosen: bool) -> None:
    """A number outside the columns needs a heading, or words above or before it.

    Without them, it may be half of a number that was cut in two, as in 2,23,16,5.
    """
    filled = Counter(column for row in block.rows for column in row.numeric)
    known = table | {c for c in filled if block.heading(c) or (is_chosen and filled[c] > 2)}
    edge = max(table)
    for above, row in zip([None, *block.rows], block.rows, strict=False):
        for column in (c for c in row.numeric if c not in known):
            labels = row.cells[edge + 1 if column > edge else 0 : column]
            labels.append(above.cell(column) if above else "")
            if not any(label and not resembles_number(label) for label in labels):
                raise _extra_number(row)


def _tells_time(cell: str) -> bool:
    is_word = cell[-1].isalpha() or " " in cell
    return bool(DATE_OR_TIME.search(cell) or (is_word and any(find_stamp(cell)[::2])))


def time_columns(block: Block, pairs: list[Pair]) -> list[int]:
    """The columns that tell one sounding from another, by their heading or by their look."""
    found = []
    for column in range(max(len(row.cells) for row in block.rows)):
        cells = [cell for row in block.rows if (cell := row.cell(column))]
        kind = meaning(block.heading(column))
        if not cells or any(column in pair[:2] for pair in pairs):
            continue
        if kind is Meaning.SOUNDING and len(set(cells)) <= len(block.rows) / 2:
            found.append(column)
        elif kind is Meaning.TIME or all(map(_tells_time, cells)):
            found += [column] if block.rows[0].cell(column) else []
    return found


class Quantity(NamedTuple):
    """How many of each unit make one `symbol`, and the bounds of a column's largest value.

    The bounds are wide, but narrow enough to show up a unit that is wrong by a thousand.
    """

    units: dict[str, float]
    symbol: str
    least: float
    most: float


_SECONDS_PER_KM = 2e3 / constants.c  # h′ = ct/2
FREQUENCY = Quantity({"MHz": 1, "kHz": 1e3, "Hz": 1e6}, "MHz", 0.05, IMPOSSIBLE_FREQUENCY)
HEIGHT = Quantity({"km": 1, "m": 1e3}, "km", 0.0, IMPOSSIBLE_HEIGHT)
DELAY = Quantity(
    {"s": _SECONDS_PER_KM, "ms": 1e3 * _SECONDS_PER_KM, "μs": 1e6 * _SECONDS_PER_KM},
    "km",
    5,
    IMPOSSIBLE_HEIGHT,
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
    rows = [row for row in rows if all(row.has_reading(c) for c in pair[:2])]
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
