"""Checks that several views make of their algorithms and their pins."""

from collections.abc import Sequence, Sized

from hsgui.engine.plan import AlgorithmConfig
from hsgui.engine.run import start_box, start_points
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.support import checks
from hsgui.support.checks import SettingError

MOST_RACERS = 4
MOST_PINS = 4


def check_algorithm_count(view: str, configs: Sized, most: int) -> None:
    if not 1 <= len(configs) <= most:
        raise SettingError(f"a {view} scene takes 1 to {most} algorithms, not {len(configs)}")


def check_pin_counts(*groups: Sized) -> None:
    if any(len(pins) > MOST_PINS for pins in groups):
        raise SettingError(f"at most {MOST_PINS} curves can be pinned")


def check_start(problem: ProblemSpec, start: Intervals | None, configs: Sequence[AlgorithmConfig]) -> None:
    """Raise SettingError unless the start ranges fit the problem, and every memory can hold its start points."""
    start_box(problem.build(), start)
    start_points(problem.build(), min(config.hms for config in configs))


def check_moves(problem: ProblemSpec, configs: Sequence[AlgorithmConfig]) -> None:
    """Raise SettingError unless every move by hand takes a member of the memory to a point of the problem."""
    bounds = problem.build().bounds.tolist()
    for config in configs:
        for move in config.moves:
            checks.count("a move's member", move.member, 1, config.hms)
            if len(move.to) != len(bounds):
                raise SettingError(f"a move's `to` needs {len(bounds)} numbers, not {len(move.to)}")
            for value, (low, high) in zip(move.to, bounds, strict=True):
                checks.real("a move's `to`", value, low, high)


def have_same_bounds(first: ProblemSpec, second: ProblemSpec) -> bool:
    """Return whether start ranges that fit one of the problems are sure to fit the other."""
    return bool(first.build().bounds.tolist() == second.build().bounds.tolist())
