"""Sort an ionogram's echoes into those of the E region and those of the F region."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ionoteach.arguments import Array, Refusal
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.measured.readings import E_CEILING, without_strays
from ionoteach.trace import Trace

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
    ionogram.check_invertible(h0)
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
