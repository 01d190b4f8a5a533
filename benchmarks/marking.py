"""Time `ionoteach mark` on 30 answered copies of lesson 2, beside nbclient alone. Linux only."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from ionoteach.homework.edition import for_students
from tools import lessons

LESSON = "02-example"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=30)
    copies = parser.parse_args().copies
    notebook = for_students(lessons.notebook(LESSON, "en"), "en")
    for solution, check in lessons.solutions(LESSON):
        (cell,) = (cell for cell in notebook.cells if cell.source.endswith(check))
        cell.source = cell.source.removesuffix(check) + solution + check

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.ipynb") for number in range(copies)]
        for path in paths:
            nbformat.write(notebook, path)
        start = time.perf_counter()
        for path in paths:
            NotebookClient(nbformat.read(path, 4)).execute()
        plain = time.perf_counter() - start
        print(f"nbclient, one after another: {plain:.0f} s")

        cores = sorted(os.sched_getaffinity(0))
        for count in sorted({1, len(cores)}):
            os.sched_setaffinity(0, cores[:count])
            start = time.perf_counter()
            command = [sys.executable, "-m", "ionoteach", "mark", folder]
            table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
            seconds = time.perf_counter() - start
            assert table.count(",right,right,right,right,right\n") == copies
            print(f"mark on {count} core(s): {seconds:.0f} s, ratio {seconds / plain:.2f}")


if __name__ == "__main__":
    main()
