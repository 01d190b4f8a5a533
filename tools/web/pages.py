"""The pages of one language: the lessons, an index and the reference, set by Sphinx."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
import polib

from ionoteach.language import _, set_language
from tools.web.lesson import Edition, for_the_web
from tools.web.reference import INDEX, reference


def write_pages(notebooks: Path, edition: Edition) -> None:
    """Write the pages beside the edition's media."""
    set_language(edition.language)
    with tempfile.TemporaryDirectory() as scratch:
        # myst-nb leaves its pictures beside the output, so that too is built in the scratch.
        source, site, doctrees = (Path(scratch, name) for name in ("source", "site", "doctrees"))
        _write_sources(notebooks, source, edition)
        options = ["-q", "-c", str(Path(__file__).parent), f"-Dlanguage={edition.language}"]
        options += ["-d", str(doctrees), str(source), str(site)]
        if subprocess.run([sys.executable, "-m", "sphinx", *options]).returncode:
            raise ValueError("Sphinx found the faults shown above.")
        shutil.copytree(site, edition.media.parent, dirs_exist_ok=True)


def _write_sources(notebooks: Path, source: Path, edition: Edition) -> None:
    source.mkdir()
    paths = sorted(notebooks.glob("*.ipynb"))
    for path in paths:
        notebook = nbformat.read(path, as_version=4)
        nbformat.write(for_the_web(notebook, path.stem, edition), source / path.name)
    page = reference(INDEX.read_text(encoding="utf-8"))
    (source / "reference.md").write_text(page, encoding="utf-8")
    contents = [path.stem for path in paths]
    # Docstrings are not translated. Each edition has them all the same, for its search to find.
    named = _("Reference, in English") + " <reference>"
    contents.append("reference" if edition.language == "en" else named)
    (source / "index.md").write_text(_index(contents, edition), encoding="utf-8")
    _translate_the_theme(source / "locales" / edition.language / "LC_MESSAGES")


def _translate_the_theme(folder: Path) -> None:
    """Write the words of the theme that Sphinx's own catalogue lacks."""
    catalogue = polib.POFile()
    catalogue.metadata = {"Content-Type": "text/plain; charset=utf-8"}
    for english, ours in {
        "Next": _("Next page"),
        "Previous": _("Previous page"),
        "Home": _("Contents"),
        "On this page": _("On this page"),
        "Made with ": _("Made with") + " ",
    }.items():
        catalogue.append(polib.POEntry(msgid=english, msgstr=ours))
    folder.mkdir(parents=True)
    catalogue.save_as_mofile(str(folder / "sphinx.mo"))


def _index(contents: list[str], edition: Edition) -> str:
    blocks = [
        "# ionoteach",
        _("A course on how a radio echo becomes the true height of the ionosphere."),
        _(
            "On these pages the sliders move, and answers that are numbers are checked. "
            "To write code, use a lesson's notebook: each page links to its own."
        ),
    ]
    if edition.lite:
        words = _(
            "A notebook opens in your browser, with nothing to install. The first one downloads "
            "about 40 MB. Your work is kept in this browser, on this device."
        )
        blocks.append(f'<p class="lite">{words}</p>')
    blocks.append("```{toctree}\n:maxdepth: 1\n\n" + "\n".join(contents) + "\n```")
    return "\n\n".join(blocks)
