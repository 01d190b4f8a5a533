"""The file that `ionoteach invert --plot` writes."""

from __future__ import annotations

import os
from io import BytesIO
from pathlib import Path

from ionoteach.arguments import Refusal
from ionoteach.language import _
from ionoteach.measured.results import Result

FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps")


def check_plot_path(path: Path) -> None:
    """Refuse, before any work, a path that cannot be written or that holds something."""
    if _is_taken(path):
        raise Refusal(
            _("{path} exists, and --plot replaces nothing. Choose another name.", path=path)
        )
    if path.suffix.lower() not in FORMATS:
        raise Refusal(
            _(
                "{path}: the name for --plot must end in one of {endings}",
                path=path,
                endings=" ".join(FORMATS),
            )
        )
    if not path.parent.is_dir():
        raise Refusal(_("{path}: there is no folder {folder}.", path=path, folder=path.parent))
    if not os.access(path.parent, os.W_OK):
        raise Refusal(_("{path}: the folder cannot be written to.", path=path))


def save_plot(path: Path, results: list[Result], h0: float) -> None:
    """Draw one record's ionogram and profile, or a map of many."""
    from ionoteach.viewer.figures import map_figure, result_figure

    figure = map_figure(results) if len(results) > 1 else result_figure(results[0], h0=h0)
    figure.savefig(picture := BytesIO(), format=path.suffix[1:].lower(), dpi=150)
    check_plot_path(path)  # the work may have taken minutes
    path.write_bytes(picture.getvalue())


def _is_taken(path: Path) -> bool:
    """An empty file, such as a script's temporary one, has nothing to lose."""
    return path.exists() and not (path.is_file() and path.stat().st_size == 0)
