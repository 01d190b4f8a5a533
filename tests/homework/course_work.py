"""What the tests of `handout` and `mark` write their notebooks and run the commands with."""

import contextlib
import csv
import io
from copy import deepcopy

import nbformat
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as markdown
from nbformat.v4 import new_notebook

from ionoteach.command import main

IMPORTS = "import numpy as np\nfrom ionoteach.exercises import check, define, yours_or_ours"


def tagged(tag, source, kind=code):
    return kind(source, metadata={"tags": [tag]})


def secret(source):
    return tagged("solution", source)


def save(path, *cells):
    """A lecturer's notebook, under a title and the imports. A plain text is a code cell."""
    cells = [code(cell) if isinstance(cell, str) else cell for cell in cells]
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=[markdown("# Homework"), code(IMPORTS), *cells]), path)
    return path


def command(*words):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as err,
    ):
        status = main([str(word) for word in words])
    return status, out.getvalue(), err.getvalue()


def handed_out(master):
    status, _out, err = command("handout", master.parent.parent / "out", "--from", master)
    assert status == 0, err
    return nbformat.read(master.parent.parent / "out" / master.name, 4)


def marked(*words):
    """The CSV's rows, by the stem of each file's name."""
    status, out, err = command("mark", *words)
    assert status == 0, err
    assert out.startswith("file,name,number,lesson,right,total,note")
    rows = csv.DictReader(io.StringIO(out))
    return {row["file"].replace("\\", "/").rpartition("/")[2].split(".")[0]: row for row in rows}


def results(row):
    return " ".join(filter(None, list(row.values())[7:]))


def answered(edition, name, number, changes=(), first=(), last=()):
    """A student's copy. `first` are further cells under their name, and `last` at the end."""
    notebook = deepcopy(edition)
    identity = {'name = ""': f"name = {name!r}", 'number = ""': f"number = {number!r}"}
    for cell in notebook.cells:
        for old, new in (identity | dict(changes)).items():
            cell.source = cell.source.replace(old, new)
    notebook.cells[3:3] = map(code, first)
    notebook.cells += map(code, last)
    return notebook
