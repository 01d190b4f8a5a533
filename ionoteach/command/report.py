"""What `ionoteach invert` prints: rows on standard output, and all else on standard error."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import Any, TextIO, TypeVar

from ionoteach.files.account import runs
from ionoteach.language import _
from ionoteach.measured.results import Result

_T = TypeVar("_T")
_NUMBER = re.compile(r"(?<![\w.])[-+−]?\d+([.,]\d+)?(e[-+]?\d+)?")


class Report:
    """One record gets all its notes. Many get a line each, then each kind of note once."""

    def __init__(self) -> None:
        self.many = False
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

    def rows(self, text: str) -> None:
        self._write(text, sys.stdout)

    def bad_file(self, error: Exception) -> None:
        self.bad_files += 1
        self._say(f"ionoteach: {error}")

    def add(self, result: Result) -> None:
        self.records += 1
        self.inverted += result.profile is not None
        self._say(_("record {number}: {text}", number=result.number, text=result.headline()))
        for note in result.notes if result.profile is not None else ():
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
