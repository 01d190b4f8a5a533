"""The true height, as a formula, for a virtual height that is given as a formula."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from ionoteach.arguments import Refusal, positive
from ionoteach.language import _
from ionoteach.symbolic.checker.claims import exact
from ionoteach.symbolic.checker.work_limit import OutOfWork, work_limit
from ionoteach.symbolic.notation import f_v, latex, true
from ionoteach.symbolic.search import search


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """`height` is h_T as an expression in `fv`, or None; `note` says when it holds, or why not."""

    height: Expr | None
    note: str
    fv: Symbol = f_v

    def __repr__(self) -> str:
        return self.note if self.height is None else f"h_T(f_v) = {self.height}\n{self.note}"

    def _repr_markdown_(self) -> str:
        if self.height is None:
            return self.note
        return f"$$\n{latex(true(f_v))} = {latex(self.height)}\n$$\n\n{self.note}"


def closed_form(virtual_height: Expr, f: Symbol | None = None, seconds: float = 8) -> ClosedForm:
    """The true height as a formula, for a virtual height that is given as a formula.

    It solves (3-6), h_T(f_v) = (2/π) ∫ h′(f)/√(f_v² − f²) df from 0 to f_v. Whatever it finds
    beyond powers of f is first checked by numerical integration.

    Parameters
    ----------
    virtual_height : sympy expression
        h′(f) in km. Its other symbols count as positive, unless they are declared negative.
    f : sympy.Symbol, optional
        The symbol of the frequency. By default it is the one named "f".
    seconds : float
        How much work the search may do, as seconds of an idle laptop. The work is counted and
        not timed, so a busy machine gives the same answer.

    Returns
    -------
    ClosedForm
        Its `height` is h_T in km, from the same level as h′, or None if none was found. It is a
        formula in the symbol `fv`. Its `note` says when it holds, or why there is none.

    Examples
    --------
    >>> f, a = sp.symbols("f a")
    >>> closed_form(100 + a * f**2).height
    a*f_v**2/2 + 100
    """
    trace = exact(virtual_height)
    if trace.has(AppliedUndef):
        raise Refusal(_("The virtual height holds a function that has no definition."))
    f = _frequency(trace, f)
    seconds = positive(seconds, "seconds").item()
    signed = {
        symbol: Symbol(f"s{i}", positive=symbol == f or not symbol.is_negative, nonzero=True)
        for i, symbol in enumerate(sorted(trace.free_symbols | {f}, key=str))
    }
    try:
        with work_limit(seconds):
            height = search(trace.xreplace(signed), signed[f])
    except OutOfWork:
        note = _("sympy found no closed form in {seconds:g} s.", seconds=seconds)
        return ClosedForm(None, f"{note} {_advice()}")
    except Exception:  # sympy gives up in many ways, and mpmath lacks some of its functions
        height = None
    if height is None:
        note = _("sympy found no closed form.")
        return ClosedForm(None, f"{note} {_advice()}")
    height = height.xreplace({new: old for old, new in signed.items()} | {signed[f]: f_v})
    note = _("This holds as far up in frequency as the virtual height stays real and finite.")
    if any(not (s.is_positive or s.is_negative) for s in trace.free_symbols - {f}):
        note += " " + _("Symbols of unknown sign were taken as positive.")
    return ClosedForm(sp.nfloat(height) if sp.S(virtual_height).has(sp.Float) else height, note)


def _advice() -> str:
    return _("Where the integral exists, it.abel_height gives it as a number.")


def _frequency(trace: Expr, f: Symbol | None) -> Symbol:
    if f is None:
        named = [symbol for symbol in trace.free_symbols if symbol.name == "f"]
        if len(named) == 1 or not trace.free_symbols:
            f = named[0] if named else Symbol("f")
    if not isinstance(f, Symbol):
        raise Refusal(_("Say which symbol is the frequency, as the second argument."))
    if any(symbol.name in (f.name, f_v.name) for symbol in trace.free_symbols - {f}):
        raise Refusal(_("Only the frequency may be named {name} or f_v.", name=f.name))
    return f
