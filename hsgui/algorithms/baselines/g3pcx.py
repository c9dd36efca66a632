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
from hsgui.algorithms.core.tracing import MOVED, show_arrow
from hsgui.support.arrays import Floats
from hsgui.support.rng import normal

_CHILDREN = 2


class Parameters:
    hms = memory_size(100, least=3, population_label="Size")
    along = real("σ along", "The spread toward the parents’ mean, as a share of its distance.", 0.1, 0, 2)
    across = real("σ across", "The spread in other directions, as a share of the parents’.", 0.1, 0, 2)
    replaced = whole("Replaced", "Members that the children compete with.", 2, 1, 2, (1, 2))


class Family(NamedTuple):
    """One generation's children, and the geometry of their three parents."""

    children: Offspring
    mean: Floats  # of the parents
    axis: Floats  # from the best parent to that mean


def new_family(hms: int, dim: int) -> Family:
    return Family(children=new_offspring(hms, dim, _CHILDREN), mean=np.zeros(dim), axis=np.zeros(dim))


@compiled
def _make_perpendicular(vector: Floats, axis: Floats) -> float:
    """Remove from `vector` its part along the axis, and return the length of what is left."""
    dot_product = 0.0
    axis_squared = 0.0
    for j in range(len(axis)):
        dot_product += vector[j] * axis[j]
        axis_squared += axis[j] * axis[j]
    length_squared = 0.0
    for j in range(len(axis)):
        if axis_squared > 0:
            vector[j] -= dot_product / axis_squared * axis[j]
        length_squared += vector[j] * vector[j]
    return sqrt(length_squared)


@compiled
def _choose_parents(s: Search, family: Family) -> float:
    """Choose two parents to join the best member, and set the family's mean and axis.

    Return their distance from the axis, which is the same for both.
    """
    x = s.memory
    best = s.state.best
    a = other_member(s, best)
    b = a  # so that it is drawn at least once
    while b in (a, best):
        b = any_member(s)
    best_to_a = s.scratch
    for j in range(s.dim):
        best_to_a[j] = x[a, j] - x[best, j]
        family.axis[j] = (best_to_a[j] + x[b, j] - x[best, j]) / 3
        family.mean[j] = x[best, j] + family.axis[j]
    return _make_perpendicular(best_to_a, family.axis)


@compiled
def _breed(s: Search, p: Parameters, family: Family, distance: float) -> None:
    """Make a child: the best member, plus Gaussian noise across the axis and along it."""
    across = s.scratch
    for j in range(s.dim):
        across[j] = p.across * distance * normal(s.rng)
    _make_perpendicular(across, family.axis)
    along = p.along * normal(s.rng)
    for j in range(s.dim):
        step_from(s, j, s.state.best, across[j] + along * family.axis[j])
    show_arrow(s, s.memory[s.state.best], family.mean)
    add_child(s, family.children)


@compiled
def generation(s: Search, p: Parameters, family: Family) -> None:
    distance = _choose_parents(s, family)
    while needs_child(s, family.children, _CHILDREN):
        _breed(s, p, family, distance)
    first_rival = any_member(s)
    second_rival = other_member(s, first_rival) if p.replaced == 2 else first_rival
    keep_the_fittest_of(s, family.children, first_rival, second_rival)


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
    own_state=new_family,
    max_trials=lambda p: _CHILDREN,
)
