"""Lee and Yao's evolutionary programming with adaptive Lévy mutation, reconstructed from its abstract."""

from dataclasses import replace
from math import cos, log, pi, sin, tan
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Trial, result_of
from hsgui.algorithms.core.offspring import Offspring, accept_child, adapt_steps, add_child, needs_child, new_offspring
from hsgui.algorithms.core.operators import length, step_from
from hsgui.algorithms.core.parameters import memory_size, whole, width
from hsgui.algorithms.core.search import Indices, copy_point
from hsgui.algorithms.core.selection import better, is_first_generation
from hsgui.algorithms.core.tracing import MOVED, announce, show_gauges
from hsgui.support.arrays import Floats
from hsgui.support.rng import Stream, below, uniform

ALPHAS = (1.0, 1.3, 1.7, 2.0)  # of the four Lévy distributions, from Cauchy's to the Gaussian
_SURVIVES = -1  # in place of a count of wins


class Parameters:
    hms = memory_size(100, population_label="Size")
    sigma = replace(width("σ", "The step size at the start.", 3.0), live=False)
    floor = width("σ min", "No step size falls below this.", 0.0)
    opponents = whole("Opponents", "How many others each one is compared with.", 10, 1, 100, (1, 30))


class Population(NamedTuple):
    """The parents, which are the memory, and their children. In the last three arrays, row hms + i is i's child."""

    tries: Offspring  # four for each parent
    best_try: Indices  # of each parent, which is its child
    steps: Floats  # the step sizes σ
    costs: Floats
    wins: Indices


def new_population(hms: int, dim: int) -> Population:
    return Population(
        tries=new_offspring(hms, dim, len(ALPHAS) * hms),
        best_try=np.zeros(hms, int),
        steps=np.zeros((2 * hms, dim)),
        costs=np.zeros(2 * hms),
        wins=np.zeros(2 * hms, int),
    )


@compiled
def levy(rng: Stream, alpha: float) -> float:
    """Draw from the symmetric Lévy stable distribution of scale 1, by the formula of Chambers, Mallows and Stuck."""
    v = pi * (uniform(rng) - 0.5)  # a uniform angle
    if alpha == 1.0:
        return tan(v)
    w = -log(1.0 - uniform(rng))  # exponential, with mean 1
    return sin(alpha * v) / cos(v) ** (1 / alpha) * (w / cos((1 - alpha) * v)) ** ((alpha - 1) / alpha)


@compiled
def _breed(s: Search, p: Parameters, own: Population, parent: int) -> None:
    """Try one mutation of the parent for each α, and make the best of them its child."""
    child = s.hms + parent
    steps = own.steps[child]
    tries = own.tries
    adapt_steps(s, own.steps[parent], steps)
    best_try = tries.made[0]  # the count of tries so far, and so the index of the next
    for kind in range(len(ALPHAS)):
        if needs_child(s, tries, len(tries.costs)):
            announce(s, kind)
            for j in range(s.dim):
                steps[j] = max(steps[j], length(s, p.floor, j))
                step_from(s, j, parent, steps[j] * levy(s.rng, ALPHAS[kind]))
            this_try = tries.made[0]
            add_child(s, tries)
            if better(tries.costs[this_try], tries.costs[best_try]):
                best_try = this_try
    own.best_try[parent] = best_try
    own.costs[child] = tries.costs[best_try]


@compiled
def _hold_tournament(s: Search, own: Population, count: int, opponents: int) -> None:
    """Compare each of `count` individuals with random opponents, and mark the HMS with most wins as _SURVIVES."""
    for i in range(count):
        own.wins[i] = 0
        for _ in range(opponents):
            opponent = below(s.rng, count)
            own.wins[i] += not better(own.costs[opponent], own.costs[i])
    places_left = s.hms
    for wins in range(opponents, -1, -1):
        for i in range(count):
            if own.wins[i] == wins and places_left > 0:
                own.wins[i] = _SURVIVES
                places_left -= 1


@compiled
def _replace_losers(s: Search, own: Population, count: int) -> None:
    """Put each surviving child in the place of a parent that did not survive."""
    slot = 0
    for child in range(s.hms, count):
        if own.wins[child] == _SURVIVES:
            while own.wins[slot] == _SURVIVES:
                slot += 1
            accept_child(s, own.tries, own.best_try[child - s.hms], slot)
            copy_point(own.steps[child], own.steps[slot])
            slot += 1


@compiled
def generation(s: Search, p: Parameters, own: Population) -> None:
    if is_first_generation(s):
        for i in range(s.hms):
            for j in range(s.dim):
                own.steps[i, j] = length(s, p.sigma, j)
    count = s.hms  # of parents and children together
    for i in range(s.hms):
        own.costs[i] = s.costs[i]
        if needs_child(s, own.tries, len(own.tries.costs)):
            _breed(s, p, own, i)
            count += 1
    _hold_tournament(s, own, count, p.opponents)
    _replace_losers(s, own, count)
    own.tries.made[0] = 0
    show_gauges(s, (own.steps[s.state.best, 0],))


def _verdict(trial: Trial) -> str:
    outcome = f"is kept, as #{trial.slot + 1}" if trial.kept else "is rejected"
    return f"{result_of(trial)} {outcome}."


ALEP = Algorithm(
    name="alep",
    label="ALEP",
    title="Lévy mutation (reconstructed)",
    citation=f"Lee and Yao (2004), compared in {DAS}; our reconstruction, not confirmed against their results",
    idea="Each parent tries four mutations, from long-tailed to Gaussian. The best is its child. Parents and children "
    "are then compared with random others, and those with the most wins stay. The smallest σ changes the results a "
    "lot.",
    generation=generation,
    narration=Narration(
        (
            Line("for each parent: mutate its σ"),
            Line("  for α = 1, 1.3, 1.7 and 2:"),
            Line("    try x[j] + σ[j]·Lévy(α)", (MOVED,)),
            Line("  the best try is its child"),
            Line("those with the most wins stay", if_kept=True),
        ),
        moves={kind: f"α = {alpha:g}" for kind, alpha in enumerate(ALPHAS)},
        verdict=_verdict,
    ),
    watch={"hms": 12, "sigma": "5%"},
    watch_evaluations=2000,
    presets={"Das, V-C": {}},
    gauges=("bw",),  # the best member's first σ, which the bandwidth panel draws
    own_state=new_population,
    max_trials=lambda p: len(ALPHAS) * p.hms,
)
