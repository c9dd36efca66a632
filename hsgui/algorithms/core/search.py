"""The state that every algorithm works on, and the record that it leaves when it is watched.

These words are used throughout the algorithms:

- A *member* is a point in the memory, which other methods call the population. It is known by its row.
- The *candidate* is the point being made. Once it has been evaluated, it is a *trial*.
- A *cost* is an objective value, negated when maximising, so that lower is always better.
- A *donor* is the member that a value is taken from. A *rival* is the member that a candidate must beat.
- The *champion* is the best point ever evaluated, whether or not it is still in the memory.
- A *watched* run records how each trial came about, in its `Trace`, so that the window can explain it.
- A *gauge* is a number that an algorithm reports as it runs, such as its current PAR.
"""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from hsgui.problems.native import Native
from hsgui.problems.variables import Lattice
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.rng import Stream

NOBODY = -1  # in place of a member's row
BY_HAND = -1  # the rule and the move of a member that was dragged
CLAMP, REFLECT, REDRAW, UNBOUNDED = range(4)  # what becomes of a value beyond a bound
NEIGHBOUR = -1.0  # the window of a step to the next allowed value
MAX_ARROWS = 3  # drawn with one trial
MAX_FACTS = 6  # numbers that an algorithm may record about one trial
MAX_GAUGES = 4
MAX_REFUSALS = 3  # reasons for which one algorithm may refuse a candidate
MAX_DRAWS = 16_000  # logged in one generation
TRAIL_LENGTH = 48  # how many successive champions are remembered
TARGET_COST, REACHED_AT, REACHED_COST = range(3)  # the columns of `Search.targets`; REACHED_AT counts evaluations

Indices = NDArray[np.int64]
Record = TypeVar("Record")


def dtype_of(layout: type) -> np.dtype:
    """Return the numpy record type that has a class's annotated fields. Kernels see the record, and mypy the class."""
    fields = []
    for name, annotation in layout.__annotations__.items():
        # An array's field is declared as Annotated[its type for mypy, its type for numpy].
        numpy_type = annotation.__metadata__[0] if hasattr(annotation, "__metadata__") else annotation
        fields.append((name, numpy_type))
    return np.dtype(fields, align=True)


def records(layout: type[Record], count: int) -> Sequence[Record]:
    """Return an array of zeroed records, whose fields are attributes in kernels and in Python alike."""
    return cast(Sequence[Record], np.zeros(count, (np.record, dtype_of(layout))))


class State:
    """The counters and flags of a search, held in one numpy record so that kernels can change them."""

    sign: float  # 1 to minimise, -1 to maximise: a cost is the objective times this
    generation: int
    nfev: int  # evaluations so far
    previous_nfev: int  # when the latest generation began
    budget: int  # evaluations allowed
    horizon: int  # the T of schedules; an extended run keeps its first one
    best: int  # the row of the best member
    worst: int
    lowest_cost: float  # of any point evaluated, feasible or not
    champion_cost: float
    champion_objective: float  # without any penalty, and in the objective's own sign
    champion_violation: float
    improvements: int  # how often the champion has changed; counted only in a watched run
    target_cost: float
    target_nfev: int  # when the target was first reached; 0 until then
    stop_at_target: bool
    targets_reached: int  # how many rows of `Search.targets` have been filled in
    boundary: int  # CLAMP, REFLECT, REDRAW or UNBOUNDED
    discrete: bool  # whether any variable is discrete
    watched: bool
    plain: bool  # compiled, unwatched, continuous and clamped, which allows short cuts
    variance_is_stale: bool  # the memory has changed since it was last measured
    replacements: int  # in the latest generation
    last_replaced: int  # the member's row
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
        ("rule", "i2"),  # such as tracing.COPIED
        ("draw_count", "i2"),  # the length of the log of draws when the coordinate was set
        ("donor", "i4"),
        ("base", "f8"),
        ("step", "f8"),
        ("window", "f8"),  # the step was drawn from ± this; 0 for a step of another kind
        ("value", "f8"),
    ],
    align=True,
)
# One random decision: a number from 0 to 1 held against a probability, or the index of a member chosen at random.
DRAW = np.dtype([("question", "i8"), ("number", "f8"), ("probability", "f8")], align=True)
# One evaluated candidate, and what became of it.
TRIAL = np.dtype(
    [
        ("generation", "i8"),
        ("nfev", "i8"),  # evaluations spent, its own included
        ("draw_count", "i8"),  # the length of the log of draws when it was evaluated
        ("move", "i8"),  # its kind, for an algorithm that makes candidates in several ways
        ("cost", "f8"),
        ("rival", "i8"),
        ("rival_cost", "f8"),
        ("slot", "i8"),  # where it went in the memory
        ("kept_at", "i8"),  # evaluations spent when it went there
        ("refusal", "i8"),  # the reason that the algorithm gave for refusing it, if any
        ("radius", "f8"),  # of a circle to draw around it
        ("facts", "f8", MAX_FACTS),  # numbers that only the algorithm's own narration reads
        ("arrow_count", "i8"),
        ("arrow_kinds", "i8", MAX_ARROWS),
    ],
    align=True,
)


class Trace(NamedTuple):
    """Ring buffers of the latest trials. No algorithm reads them, so watching cannot change a run."""

    trials: Any  # TRIAL records
    origins: Any  # ORIGIN records, [trial, variable]
    arrows: Floats  # [trial, arrow, tail or head, variable]
    trail: Floats  # successive champions
    previous: Floats  # the memory when the latest generation began
    refused_points: Floats  # a ring of the candidates that were refused with a reason
    refused_notes: Indices  # for each of those, its reason and its evaluation


class Search(NamedTuple):
    """Everything that a run works on: the `s` that every operator takes. Its arrays are changed in place."""

    hms: int  # harmony memory size: the number of members
    dim: int  # the number of variables
    lower: Floats
    upper: Floats
    inverse_range: Floats  # 1 / (upper - lower), or 0 for a fixed variable
    lattice: Lattice  # the allowed values of discrete variables
    memory: Floats  # [member, variable]
    costs: Floats  # of the members
    rng: Stream
    state: State
    objective: Native
    trace: Trace
    draws: Any  # the log of the generation last run; too large for checkpoints, so restoring one leaves it stale
    targets: Floats  # a row for each target, the easiest first: TARGET_COST, REACHED_AT and REACHED_COST
    candidate: Floats
    bandwidth: Floats  # for each variable
    variance: Floats  # this and `mean` are current after selection.measure_memory
    mean: Floats
    scratch: Floats  # one point, for any use within a trial
    champion: Floats  # the best point ever evaluated, with the feasible before all others


@compiled
def copy_point(source: Floats, target: Floats) -> None:
    """Copy one point's values into another array, without allocating."""
    for j in range(len(source)):
        target[j] = source[j]


def _new_state(watched: bool, discrete: bool) -> State:
    (state,) = records(State, 1)
    state.sign = 1.0
    state.variance_is_stale = True
    state.watched = watched
    state.discrete = discrete
    state.lowest_cost = np.nan
    state.champion_cost = np.nan
    state.target_cost = np.nan
    state.gauges[:] = np.nan
    return state


def _new_trace(hms: int, dim: int, trials: int, refusals: int) -> Trace:
    return Trace(
        trials=np.zeros(trials, TRIAL),
        origins=np.zeros((trials, dim), ORIGIN),
        arrows=np.zeros((trials, MAX_ARROWS, 2, dim)),
        trail=np.zeros((TRAIL_LENGTH if trials else 0, dim)),
        previous=np.zeros((hms if trials else 0, dim)),
        refused_points=np.zeros((refusals, dim)),
        refused_notes=np.zeros((refusals, 2), np.int64),
    )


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
    lattice = lattice or Lattice.of(bounds)[0]
    lower, upper = np.array(bounds.T, order="C")
    candidate, bandwidth, variance, mean, scratch, champion = np.zeros((6, dim))
    return Search(
        hms=hms,
        dim=dim,
        lower=lower,
        upper=upper,
        inverse_range=1 / np.where(upper > lower, upper - lower, np.inf),
        lattice=lattice,
        memory=np.zeros((hms, dim)),
        costs=np.full(hms, np.nan),
        rng=rng,
        state=_new_state(watched=traced > 0, discrete=bool(lattice.counts.any())),
        objective=objective,
        trace=_new_trace(hms, dim, trials=traced, refusals=traced_refusals),
        draws=np.zeros(MAX_DRAWS if traced else 0, DRAW),
        targets=np.zeros((0, 3)),
        candidate=candidate,
        bandwidth=bandwidth,
        variance=variance,
        mean=mean,
        scratch=scratch,
        champion=champion,
    )
