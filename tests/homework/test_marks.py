"""The workbook keeps what a lecturer typed, and the pages show a student only their own."""

import re
import zipfile

import openpyxl
import pytest
from nbformat.v4 import new_markdown_cell

import ionoteach as it
from ionoteach.arguments import Refusal
from ionoteach.homework.cells import reply
from ionoteach.homework.marks import Answer, Marks, write_feedback, write_report, write_workbook

PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAA"
PNG += "AABJRU5ErkJggg=="
QUESTION = "**1.2 (explain)** Why is $h'$ too high?"


def student(name, number, given="131", words="It is slowed.", lesson="week1"):
    result, advice = ("right", "") if given == "131" else ("wrong", "You forgot h_0.")
    answers = {"height": Answer(result, given, advice, 10), "q": Answer("blank", "", "", 2)}
    return Marks(
        "in/a.ipynb",
        name,
        number,
        lesson,
        given + words,
        answers=answers,
        replies=[(QUESTION, words)],
    )


def rows(path, sheet=0):
    header, *body = openpyxl.load_workbook(path).worksheets[sheet].values
    return [dict(zip(header, row, strict=True)) for row in body]


def type_in(path, **cells):
    book = openpyxl.load_workbook(path)
    for place, value in cells.items():
        book.active[place] = value
    book.save(path)


@pytest.fixture
def book(tmp_path):
    write_workbook(
        [student("Ani", "007"), student("=Budi()", "008", "=36\x00")], tmp_path / "m.xlsx"
    )
    return tmp_path / "m.xlsx"


def test_a_row_holds_answers_and_points_and_text_stays_text(book):
    ani, budi = rows(book)
    assert list(ani.items())[:10] == [
        ("Name", "Ani"),
        ("Number", "007"),
        ("height", "131"),
        ("height: points", 10),
        ("q", "(not answered)"),
        ("q: points", 0),
        ("1.2", "It is slowed."),
        ("1.2: mark", None),
        ("Total", "=SUM(D2,F2,H2)"),
        ("Comment", None),
    ]
    assert (budi["Name"], budi["height"], budi["height: points"]) == ("=Budi()", "=36", 0)
    formulas = [
        c.coordinate
        for row in openpyxl.load_workbook(book).active
        for c in row
        if c.data_type == "f"
    ]
    assert formulas == ["I2", "I3"]


def test_marking_again_adds_late_work_and_keeps_all_that_was_typed(book):
    type_in(book, H2="7,5", J2="Good.", A3="Budi", D3=4)
    edited = openpyxl.load_workbook(book)
    sheet = edited.active
    sheet.move_range("A2:M2", rows=2)  # sorted, so that Budi comes first
    sheet.delete_rows(2)
    sheet.insert_cols(3)
    sheet["C1"], sheet["C3"], sheet.title = "Group", "B", "Minggu 1"
    edited.create_sheet("Mine")["A1"] = "=1+1"
    edited.save(book)

    it.set_language("id")
    write_workbook([student("Cici", "009"), student("Ani", "007", lesson="week2")], book)
    again = [student("Ani", "007", "36"), student("=Budi()", "008", "=36\x00")]
    write_workbook(again, book)
    budi, ani, cici = rows(book)
    assert (ani["1.2: mark"], ani["Comment"], ani["Group"], ani["height"]) == (
        7.5,
        "Good.",
        "B",
        "36",
    )
    assert (ani["height: points"], ani["Total"]) == (0, "=SUM(E3,G3,I3)") and "berubah" in ani[
        "Note"
    ]
    assert (budi["Name"], budi["height: points"], budi["Note"]) == ("Budi", 4, None)
    assert (cici["Number"], cici["height: points"], len(cici)) == ("009", 10, 14)
    assert [one.total for one in again] == [7.5, 4]
    assert openpyxl.load_workbook(book)["Mine"]["A1"].value == "=1+1"
    assert rows(book, 2)[0]["Komentar"] is None


def test_two_files_of_one_student_or_of_nobody_keep_their_own_rows(book):
    def pair():
        return [student("Ani", "007", "36"), student("", "", "1"), student("", "", "2")]

    write_workbook([*pair(), student("Ani", "007")], book)
    type_in(book, J2="first", J4="second")
    write_workbook(again := [student("Ani", "007"), *reversed(pair())], book)
    assert [row["height"] for row in rows(book)] == ["131", "=36", "36", "1", "2"]
    assert [one.row.get("comment") for one in again] == ["first", None, None, "second"]


def test_a_title_may_stand_above_the_table(book):
    edited = openpyxl.load_workbook(book)
    edited.active.insert_rows(1, 2)
    edited.active["A1"], edited.active["H4"] = "Physics 2027", 3
    edited.save(book)
    write_workbook(marks := [student("Ani", "007"), student("Cici", "009")], book)
    totals = [cell.value for cell in openpyxl.load_workbook(book).active["I"]][3:]
    assert marks[0].total == 13 and totals[::2] == ["=SUM(D4,F4,H4)", "=SUM(D6,F6,H6)"]


def test_a_mark_that_is_no_number_gives_no_total(book):
    type_in(book, H2="=3+4")
    write_workbook([ani := student("Ani", "007")], book)
    assert ani.total is None and rows(book)[0]["1.2: mark"] == "=3+4"


def test_totals_can_be_read_where_nothing_calculates(book):
    def results():
        return [row[7:9] for row in openpyxl.load_workbook(book, data_only=True).active.values][1:]

    assert results() == [(None, 10), (None, 0)]
    type_in(book, H2="=3+4")
    with zipfile.ZipFile(book) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(book, "w") as new:  # as a spreadsheet saves it, with its result
        for name, part in parts.items():
            new.writestr(name, re.sub(rb"3\+4</f><v.*?</c>", b"3+4</f><v>7</v></c>", part))
    for _again in range(2):  # the second time with only a late hand-in
        write_workbook([student("Cici", "009"), *[student("Ani", "007")] * (not _again)], book)
        assert results()[0] == (7, 17)
    assert rows(book)[0]["1.2: mark"] == "=3+4"


def test_another_file_is_never_written_over(tmp_path):
    openpyxl.Workbook().save(tmp_path / "grades.xlsx")
    for name in "text.xlsx", "007-Ani.html":
        (tmp_path / name).write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for name in "grades.xlsx", "text.xlsx", "a.csv", "no/a.xlsx":
        with pytest.raises(Refusal):
            write_workbook([student("Ani", "007")], tmp_path / name)
    with pytest.raises(Refusal):
        write_feedback([student("Ani", "007")], tmp_path)
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_a_page_has_its_students_marks_and_nothing_of_another(book, tmp_path):
    type_in(book, H2=3, J2="<b>Good</b>", J3="See me.")
    marks = [student("Ani", "007"), student("=Budi()", "008", "=36\x00"), student("../..", "")]
    marks[0].repeat = "The same student also handed in Budi.ipynb."
    write_workbook(marks, book)
    it.set_language("id")
    write_feedback(marks, tmp_path / "pages")
    pages = {p.name: p.read_text(encoding="utf-8") for p in (tmp_path / "pages").iterdir()}
    assert set(pages) == {"007-Ani.html", "008-Budi.html", "_.html"}
    ani, budi = pages["007-Ani.html"], pages["008-Budi.html"]
    assert "Jumlah: 13" in ani and "Nilai: 3" in ani and "&lt;b&gt;Good" in ani
    assert "Budi" not in ani and "See me" not in ani
    assert "You forgot h<sub>0</sub>." in budi and "Ani" not in budi


def shown(words):
    cell = new_markdown_cell(words, id="r", attachments={"my fig.png": {"image/png": PNG}})
    return [student("<script>alert(1)</script>", "1", words=reply([cell], [QUESTION], "r", ()))]


UNTIDY = r"""**Slow**: $\frac{a}{b} < 1$, $\frac{$ and ![](attachment:my%20fig.png)

<script>alert(1)</script><img src="x.png" onerror="alert(1)"><style>body {display: none}</style>

[a](javascript:alert(1)) <a href="data:text/html,a">b</a> $\text{<script>alert(1)</script>}$
$\href{javascript:alert(1)}{c}$"""


def test_markdown_formulas_and_pictures_are_shown_and_scripts_are_not(tmp_path):
    write_report(shown(UNTIDY), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<strong>Slow</strong>" in page and "<mfrac>" in page and f'base64,{PNG}"' in page
    for harm in "<script", "onerror", "x.png", "display: none", "href=":
        assert harm not in page


@pytest.mark.slow
def test_a_browser_draws_the_fraction_and_the_picture(tmp_path, browser):
    write_feedback(shown(UNTIDY), tmp_path)
    with browser.new_page() as page:
        page.on("dialog", lambda dialog: pytest.fail("a script ran"))
        page.goto(next(tmp_path.iterdir()).as_uri())
        above, below = (page.locator("mfrac mi").nth(i).bounding_box() for i in range(2))
        assert above["y"] + above["height"] <= below["y"]
        assert page.locator("img[src]").evaluate("image => image.naturalWidth") == 1
