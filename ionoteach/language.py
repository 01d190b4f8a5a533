"""The language of labels and messages, and how it writes numbers."""

import string
from functools import cache
from importlib.resources import files
from typing import Any

LANGUAGES = ("en", "id")
_language = "en"


def set_language(language: str) -> None:
    """Show labels, messages and numbers in English ("en") or Bahasa Indonesia ("id")."""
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
    """`value` formatted by `spec`, with the language's decimal mark."""
    return format(value, spec).replace(".", decimal_mark())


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
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    # Reading the .po file itself leaves no compiled copy to go stale.
    with (files("ionoteach") / "locale" / f"{language}.po").open("rb") as file:
        return {str(m.id): str(m.string) for m in read_po(file) if m.id and m.string}
