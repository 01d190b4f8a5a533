"""The names of traces, in English and Indonesian: which layer and which wave each one means."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ionoteach.language import _

_SYNONYMS = {
    r"sporadic.?e\b|\be.sporadi[sk]|\bsporadi[csk]": "es",
    r"(second|2nd|double|multiple).(hop|order)|(pantulan|lompatan|hop) (kedua|ganda)": "hop",
    r"\b[23] ?(f[12]?|es?)\b": "hop",
    r"e(x|ks)tra.?ordin\w+|luar biasa|\be(x|ks)t\b": "x",
    r"ordin(ary|er|ari)|biasa|\bord\b": "o",
}
_LAYERS = {"e": "E", "f": "F2", "f1": "F1", "f2": "F2", "f3": "F2", "es": "Es", "hop": "hop"}
_MODES = {"o": "O", "x": "X", "z": "Z"}
_LABEL_WORDS = re.compile(
    r"layer|lapisan|region|daerah|mod(e|a|us)|trace|jejak|ray|sinar|wave|gel(ombang)?|echo(es)?|gema"
    r"|the|data|only|saja|polari\w+|ionogram"
)


class Tags(NamedTuple):
    """The layer ("E", "F1", "F2", "Es" or "hop") and the mode ("O", "X" or "Z"); "" if unsaid."""

    layer: str = ""
    mode: str = ""

    def over(self, other: Tags) -> Tags:
        """These tags, and the `other` where these are silent."""
        return Tags(self.layer or other.layer, self.mode or other.mode)

    def why_unused(self) -> str:
        """What such echoes are, if an inversion has no use for them; else ""."""
        if self.layer == "Es":
            return _("sporadic E")
        if self.layer == "hop":
            return _("second hop")
        if self.mode == "Z":
            return _("Z wave")
        return _("X wave in the E layer") if self == ("E", "X") else ""


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """In lower case, with HeightKm and height_km as two words, and without "50 kHz steps"."""
    text = re.sub(r"[’′‘`ʹ´]| \u0301|\^?\{?\\prime", "'", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\bh)(?=T\b)|[_\\${}]", " ", text).lower()
    return " ".join(re.sub(r"\b\d[\d.,]* ?([mk]?hz|k?m)\b", "", text).split())


def tokens(text: str) -> list[str]:
    """The words of `text`, with each name of a layer or a mode in its shortest form."""
    words = plain(text)
    for pattern, token in _SYNONYMS.items():
        words = re.sub(pattern, f" {token} ", words)
    words = re.sub(r"\b(e|f[12]?)([ox])\b", r"\1 \2", words)
    return re.findall(r"[^\W\d]+\d?|\d+", words)


def tags_among(words: list[str]) -> Tags:
    """The tags in some `tokens`. Two layers, or two modes, do not say which one is meant."""
    layers = {_LAYERS[word] for word in words if word in _LAYERS}
    modes = {_MODES[word] for word in words if word in _MODES}
    layers = layers & {"hop"} or layers
    return Tags(*(names.pop() if len(names) == 1 else "" for names in (layers, modes)))


@lru_cache(maxsize=1024)
def label_tags(text: str) -> Tags:
    """The tags of a text that is a label and nothing else.

    >>> label_tags("Lapisan E"), label_tags("X-mode"), any(label_tags("123 E"))
    (Tags(layer='E', mode=''), Tags(layer='', mode='X'), False)
    """
    if re.match(r"f ?_?[ox]|(?i:f[ _]?o[ _]?[ef])", text):
        return Tags()  # fx and foE are frequencies
    words = [word for word in tokens(text) if not _LABEL_WORDS.fullmatch(word)]
    return tags_among(words) if set(words) <= {*_LAYERS, *_MODES} else Tags()
