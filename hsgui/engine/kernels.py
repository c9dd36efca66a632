"""The compiled loops that drive any algorithm."""

from collections.abc import Callable
from math import nan
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import Own, P
from hsgui.algorithms.core.operators import drawn_between, step_from_value
from hsgui.algorithms.core.search import BY_HAND, MAX_GAUGES, Indices, Search, copy_point
from hsgui.algorithms.core.selection import best_and_worst, evaluate, measure_memory, overwrite, spent
from hsgui.algorithms.core.tracing import announce
from hsgui.engine.packing import Bytes
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


class Batch(NamedTuple):
    """Saved states that take turns as the live one, so that many short runs need no Python between them."""

    live: Bytes
    states: Bytes  # a row for each; with none, the live state is simply carried on


@compiled
def _turns(batch: Batch) -> int:
    return max(1, len(batch.states))


@compiled
def _swap(batch: Batch, turn: int, inward: bool) -> None:
    if len(batch.states):
        source, target = (batch.states[turn], batch.live) if inward else (batch.live, batch.states[turn])
        copy_point(source, target)


# A row of history, with costs rather than values. Variance is the mean over the variables.
SAMPLE = np.dtype(
    [("nfev", "i8"), ("best", "f8"), ("worst", "f8"), ("variance", "f8"), ("gauges", "f8", MAX_GAUGES)], align=True
)


@compiled
def take_sample(s: Search, row: Any) -> None:
    measure_memory(s)
    total = 0.0
    for variance in s.variance:
        total += variance
    row.nfev, row.best, row.worst = s.state.nfev, s.state.champion_cost, s.costs[s.state.worst]
    row.variance = total / s.dim
    copy_point(s.state.gauges, row.gauges)


@compiled
def _sample_at_marks(s: Search, marks: Indices, history: Any) -> None:
    while s.state.samples < len(marks) and marks[s.state.samples] <= s.state.nfev:
        take_sample(s, history[s.state.samples])
        s.state.samples += 1


@compiled
def scatter(s: Search, box: Floats) -> None:
    """Draw the initial memory. It comes first in the stream, so racers with one seed start alike."""
    for i in range(s.hms):
        for j in range(s.dim):
            s.memory[i, j] = drawn_between(s, j, box[j, 0], box[j, 1])


def begin(s: Search, box: Floats, x0: Floats, marks: Indices, history: Any, batch: Batch) -> None:
    for turn in range(_turns(batch)):
        _swap(batch, turn, inward=True)
        _fill_memory(s, box, x0)
        _sample_at_marks(s, marks, history[turn * len(marks) :])
        _swap(batch, turn, inward=False)


@compiled
def _fill_memory(s: Search, box: Floats, x0: Floats) -> None:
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
    state = s.state
    if state.watched and state.replacements > 0:
        first, end = (state.last_replaced, state.last_replaced + 1) if state.replacements == 1 else (0, s.hms)
        for i in range(first, end):
            copy_point(s.memory[i], s.trace.previous[i])
    state.replacements = 0
    state.draw_count = 0
    state.previous_nfev = state.nfev
    state.generation += 1


def advancing_loop(generation: Callable[[Search, P, Own], None]) -> Callable[..., None]:
    def advance(s: Search, p: P, own: Own, until: int, marks: Indices, history: Any, batch: Batch) -> None:
        for turn in range(_turns(batch)):
            _swap(batch, turn, inward=True)
            rows = history[turn * len(marks) :]
            while s.state.nfev < until and not spent(s):
                _open_generation(s)
                generation(s, p, own)
                _sample_at_marks(s, marks, rows)
            _swap(batch, turn, inward=False)

    return advance


def end_generation(s: Search, marks: Indices, history: Any) -> None:
    """For one that was cut short."""
    _sample_at_marks(s, marks, history)


def move_by_hand(s: Search, member: int, point: Floats, marks: Indices, history: Any) -> None:
    _open_generation(s)
    s.state.hand_moves += 1
    announce(s, BY_HAND)
    for j in range(s.dim):
        step_from_value(s, j, point[j], 0.0, rule=BY_HAND)
    overwrite(s, member)
    _sample_at_marks(s, marks, history)


def sampling_loop(generation: Callable[[Search, P, Own], None]) -> Callable[..., None]:
    def sample(s: Search, p: P, own: Own, live: Bytes, saved: Bytes, variables: Indices, landed: Floats) -> None:
        count, rows = 0, len(s.trace.trials)
        while count < len(landed):
            copy_point(saved, live)
            _open_generation(s)
            generation(s, p, own)
            for age in range(min(s.state.nfev - s.state.previous_nfev, rows - 1, len(landed) - count)):
                for axis in range(len(variables)):
                    landed[count, axis] = s.trace.origins[(s.state.last_row - age) % rows, variables[axis]].value
                count += 1

    return sample
