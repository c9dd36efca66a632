"""Small pictures of the functions. They are shipped ready, since compiling every function would take a while."""

from pathlib import Path

import numpy as np
from PIL import Image

from hsgui.gui.plots.base.backdrop import points_in
from hsgui.gui.plots.base.rank_colours import LEVELS, ranked
from hsgui.problems.spec import ProblemSpec
from hsgui.support import files
from hsgui.support.arrays import Floats

SIDE = 96  # pixels
FOLDER = files.RESOURCES / "thumbnails"


def sampled(name: str) -> Floats:
    """Compute a function's thumbnail: its levels over the first two variables, with the others at the optimum."""
    problem = ProblemSpec.read(name).build()
    slice_point = problem.optimizers[0] if len(problem.optimizers) else problem.bounds.mean(axis=1)
    across, up = (np.linspace(low, high, SIDE) for low, high in problem.bounds[:2])
    plane = np.stack(np.meshgrid(across, up[::-1]), axis=-1).reshape(-1, 2)  # an image's top row comes first
    points = points_in(problem, (0, 1), tuple(slice_point), plane)
    values = problem.values(points).reshape(SIDE, SIDE)
    levels, _ = ranked(-values if problem.maximize else values)
    return levels


def shipped(name: str) -> Path:
    """Return the path of a function's ready-made thumbnail."""
    return FOLDER / f"{name}.png"


def thumbnail(name: str) -> Floats:
    """Return a function's thumbnail as levels from 0 to 1. It is computed only if none is shipped."""
    if not shipped(name).is_file():
        return sampled(name)
    with Image.open(shipped(name)) as image:
        return np.asarray(image) / (LEVELS - 1)
