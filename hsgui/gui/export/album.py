"""The pictures of one step of a web page, packed small.

A picture holds only the blocks that differ from an earlier one, and the page draws it over that one. Each panel is a
tile of its own, so that a narrow screen can rearrange them.
"""

import base64
import io
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from hsgui.gui.export.options import Size
from hsgui.gui.export.renderer import Renderer, as_pillow
from hsgui.gui.panels.maps import MapPanel

_BLOCK = 16  # WebP's own
_MOST_LAYERS = 10  # that a browser must decode to show one picture
_THINNEST_TILE = 4
_MARGIN = 4  # around what is drawn on a tile

Box = tuple[int, int, int, int]  # left, top, right and bottom


class Quality(NamedTuple):
    """How finely pictures are stored."""

    level: int  # WebP's, from 0 to 100
    scale: float


QUALITIES = (Quality(72, 1.0), Quality(50, 1.0), Quality(35, 0.85), Quality(30, 0.65), Quality(20, 0.45))


class Tile(NamedTuple):
    """The place of one panel, or of one map of a race, in a picture."""

    panel: str
    left: int
    top: int
    width: int
    height: int


class Layout(NamedTuple):
    """A picture's size, and the places of its panels."""

    size: Size
    tiles: tuple[Tile, ...]


class Drawing(NamedTuple):
    """What a renderer showed, and where its panels were."""

    image: Image.Image
    layout: Layout
    paper: str  # the colour of its background


class Layer(NamedTuple):
    """A picture as the page holds it."""

    source: str  # a data URL
    under: int | None  # the number of the picture that it is drawn over
    layout: int


class _Earlier(NamedTuple):
    """A picture that a later one may be drawn over."""

    number: int
    pixels: NDArray[np.uint8]
    depth: int  # how many layers make it


def drawing_of(renderer: Renderer) -> Drawing:
    """Take the picture that the renderer shows."""
    tiles = []
    for name, panel in renderer.stage.panels.items():
        parts: list[tuple[str, QWidget]] = [(name, panel)]
        if isinstance(panel, MapPanel) and panel.maps.isVisible():
            parts = [(name, pane) for pane in panel.maps.panes]
            parts.append(("key", panel.key))
        for kind, part in parts:
            if part.isVisible() and part.height() > _THINNEST_TILE:
                corner = part.mapTo(renderer.stage, QPoint())
                tiles.append(Tile(kind, corner.x(), corner.y(), part.width(), part.height()))
    return Drawing(
        as_pillow(renderer.image()), Layout(renderer.options.size, tuple(tiles)), renderer.options.theme.paper
    )


def best_quality(sample: Drawing, count: float, budget: int) -> Quality:
    """Return the best quality at which `count` whole pictures like the sample fit the budget, or else the lowest."""
    for quality in QUALITIES[:-1]:
        if count * len(_data_url(_scaled(sample.image, quality), quality)) <= budget:
            return quality
    return QUALITIES[-1]


class Album:
    """Collects a step's pictures, and stores each as a layer."""

    def __init__(self, quality: Quality) -> None:
        self.layers: list[Layer] = []
        self._inked: dict[Layout, dict[Tile, Box]] = {}  # the part of each tile that any picture has drawn on
        self._quality = quality
        self._whole: _Earlier | None = None  # the latest picture that needs no other
        self._previous: _Earlier | None = None

    @property
    def size(self) -> int:
        """The bytes that its pictures take on the page."""
        return sum(len(layer.source) for layer in self.layers)

    @property
    def layouts(self) -> list[Layout]:
        """Its layouts, with each tile cut down to what is drawn on it. A phone has no room for blank margins."""
        return [
            Layout(layout.size, tuple(_cut_down(tile, inked[tile]) for tile in layout.tiles if tile in inked))
            for layout, inked in self._inked.items()
        ]

    def add(self, drawing: Drawing, afresh: bool = False) -> int:
        """Add a picture and return its number. One that is added `afresh` is whole, and a base for those after it."""
        image = _scaled(drawing.image, self._quality)
        pixels = np.asarray(image)
        base = None if afresh else self._base_for(pixels)
        if base is not None:
            changed = _changed_blocks(pixels, base.pixels).astype(np.uint8) * 255
            opacity = changed.repeat(_BLOCK, axis=0).repeat(_BLOCK, axis=1)[: image.height, : image.width]
            image.putalpha(Image.fromarray(opacity))
        self._note_ink(drawing)
        number = len(self.layers)
        under = None if base is None else base.number
        self.layers.append(Layer(_data_url(image, self._quality), under, list(self._inked).index(drawing.layout)))
        self._previous = _Earlier(number, pixels, 1 if base is None else base.depth + 1)
        if base is None:
            self._whole = self._previous
        return number

    def _note_ink(self, drawing: Drawing) -> None:
        inked = self._inked.setdefault(drawing.layout, {})
        ink = ImageChops.difference(drawing.image, Image.new("RGB", drawing.image.size, drawing.paper))
        for tile in drawing.layout.tiles:
            box = ink.crop((tile.left, tile.top, tile.left + tile.width, tile.top + tile.height)).getbbox()
            if box is not None:
                lefts, tops, rights, bottoms = zip(box, inked.get(tile, box), strict=True)
                inked[tile] = min(lefts), min(tops), max(rights), max(bottoms)

    def _base_for(self, pixels: NDArray[np.uint8]) -> _Earlier | None:
        """Return the earlier picture that leaves least to store."""
        bases = [
            each
            for each in (self._whole, self._previous)
            if each is not None and each.pixels.shape == pixels.shape and each.depth < _MOST_LAYERS
        ]
        return min(bases, key=lambda each: int(_changed_blocks(pixels, each.pixels).sum()), default=None)


def _cut_down(tile: Tile, inked: Box) -> Tile:
    left = max(0, inked[0] - _MARGIN)
    top = max(0, inked[1] - _MARGIN)
    right = min(tile.width, inked[2] + _MARGIN)
    bottom = min(tile.height, inked[3] + _MARGIN)
    return Tile(tile.panel, tile.left + left, tile.top + top, right - left, bottom - top)


def _changed_blocks(pixels: NDArray[np.uint8], earlier: NDArray[np.uint8]) -> NDArray[np.bool_]:
    height, width, channels = pixels.shape
    differs = (pixels != earlier).reshape(height, width * channels)
    bands = np.array([differs[top : top + _BLOCK].any(axis=0) for top in range(0, height, _BLOCK)])
    return np.logical_or.reduceat(bands, np.arange(0, width * channels, _BLOCK * channels), axis=1)


def _scaled(image: Image.Image, quality: Quality) -> Image.Image:
    """Return a copy at the quality's size."""
    return image.resize((round(image.width * quality.scale), round(image.height * quality.scale)))


def _data_url(image: Image.Image, quality: Quality) -> str:
    content = io.BytesIO()
    image.save(content, "WEBP", quality=quality.level, method=2)
    return "data:image/webp;base64," + base64.b64encode(content.getvalue()).decode()
