"""What can be chosen about a picture or a film. No Qt, so that bad choices are refused at once."""

import re
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from typing import NamedTuple

from hsgui.scene.model import Scene
from hsgui.scene.views import TimelineScene
from hsgui.support import checks
from hsgui.support.checks import SettingError

Size = tuple[int, int]  # width and height, in pixels
STILLS = {".png": "PNG", ".svg": "SVG", ".pdf": "PDF"}
FILMS = {".gif": "GIF", ".mp4": "MP4"}
NO_AV = (
    "this bundle cannot write MP4: choose GIF"
    if getattr(sys, "frozen", False)
    else "MP4 needs one more package: pip install av"
)
POINTS_IN = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72.0, "pt": 1.0}  # the points in one of each unit

# The defaults
STILL_SIZE = (1600, 900)
FILM_SIZE = (960, 540)
FIGURE_SIZE = "8.5 × 6 cm"  # one column of a journal's page
SECONDS = 6.0
FPS = 15
DPI = 300

_LENGTH = re.compile(r"\s*(?P<number>\d+\.?\d*|\.\d+)\s*(?P<unit>[a-z]*)\s*", re.ASCII)
_UNDER_100 = re.compile(r"\s*\d{1,2}(\.\d*)?\s*")
_LEAST_CM = 2
_MOST_CM = 100
_LEAST_PIXELS = 200
_MOST_PIXELS = 8192
_MOST_FPS = {".gif": 50, ".mp4": 60}  # viewers slow down a GIF that asks for more


class PageSize(NamedTuple):
    """A size on paper, in points of 1/72 inch."""

    width: float
    height: float
    dpi: int = DPI  # of a PNG

    @property
    def pixels(self) -> Size:
        """The size of its PNG."""
        inch = POINTS_IN["in"]
        return round(self.width / inch * self.dpi), round(self.height / inch * self.dpi)

    def for_png(self, dpi: str | int) -> "PageSize":
        """Return the same size at that resolution, or raise SettingError if its PNG would be too large."""
        page = self._replace(dpi=checks.count("dpi", dpi, 72, 2400))
        width, height = page.pixels
        if max(width, height) > _MOST_PIXELS:
            raise SettingError(
                f"at {page.dpi} dpi the PNG would be {width:,} × {height:,} pixels, and a side may have at most "
                f"{_MOST_PIXELS:,}: choose a lower dpi, or PDF"
            )
        return page


def has_unit(text: str) -> bool:
    """Return whether a size ends in a unit of length, such as cm."""
    return text.strip().lower().endswith(tuple(POINTS_IN))


def _read_length(name: str, text: str, default_unit: str) -> float:
    """Read a length such as 8.5cm, and return it in points. `name` is what an error calls it."""
    match = _LENGTH.fullmatch(text)
    if match is None or match["unit"] not in ("", *POINTS_IN):
        raise SettingError(f"{name} must be a length such as 8.5cm, 85mm or 3.3in, not {checks.quoted(text.strip())}")
    unit = match["unit"] or default_unit
    points = float(match["number"]) * POINTS_IN[unit]
    if not _LEAST_CM <= round(points / POINTS_IN["cm"], 6) <= _MOST_CM:
        raise SettingError(f"{name} must be from {_LEAST_CM} to {_MOST_CM} cm, not {match['number']} {unit}")
    return points


def read_still_size(text: str) -> Size | PageSize:
    """Read a size in pixels, such as 1600x900, or one on paper, such as 8.5x6cm."""
    sides = re.split("[x×]", text.lower())
    if len(sides) == 2 and has_unit(sides[1]):
        width, height = sides
        unit = height.strip()[-2:]  # every unit has two letters
        return PageSize(_read_length("width", width, unit), _read_length("height", height, unit))
    # A side with letters, or too small to be in pixels, suggests a size on paper whose unit is wrong or missing.
    if any(re.search("[a-z]", side) or _UNDER_100.fullmatch(side) for side in sides):
        raise SettingError(
            "size must be WIDTHxHEIGHT, in pixels as in 1600x900, or ending in cm, mm or in as in 8.5x6cm, "
            f"not {checks.quoted(text)}"
        )
    return read_size(text)


def read_size(text: str) -> Size:
    """Read a size in pixels."""
    if has_unit(text):
        raise SettingError(f"a film’s size is in pixels, as in 960x540, not {checks.quoted(text)}")
    sides = re.split("[x×]", text.lower())
    if len(sides) != 2:
        raise SettingError(f"size must be WIDTHxHEIGHT, not {checks.quoted(text)}")
    width = checks.count("width", sides[0], _LEAST_PIXELS, _MOST_PIXELS)
    height = checks.count("height", sides[1], _LEAST_PIXELS, _MOST_PIXELS)
    return width, height


def read_seconds(value: str | float) -> float:
    """Read a film's length."""
    return checks.real("seconds", value, 0.1, 600)


def read_fps(value: str | int, suffix: str) -> int:
    """Read the frame rate of a film whose file has that ending."""
    return checks.count("frames a second", value, 1, _MOST_FPS[suffix])


def check_encoder(suffix: str) -> None:
    """Raise SettingError if that kind of film needs a package that is not installed."""
    if suffix == ".mp4" and find_spec("av") is None:
        raise SettingError(NO_AV)


def require_timeline(scene: Scene) -> TimelineScene:
    """Raise SettingError if the scene cannot be filmed; otherwise return it."""
    if not isinstance(scene, TimelineScene):
        raise SettingError(f"a {scene.view} scene has no timeline to film: export a picture or a table")
    return scene


@dataclass(frozen=True)
class Clip:
    """A part of the timeline, and how long it takes on film."""

    start: int
    end: int
    seconds: float
    fps: int
    has_set_length: bool = True  # otherwise a film of stages may take longer than `seconds`, so that they can be read

    @classmethod
    def read(
        cls,
        scene: Scene,
        suffix: str,
        start: str | int | None = None,
        end: str | int | None = None,
        seconds: str | float | None = None,
        fps: str | int | None = None,
    ) -> "Clip":
        """Make a clip from values as the user typed them, or raise SettingError. None asks for a default."""
        first, last = require_timeline(scene).position_range()
        check_encoder(suffix)
        start = first if start is None else max(first, checks.count("from", start, 0, last))
        end = last if end is None else checks.count("to", end, 0, last)
        if first > 0 and end <= first:
            raise SettingError(
                f"the first {first:,} evaluations only fill the memory, so a film must end after {first:,}, "
                f"not at {end:,}"
            )
        if start >= end:
            raise SettingError(f"a film must end after it starts, not go from {start:,} to {end:,}")
        return cls(
            start=start,
            end=end,
            seconds=read_seconds(SECONDS if seconds is None else seconds),
            fps=read_fps(FPS if fps is None else fps, suffix),
            has_set_length=seconds is not None,
        )

    @property
    def positions(self) -> list[int]:
        """The position on the timeline of each of the film's pictures, evenly spaced from start to end."""
        steps = max(1, round(self.seconds * self.fps) - 1)
        return [self.start + round((self.end - self.start) * step / steps) for step in range(steps + 1)]
