"""Compare an explorer on a page with the live one, pixel by pixel and word by word."""

from io import BytesIO

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image, ImageChops

from ionoteach.display import markup

DENSITY = 2
SLACK = 2  # pixels of the page: matplotlib moves markers onto whole pixels
SPECKS = 12  # pixels of the page; one misplaced marker has over 100

_ALONE = """(root, width) => {
    root.style.cssText = width
        ? `position: fixed; top: 0; left: 0; z-index: 999; background: white; width: ${width}px`
        : '';
    root.querySelector('.stage').style.cssText = 'position:absolute; top:0; margin:0; z-index:1';
    root.querySelector('.controls').style.cssText = 'position: relative; top: 1200px';
}"""


def set_up(root, live, narrow):
    """Give both the same layout, at its natural size."""
    live._narrow, live._density = narrow, DENSITY
    live.rebuild()
    root.evaluate(_ALONE, 440 if narrow else 960)


def put_away(root):
    root.evaluate(_ALONE, 0)


def move_at_random(root, live, random):
    """Choose a position on the page, and give the live controls what the page then shows."""
    controls = [*live.sliders.values(), *live.choices.values()]
    fields = root.locator("input, select").all()
    for index in random.permutation(len(fields)):
        fields[index].evaluate(
            """(field, share) => {
                if (field.options) field.selectedIndex = Math.floor(share * field.options.length);
                else field.value = Math.floor(share * (+field.max + 1));
                field.dispatchEvent(new Event('input', {bubbles: true}));
            }""",
            random.random(),
        )
    for field, control in zip(fields, controls, strict=True):
        shown = field.evaluate("f => f.options ? f.value : f.nextElementSibling.textContent")
        if hasattr(control, "options"):
            control.label = shown
        else:
            control.value = type(control.value)(shown.replace(",", "."))


def differences(root, live):
    """What the page shows that the live explorer does not."""
    root.page.wait_for_function(
        "root => root.ariaBusy == 'false' && root.querySelector('img').complete",
        arg=root.element_handle(),
    )
    found = []
    notes = "".join(
        child.value for child in live.children[live.children.index(live._caption) + 1 :]
    )
    for part, html in {"[role=status]": markup(live.sentence), ".notes": notes}.items():
        same = (
            "(e, html) => e.innerHTML == Object.assign(e.cloneNode(), {innerHTML: html}).innerHTML"
        )
        if not root.locator(part).evaluate(same, html):
            found.append(f"{root.locator(part).inner_text()!r} is not {html!r}")

    # Snapped to whole pixels, a thin line is black where the page's is two rows of grey.
    for artist in live.figure.findobj(lambda artist: artist.get_animated()):
        artist.set_snap(False)
    live.refresh()
    theirs = Image.open(BytesIO(live.png)).convert("RGB")
    ours = Image.open(BytesIO(root.locator(".stage").screenshot())).convert("RGB")
    if ours.size != theirs.size:
        return [*found, f"the picture is {ours.size}, not {theirs.size}"]
    strays = (_strays(ours, theirs) + _strays(theirs, ours)) / DENSITY**2
    return found + [f"{strays:.0f} pixels differ"] * (strays > SPECKS)


def _strays(one, other):
    """How many pixels of `one` have a colour that `other` has nowhere near them."""
    rows, columns = np.nonzero(
        ImageChops.difference(one, other).convert("L").point(lambda d: d > 8)
    )
    reach = SLACK * DENSITY
    padded = np.pad(other, [(reach, reach)] * 2 + [(0, 0)], mode="edge")
    near = sliding_window_view(padded, (2 * reach + 1,) * 2, axis=(0, 1))[rows, columns]
    colour = np.asarray(one)[rows, columns].astype(int)
    beyond = np.maximum(near.min(axis=(2, 3)) - colour, colour - near.max(axis=(2, 3)))
    stray = np.zeros(one.size[::-1], bool)
    stray[rows, columns] = (beyond > 24).any(axis=1)
    # Points are recorded to a quarter of a pixel, so one line may peep from under another.
    return int((stray[1:, 1:] & stray[:-1, 1:] & stray[1:, :-1]).sum())
