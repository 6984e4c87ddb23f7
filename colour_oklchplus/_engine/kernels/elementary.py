"""The cube root, log1p and expm1 for the NumPy kernel, each in its faster form on this processor.

On x86 without AVX-512, NumPy computes these three one value at a time, while its `log` and `exp` of
float32 are vectorised and several times as fast. There, float32 is computed from those two and
from arithmetic. Each function may overwrite its argument.
"""

import numpy as np
from numpy.lib.introspect import opt_func_info

from ..hints import Array

# Dividing the bits of a float32 by 3 also divides its exponent's bias of 127. This restores that,
# less the share that centres the estimate's error, which is then at most 3.2%.
CUBE_ROOT_BIAS = round((127 - 127 / 3 - 0.0331) * 2**23)
# Each step squares the relative error, so this many reach the precision of float32.
NEWTON_STEPS = 3
# The estimate holds only for positive floats from this one up.
SMALLEST_NORMAL = np.finfo(np.float32).smallest_normal


def _is_vectorised(name: str) -> bool:
    """Whether NumPy has chosen SIMD code for a function of float32."""
    loops = opt_func_info(f"^{name}$").get(name, {})
    return not loops.get("ff", {}).get("current", "baseline").startswith("baseline")


def _names_to_replace() -> set[str]:
    """The names of the functions that are faster in the forms below."""
    if not (_is_vectorised("log") and _is_vectorised("exp")):
        return set()
    return {name for name in ("cbrt", "log1p", "expm1") if not _is_vectorised(name)}


_REPLACED = _names_to_replace()


def cbrt(x: Array) -> Array:
    """The cube root, by Newton's method from an estimate that divides the exponent by 3."""
    if _is_left_to_NumPy("cbrt", x):
        return np.cbrt(x, out=x)
    bits = x.view(np.int32) // 3
    bits += CUBE_ROOT_BIAS
    root: Array = bits.view(np.float32)
    for _ in range(NEWTON_STEPS):
        step = np.square(root)
        np.divide(x, step, out=step)
        step -= root
        step *= 1 / 3
        root += step
    if not x.min() >= SMALLEST_NORMAL:  # also if there is a NaN
        is_not_zero = x != 0
        bits *= is_not_zero  # This clears the root. Zeros are common, and a masked call is slow.
        np.cbrt(x, out=root, where=is_not_zero & ~(x >= SMALLEST_NORMAL))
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
