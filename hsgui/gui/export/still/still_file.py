"""Writing one frame as PNG, SVG or PDF.

Each is made in memory first, because Qt's own writers do not report a full disk.
"""

import io
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage

from hsgui.gui.export.figure_panels import with_only
from hsgui.gui.export.options import PageSize
from hsgui.gui.export.renderer import PictureOptions, Renderer, as_pillow
from hsgui.gui.export.steps import Slow, Steps, frame_of
from hsgui.gui.export.still.pdf import as_pdf
from hsgui.gui.export.still.svg import as_svg
from hsgui.playback.frame import Frame
from hsgui.support import files

_VECTOR_FORMATS = {".svg": as_svg, ".pdf": as_pdf}


def _as_png(image: QImage, page: PageSize | None) -> bytes:
    content = io.BytesIO()
    as_pillow(image).save(content, "PNG", dpi=(page.dpi, page.dpi) if page else None)
    return content.getvalue()


def picture(frame: Frame, options: PictureOptions) -> Steps[QImage]:
    """Draw a frame, and return it as pixels."""
    with closing(Renderer(frame.scene, options)) as renderer:
        yield from renderer.show(frame)
        return renderer.image()


def _frame_for_panel(frame: Frame, panel: str) -> Steps[Frame]:
    """Return the frame as one panel alone shows it, with the other seeds' runs if only that panel needs them."""
    scene = with_only(frame.scene, panel)
    if panel == "tally" and frame.seeds is None:
        return (yield from frame_of(scene, frame.position))
    return replace(frame, scene=scene, story=None, earlier=None, moment=None)


def write_still(path: Path, frame: Frame, options: PictureOptions) -> Steps[None]:
    """Write a frame as the kind of picture that the path's ending names."""
    if options.panel:
        frame = yield from _frame_for_panel(frame, options.panel)
    suffix = path.suffix.lower()
    if suffix in _VECTOR_FORMATS:
        with closing(Renderer(frame.scene, options, vector=True)) as renderer:
            yield from renderer.show(frame)
            title = frame.scene.title or f"Harmony Search: {frame.scene.view}"
            content = _VECTOR_FORMATS[suffix](renderer, title)
    else:
        image = yield from picture(frame, options)
        content = yield Slow(partial(_as_png, image, options.page))
    with files.replacing(path) as draft:
        draft.write_bytes(content)
