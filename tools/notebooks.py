"""Rerun the notebooks, and rebuild the Indonesian edition: `python -m tools.notebooks [NAME ...]`.

The English notebooks are the source. They keep their text and get fresh outputs.
"""

import argparse
import hashlib
import json
import sys
import tempfile
from base64 import b64decode, b64encode
from html import escape
from io import BytesIO
from pathlib import Path
from textwrap import shorten

import matplotlib
import nbformat
from jupyter_client.manager import KernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from PIL import Image

from ionoteach.drawing.canvas import compact_png, data_url
from ionoteach.homework.cells import keep_stills
from ionoteach.language import LANGUAGES
from tools import catalogues, lessons

# Runs before the first cell. A plot's plain text is then its title, axes and legend.
_DESCRIBE_PLOTS = """
import matplotlib.figure, ionoteach.drawing.style
matplotlib.figure.Figure._repr_mimebundle_ = (
    lambda figure, describe=ionoteach.drawing.style.describe, **_: {"text/plain": describe(figure)}
)
del matplotlib, ionoteach
"""


def execute(notebook: NotebookNode, kernel: KernelManager | None = None) -> NotebookNode:
    """Run `notebook` from the top, and keep what reads well with no kernel.

    It runs in `kernel`, or in a new one in an empty folder.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(
            notebook,
            km=kernel,
            timeout=600,
            kernel_name="python3",
            coalesce_streams=True,
            record_timing=False,
            store_widget_state=False,
            resources={"metadata": {"path": folder}},
        )
        notebook.cells.insert(0, nbformat.v4.new_code_cell(_DESCRIBE_PLOTS))
        try:
            client.execute()
        finally:
            del notebook.cells[0]
            if client.kc:  # still open where the kernel is not nbclient's own
                client.kc.stop_channels()
    keep_stills(notebook)
    for cell in notebook.cells:
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "image/png" in data and "text/html" not in data:
                _add_alt_text(data)
    notebook.metadata["ionoteach"]["matplotlib"] = matplotlib.__version__
    return notebook


def _add_alt_text(data: dict[str, str]) -> None:
    """JupyterLab gives a bare PNG no text for a screen reader, so the plot is also kept as HTML."""
    with Image.open(BytesIO(b64decode(data["image/png"]))) as image:
        png = compact_png(image.convert("RGB"))
    data["image/png"] = b64encode(png).decode("ascii")
    data["text/html"] = (
        f'<img src="{data_url(png)}" alt="{escape(data["text/plain"])}" '
        'style="max-width:100%;height:auto">'
    )


def rebuild(name: str, language: str) -> None:
    """Run one notebook and store it. Where an edit would be lost, raise ValueError instead."""
    path = lessons.stored_path(name, language)
    before = _content(path)
    notebook = lessons.notebook(name, language)
    if language != "en":
        notebook.metadata.ionoteach["built"] = _fingerprint(notebook)
        if before:
            _require_no_edit(nbformat.reads(before.decode(), as_version=4), notebook, name)
    try:
        execute(notebook)
    except CellExecutionError as error:
        raise ValueError(f"a cell stopped with {error.ename}: {error.evalue}") from error
    if _content(path) != before:
        raise ValueError("it was saved while it ran. Run this command again.")
    path.parent.mkdir(exist_ok=True)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.exists() else b""


def _fingerprint(notebook: NotebookNode) -> str:
    """Changes with whatever a person can edit: a cell's text, its tags or its slide."""
    edits = [
        (cell.source, cell.metadata.get("tags") or None, _slide_type(cell) or None)
        for cell in notebook.cells
    ]
    return hashlib.sha256(json.dumps(edits).encode()).hexdigest()[:12]


def _slide_type(cell: NotebookNode) -> str:
    return cell.metadata.get("slideshow", {}).get("slide_type", "")


def _require_no_edit(stored: NotebookNode, new: NotebookNode, name: str) -> None:
    """A translated notebook may be replaced if it is as we built it, or says what `new` says."""
    built = stored.metadata.get("ionoteach", {}).get("built")
    if _fingerprint(stored) not in (built, _fingerprint(new)):
        texts = {cell.source for cell in new.cells}
        changed = "".join(
            f"\n  {_opening(c.source)}" for c in stored.cells if c.source not in texts
        )
        raise ValueError(
            f"it has been edited. Put new wording into translations/{name}.po, and new cells or "
            f"tags into the English notebook. Or delete it, to have it built afresh.{changed}"
        )


def _opening(text: str) -> str:
    return shorten(text, 90, placeholder=" ...")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=lessons.NAMES, metavar="NAME")
    parser.add_argument("--lang", choices=LANGUAGES, help="default: both")
    arguments = parser.parse_args()
    names = [Path(name).stem for name in arguments.names]
    if unknown := set(names) - set(lessons.NAMES):
        parser.error(f"there is no notebook {min(unknown)}")
    status = 0
    for name in names:
        for language in [arguments.lang] if arguments.lang else LANGUAGES:
            path = lessons.stored_path(name, language).relative_to(lessons.ROOT).as_posix()
            try:
                rebuild(name, language)
                print(path, flush=True)
            except ValueError as error:
                print(f"{path} is left as it was: {error}", file=sys.stderr)
                status = 1
        for paragraph in catalogues.untranslated(name):
            print(f"Translate in translations/{name}.po: {_opening(paragraph)}", file=sys.stderr)
    return status


if __name__ == "__main__":
    raise SystemExit(main())
