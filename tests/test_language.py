"""The Indonesian edition says what the English says now."""

import ast
import re
import string
from collections import Counter

import pytest

import ionoteach as it
from ionoteach import figures, paper
from ionoteach.exercises import check
from ionoteach.language import _
from tools import catalogues, lessons, prose

ENGLISH = catalogues.english()
each_catalogue = pytest.mark.parametrize(
    "path", ENGLISH, ids=lambda path: f"{path.parent.name}-{path.stem}"
)
PACKAGE = catalogues.PACKAGE_CATALOGUE


def out_of_date(template, catalogue):
    done = {m.id for m in catalogue if m.id and m.string and not m.fuzzy}
    return done ^ {m.id for m in template if m.id}


@each_catalogue
def test_every_english_text_has_a_current_translation(path):
    stale = out_of_date(ENGLISH[path], catalogues.read(path))
    assert not stale, "run `python -m tools.catalogues`, and translate what it marks"


def test_a_changed_english_text_is_noticed():
    template, catalogue = (catalogues.read(PACKAGE) for copy in "12")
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
            label = r"\*\*\d+\.\d|\b[A-Za-z]{3,} (?:\d|11)\.\d\d?\b|\(\d\.\d\d?\)|\\tag\{.*?\}"
            words = re.sub(rf"`.*?`|\]\(.*?\)|{label}", "", message.string)
            in_code = re.match(r'# |[fr]*"', message.id)
            assert in_code or not re.search(r"\d\.\d", words), message.string


def test_fields_carry_over():
    def fields(text):
        return {part[1:] for part in string.Formatter().parse(text) if part[1] is not None}

    for message in catalogues.read(PACKAGE):
        assert not message.id or fields(message.string) == fields(message.id), message.id


def test_the_catalogue_reads_as_gettext_reads_it():
    it.set_language("id")
    for message in catalogues.read(PACKAGE):
        assert not message.id or _(message.id) == message.string


def test_only_literal_text_is_offered_for_translation():
    for path in (lessons.ROOT / "ionoteach").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_":
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}"
                assert node.args[0].value in ENGLISH[PACKAGE], f"{path}:{node.lineno}"


def without_words(code):
    """The code's syntax tree with every string blanked, and the values that strings show."""
    nodes = list(ast.walk(ast.parse(code)))
    shown = sorted(ast.dump(node) for node in nodes if isinstance(node, ast.FormattedValue))
    tree = nodes[0]
    for node in nodes:
        if isinstance(node, ast.JoinedStr):
            node.values = []
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = ""
    return ast.dump(tree), shown


@pytest.mark.parametrize("name", lessons.NAMES)
def test_the_editions_share_their_code_but_for_its_words(name):
    english, indonesian = (
        [without_words(c.source) for c in lessons.solved(name, language).cells if "outputs" in c]
        for language in ("en", "id")
    )
    assert indonesian == english


def test_comments_and_labels_are_translated_and_names_are_not():
    code = 'ax.plot(x, "o-", color="red", label="echo")  # the "echo"\ncheck("echo", f"{echo} km")'
    assert prose.texts(code, "code") == ['"echo"', '# the "echo"']
    catalogue = {'"echo"': '"gema"', '# the "echo"': "# gemanya", '"red"': '"merah"'}
    assert prose.translate_code(code, catalogue) == (
        'ax.plot(x, "o-", color="red", label="gema")  # gemanya\ncheck("echo", f"{echo} km")'
    )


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
