"""Which part of a plot a stage is about, and whether that is too small to see without a lens."""

import numpy as np

from hsgui.algorithms.core.search import NOBODY
from hsgui.engine.records import TrialRecord
from hsgui.gui.plots.base.lens import Focus
from hsgui.gui.plots.base.story_view import View
from hsgui.playback.story.model import Act, StoryStage
from hsgui.support.arrays import Floats

SMALLEST_SEEN = 60  # pixels: the width of a window, the radius of a circle, or the reach of a group of points
_TOUCHING = 22  # pixels between two marks
_ROOM_FOR_THREE_LABELS = 130  # pixels
_SMALLEST_MAGNIFIED = 1e-9  # pixels; anything less is rounding error
_NEIGHBOURHOOD = (Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN)


def window_anchor(record: TrialRecord, j: int, value: float) -> Floats:
    """Return the point at which variable j's window is drawn: level with its donor, if it has one."""
    donor = record.trial.origins["donor"][j]
    point = np.array(record.trial.x if donor == NOBODY else record.before.memory[donor])
    point[j] = value
    return point


def radii_in_pixels(view: View, centre: Floats, radius: float) -> Floats:
    """Return a circle's half width and half height."""
    across, up = np.abs(view.locate(centre + radius) - view.locate(centre))[0]
    return np.array([across, up if len(view.variables) > 1 else across])


def _is_too_small(view: View, pixels: float, smallest: float = SMALLEST_SEEN) -> bool:
    return _SMALLEST_MAGNIFIED < pixels < smallest * view.look.scale


def _around(view: View, points: list[Floats], smallest: float = SMALLEST_SEEN) -> Focus | None:
    """Frame the points, if they are apart and yet too close together to be seen so."""
    spots = view.locate(np.array(points))
    low = spots.min(axis=0)
    high = spots.max(axis=0)
    reach = float((high - low).max())
    if not _is_too_small(view, reach, smallest):
        return None
    x, y = ((low + high) / 2).tolist()
    return Focus(x, y, reach / 2)


def members_involved(view: View, record: TrialRecord) -> list[Floats]:
    """Return the donors of the variables on show, the rival, and any member that is replaced."""
    trial = record.trial
    members = [trial.rival, trial.slot, *trial.origins["donor"][list(view.variables)]]
    return [record.before.memory[member] for member in members if member != NOBODY]


def focus_of(view: View, stage: StoryStage | None) -> Focus | None:
    """Return the part of the view that must be magnified during a stage, if any must."""
    if stage is None or stage.record is None:
        return None
    record = stage.record
    trial = stage.record.trial
    if stage.act in _NEIGHBOURHOOD or (stage.act is Act.VERDICT and record.met_neighbours):
        x, y = view.locate(trial.x)[0].tolist()
        radius = float(radii_in_pixels(view, trial.x, trial.radius).max())
        return Focus(x, y, radius) if _is_too_small(view, radius) else None
    if stage.act is Act.ADJUST:
        return _around_adjustment(view, record, stage.index)
    if stage.bandwidth is not None:
        centre = record.before.memory.mean(axis=0)
        return _around(view, [centre - stage.bandwidth, centre + stage.bandwidth, *record.before.memory])
    return _around_trial(view, record, stage.act)


def _around_adjustment(view: View, record: TrialRecord, j: int) -> Focus | None:
    """Frame the window in which variable j is adjusted, if it is too small to be seen."""
    origin = record.trial.origins[j]
    reach = max(origin["window"], abs(origin["step"]))
    points = [window_anchor(record, j, origin["base"] + offset) for offset in (0, reach)]
    centre, end = view.locate(np.array(points))
    half = abs(float((end - centre)[view.variables.index(j)]))
    return Focus(float(centre[0]), float(centre[1]), half) if _is_too_small(view, 2 * half) else None


def _around_trial(view: View, record: TrialRecord, act: Act) -> Focus | None:
    """Frame the candidate with the points that it is made from or compared with, if they are too close together."""
    trial = record.trial
    arrow_ends = [end for _, tail, head in trial.arrows for end in (tail, head)]
    if record.before.algorithm.narration.valley_test(trial) is not None:
        return _around(view, arrow_ends, _ROOM_FOR_THREE_LABELS)
    if act in (Act.COMPARE, Act.VERDICT):
        judged = [record.before.memory[member] for member in (trial.rival, trial.slot) if member != NOBODY]
        if contest := _around(view, [trial.x, *judged]):
            return contest
    if whole := _around(view, [trial.x, *arrow_ends, *members_involved(view, record)]):
        return whole
    if act is Act.MOVE:
        return _around(view, [trial.x, trial.origins["base"]], _TOUCHING)
    return None
