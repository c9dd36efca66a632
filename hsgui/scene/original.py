"""A lesson step's own settings: whether the scene on show still has them, and the way back to them."""

from dataclasses import replace

from hsgui.scene.model import Scene
from hsgui.scene.views import TimelineScene


def is_same_run(scene: Scene, original: Scene) -> bool:
    """Return whether the two scenes give the same results, however each is being watched."""
    watched_alike = replace(
        scene,
        title=original.title,
        position=original.position,
        speed=original.speed,
        display=original.display,
        unused_keys=original.unused_keys,
    )
    if isinstance(watched_alike, TimelineScene) and isinstance(original, TimelineScene):
        watched_alike = replace(watched_alike, pinned=original.pinned)
    return watched_alike == original


def restored(scene: Scene, original: Scene) -> Scene:
    """Return `original` at the speed of `scene`, and at the same generation. A finished run stays finished."""
    if not (isinstance(scene, TimelineScene) and isinstance(original, TimelineScene)):
        return original
    first, last = original.position_range()
    if scene.finished:
        return replace(original, position=last, speed=scene.speed)
    first_of_scene, _ = scene.position_range()
    generations = max(0, scene.position - first_of_scene) / scene.generation_length
    position = min(first + round(generations * original.generation_length), last)
    return replace(original, position=position, speed=scene.speed)
