"""Real clicks, touches and keys are in tests/viewer/test_picture_browser.py."""

from ionoteach.drawing.pointer import Pointer


def test_a_whole_drag_settles_once():
    first, second = [[0.1, 0.1, "point"]], [[0.1, 0.1, "point"], [0.5, 0.5, "point"]]
    pointer, heard = Pointer(points=first), []
    assert pointer.settled == first
    pointer.observe(lambda change: heard.append(change.new), "settled")
    pointer.set_state({"points": second})
    for x in 0.6, 0.7, 0.8:
        pointer.set_state({"dragging": True, "points": [*first, [x, 0.5, "point"]]})
    pointer.set_state({"dragging": False})
    assert heard == [second, [*first, [0.8, 0.5, "point"]]]
