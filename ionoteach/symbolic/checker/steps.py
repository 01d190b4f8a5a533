"""A step of a derivation: an equation that is defined, assumed, or checked as it is made."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache, wraps
from typing import Any

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol
from sympy.core.function import AppliedUndef

from ionoteach.arguments import Refusal
from ionoteach.language import _, get_language
from ionoteach.symbolic.checker.citing import Move
from ionoteach.symbolic.checker.domain import Span, Spans, Undecided, fits, variables
from ionoteach.symbolic.checker.proof import Conditions, Refuted, prove, try_rule
from ionoteach.symbolic.checker.work_limit import GIVING_UP, OutOfWork, work_limit
from ionoteach.symbolic.notation import declarations, declared, latex

#: The work that a step may take, as seconds of an idle laptop. It is counted, not timed.
SECONDS = 10
#: The course's own steps are known to end, and counting their work would slow them.
_IN_COURSE = ContextVar("in the course's own derivation", default=False)


@dataclass(frozen=True, repr=False)
class Step:
    """The equation `left` = `right`, which cannot exist unless sympy confirms it.

    The earlier steps in `by` are put into both sides in turn, and the difference must then work
    out to exactly zero. The step is shown with every condition that this proof used.

    Parameters
    ----------
    number : str
        The equation's number, such as "3-5".
    reason : str
        Why it holds, in words. These are shown, and not checked.
    left, right : sympy expression or number
        The two sides. A float is read as the fraction that was typed.
    by : list of Step, optional
        Earlier steps. Each one's left side must appear, and its right side is put in its place.
    span : (symbol, low, high), optional
        The range for which the claim is made. Its ends belong to it only for a whole number.
    kind : {"checked", "definition", "assumed"}
        Only the first is checked. The others are named by every step that rests on them.

    Raises
    ------
    ValueError
        If the claim is false, with numbers that show it; or undecided, with what to try.

    Examples
    --------
    >>> x = sp.Symbol("x")
    >>> Step("1", "The area of a triangle.", sp.Integral(x, (x, 0, 1)), sp.Rational(1, 2))
    (1) Integral(x, (x, 0, 1)) = 1/2  [Checked by sympy]
    >>> Step("2", "Cancel.", (x**2 - 1) / (x - 1), x + 1)
    (2) (x**2 - 1)/(x - 1) = x + 1  [Checked by sympy] Given: x - 1 ≠ 0.
    """

    number: str
    reason: str
    left: Expr
    right: Expr
    by: Sequence[Step | Move] = ()  # only the course's own steps hold moves
    span: Span | None = None
    kind: str = "checked"
    _in_course: bool = field(default_factory=_IN_COURSE.get, init=False, compare=False)
    _needs: Conditions = field(default_factory=Conditions, init=False, compare=False)

    def __post_init__(self) -> None:
        by = tuple(self.by) if isinstance(self.by, tuple | list) else (self.by,)
        if not all(isinstance(item, Step | Move) for item in by):
            raise Refusal(_("by must list earlier steps."))
        if self.kind not in ("checked", "definition", "assumed"):
            raise Refusal(_('The kind must be "checked", "definition" or "assumed".'))
        left, right, span = exact_claim(self.left, self.right, self.span)
        inexact = rounded(self.left, self.right, *(self.span or ()))
        vars(self).update(left=left, right=right, span=span, by=by)
        if self.kind == "checked" and (objection := self._objection(inexact)):
            claim = f"({self.number}) {left} = {right}"
            verdict = _("sympy could not confirm this step: {step}", step=claim)
            raise Refusal(f"{verdict}\n{objection}")

    def accepts(self, right: Expr) -> bool:
        """Whether this step's proof would also confirm another right side.

        Parameters
        ----------
        right : sympy expression or number

        Returns
        -------
        bool
            False too if `right` would need a condition that this step does not show.

        Examples
        --------
        >>> step = Step("1", "A quarter turn.", sp.asin(1), sp.pi / 2)
        >>> step.accepts(sp.acos(0)), step.accepts(1.57)
        (True, False)
        """
        try:
            other = Step(self.number, self.reason, self.left, exact(right), self.by, self.span)
        except Refusal:
            return False
        needs, shown = other._needs, self._needs
        return needs.nonzero <= shown.nonzero and needs.smooth <= shown.smooth

    def reversed(self) -> Step:
        """The same equation, read from right to left, so that it can be cited the other way.

        Returns
        -------
        Step

        Examples
        --------
        >>> x = sp.Symbol("x")
        >>> Step("1", "Multiply out.", x * (x + 1), x**2 + x).reversed()
        (1) x**2 + x = x*(x + 1)  [Checked by sympy]
        """
        return Step(self.number, self.reason, self.right, self.left, (self,), self.span)

    @property
    def given(self) -> tuple[Step, ...]:
        """The assumptions and definitions on which this step rests, through all that it cites."""
        cited = [s for item in self.by for s in (item.cites if isinstance(item, Move) else [item])]
        found = (s for step in cited for s in (*step.given, step) if s.kind != "checked")
        return tuple(dict.fromkeys(found))

    @property
    def _claim(self) -> sp.Tuple:
        return sp.Tuple(self.left, self.right, *(self.span or ()))

    @property
    def _spans(self) -> Spans:
        """The span. Before it, all real numbers for each undeclared symbol under a ∫ or a d/dx."""
        own = (self.span,) if self.span else ()
        calculus = sp.Tuple(*self._claim.atoms(sp.Integral, sp.Derivative))
        bare = {s for s in calculus.free_symbols if s.is_real is None} - {*(self.span or ())[:1]}
        real = [(s, -sp.oo, sp.oo) for s in sp.ordered(bare) if self.kind == "checked"]
        return (*real, *own)

    @property
    def _general(self) -> set[Symbol]:
        """An unchecked step's universally quantified symbols: x in g(x) = x², not in g(x) = 2."""
        arguments = self.left.free_symbols if isinstance(self.left, AppliedUndef) else set()
        return arguments & {*self.right.free_symbols, *(self.span or ())[:1]}

    @property
    def _fixed(self) -> set[Symbol]:
        """The symbols that stand for one value. In θ(j) = (2j − 1)π/2n, n does and j does not."""
        unchecked = [step for step in (*self.given, self) if step.kind != "checked"]
        return set().union(*(step._claim.free_symbols - step._general for step in unchecked))

    def _objection(self, inexact: sp.Float | None) -> str:
        """Why the step is not confirmed; empty if it is. `inexact` is a rounded number in it."""
        cited = [step for step in self.by if isinstance(step, Step)]
        if clash := namesakes(sp.Tuple(self._claim, *self._fixed)):
            return clash
        varied = variables(sp.Tuple(*(step._claim for step in (self, *cited, *self.given))))
        if tied := {s.name for s in self._fixed} & {s.name for s in varied}:
            return _("A cited step fixes {x}, but it varies. Use a function, y({x}).", x=min(tied))
        try:
            with nullcontext() if self._in_course else work_limit(SECONDS):
                self._try_rules(cited)
                prove(sp.Tuple(self.left, self.right), self._spans, self.by, self._needs)
                return ""
        except Refuted as refutation:
            if not self.given and inexact is None:
                return str(refutation)
            advice = _("It does not follow from the cited steps alone.")
        except Undecided as reason:
            advice = str(reason)
        except (OutOfWork, *GIVING_UP):
            advice = _("sympy gave up. Try a smaller step.")
        if inexact is not None:
            advice = _(
                "Python rounded {number} before sympy saw it. Write exact numbers: sp.pi for "
                "np.pi, sp.sqrt(2) for np.sqrt(2), and sp.Rational(1, 10) for a tenth.",
                number=str(inexact),
            )
        return _("It is undecided.") + f" {advice}"

    def _try_rules(self, cited: list[Step]) -> None:
        """Test each cited rule for smooth functions on the definitions that it has not met yet."""
        # The course's own definitions stand beside the premises that they need.
        definitions = [step for step in self.given if step._general and not step._in_course]
        for step in cited:
            new = [other for other in definitions if other not in (step, *step.given)]
            for rule in step._rules:
                if rule._claim.has(*(definition.left.func for definition in new)):
                    try_rule(rule, new, self._spans, self._needs)

    @property
    def _rules(self) -> set[Step]:
        """This step and all that it rests on, as far as they hold for smooth functions only."""
        cited = (step._rules for step in self.by if isinstance(step, Step))
        return {self}.union(*cited) if self._needs.smooth else set()

    def __repr__(self) -> str:
        span = " ({1} … {0} … {2})".format(*self.span) if self.span else ""
        text = f"({self.number}) {self.left} = {self.right}{span}  [{self._status()}]"
        premises = "; ".join(self._premises(str)).replace("$", "")
        return " ".join([text, _("Given:"), f"{premises}."]) if premises else text

    def _repr_markdown_(self) -> str:
        formula = f"{latex(self.left)} = {latex(self.right)}"
        if self.span:
            symbol, low, high = self.span
            sign = r" \le " if symbol.is_integer else " < "
            formula += r", \qquad " + sign.join(map(latex, (low, symbol, high)))
        text = f"**({self.number}) {self._status()}.** {self.reason}"
        if premises := "; ".join(self._premises(lambda part: f"${latex(part)}$")):
            text += "  \n*" + _("Given:") + f"* {premises}."
        return f"{text}\n\n$$\n{formula}\n$$\n"

    def _premises(self, write: Callable[[Expr], str]) -> list[str]:
        """All that the step rests on: earlier steps, conditions, and what symbols are declared."""
        premises, numbers = [], set()
        for step in self.given:
            if isinstance(step, Premise):
                premises.append(step.in_short)
            elif step.kind == "assumed":
                premises.append(f"({step.number}) {step.reason.rstrip('.')}")
            else:
                numbers.add(f"({step.number})")
        if numbers:
            in_order = ", ".join(sorted(numbers, key=lambda number: (len(number), number)))
            premises.append(_("the definitions in {numbers}", numbers=in_order))
        for step in (self, *(step for step in self.given if step.kind == "assumed")):
            if type(step) is Step and step.kind != "checked" and step._general:
                names = ", ".join(map(write, sp.ordered(step._general)))
                premises.append(
                    _("({number}) holds for every {names}", number=step.number, names=names)
                )
        if self._needs.smooth:
            premises.append(_("smooth functions, for which every term exists"))
        premises += [f"{write(need)} ≠ 0" for need in sp.ordered(self._needs.nonzero)]
        if self.kind != "checked":
            return premises
        claim = sp.Tuple(self._claim, *self._fixed)
        real = {Symbol(s.name, real=True) for s, *_ends in self._spans if s.is_real is None}
        return premises + declarations(claim.free_symbols | real | declared(claim), write)

    def _status(self) -> str:
        return {
            "checked": _("Checked by sympy"),
            "definition": _("Definition"),
            "assumed": _("Assumed, not checked"),
        }[self.kind]


@dataclass(frozen=True, repr=False)
class Premise(Step):
    """A step that is not checked. Every step that rests on it says so, `in_short`."""

    kind: str = "assumed"
    in_short: str = field(kw_only=True)


class Steps(dict[str, Step]):
    """Steps by name, in the order of the argument. A notebook shows them as formulas."""

    def show(self, *names: str) -> Steps:
        """Only the steps with these names."""
        for name in names:
            if name not in self:
                raise Refusal(
                    _("There is no step {name}. Try: {all}.", name=repr(name), all=", ".join(self))
                )
        return Steps({name: self[name] for name in names})

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.values()))

    def _repr_markdown_(self) -> str:
        return "\n".join(step._repr_markdown_() for step in self.values())


def cached_by_language(derive: Callable[[], Steps]) -> Callable[[], Steps]:
    """Run a derivation once for each language in which its reasons are asked for."""

    @cache
    def derived(language: str) -> Steps:
        context = copy_context()
        context.run(_IN_COURSE.set, True)
        return context.run(derive)

    return wraps(derive)(lambda: Steps(derived(get_language())))


TYPED_DIGITS = 11  # as many as tables give for the mass of the electron


def exact_claim(left: Any, right: Any, span: Any) -> tuple[Expr, Expr, Span | None]:
    """The two sides and the span as sympy expressions, with fractions in place of floats."""
    left, right, span = exact(left), exact(right), None if span is None else _span(span)
    whole = sp.Tuple(left, right, *(span or ()))
    if message := namesakes(whole):
        raise Refusal(message)
    for operation in whole.atoms(Integral, Sum):
        if {*map(len, operation.limits)} != {3}:
            raise Refusal(_("Give each integral both its limits."))
        ends = [end for limit in operation.limits for end in limit[1:] if not end.is_infinite]
        if isinstance(operation, Sum) and not all(end.is_integer for end in ends):
            raise Refusal(_("The limits of a sum must be whole numbers: declare integer=True."))
    return left, right, span


def namesakes(expression: sp.Basic) -> str:
    """A sentence on two symbols, or two functions, that look alike in `expression`; else empty."""
    for group in (expression.atoms(Symbol), declared(expression)):
        printed = [latex(Symbol(symbol.name)) for symbol in group]
        if same := [s.name for s in group if printed.count(latex(Symbol(s.name))) > 1]:
            return _(
                "Two symbols with different assumptions are both named {name}.", name=min(same)
            )
    return ""


def exact(value: Any) -> Expr:
    """`value` as a sympy expression, in which each float is the fraction that was typed."""
    try:
        expression = sp.sympify(value, strict=True)
    except sp.SympifyError:
        expression = None
    if (
        not isinstance(expression, Expr)
        or expression.is_Matrix
        or isinstance(expression, sp.Lambda)
    ):
        raise Refusal(_("{value} is not one number or one sympy expression.", value=repr(value)))
    return expression.xreplace({number: _fraction(number) for number in expression.atoms(sp.Float)})


def rounded(*values: Any) -> sp.Float | None:
    """A float among `values` with more digits than a person types, so that Python rounded it."""
    floats = sp.Tuple(*(sp.sympify(value, strict=True) for value in values)).atoms(sp.Float)
    for number in sp.ordered(floats):
        digits = Decimal(str(number)).normalize().as_tuple().digits
        if len(digits) > TYPED_DIGITS and _fraction(number) == sp.Rational(str(number)):
            return number
    return None


def _fraction(number: sp.Float) -> Expr:
    """Python turns 1/3 into a float before sympy sees it."""
    simple = Fraction(float(number)).limit_denominator(1000)
    return sp.Rational(simple if sp.Float(float(simple)) == number else str(number))


def _span(span: Any) -> Span:
    if not (isinstance(span, tuple | list) and len(span) == 3 and isinstance(span[0], Symbol)):
        raise Refusal(_("A span is (symbol, low, high)."))
    symbol, low, high = span[0], exact(span[1]), exact(span[2])
    gap = high - low
    empty = gap.is_extended_negative or (gap.is_zero and not symbol.is_integer)
    broken = symbol.is_integer and not all(e.is_integer or e.is_infinite for e in (low, high))
    real = all(end.is_extended_real for end in (low, high))
    if empty or broken or not real or gap is sp.nan or sp.Tuple(low, high).has(symbol):
        raise Refusal(_("A span needs low below high, and whole ends for a whole number."))
    anywhere = sp.Dummy(integer=symbol.is_integer)
    if not fits(anywhere, symbol, ((anywhere, low, high),)):
        raise Refusal(
            _("sympy could not confirm that the span suits the symbol {name}.", name=symbol.name)
        )
    return symbol, low, high
