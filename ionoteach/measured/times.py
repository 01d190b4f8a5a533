"""The time of a sounding, as people write it in English and Indonesian.

A title or a heading holds other words too, so patterns pick out the date, the hour and the zone.
dateutil then reads them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

from dateutil.parser import parse, parserinfo

from ionoteach.arguments import Refusal
from ionoteach.language import _

_BULAN = (
    "Januari,Februari Pebruari Peb,Maret Mrt,April,Mei,Juni,Juli,Agustus Agust Agu Ags Agt,"
    "September,Oktober Okt,November Nopember Nop,Desember Des"
)


class _Bilingual(parserinfo):
    MONTHS = [
        (*en, *id.split()) for en, id in zip(parserinfo.MONTHS, _BULAN.split(","), strict=True)
    ]


MONTH = f"({'|'.join(name for names in _Bilingual.MONTHS for name in names)})"
_DAY, _YEAR = r"\d\d?(st|nd|rd|th)?", r"(19|20)\d\d"
_DATE = re.compile(
    rf"(?i)(?<![\d:])({_YEAR}([-/.](\d\d?|{MONTH})[-/.]\d\d?| {MONTH} \d\d?|[01]\d[0-3]\d)"
    rf"|\d\d?[-/.]\d\d?[-/.]{_YEAR}|\d\d?/\d\d?/\d\d|\d\d?-{MONTH}-\d\d"
    rf"|({_DAY}[-/. ]*{MONTH}|\b{MONTH}[-. ]*{_DAY}\b)[-/., ]*{_YEAR})(?![\d:])"
)
_ORDER = re.compile(r"(?i)\b((?P<day>dd\Wmm|hh\Wbb)|mm\Wdd)\W[yt]")
_ZONE = re.compile(
    r"(?i)(?<=:\d\d)(?<![T:]\d\d:\d\d)(-| - )\d\d?:\d\d"  # 05:00-06:00 may be a span or an offset
    r"|(\b(utc?|gmt) ?|(?<=:\d\d) ?|(?<=:\d\d\.\d{3})|(?<=:\d\d\.\d{6})|(?<=T\d{6}))"
    r"(?P<hours>[+-] ?[01]?\d)(:?(?P<minutes>[0-5]\d))?(?![\d:]|\.\d)"
    r"|(?<![a-z])(?P<name>(utc?|gmt)( ?[+−-] ?\d[\d.]*)?|universal time|(?<=\d)z|wib|wita?"
    r"|indonesia (barat|tengah|timur)|(asia|america|europe|africa|australia)/\w+"
    r"|l[sm]?t|lokal|setempat|local(?! (?!time|standard|solar)[a-z])"
    r"|((?<=[:.]\d\d )|(?<=\())(?-i:[A-Z]{2,3}T))(?![a-z])"  # an abbreviation such as JST
)
#: The hours ahead of UT of each zone that is known by name. Indonesia has three.
_AHEAD = {
    **dict.fromkeys(["ut", "utc", "gmt", "z", "universal time"], 0),
    **dict.fromkeys(["wib", "indonesia barat", "asia/jakarta", "asia/pontianak"], 7),
    **dict.fromkeys(["wita", "indonesia tengah", "asia/makassar"], 8),
    **dict.fromkeys(["wit", "indonesia timur", "asia/jayapura"], 9),
}
#: Other ways to write time_wib, 12h00, 202403210500, W.I.B. and 7.00 in the morning.
_RESPELLINGS = {
    "_": " ",
    r"(?<=\d)h(?=\d\d)": ":",
    r"(?<=\b\d{8})(?=\d{4}(\d\d)?\b)": "T",
    r"\bW\.I\.": "WI",
    " pagi": " am",
}
_UT, _UNKNOWN = "+00:00", "local"
_HALF_DAY = r"(?P<half> ?[ap]\.?m\b| siang| sore| malam)?"
#: A number without a colon is an hour only beside a word for one, a date (¤) or a zone (@).
_CLOCKS = [
    re.compile(pattern.replace("NUMBER", r"(?<![\d.,])(?P<clock>\d+([.,]\d+)*)") + _HALF_DAY, re.I)
    for pattern in (
        r"(?<!\d)(?P<clock>\d\d?:\d\d(:\d\d(\.\d+)?)?)(?!\d)",
        r"\b(pukul|pkl|jam|hour|time|waktu)\W*NUMBER",
        r"NUMBER(?= ?(@|[ap]\.?m\b|siang|sore|malam))",
        r"(@\W*|¤[ ,]*T?(?=\d[.,]?\d))NUMBER$",
    )
]
_HOUR_AND_MINUTE = re.compile(r"([0-2]?\d)(?:[.,]?([0-5]\d)(?:\.?([0-5]\d))?)?")


class Stamp(NamedTuple):
    """What a text says of the time; "" where it is silent. The `zone` is an offset, or "local"."""

    date: str = ""
    clock: str = ""
    zone: str = ""
    day_first: bool | None = None

    def over(self, other: Stamp) -> Stamp:
        """This stamp, completed from the `other`, which may also say what local time is."""
        clock = self.clock if ":" in self.clock or not other.clock else other.clock
        is_open = not self.zone or (self.zone == _UNKNOWN and other.zone not in ("", _UT))
        order = other.day_first if self.day_first is None else self.day_first
        return Stamp(self.date or other.date, clock, other.zone if is_open else self.zone, order)

    @property
    def vagueness(self) -> tuple[bool, ...]:
        """Orders the columns of a row. A spreadsheet writes a mere date with 00:00:00 after it."""
        is_midnight = bool(self.date) and not self.clock.strip("0:")
        return is_midnight, self.zone == _UNKNOWN, not self.zone, not self.clock

    def universal_time(self) -> datetime:
        """The time in UT, or a Refusal that says what is unclear. With no zone it is naive."""
        text = " ".join(filter(None, [self.date, self.clock]))
        if not (self.date and ":" in self.clock):
            raise Refusal(_("“{text}” is not a full date with an hour.", text=text))
        if self.zone == _UNKNOWN:
            raise Refusal(_("“{text}” is a local time, in a zone that is not known.", text=text))
        orders = {False} if self.date[:4].isdecimal() else {True, False}
        if self.day_first is not None and _numbers_first(self.date):
            orders = {self.day_first}
        try:
            times = {parse(f"{text} {self.zone}", _Bilingual(dayfirst=order)) for order in orders}
            time, *others = (t.astimezone(UTC) if t.tzinfo else t for t in times)
        except (ValueError, OverflowError):
            raise Refusal(_("“{text}” cannot be read as a time.", text=text)) from None
        if others:
            raise Refusal(_("“{text}” may have the day or the month first.", text=text))
        return time


@lru_cache(maxsize=1024)
def find_stamp(text: str) -> Stamp:
    """The date, the hour and the zone among the words of `text`.

    >>> find_stamp("Kupang, 21 Maret 2024, pukul 13.00 WITA")[:3]
    ('21 Maret 2024', '13:00:00', '+08:00')
    """
    text = text[:200]
    for pattern, usual in _RESPELLINGS.items():
        text = re.sub(pattern, usual, text)
    date, order = _DATE.search(text), _ORDER.search(text)
    stamp = Stamp(date[0] if date else "", day_first=bool(order["day"]) if order else None)
    text = _DATE.sub("¤", text)
    for zone in _ZONE.finditer(text):
        hours = int(zone["hours"].replace(" ", "")) if zone["hours"] else None
        hours = _AHEAD.get((zone["name"] or "").lower()) if hours is None else hours
        offset = _UNKNOWN if hours is None else f"{hours:+03}:{zone['minutes'] or '00'}"
        stamp = stamp.over(Stamp(zone=offset))
    text = _ZONE.sub("@", text)
    if not (found := next(filter(None, (pattern.search(text) for pattern in _CLOCKS)), None)):
        return stamp
    parts = _HOUR_AND_MINUTE.fullmatch(found["clock"])
    clock = ":".join(parts.groups("00")) if parts else found["clock"]
    half = found["half"] or ""
    if re.match(r"1[3-9]|2\d|1[0-2].* siang", clock + half):
        half = ""  # the hour is on the 24-hour clock already
    return stamp._replace(clock=clock + half)


def is_day_first(dates: Iterable[str]) -> bool | None:
    """The order in dates such as 03/04/2024, if a day above 12 shows it and none disagrees."""
    pairs = filter(None, map(_numbers_first, dates))
    orders = {first > second for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def _numbers_first(date: str) -> tuple[int, int] | None:
    numbers = re.match(r"(\d\d?)[-/.](\d\d?)[-/.]", date)
    return (int(numbers[1]), int(numbers[2])) if numbers else None
