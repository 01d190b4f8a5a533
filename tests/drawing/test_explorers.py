"""Every position of every control gives a figure or a sentence."""

import itertools
import random

import ipywidgets
import pytest

import ionoteach as it
from ionoteach import widgets
from ionoteach.drawing.controls import setting, slider

EXPLORERS = [name for name in widgets.__all__ if name.endswith("_explorer")]
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def descendants(widget, kind):
    found = [widget] if isinstance(widget, kind) else []
    return found + [
        w for child in getattr(widget, "children", ()) for w in descendants(child, kind)
    ]


def positions(control):
    if isinstance(control, ipywidgets.Dropdown | ipywidgets.SelectionSlider):
        return [option[1] if isinstance(option, tuple) else option for option in control.options]
    steps = round((control.max - control.min) / control.step)
    return [round(control.min + i * control.step, 10) for i in range(steps + 1)]


def sliders(widget):
    kinds = ipywidgets.IntSlider | ipywidgets.FloatSlider | ipywidgets.SelectionSlider
    return descendants(widget, kinds)


def shown(widget):
    bundle = widget._repr_mimebundle_()
    assert bundle["image/png"].startswith(b"\x89PNG")
    sentence = bundle["text/plain"]
    assert sentence.endswith((".", "!", "?", ".)")), sentence
    assert not {"nan", "inf", "-inf", "None"} & set(sentence.rstrip(".").split()), sentence
    return bundle["image/png"], sentence


@pytest.mark.parametrize("name", EXPLORERS)
def test_every_position_of_every_control(name):
    widget = getattr(widgets, name)()
    controls, menus = sliders(widget), descendants(widget, ipywidgets.Dropdown)
    assert all(control.continuous_update for control in controls)
    assert all(control.description for control in controls + menus)  # what a screen reader says
    for control in controls + menus:
        seen = set()
        for value in positions(control):
            control.value = value
            seen.add(shown(widget))
        assert len(seen) > 1 or len(positions(control)) == 1, f"{control.description} does nothing"
        control.value = positions(control)[len(positions(control)) // 2]


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPLORERS)
def test_the_sliders_corners_under_every_choice_of_the_menus(name):
    widget = getattr(widgets, name)()
    controls, menus = sliders(widget), descendants(widget, ipywidgets.Dropdown)
    generator = random.Random(1)
    for choices in itertools.product(*map(positions, menus)):
        for menu, value in zip(menus, choices, strict=True):
            menu.value = value
        corners = list(itertools.product(*[(p[0], p[-1]) for p in map(positions, controls)]))
        inside = [[generator.choice(positions(c)) for c in controls] for _ in range(3)]
        for values in generator.sample(corners, min(8, len(corners))) + inside:
            for control, value in zip(controls, values, strict=True):
                control.value = value
            shown(widget)


def test_an_indonesian_slider_has_the_same_positions():
    english = slider("f", 2.5, 0.5, 7, 0.05)
    it.set_language("id")
    indonesian = slider("f", 2.5, 0.5, 7, 0.05)
    assert setting(indonesian) == "f = 2,5"
    assert positions(indonesian) == positions(english)
