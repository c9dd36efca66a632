"""The kinds of move that a run's latest trials have made, so that a key can list those and no others."""

from typing import NamedTuple

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import NEIGHBOUR
from hsgui.engine.run import Run
from hsgui.engine.snapshot import traced_rows


class RecentMoves(NamedTuple):
    """The kinds of move that a run's latest trials have made."""

    roles: frozenset[Role] = frozenset()
    within_bandwidth: bool = False  # some value was drawn from a range around another
    to_neighbour: bool = False  # some value moved to the next one that is allowed


def recent_moves(run: Run, variables: tuple[int, ...]) -> RecentMoves:
    """Find how the trials that are still in a watched run's trace set those variables."""
    rows = traced_rows(run)[:, None]
    origins = run.search.trace.origins
    rules = set(origins["rule"][rows, variables].ravel().tolist())
    windows = origins["window"][rows, variables]
    roles = frozenset(run.algorithm.narration.rule(rule).role for rule in rules)
    return RecentMoves(
        roles, within_bandwidth=bool((windows > 0).any()), to_neighbour=bool((windows == NEIGHBOUR).any())
    )
