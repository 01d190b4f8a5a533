"""From a stored notebook to what its web page shows, for a reader who has no kernel."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ionoteach.homework.cells import tags
from ionoteach.homework.verdict import unanswered
from ionoteach.language import _
from tools.web.forms import exercise_form, explorer_form
from tools.web.pictures import move_out
from tools.web.recorder import Recording, explorer_call

_CHECK = re.compile(r"""^check\(["']([\w.]+)["'],.*\)\Z""", re.MULTILINE)
_BLANK = re.compile(r"^\w+ = \.\.\.(  #.*)?$", re.MULTILINE)
_PERCENTAGE = re.compile("%|per ?cent|persen")


@dataclass(frozen=True)
class Edition:
    """One language's pages, as they are being built."""

    language: str
    media: Path  # the folder of pictures and recordings, beside the pages
    recordings: Mapping[str, Recording | None]  # by the call that shows the explorer
    lite: bool

    def notebook_link(self, name: str, cell: str = "") -> str:
        """Where the reader gets Python: in the browser if the site has it, or else as a file."""
        up, folder = ("", "") if self.language == "en" else ("../", f"{self.language}/")
        words = _("Download the notebook, for JupyterLab")
        file = f'<a class="download" href="{up}notebooks/{folder}{name}.ipynb" download>{words}</a>'
        if not self.lite:
            return file
        address = f"{up}lite/notebooks/index.html?path={folder}{name}.ipynb"
        address += f"#cell-id={cell}" if cell else ""
        words = _("Open the notebook in your browser")
        return f'<a class="lite" href="{address}">{words}</a>{file}'


def for_the_web(notebook: NotebookNode, name: str, edition: Edition) -> NotebookNode:
    """The cells that are not tagged `notebook-only`.

    Each gets the anchor that JupyterLab knows it by, so only `.ipynb` changes in links.
    """
    cells, before = [], ""
    helped = {a.id for a, b in pairwise(notebook.cells) if tags(b) & {"hint", "solution"}}
    for cell in notebook.cells:
        if "notebook-only" in tags(cell):
            continue
        cells.append(_html(f'<div id="cell-id={cell.id}"></div>'))
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(\]\([\w./-]+)\.ipynb(?=[#)])", r"\1.html", cell.source)
            cells.append(cell)
        else:
            question = before if cell.id in helped else ""
            cells += _code(cell, question, edition, edition.notebook_link(name, cell.id))
        before = cell.source
    if any(cell.cell_type == "code" for cell in notebook.cells):  # after the opening words
        words = _("Where the text asks you to run or change a cell, do that in the notebook.")
        cells.insert(2, _needs_python(words, edition.notebook_link(name)))
    notebook.cells = cells
    return notebook


def _code(cell: NotebookNode, question: str, edition: Edition, link: str) -> list[NotebookNode]:
    """What stands for a code cell. `question` is the exercise that it answers, if any."""
    call = explorer_call(cell.source)
    if recording := edition.recordings.get(call or ""):
        form = _html(explorer_form(recording, edition.media.name))
        cell.outputs = []
        return [cell, form] if len(ast.parse(cell.source).body) > 1 else [form]

    waiting = unanswered()._heading()
    cell.outputs = [o for o in cell.outputs if not _data(o, "text/plain").startswith(waiting)]
    is_still = any("ionoteach-still" in _data(output, "text/html") for output in cell.outputs)
    for output in cell.outputs:
        if html := _data(output, "text/html"):
            html = re.sub(r'<p class="ionoteach-wake">.*?</p>', "", html)
            output.data = {"text/html": move_out(html, edition.media)}
    if is_still:
        return [cell, _needs_python(_("This picture needs Python to move."), link)]

    if not (check := _CHECK.search(cell.source.strip())):
        return [cell, _needs_python(_("This exercise needs Python."), link)] if question else [cell]
    if not (boxes := exercise_form(check[1], bool(_PERCENTAGE.search(question)))):
        return [cell, _needs_python(_("This answer needs Python to check it."), link)]
    cell.source = _BLANK.sub("", _CHECK.sub("", cell.source.strip())).strip()  # what is given
    return [cell, _html(boxes)] if cell.source else [_html(boxes)]


def _data(output: NotebookNode, kind: str) -> str:
    return output.get("data", {}).get(kind, "")


def _needs_python(words: str, link: str) -> NotebookNode:
    return _html(f'<p class="needs-python">{words} {link}</p>')


def _html(line: str) -> NotebookNode:
    return nbformat.v4.new_markdown_cell(line)
