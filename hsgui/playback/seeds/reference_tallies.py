"""The tally of each pinned or previous setting, to compare with that of the scene."""

from collections.abc import Sequence
from dataclasses import replace

from hsgui.engine.plan import AlgorithmConfig
from hsgui.playback.seeds.tally import Medians, PeaksHeld, Successes, Tally, Wins
from hsgui.scene.views import RaceScene
from hsgui.support.numerals import counted


def scene_with_reference(scene: RaceScene, reference: AlgorithmConfig) -> RaceScene:
    """Return the scene with the reference in focus, in place of a racer.

    That is a racer of the same algorithm if there is one, and the racer in focus where there is a choice.
    """
    same_algorithm = [index for index, config in enumerate(scene.configs) if config.name == reference.name]
    place = scene.focus if scene.focus in same_algorithm or not same_algorithm else same_algorithm[0]
    configs = (*scene.configs[:place], reference, *scene.configs[place + 1 :])
    return replace(scene, configs=configs).with_display(focus=place + 1)


def tally_in_brief(tallies: Sequence[Tally], racer: int, replaced: str) -> str:
    """Say in a few words how one racer did, in the measure that the scene's own tally shows.

    `replaced` is the label of the racer whose place it took.
    """
    match tallies:
        case (Wins() as wins, *_):
            return f"wins {wins.counts[racer]} of {wins.runs} in place of {replaced}"
        case (Successes() as successes, Medians() as medians):
            return f"{successes.counts[racer]} of {successes.runs}, median {medians.numerals[racer]}"
        case (Medians() as medians,):
            return f"median {medians.numerals[racer]}"
        case (PeaksHeld() as held, *_):
            return f"holds {held.means[racer]:.1f} of {counted(held.peaks, 'peak')} on average"
    return ""
