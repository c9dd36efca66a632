"""The colours, fonts and sizes that every plot, table and caption shares."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QPen

from hsgui.algorithms.core.narration import Role
from hsgui.support import files

FONT_FAMILY = "Roboto"
_SMALLEST_TYPE = 12  # pixels, on a slide
POINTS_PER_PIXEL = 0.68  # in print
_SMALLEST_PRINTED_TYPE = 12  # pixels, which come to 8.2 points
_LARGEST_PRINTED_TYPE = 14  # 9.5 points
_SMALLEST_SLIDE_SCALE = 0.8
_THIN_LINE = 1.45  # pixels; a line between 1 and this is drawn 1 wide, which Qt does many times faster
_SHARE_FOR_SPACING = 0.25  # how much of an enlargement of the text also goes to margins, rows and markers
# The Okabe-Ito set, which survives colour blindness.
ORANGE = "#E69F00"
SKY = "#56B4E9"
GREEN = "#009E73"
YELLOW = "#F0E442"
BLUE = "#0072B2"
VERMILLION = "#D55E00"
PURPLE = "#CC79A7"
_OLIVE = "#B5A800"  # this and the next serve when that set runs out
_BROWN = "#9A6A3F"


@dataclass(frozen=True)
class Theme:
    """The colours of the light or the dark appearance, each as "#RRGGBB"."""

    dark: bool
    paper: str  # behind plots
    panel: str  # behind controls
    line: str  # borders and grid lines
    ink: str  # text and marks
    muted: str  # less important text
    accent: str
    error: str
    ramp: tuple[str, ...]  # the landscape, from best to worst, evenly ordered in lightness
    seeds: str  # the green of other seeds, where it must stand out from the whole landscape


LIGHT = Theme(
    dark=False,
    paper="#FFFFFF",
    panel="#F4F6F9",
    line="#D9DEE6",
    ink="#17202C",
    muted="#5A6676",
    accent=BLUE,
    error="#B3300E",
    ramp=("#FFFDF2", "#E7F0E9", "#C6DADF", "#A5BBD0", "#8797B8"),
    seeds="#004F39",
)
DARK = Theme(
    dark=True,
    paper="#11161E",
    panel="#1A212C",
    line="#313B4A",
    ink="#E9EEF5",
    muted="#9AA7B8",
    accent=SKY,
    error="#FF9573",
    ramp=("#4D727D", "#3A586D", "#2A3E57", "#1C263E", "#111527"),
    seeds="#6BF0C0",
)


def rgba(colour: str) -> tuple[int, int, int, int]:
    """Return a colour's red, green, blue and alpha, each from 0 to 255."""
    parsed = QColor(colour)
    return parsed.red(), parsed.green(), parsed.blue(), parsed.alpha()


def tint(colour: str, alpha: float) -> QColor:
    """Return the colour with an opacity from 0 to 1."""
    tinted = QColor(colour)
    tinted.setAlphaF(alpha)
    return tinted


def translucent(colour: str, alpha: float) -> str:
    """Return the colour with an opacity from 0 to 1, as "#AARRGGBB", which a marker's fill can be."""
    return tint(colour, alpha).name(QColor.NameFormat.HexArgb)


@dataclass(frozen=True)
class Look:
    """How things are drawn in one place: the window, a slide or a printed figure.

    Drawing code gives its sizes as they are in the window, and `px`, `font` and `pen` scale them.
    """

    theme: Theme
    scale: float = 1.0  # of type, lines and markers
    vector: bool = False  # drawing for SVG or PDF, where cached bitmaps must not be used
    slide: bool = False  # to be read from the back of a hall
    smallest_type: float = _SMALLEST_TYPE  # on a slide, before scaling
    type_share: float = 1.0  # on a slide, how much of `scale` goes to type that is larger than that
    text_size: float = 1.0  # the part of `scale` that words may give up if they lack room
    printed: bool = False  # a figure for a paper: its type is 8 to 10 points, and it may be printed without colour

    def px(self, size: float) -> int:
        """Scale a length, and round it to whole pixels."""
        return round(size * self.scale)

    def font(self, size: float = 13, bold: bool = False) -> QFont:
        return _font(self._font_pixels(size), bold)

    def width_of(self, text: str, size: float = 13, bold: bool = False) -> float:
        """Return the width of a text in pixels."""
        return _width(text, self._font_pixels(size), bold)

    def fitted(self, text: str, width: float, size: float = 13, bold: bool = False) -> str:
        """Return the text, cut short with an ellipsis if it is too wide."""
        if self.width_of(text, size, bold) <= width:
            return text
        return QFontMetricsF(self.font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, width)

    def whole_clauses(self, text: str, width: float, size: float = 13, bold: bool = False) -> str:
        """Leave out the last items of a list until it fits, so that no number is cut in two."""
        while self.width_of(text, size, bold) > width:
            last_separator = max(text.rfind("; "), text.rfind(", "))
            if last_separator <= 0:
                break
            text = text[:last_separator]
        return text

    def _font_pixels(self, size: float) -> int:
        """Return the height in pixels at which type of this size is drawn."""
        if self.printed:
            return min(max(self.px(size), _SMALLEST_PRINTED_TYPE), _LARGEST_PRINTED_TYPE)
        return self.px(max(size * self.type_share, self.smallest_type) if self.slide else size)

    def pen(self, colour: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine, alpha: float = 1) -> QPen:
        """Return a pen of the scaled width. It is shared, so do not change it."""
        pixels = width * self.scale
        if 1 < pixels < _THIN_LINE:
            pixels = 1.0
        return _pen(colour, pixels, style, alpha)

    def role(self, role: Role) -> str:
        """Return the colour of one way of setting a value, such as pitch adjustment."""
        colours = {Role.MEMORY: self.theme.accent, Role.PITCH: ORANGE, Role.RANDOM: PURPLE, Role.BEST: GREEN}
        return colours.get(role, VERMILLION)

    def series(self, index: int) -> str:
        """Return the colour of a curve, or of an algorithm in a race. The colours repeat after ten."""
        theme = self.theme
        other_blue = BLUE if theme.dark else SKY
        colours = (theme.accent, VERMILLION, GREEN, PURPLE, ORANGE, other_blue, theme.muted, _OLIVE, theme.ink, _BROWN)
        return colours[index % len(colours)]


def _slide_scale(width: int, height: int) -> float:
    """Return the scale for a slide of this size. At 1280 × 720 the smallest type is 16 pixels."""
    return 1.32 * min(height / 720, math.sqrt(width * height / (1280 * 720)))


def slide_look(theme: Theme, width: int, height: int, text_size: float = 1.0) -> Look:
    """Return the look of a slide's panels.

    A larger `text_size` goes to the small type of keys, ticks and tables. The spacing grows less, and type that is
    large already does not grow, so that the maps keep their room.
    """
    spacing = min(text_size, text_size**_SHARE_FOR_SPACING)
    scale = round(max(_SMALLEST_SLIDE_SCALE, _slide_scale(width, height) * spacing), 2)
    smallest_type = _SMALLEST_TYPE * text_size / spacing
    return Look(theme, scale, slide=True, smallest_type=smallest_type, type_share=min(1.0, 1 / spacing))


def words_look(theme: Theme, width: int, height: int, text_size: float = 1.0) -> Look:
    """Return the look of a slide's title, text, question and answer."""
    scale = round(max(_SMALLEST_SLIDE_SCALE, _slide_scale(width, height) * text_size), 2)
    return Look(theme, scale, slide=True, text_size=text_size)


@cache
def load_fonts() -> None:
    """Load the typeface that ships with the app, so that layouts fit on every system."""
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
