"""The engine's `Operations` for NumPy arrays, of any shape and dtype.

Each derives its operands' steps, chooses a backend, and fills the result block by block.
"""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np

from oklchplus import PAPER, Parameters

from ... import _host
from ..colourspaces.encoding import Encoding, Operand
from ..hints import Array, ResultType
from . import block_operations, blockwise, nearest
from .backend import Backend, choose, numpy_backend
from .blocks import Index
from .blockwise import in_blocks
from .kernels import reference
from .kernels.protocol import ArrayOperand, ForwardSteps
from .kernels.workspace import Workspace
from .steps import inverse_steps, with_steps

# A broadcast operand of up to this many colours is converted once, and not at each use. Its copy
# then takes 1.5 MB at most.
MOST_COLOURS_TO_REUSE = 65536


def distance(
    a: Operand, b: Operand, parameters: Parameters, factor: float, dtype: ResultType
) -> Array:
    """`factor` times the distance between two operands."""
    first, second, shape = with_steps(a), with_steps(b), _common_shape(a, b)
    backend = choose(prod(shape), (first, second), parameters, dtype)
    measure = block_operations.distance
    if backend.kernel is not reference:
        first = _converted_if_reused(first, shape, parameters, backend)
        second = _converted_if_reused(second, shape, parameters, backend)
        if _are_like_code_values(first, second):
            measure = block_operations.distance_of_code_values
    first, second = first.ready(shape, backend.precision), second.ready(shape, backend.precision)

    def fill(index: Index, out: Array, work: Workspace) -> None:
        measure(backend, first.block(index), second.block(index), parameters, factor, out, work)

    return in_blocks(fill, shape, (), backend, dtype)[()]  # a scalar for one pair


def components(
    a: Operand, b: Operand, parameters: Parameters, factor: float, dtype: ResultType
) -> Array:
    """`factor` times ΔE, ΔL, ΔC and ΔH, along the first axis, as `a` less `b`."""
    first, second, shape = with_steps(a), with_steps(b), _common_shape(a, b)
    backend = choose(prod(shape), (first, second), parameters, dtype)
    # Most of this work is NumPy's with any kernel, so it gets NumPy's blocks and threads.
    on_numpy = numpy_backend(dtype, backend.threads)
    backend = backend._replace(block=on_numpy.block, threads=on_numpy.threads)
    first, second = first.ready(shape, backend.precision), second.ready(shape, backend.precision)

    def fill(index: Index, out: Array, work: Workspace) -> None:
        blocks = first.block(index), second.block(index)
        block_operations.components(backend, *blocks, parameters, factor, out, work)

    return np.moveaxis(in_blocks(fill, shape, (4,), backend, dtype), -1, 0)


def forward(operand: Operand, parameters: Parameters, factor: float, dtype: ResultType) -> Array:
    """`factor` times the operand in Oklab+."""
    source = with_steps(operand)
    backend = choose(prod(source.shape), (source,), parameters, dtype)
    return blockwise.forward(backend, source, parameters, factor, dtype)


def to_Oklab(operand: Operand) -> Operand:
    """The operand in Oklab, in float64: every step of `forward` but the last."""
    source = ArrayOperand(operand.array, with_steps(operand).steps._replace(applies_model=False))
    backend = choose(prod(source.shape), (source,), PAPER, np.float64)
    return Operand(blockwise.forward(backend, source, PAPER, 1.0, np.float64), Encoding("Oklab"))


def inverse(
    operand: Operand,
    parameters: Parameters,
    result: Encoding,
    mapping: str | None,
    dtype: ResultType,
) -> Array:
    """Convert an operand in Oklab+ to `result`. `mapping` is the option `gamut`."""
    source, target = with_steps(operand), inverse_steps(result, mapping, parameters.flare)
    if mapping == "nearest":
        return nearest.inverse(source, parameters, target, dtype)
    backend = choose(prod(source.shape), (source,), parameters, dtype, target)
    return blockwise.inverse(backend, source, parameters, target, dtype)


def to_polar(array: Array, full_turn: float) -> Array:
    """Convert to lightness, chroma, and hue from 0 to `full_turn`."""
    per_degree = full_turn / 360

    def convert(L: Array, a: Array, b: Array) -> tuple[Array, Array, Array]:
        return L, np.hypot(a, b), np.degrees(np.arctan2(b, a)) % 360 * per_degree

    return _apply(convert, array)


def to_cartesian(operand: Operand) -> Array:
    """Convert from lightness, chroma and hue, on the same scale."""
    radians_per_unit = operand.encoding.gain()[2]

    def convert(L: Array, C: Array, h: Array) -> tuple[Array, Array, Array]:
        return L, C * np.cos(h * radians_per_unit), C * np.sin(h * radians_per_unit)

    return _apply(convert, operand.array)


def copy(array: Array) -> Array:
    """A copy as floats."""
    return array.astype(_host.float_dtype())


def _apply(function: Callable[..., Any], array: Array) -> Array:
    """Run a function from three channels to three. A colour that is not finite becomes NaN."""

    def fill(index: Index, out: Array, work: Workspace) -> None:
        out.T[:] = function(*array[index].reshape(-1, 3).T.astype(np.float64))
        if not np.isfinite(out).all():
            out[~block_operations.finite_rows(out)] = np.nan

    return in_blocks(fill, array.shape[:-1], (3,), numpy_backend(None), None)


def _common_shape(a: Operand, b: Operand) -> tuple[int, ...]:
    first, second = a.array.shape, b.array.shape
    return first[:-1] if first == second else np.broadcast_shapes(first[:-1], second[:-1])


def _converted_if_reused(
    operand: ArrayOperand, shape: tuple[int, ...], parameters: Parameters, backend: Backend
) -> ArrayOperand:
    """The operand in Oklab+ if it is small and broadcasting repeats it, and otherwise as it is."""
    if prod(operand.shape) > min(MOST_COLOURS_TO_REUSE, prod(shape) // 2):
        return operand
    # The same kernel as for the other operand, or a colour's distance to itself would not be 0.
    Lab = blockwise.forward(backend, operand, parameters, 1.0, backend.precision)
    return ArrayOperand(Lab, ForwardSteps(applies_model=False))


def _are_like_code_values(a: ArrayOperand, b: ArrayOperand) -> bool:
    """Whether equal rows are sure to be 0 apart. Equal floats are not, as they may be infinite."""
    are_integers = a.array.dtype.kind in "iu" and b.array.dtype.kind in "iu"
    return are_integers and a.steps is b.steps
