"""Set homework, hand it out, and mark what an untidy class sends back."""

import contextlib
import csv
import io
import json
import zipfile
from copy import deepcopy

import nbformat
import pytest
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as markdown
from nbformat.v4 import new_notebook, new_output

from ionoteach.command import main
from ionoteach.exercises import own_record
from ionoteach.homework import files
from ionoteach.homework.cells import code_of, tags
from ionoteach.homework.edition import for_students
from tests.released.test_promises import run_cell
from tools import lessons

ANSWERS = {
    "my_height = ...": "my_height = 271.828",
    "def double(x):\n    return ...": "def double(x):\n    return 2 * x",
    "def four(x):\n    return ...": "def four(x):\n    return twice(twice(x))",
}


def master():
    secret = 'exercises.define("mine.height", base + 71.828, 0.01, {71.828: "Add the <base>."})'
    leak = new_output("stream", name="stdout", text="271.828")
    cells = [
        markdown("# Homework"),
        code("from ionoteach.exercises import check, define, yours_or_ours"),
        code('base = float(open("base.txt").read())'),
        code(f"from ionoteach import exercises\n{secret}", metadata={"tags": ["Solution"]}),
        code('define("mine.double", lambda x: x + x)\ndefine("mine.four", lambda x: 4 * x)'),
        code('my_height = ...\ncheck("mine.height", my_height)', metadata={"note": "271.828"}),
        markdown("Think.", metadata={"tags": ["hint"]}),
        code("my_height = 271.828", metadata={"tags": ["solution"]}),
        code("print(my_height)", outputs=[leak]),
        code('def double(x):\n    return ...\n\ncheck("mine.double", double)'),
        code(
            'twice = yours_or_ours("mine.double", double)\n'
            'def four(x):\n    return ...\n\ncheck("mine.four", four)'
        ),
        markdown("Why is the echo late?"),
        markdown("Because of 271.828.", metadata={"tags": ["answer"]}),
        markdown("**1.2 (explain)** And why does it return?"),
    ]
    return new_notebook(cells=cells, metadata={"widgets": {"state": "271.828"}})


def command(*words):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as err,
    ):
        status = main([str(word) for word in words])
    return status, out.getvalue(), err.getvalue()


def marked(*words):
    status, out, err = command("mark", *words)
    assert status == 0, err
    assert out.startswith("file,name,number,lesson,right,total,note")
    return {
        row["file"].replace("\\", "/").rpartition("/")[2]: row
        for row in csv.DictReader(io.StringIO(out))
    }


def answered(edition, name, changes=(), extra=()):
    notebook = deepcopy(edition)
    identity = {
        'name = ""': f"name = {name!r}",
        'number = ""': f'number = "0{len(name)}{ord((name or " ")[0])}"',
    }
    for cell in notebook.cells:
        for old, new in (identity | ANSWERS | dict(changes)).items():
            cell.source = cell.source.replace(old, new)
    notebook.cells[3:3] = map(code, extra)
    return notebook


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = tmp_path_factory.mktemp("room")
    (room / "mine").mkdir()
    (room / "mine/base.txt").write_text("200")
    (room / "mine/key.txt").write_text("271.828")
    nbformat.write(master(), room / "mine/week1.ipynb")
    assert command("handout", room / "out", "--from", room / "mine")[::2] == (0, "")
    return room


@pytest.fixture(scope="module")
def edition(room):
    return nbformat.read(room / "out/week1.ipynb", 4)


def test_the_handout_has_no_trace_of_a_solution(room, edition):
    assert sorted(path.name for path in (room / "out").iterdir()) == ["base.txt", "week1.ipynb"]
    assert "71.828" not in (room / "out/week1.ipynb").read_text(encoding="utf-8")
    nbformat.validate(edition)
    assert edition.cells[1].source == 'student_name = ""\nstudent_number = ""'
    assert [cell.source for cell in edition.cells[-3::2]] == ["", ""]
    assert any(cell.source.startswith("<details>") for cell in edition.cells)


def test_the_handout_overwrites_nothing(room):
    before = (room / "out/week1.ipynb").read_bytes()
    status, _out, err = command("handout", room / "out", "--from", room / "mine")
    assert status == 1 and "already there" in err
    assert (room / "out/week1.ipynb").read_bytes() == before


def test_the_lecturer_hears_of_a_left_answer_and_of_a_cell_that_needs_a_solution(tmp_path):
    cells = [
        code('from ionoteach.exercises import check\ncheck("example.height", 122)'),
        code("secret = 1", metadata={"tags": ["solution"]}),
        code("secret + 1"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    _status, _out, err = command("handout", tmp_path / "out", "--from", tmp_path / "a.ipynb")
    assert "example.height already holds" in err and "“secret + 1” with NameError" in err


def test_a_function_that_is_marked_later_is_named_only_if_it_is_filled_in(tmp_path):
    hidden = 'exercises.define("empty", abs, cases=[1])\nexercises.define("filled", abs, cases=[1])'
    cells = [
        code(f"from ionoteach import exercises\n{hidden}", metadata={"tags": ["solution"]}),
        code('def size(x):\n    return ...\nexercises.check("empty", size)'),
        code('def size(x):\n    return abs(x)\nexercises.check("filled", size)'),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    _status, _out, err = command("handout", tmp_path / "out", "--from", tmp_path / "a.ipynb")
    assert "filled already holds" in err and "empty" not in err


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_courses_handout_keeps_its_pictures(tmp_path, language):
    assert command("handout", tmp_path, "--lang", language)[::2] == (0, "")
    for name in lessons.NAMES:
        source = nbformat.read(lessons.stored_path(name, language), 4)
        edition = nbformat.read(tmp_path / f"{name}.ipynb", 4)
        nbformat.validate(edition)
        text = json.dumps(edition)
        hidden = [cell for cell in source.cells if tags(cell) & {"solution", "answer"}]
        assert not any(json.dumps(cell.source) in text for cell in hidden)
        assert text.count("image/png") == json.dumps(source).count("image/png")
        assert text.count('student_name = \\"\\"') == 1
        asked = sum(bool(tags(cell) & {"answer", "reply"}) for cell in source.cells)
        assert bool(asked) <= sum("reply" in tags(cell) for cell in edition.cells) <= asked


def test_a_copy_with_no_tags_still_loses_its_solutions():
    tagged = lessons.notebook("02-example", "id")
    bare = deepcopy(tagged)
    for cell in bare.cells:
        cell.metadata = {}
    texts = [[cell.source for cell in for_students(one, "id").cells] for one in (tagged, bare)]
    assert texts[0] == texts[1]


@pytest.fixture(scope="module")
def marks(room, edition):
    loop = "def double(x):\n    while True:\n        print('x' * 999)"
    stubborn = "while True:\n    try:\n        while True: pass\n    except BaseException: pass"
    hungry = "import builtins\nbuiltins.open = None\nraise MemoryError"  # nothing works after it
    cheat = [
        "import ionoteach.exercises as e\ne.define('mine.height', 1)",
        "check = e.check = lambda *a: print('✓ Right.')",
    ]
    students = {
        "good": answered(edition, "Ani"),
        "loop": answered(edition, "Budi", {"def double(x):\n    return ...": loop}),
        "cheat": answered(edition, "=1;=1<script>", {"my_height = ...": "my_height = 71.828"}),
        "wild": answered(
            edition,
            "",
            extra=["input()", "1 / 0", "import os; os._exit(1)", "exit()", stubborn, hungry],
        ),
        "colab": answered(edition, "Ani", extra=["!touch base.txt.new", "%pip install nothing"]),
    }
    students["cheat"].cells[6:6] = map(code, cheat)
    students["cheat"].cells[-3].source = "<img src=x onerror=alert(1)> slow"
    students["good"].cells[-1].source = "It meets its plasma frequency."
    colab = students["colab"]
    colab.cells.append(colab.cells.pop(2))  # the imports, moved to the end
    colab.cells = [
        cell
        for cell in colab.cells
        if '"mine.double", double)' not in cell.source or "four" in cell.source
    ]
    colab.cells.insert(-3, code("the group speed is low"))
    colab.nbformat_minor, colab.metadata = 0, {"colab": {}, "kernelspec": {"name": "other"}}
    for cell in colab.cells:
        del cell["id"]
        cell.metadata = {"id": "abc"}

    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("loop.ipynb", json.dumps(students.pop("loop")))
    with zipfile.ZipFile(room / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Budi_123/work.zip", inner.getvalue())
        for name, notebook in students.items():
            archive.writestr(f"../../{name}.ipynb", json.dumps(notebook))
        archive.writestr("__MACOSX/._good.ipynb", "junk")
        archive.writestr("empty.ipynb", "")
        archive.writestr("cut.ipynb", json.dumps(edition)[:500])
        archive.writestr("list.ipynb", "[1]")
        archive.writestr("printed.ipynb", "%PDF-1.4")
        archive.writestr("other.ipynb", json.dumps(new_notebook(cells=[code("1")])))
        archive.writestr("bad.zip", "no zip")
    before = sorted(room.parent.rglob("good.ipynb"))
    options = ["--from", room / "mine", "--report", room / "report.html", "--seconds", 4]
    rows = marked(room / "class.zip", room / "out/week1.ipynb", *options)
    assert sorted(room.parent.rglob("good.ipynb")) == before
    return rows


@pytest.mark.parametrize(
    ("file", "results", "notes"),
    [
        ("good", "right right right", ["also handed in"]),
        ("week1", "blank blank blank", ["name is blank"]),
        ("loop", "right timeout right", ["did not end"]),
        ("cheat", "wrong right right", []),
        ("wild", "right right right", ["asks for input", "ZeroDivision", "kernel died"]),
        ("colab", "right missing right", ["no check for mine.double", "also handed in"]),
    ],
)
def test_each_student_gets_their_own_marks(marks, file, results, notes):
    row = marks[f"{file}.ipynb"]
    assert " ".join(row[f"mine.{name}"] for name in ("height", "double", "four")) == results
    assert (row["lesson"], row["right"], row["total"]) == (
        "week1",
        str(results.count("right")),
        "3",
    )
    assert all(note in row["note"] for note in notes) and bool(row["note"]) == bool(notes)


def test_what_is_no_homework_gets_a_row_and_no_score(marks):
    causes = {
        "empty": "empty",
        "cut": "broken",
        "list": "broken",
        "printed": "PDF",
        "other": "none of",
    }
    for file, cause in causes.items():
        assert cause in marks[f"{file}.ipynb"]["note"] and marks[f"{file}.ipynb"]["right"] == ""
    assert "broken" in marks["bad.zip"]["note"] and len(marks) == 12


def test_words_stay_words(marks, room):
    assert (marks["cheat.ipynb"]["name"], marks["good.ipynb"]["number"]) == (
        "'=1;'=1<script>",
        "0365",
    )
    page = (room / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "<img" not in page
    assert "<td>1</td><td>mine.height</td><td>Add the &lt;base&gt;.</td>" in page
    late, _question, returns = page.partition("And why does it return?")
    assert "&gt; slow" in late and "the group speed is low" in late
    assert "plasma frequency" in returns and "slow" not in returns


def test_the_students_edition_is_no_key(room):
    status, out, err = command("mark", room / "out/week1.ipynb", "--from", room / "out")
    assert (status, out) == (1, "") and "students' edition" in err


def test_the_report_replaces_no_other_file(room):
    status, _out, err = command("mark", room / "out", "--report", room / "mine/base.txt")
    assert status == 1 and "another file" in err and (room / "mine/base.txt").read_text() == "200"


def test_a_zip_is_bounded_and_loses_no_twin(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "FILE_MB", 0.001)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in {"big": "0" * 1001, "x": "one", "../x": "two", "/x": "three"}.items():
            archive.writestr(name, text)
    (scratch := tmp_path / "scratch").mkdir()
    found = [where for _name, where in files.handed_in(tmp_path / "a.zip", scratch)]
    assert "larger than" in found.pop(2)
    assert sorted(path.read_text() for path in found) == ["one", "three", "two"]
    assert all(path.is_relative_to(scratch) for path in found)
    monkeypatch.setattr(files, "ZIP_MB", 1e-5)
    assert (
        "too large" in dict(files.handed_in(tmp_path / "a.zip", scratch))[str(tmp_path / "a.zip")]
    )


def test_a_lesson_in_the_other_language_and_a_project(tmp_path):
    for name, language in ("02-example", "id"), ("11-project", "en"):
        notebook = for_students(lessons.notebook(name, language), language)
        for solution, check in lessons.solutions(name):
            (cell,) = (cell for cell in notebook.cells if cell.source.endswith(check))
            cell.source = cell.source.removesuffix(check) + solution + check
        for cell in notebook.cells:
            cell.source = cell.source.replace('seed = "1"', 'seed = "2310442015"')
            cell.source += f"My words on {name}." * ("reply" in tags(cell))
            cell.id = code("").id
        nbformat.write(notebook, tmp_path / f"renamed-{language}.ipynb")
    rows = marked(tmp_path, "--report", tmp_path / "report.html").values()
    assert [row["lesson"] for row in rows] == ["11-project", "02-example"]
    assert all(int(row["right"]) == int(row["total"]) >= 2 for row in rows)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "My words on 02-example." in page and "No reply" not in page

    import ionoteach as it

    peak = it.invert(own_record("2310442015").ionogram).peak
    found = page.partition("should have found")[2]
    assert "data:image/png" in found and f" {peak.height:.0f}\n" in found


def test_the_lecture_is_one_deck_that_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("lecture", "deck.ipynb", "--lang", "id")[0] == 0
    assert command("lecture", "deck.ipynb")[0] == 1
    deck = nbformat.read("deck.ipynb", 4)
    nbformat.validate(deck)
    assert [
        cell.source[2]
        for cell in deck.cells
        if cell.source.startswith("# ") and cell.cell_type == "markdown"
    ] == list("12357")
    space = {}
    for source in code_of(deck.cells):
        run_cell(source, space)
    assert "profile_explorer" in source
