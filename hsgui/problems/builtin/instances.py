"""The shift vectors and matrices of the benchmark suites: read from the official files, or else drawn here."""

import zlib
from pathlib import Path

import numpy as np

from hsgui.support import files
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_VARIABLES, SettingError

OFFICIAL = "Official instance"
OWN = "Our own instance, not the official one"


def note(folder: Path | None) -> str:
    return OWN if folder is None else OFFICIAL


def seeded(name: str) -> np.random.RandomState:
    """numpy promises never to change this generator's stream, and makes no such promise of the newer ones."""
    return np.random.RandomState(zlib.crc32(name.encode()))


def shifts(folder: Path | None, file: str, dim: int, span: tuple[float, float], count: int = 1) -> Floats:
    """`count` rows of `dim` coordinates. Ours lie within `span`; as in the files, a lower dim takes the first ones."""
    if folder is None:
        return seeded(file).uniform(*span, (count, MAX_VARIABLES))[:, :dim].copy()
    path = folder / file
    table = _table(path)
    rows = table.T if count == 1 and table.shape[1] == 1 else table
    if len(rows) < count:
        raise SettingError(f"{path} needs {count} rows, but has {len(rows)}")
    if rows.shape[1] < dim:
        raise SettingError(f"{path} has shifts for {rows.shape[1]} variables, so dim cannot be {dim}")
    return rows[:count, :dim].copy()


def matrices(folder: Path | None, pattern: str, dim: int, conditions: tuple[float, ...]) -> Floats:
    """One matrix for each condition number, to multiply row vectors. `pattern` names the file, with {} for the dim."""
    if folder is None:
        random = seeded(pattern)
        return np.array([_conditioned(random, dim, condition) for condition in conditions])
    path, count = folder / pattern.format(dim), len(conditions)
    table = _table(path, _other_dimensions(folder / pattern, dim))
    if table.shape[1] != dim or len(table) < count * dim:
        raise SettingError(
            f"{path} needs {count * dim} rows of {dim} numbers, but has {len(table)} of {table.shape[1]}"
        )
    found = table[: count * dim].reshape(count, dim, dim)
    if (np.linalg.matrix_rank(found) < dim).any():
        raise SettingError(f"{path} holds a singular matrix")
    return found


def _turned(random: np.random.RandomState, matrix: Floats) -> Floats:
    """Rotates random pairs of rows until all are mixed. A QR factorisation takes seconds when the cores are busy."""
    half = len(matrix) // 2
    for _ in range(20):
        matrix = matrix[random.permutation(len(matrix))]
        angles = random.uniform(np.pi / 6, np.pi / 3, (half, 1))
        cosines, sines, a, b = np.cos(angles), np.sin(angles), matrix[:half], matrix[half : 2 * half]
        a[:], b[:] = cosines * a - sines * b, sines * a + cosines * b
    return matrix


def _conditioned(random: np.random.RandomState, dim: int, condition: float) -> Floats:
    turn = _turned(random, np.eye(dim))
    return turn if condition == 1 else _turned(random, condition ** np.linspace(0, 1, dim)[:, None] * turn)


def _other_dimensions(pattern: Path, dim: int) -> str:
    """What to add to the message if the file for `dim` is missing."""
    before, after = pattern.name.split("{}")
    try:
        found = [path.name[len(before) : -len(after)] for path in pattern.parent.glob(f"{before}*{after}")]
    except (OSError, ValueError):
        return ""
    dims = sorted(int(text) for text in found if text.isdecimal())
    return f", so dim cannot be {dim}; there are matrices for dim {', '.join(map(str, dims))}" if dims else ""


def _table(path: Path, if_missing: str = "") -> Floats:
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
        files.note_input(path)
        table = np.array([[float(word) for word in line.split()] for line in lines if line.strip()])
    except FileNotFoundError:
        raise SettingError(f"data_dir lacks the file {path}{if_missing}") from None
    except OSError as error:
        raise SettingError(f"{path} cannot be read: {error.strerror}") from None
    except ValueError:
        table = np.zeros(0)
    if not table.size or not np.isfinite(table).all():
        raise SettingError(f"{path} must hold only finite numbers, in rows of equal length")
    return table
