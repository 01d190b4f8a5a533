"""The symbols of the derivation, and how an expression is typeset."""

from collections import defaultdict
from collections.abc import Callable

from sympy import Add, Derivative, Expr, Function, Integral, Mul, Sum, Symbol, symbols
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from ionoteach.language import decimal_mark

f, f_v, f_c, y_m, F, xi, t = symbols("f f_v f_c y_m F xi t", positive=True)
h_0, z, u, x, theta = symbols("h_0 z u x theta", real=True)
j, k, m, n = symbols("j k m n", integer=True, positive=True)
abel_integral = Symbol("I")

virtual, true, f_N, g, p, C, weight = map(Function, ["h'", "h_T", "f_N", "g", "p", "C", "lambda"])
z_of, z_r, node = (Function(name, real=True) for name in ("z", "z_r", "theta"))
mu, mu_group = Function("mu")(z, f), Function("mu'")(z, f)

#: The functions whose first argument is written as a subscript.
INDEXED = (p, C, node, weight)
_DECLARED = {
    "integer positive": "= 1, 2, …",
    "integer nonnegative": "= 0, 1, …",
    "integer": "∈ ℤ",
    "positive": "> 0",
    "nonnegative": "≥ 0",
    "negative": "< 0",
    "real": "∈ ℝ",
    "": "",
}


def latex(expression: Expr) -> str:
    """LaTeX for `expression`, in the order and the style of a textbook."""
    style = {"inv_trig_style": "full", "ln_notation": True}
    return _Printer(style).doprint(expression)


def declared(expression: Expr) -> set[Symbol]:
    """For each unknown function in `expression`, a symbol with the same name and assumptions."""
    calls = expression.atoms(AppliedUndef)
    return {Symbol(call.name, **call.func.default_assumptions) for call in calls}


def declarations(symbols: set[Symbol], write: Callable[[Expr], str]) -> list[str]:
    """All that was declared of the symbols. What has no usual sign is given in sympy's words."""
    groups = defaultdict(list)
    for symbol in sorted(symbols, key=str):
        facts = next(f for f in _DECLARED if all(map(symbol.assumptions0.get, f.split())))
        said, more = dict.fromkeys(facts.split(), True), []
        # "Even" says more than "not odd", so what holds is named before what does not.
        for fact, holds in sorted(symbol.assumptions0.items(), key=_plainest_first):
            if Symbol("said", **said).assumptions0.get(fact) != holds:
                said[fact] = holds
                more.append(f"({fact}={holds})")
        groups[" ".join([_DECLARED[facts], *more]).strip()].append(write(symbol))
    return [f"{', '.join(dict.fromkeys(names))} {text}" for text, names in groups.items() if text]


def _plainest_first(assumption: tuple[str, bool]) -> tuple[bool, int]:
    fact, holds = assumption
    return not holds, -len(Symbol("said", **{fact: holds}).assumptions0)


class _Printer(LatexPrinter):
    def _print_AppliedUndef(self, call: Expr, exp: str | None = None) -> str:
        text, arguments = self._print(Symbol(call.name)), [self._print(a) for a in call.args]
        if call in (mu, mu_group):  # as the paper writes them, without z and f
            text, arguments = "\\" + call.name, []
        if call.func in INDEXED:
            text += f"_{{{arguments.pop(0)}}}"
        if arguments:
            text += f"({', '.join(arguments)})"
        return f"{text}^{{{exp}}}" if exp else text

    def _print_Float(self, value: Expr) -> str:
        return super()._print_Float(value.evalf(6)).replace(".", f"{{{decimal_mark()}}}")

    def _print_atanh(self, call: Expr, exp: str | None = None) -> str:
        power = f"^{{{exp}}}" if exp else ""
        return rf"\operatorname{{artanh}}{power}\left({self._print(call.args[0])}\right)"

    def _print_Derivative(self, derivative: Derivative) -> str:
        if derivative == Derivative(z_of(xi), xi):
            return r"\frac{dz}{d\xi}"
        if derivative.expr.is_Mul and derivative.derivative_count == 1:
            top, bottom = self._print(derivative.expr), self._print(derivative.variables[0])
            return rf"\frac{{\partial ({top})}}{{\partial {bottom}}}"
        return super()._print_Derivative(derivative)

    def _print_Integral(self, integral: Integral) -> str:
        return super()._print_Integral(integral).replace(r"\limits", "")

    def _print_Mul(self, product: Mul) -> str:
        """Keep integrals, sums and derivatives out of numerators."""
        tall = [a for a in product.args if isinstance(a, Integral | Sum | Derivative)]
        if len(tall) != 1:
            return super()._print_Mul(product)
        rest = Mul(*(a for a in product.args if a not in tall))
        front = f"\\left({self._print(rest)}\\right)" if rest.is_Add else self._print(rest)
        return f"{'-' if rest == -1 else front} {self._print(tall[0])}"

    def _print_Add(self, total: Expr, order: str | None = None) -> str:
        """Write 1 − x² and h_0 + ∫, where sympy would write −x² + 1 and ∫ + h_0."""
        terms = sorted(
            total.as_ordered_terms(),
            key=lambda term: (term.could_extract_minus_sign(), term.has(Integral, Sum)),
        )
        return super()._print_Add(Add(*terms, evaluate=False), order="none")
