"""Choose the kernel for a call, the size of its blocks, and the number of threads.

Numba is fastest, but takes time to load, and far more to compile if its cache is cold. So NumPy
serves each task until it has spent about as long on it as that would take. A short job then never
waits for Numba. docs/performance.md gives the worst delay of a longer one.
"""

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from math import ceil, prod
from typing import Literal, NamedTuple

import numpy as np

from oklchplus import Parameters

from ..hints import Precision, ResultType
from ..locks import fork_safe_lock
from .kernels import numpy_kernel, reference
from .kernels.numba.cache import is_warm
from .kernels.protocol import ArrayOperand, InverseSteps, Kernel
from .settings import own_setting
from .threads import MOST_NUMBA_THREADS, MOST_NUMPY_THREADS, allowed_threads

Direction = Literal["forward", "inverse"]

# Up to this many colours, NumPy's overhead is more than the reference's whole cost.
MOST_COLOURS_FOR_REFERENCE = 12
# The time to load and to compile a task, as the number of colours that NumPy converts meanwhile, in
# float64 on one thread. Unlike seconds, that measure holds on a slower machine too. The benchmark's
# table of loops checks these: its worst ratios should be about 2.
LOADING_COST = 12_000_000
COMPILING_COST = 150_000_000

# In colours. NumPy's temporaries for a block fit in the processor's cache.
NUMPY_BLOCK = {np.float64: 16_384, np.float32: 32_768}
# Larger blocks spare threads some of their wait for the interpreter lock. With these, the
# temporaries just stay under 8 MB, so they serve only if the operands are not copied as well.
NUMPY_BLOCK_THREADED = {np.float64: 49_152, np.float32: 65_536}
# The inverse and the flare have more temporaries.
NUMPY_BLOCK_THREADED_SMALLER = {np.float64: 32_768, np.float32: 61_440}
# Between blocks, Numba's threads wait for each other in Python. So its blocks are as large as the
# memory for their copies allows: largest if there is no copy, smallest if NumPy decodes them first.
NUMBA_BLOCK_IN_PLACE = 262_144
NUMBA_BLOCK_COPIED = 49_152
_DTYPES_READ_IN_PLACE = (np.uint8, np.float32, np.float64)


class Task(NamedTuple):
    """What Numba compiles in one go. The forward direction serves distances too."""

    direction: Direction
    precision: Precision


class Backend(NamedTuple):
    """A kernel, its float type, the colours in a block, and the threads that call it."""

    kernel: Kernel
    precision: Precision
    block: int
    threads: int = 1
    pending_task: Task | None = None
    """The task that Numba would serve, if it were loaded."""

    def tally(self, colours: int) -> None:
        """Count work that Numba could have done towards loading it."""
        if self.pending_task:
            _work[self.pending_task] += _cost(colours, self)


# A child forked halfway through loading would inherit Numba's locks held.
_loading = fork_safe_lock()
_work: Counter[Task] = Counter()
_loaded: dict[Task, tuple[Kernel, int]] = {}  # with the number of cores that Numba may use
_failures: list[Exception] = []
_is_warm: Callable[..., bool] = cache(is_warm)


def choose(
    count: int,
    operands: Sequence[ArrayOperand],
    parameters: Parameters,
    dtype: ResultType,
    target: InverseSteps | None = None,
) -> Backend:
    """The backend for a call on `count` colours of each operand. Only an inverse has a `target`."""
    if count <= MOST_COLOURS_FOR_REFERENCE:
        return Backend(reference, _precision(dtype), NUMPY_BLOCK[np.float64])
    return choose_vectorised(count, operands, parameters, dtype, target)


def choose_vectorised(
    count: int,
    operands: Sequence[ArrayOperand],
    parameters: Parameters,
    dtype: ResultType,
    target: InverseSteps | None = None,
) -> Backend:
    """As `choose`, but NumPy's or Numba's however few the colours are."""
    direction: Direction = "forward" if target is None else "inverse"
    steps = [operand.steps for operand in operands] if target is None else [target]
    threads = allowed_threads(count, steps, parameters)
    has_many_temporaries = direction == "inverse" or parameters.flare > 0
    on_numpy = _with_block_for(numpy_backend(dtype, threads), operands, count, has_many_temporaries)
    # Polar input spends its time in sines and cosines, which Numba does no faster.
    if not _is_numba_allowed() or operands[0].steps.curve == "polar":
        return on_numpy

    task = Task(direction, on_numpy.precision)
    if task not in _loaded:
        _load_if_due(task, _cost(count * len(operands), on_numpy))
    if task not in _loaded:
        return on_numpy._replace(pending_task=task)

    kernel, cores = _loaded[task]
    threads = min(threads, MOST_NUMBA_THREADS, cores)
    # Each thread gets as many blocks, so that none waits for the others.
    blocks_per_thread = ceil(count / (_numba_block(direction, operands, count) * threads))
    return Backend(kernel, task.precision, ceil(count / (blocks_per_thread * threads)), threads)


def numpy_backend(dtype: ResultType, threads: int = 1) -> Backend:
    """NumPy's backend for a result of this dtype, with small blocks and up to this many threads."""
    precision = _precision(dtype)
    return Backend(
        numpy_kernel, precision, NUMPY_BLOCK[precision], min(threads, MOST_NUMPY_THREADS)
    )


def warm_up() -> bool:
    """
    Compile or load the *Numba* kernels now, so that no later call waits for that.

    Returns
    -------
    :class:`bool`
        Whether *Numba* is in use. Without it, this does nothing.
    """
    with _loading:
        for direction in ("forward", "inverse"):
            for precision in (np.float64, np.float32):
                if _is_numba_allowed():
                    _load(Task(direction, precision))
    return _is_numba_allowed()


def _with_block_for(
    on_numpy: Backend, operands: Sequence[ArrayOperand], count: int, has_many_temporaries: bool
) -> Backend:
    """NumPy's backend, with the size of block that suits these operands."""
    for operand in operands:
        if operand.steps.unpack:  # That step is always in float64.
            return on_numpy._replace(block=NUMPY_BLOCK[np.float64])
    if on_numpy.threads == 1 or not _are_contiguous(operands, count):
        return on_numpy
    sizes = NUMPY_BLOCK_THREADED_SMALLER if has_many_temporaries else NUMPY_BLOCK_THREADED
    return on_numpy._replace(block=sizes[on_numpy.precision])


def _numba_block(direction: Direction, operands: Sequence[ArrayOperand], count: int) -> int:
    """The most colours to give Numba at a time."""
    if any(operand.steps.unpack for operand in operands):
        return NUMPY_BLOCK[np.float64]
    are_readable = all(operand.array.dtype in _DTYPES_READ_IN_PLACE for operand in operands)
    if direction == "forward" and are_readable and _are_contiguous(operands, count):
        return NUMBA_BLOCK_IN_PLACE
    return NUMBA_BLOCK_COPIED


def _are_contiguous(operands: Sequence[ArrayOperand], count: int) -> bool:
    """Whether every block of the operands is a view, and not a copy."""
    return all(
        prod(operand.shape) == count and operand.array.flags.c_contiguous for operand in operands
    )


def _load_if_due(task: Task, cost: int) -> None:
    """Load Numba if NumPy's work so far, with the `cost` of this call, is as much as that takes."""
    work = _work[task] + cost
    if work < LOADING_COST:
        return
    if work < COMPILING_COST and not _is_warm(*task):
        return
    if _loading.acquire(blocking=False):  # Other threads go on with NumPy meanwhile.
        try:
            _load(task)
        finally:
            _loading.release()


def _load(task: Task) -> None:
    """Load or compile a task. After a failure, NumPy serves for the rest of the process."""
    try:
        from .kernels.numba import kernel

        kernel.load(*task)
        _loaded[task] = kernel, kernel.CORES
    except Exception as error:  # A broken install raises anything, and NumPy gives the same result.
        _failures.append(error)
        is_not_installed = isinstance(error, ModuleNotFoundError) and error.name == "numba"
        if not is_not_installed:
            warnings.warn(f"Oklch+ uses NumPy, as Numba is unusable: {error}", stacklevel=1)


def _precision(dtype: ResultType) -> Precision:
    return np.float32 if dtype is np.float32 else np.float64


def _cost(colours: int, on_numpy: Backend) -> int:
    """NumPy's time for these colours, in the unit of `LOADING_COST`."""
    speed = 2 if on_numpy.precision is np.float32 else 1
    return colours // (speed * on_numpy.threads)


def _is_numba_allowed() -> bool:
    return own_setting("OKLCHPLUS_NUMBA", least=0) != 0 and not _failures
