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
from hsgui.algorithms.core.selection import better
from hsgui.algorithms.core.tracing import MOVED, announce, show
from hsgui.support.arrays import Floats
from hsgui.support.rng import Stream, below, uniform

ALPHAS = (1.0, 1.3, 1.7, 2.0)


class Parameters:
    hms = memory_size(100, label="Size")
    sigma = replace(width("σ", "The step size at the start.", 3.0), live=False)
    floor = width("σ min", "No step size falls below this.", 0.0)
    opponents = whole("Opponents", "How many others each one is compared with.", 10, 1, 100, (1, 30))


class Population(NamedTuple):
    tries: Offspring  # four for each parent
    chosen: Indices  # each parent's best try
    steps: Floats  # the parents', then their children's; the next two are in the same order
    costs: Floats
    wins: Indices


def new_population(hms: int, dim: int) -> Population:
    both = np.zeros((2 * hms, dim)), np.zeros(2 * hms), np.zeros(2 * hms, int)
    return Population(new_offspring(hms, dim, len(ALPHAS) * hms), np.zeros(hms, int), *both)


@compiled
def levy(rng: Stream, alpha: float) -> float:
    """Symmetric and stable, with scale 1, by the formula of Chambers, Mallows and Stuck."""
    v = pi * (uniform(rng) - 0.5)
    if alpha == 1.0:
        return tan(v)
    w = -log(1.0 - uniform(rng))
    return sin(alpha * v) / cos(v) ** (1 / alpha) * (w / cos((1 - alpha) * v)) ** ((alpha - 1) / alpha)


@compiled
def _breed(s: Search, p: Parameters, own: Population, parent: int) -> None:
    steps, tries = own.steps[s.hms + parent], own.tries
    adapt_steps(s, own.steps[parent], steps)
    own.chosen[parent] = tries.made[0]
    for kind in range(len(ALPHAS)):
        if needs_child(s, tries, len(tries.costs)):
            announce(s, kind)
            for j in range(s.dim):
                steps[j] = max(steps[j], length(s, p.floor, j))
                step_from(s, j, parent, steps[j] * levy(s.rng, ALPHAS[kind]))
            add_child(s, tries)
            if better(tries.costs[tries.made[0] - 1], tries.costs[own.chosen[parent]]):
                own.chosen[parent] = tries.made[0] - 1
    own.costs[s.hms + parent] = tries.costs[own.chosen[parent]]


@compiled
def _select(s: Search, own: Population, count: int, opponents: int) -> None:
    """Those with the most wins survive, and are marked by wins of -1."""
    for i in range(count):
        own.wins[i] = 0
        for _ in range(opponents):
            own.wins[i] += not better(own.costs[below(s.rng, count)], own.costs[i])
    places = s.hms
    for wins in range(opponents, -1, -1):
        for i in range(count):
            if own.wins[i] == wins and places > 0:
                own.wins[i], places = -1, places - 1
    slot = 0
    for child in range(s.hms, count):
        if own.wins[child] < 0:
            while own.wins[slot] < 0:
                slot += 1
            accept_child(s, own.tries, own.chosen[child - s.hms], slot)
            copy_point(own.steps[child], own.steps[slot])
            slot += 1


@compiled
def generation(s: Search, p: Parameters, own: Population) -> None:
    children = 0
    for i in range(s.hms):
        own.costs[i] = s.costs[i]
        for j in range(s.dim if s.state.generation == s.state.hand_moves + 1 else 0):
            own.steps[i, j] = length(s, p.sigma, j)
        if needs_child(s, own.tries, len(own.tries.costs)):
            _breed(s, p, own, i)
            children += 1
    _select(s, own, s.hms + children, p.opponents)
    own.tries.made[0] = 0
    show(s, (own.steps[s.state.best, 0],))


def _verdict(trial: Trial) -> str:
    return f"{result_of(trial)} " + (f"is kept, as #{trial.slot + 1}." if trial.kept else "is rejected.")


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
    gauges=("bw",),
    own_state=new_population,
    most_trials=lambda p: len(ALPHAS) * p.hms,
)
