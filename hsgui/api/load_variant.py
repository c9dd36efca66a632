"""`hsgui.load_variant`: an algorithm from a user's file."""

import os

from hsgui.algorithms.user import variant_file
from hsgui.algorithms.user.variant_file import Variant


def load_variant(path: str | os.PathLike[str]) -> Variant:
    """Run a variant's file. The result is a `method` for `optimize`. A bad file raises ValueError."""
    return variant_file.load_variant(path)
