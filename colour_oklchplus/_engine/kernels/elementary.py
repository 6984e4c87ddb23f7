"""The cube root, log1p and expm1 for the NumPy kernel, each in its faster form on this processor.

NumPy vectorises `cbrt`, `log1p` and `expm1` only with AVX-512 on Linux. On other x86 machines it
computes them one value at a time, while its `log` and `exp` of float32 are vectorised and several
times as fast. There they are computed from those two and from arithmetic: the cube root in both
precisions, and the other two in float32. Each may overwrite its argument.
"""

import sys

import numpy as np
from numpy.lib.introspect import opt_func_info

from ..extrema import maximum_of, minimum_of
from ..hints import Array

# Dividing the bits of a float32 by 3 also divides its exponent's bias of 127. This restores that,
# less the share that centres the estimate's error, which is then at most 3.2%.
CUBE_ROOT_BIAS = round((127 - 127 / 3 - 0.0331) * 2**23)
# Each step squares the relative error, so this many reach the precision of float32.
NEWTON_STEPS = 3
# The estimates of a cube root hold only for the positive normal numbers of float32.
SMALLEST_NORMAL = float(np.finfo(np.float32).smallest_normal)
LARGEST_NORMAL = float(np.finfo(np.float32).max)

_FROM_SVML = ("cbrt", "log1p", "expm1")


def _is_vectorised(name: str) -> bool:
    """Whether NumPy has chosen SIMD code for a function of float32."""
    # NumPy links Intel's SVML only on Linux. Elsewhere it may name a target for a scalar loop.
    if name in _FROM_SVML and sys.platform != "linux":
        return False
    loops = opt_func_info(f"^{name}$").get(name, {})
    return not loops.get("ff", {}).get("current", "baseline").startswith("baseline")


def _names_to_replace() -> set[str]:
    """The names of the functions that are faster in the forms below."""
    if not (_is_vectorised("log") and _is_vectorised("exp")):
        return set()
    return {name for name in _FROM_SVML if not _is_vectorised(name)}


_REPLACED = _names_to_replace()


def cbrt(x: Array) -> Array:
    """The cube root."""
    if "cbrt" not in _REPLACED:
        return np.cbrt(x, out=x)
    root = _cbrt_by_Newton(x) if x.dtype == np.float32 else _cbrt_by_Halley(x)
    if minimum_of(x) >= SMALLEST_NORMAL and maximum_of(x) <= LARGEST_NORMAL:
        return root
    is_zero = x == 0
    np.putmask(root, is_zero, 0)  # Zeros are common, and a masked call is slow.
    is_right = is_zero | ((x >= SMALLEST_NORMAL) & (x <= LARGEST_NORMAL))
    return np.cbrt(x, out=root, where=~is_right)


def _cbrt_by_Newton(x: Array) -> Array:
    """For float32: Newton's method, from an estimate that divides the exponent by 3."""
    bits = x.view(np.int32) // 3
    bits += CUBE_ROOT_BIAS
    root: Array = bits.view(np.float32)
    for _ in range(NEWTON_STEPS):
        step = np.square(root)
        np.divide(x, step, out=step)
        step -= root
        step *= 1 / 3
        root += step
    return root


def _cbrt_by_Halley(x: Array) -> Array:
    """For float64: one step of Halley's method, from exp(log(x) / 3) in float32.

    That estimate is within 5e-6, and the step cubes the relative error.
    """
    estimate = np.log(x, dtype=np.float32)
    estimate *= 1 / 3
    root: Array = np.exp(estimate, out=estimate).astype(np.float64)
    cube = root * root
    cube *= root
    step = x - cube
    cube += cube
    cube += x
    step /= cube
    step *= root
    root += step
    return root


def log1p(x: Array) -> Array:
    """log(1 + x), for `x` that is not negative."""
    if _is_left_to_NumPy("log1p", x):
        return np.log1p(x, out=x)
    rounded = x + 1
    # What the sum lost by rounding is added back, times the slope of the logarithm.
    x -= rounded - 1
    x /= rounded
    x += np.log(rounded, out=rounded)
    return x


def expm1(x: Array) -> Array:
    """exp(x) − 1, for `x` that is not negative."""
    if _is_left_to_NumPy("expm1", x):
        return np.expm1(x, out=x)
    rounded = np.exp(x)
    # One step of Newton's method recovers what the exponential lost by rounding.
    x -= np.log(rounded)
    x *= rounded
    rounded -= 1
    x += rounded
    return x


def _is_left_to_NumPy(name: str, x: Array) -> bool:
    return x.dtype != np.float32 or name not in _REPLACED
