"""Compiling every kernel ahead of time, so that the app need not pause to compile during a lecture."""

import os
import select
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.variance import simulation
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine import kernels
from hsgui.engine.optimize import run_to_end
from hsgui.engine.plan import AlgorithmConfig, Move, Plan
from hsgui.engine.run import Run
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.user.arguments import python_function
from hsgui.support import files
from hsgui.support.compiling import SHIPPED, fingerprint, kernel, prune

_STDIN = 0


def _stamp() -> Path:
    """Return the path of the empty file that says that everything has been compiled from the present source code."""
    modules = {__name__, kernels.__name__, simulation.__name__}
    modules |= {function.value.__module__ for function in FUNCTIONS.values()}
    return files.cache_folder() / "kernels" / f"complete-{fingerprint(sorted(modules))}"


def everything_is_compiled() -> bool:
    return _stamp().is_file() or (SHIPPED / _stamp().name).is_file()


def _compile_algorithm(name: str) -> Run:
    """Compile an algorithm's kernels by starting a watched run of it, and return that run."""
    problem = ProblemSpec.read(shift=1).build()
    config = AlgorithmConfig.read(name).moved(Move(at=0, member=1, to=(0.0, 0.0)))  # so that moving by hand is compiled
    run = Run(problem, Plan(config, seed=0, evaluations=1000), watched=True)
    run.begin()
    run.sample()
    run.advance(run.nfev + 1)
    return run


def _compile_for_variants() -> None:
    """Compile what ends a generation that a user's variant began with too little budget left."""
    run = _compile_algorithm("hs")
    kernel(kernels.end_generation, (run.search, run.marks, run.history))


def _compile_for_python_functions() -> None:
    """Compile what a run needs when its objective is a Python function."""
    problem = ProblemSpec.read(loaded=python_function(lambda x: 0.0, bounds=[(0, 1)])).build_anew()
    run_to_end(problem, Plan(AlgorithmConfig.read("ehs"), seed=0, evaluations=60))


def _steps() -> Iterator[str]:
    """Compile whatever any view can need, and yield the name of each thing. What is wanted soonest comes first."""
    simulation.simulate_growth(VarianceSettings(runs=2, generations=1), seed=0)
    yield "the variance lab"
    for name in ALGORITHMS:
        _compile_algorithm(name)
        yield name
    for name in FUNCTIONS:
        spec = ProblemSpec.read(name)
        no_points = np.zeros((0, spec.dim))
        spec.build().values(no_points)
        yield name
    _compile_for_variants()
    _compile_for_python_functions()
    for name in ALGORITHMS:
        _compile_algorithm(name).sample_candidates(variables=(0, 1), count=1)
        yield f"{name}, for the overlay"


def _input_is_waiting() -> bool:
    """Whether a read from standard input would return at once."""
    if sys.platform == "win32":  # where select takes only sockets
        import _winapi
        import msvcrt

        bytes_waiting, _ = _winapi.PeekNamedPipe(msvcrt.get_osfhandle(_STDIN))[-2:]
        return bytes_waiting > 0
    readable, _, _ = select.select([_STDIN], [], [], 0)
    return bool(readable)


def _requested_algorithms() -> list[str]:
    """Return the algorithms that have been named on standard input since the last call, without waiting for any.

    No thread may wait there. On Windows, a pending read of piped input stops numpy's and scipy's libraries from
    loading (numpy's issue 24290).
    """
    try:
        text = os.read(_STDIN, 4096) if _input_is_waiting() else b""
    except OSError:  # it is closed, or on Windows is not a pipe
        return []
    return [name for name in text.decode(errors="replace").split() if name in ALGORITHMS]


def compile_everything(listen: bool = False) -> Iterator[str]:
    """Fill the cache, and yield the name of each thing as it is done.

    With `listen`, an algorithm that is named on standard input goes next.
    """
    steps = _steps()
    while True:
        while listen and (requested := _requested_algorithms()):
            for name in requested:
                _compile_algorithm(name)
                yield name
        compiled = next(steps, None)
        if compiled is None:
            break
        yield compiled
    with suppress(OSError):
        _stamp().touch()
    prune()
