"""A problem whose objective and constraints are the user's Python functions."""

import ctypes
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hsgui.problems.adjusted import ranked_value
from hsgui.problems.native import OBJECTIVE, SQUARED_VIOLATION, VIOLATION, Context, Native, call, machine_code
from hsgui.problems.problem import Evaluator, Problem
from hsgui.problems.user.noise import users_seeds
from hsgui.problems.user.python_code import PythonCode, as_number
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.rng import Stream
from hsgui.support.user_code import blame

_MOST_REMEMBERED = 1_000_000


@compiled
def _relay(x: Floats, context: Context) -> float:
    for j in range(len(x)):
        context.work[j] = x[j]
    return call(int(context.data[0]), x, context.data, context.work, context.rng)


class _Callback(Evaluator):
    """ctypes would swallow the function's exception and return 0.0, so it is kept here."""

    def __init__(self, problem: "PythonProblem", halt: Callable[[], None], clock: Callable[[], int] | None) -> None:
        work = np.zeros(problem.dim + 3)
        self._errors: list[BaseException] = []
        values = _values(problem, work, halt, clock, self._errors)
        next(values)
        # It takes none of the C arguments, because converting them would cost more than the call.
        self._pointer = ctypes.CFUNCTYPE(ctypes.c_double)(values.__next__)
        address = ctypes.cast(self._pointer, ctypes.c_void_p).value
        super().__init__(Native(machine_code(_relay).address, np.array([address], dtype=float), work))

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
    # A generator resumes inside its `try`, so not even a Ctrl-C on entry can escape into ctypes.
    code, point, sign, moves = problem.code, work[: problem.dim], 1 - 2 * problem.maximize, problem.placement.moves
    try:
        yield math.nan
        objective, calling = code.objective, code.calling
        while clock is None and code.limits is None and not moves:  # the commonest case, at the least cost
            with calling:
                value = objective(point.copy())
            yield value if isinstance(value, float) else as_number(value)
        while True:
            x = problem.placement.unplaced(point) if moves else point.copy()
            if clock is None:
                value, violation = code.measure(x)
            elif (known := code.remembered.get(key := hash((clock(), x.tobytes())))) is not None:
                value, violation = known
            else:
                value, violation = code.measure(x)
                if len(code.remembered) < _MOST_REMEMBERED:
                    code.remembered[key] = value, violation
            if code.limits is not None:
                work[OBJECTIVE], work[VIOLATION], work[SQUARED_VIOLATION] = value, violation, violation * violation
                value = ranked_value(value, violation, sign)
            yield value
    except BaseException as error:
        if isinstance(error, GeneratorExit) and error.__traceback__ and error.__traceback__.tb_next is None:
            raise  # this generator is being closed
        blame(error)
        errors.append(error)
        halt()
    while True:
        yield math.nan


class PythonProblem(Problem):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        if self.function.recipe is not None:
            users_seeds(self.function)  # a file's are noted before the window's pictures draw from its generators

    @property
    def code(self) -> PythonCode:
        return self.function.python

    def evaluator(self, halt: Callable[[], None], clock: Callable[[], int] | None) -> Evaluator:
        return _Callback(self, halt, clock)

    def values(self, points: Floats, rng: Stream | None = None) -> Floats:
        return self.measures(points)[:, 0]

    def violations(self, points: Floats) -> Floats:
        return self.measures(points)[:, 1]

    def measures(self, points: Floats) -> Floats:
        return np.array([self.code.measure(self.placement.unplaced(point)) for point in points]).reshape(-1, 2)
