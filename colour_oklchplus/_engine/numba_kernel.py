"""The forward formula on one block, compiled by Numba. It mirrors `numpy_kernel`.

The work is a row of short loops over three planes that fit in the L1 cache. Each loop has a fixed
length and no call, so it vectorises whole, and a colour's result does not depend on its place.
Constants of the model arrive as arguments, so cached machine code never holds stale ones.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, cast

import numba
import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters
from oklchplus._flare import AB_TO_LMS, LS_TO_LAB, flare_gain, flare_offset
from oklchplus._toe import span

from .. import _host
from .._encoding import SRGB_KNEE, Encoding
from . import scalar
from .numba_math import OPTIONS, Function, cbrt, exp2, exp2m1, helper, log2, log2p1
from .numpy_kernel import TINY, Floats, linear_table, toe_log_factor

BLOCK = 24576
CORES: int = numba.config.NUMBA_NUM_THREADS

# The planes lie end to end in one array, followed by three more as scratch space. They are short,
# so that reading the next colours from memory overlaps with computing these.
N = 64
_A, _B, _SCRATCH = N, 2 * N, 3 * N

_CURVES = {None: 0, "Lab": 1, "sRGB": 2}
# Where each part starts in the array of constants.
_GAIN, _CURVE, _HAS_MATRIX, _IS_DONE, _TO_LMS = range(5)
_ALPHA, _EXPONENT, _LOG_FACTOR, _FLARE, _FLARE_GAIN, _OFFSET, _TO_OKLAB = range(13, 20)
_AB, _LS, _TOE = 28, 34, 40


def forward(block: NDArray[Any], encoding: Encoding, p: Parameters) -> Floats:
    """Decode a block to Oklab+."""
    out = np.empty(block.shape)
    _forward(*_arguments(block, encoding, p), out.reshape(-1))
    return out


def distance(
    a: NDArray[Any], encoding_a: Encoding, b: NDArray[Any], encoding_b: Encoding, p: Parameters
) -> Floats:
    """The distance between two blocks of the same length."""
    out = np.empty(len(a))
    _distance(*_arguments(a, encoding_a, p), *_arguments(b, encoding_b, p), out)
    return out


_NO_FLOATS, _NO_CODES = np.empty(0), np.empty(0, np.uint8)


def _arguments(
    block: NDArray[Any], encoding: Encoding, p: Parameters
) -> tuple[Floats, NDArray[np.uint8], Floats]:
    """Floats and no codes, or a table and 8-bit codes into it; then the constants."""
    gain, curve, to_LMS, is_done, peak = encoding
    steps = (1.0, 0) if peak else (gain[0], _CURVES[curve])
    matrix = [0.0] * 9 if to_LMS is None else to_LMS.ravel().tolist()
    constants = np.array([*steps, to_LMS is not None, is_done, *matrix, *_model(p)])
    if peak == 255:
        return linear_table(peak), np.ascontiguousarray(block).reshape(-1), constants
    if peak:
        block = linear_table(peak).take(block, mode="wrap")
    if not (block.dtype == np.float64 and block.flags.c_contiguous and block.flags.aligned):
        block = np.array(block, np.float64, order="C")
    return block.reshape(-1), _NO_CODES, constants


@lru_cache(maxsize=16)
def _model(p: Parameters) -> list[float]:
    model = [p.alpha, (1 - p.n) / 2, p.n * math.log2(p.sigma)]
    model += [p.flare, flare_gain(p), flare_offset(p)]
    model += np.concatenate([_host.LMS_TO_OKLAB, AB_TO_LMS, LS_TO_LAB], None).tolist()
    if p.toe:
        return [
            *model,
            1 / p.toe,
            1 / span(p.alpha, p.toe),
            -p.n / 6,
            toe_log_factor(p) / math.log(2),
        ]
    return [*model, 0.0]


def _entry(signature: Any) -> Callable[[Function], Function]:
    """Compile now, and cache the machine code if there is anywhere to write it."""

    def build(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(signature, cache=True, **OPTIONS)(function))
        except (RuntimeError, OSError):
            return cast(Function, numba.njit(signature, **OPTIONS)(function))

    return build


@helper
def _multiply(x: Floats, k: Floats, at: int) -> None:
    m0, m1, m2, m3, m4 = k[at], k[at + 1], k[at + 2], k[at + 3], k[at + 4]
    m5, m6, m7, m8 = k[at + 5], k[at + 6], k[at + 7], k[at + 8]
    for i in range(N):
        u, v, w = x[i], x[_A + i], x[_B + i]
        x[i] = m0 * u + m1 * v + m2 * w
        x[_A + i] = m3 * u + m4 * v + m5 * w
        x[_B + i] = m6 * u + m7 * v + m8 * w


_cube = helper(scalar.cube)


@helper
def _undo_Lab(x: Floats) -> None:
    for i in range(N):
        f = (x[i] + 16) / 116
        x[i], x[_A + i], x[_B + i] = (
            _cube(x[_A + i] / 500 + f),
            _cube(f),
            _cube(f - x[_B + i] / 200),
        )


@helper
def _undo_sRGB(x: Floats) -> None:
    for i in range(3 * N):
        x[_SCRATCH + i] = 2.4 * log2((x[i] + 0.055) * (1 / 1.055))
    for i in range(3 * N):
        curved = exp2(x[_SCRATCH + i])
        x[i] = x[i] * (1 / 12.92) if x[i] <= SRGB_KNEE else curved


@helper
def _lift(old: float, light: float) -> float:
    """The plain difference spares a division, but cancels too much far beyond white."""
    return cbrt(old * old * old + light) - old if abs(old) < 32 else math.nan


@helper
def _add_flare(x: Floats, k: Floats) -> None:
    """Afterwards L = 0 marks black, whose L' has to be exactly 0."""
    light, gain = k[_FLARE], k[_FLARE_GAIN]
    m0, m1, m2, m3, m4, m5 = k[_AB], k[_AB + 1], k[_AB + 2], k[_AB + 3], k[_AB + 4], k[_AB + 5]
    for i in range(N):
        L, a, b = x[i], x[_A + i], x[_B + i]
        x[_SCRATCH + i] = _lift(L + m0 * a + m1 * b, light)
        x[_SCRATCH + _A + i] = _lift(L + m2 * a + m3 * b, light)
        x[_SCRATCH + _B + i] = _lift(L + m4 * a + m5 * b, light)
    m0, m1, m2, m3, m4, m5 = k[_LS], k[_LS + 1], k[_LS + 2], k[_LS + 3], k[_LS + 4], k[_LS + 5]
    for i in range(N):
        L, a, b = x[i], x[_A + i], x[_B + i]
        dm = x[_SCRATCH + _A + i]
        dl, ds = x[_SCRATCH + i] - dm, x[_SCRATCH + _B + i] - dm
        lifted = (L + dm + m0 * dl + m1 * ds) * gain
        x[i] = 0.0 if (L == 0) & (a == 0) & (b == 0) else math.nan if lifted == 0 else lifted
        x[_A + i] = (a + m2 * dl + m3 * ds) * gain
        x[_B + i] = (b + m4 * dl + m5 * ds) * gain


@helper
def _compress(x: Floats, k: Floats) -> None:
    alpha, exponent, log_factor = k[_ALPHA], k[_EXPONENT], k[_LOG_FACTOR]
    offset = k[_OFFSET]
    for i in range(N):
        x[_SCRATCH + i] = alpha * log2(abs(x[i]))
    for i in range(N):
        square = x[_A + i] * x[_A + i] + x[_B + i] * x[_B + i]
        x[_SCRATCH + _A + i] = exponent * log2(square if square > TINY else 0.0) + log_factor
    # The divider is slow but works on the side, so each of its jobs shares a loop with a series.
    for i in range(N):
        chroma = math.sqrt(x[_A + i] * x[_A + i] + x[_B + i] * x[_B + i])
        x[_SCRATCH + _A + i] = chroma + exp2(x[_SCRATCH + _A + i])
    for i in range(N):
        L, a, b = x[i], x[_A + i], x[_B + i]
        power, gain = exp2(x[_SCRATCH + i]), 1 / x[_SCRATCH + _A + i]
        grey = (a == 0) & (b == 0)
        x[i] = 0.0 if L == 0 else math.copysign(power, L) - offset
        x[_A + i] = 0.0 if grey else a * gain
        x[_B + i] = 0.0 if grey else b * gain


@helper
def _compress_with_toe(x: Floats, k: Floats) -> None:
    third, over_toe, over_span = k[_ALPHA] / 3, k[_TOE], k[_TOE + 1]
    exponent, log_factor = k[_TOE + 2], k[_TOE + 3]
    for i in range(N):
        ratio = x[i] * x[i] * abs(x[i]) * over_toe
        x[_SCRATCH + i] = third * log2p1(ratio)
        square = x[_A + i] * x[_A + i] + x[_B + i] * x[_B + i]
        faded = square * ratio / (ratio + 1)
        x[_SCRATCH + _A + i] = faded * faded * square
    for i in range(N):
        x[_SCRATCH + _A + i] = exponent * log2(x[_SCRATCH + _A + i]) + log_factor
    for i in range(N):
        chroma = math.sqrt(x[_A + i] * x[_A + i] + x[_B + i] * x[_B + i])
        x[_SCRATCH + _A + i] = chroma + chroma * exp2(x[_SCRATCH + _A + i])
    for i in range(N):
        L, a, b = x[i], x[_A + i], x[_B + i]
        gain = 1 / x[_SCRATCH + _A + i]
        grey = (a == 0) & (b == 0)
        x[i] = math.copysign(exp2m1(x[_SCRATCH + i]) * over_span, L)
        x[_A + i] = 0.0 if grey else a * gain
        x[_B + i] = 0.0 if grey else b * gain


_FLOATS = numba.types.Array(numba.float64, 1, "C", readonly=True)
_OPERAND = (_FLOATS, numba.types.Array(numba.uint8, 1, "C", readonly=True), _FLOATS)
_OUT = numba.float64[::1]


@_entry(numba.void(*_OPERAND, numba.intp, numba.intp, _OUT))
def _planes(
    floats: Floats, codes: NDArray[np.uint8], k: Floats, start: int, count: int, x: Floats
) -> None:
    """Put the Oklab+ of `count` colours into the planes `x`."""
    if len(codes):
        some_codes = codes[3 * start :]
        for i in range(count):
            x[i] = floats[some_codes[3 * i]]
            x[_A + i] = floats[some_codes[3 * i + 1]]
            x[_B + i] = floats[some_codes[3 * i + 2]]
    else:
        some, gain = floats[3 * start :], k[_GAIN]
        for i in range(count):
            x[i] = some[3 * i] * gain
            x[_A + i] = some[3 * i + 1] * gain
            x[_B + i] = some[3 * i + 2] * gain
    for i in range(count, N):
        x[i] = x[_A + i] = x[_B + i] = 0.0

    if k[_CURVE] == 1:
        _undo_Lab(x)
    elif k[_CURVE] == 2:
        _undo_sRGB(x)
    if k[_HAS_MATRIX]:
        _multiply(x, k, _TO_LMS)
        for i in range(3 * N):
            x[i] = cbrt(x[i])
        _multiply(x, k, _TO_OKLAB)
    if k[_IS_DONE]:
        return

    if k[_TOE]:
        _compress_with_toe(x, k)
        return
    if k[_FLARE]:
        _add_flare(x, k)
    _compress(x, k)


@_entry(numba.void(*_OPERAND, _OUT))
def _forward(floats: Floats, codes: NDArray[np.uint8], k: Floats, out: Floats) -> None:
    x = np.empty(6 * N)
    total = len(out) // 3
    for start in range(0, total, N):
        count = min(N, total - start)
        _planes(floats, codes, k, start, count, x)
        some = out[3 * start :]
        for i in range(count):
            some[3 * i], some[3 * i + 1], some[3 * i + 2] = x[i], x[_A + i], x[_B + i]


@_entry(numba.void(*_OPERAND, *_OPERAND, _OUT))
def _distance(
    floats_a: Floats,
    codes_a: NDArray[np.uint8],
    k_a: Floats,
    floats_b: Floats,
    codes_b: NDArray[np.uint8],
    k_b: Floats,
    out: Floats,
) -> None:
    x, y = np.empty(6 * N), np.empty(6 * N)
    for start in range(0, len(out), N):
        count = min(N, len(out) - start)
        _planes(floats_a, codes_a, k_a, start, count, x)
        _planes(floats_b, codes_b, k_b, start, count, y)
        some = out[start:]
        for i in range(count):
            dL, da, db = x[i] - y[i], x[_A + i] - y[_A + i], x[_B + i] - y[_B + i]
            some[i] = math.sqrt(dL * dL + da * da + db * db)
