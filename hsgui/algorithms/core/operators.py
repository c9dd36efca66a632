"""The operators that make a candidate, one coordinate at a time.

They apply the bounds and record each step for a watcher, so that an algorithm can read like its paper.
In formulas, U is a fresh uniform random number from 0 to 1.
"""

from math import exp, isfinite, log, nan

from hsgui.algorithms.core.parameters import Width
from hsgui.algorithms.core.search import CLAMP, NEIGHBOUR, NOBODY, REFLECT, UNBOUNDED, Search
from hsgui.algorithms.core.selection import any_member
from hsgui.algorithms.core.tracing import COPIED, INHERITED, MOVED, PITCHED, RANDOM, Question, log_draw
from hsgui.problems.variables import CONTINUOUS, allowed_between, nearest_allowed, place_of, value_at_place
from hsgui.support.compiling import compiled, compiled_noinline
from hsgui.support.rng import Stream, advance_words, as_threshold, bits_as_uniform, choose_words, next_bits, uniform


@compiled
def chance(s: Search, probability: float, question: Question = Question.UNNAMED) -> bool:
    """Return true with that probability. Slow motion shows the draw, and `question` chooses its words."""
    bits = next_bits(s.rng)
    if s.state.watched:
        log_draw(s.draws, s.state, question.value, bits_as_uniform(bits), float(probability))
    return bits < as_threshold(probability)


@compiled
def length(s: Search, setting: Width, j: int) -> float:
    """Convert a width parameter, which may be a share of the range, to the units of variable j."""
    return setting.absolute + setting.share * (s.upper[j] - s.lower[j])


@compiled
def set_bandwidth(s: Search, bw: Width) -> None:
    """Set every variable's bandwidth from the parameter `bw`."""
    for j in range(s.dim):
        s.bandwidth[j] = length(s, bw, j)


@compiled
def shrink_bandwidth(s: Search, bw_max: Width, bw_min: Width, t: float) -> None:
    """Set every variable's bandwidth to bw_max·(bw_min/bw_max)^t, where t runs from 0 to 1."""
    span = bw = nan
    for j in range(s.dim):
        if s.upper[j] - s.lower[j] != span:  # the power is slow, so variables that share a range share the result
            span = s.upper[j] - s.lower[j]
            widest = length(s, bw_max, j)
            narrowest = length(s, bw_min, j)
            bw = widest * exp(t * log(narrowest / widest))
        s.bandwidth[j] = bw


# Setting coordinate j of the candidate. A `rule` only chooses the words and the colour that show it.


@compiled
def _clamped(s: Search, j: int, value: float) -> float:
    """Return the nearest value within the bounds of variable j. NaN becomes the lower bound."""
    return min(value, s.upper[j]) if value > s.lower[j] else s.lower[j]


@compiled_noinline
def _reflect_or_redraw(value: float, low: float, high: float, boundary: int, rng: Stream) -> float:
    """Bring a value back within its bounds: reflect it as often as it takes, or else draw it again."""
    span = high - low
    if boundary == REFLECT and span > 0 and isfinite(value):
        reflected = high - abs((value - low) % (2 * span) - span)
        return min(high, max(low, reflected))  # in case of rounding
    return low + uniform(rng) * span


@compiled
def _set(s: Search, j: int, base: float, step: float, rule: int, donor: int, window: float) -> None:
    """Set coordinate j to base + step, brought within bounds and to an allowed value. Every operator ends here.

    `rule`, `donor` and `window` are only recorded for a watcher. See `search.ORIGIN`.
    """
    value = base + step
    if s.state.plain:  # one test in place of the three below
        s.candidate[j] = _clamped(s, j, value)
        return
    if s.state.boundary == CLAMP:
        value = _clamped(s, j, value)
    elif s.state.boundary != UNBOUNDED and not s.lower[j] <= value <= s.upper[j]:
        value = _reflect_or_redraw(value, s.lower[j], s.upper[j], s.state.boundary, s.rng)
    if s.state.discrete:
        value = nearest_allowed(s.lattice, j, value)
    s.candidate[j] = value
    if s.state.watched:
        origin = s.trace.origins[s.state.next_row, j]
        origin.base = base
        origin.step = step
        origin.value = value
        origin.rule = rule
        origin.donor = donor
        origin.window = window
        origin.draw_count = s.state.draw_count


@compiled
def copy_from(s: Search, j: int, donor: int, variable: int | None = None, rule: int = COPIED) -> None:
    """Copy the donor's x[j], or its x[variable] if that is given."""
    value = s.memory[donor, j if variable is None else variable]
    _set(s, j, value, step=0.0, rule=rule, donor=donor, window=0.0)


@compiled
def inherit(s: Search, j: int, parent: int) -> None:
    """Leave coordinate j as it is in the member that the candidate is made from."""
    _set(s, j, s.memory[parent, j], step=0.0, rule=INHERITED, donor=parent, window=0.0)


@compiled
def adjust_pitch(s: Search, j: int, donor: int, bw: float, rule: int = PITCHED) -> None:
    """Set x[j] to the donor's x[j] ± U·bw. A discrete variable goes to the next allowed value, up or down."""
    base = s.memory[donor, j]
    signed_share = 2.0 * uniform(s.rng) - 1.0
    step = signed_share * bw
    window = bw
    if s.state.discrete and s.lattice.counts[j] != CONTINUOUS:
        direction = 1 if signed_share >= 0 else -1
        neighbour = value_at_place(s.lattice, j, place_of(s.lattice, j, base) + direction)
        step = min(max(neighbour, s.lower[j]), s.upper[j]) - base
        window = NEIGHBOUR
    _set(s, j, base, step=step, rule=rule, donor=donor, window=window)


@compiled
def step_from(s: Search, j: int, member: int, step: float, rule: int = MOVED) -> None:
    """Set x[j] to the member's x[j] + step."""
    _set(s, j, s.memory[member, j], step=step, rule=rule, donor=member, window=0.0)


@compiled
def step_from_value(s: Search, j: int, value: float, step: float, rule: int) -> None:
    """Set x[j] to value + step, where the value does not come from a member."""
    _set(s, j, value, step=step, rule=rule, donor=NOBODY, window=0.0)


@compiled
def draw_near(s: Search, j: int, value: float, reach: float, rule: int) -> None:
    """Set x[j] to value ± U·reach, where the value does not come from a member."""
    step = (2.0 * uniform(s.rng) - 1.0) * reach
    _set(s, j, value, step=step, rule=rule, donor=NOBODY, window=reach)


@compiled
def random_between(s: Search, j: int, low: float, high: float) -> float:
    """Return a random allowed value of variable j, between `low` and `high`."""
    share = uniform(s.rng)
    if s.state.discrete:
        return allowed_between(s.lattice, j, low, high, share)
    return low + share * (high - low)


@compiled
def draw_at_random(s: Search, j: int) -> None:
    """Set x[j] to a random value anywhere in its range. Harmony Search calls this random selection."""
    value = random_between(s, j, s.lower[j], s.upper[j])
    _set(s, j, value, step=0.0, rule=RANDOM, donor=NOBODY, window=0.0)


# Making a whole candidate


@compiled
def improvise_quickly(s: Search, hmcr: int, par: int, clamp: bool) -> None:
    """Make the same draws and the same harmony as `improvise`, for continuous variables in an unwatched run.

    The probabilities are given `as_threshold`. PAR has no branch, because mispredicting it would take half the time.
    """
    words = s.rng[0], s.rng[1], s.rng[2], s.rng[3]
    for j in range(s.dim):
        hmcr_bits, words = advance_words(words)
        choice_bits, words = advance_words(words)  # these choose the donor, or else the random value
        if hmcr_bits < hmcr:
            donor = int(bits_as_uniform(choice_bits) * s.hms)
            value = s.memory[donor, j]
            par_bits, words = advance_words(words)
            adjusts = par_bits < par
            # The step is always drawn. With no adjustment, the draw is undone and the step is multiplied by zero.
            step_bits, words_after_step = advance_words(words)
            words = choose_words(words, words_after_step, adjusts)
            value += (2.0 * bits_as_uniform(step_bits) - 1.0) * s.bandwidth[j] * adjusts
        else:
            value = s.lower[j] + bits_as_uniform(choice_bits) * (s.upper[j] - s.lower[j])
        s.candidate[j] = _clamped(s, j, value) if clamp else value
    s.rng[0], s.rng[1], s.rng[2], s.rng[3] = words


@compiled
def improvise(s: Search, hmcr: float, par: float) -> None:
    """Make a candidate by Geem's improvisation, with the bandwidth in `s.bandwidth` (Das et al., eqs. 3 and 4)."""
    if s.state.plain:
        improvise_quickly(s, as_threshold(hmcr), as_threshold(par), clamp=True)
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
