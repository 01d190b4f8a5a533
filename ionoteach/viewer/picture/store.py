"""The student's clicks on disk, so that they outlive the kernel."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import os
from pathlib import Path

from IPython import get_ipython

from ionoteach.viewer.picture.clicks import Clicks
from ionoteach.viewer.status import unused_path

FOLDER = "ionoteach-clicks"
SYNTHETIC = "synthetic"


def key_of(content: bytes) -> str:
    """A picture is known by its content, so that it may be renamed, moved or uploaded again."""
    return hashlib.sha256(content).hexdigest()[:16]


def _this_notebook() -> str:
    """The running notebook's file name, or else the running cell's id, as in JupyterLite."""
    kernel = getattr(get_ipython(), "kernel", None)
    cell = kernel.get_parent().get("metadata", {}).get("cellId", "") if kernel else ""
    return Path(os.environ.get("JPY_SESSION_NAME", "")).name or cell


class Store:
    """A folder beside the notebook, with one file of clicks for each picture's key.

    The notebooks of a folder share it, so each has its own note of which picture it has open.
    """

    def __init__(self) -> None:
        self.folder = Path.cwd() / FOLDER
        self._known: dict[str, bytes] = {}  # each file as we last read or wrote it
        self.own_note = self.folder / f"last-{key_of(os.fsencode(_this_notebook()))}"

    def load(self, key: str) -> Clicks | None:
        """The clicks on this picture, if there are any that can be read."""
        try:
            content = (self.folder / f"{key}.json").read_bytes()
            saved = json.loads(content)
            clicks = Clicks(
                float(saved["shape"]),
                [[float(x), float(y), str(kind)] for x, y, kind in saved["points"]],
                {box: str(text) for box, text in dict(saved["typed"]).items()},
                None if saved["logarithmic"] is None else bool(saved["logarithmic"]),
            )
        except (OSError, ValueError, TypeError, KeyError):
            return None
        self._known[key] = content
        return clicks

    def save(self, key: str, clicks: Clicks) -> None:
        """A file that is damaged, or that another explorer has written since, is kept too."""
        path, content = self.folder / f"{key}.json", json.dumps(dataclasses.asdict(clicks)).encode()
        if path.exists() and path.read_bytes() != self._known.get(key):
            path.rename(unused_path(self.folder / key, ".old"))
        self._write(path, content)
        self._known[key] = content

    def latest_ticks(self, shape: float) -> Clicks | None:
        """The calibration of the last picture of much this shape: another's could not fit."""
        paths = sorted(self.folder.glob("*.json"), key=lambda path: -path.stat().st_mtime_ns)
        keys = [path.stem for path in paths if path.stem != SYNTHETIC]
        for clicks in filter(None, map(Store().load, keys)):
            ticks = clicks.ticks_only(shape)
            if abs(clicks.shape / shape - 1) < 0.05 and ticks.points:
                return ticks
        return None

    def keep_upload(self, name: str, content: bytes) -> None:
        """An upload exists nowhere else, so each is copied, and noted as this notebook's."""
        self._write(self.folder / f"{key_of(content)}.picture", content)
        self._write(self.own_note, f"{key_of(content)} {name}".encode(errors="replace"))

    def last_upload(self) -> tuple[str, bytes] | None:
        """Its name and its content. Up to release 1.1, a folder had one note for all: "last"."""
        try:
            note = self.own_note if self.own_note.exists() else self.folder / "last"
            key, name = note.read_text(encoding="utf-8").split(" ", 1)
            return name, (self.folder / f"{key}.picture").read_bytes()
        except (OSError, ValueError):
            return None

    def forget_last_upload(self) -> None:
        """Its copy and its clicks stay."""
        self._write(self.own_note, b"")

    def _write(self, path: Path, content: bytes) -> None:
        """All or nothing, even if the power fails."""
        self.folder.mkdir(exist_ok=True)
        draft = path.with_suffix(".draft")
        draft.write_bytes(content)
        draft.replace(path)
