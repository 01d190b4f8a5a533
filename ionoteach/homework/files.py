"""Find and read notebooks: the lecturer's, and those that come back in folders and zips."""

import os
import re
import shutil
import tempfile
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ionoteach.arguments import Refusal
from ionoteach.language import _, edition

# A lesson with its pictures is about 1 MB, so these hold a class of several hundred.
FILE_MB, ZIP_MB, ZIP_FILES = 50, 500, 5000


def read_notebook(path: Path) -> NotebookNode:
    """The notebook in a file of any name. A Refusal says why there is none."""
    if path.stat().st_size > FILE_MB * 1e6:
        raise Refusal(_("The file is larger than {limit} MB.", limit=FILE_MB))
    content = path.read_bytes()
    if not content.strip():
        raise Refusal(_("The file is empty."))
    try:
        with warnings.catch_warnings(action="ignore"):  # of missing and repeated ids
            notebook = nbformat.reads(content, 4, object_hook=_with_metadata)
        notebook.cells = [_valid(cell, index) for index, cell in enumerate(notebook.cells)]
    except Exception:  # nbformat raises whatever the damage leads to
        kind = "PDF" if content.startswith(b"%PDF") else path.suffix.lstrip(".").upper() or "?"
        broken = _("The notebook is broken or cut short.")
        other = _("This is a {kind} file, not a notebook.", kind=kind)
        raise Refusal(broken if kind == "IPYNB" else other) from None
    return notebook


def _with_metadata(part: dict[str, Any]) -> dict[str, Any]:
    is_whole = "cell_type" in part or "nbformat" in part
    return part | {"metadata": part.get("metadata") or {}} if is_whole else part


def _valid(cell: NotebookNode, index: int) -> NotebookNode:
    """The cell with just the fields that its type may have. Editors leave others."""
    valid = NotebookNode(cell_type=cell.cell_type, source="".join(cell.source))
    valid.update(id=str(cell.get("id") or f"unnamed-{index}"), metadata=cell.metadata)
    if "tags" in valid.metadata:
        valid.metadata.tags = list(dict.fromkeys(map(str, cell.metadata.tags or ())))
    if cell.cell_type == "code":
        valid.update(outputs=cell.get("outputs") or [], execution_count=None)
    elif cell.get("attachments"):
        valid.attachments = {name: dict(forms) for name, forms in cell.attachments.items()}
    return valid


def masters(source: Path | None, language: str) -> dict[Path, NotebookNode]:
    """The course's notebooks, or those in `source`, or in its subfolder for this language."""
    source = source.expanduser() if source else edition(language)
    folder = source / language if (source / language).is_dir() else source
    found = {}
    for path in [source] if source.is_file() else sorted(folder.glob("[!.]*.ipynb")):
        try:
            found[path] = read_notebook(path)
        except Refusal as error:
            raise Refusal(f"{path}: {error}") from None
    if not found:
        raise Refusal(_("There is no notebook in {path}.", path=source))
    return found


def require_free(folder: Path, names: Iterable[str]) -> None:
    """Refuse to write over any of these files."""
    for name in names:
        if os.path.lexists(folder / name):
            raise Refusal(_("{path} is already there. Name another folder.", path=folder / name))


def copy_files(files: Mapping[str, Path], folder: Path) -> None:
    """Copy each file into `folder`, under its name in `files`."""
    for name, path in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)


def handed_in(path: Path, scratch: Path) -> Iterator[tuple[str, Path | str]]:
    """Each file under `path`, by the name to show: where it lies, or why it cannot be read."""
    inside = (p for p in path.rglob("*") if p.is_file() and not is_stray(p.relative_to(path).parts))
    inside = (p for p in inside if not p.is_symlink())  # unzip can make a link to any of our files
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
    except Exception:  # zipfile raises whatever the damage leads to
        yield name, _("The zip is broken.")
        return
    with archive:
        for member in archive.infolist():  # some of Windows' programs write backslashes
            member.filename = member.filename.replace("\\", "/")
        members = [
            m for m in archive.infolist() if not m.is_dir() and not is_stray(m.filename.split("/"))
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
            target = tempfile.mkdtemp(dir=scratch) if parts in taken else folder
            try:
                file = Path(archive.extract(member, target))
            except Exception:
                yield label, _("The zip is broken.")
                continue
            taken.add(parts)
            if file.suffix.lower() == ".zip" and not inner:
                yield from _unpacked(file, label, scratch, room, inner=True)
            else:
                yield label, file


def is_stray(parts: tuple[str, ...] | list[str]) -> bool:
    """Whether a path is of what Jupyter, Python and macOS leave beside a person's files."""
    return any(part in ("__MACOSX", "__pycache__") or re.match(r"\.[^.]", part) for part in parts)
