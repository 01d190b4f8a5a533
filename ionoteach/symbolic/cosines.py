"""The orthonormal cosines, their zeros, and their sums over the zeros: (3-13) to (3-20)."""

from sympy import Integral, KroneckerDelta, Sum, cos, oo, pi, sin, sqrt

from ionoteach.language import _
from ionoteach.symbolic.checker.steps import Step, Steps, cached_by_language
from ionoteach.symbolic.notation import j, k, m, n, node, p, theta


@cached_by_language
def cosine_steps() -> Steps:
    """Orthonormality for symbolic m and n, the nodes (3-15), and (3-20) for symbolic n and k.

    Returns
    -------
    Steps
        A dictionary of `Step` by name, in the order of the argument. A notebook shows it as
        formulas, and its `show(*names)` picks some out.

    Examples
    --------
    >>> cosine_steps()["orthonormal"].right
    KroneckerDelta(m, n)
    """
    steps = Steps()
    _orthonormality(steps)
    _sums_over_nodes(steps)
    return steps


def _orthonormality(s: Steps) -> None:
    half_turn, any_angle = (theta, 0, pi), (theta, -oo, oo)

    why = _("The first function is a constant.")
    s["constant"] = Step("3-13", why, p(0, theta), 1 / sqrt(pi), span=any_angle, kind="definition")

    why = _("The others are cosines, for $k = 1, 2, 3$ and so on.")
    s["cosine"] = Step("3-13", why, p(k, theta), sqrt(2 / pi) * cos(k * theta), kind="definition")

    why = _(r"Each cosine is a polynomial in $x = \cos\theta$, one degree above the one before.")
    recurrence = 2 * cos(theta) * cos(k * theta) - cos((k - 1) * theta)
    s["polynomial"] = Step("3-13", why, cos((k + 1) * theta), recurrence)

    why = _("The constant is normalised.")
    norm = Integral(p(0, theta) ** 2, half_turn)
    s["constant norm"] = Step("2-3", why, norm, 1, by=[s["constant"]])

    why = _("Every cosine integrates to zero, so it is orthogonal to the constant.")
    s["zero mean"] = Step("2-2", why, Integral(p(k, theta), half_turn), 0, by=[s["cosine"]])

    why = _("For all whole $m$ and $n$ from 1 up, the integral is 1 if $m = n$ and 0 if not.")
    overlap = Integral(p(m, theta) * p(n, theta), half_turn)
    s["orthonormal"] = Step("2-2, 2-3", why, overlap, KroneckerDelta(m, n), by=[s["cosine"]])


def _sums_over_nodes(s: Steps) -> None:
    nodes, degrees, term = (j, 1, n), (k, 1, 2 * n - 1), cos(k * node(j))

    why = _("The nodes are $n$ evenly spaced angles, numbered by $j$ from 1 to $n$.")
    s["nodes"] = Step("3-15", why, node(j), (2 * j - 1) * pi / (2 * n), kind="definition")

    why = _("They are the zeros of $p_n$.")
    s["zeros"] = Step("3-15", why, p(n, node(j)), 0, by=[s["cosine"], s["nodes"]])

    why = _(r"Each term is $\sin(jk\pi/n) - \sin((j-1)k\pi/n)$, so all cancel but $\sin k\pi$.")
    scaled = Sum(2 * sin(k * pi / (2 * n)) * term, nodes)
    s["telescope"] = Step("3-20", why, scaled, 0, by=[s["nodes"]])

    why = _(r"Divide by the sine, which is not zero while its angle lies between 0 and $\pi$.")
    s["node sum"] = Step("3-20", why, Sum(term, nodes), 0, by=[s["telescope"]], span=degrees)

    why = _("At $k = 2n$ that sine is zero, and every term of the sum is $-1$.")
    s["limit"] = Step("3-20", why, Sum(cos(2 * n * node(j)), nodes), -n, by=[s["nodes"]])
