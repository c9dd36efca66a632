"""The controls of the Variance workspace."""

from dataclasses import replace
from functools import partial

from hsgui.analysis.variance.settings import PARAMETERS
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.fields import Field, range_text, split_list, split_range
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import seed_field
from hsgui.gui.controls.section import PresetControls, Section, SliderSection
from hsgui.gui.controls.sliders import ParameterField
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import check_box
from hsgui.gui.widgets.choosers import Choice
from hsgui.scene.views import VarianceScene

_RUNS_WITHOUT_SELECTION = 2000
_RUNS_WITH_SELECTION = 30  # each is a whole optimisation, which costs far more


def _with_setting(name: str, scene: VarianceScene, value: object) -> VarianceScene:
    return scene.with_setting(name, value)


def _with_selection(scene: VarianceScene, on: bool) -> VarianceScene:
    """Turn selection on or off, and set the number of runs that suits it."""
    runs = _RUNS_WITH_SELECTION if on else _RUNS_WITHOUT_SELECTION
    return replace(scene, variance=scene.variance.edited(selection=on, runs=runs))


def _with_strategy_curve(scene: VarianceScene, on: bool) -> VarianceScene:
    """Show or hide the curve of an evolution strategy's variance."""
    return scene.with_display(es_sigma=PARAMETERS["es_sigma"].default if on else None)


class _SettingsControls(SliderSection[VarianceScene]):
    """A section with sliders for some of the lab's settings."""

    def add_fields(self, *names: str) -> None:
        self.fields |= {name: self.add(self.field_for(PARAMETERS[name])) for name in names}

    def show_scene(self, scene: VarianceScene) -> None:
        super().show_position(scene)  # which is where a SliderSection puts the values on its sliders

    def show_position(self, scene: VarianceScene) -> None:
        """Do nothing, since the lab's settings do not change along the timeline."""


class ImprovisationControls(_SettingsControls):
    """Sets how new members are made: the bandwidth, PAR, HMCR and HMS."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Improvisation")
        rules = (("adaptive", "EHS: bw = k·√Var"), ("fixed", "HS: a fixed bw"))
        self.rule = self.add(Choice("Bandwidth rule", self.chooser(partial(_with_setting, "bandwidth")), rules))
        self.add_fields("k", "bw")
        others = self.editor(lambda scene, text: scene.with_setting("other_k", split_list(text)))
        self.other_k = self.add(Field("Also k", others, width=None))
        self.other_k.entry.setPlaceholderText("0.5; 2; 3")
        self.add_fields("par", "hmcr", "hms")
        self.add_note()

    def show_scene(self, scene: VarianceScene) -> None:
        super().show_scene(scene)
        settings = scene.variance
        self.rule.show_value(settings.bandwidth)
        self.other_k.show_value("; ".join(f"{k:.10g}" for k in settings.other_k))
        self.rule.setVisible(not settings.selection)
        self.other_k.setVisible(settings.selection)
        self.fields["k"].setVisible(settings.selection or settings.adaptive)
        self.fields["bw"].setVisible(settings.selection or not settings.adaptive)


class ExperimentControls(_SettingsControls):
    """Sets what is simulated: selection, the range, and how many runs of how many generations."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Experiment")
        self.selection = self.add(check_box("With selection, on a function", self.chooser(_with_selection)))
        self.clamp = self.add(check_box("Clamp to the range", self.chooser(partial(_with_setting, "clamp"))))
        bounds = self.editor(lambda scene, text: scene.with_setting("bounds", split_range(text)))
        self.range = self.add(Field("Range", bounds, width=130))
        self.add_fields("spread", "runs", "generations")
        self.seed = self.add(seed_field(self))

    def show_scene(self, scene: VarianceScene) -> None:
        super().show_scene(scene)
        settings = scene.variance
        self.selection.setChecked(settings.selection)
        self.clamp.setChecked(settings.clamp)
        self.range.show_value(range_text(*settings.bounds))
        self.seed.show_value(scene.seed)
        for widget in (self.clamp, self.range, self.fields["spread"]):
            widget.setVisible(not settings.selection)


class CurvesControls(Section[VarianceScene]):
    """Sets the variance chart's scale, and whether it shows an evolution strategy for comparison."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Curves")
        self.log = self.add(check_box("Log scale", self.chooser(lambda scene, on: scene.with_display(linear=not on))))
        self.strategy = self.add(check_box("Evolution strategy (eq. 23)", self.chooser(_with_strategy_curve)))
        sigma = PARAMETERS["es_sigma"]
        set_sigma = self.editor(lambda scene, value: scene.with_display(es_sigma=sigma.read(value)), "es_sigma")
        self.sigma = self.add(ParameterField(sigma, set_sigma))

    def show_scene(self, scene: VarianceScene) -> None:
        shows_theory = not scene.variance.selection
        sigma = scene.display.es_sigma
        self.log.setChecked(not scene.display.linear)
        self.strategy.setChecked(sigma is not None)
        self.strategy.setVisible(shows_theory)
        self.sigma.setVisible(shows_theory and sigma is not None)
        self.sigma.show_value(sigma or 0.0)


class SelectionProblemControls(ProblemControls[VarianceScene]):
    """Chooses the problem, which the lab needs only with selection."""

    def show_scene(self, scene: VarianceScene) -> None:
        self.setVisible(scene.variance.selection)
        if scene.variance.selection:
            super().show_scene(scene)
            self.start.hide()


CONTROLS = (PresetControls, SelectionProblemControls, ImprovisationControls, CurvesControls, ExperimentControls)
