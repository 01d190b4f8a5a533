"""The ionisation that no echo shows, estimated from the lowest echoes of either ray."""

from dataclasses import dataclass, replace

import numpy as np

from ionoteach.arguments import Array
from ionoteach.language import _
from ionoteach.measured import prior
from ionoteach.measured.candidates import Known, draw
from ionoteach.measured.posterior import Posterior, o_echoes, paths, weigh, with_x
from ionoteach.measured.readings import EXACT, Readings
from ionoteach.measured.textbook import Textbook
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace

CANDIDATES, WITH_X = 48, 192  # an X trace rules most of them out, so it needs more
NOTED_OFFSET = 2.0  # km; less than this between the rays may be the rounding of their heights
OUTSIDE = 0.05  # a case with a smaller chance lies outside the central 90%
TAIL_POWER = 4  # height rises as this power of fN in the plain tail that replaces the unseen
FIRST_MISS = 5.0  # km; a smaller miss of the first echo is left as reading error
_STRETCHES = np.sinh(np.linspace(-4, 0.5, 46))  # ln of the factors that are tried for that
_BELOW = np.sin(np.linspace(0.02, np.pi / 2, 41))  # of the first echo's frequency


@dataclass(frozen=True)
class Unseen:
    """What lies below a layer's echoes. It first reaches `levels` (MHz) at `height` (km).

    The truth may be `down` km lower, or `up` km higher. `curve` has rows of height and plasma
    frequency below the first echo, valley and all. `whole` is the trace that the same layer would
    give above a plain tail, from zero frequency up. That is the trace which a method can invert.
    """

    levels: Array
    height: Array
    down: Array
    up: Array
    curve: Array
    whole: Trace
    notes: tuple[str, ...]


def nothing_beneath(trace: Trace, *notes: str) -> Unseen:
    """The start that holds the first echo's height."""
    f = trace.frequency[:1]
    return Unseen(f, trace.virtual_height[:1], 0 * f, 0 * f, np.empty((2, 0)), trace, notes)


def reach(chance: Array | float, case: str = "other") -> Array:
    """How far an interval reaches towards a case with this chance, from 0 to 1, without a jump."""
    return np.minimum(chance / prior.CREDIBLE[case], 1)


def continued(trace: Trace, textbook: Textbook) -> Unseen:
    """The start that continues a textbook layer's formula downwards."""
    first = trace.frequency[0]
    if textbook.mean(lambda formula: formula.base > 0) > 1 / 2:
        note = _(
            "The trace leaps up from {f:.4g} MHz as it does above a sharp base, so no ionisation "
            "is assumed beneath it.",
            f=first,
        )
        return nothing_beneath(trace, note)
    levels, trace = first * _BELOW, textbook.filled(trace)
    height = textbook.mean(lambda formula: formula.height(levels))
    echoes = textbook.mean(lambda formula: formula.echoes(levels))
    if textbook.error < EXACT:  # the formula must meet the first echo, however little it misses it
        height, echoes = np.array([height, echoes]) + trace.virtual_height[0] - echoes[-1]
    spread = [abs(formula.height(levels) - height) for formula in textbook.formulas]
    doubt = prior.TAIL_DOUBT * min(textbook.error / prior.NOISY, 1) * (echoes - height)[-1]
    doubt = np.hypot(doubt, np.max(reach(textbook.share) * np.transpose(spread), axis=1))
    f, virtual = np.hstack([[levels[:-1], echoes[:-1]], [trace.frequency, trace.virtual_height]])
    note = _(
        "The whole trace follows a textbook layer, so below {f:.4g} MHz that layer's formula is "
        "continued, with no E layer or valley beneath it.",
        f=first,
    )
    curve, whole = np.array([height.clip(0), levels])[:, :-1], Trace(f, virtual.clip(0))
    return Unseen(levels, height, doubt, doubt, curve, whole, (note,))


def estimate_unseen(
    o: Readings, x: Readings | None, known: Known, field: Field | None, textbook: Textbook | None
) -> Unseen:
    """What lies beneath the O ray's readings, from them and from the X ray's, if there are any."""
    start = first = o.trace.frequency[0]
    if x and field:  # an X echo turns back about half a gyrofrequency below its own frequency
        start = max(first, x.trace.frequency[0] - field.gyrofrequency / 2)
    levels, echoes = o_echoes(o, start, known, field)
    alone = weigh(draw(o, known, levels, CANDIDATES), echoes)
    if not (x and field):
        return _or_textbook(o.trace, alone, field, textbook, o.error < EXACT and known.is_empty)
    echoes = with_x(echoes, x, levels, alone.weight @ alone.fits.height, field)
    if not echoes.is_x.any():
        unused = _("No X echo lies among the O echoes, so none is used.")
        return _lay_out(o.trace, alone, field, None, unused, *_lift_note(alone))
    both = weigh(draw(o, known, levels, WITH_X), echoes)
    return _lay_out(o.trace, both, field, None, *_x_notes(first, alone, both))


def _or_textbook(
    trace: Trace, found: Posterior, field: Field | None, textbook: Textbook | None, is_model: bool
) -> Unseen:
    """The mean of the candidates and the textbook layer, with an interval that reaches both."""
    notes = _lift_note(found)
    chance, levels = textbook.chance if textbook else 0, found.fits.candidates.levels
    if chance > OUTSIDE:
        notes.append(
            _(
                "The trace may be a textbook layer's, with no E layer or valley beneath it. The "
                "heights give that a weight of {chance:.0%}. If it was measured, give its time "
                "and place.",
                chance=chance,
            )
        )
    unseen = _lay_out(textbook.filled(trace) if textbook else trace, found, field, textbook, *notes)
    down, up = np.array([unseen.down, unseen.up]) * reach(1 - chance, "real")
    # Someone's model of a kind that we do not know may have nothing beneath it at all.
    if textbook or is_model:
        other = continued(trace, textbook) if textbook else nothing_beneath(trace)
        first = trace.frequency[0]
        higher = other.height[-1] - np.interp(first, levels, unseen.height)
        fading = np.minimum(first / levels, 1) * (reach(chance, "textbook") if textbook else 1)
        down = np.maximum(down, (other.down[-1] - higher) * fading)
        up = np.maximum(up, (other.up[-1] + higher) * fading)
    return replace(unseen, down=down, up=up)


def _lay_out(
    trace: Trace, found: Posterior, field: Field | None, textbook: Textbook | None, *notes: str
) -> Unseen:
    """Stack the mean candidate's slabs into a profile, and take their delay off the trace."""
    candidates, weight = found.fits.candidates, found.weight
    levels, order = candidates.levels, np.argsort(candidates.foot)
    foot = candidates.foot[order][np.searchsorted(weight[order].cumsum(), 0.5)]  # the median
    e_layer, valley, underside = (weight @ part for part in found.fits.slabs)
    if textbook:  # one more candidate, which has no valley
        e_layer, valley, underside = (1 - textbook.chance) * np.array([e_layer, valley, underside])
        formula = textbook.mean(lambda formula: formula.height(levels))
        e_layer = e_layer + textbook.chance * np.diff(formula, prepend=0)
    slabs, beneath = e_layer + valley + underside, levels <= max(foot, levels[0])
    if valley.any():  # the candidates differ in their foot, so part their mean anew at the median
        e_layer, underside = e_layer * beneath, slabs * ~beneath
        valley = slabs - e_layer - underside
        underside = _meeting_first_echo(trace, levels, slabs, underside, field)
        slabs = e_layer + valley + underside
    height = np.cumsum(e_layer + underside) + ~beneath * valley.sum()

    n = np.count_nonzero(levels < trace.frequency[0])  # slabs 1 to n hold no echo
    low, high = levels[:n], levels[1 : n + 1]
    e_layer, dip, underside = np.maximum([e_layer, valley, underside], 0)[:, 1 : n + 1]
    dip *= dip > dip.max() / 50  # what is left of a rare, deep valley would only be a spike
    thickness = np.concatenate([e_layer, dip[::-1] / 2, dip / 2, underside])  # down, and up again
    curve = np.array([height[n] - thickness[::-1].cumsum()[::-1], [*low, *high[::-1], *low, *low]])
    levels_below, tail = levels[: n + 1], slabs[: n + 1]
    if valley.any():  # the rule needs a smooth trace, so a tail that continues the layer stands in
        slope = (height[n + 2] - height[n]) / (levels[n + 2] - levels[n])
        tail = _plain_tail(levels_below, height[n], slope)
    whole = _whole(trace, levels_below, slabs[: n + 1], tail, field)
    down, up = np.maximum([height - found.low, found.high - height], 0)
    notes = (_assumed(trace.frequency[0], foot, valley.sum()), *notes)
    return Unseen(levels, height, down, up, curve[:, thickness > 0], whole, notes)


def _meeting_first_echo(
    trace: Trace, levels: Array, slabs: Array, underside: Array, field: Field | None
) -> Array:
    """The `underside`, with its slabs just below the first echo scaled to give that echo.

    Next to a cusp the fit trusts that echo little, and may miss it by tens of km.
    """
    path = paths(levels, trace.frequency[:1], field)[0]
    miss, nearness = path @ slabs - trace.virtual_height[0], (path / path.max()) * (underside > 0)
    excess = miss - np.clip(miss, -FIRST_MISS, FIRST_MISS)
    if not excess:
        return underside
    added = np.expm1(np.outer(_STRETCHES, nearness)) @ (path * underside)
    return underside * np.exp(np.interp(-excess, added, _STRETCHES) * nearness)


def _plain_tail(levels: Array, top: float, slope: float) -> Array:
    """Slabs that reach `top` km at the last level, with this `slope` (km/MHz), and no valley."""
    depth = max(slope, 0) * levels[-1]
    power = max(TAIL_POWER, depth / max(top, 1))  # so that it ends above the ground
    return np.diff(top + depth / power * ((levels / levels[-1]) ** power - 1), prepend=0)


def _whole(trace: Trace, levels: Array, slabs: Array, tail: Array, field: Field | None) -> Trace:
    """The trace from zero frequency up, had the `slabs` below the first echo been the `tail`."""
    f = np.concatenate([levels[:1], (levels[:-1] + levels[1:]) / 2, trace.frequency])
    through = paths(levels, f, field)
    virtual = through @ tail
    kept = levels.size + (tail != slabs).any()  # the echo next to foE is too sensitive to trust
    virtual[kept:] = trace.virtual_height[kept - levels.size :] + through[kept:] @ (tail - slabs)
    return Trace(f, np.maximum(virtual, 0))


def _assumed(first: float, foe: float, width: float) -> str:
    if not width:
        return _("Below {f:.4g} MHz there is no echo: the trace's own shape is continued.", f=first)
    return _(
        "No echo shows the E peak or the valley. A model E layer with foE = {foe:.2f} MHz and "
        "a model valley {width:.0f} km wide are assumed, to suit the echoes from "
        "{f:.4g} MHz up.",
        foe=foe,
        width=width,
        f=first,
    )


def _lift_note(found: Posterior) -> list[str]:
    note = _(
        "The layer may have lifted after sunset, or stand above a deep valley, with only thin "
        "plasma beneath it. The O trace cannot tell, so the interval of the lowest heights reaches "
        "up to that case."
    )
    return [note] if found.lift > OUTSIDE else []


def _x_notes(first: float, alone: Posterior, both: Posterior) -> list[str]:
    levels, offset = both.fits.candidates.levels, both.weight @ both.fits.x_offset
    measured = _(
        "The X trace measures how much ionisation lies below {f:.4g} MHz; its shape is still "
        "assumed. The interval there is {both:.0f} km wide, and {alone:.0f} km without it.",
        f=first,
        both=np.interp(first, levels, both.high - both.low),
        alone=np.interp(first, levels, alone.high - alone.low),
    )
    apart = _(
        "The X trace seems to read {offset:+.0f} km against the O trace, as if the two were "
        "scaled apart. The heights allow for that.",
        offset=offset,
    )
    return [measured, apart] if abs(offset) > NOTED_OFFSET else [measured]
