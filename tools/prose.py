"""A lesson's prose, paragraph by paragraph, through its gettext catalogue."""

import re
from collections.abc import Mapping

from ionoteach.course.homework.cells import fold_openings

_BLOCK = re.compile(r"```.*?\n```|\$\$\n.*?\n\$\$|\S.*?(?=\n\n|\s*\Z)", flags=re.DOTALL)
_NO_BREAK = "\u00a0"


def paragraphs(markdown: str) -> list[str]:
    """The blocks of `markdown` that need a translation, as a catalogue has them."""
    blocks = _BLOCK.findall(markdown.replace(_NO_BREAK, " "))
    folds = _folds("en")
    return [block for block in blocks if _has_words(block) and block not in folds]


def translate(markdown: str, catalogue: Mapping[str, str], language: str) -> str:
    """`markdown` in `language`. A paragraph that `catalogue` lacks stays as it is."""
    known = {**catalogue, **_folds(language)}

    def block(match: re.Match[str]) -> str:
        text = match.group()
        if _has_words(text):
            text = known.get(text.replace(_NO_BREAK, " "), text)
            # Keeps "n = 10" on one line.
            return re.sub(r"\$ = (?=[\d−])", f"${_NO_BREAK}={_NO_BREAK}", text)
        return re.sub(r"(?<=\d)\.(?=\d)", "{,}", text) if text.startswith("$$") else text

    return _BLOCK.sub(block, markdown)


def _has_words(block: str) -> bool:
    """Code and bare formulas serve both editions."""
    return r"\text{" in block if block.startswith("$$") else not block.startswith("```")


def _folds(language: str) -> dict[str, str]:
    """The HTML around a folded cell in English, and the same in `language`."""
    english = fold_openings("en")
    openings = {english[tag]: opening for tag, opening in fold_openings(language).items()}
    return openings | {"</details>": "</details>"}
