"""The playback for each view."""

from typing import Any

from hsgui.playback.base import Playback
from hsgui.playback.compare import ComparePlayback
from hsgui.playback.frame import Frame
from hsgui.playback.niching import NichingPlayback
from hsgui.playback.race import RacePlayback
from hsgui.playback.variance import VariancePlayback
from hsgui.scene.model import SceneT

PLAYBACKS: dict[str, type[Playback[Any]]] = {
    "landscape": RacePlayback,
    "niching": NichingPlayback,
    "variance": VariancePlayback,
    "compare": ComparePlayback,
}


def frame_at(playback: Playback[SceneT], position: int) -> Frame[SceneT]:
    """Return the finished frame at that position, however long that takes."""
    try:
        while not playback.reach(position, seconds=0.1):
            pass
    finally:
        playback.rest()
    return playback.frame()


def playback_for(scene: SceneT) -> Playback[SceneT]:
    """Return a new playback of the right kind, with the scene loaded."""
    playback = PLAYBACKS[scene.view]()
    playback.show(scene)
    return playback
