"""Build the web edition from the stored notebooks: `python -m tools.web [FOLDER]`."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from ionoteach.command.lab import edition
from ionoteach.language import LANGUAGES
from tools.web.pages import write_sources

_MARK = ".ionoteach-web"


def build(folder: Path) -> None:
    """Write the English pages to `folder`, and the Indonesian ones to its subfolder `id`."""
    if not all(map(find_spec, ["myst_nb", "furo", "sphinx-mathjax-offline"])):
        raise ValueError('The web edition needs Sphinx. Install it with: pip install ".[web]"')
    if folder.exists() and any(folder.iterdir()) and not (folder / _MARK).exists():
        raise ValueError(f"{folder} holds other files. Name a new or empty folder.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARK).touch()
    for language in LANGUAGES:
        with tempfile.TemporaryDirectory() as scratch:
            source = Path(scratch, "source")
            write_sources(edition(language), source, language)
            # myst-nb leaves its pictures beside the output, so that too is built in the scratch.
            site = Path(scratch, "site")
            options = ["-q", "-W", "-c", str(Path(__file__).parent), f"-Dlanguage={language}"]
            options += ["-d", str(Path(scratch, "doctrees")), str(source), str(site)]
            if subprocess.run([sys.executable, "-m", "sphinx", *options]).returncode:
                raise ValueError("Sphinx found the faults shown above.")
            target = folder if language == "en" else folder / language
            shutil.copytree(site, target, dirs_exist_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default="build/web", metavar="FOLDER")
    folder = parser.parse_args().folder
    try:
        build(folder)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print(folder / "index.html")


if __name__ == "__main__":
    main()
