"""Public names that load when they are first used, in the way of Scientific Python's SPEC 1.

A module lists each public name once, as `from .home import name as name`, under
`if TYPE_CHECKING:`. Editors and mypy read those lines and Python skips them. `attach` reads them
too, and does each import when its name is asked for.
"""

import ast
import sys
from collections.abc import Callable
from importlib import import_module, util
from pathlib import Path
from typing import Any


def attach(module_name: str) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """The module's `__getattr__`, `__dir__` and `__all__`."""
    module = sys.modules[module_name]
    homes = {
        line.names[0].name: f"{module.__package__}.{line.module}"
        for line in ast.walk(ast.parse(Path(str(module.__file__)).read_bytes()))
        if isinstance(line, ast.ImportFrom) and line.level == 1
    }

    def load(name: str) -> Any:
        if name in homes:
            return getattr(import_module(homes[name]), name)
        # A package's own modules load on demand too, as in `ionoteach.rule`.
        may_be_module = "__path__" in vars(module) and name.isidentifier() and name[0] != "_"
        if may_be_module and util.find_spec(f"{module_name}.{name}"):
            return import_module(f"{module_name}.{name}")
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")

    return load, lambda: sorted({*vars(module), *homes}), sorted(homes)
