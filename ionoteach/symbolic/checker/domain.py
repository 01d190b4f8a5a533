"""Where an expression exists and is smooth. The tables list every function that is taken on."""

import sympy as sp
from sympy import Derivative, Expr, Integral, Sum, Symbol
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

from ionoteach.language import _
from ionoteach.symbolic.checker.spans import Spans, is_known, peel

#: These have no edge of their own. An unknown function is taken to be smooth, and the step says so.
SMOOTH = (sp.Add, sp.Mul, sp.sin, sp.cos, sp.exp, sp.sinh, sp.cosh, sp.erf, AppliedUndef)
SMOOTH += (sp.Tuple, ExprCondPair, sp.And, sp.Or)  # type: ignore[assignment]
#: These are taken on only where no argument is negative.
FACTORIALS = (sp.factorial, sp.binomial, sp.gamma)

# The edge of a function is an expression in its arguments u and v. While that is real and not zero,
# the function is smooth. Where it is zero, a function has no value at a pole, but has at a corner.
u, v = sp.symbols("u v", cls=sp.Dummy)
POLES = {sp.log: u, sp.gamma: u, sp.atanh: 1 - u**2, sp.atan: 1 + u**2, sp.tanh: sp.cosh(u)}
POLES |= {sp.tan: sp.cos(u), sp.sec: sp.cos(u), sp.cot: sp.sin(u), sp.csc: sp.sin(u)}
CORNERS = {sp.Abs: u, sp.sign: u, sp.asin: 1 - u**2, sp.acos: 1 - u**2, sp.asinh: 1 + u**2}
CORNERS |= {sp.acosh: sp.sqrt(u - 1)} | dict.fromkeys((sp.Max, sp.Min, sp.KroneckerDelta), u - v)
CORNERS |= dict.fromkeys((sp.Eq, sp.Ne, sp.Lt, sp.Le, sp.Gt, sp.Ge), u - v)


class Undecided(Exception):
    """The claim is beyond the checker. The message says what to try."""


class MustExist(sp.Basic):
    """The doubt that a ∫, Σ or derivative exists. Any other doubt is a term that may be zero."""


def may_be_zero(part: Expr) -> Undecided:
    """The verdict on a claim that needs `part` not to be zero."""
    return Undecided(_("{part} may be zero. Try a span that rules that out.", part=part))


def doubts(part: Expr, spans: Spans, moving: tuple[Symbol, ...] = ()) -> set[Expr]:
    """What is still unproved, if `part` is to exist and be smooth in the symbols `moving`."""
    if (
        part == sp.true
        or isinstance(part, Symbol)
        or (part.is_Atom and part.is_number and part.is_finite)
    ):
        return set()
    if isinstance(part, Integral | Sum):
        return _doubts_under(part, spans, moving)
    if isinstance(part, Derivative) and not any(x.is_integer or x.args for x in part.variables):
        unknown = {MustExist(part)} if part.has(AppliedUndef) else set()
        return unknown | doubts(part.expr, spans, (*moving, *part.variables))
    edge, is_pole = _edge(part, spans)
    found = set().union(*(doubts(argument, spans, moving) for argument in part.args))
    if edge.has(*moving) and not (edge.has(AppliedUndef) or is_known("real", edge, spans)):
        raise Undecided(_("Give a span in which {part} is real.", part=edge))
    return found | factors(edge, spans) if is_pole or edge.has(*moving) else found


def factors(expression: Expr, spans: Spans) -> set[Expr]:
    """The factors that may make `expression` zero."""
    if is_known("nonzero", expression, spans):
        return set()
    parts = sp.Mul.make_args(sp.numer(sp.factor(expression)))
    bases = {p.base if p.is_Pow else p for p in parts if not isinstance(p, sp.exp) and p != sp.I}
    return {base for base in bases if not is_known("nonzero", base, spans)}


def _edge(part: Expr, spans: Spans) -> tuple[Expr, bool]:
    """The edge of the outermost function of `part`, and whether it is a pole."""
    if part.is_Pow:
        whole = part.exp.is_integer and is_known("nonnegative", part.exp, spans)
        return sp.S.One if whole else part.base, not is_known("positive", part.exp, spans)
    allowed = isinstance(part, SMOOTH) or (part.func in POLES | CORNERS and len(part.args) <= 2)
    if isinstance(part, FACTORIALS):
        allowed = all(is_known("nonnegative", argument, spans) for argument in part.args)
    if isinstance(part, sp.Piecewise):
        allowed = part.args[-1].cond == sp.true and not part.has(Integral, Sum, Derivative)
    if not allowed:
        raise Undecided(_("Write it without {part}, which the checker does not take.", part=part))
    edge = (POLES | CORNERS).get(part.func, sp.S.One)
    return edge.xreplace(dict(zip((u, v), part.args, strict=False))), part.func in POLES


def _doubts_under(operation: Integral | Sum, spans: Spans, moving: tuple[Symbol, ...]) -> set[Expr]:
    body, (variable, low, high) = peel(operation)
    ends = [end for end in (low, high) if end not in (sp.oo, -sp.oo)]
    # Books differ on what a sum means whose top is far below its bottom.
    is_integral = isinstance(operation, Integral)
    in_order = is_integral or is_known("extended_positive", high - low + 2, spans)
    if not in_order or high - low is sp.nan or not all(is_known("real", e, spans) for e in ends):
        raise Undecided(_("Make the limits of {part} surely real and in order.", part=operation))
    found = doubts(body, (*spans, (variable, low, high)), moving)
    inner = {doubt for doubt in found if variable in doubt.free_symbols}
    for doubt in sp.ordered(inner):
        if not doubt.has(AppliedUndef, Integral, Sum):
            raise may_be_zero(doubt)
    proper = not inner and len(ends) == 2
    if proper and is_integral:
        proper = not body.has(AppliedUndef) and all(is_tame(body, variable, e, spans) for e in ends)
    found = (found - inner) | doubts(sp.Tuple(*ends), spans, moving)
    return found if proper else found | {MustExist(operation)}


def is_tame(expression: Expr, variable: Symbol, end: Expr, spans: Spans) -> bool:
    """Whether `expression` surely has no pole where `variable` reaches `end`."""
    if end.is_infinite or expression.has(Integral, Sum):
        return False
    x = sp.Dummy(real=True)  # the sign that `variable` has inside its span may fail at the end
    poles = [p for p in doubts(expression.subs(variable, x), spans) if p.has(x)]
    return all(is_known("nonzero", p.subs(x, end), spans) for p in poles)
