"""Time `ionoteach mark` on answered copies of lesson 2, beside nbclient alone. Linux only.

Everything runs on one core. Processor time is the fair measure on a busy machine.
`--growth` times a short homework for 30, 100 and 300 students instead.
"""

import argparse
import ctypes
import os
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE, Popen

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from ionoteach.homework.handout import for_students
from tools import lessons

LESSON = "02-example"
OWN_KEY = 'from ionoteach.exercises import check, define\ndefine("own", 2 * int(student_number))'
NBCLIENT = """import subprocess, sys, nbclient, nbformat
for path in sys.argv[1:]:
    nbclient.NotebookClient(nbformat.read(path, 4)).execute(stderr=subprocess.DEVNULL)"""
_PR_SET_CHILD_SUBREAPER = 36


def write_class(folder: Path, master: nbformat.NotebookNode, size: int, own: bool) -> list[str]:
    """The lecturer's notebook and `size` right hand-ins. Returns the arguments of `mark`."""
    master = nbformat.from_dict(master)
    secret = new_code_cell(OWN_KEY.replace("student_number", "student_number" if own else "7"))
    secret.metadata.tags = ["solution"]
    master.cells += [secret, new_code_cell('own = ...\ncheck("own", own)')]
    (folder / "in").mkdir(parents=True)
    nbformat.write(master, folder / "mine.ipynb")
    stub = {len(master.cells) - 2: ['exercises.marked_later("own", "number")']}
    solutions = {check: code for code, check in lessons.solutions(LESSON) if check}
    for number in range(size):
        notebook = for_students(master, "en", stub)
        for cell in notebook.cells:
            if (check := lessons.check_line(cell)) in solutions:
                cell.source = cell.source.removesuffix(check) + solutions[check] + check
            cell.source = cell.source.replace('number = ""', f'number = "{number}"')
            cell.source = cell.source.replace("own = ...", f"own = {2 * (number if own else 7)}")
        nbformat.write(notebook, folder / "in" / f"{number}.ipynb")
    outputs = [f"--workbook={folder}/marks.xlsx", f"--feedback={folder}/pages"]
    return ["-m", "ionoteach", "mark", f"{folder}/in", f"--from={folder}/mine.ipynb", *outputs]


def measure(arguments: Sequence[str], students: int = 0) -> tuple[float, float, float]:
    """Python's seconds by the clock and of the processor, and its largest process in MB."""
    start, used, memory = time.perf_counter(), 0.0, 0
    with Popen([sys.executable, *arguments], stdout=PIPE, text=True) as process:
        assert process.stdout
        rows = [line.split(",") for line in process.stdout.read().splitlines()[1:]]
        with suppress(ChildProcessError):
            while True:  # the command, and then the servers that outlive it
                usage = os.wait3(0)[2]
                used, memory = used + usage.ru_utime + usage.ru_stime, max(memory, usage.ru_maxrss)
    assert sum(row[4] == row[5] != "" for row in rows) == students
    return time.perf_counter() - start, used, memory / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=30)
    parser.add_argument("--growth", action="store_true")
    arguments = parser.parse_args()
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # to be told of orphans' time
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.growth:
            short = new_notebook(cells=[new_code_cell("from ionoteach.exercises import check")])
            for size in 30, 100, 300:
                command = write_class(Path(scratch, str(size)), short, size, own=False)
                clock, used, memory = measure(command, size)
                print(f"{size} hand-ins: {clock:.0f} s, processor {used:.1f} s, {memory:.0f} MB")
            return
        master, size = lessons.notebook(LESSON, "en"), arguments.copies
        commands = {
            name: write_class(Path(scratch, name), master, size, own=name == "own keys")
            for name in ("one key", "own keys")
        }
        plain = measure(["-c", NBCLIENT, *map(str, Path(scratch, "one key", "in").iterdir())])
        print(f"nbclient: {plain[0]:.0f} s, processor {plain[1]:.0f} s", flush=True)
        for name, command in commands.items():
            clock, used, _memory = measure(command, size)
            print(
                f"mark, {name}: {clock:.0f} s (ratio {clock / plain[0]:.2f}), "
                f"processor {used:.0f} s (ratio {used / plain[1]:.2f})",
                flush=True,
            )


if __name__ == "__main__":
    main()
