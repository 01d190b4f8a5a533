"""A step of a derivation: an equation that is defined, assumed, or checked as it is made."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from functools import cache, wraps
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from ionoteach.arguments import Refusal
from ionoteach.language import _, get_language
from ionoteach.symbolic.checker.claims import exact, exact_claim, namesakes
from ionoteach.symbolic.checker.domain import Undecided
from ionoteach.symbolic.checker.proof import REGULAR, Refuted, prove
from ionoteach.symbolic.checker.spans import Span, Spans, variables
from ionoteach.symbolic.checker.work_limit import OutOfWork, work_limit
from ionoteach.symbolic.moves import Move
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
    by: Sequence[Any] = ()  # earlier steps; the course's own also hold moves
    span: Span | None = None
    kind: str = "checked"
    #: What the proof needs not to be zero.
    _needs: set[Expr] = field(default_factory=set, init=False, compare=False)

    def __post_init__(self) -> None:
        by = tuple(self.by) if isinstance(self.by, tuple | list) else (self.by,)
        if not all(isinstance(item, Step | Move) for item in by):
            raise Refusal(_("by must list earlier steps."))
        if self.kind not in ("checked", "definition", "assumed"):
            raise Refusal(_('The kind must be "checked", "definition" or "assumed".'))
        left, right, span = exact_claim(self.left, self.right, self.span)
        vars(self).update(left=left, right=right, span=span, by=by)
        if self.kind == "checked" and (objection := self._objection()):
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
        return other._needs <= self._needs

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
        """The symbols for all of whose values an unchecked step holds: x in g(x) = x², not = 2."""
        arguments = self.left.free_symbols if isinstance(self.left, AppliedUndef) else set()
        return arguments & {*self.right.free_symbols, *(self.span or ())[:1]}

    @property
    def _fixed(self) -> set[Symbol]:
        """The symbols that stand for one value. In θ(j) = (2j − 1)π/2n, n does and j does not."""
        unchecked = [step for step in (*self.given, self) if step.kind != "checked"]
        return set().union(*(step._claim.free_symbols - step._general for step in unchecked))

    def _objection(self) -> str:
        """Why the step is not confirmed; empty if it is."""
        cited = [step for step in self.by if isinstance(step, Step)]
        if clash := namesakes(sp.Tuple(self._claim, *self._fixed)):
            return clash
        varied = variables(sp.Tuple(*(step._claim for step in (self, *cited, *self.given))))
        if tied := {s.name for s in self._fixed} & {s.name for s in varied}:
            return _("A cited step fixes {x}, but it varies. Use a function, y({x}).", x=min(tied))
        try:
            with nullcontext() if _IN_COURSE.get() else work_limit(SECONDS):
                self._needs.update(prove(sp.Tuple(self.left, self.right), self._spans, self.by))
                return ""
        except Refuted as refutation:
            if not self.given:
                return str(refutation)
            advice = _("It does not follow from the cited steps alone.")
        except Undecided as reason:
            advice = str(reason)
        except (OutOfWork, Exception):  # sympy gives up in many ways
            advice = _("sympy gave up. Try a smaller step.")
        return _("It is undecided.") + f" {advice}"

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
        if REGULAR in self._needs:
            premises.append(_("smooth functions, for which every term exists"))
        premises += [f"{write(need)} ≠ 0" for need in sp.ordered(self._needs - {REGULAR})]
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
