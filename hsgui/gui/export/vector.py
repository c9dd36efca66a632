"""A stage as SVG or PDF, with real lines and text."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree as tree

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QSizeF
from PySide6.QtGui import QPageSize, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from hsgui import __version__
from hsgui.gui.appearance.look import FONT_FAMILY
from hsgui.gui.export.renderer import Renderer, painting

_FONTS = f"{FONT_FAMILY}, Helvetica, Arial, sans-serif"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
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
    width, height = map(str, renderer.options.size)
    root = tree.Element("svg", xmlns=_SVG, version="1.1", width=width, height=height, viewBox=f"0 0 {width} {height}")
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


def pdf(renderer: Renderer, title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(72)  # a pixel is a point, as a page's size is a whole number of those
    page = QPageSize(QSizeF(*renderer.options.size), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    writer.setPageSize(page)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator(f"hsgui {__version__}")
    renderer.paint(writer)
    return bytes(buffer.data().data())
