"""The buttons that open and save files, and the lines that say how it went."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NoReturn

import ipywidgets

from ionoteach.arguments import Refusal
from ionoteach.drawing.still import as_text
from ionoteach.language import _
from ionoteach.viewer.upload import Upload


class Status(ipywidgets.HTML):
    """A bold line that says what a button did, or why it could not."""

    sentence = ""

    def say(self, sentence: str) -> None:
        self.sentence = sentence
        self.value = paragraph([sentence], "font-weight:bold;white-space:pre-line")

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


def nothing_yet() -> NoReturn:
    """The scene of an explorer that has not opened its file."""
    raise Refusal(_("Working…"))


def paragraph(sentences: Iterable[str], style: str = "") -> str:
    """HTML that shows the sentences as they are."""
    text = as_text(" ".join(sentences))
    return f'<div style="line-height:1.4;overflow-wrap:anywhere;{style}">{text}</div>'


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
