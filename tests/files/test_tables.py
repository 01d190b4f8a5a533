import io
import zipfile
from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ionoteach as it
from ionoteach.arguments import Refusal
from ionoteach.files import read as files
from tests.files.habits import workbook
from tests.sao_files import sao_record

PAPER = [(2.47, 17), (2.23, 16.5), (1.77, 16), (1.14, 16), (0.39, 7)]
NIGHT = [(1.575, 235.0), (2.25, 240.125), (4.5, 292.5), (9.9, 1050.0)]


def readings(content):
    [record] = it.read_ionograms(content.encode() if isinstance(content, str) else content)
    trace = record.ionogram.traces["trace"]
    return np.c_[trace.frequency, trace.virtual_height]


def table(row, rows=NIGHT, header="", marks=".,"):
    """`row` is a format of f, h, k (the row number), khz, hz and m; then the marks are swapped."""
    lines = (
        row.format(f=f, h=h, k=k, khz=f * 1e3, hz=f * 1e6, m=h * 1e3)
        for k, (f, h) in enumerate(rows, 1)
    )
    return header + "\n".join(lines).translate(str.maketrans(".,", marks)) + "\n"


@pytest.mark.parametrize("rows", [PAPER, NIGHT])
@pytest.mark.parametrize("marks", [".,", ",."])
@pytest.mark.parametrize("separator", [";", "; ", "\t", "\t\t", " ", "    ", " | ", "\xa0"])
@pytest.mark.parametrize(
    "header", ["", "f{0}h'\n", "Kupang, 21 Maret 2024\n\nFrekuensi (MHz){0}Tinggi semu (km)\n"]
)
def test_separators_marks_and_headers(rows, marks, separator, header):
    text = table("{f:g}" + separator + "{h:g}", rows, header.format(separator), marks)
    assert_allclose(readings(text), sorted(rows))


@pytest.mark.parametrize(
    "text",
    [
        table("{f},{h}"),
        table("{f:.3f},{h:.3f}", header="frequency_mhz,virtual_height_km\n"),
        table("{f:.3f};{h:.3f}", marks=",."),
        table("{f}, {h}", header="x, y\n"),
        table("{f};{h}", marks=",.").replace(";", ", "),
        table('"{f}";"{h}"', marks=",.").replace(";", ","),
        table('"{f};{h}"', marks=",."),
        table("{f:e} {h:E}", header="# frequency height\n"),
        table("{f};{h}", header="sep=;\nf;h\n"),
        table(",{f},{h},,\n,,,,\n", header="Night 3,,,,\n,f,h,,\n"),
        table("{k},{f},{h}"),
        table("{k}. {f} {h}", header="No Frekuensi (MHz) Tinggi semu (km)\n"),
        table("{k};{f};{h}", header="No.;f (MHz);h' (km)\n"),
        table("{k},{f},{h}", header=",f,h\n"),
        table('"{k}" {h} {f}', header='"h" "f"\n'),
        table("{h},{f}"),
        table("{h},{f}", header="h′,f\n"),
        table("{k};{m};{khz}", header="#;Ketinggian semu (m);Frekuensi kerja (kHz)\n"),
        table("{khz:,.0f};{m:,.0f}", header="FreqKHz;HeightM\n"),
        table("{khz:,.0f};{h:,.3f}", header="f [kHz];h [km]\n", marks=",."),
        table("{hz:,.0f}\t{h:,g}", header="Frequency/Hz\tRange/km\n"),
        table("{f};{h:,g}"),
        table("{khz} {m}", header="Frequency (kHz) Virtual height (m)\n"),
        table("{m} {khz}", header="Virtual height in metres Frequency in kHz\n"),
        table("{khz},{m}", header="Frequency,Height\n(kHz),(m)\n"),
        table("{khz},{m}", header='"Frequency\n(kHz)","Height\n(m)"\n'),
        table("{khz} {h}", header="# f_khz h_km\n"),
        table("{khz} kHz {h} km"),
        table("{khz},{h}", header="F (K Hz),h' (km)\n"),
        table("{f} {h}", header="f (M Hz) h'\n"),
        table("{f},{h}", header="Sounding in 50 kHz steps\n2024-03-21\n"),
        table("{f};{h}", header="foF2;9.9\nYear;2024\nf;h\n"),
        table("{f},1,{h},60,clear", header="f,true_height,virtual_height,amplitude,remark\n"),
        table("| {f} | {h} |", header="| f | h |\n|---|---|\n"),
        table("{f},{h} # read twice\n# a remark"),
        table("{k};{f};{h}", header="No;f;h\n") + "5;;\n6;;\n",
        table("{f},{h}", header="f,h\n-,-\n"),
        table("{f},{h},2.5", header="f,h,h_error\n"),
        table("{f},{h}", NIGHT + NIGHT[:1]) + "Source: a ruler\n\x1a",
    ],
)
def test_ways_to_write_one_table(text):
    assert_allclose(readings(text), NIGHT)


def test_the_paper_with_heights_first_and_no_header():
    assert_allclose(readings(table("{h};{f}", PAPER)), sorted(PAPER))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("header", ["", "Tromsø, 69° N\nf (MHz);h’ (km)\n"])
def test_encodings(encoding, ending, header):
    text = table("{f};{h}", header=header).replace("\n", ending)
    assert_allclose(readings(text.encode(encoding)), NIGHT)


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
@pytest.mark.parametrize("padding", ["", "\0" * 40])
def test_a_title_in_an_old_code_page_does_no_harm(encoding, padding):
    text = table("{f};{h}", header="Tromsø, 69° N, Kühlungsborn\n") + padding
    assert_allclose(readings(text.encode(encoding)), NIGHT)


def test_utf_8_is_not_taken_for_a_code_page():
    rows = "".join(f"2024-03-21 05:00,{f},{h},F,−6.9,107.6\n" for f, h in NIGHT)
    text = f"time,f (MHz),h' (km),layer,latitude,longitude\n{rows}"
    assert it.read_ionograms(text.encode())[0].ionogram.latitude == -6.9


@pytest.mark.parametrize("seed", range(20))
def test_random_tables_come_back(seed):
    random = np.random.default_rng(seed)
    frequency = random.permutation(np.arange(5, 150))[:20] / 10 + random.random() / 30
    height = random.uniform(90, 300) + random.uniform(1, 4) * frequency**2 + random.normal(0, 2, 20)
    rows = np.c_[frequency, height].round(random.integers(1, 5)).tolist()
    row = random.choice([";", "\t", " "]).join(["{k}", "{f}", "{h}"][seed % 2 :])
    assert_allclose(readings(table(row, rows, marks=random.choice([".,", ",."]))), sorted(rows))


@pytest.mark.parametrize("header", ["", "A title\n", "f;h\n"])
@pytest.mark.parametrize("place", [0, 2, 4])
@pytest.mark.parametrize(
    "slip",
    ["2,4x;17", "2,4;l7", "2,,4;17", "2.4.1;17", "Z,4;1O", "abc;17", ";17", "217", "2,4 17"]
    + ["2,4;1e999", "2,4;-17", "2;4;17", "2,4;1 7", "2,4;10²", "#N/A;17"],
)
def test_a_mistyped_number_names_its_line(header, place, slip):
    lines = table("{f};{h}", PAPER, marks=",.").splitlines()
    lines[place] = slip
    line = place + 1 + header.count("\n")
    with pytest.raises(ValueError, match=rf"Line {line}\b"):
        readings(header + "\n".join(lines))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("{f},{h:g}", PAPER, marks=",,"), "ambiguous"),
        (table("{f},{h:g}", PAPER, "f,h\n", marks=",,"), "ambiguous"),
        (table("{f},{h:.1f}", PAPER, "f,h\n", marks=",,"), "ambiguous"),
        (table("{f},{h},60"), "ambiguous"),
        ("1,200,30\n2,210,31\n3,220,33\n", "Line 1"),
        (table("{f},{h},{h}", header="f,height A,height B\n"), "“height A”, column “height B”"),
        ("8;2\n9;3\n10;4\n", "ambiguous"),
        ("1;900\n2;1,050\n", "Line 2: “1,050” is ambiguous"),
        (table("{khz},{h}"), "unit"),
        (table("{khz},{h}", PAPER), "unit"),
        (table("{f},{m}"), "unit"),
        (table("{f},{h}", header="f (Hz),h\n"), "no ionogram has.*unit"),
        (table("{f},{h}", header="f,h (miles)\n"), "miles"),
        (table("{f},{h}", header="frequency_mhz,true_height_km\n"), "true heights"),
        (table("{k},{h}", header="No,Tinggi\n"), "ambiguous"),
        ("1,200\n2,210\n1,405\n", "Line 3: .* frequency of line 1"),
        (table("{f},{h}", header="f,h\nabc,def\n"), "Line 2"),
        ("f;h\n2,47;\n2,23;\n1,77;\n", "two columns"),
        ("f,h\n1,200\n", "two or more"),
        ("f,h\n", "No readings"),
        ("1.5\n2.5\n", "two columns"),
    ],
)
def test_what_is_unclear_gets_a_message(text, cause):
    with pytest.raises(ValueError, match=cause):
        readings(text)


@pytest.mark.parametrize(
    "rows",
    [
        NIGHT,
        [["Kupang"], [], [None, "No", "Tinggi\n(km)", "Frekuensi (kHz)"]]
        + [[None, k, h, f * 1000] for k, (f, h) in enumerate(NIGHT, 1)],
        [["1,575", 235], *NIGHT[1:]],
        [[line] for line in table("{f};{h}", marks=",.").splitlines()],
    ],
)
def test_workbooks(rows):
    assert_allclose(readings(workbook(notes=[["Read with a ruler"]], data=rows)), NIGHT)


def zipped(name, content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


BAD_FILES = {
    "empty": b"",
    "is empty": b"\xef\xbb\xbf \r\n",
    "picture": b"\x89PNG\r\n\x1a\n" + bytes(50),
    "a picture": b"\xff\xd8\xff\xe0\0\x10JFIF",
    "is a picture": b'<?xml version="1.0"?><svg/>',
    "XML, JSON": b"<Workbook/>",
    "SAO.XML": '<?xml version="1.0"?><SAORecordList/>'.encode("utf-16"),
    "web page": b"\n<!DOCTYPE html><html>",
    "PDF": b"%PDF-1.4\n1 0 obj\n2 0 obj",
    "old .xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "compressed": b"\x1f\x8b\x08\0",
    "JSON": b'{"f": [1, 2]}',
    "raw sounding.*picture_explorer": b"\x89HDF\r\n\x1a\n" + bytes(range(40)),
    "binary": bytes(range(256)),
    "zip archive": zipped("a.SAO", "1"),
    "damaged": zipped("xl/workbook.xml", "1"),
    "truncated": workbook(data=NIGHT)[:2000],
    "“a”, “b”": workbook(a=NIGHT, b=PAPER),
    "Line 2": workbook(data=[NIGHT[0], [date(2024, 5, 2), 240], *NIGHT[2:]]),
    "100000 rows": b"1,2\n" * 100_001,
    "1000000 cells": (b"1,2" + b"," * 4000 + b"a\n") * 300,
    "grid of numbers": (b"123.45," * 1400 + b"\n") * 10,
    "10000 characters": b"1," * 10_000,
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_other_files_are_named_for_what_they_are(tmp_path, cause):
    path = tmp_path / "readings.csv"
    path.write_bytes(BAD_FILES[cause])
    with pytest.raises(ValueError, match=f"readings.csv: .*{cause}"):
        it.read_ionograms(path)


def test_the_name_of_a_file_does_not_matter(tmp_path):
    (tmp_path / "a.XML").write_text(sao_record(), encoding="ascii")
    (tmp_path / "a.SAO").write_text(table("{f:7.0f}{h:9.0f}", NIGHT[1:]), encoding="ascii")
    assert list(it.read_ionograms(tmp_path / "a.XML")[0].ionogram.traces) == ["F2"]
    assert list(it.read_ionograms(tmp_path / "a.SAO")[0].ionogram.traces) == ["trace"]


def test_size_limits(monkeypatch):
    with pytest.raises(ValueError, match="limit is 20 MB"):
        readings(b"1,200\n" * 3_400_000)
    monkeypatch.setattr(files, "MAX_SAO_MB", 1)
    with pytest.raises(ValueError, match="limit is 1 MB"):
        readings(sao_record() * 500)


@pytest.mark.parametrize("sample", ["table", "sao", "xlsx"])
def test_random_damage_gives_records_or_a_message(sample):
    clean = {
        "table": table("{k};{f};{h}", header="Title\nNo;f (MHz);h (km)\n").encode(),
        "sao": sao_record().encode(),
        "xlsx": workbook(data=NIGHT),
    }[sample]
    random = np.random.default_rng(1)
    for _ in range(150):
        data = bytearray(clean)
        for place in random.integers(len(data), size=3):
            data[place] = random.choice(list(b' ,;.-"\n\r#e09x\xff'))
        try:
            assert it.read_ionograms(data)
        except ValueError as error:
            assert isinstance(error, Refusal)
