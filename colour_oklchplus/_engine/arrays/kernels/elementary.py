"""The cube root for the NumPy kernel, in its faster form on this processor.

NumPy vectorises `cbrt` only with AVX-512 on Linux. On other x86 machines it computes one value at a
time, and Newton's method on whole arrays is several times as fast.
"""

import sys

import numpy as np
from numpy.lib.introspect import opt_func_info

from ...extrema import maximum_of, minimum_of
from ...hints import Array
from .workspace import Workspace

# The constants of the steps are arrays, which have less overhead in NumPy than Python's numbers.

# Dividing the bits of a float32 by 3 also divides its exponent's bias of 127. This restores that,
# adds a third for the root of 2x, and takes off the share that centres the error at ±3.2%.
CUBE_ROOT_BIAS = np.array(round((127 - 127 / 3 + 1 / 3 - 0.0331) * 2**23), np.int32)
# The factor in each step of `_cbrt_by_Newton`. A step squares the relative error, so two leave
# 1e-6, and three reach the precision of float32.
_STEP, _LAST_STEP = np.array(2 / 3, np.float32), np.array(2 / 3 / 2 ** (1 / 3), np.float32)
TWO_STEPS = (_STEP, _LAST_STEP)
THREE_STEPS = (_STEP, _STEP, _LAST_STEP)
_TWO, _THREE, _INTEGER_THREE = np.array(2.0), np.array(3.0), np.array(3, np.int32)
# The estimates of a cube root hold only for the positive normal numbers of float32.
SMALLEST_NORMAL = float(np.finfo(np.float32).smallest_normal)
LARGEST_NORMAL = float(np.finfo(np.float32).max)


def _is_vectorised(name: str) -> bool:
    """Whether NumPy has chosen SIMD code for a function of float32."""
    loops = opt_func_info(f"^{name}$").get(name, {})
    return not loops.get("ff", {}).get("current", "baseline").startswith("baseline")


def _is_own_form_faster() -> bool:
    """Whether the processor has AVX2, which shows in `log`, and NumPy's `cbrt` is scalar."""
    # NumPy links Intel's SVML only on Linux. Elsewhere it may name a target for a scalar loop.
    has_SVML = sys.platform == "linux" and _is_vectorised("cbrt")
    return _is_vectorised("log") and not has_SVML


_USES_OWN_FORM = _is_own_form_faster()


def cbrt(x: Array, out: Array, work: Workspace) -> Array:
    """The cube root, in another array."""
    if not _USES_OWN_FORM:
        return np.cbrt(x, out=out)
    if x.dtype == np.float32:
        _cbrt_by_Newton(x, out, THREE_STEPS, work)
    else:
        _cbrt_by_Halley(x, out, work)
    if minimum_of(x) >= SMALLEST_NORMAL and maximum_of(x) <= LARGEST_NORMAL:
        return out

    is_right, work = work.take(x, bool)
    mask, work = work.take(x, bool)
    np.greater_equal(x, SMALLEST_NORMAL, out=is_right)
    is_right &= np.less_equal(x, LARGEST_NORMAL, out=mask)
    is_zero = np.equal(x, 0, out=mask)
    np.putmask(out, is_zero, 0)  # Zeros are common, and a masked call is slow.
    is_right |= is_zero
    return np.cbrt(x, out=out, where=np.logical_not(is_right, out=mask))


def _cbrt_by_Newton(x: Array, root: Array, factors: tuple[Array, ...], work: Workspace) -> None:
    """For float32: Newton's method, from an estimate that divides the exponent by 3.

    It seeks the cube root of 2x, as that has the shortest step: root ← 2/3 · (root + x / root²).
    The last factor also divides by the cube root of 2.
    """
    bits = np.floor_divide(x.view(np.int32), _INTEGER_THREE, out=root.view(np.int32))
    bits += CUBE_ROOT_BIAS
    square, work = work.take(x)
    for factor in factors:
        np.square(root, out=square)
        root += np.divide(x, square, out=square)
        root *= factor


def _cbrt_by_Halley(x: Array, root: Array, work: Workspace) -> None:
    """For float64: one step of Halley's method, which cubes the relative error of an estimate.

    The step is root / (3x / (x − root³) − 2), a form that needs only one more array.
    """
    _estimate_cbrt(x, root, work)
    cube, work = work.take(x)
    np.square(root, out=cube)
    cube *= root
    residual = np.subtract(x, cube, out=cube)
    divisor = np.divide(x, residual, out=residual)
    divisor *= _THREE
    divisor -= _TWO
    root += np.divide(root, divisor, out=divisor)


def _estimate_cbrt(x: Array, root: Array, work: Workspace) -> None:
    """For float64: an estimate that is computed in float32, which takes half the time."""
    single, work = work.take(x, np.float32)
    estimate, work = work.take(single)
    single[...] = x
    _cbrt_by_Newton(single, estimate, TWO_STEPS, work)
    root[...] = estimate
