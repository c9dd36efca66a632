"""A step's own settings: whether the scene on show still has them, and the way back to them."""

from dataclasses import replace

from hsgui.scene.model import Scene


def is_same_run(scene: Scene, original: Scene) -> bool:
    """Return whether the two scenes give the same results, however each is being watched."""
    watched_alike = replace(
        scene,
        title=original.title,
        position=original.position,
        speed=original.speed,
        display=original.display,
        pins=original.pins,
        pinned=original.pinned,
    )
    return watched_alike == original


def restored(scene: Scene, original: Scene) -> Scene:
    """Return `original` at the speed of `scene`, and at the same generation. A finished run stays finished."""
    if "film" not in original.exports:  # a study has no timeline
        return original
    first, last = original.timeline()
    generations = max(0, scene.position - scene.timeline()[0]) / scene.generation_length
    position = last if scene.finished else min(first + round(generations * original.generation_length), last)
    return replace(original, position=position, speed=scene.speed)
