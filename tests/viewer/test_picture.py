"""Reading a trace off a picture, with no browser: files, calibration, and the student's work."""

import json
import shutil
import struct
import zlib
from io import BytesIO
from pathlib import Path
from types import SimpleNamespace

import ipywidgets
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from PIL import Image

import ionoteach as it
from ionoteach import widgets
from ionoteach.arguments import Refusal
from ionoteach.command import main
from ionoteach.course.lesson9_real import (
    FRAME,
    TOP,
    synthetic_png,
    synthetic_sounding,
)
from ionoteach.drawing.pointer import Pointer
from ionoteach.exercises import check
from ionoteach.viewer import clicks as store
from ionoteach.viewer.clicks import TICKS, Calibration
from ionoteach.viewer.pictures import open_picture
from tests.drawing.test_explorers import descendants, shown
from tests.viewer.controls import press, upload

pytestmark = pytest.mark.filterwarnings("error")

# A parabolic layer with fc = 7 MHz, hm = 300 km and ym = 100 km, in closed form.
F = np.array([1, 1.5, 2, 3, 4, 5, 5.5, 6, 6.4, 6.7, 6.9])
VIRTUAL = 200 + 100 * F / 7 * np.arctanh(F / 7)
TRUE = 300 - 100 * np.sqrt(1 - (F / 7) ** 2)


@pytest.fixture(autouse=True)
def beside_the_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(picture, format="png", **options):
    picture.save(file := BytesIO(), format, **options)
    return file.getvalue()


def blank(colour="white", size=(400, 250)):
    return saved(Image.new("RGB", size, colour))


def place(f, height):
    """Where a blank picture has its 0 to 10 MHz and 0 to 600 km."""
    return [0.1 + 0.08 * f, 0.9 - height / 750]


def click(reader, kind, frequencies, heights):
    [pointer] = descendants(reader, Pointer)
    points = [[*place(f, h), kind] for f, h in zip(frequencies, heights, strict=True)]
    pointer.points = [*pointer.points, *points]
    return shown(reader)[1]


def type_in(reader, **texts):
    for label, text in texts.items():
        [box] = [b for b in descendants(reader, ipywidgets.Text) if b.description.startswith(label)]
        box.value = text
    return shown(reader)[1]


def choose_axis(reader, logarithmic):
    descendants(reader, ipywidgets.ToggleButtons)[0].value = logarithmic
    return shown(reader)[1]


def calibrated(*path, logarithmic=False, **station):
    reader = widgets.picture_explorer(*path, **station)
    [pointer] = descendants(reader, Pointer)
    ticks = [(0.5, 0), (10, 0), (0, 100), (0, 600)]
    pointer.points = [[*place(*at), tick] for at, tick in zip(ticks, TICKS, strict=True)]
    type_in(reader, **dict(zip(TICKS, ["0,5", "10", "100", "600.0"], strict=True)))
    if logarithmic is not None:
        choose_axis(reader, logarithmic)
    return reader


def heights(reader):
    return reader.ionogram.traces["F2"].virtual_height


@pytest.mark.parametrize(
    "mode, format",
    [
        *[("RGB", "png"), ("1", "png"), ("LA", "png"), ("P", "gif"), ("L", "jpeg")],
        *[("CMYK", "jpeg"), ("RGB", "bmp"), ("RGBA", "bmp"), ("P", "bmp"), ("1", "bmp")],
    ],
)
def test_each_kind_of_picture_opens(mode, format):
    picture = Image.new("RGB", (200, 120), "white")
    picture.paste("black", (0, 0, 100, 120))
    opened = open_picture(saved(picture.convert(mode), format))
    assert_allclose(np.asarray(opened)[60, [20, 180]], [[0] * 3, [255] * 3], atol=3)


def test_transparency_is_white_and_sixteen_bits_are_not_clipped():
    assert open_picture(saved(Image.new("RGBA", (200, 120)))).getpixel((5, 5)) == (255,) * 3
    grey = Image.fromarray(np.full((120, 200), 0x8000, np.uint16))
    assert open_picture(saved(grey)).getpixel((5, 5)) == (128,) * 3


def test_a_phones_photograph_is_turned_upright():
    photograph, exif = Image.new("RGB", (4000, 3000), "white"), Image.Exif()
    photograph.paste("red", (0, 0, 400, 400))
    exif[0x0112] = 6  # to be turned a quarter clockwise
    opened = open_picture(saved(photograph, "jpeg", exif=exif))
    assert opened.size == (1500, 2000)
    assert_allclose(opened.getpixel((1450, 50)), (255, 0, 0), atol=3)


def claiming(width, height):
    """A PNG whose header gives this size."""
    header = b"IHDR" + struct.pack(">II", width, height) + blank()[24:29]
    return blank()[:12] + header + struct.pack(">I", zlib.crc32(header)) + blank()[33:]


@pytest.mark.parametrize(
    "content, cause",
    [
        (lambda: b"", "not a PNG"),
        (lambda: b"%PDF-1.4", "not a PNG"),
        (lambda: saved(Image.new("RGB", (200, 200)), "tiff"), "not a PNG"),
        (lambda: blank()[:200], "cut short"),
        (lambda: blank(size=(40, 30)), "40 × 30"),
        (lambda: blank(size=(100, 3000)), "too narrow"),
        (lambda: claiming(8000, 7000), "50 megapixels"),
        (lambda: claiming(60_000, 60_000), "50 megapixels"),
        (lambda: blank() + bytes(40 * 10**6), "40 MB"),
    ],
)
def test_what_is_no_picture_is_refused(content, cause):
    Path("a.png").write_bytes(content())
    with pytest.raises(ValueError, match=cause):
        widgets.picture_explorer("a.png")


def test_a_damaged_picture_opens_or_is_refused():
    random, refused = np.random.default_rng(1), 0
    picture = Image.fromarray(random.integers(0, 255, (100, 100, 3), np.uint8))
    for format in ["png", "jpeg", "gif", "bmp"]:
        whole = np.frombuffer(saved(picture, format), np.uint8)
        for _ in range(40):
            content = whole.copy()
            content[random.integers(10, 200, 3)] = random.integers(0, 255, 3)
            try:
                assert open_picture(content.tobytes()).mode == "RGB"
            except Refusal:
                refused += 1
    assert 0 < refused < 160


def test_wrong_arguments_are_named():
    for path in "absent.png", ".":
        with pytest.raises(ValueError, match="cannot be read"):
            widgets.picture_explorer(path)
    with pytest.raises(ValueError, match="latitude"):
        widgets.picture_explorer(blank(), latitude=100)


@pytest.mark.parametrize("seed", range(12))
def test_calibration_undoes_matplotlibs_axes_at_any_tilt(seed):
    random, logarithmic = np.random.default_rng(seed), seed % 2 == 1
    axes = Figure(figsize=(9.6, 6), dpi=100).add_subplot(xscale="log" if logarithmic else "linear")
    axes.set(xlim=(random.uniform(0.5, 2), 20), ylim=(random.uniform(0, 90), 900))
    angle = np.radians(random.choice([0, 1.5, -8, 90]))
    turn = np.array([[np.cos(angle), np.sin(angle)], [np.sin(angle), -np.cos(angle)]])
    readings = random.uniform([2, 100], [20, 900], (20, 2))
    # The ticks need not be on the axes' own lines, nor in rising order.
    ticks = [(15, 150), (3, 150), (4, 200), (4, 800)]
    places, ticks = (axes.transData.transform(r) @ turn for r in (readings, ticks))
    calibration = Calibration(ticks, [15, 3, 200, 800], logarithmic)
    assert_allclose(calibration.read(places), readings)
    assert_allclose(calibration.place(*readings.T), places)
    assert calibration.tilt() == pytest.approx(abs(np.degrees(angle)))


SQUARE = [(100, 500), (900, 500), (80, 400), (80, 100)]


def test_a_shaky_hand_does_not_tilt_the_axes():
    calibration = Calibration(SQUARE + np.c_[[0, 0, 2, -1], [-2, 2, 0, 0]], [1, 9, 100, 400], False)
    assert_allclose(calibration.read([(850, 120)]), [(8.5, 380)])


@pytest.mark.parametrize(
    "ticks, values, cause",
    [
        (SQUARE, [2, 2, 100, 400], "different"),
        (SQUARE, [2000, 9000, 100, 400], "in MHz"),
        (SQUARE, [1, 9, -100, 400], "in km"),
        (SQUARE, [0, 9, 100, 400], "no tick at 0"),
        ([(100, 500), (110, 500), *SQUARE[2:]], [1, 9, 100, 400], "too close"),
        ([SQUARE[i] for i in (0, 1, 2, 1)], [1, 9, 100, 400], "not square"),
    ],
)
def test_an_impossible_calibration_is_refused(ticks, values, cause):
    with pytest.raises(Refusal, match=cause):
        Calibration(ticks, values, logarithmic=True)


def test_from_ticks_to_the_true_height(capsys):
    reader = widgets.picture_explorer(blank())
    assert "left end of the frequency axis" in shown(reader)[1]
    assert reader.ionogram is reader.profile is None
    assert "✗" in press(reader, "Save CSV") and not list(Path().iterdir())

    reader = calibrated(blank())
    assert "box for h₂" in type_in(reader, **{"h₂": "nan"})
    assert "lower edge" in type_in(reader, **{"h₂": "600"})
    assert "foF2 = 7.0" in click(reader, "F", F[::-1], VIRTUAL[::-1])
    assert_allclose(heights(reader), VIRTUAL, atol=0.005)
    assert_allclose(it.invert(reader.ionogram, start="hold").true_height, TRUE, atol=1.5)

    profile, (true_height, trace, _dots) = reader.profile, reader.figure.axes[0].lines[-3:]
    fractions = np.transpose(place(F, profile.true_height))
    assert_allclose(true_height.get_xydata() / [960, 600], fractions)
    x, y = trace.get_xydata().T / [[960], [600]]
    assert_allclose(np.interp(place(F, 0)[0], x, y), place(F, VIRTUAL)[1], atol=0.01)

    Path("trace-1.csv").write_text("mine", encoding="ascii")
    assert "trace-2.csv" in press(reader, "Save CSV")
    assert Path("trace-1.csv").read_text(encoding="ascii") == "mine"
    assert main(["invert", "trace-2.csv"]) == 0
    printed = np.loadtxt(capsys.readouterr().out.splitlines()[1:], delimiter=",", usecols=3)
    assert_allclose(printed, profile.true_height, atol=1e-3)


def test_the_three_traces_reach_the_ionogram_and_the_csv():
    it.set_language("id")
    reader = calibrated(blank(), time="2024-03-21 05:30")
    click(reader, "E", [0.6, 0.7, 0.8], [101, 103, 108])
    click(reader, "F", F, VIRTUAL)
    click(reader, "X", [5, 6], [240, 262.5])
    assert reader.ionogram.field is None
    type_in(reader, girofrekuensi="1,2", inklinasi="−19")
    assert (reader.ionogram.field, reader.ionogram.time.hour) == (it.Field(1.2, -19), 5)
    press(reader, "Simpan CSV")
    [record] = it.read_ionograms("trace-1.csv")
    for ionogram in reader.ionogram, record.ionogram:
        assert_allclose(ionogram.traces["E"].virtual_height, [101, 103, 108])
        assert_allclose(ionogram.traces["F2"].frequency, F)
        assert_allclose(ionogram.x_trace.virtual_height, [240, 262.5])


@pytest.mark.parametrize(
    "given, typed",
    [
        ({"time": "2024-03-21 05:30", "latitude": -0.2, "longitude": 100.3}, {}),
        ({}, {"date": "21 Maret 2024 12.30 WIB", "latitude": "-0,2", "longitude": "100,3"}),
        ({"time": "2024-03-21 05:30", "sunspot_number": 150}, {"gyro": "1,4", "dip": "70"}),
    ],
)
def test_the_saved_csv_gives_the_explorers_profile(given, typed, capsys):
    reader = calibrated(blank(), **given)
    click(reader, "F", [4, 5, 6, 7, 8, 8.5], [250, 255, 270, 300, 350, 430])
    type_in(reader, **typed)
    assert f"{reader.ionogram.time:%H:%M}" == "05:30"
    press(reader, "Save CSV")
    assert main(["invert", "trace-1.csv"]) == 0
    printed = np.loadtxt(capsys.readouterr().out.splitlines()[1:], delimiter=",", usecols=(3, 4, 5))
    profile = reader.profile
    assert_allclose(printed.T, [profile.true_height, profile.low, profile.high], atol=1e-3)
    assert abs(profile.true_height - it.invert(reader.ionogram.trace).true_height).max() > 3


def test_a_time_that_may_mean_two_things_gives_no_profile():
    reader = calibrated(blank())
    click(reader, "F", F, VIRTUAL)
    assert "day or the month first" in type_in(reader, date="03/04/2024 05:00")
    assert reader.profile is None
    assert "foF2" in type_in(reader, date=" ")


def test_the_refusal_of_an_early_save_goes_with_the_next_click():
    reader = calibrated(blank())
    assert "✗" in press(reader, "Save CSV")
    assert "✗" not in click(reader, "F", F, VIRTUAL)


def test_nothing_is_left_out_in_silence():
    reader = calibrated(blank())
    assert "F: 11 of 12 points used" in click(reader, "F", [*F, 6.9], [*VIRTUAL, 580])
    assert heights(reader)[-1] == pytest.approx(VIRTUAL[-1], abs=0.01)
    assert "E: 0 of 1 points used" in click(reader, "E", [0.7], [100])
    assert "only once you give the place, or the field" in click(reader, "X", [5, 6], [240, 262])
    assert "box for dip" in type_in(reader, gyro="1")
    type_in(reader, gyro="")
    assert "tilt the axes by 180.0°" in type_in(reader, **{"f₁": "10", "f₂": "0.5"})
    assert "outside the axes" in click(reader, "F", [3], [-20])
    assert reader.ionogram is None


def test_any_scribble_gets_a_profile_or_a_sentence():
    reader, random = calibrated(blank(), field=it.Field(1.2, 40)), np.random.default_rng(2)
    [pointer] = descendants(reader, Pointer)
    ticks, profiles = pointer.points, 0
    for _ in range(25):
        places = random.uniform([0.11, 0], [1, 0.89], (random.integers(2, 12), 2)).tolist()
        pointer.points = ticks + [[*at, str(random.choice(list("EFFFX")))] for at in places]
        profiles += "the true height, in its 90% interval" in shown(reader)[1]
    assert 0 < profiles < 25


def test_the_clicks_outlive_the_explorer_and_the_ticks_carry_over():
    click(calibrated(blank()), "F", F, VIRTUAL)
    Path("renamed.png").write_bytes(blank())
    again = widgets.picture_explorer("renamed.png")
    assert "your saved clicks" in shown(again)[1]
    assert_allclose(heights(again), VIRTUAL, atol=0.005)

    following = widgets.picture_explorer(blank("grey", (800, 500)))
    assert "earlier picture" in shown(following)[1] and following.ionogram is None
    click(following, "F", F, VIRTUAL + 50)
    assert_allclose(heights(following), VIRTUAL + 50, atol=0.005)
    assert_allclose(heights(widgets.picture_explorer(blank())), VIRTUAL, atol=0.005)
    assert "first the four ticks" in shown(widgets.picture_explorer(blank(size=(300, 300))))[1]

    [pointer] = descendants(again, Pointer)
    for left in 4, 0:
        press(again, "Clear the points")
        assert len(pointer.points) == left


@pytest.mark.parametrize("damage", ["{", '{"shape": 1, "points": [[0.5]]}'])
def test_a_file_that_is_not_as_we_left_it_is_set_aside(damage):
    first = calibrated(blank())
    [path] = Path("ionoteach-clicks").iterdir()
    path.write_text(damage, encoding="ascii")
    click(calibrated(blank()), "F", F, VIRTUAL)
    click(first, "E", [1], [100])
    damaged, second = sorted(path.parent.glob("*.old"))
    assert damaged.read_text(encoding="ascii") == damage
    assert len(json.loads(second.read_bytes())["points"]) == 4 + F.size


def test_the_kind_of_axis_is_asked_and_no_height_is_given_before_the_answer():
    reader = calibrated(blank(), logarithmic=None)
    assert "logarithmic f" in click(reader, "F", [0.5, 5.25, 10], [200, 210, 300])
    assert reader.ionogram is None
    reader = widgets.picture_explorer(blank())  # a restart does not answer it
    assert "logarithmic f" in shown(reader)[1]
    for logarithmic, middle in (True, np.sqrt(0.5 * 10)), (False, 5.25):
        choose_axis(reader, logarithmic)
        again = widgets.picture_explorer(blank())
        assert_allclose(again.ionogram.traces["F2"].frequency, [0.5, middle, 10], atol=1e-3)


def test_a_typed_place_reaches_the_ionogram_and_half_of_one_is_refused():
    reader = calibrated(blank())
    click(reader, "F", F, VIRTUAL)
    click(reader, "X", [5, 6], [240, 262])
    assert "box for longitude" in type_in(reader, latitude="−0,9")
    assert "latitude must be" in type_in(reader, latitude="100,4", longitude="-0,9")
    assert "only once" not in type_in(reader, latitude="−0,9", longitude="100,4")
    for ionogram in reader.ionogram, widgets.picture_explorer(blank()).ionogram:
        assert (ionogram.latitude, ionogram.longitude) == (-0.9, 100.4)
    given = widgets.picture_explorer(blank(), latitude=-7, longitude=108).ionogram
    assert (given.latitude, given.longitude) == (-7, 108)


@pytest.fixture(params=["by its name", "by its cell"])
def opened_in(request, monkeypatch):
    """`picture_explorer()` as a notebook calls it: under Jupyter's server, or in JupyterLite."""

    def explorer(notebook):
        monkeypatch.delenv("JPY_SESSION_NAME", raising=False)
        if request.param == "by its name":
            monkeypatch.setenv("JPY_SESSION_NAME", str(Path(notebook).resolve()))
        else:
            kernel = SimpleNamespace(get_parent=lambda: {"metadata": {"cellId": notebook}})
            monkeypatch.setattr(store, "get_ipython", lambda: SimpleNamespace(kernel=kernel))
        return widgets.picture_explorer()

    return explorer


def test_each_notebook_reopens_its_own_picture(opened_in):
    upload(opened_in("project"), **{"mine.png": blank()})
    lesson = opened_in("lesson")
    assert lesson.is_synthetic
    upload(lesson, **{"other.png": blank("grey")})
    assert "mine.png" in shown(opened_in("project"))[1]
    assert "other.png" in shown(opened_in("lesson"))[1]
    press(lesson, "Synthetic picture")
    assert "mine.png" in shown(opened_in("project"))[1] and opened_in("lesson").is_synthetic


@pytest.mark.parametrize("release", ["1_1", "1_2"])
def test_the_work_that_an_earlier_release_saved_opens_whole(opened_in, release):
    shutil.copytree(Path(__file__).with_name(f"saved_by_{release}"), ".", dirs_exist_ok=True)
    Path("clicks").rename("ionoteach-clicks")  # git ignores a folder of that name
    before = {path: path.read_bytes() for path in Path("ionoteach-clicks").iterdir()}
    lesson = opened_in("lesson")
    assert ("is it this notebook's picture?" in shown(lesson)[1]) == (release == "1_1")
    press(lesson, "Synthetic picture")
    project = opened_in("project")
    assert "padang 1.png, with your saved clicks" in shown(project)[1]
    assert project.ionogram.field == it.Field(1.2, -19)
    for ionogram in project.ionogram, it.read_ionograms("trace-1.csv")[0].ionogram:
        assert_allclose(ionogram.traces["E"].virtual_height, [101, 103, 108])
        assert_allclose(ionogram.traces["F2"].frequency, F[::2])
        assert_allclose(ionogram.traces["F2"].virtual_height, VIRTUAL[::2], atol=0.005)
        assert_allclose(ionogram.x_trace.virtual_height, [240, 262.5])
    assert {path: path.read_bytes() for path in before} == before


def test_a_folder_that_cannot_be_written_is_said_and_work_goes_on():
    Path("ionoteach-clicks").write_text("mine", encoding="ascii")
    sentence = click(calibrated(blank()), "F", F, VIRTUAL)
    assert "cannot be saved" in sentence and "foF2" in sentence
    assert Path("ionoteach-clicks").read_text(encoding="ascii") == "mine"


def test_an_upload_is_there_after_a_restart():
    reader = widgets.picture_explorer()
    assert "synthetic" in shown(reader)[1] and not list(Path().iterdir())
    reader = calibrated()
    assert "first the four ticks" in upload(reader, **{"my <b>.png": blank(size=(400, 190))})
    reader = calibrated()
    assert "my <b>.png" in click(reader, "F", F, VIRTUAL)
    assert "✗ This is not a PNG" in upload(reader, a=b"1,2")
    assert_allclose(heights(reader), VIRTUAL, atol=0.005)
    assert_allclose(heights(widgets.picture_explorer()), VIRTUAL, atol=0.005)
    assert reader.ionogram.field is None  # the synthetic station's does not carry over
    press(reader, "Synthetic picture")
    assert "synthetic" in shown(widgets.picture_explorer())[1]


def test_the_synthetic_picture_has_its_echoes_above_their_true_heights():
    record = synthetic_sounding()
    truth, profile = record.ionogram, record.station_profile
    pixels = np.asarray(Image.open(BytesIO(synthetic_png())).convert("L"))
    left, bottom, width, height = FRAME
    row_km = (1 - (np.arange(450) + 0.5) / 450 - bottom) / height * TOP

    def dark(f, low, high):
        column = pixels[:, int(960 * (left + width * (f - 1) / 11))]
        return row_km[(column < 215) & (low < row_km) & (row_km < high)]

    for f in 2.5, 3.6, 5.5:
        echo = it.virtual_height(profile, f, truth.field)
        assert dark(f, echo - 15, TOP).min() == pytest.approx(echo, abs=2.5)
    assert dark(5.5, 450, 600).min() == pytest.approx(2 * echo, abs=2.5)
    x_echo = it.virtual_height(profile, 10, truth.field, "X")
    assert dark(10, 300, 500).min() == pytest.approx(x_echo, abs=5)
    assert dark(5.5, 90, 150).size > 5 > dark(6.5, 90, 150).size  # sporadic E
    assert sum(dark(f, 340, 440).size for f in np.arange(7, 8, 0.1)) > 60  # spread F
    assert max(dark(f, 10, TOP).size for f in np.arange(10.8, 11.2, 0.02)) > 150  # interference
    assert truth.x_trace.frequency[-1] - profile[1].max() == pytest.approx(0.5, abs=0.02)


def test_the_check_of_a_scaling_names_each_mistake():
    truth = synthetic_sounding().ionogram
    e_f, f = np.array([2, 2.5, 3]), np.array([3.4, 4, 5, 6, 7, 8, 9, 9.4, 9.7])
    e_h, h = truth.traces["E"](e_f), truth.traces["F2"](f)

    def said(e_f=e_f, e_h=e_h, f=f, h=h):
        return check("real.scaling", it.Ionogram({"E": it.Trace(e_f, e_h), "F2": it.Trace(f, h)}))

    random = np.random.default_rng(0)
    for _ in range(20):  # a pixel is 0.013 MHz and 2 km
        assert said(f=f + random.normal(0, 0.015, 9), h=h + random.normal(0, 2.5, 9))
    for verdict, words in [
        (said(h=h + 11, e_h=e_h + 10), "lower edge"),
        (said(h=2 * h), "second hop"),
        (said(h=truth.x_trace(f)), "X trace"),
        (said(f=[*f[:-1], 10.2], h=[*h[:-1], truth.x_trace(10.2)]), "X trace"),
        (said(e_f=[*e_f, 5], e_h=[*e_h, 108]), "sporadic E"),
        (said(h=h + 50 * (f == 7)), "7.0 MHz"),
        (said(h=h + 60, e_h=e_h + 60), "Check the grid"),
        (said(f=f[:6], h=h[:6]), "end to end"),
        (check("real.scaling", 5), "two traces"),
    ]:
        assert verdict.correct is False and words in verdict.message
    assert check("real.scaling", widgets.picture_explorer(blank())).correct is None


def test_an_error_that_all_readings_share_lifts_the_profile_and_its_trace():
    truth = synthetic_sounding().ionogram
    coarse = {name: t.frequency[::20] for name, t in truth.traces.items()}
    profiles = [
        it.invert(
            it.Ionogram({n: it.Trace(f, truth.traces[n](f) + lift) for n, f in coarse.items()})
        )
        for lift in (0, 10)
    ]
    assert_allclose(profiles[1].true_height - profiles[0].true_height, 10, atol=3)
    edge, middle = (profile.virtual_height(coarse["F2"]) for profile in profiles)
    assert_allclose(middle - edge, 10, atol=4)
