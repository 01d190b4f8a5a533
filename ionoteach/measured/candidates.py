"""What may lie beneath a layer's first echo: a few dozen candidates, and the chance of each.

A candidate has three parts: an E layer, a valley, and the underside of the layer itself. Each part
is a pile of slabs on one ladder of plasma frequencies, `levels`, since a wave's delay depends only
on how many km it spends at each plasma frequency, in whatever order.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.readings import E_CEILING, Readings
from ionoteach.methods.shapes import smooth_shapes

Mask = NDArray[np.bool_]

WIDER_DRAW = 2.2  # valleys are drawn this much more widely than they occur, to try rare ones too
#: One prime for each quantity that is drawn, so that no two vary together.
PRIMES = {"roughness": 2, "shape": 3, "width": 5, "floor": 7, "x offset": 11, "error": 13}


@dataclass(frozen=True)
class Known:
    """What is known of the E layer: foE (MHz) from the sun or as read, and its inverted trace."""

    sunlit_foe: float | None
    read_foe: float | None = None
    e_layer: Array | None = None  # rows of frequency (MHz) and true height (km)

    @property
    def is_empty(self) -> bool:
        return not (self.sunlit_foe or self.read_foe) and self.e_layer is None

    @property
    def hour(self) -> str:
        foe = self.read_foe or self.sunlit_foe or 0
        return "day" if self.e_layer is not None or foe > prior.DAY_FOE else "night"


@dataclass(frozen=True)
class Part:
    """Candidate k has slabs `usual[k] + changes[k] @ θ` km thick, where each θ is 0 ± 1.

    Slab i reaches up to level i. So slab 0 is the empty space below the ionosphere.
    """

    usual: Array
    changes: Array


@dataclass(frozen=True)
class Candidates:
    """Each array has a row for each candidate, but for the `levels` (MHz), which they share."""

    levels: Array
    chance: Array
    lifted: Mask  # True for a layer that has lifted, and left thin plasma beneath it
    foot: Array  # MHz; the plasma frequency at which the underside begins
    e_layer: Part
    valley: Part
    underside: Part


def draw(readings: Readings, known: Known, levels: Array, count: int) -> Candidates:
    """About `count` ionospheres that nature may have put beneath the `readings`."""
    first, lowest = readings.trace.frequency[0], readings.trace.virtual_height.min()
    real = first > 2 * prior.BASE_FREQUENCY and lowest > prior.LOWEST_HEIGHT
    if known.e_layer is None and not (real and lowest > E_CEILING):
        return _lowest_layers(readings, levels, count // 4, real)  # which leaves less to choose
    foe, chance = _foe(levels[levels < first], first, known, count)
    width, odds = _valley_width(known.sunlit_foe or np.maximum(foe, prior.NIGHT_FOE), count)
    chance = chance * odds / np.sum(chance * odds)
    hour, beneath = known.hour, Known(prior.LIFTED_FOE) if known.hour == "night" else known
    if lift := np.interp(lowest, prior.LIFTED_ECHO[hour], [0, prior.LIFTED_CHANCE[hour]]):
        more, odds = _foe(levels[levels < first], first, beneath, count // 3)
        foe, chance = np.append(foe, more), np.append(chance * (1 - lift), lift * odds / odds.sum())
        width = np.append(width, np.full(more.size, lowest - prior.LIFTED_DEPTH - prior.E_PEAK))
    lifted = np.arange(foe.size) >= count
    density = np.minimum(levels / foe[:, np.newaxis], 1) ** 2  # as a share of the E peak's
    e_layer, valley = _e_layer(levels, density, foe, known), _valley(density, width, lifted)
    underside = _underside(readings, levels, foe, np.where(lifted, prior.SMOOTHER, 1), lifted)
    return Candidates(levels, chance, lifted, foe, e_layer, valley, underside)


def quasi_random(count: int, quantity: str) -> Array:
    """A Weyl sequence between 0 and 1, which covers that range more evenly than random numbers."""
    return (0.5 + np.sqrt(PRIMES[quantity]) * np.arange(count)) % 1


def _lowest_layers(readings: Readings, levels: Array, count: int, real: bool) -> Candidates:
    """Candidates for a layer with empty space beneath it. That space stands in for the E layer."""
    space = np.tile(np.arange(levels.size) == 0, (count, 1))
    empty = Part(
        prior.BASE * space, (prior.BASE_ERROR if real else prior.UNKNOWN_BASE) * space[..., None]
    )
    foot, lifted = np.full(count, prior.BASE_FREQUENCY * real), np.zeros(count, bool)
    underside = _underside(readings, levels, foot, np.full(count, prior.SMOOTHER), lifted)
    no_valley = Part(0 * empty.usual, 0 * empty.changes)
    return Candidates(levels, np.ones(count), lifted, foot, empty, no_valley, underside)


def _foe(unseen_levels: Array, first: float, known: Known, count: int) -> tuple[Array, Array]:
    """Values of foE between the last E echo and the first F echo, and the odds of each."""
    last = unseen_levels[0] if known.e_layer is None else known.e_layer[0, -1]
    expected = known.read_foe or known.sunlit_foe or prior.NIGHT_FOE
    kind = "unknown" if not known.sunlit_foe else known.hour
    possible = unseen_levels[unseen_levels > last]
    cases = [(1.0, expected, "read" if known.read_foe else kind)]
    if known.is_empty:  # an F trace that starts high may be a day's, and start just above foE
        day = np.interp(first, prior.UNDATED_START, [0, prior.UNDATED_DAY])
        cases = [(1 - day, expected, kind), (day, min(first, prior.NOON_FOE), "day")]
    density = 0 * possible
    for chance, foe, source in cases:
        error = prior.FOE_ERRORS[source]
        density += chance * _student_t(np.log(possible / np.clip(foe, last, first)) / error) / error
    # Drawn by the root of their chance, so that unlikely values are tried too.
    root = np.sqrt(density * np.gradient(np.log(possible)))
    drawn = np.searchsorted(np.cumsum(root) / root.sum(), (np.arange(count) + 0.5) / count)
    return possible[drawn], root[drawn]


def _valley_width(foe: Array | float, count: int) -> tuple[Array, Array]:
    """Widths (km), and the importance weights that make up for drawing them too widely."""
    z = ndtri(0.02 + 0.96 * quasi_random(count, "width"))
    usual = prior.VALLEY_WIDTH / foe**prior.VALLEY_POWER
    width = np.minimum(usual * np.exp(WIDER_DRAW * z * prior.VALLEY_SCATTER), prior.WIDEST_VALLEY)
    return width, _student_t(WIDER_DRAW * z) * np.exp(z**2 / 2)


def _student_t(z: Array) -> Array:
    """Student's t density, not normalised. Its heavy tails allow for outliers."""
    return (1 + z**2 / prior.TAIL_DEGREES) ** -((prior.TAIL_DEGREES + 1) / 2)


def _e_layer(levels: Array, density: Array, foe: Array, known: Known) -> Part:
    """A parabola up to foE. Where there is an E trace, the parabola only caps what that shows."""
    depth = np.sqrt(1 - density)  # below the peak, in half thicknesses
    if known.e_layer is None:
        height = prior.E_PEAK - prior.E_HALF_THICKNESS * depth
        changes = [prior.BASE_ERROR + 0 * depth, prior.E_THICKNESS_ERROR * (height - height[:, :1])]
    else:
        ends = known.e_layer[0, -1] * np.array([prior.E_CAP_FIT, 1])
        at_ends = np.sqrt(1 - (ends / foe[:, np.newaxis]) ** 2)
        half = np.diff(np.interp(ends, *known.e_layer)) / -np.diff(at_ends)
        cap = np.minimum(half, prior.THICKEST_E_CAP) * (at_ends[:, 1:] - depth)
        height = np.interp(levels, *known.e_layer) + np.maximum(cap, 0)
        changes = [0 * depth]  # the interval allows for the E trace's own errors
    return Part(_slabs(height), _slabs(np.stack(changes, axis=2)))


def _valley(density: Array, width: Array, lifted: Mask) -> Part:
    """A parabolic dip in density. The wider it is, the deeper, unless the layer just left it."""
    floor = np.interp(quasi_random(width.size, "floor"), [0, 1], prior.VALLEY_FLOOR[::-1])
    floor = (floor ** np.where(lifted, 1, width / prior.VALLEY_DEPTH))[:, np.newaxis]
    dip = _slabs(np.sqrt(np.maximum(density - floor, 0) / (1 - floor)))
    stretch = np.minimum(prior.VALLEY_STRETCH * width, prior.MOST_STRETCH)
    stretch = np.hypot(stretch, prior.LEAST_STRETCH)
    return Part(width[:, np.newaxis] * dip, (stretch[:, np.newaxis] * dip)[..., np.newaxis])


def _underside(
    readings: Readings, levels: Array, foot: Array, smoothness: Array, lifted: Mask
) -> Part:
    """A smooth shape from the `foot` up, which may be stretched, and ripples upon it."""
    first, count = readings.trace.frequency[0], foot.size
    _parabola, chapman, gaussian, sech = smooth_shapes(levels / readings.peak_frequency)
    is_gaussian = quasi_random(count, "shape") < prior.GAUSSIAN_SHARE
    shape = np.where(is_gaussian[:, np.newaxis], gaussian, sech)
    slabs = np.diff(np.where(lifted[:, np.newaxis], chapman, shape))
    inside, middle = levels[:-1] >= foot[:, np.newaxis], (levels[:-1] + levels[1:]) / 2
    usual = prior.UNDERSIDE * inside * slabs / slabs[:, levels[1:] > first].sum(1, keepdims=True)

    step = np.diff(levels) / np.maximum(middle, prior.RIPPLE_FLOOR * first)  # Δ ln fN
    along, order = np.cumsum(step * (inside.mean(axis=0) + 0.01)), np.arange(prior.RIPPLES)
    size = 1 / (1 + (order / prior.BROAD_RIPPLES) ** 2)
    ripples = np.cos(np.pi * np.outer(along / along[-1], order)) * size / np.linalg.norm(size)
    ripples *= (step / np.sqrt(1 - (middle / readings.peak_frequency) ** 2))[:, np.newaxis]
    smooth, rough = prior.ROUGHNESS
    roughness = smooth * (rough / smooth) ** quasi_random(count, "roughness") / smoothness
    changes = np.zeros((count, levels.size, 1 + prior.RIPPLES))
    changes[:, 1:, 0] = usual
    changes[:, 1:, 1:] = ripples * (roughness[:, np.newaxis] * inside)[..., np.newaxis]
    return Part(changes[..., 0], changes)


def _slabs(height: Array) -> Array:
    return np.diff(height, axis=1, prepend=0)
