"""The stages in which a candidate is made: draws, donors, adjustments and arrows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from hsgui.algorithms.narration import Role, Wording
from hsgui.algorithms.parameters import Parameter, Value
from hsgui.algorithms.search import NEIGHBOUR, NOBODY
from hsgui.algorithms.tracing import COPIED, INHERITED, PITCHED, RANDOM, Question
from hsgui.engine.caption import coordinate, correction, source_variable
from hsgui.engine.records import Draw, TrialRecord
from hsgui.numerals import counted, digits_to_tell_apart, shown, signed, variable
from hsgui.scene.story.draws import VariableDraws, draw_in_words, draws_by_variable, wording_of
from hsgui.scene.story.model import Act, Diagram, DrawDiagram, Ruler, StoryStage

_MOST_DRAWS = 6  # told for one variable; a user's variant may draw in a loop
# What a variable's last draw led to, where the algorithm has not said.
_CONSEQUENCES = {
    COPIED: "copy the value",
    PITCHED: "adjust the pitch",
    RANDOM: "use random selection",
    INHERITED: "keep the old value",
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
            if draw.question is Question.WHOLE_TRIAL:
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
            words = f"The other {counted(len(others), 'variable')} {'is' if len(others) == 1 else 'are'} set too."
            yield self._stage(Act.OTHER_VARIABLES, words, others[0], sets={j: self._trial.x[j] for j in others})

    def _variable(self, draws: VariableDraws) -> Iterator[StoryStage]:
        j = draws.variable
        origin = self._trial.origins[j]
        earlier, later = self._around_donor(draws.before, int(origin["donor"]))
        last = (earlier + later)[-1] if earlier or later else None
        prefix = f"{self._problem.name_of(j)}: "
        for draw in earlier[-_MOST_DRAWS:]:
            yield self._draw(draw, j, prefix, decides=draw is last)
        was_drawn = Draw(Question.WHICH_MEMBER, float(origin["donor"]), 0.0) in draws.before
        yield self._source(j, was_drawn)
        for draw in later[-_MOST_DRAWS:]:
            yield self._draw(draw, j, prefix, decides=draw is last)
        if origin["window"] != 0:
            yield self._adjustment(j)
        for draw in draws.after[:_MOST_DRAWS]:
            if draw.question is not Question.WHICH_MEMBER:
                yield self._draw(draw, j, prefix="")

    @staticmethod
    def _around_donor(draws: list[Draw], donor: int) -> tuple[list[Draw], list[Draw]]:
        """Split the draws against probabilities into those made before the donor was chosen, and those after."""
        earlier: list[Draw] = []
        later: list[Draw] = []
        chosen = False
        for draw in draws:
            if draw.question is Question.WHICH_MEMBER:
                chosen = chosen or draw.number == donor
            else:
                (later if chosen else earlier).append(draw)
        return earlier, later

    def _draw(self, draw: Draw, j: int, prefix: str, decides: bool = False) -> StoryStage:
        wording = wording_of(draw, self._settings)
        if decides and not wording.below:
            wording = self._with_consequence(wording, draw, j)
        words = prefix + draw_in_words(draw, wording) + "."
        if not prefix:
            words = words[0].upper() + words[1:]
        role = wording.below_role if draw.is_below else wording.above_role
        return self._stage(Act.DRAW, words, j, role, DrawDiagram(draw.number, draw.probability, wording))

    def _with_consequence(self, wording: Wording, draw: Draw, j: int) -> Wording:
        """Add what followed the draw. What would have followed on the other side is not known."""
        consequence = _CONSEQUENCES.get(int(self._trial.origins[j]["rule"]), "")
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
            words = coordinate(self._record.after, self._trial, j).text if stays else f"{name}: start from {text}."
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
        ends = f"from {self._place(tail)} to {self._place(head)}"
        words = f"{rule.phrase[0].upper()}{rule.phrase[1:]}: the arrow {ends}."
        return self._stage(Act.ARROW, words, index, rule.role)

    def _place(self, point: np.ndarray) -> str:
        """Name a point by the member that stands there, or else by its coordinates."""
        members = np.flatnonzero((self._record.before.memory == point).all(axis=1))
        if len(members):
            return f"#{members[0] + 1}"
        return f"({', '.join(shown(point[j], 3) for j in self._variables)})"

    def _move(self, moving: list[int]) -> StoryStage:
        steps = [
            f"{self._problem.name_of(j)} by {signed(float(self._trial.origins[j]['step']), 3)}"
            f"{correction(self._problem, self._trial, j)}"
            for j in moving
        ]
        words = f"Take the step: move {' and '.join(steps)}."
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
