"""Lesson 4's explorers: controls wired to its figures."""

from ionoteach.course.common.controls import menu, slider
from ionoteach.course.common.live import Live
from ionoteach.course.lesson4_orthogonality.figures import (
    GRAM_DEGREE,
    TEST_DEGREE,
    exactness_scene,
    gram_scene,
)
from ionoteach.language import _


def gram_explorer() -> Live:
    """Choose two functions of a family, and see the integral of their product.

    For an orthonormal family it is 1 or 0, equations (2-2) and (2-3).

    Returns
    -------
    Live
        Sliders for the degrees `m` and `n`, and a menu of families.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.gram_explorer()
    >>> explorer.sliders["m"].value = 3
    >>> print(explorer.sentence)
    For m = 3 and n = 3, the shaded area above the axis minus that below is 1.000.
    """
    families = {"Legendre": "legendre", _("plain powers"): "powers", _("cosines"): "cosines"}
    return Live(
        gram_scene,
        sliders={"m": slider("m", 1, 0, GRAM_DEGREE), "n": slider("n", 3, 0, GRAM_DEGREE)},
        choices={"family": menu(_("functions"), families)},
    )


def exactness_explorer() -> Live:
    """Find the degree m at which the mean over n nodes stops being exact.

    By (3-20), that degree is 2n.

    Returns
    -------
    Live
        Sliders for the number of nodes `n` and the cosine's degree `m`.

    Examples
    --------
    >>> from ionoteach import widgets
    >>> explorer = widgets.exactness_explorer()
    >>> explorer.sliders["m"].value = 8
    >>> print(explorer.sentence)
    With n = 4 and m = 8, the mean at the nodes is −1 and the true mean is 0.
    """
    return Live(
        exactness_scene,
        sliders={"n": slider("n", 4, 1, TEST_DEGREE // 2), "m": slider("m", 3, 0, TEST_DEGREE)},
    )
