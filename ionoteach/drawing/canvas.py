"""From a figure to a PNG, quickly: what stands still is drawn only once."""

from __future__ import annotations

import zlib
from base64 import b64encode
from functools import cached_property
from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

DPI = 100
_STILL_COLOURS = 176  # of a PNG's 256; the rest are for what moves


class Canvas:
    """Draws the axes and their text once, and then only the moving artists on a copy of them.

    `density` is the number of the picture's pixels to one of the page's: 2 for a dense screen.
    """

    def __init__(self, figure: Figure, density: int = 1) -> None:
        figure.dpi = DPI * density
        # The layout uses the figure's own renderer. With that one, each text is measured once.
        self._renderer = FigureCanvasAgg(figure).get_renderer()
        figure.draw(self._renderer)
        self._pixels = np.asarray(self._renderer.buffer_rgba()).view(np.uint32)[..., 0]
        self._background = self._pixels.copy()
        figure.set_layout_engine("none")  # the axes now stay where this background has them
        self.adopt(figure)

    def adopt(self, figure: Figure) -> None:
        """Paint this figure's moving artists from now on. Its background must be the same."""
        self._figure = figure
        artists = [artist for axes in figure.axes for artist in axes.get_children()]
        self._moving = sorted((a for a in artists if a.get_animated()), key=lambda a: a.zorder)

    def image(self, moving: bool = True) -> Image.Image:
        """The picture as it is now, or its background alone."""
        self._paint(moving)
        return _image(self._pixels)

    def png(self, moving: bool = True) -> bytes:
        """The same in 256 colours. Choosing them is slow, so only changed pixels choose anew."""
        self._paint(moving)
        background, palette = self._background_in_colours
        indices = background.copy()
        if (changed := self._pixels != self._background).any():
            more, colours = _in_colours(self._pixels[changed][np.newaxis], 256 - _STILL_COLOURS)
            indices[changed] = _STILL_COLOURS + more[0]
            palette = palette + colours
        picture = Image.fromarray(indices)
        picture.putpalette(palette)
        picture.save(file := BytesIO(), "png", compress_level=1, compress_type=zlib.Z_RLE)
        return file.getvalue()

    def _paint(self, moving: bool) -> None:
        self._figure.dpi = self._renderer.dpi
        self._pixels[:] = self._background
        for artist in self._moving if moving else ():
            artist.draw(self._renderer)

    @cached_property
    def _background_in_colours(self) -> tuple[np.ndarray, list[int]]:
        return _in_colours(self._background, _STILL_COLOURS)


def compact_png(image: Image.Image) -> bytes:
    """Slower than `Canvas.png`, but smaller and with smoother shades: for a picture to keep."""
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(file := BytesIO(), "png")
    return file.getvalue()


def data_url(png: bytes) -> str:
    """The picture as an address that HTML can hold."""
    return "data:image/png;base64," + b64encode(png).decode("ascii")


def _image(pixels: np.ndarray) -> Image.Image:
    return Image.fromarray(pixels.view(np.uint8).reshape(*pixels.shape, 4)).convert("RGB")


def _in_colours(pixels: np.ndarray, count: int) -> tuple[np.ndarray, list[int]]:
    """Each pixel's place in a palette, and the red, green and blue of its `count` colours."""
    picture = _image(pixels).quantize(count, Image.Quantize.FASTOCTREE)
    # The paper is averaged with the palest greys, and would stand out from a white page.
    palette = [255 if level > 250 else level for level in picture.getpalette() or ()]
    return np.asarray(picture), (palette + [0] * 3 * count)[: 3 * count]
