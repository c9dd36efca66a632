"""A stage as SVG or PDF, with real lines and text."""

import math
import re
from collections.abc import Iterator
from xml.etree import ElementTree as tree

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QSizeF
from PySide6.QtGui import QPageSize, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from hsgui import __version__
from hsgui.gui.appearance.look import FONT_FAMILY, POINTS_PER_PIXEL
from hsgui.gui.export.renderer import Renderer, painting

_FONTS = f"{FONT_FAMILY}, Helvetica, Arial, sans-serif"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PAGE_BOX = re.compile(rb"(/(?:Media|Crop|Bleed|Trim|Art)Box \[)([^\]]*)")
_MILLIMETRES_IN_A_POINT = 25.4 / 72
_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
tree.register_namespace("xlink", _XLINK)


def _shown_widgets(widget: QWidget) -> Iterator[QWidget]:
    """From the back to the front."""
    yield widget
    for child in widget.children():
        if isinstance(child, QWidget) and child.isVisible() and not child.isWindow() and not child.size().isEmpty():
            yield from _shown_widgets(child)


def _drawn_alone(widget: QWidget, prefix: str) -> list[tree.Element]:
    """Qt's SVG writer puts the clipping of a child widget in the wrong place, so each widget is drawn by itself."""
    buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # SVG Tiny cannot clip
    generator.setOutputDevice(buffer)
    generator.setResolution(widget.logicalDpiY())
    generator.setSize(widget.size())
    with painting(generator) as painter:
        QWidget.render(widget, painter, QPoint(), renderFlags=QWidget.RenderFlag(0))
    root = tree.fromstring(_NOT_XML.sub("", bytes(buffer.data().data()).decode()))
    for element in reversed(list(root.iter())):
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        element[:] = [child for child in element if len(child) or child.tag not in ("g", "defs", "title", "desc")]
        for name, value in element.items():
            if name == "id":
                element.set(name, prefix + value)
            elif name == "font-family":
                element.set(name, _FONTS)
            elif value.startswith("url(#"):
                element.set(name, value.replace("#", f"#{prefix}"))
    return list(root)


def svg(renderer: Renderer, title: str) -> bytes:
    page = renderer.options.page
    room = (page.width / POINTS_PER_PIXEL, page.height / POINTS_PER_PIXEL) if page else renderer.options.size
    width, height = (f"{side:g}" for side in room)
    root = tree.Element("svg", xmlns=_SVG, version="1.1", width=width, height=height, viewBox=f"0 0 {width} {height}")
    if page is not None:
        root.set("width", f"{page.width * _MILLIMETRES_IN_A_POINT:g}mm")
        root.set("height", f"{page.height * _MILLIMETRES_IN_A_POINT:g}mm")
    tree.SubElement(root, "title").text = _NOT_XML.sub("", title)
    definitions = tree.SubElement(root, "defs")
    tree.SubElement(root, "rect", width=width, height=height, fill=renderer.options.theme.paper)
    for number, widget in enumerate(_shown_widgets(renderer.stage)):
        if parts := _drawn_alone(widget, f"w{number}-"):
            corner = widget.mapTo(renderer.stage, QPoint())
            group = tree.SubElement(root, "g", transform=f"translate({corner.x()} {corner.y()})")
            group.extend(parts)
            # Only what scrolls is cut at its edge. Elsewhere a fallback font may need a little more room.
            if isinstance(widget.parent(), QAbstractScrollArea):
                edge = tree.SubElement(definitions, "clipPath", id=f"w{number}")
                tree.SubElement(edge, "rect", width=str(widget.width()), height=str(widget.height()))
                group.set("clip-path", f"url(#w{number})")
    return tree.tostring(root, "utf-8", xml_declaration=True)


def _with_page_size(content: bytes, width: float, height: float) -> bytes:
    """Trim a PDF's page to a size that Qt would round to whole points. Every byte keeps its offset in the file."""
    corners = f"0 0 {width:.3f} {height:.3f}".encode()
    return _PAGE_BOX.sub(lambda box: box[1] + corners.ljust(len(box[2])), content)


def pdf(renderer: Renderer, title: str) -> bytes:
    figure = renderer.options.page
    width, height = (figure.width, figure.height) if figure else renderer.options.size
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(72)  # a pixel is a point, as a page's size is a whole number of those
    page = QPageSize(
        QSizeF(math.ceil(width), math.ceil(height)), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch
    )
    writer.setPageSize(page)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator(f"hsgui {__version__}")
    if figure is None:
        renderer.paint(writer)
        return bytes(buffer.data().data())
    renderer.paint(writer, POINTS_PER_PIXEL, top=math.ceil(height) - height)  # the page is trimmed at the top
    return _with_page_size(bytes(buffer.data().data()), width, height)
