"""What the explorers of lessons 7 and 8 show after their Predict, for a reader with no kernel."""

from collections.abc import Callable
from html import escape

from IPython.display import display

from ionoteach.course.field_and_waves import collisions_scene, weights_scene
from ionoteach.course.lesson7_hidden.explorers import budget_scene, start_scene, valley_scene
from ionoteach.course.models import CHAPMAN
from ionoteach.display import markup
from ionoteach.drawing.canvas import data_url
from ionoteach.drawing.style import Scene, styled
from ionoteach.language import _

#: For each explorer: its scene, and the settings that the lesson's explanation describes.
_OUTCOMES: dict[str, tuple[Callable[[], Scene], dict[str, float]]] = {
    "start": (lambda: start_scene(CHAPMAN), {"first": 1.5, "base": 200}),
    "valley": (valley_scene, {"depth": 30, "width": 40}),
    "budget": (lambda: budget_scene(CHAPMAN), {"n": 100, "sigma": 2, "first": 1.5}),
    "field_weights": (weights_scene, {"dip": 67, "n": 10}),
    "collisions": (lambda: collisions_scene(False), {"exponent": 5}),
}


@styled
def show_outcome(explorer: str) -> None:
    """Show the picture and the sentence of that explorer, folded so as not to give them away."""
    build, settings = _OUTCOMES[explorer]
    scene = build()
    sentence = scene.move(**settings)
    png, alt = scene.figure._repr_png_(), escape(scene.figure.description())
    title = _("What happens, as a picture")
    page = (
        f"<details><summary><b>{title}</b></summary>"
        f'<img src="{data_url(png)}" alt="{alt}" style="max-width:100%">'
        f"<p>{markup(sentence)}</p></details>"
    )
    display({"text/html": page, "image/png": png, "text/plain": sentence}, raw=True)
