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
        self.position = 0

    def load(self, problem: Problem, plans: Sequence[Plan], observe: Observer | None = None) -> None:
        """Reuse whatever the runs so far share with the new plans."""
        old, self.timelines = self.timelines, []
        for index, plan in enumerate(plans):
            reusable = index < len(old) and old[index].problem is problem and old[index].adopt(plan)
            self.timelines.append(old[index] if reusable else Timeline(problem, plan, observe))

    @property
    def first(self) -> int:
        return min(timeline.plan.entrant.hms for timeline in self.timelines)

    @property
    def last(self) -> int:
        return self.timelines[0].plan.budget

    def approach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`. True on arrival."""
        position = min(max(position, self.first), self.last)
        deadline = time.perf_counter() + seconds
        while behind := [timeline for timeline in self.timelines if not timeline.is_at(position)]:
            min(behind, key=lambda timeline: timeline.run.nfev).approach(position, seconds / 2)
            if time.perf_counter() > deadline:
                break
        self.position = min(timeline.run.nfev for timeline in self.timelines)
        return all(timeline.is_at(position) for timeline in self.timelines)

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
        return any(timeline.look_ahead(seconds) for timeline in self.timelines)
