"""Allocate a result and fill it block by block, on a backend that is already chosen.

So the memory that an operation takes beyond its result stays constant.
"""

from collections.abc import Callable
from functools import cache
from math import prod

import numpy as np

from oklchplus import Parameters

from .. import _host
from . import block_operations
from .backend import Backend
from .blocks import Index, blocks
from .hints import Array, ResultType
from .kernels.protocol import ArrayOperand, InverseSteps
from .threads import run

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
    operand = operand.ready(operand.shape, backend.precision)

    def fill(index: Index, out: Array) -> None:
        block_operations.forward(backend, operand.block(index), parameters, factor, out)

    return in_blocks(fill, operand.shape, (3,), backend, dtype)


def inverse(
    backend: Backend,
    operand: ArrayOperand,
    parameters: Parameters,
    target: InverseSteps,
    dtype: ResultType,
) -> Array:
    """Convert an operand in Oklab+ to `target`."""

    def fill(index: Index, out: Array) -> None:
        block_operations.inverse(backend, operand.block(index), target, parameters, out)

    return in_blocks(fill, operand.shape, (3,), backend, dtype)


def in_blocks(
    fill: Callable[[Index, Array], None],
    shape: tuple[int, ...],
    channels: tuple[int, ...],
    backend: Backend,
    dtype: ResultType,
) -> Array:
    """Make a result of shape (*shape, *channels), and call `fill` for each block of it.

    `fill` gets the block's index, and its rows in the backend's precision to write to.
    """
    if prod(shape) > backend.block:
        _keep_freed_memory()
    result = np.empty((*shape, *channels), dtype or _host.float_dtype())

    def fill_block(index: Index) -> None:
        rows = result[index].reshape(-1, *channels)
        with np.errstate(all="ignore"):
            if rows.dtype == backend.precision:
                fill(index, rows)
            else:
                computed = np.empty(rows.shape, backend.precision)
                fill(index, computed)
                _store(computed, rows)

    run(fill_block, blocks(shape, backend.block), backend.threads)
    return result


@cache
def _keep_freed_memory() -> None:
    """Have glibc reuse one block's temporaries for the next, which saves up to half of the time.

    It returns free memory to the system if there is over twice as much as in the largest allocation
    that was ever freed. So this frees one, as any arithmetic on a large array would. See
    M_MMAP_THRESHOLD in mallopt(3).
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
