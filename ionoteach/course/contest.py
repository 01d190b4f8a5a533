"""Six methods on one model layer, at an equal number of readings. Errors are in km.

The paper's rule chooses its own frequencies. The others share one table, in equal steps of θ or f.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ionoteach.abel import abel_height
from ionoteach.arguments import Array
from ionoteach.layers import Layer
from ionoteach.methods.classic import area_height, trapezoid_height
from ionoteach.methods.lamination import lamination_height
from ionoteach.methods.polynomial import polynomial_height
from ionoteach.rule import angles, true_height
from ionoteach.trace import Trace

LOWEST = 0.1  # MHz: where steps in f begin, so low that the unseen start hardly matters

#: From a layer, fv and a number of readings to a table of exact readings.
Steps = Callable[[Layer, float, int], Trace]

#: The rule's rivals, each from a table and an array of fv to true heights.
RIVALS: dict[str, Callable[[Trace, Array], Array]] = {
    "abel": abel_height,
    "area": lambda table, fv: np.array([area_height(table, top) for top in fv]),
    "lamination": lambda table, fv: lamination_height(table, fv, None),
    "polynomial": lambda table, fv: polynomial_height(table, fv, None),
    "trapezoid": lambda table, fv: np.array([trapezoid_height(table, top) for top in fv]),
}


def steps_in_theta(layer: Layer, fv: float, readings: int) -> Trace:
    """A table of exact `readings` at f = fv cos θ, from θ = 90° to 0."""
    f = fv * np.sin(np.linspace(0, np.pi / 2, readings))
    return Trace(f, layer.virtual_height(f))


def steps_in_f(layer: Layer, fv: float, readings: int) -> Trace:
    """A table of exact `readings`, from `LOWEST` up to `fv` (MHz), as an ionosonde gives them."""
    f = np.linspace(LOWEST, fv, readings)
    return Trace(f, layer.virtual_height(f))


def one_height(layer: Layer, fv: float, readings: int, steps: Steps) -> dict[str, float]:
    """Each method's result minus the true height at `fv`, from exact readings."""
    heights = {"rule": true_height(layer.virtual_height, fv, 2 * readings)}
    heights |= _rivals(steps(layer, fv, readings), fv)
    truth = layer.true_height(fv)
    return {name: height - truth for name, height in heights.items()}


def whole_profile(layer: Layer, top: float, readings: int) -> dict[str, float]:
    """Each method's largest error at the rows of one table, which the rule too must share."""
    table = steps_in_f(layer, top, readings)
    fv = table.frequency
    heights = {"rule": true_height(table, fv, 2 * readings)}
    heights |= {name: method(table, fv) for name, method in RIVALS.items()}
    truth = layer.true_height(fv)
    return {name: float(np.abs(height - truth).max()) for name, height in heights.items()}


def noisy_height(
    layer: Layer, fv: float, readings: int, sigma: float, trials: int = 100
) -> dict[str, float]:
    """Each method's rms error at `fv`, when all get the same random errors of `sigma` km rms."""
    table = steps_in_theta(layer, fv, readings)
    nodes = fv * np.cos(angles(2 * readings))[::-1]
    exact = layer.virtual_height(nodes)
    results = []
    # RandomState, unlike default_rng, promises the same numbers in every release of numpy.
    for noise in np.random.RandomState(1).normal(0, sigma, (trials, readings)):
        # Chapman's trace starts on the ground, and no echo is read from below it.
        at_nodes, in_table = np.maximum([exact + noise, table.virtual_height + noise], 0)
        rule = true_height(Trace(nodes, at_nodes), fv, 2 * readings)
        rivals = _rivals(Trace(table.frequency, in_table), fv)
        results.append([rule, *rivals.values()])
    rms = np.sqrt(np.mean((np.array(results) - layer.true_height(fv)) ** 2, axis=0))
    return dict(zip(["rule", *RIVALS], rms.tolist(), strict=True))


def _rivals(table: Trace, fv: float) -> dict[str, float]:
    return {name: method(table, np.array([fv])).item() for name, method in RIVALS.items()}
