"""A step's run as pictures to play and scrub, within a budget of bytes.

Each panel is a tile of its own, so that a narrow screen can stack them. Later pictures hold only what differs from the
first.
"""

import base64
import io
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PIL import Image
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Theme
from hsgui.gui.export.lesson_pictures import renderer_for
from hsgui.gui.export.options import Size
from hsgui.gui.export.renderer import as_pillow
from hsgui.gui.export.steps import Slow, Steps, seek
from hsgui.gui.panels.maps import MapPanel
from hsgui.gui.panels.stage import Stage
from hsgui.scene.frame import Frame
from hsgui.scene.lesson import Step
from hsgui.scene.playback import playback_for

_MOST_FRAMES = 48
_BLOCK = 16  # of WebP
_QUALITIES = ((72, 1.0), (45, 1.0), (35, 0.7), (20, 0.45))  # with the share of the size, tried in turn
Box = tuple[int, int, int, int]


class Flipbook(NamedTuple):
    size: Size
    tiles: list[Box]
    frames: list[dict[str, Any]]  # the first is whole, and the last is the one for the answer
    seconds: float


def _tiles(stage: Stage) -> list[Box]:
    parts: list[QWidget] = []
    for panel in stage.panels.values():
        parts += [*panel.maps.panes, panel.key] if isinstance(panel, MapPanel) and panel.maps.isVisible() else [panel]
    boxes = [QRect(part.mapTo(stage, QPoint()), part.size()) for part in parts if part.isVisible()]
    return [(box.x(), box.y(), box.width(), box.height()) for box in boxes if box.height() > 4]


def _encode(image: Image.Image, first: Image.Image | None, quality: int, share: float) -> str:
    if first is not None:
        differs = (np.asarray(image) != np.asarray(first)).any(axis=2)
        blocks = Image.fromarray(differs.astype(np.float32)).reduce(_BLOCK)
        mask = np.kron(np.asarray(blocks) > 0, np.full((_BLOCK, _BLOCK), 255, np.uint8))
        image = image.copy()
        image.putalpha(Image.fromarray(mask[: image.height, : image.width]))
    content = io.BytesIO()
    image.resize((round(image.width * share), round(image.height * share))).save(
        content, "WEBP", quality=quality, method=2
    )
    return "data:image/webp;base64," + base64.b64encode(content.getvalue()).decode()


def _said(frame: Frame) -> str:
    scores = zip(frame.scene.labels(), frame.scores, strict=False)
    return " · ".join([frame.progress, *(f"{label}: {score.headline}" for label, score in scores)])


def flipbook(step: Step, theme: Theme, budget: int, share: float) -> Steps[Flipbook]:
    assert step.scene is not None
    scene, hidden = step.scene, step.hidden(False)
    playback = yield Slow(partial(playback_for, scene))
    with closing(renderer_for(scene, theme)) as renderer:

        def picture(frame: Frame) -> Steps[Image.Image]:
            yield from renderer.show(frame)
            return as_pillow(renderer.image())

        try:
            opening = (yield from seek(playback, scene.opening_position, share)).hiding(hidden)
            ending = yield from seek(playback, opening.last, share)
            answer, tiles = (yield from picture(ending)), _tiles(renderer.stage)  # first, as a tally may need more room
            first = yield from picture(opening)
            for quality in _QUALITIES:
                ends = []
                for image in (first, answer):
                    ends.append((yield Slow(partial(_encode, image, None, *quality))))
                if 2.5 * sum(map(len, ends)) <= budget:
                    break
            frames = [{"picture": ends[0], "said": _said(opening)}]
            # A study cannot be rewound, so it goes from nothing to its results.
            count = _MOST_FRAMES if "film" in scene.exports else 2
            position, room = opening.position, budget - sum(map(len, ends))
            while position < opening.last:
                affordable = room // len(frames[-1]["picture"]) - 1
                left = max(1, min(count - len(frames), affordable))
                frame = (yield from seek(playback, position + -(-(opening.last - position) // left), share)).hiding(
                    hidden
                )
                encoded = yield Slow(partial(_encode, (yield from picture(frame)), first, *quality))
                frames.append({"picture": encoded, "said": _said(frame)})
                position, room = frame.position, room - len(encoded)
        finally:
            playback.rest()
    frames.append({"picture": ends[1], "said": _said(ending)})
    return Flipbook(renderer.options.size, tiles, frames, len(frames) / (2 if scene.pace < 3 else 4))
