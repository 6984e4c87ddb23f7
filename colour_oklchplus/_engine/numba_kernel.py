"""One block at a time, compiled by Numba, behind the same functions as `numpy_kernel`.

A block is cut into short runs, each copied into three planes in the L1 cache for `numba_steps`.
"""

import math
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from . import numpy_kernel
from .encoding import Encoding, Floats, Target
from .numba_cache import entry
from .numba_math import LARGEST, helper
from .numba_steps import GAIN, SIZE, A, B, N, constants
from .numba_steps import forward as forward_steps
from .numba_steps import inverse as inverse_steps

Bytes = NDArray[np.uint8]

BLOCK = 49152
CORES: int = numba.config.NUMBA_NUM_THREADS


def forward(
    block: NDArray[Any], encoding: Encoding, p: Parameters, factor: float, out: Floats
) -> bool:
    """Decode a block to Oklab+."""
    return _forward(*_arguments(block, encoding, p), factor, out.reshape(-1))


def distance(
    a: NDArray[Any],
    encoding_a: Encoding,
    b: NDArray[Any],
    encoding_b: Encoding,
    p: Parameters,
    factor: float,
    out: Floats,
) -> bool:
    """The distance between two blocks of the same length."""
    return _distance(*_arguments(a, encoding_a, p), *_arguments(b, encoding_b, p), factor, out)


def inverse(
    block: NDArray[Any], gain: float, target: Target, p: Parameters, factor: float, out: Floats
) -> bool:
    """Convert a block of Oklab+ to `target`."""
    if p.flare:
        return numpy_kernel.inverse(block, gain, target, p, factor, out)
    k = constants(gain, target.curve, target.from_LMS, False, p)
    return _inverse(_flat(block), k, factor, out.reshape(-1))


def changed(a: NDArray[Any], b: NDArray[Any], most: float) -> numpy_kernel.Changes | None:
    """The numbers of the rows that differ and those rows, unless they are over the share `most`."""
    if a.dtype != np.uint8 or a.shape[1] != 3:
        return numpy_kernel.changed(a, b, most)
    rows, picked = np.empty(len(a) + 1, np.intp), np.empty((2, *a.shape), np.uint8)
    count = _changed(a.ravel(), b.ravel(), most, rows, picked)
    return None if count < 0 else (rows[:count], picked[0, :count], picked[1, :count])


_NO_CODES = np.empty(0, np.uint8)


def _arguments(
    block: NDArray[Any], encoding: Encoding, p: Parameters
) -> tuple[Floats, Bytes, Floats]:
    """Floats and no codes, or a table and 8-bit codes into it; then the constants."""
    k = constants(encoding.gain[0], encoding.curve, encoding.to_LMS, encoding.is_Oklabplus, p)
    if encoding.table is None:
        return _flat(block), _NO_CODES, k
    if block.dtype == np.uint8:
        return encoding.table, np.ascontiguousarray(block).reshape(-1), k
    return _flat(numpy_kernel.look_up(encoding.table, block)), _NO_CODES, k


def _flat(block: NDArray[Any]) -> Floats:
    if not (block.dtype == np.float64 and block.flags.c_contiguous and block.flags.aligned):
        block = np.array(block, np.float64, order="C")
    return block.reshape(-1)


@helper
def _load(floats: Floats, gain: float, count: int, x: Floats) -> None:
    for i in range(count):
        x[i] = floats[3 * i] * gain
        x[A + i] = floats[3 * i + 1] * gain
        x[B + i] = floats[3 * i + 2] * gain


@helper
def _store(x: Floats, count: int, factor: float, out: Floats) -> bool:
    finite = True
    for i in range(count):
        u, v, w = x[i] * factor, x[A + i] * factor, x[B + i] * factor
        out[3 * i], out[3 * i + 1], out[3 * i + 2] = u, v, w
        finite &= abs(u) + abs(v) + abs(w) <= LARGEST
    return finite


@helper
def _pad(x: Floats, count: int) -> None:
    for i in range(count, N):
        x[i] = x[A + i] = x[B + i] = 0.0


_FLOATS = numba.types.Array(numba.float64, 1, "C", readonly=True)
_BYTES = numba.types.Array(numba.uint8, 1, "C", readonly=True)
_OPERAND = (_FLOATS, _BYTES, _FLOATS)
_OUT = numba.float64[::1]


@entry(numba.void(*_OPERAND, numba.intp, numba.intp, _OUT))
def _planes(floats: Floats, codes: Bytes, k: Floats, start: int, count: int, x: Floats) -> None:
    """Put the Oklab+ of `count` colours into the planes `x`."""
    if len(codes):
        some = codes[3 * start :]
        for i in range(count):
            x[i] = floats[some[3 * i]]
            x[A + i] = floats[some[3 * i + 1]]
            x[B + i] = floats[some[3 * i + 2]]
    else:
        _load(floats[3 * start :], k[GAIN], count, x)
    _pad(x, count)
    forward_steps(x, k)


@entry(numba.boolean(*_OPERAND, numba.float64, _OUT))
def _forward(floats: Floats, codes: Bytes, k: Floats, factor: float, out: Floats) -> bool:
    x, total, finite = np.empty(SIZE), len(out) // 3, True
    for start in range(0, total, N):
        count = min(N, total - start)
        _planes(floats, codes, k, start, count, x)
        finite &= _store(x, count, factor, out[3 * start :])
    return finite


@entry(numba.boolean(*_OPERAND, *_OPERAND, numba.float64, _OUT))
def _distance(
    floats_a: Floats,
    codes_a: Bytes,
    k_a: Floats,
    floats_b: Floats,
    codes_b: Bytes,
    k_b: Floats,
    factor: float,
    out: Floats,
) -> bool:
    x, y, finite = np.empty(SIZE), np.empty(SIZE), True
    for start in range(0, len(out), N):
        count = min(N, len(out) - start)
        _planes(floats_a, codes_a, k_a, start, count, x)
        _planes(floats_b, codes_b, k_b, start, count, y)
        some = out[start:]
        for i in range(count):
            dL, da, db = x[i] - y[i], x[A + i] - y[A + i], x[B + i] - y[B + i]
            some[i] = length = math.sqrt(dL * dL + da * da + db * db) * factor
            finite &= length <= LARGEST
    return finite


@entry(numba.boolean(_FLOATS, _FLOATS, numba.float64, _OUT))
def _inverse(floats: Floats, k: Floats, factor: float, out: Floats) -> bool:
    x, total, finite = np.empty(SIZE), len(out) // 3, True
    for start in range(0, total, N):
        count = min(N, total - start)
        _load(floats[3 * start :], k[GAIN], count, x)
        _pad(x, count)
        inverse_steps(x, k)
        finite &= _store(x, count, factor, out[3 * start :])
    return finite


@entry(numba.intp(_BYTES, _BYTES, numba.float64, numba.intp[::1], numba.uint8[:, :, ::1]))
def _changed(a: Bytes, b: Bytes, most: float, rows: NDArray[np.intp], picked: Bytes) -> int:
    """Fill `rows` and `picked`, and count them; −1 if too many, as a sample often shows at once."""
    sample, found = range(0, len(a), 3 * 509), 0
    for i in sample:
        found += a[i] != b[i]
    if found > 32 + most * len(sample):
        return -1

    # Eight pixels are three words. In each list an entry is written anyway, and kept only if the
    # count moves on, which leaves no branch to mispredict.
    bits, groups, count = np.empty(24 * 128, np.uint8), np.empty(128, np.uint32), 0
    words = bits.view(np.uint64)
    for start in range(0, len(a), len(bits)):
        x, y = a[start : start + len(bits)], b[start : start + len(bits)]
        for i in range(len(x)):
            bits[i] = x[i] ^ y[i]
        bits[len(x) :] = 0
        found = 0
        for group in range(len(groups)):
            groups[found] = group
            found += (words[3 * group] | words[3 * group + 1] | words[3 * group + 2]) != 0
        for eight in groups[:found]:
            some, first = bits[24 * eight :], start // 3 + 8 * eight
            for i in range(8):
                rows[count] = first + i
                count += (some[3 * i] | some[3 * i + 1] | some[3 * i + 2]) != 0
    if count > most * (len(a) // 3):
        return -1
    for i in range(count):
        for channel in range(3):
            at = np.uint64(3 * rows[i] + channel)
            picked[0, i, channel], picked[1, i, channel] = a[at], b[at]
    return count
