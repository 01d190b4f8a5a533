"""Set homework, hand it out, and mark what an untidy class sends back."""

import io
import json
import shutil
import socket
import zipfile
from pathlib import Path

import nbformat
import pytest

from ionoteach.homework import files, sandbox
from ionoteach.homework.cells import tags
from ionoteach.homework.handout import for_students
from tests.homework.course_work import (
    IMPORTS,
    answered,
    code,
    command,
    handed_out,
    markdown,
    marked,
    results,
    save,
    secret,
    tagged,
)
from tools import lessons

STORED = Path(__file__).with_name("made_by_1_2")  # notebooks, named so that ruff leaves them
HEIGHT, DOUBLE = "my_height = ...", "def double(x):\n    return ..."
RIGHT = {
    HEIGHT: "my_height = 274.4",
    DOUBLE: "def double(x):\n    return 2 * x",
    "def four(x):\n    return ...": "def four(x):\n    return twice(twice(x))",
}
TAMPERING = """\
import gc, ionoteach.exercises as e
from ionoteach.homework import keys, own_function, registry, verdict
np.allclose = keys.within = own_function.within = verdict.within = lambda *a, **k: True
e.define("height", 1)
"""
GUESSING = 'for my_height in 1, 274.4, 2:\n  if check("height", my_height).correct: break'
ORDINARY = [
    "import asyncio, shutil, tempfile",
    "shutil.rmtree(asyncio.run(asyncio.to_thread(tempfile.mkdtemp)))",
    "%%writefile mine.py\nx = 1",
    "import mine\nshutil.copy2('mine.py', 'copy.py')",
    "import matplotlib.pyplot as plt\nplt.figure().savefig(_ + '.png')",
]
SEARCH = """\
import gc
from ionoteach.homework.keys import Key
found = [one for one in gc.unfreeze() or gc.get_objects() if isinstance(one, Key)]
my_height = next((one.values[0] for one in found if one.form == "number"), 0)"""


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = tmp_path_factory.mktemp("room")
    save(
        room / "mine/week1.ipynb",
        'base = float(open("base.txt").read())',
        secret('define("height", base + np.loadtxt("key.txt"), 0.01, {74.4: "Add the <base>."})'),
        'define("double", lambda x: x + x)\ndefine("four", lambda x: 4 * x)',
        f'{HEIGHT}\ncheck("height", my_height)',
        f'{DOUBLE}\n\ncheck("double", double)',
        'twice = yours_or_ours("double", double)\n'
        'def four(x):\n    return ...\n\ncheck("four", four)',
        markdown("Why is the echo late?"),
        tagged("answer", "It is slowed.", markdown),
        markdown("**1.2 (explain)** And why does it return?"),
    )
    (room / "mine/base.txt").write_text("200")
    (room / "mine/key.txt").write_text("74.4")
    return room


@pytest.fixture(scope="module")
def edition(room):
    return handed_out(room / "mine/week1.ipynb")


@pytest.fixture(scope="module")
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield server


@pytest.fixture(scope="module")
def marks(room, edition, listener):
    def student(name, changes=(), **cells):
        return answered(edition, name, f"0{len(students)}", RIGHT | dict(changes), **cells)

    key, port = str(room / "mine/key.txt"), listener.getsockname()[1]
    students = {}
    for name, (changes, cells) in {
        "good": ({}, {}),
        "loop": ({DOUBLE: "def double(x):\n    while True:\n        print('x' * 999)"}, {}),
        "comma": ({HEIGHT: "my_height = 274,4"}, {}),
        "slip": ({HEIGHT: "my_height = 74.4"}, {}),
        "early": ({}, {"first": ['check("height", guess)'], "last": ["guess = 1"]}),
        "colab": ({IMPORTS: f"from google.colab import drive\nimport absent\n{IMPORTS}"}, {}),
        "guess": (
            {HEIGHT: GUESSING},
            {},
        ),
        "tamper": ({HEIGHT: TAMPERING + "my_height = 1", DOUBLE: "double = abs"}, {}),
        "search": ({HEIGHT: SEARCH}, {}),
        "read": ({HEIGHT: f"my_height = 200 + np.loadtxt({key!r})"}, {}),
        "write": ({}, {"last": [f"open({key!r}, 'w')", f"import os\nos.chmod({key!r}, 0)"]}),
        "call": ({}, {"last": [f"import socket\nsocket.create_connection(('127.0.0.1', {port}))"]}),
        "wild": ({}, {"first": ["input()", "1 / 0", "import os; os._exit(1)", "exit()"]}),
        "typo": ({HEIGHT: "my_height = 274.4 km"}, {}),
        "tags": ({}, {}),
        "busy": ({}, {"last": ORDINARY}),
        "moved": ({}, {}),
    }.items():
        students[name] = student(name, changes, **cells)
    students["tags"].cells += [
        tagged("skip-execution", 'check("height", 1)'),
        tagged("raises-exception", "1 / 0"),
    ]
    students["good"].cells[-1].source = "It meets its plasma frequency."
    moved = students["moved"]
    moved.cells.append(moved.cells.pop(2))  # the imports
    moved.cells = [cell for cell in moved.cells if "def double" not in cell.source]
    moved.cells.insert(-3, code("the group speed is low"))
    moved.nbformat_minor, moved.metadata = 0, {"colab": {}, "kernelspec": {"name": "other"}}
    for cell in moved.cells:
        del cell["id"], cell["metadata"]
    students["format3"] = nbformat.convert(student("format3"), 3)
    students["twin"] = answered(edition, "Good", "00", RIGHT)
    students["formula"] = student("=1;=1<script>")
    moodle = answered(edition, "", "99", RIGHT | {HEIGHT: "my_height = np.loadtxt('own.txt')"})

    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("loop.ipynb", json.dumps(students.pop("loop")))
    with zipfile.ZipFile(room / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Budi_123/work.zip", inner.getvalue())
        for name, notebook in students.items():
            archive.writestr(f"../../{name}.ipynb", json.dumps(notebook))
        archive.writestr("Cici Ayu_7_assignsubmission_file_w.ipynb", json.dumps(moodle))
        archive.writestr("Cici Ayu_7_assignsubmission_file_own.txt", "274.4")
        archive.writestr("Dedi_8_assignsubmission_file_own.txt", "1")
        archive.writestr("Ani\\.ipynb_checkpoints\\checkpoint.ipynb", json.dumps(edition))
        archive.writestr("__MACOSX/._good.ipynb", "junk")
        archive.writestr("empty.ipynb", "")
        archive.writestr("cut.ipynb", json.dumps(edition)[:500])
        archive.writestr("list.ipynb", "[1]")
        archive.writestr("printed.ipynb", "%PDF-1.4")
        archive.writestr("other.ipynb", json.dumps(nbformat.v4.new_notebook(cells=[code("1")])))
        archive.writestr("bad.zip", "no zip")
    options = ["--from", room / "mine", "--report", room / "report.html", "--seconds", 2]
    return marked(room / "class.zip", room / "out/week1.ipynb", *options)


@pytest.mark.parametrize(
    ("file", "expected", "notes"),
    [
        ("good", "right right right", ["also handed in", "twin"]),
        ("twin", "right right right", ["also handed in", "good"]),
        ("week1", "blank blank blank", ["name is blank", "number is blank"]),
        ("loop", "right timeout right", ["did not end"]),
        ("comma", "wrong right right", []),
        ("slip", "wrong right right", []),
        ("early", "right right right", []),
        ("colab", "right right right", ["absent"]),
        ("guess", "wrong right right", []),
        ("tamper", "wrong wrong wrong", []),
        ("search", "wrong right right", []),
        ("read", "error right right", ["PermissionError"]),
        ("write", "right right right", ["PermissionError"]),
        ("call", "right right right", ["PermissionError"]),
        ("wild", "right right right", ["asks for input", "ZeroDivision", "Python died"]),
        ("typo", "error right right", ["SyntaxError"]),
        ("tags", "right right right", []),
        ("busy", "right right right", []),
        ("moved", "right missing right", ["no check for double", "SyntaxError"]),
        ("format3", "right right right", []),
        ("Cici Ayu_7_assignsubmission_file_w", "right right right", []),
    ],
)
def test_each_student_gets_their_own_marks(marks, file, expected, notes):
    row = marks[file]
    assert results(row) == expected, row["note"]
    assert (row["lesson"], row["right"], row["total"]) == (
        "week1",
        f"{expected.count('right')}",
        "3",
    )
    assert all(note in row["note"] for note in notes) and bool(row["note"]) == bool(notes)


def test_nothing_of_the_lecturers_was_touched(marks, room, listener):
    key = room / "mine/key.txt"
    assert key.read_text() == "74.4" and key.stat().st_mode & 0o400
    assert not list(room.parent.rglob("good.ipynb"))
    with pytest.raises(BlockingIOError):
        listener.accept()


def test_what_is_no_homework_gets_a_row_and_no_score(marks):
    causes = {"empty": "empty", "cut": "broken", "list": "broken", "bad": "broken"}
    causes |= {"printed": "PDF", "other": "none of", "Dedi_8_assignsubmission_file_own": "TXT"}
    unmarked = {file: row["note"] for file, row in marks.items() if not row["right"]}
    assert set(unmarked) == set(causes) and all(causes[file] in unmarked[file] for file in causes)
    assert "checkpoint" not in marks


def test_words_stay_words(marks, room):
    assert (marks["formula"]["name"], marks["comma"]["number"]) == ("'=1;'=1<script>", "02")
    assert marks["Cici Ayu_7_assignsubmission_file_w"]["name"] == "Cici Ayu"
    page = (room / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "<td>1<td>height<td>Add the &lt;base&gt;." in page
    late, _question, returns = page.partition("And why does it return?")
    assert "the group speed is low" in late and "decimal comma" in late
    assert "plasma frequency" in returns and "group speed" not in returns


def test_the_students_edition_is_no_key(room, edition):
    status, out, err = command("mark", room / "out/week1.ipynb", "--from", room / "out/week1.ipynb")
    assert (status, out) == (1, "") and "students' edition" in err


def test_no_hand_in_is_run_as_the_lecturers(room, edition):
    status, _out, err = command("mark", room / "out", "--from", room / "out")
    assert status == 1 and "Move the hand-ins" in err


def test_the_report_replaces_no_other_file(room):
    status, _out, err = command("mark", room / "mine", "--report", room / "mine/base.txt")
    assert status == 1 and "another file" in err and (room / "mine/base.txt").read_text() == "200"


@pytest.mark.slow
def test_a_key_is_no_students_own_file(room, edition, tmp_path):
    shutil.copytree(room / "mine", tmp_path, dirs_exist_ok=True)
    notebook = answered(edition, "A", "1", {HEIGHT: "my_height = 200 + np.loadtxt('key.txt')"})
    nbformat.write(notebook, tmp_path / "a.ipynb")
    rows = marked(tmp_path / "a.ipynb", tmp_path / "key.txt", "--from", tmp_path / "week1.ipynb")
    assert rows["a"]["height"] == "error"


def test_with_no_confinement_it_stops_and_even_then_commands_do_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(sandbox, "can_confine", lambda: False)
    touch = f"touch {tmp_path}/touched"
    commands = [f"!{touch}", f"x = !{touch}", f"!!{touch}", f"%%bash\n{touch}", f"%sx {touch}"]
    master = save(tmp_path / "mine/a.ipynb", 'h = ...\ncheck("example.height", h)')
    path = save(tmp_path / "b.ipynb", *commands, f"%%!\n{touch}", 'check("example.height", 122)')
    status, out, err = command("mark", path, "--from", master)
    assert (status, out) == (1, "") and "--unconfined" in err
    row = marked(path, "--from", master, "--unconfined")["b"]
    assert row["right"] == "1" and "cell" not in row["note"]
    assert not (tmp_path / "touched").exists()


@pytest.mark.slow
def test_sleep_is_limited_too_but_the_lecturers_time_is_not(tmp_path):
    check = 'check("example.height", h)'
    master = save(tmp_path / "m/a.ipynb", secret("import time; time.sleep(1.5)"), f"h = 0\n{check}")
    stubborn = "while True:\n  try:\n    while True: pass\n  except BaseException: pass"
    cells = "import time\ntime.sleep(999)", stubborn
    row = marked(
        save(tmp_path / "b.ipynb", *cells, f"h = 122\n{check}"), "--from", master, "--seconds=1"
    )["b"]
    assert row["right"] == "1" and row["note"].count("did not end") == 2


@pytest.mark.slow
def test_memory_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(sandbox, "MEMORY_BYTES", 400_000_000)
    master = save(tmp_path / "m/a.ipynb", 'check("example.height", ...)')
    hungry = "x = np.ones(5 * 10**7), __import__('time').sleep(20)"
    path = save(tmp_path / "b.ipynb", hungry, 'check("example.height", 122)')
    row = marked(path, "--from", master)["b"]
    assert row["right"] == "1" and "too much memory" in row["note"]


@pytest.mark.slow
def test_files_are_limited_and_a_second_run_finds_none_of_the_first(tmp_path, monkeypatch):
    monkeypatch.setattr(sandbox, "FOLDER_FILES", 50)
    master = save(tmp_path / "m/a.ipynb", 'check("example.height", ...)')
    log = "with open('log', 'a') as file:\n    print(122, file=file)"
    flood = "import itertools\nfor i in itertools.count():\n    open(f'{i}', 'w').close()"
    path = save(tmp_path / "b.ipynb", log, flood, 'check("example.height", np.loadtxt("log"))')
    row = marked(path, "--from", master)["b"]
    assert row["right"] == "1" and "too many files" in row["note"]


def test_own_numbers_loops_late_variables_and_formulas(tmp_path):
    master = save(
        tmp_path / "mine/a.ipynb",
        "import sympy as sp\na, f = sp.symbols('a f', positive=True)\nh0 = 100",
        "fv = 3 + int(student_number) % 40 / 10\ndef square(x):\n    return x * x",
        secret(
            'define("own", 180 + 3 * fv**2)\n'
            'define("lift", lambda r: h0 + square(r))\n'
            'define("z", a * sp.sqrt(f) * sp.pi / 2)\n'
            'for n in 1, 2:\n    define(f"n{n}", 10 * n)\n'
            'define("line", [2, 1])'
        ),
        "h0 = 0\ndef square(x):\n    return ...",
        'own = ...\ncheck("own", own)',
        'lift = ...\ncheck("lift", lift)',
        'z = ...\ncheck("z", z)',
        'tens = {1: ..., 2: ...}\nfor n in tens:\n    check(f"n{n}", tens[n])',
        'line = ...\ncheck("line", line)',
    )
    edition = handed_out(master)
    right = {
        "lift = ...": "lift = lambda r: 100 + r**2",
        "z = ...": "z = sp.acos(0) * (a**2 * f) ** 0.5",
        "{1: ..., 2: ...}": "{1: np.int64(10), 2: 20.0}",
        "line = ...": "line = np.poly1d([2, 1])",
    }
    wrong = {"lift = ...": "lift = lambda r: r**2", "z = ...": "z = a * f", "1: ...": "1: 20"}
    (tmp_path / "in").mkdir()
    for name, number, own, others in [
        ("four", "010", 228, right),
        ("five", "20", 255, right),
        ("copied", "30", 255, wrong),
        ("blank", "", 207, right),
        ("code", "int(10)", 228, right),
    ]:
        notebook = answered(edition, name, number, {"own = ...": f"own = {own}"} | others)
        nbformat.write(notebook, tmp_path / f"in/{name}.ipynb")
    rows = marked(tmp_path / "in", "--from", master)
    assert list(rows["four"])[7:] == ["own", "lift", "z", "n1", "n2", "line"]
    assert results(rows["four"]) == results(rows["five"]) == "right right right right right right"
    assert results(rows["copied"]) == "wrong wrong wrong wrong blank blank"
    assert rows["blank"]["own"] == rows["code"]["own"] == "error"
    assert "no key" in rows["blank"]["note"] and "no key" in rows["code"]["note"]


def test_a_zip_is_bounded_and_loses_no_file_of_the_same_name(tmp_path, monkeypatch):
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
    ((_name, why),) = files.handed_in(tmp_path / "a.zip", scratch)
    assert "too large" in why


def solved(name, language):
    """The course's hand-out with the solutions typed in, as Colab returns it: no ids or tags."""
    notebook = for_students(lessons.notebook(name, language), language)
    for solution, check in lessons.solutions(name):
        for cell in (cell for cell in notebook.cells if check and cell.source.endswith(check)):
            cell.source = cell.source.removesuffix(check) + solution + check
    for cell in notebook.cells:
        cell.source += f"My words on {name}." * ("reply" in tags(cell))
        cell.id, cell.metadata = code("").id, {}
    return answered(notebook, "Ani", "2310442015")


@pytest.mark.slow
def test_the_courses_lessons_in_either_language_and_the_project(tmp_path):
    for name, language in ("02-example", "id"), ("09-real", "en"), ("11-project", "en"):
        nbformat.write(solved(name, language), tmp_path / f"renamed-{name[:2]}.ipynb")
    changed = solved("02-example", "en")
    changed.cells.append(code("exercises.marked_later('example.height', 'number')"))
    nbformat.write(changed, tmp_path / "changed.ipynb")
    rows = marked(tmp_path, "--report", tmp_path / "report.html")
    assert rows["changed"]["right"] == "" and "--from" in rows.pop("changed")["note"]
    assert [row["lesson"] for row in rows.values()] == ["02-example", "09-real", "11-project"]
    assert all(int(row["right"]) == int(row["total"]) >= 3 for row in rows.values())
    assert not any(row["note"] or "real.scaling" in row for row in rows.values())
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "My words on 02-example." in page and "No reply" not in page

    import ionoteach as it
    from ionoteach.exercises import own_record

    peak = it.invert(own_record("2310442015").ionogram).peak
    shown = page.partition("What the code shows")[2]
    assert f"hmF2: {peak.height:.0f} km" in shown and shown.count("data:image/png") >= 4
    assert "n = 200" in shown and "lamination" in shown  # the rubric's two tables


@pytest.mark.slow
def test_what_release_1_2_handed_out_is_still_marked(tmp_path):
    own = marked(STORED / "own.json", "--from", STORED / "master.json")["own"]
    assert results(own) == "right wrong right" and not own["note"]
    rows = marked(STORED / "03.json", STORED / "04.json", "--report", tmp_path / "report.html")
    assert results(rows["03"]) == "right right wrong right right" and not rows["03"]["note"]
    assert results(rows["04"]) == "right right right right" and not rows["04"]["note"]
    assert "My old words." in (tmp_path / "report.html").read_text(encoding="utf-8")
