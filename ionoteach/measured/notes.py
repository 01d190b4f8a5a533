"""Sentences for what a profile leans on, what is doubtful about it, and what cannot be right."""

import numpy as np

from ionoteach.arguments import Array
from ionoteach.language import _
from ionoteach.measured.layer import InvertedLayer, Options
from ionoteach.measured.prior import LOWEST_HEIGHT
from ionoteach.measured.profile import Profile
from ionoteach.measured.readings import FREQUENCY_ERROR, Regions, cusp, gaps, reading_error
from ionoteach.methods.shapes import spread_out
from ionoteach.trace import Trace

LARGEST_FALL = 2.0  # km; less than this is reading error
FAR_PEAK = 25.0  # km; a whole trace, in steps of 0.1 MHz, seldom ends further below its peak
END_OF_RANGE = 640.0  # km; the shortest range that sounders commonly record
LARGEST_MISS = 10.0  # km


def write_notes(
    profile: Profile,
    lower: InvertedLayer | None,
    upper: InvertedLayer,
    regions: Regions,
    options: Options,
) -> tuple[str, ...]:
    """Every note that the `profile` of these layers calls for."""
    said = [] if lower is None else _about(lower, profile.frequency)
    reached = -1 if lower is None else lower.readings.trace.frequency[-1]
    said += _about(upper, profile.frequency[profile.frequency > reached])
    # The converged rule solves for the trace exactly, so only a fall can spoil its profile.
    if not options.is_default or upper.fall[0] > LARGEST_FALL:
        said += _unreproduced(profile, upper.readings.trace)
    if profile.peak is None:
        said.append(profile.why_no_peak)
    elif (rise := profile.peak.height - upper.height[-1]) > FAR_PEAK:
        said.append(
            _(
                "The peak lies {rise:.0f} km above the last echo's true height. So foF2, hmF2 and "
                "NmF2 are an extrapolation.",
                rise=rise,
            )
        )
    if profile.field is None:
        said.append(_("No magnetic field is allowed for. With one, the heights would be lower."))
    return (*regions.notes, *said, *upper.notes)


def why_no_peak(regions: Regions) -> str:
    """Why these echoes, which give no peak, do not."""
    if not regions.has_f2:
        return _("There is no F2 trace, so foF2, hmF2 and NmF2 are unknown.")
    f, virtual = regions.upper.frequency[-1], regions.upper.virtual_height[-1]
    if virtual < END_OF_RANGE:
        return _("The trace stops too early to show the peak: no foF2, hmF2 or NmF2.")
    return _(
        "The trace ends at {height:.0f} km, where it seems to run out of the sounder's range: "
        "foF2 is above {f:.2f} MHz, and hmF2 and NmF2 are unknown.",
        height=virtual,
        f=np.floor(100 * f + 1e-6) / 100,
    )


def objection_to_x(profile: Profile, x: Trace) -> str | None:
    """Why the X trace must be left out, if the `profile` fitted to both rays does not give it."""
    f, miss, allowed = _misses(profile, x, "X")
    allowed += np.where(f > cusp(x, 1), 6, 2)  # above a cusp the rule's heights ripple
    # An echo that would pass through is wrong, unless the O trace merely stops early.
    ratio = np.nan_to_num(miss / allowed, nan=9 * bool(profile.peak))
    # A wrong gyrofrequency shifts the whole trace sideways, which shows most at its steep end.
    if np.percentile(np.abs(ratio), 60) < 2 and abs(np.median(ratio[-3:])) < 1:
        return None
    return _(
        "The X trace contradicts the O trace, and is left out. Check which ray is which, that it "
        "is no second hop, and the gyrofrequency and dip."
    )


def _unreproduced(profile: Profile, trace: Trace) -> list[str]:
    f, miss, allowed = _misses(profile, trace, "O")
    wrong = np.where(np.abs(miss) > LARGEST_MISS + allowed, np.abs(miss), 0)
    note = _(
        "The profile does not reproduce its own trace: it misses the echo at {f:.2f} MHz "
        "by {miss:.0f} km.",
        f=f[wrong.argmax()],
        miss=wrong.max(),
    )
    return [note] if np.count_nonzero(wrong) > 1 else []


def _misses(profile: Profile, trace: Trace, mode: str) -> Array:
    """Rows of frequency, the km by which the profile misses that echo, and what is excusable."""
    f, virtual = trace.frequency, trace.virtual_height
    error = max(reading_error(trace), 0.7 if f.size > 8 else 2.5)
    allowed = 3 * error + FREQUENCY_ERROR * np.abs(np.gradient(virtual, f))
    i = spread_out(f.size - 1, 30)  # the last is too near the peak
    return np.array([f[i], profile.virtual_height(f[i], mode) - virtual[i], allowed[i]])


def _about(layer: InvertedLayer, fv: Array) -> list[str]:
    readings = layer.readings
    f = readings.trace.frequency
    notes = [*layer.unseen.notes]
    notes += [
        _(
            "No echo lies between {low:.2f} and {high:.2f} MHz: the trace is interpolated there.",
            low=f[i],
            high=f[i + 1],
        )
        for i in gaps(f)
    ]
    if (at := cusp(readings.trace, readings.error)) < np.inf:
        notes.append(
            _(
                "The cusp at {f:.2f} MHz is taken for a ledge. If it hides a valley, the heights "
                "above it are too low.",
                f=at,
            )
        )
    if (fv < f[0]).any():
        notes.append(
            _("Heights just below {f:.4g} MHz come from the model alone, not from echoes.", f=f[0])
        )
    return notes + _unphysical(layer)


def _unphysical(layer: InvertedLayer) -> list[str]:
    """Notes on echoes that ask for a falling height, or for one below the ionosphere."""
    notes = []
    (fall, f), heights = layer.fall, layer.at(layer.readings.trace.frequency)
    if fall > LARGEST_FALL:
        notes.append(
            _(
                "By these echoes the true height falls by {fall:.0f} km towards {f:.2f} MHz, which "
                "no real layer does: some are wrong, or more ionisation is hidden below them.",
                fall=fall,
                f=f,
            )
        )
    if heights.min() < LOWEST_HEIGHT:
        notes.append(
            _(
                "The profile reaches down to {height:.0f} km, below the ionosphere. Check h0 and "
                "the unit of height.",
                height=heights.min(),
            )
        )
    return notes
