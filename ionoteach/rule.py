"""The paper's rule, equation (3-25): true height is a mean of virtual heights."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import (
    Array,
    TraceLike,
    Values,
    check_unit,
    finite,
    in_km,
    node_count,
    positive,
)
from ionoteach.propagation.magnetoionic import Field, acting_field
from ionoteach.trace import check_reach, read_trace

_BATCH = 1_000_000  # angles at a time, over all fv, which bounds the memory


def true_height(
    trace: TraceLike, fv: ArrayLike, n: int = 10, h0: float = 0.0, field: Field | None = None
) -> Values:
    """The height at which the plasma frequency is `fv`, by the paper's equation (3-25).

    h_T = h0 + (1/n) Σ h′(fv |cos θ_k|), with θ_k = (2k − 1)π/2n and k = 1…n.

    Parameters
    ----------
    trace : Trace or callable
        The virtual height h′ in km above `h0`, as a function of the frequency in MHz.
    fv : float or array_like
        The plasma frequency in MHz.
    n : int
        The paper's n. The angles pair up, so 10 means five readings.
    h0 : float
        The height in km from which the trace is measured.
    field : Field, optional
        The magnetic field, for the ordinary wave. It changes only the weights of the readings.

    Returns
    -------
    float or ndarray
        The true height in km, one for each `fv`.

    Examples
    --------
    >>> from ionoteach import Trace
    >>> trace = Trace([0.39, 1.14, 1.77, 2.23, 2.47], [7, 16, 16, 16.5, 17])
    >>> round(true_height(trace, fv=2.5, n=10, h0=100), 1)
    114.5
    """
    fv, n, h0 = _checked(trace, fv, n, h0)
    if fv.size * n > _BATCH:
        return in_km(h0 + _in_batches(trace, fv, n, field))

    theta = angles(n)
    frequencies = np.multiply.outer(fv, np.cos(theta))  # fv cos θ_k, a row for each fv
    readings = read_trace(trace, frequencies)
    return in_km(h0 + np.sum(weights(fv, n, field) * readings, axis=-1))


def angles(n: int) -> Array:
    """θ_k = (2k − 1)π/2n in radians, up to π/2. Those beyond repeat the same frequencies."""
    k = np.arange(1, (n + 1) // 2 + 1)
    return (2 * k - 1) / (2 * n) * np.pi  # in this order, rounding never passes π/2


def weights(fv: Array, n: int, field: Field | None = None) -> Array:
    """Each reading's share of the mean: 2/n, as it stands for both θ_k and π − θ_k."""
    if field := acting_field(field):
        from ionoteach.propagation.field_weights import field_weights  # only a field needs it

        return field_weights(fv, n, field)
    shares = np.full((n + 1) // 2, 2 / n)
    if n % 2:
        shares[-1] = 1 / n  # θ = π/2, the reading at f = 0, is its own mirror image
    return shares


def _checked(trace: TraceLike, fv: ArrayLike, n: int, h0: float) -> tuple[Array, int, Values]:
    """`fv`, `n` and `h0` as numbers that the rule can use on this trace, or a Refusal."""
    fv, n = positive(fv, "fv"), node_count(n)
    check_unit(fv, "frequency")
    check_reach(trace, fv, top_node=np.cos(np.pi / (2 * n)))
    return fv, n, finite(h0, "h0")


def _in_batches(trace: TraceLike, fv: Array, n: int, field: Field | None) -> Array:
    batches = np.split(fv.ravel(), range(_BATCH // n, fv.size, _BATCH // n))
    heights = [true_height(trace, batch, n, field=field) for batch in batches]
    return np.concatenate(heights).reshape(fv.shape)
