"""A problem whose objective and constraints are the user's Python functions.

A compiled search reaches them in three steps. It calls `_relay`, which copies the point to a shared array and calls a
ctypes callback. The callback resumes the generator `_values`, which reads that array and yields the value.
"""

import ctypes
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hsgui.problems.adjusted import ranked_value
from hsgui.problems.native import (
    OBJECTIVE,
    RESULT_PLACES,
    SQUARED_VIOLATION,
    VIOLATION,
    Context,
    Evaluator,
    Native,
    call,
    machine_code,
)
from hsgui.problems.problem import Problem
from hsgui.problems.user.noise import users_seeds
from hsgui.problems.user.python_code import PythonCode, as_number
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.rng import Stream
from hsgui.support.user_code import blame

_MOST_REMEMBERED = 1_000_000  # evaluations, for replays


@compiled
def _relay(x: Floats, context: Context) -> float:
    """Copy `x` to the start of `context.work`, and call the callback whose address is `context.data[0]`."""
    for j in range(len(x)):
        context.work[j] = x[j]
    return call(int(context.data[0]), x, context.data, context.work, context.rng)


class _PythonEvaluator(Evaluator):
    """Lets one compiled run call the user's functions.

    ctypes would discard their exception and return 0.0, so it is kept here until `check` raises it.
    """

    def __init__(self, problem: "PythonProblem", halt: Callable[[], None], clock: Callable[[], int] | None) -> None:
        work = np.zeros(problem.dim + RESULT_PLACES)
        self._errors: list[BaseException] = []
        values = _values(problem, work, halt, clock, self._errors)
        next(values)  # takes it into its `try`
        # It takes none of the C arguments, because converting them would cost more than the call.
        self._pointer = ctypes.CFUNCTYPE(ctypes.c_double)(values.__next__)
        address = ctypes.cast(self._pointer, ctypes.c_void_p).value
        super().__init__(Native(address=machine_code(_relay).address, data=np.array([address], dtype=float), work=work))

    def check(self) -> None:
        if self._errors:
            raise self._errors[0]


def _values(
    problem: "PythonProblem",
    work: Floats,
    halt: Callable[[], None],
    clock: Callable[[], int] | None,
    errors: list[BaseException],
) -> Iterator[float]:
    """Yield the value of the point at the start of `work`, each time that it is resumed. The first is a dummy.

    If a function raises an exception, it is added to `errors`, the run is halted, and every later value is NaN.
    """
    code = problem.code
    point = work[: problem.dim]
    sign = -1 if problem.maximize else 1
    moves = problem.placement.moves
    # A generator resumes inside its `try`, so not even a Ctrl-C on entry can escape into ctypes.
    try:
        yield math.nan
        objective = code.objective
        calling = code.calling
        while clock is None and code.limits is None and not moves:  # the commonest case, at the least cost
            with calling:
                value = objective(point.copy())
            yield value if isinstance(value, float) else as_number(value)
        while True:
            x = problem.placement.unplaced(point) if moves else point.copy()
            if clock is None:
                value, violation = code.measure(x)
            else:
                key = hash((clock(), x.tobytes()))
                known = code.remembered.get(key)
                if known is None:
                    known = code.measure(x)
                    if len(code.remembered) < _MOST_REMEMBERED:
                        code.remembered[key] = known
                value, violation = known
            if code.limits is not None:
                work[OBJECTIVE] = value
                work[VIOLATION] = violation
                work[SQUARED_VIOLATION] = violation * violation
                value = ranked_value(value, violation, sign)
            yield value
    except BaseException as error:
        if _is_closing_generator(error):
            raise
        blame(error)
        errors.append(error)
        halt()
    while True:
        yield math.nan


def _is_closing_generator(error: BaseException) -> bool:
    """Say whether an error is Python closing `_values`, rather than a GeneratorExit from the user's function."""
    traceback = error.__traceback__
    return isinstance(error, GeneratorExit) and traceback is not None and traceback.tb_next is None


class PythonProblem(Problem):
    """A problem that is evaluated by calling Python functions, in place of machine code."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        if self.function.recipe is not None:
            # Note the states of a problem file's generators now, before the window's pictures draw from them.
            users_seeds(self.function)

    @property
    def code(self) -> PythonCode:
        return self.function.python

    def evaluator(self, halt: Callable[[], None], clock: Callable[[], int] | None) -> Evaluator:
        return _PythonEvaluator(self, halt, clock)

    def values(self, points: Floats, rng: Stream | None = None) -> Floats:
        values, _ = self.measures(points).T
        return values

    def violations(self, points: Floats) -> Floats:
        _, violations = self.measures(points).T
        return violations

    def measures(self, points: Floats) -> Floats:
        """Return a row of (objective, scaled violation) for each point."""
        return np.array([self.code.measure(self.placement.unplaced(point)) for point in points]).reshape(-1, 2)
