"""A picture with points to add, drag and delete, by mouse, touch or keys.

`pointer.js` moves the points in the browser, so that they follow the hand however busy Python is.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ionoteach.language import _


class Pointer(anywidget.AnyWidget):
    """Observe `points` to follow the hand, or `settled` to hear of each finished change.

    A place is (x, y) in fractions of the picture, from its top left. A point is [x, y, kind].
    """

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")

    #: A PNG or JPEG file, and what it shows in words.
    value = traitlets.Bytes().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    points: Any = traitlets.List().tag(sync=True)
    #: A click adds the first of the `required` kinds that is missing, or else a point of `kind`.
    required: Any = traitlets.List().tag(sync=True)
    kind = traitlets.Unicode("point").tag(sync=True)
    #: The kinds to choose from, each with its button's name. The choice is made in the browser,
    #: or it would reach the picture only after the clicks that were made while Python was busy.
    choices: Any = traitlets.Dict().tag(sync=True)
    #: For each kind, any of "color", "shape" (circle, square or diamond) and "label".
    looks: Any = traitlets.Dict().tag(sync=True)
    #: The left, top, right and bottom that points stay within.
    bounds: Any = traitlets.List([0, 0, 1, 1]).tag(sync=True)
    #: The same picture in more detail, for a magnifier. It marks a picture that is to be traced,
    #: which can also be enlarged, and where a tap beside a point adds another.
    magnified = traitlets.Bytes().tag(sync=True)
    dragging = traitlets.Bool(False).tag(sync=True)
    words: Any = traitlets.Dict().tag(sync=True)
    #: The points as they were when the hand last let go.
    settled: Any = traitlets.List()

    def __init__(self, **traits: Any) -> None:
        words = {
            "delete": _("Delete point"),
            "undo": _("Undo"),
            "zoom": _("Zoom"),
            "touch": _("Hold a point to pick it."),
            "keys": _(
                "Keys: arrows move (faster with Shift), Enter adds a point, Space picks the next "
                "one, Esc lets go, Delete removes, Ctrl+Z undoes."
            ),
        }
        super().__init__(words=words, **traits)
        self.on_msg(self._settle_ahead)

    def start_from(self, points: list[Any]) -> None:
        """Put these points on the picture, with nothing to undo."""
        self.points = points
        self.send("forget")

    @traitlets.observe("points", "dragging")
    def _settle(self, change: object) -> None:
        if not self.dragging:
            self.settled = self.points

    def _settle_ahead(self, widget: object, message: dict[str, Any], buffers: object) -> None:
        """Take the points that `sendAhead` sends before, say, a press of "Save CSV"."""
        self.settled = message["points"]
