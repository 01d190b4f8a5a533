"""Open a file, see from its content what it is, and hand it to the right reader."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, TextIO

from ionoteach.arguments import Refusal
from ionoteach.files.blocks import turned_upright
from ionoteach.files.cells import MAX_LINE, Row, split_cells
from ionoteach.files.columns import Choice, parse_choice
from ionoteach.files.refusals import explained, no_trace, refuse_running_pairs
from ionoteach.files.sao import looks_like_sao, read_sao
from ionoteach.files.table import read_table
from ionoteach.files.xlsx import xlsx_rows
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram, Record

#: A table of readings takes a few kB, and a day of SAO records about 2 MB.
MAX_TABLE_MB, MAX_SAO_MB = 20, 1000
#: After this many damaged records, and no good one, a file is given up.
MAX_DAMAGED = 10_000
#: Those in which editors and spreadsheets save, likeliest first. With no such list a short table
#: may pass for Chinese, and with no order UTF-8 may pass for cp1252.
ENCODINGS = ["utf_8", "cp1252", "mac_roman", "cp850", "utf_32", "utf_16", "utf_16_le", "utf_16_be"]
#: This many bytes or characters show what kind of file it is.
_HEAD = 4096
_ZIP = b"PK\x03\x04"
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP|....ftyp", re.DOTALL
)
_PACKED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x28\xb5\x2f\xfd")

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
    Refusal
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
    head = file.read(_HEAD)
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    if head.startswith(_ZIP):
        _check_size(size, MAX_TABLE_MB)
        yield from _table(*xlsx_rows(file), choice)
    elif looks_like_sao(head.decode("ascii", "ignore")):  # a station's file, which may be long
        _check_size(size, MAX_SAO_MB)
        yield from _sao(io.TextIOWrapper(file, "utf-8-sig", "replace", _line_end(head)))
    else:
        _refuse_signatures(head)
        _check_size(size, MAX_TABLE_MB)
        text = text_of(file.read())
        if looks_like_sao(text[:_HEAD]):  # one that an editor has saved again
            yield from _sao(io.StringIO(text, _line_end(head)))
        else:
            yield from _table(split_cells(text), [], choice)


def _line_end(head: bytes) -> str:
    """Ending lines at LF alone keeps CR CR LF, left by a careless transfer, one line ending."""
    return "\n" if b"\n" in head else ""


def _sao(lines: TextIO) -> Iterator[Record]:
    with lines:
        yield from _keep_places(read_sao(iter(lambda: lines.readline(MAX_LINE), "")))


def _table(rows: list[Row], remarks: list[str], choice: Choice | None) -> Iterator[Record]:
    if upright := turned_upright(rows):
        remarks = [*remarks, _("The table was turned upright: each column counts as a line.")]
    try:
        refuse_running_pairs(rows)
        for record in _keep_places(read_table(upright or rows, choice)):
            yield replace(record, notes=(*record.notes, *remarks))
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


def text_of(data: bytes) -> str:
    """`data` as text, or a Refusal that says what else it is."""
    from charset_normalizer import from_bytes  # the web edition fetches it at its first use

    padding = len(data) - len(data.rstrip(b"\0"))
    data = data[: len(data) - padding // 4 * 4]  # up to three zeros may be part of a character
    # A table is mostly digits and marks, which the usual threshold takes for noise.
    matches = from_bytes(data, cp_isolation=ENCODINGS, threshold=1, preemptive_behaviour=False)
    best = next((m for name in ENCODINGS for m in matches if name in m.could_be_from_charset), None)
    text = str(best or "").rstrip("\0\x1a")
    if best is None or re.search(r"[\x00-\x08\x0e-\x19]", text[:_HEAD]):
        raise no_trace(_("This is a binary file, such as a raw sounding, with no scaled trace."))
    _refuse_markup(text[:_HEAD].lstrip())
    if not text.strip():
        raise Refusal(_("The file is empty."))
    return text


def _a_picture() -> Refusal:
    return Refusal(
        _("This is a picture. Click its trace with widgets.picture_explorer, as in lesson 9.")
    )


def _refuse_signatures(head: bytes) -> None:
    if _PICTURE.match(head):
        raise _a_picture()
    if head.startswith(b"%PDF"):
        raise Refusal(_("This is a PDF file. Copy its table into a text file or a spreadsheet."))
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal(
            _("This is an old .xls file, or one with a password. Save it as plain .xlsx or CSV.")
        )
    if head.startswith(_PACKED):
        raise Refusal(_("This is a compressed file. Unpack it first."))


def _refuse_markup(text: str) -> None:
    if text.startswith("<") and "<svg" in text:
        raise _a_picture()
    if re.match(r"(?i)<(!doctype html|html)", text):
        raise Refusal(_("This is a web page (HTML). Download the data file that it links to."))
    if "<SAORecord" in text:
        raise Refusal(_("This is SAO.XML, which is not read. Export the record as SAO 4.x text."))
    if re.match(r'<[?!A-Za-z]|\{\s*"|\[\s*[\[{]|\{\\rtf', text):
        raise Refusal(_("This is XML, JSON or rich text. Save the readings as a plain table."))
