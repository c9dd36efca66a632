"""Our own harmony search, whose pitch step follows the difference of two members."""

from collections.abc import Sequence

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, Line, Narration, Role, Rule, Trial, against, kept_regardless
from hsgui.algorithms.core.operators import adjust_pitch, chance, draw_at_random, inherit, step_from
from hsgui.algorithms.core.parameters import HMCR, PAR, memory_size, real, whole
from hsgui.algorithms.core.search import records
from hsgui.algorithms.core.selection import any_member, better, challenge, overwrite, three_others
from hsgui.algorithms.core.tracing import INHERITED, MOVED, PITCHED, Question, announce, arrow, show
from hsgui.problems.variables import CONTINUOUS, place_of, value_at_place
from hsgui.support.rng import below, uniform

DIFFERENCE, PULL = range(2)
AFRESH = 1
_ONE_AT_A_TIME = 0.1  # the share of harmonies that pitch a single variable, which suits separable problems
_NEIGHBOUR = 0.1  # the chance that a step too short to leave an allowed value goes to the next one
_CONVERGED = 1e-12  # the memory's costs differ by less than this share of the best


class Parameters:
    hms = memory_size(30, least=4)
    hmcr = HMCR.at(0.998)
    par = PAR.at(0.9)
    f = real("F", "The share of the difference in a step, on average.", 0.7, 0, 2)
    leaders = whole("Leaders", "A step also goes toward a leader: the best of this many members.", 3, 0, 100, (0, 12))


class Restart:
    left: int  # members still to be drawn afresh


@compiled
def _apart(s: Search, j: int, first: int, second: int) -> float:
    """Listed values count as evenly spaced."""
    return place_of(s.lattice, j, s.memory[first, j]) - place_of(s.lattice, j, s.memory[second, j])


@compiled
def _pitch(s: Search, j: int, member: int, step: float) -> None:
    """A step that would cross a bound goes half way to it, so that the memory does not pile up there."""
    here = s.memory[member, j]
    there = value_at_place(s.lattice, j, place_of(s.lattice, j, here) + step)
    if there == here and s.lattice.counts[j] != CONTINUOUS and chance(s, _NEIGHBOUR):
        adjust_pitch(s, j, member, 0.0)
    elif s.lower[j] <= there <= s.upper[j]:
        step_from(s, j, member, there - here)
    else:
        step_from(s, j, member, (min(max(there, s.lower[j]), s.upper[j]) - here) / 2)


@compiled
def _improvise(s: Search, p: Parameters) -> None:
    member = leader = s.state.generation % s.hms
    a, b, _ = three_others(s, member)
    for _ in range(p.leaders):
        rival = any_member(s)
        leader = rival if better(s.costs[rival], s.costs[leader]) else leader
    f, surely = p.f * (0.5 + uniform(s.rng)), below(s.rng, s.dim)
    par = 0.0 if chance(s, _ONE_AT_A_TIME, Question.ONE_VARIABLE_ONLY) else p.par
    for j in range(s.dim):
        if not chance(s, p.hmcr, Question.MEMORY_OR_RANDOM):
            draw_at_random(s, j)
        elif chance(s, par, Question.ADJUST_OR_KEEP) or j == surely:
            _pitch(s, j, member, f * (_apart(s, j, leader, member) + _apart(s, j, a, b)))
        else:
            inherit(s, j, member)
    arrow(s, s.memory[b], s.memory[a], DIFFERENCE)
    arrow(s, s.memory[member], s.memory[leader], PULL)
    challenge(s, member)


@compiled
def generation(s: Search, p: Parameters, own: Sequence[Restart]) -> None:
    restart, best = own[0], s.costs[s.state.best]
    if restart.left == 0 and s.costs[s.state.worst] - best <= _CONVERGED * abs(best):
        restart.left = s.hms
    if restart.left == 0:
        _improvise(s, p)
    else:
        restart.left -= 1
        announce(s, AFRESH)
        for j in range(s.dim):
            draw_at_random(s, j)
        overwrite(s, restart.left)
    show(s, (p.hmcr, p.par))


def _verdict(trial: Trial) -> str:
    if trial.move == AFRESH:
        return f"The memory had converged, so it starts again. {kept_regardless(trial)}"
    return against("its member")(trial)


DIFFERENTIAL = Algorithm(
    name="differential",
    label="Differential",
    title="Our own, for linked variables",
    citation="Ours, not from a paper. The step is that of DE/current-to-pbest (Zhang and Sanderson, 2009)",
    idea="A pitch adjustment follows the difference of two members, so all variables move together, along a valley or "
    "a constraint. This is very close to DE: it changes one member and competes only with that member. From Harmony "
    "Search it keeps HMCR, PAR (as DE’s CR), and the move to the next allowed value. When the memory has converged, "
    "it starts again and remembers the best so far.",
    generation=generation,
    narration=Narration(
        (
            Line("take the next member x, others a and b, and a leader"),
            Line("for each variable j, with chance HMCR:", (MOVED, INHERITED, PITCHED)),
            Line("  with PAR: + F·(leader − x + a − b)[j]", (MOVED, PITCHED)),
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
