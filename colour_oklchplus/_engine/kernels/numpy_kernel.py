"""The kernel that uses NumPy alone. `protocol.Kernel` describes its four public functions.

A block arrives with a colour in each row, and is transposed into `planes`: an array of shape
(3, n) with one contiguous row for each channel. Most steps change the planes in place, because
allocating temporaries would take much of the time. Where a step would overflow or lose digits, it
gives NaN or infinity, and the engine hands that colour to the reference.
"""

from functools import partial, reduce
from math import cbrt, log, log1p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters
from oklchplus._flare import AB_TO_LMS, LS_TO_LAB, flare_gain, flare_offset
from oklchplus._formula import CHROMA_CEILING
from oklchplus._toe import span

from ... import _host
from .. import gamut
from ..blocks import batches
from ..colorimetry import LAB_BLACK, LAB_KNEE, LAB_SLOPE, SRGB_KNEE, SRGB_LINEAR_KNEE
from ..extrema import maximum_of, minimum_of
from ..hints import Array
from . import elementary
from .protocol import ArrayOperand, InverseSteps, in_precision

# A product between this and its reciprocal has all its digits. It is the smallest normal float,
# with a margin for the terms that were summed into it.
SMALLEST_EXACT = {np.float64: 1e-290, np.float32: 1e-33}
# With a toe, the sixth power of a dark grey's chroma would underflow in float32. So it is scaled
# by the square of this power of two, and `toe_log_factor` takes that out again.
UNDERFLOW_GUARD = 2.0**24
# Gamut mapping has dozens of temporaries. For this many colours they take about 4 MB.
MOST_COLOURS_TO_MAP = {np.float64: 16_384, np.float32: 32_768}

_AB_TO_LMS, _LS_TO_LAB = np.array(AB_TO_LMS), np.array(LS_TO_LAB)


def forward(a: ArrayOperand, parameters: Parameters, factor: float, out: Array) -> bool:
    """Convert a block to Oklab+."""
    return _store(_to_Oklabplus(a, parameters, out.dtype), factor, out)


def distance(
    a: ArrayOperand, b: ArrayOperand, parameters: Parameters, factor: float, out: Array
) -> bool:
    """The distance between two blocks of the same length."""
    squares = _to_Oklabplus(a, parameters, out.dtype)
    squares -= _to_Oklabplus(b, parameters, out.dtype)
    squares *= squares
    return _store(np.sqrt(squares[0] + squares[1] + squares[2]), factor, out)


def inverse(
    a: ArrayOperand, target: InverseSteps, parameters: Parameters, factor: float, out: Array
) -> bool:
    """Convert a block of Oklab+ to `target`."""
    planes = _decode(a, out.dtype)
    Oklab_with_flare = planes  # once the next step has changed it in place
    if parameters.flare:
        planes = _inverse_flare(planes, parameters)
    elif parameters.toe:
        _inverse_toe(planes, parameters)
    else:
        _inverse_paper(planes, parameters)

    if target.from_LMS is not None:
        planes = _multiply(_host.OKLAB_TO_LMS, planes)
        planes *= planes * planes
        planes = _multiply(target.from_LMS, planes)
    if target.gamut:
        _map_into_gamut(planes, Oklab_with_flare, target.gamut)
    if target.curve == "sRGB":
        planes = apply_sRGB(planes)
    return _store(planes, factor, out)


def differ(a: Array, b: Array) -> NDArray[np.bool_]:
    """Which rows of two blocks of code values differ."""
    # This is (a != b).any(axis=1), which NumPy runs several times slower on such short rows.
    flags, width = (a != b).ravel(), a.shape[1]
    shifted = (flags[i : len(flags) - width + 1 + i] for i in range(width))
    return np.ascontiguousarray(reduce(np.logical_or, shifted)[::width])


def undo_sRGB(values: Array) -> Array:
    """Decode sRGB's curve, to linear light."""
    base = values + 0.055
    base /= 1.055
    light = _power(base, 2.4)
    np.copyto(light, np.divide(values, 12.92, out=base), where=values <= SRGB_KNEE)
    return light


def apply_sRGB(values: Array) -> Array:
    """Encode linear light with sRGB's curve."""
    encoded = _power(values, 1 / 2.4)
    encoded *= 1.055
    encoded -= 0.055
    np.putmask(encoded, values <= SRGB_LINEAR_KNEE, values * 12.92)
    return encoded


def toe_log_factor(parameters: Parameters) -> float:
    """The logarithm of k, where (σ / faded chroma)^n = k · sixth^(−n/6) in `_forward_toe`."""
    log_sigma, log_guard = log(parameters.sigma), log(UNDERFLOW_GUARD)
    return parameters.n * (log_sigma - log1p(parameters.toe) / 3 + log_guard / 3)


# From a block to planes, and back.


def _to_Oklabplus(operand: ArrayOperand, parameters: Parameters, dtype: Any) -> Array:
    """Take a block through its steps, and return planes."""
    planes, steps = _decode(operand, dtype), operand.steps
    if steps.to_LMS is not None:
        planes = _multiply(steps.to_LMS, planes)
        planes = _multiply(_host.LMS_TO_OKLAB, elementary.cbrt(planes))
    if not steps.applies_model:
        return planes
    if parameters.toe:
        _forward_toe(planes, parameters)
    elif parameters.flare:
        _forward_flare(planes, parameters)
    else:
        _forward_paper(planes, parameters)
    return planes


def _decode(operand: ArrayOperand, dtype: Any) -> Array:
    """Copy a block into planes, through its table or else its gain and curve."""
    block, steps = operand
    if steps.table is not None:
        return _look_up(steps.table, block)
    planes = np.array(block.T, dtype, order="C")
    if steps.gain != (1, 1, 1):
        planes *= np.array(steps.gain, dtype)[:, None]

    if steps.curve == "Lab":
        _undo_Lab(planes)
    elif steps.curve == "sRGB":
        planes = undo_sRGB(planes)
    elif steps.curve == "polar":
        _, chroma, hue = planes
        planes[1], planes[2] = chroma * np.cos(hue), chroma * np.sin(hue)
    return planes


def _look_up(table: Array, block: Array) -> Array:
    """Planes of linear RGB for a block of code values."""
    index = block.T.astype(np.intp, order="C")
    if len(index) == 4:  # with alpha
        index = index[:3] + 256 * index[3]
    if len(table) == 3:  # with a row for each channel
        index += table.shape[1] * np.arange(3)[:, None]
    return table.take(index, mode="wrap")  # All are in range, and this mode is the fastest.


def _undo_Lab(planes: Array) -> None:
    """From CIE Lab to XYZ over its white."""
    roots = np.empty_like(planes)
    f = np.divide(planes[0] + 16, 116, out=roots[1])
    np.add(planes[1] / 500, f, out=roots[0])
    np.subtract(f, planes[2] / 200, out=roots[2])
    np.multiply(roots, roots, out=planes)
    planes *= roots
    (below_knee,) = (roots <= LAB_KNEE).ravel().nonzero()
    planes.reshape(-1)[below_knee] = (roots.take(below_knee) - LAB_BLACK) * LAB_SLOPE


def _map_into_gamut(RGB: Array, Oklab: Array, box: gamut.Gamut) -> None:
    """Replace the colours of linear `RGB` that are outside the box."""
    precision = RGB.dtype.type
    box = gamut.Gamut(*in_precision(box, precision))
    is_outside = gamut.is_outside((RGB[0], RGB[1], RGB[2]), box, precision)
    for outside in batches(np.flatnonzero(is_outside), MOST_COLOURS_TO_MAP[precision]):
        L, a, b = Oklab.take(outside, axis=1)
        # Before NumPy 2.4, the float type itself warns of an array with one element.
        as_floats = partial(np.asarray, dtype=precision)
        RGB[:, outside] = gamut.reduce_chroma(L, a, b, box, as_floats)


def _store(planes: Array, factor: float, out: Array) -> bool:
    """Write the result, and say whether all of it is finite."""
    np.multiply(planes, factor, out=out.T)
    return bool(np.count_nonzero(np.isfinite(out)) == out.size)  # `all` has more overhead.


# The paper's formula.


def _forward_paper(planes: Array, parameters: Parameters) -> None:
    """Scale a and b by C'/C = 1 / (C + σ^n · C^(1 − n)), which takes one power and no angle."""
    L, n = planes[0], parameters.n
    np.copysign(_power(np.abs(L), parameters.alpha), L, out=L)
    square = _chroma_squared(planes)
    divisor = _power(square, (1 - n) / 2, n * log(parameters.sigma))
    divisor += np.sqrt(square, out=square)
    ab = planes[1:]
    ab /= divisor


def _inverse_paper(planes: Array, parameters: Parameters) -> None:
    L = planes[0]
    np.copysign(_power(np.abs(L), 1 / parameters.alpha), L, out=L)
    _expand_chroma(planes, parameters)


def _expand_chroma(planes: Array, parameters: Parameters, fade: Array | float = 1.0) -> None:
    """Invert the chroma curve, C = σ · (C' / (1 − C'))^(1/n), and undo the toe's `fade`."""
    compressed = np.sqrt(_chroma_squared(planes))
    odds = compressed / np.maximum(1 - compressed, 0)
    chroma = _power(odds, 1 / parameters.n, log(parameters.sigma))
    planes[1:] *= np.minimum(chroma / fade, CHROMA_CEILING) / compressed


# The toe. `oklchplus._toe` defines T, the rise and the span.


def _forward_toe(planes: Array, parameters: Parameters) -> None:
    """Scale a and b by C'/C = 1 / (C · (1 + (σ / faded chroma)^n)), and then lift L.

    With ratio = L³ / t, the sixth power of the faded chroma is (1 + t)² · C⁶ · (ratio / (1 +
    ratio))². Working with that power saves a cube root.
    """
    L = planes[0]
    signs = _remove_signs(L)
    ratio = L * L
    ratio *= L
    ratio *= 1 / parameters.toe

    square = _chroma_squared(planes)
    sixth = ratio / (ratio + 1)
    sixth *= square
    sixth *= UNDERFLOW_GUARD
    sixth *= sixth
    sixth *= square
    if _mark_inexact(sixth):
        is_black = L == 0
        np.putmask(sixth, is_black, 1)
        np.copyto(planes[1:], square * 0, where=is_black)  # 0, or NaN for the reference
    divisor = _power(sixth, -parameters.n / 6, toe_log_factor(parameters))
    divisor += 1
    divisor *= np.sqrt(square, out=square)
    planes[1:] /= divisor

    exponent = elementary.log1p(ratio)
    exponent *= parameters.alpha / 3
    lifted = elementary.expm1(exponent)
    scale = 1 / span(parameters.alpha, parameters.toe)  # It rounds alike whatever `signs` is.
    np.multiply(lifted, signs * scale, out=L)


def _inverse_toe(planes: Array, parameters: Parameters) -> None:
    signs = _remove_signs(planes[0])
    rise = elementary.log1p(planes[0] * span(parameters.alpha, parameters.toe))
    rise *= 1 / parameters.alpha
    growth = elementary.expm1(rise)  # T / T₀ − 1
    # L over the cube root of t. Its cube is (growth + 1)³ − 1, here in a form that does not cancel.
    relative_L = elementary.cbrt(((growth + 3) * growth + 3) * growth)
    fade = relative_L / (growth + 1)
    fade *= cbrt(1 + parameters.toe)

    smallest = cbrt(SMALLEST_EXACT[planes.dtype.type])
    if not minimum_of(relative_L) > smallest:  # also if there is a NaN
        relative_L[relative_L <= smallest] = np.nan
        black = np.flatnonzero(planes[0] == 0)
        relative_L[black] = 0
        fade[black] = 1
        planes[1:, black] *= 0  # NaN stays
    _expand_chroma(planes, parameters, fade)
    np.multiply(relative_L, signs * cbrt(parameters.toe), out=planes[0])


def _remove_signs(L: Array) -> Array | float:
    """Make lightness positive and return its signs. Real colours need neither step."""
    if minimum_of(L) >= 0:
        return 1.0
    signs: Array = np.copysign(1.0, L)
    L *= signs
    return signs


# The flare.


def _forward_flare(planes: Array, parameters: Parameters) -> None:
    black = _is_black(planes)
    _add_light(planes, parameters.flare)
    planes *= flare_gain(parameters)
    _forward_paper(planes, parameters)
    L = planes[0]
    L -= flare_offset(parameters)
    np.putmask(L, black, 0)


def _inverse_flare(planes: Array, parameters: Parameters) -> Array:
    """Return Oklab, and leave in `planes` the Oklab with flare, which gamut mapping needs."""
    black = _is_black(planes)
    planes[0] += flare_offset(parameters)
    _inverse_paper(planes, parameters)
    Oklab = planes / flare_gain(parameters)
    _add_light(Oklab, -parameters.flare)
    np.copyto(Oklab, 0, where=black)
    return Oklab


def _is_black(planes: Array) -> NDArray[np.bool_]:
    is_zero = planes == 0
    is_black: NDArray[np.bool_] = is_zero[0] & is_zero[1] & is_zero[2]
    return is_black


def _add_light(planes: Array, light: float) -> None:
    """Add `light` to each cone response of Oklab, as `oklchplus._flare` does."""
    old = _multiply(_AB_TO_LMS, planes[1:])
    old += planes[0]
    new = elementary.cbrt(old * old * old + light)
    divisor = new + old
    divisor *= new
    divisor += np.square(old, out=old)
    lift = np.divide(light, divisor, out=divisor)  # new − old, in a form that does not cancel
    planes[0] += lift[1]
    planes += _multiply(_LS_TO_LAB, lift[::2] - lift[1])


# Arithmetic.


def _multiply(matrix: Array, planes: Array) -> Array:
    """The matrix product.

    BLAS rounds a colour according to its place in the block, so equal colours would differ.
    """
    columns = matrix.astype(planes.dtype, copy=False).T[..., None]
    result: Array = columns[0] * planes[0]
    for index in range(1, len(planes)):
        result += columns[index] * planes[index]
    return result


def _power(base: Array, exponent: float, log_factor: float = 0.0) -> Array:
    """base^exponent · e^log_factor. A logarithm and an exponential are faster than `np.power`."""
    result = np.log(base)
    result *= exponent
    if log_factor:
        result += log_factor
    return np.exp(result, out=result)


def _chroma_squared(planes: Array) -> Array:
    """a² + b². It is NaN where it lost digits, and 1 for greys, whose a and b then stay 0."""
    a, b = planes[1], planes[2]
    square: Array = a * a + b * b
    if _mark_inexact(square):
        grey = (a == 0) & (b == 0)
        np.putmask(square, grey, 1)
        np.copyto(planes[1:], 0, where=grey)  # −0 would have a hue of 180°
    return square


def _mark_inexact(values: Array) -> bool:
    """Set to NaN what is too small or large to have all its digits, and say if there was any."""
    smallest = SMALLEST_EXACT[values.dtype.type]
    if minimum_of(values) > smallest and maximum_of(values) < 1 / smallest:
        return False
    np.putmask(values, (values <= smallest) | (values >= 1 / smallest), np.nan)
    return True
