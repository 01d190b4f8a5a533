"""A profile that the student drags into shape, its ionogram, and what the rule makes of that."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from ionoteach.arguments import Array, Refusal
from ionoteach.course.lesson7_hidden.twins import EQUATOR
from ionoteach.drawing.controls import menu
from ionoteach.drawing.live import Live, as_text
from ionoteach.drawing.pointer import Pointer
from ionoteach.drawing.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    OTHER,
    RESULT,
    TRACE,
    TRUTH,
    Scene,
    label_ionogram,
    moving,
    panels,
)
from ionoteach.language import _
from ionoteach.propagation.magnetoionic import reflected_frequency
from ionoteach.propagation.sounding import virtual_height
from ionoteach.rule import true_height
from ionoteach.trace import Trace
from ionoteach.viewer.transfer import save_over

# Points are (plasma frequency in MHz, height in km).
OPENING = [(0, 90), (2.4, 100), (3, 115), (3.3, 160), (4.5, 215), (6.3, 260), (7, 300)]
MYSTERY_A = [(0, 200), (3.5, 230), (5.2, 270), (6, 330)]
MYSTERY_B = [(0, 90), (2.4, 100), (3, 110), (1.8, 150), (3.6, 210), (5.4, 260), (6.2, 320)]
HIGHEST_FREQUENCY, LOWEST, HIGHEST = 8.0, 60.0, 400.0  # the edges of the sketch: MHz, km, km
SAVED = "ionoteach-profile.json"  # beside the notebook: the points that the student left
MATCH = 10.0  # km: an echo this close to the mystery's counts as matched

_TOPSIDE = 150.0  # km in which the density falls to nothing, above the highest point
_CROWDED = (1 - np.cos(np.pi * (np.arange(14) + 0.5) / 14)) / 2


class Sketch:
    """A smooth profile that never overshoots its `points`. There are no electrons below them."""

    def __init__(self, points: ArrayLike) -> None:
        plasma, heights = np.reshape(points, (-1, 2)).T
        self.peak = float(plasma.max(initial=0))
        if self.peak < 0.5:
            raise Refusal(_("There is no layer yet. Add a point, or drag one to the right."))
        order = np.argsort(heights, kind="stable")
        apart = 1e-3 * np.arange(order.size)  # two points may be dragged to one height
        self.heights = np.append(heights[order] + apart, heights.max() + _TOPSIDE)
        self.plasma = np.append(plasma[order], 0)

    def curve(self) -> tuple[Array, Array]:
        """Plasma frequencies and heights, closely spaced, on the curve that is sounded."""
        h = np.union1d(np.arange(self.heights[0], self.heights[-1], 0.25), self.heights)
        return np.sqrt(np.abs(PchipInterpolator(self.heights, self.plasma**2)(h))), h

    def true_height(self, plasma: Array) -> Array:
        """The height (km) at which the plasma frequency first reaches each of `plasma` (MHz)."""
        along, h = self.curve()
        return h[np.searchsorted(np.maximum.accumulate(along), plasma)]

    def levels(self) -> Array:
        """Plasma frequencies worth sounding: they crowd at each point, where a cusp may be."""
        edges = np.union1d(0, np.maximum.accumulate(self.plasma))
        levels = edges[:-1, np.newaxis] + np.diff(edges)[:, np.newaxis] * _CROWDED
        return levels[np.diff(edges) > 1e-3].ravel()

    def echoes(self, levels: Array, mode: str = "O") -> tuple[Array, Array]:
        """f (MHz) and h′ (km) of the waves that reflect at `levels`, on the dip equator."""
        f, field = reflected_frequency(levels, EQUATOR, mode), EQUATOR if mode == "X" else None
        return f, virtual_height((self.heights, self.plasma), f, field, mode)


def sketch_scene(points: Callable[[], Array], mystery: ArrayLike, modes: str) -> Scene:
    """The profile through `points()`, and its traces of `modes` beside those of any `mystery`."""
    figure, (profile, ionogram) = panels(2, height=4.0)
    answer = moving(profile, {"color": GREY, "alpha": 0.35, "linewidth": 8})
    drawn = moving(profile, TRUTH, label=_("your profile"))
    dots = moving(profile, {"color": BLACK, "linestyle": "", "marker": "o", "markersize": 6})
    recovered = moving(profile, RESULT, label=_("found by the rule"))
    profile.set(xlim=(0, HIGHEST_FREQUENCY), ylim=(LOWEST, HIGHEST))
    profile.set(xlabel=_("plasma frequency (MHz)"), ylabel=_("true height (km)"))
    label_ionogram(ionogram, xlim=(0, 9), ylim=(60, 660))
    looks = {"O": TRACE | {"label": _("ordinary")}, "X": OTHER | {"label": _("extraordinary")}}
    traces = {mode: moving(ionogram, looks[mode]) for mode in modes}

    hidden = Sketch(mystery) if np.size(mystery) else None
    asked = np.arange(1.2, hidden.peak - 0.3, 0.4) if hidden else np.empty(0)
    targets = {mode: hidden.echoes(asked, mode) for mode in modes} if hidden else {}
    for mode, echoes in targets.items():
        square = "s", BLUE, _("mystery, ordinary")
        diamond = "D", GREEN, _("mystery, extraordinary")
        marker, color, label = square if mode == "O" else diamond
        ionogram.plot(*echoes, marker, color=color, fillstyle="none", label=label)
    figure.legend(loc="outside upper center", ncols=3)

    def move() -> str:
        sketch = Sketch(points())
        reached = asked < sketch.peak - 1e-6
        own = sketch.levels()
        levels = np.union1d(own, asked[reached])
        sounded = {mode: sketch.echoes(levels, mode) for mode in modes}
        for mode, line in traces.items():
            line.set_data(*sounded[mode])
        heights = true_height(Trace(*sounded["O"]), own, n=400)
        drawn.set_data(*sketch.curve())
        dots.set_data(sketch.plasma[:-1], sketch.heights[:-1])
        recovered.set_data(own, heights)
        if hidden is None:
            fv = round(0.7 * sketch.peak, 1)
            return _(
                "{fv:.1f} MHz turns back at {truth:.0f} km. The rule says {found:.0f} km.",
                fv=fv,
                truth=sketch.true_height(np.array(fv)),
                found=np.interp(fv, own, heights),
            )
        rows, sentences, missed = np.searchsorted(levels, asked[reached]), [], False
        for mode, (f, wanted) in targets.items():
            error = np.full(asked.size, np.inf)
            error[reached] = sounded[mode][1][rows] - wanted[reached]
            sentences.append(f"{looks[mode]['label'].capitalize()}: {_score(f, error)}")
            missed |= bool((np.abs(error) > MATCH).any())
        answer.set_data(np.empty((2, 0)) if missed else hidden.curve())
        return " ".join(sentences if missed else [*sentences, _("The mystery is shown in grey.")])

    return Scene(figure, move)


def _score(f: Array, error: Array) -> str:
    """The lowest miss is the one to mend first, as all above it depend on it."""
    misses = np.flatnonzero(np.abs(error) > MATCH)
    if not misses.size:
        return _("every echo is within {match:g} km.", match=MATCH)
    return _(
        "{count} of {total} echoes are within {match:g} km; the lowest miss is at {f:.1f} MHz.",
        count=f.size - misses.size,
        total=f.size,
        match=MATCH,
        f=f[misses[0]],
    )


_TOP_LEFT = np.array([0, HIGHEST])
_SPAN = np.array([HIGHEST_FREQUENCY, LOWEST - HIGHEST])


def profile_explorer() -> ProfileExplorer:
    """Drag the points of a profile, and watch its ionogram and what the rule recovers from it.

    Each change by hand is saved in ionoteach-profile.json, in the current folder. The next
    explorer starts from that file.

    Returns
    -------
    ProfileExplorer
        The picture, and menus for a mystery to match and for the waves to show.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.profile_explorer()
    >>> explorer.set_points([(0, 200), (5, 300)])  # MHz and km
    >>> explorer.points().tolist()
    [[0.0, 200.0], [5.0, 300.0]]
    """
    return ProfileExplorer()


class ProfileExplorer(Live):
    """The pointer holds the points, as places on the picture. Its bounds are the profile's axes."""

    def __init__(self) -> None:
        self._pointer = Pointer()
        self._path, self._known = Path.cwd() / SAVED, b""  # the file, as last read or written
        self._trouble = ipywidgets.HTML(layout={"margin": "0"})
        self.set_points(self._load())
        mysteries = {_("none"): [], "A": MYSTERY_A, "B": MYSTERY_B}
        choices = {
            "mystery": menu(_("mystery"), mysteries),
            "modes": menu(_("waves"), {_("ordinary"): "O", _("both"): "OX"}),
        }
        scene = partial(sketch_scene, self.points)
        super().__init__(scene, {}, choices, picture=self._pointer, below=[self._trouble])
        self._pointer.observe(self.refresh, "points")
        self._pointer.observe(self._save, "settled")

    def points(self) -> Array:
        """A row for each point: plasma frequency (MHz) and height (km)."""
        corner, size = self._frame()
        places = np.reshape([point[:2] for point in self._pointer.points], (-1, 2))
        return (_TOP_LEFT + _SPAN * np.clip((places - corner) / size, 0, 1)).round(9)

    def set_points(self, points: ArrayLike) -> None:
        """Start from these points, each a plasma frequency (MHz) and a height (km)."""
        corner, size = self._frame()
        places = corner + size * (np.reshape(points, (-1, 2)) - _TOP_LEFT) / _SPAN
        self._by_hand = False
        self._pointer.start_from([[x, y, self._pointer.kind] for x, y in places.tolist()])
        self._by_hand = True

    def refresh(self, change: object = None) -> None:
        """Draw. If the axes have moved, as on a narrow screen, take the points along."""
        super().refresh()
        self._pointer.alt = self.figure.description()
        left, bottom, right, top = map(float, self.figure.axes[0].get_position().extents)
        bounds = [left, 1 - top, right, 1 - bottom]
        if not np.allclose(bounds, self._pointer.bounds, atol=1e-4):
            points, self._pointer.bounds = self.points(), bounds
            self.set_points(points)

    def _load(self) -> ArrayLike:
        """The saved points, or the opening ones if none can be read."""
        try:
            content = self._path.read_bytes()
            points = np.asarray_chkfinite(json.loads(content), dtype=float).reshape(-1, 2)
        except (OSError, ValueError, TypeError):
            return OPENING
        self._known = content
        return points

    def _save(self, change: object) -> None:
        """A file that is damaged, or that another explorer has written since, is kept too."""
        if not self._by_hand:
            return
        content = json.dumps(self.points().round(3).tolist()).encode()
        try:
            save_over(self._path, content, self._known)
        except OSError as error:
            words = _("{name} cannot be written ({cause}).", name=SAVED, cause=error.strerror)
            self._trouble.value = as_text(words)
        else:
            self._known, self._trouble.value = content, ""

    def _frame(self) -> tuple[Array, Array]:
        top_left, bottom_right = np.reshape(self._pointer.bounds, (2, 2))
        return top_left, bottom_right - top_left
