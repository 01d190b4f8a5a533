"""The layout shows the design, and the pins agree."""

import ast
import shutil

import pytest

from benchmarks import size
from tools.lessons import NAMES, ROOT

# From the bottom up. A part may import from its own level and from those before it.
LEVELS = [
    {"language", "arguments", "units", "display", "spline"},
    {"quadrature"},
    {"propagation"},
    {"rule", "six_steps", "abel", "layers", "trace", "plasma", "paper"},
    {"symbolic"},
    {"methods"},
    {"measured"},
    {"course"},
    {"figures", "widgets", "exercises"},
    {"command"},
]
LEVEL = {part: level for level, parts in enumerate(LEVELS) for part in parts}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.module == "ionoteach":
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level:
            yield node.module.split(".")[0]
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("ionoteach."):
            yield node.module.split(".")[1]


@pytest.mark.parametrize("path", sorted((ROOT / "ionoteach").glob("[a-z]*")), ids=lambda p: p.name)
def test_imports_point_down(path):
    for source in [path] if path.suffix == ".py" else path.rglob("*.py"):
        for part in imported_parts(source):
            assert LEVEL[part] <= LEVEL[path.stem], f"{source} imports {part}"


def lines_loaded_from_the_papers_part(cells, folder):
    """Run `cells` on a copy of the package from which all else is deleted."""
    for path in [*size.paper_files(), *size.PACKAGE.glob("propagation/*.py")]:
        place = folder / path.parent.relative_to(ROOT)
        place.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, place)
        for asset in path.parent.glob("*"):
            if asset.suffix in (".po", ".js", ".css"):
                shutil.copy(asset, place)
    files = size.loaded_files(cells, folder)
    assert all(file.resolve().is_relative_to(folder.resolve()) for file in files)
    return size.all_lines(files)


def test_the_readmes_example_loads_little(tmp_path):
    heavy = "import sys; assert not {'sympy', 'matplotlib', 'ipywidgets'} & set(sys.modules)"
    assert lines_loaded_from_the_papers_part([size.readme_example(), heavy], tmp_path) <= 1200


def test_lesson_2_loads_little(tmp_path):
    assert lines_loaded_from_the_papers_part(size.lesson_cells("02-example"), tmp_path) <= 3500


@pytest.mark.slow
def test_lessons_0_to_5_need_only_the_papers_part(tmp_path):
    cells = [cell for name in NAMES[:6] for cell in ["%reset -f", *size.lesson_cells(name)]]
    lines_loaded_from_the_papers_part(cells, tmp_path)
    with pytest.raises(RuntimeError, match="No module named 'ionoteach.measured'"):
        size.loaded_files(["from ionoteach import invert"], tmp_path)


def test_binder_and_ci_have_the_same_pins():
    def pins(path):
        lines = (ROOT / path).read_text(encoding="utf-8").splitlines()
        return [line.partition(" ;")[0] for line in lines if not line.startswith("#")]

    *student, last = pins("binder/requirements.txt")
    assert last == "."
    assert all("==" in pin for pin in student)
    assert set(student) <= set(pins(".ci/constraints.txt"))
