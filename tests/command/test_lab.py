"""The command as a newcomer meets it: `example`, `lab`, and what importing the package loads."""

import os
import re
import subprocess
import sys

import nbformat
import pytest
from jupyterlab.labapp import LabApp

from ionoteach.command import lab, main
from ionoteach.command.copies import GIVEN, lay_out, revision
from ionoteach.language import edition
from tools import lessons


def names(folder):
    return sorted(path.name for path in folder.glob("*.ipynb"))


@pytest.fixture
def launches(monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(LabApp, "launch_instance", calls.append)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    return calls


def test_example(capsys):
    assert main(["example"]) == 0
    printed = capsys.readouterr().out
    assert "0.98769" in printed
    assert printed.endswith("= 114.5 km\n")


def test_importing_loads_nothing_heavy():
    code = "import sys, ionoteach; print({'sympy', 'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"set()"


def test_lab_fills_in_what_is_missing_and_overwrites_nothing(launches, tmp_path):
    mine = tmp_path / "kelas satu" / "02-example.ipynb"
    mine.parent.mkdir()
    mine.write_bytes(b"my work")
    assert main(["lab", "kelas satu"]) == 0
    assert mine.read_bytes() == b"my work"
    assert set(names(mine.parent)) > set(names(edition("en")))
    # Nothing is passed that would change the token or the address.
    root = f"--ServerApp.root_dir={mine.parent.resolve()}"
    settings = f"--LabApp.app_settings_dir={lab.SETTINGS}"
    assert launches[0][:3] == [root, "--LabApp.default_url=/lab/tree/00-changes.ipynb", settings]
    assert not re.search("token|ip=", " ".join(launches[0][3:]))


def test_an_older_copy_gets_the_new_lesson_beside_it(launches, tmp_path, monkeypatch, capsys):
    installed, folder = tmp_path / "installed", tmp_path / "my-course"
    installed.mkdir()
    monkeypatch.setattr(lab, "edition", lambda language: installed)

    def release(correction):
        notebook = lessons.notebook("02-example", "en")
        notebook.cells[0].source += correction
        notebook.metadata.ionoteach.revision = revision(notebook.cells)
        nbformat.write(notebook, installed / "02.ipynb")
        return notebook.cells

    def work_in(name):
        notebook = nbformat.read(folder / name, 4)
        notebook.cells.append(nbformat.v4.new_code_cell("my_answer = 114.5"))
        nbformat.write(notebook, folder / name)
        return (folder / name).read_bytes()

    def start():
        assert main(["lab"]) == 0
        return capsys.readouterr().err, launches[-1][1].rpartition("/")[2]

    release("")
    start()
    mine = work_in("02.ipynb")
    assert "are older" not in start()[0] and names(folder) == ["02.ipynb"]

    corrected = release(" Corrected.")
    said, opened = start()
    assert "are older" in said and "02.ipynb → 02-new.ipynb" in said
    note, *cells = nbformat.read(folder / "02-new.ipynb", 4).cells
    assert cells == corrected
    notice = nbformat.read(folder / opened, 4)
    nbformat.validate(notice)
    assert "(02-new.ipynb)" in notice.cells[0].source
    for text in (said, notice.cells[0].source, note.source):
        assert " Corrected. " in text and "my_answer" not in text

    also_mine, before = work_in("02-new.ipynb"), names(folder)
    said_again, opened = start()
    assert said_again.endswith("02.ipynb → 02-new.ipynb\n")
    assert names(folder) == before

    corrected = release(" Corrected again.")
    assert "02.ipynb → 02-new-2.ipynb" in start()[0]
    assert [(folder / f"02{end}.ipynb").read_bytes() for end in ("", "-new")] == [mine, also_mine]
    assert nbformat.read(folder / "02-new-2.ipynb", 4).cells[1:] == corrected

    # Told to move the old copies away, the student works in the new one, and hears of the next.
    for end in "", "-new":
        (folder / f"02{end}.ipynb").unlink()
    assert "→" not in start()[0] and "02.ipynb" not in names(folder)
    release(" Corrected once more.")
    assert "02-new-2.ipynb → 02-new.ipynb" in start()[0]


@pytest.mark.parametrize(("step", "words"), [(1, "rewritten"), (3, "Sections that differ: ")])
def test_many_changes_are_summed_up(launches, tmp_path, step, words):
    old = nbformat.read(edition("en") / "01-echoes.ipynb", 4)
    old.metadata.ionoteach.revision = "older"
    for cell in old.cells[::step]:
        cell.source = "Other words."
    nbformat.write(old, tmp_path / "01-echoes.ipynb")
    main(["lab", "."])
    assert words in nbformat.read(tmp_path / "01-echoes-new.ipynb", 4).cells[0].source


@pytest.mark.parametrize("listed", [True, False])
def test_a_deleted_lesson_is_not_put_back(launches, tmp_path, capsys, listed):
    main(["lab", "."])
    (tmp_path / "08-field.ipynb").unlink()
    if not listed:  # laid out by an earlier release, or copied without its hidden files
        (tmp_path / GIVEN).unlink()
    for _start in range(2):
        main(["lab", "."])
        assert set(names(edition("en"))) - set(names(tmp_path)) == {"08-field.ipynb"}
        assert "not put back: 08-field.ipynb" in capsys.readouterr().err


def test_a_lesson_that_is_new_to_the_course_is_added(launches, tmp_path):
    main(["lab", "."])
    (tmp_path / "08-field.ipynb").unlink()
    (tmp_path / GIVEN).write_text("\n".join(names(tmp_path)), encoding="utf-8")
    main(["lab", "."])
    assert names(tmp_path) == names(edition("en"))


def test_a_copy_from_before_there_were_revisions_is_older(launches, tmp_path, capsys):
    old = nbformat.v4.new_notebook(metadata={"ionoteach": {"language": "id"}})
    nbformat.write(old, tmp_path / "01-echoes.ipynb")
    main(["lab", ".", "--lang", "id"])
    assert "Kursus ada di" in capsys.readouterr().err
    offered = set(names(tmp_path)) - set(names(edition("id")))
    assert offered == {"00-changes.ipynb", "01-echoes-new.ipynb"}


@pytest.mark.parametrize("length", [0, 1000])
def test_a_lesson_that_was_cut_short_gets_a_clean_copy_once(launches, tmp_path, capsys, length):
    whole = (edition("en") / "01-echoes.ipynb").read_bytes()
    (tmp_path / "01-echoes.ipynb").write_bytes(whole[:length])
    main(["lab", "."])
    assert "empty or damaged" in capsys.readouterr().err
    main(["lab", "."])
    new, old = sorted(tmp_path.glob("01-*"))
    assert old.read_bytes() == whole[:length]
    assert nbformat.read(new, 4).cells[1:] == nbformat.reads(whole.decode(), 4).cells


def test_a_copy_with_no_fingerprint_is_compared_by_its_cells(launches, tmp_path, capsys):
    # As if pasted cell by cell: it has new ids, and no metadata or outputs.
    new_cell = {"code": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
    cells = nbformat.read(edition("en") / "01-echoes.ipynb", 4).cells
    copy = nbformat.v4.new_notebook(cells=[new_cell[c.cell_type](c.source) for c in cells])
    nbformat.write(copy, tmp_path / "01-echoes.ipynb")
    main(["lab", "."])
    assert names(tmp_path) == names(edition("en"))

    word = copy.cells[0].source.split()[5]
    copy.cells[0].source = copy.cells[0].source.replace(f" {word}", " mistaken", 1)
    nbformat.write(copy, tmp_path / "01-echoes.ipynb")
    main(["lab", "."])
    [(before, after)] = re.findall("`(.*)` → `(.*)`", capsys.readouterr().err)
    assert before != after == before.replace("mistaken", word)
    assert (tmp_path / "01-echoes-new.ipynb").exists()


def test_a_damaged_index_does_not_mix_the_editions(launches, tmp_path):
    main(["lab", ".", "--lang", "id"])
    (tmp_path / "00-start.ipynb").write_bytes(b"")
    main(["lab", "."])
    assert names(tmp_path) == names(tmp_path / "en")


def test_the_first_edition_lies_at_the_top_and_the_second_beneath(launches, tmp_path):
    main(["lab", "course", "--lang", "id"])
    main(["lab", "course"])
    index = "00-start.ipynb"
    assert (tmp_path / "course" / index).read_bytes() == (edition("id") / index).read_bytes()
    assert (tmp_path / "course/en" / index).read_bytes() == (edition("en") / index).read_bytes()
    assert launches[1][1].endswith(f"/en/{index}")


@pytest.mark.parametrize(
    ("words", "folder", "options"),
    [
        ("", "my-course", ""),
        ("--port 9000", "my-course", "--port 9000"),
        ("--port 9000 here", "here", "--port 9000"),
        ("here --port 9000 --no-browser", "here", "--port 9000 --no-browser"),
        ("--no-browser here", "here", "--no-browser"),
        ("--port=9000 --lang id here", "here", "--port=9000"),
        ("--ip 127.0.0.1 --port 9000", "my-course", "--ip 127.0.0.1 --port 9000"),
        ("lab --log-level DEBUG", "lab", "--log-level DEBUG"),
    ],
)
def test_jupyterlabs_options_are_passed_on(launches, tmp_path, words, folder, options):
    assert main(["lab", *words.split()]) == 0
    assert [path.name for path in tmp_path.iterdir()] == [folder]
    main(["lab", folder])
    assert launches[0][2:] == launches[1][2:] + options.split()


def test_a_file_is_no_folder(launches, tmp_path, capsys):
    (tmp_path / "notes").write_bytes(b"")
    assert main(["lab", "notes"]) == 1
    assert "is a file" in capsys.readouterr().err
    assert not launches


@pytest.mark.parametrize("words", [[], ["example", "--fast"], ["lab", "--lang", "xx"]])
def test_a_bad_argument_gets_one_line(words, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(words)
    assert capsys.readouterr().err.count("\n") == 1


def test_the_links_of_a_new_copy_lead_to_the_other_new_copies(tmp_path):
    for name in "01-echoes", "02-example":
        (tmp_path / f"{name}.ipynb").write_bytes(b"")
    lay_out(tmp_path, edition("en"), "en")
    for name in "00-start", "02-example-new":
        text = (tmp_path / f"{name}.ipynb").read_text(encoding="utf-8")
        assert "](01-echoes-new.ipynb" in text and "](01-echoes.ipynb" not in text
        assert "](03-abel.ipynb" in text
    before = sorted(tmp_path.iterdir())
    lay_out(tmp_path, edition("en"), "en")
    assert sorted(tmp_path.iterdir()) == before
