"""Supply what the ionogram does not show, so that a method has a whole trace to invert."""

from dataclasses import dataclass, replace

import numpy as np

from ionoteach.arrays import Array
from ionoteach.inversion.band import reading_error
from ionoteach.inversion.gap import lowest_echoes
from ionoteach.inversion.peak import critical_frequency
from ionoteach.inversion.regions import E_CEILING
from ionoteach.inversion.start import extrapolate, starts_abruptly
from ionoteach.inversion.valley import USUAL_ZENITH_ANGLE, Underside, model_e_layer, strip
from ionoteach.language import _
from ionoteach.physics.magnetoionic import Field
from ionoteach.physics.trace import Trace

CLEARANCE = 0.97  # an unseen foE lies at least this far below the first F echo


@dataclass(frozen=True)
class Layer:
    """One layer's echoes, and the `whole` trace that has no ionisation below its start."""

    echoes: Trace
    whole: Trace
    error: float  # km, of one reading
    critical_frequency: float | None
    doubt: float = 0.0  # km, of the true height at the first echo
    underside: Underside | None = None
    notes: tuple[str, ...] = ()


def as_seen(trace: Trace, field: Field | None) -> Layer:
    """The layer with nothing added."""
    error = reading_error(trace)
    return Layer(trace, trace, error, critical_frequency(trace, field, error))


def held(layer: Layer) -> Layer:
    """The start that holds the first echo's height."""
    note = _(
        "The first echo's height is held below {f:g} MHz, as if no ionisation lay beneath it. "
        "If some does, the heights are too high.",
        f=layer.echoes.frequency[0],
    )
    return replace(layer, notes=(note,))


def started(layer: Layer, sun: tuple[float, float] | None, field: Field | None) -> Layer:
    """The automatic start. `sun` is the zenith angle and the expected foE, if they are known."""
    trace = layer.echoes
    first = trace.frequency[0]
    if first == 0:
        return layer
    in_f_region = trace.virtual_height.min() > E_CEILING and first > 0.5
    if in_f_region and sun is not None:
        zenith, foe = sun[0], min(sun[1], CLEARANCE * first)
        note = _(
            "No E trace is seen, so a model E layer for this time and place is assumed, with "
            "foE = {f:.2f} MHz.",
            f=foe,
        )
        return _on_model(layer, strip(trace, model_e_layer(foe), zenith, field), note)

    lowest = lowest_echoes(trace, 1.5 * first, 2)[1]
    if in_f_region and lowest[0] - lowest.min() > 5 + 3 * layer.error:
        trials = [
            strip(trace, model_e_layer(fraction * first), USUAL_ZENITH_ANGLE, field)
            for fraction in (0.6, 0.7, 0.8, 0.87, 0.93, CLEARANCE)
        ]
        best = min(trials, key=lambda trial: trial.gap.misfit)
        note = _(
            "The trace falls at first, as it does above a lower layer, so a model E layer is "
            "assumed, with foE = {f:.2f} MHz.",
            f=best.frequency[-1],
        )
        return _on_model(layer, best, note)

    tail = extrapolate(trace, layer.critical_frequency, field)
    if starts_abruptly(trace, tail, field):
        note = _(
            "The trace leaps up from {f:g} MHz as it does above a sharp base, so no ionisation "
            "is assumed beneath it.",
            f=first,
        )
        return replace(layer, notes=(note,))
    note = _("Below {f:g} MHz there is no echo: the trace's own shape is continued.", f=first)
    doubt = tail.doubt + tail.misfit
    return replace(layer, whole=tail.fill(trace), doubt=doubt, notes=(note,))


def above(layer: Layer, underside: Underside) -> Layer:
    """The F layer as it stands on an E layer and valley."""
    note = _(
        "A model valley {width:.0f} km wide lies above the E peak, and a rising curve bridges "
        "the gap from {foot:.2f} to {f:.2f} MHz.",
        width=underside.valley_width,
        foot=underside.frequency[-1],
        f=layer.echoes.frequency[0],
    )
    return replace(
        layer,
        whole=underside.gap.fill(underside.stripped),
        doubt=underside.gap.doubt + underside.valley_width / 2,
        underside=underside,
        notes=(note,),
    )


def _on_model(layer: Layer, underside: Underside, note: str) -> Layer:
    layer = above(layer, underside)
    return replace(layer, doubt=layer.doubt + 10, notes=(note, *layer.notes))


def e_critical_frequency(e: Layer, first_f_echo: float, known: list[float | None]) -> float:
    """foE: the first of the `known` values that can be, kept between the E and F traces."""
    last = e.echoes.frequency[-1]
    margin = min((first_f_echo - last) / 2, 0.005 * last)
    foe = next((value for value in known if value and value >= 0.98 * last), 1.02 * last)
    return float(np.clip(foe, last + margin, max(CLEARANCE * first_f_echo, last + margin)))


def below_f(underside: Underside, fv: Array) -> Array:
    """True heights (km) in the E layer's table."""
    return np.interp(fv, underside.frequency, underside.height)
