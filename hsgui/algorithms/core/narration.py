"""How an algorithm's recorded trials are put into words and colours."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

from hsgui.algorithms.core.search import BY_HAND, NOBODY
from hsgui.algorithms.core.selection import better
from hsgui.algorithms.core.tracing import COPIED, INHERITED, MOVED, PITCHED, RANDOM, Question
from hsgui.problems.function import INFEASIBLE
from hsgui.support.arrays import Floats
from hsgui.support.numerals import Violation, digits_to_tell_apart, shown


class Role(Enum):
    """What a step does, which decides its colour in plots, tables and captions."""

    MEMORY = "copied"
    PITCH = "adjusted"
    RANDOM = "random selection"
    BEST = "guided by the best"
    OTHER = "other operator"


@dataclass(frozen=True)
class Rule:
    """How to show one way of making a coordinate, or one kind of arrow.

    An arrow's `phrase` is its label. A coordinate's follows "x₁ = 1.02", and may use {donor}, {base}, {step},
    {window} and {source}, which is the donor's variable that the value came from.

    A `remark` on a base may use {rival}, the member that the candidate will challenge.
    """

    role: Role
    phrase: str
    guide: bool = True  # drawn by itself, with a line from its donor; otherwise the whole move is one line
    remark: str = ""  # for slow motion: what a base that is no member's is, or what is done with an arrow


@dataclass(frozen=True, eq=False)
class Trial:
    """One evaluated candidate, read from the trace. Its values are the objective's own, not costs."""

    origins: Any  # an ORIGIN for each variable
    value: float
    rival: int
    rival_value: float
    slot: int  # its row in the memory, or NOBODY
    move: int  # its kind, for an algorithm that makes candidates in several ways
    radius: float  # of a circle to draw around it
    facts: Floats  # the numbers that the algorithm recorded with it
    sign: float  # 1 when minimising, -1 when maximising
    arrows: tuple[tuple[int, Floats, Floats], ...]  # kind, tail, head
    refusal: int  # the reason, if it was not kept

    @property
    def x(self) -> Floats:
        return self.origins["value"]

    @property
    def kept(self) -> bool:
        return self.slot != NOBODY


class Check(NamedTuple):
    """A condition that a candidate had to meet."""

    text: str
    passed: bool


class Neighbours(NamedTuple):
    """The members within a candidate's radius, as a niching rule saw them."""

    found: int
    limit: int  # with this many, the candidate is rejected
    mean: float  # of their values


class ValleyTest(NamedTuple):
    """A test of one point between two others, which are the ends of the trial's arrow."""

    tail_value: float
    head_value: float
    found: bool


class Wording(NamedTuple):
    """The words for a random draw: its probability's name, and what follows a number below it and above it."""

    name: str
    below: str = ""
    above: str = ""
    below_role: Role | None = None
    above_role: Role | None = None
    can_be_overruled: bool = False  # one variable changes even if its draw is above


QUESTIONS = {
    Question.MEMORY_OR_RANDOM: Wording(
        "HMCR", "copy from the memory", "use random selection", Role.MEMORY, Role.RANDOM
    ),
    Question.ADJUST_PITCH: Wording("PAR", "adjust the pitch", "do not adjust", Role.PITCH, Role.MEMORY),
    Question.FOLLOW_BEST: Wording("PAR", "use the best member", "use any member", Role.BEST, Role.MEMORY),
    Question.COPY_OR_GO_ON: Wording("HMCR", "copy from the memory", "try the next rule", Role.MEMORY),
    Question.TEACH_OR_GO_ON: Wording("TLP", "teach or learn", "try the next rule", Role.BEST),
    Question.TEACHER_OR_LEARNER: Wording("", "follow the teacher", "learn from a pair", Role.BEST, Role.OTHER),
    Question.ADJUST_OR_GO_ON: Wording("PAR", "adjust the pitch", "try the next rule", Role.PITCH),
    Question.ADJUST_OR_KEEP: Wording(
        "PAR", "adjust the pitch", "keep the old value", Role.PITCH, Role.MEMORY, can_be_overruled=True
    ),
    Question.CROSS_OR_KEEP: Wording(
        "CR", "change this value", "keep the old value", Role.OTHER, Role.MEMORY, can_be_overruled=True
    ),
    Question.MUTATE_AT_RANDOM: Wording("pm", "choose a random value", "do not mutate", Role.RANDOM, Role.MEMORY),
    Question.MUTATE_BY_A_STEP: Wording("the rate", "add a mutation", "do not mutate", Role.OTHER, Role.MEMORY),
    Question.MIGRATE_OR_KEEP: Wording("its rank’s rate", "copy from another", "keep the old value", Role.MEMORY),
    Question.FLY_OR_WALK: Wording("r", "fly", "walk near the best", Role.OTHER, Role.BEST),
    Question.WALK_TOO: Wording("r", "skip the walk", "walk near the best", above_role=Role.BEST),
    Question.JOIN_PARENTS: Wording("pc", "join two parents", "copy one parent", Role.OTHER, Role.MEMORY),
    Question.ONE_VARIABLE_ONLY: Wording("", "adjust only one variable", "any variable may be adjusted"),
}


def _as_cost(value: float, sign: float) -> float:
    return INFEASIBLE * value if isinstance(value, Violation) else sign * value


def wins(trial: Trial, value: float) -> bool:
    """Return whether the trial is strictly better than a point with that value."""
    return bool(better(_as_cost(trial.value, trial.sign), _as_cost(value, trial.sign)))


def result_of(trial: Trial, digits: int = 4) -> str:
    """Return the subject of a sentence about the trial: "f = 1.5", or "Infeasible by 0.2, it"."""
    if isinstance(trial.value, Violation):
        return shown(trial.value, digits).capitalize() + ", it"
    return f"f = {shown(trial.value, digits)}"


def comparison(trial: Trial, rival: str) -> str:
    """Say whether the trial beat its rival, with as many digits as it takes to see why."""
    digits = digits_to_tell_apart(trial.value, trial.rival_value)
    verb = "beats" if wins(trial, trial.rival_value) else "does not beat"
    return f"{result_of(trial, digits)} {verb} {rival}, {shown(trial.rival_value, digits)} (#{trial.rival + 1})"


def against(rival: str) -> Callable[[Trial], str]:
    """Return a function that gives the usual verdict on a trial. `rival` is what it calls the rival."""
    return lambda trial: f"{comparison(trial, rival)}: {'kept' if trial.kept else 'rejected'}."


def kept_regardless(trial: Trial) -> str:
    """Give the verdict on a trial that replaces a member whether or not it is better."""
    return f"{result_of(trial)} replaces #{trial.slot + 1}, {shown(trial.rival_value)}, even if it is worse."


@dataclass(frozen=True)
class Line:
    """A line of pseudocode. It lights up when a shown trial used one of its `rules`; with none, at every step."""

    text: str
    rules: tuple[int, ...] = ()
    if_kept: bool = False  # it lights up when a trial was kept, instead
    chances: tuple[str, ...] = ()  # the names of the probabilities against which it draws, such as "PAR"

    def is_active(self, rules_used: set[int], any_trial: bool, any_kept: bool) -> bool:
        if self.if_kept:
            return any_kept
        if self.rules:
            return not rules_used.isdisjoint(self.rules)
        return any_trial


SHARED_RULES = {
    COPIED: Rule(Role.MEMORY, "copied from {donor}"),
    PITCHED: Rule(Role.PITCH, "from {donor}’s {base}, adjusted by {step} within ±{window}"),
    RANDOM: Rule(Role.RANDOM, "by random selection"),
    BY_HAND: Rule(Role.OTHER, "by hand", guide=False),
    INHERITED: Rule(Role.MEMORY, "as in {donor}"),
    MOVED: Rule(Role.OTHER, "from {donor}’s {base}, moved by {step}", guide=False),
}
RANDOM_PART = "A random part of it is added."  # a remark on an arrow
MUTATION_RULES = {RANDOM: Rule(Role.RANDOM, "by mutation")}  # in evolutionary methods, "selection" would mislead
IMPROVISE = (
    Line("for each variable j:"),
    Line("  with chance HMCR:", (COPIED, PITCHED), chances=("HMCR",)),
    Line("    x[j] ← a random member’s x[j]", (COPIED, PITCHED)),
    Line("    with chance PAR: x[j] ± U·bw", (PITCHED,), chances=("PAR",)),
    Line("  else x[j] ← anywhere in range", (RANDOM,)),
)
REPLACE_WORST = (Line("if x beats the worst member:"), Line("  x replaces it", if_kept=True))


def guided_improvisation(guided: str, rule: int, otherwise: str = "a random member’s x[j]") -> tuple[Line, ...]:
    """Return the pseudocode of an improvisation that, with chance PAR, takes a value from the best member."""
    return (
        IMPROVISE[0],
        Line("  with chance HMCR:", (COPIED, PITCHED, rule), chances=("HMCR",)),
        Line(f"    with PAR: {guided}", (rule,), chances=("PAR",)),
        Line(f"    else {otherwise}", (COPIED, PITCHED)),
        IMPROVISE[-1],
    )


@dataclass(frozen=True, eq=False)
class Narration:
    """How one algorithm's trials are explained. Only the pseudocode is required."""

    pseudocode: tuple[Line, ...]
    rules: Mapping[int, Rule] = field(default_factory=dict)  # beyond the shared ones, or in their place
    arrows: Mapping[int, Rule] = field(default_factory=dict)  # each kind's colour and label
    moves: Mapping[int, str] = field(default_factory=dict)  # names, where a generation has several kinds of trial
    checks: Callable[[Trial], list[Check]] = field(default=lambda trial: [])
    rival: str = ""  # what to call the member that a candidate challenges, if that is not simply the worst
    verdict: Callable[[Trial], str] | None = None  # where "beats its rival: kept" would not do
    rejection: str = "Rejected. The memory stays as it was."  # in slow motion, once a candidate has lost to its rival
    neighbours: Callable[[Trial], Neighbours] | None = None  # for a rule that refuses crowded candidates
    valley_test: Callable[[Trial], ValleyTest | None] = field(default=lambda trial: None)
    bandwidth_from_spread: bool = False  # bw is a multiple of the memory's standard deviation

    def verdict_on(self, trial: Trial) -> str:
        """Say in a sentence what became of the candidate."""
        verdict = self.verdict or against(self.rival or "the worst")
        return verdict(trial)

    def rule(self, code: int) -> Rule:
        """Return how to show the rule with that number, such as COPIED."""
        return self.rules.get(code) or SHARED_RULES[code]

    def active_lines(self, trials: Sequence[Trial]) -> list[bool]:
        """Return, for each line of the pseudocode, whether these trials light it up."""
        rules_used = {rule for trial in trials for rule in trial.origins["rule"].tolist()}
        any_kept = any(trial.kept for trial in trials)
        return [line.is_active(rules_used, bool(trials), any_kept) for line in self.pseudocode]
