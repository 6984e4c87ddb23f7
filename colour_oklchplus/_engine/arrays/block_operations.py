"""The engine's operations on one block, which holds a colour in each row. Each writes to `out`.

They call the backend's kernel. The reference then computes again each colour for which the kernel
gave no finite answer, so the rules for extreme values stand only in the reference.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from ..hints import Array
from .backend import Backend
from .blocks import batches
from .kernels import reference
from .kernels.protocol import ArrayOperand, InverseSteps
from .kernels.workspace import Workspace

# The share of differing pixels is estimated from one in this many. It is prime, so that the sample
# does not follow a column of the image.
SAMPLE_STRIDE = 251
# Above this share, picking out the differing pixels takes longer than computing all of them.
MOST_SHARE_TO_PICK = 0.6
# The reference makes Python floats of its rows, so it gets only this many at a time.
REFERENCE_ROWS = 1024
# Rows are copied to see if they are finite, so a large block is taken this many at a time.
INSPECTED_ROWS = 32_768


def forward(
    backend: Backend,
    a: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> None:
    """`factor` times the block in Oklab+."""
    a = a.unpacked(backend.precision)
    backend.tally(len(out))
    if backend.kernel.forward(a, parameters, factor, out, work):
        return
    for rows in _declined_rows(out, a):
        redone = out[rows]
        reference.forward(a.take(rows), parameters, factor, redone, work)
        out[rows] = redone


def distance(
    backend: Backend,
    a: ArrayOperand,
    b: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> None:
    """`factor` times the distance between two blocks."""
    a, b = a.unpacked(backend.precision), b.unpacked(backend.precision)
    backend.tally(2 * len(out))
    if backend.kernel.distance(a, b, parameters, factor, out, work):
        return
    for rows in _declined_rows(out, a, b):
        redone = out[rows]
        reference.distance(a.take(rows), b.take(rows), parameters, factor, redone, work)
        out[rows] = redone


def distance_of_code_values(
    backend: Backend,
    a: ArrayOperand,
    b: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> None:
    """The same as `distance`, but equal pixels are skipped if there are many of them."""
    sample_differs = (a.array[::SAMPLE_STRIDE] != b.array[::SAMPLE_STRIDE]).any(axis=1)
    if np.count_nonzero(sample_differs) > MOST_SHARE_TO_PICK * len(sample_differs):
        distance(backend, a, b, parameters, factor, out, work)
        return
    out[:] = 0
    rows = np.flatnonzero(backend.kernel.differ(a.array, b.array))
    if len(rows):
        distances, work = work.take(rows, backend.precision)
        distance(backend, a.take(rows), b.take(rows), parameters, factor, distances, work)
        out[rows] = distances


def components(
    backend: Backend,
    a: ArrayOperand,
    b: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> None:
    """`factor` times ΔE, ΔL, ΔC and ΔH, in the four columns of `out`."""
    first, work = work.take(out[:, :3])
    second, work = work.take(first)
    forward(backend, a, parameters, 1.0, first, work)
    forward(backend, b, parameters, 1.0, second, work)
    (L1, a1, b1), (L2, a2, b2) = first.T, second.T
    C1, C2 = np.hypot(a1, b1), np.hypot(a2, b2)
    hue_angle = np.arctan2(a2 * b1 - a1 * b2, a1 * a2 + b1 * b2)

    dE, dL, dC, dH = out.T
    dL[:] = L1 - L2
    dC[:] = C1 - C2
    dH[:] = 2 * np.sqrt(C1) * np.sqrt(C2) * np.sin(hue_angle / 2) + 0.0  # turns −0 into 0
    dE[:] = np.hypot(dL, np.hypot(a1 - a2, b1 - b2))
    out *= factor


def inverse(
    backend: Backend,
    a: ArrayOperand,
    target: InverseSteps,
    parameters: Parameters,
    out: Array,
    work: Workspace,
) -> None:
    """Convert a block of Oklab+ to `target`."""
    factor = gain_before_packing(target)
    backend.tally(len(out))
    if not backend.kernel.inverse(a, target, parameters, factor, out, work):
        for rows in _declined_rows(out, a):
            redone = out[rows]
            reference.inverse(a.take(rows), target, parameters, factor, redone, work)
            out[rows] = redone
    if target.pack:
        work.release()  # The host's curves need the room for their own temporaries.
    pack_and_clip(target, out)


def gain_before_packing(target: InverseSteps) -> float:
    """The factor for a kernel to apply. With `pack` it is 1, as the gain has to come after that."""
    return 1.0 if target.pack else target.gain


def pack_and_clip(target: InverseSteps, out: Array) -> None:
    """Take a kernel's result through the last steps of `target`."""
    if target.pack:
        np.multiply(target.pack(out), target.gain, out=out)
    if target.is_clipped:
        np.clip(out, 0, target.gain, out=out)


def _declined_rows(out: Array, *operands: ArrayOperand) -> Iterator[NDArray[np.intp]]:
    """Set the rows that are not finite to NaN, and yield in batches those with finite input."""
    declined = np.flatnonzero(~finite_rows(out))
    out[declined] = np.nan
    for rows in batches(declined, INSPECTED_ROWS):
        for operand in operands:
            rows = rows[finite_rows(operand.array[rows])]
        yield from batches(rows, REFERENCE_ROWS)


def finite_rows(rows: Array) -> NDArray[np.bool_]:
    finite = np.isfinite(rows)
    if rows.ndim == 1:
        return finite
    return finite[:, 0] & finite[:, 1] & finite[:, 2]  # several times as fast as all(axis=1)
