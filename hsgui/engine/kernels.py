"""The loops that drive any algorithm: filling the memory, making generations and writing the history.

A `Driver` compiles the functions here that have no decorator, or runs them as plain Python.
"""

from collections.abc import Callable
from math import nan
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import Own, P
from hsgui.algorithms.core.operators import random_between, step_from_value
from hsgui.algorithms.core.search import BY_HAND, MAX_GAUGES, Indices, Search, copy_point
from hsgui.algorithms.core.selection import best_and_worst, evaluate, measure_memory, overwrite, spent
from hsgui.algorithms.core.tracing import announce
from hsgui.engine.packing import Bytes
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


class Batch(NamedTuple):
    """Many runs that take turns in one search's arrays, so that short runs need no Python between them."""

    live: Bytes  # the block that holds the search's arrays
    states: Bytes  # a copy of that block for each run; with no rows, there is only the run that is in the block


@compiled
def _run_count(batch: Batch) -> int:
    return max(1, len(batch.states))


@compiled
def _load_run(batch: Batch, index: int) -> None:
    if len(batch.states):
        copy_point(batch.states[index], batch.live)


@compiled
def _store_run(batch: Batch, index: int) -> None:
    if len(batch.states):
        copy_point(batch.live, batch.states[index])


# A row of history, with costs rather than values. Variance is the mean over the variables.
SAMPLE = np.dtype(
    [("nfev", "i8"), ("best", "f8"), ("worst", "f8"), ("variance", "f8"), ("gauges", "f8", MAX_GAUGES)], align=True
)


@compiled
def take_sample(s: Search, row: Any) -> None:
    """Write the state of the search into a row of history."""
    measure_memory(s)
    total = 0.0
    for variance in s.variance:
        total += variance
    row.nfev = s.state.nfev
    row.best = s.state.champion_cost
    row.worst = s.costs[s.state.worst]
    row.variance = total / s.dim
    copy_point(s.state.gauges, row.gauges)


@compiled
def _sample_at_marks(s: Search, marks: Indices, history: Any) -> None:
    """Write a row of history for each mark, a count of evaluations, that has been passed since the last call."""
    while s.state.samples < len(marks) and marks[s.state.samples] <= s.state.nfev:
        take_sample(s, history[s.state.samples])
        s.state.samples += 1


@compiled
def scatter(s: Search, box: Floats) -> None:
    """Draw the initial memory. It comes first in the stream, so algorithms with one seed start alike."""
    for i in range(s.hms):
        for j in range(s.dim):
            s.memory[i, j] = random_between(s, j, box[j, 0], box[j, 1])


def begin(s: Search, box: Floats, x0: Floats, marks: Indices, history: Any, batch: Batch) -> None:
    """Fill and evaluate the memory of each run. `history` has the rows of one run after those of another."""
    for index in range(_run_count(batch)):
        _load_run(batch, index)
        _fill_memory(s, box, x0)
        _sample_at_marks(s, marks, history[index * len(marks) :])
        _store_run(batch, index)


@compiled
def _fill_memory(s: Search, box: Floats, x0: Floats) -> None:
    """Draw the members in `box`, put the points of `x0` in place of the first, and evaluate them all."""
    scatter(s, box)
    for i in range(len(x0)):
        copy_point(x0[i], s.memory[i])
    for i in range(s.hms):
        copy_point(s.memory[i], s.candidate)
        s.costs[i] = nan if spent(s) else evaluate(s)
        if s.state.watched:
            copy_point(s.memory[i], s.trace.previous[i])
    s.state.best, s.state.worst = best_and_worst(s, 0, s.hms)
    if s.state.watched:  # the best's trail starts here
        s.state.improvements = 1
        copy_point(s.champion, s.trace.trail[0])
    s.state.previous_nfev = s.state.nfev


@compiled
def _open_generation(s: Search) -> None:
    """Start a generation: bring the trace's copy of the memory up to date, and reset the generation's counts."""
    state = s.state
    if state.watched and state.replacements > 0:
        only_one = state.replacements == 1
        first = state.last_replaced if only_one else 0
        end = first + 1 if only_one else s.hms
        for i in range(first, end):
            copy_point(s.memory[i], s.trace.previous[i])
    state.replacements = 0
    state.draw_count = 0
    state.previous_nfev = state.nfev
    state.generation += 1


def advancing_loop(generation: Callable[[Search, P, Own], None]) -> Callable[..., None]:
    """Return a loop that makes an algorithm's generations in each run, until it has spent `until` evaluations."""

    def advance(s: Search, p: P, own: Own, until: int, marks: Indices, history: Any, batch: Batch) -> None:
        for index in range(_run_count(batch)):
            _load_run(batch, index)
            rows = history[index * len(marks) :]
            while s.state.nfev < until and not spent(s):
                _open_generation(s)
                generation(s, p, own)
                _sample_at_marks(s, marks, rows)
            _store_run(batch, index)

    return advance


def end_generation(s: Search, marks: Indices, history: Any) -> None:
    """Write the history of a generation that a variant left by raising `OutOfBudget`."""
    _sample_at_marks(s, marks, history)


def move_by_hand(s: Search, member: int, point: Floats, marks: Indices, history: Any) -> None:
    """Put a member at the point to which the user dragged it, as a generation of its own."""
    _open_generation(s)
    s.state.hand_moves += 1
    announce(s, BY_HAND)
    for j in range(s.dim):
        step_from_value(s, j, point[j], 0.0, rule=BY_HAND)
    overwrite(s, member)
    _sample_at_marks(s, marks, history)


def sampling_loop(generation: Callable[[Search, P, Own], None]) -> Callable[..., None]:
    """Return a loop that makes the next generation again and again, and fills `landed` with its candidates.

    `saved` is a copy of `live`, which has all the state except the random stream and the trace. `landed` has a column
    for each of `variables`.
    """

    def sample(s: Search, p: P, own: Own, live: Bytes, saved: Bytes, variables: Indices, landed: Floats) -> None:
        rows = len(s.trace.trials)
        count = 0
        while count < len(landed):
            copy_point(saved, live)
            _open_generation(s)
            generation(s, p, own)
            made = s.state.nfev - s.state.previous_nfev
            for age in range(min(made, rows - 1, len(landed) - count)):
                row = (s.state.last_row - age) % rows
                for axis in range(len(variables)):
                    landed[count, axis] = s.trace.origins[row, variables[axis]].value
                count += 1

    return sample
