"""One sounding: what was measured, where and when, and what else its file says."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from ionoteach.arguments import (
    LOWEST_ECHO,
    Array,
    Refusal,
    check_unit,
    finite,
    is_fill,
    non_negative,
    single,
)
from ionoteach.language import _
from ionoteach.measured.labels import Tags, label_tags
from ionoteach.measured.times import find_stamp
from ionoteach.propagation.magnetoionic import Field, acting_field
from ionoteach.trace import Trace

#: The key of a trace whose layer is not named.
UNNAMED = "trace"
_LIMITS = {"latitude": 90, "longitude": 360, "sunspot_number": 1000}


@dataclasses.dataclass(frozen=True)
class Ionogram:
    """The traces of one sounding, and all else that an inversion may use.

    Parameters
    ----------
    traces : dict of Trace, or Trace
        The ordinary wave's traces in MHz and km, keyed by layer: "E", "F1" and "F2". Names mean
        what they do in a table: "F" is "F2", "X" is the `x_trace`, and "Es" and "2F" are left out.
    field : Field, optional
        The magnetic field. Without it, `invert` computes one from the place, if that is given.
    time : datetime or str, optional
        Such as "2024-03-21 05:30" or "21 Maret 2024 12.30 WIB"; in UT unless it names a zone.
        With the place, it tells how high the sun stood.
    latitude, longitude : float, optional
        In degrees north and east.
    sunspot_number : float, optional
        The smoothed sunspot number. Without it, 60 is assumed.
    critical_frequencies : dict of float, optional
        Those read off the ionogram, in MHz, keyed by layer.
    x_trace : Trace, optional
        The extraordinary wave's trace of the F region.
    time_doubt : str, optional
        Why the time that a file states could not be used. `invert` then refuses a place alone.

    Examples
    --------
    >>> trace = Trace([2, 4, 6], [210, 240, 310])
    >>> Ionogram(trace, time="21 Mar 2024 12:30 WIB", latitude=-0.9, longitude=100.4).time.hour
    5
    """

    traces: Mapping[str, Trace]
    field: Field | None = None
    time: datetime | None = None
    latitude: float | None = None
    longitude: float | None = None
    sunspot_number: float | None = None
    critical_frequencies: Mapping[str, float] = dataclasses.field(default_factory=dict)
    x_trace: Trace | None = None
    time_doubt: str = dataclasses.field(default="", repr=False)

    def __post_init__(self) -> None:
        traces, x_trace = _by_layer(self.traces, self.x_trace)
        object.__setattr__(self, "traces", traces)
        object.__setattr__(self, "x_trace", x_trace)
        object.__setattr__(self, "critical_frequencies", _scaled(self.critical_frequencies))
        object.__setattr__(self, "time", _as_time(self.time))
        acting_field(self.field)
        for name, limit in _LIMITS.items():
            value = getattr(self, name)
            if value is not None and (finite(value, name).ndim or abs(value) > limit):
                raise Refusal(
                    _("{name} must be one number within ±{limit}.", name=name, limit=limit)
                )

    @property
    def trace(self) -> Trace:
        """The ordinary E and F echoes as one `Trace`, on which the paper's rule runs.

        Where two layers' traces overlap in frequency, the upper layer's echoes are kept.

        Examples
        --------
        >>> Ionogram({"E": Trace([1, 2], [100, 110]), "F2": Trace([3, 5], [220, 260])}).trace
        <Trace: 4 × h′, 1–5 MHz>
        """
        if not self.traces:
            raise Refusal(_("There is no E or F trace to invert."))
        f, height = np.empty((2, 0))
        for layer in self.traces.values():
            below = f < layer.frequency[0]
            f = np.append(f[below], layer.frequency)
            height = np.append(height[below], layer.virtual_height)
        joined = Trace(f, height)
        if fof2 := self.critical_frequencies.get("F2"):
            joined.critical_frequency = max(fof2, float(f[-1]))
        return joined


def check_invertible(ionogram: Ionogram, h0: float) -> None:
    """Refuse heights that still need their `h0` (km), and a place whose time is in doubt."""
    for trace in ionogram.traces.values():
        f, height = trace.frequency, trace.virtual_height + h0
        is_dimensionless = f[-1] <= 1 and height.max() < LOWEST_ECHO  # f/fc and h′/ym
        too_low = (f > 0) & (height >= 0) & (height < LOWEST_ECHO)
        if too_low.any() and not is_dimensionless:
            raise Refusal(
                _(
                    "The echo at {f:g} MHz comes from {height:g} km, below the ionosphere. If "
                    "the heights are measured from some h0, give it: h0=100, or --h0 100.",
                    f=f[too_low][0],
                    height=height[too_low][0],
                )
            )
    is_placed = None not in (ionogram.latitude, ionogram.longitude)
    if ionogram.time_doubt and ionogram.time is None and is_placed:
        cure = _("The heights depend on the time. Write it as 2024-03-21 12:00 WIB, or in UT.")
        raise Refusal(f"{ionogram.time_doubt} {cure}")


def _by_layer(
    given: Mapping[str, Trace] | Trace, x_trace: Trace | None
) -> tuple[dict[str, Trace], Trace | None]:
    """The ordinary traces under their usual names, lowest first, and the extraordinary one."""
    given = {UNNAMED: given} if isinstance(given, Trace) else given
    if not (isinstance(given, Mapping) and all(isinstance(t, Trace) for t in given.values())):
        raise Refusal(_("Each trace of an ionogram must be a Trace."))
    if not isinstance(x_trace, Trace | None):
        raise Refusal(_("x_trace must be a Trace."))
    used = {name: tags for name in given if not (tags := _tags(name)).why_unused()}
    is_alone = sum(tags.mode != "X" for tags in used.values()) == 1
    traces = {"X": x_trace} if x_trace else {}
    for name, (layer, mode) in used.items():
        key = "X" if mode == "X" else layer or (UNNAMED if is_alone else "F2")
        if key in traces:
            raise Refusal(_("“{name}” is a second {key} trace. Give one.", name=name, key=key))
        traces[key] = given[name]
    x_trace = traces.pop("X", None)
    if given and not traces:
        raise no_ordinary_trace(x_trace is not None)
    return dict(sorted(traces.items())), x_trace


def no_ordinary_trace(has_x: bool) -> Refusal:
    """For a sounding that has echoes, but none that can be inverted."""
    if not has_x:
        return Refusal(_("There is only sporadic E or a second hop. Add the E or F trace."))
    return Refusal(
        _(
            "This is the extraordinary (X) trace alone. An inversion needs the ordinary (O)"
            " trace, which ends at the lower frequency."
        )
    )


def _tags(name: object) -> Tags:
    tags = label_tags(str(name))
    if name != UNNAMED and not any(tags):
        raise Refusal(_("“{name}” is no layer (E, F1, F2) or mode (O, X).", name=name))
    return tags


def _scaled(given: Mapping[str, float]) -> dict[str, float]:
    """The critical frequencies under their layers' usual names, without fill values."""
    name = "critical_frequencies"
    if not isinstance(given, Mapping):
        raise Refusal(_('critical_frequencies must be keyed by layer, as in {"E": 3}.'))
    scaled = {}
    for label, value in given.items():
        layer, mode = _tags(str(label).removeprefix("fo"))
        frequency = finite(value, name)
        if mode != "X" and frequency.any() and not is_fill(frequency).all():
            check_unit(frequency, "frequency")
            scaled[layer or "F2"] = single(non_negative(frequency, name), name)
    return scaled


def _as_time(time: object) -> datetime | None:
    if isinstance(time, datetime | None):
        return time.astimezone(UTC) if time and time.tzinfo else time
    try:
        return find_stamp(str(time)).universal_time()
    except Refusal as doubt:
        rule = _('time must be a date and an hour, such as "2024-03-21 05:30".')
        raise Refusal(f"{doubt} {rule}" if any(find_stamp(str(time))[:2]) else rule) from None


@dataclass(frozen=True, eq=False)
class Record:
    """One sounding of a file: its ionogram, and what else the file says.

    Parameters
    ----------
    ionogram : Ionogram
        The traces. A record that is damaged or has no echoes has none, and its notes say why.
    station_profile : pair of arrays, optional
        The station's own inversion, as heights (km) and plasma frequencies (MHz) from the bottom
        to the peak, valley included. It is for comparison only, and stays outside `ionogram` so
        that no inversion can lean on it.
    notes : tuple of str
        What the reader left out or doubts. For a table, the first says what was read.
    station_name : str
        As an SAO record gives it, such as "Jicamarca (JI91J)".
    station_peak_height : float, optional
        The station's own hmF2 in km, for comparison only.

    Examples
    --------
    >>> import ionoteach as it
    >>> [record] = it.read_ionograms(b"f,h'\\n2,210\\n3,220")
    >>> list(record.ionogram.traces), record.station_profile
    (['trace'], None)
    """

    ionogram: Ionogram
    station_profile: tuple[Array, Array] | None = None
    notes: tuple[str, ...] = ()
    station_name: str = ""
    station_peak_height: float | None = None
