"""Lesson 2, from a cold kernel to its first picture: `python -m benchmarks.first_picture [COMMIT]`.

Today's package and lesson are timed beside those of an earlier commit, in turns. If
IONOTEACH_TEST_PYODIDE names a folder with Pyodide, JupyterLite is then timed beside JupyterLab.
"""

import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from jupyter_client.manager import KernelManager
from playwright.sync_api import Page

from benchmarks.web import live_step
from tools import browser
from tools.lessons import ROOT
from tools.web.lite import build_lite
from tools.web.visit import hosted, wait_for_kernel

LESSON = "02-example"
EARLIER = "d18c890"  # release 1.1, in which the package loaded as one piece
PARTS = ["ionoteach", "notebooks"]
KERNEL_ROUNDS, BROWSER_ROUNDS = 7, 3

Figures = dict[str, float]


def in_a_kernel(tree: Path) -> Figures:
    """Start a kernel on the package in `tree`, and run its lesson until a picture arrives."""
    cells = nbformat.read(tree / "notebooks" / f"{LESSON}.ipynb", as_version=4).cells
    manager, start = KernelManager(), time.perf_counter()
    environment = {**os.environ, "PYTHONPATH": str(tree)}
    manager.start_kernel(cwd=tree, env=environment, stderr=subprocess.DEVNULL)
    client, arrivals = manager.blocking_client(), []

    def note_a_picture(message: dict) -> None:
        if "image/png" in message["content"].get("data", {}):
            arrivals.append(time.perf_counter())

    def run(code: str) -> None:
        reply = client.execute_interactive(code, output_hook=note_a_picture)["content"]
        if reply["status"] != "ok":
            raise RuntimeError(f"{code}\n{reply['ename']}: {reply['evalue']}")

    try:
        client.start_channels()
        client.wait_for_ready()
        ready = time.perf_counter()
        for cell in cells:
            if cell.cell_type == "code" and not arrivals:
                run(cell.source)
        cpu = sum(psutil.Process(manager.provisioner.pid).cpu_times()[:2])  # type: ignore[union-attr]
        run(f"import ionoteach; assert ionoteach.__file__.startswith({str(tree)!r})")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    return {
        "From the first cell, s": arrivals[0] - ready,
        "From the kernel's start, s": arrivals[0] - start,
        "The kernel's CPU, s": cpu,
    }


def in_a_page(page: Page, opened: float) -> Figures:
    """Run the lesson that a new reader asked for at the time `opened`. Its kernel is ready."""
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    ready = time.perf_counter()
    page.evaluate("void (window.ran = jupyterapp.commands.execute('notebook:run-all-cells'))")
    page.wait_for_function("document.querySelector('.jp-OutputArea img')?.naturalWidth")
    shown = time.perf_counter()
    page.evaluate("window.ran")
    return {
        "From Run All Cells, s": shown - ready,
        "From opening the address, s": shown - opened,
        "A slider's step, ms": live_step(page),
    }


def compare(names: tuple[str, str], rounds: list[tuple[Figures, Figures]]) -> None:
    """Print the medians of each pair of figures, and the median and range of their ratios."""
    print(f"| Median of {len(rounds)} | {' | '.join(names)} | Ratio | Its range |")
    print("|---" * 5 + "|")
    for row in rounds[0][0]:
        ours, theirs = ([pair[side][row] for pair in rounds] for side in (0, 1))
        ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
        medians = " | ".join(f"{statistics.median(x):.2f}" for x in (ours, theirs, ratios))
        print(f"| {row} | {medians} | {min(ratios):.2f} to {max(ratios):.2f} |")
    print(flush=True)


def against_commit(commit: str, scratch: Path) -> None:
    """Both packages are compiled beforehand, as pip leaves them."""
    today, earlier, archive = scratch / "today", scratch / "earlier", scratch / "earlier.zip"
    subprocess.run(["git", "archive", "-o", archive, commit, *PARTS], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, earlier)
    for part in PARTS:
        shutil.copytree(ROOT / part, today / part)
    compileall.compile_dir(scratch, quiet=1)
    in_a_kernel(earlier)  # so that neither is the first to read the libraries from the disk
    rounds = [(in_a_kernel(today), in_a_kernel(earlier)) for _round in range(KERNEL_ROUNDS)]
    compare(("Today", commit), rounds)


def lite_against_lab(pyodide: str, scratch: Path) -> None:
    """Each round is a new reader, with nothing cached. The files come over loopback."""
    build_lite(ROOT / "notebooks", pyodide, scratch / "lite")
    rounds = []
    with browser.chromium() as chromium, browser.running_lab(chromium) as lab:
        for _round in range(BROWSER_ROUNDS):
            with hosted(scratch) as host, host.reader(chromium) as reader:
                page, opened = reader.new_page(), time.perf_counter()
                page.goto(f"{host.address}/lite/notebooks/index.html?path={LESSON}.ipynb")
                wait_for_kernel(page)
                lite = in_a_page(page, opened)
            opened = time.perf_counter()
            rounds.append((lite, in_a_page(lab.open(LESSON), opened)))
            lab.close_pages()
    compare(("JupyterLite", "JupyterLab"), rounds)
    print(f"JupyterLite downloads {host.megabytes():.1f} MB, gzipped, for the whole lesson.")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        against_commit(sys.argv[1] if sys.argv[1:] else EARLIER, Path(folder).resolve())
        if pyodide := os.environ.get("IONOTEACH_TEST_PYODIDE"):
            lite_against_lab(pyodide, Path(folder))


if __name__ == "__main__":
    main()
