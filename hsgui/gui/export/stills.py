"""One frame as PNG, SVG or PDF. Each is made in memory, because Qt's own writers do not report a full disk."""

import io
from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage

from hsgui import files
from hsgui.gui.export import vector
from hsgui.gui.export.studio import Shot, Studio, as_pillow
from hsgui.gui.export.work import Slow, Work
from hsgui.scene.frame import Frame

_VECTOR = {".svg": vector.svg, ".pdf": vector.pdf}


def _png(image: QImage) -> bytes:
    content = io.BytesIO()
    as_pillow(image).save(content, "PNG")
    return content.getvalue()


def picture(frame: Frame, shot: Shot) -> Work[QImage]:
    with Studio(frame.scene.view, shot) as studio:
        yield from studio.pose(frame)
        return studio.image()


def write_still(path: Path, frame: Frame, shot: Shot) -> Work[None]:
    if (draw := _VECTOR.get(path.suffix.lower())) is None:
        content = yield Slow(partial(_png, (yield from picture(frame, shot))))
    else:
        with Studio(frame.scene.view, shot, vector=True) as studio:
            yield from studio.pose(frame)
            content = draw(studio, frame.scene.title or f"Harmony Search: {frame.scene.view}")
    with files.replacing(path) as draft:
        draft.write_bytes(content)
