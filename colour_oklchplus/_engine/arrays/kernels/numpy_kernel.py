"""The kernel that uses NumPy alone. `protocol.Kernel` describes its four public functions.

A block arrives with a colour in each row, and is transposed into `planes`: an array of shape
(3, n) with one contiguous row for each channel. The steps change the planes in place, and take most
others that they need from the `Workspace`. Most masks, polar input, gamut mapping and a few steps
of the inverse allocate their own. Where a step would overflow or lose digits, it gives NaN or
infinity, and the engine hands that colour to the reference.
"""

from functools import partial, reduce
from math import cbrt, log, log1p

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters
from oklchplus._flare import AB_TO_LMS, LS_TO_LAB, flare_gain, flare_offset
from oklchplus._formula import CHROMA_CEILING
from oklchplus._toe import span

from .... import _host
from ...colourspaces.colorimetry import LAB_BLACK, LAB_KNEE, LAB_SLOPE, apply_sRGB, power, undo_sRGB
from ...extrema import maximum_of, minimum_of
from ...hints import Array
from .. import gamut
from ..blocks import batches
from . import elementary
from .protocol import ArrayOperand, InverseSteps, in_precision
from .workspace import Workspace

# A product between this and its reciprocal has all its digits. It is the smallest normal float,
# with a margin for the terms that were summed into it.
SMALLEST_EXACT = {np.float64: 1e-290, np.float32: 1e-33}
# With a toe, the sixth power of a dark grey's chroma would underflow in float32. So it is scaled
# by the square of this power of two, and `toe_log_factor` takes that out again.
UNDERFLOW_GUARD = 2.0**24
# A power less 1 that is under this has lost over three digits. With the balanced preset, that is
# only for colours darker than the first 8-bit grey.
CANCELLATION_LIMIT = 1e-3
# Gamut mapping has dozens of temporaries. For this many colours they take about 4 MB.
MOST_COLOURS_TO_MAP = {np.float64: 16_384, np.float32: 32_768}

_AB_TO_LMS, _LS_TO_LAB = np.array(AB_TO_LMS), np.array(LS_TO_LAB)


def forward(
    a: ArrayOperand, parameters: Parameters, factor: float, out: Array, work: Workspace
) -> bool:
    """Convert a block to Oklab+."""
    planes, work = work.take(out.T)
    _to_Oklabplus(a, parameters, planes, work)
    return _store(planes, factor, out)


def distance(
    a: ArrayOperand,
    b: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> bool:
    """The distance between two blocks of the same length."""
    first, work = work.take(a.array.T[:3], out.dtype.type)  # without any alpha
    second, work = work.take(first)
    _to_Oklabplus(a, parameters, first, work)
    _to_Oklabplus(b, parameters, second, work)
    squares = np.square(np.subtract(first, second, out=first), out=first)
    total = squares[0]
    total += squares[1]
    total += squares[2]
    return _store(np.sqrt(total, out=total), factor, out)


def inverse(
    a: ArrayOperand,
    target: InverseSteps,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> bool:
    """Convert a block of Oklab+ to `target`."""
    planes, work = work.take(out.T)
    _decode(a, planes, work)
    Oklab_with_flare = planes  # once the next step has changed it in place
    if parameters.flare:
        planes = _inverse_flare(planes, parameters, work)
    elif parameters.toe:
        _inverse_toe(planes, parameters, work)
    else:
        _inverse_paper(planes, parameters, work)

    if target.from_LMS is not None:
        linear, work = work.take(planes)
        planes = _from_Oklab(planes, target.from_LMS, linear, work)
    if target.gamut:
        work.release()  # Gamut mapping needs the room for its own temporaries.
        _map_into_gamut(planes, Oklab_with_flare, target.gamut)
    if target.curve == "sRGB":
        encoded, work = work.take(planes)
        planes = apply_sRGB(planes, out=encoded)
    return _store(planes, factor, out)


def differ(a: Array, b: Array) -> NDArray[np.bool_]:
    """Which rows of two blocks of code values differ."""
    # This is (a != b).any(axis=1), which NumPy runs several times slower on such short rows.
    flags, width = (a != b).ravel(), a.shape[1]
    shifted = (flags[i : len(flags) - width + 1 + i] for i in range(width))
    return np.ascontiguousarray(reduce(np.logical_or, shifted)[::width])


def toe_log_factor(parameters: Parameters) -> float:
    """The logarithm of k, where (σ / faded chroma)^n = k · sixth^(−n/6) in `_forward_toe`."""
    log_sigma, log_guard = log(parameters.sigma), log(UNDERFLOW_GUARD)
    return parameters.n * (log_sigma - log1p(parameters.toe) / 3 + log_guard / 3)


# From a block to planes, and back.


def _to_Oklabplus(
    operand: ArrayOperand, parameters: Parameters, planes: Array, work: Workspace
) -> None:
    """Take a block through its steps, into `planes`."""
    _to_Oklab(operand, planes, work)
    if not operand.steps.applies_model:
        return
    if parameters.toe:
        _forward_toe(planes, parameters, work)
    elif parameters.flare:
        _forward_flare(planes, parameters, work)
    else:
        _forward_paper(planes, parameters, work)


def _to_Oklab(operand: ArrayOperand, planes: Array, work: Workspace) -> None:
    """Take a block through the steps that come before the model."""
    to_LMS = operand.steps.to_LMS
    if to_LMS is None:
        _decode(operand, planes, work)
        return
    linear, work = work.take(planes)
    _decode(operand, linear, work)
    LMS = _multiply(to_LMS, linear, out=planes)
    roots = elementary.cbrt(LMS, linear, work)
    _multiply(_host.LMS_TO_OKLAB, roots, out=planes)


def _from_Oklab(Oklab: Array, from_LMS: Array, out: Array, work: Workspace) -> Array:
    """From Oklab to linear RGB or XYZ."""
    LMS, work = work.take(Oklab)
    roots = _multiply(_host.OKLAB_TO_LMS, Oklab, out=out)
    _cube(roots, out=LMS)
    return _multiply(from_LMS, LMS, out=out)


def _decode(operand: ArrayOperand, planes: Array, work: Workspace) -> None:
    """Copy a block into `planes`, through its table or else its gain and curve."""
    block, steps = operand
    if steps.table is not None:
        _look_up(steps.table, block, planes, work)
        return
    encoded = planes
    if steps.curve == "sRGB":  # Only this curve cannot be undone in place.
        encoded, work = work.take(planes)
    encoded[...] = block.T
    if steps.gain != (1, 1, 1):
        encoded *= np.array(steps.gain, planes.dtype)[:, None]

    if steps.curve == "Lab":
        _undo_Lab(planes, work)
    elif steps.curve == "sRGB":
        undo_sRGB(encoded, out=planes)
    elif steps.curve == "polar":
        _, chroma, hue = planes
        planes[1], planes[2] = chroma * np.cos(hue), chroma * np.sin(hue)


def _look_up(table: Array, block: Array, out: Array, work: Workspace) -> None:
    """Linear RGB for a block of code values."""
    codes, work = work.take(block.T, np.intp)
    codes[...] = block.T
    index = codes[:3]
    if len(codes) == 4:  # with alpha
        index += np.multiply(codes[3], 256, out=codes[3])
    if len(table) == 3:  # with a row for each channel
        index += table.shape[1] * np.arange(3)[:, None]
    table.take(index, out=out, mode="wrap")  # All are in range, and this mode is the fastest.


def _undo_Lab(planes: Array, work: Workspace) -> None:
    """From CIE Lab to XYZ over its white."""
    roots, work = work.take(planes)
    L, a, b = planes[0], planes[1], planes[2]
    L += 16
    a /= 500
    b /= 200
    f = np.divide(L, 116, out=roots[1])
    np.add(a, f, out=roots[0])
    np.subtract(f, b, out=roots[2])
    _cube(roots, out=planes)

    is_below_knee, work = work.take(roots, bool)
    np.less_equal(roots, LAB_KNEE, out=is_below_knee)
    roots -= LAB_BLACK
    np.multiply(roots, LAB_SLOPE, out=planes, where=is_below_knee)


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


def _forward_paper(planes: Array, parameters: Parameters, work: Workspace) -> None:
    """Scale a and b by C'/C = 1 / (C + σ^n · C^(1 − n)), which takes one power and no angle."""
    L, ab, n = planes[0], planes[1:], parameters.n
    _signed_power(L, parameters.alpha)

    square, work = work.take(L)
    divisor, work = work.take(L)
    _chroma_squared(ab, square, spare=divisor)
    power(square, (1 - n) / 2, n * log(parameters.sigma), out=divisor)
    divisor += np.sqrt(square, out=square)
    ab /= divisor


def _inverse_paper(planes: Array, parameters: Parameters, work: Workspace) -> None:
    _signed_power(planes[0], 1 / parameters.alpha)
    _expand_chroma(planes[1:], None, parameters, work)


def _expand_chroma(ab: Array, fade: Array | None, parameters: Parameters, work: Workspace) -> None:
    """Invert the chroma curve, C = σ · (C' / (1 − C'))^(1/n), and undo any toe's `fade`."""
    square, work = work.take(ab[0])
    rest, work = work.take(square)
    compressed = np.sqrt(_chroma_squared(ab, square, spare=rest), out=square)
    np.maximum(np.subtract(1.0, compressed, out=rest), 0.0, out=rest)
    odds = np.divide(compressed, rest, out=rest)
    chroma = power(odds, 1 / parameters.n, log(parameters.sigma), out=odds)
    if fade is not None:
        chroma /= fade
    np.minimum(chroma, CHROMA_CEILING, out=chroma)
    ab *= np.divide(chroma, compressed, out=chroma)


# The toe. `oklchplus._toe` defines T, the rise and the span.


def _forward_toe(planes: Array, parameters: Parameters, work: Workspace) -> None:
    """Scale a and b by C'/C = 1 / (C · (1 + (σ / faded chroma)^n)), and then lift L.

    With ratio = L³ / t, the sixth power of the faded chroma is (1 + t)² · C⁶ · (ratio / (1 +
    ratio))². Working with that power saves a cube root.
    """
    L, ab = planes[0], planes[1:]
    is_negative = _remove_signs(L)
    ratio, work = work.take(L)
    _cube(L, out=ratio)
    ratio *= 1 / parameters.toe

    square, work = work.take(L)
    sixth, work = work.take(L)
    _chroma_squared(ab, square, spare=sixth)
    np.divide(ratio, np.add(ratio, 1, out=sixth), out=sixth)
    sixth *= square
    sixth *= UNDERFLOW_GUARD
    sixth *= sixth
    sixth *= square
    if _mark_inexact(sixth):
        is_black = L == 0
        np.putmask(sixth, is_black, 1)
        np.multiply(square, 0, out=ab, where=is_black)  # 0, or NaN for the reference
    divisor = power(sixth, -parameters.n / 6, toe_log_factor(parameters), out=sixth)
    divisor += 1
    divisor *= np.sqrt(square, out=square)
    ab /= divisor

    lifted = _power_less_1(ratio, parameters.alpha / 3, out=square)
    np.multiply(lifted, 1 / span(parameters.alpha, parameters.toe), out=L)
    _restore_signs(L, is_negative)


def _inverse_toe(planes: Array, parameters: Parameters, work: Workspace) -> None:
    L, ab = planes[0], planes[1:]
    is_negative = _remove_signs(L)
    L *= span(parameters.alpha, parameters.toe)
    growth, work = work.take(L)  # T / T₀ − 1
    _power_less_1(L, 1 / parameters.alpha, out=growth)
    # L³ / t is (growth + 1)³ − 1, here in a form that does not cancel.
    ratio = ((growth + 3.0) * growth + 3.0) * growth
    relative_L = elementary.cbrt(ratio, L, work)  # L over the cube root of t
    fade = np.divide(relative_L, np.add(growth, 1.0, out=ratio), out=ratio)
    fade *= cbrt(1 + parameters.toe)

    smallest = cbrt(SMALLEST_EXACT[planes.dtype.type])
    if not minimum_of(relative_L) > smallest:  # also if there is a NaN
        relative_L[relative_L <= smallest] = np.nan
        black = np.flatnonzero(growth == 0)
        relative_L[black] = 0
        fade[black] = 1
        ab[:, black] *= 0  # NaN stays
    _expand_chroma(ab, fade, parameters, work)
    np.multiply(relative_L, cbrt(parameters.toe), out=L)
    _restore_signs(L, is_negative)


def _remove_signs(L: Array) -> NDArray[np.bool_] | None:
    """Make lightness positive, and say where it was not. For real colours that is None."""
    if minimum_of(L) >= 0:
        return None
    is_negative = L < 0
    np.negative(L, out=L, where=is_negative)
    return is_negative


def _restore_signs(L: Array, is_negative: NDArray[np.bool_] | None) -> None:
    if is_negative is not None:
        np.negative(L, out=L, where=is_negative)


# The flare.


def _forward_flare(planes: Array, parameters: Parameters, work: Workspace) -> None:
    black = _is_black(planes)
    _add_light(planes, parameters.flare, work)
    planes *= flare_gain(parameters)
    _forward_paper(planes, parameters, work)
    L = planes[0]
    L -= flare_offset(parameters)
    np.putmask(L, black, 0)


def _inverse_flare(planes: Array, parameters: Parameters, work: Workspace) -> Array:
    """Return Oklab, and leave in `planes` the Oklab with flare, which gamut mapping needs."""
    black = _is_black(planes)
    planes[0] += flare_offset(parameters)
    _inverse_paper(planes, parameters, work)
    Oklab = planes / flare_gain(parameters)
    _add_light(Oklab, -parameters.flare, work)
    np.copyto(Oklab, 0, where=black)
    return Oklab


def _is_black(planes: Array) -> NDArray[np.bool_]:
    is_zero = planes == 0
    is_black: NDArray[np.bool_] = is_zero[0] & is_zero[1] & is_zero[2]
    return is_black


def _add_light(planes: Array, light: float, work: Workspace) -> None:
    """Add `light` to each cone response of Oklab, as `oklchplus._flare` does."""
    old, work = work.take(planes)
    new, work = work.take(planes)
    spare, work = work.take(planes)
    _multiply(_AB_TO_LMS, planes[1:], out=old)
    old += planes[0]
    cones = _cube(old, out=spare)
    cones += light
    elementary.cbrt(cones, new, work)
    divisor = np.add(new, old, out=spare)
    divisor *= new
    divisor += np.square(old, out=old)
    lift = np.divide(light, divisor, out=divisor)  # new − old, in a form that does not cancel
    planes[0] += lift[1]
    lift[::2] -= lift[1]
    planes += _multiply(_LS_TO_LAB, lift[::2], out=old)


# Arithmetic.


def _multiply(matrix: Array, planes: Array, out: Array) -> Array:
    """The matrix product.

    BLAS rounds a colour according to its place in the block, so equal colours would differ.
    `einsum` does not, except that it sums a lone colour in another order.
    """
    if planes.shape[1] == 1:
        twice = _multiply(matrix, planes.repeat(2, axis=1), out.repeat(2, axis=1))
        out[...] = twice[:, :1]
    else:
        np.einsum("ij,jn->in", matrix.astype(planes.dtype, copy=False), planes, out=out)
    return out


def _cube(base: Array, out: Array) -> Array:
    np.square(base, out=out)
    out *= base
    return out


def _power_less_1(x: Array, exponent: float, out: Array) -> Array:
    """(1 + x)^exponent − 1, for `x` that is not negative.

    `log1p` and `expm1` are slow, so they serve only where the plain form cancels.
    """
    base = np.add(x, 1.0, out=out)
    result = power(base, exponent, out=base)
    result -= 1.0
    if not minimum_of(result) > CANCELLATION_LIMIT:  # also if there is a NaN
        (small,) = ((result <= CANCELLATION_LIMIT) & (x > 0)).nonzero()
        result[small] = np.expm1(exponent * np.log1p(x[small]))
    return result


def _signed_power(L: Array, exponent: float) -> None:
    """A power that keeps the sign, in place."""
    is_negative = _remove_signs(L)
    power(L, exponent, out=L)
    _restore_signs(L, is_negative)


def _chroma_squared(ab: Array, out: Array, spare: Array) -> Array:
    """a² + b². It is NaN where it lost digits, and 1 for greys, whose a and b then stay 0."""
    a, b = ab[0], ab[1]
    np.square(a, out=out)
    out += np.square(b, out=spare)
    if _mark_inexact(out):
        grey = (a == 0) & (b == 0)
        np.putmask(out, grey, 1)
        np.copyto(ab, 0, where=grey)  # −0 would have a hue of 180°
    return out


def _mark_inexact(values: Array) -> bool:
    """Set to NaN what is too small or large to have all its digits, and say if there was any."""
    smallest = SMALLEST_EXACT[values.dtype.type]
    if minimum_of(values) > smallest and maximum_of(values) < 1 / smallest:
        return False
    np.putmask(values, (values <= smallest) | (values >= 1 / smallest), np.nan)
    return True
