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

_BLOCK = 16  # pixels; the side of the squares that WebP itself encodes
_MOST_LAYERS = 10  # that a browser must decode to show one picture
_THINNEST_TILE = 4  # pixels; a panel no taller than this gets no tile
_MARGIN = 4  # around what is drawn on a tile


class _Box(NamedTuple):
    """A rectangle within a tile, in pixels."""

    left: int
    top: int
    right: int
    bottom: int

    def union(self, other: "_Box") -> "_Box":
        """Return the least box that holds both."""
        return _Box(
            left=min(self.left, other.left),
            top=min(self.top, other.top),
            right=max(self.right, other.right),
            bottom=max(self.bottom, other.bottom),
        )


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
    layout: int  # an index into the album's layouts


class _Earlier(NamedTuple):
    """A picture that a later one may be drawn over."""

    number: int
    pixels: NDArray[np.uint8]
    depth: int  # how many layers make it


def drawing_of(renderer: Renderer) -> Drawing:
    """Return the picture that the renderer shows, with a tile for each panel. Each map of a race is a tile."""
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
    layout = Layout(renderer.options.size, tuple(tiles))
    return Drawing(image=as_pillow(renderer.image()), layout=layout, paper=renderer.options.theme.paper)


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
        self._inked: dict[Layout, dict[Tile, _Box]] = {}  # the part of each tile that any picture has drawn on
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

    def add(self, drawing: Drawing, whole: bool = False) -> int:
        """Add a picture and return its number. With `whole`, it is not drawn over an earlier one."""
        image = _scaled(drawing.image, self._quality)
        pixels = np.asarray(image)
        base = None if whole else self._base_for(pixels)
        if base is not None:
            _keep_only_blocks(image, _changed_blocks(pixels, base.pixels))
        self._note_ink(drawing)
        number = len(self.layers)
        layer = Layer(
            source=_data_url(image, self._quality),
            under=None if base is None else base.number,
            layout=list(self._inked).index(drawing.layout),
        )
        self.layers.append(layer)
        self._previous = _Earlier(number, pixels, depth=1 if base is None else base.depth + 1)
        if base is None:
            self._whole = self._previous
        return number

    def _note_ink(self, drawing: Drawing) -> None:
        """Widen each tile's inked box to hold whatever this drawing has there that is not background."""
        inked = self._inked.setdefault(drawing.layout, {})
        ink = ImageChops.difference(drawing.image, Image.new("RGB", drawing.image.size, drawing.paper))
        for tile in drawing.layout.tiles:
            bounds = ink.crop((tile.left, tile.top, tile.left + tile.width, tile.top + tile.height)).getbbox()
            if bounds is not None:
                box = _Box(*bounds)
                inked[tile] = box.union(inked.get(tile, box))

    def _base_for(self, pixels: NDArray[np.uint8]) -> _Earlier | None:
        """Return the earlier picture that leaves least to store."""
        bases = [
            each
            for each in (self._whole, self._previous)
            if each is not None and each.pixels.shape == pixels.shape and each.depth < _MOST_LAYERS
        ]
        return min(bases, key=lambda each: int(_changed_blocks(pixels, each.pixels).sum()), default=None)


def _cut_down(tile: Tile, inked: _Box) -> Tile:
    """Return the part of a tile that is drawn on, with a small margin."""
    left = max(0, inked.left - _MARGIN)
    top = max(0, inked.top - _MARGIN)
    right = min(tile.width, inked.right + _MARGIN)
    bottom = min(tile.height, inked.bottom + _MARGIN)
    return Tile(tile.panel, left=tile.left + left, top=tile.top + top, width=right - left, height=bottom - top)


def _changed_blocks(pixels: NDArray[np.uint8], earlier: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Return a grid that says, for each block, whether any of its pixels differs between the two pictures."""
    height, width, channels = pixels.shape
    differs = (pixels != earlier).reshape(height, width * channels)
    # Merge the rows of each band of blocks, and then the columns of each block.
    bands = np.array([differs[top : top + _BLOCK].any(axis=0) for top in range(0, height, _BLOCK)])
    return np.logical_or.reduceat(bands, np.arange(0, width * channels, _BLOCK * channels), axis=1)


def _keep_only_blocks(image: Image.Image, kept: NDArray[np.bool_]) -> None:
    """Make the image transparent, except in the blocks that are marked in `kept`."""
    block_opacity = kept.astype(np.uint8) * 255
    opacity = block_opacity.repeat(_BLOCK, axis=0).repeat(_BLOCK, axis=1)[: image.height, : image.width]
    image.putalpha(Image.fromarray(opacity))


def _scaled(image: Image.Image, quality: Quality) -> Image.Image:
    """Return a copy at the quality's size."""
    return image.resize((round(image.width * quality.scale), round(image.height * quality.scale)))


def _data_url(image: Image.Image, quality: Quality) -> str:
    """Encode an image as WebP, in a URL that a page can hold."""
    content = io.BytesIO()
    image.save(content, "WEBP", quality=quality.level, method=2)
    return "data:image/webp;base64," + base64.b64encode(content.getvalue()).decode()
