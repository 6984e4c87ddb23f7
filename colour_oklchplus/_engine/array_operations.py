"""The engine's operations on whole NumPy arrays, of any shape and dtype.

Each chooses a backend, allocates the result, and fills it block by block with the function of the
same name in `block_operations`. So the memory that it takes beyond the result stays constant.
"""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np

from oklchplus import PAPER, Parameters

from .. import _host
from . import block_operations
from .backend import Backend, choose, numpy_backend
from .blocks import Index, blocks, run
from .hints import Array, ResultType
from .kernels import reference
from .kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps

# A broadcast operand of up to this many colours is converted once, and not at each use. Its copy
# then takes 1.5 MB at most.
MOST_COLOURS_TO_REUSE = 65536


def distance(
    a: ArrayOperand,
    b: ArrayOperand,
    shape: tuple[int, ...],
    parameters: Parameters,
    factor: float,
    dtype: ResultType,
) -> Array:
    """`factor` times the distance between two operands that broadcast to `shape` colours."""
    backend = choose("forward", prod(shape), (a, b), dtype)
    measure = block_operations.distance
    if backend.kernel is not reference:
        a = _converted_if_reused(a, shape, parameters, backend)
        b = _converted_if_reused(b, shape, parameters, backend)
        if _are_like_code_values(a, b):
            measure = block_operations.distance_of_code_values
    a, b = a.ready(shape, backend.precision), b.ready(shape, backend.precision)

    def fill(index: Index, out: Array) -> None:
        measure(backend, a.block(index), b.block(index), parameters, factor, out)

    return in_blocks(fill, shape, (), backend, dtype)[()]  # a scalar for one pair


def components(
    a: ArrayOperand,
    b: ArrayOperand,
    shape: tuple[int, ...],
    parameters: Parameters,
    factor: float,
    dtype: ResultType,
) -> Array:
    """`factor` times ΔE, ΔL, ΔC and ΔH, along the first axis, as `a` less `b`."""
    backend = choose("forward", prod(shape), (a, b), dtype)
    # Most of this work is NumPy's with any kernel, so it gets NumPy's small blocks.
    backend = backend._replace(block=numpy_backend(dtype).block, threads=1)
    a, b = a.ready(shape, backend.precision), b.ready(shape, backend.precision)

    def fill(index: Index, out: Array) -> None:
        first, second = a.block(index), b.block(index)
        block_operations.components(backend, first, second, parameters, factor, out)

    return np.moveaxis(in_blocks(fill, shape, (4,), backend, dtype), -1, 0)


def forward(
    operand: ArrayOperand, parameters: Parameters, factor: float, dtype: ResultType
) -> Array:
    """`factor` times the operand in Oklab+."""
    backend = choose("forward", prod(operand.shape), (operand,), dtype)
    return forward_with(backend, operand, parameters, factor, dtype)


def forward_with(
    backend: Backend,
    operand: ArrayOperand,
    parameters: Parameters,
    factor: float,
    dtype: ResultType,
) -> Array:
    """`forward`, on a backend that is already chosen."""
    operand = operand.ready(operand.shape, backend.precision)

    def fill(index: Index, out: Array) -> None:
        block_operations.forward(backend, operand.block(index), parameters, factor, out)

    return in_blocks(fill, operand.shape, (3,), backend, dtype)


def to_Oklab(operand: ArrayOperand) -> Array:
    """The operand in Oklab, in float64: every step of `forward` but the last."""
    without_model = operand.steps._replace(applies_model=False)
    return forward(ArrayOperand(operand.array, without_model), PAPER, 1.0, np.float64)


def inverse(
    operand: ArrayOperand, parameters: Parameters, target: InverseSteps, dtype: ResultType
) -> Array:
    """Convert an operand in Oklab+ to `target`."""
    backend = choose("inverse", prod(operand.shape), (operand,), dtype)
    return inverse_with(backend, operand, parameters, target, dtype)


def inverse_with(
    backend: Backend,
    operand: ArrayOperand,
    parameters: Parameters,
    target: InverseSteps,
    dtype: ResultType,
) -> Array:
    """`inverse`, on a backend that is already chosen."""

    def fill(index: Index, out: Array) -> None:
        block_operations.inverse(backend, operand.block(index), target, parameters, out)

    return in_blocks(fill, operand.shape, (3,), backend, dtype)


def to_polar(array: Array, full_turn: float) -> Array:
    """Convert to lightness, chroma, and hue from 0 to `full_turn`."""
    per_degree = full_turn / 360

    def convert(L: Array, a: Array, b: Array) -> tuple[Array, Array, Array]:
        return L, np.hypot(a, b), np.degrees(np.arctan2(b, a)) % 360 * per_degree

    return _apply(convert, array)


def to_cartesian(array: Array, radians_per_unit: float) -> Array:
    """Convert from lightness, chroma and hue."""

    def convert(L: Array, C: Array, h: Array) -> tuple[Array, Array, Array]:
        return L, C * np.cos(h * radians_per_unit), C * np.sin(h * radians_per_unit)

    return _apply(convert, array)


def copy(array: Array) -> Array:
    """A copy as floats."""
    return array.astype(_host.float_dtype())


def _apply(function: Callable[..., Any], array: Array) -> Array:
    """Run a function from three channels to three. A colour that is not finite becomes NaN."""

    def fill(index: Index, out: Array) -> None:
        block_operations.apply(function, array[index].reshape(-1, 3), out)

    return in_blocks(fill, array.shape[:-1], (3,), numpy_backend(None), None)


def _converted_if_reused(
    operand: ArrayOperand, shape: tuple[int, ...], parameters: Parameters, backend: Backend
) -> ArrayOperand:
    """The operand in Oklab+ if it is small and broadcasting repeats it, and otherwise as it is."""
    if prod(operand.shape) > min(MOST_COLOURS_TO_REUSE, prod(shape) // 2):
        return operand
    # The same kernel as for the other operand, or a colour's distance to itself would not be 0.
    Lab = forward_with(backend, operand, parameters, 1.0, backend.precision)
    return ArrayOperand(Lab, ForwardSteps(applies_model=False))


def _are_like_code_values(a: ArrayOperand, b: ArrayOperand) -> bool:
    """Whether equal rows are sure to be 0 apart. Equal floats are not, as they may be infinite."""
    are_integers = a.array.dtype.kind in "iu" and b.array.dtype.kind in "iu"
    return are_integers and a.steps is b.steps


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
