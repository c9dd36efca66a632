"""The two-loop water network, as a diagram whose pipes are as wide as their diameters."""

import math

from hsgui.gui.plots.designs.shapes import arc, rod
from hsgui.gui.plots.designs.sketch import Design, Label, Sketch, Style, Tag
from hsgui.problems.builtin.network import LEAST_PRESSURE, PIPES

NOTE = "Pipes in inches. A node needs 30 m of pressure."
_NODES = ((1, 0.85), (1, 0), (0, 0), (1, -1), (0, -1), (1, -2), (0, -2))  # the first is the reservoir
_WIDTH_PER_INCH = 1 / 170
_SIDE_ROOM = 0.42  # for the labels, as a share of the loops' width


def _pressure_label(design: Design, node: int) -> Label:
    limit = f"node {node} pressure"
    pressure = LEAST_PRESSURE * (1 - design.g_of(limit))
    if pressure <= 0:
        return Label(f"node {node}", "dry", broken=True)
    rounded_down = math.floor(10 * pressure) / 10  # so that too little never reads as enough
    return Label(f"node {node}", f"{rounded_down:.1f}", "m", design.breaks(limit))


def sketch(design: Design) -> Sketch:
    """Sketch the pipes with their diameters, and the nodes with their pressures."""
    width = min(max(1.9 * design.aspect, 1.0), 5.0)
    nodes = [(x * width, y) for x, y in _NODES]
    drawing = Sketch(least_size=((1 + 2 * _SIDE_ROOM) * width, 3.15))
    for pipe, (first, second) in enumerate(PIPES):
        start = nodes[first]
        end = nodes[second]
        thickness = _WIDTH_PER_INCH * design.x[pipe]
        drawing.add(f"pipe {pipe + 1}", rod(start, end, thickness), Style.SHADED)
        outward = (-1.0, 0.0) if start[0] == 0 else (1.0, 0.0)
        toward = outward if start[0] == end[0] else (0.0, 1.0)
        x = (start[0] + end[0] + toward[0] * thickness) / 2
        y = (start[1] + end[1] + toward[1] * thickness) / 2
        drawing.tags.append(Tag(design.label(pipe), (x, y), "00", toward))
    for number, place in enumerate(nodes, start=1):
        label = Label("", "reservoir") if number == 1 else _pressure_label(design, number)
        drawing.add("node", arc(place, 0.075, points=25), Style.FIXED, label.broken)
        drawing.tags.append(Tag(label, place, "00.0", framed=True))
    return drawing
