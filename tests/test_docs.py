"""The docs' examples are right, their links lead somewhere, and they agree with the course."""

import ast
import re
import shlex
from importlib.util import find_spec
from textwrap import dedent

import numpy as np
import openpyxl
import pytest

import ionoteach as it
from ionoteach.command import main
from tests.sao_files import FREQUENCY, sao_record
from tools import lessons

PAGES = sorted([*lessons.ROOT.glob("*.md"), *lessons.ROOT.glob("docs/*.md")])
TEXT = {page: page.read_text(encoding="utf-8") for page in PAGES}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
README = TEXT[lessons.ROOT / "README.md"]
NUMBER = r"-?\d+(?:[.,]\d+)?"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_each_link_leads_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`.*?`", "", TEXT[page])):
        name, _hash, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or target.suffix != ".md" or anchor in anchors(target), link


def run_example(code, space):
    """A comment that begins with numbers gives a line's true value; "ValueError" its refusal."""
    for statement in ast.parse(code).body:
        comment = code.splitlines()[statement.end_lineno - 1].partition("  # ")[2]
        source = ast.unparse(statement)
        stated = re.match(rf"{NUMBER}(, {NUMBER})*(?=$|,| [a-zA-Z]{{2}})", comment)
        if comment.startswith("ValueError"):
            with pytest.raises(ValueError):
                exec(source, space)
        elif stated and isinstance(statement, ast.Expr):
            numbers = stated[0].split(", ")
            for value, number in zip(np.ravel(eval(source, space)), numbers, strict=True):
                whole, _point, decimals = number.replace(",", ".").partition(".")
                assert round(value, len(decimals)) == float(f"{whole}.{decimals}"), source
        else:
            exec(source, space)


def test_a_wrong_comment_is_noticed():
    run_example("[1.04, 2]  # 1.0, 2 km", {})
    for wrong in ("1.06  # 1.0 km", "[1, 2]  # 1, 3", "1  # ValueError"):
        with pytest.raises((AssertionError, pytest.fail.Exception)):
            run_example(wrong, {})


@pytest.fixture
def folder(page, tmp_path, monkeypatch):
    """An empty folder, with the files that the page asks its reader to save."""
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(r"`([\w.]+)`:\n\n```text\n(.*?)```", TEXT[page], flags=re.S):
        (tmp_path / name).write_text(content, encoding="utf-8")
    return tmp_path


@each_page
def test_the_python_examples_give_what_they_say(page, folder):
    space = {"__name__": "__main__"}
    for code in re.findall(r"```python\n(.*?)```", TEXT[page], flags=re.DOTALL):
        run_example(dedent(code), space)


@each_page
def test_each_script_that_is_named_exists(page):
    for module in re.findall(r"python -m ([\w.]+)", TEXT[page]):
        assert find_spec(module), module


def commands(page):
    """The page's own lines of `invert`. Other tests type the lecturers' recipe."""
    lines = re.findall(r"(?m)^    ionoteach (invert [^>#\n]*)", TEXT[page])
    return [pytest.param(page, shlex.split(line), id=line) for line in lines]


def write_sample(path, field):
    """Writes a file of the kind that is named. Returns the true height for a row of the results."""
    if path.stem == "paper":
        np.savetxt(path, [[0.39, 7], [1.14, 16], [1.77, 16], [2.23, 16.5], [2.47, 17]])
        return lambda row: 114.5
    virtual = it.ParabolicLayer(7, 300, 100).virtual_height(FREQUENCY, field)
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for k, (f, h) in enumerate(zip(FREQUENCY, virtual, strict=True)):
            book.active.append([k + 1, f, "clear", h])
        book.save(path)
    elif path.suffix == ".SAO":  # where the field is horizontal, and so changes nothing
        path.write_text(sao_record(station=(0.6, 0, -12, 283.1, 100)) * 2, encoding="ascii")
    else:
        np.savetxt(path, np.column_stack([FREQUENCY, virtual]))
    return lambda row: 300 - 100 * np.sqrt(1 - (float(row.get("frequency_mhz", 7)) / 7) ** 2)


@pytest.mark.parametrize(("page", "words"), [line for page in PAGES for line in commands(page)])
def test_the_commands_give_true_heights(page, words, folder, capsys):
    place = "--place" in words and ast.literal_eval(words[words.index("--place") + 1])
    truth = write_sample(folder / words[1], it.Field.at(*place) if place else None)
    assert main(words) == 0
    header, *rows = (line.split(",") for line in capsys.readouterr().out.splitlines())
    assert rows
    for row in (dict(zip(header, row, strict=False)) for row in rows):
        height = float(row.get("true_height_km") or row["hmf2_km"])
        assert height == pytest.approx(truth(row), abs=1)


def test_the_readme_lists_the_lessons_as_the_first_notebook_does():
    (table,) = (cell.source for cell in lessons.source_cells("00-start") if cell.id == "lessons")
    assert table[table.index("| Lesson") :] in README.replace("](notebooks/", "](")


def test_each_equation_of_the_paper_is_one_click_away():
    taught = {
        (number, f"{name}.ipynb#cell-id={cell.id}")
        for name in lessons.NAMES
        for cell in lessons.source_cells(name)
        for numbers in re.findall(r"\\tag\{[^}]*P ([^}]*)\}", cell.source)
        for number in numbers.split(", ")
        if "<details>" not in cell.source
    }
    numbers = {f"2-{k}" for k in range(1, 5)} | {f"3-{k}" for k in range(1, 26)}
    start = "\n".join(cell.source for cell in lessons.source_cells("00-start"))
    for text in (README.replace("](notebooks/", "]("), start):
        links = set(re.findall(r"\[\((\d-\d+)\)\]\((.*?)\)", text))
        assert links <= taught
        assert {number for number, _place in links} == numbers
