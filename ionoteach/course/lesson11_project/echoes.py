"""The project's ionogram, which a notebook carries as code so that it runs again anywhere."""

from ionoteach.arguments import Refusal
from ionoteach.course.lesson11_project.record import own_record
from ionoteach.language import _
from ionoteach.measured.ionogram import Ionogram
from ionoteach.trace import Trace

EXAMPLE_SEED = "1"  # the one that the stored notebook was run with


def project_ionogram(
    source: str, seed: int | str, loaded: Ionogram | None, pasted: Ionogram | None
) -> Ionogram:
    """The ionogram of the `seed`, or the one that the student has `pasted` into the notebook.

    What was `loaded` from a table or a picture is never used directly, only printed as the code to
    paste. So no project can be finished that needs a file which is not handed in with it.
    """
    if source not in ("seed", "table", "picture"):
        raise Refusal(_('source must be "seed", "table" or "picture".'))
    if str(seed).strip() in (EXAMPLE_SEED, ""):
        print(_("⚠ The seed is not yours yet. Set it to your student number before you hand in."))
    if source == "seed":
        return own_record(seed).ionogram
    if loaded and loaded.traces and (pasted is None or as_code(pasted) != as_code(loaded)):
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
    layers = [f"{name!r}: {_trace(trace)}" for name, trace in ionogram.traces.items()]
    field, critical = ionogram.field, ionogram.critical_frequencies
    parts = {
        "traces": "{" + ",\n        ".join(layers) + "}",
        "x_trace": ionogram.x_trace and _trace(ionogram.x_trace),
        "field": field and f"it.Field({field.gyrofrequency:.4f}, {field.dip:.4f})",
        "time": ionogram.time and f'"{ionogram.time}"',
        "latitude": ionogram.latitude,
        "longitude": ionogram.longitude,
        "sunspot_number": ionogram.sunspot_number,
        "critical_frequencies": {name: float(f) for name, f in critical.items()} or None,
    }
    lines = [f"    {name}={code}," for name, code in parts.items() if code is not None]
    return "\n".join(["my_echoes = it.Ionogram(", *lines, ")"])


def _trace(trace: Trace) -> str:
    f, height = trace.frequency.round(4).tolist(), trace.virtual_height.round(4).tolist()
    return f"it.Trace(\n            {f},\n            {height})"
