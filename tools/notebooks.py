"""Regenerate the stored notebooks, pictures included: `python -m tools.notebooks [NAME ...]`."""

import argparse
import base64
import tempfile
from io import BytesIO

import matplotlib
import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image

from ionoteach.display import markup
from ionoteach.language import LANGUAGES
from tools import lessons

WIDGET = "application/vnd.jupyter.widget-view+json"


def execute(notebook: NotebookNode) -> NotebookNode:
    """Run `notebook` from the top in an empty folder, and keep what reads well with no kernel."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        NotebookClient(
            notebook,
            timeout=600,
            record_timing=False,
            store_widget_state=False,
            resources={"metadata": {"path": folder}},
        ).execute()
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata["ionoteach"]["matplotlib"] = matplotlib.__version__
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [still for output in cell.outputs for still in _stills(output)]
    return notebook


def _stills(output: NotebookNode) -> list[NotebookNode]:
    """A widget becomes its picture and its sentence, since no kernel will be there to run it."""
    data = output.get("data", {})
    if "image/png" in data:
        data["image/png"] = _compact(data["image/png"])
    if data.pop(WIDGET, None) is None:
        return [output]
    sentence = {
        "text/plain": data["text/plain"],
        "text/html": f"<p>{markup(data['text/plain'])}</p>",
    }
    return [output, nbformat.v4.new_output("display_data", sentence)]


def _compact(png: str) -> str:
    """The picture in 256 colours, a third of the size to download."""
    picture = Image.open(BytesIO(base64.b64decode(png))).convert("RGB")
    file = BytesIO()
    picture.quantize(256, method=Image.Quantize.MAXCOVERAGE).save(file, "png", optimize=True)
    return base64.b64encode(file.getvalue()).decode("ascii")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=lessons.NAMES, metavar="NAME")
    parser.add_argument("--lang", choices=LANGUAGES, help="default: both")
    arguments = parser.parse_args()
    for language in [arguments.lang] if arguments.lang else LANGUAGES:
        for name in arguments.names:
            notebook = execute(lessons.notebook(name, language))
            path = lessons.stored_path(name, language)
            path.parent.mkdir(exist_ok=True)
            path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
            print(path.relative_to(lessons.ROOT))


if __name__ == "__main__":
    main()
