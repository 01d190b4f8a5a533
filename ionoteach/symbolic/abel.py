"""From the delay of an echo to the Abel solution: equations (3-1) to (3-6).

Heights z and h′ are measured from h_0, the base of the layer.
"""

from sympy import Derivative, Integral, pi, sqrt

from ionoteach.language import _
from ionoteach.symbolic.checker.citing import Move, evaluate, substitute
from ionoteach.symbolic.checker.steps import Premise, Step, Steps, cached_by_language
from ionoteach.symbolic.notation import (
    F,
    f,
    f_N,
    f_v,
    h_0,
    mu,
    mu_group,
    true,
    u,
    virtual,
    xi,
    z,
    z_of,
    z_r,
)


@cached_by_language
def abel_steps() -> Steps:
    """The steps from the delay of an echo, (3-1), to the Abel solution, (3-6).

    Returns
    -------
    Steps
        A dictionary of `Step` by name, in the order of the argument. A notebook shows it as
        formulas, and its `show(*names)` picks some out.

    Examples
    --------
    >>> abel_steps()["solution"].right
    h_0 + 2*Integral(h'(f)/sqrt(-f**2 + f_v**2), (f, 0, f_v))/pi
    """
    steps = Steps()
    _forward(steps)
    _change_variable(steps)
    _invert(steps)
    return steps


def _forward(s: Steps) -> None:
    why = _("The pulse travels as a ray, at its group speed, up to the reflection at $z_r$.")
    path = (z, 0, z_r(f))
    s["delay"] = Premise("3-1", why, virtual(f), Integral(mu_group, path), in_short=_("a ray"))

    why = _("There is no magnetic field and there are no collisions.")
    index = sqrt(1 - f_N(z) ** 2 / f**2)
    s["phase index"] = Premise("3-2", why, mu, index, in_short=_("no field or collisions"))

    why = _(
        r"The wavenumber is $2\pi f \mu/c$, and its change with frequency sets the group speed."
    )
    s["group speed"] = Step("3-2", why, mu_group, Derivative(f * mu, f), kind="definition")

    why = _("Work out the derivative.")
    s["group index"] = Step("3-2", why, mu_group, 1 / mu, by=[s["group speed"], s["phase index"]])

    why = _("Put the group index into (3-1).")
    by = [s["delay"], s["group index"], s["phase index"]]
    s["virtual height"] = Step("3-3", why, virtual(f), Integral(1 / index, path), by)

    why = _("Take $f$ out of the root.")
    delay = f * Integral(1 / sqrt(f**2 - f_N(z) ** 2), path)
    s["factor"] = Step("3-4", why, virtual(f), delay, by=[s["virtual height"]])


def _change_variable(s: Steps) -> None:
    why = _(r"The density rises with height, so each $\xi = f_N^2$ belongs to one height $z(\xi)$.")
    s["rising"] = Premise("3-4", why, f_N(z_of(xi)), sqrt(xi), in_short=_("a rising density"))

    why = _("The ionisation begins at $h_0$, from where $z$ and $h'$ are measured.")
    s["base"] = Premise("3-4", why, z_of(0), 0, in_short=_("no ionisation below $h_0$"))

    why = _("The wave turns back where $f_N = f$.")
    s["reflection"] = Step("3-4", why, z_r(f), z_of(f**2), kind="definition")

    why = _(r"Integrate over $\xi$ in place of $z$, and write $F = f^2$.")
    delay = sqrt(F) * Integral(z_of(xi).diff(xi) / sqrt(F - xi), (xi, 0, F))
    by: list[Step | Move] = [
        s["factor"],
        s["reflection"],
        substitute(z, z_of(xi), (xi, 0, F)),
        s["rising"],
        s["base"],
    ]
    s["abel equation"] = Step("3-4", why, virtual(sqrt(F)), delay, by)


def _invert(s: Steps) -> None:
    slope, kernel = z_of(xi).diff(xi), 1 / (sqrt(F - xi) * sqrt(f_v**2 - F))
    inner, below = Integral(kernel, (F, xi, f_v**2)), (xi, 0, f_v**2)

    why = _("Divide by the roots of $F$ and of $f_v^2 - F$, and integrate over $F$ up to $f_v^2$.")
    single = Integral(virtual(sqrt(F)) / (sqrt(F) * sqrt(f_v**2 - F)), (F, 0, f_v**2))
    double = Integral(slope * kernel, (xi, 0, F), (F, 0, f_v**2))
    s["multiply"] = Step("3-5", why, single, double, by=[s["abel equation"]])

    why = _("Swap the two integrals. A standard theorem allows it, as nothing in them is negative.")
    swapped = Integral(slope * inner, below)
    s["swap"] = Premise("3-5", why, double, swapped, in_short=_("the swap of two integrals"))

    why = _(r"In the inner integral put $F = \xi + (f_v^2 - \xi) u$. Both frequencies drop out.")
    area = Integral(1 / (sqrt(u) * sqrt(1 - u)), (u, 0, 1))
    rescale = substitute(F, xi + (f_v**2 - xi) * u, (u, 0, 1))
    s["rescale"] = Step("3-5", why, inner, area, by=[rescale], span=below)

    why = _("What is left is a number.")
    s["pi"] = Step("3-5", why, area, pi)

    why = _("So the outer integral only adds up the slope, which gives the height.")
    s["slope"] = Step("3-5", why, Integral(slope, below), z_of(f_v**2), by=[evaluate, s["base"]])

    why = _("The double integral has collapsed to a single height.")
    by = [s["multiply"], s["swap"], s["rescale"], s["pi"], s["slope"]]
    s["collapse"] = Step("3-5", why, single, pi * z_of(f_v**2), by)

    why = _("Go back from $F$ to $f$, with $dF = 2 f df$.")
    abel = Integral(virtual(f) / sqrt(f_v**2 - f**2), (f, 0, f_v))
    back = substitute(f, sqrt(F), (F, 0, f_v**2))
    s["frequency"] = Step("3-6", why, abel, pi / 2 * z_of(f_v**2), by=[back, s["collapse"]])

    why = _("The true height is where the plasma frequency is $f_v$, measured from the ground.")
    s["true height"] = Step("3-6", why, true(f_v), h_0 + z_of(f_v**2), kind="definition")

    why = _("Put the last two steps together.")
    by = [s["true height"], s["frequency"]]
    s["solution"] = Step("3-6", why, true(f_v), h_0 + 2 / pi * abel, by)
