"""The speed reducer: the upper half of its gears, over a section through its shafts and bearings."""

import math

import numpy as np

from hsgui.gui.plots.designs.shapes import arc, driven_gear, gear, rectangle
from hsgui.gui.plots.designs.sketch import Callout, Design, Side, Sketch, Style
from hsgui.support.arrays import Floats

NOTE = "Half of the gears, over a section of the box."
_RATIO = 3  # the wheel's teeth for each of the pinion's, which the problem's constants assume
_WALL = 1.3  # the thickness of the housing and the width of a bearing, in cm
_STUB = 1.3  # how far a shaft stands out of the housing
_TOOTH_LIMITS = ("tooth bending", "tooth contact", "size", "least face", "most face")


def _upper_half(outline: Floats, level: float) -> Floats:
    return np.column_stack([outline[:, 0], np.maximum(outline[:, 1], level)])


def _add_housing(drawing: Sketch, ends: tuple[float, float], step: float, spans: tuple[float, float]) -> None:
    """Add a box whose walls pass through the bearings. Its depth changes at `step`, from one shaft's to the other's."""
    for name, style, growth in (("housing", Style.GROUND, _WALL / 2), ("inside", Style.HOLE, -_WALL / 2)):
        left = ends[0] - growth
        right = ends[1] + growth
        first = spans[0] / 2 + growth
        second = spans[1] / 2 + growth
        upper = [(left, first), (step, first), (step, second), (right, second)]
        drawing.add(name, upper + [(x, -y) for x, y in reversed(upper)], style)


def _add_shaft(drawing: Sketch, number: int, x: float, span: float, diameter: float, broken: bool) -> None:
    """Add a shaft in section, with its two bearings `span` apart."""
    radius = diameter / 2
    end = (span + _WALL) / 2 + _STUB
    for y in (-span / 2, span / 2):
        bearing = rectangle(x - radius - _WALL, y - _WALL / 2, x + radius + _WALL, y + _WALL / 2)
        drawing.add(f"bearing {number}", bearing, Style.FIXED)
        for side in (-1, 1):
            drawing.add("ball", arc((x + side * (radius + _WALL / 2), y), 0.33 * _WALL, points=17), Style.DARK)
    drawing.add(f"shaft {number}", rectangle(x - radius, -end, x + radius, end), Style.SOLID, broken)


def sketch(design: Design) -> Sketch:
    """Sketch the two gears, their shafts and the housing, with a dimension for each variable."""
    face, module, teeth = design.x[:3]
    spans = (design.x[3], design.x[4])
    diameters = design.x[5:]
    radii = (module * teeth / 2, _RATIO * module * teeth / 2)
    centres = (-radii[0], radii[1])  # the gears meet at x = 0
    ends = (-2 * radii[0] - module - _WALL, 2 * radii[1] + module + _WALL)
    level = max(spans) / 2 + _WALL / 2 + _STUB + 1.5  # of the shafts in the upper view
    teeth_fail = design.breaks(*_TOOTH_LIMITS)

    drawing = Sketch(least_size=(57, 34))
    _add_housing(drawing, ends, 0.0, spans)
    pinion = gear((centres[0], level), teeth, module)
    wheel = driven_gear((centres[1], level), _RATIO * teeth, module)
    drawing.add("wheel", _upper_half(wheel, level), Style.SHADED, teeth_fail)
    drawing.add("pinion", _upper_half(pinion, level), Style.SHADED, teeth_fail)
    for index, (x, radius, span, diameter) in enumerate(zip(centres, radii, spans, diameters, strict=True)):
        number = index + 1
        sags = design.breaks(f"shaft {number} sag")
        too_short = design.breaks(f"shaft {number} fit")
        too_thin = sags or design.breaks(f"shaft {number} stress")
        section = rectangle(x - radius, -face / 2, x + radius, face / 2)
        drawing.add(f"gear {number} in section", section, Style.SHADED, teeth_fail)
        _add_shaft(drawing, number, x, span, diameter, too_thin or too_short)
        drawing.add("shaft's end", arc((x, level), diameter / 2, 0, math.pi), Style.SOLID, too_thin or too_short)
        drawing.add("pitch circle", arc((x, level), radius, 0, math.pi), Style.CENTRE_LINE)
        foot = -(span + _WALL) / 2 - _STUB
        drawing.add("axis", [(x, foot), (x, level + diameter)], Style.CENTRE_LINE)

        outward = _WALL / 2 + 1.4 if index else -_WALL / 2 - 1.4
        span_label = design.label(3 + index, sags or too_short)
        diameter_label = design.label(5 + index, too_thin)
        drawing.callouts += [
            Callout(span_label, Side.BELOW, (ends[index], -span / 2), (ends[index], span / 2), (outward, 0)),
            Callout(diameter_label, Side.BELOW, (x - diameter / 2, foot), (x + diameter / 2, foot), (0, -1.1)),
        ]

    crest = level + radii[1]  # a tooth stands one module above the pitch circle
    face_x = radii[1] / 3
    module_label = design.label(1, teeth_fail)
    teeth_label = design.label(2, design.breaks("tooth bending", "tooth contact", "size"))
    face_label = design.label(0, design.breaks("tooth bending", "tooth contact", "least face", "most face"))
    drawing.callouts += [
        Callout(face_label, Side.BELOW, (face_x, -face / 2), (face_x, face / 2)),
        Callout(module_label, Side.ABOVE, (centres[1], crest), (centres[1], crest + module), (0.6 * radii[1], 0)),
        Callout(teeth_label, Side.ABOVE, (centres[0], level + radii[0])),
    ]
    return drawing
