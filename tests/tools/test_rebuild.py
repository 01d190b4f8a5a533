"""The notebooks are the source, and the rebuild keeps every edit."""

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from tools import catalogues, lessons, notebooks


@pytest.fixture
def rebuild(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(lessons, "ROOT", tmp_path)
    monkeypatch.setattr(lessons, "NAMES", ["a"])
    monkeypatch.setattr(notebooks, "execute", lambda notebook: notebook)
    monkeypatch.setattr("sys.argv", ["notebooks"])
    (tmp_path / "notebooks").mkdir()
    cells = [
        new_markdown_cell("The echo is late."),
        new_markdown_cell("Look.", metadata={"tags": ["hint"]}),
    ]
    nbformat.write(new_notebook(cells=cells), lessons.stored_path("a", "en"))
    assert catalogues.untranslated("a") == ["The echo is late.", "Look."]
    translate({"The echo is late.": "Gema terlambat.", "Look.": "Lihat."})
    return lambda: (notebooks.main(), capsys.readouterr().err)


def translate(words):
    catalogue = catalogues.read(lessons.catalogue_path("a"))
    for english, indonesian in words.items():
        catalogue[english].string = indonesian
    catalogues.write(lessons.catalogue_path("a"), catalogue)


def edit(language, text):
    notebook = nbformat.read(lessons.stored_path("a", language), 4)
    notebook.cells[0].source = text
    nbformat.write(notebook, lessons.stored_path("a", language))


def texts(language):
    return [cell.source for cell in nbformat.read(lessons.stored_path("a", language), 4).cells]


def test_a_tag_folds_a_cell_once_and_in_both_languages(rebuild):
    assert rebuild() == (0, "")
    first = [lessons.stored_path("a", language).read_bytes() for language in ("en", "id")]
    assert texts("id")[1] == "<details>\n<summary><b>Petunjuk</b></summary>\n\nLihat.\n\n</details>"
    assert rebuild() == (0, "")
    assert [lessons.stored_path("a", language).read_bytes() for language in ("en", "id")] == first


def test_a_changed_paragraph_is_kept_and_named_until_it_is_translated(rebuild):
    rebuild()
    edit("en", "The echo is early.")
    for _again in range(2):
        assert "translations/a.po: The echo is early." in rebuild()[1]
        assert texts("en")[0] == texts("id")[0] == "The echo is early."


def test_an_edit_to_the_indonesian_notebook_is_not_discarded(rebuild):
    rebuild()
    edit("id", "Gema datang terlambat.")
    status, said = rebuild()
    assert status == 1 and texts("id")[0] == "Gema datang terlambat." and texts("id")[0] in said
    translate({"The echo is late.": "Gema datang terlambat."})
    assert rebuild() == (0, "")
