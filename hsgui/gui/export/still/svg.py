"""Drawing a stage as SVG, with real lines and text."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree as tree

from PySide6.QtCore import QBuffer, QPoint
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from hsgui.gui.appearance.look import FONT_FAMILY, POINTS_PER_PIXEL
from hsgui.gui.export.renderer import PictureOptions, Renderer, painting

_FONTS = f"{FONT_FAMILY}, Helvetica, Arial, sans-serif"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # characters that XML forbids
_USELESS_WITHOUT_CHILDREN = ("g", "defs", "title", "desc")
_MILLIMETRES_IN_A_POINT = 25.4 / 72
_SVG_NAMESPACE = "http://www.w3.org/2000/svg"
tree.register_namespace("xlink", "http://www.w3.org/1999/xlink")


def as_svg(renderer: Renderer, title: str) -> bytes:
    """Return what the renderer shows as an SVG file.

    Qt's SVG writer puts the clipping of a child widget in the wrong place, so each widget is drawn by itself.
    """
    width, height = _view_size(renderer.options)
    view_box = f"0 0 {width} {height}"
    root = tree.Element("svg", xmlns=_SVG_NAMESPACE, version="1.1", width=width, height=height, viewBox=view_box)
    page = renderer.options.page
    if page is not None:
        root.set("width", f"{page.width * _MILLIMETRES_IN_A_POINT:g}mm")
        root.set("height", f"{page.height * _MILLIMETRES_IN_A_POINT:g}mm")
    tree.SubElement(root, "title").text = _NOT_XML.sub("", title)
    definitions = tree.SubElement(root, "defs")
    tree.SubElement(root, "rect", width=width, height=height, fill=renderer.options.theme.paper)
    for number, widget in enumerate(_visible_widgets(renderer.stage)):
        elements = _elements_of(widget, id_prefix=f"w{number}-")
        if not elements:
            continue
        corner = widget.mapTo(renderer.stage, QPoint())
        group = tree.SubElement(root, "g", transform=f"translate({corner.x()} {corner.y()})")
        group.extend(elements)
        # Only what scrolls is cut at its edge. Elsewhere a fallback font may need a little more room.
        if isinstance(widget.parent(), QAbstractScrollArea):
            edge = tree.SubElement(definitions, "clipPath", id=f"w{number}")
            tree.SubElement(edge, "rect", width=str(widget.width()), height=str(widget.height()))
            group.set("clip-path", f"url(#w{number})")
    return tree.tostring(root, "utf-8", xml_declaration=True)


def _view_size(options: PictureOptions) -> tuple[str, str]:
    """Return the picture's width and height in the stage's pixels, written for SVG."""
    page = options.page
    width, height = (page.width / POINTS_PER_PIXEL, page.height / POINTS_PER_PIXEL) if page else options.size
    return f"{width:g}", f"{height:g}"


def _visible_widgets(widget: QWidget) -> Iterator[QWidget]:
    """Yield the widget and all that are visible within it, from the back to the front."""
    yield widget
    for child in widget.children():
        if isinstance(child, QWidget) and child.isVisible() and not child.isWindow() and not child.size().isEmpty():
            yield from _visible_widgets(child)


def _elements_of(widget: QWidget, id_prefix: str) -> list[tree.Element]:
    """Draw a widget without its children, and return the SVG elements that Qt writes for it."""
    buffer = QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # SVG Tiny cannot clip
    generator.setOutputDevice(buffer)
    generator.setResolution(widget.logicalDpiY())
    generator.setSize(widget.size())
    with painting(generator) as painter:
        QWidget.render(widget, painter, QPoint(), renderFlags=QWidget.RenderFlag(0))
    text = bytes(buffer.data().data()).decode()
    root = tree.fromstring(_NOT_XML.sub("", text))
    for element in reversed(list(root.iter())):  # children first, so that a group left empty is dropped in its turn
        _tidy(element, id_prefix)
    return list(root)


def _tidy(element: tree.Element, id_prefix: str) -> None:
    """Fit an element for the whole picture: drop its empty children, make its ids unique, and add fallback fonts."""
    element.tag = element.tag.removeprefix(f"{{{_SVG_NAMESPACE}}}")
    element[:] = [child for child in element if len(child) or child.tag not in _USELESS_WITHOUT_CHILDREN]
    for name, value in element.items():
        if name == "id":
            element.set(name, id_prefix + value)
        elif name == "font-family":
            element.set(name, _FONTS)
        elif value.startswith("url(#"):
            element.set(name, value.replace("#", f"#{id_prefix}"))
