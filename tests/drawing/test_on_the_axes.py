"""At the ends of every explorer's controls, the picture holds what its sentence speaks of.

A value may lie off its axes only if an arrowhead on that edge says so.
"""

import itertools
import re

import numpy as np
import pytest
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

import ionoteach as it
from ionoteach import paper, widgets
from ionoteach.arguments import Refusal
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import READING, bars, moving, panels, pinned, styled
from tests.drawing.test_explorers import EXPLORERS, positions

ARROWS = {"^": (1, 1), "v": (1, 0), ">": (0, 1), "<": (0, 0)}  # the axis, and which end of it
SLACK = 0.003  # of a panel's size: about a pixel
BAR = 12  # points: a line this thick is a bar


def points(artist):
    """Where the artist's marks or the ends of its bars are, in fractions of its panel."""
    if isinstance(artist, Line2D) and (artist.get_marker() != "None" or artist.get_lw() >= BAR):
        data, transform = artist.get_xydata(), artist.get_transform()
    elif isinstance(artist, PathCollection):
        data, transform = artist.get_offsets(), artist.get_offset_transform()
    elif (
        isinstance(artist, Rectangle)
        and artist.axes
        and any(artist in b for b in artist.axes.containers)
    ):
        data, transform = [(0, 0), (1, 1)], artist.get_transform()
    else:
        return np.empty((0, 2))
    found = (transform - artist.axes.transAxes).transform(np.reshape(data, (-1, 2)))
    return found[np.isfinite(found).all(axis=1)]


def faults(figure, sentence):
    tops, any_arrow = {}, False
    for axes in figure.axes:
        drawn = {a: points(a) for a in axes.get_children() if a.get_visible()}
        arrows = [
            (*ARROWS[artist.get_marker()], place)
            for artist, places in drawn.items()
            if isinstance(artist, Line2D) and artist.get_marker() in ARROWS
            for place in places
        ]
        arrows = [(axis, end, at) for axis, end, at in arrows if abs(at[axis] - end) < 0.06]
        any_arrow |= bool(arrows)
        for artist, places in drawn.items():
            is_bar = isinstance(artist, Line2D) and artist.get_lw() >= BAR
            for place, axis, end in itertools.product(places, (0, 1), (0, 1)):
                # A bar that ends on the far edge itself has been cut to fit.
                beyond = (place[axis] - end) * (2 * end - 1) > (-1e-9 if is_bar and end else SLACK)
                if beyond and not any(
                    (a, e) == (axis, end)
                    and abs(at[1 - axis] - np.clip(place[1 - axis], 0, 1)) < 0.05
                    for a, e, at in arrows
                ):
                    side = [["left of", "right of"], ["below", "above"]][axis][end]
                    yield f"{'a bar' if is_bar else repr(artist.get_label())} is {side} its axes"
        for axis in axes.xaxis, axes.yaxis:
            for unit in re.findall(r"\((km|MHz|dB)\)", axis.get_label_text()):
                zero = paper.H0 if "h_0" in axis.get_label_text() else 0
                tops[unit] = max(tops.get(unit, 0), zero + max(axis.get_view_interval()))
    # A small number may be a difference, so only one that is too large is sure to be off.
    for value, unit in re.findall(r"(\d+(?:\.\d+)?)\s(km|MHz|dB)\b(?!/)", sentence):
        if float(value) > tops.get(unit, np.inf) * (1 + SLACK) and not any_arrow:
            yield f"the quoted value in {unit} is above every axis"


@styled
def faults_at_the_ends(explorer):
    """Each fault, with the first setting that shows it. The scenes are moved, and not painted."""
    found = {}
    for choice in itertools.product(*map(positions, explorer.choices.values())):
        try:
            scene = explorer.build(**dict(zip(explorer.choices, choice, strict=True)))
        except Refusal:
            continue
        # The second stop too: n = 1 and n = 2 are as different as the two ends.
        ends = [[*positions(s)[:2], s.value, positions(s)[-1]] for s in explorer.sliders.values()]
        if len(ends) > 3:
            ends = [[stops[0], stops[-1]] for stops in ends]
        for values in itertools.product(*ends):
            setting = dict(zip(explorer.sliders, values, strict=True))
            try:
                sentence = scene.move(**setting)
            except Refusal:
                continue
            for fault in faults(scene.figure, sentence):
                found.setdefault(fault, f"{choice} {setting}: {sentence}")
    return found


@pytest.mark.slow
@pytest.mark.parametrize("name", [*EXPLORERS, "a table with a cusp"])
def test_every_bar_reading_and_quoted_value_is_on_its_axes_or_marked(name):
    if name in EXPLORERS:
        explorer = getattr(widgets, name)()
    else:
        table = [90, 110, 130, 200, 300], [0, 0.15 * np.cos(np.pi / 4), 0.1, 4, 7]
        explorer = widgets.quadrature_explorer(it.ProfileLayer(*table))
    if type(explorer) is Live:
        found = faults_at_the_ends(explorer)
    else:  # it takes a file, or its picture is dragged
        found = dict.fromkeys(faults(explorer.figure, explorer.sentence), "")
    assert not found, "\n".join(f"{fault} at {where}" for fault, where in found.items())


@pytest.mark.parametrize(
    ("draw", "sentence", "fault"),
    [
        (lambda ax: moving(ax, READING).set_data([1], [-5]), "", "is below its axes"),
        (lambda ax: bars(ax, ["a"])([36]), "", "a bar is right of"),
        (lambda ax: bars(ax, ["a"])([20]), "", "a bar is right of"),
        (lambda ax: ax.bar([1], [36]), "", "is above its axes"),
        (lambda ax: None, "It is 36.0 km.", "quoted value"),
        (lambda ax: pinned(ax, READING)([1, 2, 3], [-5, 5, 36]), "It is 36.0 km.", None),
    ],
)
def test_a_value_off_its_axes_is_noticed(draw, sentence, fault):
    figure, (axes,) = panels()
    axes.set(xlim=(0, 20), ylim=(0, 20), ylabel="height (km)")
    draw(axes)
    found = list(faults(figure, sentence))
    assert any(fault in text for text in found) if fault else not found
