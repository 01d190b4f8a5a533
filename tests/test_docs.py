"""The docs' links lead somewhere, and the README agrees with the course."""

import re

import pytest

from tools import lessons

PAGES = [*lessons.ROOT.glob("README*.md"), *lessons.ROOT.glob("docs/*.md")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_a_heading(page):
    text = re.sub(r"`.*?`", "", page.read_text(encoding="utf-8"))
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text):
        name, _hash, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or target.suffix != ".md" or anchor in anchors(target), link


def test_the_readme_lists_the_lessons_as_the_first_notebook_does():
    (table,) = (cell.source for cell in lessons.source_cells("00-start") if cell.id == "lessons")
    readme = (lessons.ROOT / "README.md").read_text(encoding="utf-8")
    assert table[table.index("| Lesson") :] in readme.replace("](notebooks/", "](")
