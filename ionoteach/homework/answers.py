"""Answers as plain data: recorded in the student's process, and judged in another."""

import inspect
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from typing import Any

import cloudpickle
import numpy as np
import sympy as sp

from ionoteach.arguments import refuse_quantity
from ionoteach.homework import registry
from ionoteach.homework.keys import Form, Hidden
from ionoteach.homework.own_function import StandIn, call, holds_blank
from ionoteach.homework.sandbox import Send
from ionoteach.homework.verdict import Stop, Verdict
from ionoteach.quadrature import Quadrature
from ionoteach.symbolic import Step

TEXT_LENGTH = 2000  # of an answer as it is shown to the lecturer


@dataclass(frozen=True)
class Asked:
    """All that a student's process is told of one of the lecturer's exercises."""

    form: Form
    cases: bytes
    hidden: bool


class Recorder(registry.Checker):
    """Keeps the last answer to each exercise. In `asked`, None stands for one of the course's."""

    def __init__(self, asked: Mapping[str, Asked | None]) -> None:
        self.asked = asked
        self.records: dict[str, dict[str, Any]] = {}
        self.passed: dict[str, bool] = {}
        for name, one in asked.items():
            if one and one.hidden:
                registry.DEFINED[name] = registry.Exercise(Hidden(one.form))

    def check(self, name: str, answer: Any) -> Verdict:
        """Record the answer, and say what the check would say at home."""
        refuse_quantity(answer)
        record: dict[str, Any] = {"text": _as_given(answer)[:TEXT_LENGTH]}
        exercise, shown = None, answer
        if name in self.asked:
            asked = self.asked[name]
            is_function = callable(answer) and (not asked or asked.form == "function")
            taped = _Taped(answer) if is_function else None  # np.poly1d is callable, and a list too
            self.records[name] = record = record | {"answer": encode(taped or answer)}
            if not asked:
                exercise, shown = registry.of_course(name), taped or answer
            elif taped:
                for case in cloudpickle.loads(asked.cases):
                    with suppress(Stop):
                        call(taped, *case)
        verdict = (exercise or registry.find(name)).verdict(shown)
        self.records[name] = record | {"said": [verdict.correct, verdict.message]}
        self.passed[name] = bool(verdict)
        return verdict

    def passes(self, name: str, function: object) -> bool:
        """A function that has failed is not tried again, since it may never end."""
        if name in self.passed:
            return self.passed[name]
        return bool(registry.find(name).verdict(function))


class _Taped(StandIn):
    """A student's function that notes what each call gives or raises."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.holds_blank = function, holds_blank(function)
        self.tape: list[Any] = []

    def __call__(self, *arguments: object) -> Any:
        try:
            refuse_quantity(result := self.function(*arguments))
        except (Exception, SystemExit) as error:  # the student's code may raise anything
            self.tape.append(["raised", type(error).__name__, str(error)])
            raise
        self.tape.append(encode(result))
        return result


class _Replayed(StandIn):
    """Gives those results again. A judge repeats its calls as long as it gets the same results."""

    def __init__(self, blank: bool, tape: list[Any]) -> None:
        self.holds_blank, self.tape = blank, iter(tape)

    def __call__(self, *arguments: object) -> Any:
        kind, *parts = result = next(self.tape)
        if kind == "raised":
            raise type(parts[0], (Exception,), {})(parts[1])
        return decode(result)


def judge(task: list[tuple[str, registry.Exercise | None, list[Any]]], send: Send) -> None:
    """For each exercise, send the verdict on the last of its records that holds an answer."""
    send()  # starts the clock
    for name, own, records in task:
        exercise = own or registry.find(name)
        for record in reversed(records):
            verdict = exercise.verdict(decode(record["answer"]))
            if verdict.correct is not None:
                break
        send(name, verdict.correct, verdict.message, str(record["text"])[:TEXT_LENGTH])


def encode(value: Any) -> list[Any]:
    """The value as JSON: its kind, and its parts. What no check accepts is only "other"."""
    if value is None or isinstance(value, str | int | float):
        return ["plain", value]
    if value is ...:
        return ["blank"]
    if isinstance(value, _Taped):  # its tape is filled later
        return ["function", value.holds_blank, value.tape]
    if isinstance(value, list | tuple):
        return ["list" if isinstance(value, list) else "tuple", *map(encode, value)]
    if isinstance(value, sp.Basic) and not value.is_Matrix:
        return _encode_formula(value)
    if isinstance(value, Quadrature):
        return ["quadrature", *(encode(getattr(value, part.name)) for part in fields(value))]
    if isinstance(value, Step):
        return ["step", *map(encode, [value.left, value.right, value.span, value.kind])]
    with suppress(TypeError, ValueError):
        if isinstance(value, Fraction | Decimal):
            return ["plain", float(value)]
        if (array := np.asarray(value)).ndim or array.dtype.kind in "biuf":
            return ["array", encode(array.tolist())]
    return ["other"]


def decode(data: list[Any]) -> Any:
    """The value that `encode` was given. No text in `data` is ever evaluated."""
    match data:
        case ["plain", value]:
            return value
        case ["blank"]:
            return ...
        case ["list" | "tuple" as kind, *parts]:
            return (list if kind == "list" else tuple)(map(decode, parts))
        case ["array", rows]:
            return np.array(decode(rows))
        case ["function", blank, tape]:
            return _Replayed(blank, tape)
        case ["quadrature", *parts]:
            return Quadrature(*map(decode, parts))
        case ["step", *parts]:
            left, right, span, kind = map(decode, parts)
            with suppress(ValueError):  # sympy confirms the step again
                return Step("", "", left, right, span=span, kind=kind)
        case ["symbol", str(name), dict(assumptions)] if not set(name) & set("(\n"):
            return sp.Symbol(name, **assumptions)
        case ["fraction", int(numerator), int(denominator)]:
            return sp.Rational(numerator, denominator)
        case ["decimal", float(value)]:
            return sp.Float(value)
        case ["formula", str(module), str(name), *parts] if module.startswith("sympy."):
            head: Any = getattr(sys.modules.get(module), name, None)
            arguments = [*map(decode, parts)]
            is_formula = isinstance(head, type) and issubclass(head, sp.Basic)
            if is_formula and all(isinstance(part, sp.Basic) for part in arguments):
                return head(*arguments)
    return object()


def _encode_formula(formula: Any) -> list[Any]:
    if formula.is_Symbol:
        return ["symbol", formula.name, formula.assumptions0]
    if formula.is_Rational:
        return ["fraction", int(formula.p), int(formula.q)]
    if formula.is_Float:
        return ["decimal", float(formula)]
    head = type(formula)
    return ["formula", head.__module__, head.__name__, *map(encode, formula.args)]


def _as_given(answer: Any) -> str:
    """The answer as its lecturer would like to read it: a function's source, or else its value."""
    if inspect.isfunction(answer):
        with suppress(OSError):
            return inspect.getsource(answer).strip()
    # In a list, numpy 2 writes 2.5 as np.float64(2.5).
    return "" if answer is ... else re.sub(r"np\.(?:float|int)\d+\((.*?)\)", r"\1", str(answer))
