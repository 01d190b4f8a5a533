"""The language of labels and messages, and how it writes numbers."""

import string
from functools import cache
from pathlib import Path
from typing import Any

import polib

LANGUAGES = ("en", "id")
_language = "en"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def set_language(language: str) -> None:
    """Choose the language of labels and messages, and with it the decimal mark.

    Parameters
    ----------
    language : {"en", "id"}
        English or Bahasa Indonesia.

    Examples
    --------
    >>> from ionoteach.display import show
    >>> set_language("id")
    >>> show("h_T", 114.5, "km")
    h_T = 114,5 km
    >>> set_language("en")
    """
    global _language
    if language not in LANGUAGES:
        raise ValueError(f"The language must be 'en' or 'id', not {language!r}.")
    _language = language


def get_language() -> str:
    """The language in use: "en" or "id"."""
    return _language


def decimal_mark() -> str:
    """A comma in Indonesian, a point in English."""
    return "," if _language == "id" else "."


def number(value: float, spec: str = "g") -> str:
    """`value` formatted by `spec`, with the language's decimal mark and a power of ten in full.

    >>> number(5.569e11, ".3e")
    '5.569 × 10¹¹'
    """
    digits, _e, power = format(value, spec).replace(".", decimal_mark()).partition("e")
    return f"{digits} × 10{str(int(power)).translate(_RAISED)}" if power else digits


def _(message: str, /, **values: object) -> str:
    """Translate `message`, then fill its {fields} as `str.format` does."""
    translated = _catalogue(_language).get(message, message)
    return _Formatter().format(translated, **values) if values else translated


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, float):
            return number(value, format_spec or "g")
        return format(value, format_spec)


@cache
def _catalogue(language: str) -> dict[str, str]:
    """The package's texts in `language`. Reading the .po file itself leaves no copy to go stale."""
    if language == "en":
        return {}
    entries = polib.pofile(str(Path(__file__).with_name(f"{language}.po")), encoding="utf-8")
    return {entry.msgid: entry.msgstr for entry in entries.translated_entries()}


def edition(language: str) -> Path:
    """The folder of stored notebooks: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    stored = package / "notebooks"
    if not stored.is_dir():
        stored = package.parent / "notebooks"
    return stored if language == "en" else stored / language
