"""Bring the Indonesian catalogues up to date with the English: `python -m tools.catalogues`.

Words after the command limit it to the catalogues whose path holds one of them.
A changed English text keeps its old translation, marked fuzzy. Correct it and remove the mark.
"""

import sys
from collections import defaultdict
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from tools import lessons, prose

_HEADER = "# Bahasa Indonesia, model-translated. See docs/contributing.md to send a correction."
PACKAGE_CATALOGUE = lessons.ROOT / "ionoteach/id.po"


def english() -> dict[Path, Catalog]:
    """For each catalogue's path, the English texts that it must hold."""
    templates: dict[Path, Catalog] = defaultdict(Catalog)
    for folder in ("ionoteach", "tools"):
        for source in sorted((lessons.ROOT / folder).rglob("*.py"), key=Path.as_posix):
            for _line, text, *_more in extract_from_file("python", source, keywords={"_": None}):
                templates[PACKAGE_CATALOGUE].add(text)
    pages = lessons.ROOT / "ionoteach/homework/pages.html"
    for _line, text, *_more in extract_from_file("jinja2", pages, keywords={"_": None}):
        templates[PACKAGE_CATALOGUE].add(text)
    return templates | {lessons.catalogue_path(name): _lesson(name) for name in lessons.NAMES}


def _lesson(name: str) -> Catalog:
    template = Catalog()
    for cell in lessons.source_cells(name):
        for text in prose.texts(cell.source, cell.cell_type):
            template.add(text)
    return template


def untranslated(name: str) -> list[str]:
    """The lesson's paragraphs that have no translation. Each gets an entry in its catalogue."""
    template, done = _lesson(name), lessons.translations(name)
    waiting = [str(message.id) for message in template if message.id and message.id not in done]
    if waiting:
        catalogue = read(lessons.catalogue_path(name))
        catalogue.update(template)
        write(lessons.catalogue_path(name), catalogue)
    return waiting


def read(path: Path) -> Catalog:
    """The catalogue at `path`, or an empty one."""
    if not path.exists():
        return Catalog(locale="id")
    with path.open("rb") as file:
        return read_po(file, locale="id", abort_invalid=True)


def write(path: Path, catalogue: Catalog) -> None:
    """Store `catalogue` with a header that names no person and does not change between runs."""
    for message in catalogue:
        message.flags &= {"fuzzy"}  # a "%" or a brace in prose is no format field
    path.parent.mkdir(exist_ok=True)
    header = ["Project-Id-Version: ionoteach", "Language: id", "MIME-Version: 1.0"]
    header += ["Content-Type: text/plain; charset=utf-8", "Content-Transfer-Encoding: 8bit"]
    with path.open("wb") as file:
        lines = [_HEADER, 'msgid ""', 'msgstr ""', *(f'"{line}\\n"' for line in header), "\n"]
        file.write("\n".join(lines).encode())
        write_po(
            file, catalogue, width=100, omit_header=True, ignore_obsolete=True, include_lineno=False
        )


def main() -> None:
    for path, template in english().items():
        name = path.relative_to(lessons.ROOT).as_posix()
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        catalogue = read(path)
        catalogue.update(template)
        waiting = [m for m in catalogue if m.id and (m.fuzzy or not m.string)]
        write(path, catalogue)
        if waiting:
            print(f"{name}: {len(waiting)} of {len(catalogue)} to translate")


if __name__ == "__main__":
    main()
