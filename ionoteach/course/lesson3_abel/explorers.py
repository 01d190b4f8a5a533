"""Lesson 3's explorers: controls wired to its figures."""

from ionoteach.course.common.controls import layer_menu, slider
from ionoteach.course.common.live import Live
from ionoteach.course.lesson3_abel.figures import angle_scene, kernel_scene


def kernel_explorer() -> Live:
    """Move the two ends of the inner integral of (3-5), and watch its area.

    Returns
    -------
    Live
        Sliders for the `plasma_frequency` and for `fv`, in MHz.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.kernel_explorer()
    >>> explorer.sliders["fv"].value = 6
    >>> print(explorer.sentence)
    From F = 12.25 to 36.00 MHz², numerical integration gives an area of 3.14159.
    """
    return Live(
        kernel_scene,
        sliders={
            "plasma_frequency": slider("fɴ (MHz)", 3.5, 0, 5.75, 0.25),
            "fv": slider("fᵥ (MHz)", 5, 4, 6, 0.25),
        },
    )


def angle_explorer() -> Live:
    """Move fv, and see the true height as the mean of the trace over an angle.

    That mean is equation (3-12).

    Returns
    -------
    Live
        A slider for `fv` in MHz, and a menu of layers.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.angle_explorer()
    >>> explorer.sliders["fv"].value = 5.6
    >>> print(explorer.sentence)
    At f_v = 5.60 MHz the echo gives h′ = 287.9 km. The mean over θ is 240.0 km, ...
    """
    return Live(
        angle_scene,
        sliders={"fv": slider("fᵥ (MHz)", 6, 0.5, 6.9, 0.1)},
        choices={"layer": layer_menu("parabolic", "linear", "kink")},
    )
