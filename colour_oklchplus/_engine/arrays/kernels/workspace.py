"""The memory for a kernel's intermediate values.

A new array for each of them would be slow wherever the allocator returns freed memory to the
system at once, as it does in a Dask worker.
"""

import numpy as np

from ...hints import Array

# Arithmetic is about a tenth faster on arrays that start on a cache line.
CACHE_LINE_BYTES = 64
# Up to this many values, a new array is quicker to get, and allocators reuse its memory.
MOST_VALUES_TO_ALLOCATE = 4096

_NO_MEMORY = np.empty(0, np.uint8)


class Workspace:
    """A stack of arrays that one thread reuses for each block of one call.

    A step takes an array with `square, work = work.take(like)`, and passes that smaller `work` on.
    Its caller's `work` is unchanged, so the array is free again as soon as the step returns.
    """

    _memory: Array = _NO_MEMORY
    _rest: "Workspace | None" = None

    def take(self, like: Array, dtype: type | None = None) -> tuple[Array, "Workspace"]:
        """An array as from `np.empty_like`, in C order, and the rest of the workspace."""
        if like.size <= MOST_VALUES_TO_ALLOCATE:
            return np.empty(like.shape, dtype or like.dtype), self
        items = np.dtype(dtype or like.dtype)
        if len(self._memory) < like.size * items.itemsize:
            self._memory = aligned_bytes(like.size * items.itemsize)
        if self._rest is None:
            self._rest = Workspace()
        return np.ndarray(like.shape, items, self._memory), self._rest

    def release(self) -> None:
        """Free the memory of all that is not taken."""
        self._memory, self._rest = _NO_MEMORY, None


def aligned_bytes(size: int) -> Array:
    """New memory that starts on a cache line, so that no vector straddles two."""
    spare = np.empty(size + CACHE_LINE_BYTES, np.uint8)
    address, _ = spare.__array_interface__["data"]  # `ctypes` imports, which fails as Python exits.
    start = -address % CACHE_LINE_BYTES
    return spare[start : start + size]
