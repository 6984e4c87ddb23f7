"""The kernel for tensors, written against the Array API standard, whose namespace is `xp`.

It follows the reference step by step, on a colour's three channels as three whole tensors. Nothing
is written in place and no branch depends on a value, so it can be differentiated and traced.

`xp.where` computes both of its alternatives, and a gradient that is NaN in the unused one still
spreads. So before each step whose slope is infinite or undefined somewhere, the values there are
replaced by harmless ones. Each condition is written so that NaN is not replaced.
"""

from collections.abc import Callable
from math import cbrt, expm1, log1p, nan
from typing import Any

from oklchplus import Parameters
from oklchplus._flare import AB_TO_LMS, LS_TO_LAB, flare_gain, flare_offset
from oklchplus._formula import CHROMA_CEILING

from ... import _host
from ..colourspaces.colorimetry import LAB_BLACK, LAB_KNEE, LAB_SLOPE, SRGB_KNEE, SRGB_LINEAR_KNEE
from ..colourspaces.encoding import Encoding
from ..colourspaces.rgb_spaces import RGBSpace
from ..colourspaces.transfer_functions import Gamma, TransferFunction
from ..hints import Namespace, Tensor
from ..libraries import refuse

Channels = tuple[Tensor, ...]

# As Python floats, which take the float type and the device of the tensor that they multiply.
_LMS_TO_OKLAB = _host.LMS_TO_OKLAB.tolist()
_OKLAB_TO_LMS = _host.OKLAB_TO_LMS.tolist()


def forward(xp: Namespace, channels: Channels, encoding: Encoding, p: Parameters) -> Channels:
    """Convert colours in `encoding` to Oklab+."""
    x, y, z = channels
    gain = encoding.gain()
    if gain != (1, 1, 1):
        x, y, z = x * gain[0], y * gain[1], z * gain[2]

    if isinstance(encoding.space, RGBSpace):
        x, y, z = (_transfer(xp, value, encoding.space.decode, _undo_sRGB) for value in (x, y, z))
    elif encoding.space == "CIE Lab":
        f = x / 116
        x, y, z = (_undo_Lab_curve(xp, rise) for rise in (f + y / 500, f, f - z / 200))
    elif encoding.is_polar:
        y, z = y * xp.cos(z), y * xp.sin(z)

    to_LMS = encoding.to_LMS()
    if to_LMS is not None:
        LMS = _multiply(to_LMS, x, y, z)
        x, y, z = _multiply(_LMS_TO_OKLAB, *(_power(xp, cone, 1 / 3) for cone in LMS))
    if encoding.is_Oklabplus:
        return x, y, z
    if p.toe:
        return _toe_forward(xp, x, y, z, p)
    if p.flare:
        return _flare_forward(xp, x, y, z, p)
    return _paper_forward(xp, x, y, z, p)


def inverse(xp: Namespace, channels: Channels, result: Encoding, p: Parameters) -> Channels:
    """Convert colours in Oklab+ to the colourspace of `result`, with white at 1."""
    L, a, b = channels
    if p.toe:
        x, y, z = _toe_inverse(xp, L, a, b, p)
    elif p.flare:
        x, y, z = _flare_inverse(xp, L, a, b, p)
    else:
        x, y, z = _paper_inverse(xp, L, a, b, p)

    from_LMS = result.from_LMS()
    if from_LMS is not None:
        roots = _multiply(_OKLAB_TO_LMS, x, y, z)
        x, y, z = _multiply(from_LMS, *(root**3 for root in roots))
    if isinstance(result.space, RGBSpace):
        x, y, z = (_transfer(xp, value, result.space.encode, _apply_sRGB) for value in (x, y, z))
    return x, y, z


def has_formula(curve: TransferFunction | None) -> bool:
    """Whether this kernel can compute a transfer function."""
    return curve is None or isinstance(curve, Gamma) or curve == "sRGB"


def distance(xp: Namespace, first: Channels, second: Channels) -> Tensor:
    """The Euclidean distance, in any number of coordinates. Where it is 0, so is its gradient."""
    differences = [x - y for x, y in zip(first, second, strict=True)]
    return _length(xp, *differences)


def components(xp: Namespace, first: Channels, second: Channels) -> Channels:
    """ΔE, ΔL, ΔC and ΔH between colours in Oklab+, as the first less the second."""
    (L1, a1, b1), (L2, a2, b2) = first, second
    C1, C2 = _length(xp, a1, b1), _length(xp, a2, b2)
    hue_angle = _angle(xp, a1 * a2 + b1 * b2, a2 * b1 - a1 * b2)
    dH = 2 * _power(xp, C1 * C2, 1 / 2) * xp.sin(hue_angle / 2)
    return distance(xp, first, second), L1 - L2, C1 - C2, dH


def to_polar(xp: Namespace, L: Tensor, a: Tensor, b: Tensor) -> Channels:
    """Lightness, chroma, and hue in radians from −π to π."""
    return L, _length(xp, a, b), _angle(xp, a, b)


def undefined_together(xp: Namespace, channels: Channels) -> Channels:
    """Make all three channels of a colour NaN if one of them is not finite."""
    x, y, z = channels
    is_defined = xp.isfinite(x) & xp.isfinite(y) & xp.isfinite(z)
    return tuple(xp.where(is_defined, channel, nan) for channel in channels)


def _paper_forward(xp: Namespace, L: Tensor, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    return _power(xp, L, p.alpha), *_compress(xp, a, b, p)


def _paper_inverse(xp: Namespace, L: Tensor, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    return _power(xp, L, 1 / p.alpha), *_expand(xp, a, b, 1.0, p)


def _toe_forward(xp: Namespace, L: Tensor, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    """The names are those of `oklchplus._toe`."""
    size = xp.abs(L)
    rise = xp.log1p(size**3 / p.toe) / 3
    L_p = xp.copysign(xp.expm1(p.alpha * rise) / _toe_span(p), L)
    fade = size * xp.exp(-rise) / _toe_black(p)
    return L_p, *_compress(xp, a * fade, b * fade, p)


def _toe_inverse(xp: Namespace, L_p: Tensor, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    rise = xp.log1p(xp.abs(L_p) * _toe_span(p)) / p.alpha
    fade = _power(xp, (1 + p.toe) * -xp.expm1(-3 * rise), 1 / 3)
    L = xp.copysign(fade * _toe_black(p) * xp.exp(rise), L_p)
    is_black = fade == 0
    a, b = _expand(xp, a, b, xp.where(is_black, 1.0, fade), p)
    return _zero_where(xp, is_black, (L, a, b))


def _toe_black(p: Parameters) -> float:
    """T₀."""
    return cbrt(p.toe / (1 + p.toe))


def _toe_span(p: Parameters) -> float:
    """`oklchplus._toe.span` without its cache, which `torch.compile` warns of."""
    return expm1(p.alpha * log1p(1 / p.toe) / 3)


def _flare_forward(xp: Namespace, L: Tensor, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    is_black = (L == 0) & (a == 0) & (b == 0)
    L, a, b = (value * flare_gain(p) for value in _add_light(xp, L, a, b, p.flare))
    L, a, b = _paper_forward(xp, L, a, b, p)
    return _zero_where(xp, is_black, (L - flare_offset(p), a, b))


def _flare_inverse(xp: Namespace, L: Tensor, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    is_black = (L == 0) & (a == 0) & (b == 0)
    L, a, b = (value / flare_gain(p) for value in _paper_inverse(xp, L + flare_offset(p), a, b, p))
    return _zero_where(xp, is_black, _add_light(xp, L, a, b, -p.flare))


def _add_light(xp: Namespace, L: Tensor, a: Tensor, b: Tensor, light: float) -> Channels:
    """Add `light` to each cone response of Oklab colours, as `oklchplus._flare` does."""
    lifts = []
    for from_a, from_b in AB_TO_LMS:
        old = L + from_a * a + from_b * b
        new = _power(xp, old**3 + light, 1 / 3)
        lifts.append(light / (new * new + new * old + old * old))
    common, long, short = lifts[1], lifts[0] - lifts[1], lifts[2] - lifts[1]
    dL, da, db = (from_long * long + from_short * short for from_long, from_short in LS_TO_LAB)
    return L + common + dL, a + da, b + db


def _compress(xp: Namespace, a: Tensor, b: Tensor, p: Parameters) -> Channels:
    """Scale a and b by C' / C. A grey stays grey with any finite factor."""
    _, C = _nonzero_length(xp, a, b)
    C_n = _positive_power(xp, C, p.n)
    factor = C_n / (C_n + p.sigma**p.n) / C
    return a * factor, b * factor


def _expand(xp: Namespace, a: Tensor, b: Tensor, fade: Tensor, p: Parameters) -> Channels:
    """Undo `_compress` and then the toe's `fade`, up to the ceiling of chroma."""
    is_grey, C_p = _nonzero_length(xp, a, b)
    is_beyond = C_p >= 1
    invertible = xp.where(is_beyond, 0.5, C_p)
    C = p.sigma * _positive_power(xp, invertible / (1 - invertible), 1 / p.n) / fade
    C = xp.where((is_beyond & ~is_grey) | (C > CHROMA_CEILING), CHROMA_CEILING, C)
    return a / C_p * C, b / C_p * C


def _undo_Lab_curve(xp: Namespace, rise: Tensor) -> Tensor:
    """`rise` is CIE's f less that of black. So black stays exact, however a compiler rounds."""
    f = rise + LAB_BLACK
    return xp.where(f > LAB_KNEE, f**3, rise * LAB_SLOPE)


def _transfer(
    xp: Namespace, value: Tensor, curve: TransferFunction | None, sRGB: Callable[..., Tensor]
) -> Tensor:
    """Apply a transfer function. `sRGB` computes that curve in the same direction."""
    if not has_formula(curve):
        refuse(
            f"The transfer function {getattr(curve, '__name__', '')}, which is neither sRGB's "
            "curve nor a pure gamma,",
            "Apply it yourself and name a linear colourspace with the same primaries, such as a "
            "copy of this one whose cctf_decoding is None",
        )
    if isinstance(curve, Gamma):
        return _power(xp, value, curve.exponent)
    return value if curve is None else sRGB(xp, value)


def _undo_sRGB(xp: Namespace, value: Tensor) -> Tensor:
    is_linear = value <= SRGB_KNEE
    base = (xp.where(is_linear, 1.0, value) + 0.055) / 1.055
    return xp.where(is_linear, value / 12.92, _positive_power(xp, base, 2.4))


def _apply_sRGB(xp: Namespace, value: Tensor) -> Tensor:
    is_linear = value <= SRGB_LINEAR_KNEE
    curved = 1.055 * _positive_power(xp, xp.where(is_linear, 1.0, value), 1 / 2.4) - 0.055
    return xp.where(is_linear, value * 12.92, curved)


def _multiply(matrix: Any, x: Tensor, y: Tensor, z: Tensor) -> Channels:
    """A matrix product, term by term. GPUs and autocast run `@` in a lower precision."""
    return tuple(float(row[0]) * x + float(row[1]) * y + float(row[2]) * z for row in matrix)


def _power(xp: Namespace, x: Tensor, exponent: float) -> Tensor:
    """A power that keeps the sign. Its gradient at 0 is 0."""
    size = xp.abs(x)
    is_zero = _is_negligible(xp, size)
    result = _positive_power(xp, xp.where(is_zero, 1.0, size), exponent)
    return xp.where(is_zero, 0.0, xp.copysign(result, x))


def _positive_power(xp: Namespace, x: Tensor, exponent: float) -> Tensor:
    """`x ** exponent`, in the form that PyTorch computes and differentiates fastest."""
    return xp.exp(exponent * xp.log(x))


def _length(xp: Namespace, *coordinates: Tensor) -> Tensor:
    """The length of a vector. Its gradient at the origin is 0."""
    is_origin, length = _nonzero_length(xp, *coordinates)
    return xp.where(is_origin, 0.0, length)


def _nonzero_length(xp: Namespace, *coordinates: Tensor) -> tuple[Tensor, Tensor]:
    """Whether a vector is the origin, and its length with 1 in place of 0."""
    first, *others = (value * value for value in coordinates)
    square = sum(others, first)
    is_origin = _is_negligible(xp, square)
    return is_origin, xp.sqrt(xp.where(is_origin, 1.0, square))


def _angle(xp: Namespace, x: Tensor, y: Tensor) -> Tensor:
    """The angle of a vector. At the origin it follows the signs of the zeros, as NumPy's does."""
    is_origin = _is_negligible(xp, x * x + y * y)
    return xp.atan2(y, xp.where(is_origin, xp.copysign(xp.ones_like(x), x), x))


def _is_negligible(xp: Namespace, size: Tensor) -> Tensor:
    """Whether a value that is not negative is so small that dividing by it could overflow."""
    return size < float(xp.finfo(size.dtype).smallest_normal)


def _zero_where(xp: Namespace, condition: Tensor, channels: Channels) -> Channels:
    return tuple(xp.where(condition, 0.0, channel) for channel in channels)
