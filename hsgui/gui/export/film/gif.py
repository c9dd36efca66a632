"""A GIF written frame by frame: one palette, and of each frame only what changed."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import GifImagePlugin, Image

from hsgui.gui.appearance import look
from hsgui.gui.appearance.look import Theme, rgba
from hsgui.gui.plots.base.rank_colours import colours

_TRANSPARENT = 255  # the palette's last index, which lets the frame before show through
_NOT_LOOKED_UP = _TRANSPARENT  # no colour has that index, so it can also mark one whose index is not yet known
_KEEP_PREVIOUS_FRAME = 1  # a "disposal method" of the GIF format
_END_OF_FILE = b";"
_INVISIBLE_ERROR = 50  # a squared distance in RGB; finer shades would only make the file larger
_SAMPLE_WIDTH = 400  # the first frame is thinned to about this many columns before its colours are counted
_COLOURS_AT_ONCE = 4096  # looking up more together would take much memory
_HUES = (look.ORANGE, look.SKY, look.GREEN, look.YELLOW, look.BLUE, look.VERMILLION, look.PURPLE)


def _blends(backgrounds: np.ndarray, inks: Sequence[str], opacities: list[float]) -> np.ndarray:
    """Return the colour of each ink over each background, at each opacity."""
    ink_colours = np.array([rgba(ink)[:3] for ink in inks])[:, None]
    blends = [backgrounds + opacity * (ink_colours - backgrounds) for opacity in opacities]
    return np.concatenate([blend.reshape(-1, 3) for blend in blends])


def _theme_colours(theme: Theme) -> np.ndarray:
    """Return the theme's colours and their usual blends, as rows of red, green and blue.

    A palette that was fitted to a frame would give nearly all its entries to the map's backdrop.
    """
    backdrop = colours(theme)[:, :3].astype(float)
    paper = np.array([rgba(theme.paper)[:3]], float)
    groups = [
        paper,
        backdrop[np.linspace(0, len(backdrop) - 1, 32).astype(int)],  # evenly spaced shades of it
        _blends(paper, [theme.line], [0.6, 1]),
        _blends(paper, [theme.ink, theme.muted], [0.25, 0.4, 0.55, 0.7, 0.85, 1]),  # the smoothed edges of text
        _blends(paper, _HUES, [0.2, 0.45, 0.7, 1]),
        _blends(backdrop[::36], [theme.ink, look.VERMILLION], [0.17, 0.45]),  # contours and infeasible ground
        _blends(backdrop[::85], _HUES, [0.35, 0.7]),  # markers on the map
    ]
    return np.concatenate(groups).round().astype(np.uint8)


def _squared_distances(some: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return the squared distance in RGB from each of some colours (rows) to each of the others (columns)."""
    return np.square(some[:, None].astype(np.int32) - others).sum(axis=2)


def _palette_for(theme: Theme, first_frame: Image.Image) -> np.ndarray:
    """Return the theme's colours, and in the entries that are left, the frame's colours that those match worst."""
    palette = _theme_colours(theme)
    step = 1 + first_frame.width // _SAMPLE_WIDTH
    sample = np.asarray(first_frame)[::step, ::step].reshape(-1, 3)
    frame_colours, counts = np.unique(sample, axis=0, return_counts=True)
    errors = _squared_distances(frame_colours, palette).min(axis=1)
    while len(palette) < _TRANSPARENT:
        visible_errors = np.where(errors > _INVISIBLE_ERROR, counts * errors, 0)
        if not visible_errors.any():
            break
        palette = np.vstack([palette, frame_colours[visible_errors.argmax()]])
        errors = np.minimum(errors, _squared_distances(frame_colours, palette[-1:])[:, 0])
    return palette


def _changed_part(indices: np.ndarray, previous: np.ndarray) -> tuple[np.ndarray, tuple[int, int]]:
    """Return the least rectangle that holds all that changed, transparent elsewhere, and its top left corner."""
    changed = indices != previous
    one_pixel = (0, 0, 1, 1)  # a frame cannot be empty
    left, top, right, bottom = Image.fromarray(changed).getbbox() or one_pixel
    changes = np.where(changed, indices, np.uint8(_TRANSPARENT))
    return changes[top:bottom, left:right], (left, top)


class GifWriter:
    """Writes a looping GIF, one picture at a time."""

    def __init__(self, path: Path, fps: int, theme: Theme) -> None:
        self._file = path.open("wb")
        self._fps = fps
        self._theme = theme
        self._frames_written = 0
        self._palette = _theme_colours(theme)  # the first frame adds to it
        self._index_of_colour = np.full(2**24, _NOT_LOOKED_UP, np.uint8)  # the nearest entry of the palette
        self._previous: np.ndarray | None = None  # the palette index of each pixel of the last frame

    def add(self, image: Image.Image) -> None:
        """Append a picture. The first one decides the palette, and is written whole."""
        if self._previous is None:
            self._palette = _palette_for(self._theme, image)
            indices = self._indices(image)
            header, _ = GifImagePlugin.getheader(self._indexed_image(indices), info={"loop": 0})
            self._file.writelines(header)
            self._write_frame(indices, corner=(0, 0))
        else:
            indices = self._indices(image)
            self._write_frame(*_changed_part(indices, self._previous))
        self._previous = indices

    def finish(self) -> None:
        self._file.write(_END_OF_FILE)
        self._file.close()

    def close(self) -> None:
        self._file.close()

    def _write_frame(self, indices: np.ndarray, corner: tuple[int, int]) -> None:
        # Times are in hundredths of a second. Rounding both ends keeps the errors from adding up.
        starts = round(100 * self._frames_written / self._fps)
        ends = round(100 * (self._frames_written + 1) / self._fps)
        blocks = GifImagePlugin.getdata(
            self._indexed_image(indices),
            corner,
            duration=10 * (ends - starts),  # Pillow takes milliseconds
            transparency=_TRANSPARENT,
            disposal=_KEEP_PREVIOUS_FRAME,
        )
        self._file.writelines(blocks)
        self._frames_written += 1

    def _indices(self, image: Image.Image) -> np.ndarray:
        """Return the index of the nearest colour in the palette, for each pixel."""
        packed = np.asarray(image.convert("RGBX")).view("<u4")[..., 0] & 0xFFFFFF  # each pixel as one number
        new_colours = np.unique(packed[self._index_of_colour[packed] == _NOT_LOOKED_UP])
        for batch in np.array_split(new_colours, 1 + len(new_colours) // _COLOURS_AT_ONCE):
            unpacked = (batch[:, None] >> np.array([0, 8, 16])) & 0xFF
            self._index_of_colour[batch] = _squared_distances(unpacked, self._palette).argmin(axis=1)
        return self._index_of_colour[packed]

    def _indexed_image(self, indices: np.ndarray) -> Image.Image:
        image = Image.fromarray(indices)
        image.putpalette(self._palette.tobytes().ljust(3 * 256, b"\0"))
        return image
