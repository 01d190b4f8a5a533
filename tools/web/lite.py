"""JupyterLite: the notebooks, a JupyterLab and a Python that all run in the reader's browser."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyter_core.paths import jupyter_path

from tools.web import pyodide

_EXTENSIONS = [
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
]
# One file to a tab suits a phone, and starts no kernels for yesterday's tabs.
_APPS = ["notebooks", "tree", "edit"]
# It asks for two icons that only a Jupyter server has.
_DISABLED = ["@jupyter-notebook/notebook-extension:tab-icon"]


def build_lite(notebooks: Path, source: str, folder: Path) -> None:
    """Write JupyterLite with `notebooks` to the new `folder`. Pyodide comes from `source`."""
    with tempfile.TemporaryDirectory() as scratch:
        kernel = {
            "loadPyodideOptions": pyodide.assemble(source, Path(scratch, "static", "pyodide")),
            "disablePyPIFallback": True,
        }
        page = {
            "appName": "ionoteach",
            "appUrl": "./tree",
            "disabledExtensions": _DISABLED,
            "exposeAppInBrowser": True,
            "litePluginSettings": {f"{_EXTENSIONS[0]}:kernel": kernel},
        }
        build = {
            "apps": _APPS,
            "contents": [str(notebooks.resolve())],
            "federated_extensions": [str(_installed(name)) for name in _EXTENSIONS],
            "ignore_sys_prefix": True,
            "no_sourcemaps": True,
            "output_dir": str(folder.resolve()),
        }
        for name, content in {
            "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
            "jupyter_lite_config.json": {"LiteBuildConfig": build},
        }.items():
            Path(scratch, name).write_text(json.dumps(content), encoding="utf-8")
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        result = subprocess.run(command, cwd=scratch, capture_output=True, errors="replace")
        if result.returncode:
            raise ValueError(f"JupyterLite could not be built:\n{result.stdout}{result.stderr}")
    _mend_pages(folder)


def _mend_pages(folder: Path) -> None:
    """Have each page load `autosave.js`, which says why, and name its icon from the start.

    JupyterLite names the icon late, and by then a browser may have asked for one outside the site.
    """
    for script in "autosave.js", "opened.js":
        shutil.copyfile(Path(__file__).with_name(script), folder / script)
    head = b'<script type="module" src="../autosave.js"></script>'
    head += b'<link rel="icon" href="favicon.ico">'
    for app in _APPS:
        page = folder / app / "index.html"
        page.write_bytes(page.read_bytes().replace(b"</head>", head + b"</head>"))


def _installed(extension: str) -> Path:
    for folder in jupyter_path("labextensions", extension):
        if Path(folder).is_dir():
            return Path(folder)
    raise ValueError(f'{extension} is missing. Install it with: pip install ".[web]"')
