"""The working array of the compiled code, and the copying of colours into it and out of it.

A block is processed in runs of `RUN` colours. One flat array holds nine planes of that length, end
to end, and the constants below are their offsets. With constant offsets and lengths, LLVM can prove
that the planes do not overlap, and so vectorises the loops over them.
"""

from typing import Any, NamedTuple

import numpy as np

from ....hints import Array, Precision
from ..protocol import ArrayOperand
from ..workspace import aligned_bytes
from .series import format_of, helper

# A run is short, so that its planes stay in the L1 cache, and reading the next run from memory
# overlaps with computing this one.
RUN = 128
# The three channels of the colours. The first is at offset 0.
CHANNEL_2, CHANNEL_3 = RUN, 2 * RUN
# Values that one loop leaves for the next.
SCRATCH_1, SCRATCH_2, SCRATCH_3 = 3 * RUN, 4 * RUN, 5 * RUN
# Three planes that keep the colours in Oklab for gamut mapping.
SAVED_OKLAB = 6 * RUN

_LENGTH = 9 * RUN


class Source(NamedTuple):
    """A block as bytes, so that one compiled function reads every dtype."""

    data: Array
    itemsize: int
    """1 or 2 for code values, and 4 or 8 for floats."""
    has_alpha: bool
    gain: Any
    table: Array


def allocate(precision: Precision) -> Array:
    """Working arrays for two operands."""
    memory = aligned_bytes(2 * _LENGTH * np.dtype(precision).itemsize)
    return memory.view(precision).reshape(2, _LENGTH)


def as_source(operand: ArrayOperand, precision: Precision) -> Source:
    """A block in one of the four dtypes that `load` reads. It is copied only if it must be."""
    block, table = operand.array, operand.steps.table
    has_alpha = block.shape[1] == 4
    dtype: type
    if table is None:
        dtype = np.float32 if block.dtype == np.float32 else np.float64
        table = np.empty((1, 0), precision)
    else:
        dtype = np.uint8 if has_alpha or block.dtype == np.uint8 else np.uint16
    block = block.astype(dtype, copy=False)
    gain = precision(operand.steps.gain[0])
    return Source(as_bytes(block), block.itemsize, has_alpha, gain, _read_only(table))


def as_bytes(block: Array) -> Array:
    """A block as a flat array of bytes."""
    return _read_only(np.require(block, None, ["C", "A"]).reshape(-1).view(np.uint8))


def _read_only(array: Array) -> Array:
    """A read-only view. Numba would compile again for an array that differs in this flag alone."""
    view = array.view()
    view.flags.writeable = False
    return view


@helper
def get_colour(planes: Array, i: int) -> tuple[Any, Any, Any]:
    """The three channels of one colour."""
    return planes[i], planes[CHANNEL_2 + i], planes[CHANNEL_3 + i]


@helper
def set_colour(planes: Array, i: int, colour: tuple[Any, Any, Any]) -> None:
    """Write the three channels of one colour."""
    planes[i], planes[CHANNEL_2 + i], planes[CHANNEL_3 + i] = colour


@helper
def load(source: Source, start: int, count: int, planes: Array) -> None:
    """Copy `count` colours from the row `start` on, and fill the rest of the run with black."""
    channels = 4 if source.has_alpha else 3
    data = source.data[start * source.itemsize * channels :]
    if source.has_alpha:
        _look_up(data, 4, source.table, count, planes)
    elif source.itemsize == 1:
        _look_up(data, 3, source.table, count, planes)
    elif source.itemsize == 2:
        _look_up(data.view(np.uint16), 3, source.table, count, planes)
    elif source.itemsize == 4:
        _copy(data.view(np.float32), source.gain, count, planes)
    else:
        _copy(data.view(np.float64), source.gain, count, planes)
    for i in range(count, RUN):
        planes[i] = planes[CHANNEL_2 + i] = planes[CHANNEL_3 + i] = 0


@helper
def store(planes: Array, count: int, factor: Any, out: Array) -> bool:
    """Write `factor` times the first `count` colours, and say whether all are finite."""
    is_finite, largest = True, format_of(factor).largest
    for i in range(count):
        x, y, z = get_colour(planes, i)
        x, y, z = x * factor, y * factor, z * factor
        out[3 * i], out[3 * i + 1], out[3 * i + 2] = x, y, z
        is_finite &= abs(x) + abs(y) + abs(z) <= largest
    return is_finite


@helper
def _look_up(codes: Array, channels: int, table: Array, count: int, planes: Array) -> None:
    red, green, blue = table[0], table[len(table) // 2], table[-1]  # of one row or of three
    unsigned = np.uint64  # Numba would check a signed index for counting from the end.
    for i in range(count):
        at = unsigned(channels * i)
        alpha_offset = unsigned(256) * codes[at + unsigned(3)] if channels == 4 else unsigned(0)
        planes[i] = red[alpha_offset + codes[at]]
        planes[CHANNEL_2 + i] = green[alpha_offset + codes[at + unsigned(1)]]
        planes[CHANNEL_3 + i] = blue[alpha_offset + codes[at + unsigned(2)]]


@helper
def _copy(floats: Array, gain: Any, count: int, planes: Array) -> None:
    F = type(gain)
    for i in range(count):
        planes[i] = F(floats[3 * i]) * gain
        planes[CHANNEL_2 + i] = F(floats[3 * i + 1]) * gain
        planes[CHANNEL_3 + i] = F(floats[3 * i + 2]) * gain
