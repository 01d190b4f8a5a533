"""A student's picture: opened upright, and drawn with the grid, the clicks and the profile."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from io import BytesIO
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.patches import Polygon
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from PIL import Image, ImageOps

from ionoteach.arguments import Array, Refusal
from ionoteach.drawing.style import BLACK, ORANGE, TRACE, Picture, Style, moving, styled
from ionoteach.language import _, number
from ionoteach.measured.profile import Profile
from ionoteach.viewer.clicks import ECHOES, MAX_FREQUENCY, WIDTH, Calibration, Clicks
from ionoteach.viewer.transfer import MAX_MEGABYTES

FORMATS = ["PNG", "JPEG", "GIF", "BMP"]
MAX_MEGAPIXELS = 50
MIN_SIDE, MAX_ELONGATION = 100, 5
#: The longer side that is kept, in pixels: enough for the magnifier.
DETAIL = 2000


def read_file(path: Path) -> bytes:
    """The file's content, or as much of it as shows that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_MEGABYTES * 10**6 + 1)
    except OSError as error:
        raise Refusal(
            _("{name} cannot be read ({cause}).", name=path, cause=error.strerror)
        ) from error


def open_picture(content: bytes) -> Image.Image:
    """A picture in one of `FORMATS` (a GIF's first frame) in RGB, turned as the camera was held."""
    if len(content) > MAX_MEGABYTES * 10**6:
        raise _too_large()
    try:
        with warnings.catch_warnings(action="ignore"):  # of a size or a tag that we judge ourselves
            picture: Image.Image = Image.open(BytesIO(content), formats=FORMATS)
            _check_size(*picture.size)
            picture.draft("RGB", (DETAIL // 2, DETAIL // 2))  # a large JPEG decodes at half size
            picture = ImageOps.exif_transpose(_on_white(picture)) or picture
    except Refusal:
        raise
    except Image.DecompressionBombError:
        raise _too_large() from None
    except Image.UnidentifiedImageError:
        raise Refusal(
            _("This is not a PNG, JPEG, GIF or BMP picture. Save it as one, or take a screenshot.")
        ) from None
    except (OSError, SyntaxError, ValueError) as error:
        raise Refusal(_("The picture is damaged or cut short. Fetch it again.")) from error
    return picture


def packed(picture: Image.Image) -> bytes:
    """For the browser: a PNG, which keeps thin lines, or a JPEG if it is a large photograph."""
    photograph = picture.width * picture.height > 10**6 and not picture.getcolors(10_000)
    picture.save(file := BytesIO(), "jpeg" if photograph else "png", quality=85)
    return file.getvalue()


def _check_size(width: int, height: int) -> None:
    if width * height > MAX_MEGAPIXELS * 10**6:
        raise _too_large()
    if min(width, height) < max(MIN_SIDE, max(width, height) / MAX_ELONGATION):
        raise Refusal(
            _(
                "The picture is {width} × {height} pixels: too small or too narrow to read.",
                width=width,
                height=height,
            )
        )


def _too_large() -> Refusal:
    return Refusal(
        _(
            "The picture is larger than {megabytes} MB or {megapixels} megapixels. Reduce it.",
            megabytes=MAX_MEGABYTES,
            megapixels=MAX_MEGAPIXELS,
        )
    )


def _on_white(original: Image.Image) -> Image.Image:
    """Reduced to `DETAIL`, with white paper behind whatever is transparent."""
    picture = original
    if picture.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip to white
        picture = Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
    picture = picture.convert("RGBA")
    picture.thumbnail((DETAIL, DETAIL))
    paper = Image.new("RGB", picture.size, "white")
    paper.paste(picture, mask=picture)
    paper.info["exif"] = original.getexif().tobytes()
    return paper


# The picture may be of any colour, so all that is drawn on it has a white edge.
_EDGED: Style = {"path_effects": [withStroke(linewidth=2.8, foreground="white")]}
_DOTS = {"color": BLACK, "linestyle": "", "marker": "o", "markersize": 4, "mec": "white"}
_GRID = "#00a5c8"
_LOGARITHMIC_TICKS = np.outer([0.1, 1, 10], [1, 1.5, 2, 3, 5, 7]).ravel()


class _Sheet(Picture):
    """A figure that the student's picture fills."""

    picture: Image.Image

    def draw(self, renderer: RendererBase) -> None:
        # Pillow resizes a photograph several times faster than matplotlib, and in less memory.
        width, height = (round(side) for side in self.bbox.size)
        pixels = np.asarray(self.picture.resize((width, height)).convert("RGBA"))
        renderer.draw_image(renderer.new_gc(), 0, 0, pixels[::-1])
        super().draw(renderer)

    def stack(self) -> None:
        """On a phone the picture keeps its shape for the clicks, and its detail for the zoom."""


@styled
def overlay(
    picture: Image.Image, calibration: Calibration | None, grid: bool
) -> tuple[Picture, Callable[[Clicks, Profile | None], None]]:
    """The picture as a figure, and a function that draws clicks and their profile on it."""
    shape = picture.height / picture.width
    width = min(WIDTH, round(WIDTH / shape))
    figure = _Sheet(figsize=(width / 100, round(width * shape) / 100), frameon=False)
    figure.picture = picture
    figure.alt = _("The picture of an ionogram, with your points and their profile drawn over it.")
    axes = figure.add_axes((0, 0, 1, 1), frameon=False, xticks=[], yticks=[], autoscale_on=False)
    axes.set(xlim=(0, WIDTH), ylim=(WIDTH * shape, 0))
    if calibration and grid:
        _draw_grid(axes, calibration, WIDTH * shape)

    band = Polygon([(0, 0)], color=ORANGE, alpha=0.4, lw=0, animated=True)
    axes.add_patch(band)
    heights = moving(axes, _EDGED, color=ORANGE, linewidth=1.6)
    echoes = moving(axes, TRACE | _EDGED, linewidth=1.6)
    dots = moving(axes, _DOTS)

    def show(clicks: Clicks, profile: Profile | None) -> None:
        dots.set_data(clicks.places(*ECHOES).T)
        for artist in band, heights, echoes:
            artist.set_visible(profile is not None)
        if calibration and profile:
            f = profile.frequency
            band.set_xy(
                calibration.place(np.r_[f, f[::-1]], np.r_[profile.low, profile.high[::-1]])
            )
            heights.set_data(calibration.place(f, profile.true_height).T)
            sweep = np.linspace(f[0], f[-1], 200)
            echoes.set_data(calibration.place(sweep, profile.virtual_height(sweep)).T)

    return figure, show


def _draw_grid(axes: Axes, calibration: Calibration, bottom: float) -> None:
    """Lines at round values, each labelled just inside the student's axes."""
    corners = calibration.read([(0, 0), (WIDTH, 0), (0, bottom), (WIDTH, bottom)])
    f_range = np.clip([corners[:, 0].min(), corners[:, 0].max()], 1e-3, MAX_FREQUENCY)
    h_range = np.maximum([corners[:, 1].min(), corners[:, 1].max()], 0)
    (_f1, h_of_axis), _f2, (f_of_axis, _h1), _h2 = calibration.read(calibration.ticks)
    round_values = MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values

    def line(value: float, ends: Array, foot: Array, typed: Sequence[float]) -> None:
        axes.plot(*ends.T, color=_GRID, linewidth=0.8, alpha=0.8)
        [(x, y)] = foot
        if not np.isclose(value, typed).any():  # there the tick's own label stands
            axes.text(x + 3, y - 3, number(value), size=9, clip_on=True, **_EDGED)

    for f in _LOGARITHMIC_TICKS if calibration.logarithmic else round_values(*f_range):
        line(
            f,
            calibration.place(f, h_range),
            calibration.place(f, h_of_axis),
            calibration.values[:2],
        )
    for h in round_values(*h_range):
        line(
            h,
            calibration.place(f_range, h),
            calibration.place(f_of_axis, h),
            calibration.values[2:],
        )
