"""Cut arrays of any shape into blocks."""

from collections.abc import Iterator
from itertools import product
from math import ceil, prod
from typing import Any

from ..hints import Array

Index = tuple[Any, ...]


def blocks(shape: tuple[int, ...], size: int) -> Iterator[Index]:
    """Indexes that cover `shape` in order, each a view of at most `size` items.

    They slice rather than flatten, because flattening would copy a strided or broadcast array.
    """
    total = prod(shape)
    if total == 0:
        return
    if total <= size:
        yield (...,)
        return
    # Slice the first axis whose single entries fit in a block, and step through those before it.
    axis = next(axis for axis in range(len(shape)) if prod(shape[axis + 1 :]) <= size)
    step = size // prod(shape[axis + 1 :])
    for outer in product(*map(range, shape[:axis])):
        for start in range(0, shape[axis], step):
            yield (*outer, slice(start, start + step))


def batches(items: Array, size: int) -> Iterator[Array]:
    """The fewest parts of `items` that have at most `size` each. They are about equally long."""
    count = ceil(len(items) / size)
    for part in range(count):
        yield items[len(items) * part // count : len(items) * (part + 1) // count]
