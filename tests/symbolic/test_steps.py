from dataclasses import replace

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy import Integral, Sum

import ionoteach as it
from ionoteach import symbolic
from ionoteach.symbolic import Step
from ionoteach.symbolic import notation as s
from ionoteach.symbolic.checker import citing

PARTS = ["abel", "angle", "cosine", "rule", "parabola"]


def steps_of(part):
    return getattr(symbolic, f"{part}_steps")()


def falsified(step):
    """Right sides that differ from the true one by a term, a factor, a sign or a limit."""
    right = step.right
    yield right + 1
    if right != 0:
        yield right * sp.Rational(1001, 1000)
        yield -right
    if right.has(sp.pi):
        yield right.xreplace({sp.pi: sp.Integer(3)})
    for sign in right.atoms(Integral, Sum):
        *others, (variable, low, high) = sign.limits
        yield right.xreplace({sign: sign.func(sign.function, *others, (variable, low + 1, high))})
        if high != sp.oo:  # sympy would spend seconds on summing the changed series
            yield right.xreplace({sign: sign.func(sign.function * variable, *sign.limits)})


@pytest.mark.slow
@pytest.mark.parametrize("part", PARTS)
def test_every_checked_step_is_rejected_once_falsified(part):
    checked = [step for step in steps_of(part).values() if step.kind == "checked"]
    assert len(checked) >= 3
    for step in checked:
        assert step.accepts(step.right)
        for wrong in falsified(step):
            with pytest.raises(ValueError, match="could not confirm"):
                replace(step, right=wrong)


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.slow
def test_a_step_needs_each_step_that_it_cites(part):
    for step in steps_of(part).values():
        if part == "parabola" and citing.evaluate in step.by:
            continue  # without the earlier steps, sympy would try the integral for many seconds
        for cited in (item for item in step.by if isinstance(item, Step)):
            if part == "parabola" and cited is steps_of(part)["power"]:
                continue  # it is there for the reader: the checker can find this integral itself
            with pytest.raises(ValueError, match="could not confirm"):
                replace(step, by=tuple(item for item in step.by if item is not cited))


def rests_on(step):
    held = [cited for move in step.by for cited in getattr(move, "cites", ())]
    cited = [item for item in [*step.by, *held] if isinstance(item, Step)]
    return {step.reason}.union(*map(rests_on, cited))


def test_the_rule_rests_on_an_unbroken_chain_back_to_the_delay():
    used = rests_on(steps_of("rule")["rule"])
    for part in ("abel", "angle", "rule"):
        assert [name for name, step in steps_of(part).items() if step.reason not in used] == []
    assert steps_of("cosine")["telescope"].reason in used


def test_exactly_these_steps_are_assumed_and_say_so():
    assumed = {
        (part, name): step
        for part in PARTS
        for name, step in steps_of(part).items()
        if step.kind == "assumed"
    }
    assert set(assumed) == {
        *[("abel", name) for name in ("delay", "phase index", "rising", "base", "swap")],
        ("rule", "expansion"),
        ("parabola", "swap"),
    }
    assert all("Assumed" in step._repr_markdown_() for step in assumed.values())


def test_a_step_shows_what_it_is_given():
    rule, solution = steps_of("rule")["rule"], steps_of("abel")["solution"]
    assert "polynomial of degree below $2n$" in rule._repr_markdown_()
    assert "polynomial of degree below 2n" in repr(rule)
    assert "a rising density" in repr(rule) and "a rising density" in repr(solution)
    assert "polynomial" not in repr(solution)
    assert "a parabolic layer" in repr(steps_of("parabola")["reflection"])
    assert "$k$ = 1, 2, …" in steps_of("cosine")["zero mean"]._repr_markdown_()
    assert "Given" not in steps_of("abel")["pi"]._repr_markdown_()
    for part in PARTS:
        for step in (step for step in steps_of(part).values() if step.kind == "checked"):
            assert {given.reason for given in step.given} <= rests_on(step)
            for premise in (p for p in step.given if p.kind == "assumed"):
                assert premise.in_short in step._repr_markdown_()
    assert sum(premise.kind == "assumed" for premise in rule.given) == 6


def test_the_assumed_swaps_hold_in_examples():
    swap = steps_of("abel")["swap"]
    for side in (swap.left, swap.right):
        example = side.replace(sp.Derivative, lambda *_: 2 * s.xi).subs(s.f_v, 2)
        with mpmath.workdps(8):
            assert float(nested_integral(example, {})) == pytest.approx(16 * np.pi, rel=1e-4)

    swap = steps_of("parabola")["swap"]
    left, right = (
        side.xreplace({sp.oo: 3, s.f_v: 1, s.f_c: 2}) for side in (swap.left, swap.right)
    )
    left, right = (side.replace(Sum, written_out).doit() for side in (left, right))
    assert sp.simplify(left - right) == 0


def written_out(term, limit):
    return sum(term.subs(limit[0], k) for k in range(limit[1], limit[2] + 1))


def nested_integral(expression, values):
    if isinstance(expression, Integral):
        *others, (variable, low, high) = expression.limits
        body = Integral(expression.function, *others) if others else expression.function
        low, high = nested_integral(low, values), nested_integral(high, values)

        def integrand(t):
            point = low + (high - low) * mpmath.sin(t) ** 2
            return nested_integral(body, values | {variable: point}) * mpmath.sin(2 * t)

        quarter = [0, mpmath.pi / 2]
        return (high - low) * mpmath.quad(integrand, quarter, method="gauss-legendre", maxdegree=3)
    if expression.is_Atom:
        return values[expression] if expression.is_Symbol else mpmath.mpf(expression)
    parts = [nested_integral(part, values) for part in expression.args]
    combine = {sp.Add: mpmath.fsum, sp.Mul: mpmath.fprod, sp.Pow: lambda p: p[0] ** p[1]}
    return combine[expression.func](parts)


@pytest.mark.parametrize("span", [(s.k, 1, 2 * s.n), (s.k, 0, 2 * s.n - 1), None])
def test_the_node_sum_is_refused_beyond_its_range(span):
    with pytest.raises(ValueError, match="could not confirm"):
        replace(steps_of("cosine")["node sum"], span=span)


def test_a_step_cannot_be_cited_outside_its_range():
    node_sum = steps_of("cosine")["node sum"]
    total = s.C(s.k) * node_sum.left
    Step("", "", Sum(total, (s.k, 1, 2 * s.n - 1)), sp.S.Zero, by=(node_sum,))
    with pytest.raises(ValueError, match="could not confirm"):
        Step("", "", Sum(total, (s.k, 1, 2 * s.n)), sp.S.Zero, by=(node_sum,))
    with pytest.raises(ValueError, match="could not confirm"):
        replace(steps_of("parabola")["insert"], span=(s.f_v, 0, 2 * s.f_c))
    with pytest.raises(ValueError, match="could not confirm"):
        Step("", "", s.p(0, s.theta), sp.sqrt(2 / sp.pi), by=(steps_of("cosine")["cosine"],))


def test_wrong_limits_and_a_wrong_sum_do_not_pass():
    left, right = Integral(s.g(s.x), (s.x, 0, 1)), Integral(2 * s.g(2 * s.u), (s.u, 0, 1))
    with pytest.raises(ValueError, match="could not confirm"):
        Step("", "", left, right, by=(citing.substitute(s.x, 2 * s.u, (s.u, 0, 1)),))
    with pytest.raises(ValueError, match="could not confirm"):
        Step("", "", Sum(s.j, (s.j, 1, s.n)), s.n**2)
    with pytest.raises(ValueError, match="could not confirm"):
        replace(steps_of("cosine")["orthonormal"], right=sp.S.Zero)


@pytest.mark.parametrize("n", [1, 4, 5])
def test_the_derived_rule_is_the_one_that_the_package_computes(n):
    rule = steps_of("rule")["rule"].right.replace(s.virtual, lambda f: 3 + f + sp.exp(f))
    rule = rule.subs(s.node(s.j), steps_of("cosine")["nodes"].right)
    value = rule.subs({s.n: n, s.f_v: 2, s.h_0: 100}).replace(Sum, written_out)
    assert float(value) == pytest.approx(it.true_height(lambda f: 3 + f + np.exp(f), 2, n, 100))


def test_the_derived_parabola_agrees_with_the_reference(reference):
    table = reference["parabolic"]
    frequency, height = table["frequency_mhz"], table["virtual_km_no_field"]
    trace = steps_of("parabola")["trace"].right.subs({s.y_m: 100, s.f_c: 7})
    assert 200 + sp.lambdify(s.f, trace)(frequency) == pytest.approx(height, abs=1e-6)


@pytest.mark.parametrize("part", PARTS)
def test_a_step_shows_the_expressions_that_were_checked(part):
    for step in steps_of(part).values():
        heading, formula, after = step._repr_markdown_().split("\n$$\n")
        assert step.number in heading and step.reason in heading and after == ""
        assert formula.startswith(f"{s.latex(step.left)} = {s.latex(step.right)}")


def test_typesetting_keeps_brackets_and_signs():
    area = Integral(s.virtual(s.f), (s.f, 0, 1))
    assert s.latex(-(s.h_0 + 1) * area) == r"\left(- h_{0} - 1\right) \int_{0}^{1} h'(f)\, df"
    assert s.latex(s.p(s.k, s.theta) ** 2) == r"p_{k}(\theta)^{2}"
    assert s.latex(s.mu_group) == r"\mu'"
    it.set_language("id")
    assert s.latex(2.5 * s.f) == "2{,}5 f"


def test_steps_are_chosen_by_name():
    steps = symbolic.abel_steps()
    assert list(steps.show("swap", "pi")) == ["swap", "pi"]
    with pytest.raises(ValueError, match="Try: delay"):
        steps.show("nothing")
