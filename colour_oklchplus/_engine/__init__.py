"""The array engine: any shape and dtype, in float64, in blocks, with memory that stays flat.

A few colours go straight through the reference. More go through a kernel, and then the reference
redoes each colour for which the kernel gave no finite answer, so the edge rules stand only there.
"""

from collections.abc import Callable, Sequence
from math import dist, prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oklchplus import PAPER, Parameters

from .. import _host
from . import scalar
from .backend import NUMPY, Backend, choose
from .blocks import Index, blocks, run
from .encoding import Encoding, Floats, Target

Array = NDArray[Any]

# Up to this many colours, NumPy's overhead is more than the reference's whole cost.
FEW = 12
# A broadcast operand of up to this many colours is converted once rather than at each use.
REUSED = 65536
# Picking out the pixels that differ pays only if they are under this share of a block.
SPARSE = 0.6


class Operand(NamedTuple):
    """An array of shape (..., 3), or (..., 4) with alpha, and how to read it."""

    array: Array
    encoding: Encoding

    def rows(self, index: Index) -> Array:
        """One block, as a row for each colour."""
        return self.array[index].reshape(-1, self.array.shape[-1])

    def unpack(self, rows: Array) -> Array:
        """Bring rows to where a kernel or the reference takes over."""
        return self.encoding.unpack(rows) if self.encoding.unpack else rows

    def spread(self, shape: tuple[int, ...]) -> "Operand":
        """The operand broadcast to `shape` colours."""
        if self.array.shape[:-1] == shape:
            return self
        return Operand(np.broadcast_to(self.array, (*shape, self.array.shape[-1])), self.encoding)


def distance(a: Operand, b: Operand, shape: tuple[int, ...], p: Parameters, factor: float) -> Array:
    """`factor` times the distance between two operands that broadcast to `shape` colours."""
    backend, can_skip = _backend(prod(shape), a, b), False
    if backend:
        a, b = (_converted_if_reused(operand, prod(shape), p, backend) for operand in (a, b))
        # Equal code values are 0 apart. Equal floats need not be, as they may hold NaN.
        can_skip = a.encoding is b.encoding and a.array.dtype == b.array.dtype
        can_skip = can_skip and a.array.dtype.kind in "iu"
    a, b = a.spread(shape), b.spread(shape)

    def one(x: Sequence[float], y: Sequence[float]) -> float:
        return dist(scalar.forward(x, a.encoding, p), scalar.forward(y, b.encoding, p))

    def compute(x: Array, y: Array, out: Floats) -> None:
        _compute(
            [a.unpack(x), b.unpack(y)],
            one,
            lambda kernel, x, y: kernel.distance(x, a.encoding, y, b.encoding, p, factor, out),
            backend,
            factor,
            out,
        )

    def work(index: Index, out: Floats) -> None:
        x, y = a.rows(index), b.rows(index)
        changed = backend.kernel.changed(x, y, SPARSE) if backend and can_skip else None
        if changed is None:
            return compute(x, y, out)
        rows, x, y = changed
        out[:] = 0
        if len(rows):
            compute(x, y, some := np.empty(len(rows)))
            out[rows] = some

    return _fill(shape, (), work, backend, _host.float_dtype())


def components(
    a: Operand, b: Operand, shape: tuple[int, ...], p: Parameters, factor: float
) -> Array:
    """`factor` times ΔE, ΔL, ΔC and ΔH, along the first axis, as `a` less `b`."""
    backend = _backend(prod(shape), a, b)
    one_thread = backend and backend._replace(block=NUMPY.block, threads=1)
    operands = a.spread(shape), b.spread(shape)

    def work(index: Index, out: Floats) -> None:
        (L1, a1, b1), (L2, a2, b2) = (
            _forward(Operand(x.rows(index), x.encoding), p, 1.0, one_thread, np.float64).T
            for x in operands
        )
        C1, C2 = np.hypot(a1, b1), np.hypot(a2, b2)
        turn = np.arctan2(a2 * b1 - a1 * b2, a1 * a2 + b1 * b2)
        out[:, 1], out[:, 2] = L1 - L2, C1 - C2
        out[:, 3] = 2 * np.sqrt(C1) * np.sqrt(C2) * np.sin(turn / 2) + 0.0  # never −0
        out[:, 0] = np.hypot(out[:, 1], np.hypot(a1 - a2, b1 - b2))
        out *= factor

    return np.moveaxis(_fill(shape, (4,), work, one_thread, _host.float_dtype()), -1, 0)


def forward(operand: Operand, p: Parameters, factor: float) -> Array:
    """`factor` times the operand in Oklab+."""
    backend = _backend(prod(operand.array.shape[:-1]), operand)
    return _forward(operand, p, factor, backend, _host.float_dtype())


def to_Oklab(operand: Operand) -> Array:
    """The operand without the model, in float64."""
    operand = Operand(operand.array, operand.encoding._replace(is_Oklabplus=True))
    return _forward(
        operand, PAPER, 1.0, _backend(prod(operand.array.shape[:-1]), operand), np.float64
    )


def inverse(operand: Operand, p: Parameters, target: Target) -> Array:
    """Convert an operand in Oklab+ to `target`."""
    shape, gain = operand.array.shape[:-1], operand.encoding.gain[0]
    backend = _backend(prod(shape), operand)
    factor = 1.0 if target.pack else target.gain

    def work(index: Index, out: Floats) -> None:
        _compute(
            [operand.rows(index)],
            lambda x: scalar.inverse([value * gain for value in x], target, p),
            lambda kernel, x: kernel.inverse(x, gain, target, p, factor, out),
            backend,
            factor,
            out,
        )
        if target.pack:
            np.multiply(target.pack(out), target.gain, out=out)

    return _fill(shape, (3,), work, backend, _host.float_dtype())


def apply(function: Callable[[Array], Array], array: Array) -> Array:
    """Run one of the host's conversions block by block, under our rule for NaN and infinity."""

    def work(index: Index, out: Floats) -> None:
        out[:] = function(array[index].reshape(-1, 3))
        if not np.isfinite(out).all():
            out[~_finite_rows(out)] = np.nan

    return _fill(array.shape[:-1], (3,), work, None, _host.float_dtype())


def _backend(count: int, *operands: Operand) -> Backend | None:
    if count <= FEW:
        return None
    backend = choose(count, operands[0].encoding, len(operands))
    if any(operand.encoding.unpack for operand in operands):
        # Unpacking runs in NumPy, whose temporaries must fit the cache.
        return backend._replace(block=min(backend.block, 2 * NUMPY.block))
    return backend


def _forward(
    operand: Operand, p: Parameters, factor: float, backend: Backend | None, dtype: Any
) -> Array:
    def work(index: Index, out: Floats) -> None:
        _compute(
            [operand.unpack(operand.rows(index))],
            lambda x: scalar.forward(x, operand.encoding, p),
            lambda kernel, x: kernel.forward(x, operand.encoding, p, factor, out),
            backend,
            factor,
            out,
        )

    return _fill(operand.array.shape[:-1], (3,), work, backend, dtype)


def _converted_if_reused(operand: Operand, count: int, p: Parameters, backend: Backend) -> Operand:
    if prod(operand.array.shape[:-1]) > min(REUSED, count // 2):
        return operand
    # The same kernel as for the other operand, or a colour's distance to itself would not be 0.
    return Operand(_forward(operand, p, 1.0, backend, np.float64), Encoding(is_Oklabplus=True))


def _fill(
    shape: tuple[int, ...],
    tail: tuple[int, ...],
    work: Callable[[Index, Floats], None],
    backend: Backend | None,
    dtype: Any,
) -> Array:
    """A result of shape (*shape, *tail). `work` fills the rows of each block, in float64."""
    result = np.empty((*shape, *tail), dtype)

    def fill(index: Index) -> None:
        rows = result[index].reshape(-1, *tail)
        out = rows if rows.dtype == np.float64 else np.empty(rows.shape)
        with np.errstate(all="ignore"):
            work(index, out)
            if out is not rows:
                rows[:] = out

    _, block, threads = backend or NUMPY
    run(fill, blocks(shape, block), threads)
    return result


def _compute(
    rows: Sequence[Array],
    one: Callable[..., Any],
    many: Callable[..., bool],
    backend: Backend | None,
    factor: float,
    out: Floats,
) -> None:
    """Fill `out` from `rows`: by `many`, which says if all was finite, or by `one` for each row."""

    def each(some: Sequence[Array]) -> Array:
        lists = [row.astype(np.float64, copy=False).tolist() for row in some]
        return np.multiply([one(*colours) for colours in zip(*lists, strict=True)], factor)

    if backend is None:
        out[:] = each(rows)
    elif not many(backend.kernel, *rows):
        declined = np.flatnonzero(~_finite_rows(out))
        out[declined] = np.nan
        for row in rows:  # NaN and infinity need no second opinion
            declined = declined[_finite_rows(row[declined])]
        for part in blocks(declined.shape, 1024):
            out[declined[part]] = each([row[declined[part]] for row in rows])


def _finite_rows(rows: Array) -> NDArray[np.bool_]:
    finite = np.isfinite(rows)
    return finite if rows.ndim == 1 else finite[:, 0] & finite[:, 1] & finite[:, 2]
