"""Our own harmony search, whose pitch step follows the difference of two members."""

from collections.abc import Sequence

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, Line, Narration, Role, Rule, Trial, against, kept_regardless
from hsgui.algorithms.core.operators import adjust_pitch, chance, draw_at_random, inherit, step_from
from hsgui.algorithms.core.parameters import HMCR, PAR, memory_size, real, whole
from hsgui.algorithms.core.search import records
from hsgui.algorithms.core.selection import any_member, better, challenge, overwrite, three_others
from hsgui.algorithms.core.tracing import INHERITED, MOVED, PITCHED, Question, announce, show_arrow, show_gauges
from hsgui.problems.variables import CONTINUOUS, place_of, value_at_place
from hsgui.support.rng import below, uniform

DIFFERENCE, PULL = range(2)  # kinds of arrow
RESTARTING = 1  # the kind of move that draws a member again, in a restart
_ONE_AT_A_TIME = 0.1  # the share of harmonies that adjust a single variable, which suits separable problems
_NEXT_VALUE_CHANCE = 0.1  # the chance that a step too short to leave an allowed value goes to the next one
_CONVERGED = 1e-12  # the memory's costs differ by less than this share of the best


class Parameters:
    hms = memory_size(30, least=4)
    hmcr = HMCR.at(0.998)
    par = PAR.at(0.9)
    f = real("F", "The share of the difference in a step, on average.", 0.7, 0, 2)
    leaders = whole("Leaders", "A step also goes toward a leader: the best of this many members.", 3, 0, 100, (0, 12))


class Restart:
    """The progress of a restart, which replaces one member in each generation."""

    members_left: int  # 0 when no restart is under way


@compiled
def _difference(s: Search, j: int, first: int, second: int) -> float:
    """Return the first member's x[j] minus the second's. A variable's listed values count as evenly spaced."""
    return place_of(s.lattice, j, s.memory[first, j]) - place_of(s.lattice, j, s.memory[second, j])


@compiled
def _adjust(s: Search, j: int, member: int, step: float) -> None:
    """Set x[j] to the member's x[j] + step.

    A step that would cross a bound goes half way to it, so that the memory does not pile up there.
    """
    old = s.memory[member, j]
    new = value_at_place(s.lattice, j, place_of(s.lattice, j, old) + step)
    if new == old and s.lattice.counts[j] != CONTINUOUS and chance(s, _NEXT_VALUE_CHANCE):
        adjust_pitch(s, j, member, 0.0)
    elif s.lower[j] <= new <= s.upper[j]:
        step_from(s, j, member, new - old)
    else:
        bound = min(max(new, s.lower[j]), s.upper[j])
        step_from(s, j, member, (bound - old) / 2)


@compiled
def _choose_leader(s: Search, member: int, draws: int) -> int:
    """Return the best of `member` and that many members drawn at random."""
    leader = member
    for _ in range(draws):
        other = any_member(s)
        leader = other if better(s.costs[other], s.costs[leader]) else leader
    return leader


@compiled
def _improve_next_member(s: Search, p: Parameters) -> None:
    """Try x + F·(leader - x + a - b) in some of the variables of member x. The members take turns."""
    member = s.state.generation % s.hms
    a, b, _ = three_others(s, member)
    leader = _choose_leader(s, member, p.leaders)
    f = p.f * (0.5 + uniform(s.rng))
    j_rand = below(s.rng, s.dim)  # this variable is adjusted whatever PAR says
    par = 0.0 if chance(s, _ONE_AT_A_TIME, Question.ONE_VARIABLE_ONLY) else p.par
    for j in range(s.dim):
        if not chance(s, p.hmcr, Question.MEMORY_OR_RANDOM):
            draw_at_random(s, j)
        elif chance(s, par, Question.ADJUST_OR_KEEP) or j == j_rand:
            step = f * (_difference(s, j, leader, member) + _difference(s, j, a, b))
            _adjust(s, j, member, step)
        else:
            inherit(s, j, member)
    show_arrow(s, s.memory[b], s.memory[a], DIFFERENCE)
    show_arrow(s, s.memory[member], s.memory[leader], PULL)
    challenge(s, member)


@compiled
def _has_converged(s: Search) -> bool:
    best_cost = s.costs[s.state.best]
    return s.costs[s.state.worst] - best_cost <= _CONVERGED * abs(best_cost)


@compiled
def generation(s: Search, p: Parameters, own: Sequence[Restart]) -> None:
    restart = own[0]
    if restart.members_left == 0 and _has_converged(s):
        restart.members_left = s.hms
    if restart.members_left == 0:
        _improve_next_member(s, p)
    else:
        restart.members_left -= 1
        announce(s, RESTARTING)
        for j in range(s.dim):
            draw_at_random(s, j)
        overwrite(s, restart.members_left)
    show_gauges(s, (p.hmcr, p.par))


def _verdict(trial: Trial) -> str:
    if trial.move == RESTARTING:
        return f"The memory had converged, so it starts again. {kept_regardless(trial)}"
    return against("its member")(trial)


DIFFERENTIAL = Algorithm(
    name="differential",
    label="Differential",
    title="Our own, for linked variables",
    citation="Ours, not from a paper. The step is that of DE/current-to-pbest (Zhang and Sanderson, 2009)",
    is_our_design=True,
    idea="A pitch adjustment follows the difference of two members, so all variables move together, along a valley or "
    "a constraint. This is very close to DE: it changes one member and competes only with that member. From Harmony "
    "Search it keeps HMCR, PAR (as DE’s CR), and the move to the next allowed value. When the memory has converged, "
    "it starts again and remembers the best so far.",
    generation=generation,
    narration=Narration(
        (
            Line("take the next member x, others a and b, and a leader"),
            Line("for each variable j, with chance HMCR:", (MOVED, INHERITED, PITCHED), chances=("HMCR",)),
            Line("  with PAR: + F·(leader − x + a − b)[j]", (MOVED, PITCHED), chances=("PAR",)),
            Line("  else x[j] stays", (INHERITED,)),
            IMPROVISE[-1],
            Line("the harmony replaces x if it is better", if_kept=True),
        ),
        rules={MOVED: Rule(Role.PITCH, "from {donor}’s {base}, adjusted by {step}", guide=False)},
        arrows={DIFFERENCE: Rule(Role.OTHER, "difference"), PULL: Rule(Role.BEST, "to the leader")},
        verdict=_verdict,
    ),
    watch={"hms": 20},
    watch_evaluations=1200,
    presets={"Our default": {}},
    gauges=("HMCR", "PAR"),
    own_state=lambda hms, dim: records(Restart, 1),
)
