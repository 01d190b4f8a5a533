"""One sounding: what was measured, where and when."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from datetime import datetime

from ionoteach.arguments import Refusal, finite
from ionoteach.language import _
from ionoteach.propagation.magnetoionic import Field, acting_field
from ionoteach.trace import Trace

_LIMITS = {"latitude": 90, "longitude": 360, "sunspot_number": 1000}


@dataclasses.dataclass(frozen=True)
class Ionogram:
    """The traces of one sounding, and all else that an inversion may use.

    Parameters
    ----------
    traces : dict of Trace, or Trace
        The ordinary ray's traces in MHz and km, keyed by layer: "E", "F1" and "F2".
    field : Field, optional
        The magnetic field. Without it, `invert` computes one from the place, if that is given.
    time : datetime or str, optional
        In UT, such as "2024-03-21 05:30". With the place, it tells how high the sun stood.
    latitude, longitude : float, optional
        In degrees north and east.
    sunspot_number : float, optional
        The smoothed sunspot number. Without it, 60 is assumed.
    critical_frequencies : dict of float, optional
        Those read off the ionogram, in MHz, keyed by layer. Only that of "E" is used.
    x_trace : Trace, optional
        The extraordinary ray's trace of the F region.

    Examples
    --------
    >>> trace = Trace([2, 4, 6], [210, 240, 310])
    >>> Ionogram(trace, time="2024-03-21 05:30", latitude=-0.9, longitude=100.4).time.hour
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

    def __post_init__(self) -> None:
        if isinstance(self.traces, Trace):
            object.__setattr__(self, "traces", {"trace": self.traces})
        traces = self.traces.values() if isinstance(self.traces, Mapping) else [None]
        if not all(isinstance(trace, Trace) for trace in traces):
            raise Refusal(_("Each trace of an ionogram must be a Trace."))
        if not isinstance(self.x_trace, Trace | None):
            raise Refusal(_("x_trace must be a Trace."))
        if not isinstance(self.critical_frequencies, Mapping):
            raise Refusal(_('critical_frequencies must be keyed by layer, as in {"E": 3}.'))
        finite(list(self.critical_frequencies.values()), "critical_frequencies")
        acting_field(self.field)
        object.__setattr__(self, "time", _as_time(self.time))
        for name, limit in _LIMITS.items():
            value = getattr(self, name)
            if value is not None and (finite(value, name).ndim or abs(value) > limit):
                raise Refusal(
                    _("{name} must be one number within ±{limit}.", name=name, limit=limit)
                )


def _as_time(time: object) -> datetime | None:
    if isinstance(time, datetime | None):
        return time
    try:
        if ":" in str(time):  # a date alone would pass for midnight
            return datetime.fromisoformat(str(time).strip())
    except ValueError:
        pass
    raise Refusal(_('time must be a date and an hour, such as "2024-03-21 05:30".'))
