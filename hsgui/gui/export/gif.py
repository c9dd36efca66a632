"""A GIF written frame by frame: one palette, and of each frame only what changed."""

from pathlib import Path

import numpy as np
from PIL import GifImagePlugin, Image

from hsgui.gui.appearance import look
from hsgui.gui.appearance.look import Theme, rgba
from hsgui.gui.plots.base.rank_colours import colours

_CLEAR = 255  # the index that lets the frame before show through
_UNSEEN_ERROR = 50  # a squared distance in RGB; finer shades would only make the file larger
_HUES = (look.ORANGE, look.SKY, look.GREEN, look.YELLOW, look.BLUE, look.VERMILLION, look.PURPLE)


def _blends(grounds: np.ndarray, inks: list[str], shares: list[float]) -> np.ndarray:
    tops = np.array([rgba(ink)[:3] for ink in inks])[:, None]
    return np.concatenate([(grounds + share * (tops - grounds)).reshape(-1, 3) for share in shares])


def _theme_colours(theme: Theme) -> np.ndarray:
    """The theme's colours and their mixtures. A palette fitted to a frame would spend itself on the backdrop."""
    ramp, paper = colours(theme)[:, :3].astype(float), np.array([rgba(theme.paper)[:3]], float)
    mixtures = [
        paper,
        ramp[np.linspace(0, len(ramp) - 1, 32).astype(int)],
        _blends(paper, [theme.line], [0.6, 1]),
        _blends(paper, [theme.ink, theme.muted], [0.25, 0.4, 0.55, 0.7, 0.85, 1]),
        _blends(paper, list(_HUES), [0.2, 0.45, 0.7, 1]),
        _blends(ramp[::36], [theme.ink, look.VERMILLION], [0.17, 0.45]),  # contours and infeasible ground
        _blends(ramp[::85], list(_HUES), [0.35, 0.7]),
    ]
    return np.concatenate(mixtures).round().astype(np.uint8)


def _distances(some: np.ndarray, others: np.ndarray) -> np.ndarray:
    return np.square(some[:, None].astype(np.int32) - others).sum(axis=2)


def _palette_for(theme: Theme, first: Image.Image) -> np.ndarray:
    """The room that the theme leaves goes to the colours of the first frame that it serves worst."""
    palette = _theme_colours(theme)
    step = 1 + first.width // 400
    met, counts = np.unique(np.asarray(first)[::step, ::step].reshape(-1, 3), axis=0, return_counts=True)
    errors = _distances(met, palette).min(axis=1)
    while len(palette) < _CLEAR and (harm := counts * errors * (errors > _UNSEEN_ERROR)).any():
        palette = np.vstack([palette, met[harm.argmax()]])
        errors = np.minimum(errors, _distances(met, palette[-1:])[:, 0])
    return palette


class GifWriter:
    def __init__(self, path: Path, fps: int, theme: Theme) -> None:
        self._file, self._fps, self._count = path.open("wb"), fps, 0
        self._theme, self._palette = theme, _theme_colours(theme)
        self._nearest = np.full(2**24, _CLEAR, np.uint8)  # for each colour, once it has been met
        self._shown: np.ndarray | None = None

    def add(self, image: Image.Image) -> None:
        if self._shown is None:
            self._palette = _palette_for(self._theme, image)
        indices = self._indices(image)
        patch, corner = indices, (0, 0)
        if self._shown is None:
            self._file.writelines(GifImagePlugin.getheader(self._image(indices), info={"loop": 0})[0])
        else:
            changed = indices != self._shown
            left, top, right, bottom = Image.fromarray(changed).getbbox() or (0, 0, 1, 1)
            patch, corner = np.where(changed, indices, np.uint8(_CLEAR))[top:bottom, left:right], (left, top)
        # Delays are in hundredths of a second, so the rounding is carried from one frame to the next.
        delay = round(100 * (self._count + 1) / self._fps) - round(100 * self._count / self._fps)
        self._file.writelines(
            GifImagePlugin.getdata(self._image(patch), corner, duration=10 * delay, transparency=_CLEAR, disposal=1)
        )
        self._shown, self._count = indices, self._count + 1

    def finish(self) -> None:
        self._file.write(b";")
        self._file.close()

    def close(self) -> None:
        self._file.close()

    def _indices(self, image: Image.Image) -> np.ndarray:
        keys = np.asarray(image.convert("RGBX")).view("<u4")[..., 0] & 0xFFFFFF
        unmet = np.unique(keys[self._nearest[keys] == _CLEAR])
        for part in np.array_split(unmet, 1 + len(unmet) // 4096):
            channels = (part[:, None] >> np.array([0, 8, 16])) & 0xFF
            self._nearest[part] = _distances(channels, self._palette).argmin(axis=1)
        return self._nearest[keys]

    def _image(self, indices: np.ndarray) -> Image.Image:
        image = Image.fromarray(indices)
        image.putpalette(self._palette.tobytes().ljust(3 * 256, b"\0"))
        return image
