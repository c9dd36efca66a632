"""Recording what happens in a watched run, so that the window can explain it. Nothing here can change a run."""

from enum import IntEnum
from typing import Any

from hsgui.algorithms.core.search import MAX_ARROWS, NOBODY, Search, State, copy_point
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled, compiled_noinline

# The rules by which a coordinate can be set; PITCHED is a pitch adjustment.
# An algorithm with steps of several kinds numbers them from OWN_RULES, and does not use MOVED.
COPIED, PITCHED, RANDOM, INHERITED, MOVED = range(5)
OWN_RULES = MOVED

# Why a candidate stayed out of the memory. LOST_TO_RIVAL is the usual reason, and need not be given.
LOST_TO_RIVAL, CROWDED, BELOW_NEIGHBOURS = range(3)


class Question(IntEnum):
    """What a random draw decides. `narration.QUESTIONS` has the words for each."""

    UNNAMED = 0  # something about the next coordinate
    WHICH_MEMBER = 1
    MEMORY_OR_RANDOM = 2
    ADJUST_PITCH = 3
    FOLLOW_BEST = 4
    COPY_OR_GO_ON = 5
    TEACH_OR_GO_ON = 6
    TEACHER_OR_LEARNER = 7
    ADJUST_OR_GO_ON = 8
    ADJUST_OR_KEEP = 9
    CROSS_OR_KEEP = 10
    MUTATE_AT_RANDOM = 11
    MUTATE_BY_A_STEP = 12
    MIGRATE_OR_KEEP = 13
    FLY_OR_WALK = 14
    WALK_TOO = 15
    JOIN_PARENTS = 16
    ONE_VARIABLE_ONLY = 17


# These decide something about the whole candidate, and not about one coordinate.
ABOUT_WHOLE_TRIAL = (Question.FLY_OR_WALK, Question.WALK_TOO, Question.JOIN_PARENTS, Question.ONE_VARIABLE_ONLY)


@compiled_noinline
def log_draw(draws: Any, state: State, question: int, number: float, probability: float) -> None:
    """Add a random decision to the generation's log, if there is room. Call it only in a watched run."""
    if state.draw_count < len(draws):
        draw = draws[state.draw_count]
        draw.question = question
        draw.number = number
        draw.probability = probability
        state.draw_count += 1


@compiled
def record_chosen_member(s: Search, member: int) -> None:
    """Record that a member has just been chosen at random."""
    if s.state.watched:
        log_draw(s.draws, s.state, Question.WHICH_MEMBER.value, float(member), 0.0)


@compiled
def record_trial(trials: Any, state: State, cost: float) -> None:
    """Fill in the trace's row for the candidate just evaluated, and clear the next. Call it only in a watched run."""
    state.last_row = state.next_row
    state.next_row = state.next_row + 1 if state.next_row + 1 < len(trials) else 0

    trial = trials[state.last_row]
    trial.generation = state.generation
    trial.cost = cost
    trial.rival = NOBODY
    trial.slot = NOBODY
    trial.nfev = state.nfev
    trial.draw_count = state.draw_count
    trial.refusal = LOST_TO_RIVAL

    next_trial = trials[state.next_row]
    next_trial.generation = 0
    next_trial.move = 0
    next_trial.arrow_count = 0
    next_trial.radius = 0.0


@compiled
def record_rival(s: Search, row: int, rival: int) -> None:
    """Record which member the trial in that row of the trace is compared with."""
    if s.state.watched:
        trial = s.trace.trials[row]
        trial.rival = rival
        trial.rival_cost = s.costs[rival]


@compiled
def show_gauges(s: Search, gauges: tuple[float, ...]) -> None:
    """Report the current values of the algorithm's declared gauges."""
    for index in range(len(gauges)):
        s.state.gauges[index] = gauges[index]


@compiled
def announce(s: Search, move: int) -> None:
    """Record what kind of move the coming candidate is. A generation's first of each kind gets a caption."""
    if s.state.watched:
        s.trace.trials[s.state.next_row].move = move


@compiled
def show_arrow(s: Search, tail: Floats, head: Floats, kind: int = 0) -> None:
    """Record an arrow from `tail` to `head`, to be drawn with the coming candidate."""
    if s.state.watched:
        trial = s.trace.trials[s.state.next_row]
        if trial.arrow_count < MAX_ARROWS:
            copy_point(tail, s.trace.arrows[s.state.next_row, trial.arrow_count, 0])
            copy_point(head, s.trace.arrows[s.state.next_row, trial.arrow_count, 1])
            trial.arrow_kinds[trial.arrow_count] = kind
            trial.arrow_count += 1


@compiled
def show_arrow_from_midpoint(s: Search, a: Floats, b: Floats, head: Floats, scale: float, kind: int) -> None:
    """Record an arrow whose tail is scale·(a + b)/2. Only a watched run works that point out."""
    if s.state.watched:
        for j in range(s.dim):
            s.scratch[j] = scale * (a[j] + b[j]) / 2
        show_arrow(s, s.scratch, head, kind)


@compiled
def note(s: Search, facts: tuple[float, ...], radius: float = 0.0) -> None:
    """Record numbers for the verdict on the candidate just evaluated, and the radius of any circle around it."""
    if s.state.watched:
        trial = s.trace.trials[s.state.last_row]
        trial.radius = radius
        for index in range(len(facts)):
            trial.facts[index] = facts[index]


@compiled
def refuse(s: Search, reason: int) -> None:
    """Record why the candidate just evaluated stays out of the memory, although it beat its rival."""
    if s.state.watched:
        s.trace.trials[s.state.last_row].refusal = reason
        earlier_refusals = s.state.refusal_counts[CROWDED] + s.state.refusal_counts[BELOW_NEIGHBOURS]
        row = earlier_refusals % len(s.trace.refused_points)
        copy_point(s.candidate, s.trace.refused_points[row])
        s.trace.refused_notes[row, 0] = reason
        s.trace.refused_notes[row, 1] = s.state.nfev
        s.state.refusal_counts[reason] += 1


@compiled
def record_kept(s: Search, row: int, slot: int) -> None:
    """Record that the trial in that row of the trace has entered the memory."""
    if s.state.watched:
        trial = s.trace.trials[row]
        trial.slot = slot
        trial.kept_at = s.state.nfev
        s.state.kept_count += 1
