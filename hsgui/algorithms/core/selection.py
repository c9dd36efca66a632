"""The operators that work on the memory: choosing and measuring members, and judging candidates."""

from math import inf, isnan, nan

from hsgui.algorithms.core.search import (
    REACHED_AT,
    REACHED_COST,
    TARGET_COST,
    TRAIL_LENGTH,
    Indices,
    Search,
    State,
    copy_point,
)
from hsgui.algorithms.core.tracing import record_chosen_member, record_kept, record_rival, record_trial
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.native import OBJECTIVE, VIOLATION, value_at
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled, compiled_even_from_python, compiled_sum
from hsgui.support.rng import below
from hsgui.support.vectorised import square

_FEW_VARIABLES = 4  # up to this many, a member's row is too short for vector instructions


@compiled
def progress(s: Search) -> float:
    """Return the share of the budget that has been used, which the papers write as t/T."""
    return min(1.0, s.state.nfev / s.state.horizon)


@compiled
def spent(s: Search) -> bool:
    """Return whether the budget is used up. A generation of several trials asks before each one."""
    return s.state.nfev >= s.state.budget


@compiled
def is_first_generation(s: Search) -> bool:
    """Return whether the algorithm has yet to run. Dragging a member by hand also counts as a generation."""
    return s.state.generation == s.state.hand_moves + 1


@compiled
def better(cost: float, other: float) -> bool:
    """Return whether `cost` is strictly better than `other`. NaN is worse than any number."""
    return cost < other or (isnan(other) and not isnan(cost))


# The members


@compiled
def best_and_worst(s: Search, first: int, end: int) -> tuple[int, int]:
    """Return the best and the worst of the members in range(first, end). Among equals, the earliest is chosen."""
    # Finding the costs first, and then their rows, needs no branch that the processor could guess wrong.
    lowest = inf
    highest = -inf
    any_undefined = False
    for i in range(first, end):
        cost = s.costs[i]
        lowest = cost if cost < lowest else lowest
        highest = cost if cost > highest else highest
        any_undefined |= isnan(cost)
    best = worst = first
    for i in range(end - 1, first - 1, -1):
        cost = s.costs[i]
        best = i if cost == lowest else best
        is_worst = isnan(cost) if any_undefined else cost == highest
        worst = i if is_worst else worst
    return best, worst


@compiled
def sort_members(s: Search, order: Indices) -> None:
    """Sort the members' rows in `order`, best first. Insertion sort is quick, as little changes between calls."""
    for i in range(1, s.hms):
        member = order[i]
        place = i
        while place > 0 and better(s.costs[member], s.costs[order[place - 1]]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = member


@compiled
def any_member(s: Search) -> int:
    """Choose a member at random."""
    member = below(s.rng, s.hms)
    record_chosen_member(s, member)
    return member


@compiled
def other_member(s: Search, excluded: int) -> int:
    """Choose at random any member but the excluded one."""
    member = below(s.rng, s.hms - 1)
    return member + 1 if member >= excluded else member


@compiled
def three_others(s: Search, i: int) -> tuple[int, int, int]:
    """Choose at random three members that differ from member i and from each other."""
    a = other_member(s, i)
    b = c = a  # so that each is drawn at least once
    while b in (i, a):
        b = any_member(s)
    while c in (i, a, b):
        c = any_member(s)
    return a, b, c


@compiled
def _sum_by_member(s: Search) -> None:
    """Sum the members' offsets from the first member into `s.mean`, and their squares into `s.variance`."""
    for j in range(s.dim):
        s.mean[j] = s.variance[j] = 0.0
    for i in range(1, s.hms):
        for j in range(s.dim):
            offset = s.memory[i, j] - s.memory[0, j]
            s.mean[j] += offset
            s.variance[j] += offset * offset


@compiled
def _sum_by_variable(s: Search) -> None:
    """Make the same sums as `_sum_by_member`, to the last bit, in an order that is quicker with few variables."""
    for j in range(s.dim):
        total = squares = 0.0
        for i in range(1, s.hms):
            offset = s.memory[i, j] - s.memory[0, j]
            total += offset
            squares += offset * offset
        s.mean[j] = total
        s.variance[j] = squares


@compiled
def measure_memory(s: Search) -> None:
    """Bring `s.mean` and `s.variance` (with divisor HMS) up to date."""
    if s.state.variance_is_stale:
        s.state.variance_is_stale = False
        # Measured from the first member, so that equal members give exactly zero.
        if s.dim <= _FEW_VARIABLES:
            _sum_by_variable(s)
        else:
            _sum_by_member(s)
        for j in range(s.dim):
            offset = s.mean[j] / s.hms
            s.mean[j] = s.memory[0, j] + offset
            s.variance[j] = abs(s.variance[j] / s.hms - offset * offset)


@compiled_sum
def weighted_squares(a: Floats, b: Floats, weights: Floats) -> float:
    """Return Σ ((a - b)·weight)²."""
    total = 0.0
    for j in range(len(weights)):
        total += square((a[j] - b[j]) * weights[j])
    return total


_weighted_squares = compiled_even_from_python(weighted_squares)


@compiled
def squared_distance(s: Search, a: Floats, b: Floats) -> float:
    """Return the squared distance between two points, with each variable measured as a share of its range."""
    return _weighted_squares(a, b, s.inverse_range)


@compiled
def nearest_member(s: Search, cost: float) -> int:
    """Return the member nearest to the candidate, whose cost is `cost`.

    Distances are slow to compute, so the members that the candidate beats are measured first. Any other member that
    is nearer means that the candidate loses. An unwatched run returns the first such member, nearest or not.
    """
    nearest = 0
    least_distance = inf
    for beaten in (True, False):
        for i in range(s.hms):
            if better(cost, s.costs[i]) == beaten:
                distance = squared_distance(s, s.memory[i], s.candidate)
                if distance < least_distance or (distance == least_distance and i < nearest):
                    nearest = i
                    least_distance = distance
                    if not beaten and not s.state.watched:
                        return nearest
    return nearest


@compiled
def neighbourhood(s: Search, vicinity: float, needed: bool) -> tuple[int, float]:
    """Return how many members lie within `vicinity` of the candidate, and their mean cost.

    Distances are slow to compute. If the answer is not `needed`, only a watched run works it out.
    """
    if not needed and not s.state.watched:
        return 0, nan
    neighbours = 0
    total_cost = 0.0
    for i in range(s.hms):
        squared = 0.0
        for j in range(s.dim):
            squared += (s.memory[i, j] - s.candidate[j]) ** 2
            if squared >= vicinity * vicinity:
                break
        else:
            neighbours += 1
            total_cost += s.costs[i]
    mean_cost = total_cost / neighbours if neighbours else nan
    return neighbours, mean_cost


# Judging the candidate


@compiled
def _record_targets_reached(s: Search, cost: float) -> None:
    """Record which targets a new champion with this cost is the first to reach."""
    state = s.state
    feasible = state.champion_violation <= FEASIBILITY_TOLERANCE
    if cost <= state.target_cost and state.target_nfev == 0 and feasible:
        state.target_nfev = state.nfev
        if state.stop_at_target:
            state.budget = state.nfev
    while state.targets_reached < len(s.targets):
        target = s.targets[state.targets_reached]
        # The first row is for the first evaluation, whatever that gave.
        if state.targets_reached > 0 and not (cost <= target[TARGET_COST] and feasible):
            break
        target[REACHED_AT] = state.nfev
        target[REACHED_COST] = cost
        state.targets_reached += 1


@compiled
def _record_champion(s: Search, cost: float) -> None:
    """Make the candidate just evaluated the champion."""
    state = s.state
    state.champion_cost = cost
    state.champion_violation = s.objective.work[VIOLATION]
    state.champion_objective = s.objective.work[OBJECTIVE]
    copy_point(s.candidate, s.champion)
    _record_targets_reached(s, cost)
    if state.watched:
        copy_point(s.candidate, s.trace.trail[state.improvements % TRAIL_LENGTH])
        state.improvements += 1


@compiled
def _beats_champion(state: State, cost: float, violation: float) -> bool:
    """Return whether a point is better than the champion. Feasibility comes before cost, unless a cost is NaN."""
    feasible = violation <= FEASIBILITY_TOLERANCE
    champion_is_feasible = state.champion_violation <= FEASIBILITY_TOLERANCE
    if feasible == champion_is_feasible or isnan(cost + state.champion_cost):
        return better(cost, state.champion_cost)
    return feasible


@compiled
def evaluate(s: Search) -> float:
    """Return the candidate's cost. This uses one evaluation of the budget, and keeps the champion up to date."""
    state = s.state
    cost = state.sign * value_at(s.objective, s.candidate, s.rng)
    state.nfev += 1
    if better(cost, state.lowest_cost):
        state.lowest_cost = cost
    if _beats_champion(state, cost, s.objective.work[VIOLATION]) or state.nfev == 1:
        _record_champion(s, cost)
    if state.watched:
        record_trial(s.trace.trials, state, cost)
    return cost


@compiled
def beats(s: Search, cost: float, rival: int) -> bool:
    """Return whether the candidate just evaluated is strictly better than member `rival`."""
    record_rival(s, s.state.last_row, rival)
    return better(cost, s.costs[rival])


@compiled
def store(s: Search, slot: int, point: Floats, cost: float) -> None:
    """Put any evaluated point into the memory, in place of member `slot`."""
    state = s.state
    copy_point(point, s.memory[slot])
    s.costs[slot] = cost
    state.variance_is_stale = True
    state.last_replaced = slot
    state.replacements += 1
    if slot == state.worst or slot == state.best or not s.costs[state.best] < cost < s.costs[state.worst]:
        state.best, state.worst = best_and_worst(s, 0, s.hms)


@compiled
def accept(s: Search, slot: int, cost: float) -> None:
    """Put the candidate just evaluated into the memory, in place of member `slot`."""
    record_kept(s, s.state.last_row, slot)
    store(s, slot, s.candidate, cost)


@compiled
def challenge(s: Search, rival: int) -> bool:
    """Evaluate the candidate, and let it replace `rival` if it is strictly better. Return whether it did."""
    cost = evaluate(s)
    won = beats(s, cost, rival)
    if won:
        accept(s, rival, cost)
    return won


@compiled
def overwrite(s: Search, member: int) -> None:
    """Evaluate the candidate, and let it replace `member`, better or not."""
    cost = evaluate(s)
    record_rival(s, s.state.last_row, member)
    accept(s, member, cost)
