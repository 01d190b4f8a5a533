"""Hands on the ionosphere: the sketched profile, its mysteries, and real drags in a browser."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from pytest import approx
from scipy.integrate import quad

import ionoteach as it
from ionoteach import widgets
from ionoteach.course.lesson7_hidden.sketch import MYSTERY_A, MYSTERY_B, OPENING, SAVED, Sketch
from ionoteach.drawing.pointer import Pointer
from ionoteach.methods.lamination import lamination_height
from tests.drawing.test_explorers import descendants
from tools.browser import run_all

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

VALLEY = [*OPENING[:3], (1.5, 160), *OPENING[4:]]
TWO_HEIGHTS = re.compile(r"turns back at (\d+) km. The rule says (\d+) km")


@pytest.fixture
def explorer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return widgets.profile_explorer()


@pytest.fixture
def lab(lab):
    """The folder is shared with other tests, which expect the opening profile."""
    yield lab
    (lab.folder / SAVED).unlink(missing_ok=True)


def line(explorer, label):
    lines = [line for axes in explorer.figure.axes for line in axes.lines]
    return next(line for line in lines if line.get_label() == label).get_data()


def rule_error(explorer):
    plasma, heights = line(explorer, "found by the rule")
    return plasma, heights - Sketch(explorer.points()).true_height(plasma)


def test_the_trace_belongs_to_the_curve_that_is_drawn(explorer):
    explorer.set_points(VALLEY)
    plasma, h = line(explorer, "your profile")
    assert np.interp([h for _, h in VALLEY], h, plasma) == approx([f for f, _ in VALLEY], abs=1e-3)
    f, virtual = line(explorer, "ordinary")
    for row in np.searchsorted(f, [1, 2.7, 3.5, 6]):

        def phase_path(f):
            index = np.sqrt(np.maximum(1 - (plasma / f) ** 2, 0))
            below = np.maximum.accumulate(plasma) < f
            return f * (h[0] + np.sum(np.diff(h) * (index * below)[1:]))

        slope = (phase_path(f[row] + 0.05) - phase_path(f[row] - 0.05)) / 0.1
        assert virtual[row] == approx(slope, abs=1.5)


def test_the_rule_recovers_any_profile_that_only_rises(explorer):
    generator = np.random.default_rng(7)
    for _ in range(10):
        steps = generator.uniform([0.5, 15], [1.3, 55], (6, 2))
        explorer.set_points(np.cumsum([(0, 70), *steps], axis=0))
        plasma, error = rule_error(explorer)
        assert np.abs(error[plasma < 0.99 * plasma.max()]).max() < 1


def test_the_rule_misses_a_valley_by_what_theory_says(explorer):
    explorer.set_points(VALLEY)
    plasma, error = rule_error(explorer)
    along, h = line(explorer, "your profile")
    top = Sketch(VALLEY).true_height(np.array(3.0001))

    def lost(height, fv):  # the share of a slab in the valley that (3-6) leaves out
        deficit = max(9 - np.interp(height, h, along) ** 2, 0)
        return 2 / np.pi * np.arctan(np.sqrt(deficit / (fv**2 - 9)))

    assert np.abs(error[plasma < 2.99]).max() < 0.5
    for row in np.searchsorted(plasma, [3.5, 5, 6.5]):
        expected = quad(lost, 115, top, args=(plasma[row],), epsabs=0.01)[0]
        assert -error[row] == approx(expected, abs=1)


@pytest.mark.parametrize("modes", ["O", "OX"])
@pytest.mark.parametrize("mystery", [MYSTERY_A, MYSTERY_B])
def test_a_mystery_is_shown_only_once_it_is_matched(explorer, mystery, modes):
    explorer.choices["mystery"].value, explorer.choices["modes"].value = mystery, modes
    assert explorer.points() == approx(np.array(OPENING))
    grey = explorer.figure.axes[0].lines[0]
    assert "lowest miss" in explorer.sentence and not len(grey.get_xdata())
    explorer.set_points(np.add(mystery, (0, 3)))
    assert "in grey" in explorer.sentence and max(grey.get_xdata()) == approx(mystery[-1][0])


def test_the_twin_of_mystery_b_matches_its_ordinary_echoes_only(explorer):
    hidden = Sketch(MYSTERY_B)
    f, virtual = hidden.echoes(hidden.levels())
    twin = np.column_stack([f, lamination_height(it.Trace(f, virtual), f, None)])
    explorer.set_points(twin)
    explorer.choices["mystery"].value, explorer.choices["modes"].value = MYSTERY_B, "OX"
    assert explorer.sentence.startswith("Ordinary: every echo")
    assert explorer.sentence.endswith("the lowest miss is at 3.9 MHz.")
    lowest = np.array([3.2])
    assert Sketch(twin).echoes(lowest, "X")[1] > hidden.echoes(lowest, "X")[1] + 30


def test_a_long_ledge_comes_close_to_mystery_b():
    ledge = [(2.85, 106), (2.9, 146), (3.6, 183), (4.4, 210), (5.4, 244), (6.2, 309)]
    sketch, levels = Sketch([*MYSTERY_B[:2], *ledge]), np.arange(1.2, 5.9, 0.4)
    for mode in "OX":
        wanted = Sketch(MYSTERY_B).echoes(levels, mode)[1]
        assert sketch.echoes(levels, mode)[1] == approx(wanted, abs=15)


@pytest.mark.parametrize("points", [[], [(0, 100)], [(0.2, 100), (0.1, 200)]])
def test_no_layer_gets_a_sentence(explorer, points):
    explorer.set_points(points)
    assert explorer.sentence.startswith("There is no layer yet")


def test_any_points_give_a_picture_and_a_sentence(explorer):
    generator = np.random.default_rng(3)
    corners = [(0, 60), (8, 60), (8, 400), (0, 400)]
    sketches = [corners, [(5, 200)], [(3, 100)] * 3, [(3, 100), (3, 200), (3.0001, 300)]]
    for count in generator.integers(1, 12, 15):
        points = generator.uniform((0.5, 60), (8, 400), (count, 2))
        sketches += [points, np.clip(points.round(), 1, None) // (1, 50) * (1, 50)]
    explorer.choices["modes"].value = "OX"
    for mystery in [], MYSTERY_B:
        explorer.choices["mystery"].value = mystery
        for points in sketches:
            explorer.set_points(points)
            assert re.search(r"(The rule says \d+ km|miss is at [\d.]+ MHz)\.$", explorer.sentence)


def test_the_stored_picture_follows_the_points(explorer):
    assert explorer.choices["mystery"].label == "none"
    before = explorer._repr_mimebundle_()
    explorer.set_points(VALLEY)
    after = explorer._repr_mimebundle_()
    assert after["image/png"].startswith(b"\x89PNG") and after["image/png"] != before["image/png"]
    truth, found = map(int, TWO_HEIGHTS.search(before["text/plain"]).groups())
    assert truth == approx(found, abs=1)
    truth, found = map(int, TWO_HEIGHTS.search(after["text/plain"]).groups())
    assert found < truth - 10


def test_every_mark_of_a_mystery_is_in_the_legend(explorer):
    explorer.choices["mystery"].value, explorer.choices["modes"].value = MYSTERY_B, "OX"
    named = [handle.get_marker() for handle in explorer.figure.legends[0].legend_handles]
    assert {"s", "D"} <= set(named)


def drag(explorer, index, shift):
    """Move one point sideways, with the messages that a browser sends."""
    (pointer,) = descendants(explorer, Pointer)
    points = [list(point) for point in pointer.points]
    points[index][0] += shift
    pointer.set_state({"dragging": True, "points": points})
    pointer.set_state({"dragging": False})


def test_a_dragged_profile_comes_back_at_the_next_sitting(explorer, tmp_path):
    explorer.set_points(VALLEY)
    assert not list(tmp_path.iterdir())  # only the student's hand saves
    drag(explorer, 3, -0.02)
    drag(explorer, 4, 0.02)
    again = widgets.profile_explorer()
    assert again.points() == approx(explorer.points(), abs=1e-3)
    assert again.points()[3, 0] < VALLEY[3][0]
    assert [path.name for path in tmp_path.iterdir()] == [SAVED]


def test_two_open_explorers_keep_each_others_profiles(explorer, tmp_path):
    other = widgets.profile_explorer()
    drag(explorer, 3, -0.05)
    first = (tmp_path / SAVED).read_bytes()
    drag(other, 4, 0.05)
    assert [path.read_bytes() for path in tmp_path.glob("*.old")] == [first]


@pytest.mark.parametrize("content", [b"", b"\xff", b"[[1, 2], [3]]", b"{}", b"[[NaN, 100]]", b"7"])
def test_a_damaged_file_gives_the_opening_profile_and_is_kept(explorer, tmp_path, content):
    (tmp_path / SAVED).write_bytes(content)
    again = widgets.profile_explorer()
    assert again.points() == approx(np.array(OPENING))
    drag(again, 3, -0.05)
    assert [path.read_bytes() for path in tmp_path.glob("*.old")] == [content] * bool(content)


def test_a_profile_that_cannot_be_saved_is_reported(explorer, tmp_path):
    (tmp_path / SAVED).with_suffix(".draft").mkdir()
    drag(explorer, 3, -0.05)
    assert f"{SAVED} cannot be written" in explorer.children[-1].value


def opened(lab, **options):
    page = lab.run("from ionoteach import widgets", "widgets.profile_explorer()", **options)
    page.locator(".pointer-point").nth(6).wait_for()
    return page


def says(page, truth, found):
    """Wait until the sentence gives these two heights, each a pattern."""
    sentence = re.compile(f"turns back at {truth} km. The rule says {found} km")
    page.locator(".ionoteach-sentence", has_text=sentence).wait_for(timeout=60_000)


def place(page, point):
    """Where (MHz, km) is on the screen, judged from the lowest and the highest point."""
    boxes = [page.locator(".pointer-point").nth(i).bounding_box() for i in (0, -1)]
    low, high = (np.array([b["x"] + b["width"] / 2, b["y"] + b["height"] / 2]) for b in boxes)
    share = np.subtract(point, OPENING[0]) / np.subtract(OPENING[-1], OPENING[0])
    return (low + share * (high - low)).tolist()


@pytest.mark.slow
def test_digging_a_valley_with_the_mouse_and_with_keys(lab):
    page = opened(lab)
    says(page, "226", "226")
    frame = page.locator(".ionoteach-live").bounding_box()
    page.mouse.move(*place(page, OPENING[3]))
    page.mouse.down()
    page.mouse.move(*place(page, VALLEY[3]), steps=20)
    says(page, "22.", "20.")  # while the button is still down
    page.mouse.up()
    assert page.locator(".ionoteach-live").bounding_box() == frame

    page.get_by_role("button", name="Undo").click()
    says(page, "226", "226")
    page.locator(".pointer-frame").focus()
    for key in ["Space"] * 4 + ["Shift+ArrowLeft"] * 9:
        page.keyboard.press(key)
    says(page, "22.", "20.")

    page.get_by_label("mystery", exact=True).select_option("B")
    page.locator(".ionoteach-sentence", has_text="lowest miss").wait_for()
    page.get_by_label("mystery", exact=True).select_option("none")
    says(page, "22.", "20.")

    page.get_by_label("mystery", exact=True).select_option("B")
    run_all(page)
    expect(page.get_by_label("mystery", exact=True)).to_have_value("none")
    says(page, "22.", "20.")


@pytest.mark.slow
def test_digging_a_valley_with_a_finger_on_a_phone(lab):
    page = opened(lab, width=390, height=1200, has_touch=True)
    page.wait_for_function(
        "(image => image.height > image.width)(document.querySelector('.widget-image'))"
    )
    page.wait_for_function(  # the points have followed their axes into the upper panel
        "[...document.querySelectorAll('.pointer-point')].every(p => parseFloat(p.style.top) < 55)"
    )
    says(page, "226", "226")
    touch, path = page.context.new_cdp_session(page), np.linspace(OPENING[3], VALLEY[3], 10)
    for i, (x, y) in enumerate([place(page, point) for point in path]):
        kind = "touchMove" if i else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    says(page, "22.", "20.")
