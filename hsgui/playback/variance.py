"""Playing a variance scene. A position is a generation."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.cloud import Cloud
from hsgui.analysis.variance.histogram import Distribution
from hsgui.analysis.variance.selection import SelectedCurve, WithSelection
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import Simulation
from hsgui.engine.snapshot import frozen
from hsgui.playback.frame import Errand, Frame, Playback
from hsgui.playback.story.model import Story
from hsgui.playback.story.of_lab import story_of_lab, story_with_selection
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.sliders import PLACES, Response, SliderScale, heights_of
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

_SURVEYED = ("k", "bw", "par", "hmcr", "hms", "spread")
_LONGEST_SURVEYED = 1000  # generations


class NamedCloud(NamedTuple):
    name: str
    settings: VarianceSettings
    cloud: Cloud


@dataclass(frozen=True, eq=False)
class VarianceContent:
    statistics: Any = None  # a row for each generation so far; None with selection
    references: Mapping[VarianceSettings, Floats] = field(default_factory=dict)  # the mean so far, of each
    selected: tuple[SelectedCurve, ...] = ()
    clouds: tuple[NamedCloud, ...] = ()  # the scene's own, then those of the pinned settings
    distribution: Distribution | None = None  # with selection, of the runs of EHS


def _changed_curve(earlier: Sequence[SelectedCurve], now: Sequence[SelectedCurve]) -> Floats:
    """Of EHS's variance and HS's, the first that differs."""
    differing = (
        old
        for old, new in zip(earlier[1::-1], now[1::-1], strict=False)
        if not np.array_equal(old.variance, new.variance)
    )
    return next((old.variance for old in differing), np.zeros(0))


def _response(scene: VarianceScene, parameter: Parameter, value: Value) -> Response:
    variances = np.full(len(PLACES), np.nan)
    for place, other in enumerate(SliderScale(parameter, scene.span, isinstance(value, str)).values()):
        with suppress(SettingError):
            variances[place] = theory.exact(scene.variance.edited(**{parameter.name: other}))[0][-1]
    return Response(variances, heights_of(np.log10(np.maximum(variances, 1e-12)), 1.0), "exact final variance", 0)


def _advance(simulation: Simulation, generation: int, seconds: float) -> Errand[None]:
    while simulation.generation < generation:
        deadline = time.perf_counter() + seconds
        while simulation.generation < generation and time.perf_counter() < deadline:
            simulation.step()
        yield


class VariancePlayback(Playback[VarianceScene]):
    def __init__(self) -> None:
        self.position = 0
        self._simulations: dict[tuple[VarianceSettings, int], Simulation] = {}
        self._replays: dict[tuple[VarianceSettings, int], Simulation] = {}  # these follow slow motion
        self._selections: dict[tuple[VarianceSettings, ProblemSpec, int], WithSelection] = {}
        self._responses: dict[str, Response] = {}
        self._unsurveyed: list[tuple[Parameter, Value]] = []
        self._news = False

    def show(self, scene: VarianceScene) -> None:
        self.scene, settings = scene, scene.variance
        wanted = [settings, *scene.references()]
        free = [] if settings.selection else [(each, scene.seed) for each in wanted]
        self._simulations = {key: self._simulations.get(key) or Simulation(*key, watched=True) for key in free}
        self._replays = {key: replay for key, replay in self._replays.items() if key in free}
        self._shown = [self._simulations[key] for key in free]
        selected = [(each, scene.problem, scene.seed) for each in wanted] if settings.selection else []
        self._selections = {
            key: self._selections.get(key) or WithSelection(key[0], key[1].build(), key[2]) for key in selected
        }
        self._selected = [self._selections[key] for key in selected]
        cheap = not (settings.selection or settings.clamp) and settings.generations <= _LONGEST_SURVEYED
        self._unsurveyed = [pair for pair in scene.settings().items() if cheap and pair[0].name in _SURVEYED]
        self._responses = {name: each._replace(current=False) for name, each in self._responses.items() if cheap}

    def survey(self, seconds: float, playing: bool = False) -> bool:
        if not self._unsurveyed:
            return False
        parameter, value = self._unsurveyed.pop()
        self._responses[parameter.name], self._news = _response(self.scene, parameter, value), not self._unsurveyed
        return True

    @property
    def has_news(self) -> bool:
        return self._news

    @property
    def last(self) -> int:
        return self.scene.variance.generations

    def approach(self, position: int, seconds: float) -> bool:
        position = min(position, self.last)
        arrived = self._compute(position, seconds)
        self.position = position if arrived or not self._shown else min(position, self._shown[0].generation)
        return arrived

    def after(self, generations: int) -> int:
        return self.position + generations

    def before(self) -> int:
        return max(0, self.position - 1)

    def start_of_generation(self, position: int) -> int | None:
        return position - 1 if position > 0 else None

    def story(self, earlier: Frame[VarianceScene], seconds: float) -> Errand[Story | None]:
        """The simulations on show have run ahead, so a second one of each makes this generation again, in stages."""
        if self.scene.variance.selection:
            return story_with_selection(self.scene.variance)
        renewals = []
        for _, settings, cloud in earlier.content.clouds:
            key = settings, self.scene.seed
            if self._simulations[key].distribution_at(self.position) is None:  # it has ended, or overflowed
                break
            if key not in self._replays or self._replays[key].generation > earlier.position:
                self._replays[key] = Simulation(*key)
            yield from _advance(self._replays[key], earlier.position, seconds)
            renewals.append(self._replays[key].step_in_stages(cloud.members))
        return story_of_lab(self.scene.variance, self.position, renewals) if renewals else None

    def look_ahead(self, seconds: float) -> bool:
        return not self._compute(self.last, seconds)

    def frame(self) -> Frame[VarianceScene]:
        end, references, self._news = self.position + 1, self.scene.references(), False
        if self._selected:
            main, *others = (each.curves() for each in self._selected)
            curves = tuple(c._replace(variance=c.variance[:end], best=c.best[:end]) for c in main)
            means = [_changed_curve(other, main)[:end] for other in others]
            content = VarianceContent(None, dict(zip(references, means, strict=True)), curves)
            source: Simulation | WithSelection = self._selected[0]
        else:
            rows, *kept = (each.statistics[: min(end, each.generation + 1)] for each in self._shown)
            rows.flags.writeable = False  # a row is written once, so this view is as good as a copy
            content = VarianceContent(rows, dict(zip(references, (frozen(each["mean"]) for each in kept), strict=True)))
            source = self._shown[0]
        content = replace(content, clouds=self._clouds(), distribution=source.distribution_at(self.position))
        progress, scene = f"generation {self.position:,} of {self.last:,}", replace(self.scene, position=self.position)
        return Frame(scene, 0, self.last, progress, responses=dict(self._responses), content=content)

    def _clouds(self) -> tuple[NamedCloud, ...]:
        """Collect the scene's own memories and the pinned ones. A ghost has none, or a drag would move the panes."""
        own = self.scene.variance
        pins = [pin for pin in dict.fromkeys(self.scene.visible_pins) if pin != own]
        if not own.selection:
            names = [own.difference_from(pins[0]) if pins else ""]
            names += [f"pinned: {pin.difference_from(own)}" for pin in pins]
            recorders = [self._simulations[each, self.scene.seed].clouds for each in (own, *pins)]
            settings = [own, *pins]
        else:
            main = self._selected[0]
            names = list(main.clouds)
            recorders = list(main.clouds.values())
            for pin in pins:
                pinned = self._selections[pin, self.scene.problem, self.scene.seed]
                differs_only_in_bw = replace(pin, bw=own.bw) == own
                algorithm = "HS" if differs_only_in_bw else "EHS"
                names.append(f"pinned {algorithm}: {pin.difference_from(own)}")
                recorders.append(pinned.clouds[pinned.hs_label if differs_only_in_bw else pinned.ehs_label])
            settings = [own, own, *pins]
        return tuple(
            NamedCloud(name, each, recorder.cloud_at(min(self.position, each.generations)))
            for name, each, recorder in zip(names, settings, recorders, strict=True)
        )

    def _compute(self, generation: int, seconds: float) -> bool:
        deadline = time.perf_counter() + seconds
        while time.perf_counter() < deadline:
            behind = [each for each in self._shown if each.generation < min(generation, each.settings.generations)]
            if behind:
                min(behind, key=lambda each: each.generation).step()
            elif unfinished := [each for each in self._selected if not each.finished]:
                unfinished[0].work(seconds)
            else:
                return True
        return False
