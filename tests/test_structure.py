"""The layout shows the design, and the pins agree."""

import ast
import re
import subprocess
import sys

import pytest

from tools.lessons import ROOT

PACKAGE = ROOT / "ionoteach"
# From the bottom up. A part may import from its own level and from those before it.
LEVELS = [
    {"language", "arguments", "display"},
    {"quadrature"},
    {"propagation"},
    {"rule", "abel", "layers", "profile_layer", "trace", "plasma", "paper"},
    {"symbolic"},
    {"methods"},
    {"measured"},
    {"files"},
    {"drawing"},
    {"viewer", "homework"},
    {"course"},
    {"figures", "widgets", "exercises"},
    {"command"},
]
LEVEL = {part: level for level, parts in enumerate(LEVELS) for part in parts}


def imports(path):
    """All that the module, or the folder's modules, import from the package, as dotted names."""
    for source in [path] if path.is_file() else path.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            yield from (name.partition(".")[2] for name in names if name.startswith("ionoteach."))


@pytest.mark.parametrize("part", sorted({path.stem for path in PACKAGE.glob("[a-z]*")} - {"id"}))
def test_imports_point_down(part):
    path = PACKAGE / part if (PACKAGE / part).is_dir() else PACKAGE / f"{part}.py"
    assert not [name for name in imports(path) if LEVEL[name.partition(".")[0]] > LEVEL[part]]


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("course/lesson*")), ids=lambda path: path.stem)
def test_no_lesson_imports_another(path):
    assert set(re.findall(r"course\.(lesson\w+)", " ".join(imports(path)))) <= {path.stem}


def test_the_command_imports_no_lesson():
    assert not [name for name in imports(PACKAGE / "command") if name.startswith("course")]


def test_the_papers_rule_loads_no_heavy_library():
    code = "import sys, ionoteach as it; it.true_height(abs, 1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "ionoteach.rule" in loaded
    assert not {"sympy", "matplotlib", "ipywidgets", "ionoteach.measured"} & set(loaded)


def test_binder_and_ci_have_the_same_pins():
    def pins(path):
        lines = (ROOT / path).read_text(encoding="utf-8").splitlines()
        return [line.partition(" ;")[0] for line in lines if not line.startswith("#")]

    *student, last = pins("binder/requirements.txt")
    assert last == "."
    assert all("==" in pin for pin in student)
    assert set(student) <= set(pins(".ci/constraints.txt"))
