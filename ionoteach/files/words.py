"""The vocabulary of tables, in English and Indonesian: what a heading, a label or a title says."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from ionoteach.measured.labels import Tags, label_tags, plain, tags_among, tokens


class Meaning(Enum):
    """What a column holds."""

    UNKNOWN = auto()
    FREQUENCY = auto()
    PLASMA_FREQUENCY = auto()
    VIRTUAL_HEIGHT = auto()
    HEIGHT = auto()  # not said to be virtual or true
    TRUE_HEIGHT = auto()
    DELAY = auto()
    DENSITY = auto()
    CHARACTERISTIC = auto()  # one number for a whole ionogram, such as foF2
    LABEL = auto()  # the layer, or the mode
    TIME = auto()
    SOUNDING = auto()  # its name or number
    ROW_NUMBER = auto()
    OTHER = auto()


FREQUENCIES = {Meaning.FREQUENCY, Meaning.PLASMA_FREQUENCY, Meaning.CHARACTERISTIC}
HEIGHTS = {Meaning.VIRTUAL_HEIGHT, Meaning.HEIGHT, Meaning.TRUE_HEIGHT, Meaning.DELAY}

_FREQUENCY = r"fre[qk]"
_HEIGHT = r"height|tinggi|altitud|\b(alt|ht)\b|range|virtual|semu\b|^h ?'"
_DELAY = r"delay|tunda|tempuh|flight|travel|round.?trip|bolak.?balik"
_DEGREES = r"\W*(deg(rees)?|derajat)?\W*"
#: The whole headings of the columns that tell of the station, by what they give an `Ionogram`.
STATION = {
    "latitude": rf"(lat(itude)?|(garis )?lintang){_DEGREES}n?\W*",
    "longitude": rf"(long?(itude)?|(garis )?bujur){_DEGREES}e?\W*",
    "gyrofrequency": r"(gyro ?frequency|giro ?frekuensi|frekuensi giro|f ?h)\W*(mhz)?\W*",
    "dip": rf"(dip( angle)?|inclination|(sudut )?inklinasi){_DEGREES}",
    "sunspot_number": r"sunspot number|(bilangan )?bintik matahari|ssn|r12",
}
#: The parts of a time that may each have a column.
TIME_PARTS = ("year|tahun", "month|bulan", "day|tanggal|tgl", "hour|jam", "minute|menit")
#: The first pattern that a heading matches gives its meaning: words, then units, then symbols.
_HEADINGS = (
    (Meaning.OTHER, f"^({'|'.join(STATION.values())})$"),
    (Meaning.OTHER, r"\b(err(or)?|sigma|std|uncertainty|galat|ralat|ketidakpastian)\b|^[±σ]"),
    (Meaning.OTHER, r"\b(deviation|deviasi|simpangan)\b"),
    (Meaning.OTHER, r"^(delta|δ|d) ?[fh]\b|^f ?(/ ?f|\^ ?2|²)|doppler|gyro|\bgiro|\bdbm?\b"),
    (Meaning.OTHER, r"\b(path|lintasan)\b(?!.*(delay|tunda))|^jarak tempuh"),
    (Meaning.CHARACTERISTIC, r"\b(f ?[o0] ?(f ?[12]?|es?)|fx ?i|f ?min|muf)\b(?! ?[=:]? ?\d)"),
    (Meaning.CHARACTERISTIC, r"^(f ?c|h ?0|h ?m(ax| ?f ?[12]?| ?e))\b|^(critical|peak)"),
    (Meaning.CHARACTERISTIC, r"^\w+ (kritis|puncak)"),
    (Meaning.DENSITY, r"densit|rapat|^n ?e\b|m ?\^? ?[-⁻] ?[3³]|/ ?c?m ?\^?[3³]"),
    (Meaning.FREQUENCY, rf"^((?!{_HEIGHT}|{_DELAY}).)*{_FREQUENCY}"),
    (Meaning.HEIGHT, rf"^((?!{_DELAY}).)*({_HEIGHT})"),
    (Meaning.DELAY, rf"{_DELAY}|\b[mμu]s(ec)?\b|(mill?i|mi[ck]ro) ?(sec|detik)|^(τ|tau|δt|dt)\b"),
    (Meaning.DELAY, r"^(t|time|waktu)[\W\d]+(s|sec|seconds?|detik|sekon)\W*$"),
    (Meaning.TIME, r"^(local |universal |start )?(date|time|hour|minute|second|year|month|day)"),
    (Meaning.TIME, r"^(waktu|jam|pukul|menit|detik|tanggal|tgl|tahun|bulan|hari|epoch|doy)\b"),
    (Meaning.TIME, r"^(utc?|gmt|lt|wib|wita?|t|zon[ae]|tz)\b"),
    (Meaning.FREQUENCY, r"hertz|hz\b"),
    (Meaning.HEIGHT, r"km\b|\b(kilo)?met(er|re)|\bm\b"),
    (Meaning.LABEL, r"\b(layer|lapisan|region|daerah|mod(e|a|us)|pol(ari\w+)?|ray|sinar)\b"),
    (Meaning.LABEL, r"^(trace|jejak|o ?/ ?x)$"),
    (Meaning.FREQUENCY, r"^f ?([0kvnpoxef]|pe)?\b"),
    (Meaning.HEIGHT, r"^h ?([vpktrfeox]|f[12]|prime|virt|true|real)?\b"),
    (Meaning.SOUNDING, r"\b(sounding|ionogram|record|rekaman|sweep|sapuan|station|stasiun)\b"),
    (Meaning.SOUNDING, r"^(run|percobaan|pengamatan)\b"),
    (Meaning.ROW_NUMBER, r"^(no|nr|nomor|number|row|baris|inde(x|ks)|id|[ikn#])( urut)?\W*$"),
    (Meaning.OTHER, r"amplitud|snr|power|daya|signal|sinyal|phase|fase|angle|sudut|theta|θ"),
    (Meaning.OTHER, r"\b(cos|weight|bobot|temp\w*|suhu|tec|quality|kualitas)\b|[°%]"),
)
_VIRTUAL = re.compile(r"virt|semu\b|maya\b|apparent|prime|aksen|\bh ?'|^h ?[vp]\b")
_TRUE = re.compile(
    r"(\b|^h)(true|real|actual|aktual|sebenarnya|sesungguhnya|sejati|nyata|asli|benar|riil)\b"
    r"|^(h [tr]|hr)\b|\bn ?\(h\)"
)
_PLASMA = re.compile(r"plasma|^f ?(n|pe?)\b")


@lru_cache(maxsize=1024)
def meaning(heading: str) -> Meaning:
    """What a column with this heading holds.

    >>> meaning("Tinggi semu (km)"), meaning("h_T")
    (<Meaning.VIRTUAL_HEIGHT: 4>, <Meaning.TRUE_HEIGHT: 6>)
    """
    words = plain(heading[:200])
    found = next((m for m, pattern in _HEADINGS if re.search(pattern, words)), Meaning.UNKNOWN)
    if found is Meaning.FREQUENCY and _PLASMA.search(words):
        return Meaning.PLASMA_FREQUENCY
    if found is Meaning.HEIGHT and _VIRTUAL.search(words):
        return Meaning.VIRTUAL_HEIGHT
    return Meaning.TRUE_HEIGHT if found is Meaning.HEIGHT and _TRUE.search(words) else found


def names_both(cells: list[str]) -> bool:
    """Whether these are the headings of a frequency and of a height."""
    meanings = set(map(meaning, cells))
    return bool(meanings & FREQUENCIES and meanings & HEIGHTS)


def announces_profile(title: str) -> bool:
    """Whether a title says that the table is a profile, and not that it is the data for one."""
    words = plain(title)
    profile = r"^profil|density|kerapatan|plasma|(true|real).height|sebenarnya|sejati"
    echoes = r"ionogram|echo|gema|trace|jejak|\b(for|to|untuk|input|inver\w+|men\w+|analy\w+)\b"
    return bool(re.search(profile, words)) and not (
        _VIRTUAL.search(words) or re.search(echoes, words)
    )


MEAN = re.compile(r"(nilai )?\b(mean|average|avg|rata.rata|rata2|rerata|rataan)( h'?)?(\W+km\W*)?")
#: What stands before a row of statistics, in place of an echo, and before a remark's number.
SUMMARY = re.compile(
    r"(?i)\W*(nilai )?(mean|average|avg|rata|rerata|rataan|median|sum|total|jumlah|jml|Σ|∑|count"
    r"|min(im\w+)?|max(im\w+)?|maks(im\w+)?|terkecil|terbesar|terendah|tertinggi"
    r"|sd|std|stdev|st\.? ?dev|standar\w*|simpangan|deviasi|varian\w*)(?![^\W\d])"
)
NO_ECHO = re.compile(
    r"(?i)[-–—?*/.x]*|nan|(#?n[/.]?[ad]|t\.a)\.?|null|none|nil|nihil|kosong|missing|hilang"
    r"|(no|tidak|tak|tdk|tanpa)\b\D*"
)
REMARK = re.compile(r"(?i)(table|tabel|note|catatan|source|sumber|page|halaman)\b|\D+[:=]$")


_X_TRACE = re.compile(r"\bx.(mode|ray|trace)|(jejak|mod[ea]|sinar|gelombang) x\b|traordin")
_NEGATION = re.compile(r"\b(not?|without|omitted|removed|ignored|excluded|tidak|tanpa|di\w{4,})\b")


def title_tags(title: str, is_comment: bool) -> Tags:
    """The tags of a title that is a label, or has one for a clause: "Table 2: the E layer".

    Any mention of the X trace alone counts too, but not in a comment, which may be about anything.
    """
    if any(label_tags(title)) or _NEGATION.search(plain(title)):
        return label_tags(title)
    clauses = re.split(r"[,;:()]|\d\.| - | (?:at|from|of|on|di|dari|pada) ", title)
    labels = [clause for clause in clauses if len(clause.strip()) > 2 and any(label_tags(clause))]
    tags = tags_among(tokens(" ".join(labels)))
    is_x = _X_TRACE.search(plain(title)) and not is_comment and "o" not in tokens(title)
    return tags._replace(mode="X") if is_x else tags


def heading_tags(heading: str) -> Tags:
    """The tags in a heading such as h′F2, fx or "Height, E layer"."""
    words = re.sub(r"\( ?f ?\w?\)", "", plain(heading))  # the f of h′(f) is no layer
    if meaning(heading) in FREQUENCIES:  # and nor is that of "frequency f"
        return Tags(mode=tags_among(tokens(re.sub(r"\bf(?=[ox]\b)", "", words))).mode)
    return tags_among(tokens(re.sub(r"\bh(?=(es?|f[12]?)?[ox]?\b)", "", words)))
