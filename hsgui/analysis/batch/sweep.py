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


@dataclass(frozen=True)
class Sweep:
    parameter: str
    values: tuple[Value, ...]

    @classmethod
    def read(cls, algorithm: Algorithm, table: Any) -> "Sweep":
        """From `values`, or from `from`, `to` and `steps`, each of which has a default."""
        given = checks.keyed("sweep key", table, ("parameter", "values", "from", "to", "steps"))
        names = [parameter.name for parameter in algorithm.parameters]
        parameter = algorithm.parameter(checks.choice(f"{algorithm.name} parameter", given.get("parameter"), names))
        if "values" in given:
            if len(given) > 2:
                raise SettingError("a sweep has either values, or from, to and steps")
            values = checks.items("values", given["values"])
            checks.count("the number of a sweep's values", len(values), 1, MOST_STEPS)
        else:
            usual = (
                ("0.01%", "20%")
                if parameter.kind is Kind.WIDTH
                else parameter.slider or (parameter.low, parameter.high)
            )
            first, last = (parameter.read(given.get(key, end)) for key, end in zip(("from", "to"), usual, strict=True))
            values = _spaced(parameter, first, last, checks.count("steps", given.get("steps", 11), 2, MOST_STEPS))
        return cls(parameter.name, tuple(dict.fromkeys(map(parameter.read, values))))


def _spaced(parameter: Parameter, first: Value, last: Value, steps: int) -> list[Value]:
    """Evenly; widths, which matter by their order of magnitude, in even ratios."""
    if isinstance(first, str) != isinstance(last, str):
        raise SettingError("a sweep's ends must both be lengths, or both be shares such as 5%")
    low, high = (float(str(end).rstrip("%")) for end in (first, last))
    by_ratio = parameter.kind is Kind.WIDTH and min(low, high) > 0
    inner = (np.geomspace if by_ratio else np.linspace)(low, high, steps)[1:-1]
    if parameter.kind is Kind.COUNT:
        return [first, *map(round, inner), last]
    return [first, *(f"{value:.3g}%" if isinstance(first, str) else float(f"{value:.4g}") for value in inner), last]


@lru_cache(maxsize=4)
def swept(config: AlgorithmConfig, sweeps: tuple[Sweep, ...]) -> dict[tuple[int, ...], AlgorithmConfig]:
    """The config of each cell, with a coarse grid first and then ever finer ones."""

    def fineness(cell: tuple[int, ...]) -> int:
        return -min((index & -index) or 2 * MOST_STEPS for index in cell)

    cells = sorted(product(*(range(len(sweep.values)) for sweep in sweeps)), key=fineness)
    return {
        cell: config.restarted(
            {sweep.parameter: sweep.values[index] for sweep, index in zip(sweeps, cell, strict=True)}
        )
        for cell in cells
    }
