"""Files into and out of an explorer: upload, download and save, and lines that say how it went."""

from __future__ import annotations

import itertools
import logging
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

# Real soundings are not part of the course: each student fetches their own copy.
# Jicamarca Radio Observatory, Peru, 11 May 2024. The file states no licence.
DAY_ADDRESS = (
    "https://raw.githubusercontent.com/TAOGenna/inversion-algorithm-plasma-frequency-profile/"
    "45799b104ac00f1f46ff50bbca50768b9052ff28/sao_files/JI91J_20240511(132).SAO"
)
DAY_SHA256 = "f03cf87544a1eb4957b3708cb02c28e3939d25346a11ac66fef976b2286b4a6e"
# A VIPIR sounder's ionogram, from the examples of pynasonde (MIT licence).
PICTURE_ADDRESS = (
    "https://raw.githubusercontent.com/shibaji7/pynasonde/"
    "dfd17f3f90a0606ec2cdae2f8cb7404a3af197d6/docs/examples/figures/ionogram_from_riq.png"
)
PICTURE_SHA256 = "3aac1a11f6f7ae62007e8543390eb24b9f71ccca2ae7132f999792ca993dcf3b"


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


def save_over(path: Path, content: bytes, known: bytes | None) -> None:
    """Replace the file, all or nothing. One that no longer holds what is `known` is kept as .old.

    That is a damaged file, or one that another explorer has written since.
    """
    draft = path.with_suffix(".draft")
    draft.write_bytes(content)
    if path.exists() and path.read_bytes() != known:
        path.rename(unused_path(path.with_suffix(""), ".old"))
    draft.replace(path)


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


def fetch_jicamarca() -> Path:
    """A day of 230 records. IONOTEACH_JICAMARCA_URL names a mirror."""
    address = os.environ.get("IONOTEACH_JICAMARCA_URL", DAY_ADDRESS)
    return _fetch(address, DAY_SHA256, "JI91J_20240511.SAO")


def fetch_picture() -> Path:
    """A picture of one ionogram. IONOTEACH_PICTURE_URL names a mirror."""
    address = os.environ.get("IONOTEACH_PICTURE_URL", PICTURE_ADDRESS)
    return _fetch(address, PICTURE_SHA256, "vipir.png")


def _fetch(address: str, sha256: str, name: str) -> Path:
    """The checked file, from the user's cache (or IONOTEACH_CACHE), or else from the network."""
    import pooch
    from requests import RequestException

    cache = os.environ.get("IONOTEACH_CACHE") or pooch.os_cache("ionoteach")
    # In a browser, a User-Agent of our own would force a CORS preflight, which a host may refuse.
    downloader = pooch.HTTPDownloader(timeout=20, headers={"User-Agent": None})
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        return Path(pooch.retrieve(address, f"sha256:{sha256}", name, cache, None, downloader))
    except RequestException as error:
        raise Refusal(
            _(
                "The download failed ({cause}). Check the connection, or upload a file.",
                cause=type(error).__name__,
            )
        ) from error
    except OSError as error:
        raise Refusal(
            _(
                "The download cannot be kept in {folder} ({cause}). "
                "Set IONOTEACH_CACHE to a folder that you can write in.",
                folder=cache,
                cause=error.strerror or type(error).__name__,
            )
        ) from error
    except ValueError as error:
        raise Refusal(
            _("The download is not the expected file: its checksum differs, so it was discarded.")
        ) from error
    finally:
        logger.setLevel(level)
