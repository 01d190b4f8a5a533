"""The recorder and the player, on scenes made to try every kind of artist."""

from pathlib import Path

import ipywidgets
import numpy as np
import pytest
from matplotlib.patches import Circle, Polygon

import ionoteach as it
from ionoteach.arguments import Refusal
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import READING, SHADE, TRACE, TRUTH, Scene, moving, panels
from tests.tools.web import replay
from tools.web import recorder
from tools.web.forms import explorer_form
from tools.web.pen import Unrecordable


def sampler_scene(scale):
    figure, (left, right) = panels(2)
    left.set(xlim=(0, 10), ylim=(-2, 2), xlabel="x")
    right.set(xlim=(0, 10), ylim=(0.1, 100), yscale=scale, xlabel="x")
    wave, gap, dots = moving(left, TRUTH), moving(right, TRACE), moving(right, READING)
    area = left.add_patch(Polygon([(0, 0)], facecolor=SHADE, animated=True))
    disc = left.add_patch(Circle((0, 0), 1, color="red", alpha=0.4, animated=True))
    words = left.text(0, 1, "", ha="center", animated=True)

    def move(a, k):
        if k == 4:
            raise Refusal("Not with k = 4, <b>sorry</b>.")
        x = np.linspace(0, 10, 200)
        wave.set_data(x, 3 * np.sin(k * x + a))  # leaves the panel
        gap.set_data([1, 3, np.nan, 5, 9], [1, 10 * k, np.nan, 20, 1 + a])
        dots.set_data([a, k, np.nan, 1e9], [50, 5, 1, 1])
        area.set_xy([(a, -1e4), (a + 2, -1e4), (a + 1, 1)])
        disc.set(center=(9 - a, -1), visible=k != 2)
        words.set(x=2 + a, text=f"$k^2$ = {k * k}")
        return f"a = {a} & f_v = {k}"

    return Scene(figure, move)


def sampler():
    sliders = {"a": slider("a <i>", 1.0, 0, 6, 0.5), "k": slider("k", 1, 1, 4)}
    note = ipywidgets.HTML("<b>1</b>")
    sliders["k"].observe(lambda change: setattr(note, "value", f"<b>{change.new}</b>"), "value")
    scales = {"log": "log", "plain & simple": "linear"}
    return Live(sampler_scene, sliders, {"scale": menu("scale", scales)}, below=[note])


@pytest.fixture
def show(browser, tmp_path):
    """Records the sampler, and gives it on a page at a file:// address."""
    size = {"width": 1000, "height": 1400}
    with browser.new_context(viewport=size, device_scale_factor=replay.DENSITY) as context:

        def shown():
            form = explorer_form(recorder.record_live(sampler(), "sampler", tmp_path, {}), ".")
            web = Path(recorder.__file__).parent.as_uri()
            head = (
                f'<script src="{web}/player.js"></script><link rel=stylesheet href={web}/style.css>'
            )
            page = f"<!doctype html><meta charset=utf-8>{head}<body>{form}"
            (tmp_path / "page.html").write_text(page, encoding="utf-8")
            page = context.new_page()
            page.goto((tmp_path / "page.html").as_uri())
            return page.locator(".explorer")

        yield shown


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "narrow", "most"), [("en", False, 10**6), ("id", True, 10**6), ("en", False, 50)]
)
def test_every_kind_of_artist_is_replayed(show, monkeypatch, language, narrow, most):
    it.set_language(language)
    monkeypatch.setattr(recorder, "MOST_POSITIONS", most)
    root, live, random = show(), sampler(), np.random.default_rng(1)
    assert ("one slider moves at a time" in root.inner_text()) == (most == 50)
    replay.set_up(root, live, narrow)
    sentences = set()
    for _position in range(9):
        replay.move_at_random(root, live, random)
        assert not replay.differences(root, live)
        sentences.add(live.sentence)
    assert len(sentences) > 3
    assert most == 50 or "Not with k = 4, <b>sorry</b>." in sentences


@pytest.mark.slow
def test_one_step_of_the_keyboard_is_followed_and_a_missed_one_is_noticed(show):
    root, live = show(), sampler()
    replay.set_up(root, live, narrow=False)
    root.get_by_role("slider", name="a <i>").press("ArrowRight")
    assert len(replay.differences(root, live)) == 2
    live.sliders["a"].value = 1.5
    assert not replay.differences(root, live)
    assert root.get_by_role("slider").first.get_attribute("aria-valuetext") == "1.5"
    assert root.locator("img").get_attribute("alt") == live.figure.description()


@pytest.mark.slow
def test_a_recording_that_does_not_arrive_is_said_and_fetched_again(show, tmp_path):
    root = show()
    for file in "sampler-1.js", "sampler-1-wide.webp":
        root.page.reload()
        (tmp_path / file).rename(tmp_path / "away")
        root.locator("select").select_option(index=1)
        root.get_by_text("could not be loaded").wait_for()
        assert not root.locator("canvas:visible, .notes:visible").count()  # the other choice's
        (tmp_path / "away").rename(tmp_path / file)
        root.get_by_role("slider").first.press("ArrowRight")
        root.get_by_text("a = 1.5").wait_for()


def test_what_a_page_cannot_draw_is_not_recorded(tmp_path):
    def scene(draw):
        figure, (axes,) = panels()
        draw(axes).set_animated(True)
        return Scene(figure, lambda: "")

    for draw in (
        lambda axes: axes.imshow([[1, 2]]),
        lambda axes: axes.add_patch(Circle((0, 0), 1, hatch="/")),
    ):
        with pytest.raises(Unrecordable):
            recorder.record_live(Live(lambda draw=draw: scene(draw), {}), "x", tmp_path, {})
    with pytest.raises(Unrecordable):
        recorder.stops(ipywidgets.Text())
    assert recorder.record("widgets.file_explorer()", "x", {"en": tmp_path}) == {}


def test_a_slider_has_the_same_stops_in_both_languages():
    english = recorder.stops(slider("f", 0.3, 0.1, 0.7, 0.1))
    it.set_language("id")
    indonesian = recorder.stops(slider("f", 0.3, 0.1, 0.7, 0.1))
    assert list(english.values()) == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    assert indonesian == {label.replace(".", ","): value for label, value in english.items()}


@pytest.mark.parametrize(
    ("code", "call"),
    [
        ("widgets.pulse_explorer()", "widgets.pulse_explorer()"),
        ("x = 1\nwidgets.a(\n  n=3,\n)\n", "widgets.a(n=3)"),
        ("widgets.a(my_rule)", None),
        ("reader = widgets.a()", None),
        ("figures.a()", None),
        ("it.true_height??", None),
        ("", None),
    ],
)
def test_only_a_call_that_stands_by_itself_is_recorded(code, call):
    assert recorder.explorer_call(code) == call
