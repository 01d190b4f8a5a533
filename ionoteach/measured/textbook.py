"""The chance that a trace follows a formula from end to end, as in an exercise.

Such a layer has no E layer or valley beneath it, so its own formula is continued downwards. Its
rival is a real layer, whose trace departs smoothly from every formula. Bayes' rule weighs the two.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import expit, softmax

from ionoteach.arguments import Array
from ionoteach.measured import prior
from ionoteach.measured.readings import EXACT, reading_error, rounding
from ionoteach.methods.shapes import SMOOTH_SHAPES, fit, power_shape, spread_out
from ionoteach.propagation.delay import Shape, Sounder
from ionoteach.propagation.magnetoionic import Field
from ionoteach.trace import Trace, limited_spline

COMMON = SMOOTH_SHAPES[:2]  # the parabola and Chapman's. In noise a real night can pass for others
#: Two more smooth peaks, three with other tails, and a linear plasma frequency and density.
RARE: tuple[Shape, ...] = (
    *SMOOTH_SHAPES[2:],
    *(partial(power_shape, power=power) for power in (0.5, 1, 1.5)),
    np.abs,
    np.square,
)
PARAMETERS = 3  # of a formula: the peak's height, the thickness and fc
MOST_ECHOES, FILLED_ROWS = 32, 48
HOPELESS = 3.0  # times the scatter; a formula that misses by more has no chance
STEEP = 50.0  # km from echo to echo, at which an error of frequency matters as much as of height
_MARGINS = np.linspace(np.log(1e-4), np.log(30), 8)  # ln(fc / last echo − 1)


@dataclass(frozen=True)
class Formula:
    """A layer h = top + scale × shape(fN/fc), in km and MHz, fitted to a trace in a `field`.

    It has no plasma below `base` MHz. The fit's `residual` and `design` matrix are weighted.
    """

    field: Field | None
    base: float
    shape: Shape
    fc: float
    top: float
    scale: float
    residual: Array
    design: Array

    def height(self, plasma: Array) -> Array:
        return self.top + self.scale * self.shape(np.clip(plasma, self.base, self.fc) / self.fc)

    def echoes(self, f: Array) -> Array:
        return Sounder(f, self.field).virtual_height(self.height)


@dataclass(frozen=True)
class Textbook:
    """The `chance` of a textbook layer, each formula's `share` of it, and the `error` (km)."""

    chance: float
    formulas: Sequence[Formula]
    share: Array
    error: float

    def mean(self, of: Callable[[Formula], Array | bool]) -> Array:
        """The weighted mean of something that each formula has."""
        return self.share @ np.array([of(formula) for formula in self.formulas])

    def filled(self, trace: Trace) -> Trace:
        """The `trace` with further rows, where it has few, that bend as the formulas do."""
        f, parts = trace.frequency, FILLED_ROWS // trace.frequency.size
        if parts < 2 or f[0] == 0:
            return trace
        rows = np.interp(np.arange((f.size - 1) * parts + 1) / parts, np.arange(f.size), f)
        model = self.chance * self.mean(lambda formula: formula.echoes(rows))
        rest = limited_spline(f, trace.virtual_height - model[::parts])
        return Trace(rows, (model + rest(rows)).clip(0))

    @property
    def is_sure(self) -> bool:
        return self.chance > 1 - prior.NEGLIGIBLE

    @property
    def fc(self) -> float | None:
        """The critical frequency (MHz), where computed heights leave no doubt of it."""
        is_known = self.is_sure and self.error < EXACT and self.formulas[0].shape in COMMON
        return self.formulas[0].fc if is_known and len(self.formulas) == 1 else None

    @property
    def field_free(self) -> float:
        """The chance that the trace was computed with no magnetic field."""
        return self.chance * float(self.mean(lambda formula: formula.field is None))


def recognise(
    trace: Trace, field: Field | None, is_sounding: bool, field_free_odds: float
) -> Textbook | None:
    """The formulas that suit `trace`, in the `field` or in none; None if no formula does.

    `is_sounding` says that other signs, such as a time and a place, mark the trace as measured.
    """
    step, heard = rounding(trace), np.flatnonzero(trace.frequency)
    if heard.size <= PARAMETERS or (is_sounding and step >= prior.SOUNDING_STEP):
        return None
    used, scatter = heard[spread_out(heard.size, MOST_ECHOES)], reading_error(trace)
    f, virtual = trace.frequency[used], trace.virtual_height[used]
    weight = 1 / np.hypot(1, np.gradient(trace.virtual_height)[used] / STEEP)
    variance = step**2 / 12 + np.square(prior.NOISE)

    # An exercise is computed and rounded, or has noise like a real trace's, as its scatter shows.
    real_noise = np.interp(np.sqrt(variance), prior.REAL_ERROR, np.log(prior.REAL_ERROR_ODDS))
    real_noise += np.log(prior.NOISE_CHANCE)
    excess = np.log(variance / max(scatter, EXACT) ** 2).clip(0)
    noise = real_noise - f.size * (excess / 4) ** 2 - (np.inf if is_sounding else 0)
    noise = np.where(np.less_equal(prior.NOISE, EXACT), np.log(prior.NOISE_CHANCE), noise)

    largest = HOPELESS * max(EXACT, step / np.sqrt(12) if is_sounding else scatter)
    if scatter > largest and f.size == MOST_ECHOES:  # among fewer, a bend passes for scatter
        return None
    fitted = partial(_fit, f, virtual, weight, largest)
    formulas = fitted(COMMON, field, 0)
    if field and field_free_odds:
        formulas += fitted(COMMON, None, 0)
    misfit = min((each.residual.var() for each in formulas), default=np.inf)
    if misfit > 2 * variance[1] and scatter < EXACT:
        formulas += fitted(RARE, field, 0) + fitted(COMMON + RARE, field, trace.frequency[0])
    if not formulas:
        return None

    # A row for each formula, and a column for each size of the noise.
    usual = np.where([each.field == field for each in formulas], 1, field_free_odds)
    squares = np.array([[each.residual @ each.residual] for each in formulas])
    cost = squares / variance + (f.size - PARAMETERS) * np.log(variance)
    evidence = np.log(usual / usual.sum())[:, np.newaxis] + noise - cost / 2
    best, likeliest = np.unravel_index(evidence.argmax(), evidence.shape)
    real = real_noise + _real_evidence(f, weight, formulas[best], variance)
    odds = np.logaddexp.reduce(evidence, None) - np.logaddexp.reduce(real)
    spacing = np.diff(trace.frequency).mean()
    span = f[-1] / max(f[0] - spacing, 1e-9)
    by_span = np.interp(span, prior.TEXTBOOK_SPAN, np.log(prior.TEXTBOOK_ODDS))
    odds += by_span * min(prior.SWEEP_STEP / spacing, 1)
    chance = float(expit(odds + is_sounding * np.log(prior.DATED_TEXTBOOK)))
    if chance < prior.NEGLIGIBLE:
        return None
    share = softmax(evidence).sum(axis=1)
    kept = np.flatnonzero(share > prior.NEGLIGIBLE)
    share, error = share[kept] / share[kept].sum(), float(np.sqrt(variance[likeliest]))
    return Textbook(chance, [formulas[k] for k in kept], share, error)


def _real_evidence(f: Array, weight: Array, formula: Formula, variance: Array) -> Array:
    """ln of the likelihood of the formula's residual, if a Gaussian process and noise made it."""
    axes = np.linalg.qr(formula.design, "complete")[0][:, PARAMETERS:]  # what it cannot fit
    apart = np.log(f / f[:, np.newaxis]) / prior.DEPARTURE_SCALE
    covariance = prior.DEPARTURE**2 * np.exp(-(apart**2) / 2) * np.outer(weight, weight)
    sizes, modes = np.linalg.eigh(axes.T @ covariance @ axes)
    total = variance[:, np.newaxis] + sizes.clip(0)
    return -np.sum((formula.residual @ axes @ modes) ** 2 / total + np.log(total), axis=1) / 2


def _fit(
    f: Array,
    virtual: Array,
    weight: Array,
    largest: float,
    shapes: Sequence[Shape],
    field: Field | None,
    base: float,
) -> list[Formula]:
    """Each shape's least-squares formula, unless its rms misfit exceeds `largest` km.

    h′ is linear in the top and the scale. fc is found on a grid, and then by Gauss–Newton steps.
    """
    sounder = Sounder(f, field, low=base)

    def traces(margins: Array) -> Array:
        fc = f[-1] * (1 + np.exp(margins))[..., np.newaxis, np.newaxis]
        return sounder.virtual_height(
            lambda plasma: np.array([s(plasma / c) for s, c in zip(shapes, fc, strict=True)])
        )

    misfit = fit(traces(np.tile(_MARGINS, (len(shapes), 1)))[:, :, np.newaxis], virtual)[2]
    margin, nudge = _MARGINS[misfit.argmin(axis=1)], 1e-3
    for _step in range(8):
        here, beside = traces(margin[:, np.newaxis] + [0, nudge]).swapaxes(0, 1)
        design = np.dstack([1 + 0 * here, here, (beside - here) / nudge]) * weight[:, np.newaxis]
        (_top, scale, pull), residual = _least_squares(design, virtual * weight)
        step = np.clip(pull / np.maximum(scale, 1e-9), -1, 1)
        step = np.clip(margin + step, *_MARGINS[[0, -1]]) - margin
        margin = margin + step
        unsettled = np.abs(scale) * step**2 / 4  # km; about what the next step could still gain
        is_hopeless = residual.std(axis=1) > largest + unsettled
        if is_hopeless.all():
            return []
        if (is_hopeless | (unsettled < largest / 100)).all():
            break
    design[..., 1] = traces(margin[:, np.newaxis])[:, 0] * weight
    (top, scale), residual = _least_squares(design[..., :2], virtual * weight)
    fits = zip(shapes, f[-1] * (1 + np.exp(margin)), top, scale, residual, design, strict=True)
    formulas = [Formula(field, base, *each) for each in fits]
    return [each for each in formulas if each.scale > 0 and each.residual.std() < largest]


def _least_squares(design: Array, values: Array) -> tuple[Array, Array]:
    """A row for each coefficient of a stack of linear fits, and a row of residuals for each fit."""
    solution = np.linalg.pinv(design, 1e-9) @ values
    return solution.T, values - (design @ solution[..., np.newaxis])[..., 0]
