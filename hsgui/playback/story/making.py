"""The stages in which a candidate is made: draws, donors, adjustments and arrows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from hsgui.algorithms.core.narration import Role, Wording
from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.algorithms.core.search import NEIGHBOUR, NOBODY
from hsgui.algorithms.core.tracing import ABOUT_WHOLE_TRIAL, COPIED, INHERITED, PITCHED, RANDOM, Question
from hsgui.engine.caption import coordinate, correction, source_variable
from hsgui.engine.records import Draw, TrialRecord
from hsgui.playback.story.draws import VariableDraws, draw_in_words, draws_by_variable, is_open, wording_of
from hsgui.playback.story.model import Act, Diagram, DrawDiagram, Ruler, StoryStage
from hsgui.support.numerals import counted, digits_to_tell_apart, shown, signed, variable

_MOST_DRAWS = 6  # told for one variable; a user's variant may draw in a loop
# What a variable's last draw led to, where the algorithm has not said.
_CONSEQUENCES = {
    COPIED: "copy the value",
    PITCHED: "adjust the pitch",
    RANDOM: "use random selection",
    INHERITED: "keep the old value",
}
_MADE_BY = {
    Role.MEMORY: "copied",
    Role.PITCH: "adjusted",
    Role.RANDOM: "chosen at random",
    Role.BEST: "guided by the best",
    Role.OTHER: "moved",
}


class Making:
    """Tells how one trial's candidate was made, keeping track of how much of it stands so far."""

    def __init__(self, record: TrialRecord, variables: Sequence[int], settings: Mapping[Parameter, Value]) -> None:
        self._record = record
        self._trial = record.trial
        self._variables = variables
        self._settings = settings
        self._problem = record.before.problem
        self._narration = record.before.algorithm.narration
        self._made = np.full(self._problem.dim, np.nan)

    def stages(self) -> Iterator[StoryStage]:
        """Tell the variables on show one by one, then any arrows and the step that they lead to, then the rest."""
        for draw in self._record.draws:
            if draw.question in ABOUT_WHOLE_TRIAL and is_open(draw):
                yield self._draw(draw, self._variables[0], prefix="")
        for draws in draws_by_variable(self._record):
            if draws.variable in self._variables:
                yield from self._variable(draws)
        moving = [j for j in self._variables if self._made[j] != self._trial.x[j]]
        for index in range(len(self._trial.arrows)):
            yield self._arrow(index)
        if moving:
            yield self._move(moving)
        if others := np.flatnonzero(np.isnan(self._made)).tolist():
            yield self._other_variables(others)

    def _other_variables(self, others: list[int]) -> StoryStage:
        roles = Counter(self._role(j) for j in others)
        shares = ", ".join(f"{roles[role]:,} {words}" for role, words in _MADE_BY.items() if roles[role])
        verb = "is" if len(others) == 1 else "are"
        words = f"The other {counted(len(others), 'variable')} {verb} set too: {shares}."
        return self._stage(Act.OTHER_VARIABLES, words, others[0], sets={j: self._trial.x[j] for j in others})

    def _variable(self, draws: VariableDraws) -> Iterator[StoryStage]:
        j = draws.variable
        origin = self._trial.origins[j]
        earlier, later = self._around_donor(draws.before, j)
        last = (earlier + later)[-1] if earlier or later else None
        outcome = _CONSEQUENCES.get(int(origin["rule"]), "")
        prefix = f"{self._problem.name_of(j)}: "
        for draw in filter(is_open, earlier[-_MOST_DRAWS:]):
            yield self._draw(draw, j, prefix, outcome if draw is last else None)
        was_drawn = Draw(Question.WHICH_MEMBER, float(origin["donor"]), 0.0) in draws.before
        yield self._source(j, was_drawn)
        for draw in filter(is_open, later[-_MOST_DRAWS:]):
            yield self._draw(draw, j, prefix, outcome if draw is last else None)
        if origin["window"] != 0:
            yield self._adjustment(j)
        for draw in filter(is_open, draws.after[:_MOST_DRAWS]):
            yield self._draw(draw, j, prefix="", consequence="nothing changes")

    def _around_donor(self, draws: list[Draw], j: int) -> tuple[list[Draw], list[Draw]]:
        """Split the draws against probabilities into those to tell before the donor gives its value, and those after.

        Only a draw about adjusting a copied value comes after. The others decide whether the donor is used at all.
        """
        origin = self._trial.origins[j]
        is_copied = origin["rule"] in (COPIED, PITCHED)
        earlier: list[Draw] = []
        later: list[Draw] = []
        chosen = False
        for draw in draws:
            if draw.question is Question.WHICH_MEMBER:
                chosen = chosen or draw.number == origin["donor"]
            elif chosen and is_copied and draw.question in (Question.UNNAMED, Question.ADJUST_PITCH):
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
        name = self._problem.name_of(j)
        stays = not origin["step"] and not origin["window"]
        value = float(origin["value"] if stays else origin["base"])
        text = shown(value, self._digits(j))
        if origin["rule"] == RANDOM:
            low, high = self._problem.bounds[j].tolist()
            words = f"{name}: choose anywhere from {shown(low)} to {shown(high)}. The result is {text}."
            return self._stage(Act.RANDOM, words, j, Role.RANDOM, Ruler(low, high, low, value), {j: value})
        if origin["donor"] == NOBODY:
            remark = self._narration.rule(int(origin["rule"])).remark.format(rival=f"#{self._trial.rival + 1}")
            words = f"{name}: start from {text}, {remark}." if remark else f"{name}: start from {text}."
            if stays:
                words = coordinate(self._record.after, self._trial, j).text
            return self._stage(Act.START, words, j, self._role(j), sets={j: value})
        number = f"#{origin['donor'] + 1}"
        donor = f"member {number}"
        if self._role(j) is Role.BEST and origin["donor"] == self._record.before.best:
            donor = f"the best member, {number}"
        elif donor_was_drawn and origin["rule"] in (COPIED, PITCHED):
            donor = f"a random member, {number}"
        if (source := source_variable(self._record.after, self._trial, j)) != j:
            donor = f"{variable(source)} of {donor}"
        base = shown(float(origin["base"]), self._digits(j))
        is_copy = stays or origin["window"] != 0
        words = f"{name}: copy {base} from {donor}" if is_copy else f"{name}: start from {base}, as in {donor}"
        if stays:
            words += correction(self._problem, self._trial, j)
        role = Role.BEST if self._role(j) is Role.BEST and stays else Role.MEMORY
        return self._stage(Act.DONOR, words + ".", j, role, sets={j: value})

    def _adjustment(self, j: int) -> StoryStage:
        origin = self._trial.origins[j]
        base, step, window, value = (float(origin[field]) for field in ("base", "step", "window", "value"))
        result = shown(value, self._digits(j))
        ruler = None
        if window != NEIGHBOUR:
            how = f"move by {signed(step, 3)}, within ±{shown(window, 3)}{correction(self._problem, self._trial, j)}"
            ruler = Ruler(base - window, base + window, base, value)
        elif step:
            how = f"move to the next allowed value {'above' if step > 0 else 'below'}"
        else:
            how = "there is no allowed value on the chosen side"
        words = f"{self._problem.name_of(j)}: {how}. It is now {result}."
        return self._stage(Act.ADJUST, words, j, Role.PITCH, ruler, {j: value})

    def _arrow(self, index: int) -> StoryStage:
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
        origin = self._trial.origins[j]
        return min(digits_to_tell_apart(float(origin["base"]), float(origin["value"])), 10)

    def _stage(
        self,
        act: Act,
        words: str,
        index: int,
        role: Role | None = None,
        diagram: Diagram | None = None,
        sets: Mapping[int, Any] | None = None,
    ) -> StoryStage:
        """Make a stage, in which the variables in `sets` take those values."""
        start = self._made
        if sets:
            self._made = start.copy()
            self._made[list(sets)] = list(sets.values())
        return StoryStage(act, words, role, None, diagram, self._record, index, start, self._made)
