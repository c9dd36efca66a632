"""One to four timelines, kept in step by evaluations."""

import time
from collections.abc import Sequence

from hsgui.engine.plan import Plan
from hsgui.engine.timeline import Observer, Timeline
from hsgui.problems.problem import Problem


class Race:
    """Runs that move through their budgets together, so that they can be compared at an equal cost.

    A position is a count of evaluations. Each run stands at the end of the generation that spends that evaluation.
    """

    def __init__(self) -> None:
        self.timelines: list[Timeline] = []
        self.references: list[Timeline] = []  # kept in step for comparison, without being in the race
        self.position = 0

    def load(
        self, problem: Problem, plans: Sequence[Plan], observe: Observer | None = None, references: Sequence[Plan] = ()
    ) -> None:
        """Have a timeline for each plan and each reference, reusing whatever the runs so far share with them."""
        known = {each.plan: each for each in self.timelines + self.references if each.problem is problem}
        for plan in (*plans, *references):
            if plan in known:
                continue
            nearest = max(known, key=plan.agrees_until, default=None)
            if nearest is not None and plan.agrees_until(nearest) >= plan.config.hms:
                known[plan] = known[nearest].branch(plan)
            else:
                known[plan] = Timeline(problem, plan, observe)
        self.timelines = [known[plan] for plan in plans]
        self.references = [known[plan] for plan in references]

    @property
    def first(self) -> int:
        """The earliest position, at which the smallest memory has been filled."""
        return min(timeline.plan.config.hms for timeline in self.timelines)

    @property
    def last(self) -> int:
        """The latest position, at which the budget is spent."""
        return self.timelines[0].plan.budget

    def approach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`, and return whether every run has arrived."""
        position = min(max(position, self.first), self.last)
        deadline = time.perf_counter() + seconds
        timelines = self.timelines + self.references
        while elsewhere := [timeline for timeline in timelines if not timeline.is_at(position)]:
            furthest_behind = min(elsewhere, key=lambda timeline: timeline.run.nfev)
            furthest_behind.approach(position, seconds / 2)
            if time.perf_counter() > deadline:
                break
        self.position = min(timeline.run.nfev for timeline in self.timelines)
        return all(timeline.is_at(position) for timeline in timelines)

    def after(self, generations: int) -> int:
        """Return the position about that many generations on, as counted by the run whose generations are shortest."""
        runs = [timeline.run for timeline in self.timelines]
        generation_length = min(max(1, run.nfev - run.previous_nfev) for run in runs)
        return self.position + 1 + (generations - 1) * generation_length

    def before(self) -> int:
        """Return the position one generation back."""
        runs = [timeline.run for timeline in self.timelines if timeline.run.generation > 0]
        return max((run.previous_nfev for run in runs), default=self.first)

    def look_ahead(self, seconds: float) -> bool:
        """Spend about `seconds` saving checkpoints for one timeline. Return false if none needs any more."""
        return any(timeline.look_ahead(seconds) for timeline in self.timelines + self.references)
