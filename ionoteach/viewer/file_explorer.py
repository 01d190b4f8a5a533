"""Step through records, from the synthetic day or from the student's own files."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import ipywidgets

from ionoteach.arguments import Refusal
from ionoteach.drawing.controls import slider
from ionoteach.drawing.live import Live
from ionoteach.files.read import read_ionograms
from ionoteach.language import _, get_language
from ionoteach.measured.ionogram import Record
from ionoteach.measured.synthetic import synthetic_day
from ionoteach.viewer.plots import day_scene
from ionoteach.viewer.results import PROFILE_HEADER, Result, invert_record
from ionoteach.viewer.transfer import Notes, Status, fetch_jicamarca, nothing_yet, row, save_csv


def file_explorer(path: str | os.PathLike[str] | None = None) -> FileExplorer:
    """Upload, paste or download ionograms, step through them, and save their profiles as CSV.

    A latitude and longitude give the magnetic field to a record that has no place.

    Parameters
    ----------
    path : str or path, optional
        A table or an SAO file to open with. Without one, it opens with the synthetic day.

    Returns
    -------
    FileExplorer
        Buttons and boxes for the file, and a slider for the `record`. Its ``results`` has one
        item for each record on show, with its ``record``, ``profile`` and ``peak``, or None.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> print(widgets.file_explorer().summary())
    A synthetic day over Kototabang: a profile for 48 of 48 records. ...
    """
    return FileExplorer(path)


def _invert(records: list[Record], start: str = "auto") -> list[Result]:
    return [invert_record(k, record, start=start) for k, record in enumerate(records, 1)]


@cache
def synthetic_results(start: str, language: str) -> list[Result]:
    """The synthetic day, inverted. It is kept for each language, which its notes are in."""
    return _invert(synthetic_day(), start)


class FileExplorer(Live):
    """See `file_explorer`."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        status = self._status = Status()
        self._text = ipywidgets.Textarea(
            placeholder=_("Paste readings here: f (MHz); h′ (km)"),
            rows=2,
            layout={"flex": "1 1 220px"},
        )
        self._columns = self._box(_("columns f, h′"), _("automatic"), "190px")
        self._place = [self._box(_("latitude"), _("°N")), self._box(_("longitude"), _("°E"))]
        self._files: Sequence[tuple[str, bytes | Path]] = []
        self._notes = Notes()
        sources = row(
            status.upload(self._read, multiple=True),
            self._text,
            status.button(_("Read the text"), self._paste),
        )
        actions = row(
            self._columns,
            *self._place,
            status.button(_("Jicamarca day"), self._download),
            status.button(_("Synthetic day"), self._synthetic),
            status.button(_("Save CSV"), self._save),
        )
        super().__init__(nothing_yet, {}, above=[sources, actions, status], below=[self._notes])
        status.attempt(self._synthetic)
        if path is not None:
            status.attempt(lambda: self._read([(Path(path).name, Path(path))]))

    def summary(self) -> str:
        return f"{self._status.sentence} {self.sentence}"

    def _box(self, label: str, example: str, width: str = "135px") -> ipywidgets.Text:
        box = ipywidgets.Text(description=label, placeholder=example, continuous_update=False)
        box.style.description_width, box.layout.width = "initial", width
        box.observe(self._read_again, "value")
        return box

    def _placed(self, record: Record) -> Record:
        """The record at the place that was typed, unless it has its own. A place gives a field."""
        typed = [box.value.strip().replace(",", ".").replace("−", "-") for box in self._place]
        if not any(typed) or record.ionogram.latitude is not None:
            return record
        try:
            latitude, longitude = map(float, typed)
        except ValueError:
            raise Refusal(_("Type both latitude and longitude in degrees, or neither.")) from None
        ionogram = replace(record.ionogram, latitude=latitude, longitude=longitude)
        return replace(record, ionogram=ionogram)

    def _synthetic(self) -> str:
        self._files = []
        results = synthetic_results("auto", get_language())
        return self._show(results, _("A synthetic day over Kototabang"), synthetic=True)

    def _download(self) -> str:
        return self._read([("Jicamarca Radio Observatory", fetch_jicamarca())])

    def _paste(self) -> str:
        if not self._text.value.strip():
            raise Refusal(_("Paste two columns into the box first: frequency and height."))
        return self._read([(_("Pasted readings"), self._text.value.encode("utf-8", "replace"))])

    def _read_again(self, change: object) -> None:
        if self._files:
            self._status.attempt(lambda: self._read(self._files))

    def _read(self, files: Sequence[tuple[str, bytes | Path]]) -> str:
        self._files = files  # even if they are refused: a choice of columns may mend that
        records, failures = [], []
        for name, source in files:
            try:
                records += read_ionograms(source, columns=self._columns.value)
            except (Refusal, OSError) as error:
                failures.append(str(error) if isinstance(source, Path) else f"{name}: {error}")
        if not records:
            raise Refusal(failures[0])
        name = files[0][0] if len(files) == 1 else _("{count} files", count=len(files))
        sentence = self._show(_invert([self._placed(record) for record in records]), name)
        if len(files) == 1 and self.results[0].profile:  # a table's note says what was read
            sentence = " ".join([sentence, *records[0].notes[:1]])
        return " ✗ ".join([sentence, *failures])

    def _show(self, results: list[Result], name: str, synthetic: bool = False) -> str:
        inverted = sum(result.profile is not None for result in results)
        if not inverted:
            raise Refusal(f"{name}: {results[0].headline()}")
        self.results, self._stem = results, "synthetic-profiles" if synthetic else "profiles"
        sliders = {"record": slider(_("record"), 1, 1, len(results))} if results[1:] else {}
        for control in sliders.values():
            control.observe(lambda change: self._show_notes(change.new), "value")
        self._show_notes(1)
        self.load(partial(day_scene, results, synthetic), sliders)
        return _(
            "{name}: a profile for {inverted} of {count} records.",
            name=name,
            inverted=inverted,
            count=len(results),
        )

    def _show_notes(self, number: int) -> None:
        self._notes.show(self.results[number - 1])

    def _save(self) -> str:
        """The table that `ionoteach invert` prints."""
        return save_csv(
            self._stem, PROFILE_HEADER + "".join(map(Result.profile_rows, self.results))
        )
