"""The welded beam, from the side and from its loaded end."""

from hsgui.gui.plots.designs.shapes import rectangle
from hsgui.gui.plots.designs.sketch import Callout, Design, Label, Side, Sketch, Style

NOTE = "Seen from the side and from the end."
_OVERHANG = 14.0  # inches
_END_VIEW = _OVERHANG + 4.5  # where the support's face is in the end view


def sketch(design: Design) -> Sketch:
    """Sketch the bar, its welds and its support, with a dimension for each variable."""
    weld, seam, height, thickness = design.x
    top = height / 2
    support_top = top + weld + 0.8
    weld_fails = design.breaks("shear", "weld fits", "least weld")
    bar_fails = design.breaks("bending", "material", "deflection", "buckling")

    drawing = Sketch(least_size=(27, 14))
    drawing.add("support", rectangle(-seam - 1.2, -support_top, 0, support_top), Style.GROUND)
    drawing.add("bar", rectangle(-seam, -top, _OVERHANG, top), Style.SOLID, bar_fails)
    drawing.add("support's end", rectangle(_END_VIEW - 1.4, -support_top, _END_VIEW, support_top), Style.GROUND)
    drawing.add("bar's end", rectangle(_END_VIEW, -top, _END_VIEW + thickness, top), Style.SOLID, bar_fails)
    for sign in (1, -1):
        edge = sign * top
        toe = sign * (top + weld)
        drawing.add("weld", rectangle(-seam, edge, 0, toe), Style.DARK, weld_fails)
        drawing.add(
            "weld's end", [(_END_VIEW, edge), (_END_VIEW + weld, edge), (_END_VIEW, toe)], Style.DARK, weld_fails
        )
    drawing.add("axis", [(-seam - 1.8, 0), (_OVERHANG + 0.6, 0)], Style.CENTRE_LINE)
    load_tail = (_OVERHANG, top + 2.6)
    drawing.add("load", [load_tail, (_OVERHANG, top)], Style.FORCE)

    weld_label = design.label(0, weld_fails)
    seam_label = design.label(1, design.breaks("shear"))
    height_label = design.label(2, design.breaks("bending", "material", "deflection"))
    thickness_label = design.label(3, design.breaks("bending", "weld fits", "buckling"))
    above = (0, weld + 1.7)
    below = (0, -weld - 1.7)
    drawing.callouts = [
        Callout(weld_label, Side.ABOVE, (_END_VIEW, top), (_END_VIEW + weld, top), above),
        Callout(seam_label, Side.ABOVE, (-seam, top), (0, top), above),
        Callout(height_label, Side.BELOW, (-seam, -top), (-seam, top), (-2.6, 0)),
        Callout(thickness_label, Side.BELOW, (_END_VIEW, -top), (_END_VIEW + thickness, -top), below),
        Callout(Label("load", "6,000", "lb"), Side.ABOVE, load_tail),
        Callout(Label("overhang", "14", "in"), Side.BELOW, (0, -top), (_OVERHANG, -top), below),
    ]
    return drawing
