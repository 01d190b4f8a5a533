"""The Indonesian edition says what the English says now."""

import ast
import re
import string
from collections import Counter

import pytest

import ionoteach as it
from ionoteach import figures, paper
from ionoteach.exercises import check
from ionoteach.language import _, read_catalogue
from tools import catalogues, lessons

ENGLISH = catalogues.english()
each_catalogue = pytest.mark.parametrize(
    "path", ENGLISH, ids=lambda path: f"{path.parent.name}-{path.stem}"
)
IN_PACKAGE = sorted(catalogues.PACKAGE.rglob("id.po"))


def out_of_date(template, catalogue):
    done = {m.id for m in catalogue if m.id and m.string and not m.fuzzy}
    return done ^ {m.id for m in template if m.id}


@each_catalogue
def test_every_english_text_has_a_current_translation(path):
    stale = out_of_date(ENGLISH[path], catalogues.read(path))
    assert not stale, "run `python -m tools.catalogues`, and translate what it marks"


def test_a_changed_english_text_is_noticed():
    template, catalogue = (
        catalogues.read(catalogues.PACKAGE / "course/homework/id.po") for copy in "12"
    )
    assert not out_of_date(template, catalogue)
    del template["Hint"]
    template.add("A hint")
    assert out_of_date(template, catalogue) == {"Hint", "A hint"}
    catalogue.update(template)
    assert out_of_date(template, catalogue) == {"A hint"}


def facts(text):
    """What a translation must carry over: formulas, code, links and decimal numbers."""
    text = re.sub(r"\\text\{.*?\}", "", text).replace("{,}", ".")
    kept = r"(?s)\$\$.*?\$\$|\$.*?\$|`.*?`|\]\(.*?\)"
    numbers = re.findall(r"\d+[.,]\d+", re.sub(kept, "", text))
    return set(re.findall(kept, text)), Counter(number.replace(",", ".") for number in numbers)


@each_catalogue
def test_formulas_numbers_and_links_carry_over(path):
    for message in catalogues.read(path):
        if message.id:
            assert facts(message.string) == facts(message.id), message.id
            # A point between digits is left only in code, links, versions and exercise numbers.
            prose = re.sub(
                r"`.*?`|\]\(.*?\)|\*\*\d+\.\d|\b[A-Za-z]{3,} \d\.\d\b", "", message.string
            )
            assert not re.search(r"\d\.\d", prose), message.string


def test_fields_carry_over():
    def fields(text):
        return {part[1:] for part in string.Formatter().parse(text) if part[1] is not None}

    for path in IN_PACKAGE:
        for english, translated in read_catalogue(path).items():
            assert fields(translated) == fields(english), english


def test_the_folders_agree_and_read_as_gettext_reads_them():
    it.set_language("id")
    for path in IN_PACKAGE:
        assert path in ENGLISH, f"{path} is left over"
        for message in catalogues.read(path):
            assert not message.id or _(message.id) == message.string, path


def test_only_literal_text_is_offered_for_translation():
    for path in (lessons.ROOT / "ionoteach").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_":
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}"
                assert node.args[0].value in ENGLISH[catalogues.catalogue_of(path)], (
                    f"{path}:{node.lineno}"
                )


@pytest.mark.parametrize("name", lessons.NAMES)
def test_the_editions_share_their_code(name):
    english, indonesian = (
        [cell.source for cell in lessons.notebook(name, language).cells if cell.cell_type == "code"]
        for language in ("en", "id")
    )
    assert [code.replace('language("id")', 'language("en")') for code in indonesian] == english


def test_tables_checks_errors_and_axes_speak_indonesian():
    it.set_language("id")
    assert "= 114,5 km" in str(it.rule_table(paper.READINGS, 2.5, 10, 100))
    assert "lupa" in check("example.height", 32).message
    with pytest.raises(ValueError, match="gema.*2,47 MHz"):
        it.true_height(paper.READINGS, 9)
    figure = figures.example_figure()
    figure.canvas.draw()
    assert "frekuensi" in figure.axes[1].get_xlabel()
    assert "0,5" in [label.get_text() for label in figure.axes[1].get_xticklabels()]


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match="'en' or 'id'"):
        it.set_language("fr")
