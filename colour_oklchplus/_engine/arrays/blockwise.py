"""Allocate a result and fill it block by block, on a backend that is already chosen.

So the memory that an operation takes beyond its result stays constant.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from math import prod

import numpy as np

from oklchplus import Parameters

from ... import _host
from ..hints import Array, Precision, ResultType
from . import block_operations
from .backend import Backend
from .blocks import Index, blocks
from .kernels.protocol import ArrayOperand, InverseSteps
from .kernels.workspace import Workspace
from .threads import run

Fill = Callable[[Index, Array, Workspace], None]
"""It gets a block's index, its rows in the backend's precision to write to, and a workspace."""

# The temporaries of a block take up to twice this, if colours are mapped by "nearest".
TEMPORARY_BYTES = 8_000_000


def forward(
    backend: Backend,
    operand: ArrayOperand,
    parameters: Parameters,
    factor: float,
    dtype: ResultType,
) -> Array:
    """`factor` times the operand in Oklab+."""
    shape = operand.shape
    operand = operand.ready(shape, backend.precision)

    def fill(index: Index, out: Array, work: Workspace) -> None:
        block_operations.forward(backend, operand.block(index), parameters, factor, out, work)

    return in_blocks(fill, shape, (3,), backend, dtype)


def inverse(
    backend: Backend,
    operand: ArrayOperand,
    parameters: Parameters,
    target: InverseSteps,
    dtype: ResultType,
) -> Array:
    """Convert an operand in Oklab+ to `target`."""

    def fill(index: Index, out: Array, work: Workspace) -> None:
        block_operations.inverse(backend, operand.block(index), target, parameters, out, work)

    return in_blocks(fill, operand.shape, (3,), backend, dtype)


def in_blocks(
    fill: Fill,
    shape: tuple[int, ...],
    channels: tuple[int, ...],
    backend: Backend,
    dtype: ResultType,
) -> Array:
    """Make a result of shape (*shape, *channels), and call `fill` for each block of it."""
    if prod(shape) > backend.block:
        _keep_freed_memory()
    result = np.empty((*shape, *channels), dtype or _host.float_dtype())

    worker = partial(_fill_blocks, fill, result, channels, backend.precision)
    run(worker, blocks(shape, backend.block), backend.threads)
    return result


@np.errstate(all="ignore")
def _fill_blocks(
    fill: Fill,
    result: Array,
    channels: tuple[int, ...],
    precision: Precision,
    indexes: Iterator[Index],
) -> None:
    """Fill the blocks that fall to one thread."""
    work = Workspace()
    for index in indexes:
        rows = result[index].reshape(-1, *channels)
        if rows.dtype == precision:
            fill(index, rows, work)
        else:
            computed, rest = work.take(rows, precision)
            fill(index, computed, rest)
            _store(computed, rows)


@cache
def _keep_freed_memory() -> None:
    """Have glibc reuse one block's temporaries for the next, which saves up to half of the time.

    That matters for the steps that take no workspace: "nearest", and the host's transfer functions.
    glibc returns free memory to the system if there is over twice as much as in the largest
    allocation that was ever freed. So this frees one, as any arithmetic on a large array would. It
    does nothing if a MALLOC_ variable is set. See M_MMAP_THRESHOLD in mallopt(3).
    """
    np.empty(TEMPORARY_BYTES, np.uint8)


def _store(computed: Array, rows: Array) -> None:
    """Copy floats into rows of another dtype, rounded if those are code values."""
    if rows.dtype.kind == "u":
        np.rint(computed, out=computed)
        if np.isnan(computed.max()):
            raise ValueError(
                f"A colour is NaN or infinite, and {rows.dtype} cannot hold that. Replace it "
                "first, as with np.nan_to_num, or leave out dtype."
            )
    rows[:] = computed
