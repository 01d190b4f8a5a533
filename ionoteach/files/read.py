"""Open a file, see from its content what it is, and hand it to the right reader."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from ionoteach.arguments import Refusal
from ionoteach.files.cells import MAX_LINE, Row, split_cells
from ionoteach.files.columns import Choice, parse_choice
from ionoteach.files.content import ZIP, encoding_of, refuse_other_formats, text_of
from ionoteach.files.overview import explained, refuse_running_pairs, turned_upright
from ionoteach.files.record import Record
from ionoteach.files.sao import read_sao
from ionoteach.files.sao_layout import looks_like_sao
from ionoteach.files.table import read_table
from ionoteach.files.xlsx import xlsx_rows
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram

#: A table of readings takes a few kB, and a day of SAO records about 2 MB.
MAX_TABLE_MB, MAX_SAO_MB = 20, 1000
#: After this many damaged records, and no good one, a file is given up.
MAX_DAMAGED = 10_000

Source = str | os.PathLike[str] | bytes | bytearray | memoryview
Columns = str | Sequence[str | int] | None


def read_ionograms(source: Source, columns: Columns = None) -> list[Record]:
    r"""Read the soundings in a table of readings (text or .xlsx) or a Digisonde SAO 4.x file.

    The kind of file is told from its content, not from its name.

    Parameters
    ----------
    source : path or bytes
        The file's path, or its content.
    columns : str or pair, optional
        A table's columns of frequency and of virtual height (or delay), by heading or by number
        from 1, as in "f,h'" or (2, 3). By default they are chosen by what their headings mean.
        Units are MHz and km unless a heading or the cells name others. A delay t becomes the
        virtual height h′ = ct/2.

    Returns
    -------
    list of Record
        One for each sounding, with its traces in MHz and km. For a table, the first of its
        `notes` says what was read and what was left out. A damaged record keeps its place, with
        no traces and a note that says why.

    Raises
    ------
    ValueError
        If nothing can be read. The message names the cause and the next step.

    Examples
    --------
    >>> [record] = read_ionograms(b"f (kHz);h (km)\n1500;210,5\n2000;220")
    >>> record.ionogram.traces["trace"](1.5)
    210.5
    >>> record.notes[0].partition(", ")[0]
    'Read 2 echoes: f from column “f (kHz)” in kHz'
    """
    return list(stream_records(source, columns))


def stream_records(source: Source, columns: Columns = None) -> Iterator[Record]:
    """As `read_ionograms`, one record at a time, so that memory does not grow with the file."""
    choice = parse_choice(columns)
    if isinstance(source, bytes | bytearray | memoryview):
        yield from _records(io.BytesIO(source), choice)
        return
    path = Path(source)
    try:
        if path.is_dir():
            raise Refusal(_("This is a folder. Name the files in it."))
        with path.open("rb") as file:
            yield from _records(file if path.is_file() else _drain(file), choice)
    except Refusal as error:
        raise Refusal(f"{path}: {error}") from None


def _drain(pipe: BinaryIO) -> BinaryIO:
    """A pipe has no size to check and cannot be read twice, so it is held in memory."""
    data = pipe.read(MAX_TABLE_MB * 10**6 + 1)
    _check_size(len(data), MAX_TABLE_MB)
    return io.BytesIO(data)


def _check_size(size: int, limit: int) -> None:
    if size > limit * 10**6:
        raise Refusal(_("The file is too large: the limit is {limit} MB.", limit=limit))


def _records(file: BinaryIO, choice: Choice | None) -> Iterator[Record]:
    head = file.read(4096)
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    if looks_like_sao(text_of(head)) and not head.startswith(ZIP):
        _check_size(size, MAX_SAO_MB)
        # Ending lines at LF alone keeps CR CR LF, left by a careless transfer, one line ending.
        newline = "\n" if b"\n" in head else "\r"
        with io.TextIOWrapper(file, encoding_of(head), "replace", newline) as lines:
            yield from _keep_places(read_sao(iter(lambda: lines.readline(MAX_LINE), "")))
    elif head.startswith(ZIP):
        _check_size(size, MAX_TABLE_MB)
        yield from _table(xlsx_rows(file), choice)
    else:
        if head.strip(b"\0"):
            refuse_other_formats(head)
        _check_size(size, MAX_TABLE_MB)
        text = text_of(file.read()).rstrip("\0\x1a")
        if not text.strip():
            raise Refusal(_("The file is empty."))
        yield from _table(split_cells(text), choice)


def _table(rows: list[Row], choice: Choice | None) -> Iterator[Record]:
    upright = turned_upright(rows)
    remarks = (_("The table was turned upright: each column counts as a line."),) if upright else ()
    try:
        refuse_running_pairs(rows)
        for record in _keep_places(read_table(upright or rows, choice)):
            yield replace(record, notes=record.notes + remarks)
    except Refusal as refusal:
        raise explained(Refusal(" ".join([str(refusal), *remarks])), upright or rows) from None


def _keep_places(results: Iterator[Record | Refusal]) -> Iterator[Record]:
    """Let an empty record stand for each damaged one, unless they are all damaged."""
    waiting, any_good = [], False
    for result in results:
        if isinstance(result, Refusal):
            waiting.append(Record(Ionogram({}), notes=(str(result),)))
        else:
            waiting.append(result)
            any_good = True
        if any_good:
            yield from waiting
            waiting = []
        elif len(waiting) > MAX_DAMAGED:
            break
    if not any_good:
        raise Refusal(waiting[0].notes[0])
