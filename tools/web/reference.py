"""The reference: docs/reference.md, with the docstrings of its names under each of its sections."""

import inspect
import re
from importlib import import_module
from pathlib import Path

INDEX = Path(__file__).resolve().parents[2] / "docs" / "reference.md"
PUBLIC_MODULES = [
    "ionoteach",
    "ionoteach.symbolic",
    "ionoteach.exercises",
    "ionoteach.display",
    "ionoteach.widgets",
    "ionoteach.figures",
]

_FIRST_CELL = re.compile(r"^(?:\|[^|\n]*|- `[^`\n]*`)", re.MULTILINE)  # of a table or a list
_CODE = re.compile(r"`([\w.]+)[^`]*`")
_LINK_TO_DOCS = re.compile(r"\[([^\]]*)\]\((?!https://|#)[^)]*\)")
# The theme's own list of sections is hidden on a laptop's screen. It asks for this class by name.
_CONTENTS = """```{contents}
:local:
:depth: 1
:backlinks: none
:class: this-will-duplicate-information-and-it-is-still-useful-here
```"""


def public_names() -> list[str]:
    """Every public name in full, such as "ionoteach.symbolic.step"."""
    return [f"{m}.{name}" for m in PUBLIC_MODULES for name in import_module(m).__all__]


def reference(index: str) -> str:
    """The page, in MyST. Public names that `index` leaves out come last, module by module."""
    public = public_names()
    waiting, blocks = list(public), []
    # The other pages of docs/ are not part of the site.
    for section in re.split(r"^(?=##+ )", _LINK_TO_DOCS.sub(r"\1", index), flags=re.MULTILINE):
        text, listed = _with_links(section, public)
        blocks += [text, *(_entry(name) for name in listed if name in waiting)]
        waiting = [name for name in waiting if name not in listed]
    for module in PUBLIC_MODULES:
        if names := [name for name in waiting if name.rpartition(".")[0] == module]:
            blocks += [f"## More in `{module}`", *map(_entry, names)]
    opening, *sections = blocks
    return "\n\n".join([opening, _CONTENTS, *sections]) + "\n"


def _with_links(section: str, public: list[str]) -> tuple[str, list[str]]:
    """The section with the names in its first column linked to their entries, and those names."""
    listed = []

    def link(code: re.Match[str]) -> str:
        ending = "." + code[1].removeprefix("it.")
        if not (name := next((n for n in public if f".{n}".endswith(ending)), None)):
            return code[0]
        listed.append(name)
        return f"[{code[0]}](#{name})"

    text = _FIRST_CELL.sub(lambda cell: _CODE.sub(link, cell[0]), section)
    return text, list(dict.fromkeys(listed))


def _entry(name: str) -> str:
    module, _dot, short = name.rpartition(".")
    is_class = inspect.isclass(getattr(import_module(module), short))
    directive = f"autoclass:: {name}\n   :members:" if is_class else f"autofunction:: {name}"
    return f"```{{eval-rst}}\n.. {directive}\n```"
