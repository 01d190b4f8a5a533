"""What every explorer and figure gets from the shared code."""

import gc
import inspect
import weakref
from io import BytesIO

import ipywidgets
import matplotlib
import matplotlib.style
import numpy as np
import pytest
from PIL import Image

import ionoteach as it
from ionoteach import figures, widgets
from ionoteach.arguments import Refusal
from ionoteach.drawing.canvas import Canvas
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import RESULT, Scene, moving, panels, styled
from tests.drawing.test_explorers import EXPLORERS, descendants, shown


def needs_no_argument(function):
    return all(p.default is not p.empty for p in inspect.signature(function).parameters.values())


FIGURES = [name for name in figures.__all__ if needs_no_argument(getattr(figures, name))]


@styled
def line_scene(error=None, refuse=False):
    if refuse:
        raise Refusal("No such layer.")
    figure, (left, right) = panels(2, sharey=True)
    line = moving(right, RESULT, label=r"$h'(f\cos\theta)$")
    left.set(title="<Left>", xlabel="f (MHz)", ylabel="height (km)", xlim=(0, 1), ylim=(0, 3))
    right.set(xlabel="n", xlim=(0, 1))
    figure.legend(loc="outside right upper")

    def move(x):
        if x == 1 and error:
            raise error("<b>Too far</b>: $1 or $2.")
        line.set_data([0, 1], [0, x + 1])
        return f"At {x}."

    return Scene(figure, move)


def line_explorer(error=None):
    return Live(lambda: line_scene(error), {"x": slider("x", 0, 0, 2)})


def pixels(png):
    return np.asarray(Image.open(BytesIO(png)).convert("RGB")).astype(int)


def test_a_refusal_becomes_a_sentence_and_stays_text():
    explorer = line_explorer(Refusal)
    first = shown(explorer)
    explorer.sliders["x"].value = 1
    assert shown(explorer)[0] != first[0]
    caption = descendants(explorer, ipywidgets.HTML)[0].value
    assert "&lt;b&gt;Too far" in caption and "$1" not in caption
    explorer.sliders["x"].value = 0
    assert shown(explorer) == first


def test_a_refused_choice_leaves_no_old_picture():
    refuse = menu("layer", {"good": False, "bad": True})
    explorer = Live(line_scene, {"x": slider("x", 0, 0, 2)}, {"refuse": refuse})
    first = shown(explorer)
    refuse.value = True
    assert explorer.sentence == "No such layer." and pixels(explorer.png).min() == 255
    refuse.value = False
    assert shown(explorer) == first


@pytest.mark.parametrize("error", [ValueError, np.linalg.LinAlgError, KeyError])
def test_any_other_error_is_raised_and_leaves_no_old_sentence(error):
    explorer = line_explorer(error)
    with pytest.raises(error):
        explorer.sliders["x"].value = 1
    assert explorer.sentence == ""


@pytest.mark.parametrize(
    ("language", "step", "state"),
    [("en", 1, {"value": 2}), ("en", 0.5, {"value": 2}), ("id", 0.5, {"value": 2})],
)
def test_a_move_from_the_browser_is_taken_and_not_sent_back(language, step, state, monkeypatch):
    it.set_language(language)
    control, sent = slider("x", 1, 0, 3, step), []
    monkeypatch.setattr(control, "_send", lambda message, buffers: sent.append(message))
    control.set_state(state)
    assert (control.value, sent) == (2, [])


def test_an_error_behind_a_button_fails_the_test():
    button = ipywidgets.Button()
    button.on_click(lambda button: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        button.click()


def test_a_newer_explorer_frees_the_older_figure_and_both_stay_alive():
    older = line_explorer()
    figure = weakref.ref(older.figure)
    gc.disable()  # the explorer must not wait for the collector
    try:
        newer = line_explorer()
        assert figure() is None
    finally:
        gc.enable()
    older.sliders["x"].value = 2
    assert (older.sentence, newer.sentence) == ("At 2.", "At 0.")
    newer.sliders["x"].value = 2
    assert shown(older) == shown(newer)


def test_loading_another_scene_lets_go_of_the_old_controls():
    explorer = line_explorer(KeyError)
    old, new = explorer.sliders["x"], slider("x", 2, 0, 2)
    explorer.load(line_scene, {"x": new})
    explorer.sentence = "Untouched."
    old.value = 1
    assert explorer.sentence == "Untouched."
    new.value = 1
    assert explorer.sentence == "At 1." and descendants(explorer, ipywidgets.IntSlider) == [new]


@pytest.mark.parametrize("density", [1, 2])
def test_the_quick_picture_is_the_one_that_matplotlib_draws(density):
    scene = line_scene()
    canvas = Canvas(scene.figure, density)
    for x in 0, 2:
        scene.move(x)
        quick = pixels(canvas.png())
    scene.figure.savefig(whole := BytesIO(), dpi=100 * density)
    difference = np.abs(quick - pixels(whole.getvalue()))
    assert difference.mean() < 0.5 and (difference > 64).mean() < 1e-4


def test_a_figure_is_put_into_words_and_showing_it_leaves_it_as_it_was():
    figure = line_scene().figure
    assert figure.description() == (
        "<Left>. A plot of height (km) against f (MHz). A plot of height (km) against n. "
        "It shows: h'(f cos theta)."
    )
    assert pixels(figure._repr_png_())[0, 0].tolist() == [255, 255, 255]
    assert 'alt="&lt;Left&gt;. A plot' in figure._repr_mimebundle_()["text/html"]
    assert (figure.get_figwidth(), figure.dpi, figure.axes[1].get_ylabel()) == (9.6, 100, "")


def drawn(name):
    """A figure or an explorer's figure, and its picture."""
    if name == "line":
        return (explorer := line_explorer()).figure, explorer.png
    if name in FIGURES:
        return (figure := getattr(figures, name)()), figure._repr_png_()
    return (explorer := getattr(widgets, name)()).figure, explorer.png


@pytest.mark.parametrize(
    "name", ["line", *(pytest.param(n, marks=pytest.mark.slow) for n in FIGURES + EXPLORERS)]
)
def test_a_picture_ignores_the_students_style_and_stacks_with_no_word_cut_off(name):
    it.set_language("id")  # its words are the longer
    plain = drawn(name)[1]
    with matplotlib.style.context(["ggplot", "dark_background", {"font.family": "serif"}]):
        theirs = dict(matplotlib.rcParams.copy().items())
        figure, png = drawn(name)
        assert png == plain
        assert dict(matplotlib.rcParams.copy().items()) == theirs

    assert len(figure.description()) > 20 and "\\" not in figure.description()
    if name == "picture_explorer":
        return  # a photograph cannot be stacked, so it is enlarged instead
    figure.stack()
    figure.draw_without_rendering()
    box, page = styled(figure.get_tightbbox)(), figure.bbox_inches.padded(0.02)
    assert page.width < 4.5 and page.contains(*box.p0) and page.contains(*box.p1)
    for axes in filter(lambda axes: axes.get_subplotspec(), figure.axes):
        assert axes.get_position(original=True).width > 0.45
