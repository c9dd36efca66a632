"""The verbs that work on the memory: choosing and measuring members, and judging candidates within the budget."""

from math import inf, isnan, nan

from hsgui.algorithms.core.search import NOBODY, TRAIL_LENGTH, Indices, Search, copy_point
from hsgui.algorithms.core.tracing import OUTDONE, chose_member, kept_in
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.native import OBJECTIVE, VIOLATION, value_at
from hsgui.support.arrays import Floats
from hsgui.support.compiling import always_compiled, compiled, compiled_sum
from hsgui.support.rng import below

_FEW_VARIABLES = 4


@compiled
def progress(s: Search) -> float:
    """t/T: the share of the budget used."""
    return min(1.0, s.state.nfev / s.state.horizon)


@compiled
def spent(s: Search) -> bool:
    """Whether the budget is gone. A generation of several trials asks before each."""
    return s.state.nfev >= s.state.budget


@compiled
def better(cost: float, other: float) -> bool:
    """Strictly better, with NaN ranking below everything."""
    return cost < other or (isnan(other) and not isnan(cost))


# The members


@compiled
def best_and_worst(s: Search, first: int, end: int) -> tuple[int, int]:
    """Of the members from `first` up to `end`; among equals, the earliest."""
    # The values first and then their places, which needs no branch that the processor could guess wrong.
    lowest, highest, undefined = inf, -inf, False
    for i in range(first, end):
        cost = s.costs[i]
        lowest = cost if cost < lowest else lowest
        highest = cost if cost > highest else highest
        undefined |= isnan(cost)
    best = worst = first
    for i in range(end - 1, first - 1, -1):
        cost = s.costs[i]
        best = i if cost == lowest else best
        worst = i if (isnan(cost) if undefined else cost == highest) else worst
    return best, worst


@compiled
def sort_members(s: Search, order: Indices) -> None:
    """By insertion, which is quick because little changes between calls."""
    for i in range(1, s.hms):
        member, place = order[i], i
        while place > 0 and better(s.costs[member], s.costs[order[place - 1]]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = member


@compiled
def any_member(s: Search) -> int:
    member = below(s.rng, s.hms)
    chose_member(s, member)
    return member


@compiled
def other_member(s: Search, first: int) -> int:
    member = below(s.rng, s.hms - 1)
    return member + (member >= first)


@compiled
def three_others(s: Search, i: int) -> tuple[int, int, int]:
    """Three members that differ from member i and from each other."""
    a = b = c = other_member(s, i)
    while b in (i, a):
        b = any_member(s)
    while c in (i, a, b):
        c = any_member(s)
    return a, b, c


@compiled
def _sum_by_member(s: Search) -> None:
    for j in range(s.dim):
        s.mean[j] = s.variance[j] = 0.0
    for i in range(1, s.hms):
        for j in range(s.dim):
            offset = s.memory[i, j] - s.memory[0, j]
            s.mean[j] += offset
            s.variance[j] += offset * offset


@compiled
def _sum_by_variable(s: Search) -> None:
    """The same sums to the last bit, and quicker where rows are too short for vector instructions."""
    for j in range(s.dim):
        total = squares = 0.0
        for i in range(1, s.hms):
            offset = s.memory[i, j] - s.memory[0, j]
            total += offset
            squares += offset * offset
        s.mean[j], s.variance[j] = total, squares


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
    total = 0.0
    for j in range(len(weights)):
        total += ((a[j] - b[j]) * weights[j]) ** 2
    return total


_weighted_squares = always_compiled(weighted_squares)


@compiled
def squared_distance(s: Search, a: Floats, b: Floats) -> float:
    """With each variable measured in its own range."""
    return _weighted_squares(a, b, s.inverse_range)


@compiled
def nearest_member(s: Search, cost: float) -> int:
    """Distances are dear, so the members that the candidate beats come first: any nearer one then defeats it."""
    nearest, least = 0, inf
    for beaten in (True, False):
        for i in range(s.hms):
            if better(cost, s.costs[i]) == beaten:
                distance = squared_distance(s, s.memory[i], s.candidate)
                if distance < least or (distance == least and i < nearest):
                    nearest, least = i, distance
                    if not beaten and not s.state.watched:
                        return nearest
    return nearest


@compiled
def neighbourhood(s: Search, vicinity: float, needed: bool) -> tuple[int, float]:
    """How many members lie within `vicinity` of the candidate, and their mean cost."""
    if not needed and not s.state.watched:  # distances are dear
        return 0, nan
    crowd, total = 0, 0.0
    for i in range(s.hms):
        squared = 0.0
        for j in range(s.dim):
            squared += (s.memory[i, j] - s.candidate[j]) ** 2
            if squared >= vicinity * vicinity:
                break
        else:
            crowd += 1
            total += s.costs[i]
    return crowd, total / crowd if crowd else nan


# Judging the candidate


@compiled
def _record_best(s: Search, cost: float) -> None:
    state = s.state
    state.champion_cost, state.champion_violation = cost, s.objective.work[VIOLATION]
    state.champion_objective = s.objective.work[OBJECTIVE]
    copy_point(s.candidate, s.champion)
    if cost <= state.target_cost and state.target_nfev == 0 and state.champion_violation <= FEASIBILITY_TOLERANCE:
        state.target_nfev = state.nfev
        if state.stop_at_target:
            state.budget = state.nfev
    while state.targets_reached < len(s.targets):
        target = s.targets[state.targets_reached]
        if state.targets_reached > 0 and not (cost <= target[0] and state.champion_violation <= FEASIBILITY_TOLERANCE):
            break  # the first row is for the first evaluation, whatever that gave
        target[1], target[2] = state.nfev, cost
        state.targets_reached += 1
    if state.watched:
        copy_point(s.candidate, s.trace.trail[state.improvements % TRAIL_LENGTH])
        state.improvements += 1


@compiled
def evaluate(s: Search) -> float:
    """The candidate's cost, for one evaluation of the budget."""
    state = s.state
    cost = state.sign * value_at(s.objective, s.candidate, s.rng)
    state.nfev += 1
    if better(cost, state.lowest_cost):
        state.lowest_cost = cost
    feasible = s.objective.work[VIOLATION] <= FEASIBILITY_TOLERANCE
    alike = feasible == (state.champion_violation <= FEASIBILITY_TOLERANCE) or isnan(cost + state.champion_cost)
    if (better(cost, state.champion_cost) if alike else feasible) or state.nfev == 1:
        _record_best(s, cost)
    if state.watched:
        state.last_row = state.next_row
        state.next_row = state.next_row + 1 if state.next_row + 1 < len(s.trace.trials) else 0
        trial = s.trace.trials[state.last_row]
        trial.generation, trial.cost, trial.rival, trial.slot = state.generation, cost, NOBODY, NOBODY
        trial.nfev = state.nfev
        trial.draw_count = state.draw_count
        trial.refusal = OUTDONE
        draft = s.trace.trials[state.next_row]
        draft.generation, draft.move, draft.arrow_count, draft.radius = 0, 0, 0, 0.0
    return cost


@compiled
def beats(s: Search, cost: float, rival: int) -> bool:
    """Whether the candidate just evaluated is strictly better than member `rival`."""
    if s.state.watched:
        trial = s.trace.trials[s.state.last_row]
        trial.rival, trial.rival_cost = rival, s.costs[rival]
    return better(cost, s.costs[rival])


@compiled
def store(s: Search, slot: int, point: Floats, cost: float) -> None:
    """Put any evaluated point into the memory."""
    state = s.state
    copy_point(point, s.memory[slot])
    s.costs[slot] = cost
    state.variance_is_stale, state.last_replaced = True, slot
    state.replacements += 1
    if slot == state.worst or slot == state.best or not s.costs[state.best] < cost < s.costs[state.worst]:
        state.best, state.worst = best_and_worst(s, 0, s.hms)


@compiled
def accept(s: Search, slot: int, cost: float) -> None:
    """Put the candidate just evaluated into the memory."""
    kept_in(s, s.state.last_row, slot)
    store(s, slot, s.candidate, cost)


@compiled
def challenge(s: Search, rival: int) -> bool:
    """Evaluate the candidate, and let it replace `rival` if it is strictly better."""
    cost = evaluate(s)
    won = beats(s, cost, rival)
    if won:
        accept(s, rival, cost)
    return won


@compiled
def overwrite(s: Search, member: int) -> None:
    """Evaluate the candidate, and let it replace `member`, better or not."""
    cost = evaluate(s)
    beats(s, cost, member)  # for the record
    accept(s, member, cost)
