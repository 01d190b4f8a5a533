"""Where the error of a true height comes from, on a model whose truth is known. All in km."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from ionoteach.arguments import Array, TraceLike
from ionoteach.course.lesson7_hidden.twins import Daytime
from ionoteach.layers import Layer
from ionoteach.rule import angles, weights

STEP = 0.1  # MHz between the echoes of an ionogram
_NODES, _SHARES = leggauss(32)


@dataclass(frozen=True)
class Budget:
    """Three biases (result minus truth), which add up, and the rms scatter of the `reading`."""

    rule: float
    start: float
    valley: float
    reading: float

    @property
    def total(self) -> float:
        """The rms error."""
        return float(np.hypot(self.rule + self.start + self.valley, self.reading))


def error_budget(model: Layer | Daytime, fv: float, n: int, first: float, sigma: float) -> Budget:
    """The rule's errors at `fv`, with the `first` echo (MHz) held and readings good to `sigma`."""
    reading = sigma * float(np.linalg.norm(echo_weights(fv, n, first)))
    return Budget(*_biases(model, fv, n, first), reading)


@lru_cache(maxsize=4096)  # the explorer's positions, which it visits again for each sigma
def _biases(model: Layer | Daytime, fv: float, n: int, first: float) -> tuple[float, float, float]:
    truth, twin, start = _whatever_n(model, fv, first)
    readings = model.virtual_height(np.maximum(fv * np.cos(angles(n)), first))
    result = float(weights(np.array(fv), n) @ readings)  # the rule (3-25)
    return result - twin - start, start, twin - truth


@lru_cache(maxsize=128)
def _whatever_n(model: Layer | Daytime, fv: float, first: float) -> tuple[float, float, float]:
    """The true height, the twin's, and the start's error."""
    truth = model.true_height(fv)
    twin = model.twin_height(fv) if isinstance(model, Daytime) else truth
    return truth, twin, start_error(model.virtual_height, np.array([fv]), first).item()


def echo_weights(fv: float, n: int, first: float = 0.0) -> Array:
    """Each echo's share of the mean, if the rule takes the echo nearest to each of its nodes.

    Independent reading errors σ scatter the result by σ √(Σ share²).
    """
    nearest = np.rint(np.maximum(fv * np.cos(angles(n)) - first, 0) / STEP).astype(int)
    return np.bincount(nearest, weights(np.array(fv), n)).astype(float)


def guessed_start(trace: TraceLike, first: float, base: float | None = None) -> TraceLike:
    """A straight line from `base` at f = 0 to the `first` echo; with no base, that echo held."""
    top = trace(first)
    return lambda f: np.interp(f, [0, first], [top if base is None else base, top])


def start_error(trace: TraceLike, fv: Array, first: float, base: float | None = None) -> Array:
    """(2/π) ∫ (guess − h′) df / √(fv² − f²) below the `first` echo, for each `fv` from there up."""
    span = np.arcsin(first / fv)
    f = fv[:, np.newaxis] * np.sin(span[:, np.newaxis] * (_NODES + 1) / 2)
    return span / np.pi * ((guessed_start(trace, first, base)(f) - trace(f)) @ _SHARES)
