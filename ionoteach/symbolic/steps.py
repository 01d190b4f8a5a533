"""A step of a derivation: an equation that is defined, assumed, or checked as it is made."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, wraps

import sympy as sp
from sympy import Expr

from ionoteach.language import _, get_language
from ionoteach.symbolic.algebra import Span, rewrite, vanishes
from ionoteach.symbolic.moves import Move
from ionoteach.symbolic.notation import latex


@dataclass(frozen=True, repr=False)
class Step:
    """The equation `left` = `right`, with the paper's equation `number` and a `reason`.

    A "checked" step cannot exist unless it is true: the earlier steps and the moves in `by` are
    applied in turn to left − right, and sympy must reduce what remains to zero. `span` limits the
    claim to a range of one symbol. The other kinds are "definition" and "assumed".
    """

    number: str
    reason: str
    left: Expr
    right: Expr
    by: tuple["Step | Move", ...] = ()
    span: Span | None = None
    kind: str = "checked"

    def __post_init__(self) -> None:
        if self.kind == "checked" and not self.accepts(self.right):
            raise ValueError(_("sympy could not confirm this step: {step}", step=repr(self)))

    def accepts(self, right: Expr) -> bool:
        """Whether this step's proof would also confirm `right` as the right side."""
        spans = (self.span,) if self.span else ()
        difference = self.left - sp.sympify(right, strict=True)
        for item in self.by:
            if isinstance(item, Step):
                difference = rewrite(difference, item.left, sp.S(item.right), item.span, spans)
            else:
                difference = item(difference, spans)
        return vanishes(difference, spans)

    def reversed(self) -> "Step":
        """The same equation, read from right to left."""
        return replace(self, left=self.right, right=self.left)

    def __repr__(self) -> str:
        return f"({self.number}) {self.left} = {self.right}  [{self._status()}]"

    def _repr_markdown_(self) -> str:
        formula = f"{latex(self.left)} = {latex(self.right)}"
        if self.span:
            symbol, low, high = self.span
            sign = r" \le " if symbol.is_integer else " < "
            formula += r", \qquad " + sign.join(map(latex, (low, symbol, high)))
        return f"**({self.number}) {self._status()}.** {self.reason}\n\n$$\n{formula}\n$$\n"

    def _status(self) -> str:
        return {
            "checked": _("Checked by sympy"),
            "definition": _("Definition"),
            "assumed": _("Assumed, not checked"),
        }[self.kind]


class Steps(dict[str, Step]):
    """Steps by name, in the order of the argument. A notebook shows them as formulas."""

    def show(self, *names: str) -> "Steps":
        """Only the steps with these names."""
        for name in names:
            if name not in self:
                raise ValueError(
                    _("There is no step {name}. Try: {all}.", name=repr(name), all=", ".join(self))
                )
        return Steps({name: self[name] for name in names})

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.values()))

    def _repr_markdown_(self) -> str:
        return "\n".join(step._repr_markdown_() for step in self.values())


def once(derive: Callable[[], Steps]) -> Callable[[], Steps]:
    """Run a derivation once for each language in which its reasons are asked for."""
    derived = cache(lambda language: derive())
    return wraps(derive)(lambda: Steps(derived(get_language())))
