"""The shift vectors and matrices of the benchmark suites: read from the official files, or else drawn here."""

import zlib
from pathlib import Path

import numpy as np

from hsgui.problems.function import DataSource
from hsgui.support import files
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_VARIABLES, SettingError

OFFICIAL = "Official instance"
_STAND_IN = "Our own instance, not the official one"
_MIXING_ROUNDS = 20


def note(folder: Path | None) -> str:
    """Return the `Instance.note` that says whether the data came from a folder of official files."""
    return _STAND_IN if folder is None else OFFICIAL


def data_source(folder: Path | None) -> DataSource:
    """Return the `Instance.data_source` of a function that has official files."""
    return DataSource.STAND_IN if folder is None else DataSource.PUBLISHED


def seeded(name: str) -> np.random.RandomState:
    """Return a random generator whose seed is made from `name`.

    numpy promises never to change RandomState's stream, and makes no such promise of its newer generators.
    """
    return np.random.RandomState(zlib.crc32(name.encode()))


def shifts(folder: Path | None, file: str, dim: int, span: tuple[float, float], count: int = 1) -> Floats:
    """Return `count` shift vectors of `dim` coordinates, from `file` or, without a folder, drawn from `span`.

    A lower dim takes the first coordinates of a higher one's, in ours as in the files.
    """
    if folder is None:
        return seeded(file).uniform(*span, (count, MAX_VARIABLES))[:, :dim].copy()
    path = folder / file
    table = _read_table(path)
    is_one_column = count == 1 and table.shape[1] == 1
    rows = table.T if is_one_column else table
    if len(rows) < count:
        raise SettingError(f"{path} needs {count} rows, but has {len(rows)}")
    if rows.shape[1] < dim:
        raise SettingError(f"{path} has shifts for {rows.shape[1]} variables, so dim cannot be {dim}")
    return rows[:count, :dim].copy()


def matrices(folder: Path | None, pattern: str, dim: int, conditions: tuple[float, ...]) -> Floats:
    """Return one matrix for each condition number in `conditions`, to multiply row vectors by.

    `pattern` names the official file, with {} for the dim. Without a folder, the matrices are drawn at random.
    """
    if folder is None:
        random = seeded(pattern)
        return np.array([_random_matrix(random, dim, condition) for condition in conditions])
    path = folder / pattern.format(dim)
    count = len(conditions)
    table = _read_table(path, _other_dimensions(folder / pattern, dim))
    if table.shape[1] != dim or len(table) < count * dim:
        raise SettingError(
            f"{path} needs {count * dim} rows of {dim} numbers, but has {len(table)} of {table.shape[1]}"
        )
    found = table[: count * dim].reshape(count, dim, dim)
    if (np.linalg.matrix_rank(found) < dim).any():
        raise SettingError(f"{path} holds a singular matrix")
    return found


def _randomly_rotated(random: np.random.RandomState, matrix: Floats) -> Floats:
    """Return the matrix with random pairs of rows rotated, until all are mixed.

    The usual way, a QR factorisation, takes seconds when the cores are busy.
    """
    half = len(matrix) // 2
    for _ in range(_MIXING_ROUNDS):
        matrix = matrix[random.permutation(len(matrix))]
        angles = random.uniform(np.pi / 6, np.pi / 3, (half, 1))
        cosines = np.cos(angles)
        sines = np.sin(angles)
        a = matrix[:half]
        b = matrix[half : 2 * half]
        matrix[: 2 * half] = np.vstack([cosines * a - sines * b, sines * a + cosines * b])
    return matrix


def _random_matrix(random: np.random.RandomState, dim: int, condition: float) -> Floats:
    """Return a random matrix with this condition number."""
    rotation = _randomly_rotated(random, np.eye(dim))
    if condition == 1:
        return rotation
    stretches = condition ** np.linspace(0, 1, dim)
    return _randomly_rotated(random, stretches[:, None] * rotation)


def _other_dimensions(pattern: Path, dim: int) -> str:
    """Return the words that list the dims which have a matrix file, for when the one for `dim` is missing."""
    before, after = pattern.name.split("{}")
    try:
        found = [path.name[len(before) : -len(after)] for path in pattern.parent.glob(f"{before}*{after}")]
    except (OSError, ValueError):
        return ""
    dims = sorted(int(text) for text in found if text.isdecimal())
    return f", so dim cannot be {dim}; there are matrices for dim {', '.join(map(str, dims))}" if dims else ""


def _read_table(path: Path, if_missing: str = "") -> Floats:
    """Read a text file of numbers. `if_missing` ends the error message if there is no such file."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
        files.note_input(path)
        table = np.array([[float(word) for word in line.split()] for line in lines if line.strip()])
    except FileNotFoundError:
        raise SettingError(f"data_dir lacks the file {path}{if_missing}") from None
    except OSError as error:
        raise SettingError(f"{path} cannot be read: {error.strerror}") from None
    except ValueError:
        table = np.zeros(0)  # which is refused below
    if not table.size or not np.isfinite(table).all():
        raise SettingError(f"{path} must hold only finite numbers, in rows of equal length")
    return table
