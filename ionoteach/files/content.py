"""Tell from a file's first bytes what it holds: a name such as .csv or .SAO proves nothing."""

from __future__ import annotations

import codecs
import re

from ionoteach.arguments import Refusal
from ionoteach.files.account import no_trace
from ionoteach.language import _

ZIP = b"PK\x03\x04"
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP|....ftyp", re.DOTALL
)
_PACKED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x28\xb5\x2f\xfd")


def encoding_of(head: bytes) -> str:
    """UTF-16 or UTF-32 where the bytes show it, else UTF-8.

    Numbers and unit names are the same in UTF-8 and in every code page, so a title in cp1252
    may be decoded wrongly without harm.
    """
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) > 8 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8-sig"


def text_of(data: bytes) -> str:
    """`data` as text, with cp1252 for what is not Unicode."""
    encoding = encoding_of(data[:4096])
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8-sig":
            data, encoding = data.removeprefix(codecs.BOM_UTF8), "cp1252"
        return data.decode(encoding, errors="replace")


def refuse_other_formats(head: bytes) -> None:
    """Raise a Refusal that says what the file is, unless it opens like plain text."""
    text = text_of(head).lstrip()
    if _PICTURE.match(head) or (text.startswith("<") and "<svg" in text):
        raise Refusal(
            _("This is a picture. Click its trace with widgets.picture_explorer, as in lesson 9.")
        )
    if head.startswith(b"%PDF"):
        raise Refusal(_("This is a PDF file. Copy its table into a text file or a spreadsheet."))
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal(
            _("This is an old .xls file, or one with a password. Save it as plain .xlsx or CSV.")
        )
    if head.startswith(_PACKED):
        raise Refusal(_("This is a compressed file. Unpack it first."))
    if re.match(r"(?i)<(!doctype html|html)", text):
        raise Refusal(_("This is a web page (HTML). Download the data file that it links to."))
    if "<SAORecord" in text:
        raise Refusal(_("This is SAO.XML, which is not read. Export the record as SAO 4.x text."))
    if re.match(r'<[?!A-Za-z]|\{\s*"|\[\s*[\[{]|\{\\rtf', text):
        raise Refusal(_("This is XML, JSON or rich text. Save the readings as a plain table."))
    if re.search(r"[\x00-\x08\x0e-\x19]", text.rstrip("\0") or text):
        raise no_trace(_("This is a binary file, such as a raw sounding, with no scaled trace."))
