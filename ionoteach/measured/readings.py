"""What the echoes say about themselves: their region, scatter, stray ones, gaps and cusps."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram, check_invertible
from ionoteach.measured.peak import critical_frequency
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace

E_CEILING = 150.0  # km; most of an E trace is lower than this, and an F trace stays higher
RANGE_STEPS = np.array([0.01, 0.1, 0.5, 1, 2, 2.5, 3, 5])  # km; to which heights are rounded
EXACT = 0.1  # km; readings better than this were computed, not measured
STRAY = 6.0  # km; the least by which a stray echo misses the curve through its neighbours
FREQUENCY_ERROR = 0.03  # MHz; where a trace is steep, this much is many km
CUSP = 20.0  # km; the least height of a cusp
LEAP = 20.0  # km; the least step from the E trace to the F trace


@dataclass(frozen=True)
class Regions:
    """The `upper` trace, which leads to the peak, and the E trace below it if there is one."""

    ionogram: Ionogram
    lower: Trace | None
    upper: Trace
    x: Trace | None
    notes: tuple[str, ...]

    @property
    def has_f2(self) -> bool:
        return not set(self.ionogram.traces) <= {"E", "F1"}

    @property
    def frequency(self) -> Array:
        if self.lower is None:
            return self.upper.frequency
        return np.append(self.lower.frequency, self.upper.frequency)

    def with_notes(self, *notes: str) -> Self:
        return replace(self, notes=(*notes, *self.notes))

    def without_x(self, reason: str) -> Self:
        """The same echoes with no X trace, and with a note that says why."""
        return replace(self, x=None, notes=(*self.notes, reason))


def sort_echoes(ionogram: Ionogram, h0: float) -> Regions:
    """Join the traces, heights from the ground, and part them again where the F trace begins."""
    if not ionogram.traces:
        raise Refusal(_("There is no E or F trace to invert."))
    order = {"E": 0, "F1": 1, "F2": 2}
    f, virtual, split = np.empty(0), np.empty(0), 0
    notes: list[str] = []
    for name in sorted(ionogram.traces, key=lambda name: order.get(name, 2)):
        trace, strays = without_strays(ionogram.traces[name])
        notes += strays
        kept = f < trace.frequency[0]
        if not kept.all():
            notes.append(
                _(
                    "The {name} trace overlaps the one below, whose echoes from {f:.4g} MHz up "
                    "are left out.",
                    name=name,
                    f=trace.frequency[0],
                )
            )
        split = trace.frequency.size if name == "E" else min(split, int(kept.sum()))
        f = np.append(f[kept], trace.frequency)
        virtual = np.append(virtual[kept], trace.virtual_height + h0)
    if virtual.min() < 0:
        raise Refusal(_("With h0 = {h0:g} km some echoes lie below the ground.", h0=h0))
    check_invertible(ionogram, h0)
    if not 2 <= split <= f.size - 2:
        split = _leap(f, virtual)
    lower = Trace(f[:split], virtual[:split]) if split else None
    if x := ionogram.x_trace:
        x, strays = without_strays(Trace(x.frequency, np.maximum(x.virtual_height + h0, 0)))
        notes += strays
    return Regions(ionogram, lower, Trace(f[split:], virtual[split:]), x, tuple(notes))


def _leap(f: Array, virtual: Array) -> int:
    """The index of the first F echo in a table that starts with E echoes; otherwise 0.

    The step to it is large, and either crosses a gap or ends the trace's steepening.
    """
    step, spacing = np.diff(virtual), np.diff(f)
    slope = step / spacing
    leaps = []
    for i in (np.flatnonzero(step[1:-1] > LEAP) + 1).tolist():
        in_cusp = int(np.count_nonzero(virtual[:i] > E_CEILING))
        if in_cusp < min(i, max(4, i / 3)) and virtual[i + 1 :].min() > E_CEILING:
            across_gap = spacing[i] > 3 * max(spacing[i - 1], spacing[i + 1])
            if slope[i + 1] < slope[i] / 2 or (across_gap and slope[i] > 2 * slope[:i].min()):
                leaps.append(i)
    return max(leaps, key=lambda i: step[i], default=-1) + 1


@dataclass(frozen=True)
class Readings:
    """One layer's trace, the standard `error` of a reading (km), and fc (MHz) if it shows one."""

    trace: Trace
    error: float
    critical_frequency: float | None = None

    @property
    def peak_frequency(self) -> float:
        """fc, or a value far above the trace if it shows none."""
        return self.critical_frequency or 3 * self.trace.frequency[-1]

    def between(self, low: float, high: float, fewest: int) -> Array:
        """Rows of frequency, height and error, for up to 32 echoes from `low` to `high` MHz."""
        f, virtual = self.trace.frequency, self.trace.virtual_height
        start, end = np.searchsorted(f, [low, high])
        count = min(max(end - start, fewest), f.size)
        used = np.arange(count)
        if count > 32:  # the lowest say most about what lies beneath
            used = np.unique(((count - 1) * np.linspace(0, 1, 32) ** 1.5).astype(int))
        error = 1 + (virtual - virtual.min()) / 4  # for too few echoes to show their scatter
        if f.size > 4:  # where the trace bends sharply, as at a cusp, no model follows it closely
            bend = np.abs(np.diff(np.diff(virtual) / np.diff(f))) * np.minimum(np.diff(f)[1:], 0.1)
            bend = np.maximum(bend - 3 * self.error, 0) * min(self.error, 1)
            error = np.hypot(max(self.error, 0.1), 0.3 * np.hstack([bend[0], bend, bend[-1]]))
        return np.array([f, virtual, np.hypot(error, np.gradient(virtual) / 50)])[:, start + used]


def examine(trace: Trace, field: Field | None, fc: float | None = None) -> Readings:
    """Measure the trace's scatter, and fit its critical frequency unless `fc` is believable."""
    error, last = reading_error(trace), trace.frequency[-1]
    fc = max(fc, 1.005 * last) if fc and fc >= 0.98 * last else None
    return Readings(trace, error, fc or critical_frequency(trace, field, error))


def reading_error(trace: Trace) -> float:
    """The standard error of one reading, from how the echoes scatter about a local cubic."""
    if trace.frequency.size < 5:
        return 0.0
    fives = np.arange(trace.frequency.size - 4)[:, np.newaxis] + np.arange(5)
    f, virtual = trace.frequency[fives], trace.virtual_height[fives]
    # The fourth divided difference, scaled so that it is as noisy as one reading.
    f = (f - f[:, :1]) / (f[:, -1:] - f[:, :1])
    weights = 1 / np.prod(f[:, :, np.newaxis] - f[:, np.newaxis] + np.eye(5), axis=2)
    scatter = np.abs(np.sum(weights * virtual, axis=1)) / np.linalg.norm(weights, axis=1)
    typical = np.sort(scatter)[(2 * scatter.size - 1) // 3]  # two in three lie within σ
    # Rounding can make a stretch of the trace look smoother than it is known to be.
    return float(max(typical, rounding(trace) / np.sqrt(12)))


def rounding(trace: Trace) -> float:
    """The step in km to which the trace's heights were rounded, or 0."""
    steps = (trace.virtual_height - trace.virtual_height[0]) / RANGE_STEPS[:, np.newaxis]
    return float(np.max(RANGE_STEPS * (np.abs(steps - steps.round()).max(axis=1) < 1e-6)))


def without_strays(trace: Trace) -> tuple[Trace, tuple[str, ...]]:
    """The trace without each echo that lies far off a smooth curve through its six neighbours.

    The flanks of a true cusp follow no such curve, so its tip stays. So does an echo that lies
    between its two neighbours, as on the steep climb to the peak.
    """
    f, virtual = trace.frequency, trace.virtual_height
    if f.size < 8 or np.diff(virtual).min() >= -STRAY:  # the trace falls on one side of a stray
        return trace, ()
    each = np.arange(f.size)[:, np.newaxis]
    near = np.clip(each - 3, 0, f.size - 7) + np.arange(6)
    near += near >= each
    x = np.log(1.02 * f[-1] - f)  # in which the climb to the peak is nearly straight
    x = (x[near] - x[each]) / np.ptp(x[near], axis=1, keepdims=True)
    powers = np.stack([1 + 0 * x, x, x * x], axis=2)
    transposed = powers.swapaxes(1, 2)
    inverse = np.linalg.inv(transposed @ powers + 1e-12 * np.eye(3))
    parabola = inverse @ transposed @ virtual[near, np.newaxis]
    scatter = np.sqrt(np.sum(((powers @ parabola)[..., 0] - virtual[near]) ** 2, axis=1) / 3)
    miss = virtual - parabola[:, 0, 0]
    allowed = STRAY + 4 * np.maximum(scatter, np.sort(scatter)[f.size // 2])
    allowed *= np.sqrt(1 + inverse[:, 0, 0])  # more where the curve is extrapolated
    arch = np.maximum(-parabola[:, 2, 0], 0)  # of flanks that both rise towards the echo
    e_top = (parabola[:, 0, 0] < E_CEILING) & (f > 0.9 * f[-1])  # often has small cusps of its own
    before, after, beyond = (np.roll(virtual, shift) for shift in (1, -1, -2))
    steps_up = after - before > 2 * (STRAY + np.maximum(beyond - after, 0))  # as across a cusp
    # Two echoes at nearly one frequency may be out of order, and then neither is astray.
    crowded = np.abs(f - [np.roll(f, 1), np.roll(f, -1)]).min(axis=0) < FREQUENCY_ERROR
    crowded &= np.median(np.diff(f)) > FREQUENCY_ERROR
    high = (miss > allowed + 2 * arch) & (virtual > np.maximum(before, after) + STRAY)
    low = (miss < -allowed) & (virtual < np.minimum(before, after) - STRAY)
    stray = (high & ~e_top & ~steps_up | low) & ~crowded
    # A trace may begin or end halfway up a cusp.
    stray[0], stray[-1] = False, virtual[-1] < virtual[-4:-1].min() - allowed[-1]
    if not stray.any():
        return trace, ()
    notes = tuple(
        _(
            "The echo at {f:.4g} MHz lies {miss:.0f} km off the curve through its neighbours, "
            "which replaces it.",
            f=f[i],
            miss=abs(miss[i]),
        )
        for i in np.flatnonzero(stray)
    )
    return Trace(f, np.where(stray, parabola[:, 0, 0].clip(0), virtual)), notes


def cusp(trace: Trace, error: float) -> float:
    """The frequency of the trace's tallest cusp, or infinity if it has none."""
    virtual = trace.virtual_height
    rise = virtual - np.minimum.accumulate(virtual)
    tall = np.minimum(rise, virtual - np.minimum.accumulate(virtual[::-1])[::-1])
    return trace.frequency[tall.argmax()] if tall.max() > CUSP + 4 * error else np.inf


def sharpened(trace: Trace, at: float) -> Trace:
    """The trace with further rows beside its cusp `at` MHz, for when an echo has hit the very tip.

    A spline would make that tip too broad. So each flank follows the hyperbola (1 − k) t/(1 − kt)
    through three echoes, where t runs from 0 at the tip's neighbour to 1 at the tip.
    """
    f, virtual = trace.frequency, trace.virtual_height
    tip = int(np.searchsorted(f, at))
    if not 1 < tip < f.size - 2:
        return trace
    flanks = tip + np.array([[-2, 2], [-1, 1], [0, 0]])
    width, rise = np.diff(f[flanks], axis=0), np.diff(virtual[flanks], axis=0)
    outer, inner = np.maximum(rise / np.abs(width), 1e-9)
    k = np.clip((inner - outer) / (inner + outer * width[0] / width[1]), 0, 0.99)
    t = np.sin(np.linspace(0, np.pi / 2, 9)[1:-1, np.newaxis])
    beside = f[flanks[1]] + width[1] * t
    climb = virtual[flanks[1]] + rise[1] * (1 - k) * t / (1 - k * t)
    return Trace(np.append(f, beside), np.append(virtual, climb))


def gaps(f: Array) -> list[int]:
    """The indices of echoes that are followed by a gap, over 0.3 MHz and four usual steps."""
    spacing = np.diff(f)
    return np.flatnonzero(spacing > max(0.3, 4 * np.sort(spacing)[spacing.size // 2])).tolist()
