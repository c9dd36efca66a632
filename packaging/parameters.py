"""The tables of docs/parameters.md, from the declarations: `python packaging/parameters.py`."""

from collections.abc import Iterator

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Kind, Parameter
from hsgui.algorithms.registry import FAMILIES

_OPENING = """# Parameters

Written by `python packaging/parameters.py > docs/parameters.md`; do not edit it by hand.

Defaults are the source paper's, and apply in Python and in scenes. Choosing an algorithm in the window loads settings
that are good to watch instead. A *width* is a length, or a share of each variable's range such as `"5%"`.
[Algorithms](algorithms.md) gives the rules."""


def _allowed(parameter: Parameter) -> str:
    if parameter.kind is Kind.WIDTH:
        return "a width above 0" if parameter.low else "a width"
    return f"{parameter.low:,.10g} to {parameter.high:,.10g}"


def _section(algorithm: Algorithm) -> Iterator[str]:
    yield f"\n### `{algorithm.name}`: {algorithm.title}\n\n{algorithm.citation}.\n"
    yield "| Option | Default | Allowed | Meaning |\n|---|---|---|---|"
    for each in algorithm.parameters:
        restart = "" if each.live else " Changing it restarts the run."
        yield f"| `{each.name}` | {each.default} | {_allowed(each)} | {each.help}{restart} |"
    for name, options in algorithm.presets.items():
        if options:
            yield f"\nPreset “{name}”: {', '.join(f'`{key}` {value}' for key, value in options.items())}."


def reference() -> str:
    lines = [_OPENING]
    for family, algorithms in FAMILIES.items():
        lines += [f"\n## {family}", *(line for algorithm in algorithms for line in _section(algorithm))]
    return "\n".join(lines)


if __name__ == "__main__":
    print(reference())
