"""The playback for each view."""

from typing import Any

from hsgui.playback.compare import ComparePlayback
from hsgui.playback.frame import Frame, Playback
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
    try:
        while not playback.reach(position, 0.1):
            pass
    finally:
        playback.rest()
    return playback.frame()


def playback_for(scene: SceneT) -> Playback[SceneT]:
    playback = PLAYBACKS[scene.view]()
    playback.show(scene)
    return playback
