"""Running other seeds, and other values of each slider, in the moments that playing leaves free."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.batch.statistics import errors
from hsgui.analysis.peaks import Peaks
from hsgui.analysis.seeds import SeedRuns
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.playback.seeds.other_seeds import SEEDS, OtherSeeds, summarise
from hsgui.playback.seeds.reference_tallies import scene_with_reference, tally_in_brief
from hsgui.problems.function import LEAST_INFEASIBLE
from hsgui.problems.problem import Problem
from hsgui.scene.display import Display
from hsgui.scene.model import Scene
from hsgui.scene.sliders import Response, SliderScale, heights_of
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

STRIP_SEEDS = 21
_MARKS = 60
_QUICK_SECONDS = 0.12  # of work, after which the seeds so far are shown
_NEWS_SECONDS = 0.25
_MOST_STRIP_SECONDS = 30.0  # for each scene, to spare a laptop's battery


def _seed_runs(problem: Problem, plan: Plan, peaks: Peaks | None, for_strip: bool) -> SeedRuns:
    if for_strip:
        return SeedRuns(problem, plan, STRIP_SEEDS, peaks)
    marks = np.unique(np.linspace(plan.config.hms, plan.budget, _MARKS).round().astype(np.int64))
    return SeedRuns(problem, plan, SEEDS, peaks, marks)


def _essence(scene: Scene) -> Scene:
    """Return the scene without what makes no difference to other seeds."""
    return replace(scene, seed=0, position=0, speed=None, display=Display(), pinned=())


class Survey:
    def __init__(self) -> None:
        self.seeds: OtherSeeds | None = None
        self.responses: dict[str, Response] = {}
        self.reference_tallies: dict[AlgorithmConfig, str] = {}  # of the pinned and previous settings that are done
        self._reference_subjects: dict[AlgorithmConfig, object] = {}  # for each of those, all that its tally depends on
        self.news = False  # for the next frame
        self._runs = lru_cache(maxsize=256)(_seed_runs)
        self._subject: object = None
        self._held: dict[str, object] = {}  # for each response, all that it depends on
        self._merits: dict[str, tuple[Floats, float]] = {}
        self._steps: Iterator[None] = iter(())
        self._last_band: Iterator[None] = iter(())
        self._spent = self._told_at = self._slice_seconds = 0.0
        self._landscape: object = None

    def show(self, scene: Scene, peaks: Peaks | None) -> None:
        references = tuple(scene.references())
        subject = scene.wants_seeds and (_essence(scene), scene.focus, scene.settings(), scene.labels(), references)
        if subject == self._subject:
            return
        landscape = scene.wants_seeds and (scene.problem.function, scene.problem.dim, len(scene.configs))
        if landscape != self._landscape:
            self.seeds, self.responses, self._last_band = OtherSeeds(0) if landscape else None, {}, iter(())
        self._subject, self._landscape = subject, landscape
        # In a long drag every band would be cut short by the next, so one that is nearly done is seen through.
        dragging = self._spent < _QUICK_SECONDS / 3 and time.perf_counter() - self._told_at > _QUICK_SECONDS / 2
        unfinished = self._last_band if dragging and self.seeds and not self.seeds.current else iter(())
        self._spent, self._steps = 0.0, iter(())
        if self.seeds is not None:
            self.seeds = replace(self.seeds, current=False)
            self._drop_stale_reference_tallies(scene)
            held = {each.name: self._all_but(scene, each, value) for each, value in scene.settings().items()}
            for name, response in self.responses.items():
                self.responses[name] = response._replace(current=held.get(name) == self._held.get(name))
            self._steps = self._everything(scene, peaks, held, unfinished)

    def work(self, seconds: float) -> bool:
        """Up to about `seconds` of it. False when there is nothing left to do."""
        started, self._slice_seconds = time.perf_counter(), seconds
        more = next(self._steps, True) is None
        self._spent += time.perf_counter() - started
        return more

    @property
    def has_all_seeds(self) -> bool:
        return self.seeds is None or (self.seeds.current and self.seeds.count == SEEDS)

    def _drop_stale_reference_tallies(self, scene: Scene) -> None:
        subjects: dict[AlgorithmConfig, object] = {}
        for reference in scene.references():
            other = scene_with_reference(scene, reference)
            replaced = scene.labels()[other.focus] if scene.configs[1:] else ""
            subjects[reference] = (_essence(other), other.focus, replaced)
        self.reference_tallies = {
            reference: tally
            for reference, tally in self.reference_tallies.items()
            if subjects.get(reference) == self._reference_subjects[reference]
        }
        self._reference_subjects = subjects

    def _all_but(self, scene: Scene, parameter: Parameter, value: Value) -> object:
        config = scene.subject.with_changes_from_start(scene.position)
        settings, *changes = ({**dict(each.settings), parameter.name: None} for each in (config, *config.changes))
        times = [event.at for event in config.events]
        rest = scene.problem, scene.evaluations, scene.extension, scene.start, isinstance(value, str)
        return config.algorithm, settings, changes, times, config.moves, rest

    def _everything(
        self, scene: Scene, peaks: Peaks | None, held: dict[str, object], unfinished: Iterator[None]
    ) -> Iterator[None]:
        while self._spent < _QUICK_SECONDS / 3 and next(unfinished, True) is None:
            yield
        racers = [self._runs(scene.problem.build(), replace(plan, seed=0), peaks, False) for plan in scene.plans()]
        self._last_band = band = self._band(scene, racers, peaks, self._subject)
        while next(band, True) is None:
            yield
            if self._spent > 4 * _QUICK_SECONDS and min(each.count for each in racers) >= STRIP_SEEDS:
                yield from self._strips(scene, peaks, held, 1)
                break
        while next(band, True) is None:
            yield
        yield
        yield from self._tally_references(scene, peaks)
        for count in (STRIP_SEEDS,) if self._spent < _QUICK_SECONDS else (3, 9, STRIP_SEEDS):
            yield from self._strips(scene, peaks, held, count)

    def _band(self, scene: Scene, racers: list[SeedRuns], peaks: Peaks | None, subject: object) -> Iterator[None]:
        """Racers take turns, so that all have much the same seeds at any moment."""
        while (behind := min(racers, key=lambda each: each.count)).count < SEEDS:
            lead = SEEDS if len(racers) == 1 else behind.count + 1 + behind.count // 4
            behind.work(min(SEEDS, lead), self._slice_seconds)
            if subject is self._subject and self._spent > _QUICK_SECONDS and self._news_is_due():
                self._tell(summarise(scene, racers, peaks))
            if min(each.count for each in racers) < SEEDS:
                yield
        self._tell(replace(summarise(scene, racers, peaks), current=subject is self._subject))

    def _tally_references(self, scene: Scene, peaks: Peaks | None) -> Iterator[None]:
        """Tally each pinned or previous setting. Its runs are usually still known from when it was on the sliders."""
        for reference in scene.references():
            if reference in self.reference_tallies:
                continue
            other = scene_with_reference(scene, reference)
            racers = [self._runs(scene.problem.build(), replace(plan, seed=0), peaks, False) for plan in other.plans()]
            while not racers[other.focus].work(SEEDS, self._slice_seconds):
                yield
            tally = tally_in_brief(summarise(other, racers, peaks).tallies, other.focus, scene.labels()[other.focus])
            self.reference_tallies = self.reference_tallies | {reference: tally}  # a new one, since frames hold the old
            self.news = True
            yield

    def _news_is_due(self) -> bool:
        return self.seeds is None or not self.seeds.current or time.perf_counter() - self._told_at > _NEWS_SECONDS

    def _tell(self, seeds: OtherSeeds) -> None:
        self.seeds, self.news, self._told_at = seeds, True, time.perf_counter()

    def _strips(self, scene: Scene, peaks: Peaks | None, held: dict[str, object], count: int) -> Iterator[None]:
        problem, began = scene.problem.build(), self._spent
        for parameter, value in scene.settings().items():
            known = self.responses.get(parameter.name)
            if known is not None and known.current and known.seeds >= count:
                continue
            places: list[SeedRuns | None] = []
            for other in SliderScale(parameter, scene.span, isinstance(value, str)).values():
                places.append(None)
                with suppress(SettingError):
                    plan = scene.with_setting(parameter.name, other).plans()[scene.focus]
                    places[-1] = self._runs(problem, replace(plan, seed=0), peaks, True)
                while (runs := places[-1]) and not runs.work(count, self._slice_seconds):
                    if self._spent - began > _MOST_STRIP_SECONDS:
                        self.news = True
                        return
                    yield
                yield
            self.responses[parameter.name], self._merits[parameter.name] = _response(scene, places, count, peaks)
            self._held[parameter.name] = held[parameter.name]
            self._rescale()
            self.news |= self._spent > 3 * _QUICK_SECONDS
        self._rescale()
        self.news = True

    def _rescale(self) -> None:
        """All strips share a scale, so that the slider which matters most stands out."""
        names = [name for name, each in self.responses.items() if each.current]
        if names:
            merits = np.array([self._merits[name][0] for name in names])
            luck = float(np.median([self._merits[name][1] for name in names]))
            for name, heights in zip(names, heights_of(merits, luck), strict=True):
                self.responses[name] = self.responses[name]._replace(heights=heights)


def _response(
    scene: Scene, places: list[SeedRuns | None], count: int, peaks: Peaks | None
) -> tuple[Response, tuple[Floats, float]]:
    """Also the merit at each place, and how much of a difference in merit is mere luck."""
    if peaks is not None:
        held = np.array([runs.held[:count].mean() if runs else np.nan for runs in places])
        return Response(held, held, "mean peaks held", count), (held, 1.0)
    costs = np.sort([runs.costs[:count] if runs else np.full(count, np.nan) for runs in places], axis=1)
    problem, floor = scene.problem.build(), max(scene.floor_of(scene.problem), 1e-300)
    badness, medians = errors(problem, costs, floor), costs[:, count // 2]
    if problem.ranked:  # an infeasible end is as bad as the worst feasible one
        badness = np.minimum(badness, badness[costs <= LEAST_INFEASIBLE].max(initial=floor))
    if problem.optimum is not None:
        badness = np.log10(np.maximum(badness, floor))
    finite = badness[np.isfinite(badness)]
    luck = float(np.ptp(np.quantile(finite, (0.25, 0.75)))) if len(finite) else 0.0
    merits = np.where(np.isnan(medians), np.nan, -badness[:, count // 2])
    return Response(problem.readable(-medians if problem.maximize else medians), merits, "median f", count), (
        merits,
        luck,
    )
