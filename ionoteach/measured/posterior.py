"""Fit each candidate to a layer's lowest echoes, and weigh it by Bayes' rule."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.candidates import Candidates, Known, Mask, quasi_random
from ionoteach.measured.readings import Readings
from ionoteach.propagation.delay import gyrofrequency_at, slab_paths
from ionoteach.propagation.magnetoionic import Field, x_frequency

UNSEEN_LEVELS, GAP_LEVELS, SEEN_LEVELS = 20, 6, 32  # rungs of the ladder
DRAWS = 200  # ionospheres, drawn from the fitted candidates, whose central 90% is the interval
_EVEN = (np.arange(DRAWS) + 0.5) / DRAWS
_NORMAL = ndtri(_EVEN)[np.argsort(quasi_random(DRAWS, "error"))]  # shuffled quantiles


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


@dataclass(frozen=True)
class Fits:
    """Each candidate, changed to suit the echoes. Each array has a row for each candidate."""

    candidates: Candidates
    slabs: tuple[Array, ...]  # km; of the E layer, the valley and the underside
    height: Array  # km; at which each level is first reached
    x_offset: Array  # km; by which the X trace reads too high
    normal: Array  # the normal matrix of the least squares, whose inverse is the covariance of θ
    chi2: Array
    misfit: float  # the least χ² for each echo


@dataclass(frozen=True)
class Posterior:
    """Each fit's `weight` in the profile, and the 90% interval (km) at each level."""

    fits: Fits
    weight: Array
    lift: float  # the chance, given the echoes, that the layer has lifted
    low: Array
    high: Array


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
    return levels, Echoes(f, virtual, error.clip(prior.ERROR_FLOOR), 0 * f, through)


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
    virtual, error = (
        np.append(o.virtual, virtual),
        np.append(o.error, error.clip(prior.ERROR_FLOOR)),
    )
    both = tuple(np.vstack(pair) for pair in zip(o.paths, through, strict=True))
    return Echoes(o.frequency, virtual, error, np.append(o.is_x, np.ones(f.size)), both)


def weigh(candidates: Candidates, echoes: Echoes) -> Posterior:
    """A candidate's weight is its chance × exp(−χ²/2) / √det(normal matrix)."""
    fits, lifted = _fit(candidates, echoes), candidates.lifted
    e_layer, valley, underside = fits.slabs
    chi2 = fits.chi2 / max(fits.misfit, 1)  # if no candidate fits, the errors were too small
    cost = prior.TEMPERING * (chi2 + np.linalg.slogdet(fits.normal)[1]) - 2 * np.log(
        candidates.chance
    )
    # No slab is thinner than nothing, and no layer reaches far below the E region.
    cost += sum(np.minimum(part[:, 1:], 0).sum(1) for part in (e_layer + underside, valley)) ** 2
    level = np.searchsorted(candidates.levels, prior.LOWEST_TAIL * echoes.frequency[0])
    floor = min(prior.BASE, echoes.virtual.min()) - (prior.BASE - prior.LOWEST_HEIGHT)
    cost += (np.minimum(fits.height[:, level] - floor, 0) / prior.TAIL_ERROR) ** 2
    weight = np.exp((cost.min() - cost) / 2) + 1e-300
    spread = weight = weight / weight.sum()
    if not echoes.is_x.any():
        # O echoes can only hint that a layer has lifted. That moves the interval, not the profile.
        weight = weight * ~lifted / (weight @ ~lifted)
    return Posterior(fits, weight, float(spread @ lifted), *_interval(spread, fits))


def _fit(candidates: Candidates, echoes: Echoes) -> Fits:
    """h′ is linear in θ, so least squares finds the least χ² = Σ (miss/error)² + Σ θ²."""
    parts = candidates.e_layer, candidates.valley, candidates.underside
    through = list(zip(parts, echoes.paths, strict=True))
    miss = (echoes.virtual - sum(part.usual @ path.T for part, path in through)) / echoes.error
    together, apart = prior.X_OFFSETS
    offset = np.where(quasi_random(len(miss), "x offset") < prior.SCALED_APART, apart, together)
    columns = [path @ part.changes for part, path in through]
    design = np.dstack([*columns, np.outer(offset, echoes.is_x)]) / echoes.error[:, np.newaxis]
    normal = design.swapaxes(1, 2) @ design + np.eye(design.shape[2])
    theta = np.linalg.solve(normal, design.swapaxes(1, 2) @ miss[..., np.newaxis])
    chi2 = np.sum((miss - (design @ theta)[..., 0]) ** 2, axis=1) + np.sum(theta**2, axis=(1, 2))

    *thetas, x_theta = np.split(theta, np.cumsum([c.shape[2] for c in columns]), axis=1)
    slabs = tuple(p.usual + (p.changes @ t)[..., 0] for p, t in zip(parts, thetas, strict=True))
    e_layer, valley, underside = slabs
    height = np.cumsum(e_layer + underside, axis=1) + _beyond(candidates) * valley.sum(1)[:, None]
    misfit = chi2.min() / echoes.virtual.size
    return Fits(candidates, slabs, height, offset * x_theta.ravel(), normal, chi2, misfit)


def _interval(weight: Array, fits: Fits) -> Array:
    """Draw candidates by their weight, each with the doubt of its own θ. Keep the central 90%."""
    candidates, drawn = fits.candidates, np.searchsorted(weight.cumsum(), _EVEN)
    k, again = np.unique(drawn, return_inverse=True)
    parts = candidates.e_layer, candidates.valley, candidates.underside
    e_layer, valley, underside = (part.changes[k].cumsum(axis=1) for part in parts)
    moves = np.dstack([e_layer, valley[:, -1:] * _beyond(candidates)[k, :, np.newaxis], underside])
    covariance = np.linalg.inv(fits.normal[k])[:, :-1, :-1] * max(fits.misfit, 1)
    error = np.sqrt(np.abs(np.sum(moves @ covariance * moves, axis=2)))
    heights = np.sort(fits.height[drawn] + error[again] * _NORMAL[:, np.newaxis], axis=0)
    return heights[[DRAWS // 20 - 1, -DRAWS // 20]]


def _beyond(candidates: Candidates) -> Mask:
    """Which levels each candidate first reaches above its valley."""
    return candidates.levels > candidates.foot[:, np.newaxis]
