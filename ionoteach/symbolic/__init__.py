"""The paper's derivation as steps that sympy checks, and exact inversions of a formula for h′."""

from ionoteach.symbolic.abel import abel_steps
from ionoteach.symbolic.checker.steps import Step
from ionoteach.symbolic.inverse import closed_form
from ionoteach.symbolic.parabola import parabola_steps
from ionoteach.symbolic.rule import angle_steps, cosine_steps, rule_steps

__all__ = [
    "Step",
    "abel_steps",
    "angle_steps",
    "closed_form",
    "cosine_steps",
    "parabola_steps",
    "rule_steps",
]
