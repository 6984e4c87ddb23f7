"""Branch-free cube root, logarithm and exponential. LLVM vectorises these, but not libm's.

Each takes float32 or float64, and is good to a few units in the last place for normal floats.
Numba widens whatever meets a Python literal, so each is wrapped in the argument's type, `F`.
"""

from collections.abc import Callable
from math import factorial, log, nan, prod, sqrt
from typing import Any, NamedTuple, TypeVar

import numba
import numpy as np
from numba.extending import intrinsic, overload, register_jitable

from ..numpy_kernel import SMALLEST_EXACT

if numba.config.DISABLE_JIT:
    raise ImportError("NUMBA_DISABLE_JIT is set")

Function = TypeVar("Function", bound=Callable[..., Any])

# "contract" allows fused multiply-adds only; the other fast-math flags would break NaN.
OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "_nrt": False,  # The kernels allocate nothing, so they need not spend time counting references.
}
_INLINED = {"forceinline": True, "no_cfunc_wrapper": True, **OPTIONS}


def helper(function: Function) -> Function:
    """Let compiled functions call this one."""
    register_jitable(**_INLINED)(function)
    return function


class Format(NamedTuple):
    """The layout of a float type, and the Taylor series for it, each with its last term first."""

    mantissa_bits: Any
    exponent_bias: Any
    bits_under_top_32: Any
    smallest_normal: Any
    largest: Any
    smallest_exact: Any
    rounder: Any
    """1.5 · 2^mantissa_bits, where floats are 1 apart. Adding it to a float rounds that to an
    integer, and leaves the integer in the low bits."""
    root_seed: Any
    inverse_root_series: Any
    """((1 − e)^(−1/3) − 1) / e, in powers of e."""
    root_series: Any
    """((1 − e)^(−2/3) − 1) / e, in powers of e."""
    log_series: Any
    """log2((1 + s) / (1 − s)) / s, in powers of s²."""
    exp_series: Any
    """(2^r − 1) / r, in powers of r."""


def _format(
    F: Any,
    Int: Any,
    *,
    root_seed: int,
    inverse_root_terms: int,
    root_terms: int,
    log_terms: int,
    exp_terms: int,
) -> Format:
    """The format of the float type `F`. `Int` is the integer type of the same size."""

    def series(terms: int, coefficient: Callable[[int], float]) -> tuple[Any, ...]:
        return tuple(F(coefficient(k)) for k in reversed(range(terms)))

    info = np.finfo(F)
    return Format(
        mantissa_bits=Int(info.nmant),
        exponent_bias=Int(info.maxexp - 1),
        bits_under_top_32=Int(info.bits - 32),
        smallest_normal=F(info.tiny),
        largest=F(info.max),
        smallest_exact=F(SMALLEST_EXACT[F]),
        rounder=F(1.5 * 2.0**info.nmant),
        root_seed=np.int32(root_seed),
        inverse_root_series=series(inverse_root_terms, lambda k: _binomial(1 / 3, k + 1)),
        root_series=series(root_terms, lambda k: _binomial(2 / 3, k + 1)),
        log_series=series(log_terms, lambda k: 2 / log(2) / (2 * k + 1)),
        exp_series=series(exp_terms, lambda k: log(2) ** (k + 1) / factorial(k + 1)),
    )


def _binomial(exponent: float, k: int) -> float:
    """The coefficient of e^k in (1 − e)^(−exponent)."""
    return prod((i + exponent) / (i + 1) for i in range(k))


# The seed. Read as an integer, the top 32 bits of x are about (log2(x) + bias − δ) · 2^m, where m
# is the number of mantissa bits among them: 23 in float32 and 20 in float64. So those of x^(−1/3)
# are about seed − bits / 3, with seed = 4/3 · (bias − δ) · 2^m. δ = 0.0496 makes the largest error
# of that estimate least, at 3.4%.
#
# The terms. Each series stops where the next term is within a few units in the last place.
# For the cube root, |e| < 0.11 at first, and the first series brings it under 7e-5 in float32 and
# 6e-6 in float64. For the logarithm, |s| ≤ 0.172, and the next term is s^2n / (2n + 1). For the
# exponential, |r| ≤ 0.5, and the next term is (r · ln 2)^(n + 1) / (n + 1)!.
_FORMATS = {
    numba.float32: _format(
        np.float32,
        np.int32,
        root_seed=0x54A2332A,
        inverse_root_terms=3,
        root_terms=1,
        log_terms=4,
        exp_terms=6,
    ),
    numba.float64: _format(
        np.float64,
        np.int64,
        root_seed=0x553EF0FF,
        inverse_root_terms=4,
        root_terms=2,
        log_terms=9,
        exp_terms=12,
    ),
}


def format_of(x: Any) -> Format:
    """The format of a float, as a constant in compiled code."""
    return _FORMATS[numba.typeof(x)]


@overload(format_of, jit_options=_INLINED)  # type: ignore[untyped-decorator]
def _constant_format(x: Any) -> Any:
    """What `format_of` is in compiled code, where `x` is the type of the argument."""
    constant = _FORMATS[x]

    def get(x: Any) -> Format:
        return constant

    return get


@intrinsic  # type: ignore[untyped-decorator]
def _view(_: Any, value: Any, kind: Any) -> Any:
    """The same bits as another type of their size. Numba's `view` takes no computed type."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))

    return kind.instance_type(value, kind), build


@helper
def _to_bits(x: Any) -> Any:
    """The bits of a float, as an integer."""
    return _view(x, type(format_of(x).mantissa_bits))


@helper
def _from_bits(bits: Any, like: Any) -> Any:
    """The float with these bits, of the same type as `like`."""
    return _view(type(format_of(like).mantissa_bits)(bits), type(like))


@helper
def _horner(series: Any, x: Any) -> Any:
    """Evaluate a polynomial by Horner's rule."""
    result = series[0]
    for i in range(1, len(series)):
        result = result * x + series[i]
    return result


@helper
def cbrt(x: Any) -> Any:
    """The cube root; NaN for subnormal and infinite x.

    The bits of x give an estimate r of |x|^(−1/3). With the residual e = 1 − |x| · r³, the exact
    value is r · (1 − e)^(−1/3), so a series in e refines r. Then the root is x · r² ·
    (1 − e)^(−2/3), with the new r and e. No step divides.
    """
    F, form, size = type(x), format_of(x), abs(x)
    top_bits = np.int32(_to_bits(size) >> form.bits_under_top_32)
    # Integer division is not vectorised.
    third = np.int32(np.float32(top_bits) * np.float32(1 / 3))
    r = _from_bits((form.root_seed - third) << form.bits_under_top_32, x)
    e = F(1) - (size * r) * (r * r)
    r += r * e * _horner(form.inverse_root_series, e)
    square = r * r
    e = F(1) - (size * r) * square
    root = x * square
    root += root * e * _horner(form.root_series, e)
    return F(nan) if (size > F(0)) & (size < form.smallest_normal) else root


@helper
def _log2(x: Any, less_one: Any) -> Any:
    """log2(x), where `less_one` is x − 1, which the caller may know to more digits than x holds.

    x is split into 2^exponent · m, with m from √½ to √2. Then m = (1 + s) / (1 − s) for the small
    s = (m − 1) / (m + 1), and a series in s gives its logarithm.
    """
    F, form = type(x), format_of(x)
    Int, bits = type(form.mantissa_bits), _to_bits(x)
    exponent = Int(Int(bits - _to_bits(F(sqrt(0.5)))) >> form.mantissa_bits)
    m = _from_bits(bits - (exponent << form.mantissa_bits), x)
    s = (less_one if exponent == Int(0) else m - F(1)) / (m + F(1))
    # This is F(exponent), for which most processors have no vector instruction in 64 bits.
    whole = _from_bits(_to_bits(form.rounder) + exponent, x) - form.rounder
    result = whole + s * _horner(form.log_series, s * s)
    return result if (x >= form.smallest_normal) & (x <= form.largest) else F(nan)


@helper
def log2(x: Any) -> Any:
    """The binary logarithm; NaN unless x is positive, normal and finite."""
    return _log2(x, x - type(x)(1))


@helper
def log2p1(x: Any) -> Any:
    """log2(1 + x), which keeps its digits for small x."""
    return _log2(type(x)(1) + x, x)


@helper
def _exp2(x: Any) -> tuple[Any, Any]:
    """2^x as (1 + rest) · scale.

    x is split into the nearest integer and a remainder r. The integer becomes the exponent of
    `scale`, and a series in r gives `rest`.
    """
    F, form = type(x), format_of(x)
    # These two exponents give the bits of 0 and of infinity.
    low, high = F(-form.exponent_bias), F(form.exponent_bias + 1)
    limited = high if x > high else x
    limited = low if x < low else limited
    rounded = limited + form.rounder
    r = x - (rounded - form.rounder)
    scale = _from_bits((_to_bits(rounded) + form.exponent_bias) << form.mantissa_bits, x)
    return r * _horner(form.exp_series, r), scale


@helper
def exp2(x: Any) -> Any:
    """2^x; 0 on underflow, and infinity or NaN on overflow."""
    rest, scale = _exp2(x)
    return rest * scale + scale


@helper
def exp2m1(x: Any) -> Any:
    """2^x − 1, which keeps its digits for small x."""
    rest, scale = _exp2(x)
    return rest * scale + (scale - type(x)(1))
