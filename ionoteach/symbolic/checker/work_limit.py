"""Stopping sympy, which may work for ever, with no clock, second process, thread or signal."""

import inspect
import itertools
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

import mpmath
import sympy as sp

#: About how many calls of Python functions sympy makes in a second on an idle laptop.
CALLS_PER_SECOND = 1_000_000
#: How sympy and mpmath say that a problem is beyond them. Any other error is a fault.
GIVING_UP = (
    NotImplementedError,
    RecursionError,
    sp.BasePolynomialError,
    sp.PoleError,
    sp.PrecisionExhausted,
    mpmath.libmp.NoConvergence,
)


class OutOfWork(BaseException):
    """Not an Exception, since sympy catches those and tries something else."""


@contextmanager
def work_limit(seconds: float) -> Iterator[None]:
    """Raise OutOfWork after `seconds` worth of function calls, however long they really take."""
    calls, allowed = itertools.count(), seconds * CALLS_PER_SECOND

    def on_call(frame: FrameType, event: str, argument: object) -> None:
        if next(calls) > allowed:
            code = frame.f_code
            # Clean-up must run to its end, and a generator that is being closed hides errors.
            cleans_up = code.co_name.startswith("_") and code.co_name != "__new__"
            if not (cleans_up or code.co_flags & inspect.CO_GENERATOR or "<" in code.co_filename):
                raise OutOfWork

    before = sys.gettrace()
    with mpmath.workprec(mpmath.mp.prec):
        sys.settrace(on_call)
        try:
            yield
        finally:
            sys.settrace(before)
