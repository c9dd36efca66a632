"""Wang and Guo's hybrid of Harmony Search and the bat algorithm."""

from typing import NamedTuple

import numpy as np

from hsgui.algorithms.baselines.ba import BAT_ARROWS, BAT_RULES, FLOWN, WALKED, BatParameters, fly, walk_near_best
from hsgui.algorithms.core.algorithm import WANG, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Trial, comparison, wins
from hsgui.algorithms.core.offspring import Offspring, accept_child, add_child, best_child_beating, new_offspring
from hsgui.algorithms.core.operators import chance, improvise, set_bandwidth
from hsgui.algorithms.core.parameters import BW, ELITES, HMCR, MAX_ELITES, PAR, real
from hsgui.algorithms.core.search import NOBODY, copy_point
from hsgui.algorithms.core.selection import sort_members, spent, store
from hsgui.algorithms.core.tracing import COPIED, PITCHED, RANDOM, Question, show_gauges
from hsgui.support.arrays import Floats
from hsgui.support.rng import happens

_MAX_TRIES = 3  # for each bat: a flight, a walk and an improvisation


class Parameters(BatParameters):
    frequency = real("f", "How strongly distance from the best adds speed.", 0.5, 0, 1000, slider=(0, 2))
    hmcr = HMCR.at(0.95)
    par = PAR.at(0.1)
    bw = BW
    elites = ELITES


class Swarm(NamedTuple):
    """What the algorithm keeps besides the bats' positions, which are the memory."""

    velocities: Floats
    tries: Offspring  # of the bat that is moving
    elites: Floats  # copies of the best members, from the start of the generation
    elite_costs: Floats


def new_swarm(hms: int, dim: int) -> Swarm:
    return Swarm(
        velocities=np.zeros((hms, dim)),
        tries=new_offspring(hms, dim, _MAX_TRIES),
        elites=np.zeros((MAX_ELITES, dim)),
        elite_costs=np.zeros(MAX_ELITES),
    )


@compiled
def move_bat(s: Search, p: Parameters, swarm: Swarm, i: int) -> None:
    """Let bat i try up to three points. With chance A, it takes the best of those that improve on it.

    This is Algorithm 3, with eq. 9 for its misprinted velocity, and section 5's greedy choice.
    """
    for j in range(s.dim):
        swarm.velocities[i, j] += (s.memory[i, j] - s.memory[s.state.best, j]) * p.frequency
    fly(s, i, swarm.velocities[i])
    add_child(s, swarm.tries)
    if not chance(s, p.pulse_rate, Question.WALK_TOO) and not spent(s):
        walk_near_best(s, p.epsilon, p.loudness)
        add_child(s, swarm.tries)
    if not spent(s):
        improvise(s, p.hmcr, p.par)
        add_child(s, swarm.tries)
    chosen = best_child_beating(s, swarm.tries, i)
    if happens(s.rng, p.loudness) and chosen != NOBODY:
        accept_child(s, swarm.tries, chosen, i)


@compiled
def _save_elites(s: Search, swarm: Swarm, count: int) -> None:
    order = swarm.tries.order
    sort_members(s, order)
    for rank in range(count):
        copy_point(s.memory[order[rank]], swarm.elites[rank])
        swarm.elite_costs[rank] = s.costs[order[rank]]


@compiled
def _replace_worst_with_elites(s: Search, swarm: Swarm, count: int) -> None:
    order = swarm.tries.order
    sort_members(s, order)
    for rank in range(count):
        store(s, order[s.hms - 1 - rank], swarm.elites[rank], swarm.elite_costs[rank])


@compiled
def generation(s: Search, p: Parameters, swarm: Swarm) -> None:
    set_bandwidth(s, p.bw)
    elites = min(p.elites, s.hms - 1)
    _save_elites(s, swarm, elites)
    for i in range(s.hms):
        if not spent(s):
            move_bat(s, p, swarm, i)
    _replace_worst_with_elites(s, swarm, elites)
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


def _verdict(trial: Trial) -> str:
    if trial.kept:
        outcome = "kept"
    elif wins(trial, trial.rival_value):
        outcome = "not kept, as the bat takes only its best try, with chance A"
    else:
        outcome = "rejected"
    return f"{comparison(trial, 'the bat')}: {outcome}."


HSBA = Algorithm(
    name="hsba",
    label="HS/BA",
    title="Harmony and bats",
    citation=f"{WANG}, Algorithm 3",
    idea="Each bat tries a move by its velocity, sometimes a small step near the best, and an improvisation. It takes "
    "the best of them. So a generation costs two or three evaluations for each bat.",
    generation=generation,
    narration=Narration(
        (
            Line("save the elites; for each bat:"),
            Line("  v ← v + (x − best)·f; try x + v", (FLOWN,)),
            Line("  if U > r: try best ± U·ε·A", (WALKED,)),
            Line("  try an improvisation", (COPIED, PITCHED, RANDOM)),
            Line("  with chance A keep the best, if better", if_kept=True, chances=("A",)),
            Line("the elites replace the worst bats"),
        ),
        BAT_RULES,
        BAT_ARROWS,
        moves={FLOWN: "Flight", WALKED: "Walk", 0: "New harmony"},
        rival="the bat",
        verdict=_verdict,
    ),
    watch={
        "hms": 15,
        "pulse_rate": 0.85,
        "epsilon": "8%",
        "frequency": 0.05,
        "hmcr": 0.8,
        "par": 0.4,
        "bw": "4%",
        "elites": 1,
    },
    watch_evaluations=1000,
    presets={"Wang, 4.1": {}},
    gauges=("HMCR", "PAR", "bw"),
    own_state=new_swarm,
    velocities=lambda swarm: swarm.velocities,
    max_trials=lambda p: _MAX_TRIES * p.hms,
)
