"""The parabolic layer: its trace by (3-3), and the layer again from that trace by (3-8)."""

from sympy import Integral, Min, Sum, atanh, binomial, cosh, oo, pi, solve, sqrt

from ionoteach.language import _
from ionoteach.symbolic.abel import abel_steps
from ionoteach.symbolic.checker.citing import Move, evaluate, substitute
from ionoteach.symbolic.checker.steps import Premise, Step, Steps, cached_by_language
from ionoteach.symbolic.notation import f, f_c, f_N, f_v, h_0, k, t, true, virtual, x, y_m, z, z_r
from ionoteach.symbolic.rule import angle_steps


@cached_by_language
def parabola_steps() -> Steps:
    """The parabolic layer's h′(f) by (3-3), from its base h_0, and the layer again by (3-8).

    Returns
    -------
    Steps
        A dictionary of `Step` by name, in the order of the argument. A notebook shows it as
        formulas, and its `show(*names)` picks some out.

    Examples
    --------
    >>> parabola_steps()["trace"].right
    f*y_m*atanh(f/f_c)/f_c
    """
    steps = Steps()
    _sound(steps)
    _invert(steps)
    return steps


def _sound(s: Steps) -> None:
    below_peak, root = (f, 0, f_c), sqrt(1 - f**2 / f_c**2)

    why = _("The density is a parabola, with its peak at $z = y_m$.")
    layer, in_short = f_c * sqrt(1 - (1 - z / y_m) ** 2), _("a parabolic layer")
    s["layer"] = Premise("3-3", why, f_N(z), layer, kind="definition", in_short=in_short)

    why = _("The wave turns back at the lower of the two heights where $f_N = f$.")
    lower = Min(*solve(layer**2 - f**2, z), evaluate=False)
    turn = Step("3-3", why, z_r(f), lower, by=[s["layer"]], span=below_peak, kind="definition")
    s["reflection"] = Step("3-3", why, z_r(f), y_m * (1 - root), by=[turn], span=below_peak)

    why = _(
        r"Put $y_m - z = (y_m - z_r) \cosh t$. Then $dz/\mu = -(y_m f/f_c)\,dt$, and $t$ runs "
        r"from $\operatorname{artanh}(f/f_c)$ to 0."
    )
    change = substitute(z, y_m * (1 - root * cosh(t)), (t, atanh(f / f_c), 0))
    by: list[Step | Move] = [
        abel_steps()["virtual height"],
        s["reflection"],
        change,
        s["layer"],
        evaluate,
    ]
    s["trace"] = Step("3-3", why, virtual(f), y_m * f / f_c * atanh(f / f_c), by, span=below_peak)


def _invert(s: Steps) -> None:
    below_peak, terms = (f_v, 0, f_c), (k, 1, oo)
    coefficient = (f_v / f_c) ** (2 * k) / (2 * k - 1)
    power = x ** (2 * k) / sqrt(1 - x**2)

    why = _("Expand the trace in powers of the frequency.")
    series = Sum((f / f_c) ** (2 * k) / (2 * k - 1), terms)
    s["series"] = Step("3-3", why, virtual(f), y_m * series, by=[s["trace"]], span=(f, 0, f_c))

    why = _("Put the series into the Abel solution.")
    whole = Integral(Sum(coefficient * power, terms), (x, 0, 1))
    by = [angle_steps()["scale"], s["series"]]
    s["insert"] = Step("3-8", why, true(f_v), h_0 + 2 * y_m / pi * whole, by, span=below_peak)

    why = _("Integrate term by term. A standard theorem allows it, as no term is negative.")
    by_terms = Sum(coefficient * Integral(power, (x, 0, 1)), terms)
    in_short = _("integration of a series term by term")
    s["swap"] = Premise("3-8", why, whole, by_terms, span=below_peak, in_short=in_short)

    why = _("Each power has a known integral.")
    s["power"] = Step("3-8", why, Integral(power, (x, 0, 1)), pi / 2 * binomial(2 * k, k) / 4**k)

    why = _("Put those integrals into the series.")
    series = Sum(binomial(2 * k, k) / 4**k * coefficient, terms)
    by = [s["insert"], s["swap"], s["power"]]
    s["terms"] = Step("3-8", why, true(f_v), h_0 + y_m * series, by, span=below_peak)

    why = _(r"The sum is the binomial series of $1 - \sqrt{1 - f_v^2/f_c^2}$.")
    height = h_0 + y_m * (1 - sqrt(1 - f_v**2 / f_c**2))
    s["profile"] = Step("3-8", why, true(f_v), height, by=[s["terms"]], span=below_peak)

    why = _("At that height the layer that we began with has the plasma frequency $f_v$.")
    by = [s["profile"], s["layer"]]
    s["round trip"] = Step("3-8", why, f_N(true(f_v) - h_0), f_v, by, span=below_peak)
