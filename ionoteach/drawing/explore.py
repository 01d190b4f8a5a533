"""Controls on a plain matplotlib function, which draws afresh at every step."""

from __future__ import annotations

import inspect
import io
import textwrap
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from inspect import Parameter
from typing import Any

import ipywidgets
from matplotlib import pyplot
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cbook import flatten

from ionoteach.arguments import Refusal
from ionoteach.drawing import style
from ionoteach.drawing.canvas import Canvas
from ionoteach.drawing.controls import control_for
from ionoteach.drawing.live import Controls, Live
from ionoteach.language import _

MOST_PANELS = 4  # side by side, more would be too narrow for their labels
_PADDING = {"w_pad": 0.2, "h_pad": 0.1}  # inches: room for a tick's label at the end of an axis
_MARGIN = 40  # pixels beside the axes, in which a text still gets room


def explore(draw: Callable[..., object], /, *, panels: int = 1, **controls: Any) -> Live:
    """Put sliders and menus on a plot of your own.

    Parameters
    ----------
    draw : callable
        `draw(ax, ...)` plots on the empty matplotlib axes `ax`, at every move of a control. What
        it prints or returns is shown under the picture, and an error in the picture's place. It
        is quickest when the axes keep their limits.
    panels : int
        The number of axes, side by side. `draw` takes one parameter for each, or one for all.
    **controls : tuple, list, dict, bool, str or widget
        For a parameter of `draw`, what `ipywidgets.interact` takes: `(low, high)` or
        `(low, high, step)` for a slider, a list or a dict for a menu, a bool, a string, a widget
        or `ipywidgets.fixed(value)`. A control starts at its parameter's default, and a
        parameter that is not named here gets a control from that default.

    Returns
    -------
    Live
        The explorer. A saved notebook keeps its last picture.

    Examples
    --------
    >>> import ionoteach as it
    >>> from ionoteach import widgets
    >>> layer = it.ParabolicLayer(7, 300, 100)
    >>> def draw(ax, f=5.6):
    ...     height = layer.virtual_height(f)
    ...     ax.plot(f, height, "o")
    ...     ax.set(xlim=(0, 7), ylim=(180, 450), xlabel="f (MHz)", ylabel="h′ (km)")
    ...     return f"The echo comes from {height:.0f} km."
    >>> widgets.explore(draw, f=(0.1, 6.9, 0.1)).sentence
    'The echo comes from 288 km.'
    """
    if not callable(draw):
        raise Refusal(_("Give explore the function itself: its name, with no ( ) after it."))
    if type(panels) is not int or not 1 <= panels <= MOST_PANELS:
        raise Refusal(_("panels must be a whole number from 1 to {most}.", most=MOST_PANELS))
    signature = inspect.signature(draw)
    required = [p for p in signature.parameters.values() if p.default is p.empty]
    for_axes = [p for p in required if p.name not in controls and p.kind <= p.VAR_POSITIONAL]
    together = panels > 1 and [p.kind for p in for_axes] == [Parameter.POSITIONAL_OR_KEYWORD]
    try:
        call = signature.bind(*[None] * (1 if together else panels), **controls)
    except TypeError as error:
        advice = _("The function must take the axes first, and then each control by its name")
        raise Refusal(f"{advice}: {error}.") from None
    defaults = {
        p.name: p.default for p in signature.parameters.values() if p.default is not p.empty
    }
    unnamed = {name: value for name, value in defaults.items() if name not in call.arguments}

    moving, fixed = {}, {}
    for name, short in (controls | unnamed).items():
        control = control_for(name, short, defaults.get(name, Parameter.empty))
        if isinstance(control, ipywidgets.fixed):
            fixed[name] = control.value
        elif control:
            moving[name] = control
        elif name in controls:
            raise Refusal(
                _("{name} needs a control: (low, high), (low, high, step) or a list.", name=name)
            )
    return OwnExplorer(partial(draw, **fixed), moving, panels, together)


class OwnExplorer(Live):
    """A new figure for each step, so nothing is left of the last. Only its background is reused."""

    def __init__(self, draw: partial, controls: Controls, panels: int, together: bool) -> None:
        self._function, self._panels, self._together = draw.func, panels, together
        self._layout: object = None
        self._ticks: object = None
        #: What stopped `draw` at the present settings, if anything did.
        self.error: Exception | None = None
        super().__init__(draw, controls)

    def _render(self) -> tuple[bytes, str]:
        self._claim_memory()
        try:
            self.error = None
            return self._paint(*self._plot())
        except Exception as error:  # it is the student's, and they need to see it
            self.error = error
            return self._paint(*_explain(error, self._function, self._narrow))

    def _plot(self) -> tuple[style.Picture, list[Axes], str]:
        figure, axes = style.panels(self._panels)
        values = {name: control.get_interact_value() for name, control in self.sliders.items()}
        theirs = set(pyplot.get_fignums())
        # A habitual plt.show() would put pyplot's own figure into the notebook at every step.
        show, pyplot.show = pyplot.show, lambda *_args, **_options: None
        try:
            with redirect_stdout(printed := io.StringIO()), warnings.catch_warnings():
                # plt.colorbar(image, ax=ax) does the right thing, and says that it may not have.
                warnings.filterwarnings("ignore", "Adding colorbar to a different Figure")
                result = self.build(*([axes] if self._together else axes), **values)
        finally:
            pyplot.show = show
            strays = [pyplot.figure(number) for number in set(pyplot.get_fignums()) - theirs]
            misplaced = any(stray.axes for stray in strays)
            for stray in strays:
                pyplot.close(stray)
        if misplaced:
            raise Refusal(
                _(
                    "Draw on the axes that the function is given: write ax.plot and ax.set_title, "
                    "and no plt.subplots, plt.plot or plt.title."
                )
            )
        for twin in figure.axes:
            if twin.yaxis.get_ticks_position() == "right":
                twin.spines["right"].set_visible(True)  # the course's style has none
        # A lambda returns whatever it drew.
        silent = result is None or any(isinstance(part, Artist) for part in flatten([result]))
        return figure, axes, (printed.getvalue() + ("" if silent else str(result))).strip()

    def _paint(self, figure: style.Picture, axes: list[Axes], said: str) -> tuple[bytes, str]:
        last, layout, ticks = self._scene, None, None
        self._set_scene(style.Scene(figure, lambda **values: said))
        if figure.get_children()[1:] == axes and all([*map(_is_plain, axes)]):
            layout = [figure.get_facecolor(), *figure.bbox.size, *map(_layout, axes)]
            ticks = [(panel.viewLim.bounds, _ticks(panel)) for panel in axes]
            for panel in axes:
                for artist in panel.get_children():
                    artist.set_animated(artist not in (panel.patch, panel.xaxis, panel.yaxis))
        if last and self._canvas and layout and layout == self._layout:
            _copy_layout(last.figure, figure)
        else:
            self._canvas = None
            figure.set_layout_engine("constrained", **_PADDING)
        if self._canvas and ticks == self._ticks:
            self._canvas.adopt(figure)
        else:
            self._canvas = Canvas(figure, self._density)
        self._layout, self._ticks = layout, ticks
        return self._canvas.png(), said


def _copy_layout(old: style.Picture, new: style.Picture) -> None:
    new.set_layout_engine("none")
    for was, axes in zip(old.axes, new.axes, strict=True):
        axes.set_position(was.get_position(original=True))
        axes.apply_aspect()
        axes.title.set_y(was.title.get_position()[1])


def _is_plain(axes: Axes) -> bool:
    """Whether all that is drawn lies over the background, and needs no room in the layout."""
    axes.get_xlim()  # settles the limits, which place the texts
    beside = False
    for text in axes.texts:
        box = text.get_window_extent()
        if not (axes.bbox.contains(*box.p0) and axes.bbox.contains(*box.p1)):
            # A label that has followed its point far off the axes must not squeeze them.
            text.set_in_layout(box.overlaps(axes.bbox.padded(_MARGIN)))
            beside |= text.get_in_layout()
    if legend := axes.get_legend():
        beside |= legend.get_bbox_to_anchor() is not axes.bbox
    framed = axes.axison and axes.get_frame_on()
    framed &= all(spine.get_position() == ("outward", 0) for spine in axes.spines.values())
    return framed and not (beside or axes.images or axes.child_axes or axes.tables)


def _layout(axes: Axes) -> list[object]:
    """All that decides how the panel looks with no data on it, but for its limits and ticks."""
    titles = [axes.get_title(side) for side in ("left", "center", "right")]
    parts: list[object] = [(bool(title), title.count("\n")) for title in titles]
    parts += [axes.get_facecolor(), axes.get_aspect(), axes.get_box_aspect()]
    parts += [max(map(len, labels), default=0) for _places, labels in _ticks(axes)]
    for axis in axes.xaxis, axes.yaxis:
        parts += [axis.get_visible(), axis.get_scale(), axis.get_label_position()]
        parts += [axis.label.get_text(), str(axis.label.get_color()), axis.label.get_fontsize()]
        parts += [str(axis.get_tick_params(which)) for which in ("major", "minor")]
        parts += [axis.get_major_formatter().get_offset()]
    return parts


def _ticks(axes: Axes) -> list[tuple[list[float], list[str]]]:
    """The places and the labels of each kind of tick."""
    return [
        (places := list(locator()), formatter.format_ticks(places))
        for axis in (axes.xaxis, axes.yaxis)
        for locator, formatter in [
            (axis.get_major_locator(), axis.get_major_formatter()),
            (axis.get_minor_locator(), axis.get_minor_formatter()),
        ]
    ]


def _explain(error: Exception, draw: object, narrow: bool) -> tuple[style.Picture, list[Axes], str]:
    """A picture of the error and of the student's line that raised it, and the same in words."""
    said = str(error) if isinstance(error, Refusal) else f"{type(error).__name__}: {error}"
    calls = traceback.extract_tb(error.__traceback__)
    cell = draw.__code__.co_filename if inspect.isfunction(draw) else None
    lines = [call.line for call in calls if call.line and call.filename == cell]
    figure, (axes,) = style.panels()
    figure.alt = _("The function stopped with an error at these settings.")
    wrap = partial(textwrap.fill, width=38 if narrow else 90, max_lines=5)
    text = "\n\n".join(map(wrap, [figure.alt, *lines[-1:], said]))
    axes.set_axis_off()
    figure.text(
        0.02, 0.95, text, va="top", family="monospace", parse_math=False, color=style.ORANGE
    )
    return figure, [], said
