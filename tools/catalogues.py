"""Bring the Indonesian catalogues up to date with the English: `python -m tools.catalogues`.

A changed English text keeps its old translation, marked fuzzy. Correct it and remove the mark.
"""

from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from tools import lessons, prose

_HEADER = "# Bahasa Indonesia, model-translated. See docs/translation.md to send a correction."
PACKAGE = lessons.ROOT / "ionoteach" / "locale" / "id.po"


def english() -> dict[Path, Catalog]:
    """For each catalogue's path, the English texts that it must hold."""
    templates = {PACKAGE: Catalog()}
    for folder in ("ionoteach", "tools"):
        for source in sorted((lessons.ROOT / folder).rglob("*.py"), key=Path.as_posix):
            place = source.relative_to(lessons.ROOT).as_posix()
            for _line, text, *_more in extract_from_file("python", source, keywords={"_": None}):
                templates[PACKAGE].add(text, locations=[(place, 0)])
    for name in lessons.NAMES:
        template = templates[prose.catalogue_path(name, "id")] = Catalog()
        for cell in lessons.source_cells(name):
            for paragraph in prose.paragraphs(cell.source) if cell.cell_type == "markdown" else ():
                template.add(paragraph)
    return templates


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
        catalogue = read(path)
        catalogue.update(template)
        write(path, catalogue)
        waiting = sum(not m.string or m.fuzzy for m in catalogue if m.id)
        print(f"{path.relative_to(lessons.ROOT)}: {waiting} of {len(catalogue)} to translate")


if __name__ == "__main__":
    main()
