"""Yang's bat algorithm. The memory holds the bats' positions. Equations are numbered as in Wang and Guo (2013)."""

from math import exp
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import WANG, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule, Trial, comparison, wins
from hsgui.algorithms.core.operators import adjust_pitch, chance, length, step_from
from hsgui.algorithms.core.parameters import Width, memory_size, real, width
from hsgui.algorithms.core.selection import accept, beats, evaluate, spent
from hsgui.algorithms.core.tracing import MOVED, Question, announce, show_arrow, show_gauges
from hsgui.support.arrays import Floats
from hsgui.support.rng import happens, uniform

FLOWN = MOVED
WALKED = MOVED + 1


class BatParameters:
    """The parameters that HS/BA shares."""

    hms = memory_size(50, population_label="Bats")
    loudness = real("A", "Loudness: the chance to keep a better point.", 0.95)
    pulse_rate = real("r", "Pulse rate: the chance of no step near the best.", 0.6)
    epsilon = width("ε", "Largest step near the best, at loudness 1.", 0.1)


class Parameters(BatParameters):
    f_min = real("f min", "The lowest frequency.", 0.0, 0, 1000, slider=(0, 2))
    f_max = real("f max", "The highest frequency.", 100.0, 0, 1000, slider=(0.01, 100))
    alpha = real("α", "A success multiplies loudness by this.", 0.9)
    gamma = real("γ", "How fast a pulse rate rises again.", 0.9, 0, 100, slider=(0, 2))


class Bats(NamedTuple):
    """Each bat's state. Loudness and pulse rate are shares of their settings, so that those can change mid-run."""

    velocities: Floats
    loudness: Floats
    pulse_rates: Floats


def new_bats(hms: int, dim: int) -> Bats:
    return Bats(velocities=np.zeros((hms, dim)), loudness=np.ones(hms), pulse_rates=np.ones(hms))


@compiled
def _total(values: Floats) -> float:
    """Add the values in order. numpy's sum uses another order than numba's, so an uncompiled run would differ."""
    total = 0.0
    for value in values:
        total += value
    return total


@compiled
def fly(s: Search, i: int, velocity: Floats) -> None:
    """Make the candidate bat i's position plus its velocity (eq. 6)."""
    announce(s, FLOWN)
    for j in range(s.dim):
        step_from(s, j, i, velocity[j], rule=FLOWN)
    show_arrow(s, s.memory[i], s.candidate, kind=FLOWN)


@compiled
def walk_near_best(s: Search, epsilon: Width, loudness: float) -> None:
    """Make the candidate the best member ± U·ε·loudness (eq. 7)."""
    announce(s, WALKED)
    for j in range(s.dim):
        adjust_pitch(s, j, s.state.best, length(s, epsilon, j) * loudness, rule=WALKED)


@compiled
def generation(s: Search, p: Parameters, bats: Bats) -> None:
    mean_loudness = p.loudness * _total(bats.loudness) / s.hms
    mean_pulse_rate = p.pulse_rate * _total(bats.pulse_rates) / s.hms
    show_gauges(s, (mean_loudness, mean_pulse_rate))
    for i in range(s.hms):
        if spent(s):
            return
        for j in range(s.dim):
            frequency = p.f_min + (p.f_max - p.f_min) * uniform(s.rng)  # eq. 4
            bats.velocities[i, j] += (s.memory[i, j] - s.memory[s.state.best, j]) * frequency  # eq. 5
        if chance(s, p.pulse_rate * bats.pulse_rates[i], Question.FLY_OR_WALK):
            fly(s, i, bats.velocities[i])
        else:
            walk_near_best(s, p.epsilon, mean_loudness)
        cost = evaluate(s)
        if beats(s, cost, s.state.best) and happens(s.rng, p.loudness * bats.loudness[i]):
            accept(s, i, cost)
            bats.loudness[i] *= p.alpha  # eq. 8
            bats.pulse_rates[i] = 1.0 - exp(-p.gamma * s.state.generation)


def _verdict(trial: Trial) -> str:
    if trial.kept:
        outcome = f"bat #{trial.slot + 1} moves there"
    elif wins(trial, trial.rival_value):
        outcome = "rejected, because the bat is too quiet"
    else:
        outcome = "rejected"
    return f"{comparison(trial, 'the best')}: {outcome}."


BAT_RULES = {WALKED: Rule(Role.BEST, "from the best’s {base}, moved by {step}")}
BAT_ARROWS = {FLOWN: Rule(Role.OTHER, "velocity")}

BA = Algorithm(
    name="ba",
    label="BA",
    title="Bat algorithm",
    citation=f"Yang (2010), as in {WANG}, Algorithm 2",
    idea="Each bat tries a move by its velocity, or a small step near the best. It moves only if that finds a new "
    "best. In the paper the velocity points away from the best, so the small steps do almost all the work.",
    generation=generation,
    narration=Narration(
        (
            Line("for each bat:"),
            Line("  v ← v + (x − best)·frequency"),
            Line("  with chance r: try x + v", (FLOWN,), chances=("r",)),
            Line("  else try best ± U·ε·mean A", (WALKED,)),
            Line("  if it beats the best, with chance A:", chances=("A",)),
            Line("    move; lower A; reset r", if_kept=True),
        ),
        BAT_RULES,
        BAT_ARROWS,
        moves={FLOWN: "Flight", WALKED: "Walk"},
        rival="the best",
        verdict=_verdict,
    ),
    watch={"hms": 15, "epsilon": "12%", "f_max": 0.02},
    watch_evaluations=900,
    presets={"Wang, 4.1": {}},
    gauges=("mean loudness", "mean pulse rate"),
    own_state=new_bats,
    velocities=lambda bats: bats.velocities,
    max_trials=lambda p: p.hms,
)
