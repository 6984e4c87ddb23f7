"""Cut arrays of any shape into blocks, and share the blocks between threads."""

import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product
from math import prod
from typing import Any

Index = tuple[Any, ...]


def blocks(shape: tuple[int, ...], size: int) -> Iterator[Index]:
    """Indexes that cover `shape` in order, each a view of at most `size` items.

    They slice rather than flatten, because flattening would copy a strided or broadcast array.
    """
    total = prod(shape)
    if total <= size:
        if total:
            yield (...,)
        return
    axis = next(axis for axis in range(len(shape)) if prod(shape[axis + 1 :]) <= size)
    step = size // prod(shape[axis + 1 :])
    for outer in product(*map(range, shape[:axis])):
        for start in range(0, shape[axis], step):
            yield (*outer, slice(start, start + step))


def run(work: Callable[[Index], None], indexes: Iterator[Index], threads: int) -> None:
    """Call `work` on each index. The threads end with the call, so a fork inherits no pool."""
    if threads == 1:
        for index in indexes:
            work(index)
        return

    # Threads that work far apart do not wait on each other while the result's pages are mapped.
    ordered = list(indexes)
    share = -(-len(ordered) // threads)
    indexes = (index for offset in range(share) for index in ordered[offset::share])
    lock, helpers = threading.Lock(), []
    errors: list[BaseException] = []

    def drain() -> None:
        try:
            while not errors:
                with lock:
                    index = next(indexes, None)
                if index is None:
                    return
                work(index)
        except BaseException as error:
            errors.append(error)

    # Plain threads, as an executor refuses work once the main thread has ended. Some versions of
    # Python then refuse a thread too, and the caller does all the work.
    with suppress(RuntimeError):
        for _ in range(threads - 1):
            (helper := threading.Thread(target=drain)).start()
            helpers.append(helper)
    drain()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
