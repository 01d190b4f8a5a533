"""Time and peak kernel memory of each whole lesson, beside a kernel that only imports."""

import sys
import tempfile
import time

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from tools import lessons

# Linux reports the peak in kB, and macOS in bytes.
PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


def measure(notebook: NotebookNode) -> tuple[float, float, float]:
    """Seconds in all and in the slowest cell, and the peak resident memory in MB."""
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
    starts: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        NotebookClient(
            notebook,
            store_widget_state=False,
            resources={"metadata": {"path": folder}},
            on_cell_execute=lambda **_cell: starts.append(time.perf_counter()),
        ).execute()
    slowest = max(end - start for start, end in zip(starts, starts[1:], strict=False))
    return starts[-1] - starts[0], slowest, int(notebook.cells[-1].outputs[0].text) / MEGABYTE


def main() -> None:
    imports = nbformat.v4.new_code_cell("import scipy.interpolate, matplotlib.figure, ipywidgets")
    base_time, _slowest, base_memory = measure(nbformat.v4.new_notebook(cells=[imports]))
    print(f"Importing scipy, matplotlib and ipywidgets: {base_time:.1f} s, {base_memory:.0f} MB\n")
    print(
        "| Lesson | Seconds | × imports | Slowest cell, s | MB | × imports |\n" + "|---" * 6 + "|"
    )
    for name in sys.argv[1:] or lessons.NAMES:
        notebook = lessons.notebook(name, "en")
        if any(cell.cell_type == "code" for cell in notebook.cells):
            seconds, slowest, memory = measure(notebook)
            print(
                f"| {name} | {seconds:.1f} | {seconds / base_time:.1f} | {slowest:.1f} "
                f"| {memory:.0f} | {memory / base_memory:.1f} |"
            )


if __name__ == "__main__":
    main()
