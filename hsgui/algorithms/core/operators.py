"""The verbs that make a candidate. They keep the books, so that an algorithm reads like its paper."""

from math import exp, isfinite, log, nan

from hsgui.algorithms.core.parameters import Width
from hsgui.algorithms.core.search import CLAMP, NEIGHBOUR, NOBODY, REFLECT, UNBOUNDED, Search
from hsgui.algorithms.core.selection import any_member
from hsgui.algorithms.core.tracing import COPIED, INHERITED, MOVED, PITCHED, RANDOM, Question, log_draw
from hsgui.problems.variables import CONTINUOUS, allowed_between, nearest_allowed, place_of, value_at_place
from hsgui.support.compiling import compiled, compiled_noinline
from hsgui.support.rng import Stream, as_bits, as_share, drawn, either, next_bits, uniform


@compiled
def chance(s: Search, probability: float, question: Question = Question.UNNAMED) -> bool:
    """Return true with that probability. Slow motion shows the draw, and `question` chooses its words."""
    bits = next_bits(s.rng)
    if s.state.watched:
        log_draw(s.draws, s.state, question.value, as_share(bits), float(probability))
    return bits < as_bits(probability)


@compiled
def length(s: Search, setting: Width, j: int) -> float:
    """A width parameter, which may be a share of the range, in the units of variable j."""
    return setting.absolute + setting.share * (s.upper[j] - s.lower[j])


@compiled
def set_bandwidth(s: Search, bw: Width) -> None:
    for j in range(s.dim):
        s.bandwidth[j] = length(s, bw, j)


@compiled
def shrink_bandwidth(s: Search, bw_max: Width, bw_min: Width, t: float) -> None:
    """bw = bw_max·(bw_min/bw_max)^t."""
    span = bw = nan
    for j in range(s.dim):
        if s.upper[j] - s.lower[j] != span:  # variables mostly share a range, and the power is dear
            span = s.upper[j] - s.lower[j]
            bw = length(s, bw_max, j) * exp(t * log(length(s, bw_min, j) / length(s, bw_max, j)))
        s.bandwidth[j] = bw


# Each verb below sets coordinate j; a `rule` only chooses the words and the colour that show it.


@compiled
def _clamped(s: Search, j: int, value: float) -> float:
    """Return the nearest value within the bounds of variable j. NaN becomes the lower bound."""
    return min(value, s.upper[j]) if value > s.lower[j] else s.lower[j]


@compiled_noinline
def _brought_back(value: float, low: float, high: float, boundary: int, rng: Stream) -> float:
    """Reflected as often as it takes, or drawn again."""
    span = high - low
    if boundary == REFLECT and span > 0 and isfinite(value):
        return min(high, max(low, high - abs((value - low) % (2 * span) - span)))
    return low + uniform(rng) * span


@compiled
def _set(s: Search, j: int, base: float, step: float, told: tuple[int, int, float]) -> None:
    """All coordinates are set here. A watcher is told the rule, the donor, and any ±window that the step came from."""
    value = base + step
    if s.state.plain:  # one test in place of the three below
        s.candidate[j] = _clamped(s, j, value)
        return
    if s.state.boundary == CLAMP:
        value = _clamped(s, j, value)
    elif s.state.boundary != UNBOUNDED and not s.lower[j] <= value <= s.upper[j]:
        value = _brought_back(value, s.lower[j], s.upper[j], s.state.boundary, s.rng)
    if s.state.discrete:
        value = nearest_allowed(s.lattice, j, value)
    s.candidate[j] = value
    if s.state.watched:
        origin = s.trace.origins[s.state.next_row, j]
        origin.base, origin.step, origin.value = base, step, value
        origin.rule, origin.donor, origin.window = told
        origin.draw_count = s.state.draw_count


@compiled
def copy_from(s: Search, j: int, donor: int, variable: int | None = None, rule: int = COPIED) -> None:
    """The donor's x[j], or another of its variables."""
    _set(s, j, s.memory[donor, j if variable is None else variable], 0.0, told=(rule, donor, 0.0))


@compiled
def inherit(s: Search, j: int, parent: int) -> None:
    """Leave coordinate j as it is in the member that the candidate is made from."""
    _set(s, j, s.memory[parent, j], 0.0, told=(INHERITED, parent, 0.0))


@compiled
def adjust_pitch(s: Search, j: int, donor: int, bw: float, rule: int = PITCHED) -> None:
    """The donor's x[j] ± U·bw; for a variable that is not continuous, the allowed value on either side of it."""
    base, swing = s.memory[donor, j], 2.0 * uniform(s.rng) - 1.0
    step, window = swing * bw, bw
    if s.state.discrete and s.lattice.counts[j] != CONTINUOUS:
        beside = value_at_place(s.lattice, j, place_of(s.lattice, j, base) + (1 if swing >= 0 else -1))
        step, window = min(max(beside, s.lower[j]), s.upper[j]) - base, NEIGHBOUR
    _set(s, j, base, step, told=(rule, donor, window))


@compiled
def step_from(s: Search, j: int, member: int, step: float, rule: int = MOVED) -> None:
    """The member's x[j] + step."""
    _set(s, j, s.memory[member, j], step, told=(rule, member, 0.0))


@compiled
def step_from_value(s: Search, j: int, value: float, step: float, rule: int) -> None:
    """value + step, where the value is no member's."""
    _set(s, j, value, step, told=(rule, NOBODY, 0.0))


@compiled
def draw_near(s: Search, j: int, value: float, reach: float, rule: int) -> None:
    """value ± U·reach, where the value is no member's."""
    _set(s, j, value, (2.0 * uniform(s.rng) - 1.0) * reach, told=(rule, NOBODY, reach))


@compiled
def drawn_between(s: Search, j: int, low: float, high: float) -> float:
    share = uniform(s.rng)
    return allowed_between(s.lattice, j, low, high, share) if s.state.discrete else low + share * (high - low)


@compiled
def draw_at_random(s: Search, j: int) -> None:
    _set(s, j, drawn_between(s, j, s.lower[j], s.upper[j]), 0.0, told=(RANDOM, NOBODY, 0.0))


@compiled
def improvise_quickly(s: Search, hmcr: int, par: int, clamp: bool) -> None:
    """Make the same draws and the same harmony as `improvise`, for continuous variables in an unwatched run.

    The probabilities are given `as_bits`. PAR has no branch, because mispredicting it would take half the time.
    """
    words = s.rng[0], s.rng[1], s.rng[2], s.rng[3]
    for j in range(s.dim):
        source, words = drawn(words)
        bits, words = drawn(words)
        if source < hmcr:
            value = s.memory[int(as_share(bits) * s.hms), j]
            bits, words = drawn(words)
            swing, later = drawn(words)
            words = either(words, later, bits < par)
            value += (2.0 * as_share(swing) - 1.0) * s.bandwidth[j] * (bits < par)
        else:
            value = s.lower[j] + as_share(bits) * (s.upper[j] - s.lower[j])
        s.candidate[j] = _clamped(s, j, value) if clamp else value
    s.rng[0], s.rng[1], s.rng[2], s.rng[3] = words


@compiled
def improvise(s: Search, hmcr: float, par: float) -> None:
    """Geem's improvisation, with the bandwidth in `s.bandwidth` (Das et al., eqs. 3 and 4)."""
    if s.state.plain:
        improvise_quickly(s, as_bits(hmcr), as_bits(par), True)
        return
    for j in range(s.dim):
        if chance(s, hmcr, Question.MEMORY_OR_RANDOM):
            donor = any_member(s)
            if chance(s, par, Question.ADJUST_PITCH):
                adjust_pitch(s, j, donor, s.bandwidth[j])
            else:
                copy_from(s, j, donor)
        else:
            draw_at_random(s, j)
