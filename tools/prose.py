"""A lesson's words through its catalogue: paragraphs, and the comments and strings of code."""

import re
from collections.abc import Mapping

from ionoteach.homework.cells import fold_openings

_BLOCK = re.compile(r"```.*?\n```|\$\$\n.*?\n\$\$|\S.*?(?=\n\n|\s*\Z)", flags=re.DOTALL)
_NO_BREAK = "\u00a0"
# A comment or a string, after what may show that the string is a name and no text.
_IN_CODE = re.compile(
    r"""(?P<name>(?:\b(?:check|define|yours_or_ours|set_language|symbols|Symbol|Function)\(\s*"""
    r"""|\b(?:\w*color|loc|ha|va|axis|which|linestyle|cmap|start|method)=|\w\[))?"""
    r'''(?P<text>""".*?"""|\b[fr]{1,2}"(?:[^"\\\n]|\\.)*"|"(?:[^"\\\n]|\\.)*"|\#[^\n]*)''',
    flags=re.DOTALL,
)
_NO_WORDS = re.compile(r"\{.*?\}|\$.*?\$|\\\w|MHz|# noqa.*")
# Of two letters, most are units or symbols.
_A_WORD = re.compile(r"[A-Za-z]{3}|\b(?:a[nst]|by|i[fnst]|o[fnr]|to|up)\b")


def paragraphs(markdown: str) -> list[str]:
    """The blocks of prose in `markdown`, as a catalogue has them."""
    blocks = _BLOCK.findall(markdown.replace(_NO_BREAK, " "))
    folds = _folds("en")
    return [block for block in blocks if _has_words(block) and block not in folds]


def texts(source: str, cell_type: str) -> list[str]:
    """All in a cell that needs a translation."""
    if cell_type == "code":
        return [match["text"] for match in _IN_CODE.finditer(source) if _is_text(match)]
    code = [block for block in _BLOCK.findall(source) if block.startswith("```python")]
    return paragraphs(source) + texts("\n".join(code), "code")


def translate(markdown: str, catalogue: Mapping[str, str], language: str) -> str:
    """`markdown` in `language`. A paragraph that `catalogue` lacks stays as it is."""
    known = {**catalogue, **_folds(language)}

    def block(match: re.Match[str]) -> str:
        text = match.group()
        if text.startswith("```python"):
            return translate_code(text, catalogue)
        if _has_words(text):
            text = known.get(text.replace(_NO_BREAK, " "), text)
            # Keeps "n = 10" on one line.
            return re.sub(r"\$ = (?=[\d−])", f"${_NO_BREAK}={_NO_BREAK}", text)
        return _with_decimal_commas(text) if text.startswith("$$") else text

    return _BLOCK.sub(block, markdown)


def translate_code(code: str, catalogue: Mapping[str, str]) -> str:
    """`code` with its comments and labels translated."""
    return _IN_CODE.sub(lambda m: catalogue.get(m[0], m[0]) if _is_text(m) else m[0], code)


def _is_text(match: re.Match[str]) -> bool:
    return not match["name"] and bool(_A_WORD.search(_NO_WORDS.sub("", match["text"])))


def _with_decimal_commas(formula: str) -> str:
    """An equation's number, such as 3.4, keeps its point."""
    return re.sub(r"(\\tag\{.*?\})|(?<=\d)\.(?=\d)", lambda match: match[1] or "{,}", formula)


def _has_words(block: str) -> bool:
    """Bare formulas serve both editions."""
    return r"\text{" in block if block.startswith("$$") else not block.startswith("```")


def _folds(language: str) -> dict[str, str]:
    """The HTML around a folded cell in English, and the same in `language`."""
    english = fold_openings("en")
    openings = {english[tag]: opening for tag, opening in fold_openings(language).items()}
    return openings | {"</details>": "</details>"}
