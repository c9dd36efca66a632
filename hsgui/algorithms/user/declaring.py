"""How a user's variant declares its parameters."""

from dataclasses import replace
from numbers import Integral

from hsgui.algorithms.core.parameters import HMCR, PAR, Kind, Parameter, Value, memory_size, width
from hsgui.support import checks
from hsgui.support.checks import SettingError

_RESERVED = ("name", "file", "change", "move", "at")  # a scene's own keys for an algorithm
_LABELS = {each.name: each.label for each in (HMCR, PAR)}
_USUAL_HMS = 20


def parameter(
    default: Value, low: float | None = None, high: float | None = None, help: str = "", *, length: bool = False
) -> Parameter:
    """A slider from `low` to `high`. It is whole if all three numbers are, and they span more than 1.

    A `length` may also be a share of each variable's range, such as "5%", and reaches you as one number for each.
    """
    help = checks.text("a parameter's help", help)[:200]
    if length or (isinstance(default, str) and default.strip().endswith("%")):
        made: Parameter = width("", help, default, 0.0 if low is None else checks.real("low", low, 0))
        return replace(
            made,
            high=made.high if high is None else checks.real("high", high, made.low),
            default=made.named("the default").read(default),
        )
    usual = checks.real("a parameter's default", default)
    least = min(0.0, 5 * usual) if low is None else checks.real("a parameter's low", low)
    most = (1.0 if abs(usual) <= 1 else 5 * abs(usual)) if high is None else checks.real("a parameter's high", high)
    if not least <= usual <= most or least == most:
        raise SettingError(
            f"a parameter needs low < high, with its default between: not {least:g}, {usual:g}, {most:g}"
        )
    whole = all(isinstance(each, Integral | None) for each in (default, low, high)) and most - least > 1
    return Parameter("", "", help, int(usual) if whole else usual, least, most, Kind.COUNT if whole else Kind.REAL)


def declared_in(holder: object) -> tuple[Parameter, ...]:
    """The attributes of a `Parameters` class. The memory's size always comes first."""
    layers = reversed(getattr(holder, "__mro__", ()))
    given = {name: each for layer in layers for name, each in vars(layer).items() if not name.startswith("_")}
    found = {"hms": memory_size(_USUAL_HMS)}
    for name, value in given.items():
        with checks.naming(f"Parameters.{name}"):
            if name.lower() in _RESERVED or name.lower() in {other.lower() for other in found if other != name}:
                raise SettingError("that name is taken; choose another")
            made = value if isinstance(value, Parameter) else parameter(value)
            if name == "hms":
                size = checks.count("hms", made.default, 1, checks.MAX_MEMORY)
                found[name] = memory_size(size, max(1, min(int(made.low), size)))
            else:
                found[name] = replace(made, name=name, label=_LABELS.get(name, name))
    return tuple(found.values())
