"""Telling a watcher more than the operators record by themselves. Nothing here can change a run."""

from hsgui.algorithms.search import MAX_ARROWS, Search, copy_point
from hsgui.compiling import compiled
from hsgui.problems.native import Floats

# How a coordinate came about. An algorithm with steps of several kinds numbers them from OWN_RULES instead of MOVED.
COPIED, PITCHED, RANDOM, INHERITED, MOVED = range(5)
OWN_RULES = MOVED


@compiled
def show(s: Search, gauges: tuple[float, ...]) -> None:
    """Report the current values of the algorithm's declared gauges."""
    for index in range(len(gauges)):
        s.state.gauges[index] = gauges[index]


@compiled
def announce(s: Search, move: int) -> None:
    """Say what kind of move the coming candidate is. A generation's first of each kind is captioned."""
    if s.state.watched:
        s.trace.trials[s.state.next_row].move = move


@compiled
def arrow(s: Search, tail: Floats, head: Floats, kind: int = 0) -> None:
    """Have an arrow drawn with the coming candidate."""
    if s.state.watched:
        trial = s.trace.trials[s.state.next_row]
        if trial.arrow_count < MAX_ARROWS:
            copy_point(tail, s.trace.arrows[s.state.next_row, trial.arrow_count, 0])
            copy_point(head, s.trace.arrows[s.state.next_row, trial.arrow_count, 1])
            trial.arrow_kinds[trial.arrow_count] = kind
            trial.arrow_count += 1


@compiled
def arrow_from_midpoint(s: Search, a: Floats, b: Floats, head: Floats, scale: float, kind: int) -> None:
    """An arrow from scale·(a + b)/2, which is worked out only for a watcher."""
    if s.state.watched:
        for j in range(s.dim):
            s.scratch[j] = scale * (a[j] + b[j]) / 2
        arrow(s, s.scratch, head, kind)


@compiled
def note(s: Search, facts: tuple[float, ...], radius: float = 0.0) -> None:
    """Record numbers for the verdict on the candidate just evaluated, and the radius of any circle around it."""
    if s.state.watched:
        trial = s.trace.trials[s.state.last_row]
        trial.radius = radius
        for index in range(len(facts)):
            trial.facts[index] = facts[index]
