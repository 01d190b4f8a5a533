"""The paper's worked example: its readings, and its six steps written out to check by hand."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ionoteach.arguments import Array, Refusal, TraceLike, node_count
from ionoteach.display import Table
from ionoteach.language import _, number
from ionoteach.propagation.magnetoionic import Field
from ionoteach.rule import angles, true_height, weights
from ionoteach.trace import Trace, read_trace

N = 10
FV = 2.5  # MHz
H0 = 100.0  # km
READINGS = Trace([2.47, 2.23, 1.77, 1.14, 0.39], [17, 16.5, 16, 16, 7])  # MHz; km above H0


# The paper prints its frequencies to two decimals. Its readings belong to the nodes themselves.
MEASURED = Trace(FV * np.cos(angles(N)), READINGS.virtual_height[::-1])


def continued(falls_to_zero: bool) -> Trace:
    """The readings, level above the last. Below the first they stay level too, or fall to zero."""
    f, height = [*MEASURED.frequency, FV], MEASURED.virtual_height
    height = np.append(height, height[-1])
    return Trace([0, *f], [0, *height]) if falls_to_zero else Trace(f, height)


def assumed(frequency: Array) -> NDArray[np.bool_]:
    """Whether each frequency (MHz) lies outside the paper's readings."""
    return (frequency < MEASURED.frequency[0] - 1e-9) | (frequency > MEASURED.frequency[-1] + 1e-9)


@dataclass(frozen=True, repr=False)
class RuleTable:
    """One entry for each reading, highest frequency first, and the `true_height` (km) they give.

    `theta` is in degrees, `frequency` in MHz and `virtual_height` in km above `h0`.
    """

    theta: Array
    cosine: Array
    frequency: Array
    virtual_height: Array
    weight: Array
    h0: float
    true_height: float

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        header = ["k", "θ_k (°)", "cos θ_k", "f_k (MHz)", "h′(f_k) (km)", _("weight")]
        columns = self.theta, self.cosine, self.frequency, self.virtual_height, self.weight
        formats = ".1f", ".5f", ".3f", ".2f", ".4f"
        rows = [
            [str(k), *map(number, row, formats)]
            for k, row in enumerate(zip(*columns, strict=True), start=1)
        ]
        total = _(
            "h_T = h_0 + weighted mean = {h0:g} + {mean:.1f} = {height:.1f} km",
            h0=self.h0,
            mean=self.true_height - self.h0,
            height=self.true_height,
        )
        return Table(header, rows, total)


def rule_table(
    trace: TraceLike, fv: float, n: int = 10, h0: float = 0.0, field: Field | None = None
) -> RuleTable:
    """The working of `true_height` for one `fv`, as the table of the paper's six steps.

    Parameters
    ----------
    trace : Trace or callable
        The virtual height h′ in km above `h0`, as a function of the frequency in MHz.
    fv : float
        The plasma frequency in MHz.
    n : int
        The paper's n. The angles pair up, so 10 means five readings.
    h0 : float
        The height in km from which the trace is measured.
    field : Field, optional
        The magnetic field, which changes only the weights.

    Returns
    -------
    RuleTable
        It shows as a table. Its columns are the arrays `theta` (degrees), `cosine`, `frequency`
        (MHz), `virtual_height` (km) and `weight`, and `true_height` (km) is the result of (3-25).

    Examples
    --------
    >>> rule_table(lambda f: 2 * f**2, fv=3, n=4, h0=100)
    k  θ_k (°)  cos θ_k  f_k (MHz)  h′(f_k) (km)  weight
    1     22.5  0.92388      2.772         15.36  0.5000
    2     67.5  0.38268      1.148          2.64  0.5000
    h_T = h_0 + weighted mean = 100 + 9.0 = 109.0 km
    """
    if np.ndim(fv) or np.ndim(h0):
        raise Refusal(_("The table is for one fv and one h0 at a time."))
    n = node_count(n)
    height = true_height(trace, fv, n, h0, field)
    theta = angles(n)
    frequency = fv * np.cos(theta)
    shares = weights(np.asarray(fv, dtype=float), n, field)
    readings = read_trace(trace, frequency)
    return RuleTable(
        np.degrees(theta), np.cos(theta), frequency, readings, shares, float(h0), height
    )
