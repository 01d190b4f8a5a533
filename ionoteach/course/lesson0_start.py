"""The picture that opens the course."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ionoteach.drawing.style import BLACK, GREEN, ORANGE, TRUTH, Picture, panels, styled
from ionoteach.language import _
from ionoteach.layers import ChapmanLayer
from ionoteach.plasma import electron_density

_E, _F = ChapmanLayer(3.5, 110, 10), ChapmanLayer(10, 320, 55)
_TOP = 520  # km


@styled
def ionosphere_figure() -> Picture:
    """A sketch of the ionosphere and three radio paths through it, beside its density profile.

    Returns
    -------
    Picture
        The sketch, with heights in km and densities in 10¹¹ m⁻³.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.ionosphere_figure()
    >>> figure.axes[1].get_title()
    'A model day'
    """
    figure, (sky, profile) = panels(2, width_ratios=[3, 1], sharey=True)
    h = np.linspace(0, _TOP, 261)
    density = sum(electron_density(layer.plasma_frequency(h)) for layer in (_E, _F)) / 1e11
    shade = np.sqrt(density)[:, np.newaxis]
    sky.imshow(shade, extent=(0, 10, 0, _TOP), origin="lower", cmap="Blues", vmax=8)
    _paths(sky)
    sky.set(aspect="auto", xlim=(0, 10), ylim=(0, _TOP), xticks=[], ylabel=_("height (km)"))
    sky.set_title(_("A sketch: not to scale sideways"))
    sky.grid(False)

    profile.plot(density, h, **TRUTH)
    profile.text(3, _E.peak_height, _("E layer"), va="center")
    profile.text(1, _F.peak_height, _("F layer"), va="center")
    profile.set(xlim=(0, 14), xlabel=_("electrons ($10^{11}$ m$^{-3}$)"), title=_("A model day"))
    figure.alt = _(
        "An HF radio wave bends back from the F layer to a far island, an ionosonde's pulse goes "
        "straight up and down, and a satellite's signal passes through. The density of electrons "
        "has a small peak near 110 km, the E layer, and a large one near 320 km, the F layer."
    )
    return figure


def _paths(sky: Axes) -> None:
    x = np.linspace(-1, 1, 60)
    for island in 0.7, 5.6, 7.3, 9.2:
        sky.fill_between(island + 0.6 * x, 20 * (1 - x**2), color=GREEN, linewidth=0)
    arrow = {"linewidth": 2.2, "shrinkA": 0, "shrinkB": 0, "arrowstyle": "-|>"}

    bend = np.hypot(x, 0.25) - 0.25
    across, up = 3.15 + 2.45 * x, 260 - 240 * bend / bend[0]
    sky.plot(across[:-1], up[:-1], color=ORANGE)
    sky.annotate("", (5.6, 20), (across[-4], up[-4]), arrowprops=arrow | {"color": ORANGE})
    sky.text(3.15, 280, _("HF radio\nbetween islands"), ha="center")

    sky.annotate("", (7.3, 240), (7.3, 20), arrowprops=arrow | {"arrowstyle": "<|-|>"})
    sky.text(7.15, 175, _("ionosonde"), ha="right")

    sky.annotate("", (9.2, 20), (8.2, _TOP), arrowprops=arrow | {"color": BLACK, "linewidth": 1.2})
    sky.text(8.1, 470, _("from a satellite"), ha="right")
