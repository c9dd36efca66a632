"""How a user's variant declares its parameters."""

from dataclasses import replace
from numbers import Integral

from hsgui.algorithms.core.parameters import HMCR, PAR, Kind, Parameter, Value, class_attributes, memory_size, width
from hsgui.support import checks
from hsgui.support.checks import SettingError

_RESERVED = ("name", "file", "change", "move", "at")  # a scene's own keys for an algorithm
_LABELS = {each.name: each.label for each in (HMCR, PAR)}
_USUAL_HMS = 20
_MAX_HELP_LENGTH = 200
_RANGE_FACTOR = 5  # a limit that is not given is this many times the default


def parameter(
    default: Value, low: float | None = None, high: float | None = None, help: str = "", *, length: bool = False
) -> Parameter:
    """Declare a parameter of a variant, as an attribute of its class `Parameters`.

    The parameter gets a slider in the window, and can be set in `options` and in a scene. `generation` reads its value
    as ``p.name``. It takes only whole numbers if `default`, `low` and `high` are integers that span more than 1.

    Parameters
    ----------
    default : float, int or str
        The value unless another is set. A share of the range, such as "5%", makes the parameter a length.
    low : float or int, optional
        The least value. By default it is 0, or five times a negative `default`.
    high : float or int, optional
        The greatest value. By default it is 1 if `default` is from -1 to 1, and otherwise five times its size.
        A length needs none.
    help : str, optional
        A sentence that explains the parameter in the window. Its first 200 characters are kept.
    length : bool, default False
        Whether it is a distance, such as a bandwidth. A length may be set as a share of each variable's range, so
        `generation` reads a number for each variable, as ``p.name[j]``.

    Returns
    -------
    Parameter
        The declaration. Assign it to the name that the parameter is to have.

    Raises
    ------
    ValueError
        If `low` is not below `high`, or `default` is not between them.

    Examples
    --------
    Plain Harmony Search, except that it adjusts every value that it takes from the memory:

    >>> class Parameters:
    ...     hms = parameter(10, 2, 100, "How many harmonies the memory holds.")
    ...     hmcr = parameter(0.9, 0, 1, "Chance that a value is taken from memory.")
    ...     bw = parameter("1%", help="The largest pitch adjustment.")
    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         if chance(s, p.hmcr):
    ...             adjust_pitch(s, j, any_member(s), p.bw[j])
    ...         else:
    ...             draw_at_random(s, j)
    ...     challenge(s, worst(s))
    """
    help = checks.text("a parameter's help", help)[:_MAX_HELP_LENGTH]
    is_share = isinstance(default, str) and default.strip().endswith("%")
    if length or is_share:
        return _length_parameter(default, low, high, help)
    return _number_parameter(default, low, high, help)


def _length_parameter(default: Value, low: float | None, high: float | None, help: str) -> Parameter:
    least = 0.0 if low is None else checks.real("low", low, 0)
    unchecked = width("", help, default, least)
    most = unchecked.high if high is None else checks.real("high", high, least)
    return replace(unchecked, high=most, default=unchecked.named("the default").read(default))


def _number_parameter(default: Value, low: float | None, high: float | None, help: str) -> Parameter:
    value = checks.real("a parameter's default", default)
    least = min(0.0, _RANGE_FACTOR * value) if low is None else checks.real("a parameter's low", low)
    if high is not None:
        most = checks.real("a parameter's high", high)
    elif abs(value) <= 1:
        most = 1.0  # it is probably a probability or a share
    else:
        most = _RANGE_FACTOR * abs(value)
    if not least <= value <= most or least == most:
        raise SettingError(
            f"a parameter needs low < high, with its default between: not {least:g}, {value:g}, {most:g}"
        )
    given_as_integers = all(isinstance(each, Integral | None) for each in (default, low, high))
    if given_as_integers and most - least > 1:
        return Parameter(name="", label="", help=help, default=int(value), low=least, high=most, kind=Kind.COUNT)
    return Parameter(name="", label="", help=help, default=value, low=least, high=most, kind=Kind.REAL)


def declared_in(holder: object) -> tuple[Parameter, ...]:
    """Return the parameters in a variant's `Parameters` class, which may be None. `hms` always comes first."""
    found = {"hms": memory_size(_USUAL_HMS)}
    for name, value in class_attributes(holder).items():
        if name.startswith("_"):
            continue
        with checks.naming(f"Parameters.{name}"):
            other_names = {other.lower() for other in found if other != name}
            if name.lower() in _RESERVED or name.lower() in other_names:
                raise SettingError("that name is taken; choose another")
            declared = value if isinstance(value, Parameter) else parameter(value)
            if name == "hms":
                size = checks.count("hms", declared.default, 1, checks.MAX_MEMORY)
                found[name] = memory_size(size, least=max(1, min(int(declared.low), size)))
            else:
                found[name] = replace(declared, name=name, label=_LABELS.get(name, name))
    return tuple(found.values())
