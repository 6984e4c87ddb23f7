"""The array engine: any shape and dtype, in float64, in blocks, with memory that stays flat.

A few colours go straight through the reference. More go through a kernel, and then the reference
redoes each colour for which the kernel gave no finite answer, so the edge rules stand only there.
"""

from collections.abc import Callable, Sequence
from math import dist, prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from .. import _host
from .._encoding import Encoding
from . import numpy_kernel, scalar
from .backend import NUMPY, Backend, choose
from .blocks import Index, blocks, run

Array = NDArray[Any]

# Up to this many colours, NumPy's overhead is more than the reference's whole cost.
FEW = 12
# A broadcast operand of up to this many colours is converted once rather than at each use.
REUSED = 65536


class Operand(NamedTuple):
    """An array of shape (..., 3), and how to read it."""

    array: Array
    encoding: Encoding


def distance(a: Operand, b: Operand, shape: tuple[int, ...], p: Parameters, factor: float) -> Array:
    """`factor` times the distance between two operands that broadcast to (*shape, 3)."""
    count = prod(shape)
    backend = choose(count, a.encoding) if count > FEW else None
    if backend:
        a, b = (_converted_if_reused(operand, count, p, backend) for operand in (a, b))
    return _fill(
        np.empty(shape, _host.float_dtype()),
        [x if x.shape[:-1] == shape else np.broadcast_to(x, (*shape, 3)) for x, _ in (a, b)],
        lambda x, y: dist(scalar.forward(x, a.encoding, p), scalar.forward(y, b.encoding, p)),
        lambda kernel, x, y: kernel.distance(x, a.encoding, y, b.encoding, p),
        backend,
        factor,
    )


def forward(operand: Operand, p: Parameters, factor: float) -> Array:
    """`factor` times the operand in Oklab+."""
    count = operand.array.size // 3
    backend = choose(count, operand.encoding) if count > FEW else None
    return _forward(operand, p, factor, backend, _host.float_dtype())


def inverse(array: Array, p: Parameters, unit: float, to_XYZ: bool) -> Array:
    """Convert Oklab+ to Oklab or XYZ, both counted up to `unit`."""
    return _fill(
        np.empty(array.shape, _host.float_dtype()),
        [array],
        lambda x: scalar.inverse([value / unit for value in x], p, to_XYZ),
        lambda _, x: numpy_kernel.inverse(np.divide(x, unit, dtype=np.float64), p, to_XYZ),
        NUMPY if array.size > 3 * FEW else None,
        unit,
    )


def apply(function: Callable[[Array], Array], array: Array) -> Array:
    """Run one of the host's conversions block by block, under our rule for NaN and infinity."""
    out = np.empty(array.shape, _host.float_dtype())
    with np.errstate(all="ignore"):
        for index in blocks(array.shape[:-1], NUMPY.block):
            result = out[index]
            result[...] = function(array[index])
            if not np.isfinite(result).all():
                result[~np.isfinite(result).all(axis=-1)] = np.nan
    return out


def _forward(
    operand: Operand, p: Parameters, factor: float, backend: Backend | None, dtype: Any
) -> Array:
    return _fill(
        np.empty(operand.array.shape, dtype),
        [operand.array],
        lambda x: scalar.forward(x, operand.encoding, p),
        lambda kernel, x: kernel.forward(x, operand.encoding, p),
        backend,
        factor,
    )


def _converted_if_reused(operand: Operand, count: int, p: Parameters, backend: Backend) -> Operand:
    if operand.array.size // 3 > min(REUSED, count // 2):
        return operand
    # The same kernel as for the other operand, or a colour's distance to itself would not be 0.
    return Operand(_forward(operand, p, 1.0, backend, np.float64), Encoding(is_Oklabplus=True))


def _fill(
    out: Array,
    inputs: Sequence[Array],
    one: Callable[..., Any],
    many: Callable[..., Array],
    backend: Backend | None,
    factor: float,
) -> Array:
    """Fill `out` from `inputs`: by `one` for each colour, or by `many` for each block."""

    def each(rows: Sequence[Array]) -> list[Any]:
        lists = [row.astype(np.float64, copy=False).tolist() for row in rows]
        return [one(*colours) for colours in zip(*lists, strict=True)]

    def work(index: Index) -> None:
        rows = [array[index].reshape(-1, 3) for array in inputs]
        with np.errstate(all="ignore"):
            if backend is None:
                result = np.array(each(rows))
            else:
                result = many(backend.kernel, *rows)
                if not np.isfinite(result).all():
                    declined = np.flatnonzero(~_finite_rows(result))
                    result[declined] = np.nan
                    for row in rows:  # NaN and infinity need no second opinion
                        declined = declined[_finite_rows(row[declined])]
                    for part in blocks(declined.shape, 1024):
                        result[declined[part]] = each([row[declined[part]] for row in rows])
            target = out[index]
            np.multiply(result.reshape(target.shape), factor, out=target)

    _, block, threads = backend or NUMPY
    run(work, blocks(inputs[0].shape[:-1], block), threads)
    return out


def _finite_rows(rows: Array) -> NDArray[np.bool_]:
    finite = np.isfinite(rows)
    return finite if rows.ndim == 1 else finite[:, 0] & finite[:, 1] & finite[:, 2]
