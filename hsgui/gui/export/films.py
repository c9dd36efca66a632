"""A clip of the timeline as a GIF or an MP4."""

import math
from contextlib import closing
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

from PIL import Image
from PySide6.QtGui import QImage

from hsgui.gui.export.gif import GifWriter
from hsgui.gui.export.options import NO_AV, Clip
from hsgui.gui.export.renderer import PictureOptions, Renderer, as_pillow
from hsgui.gui.export.shots import plan_film
from hsgui.gui.export.steps import Slow, Steps
from hsgui.scene.model import Scene
from hsgui.support import files
from hsgui.support.checks import SettingError


class Writer(Protocol):
    def add(self, image: Image.Image) -> None: ...
    def finish(self) -> None: ...
    def close(self) -> None: ...


def _load_mp4() -> Any:
    try:
        return import_module("hsgui.gui.export.mp4")
    except ImportError:
        raise SettingError(NO_AV) from None


def _encode(writer: Writer, image: QImage) -> None:
    writer.add(as_pillow(image))


def write_film(path: Path, scene: Scene, options: PictureOptions, clip: Clip) -> Steps[None]:
    if path.suffix.lower() == ".mp4":
        options = replace(options, size=(options.size[0] // 2 * 2, options.size[1] // 2 * 2))  # as H.264 requires
        open_writer = partial((yield Slow(_load_mp4)).Mp4Writer, size=options.size)
    else:
        open_writer = partial(GifWriter, theme=options.theme)
    film = yield from plan_film(scene, clip)
    with (
        files.replacing(path, rescue=True) as draft,
        closing(open_writer(draft, clip.fps)) as writer,
        closing(Renderer(film.scene, options)) as renderer,
    ):
        image = QImage()
        for index, shot in enumerate(film.shots):
            share = index / len(film.shots)
            is_inside = 0 < index < len(film.shots) - 1  # the first and the last picture are at rest
            if index == 0 or shot != film.shots[index - 1] or renderer.stage.motion.is_moving:
                frame = yield from film.frame_for(shot, share)
                yield from renderer.show(frame, 1 / clip.fps if is_inside else math.inf)
                image = renderer.image()
            yield Slow(partial(_encode, writer, image), share)
        yield Slow(writer.finish, 1.0)
