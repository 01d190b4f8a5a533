"""`widgets.explore`: controls as `interact` takes them, on any plain matplotlib."""

from io import BytesIO

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

from ionoteach import widgets
from ionoteach.arguments import Refusal
from ionoteach.drawing import style

X = np.linspace(1, 7, 30)


@pytest.fixture(autouse=True)
def no_open_figure():
    """A notebook closes pyplot's figures after each cell. Other tests leave theirs open."""
    plt.close("all")


def pixels(png):
    return np.asarray(Image.open(BytesIO(png)).convert("RGB")).astype(int)


def fixed_limits(ax, n):
    ax.plot(X, n * X, label=f"n = {n}")
    ax.fill_between(X, 0, n * X, alpha=0.3)
    ax.scatter(X[:n], X[:n])
    ax.bar([2], [3 * n])
    ax.text(n, 20, f"at {n}")
    ax.annotate("here", (3, 3 * n), (5, 5 * n), arrowprops={"arrowstyle": "->"})
    ax.set(xlim=(0, 8), ylim=(0, 40), title=f"Slope {n}", xlabel="f (MHz)")
    ax.legend()


def only_sometimes(ax, n):
    ax.set(xlim=(0, 8), ylim=(0.5, 40))
    ax.plot(X, X)
    if n == 2:
        ax.set(yscale="log", title="Two", xlabel="f")
        ax.grid(False)
        ax.figure.suptitle("Above all")
        ax.inset_axes((0.1, 0.5, 0.3, 0.3)).plot(X, X)


def with_colorbar(ax, n):
    plt.colorbar(ax.imshow(np.eye(n + 1) * n), ax=ax, label="size")
    plt.show()


DRAWINGS = {
    "fixed limits": fixed_limits,
    "free limits": lambda ax, n: ax.plot(X * n, X + n),
    "longer labels": lambda ax, n: ax.plot(X, X * 100**n),
    "only sometimes": only_sometimes,
    "grid": lambda ax, n: ax.grid(n == 2),
    "ticks": lambda ax, n: ax.set_xticks([0, 1], ["a", "bcd"[n - 1]]),
    "log": lambda ax, n: ax.loglog(X, X**n),
    "twinx": lambda ax, n: (
        twin := ax.twinx(),
        twin.plot(X, -n * X),
        twin.spines.right.set(visible=True),
    ),
    "image": lambda ax, n: ax.imshow(np.roll(np.eye(3), n, 0)),
    "colorbar": with_colorbar,
    "circle": lambda ax, n: (ax.plot([0, n / 4], [0, 1]), ax.set(aspect=1, xlim=(0, 1))),
    "legend outside": lambda ax, n: ax.legend(ax.plot(X), ["long " * n], bbox_to_anchor=(1, 1)),
    "text far off": lambda ax, n: ax.text(0.5, 0.5 * n**4, "label"),
}


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive", "ignore:Adding colorbar")
@pytest.mark.parametrize("name", DRAWINGS)
def test_each_frame_is_what_matplotlib_draws_with_nothing_left_of_the_last(name):
    explorer = widgets.explore(DRAWINGS[name], n=(1, 3))  # it starts at 2
    for n in 3, 1:
        explorer.sliders["n"].value = n
        assert (explorer.error, explorer.sentence, plt.get_fignums()) == (None, "", [])
    figure, (ax,) = style.panels()
    style.styled(DRAWINGS[name])(ax, 1)
    plt.close("all")
    figure.set_layout_engine("none")
    for ours, theirs in zip(explorer.figure.axes, figure.axes, strict=True):
        theirs.set_position(ours.get_position(original=True))
    figure.savefig(whole := BytesIO(), dpi=100)
    picture = pixels(explorer.png)
    assert (np.abs(picture - pixels(whole.getvalue())).max(axis=2) > 64).sum() < 20
    border = [picture[0], picture[-1], picture[:, 0], picture[:, -1]]
    assert np.concatenate(border).min() > 250, "something is cut off"


def test_the_background_is_drawn_once_while_the_limits_stay(monkeypatch):
    explorer = widgets.explore(fixed_limits, n=(1, 4))
    monkeypatch.setattr(style.Picture, "draw", None)
    explorer.sliders["n"].value = 3
    assert explorer.error is None and "Slope 3" in explorer.figure.description()


def test_the_controls_are_those_of_interact():
    def draw(ax, n=10, fv=5.6, kind="b", on=True, name="x", size=2, *, scale=1.0, c=0, d=0, w=0):
        return f"{n} {fv} {kind} {on} {name} {size} {scale} {c} {d} {w}"

    def controls():
        own = ipywidgets.FloatLogSlider(100)
        short = {"n": (1, 40), "fv": (0.1, 7, 0.05), "kind": ["a", "b"], "scale": (0.0, 2.0)}
        return short | {"c": ipywidgets.fixed(7), "d": {"one": 1, "two": 2}, "w": own}

    ours = widgets.explore(draw, **controls())
    theirs = ipywidgets.interactive(draw, ax=ipywidgets.fixed(None), **controls())
    assert ours.sentence == "10 5.6 b True x 2 1.0 7 1 100.0"
    for control in theirs.children[:-1]:
        mine = ours.sliders[control.description]
        assert isinstance(mine, type(control))
        for trait in "description", "value", "min", "max", "step", "options":
            assert getattr(mine, trait, None) == getattr(control, trait, None)
    ours.sliders["d"].label, ours.sliders["on"].value = "two", False
    assert ours.sentence == "10 5.6 b False x 2 1.0 7 2 100.0"


def test_show_shows_nothing_and_a_second_scale_has_its_line(monkeypatch):
    monkeypatch.setattr(plt, "show", show := lambda: 1 / 0)
    explorer = widgets.explore(lambda ax: (ax.twinx(), plt.tight_layout(), plt.show()))
    assert (explorer.error, plt.show, plt.get_fignums()) == (None, show, [])
    assert explorer.figure.axes[1].spines["right"].get_visible()


def test_a_slider_shows_all_the_decimals_that_it_has():
    explorer = widgets.explore(lambda ax, a, b: None, a=(0.25, 2.25, 0.5), b=(0, 0.01, 0.001))
    assert [slider.readout_format for slider in explorer.sliders.values()] == [".2f", ".3f"]


@pytest.mark.parametrize(
    "draw",
    [
        lambda left, right, n=1: right.set_title("Right"),
        lambda axes, n=1: axes[1].set_title("Right"),
        lambda *axes, n=1: axes[1].set_title("Right"),
    ],
)
def test_two_panels_come_apart_or_together(draw):
    explorer = widgets.explore(draw, panels=2)
    assert [axes.get_title() for axes in explorer.figure.axes] == ["", "Right"]
    assert list(explorer.sliders) == ["n"]


def test_what_is_printed_or_returned_is_the_sentence_and_stays_text(capsys):
    def draw(ax, n=1):
        print("<b>first</b>")
        return n / 4

    explorer = widgets.explore(draw)
    assert (explorer.sentence, capsys.readouterr().out) == ("<b>first</b>\n0.25", "")
    assert "<b>" not in explorer._caption.value


def divide(ax, n=1):
    ax.plot([0, 1 / n])


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (divide, "ax.plot([0, 1 / n])\n\nZeroDivisionError"),
        (lambda ax, n=1: ax.set_title("" if n else r"$\nosuch$"), "Unknown symbol"),
        (lambda ax, n=1: None if n else plt.plot(X), "write ax.plot"),
    ],
)
def test_an_error_takes_the_pictures_place_until_it_is_gone(draw, words):
    explorer = widgets.explore(draw, n=(0, 2))
    first = explorer.png
    explorer.sliders["n"].value = 0
    assert explorer.error and explorer.png != first and not plt.get_fignums()
    assert words in explorer.figure.texts[0].get_text()
    assert words.split("\n")[-1] in explorer.sentence
    explorer.sliders["n"].value = 1
    assert (explorer.error, explorer.png) == (None, first)


@pytest.mark.parametrize(
    ("draw", "controls", "words"),
    [
        (None, {}, "function itself"),
        (divide, {"m": (1, 2)}, "'m'"),
        (lambda ax, n: None, {}, "'n'"),
        (lambda n: None, {"n": (1, 2)}, "axes first"),
        (divide, {"n": None}, "n needs a control"),
        (divide, {"n": (5, 1)}, "n needs a control"),
        (divide, {"n": (1, 2, 3, 4)}, "n needs a control"),
        (divide, {"panels": 0}, "from 1 to 4"),
    ],
)
def test_a_call_that_cannot_work_is_refused_with_its_cause(draw, controls, words):
    with pytest.raises(Refusal, match=words):
        widgets.explore(draw, **controls)
