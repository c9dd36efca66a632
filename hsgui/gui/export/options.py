"""What can be chosen about a picture or a film. No Qt, so that bad choices are refused at once."""

import re
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

from hsgui import checks
from hsgui.checks import SettingError
from hsgui.scene.model import Scene

Size = tuple[int, int]
STILLS = {".png": "PNG", ".svg": "SVG", ".pdf": "PDF"}
FILMS = {".gif": "GIF", ".mp4": "MP4"}
STILL_SIZE, FILM_SIZE = (1600, 900), (960, 540)
SECONDS, FPS = 6.0, 15
NO_AV = (
    "this bundle cannot write MP4: choose GIF"
    if getattr(sys, "frozen", False)
    else "MP4 needs one more package: pip install av"
)
_MOST_FPS = {".gif": 50, ".mp4": 60}  # viewers slow down a GIF that asks for more


def read_size(text: str) -> Size:
    sides = re.split("[x×]", text.lower())
    if len(sides) != 2:
        raise SettingError(f"size must be WIDTHxHEIGHT, not {checks.quoted(text)}")
    return checks.count("width", sides[0], 200, 8192), checks.count("height", sides[1], 200, 8192)


def read_seconds(value: Any) -> float:
    return checks.real("seconds", value, 0.1, 600)


def read_fps(value: Any, suffix: str) -> int:
    return checks.count("frames a second", value, 1, _MOST_FPS[suffix])


def check_encoder(suffix: str) -> None:
    if suffix == ".mp4" and find_spec("av") is None:
        raise SettingError(NO_AV)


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
        cls, scene: Scene, suffix: str, start: Any = None, end: Any = None, seconds: Any = None, fps: Any = None
    ) -> "Clip":
        first, last = scene.timeline()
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
        length = read_seconds(SECONDS if seconds is None else seconds)
        return cls(start, end, length, read_fps(FPS if fps is None else fps, suffix), seconds is not None)

    @property
    def positions(self) -> list[int]:
        """One for each frame."""
        steps = max(1, round(self.seconds * self.fps) - 1)
        return [self.start + round((self.end - self.start) * step / steps) for step in range(steps + 1)]
