"""Find and read notebooks: the lecturer's, and those that come back in folders and zips."""

import json
import re
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ionoteach.language import _, edition

# A lesson with its pictures is about 1 MB, so these hold a class of several hundred.
FILE_MB, ZIP_MB, ZIP_FILES = 50, 500, 5000


def read_notebook(path: Path) -> NotebookNode:
    """The notebook in a file of any name. A ValueError says why there is none."""
    if path.stat().st_size > FILE_MB * 1e6:
        raise ValueError(_("The file is larger than {limit} MB.", limit=FILE_MB))
    content = path.read_bytes()
    if not content.strip():
        raise ValueError(_("The file is empty."))
    try:
        # Not `nbformat.read`: a notebook that an editor left slightly invalid is still marked.
        stored = nbformat.from_dict({"metadata": {}} | json.loads(content))
        ids: set[str] = set()
        for position, cell in enumerate(stored.cells):
            cell.source, cell.cell_type = "".join(cell.source), str(cell.cell_type)
            cell.metadata = cell.get("metadata") or NotebookNode()
            cell.id = cell.id if cell.get("id", "") not in {"", *ids} else f"unnamed-{position}"
            ids.add(cell.id)
        notebook = nbformat.v4.to_notebook_json(stored)
    except Exception:
        kind = "PDF" if content.startswith(b"%PDF") else path.suffix.lstrip(".").upper() or "?"
        broken = _("The notebook is broken or cut short.")
        other = _("This is a {kind} file, not a notebook.", kind=kind)
        raise ValueError(broken if kind == "IPYNB" else other) from None
    return notebook


def masters(source: Path | None, language: str) -> dict[Path, NotebookNode]:
    """The course's notebooks, or those in `source`, or in its subfolder for this language."""
    source = source.expanduser() if source else edition(language)
    folder = source / language if (source / language).is_dir() else source
    found = {}
    for path in [source] if source.is_file() else sorted(folder.glob("[!.]*.ipynb")):
        try:
            found[path] = read_notebook(path)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None
    if not found:
        raise ValueError(_("There is no notebook in {path}.", path=source))
    return found


def named_files(notebook: NotebookNode, folder: Path) -> dict[str, Path]:
    """The tables and pictures in `folder` that the notebook names, in quotes or in a link."""
    text = "\n".join(cell.source for cell in notebook.cells)
    names = re.findall(r"""["'(](\w[\w ./-]{,150}\.(?!ipynb)\w{1,5})["')]""", text)
    return {name: folder / name for name in names if ".." not in name and (folder / name).is_file()}


def handed_in(path: Path, scratch: Path) -> Iterator[tuple[str, Path | str]]:
    """Each file under `path`, by the name to show: where it lies, or why it cannot be read."""
    inside = (p for p in path.rglob("*") if p.is_file() and not _hidden(p.relative_to(path).parts))
    for file in sorted(inside) if path.is_dir() else [path]:
        if file.suffix.lower() == ".zip":
            yield from _unpacked(file, str(file), scratch, [ZIP_MB * 1e6, ZIP_FILES])
        else:
            yield str(file), file


def _unpacked(
    path: Path, name: str, scratch: Path, room: list[float], inner: bool = False
) -> Iterator[tuple[str, Path | str]]:
    """The files of a zip, and of the students' own zips in it. They share the `room` left."""
    try:
        archive = zipfile.ZipFile(path)
    except Exception:
        yield name, _("The zip is broken.")
        return
    with archive:
        members = [
            m for m in archive.infolist() if not m.is_dir() and not _hidden(m.filename.split("/"))
        ]
        size = sum(m.file_size for m in members if m.file_size <= FILE_MB * 1e6)
        too_large = size > room[0] or (inner and size > FILE_MB * 1e6)
        if too_large or len(members) > room[1] or not members:
            yield name, _("The zip is empty, or too large to unpack.")
            return
        room[:] = room[0] - size, room[1] - len(members)
        folder, taken = tempfile.mkdtemp(dir=scratch), set()
        for member in sorted(members, key=lambda m: m.filename):
            label = f"{name}/{member.filename}"
            if member.file_size > FILE_MB * 1e6:
                yield label, _("The file is larger than {limit} MB.", limit=FILE_MB)
                continue
            # `extract` drops "..", so two names can come to the same file.
            parts = tuple(part for part in member.filename.lower().split("/") if part.strip("."))
            try:
                file = Path(
                    archive.extract(
                        member, tempfile.mkdtemp(dir=scratch) if parts in taken else folder
                    )
                )
            except Exception:
                yield label, _("The zip is broken.")
                continue
            taken.add(parts)
            if file.suffix.lower() == ".zip" and not inner:
                yield from _unpacked(file, label, scratch, room, inner=True)
            else:
                yield label, file


def _hidden(parts: tuple[str, ...] | list[str]) -> bool:
    """What Jupyter and macOS leave beside a person's files."""
    return any(part == "__MACOSX" or re.match(r"\.[^.]", part) for part in parts)
