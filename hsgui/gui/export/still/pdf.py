"""Drawing a stage as PDF, with real lines and text."""

import math
import re

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPdfWriter

from hsgui import __version__
from hsgui.gui.appearance.look import POINTS_PER_PIXEL
from hsgui.gui.export.renderer import Renderer

_PAGE_BOX = re.compile(rb"(?P<opening>/(?:Media|Crop|Bleed|Trim|Art)Box \[)(?P<corners>[^\]]*)")


def _with_page_size(content: bytes, width: float, height: float) -> bytes:
    """Trim a PDF's page to a size that Qt would round to whole points. Every byte keeps its offset in the file."""
    corners = f"0 0 {width:.3f} {height:.3f}".encode()
    return _PAGE_BOX.sub(lambda box: box["opening"] + corners.ljust(len(box["corners"])), content)


def as_pdf(renderer: Renderer, title: str) -> bytes:
    """Return what the renderer shows as a PDF of one page."""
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
