"""The sliders and menus of the course."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal

import ipywidgets
from traitlets import CFloat, CInt, TraitError

from ionoteach.language import number

_LOOK = {
    "style": {"description_width": "initial"},
    "layout": {"width": "300px", "max_width": "calc(100% - 4px)"},
}


# ipywidgets sends each move back to the browser, which then redraws the slider before the picture.
class _IntSlider(ipywidgets.IntSlider):
    value = CInt().tag(sync=True, echo_update=False)


class _FloatSlider(ipywidgets.FloatSlider):
    value = CFloat().tag(sync=True, echo_update=False)


def slider(
    label: str, value: float, low: float, high: float, step: float = 1
) -> ipywidgets.ValueWidget:
    """A slider from `low` to `high`. It gives whole numbers if `step` is an int."""
    common = {"description": label, "continuous_update": True, **_LOOK}
    if isinstance(step, int):
        return _IntSlider(value, low, high, step, **common)
    exponents = (Decimal(f"{x:.10g}").as_tuple().exponent for x in (low, step))
    decimals = max(1, -int(min(exponents)))
    # live.js gives the number beside the slider its decimal comma.
    return _FloatSlider(
        value, min=low, max=high, step=step, readout_format=f".{decimals}f", **common
    )


def control_for(name: str, short: object, default: object) -> ipywidgets.ValueWidget | None:
    """The control that `ipywidgets.interact` makes of `short`, in the course's look, or None."""
    try:
        control = ipywidgets.interactive.widget_from_abbrev(short, default)
    except (TypeError, ValueError, TraitError):  # such as a range whose ends are swapped
        return None
    if control is None or isinstance(control, ipywidgets.fixed):
        return control
    if control is not short:
        if isinstance(control, ipywidgets.IntSlider | ipywidgets.FloatSlider):
            return slider(name, control.value, control.min, control.max, control.step)
        control.style.description_width = "initial"
    control.description = control.description or name
    return control


def menu(label: str, options: Mapping[str, object]) -> ipywidgets.Dropdown:
    """A menu from names to values, which starts on the first."""
    return ipywidgets.Dropdown(description=label, options=list(options.items()), **_LOOK)


def setting(control: ipywidgets.Widget) -> str:
    """A control's name and position, such as "n = 10". Empty for one that has no such words."""
    value = getattr(control, "label", getattr(control, "value", None))
    name = getattr(control, "description", "")
    if not name or not isinstance(value, str | int | float):
        return ""
    if isinstance(value, bool):
        return name if value else ""
    return f"{name} = {value if isinstance(value, str) else number(value)}"
