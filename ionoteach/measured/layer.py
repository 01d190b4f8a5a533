"""The true heights of one layer by the chosen method, and the 90% interval about them."""

from dataclasses import dataclass, replace

import numpy as np

from ionoteach.arguments import Array
from ionoteach.language import _
from ionoteach.measured import prior
from ionoteach.measured.readings import CUSP, EXACT, Readings, cusp, gaps, sharpened
from ionoteach.measured.unseen import Unseen
from ionoteach.methods.lamination import lamination_height
from ionoteach.methods.shapes import polynomial_height
from ionoteach.propagation.magnetoionic import Field
from ionoteach.rule import angles, true_height, weights
from ionoteach.trace import Trace, limited_spline

LADDER = (40, 80, 160)  # the values of n that are tried in turn
TOLERANCE = 0.005  # km; on top of half the reading error
FINE_STEP = 5.0  # km; where the trace climbs or falls by more, the profile gets further rows
MOST_PARTS = 8  # into which the step between two echoes is cut for that
SMALL_FALL = 0.5  # km; a smaller fall is only levelled
NINETY = 1.645  # standard errors, either way, that hold nine cases in ten


@dataclass(frozen=True)
class Options:
    """The choices of `invert`."""

    field: Field | None
    start: str = "auto"
    method: str = "kelso"
    n: int | None = None

    @property
    def is_default(self) -> bool:
        return self == Options(self.field)

    @property
    def top_node(self) -> float:
        """The highest frequency that is read, as a fraction of fv."""
        return np.cos(angles(self.n)[0]) if self.n and self.method == "kelso" else 1.0


@dataclass(frozen=True)
class InvertedLayer:
    """True heights (km) at rising frequencies, and what the last doubling of n did to them."""

    readings: Readings
    unseen: Unseen
    frequency: Array
    height: Array
    change: float = 0.0
    notes: tuple[str, ...] = ()
    fall: tuple[float, float] = (0, 0)  # the km by which the method's heights fell, and the MHz

    def at(self, f: Array) -> Array:
        return np.interp(f, self.frequency, self.height)


def true_heights(readings: Readings, unseen: Unseen, fv: Array, options: Options) -> InvertedLayer:
    """The layer at each echo and each `fv` within it. Below the first echo it is the `unseen`."""
    layer = _solve(readings, unseen, _rows(readings.trace), fv, options)
    if options.is_default and layer.fall[0] > SMALL_FALL:  # as it does beyond too broad a cusp
        tip = cusp(readings.trace, readings.error)
        unseen = replace(unseen, whole=sharpened(unseen.whole, tip))
        return _solve(readings, unseen, _rows(sharpened(readings.trace, tip)), fv, options)
    return layer


def _solve(
    readings: Readings, unseen: Unseen, rows: Array, fv: Array, options: Options
) -> InvertedLayer:
    whole, field, echoes = unseen.whole, options.field, readings.trace.frequency
    f = np.union1d(rows, np.clip(fv, echoes[0], echoes[-1] / options.top_node))
    f[0] = max(f[0], f[1] * 1e-9)  # the rule needs an fv above zero
    change, notes = 0.0, []
    if options.method == "lamination":
        height = lamination_height(whole, f, field)
    elif options.method == "polynomial":
        height = polynomial_height(whole, f, field)
    elif options.n:
        height = np.asarray(true_height(whole, f, options.n, field=field))
    else:
        height, n, change = _converged(whole, readings, f, field)
        notes.append(
            _(
                "The rule uses n = {n}; halving that moves no height by more than {change:.3f} km.",
                n=n,
                change=np.ceil(change * 1000) / 1000,
            )
        )
    if options.n and options.method != "kelso":
        notes.append(_("n belongs to the paper's rule; this method does not use it."))
    at_echoes = np.interp(echoes, f, height)
    fall = np.maximum.accumulate(at_echoes) - at_echoes
    if options.is_default:
        height = _levelled(f, height, rows, 1 / 2)
    below = unseen.levels < echoes[0]
    lower = np.maximum.accumulate(unseen.height[below]).clip(0, max(height[0], 0))
    f, height = np.append(unseen.levels[below], f), np.append(lower, height)
    worst = fall.max(), echoes[fall.argmax()]
    return InvertedLayer(readings, unseen, f, height, change, tuple(notes), worst)


def _rows(trace: Trace) -> Array:
    """The echoes' frequencies, and enough between them for a curve that gives the echoes back."""
    f, step = trace.frequency, np.abs(np.diff(trace.virtual_height))
    step = np.maximum(step, np.append(step[1:], 0))
    parts = np.maximum(np.ceil(step / FINE_STEP).clip(1, MOST_PARTS), 40 // f.size)
    ends = np.append(0, parts.cumsum())
    return np.interp(np.union1d(np.arange(ends[-1] + 1), ends[-1] - 1 / MOST_PARTS), ends, f)


def _levelled(f: Array, height: Array, rows: Array, raised: float) -> Array:
    """Heights that never fall, settled at `rows` so that no other `f` moves them.

    The share `raised` of a fall is mended by raising what follows it, and the rest by lowering.
    """
    fixed = np.interp(rows, f, height)
    lowered = np.minimum.accumulate(fixed[::-1])[::-1]
    fixed = raised * np.maximum.accumulate(fixed) + (1 - raised) * lowered
    below, above = np.searchsorted(rows, f, "right") - 1, np.searchsorted(rows[:-1], f)
    return np.maximum.accumulate(height.clip(fixed[below], fixed[above]))


def _converged(
    whole: Trace, readings: Readings, fv: Array, field: Field | None
) -> tuple[Array, int, float]:
    """True heights (km) at `fv`, the n that gave them, and the km that its last doubling moved any.

    The trace is interpolated against artanh(f/fc), in which its climb to the peak is straight.
    Noise or a narrow cusp would slip between the rule's readings, and make the heights ripple. So
    unless the trace is smooth, each reading is its mean over that reading's own step of θ.
    """
    fc = readings.critical_frequency or 1e3 * whole.frequency[-1]
    knots = np.arctanh(whole.frequency / fc)
    curve, tolerance = limited_spline(knots, whole.virtual_height), TOLERANCE + readings.error / 2
    area, watched = curve.antiderivative(), np.isin(fv, readings.trace.frequency)

    def at_nodes(n: int) -> Array:
        return curve(np.arctanh(np.outer(fv / fc, np.cos(angles(n)))).clip(knots[0]))

    def over_steps(n: int) -> Array:
        edges = np.arctanh(np.outer(fv / fc, np.cos(np.linspace(0, np.pi / 2, n // 2 + 1))))
        held = whole.virtual_height[0] * np.minimum(edges, knots[0])
        return np.diff(area(edges.clip(knots[0])) + held) / np.diff(edges)

    for read in (at_nodes, over_steps) if readings.error < EXACT else (over_steps,):
        height = np.full(fv.size, np.inf)
        for n in LADDER:
            previous, height = height, np.sum(weights(fv, n, field) * read(n), axis=1)
            if (change := float(np.abs(height - previous)[watched].max())) <= tolerance:
                return height, n, change
    return height, n, change


def interval(
    layer: InvertedLayer, lower: InvertedLayer | None, fv: Array, field_doubt: Array
) -> Array:
    """Rows of true height, low and high (km) at `fv`, for `layer` above the E layer `lower`.

    `field_doubt` says how far, from 0 to 1, to allow for a missing field, and for a needless one.
    """
    fv = np.maximum(fv, 1e-9)  # an echo at zero frequency has no readings to share
    height, (down, up) = layer.at(fv), _margins(layer, fv, field_doubt)
    if lower is not None:
        trace = lower.readings.trace
        first, top = trace.frequency[[0, -1]]
        e_layer = _margins(lower, np.minimum(fv, top), field_doubt)
        above = np.hypot([down, up], e_layer * prior.PROPAGATED_SHARE * _share(fv, 0, top))
        height = np.where(fv > top, height, lower.at(fv))
        down, up = np.where(fv > top, above, e_layer)
        ledge = prior.LEDGE * max(trace.virtual_height[0] - prior.BASE, 0)
        down = np.hypot(down, ledge * _share(fv, 0, first))
    return np.array([height, np.maximum(height - down, np.minimum(height, 0)), height + up])


def rising(f: Array, band: Array, rows: Array) -> Array:
    """The rows of `interval`, at rising `f`, with no fall: a bound binds its neighbours too."""
    height, low, high = band
    height = np.maximum.accumulate(height)
    low, high = _levelled(f, low, rows, 1), _levelled(f, high, rows, 0)
    return np.array([height, np.minimum(low, height), np.maximum(high, height)])


def _margins(layer: InvertedLayer, fv: Array, field_doubt: Array) -> Array:
    """Rows of how far (km) the truth may lie below, and above, one layer's own heights."""
    unseen, trace = layer.unseen, layer.readings.trace
    # Above the echoes that were fitted, an error made below them fades as 1/f.
    fading = np.minimum(unseen.levels[-1] / fv, 1)
    start = [np.interp(fv, unseen.levels, side) * fading for side in (unseen.down, unseen.up)]
    down, up = np.hypot(start, NINETY * _reading_error(layer, fv))
    at = cusp(trace, layer.readings.error)
    up += (fv >= at) * prior.HIDDEN_VALLEY * _share(fv, 0, at)  # it raises only what is above it
    # A field slows the echoes, and so puts the same layer lower.
    delay = np.minimum.accumulate(trace.virtual_height[::-1])[::-1] - layer.at(trace.frequency)
    delay = np.interp(fv, trace.frequency, delay).clip(0)
    down, up = np.array([down, up]) + np.outer(field_doubt, prior.FIELD_SHARE * delay)
    # No echo seems to come from lower down than it does.
    room = np.interp(fv, trace.frequency, trace.virtual_height) - layer.at(fv)
    room = room.clip(0) + 2 * NINETY * np.hypot(layer.readings.error, prior.RANGE_ERROR)
    return np.array([down, np.minimum(up, room)])


def _reading_error(layer: InvertedLayer, fv: Array) -> Array:
    """The standard error (km) that the rule's mean takes over from the readings."""
    f, virtual = layer.readings.trace.frequency, layer.readings.trace.virtual_height
    # σ² Σλ². No echo's weight λ exceeds the share of the top step, so neither does Σλ².
    variance = layer.readings.error**2 * _share(fv, np.maximum(fv - np.diff(f).mean(), 0), fv)
    for i in gaps(f):  # the trace may lie anywhere between a gap's two ends, or hide a cusp
        doubt = (abs(virtual[i + 1] - virtual[i]) / 2 + CUSP) / 2
        variance += (doubt * _share(fv, f[i], f[i + 1])) ** 2
    return np.sqrt(variance + (prior.RANGE_ERROR + layer.change / 4) ** 2)


def _share(fv: Array, low: Array | float, high: Array | float) -> Array:
    """The fraction of the rule's readings for `fv` that fall between `low` and `high` MHz."""
    return (np.arcsin(np.minimum(high / fv, 1)) - np.arcsin(np.minimum(low / fv, 1))) * 2 / np.pi
