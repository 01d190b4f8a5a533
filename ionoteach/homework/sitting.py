"""Run one notebook's code to its end, whatever its cells do."""

import json
import pickle
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import shorten
from time import monotonic
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import v4

from ionoteach.homework.kernel import running
from ionoteach.language import _, get_language

TIMEOUT = "timeout"
CELLS_PER_NOTEBOOK = 20  # a whole notebook may take as long as this many cells at their limit
_IMPORT = "__import__('ionoteach.homework.examiner', fromlist='*')"


def judges_of(
    code: Sequence[str], exercises: list[str], files: Mapping[str, Path], seconds: int
) -> bytes:
    """Run the lecturer's code, and pack up the exercises that it defines."""
    with tempfile.TemporaryDirectory() as folder:
        last = f"{_IMPORT}.store_judges({exercises!r}, {folder!r})"
        errors = _run(["", *code, last], files, seconds)
        if any(i > len(code) or "define(" in code[i - 1] for i in errors):
            raise ValueError(" ".join(errors.values()))
        return Path(folder, "judges").read_bytes()


def examine(
    code: Sequence[str],
    exercises: list[str],
    hidden: list[str],
    judges: bytes,
    files: Mapping[str, Path],
    seconds: int,
    is_project: bool,
) -> tuple[dict[str, Any], dict[int, str]]:
    """What the examiner found, and the error of each code cell that had one, counted from 1."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "judges").write_bytes(judges or pickle.dumps({}))
        first = f"{_IMPORT}.Examiner({exercises!r}, {hidden!r}, {get_language()!r}, {folder!r})"
        errors = _run([first, *code, f"_examiner.finish({is_project})"], files, seconds)
        for ours in {0, len(code) + 1} & set(errors):
            raise ValueError(_("It could not be run: {error}", error=errors[ours]))
        return json.loads(Path(folder, "found").read_bytes()), errors


def _run(code: Sequence[str], files: Mapping[str, Path], seconds: int) -> dict[int, str]:
    """The errors, by position. A cell that takes the kernel with it is left out of a new run."""
    deadline, last = monotonic() + CELLS_PER_NOTEBOOK * seconds, len(code) - 1
    errors: dict[int, str] = {}
    left_out: set[int] = set()

    def record(cell: Any, cell_index: int, execute_reply: dict[str, Any]) -> None:
        name, value = (execute_reply["content"][key] for key in ("ename", "evalue"))
        errors[cell_index] = name if name == TIMEOUT else shorten(f"{name}: {value[:300]}", 120)

    def order() -> Iterator[int]:
        yield from range(last)
        # A cell that was moved above what it needs gets a second try.
        yield from [i for i, error in errors.items() if error.startswith("NameError")]
        yield last

    options: dict[str, Any] = {
        "allow_errors": True,
        "on_cell_error": record,
        "interrupt_on_timeout": True,
        "error_on_timeout": {"ename": TIMEOUT, "evalue": "", "traceback": []},
        "raise_on_iopub_timeout": True,  # a cell that goes on after the interrupt
        # Our own first and last cell get time for their imports, however short the limit is.
        "timeout_func": lambda cell: seconds + 120 * (cell.source in (code[0], code[-1])),
    }
    notebook = v4.new_notebook()
    notebook.cells = [v4.new_code_cell(source) for source in code]
    while True:
        with running(notebook, files, **options) as client:
            for index in order():
                if index in left_out:
                    continue
                errors.pop(index, None)
                if monotonic() > deadline and 0 < index < last:
                    errors[index] = TIMEOUT
                    continue
                try:
                    client.execute_cell(notebook.cells[index], index)
                except (CellTimeoutError, DeadKernelError) as error:
                    died = isinstance(error, DeadKernelError)
                    errors[index] = _("the kernel died") if died else TIMEOUT
                    left_out.add(index)
                if errors.get(index, "").startswith("MemoryError"):  # it still holds that memory
                    left_out.add(index)
                if index in left_out:
                    break
            else:
                return errors
