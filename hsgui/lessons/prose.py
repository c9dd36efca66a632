"""Mathematics within a lesson's words, written $like this$."""

import re

# As in Pandoc, so that prices stay text: no space just inside either dollar, and no digit after the second.
_MATH = re.compile(r"(?<!\\)\$(?![\s$])([^$]*[^\s$\\])\$(?!\d)")


def pieces(text: str) -> list[tuple[str, bool]]:
    """Each stretch of the text, and whether it is LaTeX."""
    parts = _MATH.split(text)
    return [
        (part if index % 2 else part.replace("\\$", "$"), bool(index % 2)) for index, part in enumerate(parts) if part
    ]
