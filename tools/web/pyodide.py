"""The Python that runs in the browser: Pyodide, with the course's packages in its lock file.

The interpreter and the compiled packages are Pyodide's. The pure-Python ones are copied from this
environment, so that the browser runs the versions that the course was tested with.
"""

import hashlib
import json
import tomllib
import zipfile
from collections.abc import Iterable
from importlib import metadata
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
VERSION = "314.0.3"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full"
LOCK = "pyodide-lock.json"
CORE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]
FROM_PYODIDE = ["contourpy", "kiwisolver", "matplotlib", "micropip", "numpy", "pillow", "scipy"]
# What the kernel loads as it starts. It would fetch jedi, which is large, unless it is named here.
AT_START = ["micropip", "ipython", "comm", "jedi", "late-imports"]

# A browser has no use for Jupyter's own server and extensions, or for what only the commands need.
_LEFT_OUT = {"jupyterlab", "jupyterlab-widgets", "widgetsnbextension", "jedi"}
_LEFT_OUT |= {"tqdm", "nbclient", "nbformat"}
# Not loaded with the package that needs them, but by late_imports.py at their first import.
_LATE = {"sympy", "openpyxl", "pooch", "fonttools", "charset-normalizer"}
_BROWSER = {"sys_platform": "emscripten", "platform_system": "Emscripten", "extra": ""}

Entry = dict[str, Any]


def assemble(source: str, folder: Path) -> dict[str, Any]:
    """Fill `folder` from `source`, a folder or an address. Returns the options of loadPyodide."""
    if f'"{VERSION}"'.encode() not in _fetch(source, "pyodide.mjs"):
        raise ValueError(f"{source} is not Pyodide {VERSION}.")
    lock = json.loads(_fetch(source, LOCK))
    folder.mkdir(parents=True)
    for name in CORE:
        (folder / name).write_bytes(_fetch(source, name))

    packages = {
        name: _copy_checked(lock["packages"][name], source, folder) for name in FROM_PYODIDE
    }
    hook = Path(__file__).with_name("late_imports.py")
    packages["late-imports"] = _pack("late-imports", "1", {hook.name: hook}, folder)
    packages["jedi"] = _pack("jedi", "0", {}, folder)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    ours = {path.relative_to(ROOT).as_posix(): path for path in (ROOT / "ionoteach").rglob("*.*")}
    packages["ionoteach"] = _pack("ionoteach", project["version"], ours, folder)
    _add_needs("ionoteach", project["dependencies"], packages, folder)
    (folder / LOCK).write_text(json.dumps(lock | {"packages": packages}), encoding="utf-8")

    python = ".".join(lock["info"]["python"].split(".")[:2])
    startup = f"/lib/python{python}/site-packages/{hook.name}"
    return {"packages": AT_START, "env": {"PYTHONSTARTUP": startup}}


def _fetch(source: str, name: str) -> bytes:
    try:
        if source.startswith(("http://", "https://")):
            with urlopen(f"{source.rstrip('/')}/{name}", timeout=60) as reply:
                return reply.read()
        return Path(source, name).read_bytes()
    except OSError as error:
        raise ValueError(
            f"Could not get {name} from {source} ({error}). "
            f"Name a folder that holds the full release of Pyodide {VERSION}: --pyodide FOLDER"
        ) from error


def _copy_checked(entry: Entry, source: str, folder: Path) -> Entry:
    wheel = _fetch(source, entry["file_name"])
    if hashlib.sha256(wheel).hexdigest() != entry["sha256"]:
        raise ValueError(f"{entry['file_name']} in {source} does not match Pyodide's lock file.")
    (folder / entry["file_name"]).write_bytes(wheel)
    return entry


def _add_needs(
    name: str, requires: Iterable[str], packages: dict[str, Entry], folder: Path
) -> None:
    """Add to `packages` all that `name` requires in a browser, and all that those require."""
    wanted = [r for r in map(Requirement, requires) if not r.marker or r.marker.evaluate(_BROWSER)]
    needs = {str(canonicalize_name(requirement.name)) for requirement in wanted} - _LEFT_OUT
    packages[name]["depends"] = sorted(needs - _LATE)
    for need in sorted(needs):
        installed = metadata.distribution(need)
        if need not in packages:
            files = {file.as_posix(): Path(file.locate()) for file in installed.files or ()}
            packages[need] = _pack(need, installed.version, files, folder)
        elif need not in FROM_PYODIDE:
            continue
        _add_needs(need, installed.requires or (), packages, folder)


def _pack(name: str, version: str, files: dict[str, Path], folder: Path) -> Entry:
    """Write a wheel of `files`, less what a browser has no use for. Returns its lock entry."""
    stem = f"{name.replace('-', '_')}-{version}"
    kept = sorted(filter(_is_useful, files))
    contents = {f"{stem}.dist-info/METADATA": f"Name: {name}\nVersion: {version}\n".encode()}
    with zipfile.ZipFile(packed := BytesIO(), "w") as archive:
        for path, data in (contents | {path: files[path].read_bytes() for path in kept}).items():
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED, 9)
    digest = hashlib.sha256(packed.getvalue()).hexdigest()
    wheel = folder / f"{stem}-0{digest[:8]}-py3-none-any.whl"  # so no browser reuses an older one
    wheel.write_bytes(packed.getvalue())
    modules = {path.split("/")[0].removesuffix(".py") for path in kept if path.endswith(".py")}
    return {
        "name": name,
        "version": version,
        "file_name": wheel.name,
        "sha256": digest,
        "imports": sorted(modules),
        "depends": [],
        "install_dir": "site",
        "package_type": "package",
    }


def _is_useful(path: str) -> bool:
    folders = {"..", "tests", "__pycache__", "nbextension", "labextension"}
    compiled = (".so", ".pyd", ".c")  # speed-ups for this machine, of modules that are also Python
    return folders.isdisjoint(path.split("/")) and not path.endswith(compiled)
