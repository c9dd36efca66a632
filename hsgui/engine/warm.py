"""Compiling everything ahead of time, so that nothing waits in front of a class."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from hsgui import files
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.compiling import fingerprint, prune
from hsgui.engine import kernels
from hsgui.engine.plan import Entrant, Plan
from hsgui.engine.run import Run
from hsgui.problems.catalogue import FUNCTIONS
from hsgui.problems.spec import ProblemSpec


def _stamp() -> Path:
    modules = {__name__, kernels.__name__, *(function.value.__module__ for function in FUNCTIONS.values())}
    return files.cache_folder() / "kernels" / f"complete-{fingerprint(sorted(modules))}"


def everything_is_compiled() -> bool:
    return _stamp().is_file()


def compile_everything() -> Iterator[str]:
    """Yields each name as it is done; what is likeliest to be wanted comes first."""
    runs = []
    for name in ALGORITHMS:
        runs.append(Run(ProblemSpec.read(shift=1).build(), Plan(Entrant.read(name), 0, 1000), watched=True))
        runs[-1].begin()
        yield name
    for name in FUNCTIONS:
        ProblemSpec.read(name).build().native()
        yield name
    for run in runs:
        run.sample_candidates((0, 1), 1)
        yield f"{run.algorithm.name}, for the overlay"
    with suppress(OSError):
        _stamp().touch()
    prune()
