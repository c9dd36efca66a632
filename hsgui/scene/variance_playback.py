"""Playing a variance scene. A position is a generation."""

import time
from dataclasses import dataclass, replace
from typing import Any

from hsgui.analysis.variance.selection import SelectedCurve, WithSelection
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import Simulation
from hsgui.engine.snapshot import frozen
from hsgui.scene.frame import Frame, Playback
from hsgui.scene.model import Scene


@dataclass(frozen=True, eq=False)
class VarianceContent:
    statistics: Any = None  # a row for each generation so far; None with selection
    pinned: tuple[Any, ...] = ()  # the mean so far, for each pin
    selected: tuple[SelectedCurve, ...] = ()


class VariancePlayback(Playback):
    def __init__(self) -> None:
        self.position = 0
        self._simulations: dict[tuple[VarianceSettings, int], Simulation] = {}
        self._selection: tuple[Any, WithSelection] | None = None

    def show(self, scene: Scene) -> None:
        self.scene, settings = scene, scene.variance
        wanted = [] if settings.selection else [(each, scene.seed) for each in (settings, *scene.pins)]
        self._simulations = {key: self._simulations.get(key) or Simulation(*key) for key in wanted}
        self._shown = [self._simulations[key] for key in wanted]
        identity = (settings, scene.problem, scene.seed)
        if not settings.selection:
            self._selection = None
        elif self._selection is None or self._selection[0] != identity:
            self._selection = identity, WithSelection(settings, scene.problem.build(), scene.seed)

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
        end = self.position + 1
        if self._selection is not None:
            curves = self._selection[1].curves()
            content = VarianceContent(
                selected=tuple(c._replace(variance=c.variance[:end], best=c.best[:end]) for c in curves)
            )
        else:
            main, *pins = (simulation.statistics[: min(end, simulation.generation + 1)] for simulation in self._shown)
            main.flags.writeable = False  # a row is written once, so this view is as good as a copy
            content = VarianceContent(main, tuple(frozen(pin["mean"]) for pin in pins))
        progress = f"generation {self.position:,} of {self.last:,}"
        return Frame(replace(self.scene, position=self.position), 0, self.last, progress, content=content)

    def _compute(self, generation: int, seconds: float) -> bool:
        deadline = time.perf_counter() + seconds
        while time.perf_counter() < deadline:
            behind = [each for each in self._shown if each.generation < min(generation, each.settings.generations)]
            if behind:
                min(behind, key=lambda each: each.generation).step()
            elif self._selection is not None and not self._selection[1].finished:
                self._selection[1].work(seconds)
            else:
                return True
        return False
