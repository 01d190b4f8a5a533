"""The true heights of one layer, by the chosen method."""

from dataclasses import dataclass

import numpy as np

from ionoteach.arguments import Array
from ionoteach.language import _
from ionoteach.measured.readings import Readings
from ionoteach.measured.unseen import Unseen
from ionoteach.methods.integral import Straightened, converged_height
from ionoteach.methods.lamination import lamination_height
from ionoteach.methods.shapes import polynomial_height
from ionoteach.propagation.magnetoionic import Field
from ionoteach.rule import angles, true_height

TOLERANCE = 0.005  # km; on top of half the reading error


@dataclass(frozen=True)
class Options:
    """The choices of `invert`."""

    field: Field | None
    start: str = "auto"
    method: str = "kelso"
    n: int | None = None

    @property
    def top_node(self) -> float:
        """The highest frequency that is read, as a fraction of fv."""
        return np.cos(angles(self.n)[0]) if self.n and self.method == "kelso" else 1.0


@dataclass(frozen=True)
class InvertedLayer:
    """True heights (km) at rising frequencies, and what the last doubling of n did to them."""

    readings: Readings
    unseen: Unseen
    frequency: Array
    height: Array
    change: float = 0.0
    notes: tuple[str, ...] = ()

    def at(self, f: Array) -> Array:
        return np.interp(f, self.frequency, self.height)


def true_heights(readings: Readings, unseen: Unseen, fv: Array, options: Options) -> InvertedLayer:
    """The layer at each echo and each `fv` within it. Below the first echo it is the `unseen`."""
    whole, field, echoes = unseen.whole, options.field, readings.trace.frequency
    among = np.linspace(echoes[0], echoes[-1], 40 if echoes.size < 20 else 0)  # for a smooth curve
    f = np.union1d(echoes, np.clip(np.append(fv, among), echoes[0], echoes[-1] / options.top_node))
    f[0] = max(f[0], f[1] * 1e-9)  # the rule needs an fv above zero
    change, notes = 0.0, []
    if options.method == "lamination":
        height = lamination_height(whole, f, field)
    elif options.method == "polynomial":
        height = polynomial_height(whole, f, field)
    elif options.n:
        height = true_height(whole, f, options.n, field=field)
    else:
        fc, tolerance = readings.critical_frequency, TOLERANCE + readings.error / 2
        trace = Straightened(whole, fc) if fc else whole
        height, n, change = converged_height(trace, f, field, tolerance, echoes)
        notes.append(
            _(
                "The rule uses n = {n}; halving that moves no height by more than {change:.3f} km.",
                n=n,
                change=np.ceil(change * 1000) / 1000,
            )
        )
    if options.n and options.method != "kelso":
        notes.append(_("n belongs to the paper's rule; this method does not use it."))
    below = unseen.levels < echoes[0]
    lower = np.maximum.accumulate(unseen.height[below]).clip(0, max(height[0], 0))
    f, height = np.append(unseen.levels[below], f), np.append(lower, height)
    return InvertedLayer(readings, unseen, f, height, change, tuple(notes))
