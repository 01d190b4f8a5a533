"""Each public name loads late, shows up where a reader looks for it, and explains itself."""

import inspect
import pydoc
import re
from importlib import import_module

import pytest
from IPython.core.completer import Completer

import ionoteach as it
from tools.lessons import ROOT

MODULES = {"it": it} | {
    name: import_module(f"ionoteach.{name}")
    for name in ("display", "exercises", "figures", "symbolic", "widgets")
}
NAMES = [f"{prefix}.{name}" for prefix, module in MODULES.items() for name in module.__all__]
REFERENCE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("prefix", ["it", "exercises", "figures", "widgets"])
def test_names_show_in_dir_completion_and_help(prefix):
    module = MODULES[prefix]
    assert module.__all__ and set(module.__all__) <= set(dir(module))
    completions = Completer(namespace=MODULES).attr_matches(f"{prefix}.")
    page = pydoc.render_doc(module, renderer=pydoc.plaintext)
    for name in module.__all__:
        assert any(completion.endswith(f".{name}") for completion in completions)
        assert f"{name}(" in page


@pytest.mark.parametrize("module", [*MODULES.values(), it.propagation], ids=lambda m: m.__name__)
def test_a_missing_name_is_an_attribute_error(module):
    for name in ("true_hieght", "__main__", "_repr_html_", "rule.angles", ""):
        assert not hasattr(module, name)


def test_the_reference_lists_each_name_once():
    first_columns = re.findall(r"^\|(.*?)\|", REFERENCE, flags=re.MULTILINE)
    assert sorted(re.findall(r"`(\w+\.\w+)`", " ".join(first_columns))) == sorted(NAMES)


def documented():
    """Each public function and class, and each public method of those classes."""
    for name in NAMES:
        prefix, _dot, attribute = name.partition(".")
        thing = getattr(MODULES[prefix], attribute)
        yield pytest.param(thing, id=name)
        for key, method in inspect.getmembers(thing, inspect.isroutine):
            if inspect.isclass(thing) and not key.startswith("_"):
                yield pytest.param(method, id=f"{name}.{key}")


@pytest.mark.parametrize("thing", list(documented()))
def test_the_docstring_lists_each_parameter_and_has_an_example(thing):
    _opening, *rest = re.split(r"\n([A-Z][\w ]+)\n-{3,}\n", inspect.getdoc(thing))
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    entries = re.findall(r"^(\S.*?) :", sections.get("Parameters", ""), flags=re.MULTILINE)
    listed = [name.strip(" *") for entry in entries for name in entry.split(",")]
    parameters = [name for name in inspect.signature(thing).parameters if name != "self"]
    assert sorted(listed) == sorted(parameters)
    assert ">>> " in sections.get("Examples", "")
