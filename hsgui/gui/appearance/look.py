"""Colours and sizes: one language for every plot, table and caption."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QPen

from hsgui.algorithms.core.narration import Role
from hsgui.support import files

FONT_FAMILY = "Roboto"
_SMALLEST_TYPE = 12
POINTS_PER_PIXEL = 0.68  # in print
_PRINTED_TYPE = (12, 14)  # the least and the most pixels, which come to 8.2 and 9.5 points
_SHARE_FOR_SPACING = 0.25  # how much of an enlargement of the text also goes to margins, rows and markers
# The Okabe-Ito set, which survives colour blindness.
ORANGE, SKY, GREEN, YELLOW = "#E69F00", "#56B4E9", "#009E73", "#F0E442"
BLUE, VERMILLION, PURPLE = "#0072B2", "#D55E00", "#CC79A7"


@dataclass(frozen=True)
class Theme:
    dark: bool
    paper: str  # behind plots
    panel: str  # behind controls
    line: str
    ink: str
    muted: str
    accent: str
    error: str
    ramp: tuple[str, ...]  # the landscape, from best to worst, evenly ordered in lightness
    seeds: str  # the green of other seeds, where it must stand out from the whole landscape


LIGHT = Theme(
    False, "#FFFFFF", "#F4F6F9", "#D9DEE6", "#17202C", "#5A6676", BLUE, "#B3300E",
    ("#FFFDF2", "#E7F0E9", "#C6DADF", "#A5BBD0", "#8797B8"), "#004F39",
)  # fmt: skip
DARK = Theme(
    True, "#11161E", "#1A212C", "#313B4A", "#E9EEF5", "#9AA7B8", SKY, "#FF9573",
    ("#4D727D", "#3A586D", "#2A3E57", "#1C263E", "#111527"), "#6BF0C0",
)  # fmt: skip


def rgba(colour: str) -> tuple[int, int, int, int]:
    parsed = QColor(colour)
    return parsed.red(), parsed.green(), parsed.blue(), parsed.alpha()


def tint(colour: str, alpha: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(alpha)
    return tinted


@dataclass(frozen=True)
class Look:
    theme: Theme
    scale: float = 1.0  # of type, lines and markers
    vector: bool = False  # drawing for SVG or PDF, where cached bitmaps must not be used
    slide: bool = False  # to be read from the back of a hall
    smallest_type: float = _SMALLEST_TYPE  # on a slide, before scaling
    type_share: float = 1.0  # on a slide, how much of `scale` goes to type that is larger than that
    text_size: float = 1.0  # the part of `scale` that words may give up if they lack room
    printed: bool = False  # a figure for a paper: its type is 8 to 10 points, and it may be printed without colour

    def px(self, size: float) -> int:
        return round(size * self.scale)

    def font(self, size: float = 13, bold: bool = False) -> QFont:
        return _font(self._pixels(size), bold)

    def width_of(self, text: str, size: float = 13, bold: bool = False) -> float:
        return _width(text, self._pixels(size), bold)

    def fitted(self, text: str, width: float, size: float = 13, bold: bool = False) -> str:
        """Cut short with an ellipsis, if it is too wide."""
        if self.width_of(text, size, bold) <= width:
            return text
        return QFontMetricsF(self.font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, width)

    def whole_clauses(self, text: str, width: float, size: float = 13, bold: bool = False) -> str:
        """Leave out the last items of a list until it fits, so that no number is cut in two."""
        while self.width_of(text, size, bold) > width and (end := max(text.rfind("; "), text.rfind(", "))) > 0:
            text = text[:end]
        return text

    def _pixels(self, size: float) -> int:
        if self.printed:
            return min(max(self.px(size), _PRINTED_TYPE[0]), _PRINTED_TYPE[1])
        return self.px(max(size * self.type_share, self.smallest_type) if self.slide else size)

    def pen(self, colour: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine, alpha: float = 1) -> QPen:
        # Qt draws a line of one pixel many times faster than one a little wider.
        return _pen(colour, 1.0 if 1 < width * self.scale < 1.45 else width * self.scale, style, alpha)

    def role(self, role: Role) -> str:
        colours = {Role.MEMORY: self.theme.accent, Role.PITCH: ORANGE, Role.RANDOM: PURPLE, Role.BEST: GREEN}
        return colours.get(role, VERMILLION)

    def series(self, index: int) -> str:
        colours = (self.theme.accent, VERMILLION, GREEN, PURPLE, ORANGE, BLUE if self.theme.dark else SKY)
        return (*colours, self.theme.muted, "#B5A800", self.theme.ink, "#9A6A3F")[index % 10]


def _slide_scale(width: int, height: int) -> float:
    """At 1280 × 720 the smallest type is 16 pixels."""
    return 1.32 * min(height / 720, math.sqrt(width * height / (1280 * 720)))


def slide_look(theme: Theme, width: int, height: int, text_size: float = 1.0) -> Look:
    """Return the look of a slide's panels.

    A larger `text_size` goes to the small type of keys, ticks and tables. The spacing grows less, and type that is
    large already does not grow, so that the maps keep their room.
    """
    spacing = min(text_size, text_size**_SHARE_FOR_SPACING)
    scale = round(max(0.8, _slide_scale(width, height) * spacing), 2)
    smallest_type = _SMALLEST_TYPE * text_size / spacing
    return Look(theme, scale, slide=True, smallest_type=smallest_type, type_share=min(1.0, 1 / spacing))


def words_look(theme: Theme, width: int, height: int, text_size: float = 1.0) -> Look:
    """Return the look of a slide's title, text, question and answer."""
    scale = round(max(0.8, _slide_scale(width, height) * text_size), 2)
    return Look(theme, scale, slide=True, text_size=text_size)


@cache
def load_fonts() -> None:
    """One typeface everywhere, so that layouts fit on every system."""
    for path in sorted((files.RESOURCES / "fonts").glob("*.ttf")):
        QFontDatabase.addApplicationFontFromData(QByteArray(path.read_bytes()))


@cache
def _font(pixels: int, bold: bool) -> QFont:
    load_fonts()  # or a width in some other typeface would be kept
    font = QFont(FONT_FAMILY)
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.Medium if bold else QFont.Weight.Normal)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


@lru_cache(maxsize=2048)  # measuring a text takes as long as drawing it
def _width(text: str, pixels: int, bold: bool) -> float:
    return QFontMetricsF(_font(pixels, bold)).horizontalAdvance(text)


@cache
def _pen(colour: str, width: float, style: Qt.PenStyle, alpha: float) -> QPen:
    return QPen(tint(colour, alpha), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
