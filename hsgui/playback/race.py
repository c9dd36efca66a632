"""Playing a race: one or more algorithms on one problem. A position is a count of evaluations."""

import math
import time
from dataclasses import replace

from hsgui.algorithms.core.tracing import CROWDED
from hsgui.analysis.peaks import Peaks
from hsgui.engine.lost_best import may_lose_best
from hsgui.engine.race import Race
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot, frozen, history_of, snapshot
from hsgui.engine.timeline import Observer
from hsgui.playback.base import Event, Playback, SlicedTask
from hsgui.playback.frame import Ending, Frame, Score
from hsgui.playback.recent_moves import RecentMoves, recent_moves
from hsgui.playback.seeds.survey import Survey
from hsgui.playback.story.model import Story
from hsgui.playback.story.of_run import story_of_run
from hsgui.problems.thresholds import optimum_scale
from hsgui.scene.views import RaceScene
from hsgui.support.numerals import shown

_LEAST_SHARE = 1e-7  # optima are published to about this precision
_LARGEST_PERCENTAGE = 10  # as a share; a gap of more than 1000% is given as a multiple
_MOST_WHILE_PLAYING = 100_000  # coordinates in a memory: filling a larger one cannot be fitted between frames

# Landings are a sample of the points at which the next candidate could land. The map can show them.
_FEWEST_LANDINGS = 20
_MOST_LANDINGS = 20_000
_SMALL_MEMORY = 16  # coordinates; a class may count such a memory's crossings, so the sample must miss none
_LANDINGS_PER_CROSSING = 20  # a crossing has one member's first variable and another's second
_LANDING_SECONDS = 0.004  # a sample that took longer than this is not enlarged
_LANDINGS_GROWTH = 6  # the factor by which a quicker one is


def _distance_from_best_known(run: Snapshot, scale: float) -> str:
    """Say how far a result is from the optimum, as a share of the optimum's size."""
    assert run.problem.optimum is not None
    share = (run.objective - run.problem.optimum) / scale
    if abs(share) < _LEAST_SHARE:
        return "matches the best known f"
    if share >= _LARGEST_PERCENTAGE and run.problem.optimum > 0:
        return f"{shown(1 + share, 2)} times the best known f"
    return f"{shown(100 * abs(share), 3)}% {'above' if share > 0 else 'below'} the best known f"


def _score(run: Snapshot, scale: float | None) -> Score:
    """Put a run's standing into words. Without a `scale`, its distance from the best known f is left out."""
    if math.isnan(run.champion_value):
        return Score("f undefined so far", "" if run.feasible is None else "f or a constraint has no value")
    value = shown(run.objective, run.problem.digits_for(run.objective))
    best = f"best so far {value}" if may_lose_best(run) else f"best f = {value}"
    distance = "" if scale is None else _distance_from_best_known(run, scale)
    if run.feasible is None:
        return Score(best, distance)
    if run.champion_is_feasible:
        verdict = f"feasible, {distance}" if distance else "feasible"
    else:
        verdict = f"infeasible by {shown(run.violation, 2)}"
    return Score(best, f"{verdict}; {run.feasible.sum():,} of {len(run.feasible):,} members are feasible")


class RacePlayback(Race, Playback[RaceScene]):
    """Plays the runs of a race in step, and runs other seeds in its spare time."""

    peaks: Peaks | None = None
    shortens_making = False  # whether stories skip how a candidate is made, and tell only how it is judged

    def __init__(self) -> None:
        super().__init__()
        self._survey = Survey()
        self._moves: tuple[RecentMoves, ...] = ()

    def show(self, scene: RaceScene, observe: Observer | None = None) -> None:
        self.scene = scene
        self._snapshots: tuple[Snapshot, ...] = ()  # kept while it stands still
        self._ending: Ending | None = None
        reference_plans = [scene.plan_for(reference) for reference in scene.references()]
        self.load(scene.problem.build(), scene.plans(), observe, reference_plans)
        if not scene.problem.function.python:  # compiles what plots evaluate with
            self.timelines[0].problem.values(self.timelines[0].run.search.memory[:1])
        self._survey.show(scene, self.peaks)

    def approach(self, position: int, seconds: float) -> bool:
        self._snapshots = ()
        return super().approach(position, seconds)

    @property
    def _run_in_focus(self) -> Run:
        return self.timelines[self.scene.focus].run

    def start_of_generation(self, position: int) -> int | None:
        run = self._run_in_focus
        if position <= run.search.hms:
            return None
        return run.nfev if run.nfev < position else int(run.state["previous_nfev"])

    def story(self, earlier: Frame[RaceScene], seconds: float) -> SlicedTask[Story | None]:
        yield from ()  # it is quick
        return story_of_run(self._run_in_focus, earlier.explained, self.scene.variables, self.shortens_making)

    def count(self, event: Event) -> int:
        state = self._run_in_focus.state
        counts = {
            Event.KEPT: state["kept_count"],
            Event.NEW_BEST: state["improvements"],
            Event.CROWDED: state["refusal_counts"][CROWDED],
        }
        return int(counts[event])

    def survey(self, seconds: float, playing: bool = False) -> bool:
        largest_memory = max(each.hms for each in self.scene.configs) * self.scene.problem.dim
        if playing and (largest_memory > _MOST_WHILE_PLAYING or self.holds_gil):
            return False
        return self._survey.work(seconds)

    @property
    def holds_gil(self) -> bool:
        return not all(each.run.is_fast for each in self.timelines)

    @property
    def has_news(self) -> bool:
        return self._survey.news

    @property
    def complete(self) -> bool:
        return self._survey.has_all_seeds

    def frame(self) -> Frame[RaceScene]:
        scene = replace(self.scene, position=self.position)
        survey = self._survey
        if any(change.by_hand for change in scene.focused_config.changes):  # the sliders then move with the timeline
            survey.show(scene, self.peaks)
        survey.news = False
        if not self._snapshots:
            self._take_snapshots()
        progress, shorter_progress = self._progress()
        return Frame(
            scene=scene,
            first=self.first,
            last=self.last,
            progress=progress,
            shorter_progress=shorter_progress,
            snapshots=self._snapshots if self._ending is None else self._ending.shown_in(scene),
            scores=tuple(_score(each, optimum_scale(scene.problem)) for each in self._snapshots),
            references=tuple(history_of(timeline.run) for timeline in self.references),
            seeds=survey.seeds,
            responses=survey.responses,
            moves=self._moves,
            ending=self._ending,
            reference_tallies=survey.reference_tallies,
        )

    def _take_snapshots(self) -> None:
        """Record what frames need from the runs at this position."""
        self._snapshots = tuple(self._snapshot_with_landings(timeline.run) for timeline in self.timelines)
        self._ending = None
        if self.position >= self.last:
            self._ending = Ending(self._snapshots, tuple(each.outcome() for each in self._snapshots))
        self._moves = tuple(recent_moves(timeline.run, self.scene.variables) for timeline in self.timelines)

    def _snapshot_with_landings(self, run: Run) -> Snapshot:
        """Return a snapshot of the run. If the scene shows landings, it has as many as there is time to sample."""
        if not self.scene.display.landings or len(self.scene.variables) < 2 or self.scene.runs_python:
            return snapshot(run)
        count = _FEWEST_LANDINGS
        if run.search.memory.size <= _SMALL_MEMORY:
            count = _LANDINGS_PER_CROSSING * run.search.hms**2
        run.sample_candidates(self.scene.variables, 1)  # any compiling is done here, and not timed
        while True:
            started = time.perf_counter()
            landings = run.sample_candidates(self.scene.variables, count)
            seconds_for_all_racers = (time.perf_counter() - started) * len(self.timelines)
            if count >= _MOST_LANDINGS or seconds_for_all_racers > _LANDING_SECONDS:
                return replace(snapshot(run), landings=frozen(landings))
            count *= _LANDINGS_GROWTH

    def _progress(self) -> tuple[str, str]:
        """Say where the race stands, in full and then in any shorter form."""
        timeline = self.timelines[self.scene.focus]
        config = timeline.plan.config
        generation = timeline.run.state["generation"]
        if config.variant:  # it does not declare its number of trials, so go by the run so far
            has_one_trial_each = generation == self.position - config.hms
        else:
            has_one_trial_each = config.algorithm.trials(dict(config.settings)) == 1
        if len(self.timelines) == 1 and has_one_trial_each:
            return f"generation {generation:,} of {generation + self.last - self.position:,}", ""
        evaluations = f"evaluation {self.position:,} of {self.last:,}"
        return f"generation {generation:,} · {evaluations}", evaluations
