"""The lowest echoes of a layer, and the path of each through a candidate's slabs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.candidates import Known
from ionoteach.measured.readings import Readings
from ionoteach.propagation.delay import gyrofrequency_at, slab_paths
from ionoteach.propagation.magnetoionic import Field, x_frequency

UNSEEN_LEVELS, GAP_LEVELS, SEEN_LEVELS = 20, 6, 32  # rungs of the ladder


@dataclass(frozen=True)
class Echoes:
    """Echoes at `virtual` ± `error` km. For a candidate, each is paths @ slabs, over its parts.

    The `paths` are those through the E layer, the valley and the underside. They differ for the X
    ray, which meets a weaker field in each.
    """

    frequency: Array  # MHz; of the O echoes, which come first
    virtual: Array
    error: Array
    is_x: Array
    paths: tuple[Array, ...]


def _ladder(f: Array, last_e: float) -> Array:
    """Plasma frequencies that crowd up to the first echo, fill the gap below it, and go on."""
    unseen = f[0] * np.sin(np.linspace(0.02, np.pi / 2, UNSEEN_LEVELS, endpoint=False))
    gap = np.linspace(last_e, f[0], GAP_LEVELS + 2)[1:-1]
    # Slabs of linear density err least for an echo that turns back halfway through one.
    parts = max(1, SEEN_LEVELS // f.size)
    among = np.arange(-0.5, (f.size - 1) * parts + 1) / parts
    return np.unique(np.concatenate([unseen, gap, np.interp(among, np.arange(f.size), f)]))


def paths(levels: Array, f: Array, field: Field | None, x_height: ArrayLike | None = None) -> Array:
    """Each wave's path for a km of each slab: the O ray's, or the X ray's at `x_height` km."""
    mode, height = ("O", 0) if x_height is None else ("X", x_height)
    return np.column_stack([np.ones(f.size), slab_paths(levels, f, field, mode, height)])


def o_echoes(o: Readings, start: float, known: Known, field: Field | None) -> tuple[Array, Echoes]:
    """A ladder of levels, and the O echoes up to some way beyond the frequency `start`."""
    first, last = o.trace.frequency[[0, -1]]
    top = np.clip(prior.FITTED_RANGE * start, *np.multiply(prior.FITTED_SHARE, last))
    f, virtual, error = o.between(0, top, fewest=5)
    levels = _ladder(f, first / 2 if known.e_layer is None else known.e_layer[0, -1])
    through = (paths(levels, f, field),) * 3
    return levels, Echoes(f, virtual, error.clip(prior.LIKENESS), 0 * f, through)


def with_x(o: Echoes, x: Readings, levels: Array, height: Array, field: Field) -> Echoes:
    """Add the X echoes from the same heights. Each level's rough `height` sets its field."""
    low, high = x_frequency(
        o.frequency[[0, -1]], gyrofrequency_at([prior.E_PEAK, height[-1]], field)
    )
    f, virtual, error = x.between(low, high, fewest=0)
    unseen = levels <= o.frequency[0]
    valley = (prior.E_PEAK + height[unseen][-1]) / 2
    through = np.zeros((3, f.size, levels.size))
    for part, at in zip(through, (prior.E_PEAK, valley), strict=False):
        part[:, unseen] = paths(levels[unseen], f, field, at)
    through[-1] = paths(levels, f, field, np.maximum(height, valley))
    virtual, error = np.append(o.virtual, virtual), np.append(o.error, error.clip(prior.LIKENESS))
    both = tuple(np.vstack(pair) for pair in zip(o.paths, through, strict=True))
    return Echoes(o.frequency, virtual, error, np.append(o.is_x, np.ones(f.size)), both)
