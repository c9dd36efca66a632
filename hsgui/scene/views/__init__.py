"""The scene of each view. Code that needs a field asks for the class that has it.

    Scene
    ├─ AlgorithmScene    algorithms, a budget and a threshold: CompareScene, and every RaceScene
    └─ TimelineScene     a timeline, pins and a previous curve: VarianceScene, and every RaceScene

A RaceScene is a LandscapeScene or a NichingScene.
"""

from hsgui.scene.model import Scene
from hsgui.scene.views.algorithms import AlgorithmScene
from hsgui.scene.views.compare import CompareScene
from hsgui.scene.views.landscape import LandscapeScene
from hsgui.scene.views.niching import NichingScene
from hsgui.scene.views.race import RaceScene
from hsgui.scene.views.timeline import TimelineScene
from hsgui.scene.views.variance import VarianceScene

__all__ = [
    "VIEWS",
    "AlgorithmScene",
    "CompareScene",
    "LandscapeScene",
    "NichingScene",
    "RaceScene",
    "TimelineScene",
    "VarianceScene",
]

VIEWS: dict[str, type[Scene]] = {
    "landscape": LandscapeScene,
    "niching": NichingScene,
    "variance": VarianceScene,
    "compare": CompareScene,
}
