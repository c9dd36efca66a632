"""Finding names in a problem file that hsgui reads differently from how its author probably meant them."""

import dis
import functools
import re
from collections.abc import Iterable, Iterator, Mapping
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from hsgui.support import checks
from hsgui.support.cautions import Caution

X0_ADVICE = "if it is something else, such as an ODE’s initial state, give it another name"

# Such as cons, stress_constraint, con_2, nonlcon or g1.
_CONSTRAINT_NAME = re.compile(
    r"(\w+_)?(cons?|constrs?|constraints?)(_?\d+)?|(cons?|constr|constraints?)_\w+|(nlc|nonlcon|ineq)_?\d*|g_?\d+",
    re.IGNORECASE,
)
# A function such as make_constraints or plot_constraint is about constraints, and is not one.
_HELPER_NAME = re.compile(r"_*(add|build|check|create|draw|get|load|make|plot|print|read|show|test)_", re.IGNORECASE)
_MOST_ITEMS_SEARCHED = 1000  # a longer collection holds data


def _names_in(code: CodeType) -> Iterator[str]:
    """Yield the global names that a function reads, in its nested functions too."""
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield instruction.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _parts_of(value: Any) -> Iterable[Any]:
    """Return the objects that `value` holds, and so may call."""
    if isinstance(value, dict | list | tuple | set | frozenset):
        if len(value) > _MOST_ITEMS_SEARCHED:
            return ()
        return list(value.values() if isinstance(value, dict) else value)
    if isinstance(value, functools.partial):
        return value.func, value.args, value.keywords
    if isinstance(value, MethodType):
        return value.__func__, value.__self__
    if isinstance(value, staticmethod | classmethod):
        return (value.__func__,)
    if isinstance(value, property):
        return (value.fget,)
    if isinstance(value, ModuleType):
        return ()
    attributes = list(getattr(value, "__dict__", {}).values())
    if isinstance(value, FunctionType):
        return *attributes, value.__defaults__, value.__kwdefaults__, *_closure_of(value)
    if isinstance(value, type):
        return *attributes, *value.__bases__
    return *attributes, type(value)


def _closure_of(function: FunctionType) -> Iterator[Any]:
    """Yield the values that a function has captured from the functions around it."""
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:  # a variable that has not been set
            continue


class _Uses:
    """Everything that some objects may use, directly or through the file's other names."""

    def __init__(self, roots: Iterable[Any], file_names: Mapping[str, Any]) -> None:
        self.names: set[str] = set()  # the file's names that their functions read
        self._objects: dict[int, Any] = {}  # held, so that no id is used twice
        waiting = list(roots)
        while waiting:
            value = waiting.pop()
            if id(value) in self._objects:
                continue
            self._objects[id(value)] = value
            if isinstance(value, type) and value.__module__ != file_names.get("__name__"):
                continue  # a library's class knows nothing of this file
            waiting += _parts_of(value)
            if isinstance(value, FunctionType) and value.__globals__.get("__name__") == file_names.get("__name__"):
                maker = value.__qualname__.partition(".")[0]  # the function that made it, if one did
                mentioned = {maker, *_names_in(value.__code__)} & file_names.keys()
                self.names |= mentioned
                waiting += [file_names[name] for name in mentioned]

    def __contains__(self, value: Any) -> bool:
        return id(value) in self._objects

    def covers(self, value: Any) -> bool:
        """Say whether `value` is used, or else all the constraints that it holds."""
        if value in self:
            return True
        if isinstance(value, list | tuple):
            return all(map(self.covers, value))
        function = value.get("fun") if isinstance(value, dict) else getattr(value, "fun", None)
        return function is not None and function in self


def _is_scipy_constraint(value: Any) -> bool:
    if isinstance(value, dict):
        return "type" in value and "fun" in value
    return any(kind.__name__ in ("LinearConstraint", "NonlinearConstraint") for kind in type(value).__mro__)


def _looks_like_constraints(name: str, value: Any) -> bool:
    """Say whether a file's variable holds scipy's constraints, or functions under a name such as `cons`."""
    items = value if isinstance(value, list | tuple) else [value]
    if not items:
        return False
    if all(map(_is_scipy_constraint, items)):
        return True
    if not _CONSTRAINT_NAME.fullmatch(name) or _HELPER_NAME.match(name):
        return False
    return all(_is_scipy_constraint(each) or (callable(each) and not isinstance(each, type)) for each in items)


def cautions_about_names(names: Mapping[str, Any], fun: Any) -> list[Caution]:
    """Find constraints that would be ignored, and an `x0` that seems to be part of the model."""
    suspects = [name for name, value in names.items() if name != "constraints" and _looks_like_constraints(name, value)]
    has_x0 = names.get("x0") is not None
    if not (suspects or has_x0):
        return []
    uses = _Uses([fun, names.get("constraints"), names.get("args")], names)
    cautions = []
    ignored = [name for name in suspects if not uses.covers(names[name])]
    if ignored:
        verb = "is" if len(ignored) == 1 else "are"
        message = (
            f"{', '.join(ignored)} {verb} ignored: only the name constraints is read, "
            "and it takes scipy’s constraint objects, or functions with g(x) <= 0"
        )
        cautions.append(Caution("ignored constraints", message))
    # Only a list or an array is recognised by its identity: equal numbers may be one object by chance.
    if has_x0 and ("x0" in uses.names or (checks.is_list(names["x0"]) and names["x0"] in uses)):
        message = f"x0 is read as a point to start the search from, but the file’s functions use it too; {X0_ADVICE}"
        cautions.append(Caution("x0 in the model", message))
    return cautions
