"""Lesson 2, from a cold kernel to its first picture: `python -m benchmarks.first_picture [COMMIT]`.

Today's package and lesson are timed beside those of an earlier commit, in turns. If
IONOTEACH_TEST_PYODIDE names a folder with Pyodide, the two are also timed in JupyterLite.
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
from playwright.sync_api import Browser

from tools import browser
from tools.lessons import ROOT
from tools.web.visit import NOTEBOOK, hosted, wait_for_kernel

LESSON = "02-example"
EARLIER = "f4f3136"  # release 1.2
BUILD = """import sys; from pathlib import Path; from tools.web.lite import build_lite
build_lite(Path("notebooks"), sys.argv[1], Path("lite"))"""
PICTURE = f"""[...{NOTEBOOK}.model.cells].some(({{outputs}}) =>
    outputs?.toJSON().some(output => output.data?.['image/png']))"""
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


def in_lite(chromium: Browser, tree: Path) -> Figures:
    """A new reader, with nothing cached, runs the lesson. The files come over loopback."""
    with hosted(tree) as host, host.reader(chromium) as reader:
        page, opened = reader.new_page(), time.perf_counter()
        page.goto(f"{host.address}/lite/notebooks/index.html?path={LESSON}.ipynb")
        wait_for_kernel(page)
        page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        ready = time.perf_counter()
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        page.wait_for_function(PICTURE, polling=50)
        shown = time.perf_counter()
        return {
            "From Run All Cells, s": shown - ready,
            "From opening the address, s": shown - opened,
            "Downloaded by then, gzipped MB": host.megabytes(),
        }


def compare(headings: str, rounds: list[list[Figures]]) -> None:
    """Print the medians of each pair of figures, and the median and range of their ratios."""
    print(f"| Median of {len(rounds)} | {headings} | Ratio | Its range |")
    print("|---" * 5 + "|")
    for row in rounds[0][0]:
        ours, theirs = ([pair[side][row] for pair in rounds] for side in (0, 1))
        ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
        medians = " | ".join(f"{statistics.median(x):.2f}" for x in (ours, theirs, ratios))
        print(f"| {row} | {medians} | {min(ratios):.2f} to {max(ratios):.2f} |")
    print(flush=True)


def unpack(commit: str, scratch: Path) -> list[Path]:
    """Today's tree and the commit's, both compiled, as pip leaves a package."""
    today, earlier, archive = scratch / "today", scratch / "earlier", scratch / "earlier.zip"
    subprocess.run(["git", "archive", "-o", archive, commit], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, earlier)
    for part in "ionoteach", "notebooks", "tools":
        shutil.copytree(ROOT / part, today / part)
    shutil.copy(ROOT / "pyproject.toml", today)
    for tree in today, earlier:
        compileall.compile_dir(tree / "ionoteach", quiet=1)
    return [today, earlier]


def main() -> None:
    commit = sys.argv[1] if sys.argv[1:] else EARLIER
    with tempfile.TemporaryDirectory() as folder:
        trees = unpack(commit, Path(folder).resolve())
        in_a_kernel(trees[0])  # so that neither is the first to read the libraries from the disk
        compare(f"A kernel | {commit}", [[*map(in_a_kernel, trees)] for _ in range(KERNEL_ROUNDS)])
        if pyodide := os.environ.get("IONOTEACH_TEST_PYODIDE"):
            for tree in trees:
                subprocess.run([sys.executable, "-c", BUILD, pyodide], cwd=tree, check=True)
            with browser.chromium() as chromium:
                rounds = [[in_lite(chromium, t) for t in trees] for _ in range(BROWSER_ROUNDS)]
            compare(f"JupyterLite | {commit}", rounds)


if __name__ == "__main__":
    main()
