"""An upload button that sends its files in pieces.

Jupyter drops a message of over 10 MB without a word, and a phone's photograph can be larger.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from ionoteach.language import _

MAX_MEGABYTES = 40


class Upload(anywidget.AnyWidget, ipywidgets.FileUpload):
    """`value` gets the "name" and "content" of each file, or else `error` gets a sentence."""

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
