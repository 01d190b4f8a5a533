"""Gauss–Christoffel quadrature for any weight, equations (2-1) to (2-4) of the paper.

    ∫ g(x) w(x) dx = Σ λ_j g(x_j)    for every polynomial g of degree 2n − 1 or less.

Orthonormal polynomials obey x p_k = β_(k+1) p_(k+1) + α_k p_k + β_k p_(k−1). The α and β form the
tridiagonal Jacobi matrix. Its eigenvalues are the nodes x_j, and 1/λ_j = Σ p_k(x_j)², k < n.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Array, Refusal, Values, evaluate, finite, node_count, single, unwrap
from ionoteach.language import _
from ionoteach.quadrature.point_masses import point_masses

MAX_NODES = 500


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


def gauss_christoffel(weight: Callable[[Any], Any], a: float, b: float, n: int) -> Quadrature:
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


def _coefficients(weight: Callable[[Any], Any], a: float, b: float, n: int) -> tuple[Array, Array]:
    """The α and β of the weight's polynomials, or a ValueError if they cannot be computed."""
    if not callable(weight):
        raise Refusal(_("The weight must be a function of x."))
    a, b = _end(a, "a"), _end(b, "b")
    if not a < b:
        raise Refusal(_("The interval needs two numbers a and b, with a below b."))
    if b - a < 1e-9 * max(abs(a), abs(b)):
        raise Refusal(_("The interval is too short for its distance from zero. Shift x."))
    x, mass, in_tail = point_masses(weight, a, b, 2 * n)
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
