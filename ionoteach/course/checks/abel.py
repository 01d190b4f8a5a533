"""Lesson 3's exercises: one check for each."""

from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from ionoteach.abel import abel_height
from ionoteach.arguments import Array
from ionoteach.course.checks import CUBIC
from ionoteach.homework.own_function import Function, call, compare_function
from ionoteach.homework.registry import exercise
from ionoteach.homework.verdict import Stop, Verdict, choose, compare, floats
from ionoteach.language import _
from ionoteach.rule import true_height
from ionoteach.symbolic import Step

_FREQUENCIES = np.array([0.3, 0.9, 1.7, 2.6, 3.4])


@exercise("abel.slabs")
def slabs(answer: object) -> Verdict:
    """The top of two slabs of 3 and 4 MHz above 200 km, from their echoes at 3.75 and 5 MHz."""
    low_echo, high_echo = 230 - 200, 272.5 - 200
    first = low_echo * np.sqrt(1 - (3 / 3.75) ** 2)
    delay, speed = first / np.sqrt(1 - (3 / 5) ** 2), np.sqrt(1 - (4 / 5) ** 2)
    depth = first + (high_echo - delay) * speed
    index = _("For the 5 MHz pulse, each kilometre of the first slab counts 5/4 times.")
    mistakes = [
        (depth, _("That is the thickness of the two slabs. Add the empty space below them.")),
        (200 + first + (high_echo - low_echo) * speed, index),
        (200 + first + (high_echo - first) * speed, index),
    ]
    return compare(answer, 200 + depth, 0.2, mistakes, _("You have inverted an ionogram."))


@exercise("abel.midpoint")
def midpoint(answer: object) -> Verdict:
    """A function (trace, fv, strips): the mean of the trace over θ, by the midpoint rule."""

    def rule(trace: Function, fv: float, strips: int) -> Any:
        return true_height(trace, fv, 2 * strips)

    def read_at(frequency: Function, offset: float) -> Function:
        return lambda trace, fv, strips: np.mean(
            trace(fv * frequency((np.arange(strips) + offset) * np.pi / 2 / strips))
        )

    length = _("The interval is π/2 long, so divide by π/2.")
    edges = _("You read the trace at the edges of the strips. Take their middles.")
    mistakes: list[tuple[Function, str]] = [
        (lambda *case: rule(*case) * np.pi / 2, _("That is the integral. Multiply it by 2/π.")),
        (lambda *case: rule(*case) / 2, length),
        (lambda *case: rule(*case) * np.pi / 180, length),
        (read_at(np.cos, 1.5), _("The first strip has k = 1, so its middle is at k − ½ widths.")),
        (read_at(np.cos, 0), edges),
        (read_at(np.cos, 1), edges),
        (
            read_at(lambda angle: np.cos(np.degrees(angle)), 0.5),
            _("You gave degrees to a cosine that expects radians."),
        ),
    ]
    cases = [(CUBIC, 3.0, 2), (CUBIC, 4.0, 1), (CUBIC, 2.0, 5)]
    praise = _("That is lesson 2's rule, with n twice the number of strips.")
    return compare_function(answer, cases, rule, 1e-6, mistakes, praise)


@exercise("abel.straight_trace")
def straight_trace(answer: object) -> Verdict:
    """The true height at fv = 4 MHz for h′ = 100 + 15 f."""

    def trace(f: float) -> float:
        return 100 + 15 * f

    right = abel_height(trace, 4)
    mistakes = [
        (trace(4), _("That is the virtual height at f_v. The true height is lower.")),
        (trace(2), _("That is the mean over frequency. Take the mean over the angle θ.")),
        (right - 100, _("You left out the constant. The mean of 100 km is 100 km.")),
        (right + 100, _("These heights are measured from the ground, so h_0 is zero.")),
        (right * np.pi / 2, _("That is the integral. Multiply it by 2/π.")),
        (trace(4) * 2 / np.pi, _("Only the term in f shrinks. A constant is its own mean.")),
    ]
    praise = _("A straight trace belongs to a straight profile, with 2/π of its slope.")
    return compare(answer, right, 0.25, mistakes, praise)


@exercise("abel.backwards")
def backwards(answer: object) -> Verdict:
    """The trace, as a sympy expression in f, of the profile h_T = 150 + 3 f_v⁴."""
    if isinstance(answer, sp.Expr) and [s.name for s in answer.free_symbols] == ["f", "f"]:
        return Verdict(False, _("Two different symbols are named f. Use only the lesson's f."))
    if not _has_only(answer, "f"):
        return Verdict(False, _("Give a sympy expression whose only symbol is f."))
    f, values = _FREQUENCIES, _sampled(answer)
    if not np.isfinite(values).all():
        return Verdict(False, _("A virtual height must be real and finite at every frequency."))
    shrink = abel_height(lambda f: f**4, 1)
    mistakes = [
        (150 + 3 * f**4, _("That is the profile itself. Its trace must lie above it.")),
        (150 + 3 * shrink * f**4, _("You inverted the profile. Divide by 3/8 instead.")),
        (3 / shrink * f**4, _("You left out the constant. The mean of 150 km is 150 km.")),
        ((150 + 3 * f**4) / shrink, _("Only the term in f shrinks. A constant is its own mean.")),
    ]
    praise = _("Each power of f has a factor of its own, so the inversion is easy to undo.")
    return compare(values, 150 + 3 / shrink * f**4, 1e-3, mistakes, praise)


@exercise("abel.valley")
def valley(answer: object) -> Verdict:
    """The first step that fails for a profile with a valley."""
    replies = {
        "a": _("The virtual height adds up the delay along any path, through a valley too."),
        "b": _("In a valley one plasma frequency belongs to several heights."),
        "c": _("The inner integral holds no profile at all. It is always π."),
    }
    return choose(answer, "b", replies)


@exercise("abel.inverse")
def inverse(answer: object) -> Verdict:
    """A function (trace, f, f_v) that inverts a sympy expression for h′(f) by (3-6)."""
    f, f_v, theta = sp.symbols("f f_v theta", positive=True)

    def mean(trace: sp.Expr, f: sp.Symbol, fv: Any, *, end: sp.Expr = sp.pi / 2) -> sp.Expr:
        return sp.integrate(trace.subs(f, fv * sp.cos(theta)), (theta, 0, end)) / end

    mistakes: list[tuple[Function, str]] = [
        (lambda *case: mean(*case) * sp.pi / 2, _("That is the integral. Multiply it by 2/π.")),
        (lambda *case: mean(*case) / 2, _("The interval is π/2 long, so divide by π/2.")),
        (lambda *case: mean(*case, end=sp.pi), _("Beyond θ = π/2 the frequency is negative.")),
        (lambda trace, f, fv: mean(trace, f, 1), _("The frequency is f_v cos θ, not cos θ.")),
        (
            lambda trace, f, fv: trace.subs(f, fv),
            _("That is the virtual height at f_v. The true height is lower."),
        ),
        (
            lambda trace, f, fv: sp.integrate(trace, (f, 0, fv)) / fv,
            _("That is the mean over frequency. Take the mean over the angle θ."),
        ),
    ]
    cases = [(100 + 4 * f**2, f, 3), (100 + 15 * f, f, 4), (f**4 + f**3, f, 2)]
    praise = _("You can now invert any polynomial trace exactly.")
    verdict = compare_function(answer, cases, mean, 1e-6, mistakes, praise)
    if verdict:  # the lesson goes on to call it with a symbol
        try:
            formula = call(answer, f**2, f, f_v)
        except Stop:
            formula = None
        if not (_has_only(formula, "f_v") and np.allclose(_sampled(formula), _FREQUENCIES**2 / 2)):
            advice = _("It works for a number. For a symbol f_v it must return a formula.")
            return replace(verdict, correct=False, message=advice)
    return verdict


@exercise("abel.own_step")
def own_step(answer: object) -> Verdict:
    """A Step from the true height of the trace h′ = f³, as an integral, to its value."""
    if isinstance(answer, ValueError):
        return Verdict(False, _("Your step was refused."), str(answer))
    if not isinstance(answer, Step) or answer.kind != "checked":
        return Verdict(False, _("Give a symbolic.Step(number, reason, left, right)."))
    left, right = sp.S(answer.left), sp.S(answer.right)
    if not left.has(sp.Integral) or right.has(sp.Integral):
        return Verdict(False, _("Put an sp.Integral on the left, and its value on the right."))
    if not _has_only(right, "f_v"):
        return Verdict(False, _("The value must be a formula whose only symbol is f_v."))
    height = abel_height(lambda f: f**3, _FREQUENCIES)
    mistakes = [(height * np.pi / 2, _("The step is true, but the true height has a factor 2/π."))]
    praise = _("sympy accepts it. Now break one side, and run the cell again.")
    otherwise = _("The step is true, but it is not the true height for h′ = f³.")
    return compare(_sampled(right), height, 1e-6, mistakes, praise, otherwise)


def _has_only(formula: object, symbol: str) -> bool:
    return isinstance(formula, sp.Expr) and [s.name for s in formula.free_symbols] == [symbol]


def _sampled(formula: Any) -> Array:
    """A formula in one symbol at a few frequencies; NaN where it is no real number."""
    return floats([formula.subs(*formula.free_symbols, f) for f in _FREQUENCIES])
