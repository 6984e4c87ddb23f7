"""Branch-free cube root, logarithm and exponential. LLVM vectorises these, but not libm's.

Each is good to a few units in the last place for normal floats.
"""

from collections.abc import Callable
from math import factorial, log, nan, sqrt
from typing import Any, TypeVar, cast

import numba
import numpy as np

if numba.config.DISABLE_JIT:
    raise ImportError("NUMBA_DISABLE_JIT is set")

Function = TypeVar("Function", bound=Callable[..., Any])

# "contract" allows fused multiply-adds only; the other fast-math flags would break NaN.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}

SMALLEST, LARGEST = 2.2250738585072014e-308, 1.7976931348623157e308
# Added to a float, this rounds it to an integer and leaves that integer in the low bits.
_ROUNDER = 1.5 * 2.0**52
_ROUNDER_BITS = int(np.float64(_ROUNDER).view(np.int64))
_ROOT_HALF_BITS = int(np.float64(sqrt(0.5)).view(np.int64))
# Taylor series of log2((1 + s) / (1 − s)) / s in s², and of 2^r in r.
_LOG = tuple(2 / log(2) / (2 * k + 1) for k in range(9))
_EXP = tuple(log(2) ** k / factorial(k) for k in range(13))


def helper(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(
        Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)(function)
    )


@helper
def _bits(x: float) -> Any:
    return np.float64(x).view(np.int64)


@helper
def _float(bits: Any) -> Any:
    return np.int64(bits).view(np.float64)


@helper
def cbrt(x: float) -> float:
    """The cube root; NaN for subnormal and infinite x."""
    size = abs(x)
    # Dividing the exponent by −3 gives r ≈ size^(−1/3) within 4%. Two series in the residual
    # then refine it without a division.
    third = ((_bits(size) >> 32) * 0x55555556) >> 32
    r = _float((0x553EF0FF - third) << 32)
    e = 1 - (size * r) * (r * r)
    r += r * e * (1 / 3 + e * (2 / 9 + e * (14 / 81 + e * (35 / 243))))
    square = r * r
    e = 1 - (size * r) * square
    root: float = x * square
    root += root * e * (2 / 3 + e * (5 / 9))
    return nan if (size > 0) & (size < SMALLEST) else root


@helper
def _log2(x: float, less_one: float) -> float:
    """`less_one` is x − 1, which the caller may know to more digits than x holds."""
    bits = _bits(x)
    exponent = (bits - _ROOT_HALF_BITS) >> 52
    m = _float(bits - (exponent << 52))
    s = (less_one if exponent == 0 else m - 1) / (m + 1)
    z = s * s
    w = z * z
    c = _LOG
    even = c[0] + w * (c[2] + w * (c[4] + w * (c[6] + w * c[8])))
    odd = c[1] + w * (c[3] + w * (c[5] + w * c[7]))
    result: float = (_float(_ROUNDER_BITS + exponent) - _ROUNDER) + s * (even + z * odd)
    return result if (x >= SMALLEST) & (x <= LARGEST) else nan


@helper
def log2(x: float) -> float:
    """The binary logarithm; NaN unless x is positive, normal and finite."""
    return _log2(x, x - 1)


@helper
def log2p1(x: float) -> float:
    """log2(1 + x), which keeps its digits for small x."""
    return _log2(1 + x, x)


@helper
def _exp2(x: float) -> tuple[float, float]:
    """2^x as (1 + rest) · scale, where the scale is a whole power of two."""
    rounded = min(max(x, -1023.0), 1024.0) + _ROUNDER
    r = x - (rounded - _ROUNDER)
    w = r * r
    c = _EXP
    even = c[2] + w * (c[4] + w * (c[6] + w * (c[8] + w * (c[10] + w * c[12]))))
    odd = c[1] + w * (c[3] + w * (c[5] + w * (c[7] + w * (c[9] + w * c[11]))))
    return r * (odd + r * even), _float((_bits(rounded) + 1023) << 52)


@helper
def exp2(x: float) -> float:
    """2^x; 0 on underflow, and infinity or NaN on overflow."""
    rest, scale = _exp2(x)
    return rest * scale + scale


@helper
def exp2m1(x: float) -> float:
    """2^x − 1, which keeps its digits for small x."""
    rest, scale = _exp2(x)
    return rest * scale + (scale - 1)
