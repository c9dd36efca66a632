"""The playback for each view."""

from hsgui.scene.compare.playback import ComparePlayback
from hsgui.scene.frame import Frame, Playback
from hsgui.scene.model import Scene
from hsgui.scene.niching_playback import NichingPlayback
from hsgui.scene.race_playback import RacePlayback
from hsgui.scene.variance_playback import VariancePlayback

PLAYBACKS: dict[str, type[Playback]] = {
    "landscape": RacePlayback,
    "niching": NichingPlayback,
    "variance": VariancePlayback,
    "compare": ComparePlayback,
}


def frame_at(playback: Playback, position: int) -> Frame:
    try:
        while not playback.reach(position, 0.1):
            pass
    finally:
        playback.rest()
    return playback.frame()


def playback_for(scene: Scene) -> Playback:
    playback = PLAYBACKS[scene.view]()
    playback.show(scene)
    return playback
