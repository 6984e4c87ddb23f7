"""Choose between the NumPy and Numba kernels, and how many threads to use."""

import os
import warnings
from functools import cache
from types import ModuleType
from typing import NamedTuple

from .. import _host
from . import numpy_kernel
from .encoding import Encoding

# Loading Numba costs as much as a few pairs of frames do in NumPy, and compiling as much as dozens.
# So NumPy takes a process's first few images of frame size, unless one call alone repays it all.
LOAD_NUMBA_AT, IMAGES_BEFORE_NUMBA, ALWAYS_REPAID_AT = 500_000, 4, 200_000_000
COLOURS_PER_THREAD = 100_000
# Memory bandwidth gives out by then, and each thread's blocks count towards the extra memory.
MOST_THREADS = 8


class Backend(NamedTuple):
    """A kernel module, the colours in one of its blocks, and the threads that call it."""

    kernel: ModuleType
    block: int
    threads: int


NUMPY = Backend(numpy_kernel, numpy_kernel.BLOCK, 1)

# A child forked halfway through loading would inherit Numba's locks held.
_loading = _host.fork_safe_lock()
_images_seen = 0


def choose(count: int, encoding: Encoding, images: int = 1) -> Backend:
    """The backend for a call on so many `images` of `count` colours."""
    global _images_seen
    allowed = _setting("OKLCHPLUS_NUMBA", default=1, least=0)
    limit = _setting("OKLCHPLUS_THREADS", default=MOST_THREADS, least=1)
    # Polar input spends its time in sines and cosines, which Numba does no faster.
    if not allowed or encoding.curve == "polar":
        return NUMPY
    if not _numba_kernel.cache_info().currsize and count * images < ALWAYS_REPAID_AT:
        if count < LOAD_NUMBA_AT:
            return NUMPY
        if _images_seen < IMAGES_BEFORE_NUMBA:
            _images_seen += images
            return NUMPY
    with _loading:
        kernel = _numba_kernel()
    if kernel is None:
        return NUMPY
    threads = min(limit, MOST_THREADS, kernel.CORES, max(1, count // COLOURS_PER_THREAD))
    return Backend(kernel, kernel.BLOCK, threads)


def _setting(name: str, default: int, least: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not text.isdecimal() or int(text) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, but it is {text!r}.")
    return int(text)


@cache
def _numba_kernel() -> ModuleType | None:
    try:
        from . import numba_kernel
    except ImportError as error:
        if not (isinstance(error, ModuleNotFoundError) and error.name == "numba"):
            warnings.warn(f"Oklch+ uses NumPy, as Numba is unusable: {error}", stacklevel=1)
        return None
    return numba_kernel
