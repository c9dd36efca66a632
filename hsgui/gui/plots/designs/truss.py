"""The ten-bar truss, on its wall and under its two loads."""

import math

from hsgui.gui.plots.designs.shapes import arc, rectangle, rod
from hsgui.gui.plots.designs.sketch import Callout, Design, Label, Side, Sketch, Style, Tag
from hsgui.problems.builtin.truss import BARS, JOINTS, LOADED

NOTE = "Areas in square inches. Joints may move 2 in."
_THICKNESS = 4.2  # times the side of a square bar of that area
_MOST_MOVEMENT = 2.0  # inches
_FREE_JOINTS = 4
_LOAD_LENGTH = 62


def sketch(design: Design) -> Sketch:
    """Sketch the bars with their areas, and say how far each loaded joint moves."""
    drawing = Sketch(least_size=(840, 452))
    drawing.add("wall", rectangle(-30, -30, 0, 390), Style.GROUND)
    for bar, (first, second) in reversed(list(enumerate(BARS))):  # the diagonals go behind
        start = JOINTS[first]
        end = JOINTS[second]
        overstressed = design.breaks(f"bar {bar + 1} stress")
        is_diagonal = start[0] != end[0] and start[1] != end[1]
        outline = rod(start, end, _THICKNESS * math.sqrt(design.x[bar]))
        drawing.add(f"bar {bar + 1}", outline, Style.SHADED if is_diagonal else Style.SOLID, overstressed)
        share = 0.27 if is_diagonal else 0.5  # diagonals cross at their middles
        place = (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))
        drawing.tags.append(Tag(design.label(bar, overstressed), place, "00.0", framed=True))
    for joint, (x, y) in enumerate(JOINTS):
        sag = f"joint {joint + 1} sag"
        sway = f"joint {joint + 1} sway"
        moves_too_far = joint < _FREE_JOINTS and design.breaks(sag, sway)
        drawing.add("joint", arc((x, y), 14, points=25), Style.FIXED, moves_too_far)
        drawing.add("pin", arc((x, y), 4, points=13), Style.DARK, moves_too_far)
        if joint in LOADED:
            drawing.add("load", [(x, y - 14), (x, y - _LOAD_LENGTH)], Style.FORCE)
            movement = _MOST_MOVEMENT * (1 + design.g_of(sag))
            label = Label(f"joint {joint + 1}", f"{movement:.2f}", "in down", design.breaks(sag))
            drawing.callouts.append(Callout(label, Side.BELOW, (x, y - _LOAD_LENGTH)))
    return drawing
