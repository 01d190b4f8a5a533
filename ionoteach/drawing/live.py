"""Controls wired to a figure, fast enough to follow a drag, and the still that a notebook keeps."""

from __future__ import annotations

import gc
import html
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn

import anywidget
import ipywidgets
from IPython.display import display
from traitlets import Int, Unicode

from ionoteach.arguments import Refusal
from ionoteach.display import markup
from ionoteach.drawing.canvas import DPI, Canvas, data_url
from ionoteach.drawing.controls import setting
from ionoteach.drawing.style import NARROW, STACKED_WIDTH, WIDTH, Picture, Scene, styled
from ionoteach.language import _, decimal_mark

Controls = Mapping[str, ipywidgets.ValueWidget]

# Running a cell again leaves its old explorer open, and a figure takes megabytes. So only the
# explorer of each kind that was used last keeps its figure. Another draws anew when it is touched.
_last_used: dict[str, Live] = {}


class Live(ipywidgets.VBox):
    """Controls, a picture, and a sentence that says what the picture shows.

    `build` takes the values of `choices` and returns a `Scene`, whose `move` takes the values of
    `sliders`. A choice redraws everything; a slider redraws only what moves. A `Refusal` from
    either becomes the sentence. `build` may be called again at any time.

    `above` and `below` are further widgets. `picture` shows the PNG that is put in its `value`.
    On a laptop's screen, live.js shrinks the picture until all of this fits the window.
    """

    NARROW_WIDTH = STACKED_WIDTH  # inches: how wide the figure is drawn for a phone
    #: What the picture shows, in words.
    sentence = Unicode()

    def __init__(
        self,
        build: Callable[..., Scene],
        sliders: Controls,
        choices: Controls | None = None,
        *,
        above: Sequence[ipywidgets.Widget] = (),
        below: Sequence[ipywidgets.Widget] = (),
        picture: ipywidgets.DOMWidget | None = None,
    ) -> None:
        self._picture = ipywidgets.Image() if picture is None else picture
        self._picture.layout.max_width, self._picture.layout.margin = "100%", "0"
        self._caption = ipywidgets.HTML().add_class("ionoteach-sentence")
        self._controls = ipywidgets.HBox(layout={"flex_flow": "row wrap"})
        silence = _(
            "Python does not answer, so what you do here is not being saved. If it is busy or the "
            "connection dropped, wait. If the kernel was restarted, press ▶▶ in the toolbar."
        )
        self._page = _Page(silence=silence, decimal_mark=decimal_mark())
        super().__init__(
            [*above, self._controls, self._page, self._picture, self._caption, *below],
            layout={"max_width": "960px"},
        )
        self.add_class("ionoteach-live")
        self._page.tag = f"still-{self.model_id}"
        self._page.on_msg(self._at_rest)
        self._narrow, self._density = False, 1
        self._scene: Scene | None = None
        self._canvas: Canvas | None = None
        self._kept: tuple[bytes, dict[str, Any]] | None = None
        self.sliders: Controls = {}
        self.choices: Controls = {}
        self.load(build, sliders, choices)

    def load(
        self, build: Callable[..., Scene], sliders: Controls, choices: Controls | None = None
    ) -> None:
        """Show another scene, with these controls."""
        self._connect("unobserve")
        self.build, self.sliders, self.choices = build, sliders, choices or {}
        self._connect("observe")
        controls = [*self.sliders.values(), *self.choices.values()]
        # A control may stand elsewhere: among `above` and `below`, or as the picture itself.
        placed = [w for child in self.children if child is not self._controls for w in _all(child)]
        self._controls.children = [control for control in controls if control not in placed]
        self.rebuild()

    def rebuild(self, change: object = None) -> None:
        """Call `build` again, and draw."""
        self._drop_figure()
        self.refresh()

    @styled
    def refresh(self, change: object = None) -> None:
        """Call `move` again, and draw."""
        sentence = ""  # after a fault, the last one would be taken for the new settings' answer
        try:
            self._picture.value, sentence = self._render()
        finally:
            self.sentence = sentence
            self._caption.value = as_text(sentence)

    @property
    def scene(self) -> Scene:
        """What is on show."""
        if self._scene is None:
            self.refresh()
        assert self._scene
        return self._scene

    @property
    def figure(self) -> Picture:
        """The figure on show."""
        return self.scene.figure

    @property
    def png(self) -> bytes:
        """The picture on show."""
        return bytes(self._picture.value)

    def summary(self) -> str:
        """All that the explorer says, as plain text."""
        return self.sentence

    def _connect(self, how: str) -> None:
        for controls, action in (self.sliders, self.refresh), (self.choices, self.rebuild):
            for control in controls.values():
                getattr(control, how)(action, "value")

    def _render(self) -> tuple[bytes, str]:
        """The picture and the sentence for the present settings."""
        if self._scene is None:
            self._claim_memory()
            try:
                self._set_scene(self.build(**_values(self.choices)))
            except Refusal as refusal:
                self._set_scene(_blank(str(refusal)))
        scene = self.scene
        canvas = self._canvas = self._canvas or Canvas(scene.figure, self._density)
        try:
            sentence = scene.move(**_values(self.sliders))
        except Refusal as refusal:
            return canvas.png(moving=False), str(refusal)
        return canvas.png(), sentence

    def _claim_memory(self) -> None:
        kind = getattr(getattr(self.build, "func", self.build), "__qualname__", "")
        earlier, _last_used[kind] = _last_used.get(kind, self), self
        if earlier is not self:
            earlier._drop_figure()
            gc.collect()  # a figure's parts refer to each other, so they would linger

    def _set_scene(self, scene: Scene) -> None:
        if self._narrow:
            scene.figure.stack()
        self._scene, self._width = scene, round(DPI * scene.figure.get_figwidth())
        self._picture.layout.width = f"{self._width}px"
        self._page.description = scene.figure.description()

    def _drop_figure(self) -> None:
        self._scene = self._canvas = None

    @styled
    def _at_rest(self, page: _Page, room: dict[str, Any], buffers: object) -> None:
        """Nothing moves just now: suit the picture to the screen, and let the notebook keep it."""
        page.send("awake")
        narrow = room["width"] < NARROW
        pixels = room["density"] * room["width"]
        density = 2 if pixels > 1.1 * DPI * (self.NARROW_WIDTH if narrow else WIDTH) else 1
        if (narrow, density) != (self._narrow, self._density):
            if narrow != self._narrow:
                self._scene = None
            self._narrow, self._density, self._canvas = narrow, density, None
            self.refresh()
        if self._kept:
            self._keep(update=True)

    def _keep(self, update: bool) -> None:
        """Put the still into the notebook, or bring the one that is there up to date."""
        tag, settings = self._page.tag, filter(None, map(setting, self._controls.children))
        words = still_words("; ".join(settings), self.summary(), tag)
        if update and self._kept == (self.png, words):
            return
        self._kept = self.png, words
        picture = still_picture(self.png, self._width, self._page.description, tag)
        for number, still in enumerate([picture, words]):
            display(still, raw=True, display_id=f"{tag}-{number}", update=update)
        if self._page.views > 1:  # a notebook that was opened again has forgotten those ids
            self._page.send([picture, words])

    def _ipython_display_(self) -> None:
        # A saved widget is only a reference into a kernel, so plain outputs follow it.
        display(self._view() | {"text/plain": ""}, raw=True)
        self._keep(update=False)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self._view() | {"image/png": self.png, "text/plain": self.summary()}

    def _view(self) -> dict[str, Any]:
        """The output that shows the widget. Colab's ipywidgets 7 has no method that gives it."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return {"application/vnd.jupyter.widget-view+json": view}


class _Page(anywidget.AnyWidget):
    """Reports the explorer's width and the screen's pixel ratio: see live.js."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    decimal_mark = Unicode().tag(sync=True)
    description = Unicode().tag(sync=True)
    silence = Unicode().tag(sync=True)
    tag = Unicode().tag(sync=True)
    views = Int().tag(sync=True)  # how often a browser has put the explorer on a page


def _values(controls: Controls) -> dict[str, Any]:
    return {name: control.value for name, control in controls.items()}


def _all(widget: ipywidgets.Widget) -> list[ipywidgets.Widget]:
    return [widget, *(w for child in getattr(widget, "children", ()) for w in _all(child))]


def _blank(reason: str) -> Scene:
    def refuse(**sliders: object) -> NoReturn:
        raise Refusal(reason)

    figure = Picture(figsize=(WIDTH, 1))
    figure.alt = _("There is nothing to draw for these settings.")
    return Scene(figure, refuse)


# JupyterLab writes an error in place of a widget that has no kernel. The still says it better.
_HIDE_DEAD_WIDGET = (
    "<style>.jp-OutputArea-child:has(+ .jp-OutputArea-child img.ionoteach-still)"
    ":not(:has(.ionoteach-live)) {display: none}</style>"
)


def still_picture(png: bytes, width: int, description: str, tag: str) -> dict[str, Any]:
    """The picture as a notebook's output. A living explorer hides what has its class `tag`."""
    image = (
        f'<img class="ionoteach-still {tag}" src="{data_url(png)}" '
        f'alt="{html.escape(description)}" width="{width}" style="max-width:100%;height:auto">'
    )
    plain = {"image/png": b64encode(png).decode("ascii"), "text/plain": description}
    return {"text/html": image + _HIDE_DEAD_WIDGET} | plain


def still_words(settings: str, sentence: str, tag: str) -> dict[str, Any]:
    """The words as an output of their own, since a PDF takes only one form of each output."""
    wake = _(
        "This is a still picture. To wake it, press ▶▶ in the toolbar. If it stays still, "
        "start Jupyter with “ionoteach lab”, or install ipywidgets and anywidget where Jupyter "
        "itself is installed, and reload the page."
    )
    lines = [line for line in (settings, sentence) if line]
    return {
        "text/html": f'<div class="ionoteach-still {tag}">'
        f"<p>{'<br>'.join(map(as_text, lines))}</p>"
        f'<p class="ionoteach-wake"><small>{wake}</small></p></div>',
        "text/plain": "\n".join(lines),
    }


def as_text(sentence: str) -> str:
    """HTML that shows `sentence` as it is. A $ in an element of its own cannot start a formula."""
    return markup(sentence).replace("$", "<span>$</span>")
