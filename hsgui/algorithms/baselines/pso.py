"""Particle swarm optimisation. The memory holds each particle's best point so far."""

from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import WANG, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule
from hsgui.algorithms.core.operators import step_from_value
from hsgui.algorithms.core.parameters import memory_size, real
from hsgui.algorithms.core.search import copy_point
from hsgui.algorithms.core.selection import challenge, is_first_generation, spent
from hsgui.algorithms.core.tracing import MOVED, show_arrow
from hsgui.support.arrays import Floats
from hsgui.support.rng import uniform

VELOCITY, OWN_PULL, SWARM_PULL = range(3)  # kinds of arrow


class Parameters:
    hms = memory_size(50, population_label="Size")
    inertia = real("Inertia", "The share of its speed that a particle keeps.", 0.3)
    cognitive = real("Own", "The pull toward its own best.", 1.0, 0, 4)
    social = real("Social", "The pull toward the swarm’s best.", 1.0, 0, 4)


class Particles(NamedTuple):
    """Where the particles are now, and how they are moving."""

    positions: Floats
    velocities: Floats


@compiled
def generation(s: Search, p: Parameters, swarm: Particles) -> None:
    for i in range(s.hms):
        if spent(s):
            return
        x = swarm.positions[i]
        v = swarm.velocities[i]
        if is_first_generation(s):
            copy_point(s.memory[i], x)
        for j in range(s.dim):
            own_pull = p.cognitive * uniform(s.rng) * (s.memory[i, j] - x[j])
            swarm_pull = p.social * uniform(s.rng) * (s.memory[s.state.best, j] - x[j])
            step_from_value(s, j, x[j], p.inertia * v[j] + own_pull + swarm_pull, rule=MOVED)
            v[j] = s.candidate[j] - x[j]  # a bound stops the particle
        show_arrow(s, x, s.memory[i], kind=OWN_PULL)
        show_arrow(s, x, s.memory[s.state.best], kind=SWARM_PULL)
        show_arrow(s, x, s.candidate, kind=VELOCITY)
        copy_point(s.candidate, x)
        challenge(s, i)


PSO = Algorithm(
    name="pso",
    label="PSO",
    title="Particle swarm",
    citation=f"Kennedy and Eberhart (1995), with the settings of {WANG}, 4.1; particles start at rest",
    idea="Each particle keeps some of its speed, and is pulled toward its own best point and the swarm’s. The memory "
    "shown is those best points.",
    generation=generation,
    narration=Narration(
        (
            Line("for each particle x:"),
            Line("  v ← inertia·v + U·c₁·(own best − x)", (MOVED,)),
            Line("      + U·c₂·(swarm’s best − x)", (MOVED,)),
            Line("  x ← x + v", (MOVED,)),
            Line("  if x is better, it is its own best", if_kept=True),
        ),
        rules={
            MOVED: Rule(
                Role.BEST, "from the particle’s {base}, moved by {step}", guide=False, remark="where the particle is"
            ),
        },
        arrows={
            OWN_PULL: Rule(Role.MEMORY, "to its own best", remark="A random multiple of it pulls the particle."),
            SWARM_PULL: Rule(Role.BEST, "to the swarm’s best", remark="A random multiple of it pulls the particle."),
            VELOCITY: Rule(Role.OTHER, "velocity", remark="It is both pulls, plus a share of the last velocity."),
        },
        rival="its own best",
        rejection="The particle moves there, but its own best stays as it was.",
    ),
    watch={"hms": 20, "inertia": 0.6, "cognitive": 1.5, "social": 1.5},
    watch_evaluations=1200,
    presets={"Wang, 4.1": {}, "Clerc’s constriction": {"inertia": 0.7298, "cognitive": 1.4962, "social": 1.4962}},
    own_state=lambda hms, dim: Particles(np.zeros((hms, dim)), np.zeros((hms, dim))),
    max_trials=lambda p: p.hms,
)
