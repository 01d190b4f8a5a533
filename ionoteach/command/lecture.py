"""Gather the cells that are tagged `lecture` into one notebook, to show as slides."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ionoteach.command.handout import add_source
from ionoteach.homework.cells import tags
from ionoteach.language import _, set_language


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.ipynb")
    add_source(parser)


def run(arguments: Namespace) -> int:
    import nbformat

    from ionoteach.homework.files import masters

    set_language(arguments.lang)
    deck = nbformat.v4.new_notebook()
    for lesson in masters(arguments.source, arguments.lang).values():
        cells = [cell for cell in lesson.cells if "lecture" in tags(cell)]
        if cells:
            heading = lesson.cells[0].source.partition("\n")[0]
            slide = {"slideshow": {"slide_type": "slide"}}
            deck.cells += [nbformat.v4.new_markdown_cell(heading, metadata=slide), *cells]
            deck.metadata |= {k: v for k, v in lesson.metadata.items() if k != "ionoteach"}
    if not deck.cells:
        raise ValueError(_("No cell has the tag “lecture”."))
    for number, cell in enumerate(deck.cells):
        cell.id = f"cell-{number}"
        cell.metadata.tags = sorted(
            tags(cell) - {"lecture"}
        )  # or the next deck would hold it twice
    with arguments.file.expanduser().open("x", encoding="utf-8", newline="\n") as file:
        nbformat.write(deck, file)
    return 0
