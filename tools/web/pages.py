"""What Sphinx reads: the notebooks with their links turned to pages, and the reference."""

import re
from importlib import import_module
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ionoteach.language import _, set_language

PUBLIC_MODULES = [
    "ionoteach",
    "ionoteach.symbolic",
    "ionoteach.widgets",
    "ionoteach.figures",
    "ionoteach.exercises",
    "ionoteach.display",
]


def write_sources(notebooks: Path, source: Path, language: str) -> None:
    """Fill the new folder `source` with one edition."""
    source.mkdir()
    paths = sorted(notebooks.glob("*.ipynb"))
    for path in paths:
        nbformat.write(_for_the_web(nbformat.read(path, as_version=4)), source / path.name)
    contents = [path.stem for path in paths]
    if language == "en":  # docstrings are not translated
        (source / "reference.rst").write_text(_reference(), encoding="utf-8")
        contents.append("reference")
    (source / "index.md").write_text(_index(contents, language), encoding="utf-8")


def _for_the_web(notebook: NotebookNode) -> NotebookNode:
    """Each cell gets the anchor that JupyterLab knows it by, so only `.ipynb` changes in links."""
    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(\]\([\w./-]+)\.ipynb(?=[#)])", r"\1.html", cell.source)
        cells += [nbformat.v4.new_markdown_cell(f'<div id="cell-id={cell.id}"></div>'), cell]
    notebook.cells = cells
    return notebook


def _index(contents: list[str], language: str) -> str:
    set_language(language)
    blocks = [
        "# ionoteach",
        _("A course on how a radio echo becomes the true height of the ionosphere."),
        _(
            "These pages are for reading. To move the sliders and have your answers checked, "
            "open the same lessons in JupyterLab."
        ),
        "```{toctree}\n:maxdepth: 1\n\n" + "\n".join(contents) + "\n```",
    ]
    if "reference" not in contents:
        blocks.append("[" + _("Reference, in English") + "](../reference.html)")
    return "\n\n".join(blocks)


def _reference() -> str:
    blocks = ["Reference\n=========", "Units are MHz, km, degrees and m⁻³."]
    for name in PUBLIC_MODULES:
        members = ", ".join(import_module(name).__all__)
        blocks.append(f"{name}\n{'-' * len(name)}")
        blocks.append(f".. automodule:: {name}\n   :members: {members}")
    return "\n\n".join(blocks) + "\n"
