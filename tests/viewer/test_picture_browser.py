"""The picture explorer in JupyterLab, with real clicks, touches and keys."""

import csv
import secrets
from io import BytesIO

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from playwright.sync_api import expect

import ionoteach as it
from ionoteach.course.lesson9_real import FRAME, TOP, synthetic_sounding
from ionoteach.viewer.clicks import TICKS
from tools.browser import run_all

pytestmark = pytest.mark.slow
PATIENCE = 60_000
_SCROLL_TO = """(frame, [x, y, width, height]) => {
    const view = frame.parentElement;
    view.scrollTo(
        x / width * frame.offsetWidth - view.clientWidth / 2,
        y / height * frame.offsetHeight - view.clientHeight / 2);
    return frame.getBoundingClientRect().toJSON();
}"""


class Student:
    """Works an explorer in a folder of its own. Places are pixels of a picture of this `size`."""

    def __init__(self, lab, size, path=None, **options):
        (folder := lab.folder / secrets.token_hex(4)).mkdir()
        self.folder, self.size, self.touch = folder, size, options.get("has_touch")
        self.page = lab.run(
            f"import os; os.chdir({str(folder)!r})",
            f"from ionoteach import widgets\nwidgets.picture_explorer({path and str(path)!r})",
            height=1300,
            **options,
        )
        self.page.set_default_timeout(PATIENCE)
        self.explorer = self.page.locator(".ionoteach-live")
        self.points = self.explorer.locator(".pointer-point")

    def on_screen(self, x, y):
        box = self.explorer.locator(".pointer-frame").evaluate(_SCROLL_TO, [x, y, *self.size])
        # A mouse stands on whole pixels of the screen.
        return np.round(
            [box["x"], box["y"]] + np.r_[x, y] / self.size * [box["width"], box["height"]]
        )

    def click(self, *places):
        for place in places:
            (self.page.touchscreen.tap if self.touch else self.page.mouse.click)(
                *self.on_screen(*place)
            )

    def press(self, name):
        self.explorer.get_by_role("button", name=name).click()

    def choose(self, name):
        self.press(name)
        chosen = self.explorer.locator("button:is(.mod-active, [aria-pressed=true])", has_text=name)
        expect(chosen).to_be_visible()

    def reads(self, text):
        self.explorer.get_by_text(text).first.wait_for()

    def calibrate(self, places, values, axis="linear f"):
        self.click(*places)
        for tick, value in zip(TICKS, values, strict=True):
            self.explorer.get_by_label(tick).fill(str(value))
        self.choose(axis)
        self.reads("Check that the grid")

    def upload(self, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.press("Upload")
        (self.folder / name).write_bytes(content)
        chooser.value.set_files(self.folder / name)

    def table(self, after_pressing=lambda: None):
        """The rows of a CSV that is saved now, as (MHz, km) for each layer and mode."""
        count = len(list(self.folder.glob("*.csv"))) + 1
        self.press("Save CSV")
        after_pressing()
        self.reads(f"trace-{count}.csv")
        [path] = self.folder.glob(f"*trace-{count}.csv")
        table = {}
        for f, height, *kind in list(csv.reader(path.read_text(encoding="utf-8").split()))[1:]:
            table.setdefault("".join(kind[:2]), []).append((float(f), float(height)))
        return {kind: np.array(rows) for kind, rows in table.items()}


def synthetic(f, height):
    left, bottom, width, tall = FRAME
    return 960 * (left + width * (f - 1) / 11), 450 * (1 - bottom - tall * height / TOP)


SYNTHETIC_TICKS = [synthetic(2, 0), synthetic(11, 0), synthetic(1, 100), synthetic(1, 700)]


def test_the_synthetic_picture_by_mouse_and_keys_and_after_a_restart(lab):
    student, record = Student(lab, (960, 450)), synthetic_sounding()
    page, truth = student.page, record.ionogram
    student.calibrate(SYNTHETIC_TICKS, [2, 11, 100, 700])
    for name, trace, frequencies in [
        ("E trace", truth.traces["E"], [2, 2.4, 2.8, 3.05]),
        ("X trace of F", truth.x_trace, [4.3, 4.7, 9.5, 10]),
        ("F trace", truth.traces["F2"], [3.4, 3.7, 4, 5, 6, 7, 8, 8.6, 9, 9.4, 9.6, 9.7]),
    ]:
        student.choose(name)
        student.click(*(synthetic(f, trace(f)) for f in frequencies))
    first = student.table()
    assert {kind: len(rows) for kind, rows in first.items()} == {"EO": 4, "FO": 12, "FX": 4}
    f, height = first["FO"][:-3].T
    assert_allclose(height, truth.traces["F2"](f), atol=3)
    sentence = student.explorer.locator(".ionoteach-sentence").inner_text()
    peak = float(sentence.split("hmF2 = ")[1].split()[0])
    assert peak == pytest.approx(record.station_profile[0][-1], abs=10)

    page.mouse.move(*student.on_screen(*synthetic(*first["FO"][4])))
    page.mouse.down()
    page.mouse.move(*student.on_screen(*synthetic(6.5, 400)), steps=10)
    expect(student.explorer.locator(".pointer-lens")).to_be_visible()
    page.mouse.up()
    for key in "Shift+ArrowUp", "ArrowUp":  # 11 pixels of the screen
        page.keyboard.press(key)
    pixel = TOP / FRAME[3] / student.explorer.locator(".pointer-frame").bounding_box()["height"]
    moved = student.table()["FO"][4]
    assert moved[0] == pytest.approx(6.5, abs=0.02)
    assert moved[1] == pytest.approx(400 + 11 * pixel, abs=3)
    student.explorer.locator(".pointer-frame").press("Delete")
    assert len(student.table()["FO"]) == 11
    for _ in range(4):
        student.explorer.locator(".pointer-frame").press("Control+z")
    assert_allclose(student.table()["FO"], first["FO"])
    for key in "Shift+ArrowLeft", "Enter", "Space", "Shift+Space":
        student.explorer.locator(".pointer-frame").press(key)
    assert len(student.table()["FO"]) == 13
    student.press("Delete point")
    assert_allclose(student.table()["FO"], first["FO"])
    student.press("Clear the points")
    expect(student.points).to_have_count(4, timeout=PATIENCE)
    student.press("Undo")
    assert_allclose(student.table()["FO"], first["FO"])
    assert page.locator(".jp-Cell").count() == 2  # no key was taken by the notebook

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    frame = student.explorer.locator(".pointer-frame").bounding_box()
    student.click(synthetic(5.5, 500))
    expect(student.explorer.get_by_role("alert")).to_contain_text(
        "not being saved", timeout=PATIENCE
    )
    assert student.explorer.locator(".pointer-frame").bounding_box() == frame
    run_all(page)
    student.reads("your saved clicks")
    assert_allclose(student.table()["FO"], first["FO"])


def test_the_corner_serves_both_axes_and_undo_works_after_a_button(lab):
    student = Student(lab, (960, 450))
    corner = synthetic(1, 0)
    student.calibrate([corner, synthetic(11, 0), corner, synthetic(1, 700)], [1, 11, 0, 700])
    echoes = [(4, 260), (7, 280), (9.4, 400)]
    student.click(*(synthetic(*echo) for echo in echoes))
    assert_allclose(student.table()["FO"], echoes, rtol=0.015)
    student.press("Clear the points")
    expect(student.points).to_have_count(4, timeout=PATIENCE)
    student.page.keyboard.press("Control+z")
    assert_allclose(student.table()["FO"], echoes, rtol=0.015)
    notes = student.explorer.locator(".ionoteach-notes")
    assert notes.evaluate("box => box.innerText && box.scrollHeight <= box.clientHeight + 1")


def test_while_python_is_busy_clicks_go_to_the_chosen_trace_and_are_all_saved(lab):
    student = Student(lab, (960, 450))
    student.calibrate(SYNTHETIC_TICKS, [2, 11, 100, 700])
    busy = "import os, time\nwhile not os.path.exists('free'): time.sleep(0.05)"
    kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
    student.page.evaluate(f"code => void {kernel}.requestExecute({{code}})", busy)
    for name, echoes in [
        ("E trace", [(2, 110), (2.8, 125)]),
        ("X trace of F", [(6, 290), (8, 320), (9, 350)]),
        ("F trace", [(4, 260), (5, 265), (7, 280), (9.4, 440)]),
    ]:
        student.choose(name)
        student.click(*(synthetic(*echo) for echo in echoes))
    student.reads("Check that the grid")  # so Python has heard of none of them
    saved = student.table(after_pressing=(student.folder / "free").touch)
    assert {kind: len(rows) for kind, rows in saved.items()} == {"EO": 2, "FX": 3, "FO": 4}


def test_a_tilted_photograph_by_touch_on_a_phone(lab):
    def photographed(f, height):
        """Its place on a page that lies 3° askew."""
        x, y = 500 + 300 * f, 2600 - 3.5 * height
        return x * 0.99863 - y * 0.05234, x * 0.05234 + y * 0.99863

    stored, exif = Image.new("RGB", (3000, 4000), "ivory"), Image.Exif()
    exif[0x0112] = 8
    stored.save(jpeg := BytesIO(), "jpeg", exif=exif)
    student = Student(lab, (4000, 3000), width=390, has_touch=True, device_scale_factor=2)
    student.upload("notes.jpg", b"1,2")
    student.reads("not a PNG")
    student.upload("huge.jpg", bytes(41 * 10**6))
    student.reads("up to 40 MB")
    student.upload("page.jpg", jpeg.getvalue() + bytes(11 * 10**6))  # too much for one message
    student.reads("first the four ticks")
    image = student.explorer.locator(".pointer-frame img")
    student.page.wait_for_function(
        "image => Math.abs(image.height / image.width - 0.75) < 0.01", arg=image.element_handle()
    )
    assert student.explorer.evaluate("box => box.scrollWidth <= box.clientWidth + 1")
    ticks = [(1, 0), (10, 0), (0, 150), (0, 600)]
    student.calibrate([photographed(*tick) for tick in ticks], [1, 10, 150, 600])
    trace = np.array([(2, 210), (4, 240), (6, 310), (8, 450)])
    student.click(*(photographed(*echo) for echo in trace))
    student.reads("tilt the axes by")

    touches = student.page.context.new_cdp_session(student.page)
    for kind, height in ("Start", 450), ("Move", 480), ("Move", 520), ("End", None):
        places = [student.on_screen(*photographed(8, height))] if height else []
        points = [{"x": x, "y": y} for x, y in places]
        touches.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    trace[-1, 1] = 520
    read = student.table()["FO"]
    assert_allclose(read[:, 0], trace[:, 0], atol=0.1)  # two of the phone's pixels
    assert_allclose(read[:, 1], trace[:, 1], atol=9)

    # Each of these taps lands on the point before it.
    student.choose("E trace")
    student.click(*(photographed(f, 110) for f in np.arange(1, 3.7, 0.2)))
    expect(student.points).to_have_count(4 + 4 + 14)

    x, y = student.on_screen(*photographed(6, 310))
    touches.send(
        "Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]}
    )
    student.page.wait_for_timeout(1200)
    touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    student.press("Delete point")
    assert_allclose(student.table()["FO"], read[[0, 1, 3]])

    small = image.bounding_box()["width"]
    for _times in 2, 4:
        student.press("Zoom")
    assert image.bounding_box()["width"] == pytest.approx(4 * small, abs=2)
    assert student.explorer.evaluate("box => box.scrollWidth <= box.clientWidth + 1")
    student.choose("F trace")
    student.click(photographed(6.1, 315), photographed(6.2, 322))  # 2 pixels apart, before the zoom
    first, second = student.table()["FO"][2:4]
    assert_allclose(second - first, (0.1, 7), rtol=0.2)


@pytest.fixture
def pictures(ionograms):
    if not (folder := ionograms.resolve().parent / "pictures").is_dir():
        pytest.skip("there is no folder 'pictures' beside IONOTEACH_TEST_DATA")
    return folder


def test_clicks_on_the_jicamarca_dots_give_the_records_heights(lab, pictures, ionograms):
    path = pictures / "jicamarca-112.png"
    red, green, blue = np.moveaxis(np.asarray(Image.open(path).convert("RGB"), int), 2, 0)
    pink = (red - green > 40) & (blue - green > 40)
    pink[:200] = False  # the legend
    columns = [90 + 49 * f for f in (5, 6, 7, 8, 9)]
    dots = []
    for x in columns:  # where the trace is steep, a column also touches the next dot up
        rows = np.flatnonzero(pink[:, x])
        lowest = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)[-1]
        dots.append((x + 0.5, lowest.mean() + 0.5))

    student = Student(lab, (640, 480), path)
    student.press("Zoom")  # as it opens, the picture has fewer pixels on the screen than its own
    ticks = np.add([(90, 427), (482, 427), (80, 408), (80, 86)], 0.5)
    student.calibrate(ticks, [0, 8, 100, 600])
    student.click(*dots)
    f, height = student.table()["FO"].T
    record = it.read_ionograms(ionograms / "JI91J_20240511(132).SAO")[111]
    assert_allclose(f, [5, 6, 7, 8, 9], atol=1 / 49)
    assert_allclose(height, record.ionogram.traces["F2"]([5, 6, 7, 8, 9]), atol=2 * 500 / 322)


def test_a_logarithmic_axis_on_the_vipir_picture(lab, pictures):
    student = Student(lab, (1616, 883), pictures / "vipir.png")
    ticks = [(360, 726), (1357, 726), (236, 629), (236, 33)]
    student.calibrate(ticks, [2, 20, 200, 1000], "logarithmic f")
    # The first and the fourth are above the picture's own ticks at 5 and 10 MHz.
    student.click((757, 562), (830, 520), (905, 476), (1057, 414), (1120, 388), (1165, 335))
    student.reads("the true height, in its 90% interval")
    read = student.table()["FO"]
    assert_allclose(read[[0, 3], 0], [5, 10], rtol=0.005)
    assert_allclose(read[[0, 3], 1], 200 + 800 * (629 - np.array([562, 414])) / 596, atol=2.5)
