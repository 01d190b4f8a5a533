"""Domains: the range of each symbol, and where an expression exists and is smooth.

A range comes from a step's span, or from the limits of the ∫ or Σ that binds the symbol. The tables
list every function that is taken on.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import sympy as sp
from sympy import Derivative, Expr, Integral, Sum, Symbol, oo
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

from ionoteach.language import _

#: (symbol, low, high). The ends belong to it for a whole number, and not otherwise.
Span = tuple[Symbol, Expr, Expr]
#: From the outermost symbol inwards, since a limit may hold the symbols before it.
Spans = tuple[Span, ...]

#: From each of these points to the next, the function only rises or only falls.
LANDMARKS = {sp.exp: (-oo, 0, oo), sp.cosh: (-oo, 0, oo), sp.atanh: (-1, 0, 1)}
LANDMARKS |= dict.fromkeys((sp.sin, sp.cos), tuple(i * sp.pi / 2 for i in range(-2, 5)))


@sp.cacheit
def is_known(fact: str, expression: Expr, spans: Spans) -> bool:
    """Whether `expression` is surely "positive", "nonzero" or the like, all through the spans.

    Each function and each symbol with a span is written by new symbols that take at least all its
    values, and whose signs sympy knows. For sympy, "nonzero" also means real.
    """
    if expression.has(Integral, Sum, Derivative):
        return False
    if (answer := getattr(expression, f"is_{fact}")) is not None:
        return answer
    for call in sp.ordered(expression.atoms(*LANDMARKS)):
        if call.free_symbols and (values := _values(call, spans)):
            return all(is_known(fact, expression.xreplace({call: v}), spans) for v in values)
    if not spans:
        return bool(getattr(sp.factor(expression, deep=True), f"is_{fact}"))
    symbol, low, high = spans[-1]
    values = [_between(low, high)]
    if symbol.is_integer:  # counted from either end, it covers more than its span, never less
        count = sp.Dummy(integer=True, nonnegative=True)
        values = [value for value in (low + count, high - count) if value.is_finite] or [symbol]
    if any(is_known(fact, expression.subs(symbol, value), spans[:-1]) for value in values):
        return True
    if symbol.is_integer or not beyond_root(expression, spans[-1], spans[:-1]):
        return False
    return is_known(fact, expression.diff(symbol, 2) * sp.Dummy(positive=True), spans[:-1])


def beyond_root(quadratic: Expr, span: Span, spans: Spans) -> tuple[Expr, Expr, Expr] | None:
    """(vertex, root, other end), if `span` leads from a root of `quadratic` away from its vertex.

    All through such a span, the quadratic has the sign of its second derivative.
    """
    x, low, high = span
    if not quadratic.is_polynomial(x) or (high - low).is_infinite or sp.degree(quadratic, x) != 2:
        return None
    a, b, _c = sp.Poly(quadratic, x).all_coeffs()
    vertex = sp.cancel(-b / (2 * a))
    for root, end in (low, high), (high, low):
        same_side = sp.expand(root - vertex) * sp.expand(end - vertex)
        if quadratic.subs(x, root).expand() == 0 and is_known("nonzero", a, spans):
            further = sp.factor(quadratic.subs(x, end) / a)
            if is_known("positive", same_side, spans) and is_known("positive", further, spans):
                return vertex, root, end
    return None


def _between(start: Expr, end: Expr) -> Expr:
    """An expression that takes every value strictly between two real ends."""
    d, (start, end) = sp.Dummy(positive=True), (end, start) if start.is_infinite else (start, end)
    if start.is_infinite:
        return sp.Dummy(real=True)
    return start + sp.sign(end) * d if end.is_infinite else (start + end * d) / (1 + d)


def _values(call: Expr, spans: Spans) -> list[Expr]:
    """Expressions that together take every value of `call`; none if we cannot tell."""
    function, (u,), marks = call.func, call.args, sp.sympify(LANDMARKS[call.func])

    def at_most(small: Expr, large: Expr) -> bool:
        return is_known("extended_nonnegative", large - small, spans)

    if not (at_most(marks[0], u) and at_most(u, marks[-1])):
        if function is sp.atanh or not is_known("real", u, spans):
            return []
        u = sp.Dummy(real=True)
    met = [function(m) for m in marks if m.is_finite and not is_known("nonzero", u - m, spans)]
    crossed = [(a, b) for a, b in pairwise(marks) if not (at_most(u, a) or at_most(b, u))]
    return [*{*met}, *(_between(function(a), function(b)) for a, b in crossed)]


def fits(value: Expr, symbol: Symbol, spans: Spans = ()) -> bool:
    """Whether `value` surely has all that was declared of `symbol`."""
    return any(sp.check_assumptions(v, symbol) for v in (value, stand_in("", value, spans)))


def stand_in(name: str, value: Expr, spans: Spans) -> Symbol:
    """A symbol that is declared to be just what `value` is known to be."""
    signs = ("positive", "negative", "nonnegative", "nonpositive", "real")
    sign = next(((fact,) for fact in signs if is_known(fact, value, spans)), ())
    return _symbol(name, len(spans), (*sign, "integer") if value.is_integer else sign)


@cache
def _symbol(name: str, depth: int, facts: tuple[str, ...]) -> Symbol:
    """The same new symbol each time, so that equal integrals stay equal."""
    return sp.Dummy(name, **dict.fromkeys(facts, True))


def peel(operation: Integral | Sum) -> tuple[Expr, Span]:
    """What stands under the outermost sign of a ∫ or Σ, and that sign's limits."""
    *inner, outer = operation.limits
    return operation.func(operation.function, *inner) if inner else operation.function, tuple(outer)


def renamed(operation: Integral | Sum, name: str, spans: Spans) -> tuple[Expr, Span]:
    """As `peel`, but in a new variable that has only the properties which its limits give it."""
    body, (old, low, high) = peel(operation)
    bare = _symbol("bare", len(spans), ("integer",) if isinstance(operation, Sum) else ())
    new = stand_in(name, bare, (*spans, (bare, low, high)))
    if new != old and operation.has(new):
        new = sp.Dummy(name, **new.assumptions0)
    return body.subs(old, new), (new, low, high)


def walk(expression: Expr, spans: Spans, change: Callable[[Expr, Spans], Expr | None]) -> Expr:
    """Offer `change` each part, from the outside in, with the spans there. None means "go on"."""
    if (changed := change(expression, spans)) is not None:
        return changed
    if isinstance(expression, Integral | Sum):
        body, (variable, *ends) = peel(expression)
        body = walk(body, (*spans, (variable, *ends)), change)
        return expression.func(body, (variable, *(walk(end, spans, change) for end in ends)))
    if isinstance(expression, Derivative):
        return Derivative(walk(expression.expr, spans, change), *expression.variable_count)
    if expression.is_Atom or isinstance(expression, sp.Piecewise | sp.Subs):
        return expression
    return expression.func(*(walk(part, spans, change) for part in expression.args))


def variables(expression: Expr) -> set[Symbol]:
    """The symbols over which something is integrated, summed or differentiated."""
    return {v for part in expression.atoms(Integral, Sum, Derivative) for v in part.variables}


@sp.cacheit
def own_variables(expression: Expr, spans: Spans) -> Expr:
    """Rename each variable of a ∫ or Σ that is in use outside it, or is declared as it is not.

    Otherwise a sum from k = 0 could borrow k > 0 from its symbol, or a span from its namesake.
    """

    def rename(part: Expr, spans: Spans) -> Expr | None:
        if not isinstance(part, Integral | Sum):
            return None
        old = part.limits[-1][0]
        body, limit = renamed(part, old.name, spans)
        in_use = old in sp.Tuple(expression, *spans).free_symbols
        if not in_use and old.is_integer == limit[0].is_integer and fits(limit[0], old):
            return None
        return part.func(walk(body, (*spans, limit), rename), limit)

    return walk(expression, spans, rename)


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
