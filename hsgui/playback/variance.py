"""Playing a variance scene. A position is a generation."""

import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.cloud import Cloud, CloudRecorder
from hsgui.analysis.variance.histogram import Distribution
from hsgui.analysis.variance.selection import SelectedCurve, WithSelection
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import Simulation
from hsgui.engine.snapshot import frozen
from hsgui.playback.base import Playback, SlicedTask
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Story
from hsgui.playback.story.of_lab import story_of_lab, story_with_selection
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.sliders import PLACES, Response, SliderScale, heights_of
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

_SURVEYED = ("k", "bw", "par", "hmcr", "hms", "spread")  # the parameters whose sliders get a strip
_LONGEST_SURVEYED = 1000  # generations
_LEAST_VARIANCE = 1e-12  # on a strip, smaller ones count as this


class _SimulationKey(NamedTuple):
    """All that decides a simulation without selection."""

    settings: VarianceSettings
    seed: int


class _SelectionKey(NamedTuple):
    """All that decides the runs with selection."""

    settings: VarianceSettings
    problem: ProblemSpec
    seed: int


class NamedCloud(NamedTuple):
    """One memory's members at the frame's generation, with the title of its pane."""

    name: str
    settings: VarianceSettings
    cloud: Cloud


@dataclass(frozen=True, eq=False)
class VarianceContent:
    """What the panels of the variance lab draw."""

    statistics: Any = None  # a row for each generation so far; None with selection
    references: Mapping[VarianceSettings, Floats] = field(default_factory=dict)  # each one's mean variance
    selected: tuple[SelectedCurve, ...] = ()  # with selection, one for each algorithm
    clouds: tuple[NamedCloud, ...] = ()  # the scene's own, then those of the pinned settings
    distribution: Distribution | None = None  # with selection, of the runs of EHS


def _variance_curve(runs: WithSelection, label: str) -> Floats:
    """Return the mean variance of the algorithm with that label. It is empty until a run has finished."""
    return next((curve.variance for curve in runs.curves() if curve.label == label), np.zeros(0))


def _changed_curve(reference: WithSelection, own: WithSelection) -> Floats:
    """Return the reference's variance curve that differs from the scene's: that of EHS, or else that of HS.

    Only the main k counts, and none of `other_k`. If neither curve differs, the result is empty.
    """
    for reference_label, own_label in ((reference.ehs_label, own.ehs_label), (reference.hs_label, own.hs_label)):
        curve = _variance_curve(reference, reference_label)
        if not np.array_equal(curve, _variance_curve(own, own_label)):
            return curve
    return np.zeros(0)


def _response(scene: VarianceScene, parameter: Parameter, value: Value) -> Response:
    """Return the strip for a parameter's slider: the exact final variance at each place along it."""
    variances = np.full(len(PLACES), np.nan)
    for place, other in enumerate(SliderScale(parameter, scene.span, isinstance(value, str)).values()):
        with suppress(SettingError):
            curve, _ = theory.exact(scene.variance.edited(**{parameter.name: other}))
            variances[place] = curve[-1]
    heights = heights_of(np.log10(np.maximum(variances, _LEAST_VARIANCE)), least_span=1.0)
    return Response(outcomes=variances, heights=heights, measure="exact final variance", seeds=0)


def _advance(simulation: Simulation, generation: int, seconds: float) -> SlicedTask[None]:
    """Bring a simulation up to that generation, working for about `seconds` at a time."""
    while simulation.generation < generation:
        deadline = time.perf_counter() + seconds
        while simulation.generation < generation and time.perf_counter() < deadline:
            simulation.step()
        yield


class VariancePlayback(Playback[VarianceScene]):
    """Plays the variance lab: a simulation of the scene's settings, and one of each pinned or previous setting.

    With selection, each setting has real runs on the scene's problem in place of a simulation.
    """

    def __init__(self) -> None:
        self.position = 0
        self._simulations: dict[_SimulationKey, Simulation] = {}
        self._replays: dict[_SimulationKey, Simulation] = {}  # these follow slow motion
        self._selections: dict[_SelectionKey, WithSelection] = {}
        # The scene's own comes first, and then one for each reference. One of these two lists is always empty.
        self._active_simulations: list[Simulation] = []
        self._active_selections: list[WithSelection] = []
        self._responses: dict[str, Response] = {}
        self._unsurveyed: list[tuple[Parameter, Value]] = []
        self._has_news = False

    def show(self, scene: VarianceScene) -> None:
        self.scene = scene
        wanted = [scene.variance, *scene.references()]
        if scene.variance.selection:
            self._load_simulations([])
            self._load_selections([_SelectionKey(each, scene.problem, scene.seed) for each in wanted])
        else:
            self._load_simulations([_SimulationKey(each, scene.seed) for each in wanted])
            self._load_selections([])
        self._plan_survey()

    def _load_simulations(self, keys: list[_SimulationKey]) -> None:
        """Have these simulations and no others, reusing those that exist."""
        self._simulations = {
            key: self._simulations.get(key) or Simulation(key.settings, key.seed, watched=True) for key in keys
        }
        self._replays = {key: replay for key, replay in self._replays.items() if key in keys}
        self._active_simulations = [self._simulations[key] for key in keys]

    def _load_selections(self, keys: list[_SelectionKey]) -> None:
        """Have these runs with selection and no others, reusing those that exist."""
        self._selections = {
            key: self._selections.get(key) or WithSelection(key.settings, key.problem.build(), key.seed) for key in keys
        }
        self._active_selections = [self._selections[key] for key in keys]

    def _plan_survey(self) -> None:
        """Mark the sliders' strips as out of date. Drop them where the theory does not hold, or would be slow."""
        settings = self.scene.variance
        if settings.selection or settings.clamp or settings.generations > _LONGEST_SURVEYED:
            self._unsurveyed = []
            self._responses = {}
            return
        values = self.scene.settings()
        self._unsurveyed = [(parameter, value) for parameter, value in values.items() if parameter.name in _SURVEYED]
        self._responses = {name: each._replace(current=False) for name, each in self._responses.items()}

    def survey(self, seconds: float, playing: bool = False) -> bool:
        if not self._unsurveyed:
            return False
        parameter, value = self._unsurveyed.pop()
        self._responses[parameter.name] = _response(self.scene, parameter, value)
        self._has_news = not self._unsurveyed  # the strips are shown together, once the last is done
        return True

    @property
    def has_news(self) -> bool:
        return self._has_news

    @property
    def last(self) -> int:
        return self.scene.variance.generations

    def approach(self, position: int, seconds: float) -> bool:
        position = min(position, self.last)
        arrived = self._compute(position, seconds)
        if not arrived and self._active_simulations:
            position = min(position, self._active_simulations[0].generation)
        self.position = position
        return arrived

    def after(self, generations: int) -> int:
        return self.position + generations

    def before(self) -> int:
        return max(0, self.position - 1)

    def start_of_generation(self, position: int) -> int | None:
        return position - 1 if position > 0 else None

    def story(self, earlier: Frame[VarianceScene], seconds: float) -> SlicedTask[Story | None]:
        """Tell the generation that follows `earlier`.

        The simulations on show have run ahead, so a second copy of each makes this generation again, in stages.
        """
        if self.scene.variance.selection:
            return story_with_selection(self.scene.variance)
        renewals = []
        for _, settings, cloud in earlier.content.clouds:
            key = _SimulationKey(settings, self.scene.seed)
            if self._simulations[key].distribution_at(self.position) is None:  # it has ended, or overflowed
                break
            if key not in self._replays or self._replays[key].generation > earlier.position:
                self._replays[key] = Simulation(key.settings, key.seed)
            yield from _advance(self._replays[key], earlier.position, seconds)
            renewals.append(self._replays[key].step_in_stages(cloud.members))
        return story_of_lab(self.scene.variance, self.position, renewals) if renewals else None

    def look_ahead(self, seconds: float) -> bool:
        return not self._compute(self.last, seconds)

    def frame(self) -> Frame[VarianceScene]:
        self._has_news = False
        content = self._content_with_selection() if self._active_selections else self._content_without_selection()
        return Frame(
            scene=replace(self.scene, position=self.position),
            first=0,
            last=self.last,
            progress=f"generation {self.position:,} of {self.last:,}",
            responses=dict(self._responses),
            content=content,
        )

    def _content_without_selection(self) -> VarianceContent:
        own, *others = self._active_simulations
        rows = self._statistics_so_far(own)
        rows.flags.writeable = False  # a row is written once, so this view is as good as a copy
        means = [frozen(self._statistics_so_far(other)["mean"]) for other in others]
        return VarianceContent(
            statistics=rows,
            references=dict(zip(self.scene.references(), means, strict=True)),
            clouds=self._clouds_without_selection(),
            distribution=own.distribution_at(self.position),
        )

    def _statistics_so_far(self, simulation: Simulation) -> np.ndarray:
        return simulation.statistics[: min(self.position, simulation.generation) + 1]

    def _content_with_selection(self) -> VarianceContent:
        own, *others = self._active_selections
        end = self.position + 1
        curves = own.curves()
        means = [_changed_curve(other, own)[:end] for other in others]
        return VarianceContent(
            references=dict(zip(self.scene.references(), means, strict=True)),
            selected=tuple(curve._replace(variance=curve.variance[:end], best=curve.best[:end]) for curve in curves),
            clouds=self._clouds_with_selection(),
            distribution=own.distribution_at(self.position),
        )

    def _pins_with_clouds(self) -> list[VarianceSettings]:
        """Return the pinned settings that get a pane. The previous setting gets none, or a drag would move panes."""
        return [pin for pin in dict.fromkeys(self.scene.visible_pins) if pin != self.scene.variance]

    def _named_cloud(self, name: str, settings: VarianceSettings, recorder: CloudRecorder) -> NamedCloud:
        return NamedCloud(name, settings, recorder.cloud_at(min(self.position, settings.generations)))

    def _clouds_without_selection(self) -> tuple[NamedCloud, ...]:
        """Return the scene's own memory and each pinned one, named by how they differ."""
        own = self.scene.variance
        pins = self._pins_with_clouds()
        own_name = own.difference_from(pins[0]) if pins else ""
        clouds = [self._named_cloud(own_name, own, self._active_simulations[0].clouds)]
        for pin in pins:
            pinned = self._simulations[_SimulationKey(pin, self.scene.seed)]
            clouds.append(self._named_cloud(f"pinned: {pin.difference_from(own)}", pin, pinned.clouds))
        return tuple(clouds)

    def _clouds_with_selection(self) -> tuple[NamedCloud, ...]:
        """Return the memories of HS and EHS, and for each pin that of the algorithm which it changes."""
        own = self.scene.variance
        recorders = self._active_selections[0].clouds
        clouds = [self._named_cloud(name, own, recorder) for name, recorder in recorders.items()]
        for pin in self._pins_with_clouds():
            pinned = self._selections[_SelectionKey(pin, self.scene.problem, self.scene.seed)]
            differs_only_in_bw = replace(pin, bw=own.bw) == own
            algorithm = "HS" if differs_only_in_bw else "EHS"
            recorder = pinned.clouds[pinned.hs_label if differs_only_in_bw else pinned.ehs_label]
            clouds.append(self._named_cloud(f"pinned {algorithm}: {pin.difference_from(own)}", pin, recorder))
        return tuple(clouds)

    def _compute(self, generation: int, seconds: float) -> bool:
        """Work for about `seconds`, and return whether everything has reached that generation.

        Runs with selection count only once they have all finished.
        """
        deadline = time.perf_counter() + seconds
        while time.perf_counter() < deadline:
            behind = [
                each
                for each in self._active_simulations
                if each.generation < min(generation, each.settings.generations)
            ]
            if behind:
                min(behind, key=lambda each: each.generation).step()
            elif unfinished := [each for each in self._active_selections if not each.finished]:
                unfinished[0].work(seconds)
            else:
                return True
        return False
