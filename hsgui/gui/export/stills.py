"""One frame as PNG, SVG or PDF. Each is made in memory, because Qt's own writers do not report a full disk."""

import io
from contextlib import closing
from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage

from hsgui import files
from hsgui.gui.export import vector
from hsgui.gui.export.renderer import PictureOptions, Renderer, as_pillow
from hsgui.gui.export.steps import Slow, Steps
from hsgui.scene.frame import Frame

_VECTOR = {".svg": vector.svg, ".pdf": vector.pdf}


def _png(image: QImage) -> bytes:
    content = io.BytesIO()
    as_pillow(image).save(content, "PNG")
    return content.getvalue()


def picture(frame: Frame, options: PictureOptions) -> Steps[QImage]:
    with closing(Renderer(frame.scene, options)) as renderer:
        yield from renderer.show(frame)
        return renderer.image()


def write_still(path: Path, frame: Frame, options: PictureOptions) -> Steps[None]:
    if (draw := _VECTOR.get(path.suffix.lower())) is None:
        content = yield Slow(partial(_png, (yield from picture(frame, options))))
    else:
        with closing(Renderer(frame.scene, options, vector=True)) as renderer:
            yield from renderer.show(frame)
            content = draw(renderer, frame.scene.title or f"Harmony Search: {frame.scene.view}")
    with files.replacing(path) as draft:
        draft.write_bytes(content)
