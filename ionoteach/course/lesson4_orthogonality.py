"""Lesson 4's figures and explorers."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from ionoteach.arguments import Array
from ionoteach.drawing.controls import menu, slider
from ionoteach.drawing.live import Live
from ionoteach.drawing.style import (
    BLACK,
    GUIDE,
    ORANGE,
    OTHER,
    READING,
    RESULT,
    SHADE,
    TRACE,
    TRUTH,
    Picture,
    Scene,
    moving,
    panels,
    styled,
)
from ionoteach.language import _, number
from ionoteach.quadrature import gauss_christoffel

#: The highest degree in the Gram matrix, and in the test of exactness.
GRAM_DEGREE, TEST_DEGREE = 5, 24


@styled
def weights_figure(n: int = 6) -> Picture:
    """The nodes and weights of Legendre's rule and of Chebyshev's.

    Both are sums (2-4) on [−1, 1]. Chebyshev's weights are all π/n, equation (3-23).

    Parameters
    ----------
    n : int
        The number of nodes.

    Returns
    -------
    Picture
        Weight against node, for Legendre on the left and Chebyshev on the right.

    Examples
    --------
    >>> from ionoteach import figures
    >>> figure = figures.weights_figure(2)
    >>> figure.axes[1].lines[0].get_ydata().round(4).tolist()
    [1.5708, 1.5708]
    """
    figure, (left, right) = panels(2, height=3.0, sharey=True)
    left.set(title="Legendre: $w = 1$", ylabel=_(r"weight $\lambda_k$"))
    right.set_title(r"Chebyshev: $w = 1/\sqrt{1-x^2}$")
    rules = [gauss_christoffel(w, -1, 1, n) for w in (lambda x: 1, lambda x: (1 - x**2) ** -0.5)]
    for axes, rule in zip((left, right), rules, strict=True):
        axes.vlines(rule.nodes, 0, rule.weights, color=BLACK)
        axes.plot(rule.nodes, rule.weights, **READING)
        axes.set(xlim=(-1.05, 1.05), ylim=(0, 4.2 / n), xlabel=_("node $x_k$"))
        axes.set_xticks([-1, -0.5, 0, 0.5, 1])
    right.axhline(np.pi / n, **GUIDE)
    right.text(0, 1.06 * np.pi / n, r"$\pi/n$", ha="center", va="bottom")
    return figure


def gram_scene(family: str) -> Scene:
    """Two functions of a family, their product, and the integrals of all such products."""
    figure, (curves, matrix) = panels(2, height=3.7, width_ratios=[3, 2])
    low, high = (0, np.pi) if family == "cosines" else (-1, 1)
    rule = gauss_christoffel(lambda x: 1, low, high, 30)
    at_nodes = _family(family, rule.nodes)
    gram = (at_nodes * rule.weights @ at_nodes.T).round(9) + 0.0  # adding 0 turns −0 into 0
    frame = _draw_matrix(matrix, gram)

    x = np.linspace(low, high, 200)
    functions = _family(family, x)
    area = Polygon([(0, 0)], facecolor=SHADE, animated=True)
    curves.add_patch(area)
    first, second = moving(curves, TRACE, label="$p_m$"), moving(curves, OTHER, label="$p_n$")
    product = moving(curves, TRUTH, label=_("their product"))
    top = 1.3 * np.abs(functions).max()
    curves.set(xlim=(low, high), ylim=(-top, top))
    curves.set_xlabel(_(r"$\theta$ (radians)") if family == "cosines" else "$x$")
    curves.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, borderaxespad=0)

    def move(m: int, n: int) -> str:
        first.set_data(x, functions[m])
        second.set_data(x, functions[n])
        product.set_data(x, functions[m] * functions[n])
        area.set_xy([(low, 0), *zip(x, functions[m] * functions[n], strict=True), (high, 0)])
        frame.set_xy((n - 0.5, m - 0.5))
        return _(
            "For m = {m} and n = {n}, the shaded area above the axis minus that below is "
            "{area:.3f}.",
            m=m,
            n=n,
            area=gram[m, n],
        )

    return Scene(figure, move)


def exactness_scene() -> Scene:
    """cos mθ at the n nodes, and the rule's error for every degree up to m."""
    figure, (wave, errors) = panels(2, height=3.4)
    theta, degrees = np.linspace(0, np.pi, 400), np.arange(TEST_DEGREE + 1)
    curve = moving(wave, TRUTH, linewidth=1.5, label=r"$\cos m\theta$")
    points = moving(wave, READING, label=_("at the nodes"))
    level = moving(wave, RESULT, label=_("mean"))
    wave.set(xlim=(0, np.pi), ylim=(-1.15, 1.15), xlabel=_(r"$\theta$ (radians)"))
    wave.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=3,
        borderaxespad=0,
        columnspacing=1,
        handlelength=1.8,
    )
    every = moving(errors, TRUTH, linestyle="", marker="o", markersize=5)
    chosen = moving(errors, READING, marker="s", markersize=12, fillstyle="none", markeredgewidth=2)
    chosen.set_markeredgecolor(ORANGE)
    errors.set(xlim=(-1, TEST_DEGREE + 1), ylim=(-1.15, 1.15), xticks=degrees[::4])
    errors.set(xlabel=_("degree $m$"), title=_("Mean at the nodes minus true mean"))

    def move(n: int, m: int) -> str:
        nodes = (2 * np.arange(1, n + 1) - 1) * np.pi / (2 * n)
        means = np.cos(np.outer(degrees, nodes)).mean(axis=1).round(9) + 0.0
        true_means = np.sinc(degrees).round(9) + 0.0
        curve.set_data(theta, np.cos(m * theta))
        points.set_data(nodes, np.cos(m * nodes))
        level.set_data([0, np.pi], [means[m]] * 2)
        every.set_data(degrees[: m + 1], (means - true_means)[: m + 1])
        chosen.set_data([m], [means[m] - true_means[m]])
        return _(
            "With n = {n} and m = {m}, the mean at the nodes is {mean:g} and the true mean is "
            "{true:g}.",
            n=n,
            m=m,
            mean=means[m],
            true=true_means[m],
        ).replace("-1", "−1")

    return Scene(figure, move)


def _family(family: str, x: Array) -> Array:
    """The normalised functions of degree 0 to GRAM_DEGREE, one a row."""
    m = np.arange(GRAM_DEGREE + 1)[:, np.newaxis]
    if family == "cosines":
        return np.sqrt(np.where(m, 2, 1) / np.pi) * np.cos(m * x)
    if family == "legendre":
        return gauss_christoffel(lambda x: 1, -1, 1, GRAM_DEGREE).polynomials(x)
    return np.sqrt(m + 0.5) * x**m


def _draw_matrix(axes: Axes, gram: Array) -> Rectangle:
    """Draw `gram`, and return the frame that marks one of its entries."""
    axes.imshow(gram, cmap="Blues", vmin=0, vmax=1.1, aspect="auto")
    for (m, n), value in np.ndenumerate(gram):
        colour = "white" if value > 0.7 else BLACK
        axes.text(n, m, number(value, ".2g"), ha="center", va="center", color=colour, size=11)
    axes.set(xlabel="$n$", ylabel="$m$", xticks=range(len(gram)), yticks=range(len(gram)))
    axes.set_title(_("Gram matrix"))
    axes.grid(False)
    frame = Rectangle((0, 0), 1, 1, fill=False, color=ORANGE, linewidth=4, animated=True)
    axes.add_patch(frame)
    frame.set_clip_on(False)
    return frame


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
