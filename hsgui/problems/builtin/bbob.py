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
    """Return the standard spelling of a BBOB function's name, or None if `name` is not one.

    bbob-f3 is the first instance of function 3, and bbob-f3-i2 the second.
    """
    found = _NAME.fullmatch(name.strip().lower()) if isinstance(name, str) else None
    if found is None:
        return None
    number, instance = found.groups()
    if instance in (None, "1"):
        return f"bbob-f{number}"
    return f"bbob-f{number}-i{instance}"


def function_and_instance_numbers(name: str) -> tuple[int, int]:
    """Return the function number and the instance number in a standard BBOB name."""
    number, _, instance = name.removeprefix("bbob-f").partition("-i")
    return int(number), int(instance or 1)


@lru_cache(maxsize=512)
def _ioh_problem(number: int, instance: int, dim: int) -> Any:
    return extras.require("ioh", "the BBOB suite").get_problem(number, instance, dim)


@lru_cache(maxsize=512)
def bbob_function(name: str) -> Function:
    """Return the function with a standard BBOB name. It is evaluated through Python, like a user's."""
    number, instance = function_and_instance_numbers(name)

    def value(x: Floats) -> float:
        return _ioh_problem(number, instance, len(x))(x)

    def instantiate(dim: int, _: object) -> Instance:
        best = _ioh_problem(number, instance, dim).optimum
        return Instance(
            bounds=(-5.0, 5.0),
            optimum=float(best.y),
            optimizers=[best.x],
            note=f"Instance {instance}, computed by the library ioh.",
        )

    # ioh's names are in CamelCase.
    words = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", _ioh_problem(number, instance, 2).meta_data.name)
    title = f"BBOB f{number}: {words}"
    if instance > 1:
        title += f" ({instance})"
    return Function(
        name=name,
        title=title,
        latex="",
        value=value,
        instance=instantiate,
        traits=("bbob",),
        min_dim=2,
        python=PythonCode(value, limits=None),
    )
