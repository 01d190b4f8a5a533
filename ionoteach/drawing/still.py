"""What a notebook keeps of an explorer, for the day when its kernel is gone."""

from __future__ import annotations

import html
from typing import Any

from ionoteach.display import markup
from ionoteach.drawing.canvas import data_url
from ionoteach.language import _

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
    return {"text/html": image + _HIDE_DEAD_WIDGET, "image/png": png, "text/plain": description}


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
