"""The subcommands that print true heights: `example` and `invert`."""

from __future__ import annotations

import math
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO, TypeVar

from ionoteach import paper
from ionoteach.arguments import Refusal, node_count
from ionoteach.files.columns import parse_choice
from ionoteach.files.refusals import runs
from ionoteach.language import _
from ionoteach.propagation.magnetoionic import Field
from ionoteach.viewer.results import (
    PEAK_HEADER,
    PROFILE_HEADER,
    Result,
    invert_record,
    numbered_records,
)

#: With no gyrofrequency the field does nothing, and it takes the place of the record's own.
NO_FIELD = Field(0, 0)
_T = TypeVar("_T")
_NUMBER = re.compile(r"(?<![\w.])[-+−]?\d+([.,]\d+)?(e[-+]?\d+)?")


def _invert_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a table (text or .xlsx) or an SAO 4.x file")
    add(
        "--columns",
        metavar="F,H",
        help="a table's frequency and virtual height, by heading or number (default: by meaning)",
    )
    rows = parser.add_mutually_exclusive_group()
    rows.add_argument(
        "--peaks", action="store_true", help="one row for each record: foF2, hmF2 and NmF2"
    )
    rows.add_argument(
        "--fv",
        nargs="+",
        action="extend",
        type=_number,
        metavar="MHZ",
        help="plasma frequencies to give heights for (default: each one of the trace)",
    )
    add("--n", type=int, help="the paper's n; 10 means five readings (default: one that converged)")
    add("--h0", type=_number, default=0.0, metavar="KM", help="height the readings start from")
    add("--record", type=int, metavar="K", help="only record K, counted from 1 across the files")
    add("--plot", type=Path, metavar="FILE", help="also draw to a new .png, .pdf or .svg file")
    add(
        "--place",
        type=_place,
        metavar="LAT,LON",
        help="the station, in degrees north and east, from which the magnetic field is computed",
    )
    add("--gyrofrequency", type=_number, metavar="MHZ", help="with --dip: the magnetic field")
    add(
        "--dip", type=_number, metavar="DEG", help="(default: the record's field; none for a table)"
    )
    add("--no-field", action="store_true", help="ignore the magnetic field, as the paper does")
    add(
        "--start",
        choices=["auto", "hold"],
        default="auto",
        help="estimate the ionisation that no echo shows (default), or assume none",
    )
    add(
        "--method",
        choices=["kelso", "lamination", "polynomial"],
        default="kelso",
        help="(default: kelso, the paper's rule)",
    )


def invert(arguments: Namespace) -> int:
    """Turn tables of readings or SAO files into true heights, printed as CSV."""
    options, report = _options(arguments), _Report(arguments.peaks)
    if arguments.plot:
        from ionoteach.viewer import plots  # matplotlib is slow to load

        plots.check_plot_path(arguments.plot)
    columns = parse_choice(arguments.columns)
    records = numbered_records(arguments.files, columns, arguments.record, report.bad_file)
    first_two = list(islice(records, 2))
    report.many = len(first_two) > 1

    unanswered, drawn = set(arguments.fv or ()), []
    for number, record in report.progress(chain(first_two, records)):
        if arguments.place:
            record = replace(record, ionogram=replace(record.ionogram, **arguments.place))
        result = invert_record(number, record, arguments.fv, **options)
        if result.profile is not None:
            unanswered.difference_update(result.profile.frequency.tolist())
        report.add(result)
        if arguments.plot:
            drawn.append(invert_record(number, record, **options) if arguments.fv else result)
    report.finish()
    if not report.inverted:
        return 1
    if arguments.plot:
        plots.save_plot(arguments.plot, drawn, arguments.h0)
    if unanswered:
        raise Refusal(_("No record reaches --fv {fv:g} MHz.", fv=min(unanswered)))
    return 1 if report.bad_files else 0


def _number(text: str) -> float:
    """A finite number, with a decimal point or a decimal comma."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ArgumentTypeError(f"{text!r} is not a number")
    return value


def _place(text: str) -> dict[str, Any]:
    """What `--place` changes in an ionogram. With decimal commas, a semicolon parts the two."""
    try:
        latitude, longitude = map(_number, text.split(";" if ";" in text else ","))
        Field.at(latitude, longitude)
    except (ValueError, ArgumentTypeError):
        message = f"{text!r} is not a latitude within ±90 and a longitude, such as -6.9,107.6"
        raise ArgumentTypeError(message) from None
    return {"latitude": latitude, "longitude": longitude, "field": None}


def _options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `invert`, checked once and not again for each record."""
    given = [arguments.gyrofrequency is not None, arguments.dip is not None]
    if arguments.no_field and any(given):
        raise Refusal(_("Give either --no-field, or --gyrofrequency and --dip."))
    if any(given) and not all(given):
        raise Refusal(_("Give --gyrofrequency and --dip together."))
    if arguments.fv and min(arguments.fv) <= 0:
        raise Refusal(_("--fv must be above zero."))
    if arguments.h0 < 0:
        raise Refusal(_("--h0 must not be negative."))
    if arguments.record is not None and arguments.record < 1:
        raise Refusal(_("--record counts from 1."))
    field = Field(arguments.gyrofrequency, arguments.dip) if all(given) else None
    return {
        "n": None if arguments.n is None else node_count(arguments.n),
        "h0": arguments.h0,
        "field": NO_FIELD if arguments.no_field else field,
        "start": arguments.start,
        "method": arguments.method,
    }


class _Report:
    """Rows go to standard output, and all else to standard error.

    One record gets all its notes. Many get a line each, then each kind of note once.
    """

    def __init__(self, peaks: bool) -> None:
        self.many, self._peaks = False, peaks
        self._header = PEAK_HEADER if peaks else PROFILE_HEADER
        self.records = self.inverted = self.bad_files = 0
        self._notes: dict[str, tuple[str, list[int]]] = {}
        self._bar: Any = None

    def progress(self, records: Iterable[_T]) -> Iterator[_T]:
        """`records`, with a progress bar if they are many and someone is watching."""
        if not (self.many and sys.stderr.isatty()):
            yield from records
            return
        from tqdm import tqdm

        tqdm.monitor_interval = 0  # no thread
        with tqdm(records, unit=" " + _("records"), leave=False) as self._bar:
            yield from self._bar
        self._bar = None

    def bad_file(self, error: Exception) -> None:
        self.bad_files += 1
        self._say(f"ionoteach: {error}")

    def add(self, result: Result) -> None:
        self.records += 1
        self.inverted += result.profile is not None
        if rows := result.peak_row() if self._peaks else result.profile_rows():
            self._write(self._header + rows, sys.stdout)
            self._header = ""
        headline = result.headline()
        if not self._peaks:  # its row says as much
            self._say(_("record {number}: {text}", number=result.number, text=headline))
        for note in [note for note in result.notes if result.profile and note != headline]:
            if self.many:
                self._notes.setdefault(_NUMBER.sub("#", note), (note, []))[1].append(result.number)
            else:
                self._say(_("note: {text}", text=note))

    def finish(self) -> None:
        for kind, (note, numbers) in self._notes.items():
            which = _("records {numbers}", numbers=runs(numbers))
            if not numbers[1:]:
                which = _("record {number}", number=numbers[0])
            elif kind != note:
                which += _(" (numbers of record {number})", number=numbers[0])
            self._say(_("note on {records}: {text}", records=which, text=note))
        if self.many:
            self._say(
                _("{count} of {all} records gave a profile.", count=self.inverted, all=self.records)
            )

    def _say(self, line: str) -> None:
        self._write(line + "\n", sys.stderr)

    def _write(self, text: str, stream: TextIO) -> None:
        shares_screen = self._bar is not None and stream.isatty()
        with self._bar.external_write_mode(stream) if shares_screen else nullcontext():
            stream.write(text)


def example(arguments: Namespace) -> int:
    """Work the paper's example, and print its table."""
    print(_("f_v = {fv:g} MHz, n = {n}, h_0 = {h0:g} km", fv=paper.FV, n=paper.N, h0=paper.H0))
    print(paper.rule_table(paper.MEASURED, paper.FV, paper.N, paper.H0))
    return 0


SUBCOMMANDS: dict[Callable[[Namespace], int], Callable[[ArgumentParser], None]] = {
    invert: _invert_arguments,
    example: lambda parser: None,
}
