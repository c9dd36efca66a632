"""Mathematics within a lesson's words, written $like this$."""

import re
from typing import NamedTuple

# As in Pandoc, so that prices stay text: no space just inside either dollar, and no digit after the second.
_MATH = re.compile(r"(?<!\\)\$(?![\s$])([^$]*[^\s$\\])\$(?!\d)")


class Piece(NamedTuple):
    """A stretch of plain text, or one formula."""

    text: str
    is_math: bool


def pieces(text: str) -> list[Piece]:
    """Split the text into plain stretches and LaTeX formulas. An escaped dollar in plain text becomes a dollar."""
    found = []
    for index, part in enumerate(_MATH.split(text)):  # plain text and formulas alternate
        if not part:
            continue
        if index % 2:
            found.append(Piece(part, is_math=True))
        else:
            found.append(Piece(part.replace("\\$", "$"), is_math=False))
    return found
