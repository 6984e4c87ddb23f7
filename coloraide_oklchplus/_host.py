"""Every use of ColorAide's internals: its plugin tables, and conversion without a new color."""

from math import cbrt, copysign
from typing import Any

from coloraide import Color, convert
from coloraide.distance import DeltaE
from coloraide.gamut import Fit
from coloraide.interpolate import Interpolator
from coloraide.spaces import Space
from coloraide.spaces.oklab import LMS3_TO_OKLAB, XYZD65_TO_LMS
from coloraide.spaces.oklch import OkLCh
from coloraide.spaces.srgb.css import sRGB
from coloraide.spaces.srgb_linear import RGB_TO_XYZ

ACHROMATIC_CHROMA: float = OkLCh().achromatic_threshold

(_LR, _LG, _LB), (_MR, _MG, _MB), (_SR, _SG, _SB) = (
    [
        sum(x * y for x, y in zip(row, column, strict=True))
        for column in zip(*RGB_TO_XYZ, strict=True)
    ]
    for row in XYZD65_TO_LMS
)
(_LL, _LM, _LS), (_AL, _AM, _AS), (_BL, _BM, _BS) = LMS3_TO_OKLAB


def oklab(color: Color) -> tuple[float, float, float]:
    """The color's Oklab coordinates, with `none` resolved.

    `Color.convert` takes several times as long as the whole distance formula. This skips its clone,
    and for sRGB, where most colors are held, does its three steps in one.
    """
    if type(color._space) is not sRGB:
        lightness, a, b = convert.convert(color, "oklab")[1]
        return lightness, a, b
    red, green, blue, _ = color._coords
    red, green, blue = _linear(red), _linear(green), _linear(blue)
    long = cbrt(_LR * red + _LG * green + _LB * blue)
    medium = cbrt(_MR * red + _MG * green + _MB * blue)
    short = cbrt(_SR * red + _SG * green + _SB * blue)
    return (
        _LL * long + _LM * medium + _LS * short,
        _AL * long + _AM * medium + _AS * short,
        _BL * long + _BM * medium + _BS * short,
    )


def _linear(value: float) -> float:
    size = abs(value)
    if size > 0.04045:
        return copysign(((size + 0.055) / 1.055) ** 2.4, value)
    return value / 12.92 if size <= 0.04045 else 0.0  # NaN is `none`


def registered(cls: type[Color], plugin: Space | DeltaE | Fit) -> object:
    """The plugin of the same kind and name that `cls` already has, or None."""
    if isinstance(plugin, Space):
        return cls.CS_MAP.get(plugin.NAME)
    return (cls.DE_MAP if isinstance(plugin, DeltaE) else cls.FIT_MAP).get(plugin.NAME)


def stop_positions(interpolator: Interpolator[Any]) -> list[float]:
    """Where an interpolator placed its colors, from 0 to 1."""
    return list(interpolator.stops.values())
