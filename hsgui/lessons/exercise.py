"""The scene that an exercise opens with: a finished run, with sliders to try and a tally to read."""

import re
from dataclasses import replace

from hsgui.algorithms.core.parameters import Parameter
from hsgui.lessons.lesson import Step
from hsgui.scene.model import Scene
from hsgui.scene.views import RaceScene, TimelineScene, VarianceScene

MOST_CONTROLS = 3  # the sliders that a slide has room for


def adjustable(scene: Scene) -> dict[str, Parameter]:
    """Return the parameters that a slide can have sliders for, by name. A study has none."""
    if not isinstance(scene, TimelineScene):
        return {}
    return {parameter.name: parameter for parameter in scene.settings()}


def opening_scene_of(step: Step) -> Scene | None:
    """Return the scene as the step first shows it.

    An exercise's run is finished, so that a slider shows a new outcome at once. If its author chose no sliders or no
    panels, it gets the usual ones.
    """
    scene = step.scene
    if step.kind != "exercise" or not isinstance(scene, TimelineScene):
        return scene
    if not scene.display.controls:
        scene = scene.with_display(controls=_usual_controls(scene, f"{step.text} {step.question}"))
    # Hundreds of runs of the user's own code must be asked for.
    if not scene.display.panels and isinstance(scene, RaceScene) and not scene.runs_python:
        scene = scene.with_display(seeds=True)
    _, last = scene.position_range()
    return replace(scene, position=last)


def _usual_controls(scene: Scene, task: str) -> tuple[str, ...]:
    """Choose the parameters that the task names, or else the first few."""
    offered = adjustable(scene)
    named = [name for name, each in offered.items() if re.search(rf"(?<!\w){re.escape(each.label)}(?!\w)", task)]
    left_out = ["hms"]
    if isinstance(scene, VarianceScene):  # only one of the two sets the lab's bandwidth
        left_out.append("bw" if scene.variance.adaptive else "k")
    others = [name for name in offered if name not in left_out]
    chosen = named or others or list(offered)
    return tuple(chosen[:MOST_CONTROLS])
