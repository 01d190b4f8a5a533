"""The project's ionogram: a student's synthetic one, or their own echoes carried as code."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Refusal
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram, Record
from ionoteach.measured.synthetic import synthetic_record
from ionoteach.trace import Trace

#: How much foF2 (MHz), hmF2 and the scale height (km) differ from day to day.
DAY_TO_DAY = (0.5, 15, 3)
#: The seeds that the notebook has been shipped with.
EXAMPLE_SEEDS = ("", "1")


def own_record(seed: int | str) -> Record:
    """A synthetic sounding over Kototabang, at an hour and with an F2 layer that `seed` chooses.

    The same seed always gives the same record. Stray spaces in it are ignored.

    Parameters
    ----------
    seed : int or str
        A student's number or name.

    Returns
    -------
    Record
        Its `station_profile` is the true profile: heights in km, and plasma frequencies in MHz.

    Examples
    --------
    >>> from ionoteach.exercises import own_record
    >>> own_record(2310442015).ionogram.time == own_record("2310442015").ionogram.time
    True
    """
    if not isinstance(seed, int | np.integer | str):
        raise Refusal(_("The seed must be a whole number, or a text in quotes."))
    random = np.random.default_rng(list(_tidy(seed).encode()))
    return synthetic_record(random.integers(96) / 4, random, DAY_TO_DAY)


def _tidy(seed: int | str) -> str:
    """A number, such as H021191001, with no spaces, or a name with one between its words."""
    text = str(seed)
    return ("" if any(map(str.isdigit, text)) else " ").join(text.split())


def project_ionogram(
    source: str, seed: int | str, loaded: Ionogram | None, pasted: Ionogram | None
) -> Ionogram:
    """The ionogram of the `seed`, or the one that the student has `pasted` into the notebook.

    What was `loaded` from a table or a picture is never used directly, only printed as the code to
    paste. So no project can be finished that needs a file which is not handed in with it.
    """
    if source not in ("seed", "table", "picture"):
        raise Refusal(_('source must be "seed", "table" or "picture".'))
    if _tidy(seed) in EXAMPLE_SEEDS:
        print(_("⚠ The seed is not yours yet. Fill in your student number before you hand in."))
    if source == "seed":
        return own_record(seed).ionogram
    if loaded and loaded.traces and (pasted is None or not _holds(pasted, loaded)):
        advice = _("Copy this code over the cell that sets my_echoes, and run the notebook again.")
        print(advice, as_code(loaded), sep="\n\n", end="\n\n")
        if pasted is None:
            raise Refusal(advice)
        print(_("⚠ my_echoes differs from your table or picture. The project uses my_echoes."))
    if pasted is None:
        raise Refusal(_("No echoes yet. Check the file's name, or click your own picture."))
    return pasted


def as_code(ionogram: Ionogram) -> str:
    """The statement that sets `my_echoes` to `ionogram`, with its echoes to four decimals."""
    to_fill_in = ("time", "latitude", "longitude")
    parts = _parts(ionogram).items()
    lines = [
        f"    {name}={code}," for name, code in parts if code is not None or name in to_fill_in
    ]
    return "\n".join(["my_echoes = it.Ionogram(", *lines, ")"])


def _holds(pasted: Ionogram, loaded: Ionogram) -> bool:
    """Whether all that was loaded is in the pasted code. The student may add a time or a place."""
    return all(code in (None, _parts(pasted)[name]) for name, code in _parts(loaded).items())


def _parts(ionogram: Ionogram) -> dict[str, object]:
    """The code of each of its arguments, or None."""
    layers = [f"{name!r}: {_trace(trace)}" for name, trace in ionogram.traces.items()]
    field, critical = ionogram.field, ionogram.critical_frequencies
    return {
        "traces": "{" + ",\n        ".join(layers) + "}",
        "x_trace": ionogram.x_trace and _trace(ionogram.x_trace),
        "field": field and f"it.Field({field.gyrofrequency:.4f}, {field.dip:.4f})",
        "time": ionogram.time and f'"{ionogram.time}"',
        "time_doubt": repr(ionogram.time_doubt) if ionogram.time_doubt else None,
        "latitude": ionogram.latitude,
        "longitude": ionogram.longitude,
        "sunspot_number": ionogram.sunspot_number,
        "critical_frequencies": {name: float(f) for name, f in critical.items()} or None,
    }


def _trace(trace: Trace) -> str:
    f, height = trace.frequency.round(4).tolist(), trace.virtual_height.round(4).tolist()
    return f"it.Trace(\n            {f},\n            {height})"
