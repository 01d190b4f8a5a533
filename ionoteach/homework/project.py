"""What a student should have found in the project."""

from base64 import b64encode
from typing import Any

import ionoteach as it
from ionoteach.course.lesson11_project.echoes import own_record
from ionoteach.display import show_table
from ionoteach.language import _
from ionoteach.viewer.plots import project_figure


def expected(names: dict[str, Any]) -> dict[str, str]:
    """Words and a picture, for the ionogram among the variables that the project left."""
    try:
        seeded = names["source"] == "seed"
        record = own_record(names["seed"]) if seeded else None
        ionogram = record.ionogram if record else names["ionogram"]
        profile, best = it.invert(ionogram), it.invert(ionogram, names["fv"])
        truth = record.station_profile if record else None
        picture = project_figure(ionogram, profile, truth, seeded)
    except Exception as error:  # whatever the student left in those names
        return {"words": _("The project's ionogram is not there: {error}", error=repr(error))}
    columns: dict[str, Any] = {"f_v (MHz)": best.frequency, "h_T (km)": best.true_height}
    columns |= {"low (km)": best.low, "high (km)": best.high}
    lines = [f"source = {names['source']!r}, seed = {names.get('seed')!r}"]
    lines.append(repr(show_table(columns, [".2f", ".0f", ".0f", ".0f"])))
    if peak := profile.peak:
        columns = {"foF2 (MHz)": [peak.critical_frequency], "hmF2 (km)": [peak.height]}
        lines.append(repr(show_table(columns, [".1f", ".0f"])))
    words = "\n\n".join([*lines, *profile.notes])
    return {"words": words, "png": b64encode(picture._repr_png_()).decode()}
