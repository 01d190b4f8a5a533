"""`handout` proves a homework, and lets nothing secret out."""

import json

import nbformat
import pytest
from nbformat.v4 import new_output

from ionoteach.homework.cells import code_of, mistyped_tag, tags
from ionoteach.homework.handout import for_students
from tests.homework.course_work import (
    answered,
    code,
    command,
    handed_out,
    markdown,
    marked,
    save,
    secret,
    tagged,
)
from tests.released.test_promises import run_cell
from tools import lessons

NEEDED = {
    "dot.csv": 'np.loadtxt("./dot.csv")',
    "copy (1).csv": 'np.loadtxt("copy (1).csv")',
    "data/a.csv": 'from pathlib import Path\n(Path("data") / "a.csv").read_text()',
    "Jum'at.csv": 'np.loadtxt("Jum\'at.csv")',
    "day-3.csv": 'np.loadtxt(f"day-{1 + 2}.csv")',
    "all/x.txt": '[path.read_text() for path in Path("all").glob("*.txt")]',
    "helper.py": "import helper",
    "later.csv": 'def load():\n    return np.loadtxt("later.csv")',
}
LINKED = {"my fig.png": "![](my%20fig.png)", "b (2).png": '<img src="b (2).png">'}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = tmp_path_factory.mktemp("room")
    for name in [*NEEDED, *LINKED, "marks.csv", "key.csv", "unread.csv"]:
        (room / "mine" / name).parent.mkdir(parents=True, exist_ok=True)
        (room / "mine" / name).write_text("4242" if name == "key.csv" else "1")
    master = save(
        room / "mine/week1.ipynb",
        *NEEDED.values(),
        markdown(" ".join(LINKED.values()) + " unread.csv [Lesson 5](05-exact.ipynb#cell-id=a)"),
        "# np.loadtxt('marks.csv')\n# np.loadtxt('key.csv')\n'''np.loadtxt('key.csv')''';",
        tagged("Solution ", 'define("b", load() * np.loadtxt("key.csv"), mistakes={1: "Hush."})'),
        code('b = ...\ncheck("b", b)', metadata={"note": "4242"}),
        tagged("hint", "Think.", markdown),
        secret("b = 4242"),
        code("print(b)", outputs=[new_output("stream", name="stdout", text="4242")]),
        "import ipywidgets\nipywidgets.interact(lambda x=2: print('square', x * x), x=(0, 5));",
        tagged("skip-execution", "while True: pass"),
        tagged("raises-exception", "1 / 0"),
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
        markdown("Why is the echo late?"),
        tagged("answer", "Because of 4242.", markdown),
        markdown("**1.2 (explain)** And why does it return?"),
    )
    stored = json.loads(master.read_bytes())
    stored["cells"][0] |= {"outputs": [], "execution_count": None}  # as an editor saved it
    stored["cells"][0]["metadata"]["tags"] = ["lecture"]
    stored["metadata"] = {"widgets": {"state": "4242"}, "ionoteach": {"language": "en"}}
    master.write_text(json.dumps(stored), encoding="utf-8")
    return room


@pytest.fixture(scope="module")
def said(room):
    return command("handout", room / "out", "--from", room / "mine")


def test_it_copies_and_lists_the_files_that_students_need_and_no_others(room, said):
    status, out, err = said
    assert status == 0, err
    files = {p.relative_to(room / "out").as_posix() for p in (room / "out").rglob("*.*")}
    assert files == {"week1.ipynb", *NEEDED, *LINKED}
    assert files == {line.strip() for line in out.splitlines()[1:]}
    assert [line.rpartition(": ")[2] for line in err.splitlines()] == ["key.csv", "unread.csv"]


def test_the_edition_has_no_trace_of_a_solution(room, said):
    text = (room / "out/week1.ipynb").read_text(encoding="utf-8")
    edition = nbformat.reads(text, 4)
    nbformat.validate(edition)
    for cell in edition.cells:
        cell.id = ""
    assert "4242" not in json.dumps(edition) and "Hush" not in text
    assert edition.cells[1].source == 'student_name = ""\nstudent_number = ""'
    assert "marked_later('b', 'number')" in text and "<details>" in text
    assert [cell.source for cell in edition.cells[-3::2]] == ["", ""]
    assert "square 4" in text and text.count("image/png") == 1
    assert "Lesson 5" in text and "05-exact" not in text


def test_it_overwrites_nothing(room, said):
    before = (room / "out/week1.ipynb").read_bytes()
    status, _out, err = command("handout", room / "out", "--from", room / "mine")
    assert status == 1 and "already there" in err
    assert (room / "out/week1.ipynb").read_bytes() == before


def test_a_deck_is_valid_and_says_that_it_stays_english(room):
    status, _out, err = command("lecture", room / "d.ipynb", "--from", room / "mine", "--lang=id")
    assert status == 0 and "Inggris" in err
    nbformat.validate(nbformat.read(room / "d.ipynb", 4))


KEY, BLANK = secret('define("b", 4242)'), 'b = ...\ncheck("b", b)'
FOLDED = tagged("solution", "It is 131 km.\n\n```python\nh = 131\n```", markdown)
RAMP = 'define("r", lambda h: np.maximum(h - 100, 0)'


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("cells", "cell", "cause"),
    [
        (['h = ...\ncheck("example.height", h)', FOLDED], "It is 131", "fails the check"),
        ([KEY, BLANK, secret("b = 4243")], "b = 4243", "fails the check"),
        ([secret('define("b", 1)\nb = 2'), BLANK], "b = 2", "fails the check"),
        ([KEY, 'b = None\nc = 2 * b\ncheck("b", c + b)', secret("b = 1")], "b = 1", "fails"),
        ([KEY, BLANK, secret("b = 1 / 0")], "b = 1 / 0", "ZeroDivisionError"),
        (["x = np.random.normal()", secret('define("b", x)'), BLANK], "define", "differs"),
        ([secret(RAMP + ")")], "define", "A constant"),
        ([secret(RAMP + ", cases=[1, 2])")], "define", "A constant"),
        ([KEY, 'b = ...\ncheck("B", b)'], "b = ...", "no exercise 'B'"),
        ([tagged("solutions", "b = 4242")], "b = 4242", "nearly one of ours"),
        (
            [
                secret('define("a", 1)\ndefine("b", 2)\na, b = 1, 3'),
                'a = ...\ncheck("a", a)',
                BLANK,
            ],
            "a, b",
            "fails the check of b",
        ),
        slow([secret('define("b", hash(student_number) % 10**9)'), BLANK], "define", "differs"),
        slow([KEY, 'b = 4242\ncheck("b", b)'], "b = 4242", "still holds"),
        slow([KEY, 'b = ...\nb = 4242  # testing\ncheck("b", b)'], "testing", "still holds"),
        slow([KEY, 'b = ...\n# b = 4242\ncheck("b", b)'], "# b", "still holds"),
        slow([KEY, 'b = 4242\nb = ...\nc = b + 1\ncheck("b", c)'], "b = 4242", "still holds"),
        slow([KEY, 'b = ...  # 4242\ncheck("b", b)'], "# 4242", "still holds"),
        slow(
            [secret('define("f", abs, cases=[-1, 2])'), 'f = lambda x: abs(x)\ncheck("f", f)'],
            "f = lambda",
            "still holds",
        ),
        slow(
            [
                secret('define("f", abs, cases=[-1, 2])'),
                'def f(x):\n    return ...\n    return abs(x)\ncheck("f", f)',
            ],
            "def f",
            "still holds",
        ),
    ],
)
def test_it_refuses_names_the_cell_and_writes_nothing(tmp_path, cells, cell, cause):
    status, _out, err = command(
        "handout", tmp_path / "out", "--from", save(tmp_path / "a.ipynb", *cells)
    )
    opening, _colon, reason = err.partition("”: ")
    assert status == 1 and cell in opening and cause in reason, err
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_the_lecturer_hears_of_an_open_key_and_of_a_cell_that_needs_a_solution(tmp_path):
    master = save(tmp_path / "a.ipynb", 'define("b", 1)', BLANK, secret("c = 1"), "c + 1")
    status, _out, err = command("handout", tmp_path / "out", "--from", master)
    assert status == 0 and "the key goes out: b" in err and "to try for b" in err
    assert "“c + 1”: Until it is answered, it stops with NameError" in err


SEEDED = "rng = np.random.default_rng(1)"
LATER = [secret('define("b", float(np.sum(y)))'), BLANK]
DRAWS = "the next random numbers"


@pytest.mark.parametrize(
    ("before", "solution", "after", "changed"),
    [
        (SEEDED, "rng.normal()", "y = rng.normal()", DRAWS),
        ("y = np.ones(3)", "y[1:] *= 2", "", "y"),
        slow("np.random.seed(1)", "np.random.normal()", "y = np.random.normal()", DRAWS),
        slow("import random\nrandom.seed(1)", "random.random()", "y = random.random()", DRAWS),
        slow("", "np.random.seed(1)", "y = np.random.normal()", DRAWS),
        slow("f = lambda r=np.random.RandomState(1): r.rand()", "f()", "y = f()", DRAWS),
        slow("n = 6", "for n in 1, 2: pass", "y = 10 * n", "n"),
        slow("n = 6", "n = 7", "y = n\ncheck('example.height', n and ...)", "n"),
        slow("a = [3, 1]", "a.sort()", "y = a[0]", "a"),
        slow("a = {'f': lambda: 1, 'n': 2}", "a['n'] = 3", "y = a['n']", "a"),
        slow("def f(): return 1", "def f(): return 2", "y = f()", "f"),
        slow("from math import pi", "pi = 3.14", "y = pi", "pi"),
    ],
)
def test_a_solution_may_not_change_the_students_numbers(tmp_path, before, solution, after, changed):
    first = "import matplotlib.pyplot as plt\nk, figure = 0, plt.figure()"
    cells = first, secret("k = 1"), before, secret(solution), after, secret("k = 2"), *LATER
    master = save(tmp_path / "a.ipynb", *cells)
    status, _out, err = command("handout", tmp_path / "out", "--from", master)
    assert status == 1 and f"“{solution}”: A hidden cell changes {changed}, so" in err, err
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_key_that_was_copied_from_such_numbers_is_refused_by_mark_too(tmp_path):
    cells = "n = 6", secret("n = 10"), secret('define("b", 20)'), BLANK, secret("b = 2 * n")
    master, path = save(tmp_path / "mine/a.ipynb", *cells), save(tmp_path / "b.ipynb", BLANK)
    assert "“n = 10”: A hidden cell changes n" in command("mark", path, "--from", master)[2]


@pytest.mark.slow
def test_a_change_that_reaches_only_some_students_keys_gives_them_no_wrong_mark(tmp_path):
    cells = "y = int(student_number) % 10", secret("y = max(y, 3)"), *LATER
    edition = handed_out(master := save(tmp_path / "mine/a.ipynb", *cells))
    for number in "18":
        nbformat.write(
            answered(edition, number, number, {"...": "y"}), tmp_path / f"{number}.ipynb"
        )
    rows = marked(tmp_path / "1.ipynb", tmp_path / "8.ipynb", "--from", master)
    assert (rows["1"]["b"], rows["8"]["b"]) == ("error", "right")
    assert "changes y" in rows["1"]["note"]


def test_solutions_may_set_answers_and_change_what_no_key_needs(tmp_path):
    handed_out(
        save(
            tmp_path / "mine/a.ipynb",
            "np.random.seed(1)\nn = b = 6\ndef f(x):\n    pass",
            secret("def f(x):\n    return 2 * x\nown = np.random.default_rng(1)"),
            secret('define("f", f, cases=own.normal(size=3))\nn = np.random.normal()'),
            'check("f", f)',
            "np.random.seed(2)\nn = np.random.normal()",
            secret('b = f(n) + own.normal()\ndefine("b", b)'),
            BLANK,
        )
    )


def test_a_file_outside_the_folder_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("1")
    master = save(tmp_path / "mine/a.ipynb", 'np.loadtxt("../a.csv")')
    assert "Move that" in command("handout", tmp_path / "out", "--from", master)[2]


def test_which_tags_are_taken_for_mistyped_ones():
    for tag in "solutions", "answers", "solusi", "jawaban", "soluton", "model answer", "hints":
        assert mistyped_tag(tagged(tag, "")) == tag
    for tag in "Solution", "parameters", "remove-cell", "hide-input", "raises-exception", "week1":
        assert not mistyped_tag(tagged(tag, ""))


@pytest.mark.slow
def test_each_solution_finds_its_own_exercise_and_own_numbers_are_not_shown(tmp_path):
    edition = handed_out(
        save(
            tmp_path / "mine/a.ipynb",
            'print("for all")',
            "rng = np.random.default_rng(int(student_number))\nx = rng.normal()\nprint(x)",
            secret('define("a", 2 * x)'),
            'noise = rng.normal()\nanswer = ...\ntwice = 2 * answer\ncheck("a", twice)',
            secret("answer = x"),
            "y = rng.normal()",
            secret('define("b", y + 1)\nanswer = y + 1'),
            'answer = ...\ncheck("b", answer)',
        )
    )
    assert [o.text for cell in edition.cells for o in cell.get("outputs", ())] == ["for all\n"]


@pytest.mark.parametrize("language", ["en", pytest.param("id", marks=pytest.mark.slow)])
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


@pytest.mark.slow
@pytest.mark.parametrize(("name", "language"), [("02-example", "id"), ("11-project", "en")])
def test_a_changed_lesson_is_proved(tmp_path, name, language):
    lesson = lessons.notebook(name, language)
    lesson.cells.append(code("print('mine')"))
    nbformat.write(lesson, tmp_path / f"{name}.ipynb")
    assert command("handout", tmp_path / "out", "--from", tmp_path)[::2] == (0, "")


def test_a_copy_with_no_tags_still_loses_its_solutions():
    copies = [lessons.notebook("02-example", "id") for _copy in range(2)]
    for cell in copies[1].cells:
        cell.metadata = {}
    texts = [[cell.source for cell in for_students(one, "id").cells] for one in copies]
    assert texts[0] == texts[1]


@pytest.mark.slow
def test_the_lecture_is_one_deck_that_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("lecture", "deck.ipynb", "--lang", "id")[::2] == (0, "")
    assert command("lecture", "deck.ipynb")[0] == 1
    deck = nbformat.read("deck.ipynb", 4)
    nbformat.validate(deck)
    prose = [cell.source for cell in deck.cells if cell.cell_type == "markdown"]
    assert [source[2] for source in prose if source.startswith("# ")] == list("123457")
    space = {}
    for source in code_of(deck.cells):
        run_cell(source, space)
