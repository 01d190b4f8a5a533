"""A time, a place or a field that a table states is used; a workbook is read as it is seen."""

import io
import random
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import openpyxl
import pytest

import ionoteach as it
from ionoteach.arguments import Refusal
from tests.files.habits import workbook
from tests.sao_files import sao_record

ECHOES = [(4, 250), (5, 270), (6, 300)]
FIVE = datetime(2024, 3, 21, 5, tzinfo=UTC)


def table(heading="", cells="", title="", footnote=""):
    rows = [f"{cells};{f};{h}" for f, h in ECHOES]
    return "\n".join([title, f"{heading};f;h'", *rows, footnote]).encode()


def ionogram(content):
    [record] = it.read_ionograms(content)
    assert record.ionogram.trace.virtual_height.tolist() == [250, 270, 300]
    return record.ionogram


@pytest.mark.parametrize(
    "parts",
    [
        ("time (UTC+7)", "2024-03-21 12:00"),
        ("time (UTC+05:30)", "2024-03-21 10:30"),
        ("time (UT-5)", "2024-03-21 00:00"),
        ("Waktu (GMT+7)", "2024-03-21 12:00"),
        ("time_wib", "2024-03-21 12:00"),
        ("Waktu setempat (WITA)", "2024-03-21 13:00"),
        ("Waktu;Zona", "2024-03-21 12:00;WIB"),
        ("Zona waktu;Waktu", "+7;2024-03-21 12:00"),
        ("Waktu;Keterangan", "2024-03-21 14:00;WIT"),
        ("Waktu", "2024-03-21 12:00", "Kupang, jam dalam WIB"),
        ("Waktu", "2024-03-21 12:00", "", "Catatan: waktu Indonesia barat"),
        ("local time", "2024-03-21 12:00", "# LT = UT + 7"),
        ("time", "2024-03-21T05:00:00Z", "Times are in WIB unless marked"),
        ("time", "2024-03-21T12:00:00.000+0700"),
        ("time", "2024-03-21 12:00 GMT+7"),
        ("time", "20240321T050000Z"),
        ("time", "2024/03/21 05:00"),
        ("time", "202403210500"),
        ("time", "2024-03-21 12h00 Asia/Jakarta"),
        ("", "", "21 Maret 2024, 12:00-12:05 W.I.B."),
        ("time", "21 Mar 2024 05:00 UT"),
        ("time", "21-Mar-24 05:00"),
        ("time", "March 21st, 2024 5:00 AM"),
        ("time", "3/20/2024 11:00:00 PM UTC-6"),
        ("Waktu", "Kamis, 21 Maret 2024 12.00 WIB"),
        ("Tanggal;Jam (WIB)", "21/03/2024;12.00"),
        ("Tanggal;Pukul (WIB)", "21.03.2024;12"),
        ("date;UT", "21/03/24;0500"),
        ("date;time", "2024-03-21 00:00:00;05:00:00"),
        ("date;LT;UT", "2024-03-21;12:00;05:00"),
        ("year;month;day;hour;minute", "2024;3;21;5;0"),
        ("Tahun;Bulan;Tanggal;Jam (WIB)", "2024;Maret;21;12"),
        ("Jam", "13:00", "Kupang, 21 Maret 2024 (WITA)"),
        ("", "", "Tanggal: 21-03-2024\nPukul: 12.00 WIB"),
        ("", "", "Ionogram 3, Kupang, 21 March 2024, 0500 UT\nF layer"),
    ],
)
def test_a_stated_time_is_used(parts):
    assert ionogram(table(*parts)).time == FIVE


@pytest.mark.parametrize("separator", [",", " ", "\t", "   "])
@pytest.mark.parametrize(
    "cell", ["21 Mar 2024 05:00", "21 Maret 2024 12:00 WIB", "3/21/2024 5:00 AM"]
)
def test_a_date_with_spaces_is_not_cut_into_readings(separator, cell):
    content = table("time;layer;lat", f"{cell};F;-6.9").replace(b";", separator.encode())
    assert ionogram(content).time == FIVE


def test_any_moment_comes_back_in_any_usual_spelling():
    dice = random.Random(1)
    bulan = "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember"
    for _ in range(100):
        moment = FIVE + timedelta(minutes=dice.randrange(-(10**7), 10**6))
        zone, hours = dice.choice([("", 0), ("UT", 0), ("WIB", 7), ("WITA", 8), ("UTC-3", -3)])
        local = moment + timedelta(hours=hours)
        day = dice.choice(["%Y-%m-%d", "%Y/%m/%d", "%d %b %Y", "%B %d, %Y", "%d BULAN %Y"])
        text = local.strftime(f"{day} {dice.choice(['%H:%M', '%H.%M', '%I:%M %p', '%H:%M:%S'])}")
        text = text.replace("BULAN", bulan.split()[local.month - 1])
        assert ionogram(table("time", f"{text} {zone}")).time == moment, (text, zone)


@pytest.mark.parametrize(
    ("heading", "later", "month"),
    [("date", "13/04/2024", 4), ("date", "03/13/2024", 3), ("date (dd/mm/yyyy)", "04/04/2024", 4)],
)
def test_another_row_or_the_heading_settles_the_day_and_the_month(heading, later, month):
    rows = [f"{day} 05:00,{f},{h}" for day in ("03/04/2024", later) for f, h in ECHOES]
    first, _second = it.read_ionograms("\n".join([f"{heading},f,h'", *rows]).encode())
    assert first.ionogram.time == datetime(2024, month, 7 - month, 5, tzinfo=UTC)


def test_a_title_holds_for_the_blocks_below_it():
    rows = "f,h'\n" + "".join(f"{f},{h}\n" for f, h in ECHOES)
    e_rows = "Lapisan E\nf,h'\n1,100\n2,110\nLapisan F\n"
    text = f"21 Maret 2024\nPukul 12.00 WIB\n{e_rows}{rows}Pukul 13.00\n{rows}"
    first, second = (record.ionogram for record in it.read_ionograms(text.encode()))
    assert (first.time, list(first.traces)) == (FIVE, ["E", "F2"])
    assert second.time == FIVE + timedelta(hours=1)


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("time", "03/04/2024 05:00", "the day or the month first"),
        ("local time", "2024-03-21 12:00", "zone that is not known"),
        ("time", "2024-03-21 14:00 JST", "zone that is not known"),
        ("time", "2024-03-21 05:00-06:00", "zone that is not known"),
        ("time (UTC+5.5)", "2024-03-21 10:30", "zone that is not known"),
        ("Jam (WIB)", "12.00", "not a full date"),
        ("date;hour", "2024-03-21;5.5", "not a full date"),
        ("time", "2024-02-30 05:00", "cannot be read"),
        ("Waktu", "21 Maret 2024 7.00 malam WIB", "cannot be read"),
    ],
)
def test_an_unclear_time_is_refused_where_the_heights_depend_on_it(heading, cell, cause):
    unclear = ionogram(table(heading, cell))
    assert unclear.time is None and it.invert(unclear).true_height.size == 3
    placed = replace(unclear, latitude=-6.9, longitude=107.6)
    with pytest.raises(Refusal, match=f"{cause}.*Write it as"):
        it.invert(placed)
    assert it.invert(replace(placed, time=FIVE)).true_height.size == 3


@pytest.mark.parametrize(
    "title", ["Kupang, 21 Maret 2024 (2)", "21 March 2024, 7.05 MHz", "Scan 12"]
)
def test_other_numbers_in_a_title_are_no_hour(title):
    found = ionogram(table(title=title))
    assert (found.time, found.time_doubt) == (None, "")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([date(2024, 3, 21), time(5)], FIVE),
        ([datetime(2024, 3, 21), time(5)], FIVE),
        ([date(2024, 3, 21), timedelta(hours=5)], FIVE),
        ([datetime(2024, 3, 21, 12), "WIB"], FIVE),
        ([date(2024, 3, 21), None], None),  # which is not midnight
    ],
)
def test_the_date_and_time_cells_of_a_workbook(cells, expected):
    rows = [["date", "time", "f", "h'"], *([*cells, *echo] for echo in ECHOES)]
    assert ionogram(workbook(data=rows)).time == expected


def test_a_workbook_is_read_as_it_is_seen():
    book = openpyxl.Workbook()
    for f, h in [("f", "h'"), *ECHOES[:2], (5.5, 299), ECHOES[2]]:
        book.active.append([f, "h'" if h == "h'" else h + 9, h])
    book.active.row_dimensions[4].hidden = book.active.column_dimensions["B"].hidden = True
    book.save(buffer := io.BytesIO())
    assert ionogram(buffer.getvalue()).trace.frequency.tolist() == [4, 5, 6]
    notes = it.read_ionograms(buffer.getvalue())[0].notes
    assert notes[1:] == ("Hidden rows are left out: 4.", "Hidden columns are left out: 2.")


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        (
            "latitude_deg;longitude_deg;gyrofrequency_mhz;dip_deg;sunspot_number",
            "-6.9;107.6;1.05;-30;0",
        ),
        ("Lintang;Bujur (°);fH (MHz);Inklinasi;R12", "6,9 LS;107,6° BT;1,050;-30;0"),
    ],
)
def test_columns_give_the_place_and_the_field(heading, cells):
    found = ionogram(table(heading, cells))
    assert (found.latitude, found.longitude, found.sunspot_number) == (-6.9, 107.6, 0)
    assert found.field == it.Field(1.05, -30)


def test_half_a_field_is_not_used():
    [record] = it.read_ionograms(table("dip;lat", "-30;north"))
    assert record.ionogram.field is record.ionogram.latitude is None
    assert ["not used" in note for note in record.notes] == [False, True, True]


def test_an_sao_record_names_its_station_and_its_peak():
    scaled = (7.0, *[9999] * 30, 301.5)
    text = sao_record(
        description=("DPS-4 012/AB12C, NAME Tanjung Sari, NH 4.34",), characteristics=scaled
    )
    named, bare = it.read_ionograms((text + sao_record()).encode())
    assert (named.station_name, named.station_peak_height) == ("Tanjung Sari (AB12C)", 301.5)
    assert (bare.station_name, bare.station_peak_height) == ("", None)
