"""The pressure vessel, cut along its axis."""

import math

import numpy as np

from hsgui.gui.plots.designs.shapes import arc, rectangle
from hsgui.gui.plots.designs.sketch import Callout, Design, Label, Side, Sketch, Style

NOTE = "Walls are drawn four times too thick."
_MAGNIFICATION = 4


def sketch(design: Design) -> Sketch:
    """Sketch the shell and its two heads, with a label for each variable and for the volume."""
    shell = _MAGNIFICATION * design.x[0]
    head = _MAGNIFICATION * design.x[1]
    radius, length = design.x[2:]
    half = length / 2
    margin = 0.05 * (length + 2 * radius)
    volume = math.pi * radius**2 * (length + 4 / 3 * radius)

    drawing = Sketch(least_size=(290, 112))
    inside = np.concatenate(
        [arc((-half, 0), radius, math.pi / 2, math.pi), arc((half, 0), radius, -math.pi / 2, math.pi)]
    )
    drawing.add("contents", inside, Style.CONTENTS, design.breaks("volume"))
    for sign in (-1, 1):
        wall = rectangle(-half, sign * radius, half, sign * (radius + shell))
        drawing.add("shell", wall, Style.SHADED, design.breaks("shell stress"))
        inner, outer = (arc((sign * half, 0), r, -sign * math.pi / 2, math.pi) for r in (radius, radius + head))
        drawing.add("head", np.concatenate([inner, outer[::-1]]), Style.SHADED, design.breaks("head stress"))
        drawing.add("seam", [(sign * half, -radius), (sign * half, radius)], Style.THIN_LINE)
    tip = half + radius + head + margin / 2
    drawing.add("axis", [(-tip, 0), (tip, 0)], Style.CENTRE_LINE)

    on_head = (radius + head / 2) / math.sqrt(2)
    underside = -radius - shell
    volume_label = Label("volume", f"{volume:,.0f}", "in³", design.breaks("volume"))
    length_label = design.label(3, design.breaks("length"))
    drawing.callouts = [
        Callout(design.label(0, design.breaks("shell stress")), Side.ABOVE, (-0.8 * half, radius + shell / 2)),
        Callout(design.label(1, design.breaks("head stress")), Side.ABOVE, (half + on_head, on_head)),
        Callout(design.label(2), Side.BELOW, (-half, -radius), (-half, 0), (-radius - head - margin, 0)),
        Callout(length_label, Side.BELOW, (-half, underside), (half, underside), (0, -margin)),
        Callout(volume_label, Side.ABOVE, (0.1 * half, radius / 2)),
    ]
    return drawing
