"""Print docs/parameters.md, from the algorithms' own declarations: `python packaging/parameters.py`."""

from collections.abc import Iterator

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Kind, Parameter
from hsgui.algorithms.registry import FAMILIES

_OPENING = """# Parameters

<!-- Written by `python packaging/parameters.py > docs/parameters.md`; do not edit it by hand. -->

Look up an algorithm's options here. In Python, pass them as `options={"hms": 20, "bw": "5%"}`. In a
[scene](scenes.md), write them under `[[algorithm]]`. [Algorithms](algorithms.md) gives the rules, and helps you choose.

An option that you leave out takes its default, which is the source paper's value. Choosing an algorithm in the window
loads settings that are good to watch instead. A *width* is a length, or a share of each variable's range such as
`"5%"`."""


def _allowed(parameter: Parameter) -> str:
    """Describe the values that a parameter accepts."""
    if parameter.kind is Kind.WIDTH:
        return "a width above 0" if parameter.low else "a width"
    return f"{parameter.low:,.10g} to {parameter.high:,.10g}"


def _section(algorithm: Algorithm) -> Iterator[str]:
    """Yield the lines about one algorithm: its heading, its options and its presets."""
    yield f"\n### `{algorithm.name}`: {algorithm.title}\n\n{algorithm.citation}.\n"
    yield "| Option | Default | Allowed | Meaning |\n|---|---|---|---|"
    for each in algorithm.parameters:
        restart = "" if each.live else " Changing it restarts the run."
        yield f"| `{each.name}` | {each.default} | {_allowed(each)} | {each.help}{restart} |"
    for name, options in algorithm.presets.items():
        if options:
            values = ", ".join(f"`{key}` {value}" for key, value in options.items())
            yield f"\nPreset “{name}”: {values}."


def reference() -> str:
    """Return the whole page."""
    lines = [_OPENING]
    for family, algorithms in FAMILIES.items():
        lines.append(f"\n## {family}")
        for algorithm in algorithms:
            lines.extend(_section(algorithm))
    return "\n".join(lines)


if __name__ == "__main__":
    print(reference())
