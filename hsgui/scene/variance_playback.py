"""Playing a variance scene. A position is a generation."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hsgui.algorithms.parameters import Parameter, Value
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.selection import SelectedCurve, WithSelection
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import Simulation
from hsgui.checks import SettingError
from hsgui.engine.snapshot import frozen
from hsgui.problems.native import Floats
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.frame import Frame, Playback
from hsgui.scene.model import Scene
from hsgui.scene.sliders import PLACES, Response, SliderScale, heights_of

_SURVEYED = ("k", "bw", "par", "hmcr", "hms", "spread")
_LONGEST_SURVEYED = 1000  # generations


@dataclass(frozen=True, eq=False)
class VarianceContent:
    statistics: Any = None  # a row for each generation so far; None with selection
    references: Mapping[VarianceSettings, Floats] = field(default_factory=dict)  # the mean so far, of each
    selected: tuple[SelectedCurve, ...] = ()


def _changed_curve(earlier: Sequence[SelectedCurve], now: Sequence[SelectedCurve]) -> Floats:
    """Of EHS's variance and HS's, the first that differs."""
    differing = (
        old
        for old, new in zip(earlier[1::-1], now[1::-1], strict=False)
        if not np.array_equal(old.variance, new.variance)
    )
    return next((old.variance for old in differing), np.zeros(0))


def _response(scene: Scene, parameter: Parameter, value: Value) -> Response:
    variances = np.full(len(PLACES), np.nan)
    for place, other in enumerate(SliderScale(parameter, scene.span, isinstance(value, str)).values()):
        with suppress(SettingError):
            variances[place] = theory.exact(scene.variance.edited(**{parameter.name: other}))[0][-1]
    return Response(variances, heights_of(np.log10(np.maximum(variances, 1e-12)), 1.0), "exact final variance", 0)


class VariancePlayback(Playback):
    def __init__(self) -> None:
        self.position = 0
        self._simulations: dict[tuple[VarianceSettings, int], Simulation] = {}
        self._selections: dict[tuple[VarianceSettings, ProblemSpec, int], WithSelection] = {}
        self._responses: dict[str, Response] = {}
        self._unsurveyed: list[tuple[Parameter, Value]] = []
        self._news = False

    def show(self, scene: Scene) -> None:
        self.scene, settings = scene, scene.variance
        wanted = [settings, *scene.references()]
        free = [] if settings.selection else [(each, scene.seed) for each in wanted]
        self._simulations = {key: self._simulations.get(key) or Simulation(*key) for key in free}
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

    def look_ahead(self, seconds: float) -> bool:
        return not self._compute(self.last, seconds)

    def frame(self) -> Frame:
        end, references, self._news = self.position + 1, self.scene.references(), False
        if self._selected:
            main, *others = (each.curves() for each in self._selected)
            curves = tuple(c._replace(variance=c.variance[:end], best=c.best[:end]) for c in main)
            means = [_changed_curve(other, main)[:end] for other in others]
            content = VarianceContent(None, dict(zip(references, means, strict=True)), curves)
        else:
            rows, *kept = (each.statistics[: min(end, each.generation + 1)] for each in self._shown)
            rows.flags.writeable = False  # a row is written once, so this view is as good as a copy
            content = VarianceContent(rows, dict(zip(references, (frozen(each["mean"]) for each in kept), strict=True)))
        progress, scene = f"generation {self.position:,} of {self.last:,}", replace(self.scene, position=self.position)
        return Frame(scene, 0, self.last, progress, responses=dict(self._responses), content=content)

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
