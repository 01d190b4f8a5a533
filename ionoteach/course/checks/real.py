"""Lesson 9's exercises: one check for each."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Array
from ionoteach.course.lesson9_real import synthetic_sounding
from ionoteach.homework.own_function import compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Verdict, choose, compare
from ionoteach.language import _
from ionoteach.measured.invert import invert
from ionoteach.measured.ionogram import Ionogram
from ionoteach.measured.synthetic import synthetic_day
from ionoteach.plasma import electron_density
from ionoteach.trace import Trace

#: How far a careful hand may miss, in MHz and km: about 3 pixels of the synthetic picture.
_SIDEWAYS, _UPWARDS = 0.04, 6


@exercise("real.scaling", counts=False)  # the clicks are not handed in with the notebook
def scaling(answer: object) -> Verdict:
    """The E and F traces of the synthetic picture, as an ionogram or the explorer that has it."""
    ionogram = getattr(answer, "ionogram", answer)
    if ionogram is None:
        return Verdict(None, _("Click the traces in the explorer, and run this cell again."))
    if not isinstance(ionogram, Ionogram) or set(ionogram.traces) != {"E", "F2"}:
        return Verdict(False, _("Mark two traces: choose E trace for one, F trace for the other."))
    if mistake := _scaling_mistake(ionogram.traces["E"], ionogram.traces["F2"]):
        return Verdict(False, mistake)
    return Verdict(True, _("Your points lie on the lower edge of both ordinary traces."))


def _scaling_mistake(e: Trace, f: Trace) -> str:
    truth = synthetic_sounding().ionogram
    true_e, true_f, true_x = truth.traces["E"], truth.traces["F2"], truth.x_trace
    assert true_x
    misses = np.r_[_miss(e, true_e), _miss(f, true_f)]
    wrong = np.abs(misses) > 2 * _UPWARDS
    wrong_f = wrong[e.frequency.size :]
    second_hop = Trace(true_f.frequency, 2 * true_f.virtual_height)
    if (wrong_f & (np.abs(_miss(f, second_hop)) < 25)).any():
        return _("Some F points are on the second hop, at twice the height.")
    if wrong.mean() > 0.6:
        return _("Most points are off the traces. Is this the synthetic picture? Check the grid.")
    if e.frequency[-1] > true_e.frequency[-1] + 0.2 or f.virtual_height.min() < 150:
        return _("The flat echo is sporadic E. It belongs to neither trace.")
    if (wrong_f & (np.abs(_miss(f, true_x)) < _UPWARDS) & (f.frequency > 9)).any():
        return _("Some F points are on the X trace. The ordinary one ends further left.")
    if np.median(misses) > _UPWARDS:
        return _("Your points are inside the echo. Drag them down to its lower edge.")
    if wrong.any():
        frequency = np.r_[e.frequency, f.frequency][np.abs(misses).argmax()]
        return _("The point at {f:.1f} MHz is off the lower edge of its trace.", f=frequency)
    ends = true_f.frequency[[0, -1]]
    gaps = np.diff(np.r_[ends[0], f.frequency, ends[1]])
    if gaps.max() > 1.5 or gaps[-1] > 0.3:
        return _("Good so far. Follow the F trace from end to end, up into its steep part.")
    return ""


def _miss(read: Trace, true: Trace) -> Array:
    """How far (km) each point is above `true`, which it may also miss a little sideways."""
    nearby = read.frequency + np.linspace(-_SIDEWAYS, _SIDEWAYS, 3)[:, None]
    heights = true(np.clip(nearby, 0, true.frequency[-1]))
    return read.virtual_height - np.clip(read.virtual_height, heights.min(0), heights.max(0))


@exercise("real.density")
def density(answer: object) -> Verdict:
    """NmF2 in 10¹² m⁻³ for foF2 = 12 MHz."""
    right = electron_density(12) / 1e12
    mistakes = [
        (right / 12, _("The density grows as the square of the frequency.")),
        (144, _("That is the square of foF2. Multiply it by the constant, too.")),
    ]
    praise = _("At 4 MHz, as before dawn, the peak has only a ninth of this density.")
    return compare(answer, right, 0.02, mistakes, praise)


def _corrected(f: Array, virtual: Array, f_slab: float, thickness: float) -> Array:
    return virtual - thickness * (1 / np.sqrt(1 - (f_slab / f) ** 2) - 1)


@exercise("real.corrected")
def corrected(answer: object) -> Verdict:
    """The echoes, less the extra virtual height that a uniform slab causes."""
    f, virtual = np.array([1.5, 2, 6]), np.array([265.0, 270, 300])
    return compare_function(
        answer,
        [(f, virtual, 1.2, 100), (f, virtual, 0.5, 60), (f, virtual, 0, 0)],
        _corrected,
        0.01,
        [
            (
                lambda f, virtual, f_slab, d: _corrected(f, virtual, f_slab, d) - d,
                _("Take off only the extra height. Empty space counts as its thickness too."),
            ),
            (
                lambda f, virtual, f_slab, d: virtual - d * (np.sqrt(1 - (f_slab / f) ** 2) - 1),
                _("Divide the thickness by the root. The pulse is slowed, so it counts for more."),
            ),
        ],
        praise=_("These are the echoes that would return if the slab were empty."),
    )


@exercise("real.start")
def start(answer: object) -> Verdict:
    """How much higher "hold" puts 2 and 8 MHz than "auto" does, in record 31."""
    day = synthetic_day()

    def rise(index: int) -> list[float]:
        hold, auto = (invert(day[index].ionogram, [2, 8], start=s) for s in ("hold", "auto"))
        return list(hold.true_height - auto.true_height)

    right = rise(30)
    mistakes = [
        ([-value for value in right], _("Subtract the other way round: hold minus auto.")),
        (right[::-1], _("The numbers are right. Give the one for 2 MHz first.")),
        (rise(31), _("That is record 32. Python counts from 0, so record 31 is day[30].")),
        ([0.0, 0.0], _('Both profiles have the same start. Give one of them start="hold".')),
    ]
    praise = _("The unseen start matters most just above the first echo, and fades above it.")
    return compare(answer, right, 0.51, mistakes, praise)


@exercise("real.station")
def station(answer: object) -> Verdict:
    """What follows when the station's profile lies outside the interval, low down at night."""
    replies = {
        "a": _("The station saw the same echoes as you. Below the first, it too must assume."),
        "b": _("The interval allows for plausible starts. It cannot prove another one wrong."),
        "c": _("The difference fades with frequency, as an error of the start does."),
        "d": _("A larger n reads the same trace more often. It adds no echo below the first."),
    }
    return choose(answer, "c", replies)
