"""Gauss–Christoffel quadrature for any weight, equations (2-1) to (2-4) of the paper.

    ∫ g(x) w(x) dx = Σ λ_j g(x_j)    for every polynomial g of degree 2n − 1 or less.

Orthonormal polynomials obey x p_k = β_(k+1) p_(k+1) + α_k p_k + β_k p_(k−1). The α and β form the
tridiagonal Jacobi matrix. Its eigenvalues are the nodes x_j, and 1/λ_j = Σ p_k(x_j)², k < n.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_jacobi

from ionoteach.arguments import Array, Refusal, Values, evaluate, finite, node_count, single, unwrap
from ionoteach.language import _

Weight = Callable[[Any], Any]

#: The matrix is dense, so the time grows as n³.
MAX_NODES = 500
#: Panels at first, which decide how narrow a spike is seen; and at most, which bounds the time.
FIRST_PANELS, MAX_PANELS = 64, 5_000
#: A panel is settled when a polynomial through this many samples fits it to rounding error.
SAMPLES, TOLERANCE = 12, 1e-14
#: The share of the integral that may stay in doubt where floats are too coarse to halve a panel.
MAX_DOUBT = 1e-6
#: An infinite end is followed this far.
FARTHEST = 2.0**100
_OCTAVES = 2.0 ** np.arange(-30, np.log2(FARTHEST))


@dataclass(frozen=True, eq=False)
class Quadrature:
    """The rising `nodes` x_j and the `weights` λ_j of (2-4), and the matrix they come from."""

    nodes: Array
    weights: Array
    jacobi_matrix: Array
    _alpha: Array
    _beta: Array

    def integrate(self, g: Callable[[Any], Any]) -> Values:
        """The rule's value for ∫ g(x) w(x) dx, which is Σ λ_j g(x_j): equation (2-4).

        Parameters
        ----------
        g : callable
            A real or complex function of x, without the weight.

        Returns
        -------
        float or complex

        Examples
        --------
        >>> round(gauss_christoffel(lambda x: 1, 0, 1, n=2).integrate(lambda x: x**3), 9)
        0.25
        """
        real = evaluate(lambda x: np.real(g(x)), self.nodes)
        imaginary = evaluate(lambda x: np.imag(g(x)), self.nodes)
        if (undefined := self.nodes[~np.isfinite(real + imaginary)]).size:
            raise Refusal(_("The function is not finite at the node x = {x:g}.", x=undefined[0]))
        return unwrap(self.weights @ (real + 1j * imaginary if imaginary.any() else real))

    def polynomials(self, x: ArrayLike) -> Array:
        """The weight's orthonormal polynomials, those of equations (2-2) and (2-3).

        Parameters
        ----------
        x : float or array_like
            Where to evaluate them.

        Returns
        -------
        ndarray
            p_0(x) … p_n(x), one a row.

        Examples
        --------
        >>> legendre = gauss_christoffel(lambda x: 0.5, -1, 1, n=2)
        >>> (legendre.polynomials(1) ** 2).round(6)
        array([1., 3., 5.])
        """
        return _polynomials(finite(x, "x"), self._alpha, self._beta)

    def __repr__(self) -> str:
        return f"Quadrature(nodes={self.nodes!r}, weights={self.weights!r})"


def gauss_christoffel(weight: Weight, a: float, b: float, n: int) -> Quadrature:
    """The nodes x_j and weights λ_j of equation (2-4): ∫ g(x) w(x) dx ≈ Σ λ_j g(x_j).

    The nodes are the eigenvalues of the Jacobi matrix, and 1/λ_j = Σ p_k(x_j)² for k < n.

    Parameters
    ----------
    weight : callable
        w(x), which must not be negative. It may be infinite at the ends, have kinks or jumps, and
        vanish on part of the interval. It is known only by sampling, so a spike narrower than
        (b − a)/1000, or than x/100 on the way to ∞, can be missed.
    a, b : float
        The ends of the interval. An end may be infinite, if the weight falls fast enough there.
    n : int
        The number of nodes, at most 500. The rule is exact for polynomials up to degree 2n − 1.

    Returns
    -------
    Quadrature
        It has the arrays `nodes`, `weights` and `jacobi_matrix`, and the methods `integrate(g)`
        and `polynomials(x)`. Expect 9 digits or more, but only 6 if w is infinite other than as
        a plain power at an end.

    Examples
    --------
    >>> chebyshev = gauss_christoffel(lambda x: (1 - x**2) ** -0.5, -1, 1, n=4)
    >>> (chebyshev.weights / np.pi).round(9)
    array([0.25, 0.25, 0.25, 0.25])
    """
    n = node_count(n, MAX_NODES)
    alpha, beta = _coefficients(weight, a, b, n)  # x p_k = β_(k+1) p_(k+1) + α_k p_k + β_k p_(k−1)
    jacobi_matrix = np.diag(alpha) + np.diag(beta[1:n], 1) + np.diag(beta[1:n], -1)
    nodes, vectors = np.linalg.eigh(jacobi_matrix)
    weights = _christoffel_numbers(nodes, vectors, alpha, beta)  # 1/Σ p_k(x_j)²
    return Quadrature(nodes, weights, jacobi_matrix, alpha, beta)


def _coefficients(weight: Weight, a: float, b: float, n: int) -> tuple[Array, Array]:
    """The α and β of the weight's polynomials, or a Refusal if they cannot be computed."""
    if not callable(weight):
        raise Refusal(_("The weight must be a function of x."))
    a, b = _end(a, "a"), _end(b, "b")
    if not a < b:
        raise Refusal(_("The interval needs two numbers a and b, with a below b."))
    if b - a < 1e-9 * max(abs(a), abs(b)):
        raise Refusal(_("The interval is too short for its distance from zero. Shift x."))
    x, mass, in_tail = _point_masses(weight, a, b, 2 * n)
    alpha, beta, last = _recurrence(x, mass, n)
    if not np.sum(last[in_tail] ** 2) < 1e-12:
        raise Refusal(
            _(
                "With n = {n}, the rule depends on the weight's tail beyond what can be computed. "
                "The weight falls too slowly, or n is too large.",
                n=n,
            )
        )
    return alpha, beta


def _christoffel_numbers(nodes: Array, vectors: Array, alpha: Array, beta: Array) -> Array:
    with np.errstate(over="ignore"):
        by_sum = 1 / np.sum(_polynomials(nodes, alpha, beta)[:-1] ** 2, axis=0)
    # An eigenvector holds p_k(x_j) √λ_j. That is steadier for a large weight, but loses a small.
    return np.where(np.abs(vectors[0]) > 1e-4, (beta[0] * vectors[0]) ** 2, by_sum)


def _end(value: Any, name: str) -> float:
    infinite = np.ndim(value) == 0 and value in (-np.inf, np.inf)
    return float(value) if infinite else single(finite(value, name), name)


def _polynomials(x: Array, alpha: Array, beta: Array) -> Array:
    rows = [np.zeros_like(x), np.full_like(x, 1 / beta[0])]
    for k in range(alpha.size):
        rows.append(((x - alpha[k]) * rows[-1] - beta[k] * rows[-2]) / beta[k + 1])
    return np.array(rows[1:])


def _recurrence(x: Array, mass: Array, n: int) -> tuple[Array, Array, Array]:
    """α_0 … α_(n−1), β_0 … β_n and p_n, by making each x p_k orthogonal to the two before it.

    The vectors hold p_k(x) √mass, so that a dot product is the integral (2-2). β_0² is ∫ w dx.
    """
    alpha, beta = np.zeros(n), np.zeros(n + 1)
    beta[0] = np.sqrt(mass.sum())
    previous, current = np.zeros_like(x), np.sqrt(mass) / beta[0]
    for k in range(n):
        alpha[k] = current @ (x * current)
        following = (x - alpha[k]) * current - beta[k] * previous
        beta[k + 1] = np.linalg.norm(following)
        previous, current = current, following / beta[k + 1]
    return alpha, beta, current


def _point_masses(weight: Weight, a: float, b: float, degree: int) -> tuple[Array, Array, Any]:
    """Points and masses that stand for `weight` from a to b, for polynomials up to `degree`.

    The interval is cut into panels, each halved until the weight is a polynomial on it. Where the
    weight grows as a power of the distance to an end, that power is taken out of the end's panel.
    The third array marks the last points of a tail that goes on beyond the reach of floats.
    """
    edges = _first_edges(weight, a, b)
    low, high = edges[0], edges[-1]
    reach = high - low if np.isfinite(b - a) else 1.0
    waiting = [_Panel(*pair) for pair in pairwise(edges)]
    if low == a:
        waiting[0] = replace(waiting[0], low_power=_power(weight, a, reach))
    if high == b:
        waiting[-1] = replace(waiting[-1], high_power=_power(weight, b, -reach))
    panels = _refined(waiting, weight, reach)
    points, masses = zip(*(p.masses(weight, degree // 2 + SAMPLES) for p in panels), strict=True)
    x, mass = np.concatenate(points), np.concatenate(masses)
    margin = (high - low) / 10
    outermost = (x < low + margin) & (low > a) | (x > high - margin) & (high < b)
    faded = (mass < 1e-20 * mass.sum()) | (np.abs(x) > FARTHEST / 2)
    return x, mass, outermost & faded | (mass < 1e-300)


def _first_edges(weight: Weight, a: float, b: float) -> list[float]:
    """Equal panels; or, towards an infinite end, growing ones as far as the weight is not zero."""
    if np.isfinite(b - a):
        return np.linspace(a, b, FIRST_PANELS + 1).tolist()
    origin = a if np.isfinite(a) else b if np.isfinite(b) else 0.0
    edges = {origin}
    for direction in np.sign([end for end in (a, b) if np.isinf(end)]):
        octaves = origin + direction * np.outer(_OCTAVES, 2 ** np.linspace(0, 1, 65)[:-1])
        filled = np.flatnonzero([_is_nonzero(weight, octave) for octave in octaves])
        if filled.size:
            x = octaves.ravel()[: filled[-1] + 2]
            edges.update([*x[::16], x[-1]])
    if len(edges) < 2:
        raise Refusal(_("The weight is zero wherever it was sampled."))
    return sorted(edges)


def _is_nonzero(weight: Weight, x: Array) -> Any:
    """Far out, a formula such as x⁹ e^−x may overflow on its way to zero."""
    with np.errstate(all="ignore"), suppress(OverflowError):
        return np.abs(evaluate(weight, x)) > 0
    return np.zeros(x.size, bool)


def _refined(waiting: list[_Panel], weight: Weight, reach: float) -> list[_Panel]:
    a, b = waiting[0].low, waiting[-1].high
    done: list[_Panel] = []
    total = doubt = 0.0
    while waiting:
        if len(done) + len(waiting) > MAX_PANELS:
            raise Refusal(_("The weight changes too fast or too often to be integrated."))
        mass, error, steep = np.transpose([panel.survey(weight, a, b) for panel in waiting])
        allowed = TOLERANCE * (total + mass.sum())
        halves = []
        for panel, its_mass, its_error, is_steep in zip(waiting, mass, error, steep, strict=True):
            # High powers of x bring out a faint tail, so a steep panel is halved however light.
            settled = its_error <= (0 if is_steep else allowed) + panel.rounding * its_mass
            if settled or panel.rounding > 1 or panel.width < 1e-100 * reach:
                done.append(panel)
                total, doubt = total + its_mass, doubt + its_error
            else:
                halves += panel.halves()
        waiting = halves
    if total == 0:
        raise Refusal(_("The weight is zero wherever it was sampled."))
    if not doubt <= MAX_DOUBT * total:
        raise _not_integrable()
    return done


@dataclass(frozen=True)
class _Panel:
    """A stretch where w = (x − low)^low_power (high − x)^high_power times something smooth."""

    low: float
    high: float
    low_power: float = 0.0
    high_power: float = 0.0

    @property
    def width(self) -> float:
        return self.high - self.low

    @property
    def rounding(self) -> float:
        """The relative error that the rounding of x alone can cause on this panel."""
        return 100 * float(np.spacing(max(abs(self.low), abs(self.high)))) / self.width

    def halves(self) -> list[_Panel]:
        middle = (self.low + self.high) / 2
        return [
            _Panel(self.low, middle, self.low_power, 0.0),
            _Panel(middle, self.high, 0.0, self.high_power),
        ]

    def masses(self, weight: Weight, count: int) -> tuple[Array, Array]:
        t, shares = _rule(count, self.low_power, self.high_power)
        x, smooth = self._smooth_part(weight, t)
        return x, shares * smooth * self.width / 2

    def survey(self, weight: Weight, a: float, b: float) -> tuple[float, float, bool]:
        """The mass, how much of it a polynomial may miss, and whether w spans many decades."""
        t, shares = _rule(SAMPLES, self.low_power, self.high_power)
        # A probe just inside each edge catches a jump that lies beyond the outermost samples.
        low_gap, high_gap = (1e-3 if edge in (a, b) else 1e-12 for edge in (self.low, self.high))
        probes = np.array([-1 + low_gap, 0.1, 1 - high_gap])
        smooth = self._smooth_part(weight, np.append(t, probes))[1]
        fit = np.linalg.solve(np.vander(t), smooth[:SAMPLES])
        misfit = np.abs(np.polyval(fit, probes) - smooth[SAMPLES:]).mean()
        shares = shares * self.width / 2
        samples = smooth[:SAMPLES]
        steep = samples.max() / 1e8 > samples.min(where=samples > 0, initial=np.inf)
        return float(shares @ samples), float(misfit * shares.sum()), bool(steep)

    def _smooth_part(self, weight: Weight, t: Array) -> tuple[Array, Array]:
        """x and the weight without its powers, at t from −1 to 1 across the panel."""
        x = self.low + (1 + t) * self.width / 2
        below, above = 2 * (x - self.low) / self.width, 2 * (self.high - x) / self.width
        return x, _sample(weight, x) * below**-self.low_power * above**-self.high_power


@lru_cache(maxsize=32)
def _rule(count: int, low_power: float, high_power: float) -> tuple[Array, Array]:
    return roots_jacobi(count, high_power, low_power)


def _power(weight: Weight, end: float, span: float) -> float:
    """p where the weight grows as (distance to `end`)^p with −1 < p < 0; otherwise 0."""
    x = end + span * 2.0 ** -np.arange(15, 19)
    values, distance = _sample(weight, x), (x - end) / span
    if not (values > 0).all() or not (np.diff(distance, append=0) < 0).all():
        return 0.0
    terms = np.column_stack([np.log(distance), np.vander(distance / distance[0], 3)])
    power = float(np.linalg.solve(terms, np.log(values))[0])
    return power if -1 + 1e-4 < power < -1e-6 else 0.0


def _sample(weight: Weight, x: Array) -> Array:
    with np.errstate(all="ignore"):
        try:
            values = evaluate(weight, x)
        except ArithmeticError:
            raise _not_integrable() from None
    if not (values >= 0).all():
        first = np.argmin(values >= 0)
        raise Refusal(
            _(
                "The weight must be a real number and not negative, but at x = {x:g} it is {w:g}.",
                x=float(x[first]),
                w=float(values[first]),
            )
        )
    infinite = np.isinf(values)
    if len(set(x[infinite])) > 1:
        raise _not_integrable()
    return np.where(infinite, 0.0, values)  # a single point carries no mass


def _not_integrable() -> Refusal:
    return Refusal(
        _("The weight is not integrable, or is too singular for its integral to be computed.")
    )
