"""Worksheets and their key as PDF files."""

import os
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path

import matplotlib.style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from tqdm import tqdm

from ionoteach.homework.worksheets.key import key_pages
from ionoteach.homework.worksheets.problems import problems
from ionoteach.homework.worksheets.sheet import sheet
from ionoteach.language import _

CLASS_FILE = "class.pdf"


def write_worksheets(folder: Path, students: int, seed: int) -> Path:
    """Write a PDF for each student, one for the class and the key, and return the key's path.

    If any of the names is taken, nothing is written.
    """
    tasks = problems(students, seed)
    sheets = [folder / f"worksheet-{student:03}.pdf" for student in range(1, students + 1)]
    key = folder / "answer-key.pdf"
    if folder.exists() and not folder.is_dir():
        raise ValueError(_("{path} is a file. Name a folder for the worksheets.", path=folder))
    for path in [key, folder / CLASS_FILE, *sheets]:
        if os.path.lexists(path):
            raise ValueError(_("{path} is already there. Name another folder.", path=path))
    folder.mkdir(parents=True, exist_ok=True)
    with matplotlib.style.context("default"):  # a user's own settings could change the scale
        _write(key, key_pages(tasks, seed))

        def pages() -> Iterator[Figure]:
            for index, path in enumerate(tqdm(sheets, disable=None, leave=False)):
                _write(path, [page := sheet(tasks[index], student=index + 1)])
                yield page

        _write(folder / CLASS_FILE, pages())
    return key


def _write(path: Path, pages: Iterable[Figure]) -> None:
    content = BytesIO()
    with PdfPages(content, metadata={"CreationDate": None}) as pdf:  # a date would change the bytes
        for page in pages:
            pdf.savefig(page)
    with path.open("xb") as file:
        file.write(content.getvalue())
