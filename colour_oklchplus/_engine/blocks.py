"""Cut arrays of any shape into blocks, and share the blocks between threads."""

import threading
from collections.abc import Callable, Iterator
from itertools import product
from math import ceil, prod
from typing import Any

from .hints import Array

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


def run(work: Callable[[Index], None], indexes: Iterator[Index], threads: int) -> None:
    """Call `work` on each index. The threads end with the call, so a fork inherits no pool."""
    if threads == 1:
        for index in indexes:
            work(index)
        return

    queue = _WorkQueue(work, _interleaved(list(indexes), threads))
    # Plain threads, as an executor refuses work once the main thread has ended. Some versions of
    # Python then refuse a thread too, as Pyodide always does, and the caller does all the work.
    started = []
    try:
        for _ in range(threads - 1):
            thread = threading.Thread(target=queue.drain)
            thread.start()
            started.append(thread)
    except RuntimeError:
        pass
    except KeyboardInterrupt as interrupt:  # This stops the threads that have started.
        queue.errors.append(interrupt)
    queue.drain()
    for thread in started:
        thread.join()
    if queue.errors:
        raise queue.errors[0]


def _interleaved(indexes: list[Index], threads: int) -> Iterator[Index]:
    """The indexes in an order that keeps the threads far apart in the result.

    Threads that write close together wait for each other while the system maps new pages.
    """
    share = ceil(len(indexes) / threads)
    for offset in range(share):
        yield from indexes[offset::share]


class _WorkQueue:
    """Indexes that several threads take one at a time, until none is left or one thread fails."""

    def __init__(self, work: Callable[[Index], None], indexes: Iterator[Index]) -> None:
        self.work = work
        self.indexes = indexes
        self.lock = threading.Lock()
        self.errors: list[BaseException] = []

    def drain(self) -> None:
        """Work in the calling thread. An error is kept for `run` to raise."""
        try:
            while not self.errors:
                with self.lock:
                    index = next(self.indexes, None)
                if index is None:
                    return
                self.work(index)
        except BaseException as error:
            self.errors.append(error)
