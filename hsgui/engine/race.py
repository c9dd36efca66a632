"""One to four timelines, kept in step by evaluations."""

import time
from collections.abc import Sequence

from hsgui.engine.plan import Plan
from hsgui.engine.timeline import Observer, Timeline
from hsgui.problems.problem import Problem


class Race:
    """A position is a count of evaluations; each run stands at the end of the generation that spends it."""

    def __init__(self) -> None:
        self.timelines: list[Timeline] = []
        self.references: list[Timeline] = []  # kept in step for comparison, without being in the race
        self.position = 0

    def load(
        self, problem: Problem, plans: Sequence[Plan], observe: Observer | None = None, references: Sequence[Plan] = ()
    ) -> None:
        """Reuse whatever the runs so far share with the new plans."""
        known = {each.plan: each for each in self.timelines + self.references if each.problem is problem}
        for plan in (*plans, *references):
            if plan not in known:
                nearest = max(known, key=plan.agrees_until, default=None)
                shares = nearest is not None and plan.agrees_until(nearest) >= plan.config.hms
                known[plan] = known[nearest].branch(plan) if nearest and shares else Timeline(problem, plan, observe)
        self.timelines, self.references = [known[plan] for plan in plans], [known[plan] for plan in references]

    @property
    def first(self) -> int:
        return min(timeline.plan.config.hms for timeline in self.timelines)

    @property
    def last(self) -> int:
        return self.timelines[0].plan.budget

    def approach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`. True on arrival."""
        position = min(max(position, self.first), self.last)
        deadline = time.perf_counter() + seconds
        everyone = self.timelines + self.references
        while behind := [timeline for timeline in everyone if not timeline.is_at(position)]:
            min(behind, key=lambda timeline: timeline.run.nfev).approach(position, seconds / 2)
            if time.perf_counter() > deadline:
                break
        self.position = min(timeline.run.nfev for timeline in self.timelines)
        return all(timeline.is_at(position) for timeline in everyone)

    def after(self, generations: int) -> int:
        """The position about that many generations on, by the racer whose generations are shortest."""
        runs = [timeline.run for timeline in self.timelines]
        stride = min(max(1, run.nfev - int(run.state["previous_nfev"])) for run in runs)
        return self.position + 1 + (generations - 1) * stride

    def before(self) -> int:
        """The position one generation back."""
        runs = [timeline.run for timeline in self.timelines if timeline.run.state["generation"] > 0]
        return max((int(run.state["previous_nfev"]) for run in runs), default=self.first)

    def look_ahead(self, seconds: float) -> bool:
        return any(timeline.look_ahead(seconds) for timeline in self.timelines + self.references)
