"""Fit each candidate to the echoes, weigh it by Bayes' rule, and sum up what they say."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.candidates import Candidates, Mask, evenly
from ionoteach.measured.echoes import Echoes

TAIL = 0.3  # of the first echo's frequency; the level that must lie above the lowest height
DRAWS = 200  # ionospheres, drawn from the fitted candidates, whose central 90% is the interval
_EVEN = (np.arange(DRAWS) + 0.5) / DRAWS
_NORMAL = ndtri(_EVEN)[np.argsort(evenly(DRAWS, 13))]  # the bell curve, shuffled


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


def weigh(candidates: Candidates, echoes: Echoes) -> Posterior:
    """A candidate's weight is its chance × exp(−χ²/2) / √det(normal matrix)."""
    fits, lifted = _fit(candidates, echoes), candidates.lifted
    e_layer, valley, underside = fits.slabs
    chi2 = fits.chi2 / max(fits.misfit, 1)  # if no candidate fits, the errors were too small
    cost = prior.TRUST * (chi2 + np.linalg.slogdet(fits.normal)[1]) - 2 * np.log(candidates.chance)
    # No slab is thinner than nothing, and no layer reaches far below the E region.
    cost += sum(np.minimum(part[:, 1:], 0).sum(1) for part in (e_layer + underside, valley)) ** 2
    tail = fits.height[:, np.searchsorted(candidates.levels, TAIL * echoes.frequency[0])]
    floor = min(prior.BASE, echoes.virtual.min()) - (prior.BASE - prior.LOWEST_HEIGHT)
    cost += (np.minimum(tail - floor, 0) / 2) ** 2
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
    offset = np.where(evenly(len(miss), 11) < prior.SCALED_APART, apart, together)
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
