"""Decide how many threads a call may use, and share its blocks between them."""

import os
import threading
from collections.abc import Callable, Iterator
from math import ceil

from .blocks import Index
from .settings import own_setting


def allowed_threads(wanted: int) -> int:
    """How many of the `wanted` threads a call may use, with any kernel."""
    limit = own_setting("OKLCHPLUS_THREADS", least=1)
    if wanted <= 1:
        return 1
    return min(wanted, limit or _OpenMP_threads() or _usable_cores())


def _OpenMP_threads() -> int | None:
    """The limit that Dask and joblib set for their workers. It is not ours, so it is no error."""
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return int(outermost) if outermost.isdecimal() else None


def _usable_cores() -> int:
    """The cores that this process may run on. Only some systems tell that."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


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
