"""Small pictures of the functions. They are shipped ready, since compiling every function would take a while."""

from pathlib import Path

import numpy as np
from PIL import Image

from hsgui.gui.plots.base.backdrop import points_in
from hsgui.gui.plots.base.rank_colours import LEVELS, ranked
from hsgui.problems.spec import ProblemSpec
from hsgui.support import files
from hsgui.support.arrays import Floats

SIDE = 96
FOLDER = files.RESOURCES / "thumbnails"


def sampled(name: str) -> Floats:
    """The levels of the first two variables, with the others at the optimum."""
    problem = ProblemSpec.read(name).build()
    through = problem.optimizers[0] if len(problem.optimizers) else problem.bounds.mean(axis=1)
    across, up = (np.linspace(low, high, SIDE) for low, high in problem.bounds[:2])
    plane = np.stack(np.meshgrid(across, up[::-1]), axis=-1).reshape(-1, 2)
    values = problem.values(points_in(problem, (0, 1), tuple(through), plane)).reshape(SIDE, SIDE)
    return ranked(-values if problem.maximize else values)[0]


def shipped(name: str) -> Path:
    return FOLDER / f"{name}.png"


def thumbnail(name: str) -> Floats:
    """Levels from 0 to 1."""
    if not shipped(name).is_file():
        return sampled(name)
    with Image.open(shipped(name)) as image:
        return np.asarray(image) / (LEVELS - 1)
