"""Choose a block's columns by their meaning, and account for those that are not chosen."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ionoteach.arguments import Refusal
from ionoteach.files import words
from ionoteach.files.account import a_profile, a_time_series, fault, quoted
from ionoteach.files.blocks import Block, counts_rows
from ionoteach.files.cells import DATE_OR_TIME, Row, resembles_number, usual_columns
from ionoteach.files.words import Meaning, Tags, heading_tags, meaning, plain
from ionoteach.language import _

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
        elif kind is Meaning.TIME or all(map(DATE_OR_TIME.search, cells)):
            found += [column] if block.rows[0].cell(column) else []
    return found
