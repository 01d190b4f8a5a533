"""Build the web edition from the stored notebooks: `python -m tools.web [FOLDER]`."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

from ionoteach.language import edition
from tools.web.pyodide import OFFICIAL, VERSION
from tools.web.site import build

_EXTRA = ["myst_nb", "furo", "sphinx-mathjax-offline", "jupyterlite_pyodide_kernel"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.web", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default="build/web", metavar="FOLDER")
    parser.add_argument(
        "--lite",
        action="store_true",
        help=f"add JupyterLite, with Pyodide {VERSION} downloaded from its official site",
    )
    parser.add_argument(
        "--pyodide",
        metavar="FOLDER",
        help=f"add JupyterLite, with the release of Pyodide {VERSION} in this folder",
    )
    parser.add_argument(
        "--only",
        action="append",
        metavar="LESSON",
        help="for a quick look: record only this lesson's explorers, such as 02-example",
    )
    arguments = parser.parse_args()
    if not all(map(find_spec, _EXTRA)):
        sys.exit('The web edition needs the extra "web". Install it with: pip install ".[web]"')
    pyodide = arguments.pyodide or (OFFICIAL if arguments.lite else None)
    try:
        build(arguments.folder, edition("en"), pyodide, arguments.only)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print(arguments.folder / "index.html")


if __name__ == "__main__":
    main()
