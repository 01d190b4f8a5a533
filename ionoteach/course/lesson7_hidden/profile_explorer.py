"""Hands on the ionosphere: the points of a `Sketch`, dragged on its own picture."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array
from ionoteach.course.lesson7_hidden import sketch
from ionoteach.drawing.controls import menu
from ionoteach.drawing.live import Live
from ionoteach.drawing.pointer import Pointer
from ionoteach.language import _

_TOP_LEFT = np.array([0, sketch.HIGHEST])
_SPAN = np.array([sketch.HIGHEST_FREQUENCY, sketch.LOWEST - sketch.HIGHEST])


def profile_explorer() -> ProfileExplorer:
    """Drag the points of a profile, and watch its ionogram and what the rule recovers from it.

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
        self.set_points(sketch.OPENING)
        mysteries = {_("none"): [], "A": sketch.MYSTERY_A, "B": sketch.MYSTERY_B}
        choices = {
            "mystery": menu(_("mystery"), mysteries),
            "modes": menu(_("waves"), {_("ordinary"): "O", _("both"): "OX"}),
        }
        scene = partial(sketch.sketch_scene, self.points)
        super().__init__(scene, {}, choices, picture=self._pointer)
        self._pointer.observe(self.refresh, "points")

    def points(self) -> Array:
        """A row for each point: plasma frequency (MHz) and height (km)."""
        corner, size = self._frame()
        places = np.reshape([point[:2] for point in self._pointer.points], (-1, 2))
        return (_TOP_LEFT + _SPAN * np.clip((places - corner) / size, 0, 1)).round(9)

    def set_points(self, points: ArrayLike) -> None:
        """Start from these points, each a plasma frequency (MHz) and a height (km)."""
        corner, size = self._frame()
        places = corner + size * (np.reshape(points, (-1, 2)) - _TOP_LEFT) / _SPAN
        self._pointer.start_from([[x, y, self._pointer.kind] for x, y in places.tolist()])

    def refresh(self, change: object = None) -> None:
        """Draw. If the axes have moved, as on a narrow screen, take the points along."""
        super().refresh()
        self._pointer.alt = self.figure.description()
        left, bottom, right, top = map(float, self.figure.axes[0].get_position().extents)
        bounds = [left, 1 - top, right, 1 - bottom]
        if not np.allclose(bounds, self._pointer.bounds, atol=1e-4):
            points, self._pointer.bounds = self.points(), bounds
            self.set_points(points)

    def _frame(self) -> tuple[Array, Array]:
        top_left, bottom_right = np.reshape(self._pointer.bounds, (2, 2))
        return top_left, bottom_right - top_left
