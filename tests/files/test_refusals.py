"""A slip is named by its row, and a refusal says what the file is and how it was read."""

import random
import re

import numpy as np
import pytest

import ionoteach as it
from ionoteach.arguments import Refusal
from tests.files.test_accounting import CLEAN, PAPER, PLAIN, read, rows


def parabolic(dice):
    """A layer's exact trace, in the rows that someone would type."""
    critical, base, thickness = dice.uniform(4, 12), dice.uniform(150, 300), dice.uniform(50, 120)
    x = np.linspace(dice.uniform(0.15, 0.4), dice.uniform(0.85, 0.98), dice.randint(6, 30))
    typed = [[f"{critical * a:.2f}", f"{base + thickness * a * np.arctanh(a):.1f}"] for a in x]
    return typed[:: dice.choice([1, 1, -1])]


def table(typed):
    return "f,h'\n" + "\n".join(map(",".join, typed))


SLIPS = {
    "point lost from the frequency": (0, lambda text: text.replace(".", "")),
    "frequency times ten": (0, lambda text: f"{float(text) * 10:g}"),
    "frequency over ten": (0, lambda text: f"{float(text) / 10:g}"),
    "point lost from the height": (1, lambda text: text.replace(".", "")),
    "digit doubled": (1, lambda text: text[0] + text),
    "middle digit lost": (1, lambda text: text[0] + text[2:]),
}


@pytest.mark.parametrize("kind", SLIPS)
def test_a_slip_anywhere_is_named_by_its_line(kind):
    column, slip = SLIPS[kind]
    dice = random.Random(kind)
    for _ in range(40):
        typed = parabolic(dice)
        place = dice.choice([0, len(typed) - 1, dice.randrange(len(typed))])
        typed[place][column] = slip(typed[place][column])
        try:
            said = " ".join(read(table(typed))[0].notes[1:])
            assert kind == "frequency over ten", typed  # a sweep may truly begin that low
        except Refusal as refusal:
            said = str(refusal)
        assert re.search(rf"[Ll]ine {place + 2}\b", said), typed


def test_a_clean_trace_raises_no_doubt_in_any_order_or_from_any_h0():
    dice = random.Random(2)
    for _ in range(100):
        typed = parabolic(dice)
        h0 = dice.choice([0, 100, int(min(float(h) for _f, h in typed))])
        typed = [[f, f"{float(h) - h0:.1f}"] for f, h in typed]
        typed.append(typed.pop(dice.randrange(len(typed))))  # one reading was added later
        if dice.random() < 0.3:
            dice.shuffle(typed)
        assert not read(table(typed))[0].notes[1:], typed


@pytest.mark.parametrize(
    ("right", "typed", "line"),
    [
        ("16.5", "165", 4),
        ("17", "170", 5),
        (",7", ",70", 1),
        ("1.14", "11.4", 2),
        ("2.47", "24.7", 5),
    ],
)
def test_slips_in_the_papers_table(right, typed, line):
    with pytest.raises(Refusal, match=f"Line {line}: .* slip"):
        read(rows("{f},{h}", PAPER).replace(right, typed))


def test_two_slips_side_by_side_give_no_heights():
    with pytest.raises(Refusal, match="Line 13: .* slip"):
        read(PLAIN.replace("227.5", "2275").replace("232", "2320"))
    [record] = read(PLAIN.replace("227.5", "27.5").replace("232", "32"))
    assert [note[:7] for note in record.notes[1:]] == ["Line 12", "Line 13"]
    with pytest.raises(Refusal, match="3.5 MHz comes from 27.5 km"):
        it.invert(record.ionogram)


def test_three_curves_from_a_digitiser_are_not_taken_for_polans_pairs():
    text = "E,,F,,X,\nX,Y,X,Y,X,Y\n" + rows("0.{k:02},1{k:02},{f},{h},{fx},{hx}")
    [record] = read(text)
    assert "(E: 24, F2: 24, and 24 of the X wave)" in record.notes[0]


def test_a_steep_start_from_h0_is_read():
    assert read("f,h'\n2,10\n3.5,60\n5,88\n6.5,122")[0].ionogram.traces["trace"](2) == 10


def test_swapped_digits_get_a_note_as_they_might_be_a_cusp():
    [record] = read(PLAIN.replace("227.5", "272.5"))
    assert record.notes[1].startswith("Line 12 lies far")


POLAN = "Night, synthetic  -1.0 30. 0. 0. 0.\n" + "\n".join(
    " ".join(f"{value:g}" for value in line) for line in CLEAN.reshape(-1, 8)
)
GRID = rows(" ".join(["{k}", "{h}"] * 8))


@pytest.mark.parametrize(
    ("text", "columns", "said"),
    [
        ("f\nh'\n" + rows("{f}\n{h}"), None, "one column.*A table that works"),
        (POLAN, None, "several pairs.*A table that works"),
        (POLAN, "1,2", "several pairs"),
        (GRID, None, "grid.*picture_explorer"),
        ("Start frequency: 1\nHeight step: 5\nDATA\n" + GRID, None, "grid"),
        ("foF2, January\n" + GRID, None, "characteristics"),
        ("f,range,dB\n" + rows("{f},{h},60\n{f},95,20"), None, "every echo.*picture_explorer"),
        (
            "#Time CS foF2 QD hmF2 QD\n" + rows("2024-03-21T05:{k:02}:00Z 90 {f} // {h} //"),
            None,
            "characteristics.*A table that works",
        ),
        ("foF2 not read\n" + rows("{f},{h}") + "7,4O0", None, "Line 26: “4O0”"),
        ("f,1,2,3,4,5\nh',202,208,22,237,264", None, "Line 4: “3 22”.* counts as a line"),
        ("X trace\nf,1,2,3\nh',202,208,220", None, "extraordinary"),
        ("f,h'x\n1,105\n2,110", None, "extraordinary"),
        ("f,h' x 10^4 m\n1,20\n2,21", None, "unit “10.4 m”"),
        ("f,h'1,h'2,mean deviation (km)\n" + rows("{f},{h},{hx},3.{k}"), None, "ambiguous"),
        (PLAIN.replace("\n2.25", "\n22.5").replace("\n2.5", "\n25"), None, "Line 7: .* slip"),
        ("2,25,210\n2,75,216\n3,25,223", None, "decimal commas"),
        ("f,h'1,h'2,mean h'\n2,1,1,208\n3,1,1,22\n4,1,1,237", None, "Line 3: .* slip"),
        ("2,208\n4,23.7\n6,310", None, "Line 2: .* slip"),
    ],
)
def test_a_refusal_says_what_the_file_is_and_what_to_do(text, columns, said):
    with pytest.raises(Refusal, match=said):
        read(text, columns)


def test_the_example_in_a_refusal_works():
    with pytest.raises(Refusal) as refusal:
        read("nothing here")
    example = re.search(r"works:\n(.*)\nIt was", str(refusal.value), re.DOTALL)[1]
    assert read(example)[0].ionogram.traces["trace"](3) == 220


@pytest.mark.parametrize(("language", "words"), [("en", "of 3 rows"), ("id", "3 baris")])
def test_a_refusal_shows_the_rows_as_they_were_cut(language, words):
    it.set_language(language)
    with pytest.raises(Refusal) as refusal:
        read("Kupang\x1b[2J\n\n2,5;210;7\n3,5;220;9")
    _problem, summary, *shown = str(refusal.value).splitlines()
    assert words in summary
    assert shown == ["  1: “Kupang?[2J”", "  3: “2,5” “210” “7”", "  4: “3,5” “220” “9”"]
