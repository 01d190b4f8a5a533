"""From a file's bytes to an upright picture of a handy size."""

from __future__ import annotations

import warnings
from io import BytesIO
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from ionoteach.arguments import Refusal
from ionoteach.language import _
from ionoteach.viewer.upload import MAX_MEGABYTES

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
