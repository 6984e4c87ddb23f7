"""The steps of the formula on three short planes, for Numba. They mirror `numpy_kernel`.

Each loop has a fixed length and no call, so it vectorises whole, and a colour's result does not
depend on its place. The model's parameters arrive at run time, in the array `k`.
"""

import math
from functools import lru_cache

import numpy as np

from oklchplus import Parameters
from oklchplus._flare import AB_TO_LMS, LS_TO_LAB, flare_gain, flare_offset
from oklchplus._formula import CHROMA_CEILING
from oklchplus._toe import span

from .. import _host
from . import scalar
from .encoding import SRGB_KNEE, SRGB_LINEAR_KNEE, Floats
from .numba_math import cbrt, exp2, exp2m1, helper, log2, log2p1
from .numpy_kernel import HUGE, TINY, toe_log_factor

# The planes lie end to end in one array, followed by three more as scratch space. They are short,
# so that reading the next colours from memory overlaps with computing these.
N = 64
A, B, _SCRATCH, SIZE = N, 2 * N, 3 * N, 6 * N

_CURVES = {None: 0, "Lab": 1, "sRGB": 2}
# Where each part starts in `k`: first the colourspace, then the model.
GAIN, _CURVE, _HAS_MATRIX, _IS_DONE, _MATRIX = range(5)
_ALPHA, _N, _LOG_SIGMA, _FLARE, _FLARE_GAIN, _OFFSET, _TOE, _SPAN, _TOE_FACTOR = range(13, 22)
_TO_OKLAB, _FROM_OKLAB, _AB, _LS = 22, 31, 40, 46


def constants(
    gain: float, curve: str | None, matrix: Floats | None, is_done: bool, p: Parameters
) -> Floats:
    """The array `k`."""
    k = _model(p).copy()
    k[:_MATRIX] = gain, _CURVES[curve], matrix is not None, is_done
    if matrix is not None:
        k[_MATRIX:_ALPHA] = matrix.ravel()
    return k


@lru_cache(maxsize=16)
def _model(p: Parameters) -> Floats:
    paper = p.alpha, p.n, math.log2(p.sigma)
    flare = p.flare, flare_gain(p), flare_offset(p)
    toe = p.toe, span(p.alpha, p.toe) if p.toe else 0, toe_log_factor(p) / math.log(2)
    matrices = _host.LMS_TO_OKLAB, _host.OKLAB_TO_LMS, AB_TO_LMS, LS_TO_LAB
    return np.concatenate([np.zeros(_ALPHA), paper, flare, toe, *matrices], None)


@helper
def forward(x: Floats, k: Floats) -> None:
    """Decode, to Oklab, then the model."""
    if k[_CURVE] == 1:
        _undo_Lab(x)
    elif k[_CURVE] == 2:
        _undo_sRGB(x)
    if k[_HAS_MATRIX]:
        _multiply(x, k, _MATRIX)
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


@helper
def inverse(x: Floats, k: Floats) -> None:
    """The model's inverse, without flare, then from Oklab, then encode."""
    if k[_TOE]:
        _undo_toe(x, k)
    else:
        _undo_power(x, k)
    _expand(x, k)
    if k[_HAS_MATRIX]:
        _multiply(x, k, _FROM_OKLAB)
        for i in range(3 * N):
            x[i] = x[i] * x[i] * x[i]
        _multiply(x, k, _MATRIX)
    if k[_CURVE] == 2:
        _apply_sRGB(x)


@helper
def _multiply(x: Floats, k: Floats, at: int) -> None:
    m0, m1, m2, m3, m4 = k[at], k[at + 1], k[at + 2], k[at + 3], k[at + 4]
    m5, m6, m7, m8 = k[at + 5], k[at + 6], k[at + 7], k[at + 8]
    for i in range(N):
        u, v, w = x[i], x[A + i], x[B + i]
        x[i] = m0 * u + m1 * v + m2 * w
        x[A + i] = m3 * u + m4 * v + m5 * w
        x[B + i] = m6 * u + m7 * v + m8 * w


_cube = helper(scalar.cube)


@helper
def _undo_Lab(x: Floats) -> None:
    for i in range(N):
        f = (x[i] + 16) / 116
        x[i], x[A + i], x[B + i] = (
            _cube(x[A + i] / 500 + f),
            _cube(f),
            _cube(f - x[B + i] / 200),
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
        L, a, b = x[i], x[A + i], x[B + i]
        x[_SCRATCH + i] = _lift(L + m0 * a + m1 * b, light)
        x[_SCRATCH + A + i] = _lift(L + m2 * a + m3 * b, light)
        x[_SCRATCH + B + i] = _lift(L + m4 * a + m5 * b, light)
    m0, m1, m2, m3, m4, m5 = k[_LS], k[_LS + 1], k[_LS + 2], k[_LS + 3], k[_LS + 4], k[_LS + 5]
    for i in range(N):
        L, a, b = x[i], x[A + i], x[B + i]
        dm = x[_SCRATCH + A + i]
        dl, ds = x[_SCRATCH + i] - dm, x[_SCRATCH + B + i] - dm
        lifted = (L + dm + m0 * dl + m1 * ds) * gain
        x[i] = 0.0 if (L == 0) & (a == 0) & (b == 0) else math.nan if lifted == 0 else lifted
        x[A + i] = (a + m2 * dl + m3 * ds) * gain
        x[B + i] = (b + m4 * dl + m5 * ds) * gain


@helper
def _compress(x: Floats, k: Floats) -> None:
    alpha, exponent, log_factor = k[_ALPHA], (1 - k[_N]) / 2, k[_N] * k[_LOG_SIGMA]
    offset = k[_OFFSET]
    for i in range(N):
        x[_SCRATCH + i] = alpha * log2(abs(x[i]))
    for i in range(N):
        square = x[A + i] * x[A + i] + x[B + i] * x[B + i]
        x[_SCRATCH + A + i] = exponent * log2(square if square > TINY else 0.0) + log_factor
    # The divider is slow but works on the side, so each of its jobs shares a loop with a series.
    for i in range(N):
        chroma = math.sqrt(x[A + i] * x[A + i] + x[B + i] * x[B + i])
        x[_SCRATCH + A + i] = chroma + exp2(x[_SCRATCH + A + i])
    for i in range(N):
        L, a, b = x[i], x[A + i], x[B + i]
        power, gain = exp2(x[_SCRATCH + i]), 1 / x[_SCRATCH + A + i]
        grey = (a == 0) & (b == 0)
        x[i] = 0.0 if L == 0 else math.copysign(power, L) - offset
        x[A + i] = 0.0 if grey else a * gain
        x[B + i] = 0.0 if grey else b * gain


@helper
def _compress_with_toe(x: Floats, k: Floats) -> None:
    third, over_toe, over_span = k[_ALPHA] / 3, 1 / k[_TOE], 1 / k[_SPAN]
    exponent, log_factor = -k[_N] / 6, k[_TOE_FACTOR]
    for i in range(N):
        ratio = x[i] * x[i] * abs(x[i]) * over_toe
        x[_SCRATCH + i] = third * log2p1(ratio)
        square = x[A + i] * x[A + i] + x[B + i] * x[B + i]
        faded = square * ratio / (ratio + 1)
        x[_SCRATCH + A + i] = faded * faded * square
    for i in range(N):
        x[_SCRATCH + A + i] = exponent * log2(x[_SCRATCH + A + i]) + log_factor
    for i in range(N):
        chroma = math.sqrt(x[A + i] * x[A + i] + x[B + i] * x[B + i])
        x[_SCRATCH + A + i] = chroma + chroma * exp2(x[_SCRATCH + A + i])
    for i in range(N):
        L, a, b = x[i], x[A + i], x[B + i]
        gain = 1 / x[_SCRATCH + A + i]
        grey = (a == 0) & (b == 0)
        x[i] = math.copysign(exp2m1(x[_SCRATCH + i]) * over_span, L)
        x[A + i] = 0.0 if grey else a * gain
        x[B + i] = 0.0 if grey else b * gain


@helper
def _undo_power(x: Floats, k: Floats) -> None:
    exponent = 1 / k[_ALPHA]
    for i in range(N):
        x[_SCRATCH + i] = exponent * log2(abs(x[i]))
    for i in range(N):
        x[i] = 0.0 if x[i] == 0 else math.copysign(exp2(x[_SCRATCH + i]), x[i])
        x[_SCRATCH + i] = 1.0


@helper
def _undo_toe(x: Floats, k: Floats) -> None:
    exponent, toe, white = 3 / k[_ALPHA], k[_TOE], k[_SPAN]
    for i in range(N):
        x[_SCRATCH + i] = exponent * log2p1(abs(x[i]) * white)
    for i in range(N):
        ratio = exp2m1(x[_SCRATCH + i])
        x[_SCRATCH + i] = ratio if ratio > TINY else math.nan
    for i in range(N):
        ratio, black = x[_SCRATCH + i], x[i] == 0
        x[i] = 0.0 if black else math.copysign(cbrt(ratio * toe), x[i])
        x[_SCRATCH + i] = 0.0 if black else cbrt((ratio + 1) / (ratio * (1 + toe)))


@helper
def _expand(x: Floats, k: Floats) -> None:
    """The step before has left in the scratch plane the factor that undoes the toe's fading."""
    exponent, log_sigma = 1 / k[_N], k[_LOG_SIGMA]
    for i in range(N):
        square = x[A + i] * x[A + i] + x[B + i] * x[B + i]
        chroma = math.sqrt(square if (square > TINY) & (square < HUGE) else math.nan)
        x[_SCRATCH + A + i] = chroma
        x[_SCRATCH + B + i] = exponent * log2(chroma / (1 - chroma)) + log_sigma
    for i in range(N):
        a, b, chroma, unfade = x[A + i], x[B + i], x[_SCRATCH + A + i], x[_SCRATCH + i]
        full = CHROMA_CEILING if chroma >= 1 else exp2(x[_SCRATCH + B + i]) * unfade
        gain = (0.0 if unfade == 0 else CHROMA_CEILING if full > CHROMA_CEILING else full) / chroma
        grey = (a == 0) & (b == 0)
        x[A + i] = 0.0 if grey else a * gain + 0.0
        x[B + i] = 0.0 if grey else b * gain + 0.0


@helper
def _apply_sRGB(x: Floats) -> None:
    for i in range(3 * N):
        x[_SCRATCH + i] = log2(x[i]) * (1 / 2.4)
    for i in range(3 * N):
        curved = 1.055 * exp2(x[_SCRATCH + i]) - 0.055
        x[i] = x[i] * 12.92 if x[i] <= SRGB_LINEAR_KNEE else curved
