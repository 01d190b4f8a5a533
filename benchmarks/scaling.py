"""Each public function and command on a small and a large input: `python -m benchmarks.scaling`.

Growth is the ratio of the times over the ratio of the sizes, so above 1 the time outgrows the job.
Words after the command choose the rows that hold one of them.
"""

import contextlib
import io
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
import openpyxl
import sympy as sp

import ionoteach as it
from ionoteach import command, display, exercises, symbolic
from ionoteach.arguments import Array
from tests.sao_files import sao_record

Job = Callable[[], object]
LAYER, FIELD = it.ChapmanLayer(9.3, 335, 47), it.Field(0.9, 38)
F = sp.Symbol("f", positive=True)
SERIAL = count()


def sweep(size: int) -> Array:
    return np.linspace(1.3, 9.1, size)


def trace(size: int) -> it.Trace:
    """Echoes with reading errors, so that no formula is recognised."""
    noise = np.random.default_rng(size).normal(0, 1, size)
    return it.Trace(sweep(size), LAYER.virtual_height(sweep(size)) + noise)


def table(size: int) -> tuple[Array, Array]:
    heights = np.linspace(150, 335, size)
    return heights, LAYER.plasma_frequency(heights)


def rows(size: int) -> list[list[float]]:
    return np.column_stack([sweep(size), LAYER.virtual_height(sweep(size))]).round(5).tolist()


def csv(size: int) -> bytes:
    return "\n".join(["f,h'", *(f"{f},{h}" for f, h in rows(size))]).encode()


def workbook(size: int) -> bytes:
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows(size):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def sao(size: int) -> str:
    echoes = trace(80)
    Path(f"{size}.SAO").write_text(
        sao_record((echoes.frequency, echoes.virtual_height)) * size, "ascii"
    )
    return f"{size}.SAO"


def run(*words: str) -> Job:
    """The command, without Python's start. "{}" in a word gives a new name at each call."""
    return lambda: command.main([word.format(next(SERIAL)) for word in words])


def powers(size: int) -> sp.Expr:
    return sum(F ** (2 * k) / (k + 1) for k in range(size))


def checked_list(size: int) -> Job:
    exercises.define("mine", list(range(1, size + 1)))
    return partial(exercises.check, "mine", list(range(1, size + 1)))


def step(size: int) -> Job:
    integral = sp.Integral(powers(size), (F, 0, 1))
    return partial(symbolic.Step, "1", "A sum of powers.", integral, integral.doit())


#: What is timed and what its size counts; the two sizes; and the job of a given size.
CASES: list[tuple[str, int, int, Callable[[int], Job]]] = [
    ("Trace, echoes", 20, 20_000, lambda n: partial(it.Trace, sweep(n), 200 + sweep(n))),
    ("true_height, fv", 10, 100_000, lambda n: partial(it.true_height, trace(80), sweep(n))),
    ("true_height, n", 10, 10_000, lambda n: partial(it.true_height, trace(80), 7, n)),
    ("rule_table, n", 10, 10_000, lambda n: lambda: str(it.rule_table(abs, 7, n))),
    ("abel_height of a table, fv", 1, 80, lambda n: partial(it.abel_height, trace(80), sweep(n))),
    ("abel_height, echoes", 10, 1000, lambda n: partial(it.abel_height, trace(n), 9)),
    (
        "abel_height of a layer, fv",
        1,
        20,
        lambda n: partial(it.abel_height, LAYER.virtual_height, sweep(n)),
    ),
    ("electron_density", 10, 10**6, lambda n: partial(it.electron_density, sweep(n))),
    ("plasma_frequency", 10, 10**6, lambda n: partial(it.plasma_frequency, 1e11 * sweep(n))),
    ("phase_index", 10, 10**6, lambda n: partial(it.phase_index, sweep(n), 10, FIELD)),
    ("group_index", 10, 10**6, lambda n: partial(it.group_index, sweep(n), 10, FIELD)),
    (
        "Layer.virtual_height, f",
        10,
        10_000,
        lambda n: partial(LAYER.virtual_height, sweep(n), FIELD),
    ),
    (
        "virtual_height, f",
        10,
        2000,
        lambda n: partial(it.virtual_height, table(50), sweep(n), FIELD),
    ),
    ("virtual_height, rows", 10, 10_000, lambda n: partial(it.virtual_height, table(n), sweep(20))),
    (
        "ProfileLayer, rows",
        10,
        10_000,
        lambda n: lambda: it.ProfileLayer(*table(n)).virtual_height(7),
    ),
    (
        "wave_echo, f",
        1,
        20,
        lambda n: partial(it.wave_echo, LAYER.plasma_frequency, sweep(n), 150, 400),
    ),
    ("gauss_christoffel, n", 5, 500, lambda n: partial(it.gauss_christoffel, np.exp, 0, 1, n)),
    ("invert, echoes", 20, 20_000, lambda n: partial(it.invert, trace(n), field=FIELD)),
    ("read_ionograms of CSV, rows", 20, 20_000, lambda n: partial(it.read_ionograms, csv(n))),
    ("read_ionograms of xlsx, rows", 20, 20_000, lambda n: partial(it.read_ionograms, workbook(n))),
    ("read_ionograms of SAO, records", 1, 1000, lambda n: partial(it.read_ionograms, sao(n))),
    (
        "own_record, students",
        1,
        30,
        lambda n: lambda: [exercises.own_record(next(SERIAL)) for _k in range(n)],
    ),
    ("check, items", 3, 3000, checked_list),
    ("show_table, rows", 5, 5000, lambda n: partial(display.show_table, {"f": list(sweep(n))})),
    ("closed_form, terms", 2, 10, lambda n: partial(symbolic.closed_form, powers(n))),
    ("Step, terms", 2, 10, step),
    ("command invert, records", 1, 200, lambda n: run("invert", sao(n), "--peaks")),
    ("command invert --plot, records", 2, 100, lambda n: run("invert", sao(n), "--plot", "{}.pdf")),
    (
        "command worksheet, students",
        1,
        10,
        lambda n: run("worksheet", "sheets{}", "--students", str(n)),
    ),
]


def seconds(job: Job) -> float:
    """Processor time, which a busy machine changes little."""
    sp.core.cache.clear_cache()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        start = time.process_time()
        job()
        return time.process_time() - start


def main() -> None:
    print("| | Sizes | Small, ms | Large, ms | Growth |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, few, many, job in CASES:
            if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
                small = min(seconds(job(few)) for _turn in range(2))  # the first turn imports
                large = seconds(job(many))
                cells = f"{1e3 * small:.1f} | {1e3 * large:.0f} | {large / small * few / many:.2f}"
                print(f"| {name} | {few}, {many} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
