"""The stages in which a candidate is made: draws, donors, adjustments and arrows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hsgui.algorithms.core.narration import Role, Wording
from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.algorithms.core.search import NEIGHBOUR, NOBODY
from hsgui.algorithms.core.tracing import ABOUT_WHOLE_TRIAL, COPIED, INHERITED, PITCHED, RANDOM, Question
from hsgui.engine.caption import coordinate, correction, source_variable
from hsgui.engine.records import Draw, TrialRecord
from hsgui.playback.story.draws import VariableDraws, could_go_either_way, draw_in_words, draws_by_variable, wording_of
from hsgui.playback.story.model import Act, Diagram, DrawDiagram, Ruler, StoryStage
from hsgui.support.numerals import counted, digits_to_tell_apart, shown, signed, variable

_MOST_DIGITS = 10
_MOST_DRAWS = 6  # told for one variable; a user's variant may draw in a loop
# What a variable's last draw led to, where the algorithm has not said.
_CONSEQUENCES = {
    COPIED: "copy the value",
    PITCHED: "adjust the pitch",
    RANDOM: "use random selection",
    INHERITED: "keep the old value",
}
# How a variable was set, for the count of those that are not told one by one.
_MADE_BY = {
    Role.MEMORY: "copied",
    Role.PITCH: "adjusted",
    Role.RANDOM: "chosen at random",
    Role.BEST: "guided by the best",
    Role.OTHER: "moved",
}


class MakingNarrator:
    """Tells how one trial's candidate was made, keeping track of how much of it stands so far."""

    def __init__(self, record: TrialRecord, variables: Sequence[int], settings: Mapping[Parameter, Value]) -> None:
        self._record = record
        self._trial = record.trial
        self._variables = variables
        self._settings = settings
        self._problem = record.before.problem
        self._narration = record.before.algorithm.narration
        self._candidate = np.full(self._problem.dim, np.nan)  # NaN for the variables that have not been told yet

    def stages(self) -> Iterator[StoryStage]:
        """Tell the variables on show one by one, then any arrows and the step that they lead to, then the rest."""
        for draw in self._record.draws:
            if draw.question in ABOUT_WHOLE_TRIAL and could_go_either_way(draw):
                yield self._draw(draw, self._variables[0], prefix="")
        for draws in draws_by_variable(self._record):
            if draws.variable in self._variables:
                yield from self._variable(draws)
        moving = [j for j in self._variables if self._candidate[j] != self._trial.x[j]]
        for index in range(len(self._trial.arrows)):
            yield self._arrow(index)
        if moving:
            yield self._move(moving)
        if others := np.flatnonzero(np.isnan(self._candidate)).tolist():
            yield self._other_variables(others)

    def _other_variables(self, others: list[int]) -> StoryStage:
        """Tell, in one stage, how the variables that are not on show were set."""
        roles = Counter(self._role(j) for j in others)
        shares = ", ".join(f"{roles[role]:,} {words}" for role, words in _MADE_BY.items() if roles[role])
        verb = "is" if len(others) == 1 else "are"
        words = f"The other {counted(len(others), 'variable')} {verb} set too: {shares}."
        return self._stage(Act.OTHER_VARIABLES, words, others[0], sets={j: self._trial.x[j] for j in others})

    def _variable(self, draws: VariableDraws) -> Iterator[StoryStage]:
        """Tell how one variable was set: its draws, the source of its value, and any pitch adjustment."""
        j = draws.variable
        origin = self._trial.origins[j]
        earlier, later = self._around_donor(draws.before, j)
        in_order = earlier + later
        deciding_draw = in_order[-1] if in_order else None
        outcome = _CONSEQUENCES.get(int(origin["rule"]), "")
        prefix = f"{self._problem.name_of(j)}: "

        def draw_stages(some: list[Draw]) -> Iterator[StoryStage]:
            for draw in filter(could_go_either_way, some[-_MOST_DRAWS:]):
                yield self._draw(draw, j, prefix, outcome if draw is deciding_draw else None)

        yield from draw_stages(earlier)
        donor_was_drawn = Draw(Question.WHICH_MEMBER, float(origin["donor"]), 0.0) in draws.before
        yield self._source(j, donor_was_drawn)
        yield from draw_stages(later)
        if origin["window"] != 0:
            yield self._adjustment(j)
        for draw in filter(could_go_either_way, draws.after[:_MOST_DRAWS]):
            yield self._draw(draw, j, prefix="", consequence="nothing changes")

    def _around_donor(self, draws: list[Draw], j: int) -> tuple[list[Draw], list[Draw]]:
        """Split the draws against probabilities into those to tell before the donor gives its value, and those after.

        Only a draw about adjusting a copied value comes after. The others decide whether the donor is used at all.
        """
        origin = self._trial.origins[j]
        is_copied = origin["rule"] in (COPIED, PITCHED)
        earlier: list[Draw] = []
        later: list[Draw] = []
        donor_is_chosen = False
        for draw in draws:
            if draw.question is Question.WHICH_MEMBER:
                if draw.number == origin["donor"]:
                    donor_is_chosen = True
            elif donor_is_chosen and is_copied and draw.question in (Question.UNNAMED, Question.ADJUST_PITCH):
                later.append(draw)
            else:
                earlier.append(draw)
        return earlier, later

    def _draw(self, draw: Draw, j: int, prefix: str, consequence: str | None = None) -> StoryStage:
        """Tell a draw. `consequence` is what followed it, for a draw that has no words of its own."""
        wording = wording_of(draw, self._settings)
        if consequence is not None and not wording.below:
            wording = self._with_consequence(wording, draw, j, consequence)
        words = prefix + draw_in_words(draw, wording) + "."
        if wording.can_be_overruled and not draw.is_below and self._trial.origins[j]["rule"] != INHERITED:
            words = prefix + draw_in_words(draw, wording._replace(above=""))
            words += ". But one variable must always change, and it is this one."
        if not prefix:
            words = words[0].upper() + words[1:]
        role = wording.below_role if draw.is_below else wording.above_role
        return self._stage(Act.DRAW, words, j, role, DrawDiagram(draw.number, draw.probability, wording))

    def _with_consequence(self, wording: Wording, draw: Draw, j: int, consequence: str) -> Wording:
        """Add what followed the draw. What would have followed on the other side is not known."""
        if draw.is_below:
            return wording._replace(below=consequence, below_role=self._role(j))
        return wording._replace(above=consequence, above_role=self._role(j))

    def _source(self, j: int, donor_was_drawn: bool) -> StoryStage:
        """Tell where a variable's value comes from, before any step is added to it."""
        origin = self._trial.origins[j]
        if origin["rule"] == RANDOM:
            return self._random_value(j)
        if origin["donor"] == NOBODY:
            return self._value_without_donor(j)
        return self._value_from_donor(j, donor_was_drawn)

    def _has_no_step(self, j: int) -> bool:
        """Return whether the variable keeps the value that it starts from."""
        origin = self._trial.origins[j]
        return not origin["step"] and not origin["window"]

    def _first_value(self, j: int) -> float:
        """Return the value that the variable has before any step."""
        return float(self._trial.origins[j]["value" if self._has_no_step(j) else "base"])

    def _random_value(self, j: int) -> StoryStage:
        value = self._first_value(j)
        low, high = self._problem.bounds[j].tolist()
        words = (
            f"{self._problem.name_of(j)}: choose anywhere from {shown(low)} to {shown(high)}. "
            f"The result is {shown(value, self._digits(j))}."
        )
        return self._stage(Act.RANDOM, words, j, Role.RANDOM, Ruler(low, high, start=low, end=value), sets={j: value})

    def _value_without_donor(self, j: int) -> StoryStage:
        value = self._first_value(j)
        if self._has_no_step(j):
            words = coordinate(self._record.after, self._trial, j).text
        else:
            rule = self._narration.rule(int(self._trial.origins[j]["rule"]))
            remark = rule.remark.format(rival=f"#{self._trial.rival + 1}")
            start = f"{self._problem.name_of(j)}: start from {shown(value, self._digits(j))}"
            words = f"{start}, {remark}." if remark else f"{start}."
        return self._stage(Act.START, words, j, self._role(j), sets={j: value})

    def _value_from_donor(self, j: int, donor_was_drawn: bool) -> StoryStage:
        """Tell that variable j takes a member's value, to keep it or to step from it."""
        origin = self._trial.origins[j]
        name = self._problem.name_of(j)
        donor = self._donor_in_words(j, donor_was_drawn)
        base = shown(float(origin["base"]), self._digits(j))
        role = Role.MEMORY
        if self._has_no_step(j):
            words = f"{name}: copy {base} from {donor}{correction(self._problem, self._trial, j)}."
            if self._role(j) is Role.BEST:
                role = Role.BEST
        elif origin["window"] != 0:  # a pitch adjustment follows
            words = f"{name}: copy {base} from {donor}."
        else:
            words = f"{name}: start from {base}, as in {donor}."
        return self._stage(Act.DONOR, words, j, role, sets={j: self._first_value(j)})

    def _donor_in_words(self, j: int, was_drawn: bool) -> str:
        """Name the member that gave variable j its value, and that member's variable if it is not the same one."""
        origin = self._trial.origins[j]
        number = f"#{origin['donor'] + 1}"
        if self._role(j) is Role.BEST and origin["donor"] == self._record.before.best:
            donor = f"the best member, {number}"
        elif was_drawn and origin["rule"] in (COPIED, PITCHED):
            donor = f"a random member, {number}"
        else:
            donor = f"member {number}"
        source = source_variable(self._record.after, self._trial, j)
        return donor if source == j else f"{variable(source)} of {donor}"

    def _adjustment(self, j: int) -> StoryStage:
        """Tell a pitch adjustment: a step within the bandwidth, or to the next allowed value."""
        origin = self._trial.origins[j]
        base = float(origin["base"])
        step = float(origin["step"])
        window = float(origin["window"])
        value = float(origin["value"])
        result = shown(value, self._digits(j))
        ruler = None
        if window != NEIGHBOUR:
            how = f"move by {signed(step, 3)}, within ±{shown(window, 3)}{correction(self._problem, self._trial, j)}"
            ruler = Ruler(base - window, base + window, start=base, end=value)
        elif step:
            how = f"move to the next allowed value {'above' if step > 0 else 'below'}"
        else:
            how = "there is no allowed value on the chosen side"
        words = f"{self._problem.name_of(j)}: {how}. It is now {result}."
        return self._stage(Act.ADJUST, words, j, Role.PITCH, ruler, sets={j: value})

    def _arrow(self, index: int) -> StoryStage:
        """Tell one of the arrows that the trial's step is made from, such as the difference of two members."""
        kind, tail, head = self._trial.arrows[index]
        rule = self._narration.arrows[kind]
        title = rule.phrase[0].upper() + rule.phrase[1:]
        if np.array_equal(tail, head):
            words = f"{title}: no arrow, because both ends are at {self._place(tail)}."
        else:
            words = f"{title}: the arrow from {self._place(tail)} to {self._place(head)}. {rule.remark}".rstrip()
        return self._stage(Act.ARROW, words, index, rule.role)

    def _place(self, point: np.ndarray) -> str:
        """Name a point by the member that stands there, or else by its coordinates."""
        if (member := self._record.member_at(point)) is not None:
            return f"#{member + 1}"
        return f"({', '.join(shown(point[j], 3) for j in self._variables)})"

    def _move(self, moving: list[int]) -> StoryStage:
        """Tell the step that brings these variables to their final values."""
        steps = [
            f"{self._problem.name_of(j)} by {signed(float(self._trial.origins[j]['step']), 3)}"
            f"{correction(self._problem, self._trial, j)}"
            for j in moving
        ]
        words = f"Take the step: move {', and '.join(steps)}."
        return self._stage(
            Act.MOVE, words, moving[0], self._role(moving[0]), sets={j: self._trial.x[j] for j in moving}
        )

    def _role(self, j: int) -> Role:
        return self._narration.rule(int(self._trial.origins[j]["rule"])).role

    def _digits(self, j: int) -> int:
        """Return how many digits it takes to see that variable j has moved."""
        origin = self._trial.origins[j]
        return min(digits_to_tell_apart(float(origin["base"]), float(origin["value"])), _MOST_DIGITS)

    def _stage(
        self,
        act: Act,
        words: str,
        index: int,
        role: Role | None = None,
        diagram: Diagram | None = None,
        sets: Mapping[int, float] | None = None,
    ) -> StoryStage:
        """Make a stage, in which the variables in `sets` take those values."""
        start = self._candidate
        if sets:
            self._candidate = start.copy()
            self._candidate[list(sets)] = list(sets.values())
        return StoryStage(
            act, words, role=role, diagram=diagram, record=self._record, index=index, start=start, end=self._candidate
        )
