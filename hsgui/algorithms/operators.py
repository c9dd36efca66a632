"""The verbs that algorithms are written in. They keep the books, so that an algorithm reads like its paper."""

from math import exp, isnan, log, nan

from hsgui.algorithms.parameters import Width
from hsgui.algorithms.search import MAX_ARROWS, NOBODY, TRAIL_LENGTH, Search
from hsgui.compiling import compiled, compiled_sum
from hsgui.problems.native import Floats, value_at
from hsgui.rng import below, happens, uniform

# How a coordinate came about. An algorithm numbers its own rules from OWN_RULES.
COPIED, PITCHED, RANDOM, INHERITED, OWN_RULES = range(5)


@compiled
def chance(s: Search, probability: float) -> bool:
    return happens(s.rng, probability)


@compiled
def any_member(s: Search) -> int:
    return below(s.rng, s.hms)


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


@compiled
def copy_point(source: Floats, target: Floats) -> None:
    for j in range(len(source)):
        target[j] = source[j]


@compiled
def show(s: Search, gauges: tuple[float, ...]) -> None:
    """Report the current values of the algorithm's declared gauges."""
    for index in range(len(gauges)):
        s.state.gauges[index] = gauges[index]


@compiled
def measure_memory(s: Search) -> None:
    """Bring `s.mean` and `s.variance` (with divisor HMS) up to date."""
    if s.state.variance_is_stale:
        s.state.variance_is_stale = False
        # Measured from the first member, so that equal members give exactly zero.
        for j in range(s.dim):
            s.mean[j] = s.variance[j] = 0.0
        for i in range(1, s.hms):
            for j in range(s.dim):
                offset = s.memory[i, j] - s.memory[0, j]
                s.mean[j] += offset
                s.variance[j] += offset * offset
        for j in range(s.dim):
            offset = s.mean[j] / s.hms
            s.mean[j] = s.memory[0, j] + offset
            s.variance[j] = abs(s.variance[j] / s.hms - offset * offset)


@compiled_sum
def squared_distance(s: Search, a: Floats, b: Floats) -> float:
    """With each variable measured in its own range."""
    total = 0.0
    for j in range(s.dim):
        total += ((a[j] - b[j]) * s.inverse_range[j]) ** 2
    return total


# Telling a watcher more


@compiled
def announce(s: Search, move: int) -> None:
    """Say what kind of move the coming candidate is. A generation's first of each kind is captioned."""
    if s.state.watched:
        s.trace.trials[s.state.drafting].move = move


@compiled
def arrow(s: Search, kind: int, tail: Floats, head: Floats) -> None:
    """Have an arrow drawn with the coming candidate."""
    if s.state.watched:
        trial = s.trace.trials[s.state.drafting]
        if trial.arrow_count < MAX_ARROWS:
            copy_point(tail, s.trace.arrows[s.state.drafting, trial.arrow_count, 0])
            copy_point(head, s.trace.arrows[s.state.drafting, trial.arrow_count, 1])
            trial.arrow_kinds[trial.arrow_count] = kind
            trial.arrow_count += 1


@compiled
def note(s: Search, facts: tuple[float, ...], radius: float) -> None:
    """Record numbers for the verdict on the candidate just evaluated, and the radius of any circle around it."""
    if s.state.watched:
        trial = s.trace.trials[s.state.judging]
        trial.radius = radius
        for index in range(len(facts)):
            trial.facts[index] = facts[index]


# Bandwidths


@compiled
def length(s: Search, setting: Width, j: int) -> float:
    """A width parameter, which may be a share of the range, in the units of variable j."""
    return setting.absolute + setting.share * (s.upper[j] - s.lower[j])


@compiled
def set_bandwidth(s: Search, bw: Width) -> None:
    for j in range(s.dim):
        s.bandwidth[j] = length(s, bw, j)


@compiled
def shrink_bandwidth(s: Search, bw_max: Width, bw_min: Width, t: float) -> None:
    """bw = bw_max·(bw_min/bw_max)^t."""
    span = bw = nan
    for j in range(s.dim):
        if s.upper[j] - s.lower[j] != span:  # variables mostly share a range, and the power is dear
            span = s.upper[j] - s.lower[j]
            bw = length(s, bw_max, j) * exp(t * log(length(s, bw_min, j) / length(s, bw_max, j)))
        s.bandwidth[j] = bw


# Making a candidate


@compiled
def place(s: Search, j: int, rule: int, donor: int, base: float, step: float, window: float) -> None:
    """Set coordinate j to base + step, clamped. A `window` above 0 says that the step was drawn from ±window."""
    value = base + step
    if s.state.clamping:
        value = min(value, s.upper[j]) if value > s.lower[j] else s.lower[j]
    s.candidate[j] = value
    if s.state.watched:
        origin = s.trace.origins[s.state.drafting, j]
        origin.rule, origin.donor, origin.base, origin.step, origin.window = rule, donor, base, step, window
        origin.value = value


@compiled
def copy_from(s: Search, j: int, donor: int) -> None:
    place(s, j, COPIED, donor, s.memory[donor, j], 0.0, 0.0)


@compiled
def inherit(s: Search, j: int, parent: int) -> None:
    """Leave coordinate j as it is in the member that the candidate is made from."""
    place(s, j, INHERITED, parent, s.memory[parent, j], 0.0, 0.0)


@compiled
def pitch_step(s: Search, bw: float) -> float:
    """±U·bw."""
    return (2.0 * uniform(s.rng) - 1.0) * bw


@compiled
def adjust_pitch(s: Search, j: int, donor: int) -> None:
    place(s, j, PITCHED, donor, s.memory[donor, j], pitch_step(s, s.bandwidth[j]), s.bandwidth[j])


@compiled
def draw_at_random(s: Search, j: int) -> None:
    place(s, j, RANDOM, NOBODY, s.lower[j] + uniform(s.rng) * (s.upper[j] - s.lower[j]), 0.0, 0.0)


@compiled
def improvise(s: Search, hmcr: float, par: float) -> None:
    """Geem's improvisation, with the bandwidth in `s.bandwidth` (Das et al., eqs. 3 and 4)."""
    for j in range(s.dim):
        if chance(s, hmcr):
            donor = any_member(s)
            if chance(s, par):
                adjust_pitch(s, j, donor)
            else:
                copy_from(s, j, donor)
        else:
            draw_at_random(s, j)


# Judging it


@compiled
def crown(s: Search, cost: float) -> None:
    """Make the candidate the champion."""
    state = s.state
    state.champion_cost = cost
    copy_point(s.candidate, s.champion)
    if cost <= state.target_cost and state.target_nfev == 0:
        state.target_nfev = state.nfev
        if state.stop_at_target:
            state.budget = state.nfev
    if state.watched:
        copy_point(s.candidate, s.trace.trail[state.improvements % TRAIL_LENGTH])
        state.improvements += 1


@compiled
def evaluate(s: Search) -> float:
    """The candidate's cost, for one evaluation of the budget."""
    state = s.state
    cost = state.sign * value_at(s.objective, s.candidate, s.rng)
    state.nfev += 1
    if better(cost, state.champion_cost) or state.nfev == 1:
        crown(s, cost)
    if state.watched:
        state.judging = state.drafting
        state.drafting = state.drafting + 1 if state.drafting + 1 < len(s.trace.trials) else 0
        trial = s.trace.trials[state.judging]
        trial.generation, trial.cost, trial.rival, trial.slot = state.generation, cost, NOBODY, NOBODY
        draft = s.trace.trials[state.drafting]
        draft.generation, draft.move, draft.arrow_count, draft.radius = 0, 0, 0, 0.0
    return cost


@compiled
def beats(s: Search, cost: float, rival: int) -> bool:
    """Whether the candidate just evaluated is strictly better than member `rival`."""
    if s.state.watched:
        trial = s.trace.trials[s.state.judging]
        trial.rival, trial.rival_cost = rival, s.costs[rival]
    return better(cost, s.costs[rival])


@compiled
def rank(s: Search) -> None:
    """Find the best and the worst member; among equals, the first."""
    best = worst = 0
    lowest = highest = s.costs[0]
    for i in range(1, s.hms):
        if better(s.costs[i], lowest):
            best, lowest = i, s.costs[i]
        if better(highest, s.costs[i]):
            worst, highest = i, s.costs[i]
    s.state.best, s.state.worst = best, worst


@compiled
def store(s: Search, slot: int, point: Floats, cost: float) -> None:
    """Put any evaluated point into the memory."""
    state = s.state
    copy_point(point, s.memory[slot])
    s.costs[slot] = cost
    state.variance_is_stale, state.last_replaced = True, slot
    state.replacements += 1
    if slot == state.worst or slot == state.best or not s.costs[state.best] < cost < s.costs[state.worst]:
        rank(s)


@compiled
def replace(s: Search, slot: int, cost: float) -> None:
    """Put the candidate just evaluated into the memory."""
    if s.state.watched:
        s.trace.trials[s.state.judging].slot = slot
    store(s, slot, s.candidate, cost)


@compiled
def challenge(s: Search, rival: int) -> bool:
    """Evaluate the candidate, and let it replace `rival` if it is strictly better."""
    cost = evaluate(s)
    won = beats(s, cost, rival)
    if won:
        replace(s, rival, cost)
    return won
