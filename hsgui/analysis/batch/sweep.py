"""Varying one or two of an algorithm's parameters."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Kind, Parameter, Value
from hsgui.engine.plan import AlgorithmConfig
from hsgui.support import checks
from hsgui.support.checks import SettingError

MOST_STEPS = 50
_USUAL_STEPS = 11
_USUAL_WIDTHS = ("0.01%", "20%")


@dataclass(frozen=True)
class Sweep:
    """One parameter of an algorithm, and the values to try for it."""

    parameter: str
    values: tuple[Value, ...]

    @classmethod
    def read(cls, algorithm: Algorithm, table: Any) -> "Sweep":
        """Read and check a sweep's table in a scene file.

        It has either `values`, or `from`, `to` and `steps`, each of which has a default.
        """
        given = checks.keyed("sweep key", table, ("parameter", "values", "from", "to", "steps"))
        names = [parameter.name for parameter in algorithm.parameters]
        parameter = algorithm.parameter(checks.choice(f"{algorithm.name} parameter", given.get("parameter"), names))
        if "values" in given:
            if given.keys() & {"from", "to", "steps"}:
                raise SettingError("a sweep has either values, or from, to and steps")
            values = checks.items("values", given["values"])
            checks.count("the number of a sweep's values", len(values), 1, MOST_STEPS)
        else:
            usual_first, usual_last = _usual_ends(parameter)
            first = parameter.read(given.get("from", usual_first))
            last = parameter.read(given.get("to", usual_last))
            steps = checks.count("steps", given.get("steps", _USUAL_STEPS), 2, MOST_STEPS)
            values = _spaced(parameter, first, last, steps)
        distinct_values = dict.fromkeys(map(parameter.read, values))
        return cls(parameter.name, tuple(distinct_values))


def _usual_ends(parameter: Parameter) -> tuple[Value, Value]:
    """Return the first and last value of a sweep that does not give its own."""
    if parameter.kind is Kind.WIDTH:
        return _USUAL_WIDTHS
    return parameter.slider or (parameter.low, parameter.high)


def _spaced(parameter: Parameter, first: Value, last: Value, steps: int) -> list[Value]:
    """Return evenly spaced values from `first` to `last`.

    Widths are spaced in even ratios, as their order of magnitude is what matters.
    """
    if isinstance(first, str) != isinstance(last, str):
        raise SettingError("a sweep's ends must both be lengths, or both be shares such as 5%")
    low, high = (float(str(end).rstrip("%")) for end in (first, last))
    by_ratio = parameter.kind is Kind.WIDTH and min(low, high) > 0
    numbers = np.geomspace(low, high, steps) if by_ratio else np.linspace(low, high, steps)
    between = numbers[1:-1]
    if parameter.kind is Kind.COUNT:
        return [first, *map(round, between), last]
    if isinstance(first, str):
        return [first, *(f"{value:.3g}%" for value in between), last]
    return [first, *(float(f"{value:.4g}") for value in between), last]


def _grid_spacing(cell: tuple[int, ...]) -> int:
    """Return the spacing of the coarsest grid that holds a cell: the largest power of 2 to divide all its indices."""
    spacing_for_zero = 2 * MOST_STEPS  # index 0 lies on every grid
    return min(index & -index if index else spacing_for_zero for index in cell)


@lru_cache(maxsize=4)
def sweep_configs(config: AlgorithmConfig, sweeps: tuple[Sweep, ...]) -> dict[tuple[int, ...], AlgorithmConfig]:
    """Return the config for each cell of the sweeps' grid. A cell has an index into each sweep's values.

    The cells of a coarse grid come first, and then those of ever finer ones.
    """
    cells = product(*(range(len(sweep.values)) for sweep in sweeps))
    configs = {}
    for cell in sorted(cells, key=_grid_spacing, reverse=True):
        changes = {sweep.parameter: sweep.values[index] for sweep, index in zip(sweeps, cell, strict=True)}
        configs[cell] = config.restarted(changes)
    return configs
