"""The state that every algorithm works on, and the record that it leaves when it is watched."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from hsgui.problems.native import Native
from hsgui.problems.variables import Lattice
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.rng import Stream

NOBODY = -1
BY_HAND = -1  # the rule and the move of a member that was dragged
CLAMP, REFLECT, REDRAW, UNBOUNDED = range(4)  # what becomes of a value beyond a bound
NEIGHBOUR = -1.0  # the window of a step to the next allowed value
MAX_ARROWS = 3
MAX_FACTS = 6
MAX_GAUGES = 4
MAX_REFUSALS = 3  # reasons for which one algorithm may refuse a candidate
MAX_DRAWS = 16_000  # logged in one generation
TRAIL_LENGTH = 48

Indices = NDArray[np.int64]
Record = TypeVar("Record")


def dtype_of(layout: type) -> np.dtype:
    """The numpy record with a class's annotated fields. Kernels see the record, and mypy the class."""
    fields = [(name, getattr(kind, "__metadata__", [kind])[0]) for name, kind in layout.__annotations__.items()]
    return np.dtype(fields, align=True)


def records(layout: type[Record], count: int) -> Sequence[Record]:
    """An array of zeroed records, whose fields are attributes in kernels and in Python alike."""
    return cast(Sequence[Record], np.zeros(count, (np.record, dtype_of(layout))))


class State:
    """Searches always minimise a cost: the objective times `sign`."""

    sign: float
    generation: int
    nfev: int
    previous_nfev: int  # when the latest generation began
    budget: int
    horizon: int  # the T of schedules; an extended run keeps its first one
    best: int
    worst: int
    lowest_cost: float
    champion_cost: float
    champion_objective: float  # without any penalty, and in the objective's own sign
    champion_violation: float
    improvements: int
    target_cost: float
    target_nfev: int  # when the target was first reached; 0 until then
    stop_at_target: bool
    targets_reached: int
    boundary: int
    discrete: bool  # some variable is
    watched: bool
    plain: bool  # compiled, unwatched, continuous and clamped, which allows short cuts
    variance_is_stale: bool
    replacements: int  # in the latest generation
    last_replaced: int
    next_row: int  # the trace's row for the candidate being made
    last_row: int  # the trace's row for the candidate last evaluated
    hand_moves: int  # members dragged so far
    samples: int  # rows of history written
    draw_count: int  # draws logged in the latest generation
    kept_count: int  # candidates that have entered the memory; counted, like the next, only in a watched run
    refusal_counts: Annotated[Indices, ("i8", MAX_REFUSALS)]  # by reason, for an algorithm that gives reasons
    gauges: Annotated[Floats, ("f8", MAX_GAUGES)]


# How one coordinate came about: base + step, then brought within bounds and to an allowed value.
ORIGIN = np.dtype(
    [
        ("rule", "i2"),
        ("draw_count", "i2"),  # the length of the log of draws when the coordinate was set
        ("donor", "i4"),
        ("base", "f8"),
        ("step", "f8"),
        ("window", "f8"),
        ("value", "f8"),
    ],
    align=True,
)
# One random decision: a number from 0 to 1 held against a probability, or the index of a member chosen at random.
DRAW = np.dtype([("question", "i8"), ("number", "f8"), ("probability", "f8")], align=True)
TRIAL = np.dtype(
    [
        ("generation", "i8"),
        ("nfev", "i8"),  # evaluations spent, its own included
        ("draw_count", "i8"),  # the length of the log of draws when it was evaluated
        ("move", "i8"),
        ("cost", "f8"),
        ("rival", "i8"),
        ("rival_cost", "f8"),
        ("slot", "i8"),  # where it went in the memory
        ("kept_at", "i8"),  # evaluations spent when it went there
        ("refusal", "i8"),  # the reason that the algorithm gave for refusing it, if any
        ("radius", "f8"),
        ("facts", "f8", MAX_FACTS),
        ("arrow_count", "i8"),
        ("arrow_kinds", "i8", MAX_ARROWS),
    ],
    align=True,
)


class Trace(NamedTuple):
    """Rings of the latest trials. Nothing here is read by an algorithm, so watching cannot change a run."""

    trials: Any
    origins: Any  # [trial, variable]
    arrows: Floats  # [trial, arrow, tail or head, variable]
    trail: Floats  # successive champions
    previous: Floats  # the memory when the latest generation began
    refused_points: Floats  # a ring of the candidates that were refused with a reason
    refused_notes: Indices  # for each of those, its reason and its evaluation


class Search(NamedTuple):
    hms: int
    dim: int
    lower: Floats
    upper: Floats
    inverse_range: Floats
    lattice: Lattice
    memory: Floats
    costs: Floats
    rng: Stream
    state: State
    objective: Native
    trace: Trace
    draws: Any  # the log of the generation last run; too large for checkpoints, so restoring one leaves it stale
    targets: Floats  # [target, its cost or when it was reached or the cost then], the easiest first
    candidate: Floats
    bandwidth: Floats
    variance: Floats  # this and `mean` are current after selection.measure_memory
    mean: Floats
    scratch: Floats  # one point, for any use within a trial
    champion: Floats  # the best point ever evaluated, with the feasible before all others


@compiled
def copy_point(source: Floats, target: Floats) -> None:
    for j in range(len(source)):
        target[j] = source[j]


def new_search(
    objective: Native,
    bounds: Floats,
    hms: int,
    rng: Stream,
    traced: int = 0,
    lattice: Lattice | None = None,
    traced_refusals: int = 0,
) -> Search:
    """Make an empty search that keeps a record of its last `traced` trials and `traced_refusals` refusals."""
    dim = len(bounds)
    (state,) = records(State, 1)
    lattice = lattice or Lattice.of(bounds)[0]
    state.sign, state.variance_is_stale, state.watched, state.discrete = (
        1.0,
        True,
        traced > 0,
        bool(lattice.counts.any()),
    )
    state.lowest_cost = state.champion_cost = state.target_cost = state.gauges[:] = np.nan
    trace = Trace(
        np.zeros(traced, TRIAL),
        np.zeros((traced, dim), ORIGIN),
        np.zeros((traced, MAX_ARROWS, 2, dim)),
        np.zeros((TRAIL_LENGTH if traced else 0, dim)),
        np.zeros((hms if traced else 0, dim)),
        np.zeros((traced_refusals, dim)),
        np.zeros((traced_refusals, 2), np.int64),
    )
    vectors = np.zeros((6, dim))  # from `candidate` to `champion`
    lower, upper = np.array(bounds.T, order="C")
    memory, costs = np.zeros((hms, dim)), np.full(hms, np.nan)
    inverse = 1 / np.where(upper > lower, upper - lower, np.inf)
    return Search(
        hms,
        dim,
        lower,
        upper,
        inverse,
        lattice,
        memory,
        costs,
        rng,
        state,
        objective,
        trace,
        np.zeros(MAX_DRAWS if traced else 0, DRAW),
        np.zeros((0, 3)),
        *vectors,
    )
