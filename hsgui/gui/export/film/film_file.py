"""Writing a clip of the timeline as a GIF or an MP4."""

import math
from contextlib import closing
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Protocol

from PIL import Image
from PySide6.QtGui import QImage

from hsgui.gui.export.film.gif import GifWriter
from hsgui.gui.export.film.shots import plan_film
from hsgui.gui.export.options import NO_AV, Clip
from hsgui.gui.export.renderer import PictureOptions, Renderer, as_pillow
from hsgui.gui.export.steps import Slow, Steps
from hsgui.scene.model import Scene
from hsgui.support import files
from hsgui.support.checks import SettingError


class Writer(Protocol):
    """Encodes a film into a file, one picture at a time."""

    def add(self, image: Image.Image) -> None:
        """Append a picture."""

    def finish(self) -> None:
        """Complete the file."""

    def close(self) -> None:
        """Release the file, whether or not it is complete."""


def _import_mp4() -> ModuleType:
    """Import the MP4 writer, or raise SettingError if its optional package is missing."""
    try:
        return import_module("hsgui.gui.export.film.mp4")
    except ImportError:
        raise SettingError(NO_AV) from None


def _encode(writer: Writer, image: QImage) -> None:
    writer.add(as_pillow(image))


def write_film(path: Path, scene: Scene, options: PictureOptions, clip: Clip) -> Steps[None]:
    """Write a clip as the kind of film that the path's ending names."""
    if path.suffix.lower() == ".mp4":
        width, height = options.size
        options = replace(options, size=(width // 2 * 2, height // 2 * 2))  # H.264 requires even sides
        mp4 = yield Slow(_import_mp4)
        open_writer = partial(mp4.Mp4Writer, size=options.size)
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
            repeats_picture = index > 0 and shot == film.shots[index - 1] and not renderer.stage.motion.is_moving
            if not repeats_picture:
                frame = yield from film.frame_for(shot, share)
                is_at_rest = index in (0, len(film.shots) - 1)  # nothing is midway in the first or the last picture
                yield from renderer.show(frame, seconds=math.inf if is_at_rest else 1 / clip.fps)
                image = renderer.image()
            yield Slow(partial(_encode, writer, image), share)
        yield Slow(writer.finish, 1.0)
