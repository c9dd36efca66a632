"""The coil spring, from the side, between a wall and its load."""

import math
from itertools import pairwise

from hsgui.gui.plots.designs.shapes import arc, rectangle, rod
from hsgui.gui.plots.designs.sketch import Callout, Design, Point, Side, Sketch, Style

NOTE = "The grey end turns add weight but do not flex."
_GAP = 0.13  # between turns, as a share of the coil's diameter; the problem leaves it open


def _wire_centre(turn: float, wire: float, coil: float, turns: float) -> Point:
    """Return where the wire is after that many active turns. The closed end turns lie before 0 and after `turns`."""
    along = turn * wire + min(max(turn, 0), turns) * _GAP * coil
    return along, coil * (abs(2 * (turn % 1) - 1) - 0.5)


def _add_wire(drawing: Sketch, wire: float, coil: float, turns: float, broken: bool) -> None:
    """Add each half turn as a rod: first those behind the axis, then those in front."""
    halves = {half / 2 for half in range(-2, math.ceil(2 * turns) + 2)}
    stretches = list(pairwise(sorted(halves | {turns, turns + 1})))
    for in_front in (False, True):
        for start, end in stretches:
            if (start % 1 < 0.5) != in_front:
                continue
            outline = rod(_wire_centre(start, wire, coil, turns), _wire_centre(end, wire, coil, turns), wire)
            if 0 <= start < turns:
                drawing.add("active half turn", outline, Style.SOLID if in_front else Style.SHADED, broken)
            else:
                drawing.add("end half turn", outline, Style.FIXED)


def sketch(design: Design) -> Sketch:
    """Sketch the spring, with dimensions for its wire, its coil and its active turns."""
    wire, coil, turns = design.x
    outside = coil + wire
    margin = 0.16 * outside
    active_end = _wire_centre(turns, wire, coil, turns)[0]
    wall = -1.5 * wire
    plate = active_end + 1.5 * wire
    reach = outside / 2 + margin / 2

    drawing = Sketch(least_size=(1.7, 0.6))
    drawing.add("wall", rectangle(wall - margin, -reach, wall, reach), Style.GROUND)
    _add_wire(drawing, wire, coil, turns, design.breaks("deflection", "shear", "surge"))
    drawing.add("plate", rectangle(plate, -reach, plate + margin / 3, reach), Style.FIXED)
    drawing.add("axis", [(wall - margin, 0), (plate, 0)], Style.CENTRE_LINE)
    drawing.add("load", [(plate + 3 * margin, 0), (plate + margin / 3, 0)], Style.FORCE)
    cut = _wire_centre(math.floor(turns / 2), wire, coil, turns)[0]
    drawing.add("wire section", arc((cut, coil / 2), wire / 2), Style.DARK)

    wire_label = design.label(0, design.breaks("shear"))
    coil_label = design.label(1, design.breaks("diameter"))
    turns_label = design.label(2, design.breaks("deflection", "surge"))
    above = (0, wire / 2 + margin)
    drawing.callouts = [
        Callout(wire_label, Side.ABOVE, (cut - wire / 2, coil / 2), (cut + wire / 2, coil / 2), above),
        Callout(coil_label, Side.ABOVE, (-wire, -coil / 2), (-wire, coil / 2), (-wire / 2 - 1.8 * margin, 0)),
        Callout(turns_label, Side.BELOW, (0, -outside / 2), (active_end, -outside / 2), (0, -margin)),
    ]
    return drawing
