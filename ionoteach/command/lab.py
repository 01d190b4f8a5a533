"""Lay the course out in a folder, and open it in JupyterLab. Other options go to JupyterLab."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from urllib.parse import quote

from ionoteach.language import LANGUAGES

INDEX = "00-start.ipynb"
DEFAULT_FOLDER = "my-course"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", metavar="FOLDER", help=f"default: {DEFAULT_FOLDER}")
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the edition (default: en)")
    parser.set_defaults(server_options=[])


def run(arguments: Namespace) -> int:
    name, options = _folder_and_options(arguments)
    folder = Path(name).expanduser().resolve()
    index = lay_out(folder, arguments.lang)
    print(f"The course is in {index.parent}. Files already there were kept.", file=sys.stderr)

    from jupyterlab.labapp import LabApp

    page = f"/lab/tree/{quote(index.relative_to(folder).as_posix())}"
    LabApp.launch_instance(
        [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url={page}", *options]
    )
    return 0


def lay_out(folder: Path, language: str) -> Path:
    """Copy into `folder` the notebooks that it lacks, and return the path of the index.

    The editions use the same names, so the second to arrive goes into a subfolder.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the course.")
    if _language_of(folder / INDEX) not in (language, None):
        folder = folder / language
    folder.mkdir(parents=True, exist_ok=True)
    for notebook in sorted(edition(language).glob("*.ipynb")):
        content = notebook.read_bytes()
        try:
            with (folder / notebook.name).open("xb") as copy:  # "x" never overwrites
                copy.write(content)
        except FileExistsError:
            continue
    return folder / INDEX


def edition(language: str) -> Path:
    """The folder of stored notebooks: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    stored = package / "notebooks"
    if not stored.is_dir():
        stored = package.parent / "notebooks"
    return stored if language == "en" else stored / language


def _language_of(notebook: Path) -> str | None:
    try:
        language = json.loads(notebook.read_bytes())["metadata"]["ionoteach"]["language"]
    except (OSError, ValueError, LookupError, TypeError):
        return None
    return language


def _folder_and_options(arguments: Namespace) -> tuple[str, list[str]]:
    """Tell FOLDER from the value of one of JupyterLab's options, as in `lab --port 9000`."""
    folder, options = arguments.folder, list(arguments.server_options)
    if folder is not None:
        before = arguments.words[arguments.words.index(folder, 1) - 1]
        if before not in options or not _takes_value(before):
            return folder, options
        options.insert(options.index(before) + 1, folder)
    for i, word in enumerate(options):
        if not word.startswith("-") and not (i and _takes_value(options[i - 1])):
            return options.pop(i), options
    return DEFAULT_FOLDER, options


def _takes_value(word: str) -> bool:
    from jupyter_server.serverapp import flags
    from jupyterlab.labapp import LabApp

    is_option = word.startswith("-") and "=" not in word
    return is_option and word.lstrip("-") not in {*flags, *LabApp().flags}
