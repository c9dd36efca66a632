"""Deb's generalised generation gap model, with parent-centric crossover."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule
from hsgui.algorithms.core.offspring import Offspring, add_child, keep_the_fittest_of, needs_child, new_offspring
from hsgui.algorithms.core.operators import step_from
from hsgui.algorithms.core.parameters import memory_size, real, whole
from hsgui.algorithms.core.selection import any_member, other_member
from hsgui.algorithms.core.tracing import MOVED, arrow
from hsgui.support.arrays import Floats
from hsgui.support.rng import normal

_CHILDREN = 2


class Parameters:
    hms = memory_size(100, least=3, label="Size")
    along = real("σ along", "The spread toward the parents’ mean, as a share of its distance.", 0.1, 0, 2)
    across = real("σ across", "The spread in other directions, as a share of the parents’.", 0.1, 0, 2)
    replaced = whole("Replaced", "Members that the children compete with.", 2, 1, 2, (1, 2))


class Family(NamedTuple):
    children: Offspring
    mean: Floats  # of the three parents
    axis: Floats  # from the best to that mean


@compiled
def _off_axis(vector: Floats, axis: Floats) -> float:
    """Remove the part of `vector` that lies along the axis, and give the length of the rest."""
    along = squared = rest = 0.0
    for j in range(len(axis)):
        along, squared = along + vector[j] * axis[j], squared + axis[j] * axis[j]
    for j in range(len(axis)):
        vector[j] -= along / squared * axis[j] if squared > 0 else 0.0
        rest += vector[j] * vector[j]
    return sqrt(rest)


@compiled
def generation(s: Search, p: Parameters, family: Family) -> None:
    x, best, z, axis = s.memory, s.state.best, s.scratch, family.axis
    a = b = other_member(s, best)
    while b in (a, best):
        b = any_member(s)
    for j in range(s.dim):
        axis[j] = (x[a, j] - x[best, j] + x[b, j] - x[best, j]) / 3
        family.mean[j], z[j] = x[best, j] + axis[j], x[a, j] - x[best, j]
    distance = _off_axis(z, axis)  # the two other parents are equally far from the axis
    while needs_child(s, family.children, _CHILDREN):
        for j in range(s.dim):
            z[j] = p.across * distance * normal(s.rng)
        _off_axis(z, axis)
        along = p.along * normal(s.rng)
        for j in range(s.dim):
            step_from(s, j, best, z[j] + along * axis[j])
        arrow(s, x[best], family.mean)
        add_child(s, family.children)
    first = any_member(s)
    keep_the_fittest_of(s, family.children, first, other_member(s, first) if p.replaced == 2 else first)


G3_PCX = Algorithm(
    name="g3-pcx",
    label="G3-PCX",
    title="Parent-centric crossover",
    citation=f"Deb, Anand and Joshi (2002), compared in {DAS}; the original has no bounds, so that rule is ours",
    idea="Two children are placed at random around the best member. Two other parents set how far. The children "
    "compete with two random members. It is very fast in a smooth valley, but it cannot leave a local optimum.",
    generation=generation,
    narration=Narration(
        (
            Line("parents: the best, and two others"),
            Line("d ← their mean − the best"),
            Line("twice: best + noise along and across d", (MOVED,)),
            Line("the best two of those and two members stay", if_kept=True),
        ),
        rules={MOVED: Rule(Role.BEST, "from the best’s {base}, moved by {step}", guide=False)},
        arrows={0: Rule(Role.BEST, "to the parents’ mean")},
        rival="a random member",
    ),
    watch={"hms": 20, "along": 0.6, "across": 0.6},
    presets={"Das, V-C": {}},
    own_state=lambda hms, dim: Family(new_offspring(hms, dim, _CHILDREN), np.zeros(dim), np.zeros(dim)),
    most_trials=lambda p: _CHILDREN,
)
