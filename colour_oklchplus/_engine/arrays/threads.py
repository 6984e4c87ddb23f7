"""Decide how many threads a call may use, and share its blocks between them.

No caller may notice the threads. So code that is neither ours nor the host's runs only in the
caller's thread, and a thread is started only if it is a real one that can run.
"""

import inspect
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from math import ceil

from oklchplus import Parameters

from ..colourspaces.scale import scale_lock
from ..locks import is_held_by_this_thread
from .blocks import Index
from .kernels.protocol import ForwardSteps, InverseSteps
from .settings import own_setting

# A thread with less work than this does not repay its start.
COLOURS_PER_THREAD = 100_000
# More threads would only wait for memory, and each thread's blocks add to the memory in use.
MOST_NUMBA_THREADS = 8
# NumPy's threads take turns at the interpreter lock between its functions.
MOST_NUMPY_THREADS = 4

Worker = Callable[[Iterator[Index]], None]
"""What one thread does. It gets the indexes that fall to that thread."""


def allowed_threads(
    count: int, steps: Iterable[ForwardSteps | InverseSteps], parameters: Parameters
) -> int:
    """How many threads may take `count` colours through `steps`, with any kernel."""
    limit = own_setting("OKLCHPLUS_THREADS", least=1)
    wanted = count // COLOURS_PER_THREAD
    if wanted <= 1 or _runs_users_code(steps, parameters) or not _can_another_thread_run():
        return 1
    return min(wanted, limit or _OpenMP_threads() or _usable_cores())


def _runs_users_code(steps: Iterable[ForwardSteps | InverseSteps], parameters: Parameters) -> bool:
    """Whether a block may reach code of the user's.

    That is a transfer function, or a method of a subclass of `Parameters`. All other arguments are
    plain arrays and numbers by now, and NumPy calls no error callback while a block is computed.
    """
    return type(parameters) is not Parameters or any(each.has_users_curve for each in steps)


def _can_another_thread_run() -> bool:
    """Whether a new thread would run to its end while this one waits, and no other code here."""
    if sys.is_finalizing():  # Python 3.11 would wait for ever for the thread to start.
        return False
    # gevent and eventlet replace this function when they make threads into greenlets. A wait for
    # one would run the user's other greenlets in the middle of the host's switch of scale.
    if not inspect.isbuiltin(threading.get_ident):
        return False
    # A transfer function has called us. Another thread could wait for the lock that it holds.
    return not is_held_by_this_thread(scale_lock)


def _OpenMP_threads() -> int | None:
    """The limit that some pools set for their workers. It is not ours, so it is no error."""
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return int(outermost) if outermost.isdecimal() else None


def _usable_cores() -> int:
    """The cores that this process may run on. Only some systems tell that."""
    if hasattr(os, "process_cpu_count"):  # from Python 3.13 on; it heeds PYTHON_CPU_COUNT
        return os.process_cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run(worker: Worker, indexes: Iterator[Index], threads: int) -> None:
    """Call `worker` once in each thread. They end with the call, so a fork inherits no pool."""
    if threads == 1:
        worker(indexes)
        return

    queue = _WorkQueue(worker, _interleaved(list(indexes), threads))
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

    def __init__(self, worker: Worker, indexes: Iterator[Index]) -> None:
        self.worker = worker
        self.indexes = indexes
        self.lock = threading.Lock()
        self.errors: list[BaseException] = []

    def drain(self) -> None:
        """Work in the calling thread. An error is kept for `run` to raise."""
        try:
            self.worker(iter(self._next_index, None))
        except BaseException as error:
            self.errors.append(error)

    def _next_index(self) -> Index | None:
        with self.lock:
            return None if self.errors else next(self.indexes, None)
