"""The HTML of what responds on a page: a recorded explorer, and an exercise that can be checked."""

import json
from html import escape
from typing import Any

import numpy as np

from ionoteach.drawing.style import NARROW
from ionoteach.exercises import answer_key
from ionoteach.homework.verdict import NumberKey, Verdict
from ionoteach.language import _
from tools.web.recorder import Recording


def explorer_form(recording: Recording, folder: str) -> str:
    """The controls and the empty picture that player.js brings to life from files in `folder`."""
    controls = [
        f'<label>{escape(slider.name)} <input type="range" max="{len(slider.labels) - 1}" '
        f'value="{slider.start}" autocomplete="off" data-labels="{_json(slider.labels)}">'
        f'<span aria-hidden="true">{escape(slider.labels[slider.start])}</span></label>'
        for slider in recording.sliders
    ]
    for menu in recording.menus:
        options = "".join(
            f"<option{' selected' * (index == menu.start)}>{escape(label)}</option>"
            for index, label in enumerate(menu.labels)
        )
        select = f'<select autocomplete="off">{options}</select>'
        controls.append(f"<label>{escape(menu.name)} {select}</label>")
    missing = _("The picture could not be loaded. Check the connection, and touch a control.")
    alone = _("On this page one slider moves at a time, and the others go back to their start.")
    return (
        f'<div class="explorer" data-folder="{folder}/" data-stem="{recording.stem}" '
        f'data-narrow="{NARROW}" data-missing="{escape(missing)}"'
        f"{' data-one-at-a-time' * recording.one_at_a_time}>"
        f'<div class="controls">{"".join(controls)}</div>'
        '<div class="stage"><img alt=""><canvas aria-hidden="true"></canvas></div>'
        '<p role="status"></p><div class="notes"></div>'
        f"{f'<p><small>{alone}</small></p>' * recording.one_at_a_time}</div>"
    )


def exercise_form(exercise: str, percentage: bool) -> str | None:
    """Boxes for the answer, with the key that checker.js judges by. None if it takes Python.

    A `percentage` may be written with its sign.
    """
    key, legend, button = answer_key(exercise), _("Your answer"), _("Check")
    if isinstance(key, NumberKey):
        data, count = _number_key(key) | {"percentage": percentage}, key.replies[0].target.size
        names = [f"{legend} {k + 1}" for k in range(count)]
        fields = [
            f'<input name="answer" size="9" autocomplete="off" aria-label="{name}">'
            for name in (names if count > 1 else [legend])
        ]
    elif isinstance(key, dict):
        data = {
            "letters": {letter: verdict._repr_html_() for letter, verdict in key.items()},
            "unreadable": Verdict(None, _("Choose a letter."))._repr_html_(),
        }
        fields = [
            f'<label><input type="radio" name="answer" value="{letter}"> {letter}</label>'
            for letter in key
        ]
    else:
        return None
    return (
        f'<form class="exercise" data-exercise="{exercise}" data-key="{_json(data)}">'
        f"<fieldset><legend>{legend}</legend>{''.join(fields)}"
        f'<button>{button}</button></fieldset><div role="status"></div></form>'
    )


def _number_key(key: NumberKey) -> dict[str, Any]:
    verdicts = list(dict.fromkeys([key.otherwise, *(reply.verdict for reply in key.replies)]))
    shape = key.replies[0].target.shape
    replies = [
        [np.broadcast_to(target, shape).ravel().tolist(), float(tolerance), verdicts.index(verdict)]
        for target, tolerance, verdict in key.replies
        if np.isfinite(target).all()
    ]
    advice = _("Write one number in each box, with no unit: 2.5, 1.2e12 or 2/9.")
    return {
        "replies": replies,
        "verdicts": [verdict._repr_html_() for verdict in verdicts],
        "unreadable": Verdict(None, advice)._repr_html_(),
    }


def _json(data: object) -> str:
    return escape(json.dumps(data, separators=(",", ":"), ensure_ascii=False))
