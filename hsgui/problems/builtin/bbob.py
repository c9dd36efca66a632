"""The 24 noiseless BBOB functions, through the optional library ioh."""

import re
from functools import lru_cache
from typing import Any

from hsgui.problems.function import Function, Instance
from hsgui.problems.user.python_code import PythonCode
from hsgui.support import extras
from hsgui.support.arrays import Floats

NAMES = tuple(f"bbob-f{number}" for number in range(1, 25))
_NAME = re.compile(r"bbob[-_ ]f?([1-9]|1\d|2[0-4])(?:[-_ ]i([1-9]\d{0,5}))?")


def bbob_name(name: object) -> str | None:
    """bbob-f3 is the first instance, and bbob-f3-i2 the second."""
    found = _NAME.fullmatch(name.strip().lower()) if isinstance(name, str) else None
    return found and f"bbob-f{found[1]}" + f"-i{found[2]}" * (found[2] not in (None, "1"))


def numbers_of(name: str) -> tuple[int, int]:
    """Its function's, and its instance's."""
    number, instance, *_ = *map(int, re.findall(r"\d+", name)), 1
    return number, instance


@lru_cache(maxsize=512)
def _problem(number: int, instance: int, dim: int) -> Any:
    return extras.require("ioh", "the BBOB suite").get_problem(number, instance, dim)


@lru_cache(maxsize=512)
def bbob_function(name: str) -> Function:
    number, instance = numbers_of(name)

    def value(x: Floats) -> float:
        return _problem(number, instance, len(x))(x)

    def instantiate(dim: int, _: object) -> Instance:
        best = _problem(number, instance, dim).optimum
        return Instance((-5.0, 5.0), float(best.y), [best.x], note=f"Instance {instance}, computed by the library ioh.")

    words = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", _problem(number, instance, 2).meta_data.name)
    title = f"BBOB f{number}: {words}" + f" ({instance})" * (instance > 1)
    return Function(name, title, "", value, instantiate, ("bbob",), min_dim=2, python=PythonCode(value, None))
