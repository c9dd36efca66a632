"""The machine code that evaluates a problem: its value in a run, its bare objective and its violation."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hsgui.problems.adjusted import Placement, adjusted, adjusted_data
from hsgui.problems.function import Function
from hsgui.problems.native import RESULT_PLACES, Native, machine_code
from hsgui.problems.tolerances import Tolerances
from hsgui.support.arrays import Floats

_WORK_POINTS = 5  # one for `adjusted`, and the four that `Context.work` promises to a function


class _Code(NamedTuple):
    """The part of a Native that threads can share."""

    address: int
    data: Floats


class CompiledObjective:
    """Makes the Natives of one problem, each with scratch space of its own. Code is compiled when first needed."""

    def __init__(
        self,
        *,
        function: Function,
        data: Floats,
        placement: Placement,
        tolerances: Tolerances,
        maximize: bool,
        ranked: bool,
    ) -> None:
        self._function = function
        self._data = data
        self._placement = placement
        self._tolerances = tolerances
        self._sign = -1 if maximize else 1
        self._ranked = ranked
        constraint_count = function.constraints.count if function.constraints else 0
        self._work_size = _WORK_POINTS * len(placement.shift) + function.scratch + constraint_count + RESULT_PLACES

    def for_run(self) -> Native:
        """Return what a run optimises: the objective, penalised or ranked where a constraint is broken."""
        return self._native(self._run_code)

    def unpenalised(self) -> Native:
        """Return the objective, whether or not a constraint is broken."""
        return self._native(self._unpenalised_code)

    def violation(self) -> Native:
        """Return the total by which the constraints are broken, unscaled. The problem must have some."""
        return self._native(self._violation_code)

    def _native(self, code: _Code) -> Native:
        return Native(code.address, code.data, work=np.zeros(self._work_size))

    # These two are kept, because machine code lives only as long as its object.
    @cached_property
    def _value(self) -> Any:
        return machine_code(self._function.value)

    @cached_property
    def _fill_constraints(self) -> Any:
        constraints = self._function.constraints
        return None if constraints is None else machine_code(constraints.fill)

    @cached_property
    def _run_code(self) -> _Code:
        constraints = self._function.constraints
        if constraints is None:
            return self._unpenalised_code if self._placement.moves else _Code(self._value.address, self._data)
        if self._ranked:
            return self._adjusted(self._value.address, ranking_sign=self._sign)
        return self._adjusted(self._value.address, penalty_weight=constraints.penalty * self._sign)

    @cached_property
    def _unpenalised_code(self) -> _Code:
        return self._adjusted(self._value.address)

    @cached_property
    def _violation_code(self) -> _Code:
        # `fill` returns 0, so with it as the objective only the penalty is left.
        return self._adjusted(self._fill_constraints.address, penalty_weight=1.0)

    def _adjusted(self, value_address: int, penalty_weight: float = 0.0, ranking_sign: float = 0.0) -> _Code:
        data = adjusted_data(
            value_address=value_address,
            function_data=self._data,
            placement=self._placement,
            constraints=self._function.constraints,
            constraints_address=0 if self._fill_constraints is None else self._fill_constraints.address,
            tolerances=self._tolerances,
            penalty_weight=penalty_weight,
            ranking_sign=ranking_sign,
        )
        return _Code(machine_code(adjusted).address, data)
