"""Run notebooks with nbclient, each in a new kernel and a temporary folder."""

import logging
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode

WIDGET = "application/vnd.jupyter.widget-view+json"
_SILENT = logging.Logger("silent", logging.CRITICAL)  # what goes wrong is reported by its cell


@contextmanager
def running(
    notebook: NotebookNode, files: Mapping[str, Path], **options: Any
) -> Iterator[NotebookClient]:
    """A client whose kernel is this Python, in a folder with copies of `files` and no more."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy_files(files, Path(folder))
        kernel = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), log=_SILENT
        )
        client = NotebookClient(
            notebook,
            kernel,
            log=_SILENT,
            shutdown_kernel="immediate",
            store_widget_state=False,
            record_timing=False,
            coalesce_streams=True,
            **options,
        )
        client.reset_execution_trackers()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        one_core = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # the others run other notebooks
        with client.setup_kernel(cwd=folder, env=one_core, cleanup_kc=True, **quiet):
            yield client


def copy_files(files: Mapping[str, Path], folder: Path) -> None:
    """Copy each file into `folder`, under its name in `files`."""
    for name, path in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)


def keep_stills(notebook: NotebookNode) -> None:
    """Leave the outputs that read well with no kernel, and are the same after every run."""
    notebook.metadata.pop("widgets", None)
    notebook.metadata["kernelspec"] = {
        "name": "python3",
        "display_name": "Python 3",
        "language": "python",
    }
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.outputs = [output for output in cell.outputs if WIDGET not in output.get("data", {})]
        cell.metadata.pop("execution", None)
        for part in (cell, *cell.outputs):
            if "execution_count" in part:  # or one new cell would renumber all below it
                part.execution_count = None
            if html := part.get("data", {}).get("text/html"):  # a still's tie to its widget
                part.data["text/html"] = re.sub(r"(?<=ionoteach-still) still-\w+", "", html)
