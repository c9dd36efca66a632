"""Drawing one moment of slow motion over a plot: the dimmed landscape, the trial, and any magnifying lens."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from hsgui.engine.records import TrialRecord
from hsgui.gui.appearance.look import tint
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.base.labels import Labels
from hsgui.gui.plots.base.lens import Focus, Lens
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.map import run_marks
from hsgui.gui.plots.map.story.focus import focus_of, members_involved
from hsgui.gui.plots.map.story.trial import TrialPainter
from hsgui.playback.story.model import Moment
from hsgui.support.numerals import shown

_DIMMING = 0.3  # the opacity of the background colour that dims the landscape
_LENS_OPENING = 0.3  # the share of a stage's motion in which a lens opens or closes
_MOST_TRAILS = 100


class Ground(NamedTuple):
    """How the plot draws what lies beneath a story."""

    landmarks: Callable[[QPainter, View], None]  # such as the optimum
    close_up: Callable[[QPainter, Lens], None]  # the landscape within a lens


class _ShownLens(NamedTuple):
    """A lens that is on show at this moment."""

    lens: Lens
    is_closing: bool  # it belongs to the stage before


def _end_of_previous_stage(moment: Moment) -> Moment:
    return Moment(moment.story, moment.number - 1, progress=1.0)


def story_strength(moment: Moment | None) -> float:
    """Return how far the story has taken over from the ordinary picture: it fades in first, and out last."""
    if moment is None:
        return 0.0
    if moment.gives_outcome:
        return 1 - moment.eased()
    return moment.eased(0, 0.3) if moment.number == 0 else 1.0


def draw_story(painter: QPainter, view: View, moment: Moment, ground: Ground) -> None:
    """Draw the moment. The caller draws the ordinary picture first, as faintly as `story_strength` leaves it."""
    strength = story_strength(moment)
    shown_moment = _end_of_previous_stage(moment) if moment.gives_outcome else moment
    lenses = _lenses(view, moment)
    with faded(painter, strength):
        painter.fillRect(view.area, tint(view.look.theme.paper, _DIMMING))
        ground.landmarks(painter, view)
        present_lens = next((lens for lens, is_closing in lenses if not is_closing), None)
        _draw_action(painter, view, shown_moment, labelled_outside=present_lens)
    for lens, is_closing in lenses:
        _draw_lens(painter, lens, _end_of_previous_stage(moment) if is_closing else moment, ground)


def _lens(view: View, focus: Focus, record: TrialRecord, openness: float) -> Lens:
    return Lens(view, focus, openness, np.array([record.trial.x, *members_involved(view, record)]))


def _lenses(view: View, moment: Moment) -> list[_ShownLens]:
    """Return the last stage's lens if it is still closing, and then this stage's if it has one."""
    earlier = moment.previous_stage
    stage = moment.stage
    old_focus = focus_of(view, earlier)
    focus = focus_of(view, stage)
    opened = 1.0 if focus == old_focus else moment.eased(0, _LENS_OPENING)
    lenses = []
    if old_focus and earlier and earlier.record and opened < 1:
        lenses.append(_ShownLens(_lens(view, old_focus, earlier.record, 1 - opened), is_closing=True))
    if focus and stage.record:
        lenses.append(_ShownLens(_lens(view, focus, stage.record, opened), is_closing=False))
    return [each for each in lenses if each.lens.is_worth_showing]


def _draw_action(painter: QPainter, view: View, moment: Moment, labelled_outside: Lens | None = None) -> None:
    """Draw what happens in the stage. What a lens magnifies is labelled there, and not here as well."""
    stage = moment.stage
    if stage.record is not None:
        labels = Labels(view.look)
        TrialPainter(painter, view, moment, stage.record, labels).draw()
        if labelled_outside is not None:
            labels.drop_within(labelled_outside.source)
        labels.draw(painter, view.area)
    elif stage.memories is not None:
        before, after = map(view.locate, stage.memories)
        now = before + moment.eased() * (after - before)
        pen = view.look.pen(view.look.theme.ink, 1, alpha=0.35)
        for member in run_marks.visibly_moved(before, after)[:_MOST_TRAILS]:
            strokes.line(painter, pen, before[member], now[member])
        run_marks.draw_members(painter, view.look, now)


def _draw_lens(painter: QPainter, lens: Lens, moment: Moment, ground: Ground) -> None:
    """Draw the magnified square, lines from its corners to the inset, and the inset with its content."""
    look = lens.look
    frame = look.pen(look.theme.ink, 1.5)
    source = lens.source.center()
    corners = lens.box.topLeft(), lens.box.topRight(), lens.box.bottomLeft(), lens.box.bottomRight()
    painter.setPen(look.pen(look.theme.ink, 1, alpha=0.45))
    for corner in corners:
        painter.drawLine(source + (corner - lens.box.center()) * (lens.source.width() / lens.box.width()), corner)
    painter.setPen(frame)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(lens.source)
    painter.save()
    painter.translate(lens.box.topLeft())
    painter.setClipRect(lens.area, Qt.ClipOperation.IntersectClip)
    painter.fillRect(lens.area, QColor(look.theme.paper))
    with faded(painter, 1 - _DIMMING):
        ground.close_up(painter, lens)
    ground.landmarks(painter, lens)
    _draw_action(painter, lens, moment)
    painter.restore()
    painter.setPen(frame)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(lens.box)
    _draw_title(painter, lens)


def _draw_title(painter: QPainter, lens: Lens) -> None:
    """Say how much the lens enlarges, just outside it, where no label of its own can be."""
    title = f"magnified {shown(lens.full_zoom, 2)} times"
    width, height = strokes.tag_size(lens.look, title, None)
    has_room_above = lens.box.top() > height
    top = lens.box.top() - height - 1 if has_room_above else lens.box.bottom() + 1
    strokes.draw_tag(painter, lens.look, title, QRectF(lens.box.left(), top, width, height), None)
