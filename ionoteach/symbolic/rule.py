"""From the Abel solution to the paper's rule, by way of the cosines: (3-7) to (3-25)."""

from sympy import Expr, Integral, KroneckerDelta, Sum, cos, oo, pi, sin, solve, sqrt

from ionoteach.language import _
from ionoteach.symbolic.abel import abel_steps
from ionoteach.symbolic.checker.citing import Move, fold, substitute, term_by_term
from ionoteach.symbolic.checker.domain import Spans
from ionoteach.symbolic.checker.steps import Premise, Step, Steps, cached_by_language
from ionoteach.symbolic.notation import (
    C,
    abel_integral,
    f,
    f_v,
    g,
    h_0,
    j,
    k,
    m,
    n,
    node,
    p,
    theta,
    true,
    virtual,
    weight,
    x,
)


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


@cached_by_language
def angle_steps() -> Steps:
    """The steps from (3-7) to (3-12), which turn the Abel solution into a mean over an angle.

    Returns
    -------
    Steps
        A dictionary of `Step` by name, in the order of the argument. A notebook shows it as
        formulas, and its `show(*names)` picks some out.

    Examples
    --------
    >>> angle_steps()["angle"].right
    Integral(g(cos(theta)), (theta, 0, pi))/2
    """
    s = Steps()

    why = _("Put $f = f_v x$ in (3-6).")
    integral = Integral(virtual(f_v * x) / sqrt(1 - x**2), (x, 0, 1))
    by: list[Step | Move] = [abel_steps()["solution"], substitute(f, f_v * x, (x, 0, 1))]
    s["scale"] = Step("3-7, 3-8", why, true(f_v), h_0 + 2 / pi * integral, by)

    why = _("Give the integral a name.")
    s["integral"] = Step("3-9", why, abel_integral, integral, kind="definition")

    why = _("Mirror the trace to negative $x$, which makes an even function.")
    s["mirror"] = Step("3-9", why, g(x), virtual(f_v * abs(x)), kind="definition")

    why = _("The two halves of the interval contribute equally.")
    whole = Integral(g(x) / sqrt(1 - x**2), (x, -1, 1))
    s["even"] = Step("3-10", why, abel_integral, whole / 2, by=[s["integral"], s["mirror"], fold])

    why = _(r"Put $x = \cos\theta$. The root cancels, and with it the infinity.")
    by = [s["even"], substitute(x, cos(theta), (theta, pi, 0))]
    s["angle"] = Step(
        "3-11, 3-12", why, abel_integral, Integral(g(cos(theta)), (theta, 0, pi)) / 2, by
    )
    return s


@cached_by_language
def rule_steps() -> Steps:
    """The steps from (3-14) to (3-25): the weights are π/n, and so the rule is a mean.

    Returns
    -------
    Steps
        A dictionary of `Step` by name, in the order of the argument. A notebook shows it as
        formulas, and its `show(*names)` picks some out.

    Examples
    --------
    >>> rule_steps()["weights"].right
    pi/n
    """
    steps = Steps()
    _friedman(steps, cosine_steps())
    _mean(steps, angle_steps())
    return steps


def _friedman(s: Steps, cosines: Steps) -> None:
    degrees, nodes, reading = (k, 1, 2 * n - 1), (j, 1, n), g(cos(node(j)))
    total, integral = Sum(reading, nodes), Integral(g(cos(theta)), (theta, 0, pi))

    why = _("$g$ is a polynomial of degree $2n - 1$ at most. A real trace is only close to one.")
    series = C(0) * p(0, theta) + Sum(C(k) * p(k, theta), degrees)
    in_short = _("the mirrored trace is a polynomial of degree below $2n$")
    s["expansion"] = Premise("3-14, 3-16", why, g(cos(theta)), series, in_short=in_short)

    why = _("Write that out at a node.")
    series = C(0) / sqrt(pi) + sqrt(2 / pi) * Sum(C(k) * cos(k * node(j)), degrees)
    by: list[Step | Move] = [s["expansion"], cosines["constant"], cosines["cosine"]]
    s["at a node"] = Step("3-17, 3-18", why, reading, series, by)

    why = _("Add over the nodes, and swap the two finite sums.")
    series = n * C(0) / sqrt(pi) + sqrt(2 / pi) * Sum(C(k) * cosines["node sum"].left, degrees)
    s["add"] = Step("3-19", why, total, series, by=[s["at a node"], term_by_term])

    why = _("By (3-20), the sum over the nodes keeps only the constant.")
    s["sum"] = Step("3-21", why, total, n * C(0) / sqrt(pi), by=[s["add"], cosines["node sum"]])

    why = _("By orthogonality, the integral too keeps only the constant.")
    by = [s["expansion"], term_by_term, cosines["zero mean"], cosines["constant"], term_by_term]
    s["integral"] = Step("3-22", why, integral, sqrt(pi) * C(0), by)

    why = _("Eliminate $C_0$ between the sum and the integral.")
    s["quadrature"] = Step("3-22", why, integral, pi / n * total, by=[s["integral"], s["sum"]])

    why = _("The weights are the numbers that make this true for every such polynomial.")
    s["christoffel"] = Step(
        "2-4", why, integral, Sum(weight(j) * reading, nodes), kind="definition"
    )

    why = _("Compare with (2-4), term by term: $g$ can take any values at the nodes.")
    compare = _compare_weights(s["christoffel"], s["quadrature"])
    s["weights"] = Step("3-23", why, weight(j), pi / n, by=[compare], span=nodes)


def _mean(s: Steps, angles: Steps) -> None:
    why = _(r"Use these weights in (3-12): $I$ is half the integral of $g(\cos\theta)$.")
    by = [angles["angle"], s["christoffel"], s["weights"]]
    s["apply"] = Step(
        "3-24", why, abel_integral, pi / (2 * n) * Sum(g(cos(node(j))), (j, 1, n)), by
    )

    why = _(r"Put that into (3-8), which is $h_T = h_0 + 2I/\pi$.")
    mean = Sum(virtual(f_v * abs(cos(node(j)))), (j, 1, n)) / n
    by = [angles["scale"], angles["integral"].reversed(), s["apply"], angles["mirror"]]
    s["rule"] = Step("3-25", why, true(f_v), h_0 + mean, by)


def _compare_weights(first: Step, second: Step) -> Move:
    """Two sums that are equal for all values of g agree term by term, which fixes λ_j."""
    difference = first.right - second.right
    (limits,) = {total.limits for total in difference.atoms(Sum)}
    (solution,) = solve(difference.replace(Sum, lambda term, limit: term), weight(j))

    def change(part: Expr, spans: Spans) -> Expr | None:
        holds = first.left == second.left and spans == tuple(map(tuple, limits))
        return solution if holds and part == weight(j) else None

    return Move(change, cites=(first, second))
