"""Running other seeds, and other values of each slider, in the moments that playing leaves free."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain

import numpy as np

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.peaks import Peaks
from hsgui.analysis.seeds import SeedRuns
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.playback import timing
from hsgui.playback.seeds.other_seeds import SEEDS, OtherSeeds, summarise
from hsgui.playback.seeds.reference_tallies import scene_with_reference, tally_in_brief
from hsgui.playback.seeds.strips import Strip, median_strip, on_one_scale, peaks_held_strip, strip_dependencies
from hsgui.problems.problem import Problem
from hsgui.scene.display import Display
from hsgui.scene.sliders import Response, SliderScale
from hsgui.scene.views import RaceScene
from hsgui.support.checks import SettingError

STRIP_SEEDS = 21
_ROUGH_STRIP_SEEDS = (3, 9)  # in a slow scene, the strips are first drawn from these few
_BAND_MARKS = 60  # evaluations at which the band around the convergence curve is sampled
_FINISHED = object()

Slices = Iterator[None]  # work that yields after each slice


def _seed_runs(problem: Problem, plan: Plan, peaks: Peaks | None, for_strip: bool) -> SeedRuns:
    """Return runs of the plan that have yet to be made: a few for a strip, or many with their curves."""
    if for_strip:
        return SeedRuns(problem, plan, STRIP_SEEDS, peaks)
    marks = np.unique(np.linspace(plan.config.hms, plan.budget, _BAND_MARKS).round().astype(np.int64))
    return SeedRuns(problem, plan, SEEDS, peaks, marks)


def _what_seeds_depend_on(scene: RaceScene) -> RaceScene:
    """Return the scene without what makes no difference to other seeds."""
    return replace(scene, seed=0, position=0, speed=None, display=Display(), pinned=())


def _fewest_done(racers: list[SeedRuns]) -> int:
    return min(each.count for each in racers)


class Survey:
    """Works out, a slice at a time, what other seeds and settings make of the scene on show.

    The seeds come first, then the tallies of pinned settings, then the sliders' strips. The results of the scene before
    stay, marked as not current, until they are replaced.
    """

    def __init__(self, clock: timing.Clock = time.perf_counter) -> None:
        self.seeds: OtherSeeds | None = None
        self.reference_tallies: dict[AlgorithmConfig, str] = {}  # of the pinned and previous settings that are done
        self.news = False  # whether there is more to show than the last frame did
        self._clock = clock
        self._cached_runs = lru_cache(maxsize=256)(_seed_runs)  # a slider often comes back to a value
        self._strips: dict[str, Strip] = {}  # by parameter
        self._peaks: Peaks | None = None
        # These are only compared, to notice what a new scene has changed.
        self._question: object = None
        self._kind_of_race: object = None
        self._reference_questions: dict[AlgorithmConfig, object] = {}
        self._slices: Slices = iter(())
        self._slice_seconds = 0.0
        self._worked_seconds = 0.0  # on this scene
        self._worked_at_last_news = 0.0

    @property
    def responses(self) -> dict[str, Response]:
        """The strip of each slider, by parameter."""
        return {name: strip.response for name, strip in self._strips.items()}

    @property
    def has_all_seeds(self) -> bool:
        return self.seeds is None or (self.seeds.current and self.seeds.count == SEEDS)

    def show(self, scene: RaceScene, peaks: Peaks | None) -> None:
        """Start on a scene, unless it asks the same as the one before."""
        if not scene.wants_seeds:
            self._stop()
            return
        references = tuple(scene.references())
        question = (_what_seeds_depend_on(scene), scene.focus, scene.settings(), scene.labels(), references)
        if question == self._question:
            return
        kind_of_race = (scene.problem.function, scene.problem.dim, len(scene.configs))
        if self.seeds is None or kind_of_race != self._kind_of_race:  # the old results would mislead, even faded
            self.seeds = OtherSeeds(0)
            self._strips = {}
        self._question = question
        self._kind_of_race = kind_of_race
        self._peaks = peaks
        self.seeds = replace(self.seeds, current=False)
        self._drop_stale_reference_tallies(scene)
        self._mark_stale_strips(scene)
        self._worked_seconds = 0.0
        self._worked_at_last_news = 0.0
        self._slices = chain(self._run_seeds(scene), self._tally_references(scene), self._finish_strips(scene))

    def work(self, seconds: float) -> bool:
        """Work for about `seconds`. Return False when there is nothing left to do."""
        started = self._clock()
        self._slice_seconds = seconds
        has_more = next(self._slices, _FINISHED) is not _FINISHED
        self._worked_seconds += self._clock() - started
        return has_more

    def _stop(self) -> None:
        self.seeds = None
        self._strips = {}
        self._question = None
        self._slices = iter(())

    def _runs_of(self, scene: RaceScene, plan: Plan, for_strip: bool = False) -> SeedRuns:
        return self._cached_runs(scene.problem.build(), replace(plan, seed=0), self._peaks, for_strip)

    def _is_news_due(self) -> bool:
        return self._worked_seconds - self._worked_at_last_news > timing.NEWS_SECONDS

    def _announce(self) -> None:
        self.news = True
        self._worked_at_last_news = self._worked_seconds

    # The seeds

    def _run_seeds(self, scene: RaceScene) -> Slices:
        """Run every racer on all the seeds. They take turns, so that all have much the same seeds at any moment."""
        racers = [self._runs_of(scene, plan) for plan in scene.plans()]
        has_rough_strips = False
        while _fewest_done(racers) < SEEDS:
            behind = min(racers, key=lambda each: each.count)
            goal = SEEDS if len(racers) == 1 else behind.count + 1 + behind.count // 4
            behind.work(min(SEEDS, goal), self._slice_seconds)
            if _fewest_done(racers) == SEEDS:
                break
            if self._is_news_due():
                self._report_seeds(scene, racers)
            yield
            is_slow = self._worked_seconds > timing.SLOW_SURVEY_SECONDS
            if is_slow and not has_rough_strips and _fewest_done(racers) >= STRIP_SEEDS:
                has_rough_strips = True
                yield from self._make_strips(scene, seeds=1)
        self._report_seeds(scene, racers)
        yield

    def _report_seeds(self, scene: RaceScene, racers: list[SeedRuns]) -> None:
        self.seeds = summarise(scene, racers, self._peaks)
        self._announce()

    # Pinned and previous settings

    def _drop_stale_reference_tallies(self, scene: RaceScene) -> None:
        questions: dict[AlgorithmConfig, object] = {}
        for reference in scene.references():
            other = scene_with_reference(scene, reference)
            replaced = scene.labels()[other.focus] if len(scene.configs) > 1 else ""
            questions[reference] = (_what_seeds_depend_on(other), other.focus, replaced)
        self.reference_tallies = {
            reference: tally
            for reference, tally in self.reference_tallies.items()
            if questions.get(reference) == self._reference_questions[reference]
        }
        self._reference_questions = questions

    def _tally_references(self, scene: RaceScene) -> Slices:
        """Tally each pinned or previous setting. Its runs are usually still known from when it was on the sliders."""
        for reference in scene.references():
            if reference in self.reference_tallies:
                continue
            other = scene_with_reference(scene, reference)
            racers = [self._runs_of(scene, plan) for plan in other.plans()]
            while not racers[other.focus].work(SEEDS, self._slice_seconds):
                yield
            tallies = summarise(other, racers, self._peaks).tallies
            tally = tally_in_brief(tallies, other.focus, scene.labels()[other.focus])
            self.reference_tallies = self.reference_tallies | {reference: tally}  # a new one, since frames hold the old
            self._announce()
            yield

    # The sliders' strips

    def _mark_stale_strips(self, scene: RaceScene) -> None:
        dependencies = {each.name: strip_dependencies(scene, each, value) for each, value in scene.settings().items()}
        for name, strip in self._strips.items():
            is_current = dependencies.get(name) == strip.depends_on
            self._strips[name] = strip._replace(response=strip.response._replace(current=is_current))

    def _finish_strips(self, scene: RaceScene) -> Slices:
        if self._worked_seconds >= timing.NEWS_SECONDS:
            for seeds in _ROUGH_STRIP_SEEDS:
                yield from self._make_strips(scene, seeds)
        yield from self._make_strips(scene, STRIP_SEEDS)

    def _make_strips(self, scene: RaceScene, seeds: int) -> Slices:
        """Bring every strip up to this many seeds, unless that takes too long."""
        deadline = self._worked_seconds + timing.MOST_STRIP_SECONDS
        for parameter, value in scene.settings().items():
            known = self._strips.get(parameter.name)
            if known is not None and known.response.current and known.response.seeds >= seeds:
                continue
            for _ in self._make_strip(scene, parameter, value, seeds):
                if self._worked_seconds > deadline:
                    self._announce()
                    return
                yield
            if self._is_news_due():
                self._announce()
        self._strips = on_one_scale(self._strips)
        self._announce()

    def _make_strip(self, scene: RaceScene, parameter: Parameter, value: Value, seeds: int) -> Slices:
        """Run the seeds at each place along the parameter's slider."""
        places: list[SeedRuns | None] = []
        for other_value in SliderScale(parameter, scene.span, isinstance(value, str)).values():
            runs = self._runs_with(scene, parameter, other_value)
            places.append(runs)
            while runs is not None and not runs.work(seeds, self._slice_seconds):
                yield
            yield
        depends_on = strip_dependencies(scene, parameter, value)
        if self._peaks is None:
            strip = median_strip(scene, places, seeds, depends_on)
        else:
            strip = peaks_held_strip(places, seeds, depends_on)
        self._strips = on_one_scale(self._strips | {parameter.name: strip})

    def _runs_with(self, scene: RaceScene, parameter: Parameter, value: Value) -> SeedRuns | None:
        """Return the runs with the parameter at that value, or None if the value is not allowed."""
        try:
            plan = scene.with_setting(parameter.name, value).plans()[scene.focus]
            return self._runs_of(scene, plan, for_strip=True)
        except SettingError:
            return None
