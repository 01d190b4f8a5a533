"""The project's one figure, which grows as the work goes on."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Array, Refusal
from ionoteach.drawing.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RESULT,
    TRUTH,
    Picture,
    panels,
    styled,
)
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.measured.profile import Profile
from ionoteach.viewer.figures import times


@styled
def project_figure(
    ionogram: Ionogram | None,
    profile: Profile | None = None,
    truth: tuple[Array, Array] | None = None,
    synthetic: bool = False,
) -> Picture:
    """The echoes; with a `profile`, also its 90% interval and the trace that it would give.

    Parameters
    ----------
    ionogram : Ionogram
        The echoes to draw.
    profile : Profile, optional
        What `it.invert` found from them.
    truth : pair of arrays, optional
        A profile to compare with: heights in km, and plasma frequencies in MHz.
    synthetic : bool
        Whether the title says that the ionogram is synthetic.

    Returns
    -------
    Picture
        Height in km against frequency in MHz.

    Examples
    --------
    >>> from ionoteach import figures
    >>> import ionoteach as it
    >>> figure = figures.project_figure(it.synthetic_day()[10].ionogram, synthetic=True)
    >>> figure.axes[0].get_title()
    'Synthetic ionogram, 2024-03-21 05:00 UT, local 12:00 (UT+7)'
    """
    if ionogram is None or not ionogram.traces:
        raise Refusal(
            _("There is no trace yet. Click one on the picture, or choose another source.")
        )
    figure, (axes,) = panels()
    f, virtual = np.hstack([(t.frequency, t.virtual_height) for t in ionogram.traces.values()])
    axes.plot(f, virtual, ".", color=BLUE, label=_("echoes $h'$"))
    if x := ionogram.x_trace:
        axes.plot(
            x.frequency, x.virtual_height, "x", ms=4, color=GREEN, label=_("echoes of the X ray")
        )
    axes.set(xlim=(0, None), ylim=(0, 1.08 * virtual.max()))
    if profile:
        f = profile.frequency
        # A gap in the echoes stays a gap: nothing was measured there.
        gaps = np.flatnonzero(np.diff(f) > 4 * np.median(np.diff(f))) + 1
        rows = f, profile.true_height, profile.low, profile.high, profile.virtual_height(f)
        f, height, low, high, given_back = np.insert(rows, gaps, np.nan, axis=1)
        axes.plot(f, given_back, color=GREY, linewidth=1, label=_("trace of the profile"))
        axes.plot(f, height, **RESULT, label=_("profile $h_T$"))
        axes.fill_between(f, low, high, color=ORANGE, alpha=0.3, lw=0, label=_("90% interval"))
    if truth:
        axes.plot(truth[1], truth[0], **TRUTH, linewidth=1.2, label=_("true profile"))
    axes.set(xlabel=_("frequency $f$ or $f_N$ (MHz)"), ylabel=_("height (km)"))
    title = [_("Synthetic ionogram")] if synthetic else []
    axes.set_title(", ".join(title + times(ionogram)))
    figure.legend(loc="outside right upper")
    return figure
