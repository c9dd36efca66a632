"""Laying a run's arrays end to end, so that its whole state can be copied in one go."""

from typing import Any

import numpy as np

Bytes = np.ndarray
_ALIGNMENT = 64


def size_of(part: Any) -> int:
    if isinstance(part, tuple):
        return sum(map(size_of, part))
    return -(-part.nbytes // _ALIGNMENT) * _ALIGNMENT if isinstance(part, np.ndarray | np.void) else 0


def packed(parts: tuple[Any, ...]) -> tuple[Any, Bytes]:
    """Copies of the arrays and records in nested tuples, all of them views of the bytes that are also returned."""
    block, used = np.zeros(size_of(parts), np.uint8), 0

    def moved(part: Any) -> Any:
        nonlocal used
        if isinstance(part, tuple):
            return getattr(part, "_make", tuple)(map(moved, part))
        if not isinstance(part, np.ndarray | np.void):
            return part
        view = np.ndarray(part.shape, part.dtype, block, used)
        view[...] = part
        used += size_of(part)
        return view if isinstance(part, np.ndarray) else view[()]

    return moved(parts), block


def in_each(copies: Bytes, block: Bytes, part: np.ndarray) -> np.ndarray:
    """`part` is a view of `block`. This is the same part of every row of `copies`, also as a view."""
    offset = part.ctypes.data - block.ctypes.data
    return np.ndarray((len(copies), *part.shape), part.dtype, copies, offset, (copies.strides[0], *part.strides))
