"""The buttons that open and save files, and the lines that say how it went."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import anywidget
import ipywidgets
import traitlets

from ionoteach.arguments import Refusal
from ionoteach.drawing.live import as_text
from ionoteach.language import _
from ionoteach.viewer.results import Result

MAX_MEGABYTES = 40


class Upload(anywidget.AnyWidget, ipywidgets.FileUpload):
    """`value` gets the "name" and "content" of each file, or else `error` gets a sentence.

    Files are sent in pieces: Jupyter drops a message of over 10 MB without a word.
    """

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    limit = traitlets.Int(MAX_MEGABYTES * 10**6).tag(sync=True)
    value: Any = traitlets.Tuple()

    def __init__(self, **options: Any) -> None:
        super().__init__(description=_("Upload"), **options)
        self._arriving: list[dict[str, Any]] = []
        self.on_msg(Upload._receive)

    def _receive(self, message: dict[str, Any], buffers: list[memoryview]) -> None:
        match message["event"]:
            case "too large":
                self.error = _(
                    "An upload may be up to {megabytes} MB. Choose less, or a smaller file.",
                    megabytes=MAX_MEGABYTES,
                )
            case "start":
                self._arriving = [{"name": n, "content": bytearray()} for n in message["names"]]
            case "piece":
                self._arriving[message["index"]]["content"] += buffers[0]
            case "end":
                self.value, self._arriving = self._arriving, []


class Status(ipywidgets.HTML):
    """A bold line that says what a button did, or why it could not."""

    sentence = ""

    def say(self, sentence: str) -> None:
        self.sentence = sentence
        self.value = _paragraph(sentence, "font-weight:bold;white-space:pre-line")

    def attempt(self, action: Callable[[], str]) -> None:
        """Do it, and say its sentence. A refusal is a sentence too, and what was on show stays."""
        self.say(_("Working…"))
        try:
            self.say(action())
        except Refusal as refusal:
            self.say(f"✗ {refusal}")

    def button(self, label: str, action: Callable[[], str]) -> ipywidgets.Button:
        """A button that attempts `action`."""
        button = ipywidgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda button: self.attempt(action))
        return button

    def upload(self, read: Callable[[list[tuple[str, bytes]]], str], **options: Any) -> Upload:
        """A button that hands `read` the name and the content of each chosen file."""
        button = Upload(**options)

        def uploaded(change: object) -> None:
            files = sorted((file["name"], bytes(file["content"])) for file in button.value)
            if files:
                button.value = ()  # frees the memory
                self.attempt(lambda: read(files))
            elif button.error:
                self.say(f"✗ {button.error}")
                button.error = ""

        button.observe(uploaded, ["value", "error"])
        return button


class Notes(ipywidgets.HTML):
    """A profile's notes, whole, one to a line."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("ionoteach-notes")

    def show(self, result: Result | None) -> None:
        """Those that the result's headline does not say already."""
        notes = result.notes if result and result.profile else ()
        lines = [f"• {note}" for note in notes if result and note != result.headline()]
        self.value = _paragraph("\n".join(lines), "white-space:pre-line")


def nothing_yet() -> NoReturn:
    """The scene of an explorer that has not opened its file."""
    raise Refusal(_("Working…"))


def _paragraph(text: str, style: str) -> str:
    """HTML that shows the text as it is."""
    return f'<div style="line-height:1.4;overflow-wrap:anywhere;{style}">{as_text(text)}</div>'


def row(*widgets: ipywidgets.Widget) -> ipywidgets.HBox:
    """Side by side, on as many lines as a narrow screen needs."""
    return ipywidgets.HBox(widgets, layout={"flex_flow": "row wrap", "grid_gap": "0 8px"})


def unused_path(stem: str | Path, suffix: str) -> Path:
    """The first of stem-1, stem-2, … that no file has."""
    paths = (Path(f"{stem}-{k}{suffix}") for k in itertools.count(1))
    return next(path for path in paths if not os.path.lexists(path))


def save_csv(stem: str, text: str) -> str:
    """Write a new file beside the notebook, and say so."""
    path = unused_path(stem, ".csv")
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise Refusal(
            _("{name} cannot be written ({cause}).", name=path, cause=error.strerror)
        ) from error
    return _("Saved as {name}. To keep it, right-click it in the file list: Download.", name=path)
