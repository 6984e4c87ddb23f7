"""The host's stock conversions on bare numbers, with neighboring matrices multiplied out.

They use the host's own constants, and spare the time that a `Color` takes to clone and check.
"""

from collections.abc import Callable, Sequence
from math import cbrt, copysign
from typing import Any

from coloraide import algebra, util
from coloraide.cat import WHITES
from coloraide.spaces.lab import EPSILON, KAPPA
from coloraide.spaces.oklab import LMS3_TO_OKLAB, OKLAB_TO_LMS3, XYZD65_TO_LMS
from coloraide.spaces.srgb_linear import RGB_TO_XYZ

Coords = Sequence[float]
Triple = tuple[float, float, float]


def _product(matrix: Any) -> Callable[[float, float, float], Triple]:
    """The function that multiplies three numbers by a matrix."""
    (a, b, c), (d, e, f), (g, h, i) = matrix
    return lambda x, y, z: (a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z)


_RGB_TO_LMS = algebra.matmul(XYZD65_TO_LMS, RGB_TO_XYZ)
(_LR, _LG, _LB), (_MR, _MG, _MB), (_SR, _SG, _SB) = _RGB_TO_LMS
_from_lms = _product(algebra.inv(_RGB_TO_LMS))
_to_oklab, _from_oklab = _product(LMS3_TO_OKLAB), _product(OKLAB_TO_LMS3)
_over_white = _product(
    [x / white for x in row]
    for row, white in zip(RGB_TO_XYZ, util.xy_to_xyz(WHITES["2deg"]["D65"]), strict=True)
)


def srgb_to_linear(rgb: Coords) -> Triple:
    """Undo sRGB's curve."""
    return _linear(rgb[0]), _linear(rgb[1]), _linear(rgb[2])


def linear_to_srgb(rgb: Coords) -> Triple:
    """Apply sRGB's curve."""
    return _encoded(rgb[0]), _encoded(rgb[1]), _encoded(rgb[2])


def linear_to_oklab(rgb: Coords) -> Triple:
    """Linear sRGB to Oklab, written out, as each call shows in the time of a delta E."""
    red, green, blue = rgb
    long = cbrt(_LR * red + _LG * green + _LB * blue)
    medium = cbrt(_MR * red + _MG * green + _MB * blue)
    short = cbrt(_SR * red + _SG * green + _SB * blue)
    return _to_oklab(long, medium, short)


def oklab_to_linear(lab: Coords) -> Triple:
    """Oklab to linear sRGB."""
    long, medium, short = _from_oklab(*lab)
    return _from_lms(long * long * long, medium * medium * medium, short * short * short)


def _linear(value: float) -> float:
    size = abs(value)
    if size > 0.04045:
        return copysign(((size + 0.055) / 1.055) ** 2.4, value)
    if size <= 0.04045:
        return value / 12.92
    return 0.0  # for NaN, which is `none`


def _encoded(value: float) -> float:
    size = abs(value)
    if size > 0.0031308:
        return copysign(1.055 * size ** (1 / 2.4) - 0.055, value)
    return 12.92 * value


def linear_to_lab(rgb: Coords) -> Triple:
    """Linear sRGB to CIE Lab under D65."""
    x, y, z = [cbrt(v) if v > EPSILON else (KAPPA * v + 16) / 116 for v in _over_white(*rgb)]
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)
