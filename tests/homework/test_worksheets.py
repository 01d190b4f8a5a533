"""`ionoteach worksheet`, tried as a student would: on the rendered page."""

import itertools
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

import ionoteach as it
from ionoteach.command import main
from ionoteach.homework.worksheets import MAX_STUDENTS, key_pages, problems, sheet
from ionoteach.language import LANGUAGES

PIXELS_PER_MM = 10


def write(folder, students=2, seed=7, language="en"):
    options = ["--students", str(students), "--seed", str(seed), "--lang", language]
    return main(["worksheet", str(folder), *options])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def poppler(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not on the PATH")
    return subprocess.run(command, check=True, capture_output=True).stdout


def words(pdf):
    """Each word on the page, and its middle in pixels."""
    page = poppler("pdftotext", "-bbox", "-r", "254", str(pdf), "-").decode("utf-8")
    found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
    return [(w, (float(a) + float(c)) / 2, (float(b) + float(d)) / 2) for a, b, c, d, w in found]


def read_with_a_ruler(pdf, frequencies):
    """Heights to half a millimetre, from the pixels and the axes' own labels."""
    poppler("pdftoppm", "-r", "254", "-gray", "-singlefile", str(pdf), str(pdf.with_suffix("")))
    with Image.open(pdf.with_suffix(".pgm")) as picture:
        assert picture.size == pytest.approx((2100, 2970), abs=1)  # A4
        black = np.asarray(picture) < 50
    # The frame is the first two long, black columns, and the rows at their ends.
    left, *_, right = np.flatnonzero(black[:1800].sum(axis=0) > 1000)
    top, *_, bottom = np.flatnonzero(black[:1800, left:right].mean(axis=1) > 0.95)
    labels = [(int(word), x, y) for word, x, y in words(pdf) if word.isdigit()]
    mhz = [value for value, x, y in labels if bottom < y < bottom + 60 and x > left - 20]
    km = [value for value, x, y in labels if x < left - 20 and top - 20 < y < bottom + 20]
    assert (right - left) / np.ptp(mhz) * 0.05 == pytest.approx(PIXELS_PER_MM, rel=0.01)
    assert (bottom - top) / np.ptp(km) * 2 == pytest.approx(PIXELS_PER_MM, rel=0.01)

    heights = []
    for f in frequencies:
        column = round(np.interp(f, [min(mhz), max(mhz)], [left, right]))
        row = top + 10 + np.flatnonzero(black[top + 10 : bottom - 10, column]).mean()
        heights.append(round(np.interp(row, [top, bottom], [max(km), min(km)])))
    return heights


@pytest.mark.parametrize(("language", "seed"), [("en", 1), ("id", 2)])
def test_heights_read_off_the_picture_land_within_the_keys_tolerance(tmp_path, language, seed):
    assert write(tmp_path, 3, seed, language) == 0
    key = poppler("pdftotext", "-layout", str(tmp_path / "answer-key.pdf"), "-").decode("utf-8")
    answers = re.findall(r"([\d.,]+) ± ([\d.,]+)", key)
    assert len(answers) == 3
    assert all(("," in answer) == (language == "id") for answer, _ in answers)
    for student, answer in enumerate(answers, start=1):
        height, tolerance = (float(value.replace(",", ".")) for value in answer)
        pdf = tmp_path / f"worksheet-{student:03}.pdf"
        text = poppler("pdftotext", "-layout", str(pdf), "-").decode("utf-8")
        fv = float(re.search(r"= (\d[.,]\d) MHz", text)[1].replace(",", "."))
        frequencies = np.round(fv * np.cos(np.radians([9, 27, 45, 63, 81])), 2)
        assert abs(np.mean(read_with_a_ruler(pdf, frequencies)) - height) < tolerance <= 3


def test_the_same_seed_gives_the_same_bytes(tmp_path):
    write(tmp_path / "first")
    # Another process, and a user whose own settings would crop the page.
    (tmp_path / "matplotlibrc").write_text("savefig.bbox: tight\nfont.size: 30", encoding="utf-8")
    command = ["ionoteach", "worksheet", "again", "--students=2", "--seed=7"]
    subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, check=True)
    assert contents(tmp_path / "first") == contents(tmp_path / "again")
    assert problems(5, seed=7)[:2] == problems(2, seed=7) != problems(2, seed=8)


def test_the_largest_class_gets_different_problems_that_lie_on_the_grid():
    tasks = problems(MAX_STUDENTS, seed=3)
    assert len({task.layer for task in tasks}) == MAX_STUDENTS
    for task, neighbour in itertools.pairwise(tasks):
        assert abs(task.answer.true_height - neighbour.answer.true_height) > 2 * 1.5
    for task in tasks:
        assert 165 < task.answer.virtual_height.min() < task.answer.virtual_height.max() < 415
        assert task.answer.true_height == pytest.approx(task.layer.true_height(task.fv), abs=0.05)
        assert 1.5 <= task.tolerance <= 3


@pytest.mark.parametrize("name", ["worksheet-002.pdf", "answer-key.pdf"])
def test_nothing_is_written_if_a_name_is_taken(tmp_path, capsys, name):
    (tmp_path / name).write_bytes(b"mine")
    assert write(tmp_path) == write(tmp_path / name) == 1
    assert contents(tmp_path) == {name: b"mine"}
    assert [name in line for line in capsys.readouterr().err.splitlines()] == [True, True]


@pytest.mark.parametrize(("students", "seed"), [(0, 1), (-3, 1), (501, 1), (2, -1), (2, 10**9)])
def test_a_number_beyond_the_limits_is_refused(tmp_path, capsys, students, seed):
    assert write(tmp_path / "new", students, seed) == 1
    assert re.fullmatch(r"ionoteach: .* from [01] to \d+\.\n", capsys.readouterr().err)
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_text_leaves_the_printable_page_or_meets_other_text(language):
    it.set_language(language)
    tasks = problems(31, seed=1)
    full, rest = key_pages(tasks, seed=1)
    assert "31" in [text.get_text() for text in rest.axes[0].texts]
    for figure in sheet(tasks[0], 1), full:
        renderer = FigureCanvasAgg(figure).get_renderer()
        printable = figure.bbox.padded(-10 / 25.4 * figure.dpi)
        boxes = [text.get_window_extent(renderer).padded(-1) for text in figure.axes[0].texts]
        boxes += [axes.get_tightbbox(renderer) for axes in figure.axes[1:]]
        for box in boxes:
            assert printable.count_contains(box.corners()) == 4
            assert box.count_overlaps(boxes) == 1


def test_the_class_file_holds_every_sheet_and_nothing_of_the_key(tmp_path):
    write(tmp_path)
    text = poppler("pdftotext", str(tmp_path / "class.pdf"), "-")
    assert text == b"".join(poppler("pdftotext", str(p), "-") for p in sorted(tmp_path.glob("w*")))
    assert b"Student number:" in text and b"Class:" in text and b"Seed" not in text


def test_with_no_seed_one_is_drawn_and_the_key_alone_records_it(tmp_path):
    seeds = []
    for name in "ab":
        assert main(["worksheet", str(tmp_path / name), "--students=1"]) == 0
        key = poppler("pdftotext", str(tmp_path / name / "answer-key.pdf"), "-")
        seeds.append(int(re.search(rb"Seed (\d+)", key)[1]))
    write(tmp_path / "again", 1, seeds[0])
    assert contents(tmp_path / "again") == contents(tmp_path / "a") != contents(tmp_path / "b")
