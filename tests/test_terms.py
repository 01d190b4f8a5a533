"""The Indonesian edition keeps to the terms of docs/contributing.md."""

import re

import polib
import pytest

from tools.lessons import ROOT

TABLE = (ROOT / "docs/contributing.md").read_text(encoding="utf-8").partition("| Avoid |")[2]
AVOIDED = [word for row in re.findall(r"\| ([^|]+) \|$", TABLE, re.M) for word in row.split(", ")]
CATALOGUES = sorted([*ROOT.glob("ionoteach/**/id.po"), *ROOT.glob("translations/*.po")])


def slips(text):
    """The avoided words in `text`, and numbers as Python prints them, outside code and links."""
    pattern = "|".join([*(rf"\b{word}" for word in AVOIDED), r"\de[+-]\d"])
    return re.findall(pattern, re.sub(r"`.*?`|\]\(.*?\)|\{.*?\}", "", text), re.IGNORECASE)


def test_a_slip_is_noticed():
    text = "Taring di titik balik, 1,662e+12, tetapi bukan `1e11` atau titik pantul."
    assert slips(text) == ["Taring", "titik balik", "2e+1"]


@pytest.mark.parametrize("path", CATALOGUES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_catalogue_keeps_to_the_terms(path):
    texts = [entry.msgstr for entry in polib.pofile(path)]
    assert not {text: slips(text) for text in texts if slips(text)}
