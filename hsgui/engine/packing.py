"""Laying a run's arrays end to end in one block of bytes, so that its whole state can be copied at once."""

import math
from typing import Any

import numpy as np

Bytes = np.ndarray
_ALIGNMENT = 64  # each array starts at a multiple of this many bytes


def size_of(part: object) -> int:
    """Return the bytes that an array, a record or nested tuples of them take in a block. Other things take none."""
    if isinstance(part, tuple):
        return sum(map(size_of, part))
    if isinstance(part, np.ndarray | np.void):
        return math.ceil(part.nbytes / _ALIGNMENT) * _ALIGNMENT
    return 0


def packed(parts: tuple[Any, ...]) -> tuple[Any, Bytes]:
    """Copy the arrays and records in nested tuples into a new block.

    Return the same tuples, with views of the block in place of those arrays and records, and the block itself.
    """
    block = np.zeros(size_of(parts), np.uint8)
    used = 0

    def moved(part: Any) -> Any:
        nonlocal used
        if isinstance(part, tuple):
            make_tuple = getattr(part, "_make", tuple)  # a NamedTuple keeps its class
            return make_tuple(map(moved, part))
        if not isinstance(part, np.ndarray | np.void):
            return part
        view = np.ndarray(part.shape, part.dtype, buffer=block, offset=used)
        view[...] = part
        used += size_of(part)
        return view if isinstance(part, np.ndarray) else view[()]

    return moved(parts), block


def part_of_each(copies: Bytes, block: Bytes, part: np.ndarray) -> np.ndarray:
    """Return a view of the same part of each copy of a block.

    `part` is a view of `block`, and each row of `copies` is laid out as `block` is. The result has a row for each copy.
    """
    return np.ndarray(
        shape=(len(copies), *part.shape),
        dtype=part.dtype,
        buffer=copies,
        offset=part.ctypes.data - block.ctypes.data,
        strides=(copies.strides[0], *part.strides),
    )
