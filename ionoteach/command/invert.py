"""Turn tables of readings or SAO files into true heights, printed as CSV."""

from __future__ import annotations

import glob
import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ionoteach.arguments import Refusal, node_count
from ionoteach.command.report import Report
from ionoteach.files.columns import Choice, parse_choice
from ionoteach.files.read import stream_records
from ionoteach.files.record import Record
from ionoteach.language import LANGUAGES, _, set_language
from ionoteach.measured.results import CSV_HEADER, invert_record
from ionoteach.propagation.magnetoionic import Field
from ionoteach.viewer.plot_file import check_plot_path, save_plot

#: With no gyrofrequency the field does nothing, and it takes the place of the record's own.
NO_FIELD = Field(0, 0)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a table (text or .xlsx) or an SAO 4.x file")
    add(
        "--columns",
        metavar="F,H",
        help="a table's frequency and virtual height, by heading or number (default: by meaning)",
    )
    add(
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
    # As in Python 3.13, so that a southern place such as -6.9,107.6 is not taken for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add("--gyrofrequency", type=_number, metavar="MHZ", help="with --dip: the magnetic field")
    add(
        "--dip", type=_number, metavar="DEG", help="(default: the record's field; none for a table)"
    )
    add("--no-field", action="store_true", help="ignore the magnetic field, as the paper does")
    add(
        "--start",
        choices=["auto", "hold"],
        default="auto",
        help="estimate the ionisation below the first echo (default), or assume none",
    )
    add(
        "--method",
        choices=["kelso", "lamination", "polynomial"],
        default="kelso",
        help="(default: kelso, the paper's rule)",
    )
    add(
        "--lang", choices=LANGUAGES, default="en", help="of the messages and the plot (default: en)"
    )


def run(arguments: Namespace) -> int:
    set_language(arguments.lang)
    options, paths = _options(arguments), _paths(arguments.files)
    if arguments.plot:
        check_plot_path(arguments.plot)
    report = Report()
    records = _numbered_records(paths, parse_choice(arguments.columns), arguments.record, report)
    first_two = list(islice(records, 2))
    report.many = len(first_two) > 1

    unanswered, drawn, header = set(arguments.fv or ()), [], CSV_HEADER
    for number, record in report.progress(chain(first_two, records)):
        if arguments.place:
            record = replace(record, ionogram=replace(record.ionogram, **arguments.place))
        result = invert_record(number, record, arguments.fv, **options)
        if result.profile is not None:
            report.rows(header + result.csv_rows())
            header = ""
            unanswered.difference_update(result.profile.frequency.tolist())
        report.add(result)
        if arguments.plot:
            drawn.append(invert_record(number, record, **options) if arguments.fv else result)
    report.finish()
    if not report.inverted:
        return 1
    if arguments.plot:
        save_plot(arguments.plot, drawn, arguments.h0)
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


def _paths(names: list[str]) -> list[Path]:
    paths: list[Path] = []
    for name in names:
        # Windows leaves *.SAO for the program to expand.
        matches = [] if Path(name).exists() else sorted(glob.glob(name))  # noqa: PTH207
        paths += map(Path, matches or [name])
    for path in paths:
        if not path.exists():  # a mistyped name stops the command before any work
            raise Refusal(_("{path}: there is no such file.", path=path))
    return paths


def _numbered_records(
    paths: list[Path], columns: Choice | None, only: int | None, report: Report
) -> Iterator[tuple[int, Record]]:
    number = 0
    for path in paths:
        try:
            for record in stream_records(path, columns):
                number += 1
                if only in (None, number):
                    yield number, record
                if only == number:
                    return
        except (ValueError, OSError) as error:
            if len(paths) == 1:
                raise
            report.bad_file(error)
    if only is not None:
        raise Refusal(
            _("There is no record {wanted}: the last is {last}.", wanted=only, last=number)
        )
