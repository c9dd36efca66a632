"""The compound gear train, along its shafts. Lengths are in modules, so a gear's pitch diameter equals its teeth."""

from hsgui.gui.plots.designs.shapes import arc, driven_gear, gear
from hsgui.gui.plots.designs.sketch import Callout, Design, Side, Sketch, Style
from hsgui.support.numerals import digits_to_tell_apart, shown

NOTE = "A drives C. B is on C’s shaft, and drives D."
_WANTED_RATIO = 6.931
_SHAFT_RADIUS = 1.4


def sketch(design: Design) -> Sketch:
    """Sketch the four gears on their three shafts, with a remark on the ratio that they give."""
    a, b, c, d = design.x
    middle = 0.0
    first = middle - (a + c) / 2
    last = middle + (b + d) / 2

    drawing = Sketch(least_size=(104, 52))
    drawing.add("gear A", gear((first, 0), a, 1), Style.SHADED)
    drawing.add("gear C", driven_gear((middle, 0), c, 1), Style.SHADED)
    drawing.add("gear B", gear((middle, 0), b, 1), Style.CLEAR)
    drawing.add("gear D", driven_gear((last, 0), d, 1), Style.CLEAR)
    shafts = (first, middle, middle, last)
    sides = (Side.ABOVE, Side.BELOW, Side.ABOVE, Side.BELOW)
    for j, (teeth, shaft, side) in enumerate(zip(design.x, shafts, sides, strict=True)):
        drawing.add("pitch circle", arc((shaft, 0), teeth / 2), Style.CENTRE_LINE)
        drawing.callouts.append(Callout(design.label(j), side, (shaft, side.value * teeth / 2)))
    drawing.add("line of centres", [(first - a / 2 - 3, 0), (last + d / 2 + 3, 0)], Style.CENTRE_LINE)
    for shaft in (first, middle, last):
        drawing.add("hub", arc((shaft, 0), 2 * _SHAFT_RADIUS), Style.FIXED)
        drawing.add("shaft", arc((shaft, 0), _SHAFT_RADIUS), Style.DARK)

    ratio = c * d / (a * b)
    digits = max(digits_to_tell_apart(ratio, _WANTED_RATIO), 5)
    drawing.remark = f"The ratio is {shown(ratio, digits)}. The aim is {_WANTED_RATIO}."
    return drawing
