"""How large the package is, and how much of it a reader loads: `python -m benchmarks.size`."""

import ast
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from tools import lessons

PACKAGE = lessons.ROOT / "ionoteach"
#: What lessons 0 to 5 may use. `propagation/` serves the rest of the package as well.
PAPER = [
    "*.py",
    "quadrature/**/*.py",
    "symbolic/**/*.py",
    "course/__init__.py",
    "course/common/**/*.py",
    "course/lesson[0-5]_*/**/*.py",
]

# Runs cells as a notebook does, and then lists the package's files that were imported.
_NOTEBOOK = """
import json, sys, warnings
from IPython.core.interactiveshell import InteractiveShell

warnings.filterwarnings("error", message=".* Is it in ")
shell = InteractiveShell.instance()
shell.display_formatter.active_types = shell.display_formatter.format_types
for cell in json.load(sys.stdin):
    shell.run_cell(cell).raise_error()
files = [module.__file__ for name, module in sys.modules.items() if name.startswith("ionoteach")]
print("\\n" + json.dumps(files))
"""


def paper_files() -> list[Path]:
    """The source files of the paper's part."""
    return sorted(path for pattern in PAPER for path in PACKAGE.glob(pattern))


def all_lines(files: Iterable[Path]) -> int:
    """Every line of `files`."""
    return sum(len(path.read_bytes().splitlines()) for path in files)


def code_lines(files: Iterable[Path]) -> int:
    """The lines of `files` that are not blank, a comment or part of a docstring."""
    count = 0
    for path in files:
        source = path.read_text(encoding="utf-8")
        lines = [line.strip() for line in source.splitlines()]
        count += sum(bool(line) and not line.startswith("#") for line in lines)
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(
                node
            ):
                docstring = lines[node.body[0].lineno - 1 : node.body[0].end_lineno]
                count -= sum(bool(line) and not line.startswith("#") for line in docstring)
    return count


def lesson_cells(name: str) -> list[str]:
    """The lesson's code, and then each solution with its check, which must pass."""
    cells = [cell.source for cell in lessons.source_cells(name) if cell.cell_type == "code"]
    return cells + [f"{code}\nassert {check}" for code, check in lessons.solutions(name)]


def readme_example() -> str:
    """The README's first block of Python."""
    readme = (lessons.ROOT / "README.md").read_text(encoding="utf-8")
    return re.findall(r"```python\n(.*?)```", readme, flags=re.DOTALL)[0]


def loaded_files(cells: list[str], root: Path = lessons.ROOT) -> list[Path]:
    """The files that a new Python imports from the package in `root`, to run `cells`."""
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", _NOTEBOOK],
        input=json.dumps(cells),
        capture_output=True,
        encoding="utf-8",
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(root)},
    )
    if run.returncode:
        raise RuntimeError(run.stderr)
    return [Path(file) for file in json.loads(run.stdout.splitlines()[-1])]


def main() -> None:
    parts = {
        "The package": sorted(PACKAGE.rglob("*.py")),
        "The paper's part": paper_files(),
        "`propagation/`, which serves both parts": sorted(PACKAGE.glob("propagation/*.py")),
        "Loaded by lesson 2, with its solutions": loaded_files(lesson_cells("02-example")),
        "Loaded by the README's example": loaded_files([readme_example()]),
    }
    print("| | Files | Lines | Lines of code |\n|---|---|---|---|")
    for name, files in parts.items():
        print(f"| {name} | {len(files)} | {all_lines(files):,} | {code_lines(files):,} |")


if __name__ == "__main__":
    main()
