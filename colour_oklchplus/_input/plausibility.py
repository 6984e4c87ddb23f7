"""Warn about values that are legal but most likely in another colourspace or on another scale."""

import sys
import warnings
from collections.abc import Callable, Mapping
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

import numpy as np
from colour.utilities import ColourUsageWarning
from numpy.typing import NDArray

from .._engine.encoding import full_turn, unit
from .items import Item
from .ranges import extent, peak, pieces

Array = NDArray[Any]
Range = tuple[float, float]

# 10,000 cd/m² over a white of 100 is 4.6 in Oklab and 7.1 in sRGB, so HDR stays under this.
HDR_LIMIT, HDR_LINEAR_LIMIT = 8.0, 100.0
# Oklab and 0 to 1 CIE Lab stay within these, Rec. 2020 included.
UNIT_LIGHTNESS, UNIT_CHROMA = 1.05, 2.0
# One odd colour beside ordinary ones may be meant. This many, and all different, are not.
MANY = 8


class Rule(NamedTuple):
    """A likely mistake. Its `test` takes an array and the domain-range scale.

    The test gives True to blame the array. Or it gives the range of values that are oddly small,
    which counts only if it holds in every argument, or in many varied colours.
    """

    readings: tuple[str, ...]
    test: Callable[[Array, str], bool | Range]
    message: str


def check(arrays: Mapping[str, Array], colourspace: str | None, scale: str) -> None:
    """Check values that are not RGB. With no `colourspace` they are read as CIE Lab."""
    _apply([*arrays.items()], colourspace or "unnamed", colourspace or "CIE Lab", scale)


def check_RGB(items: list[Item], colourspace: str, is_linear: bool, scale: str) -> None:
    """Check RGB whose depth was taken from its dtype."""
    for code, reading in [(0, "linear RGB" if is_linear else "RGB"), (65535, "16-bit RGB")]:
        arrays = [(x.name, x.array) for x in items if x.peak == code and not x.is_stated]
        _apply(arrays, reading, colourspace, scale)


def warn(message: str | None) -> None:
    """Warn at the user's own line, so that Python shows each mistaken call once."""
    if message is None:
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _LIBRARIES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColourUsageWarning, stacklevel=level)


def _apply(arrays: list[tuple[str, Array]], reading: str, space: str, scale: str) -> None:
    """Warn of the first rule that an argument breaks."""
    for _, test, message in _rules_for(reading) if arrays else ():
        results = [test(array, scale) for _, array in arrays]
        for (name, array), found in zip(arrays, results, strict=True) if any(results) else ():
            if isinstance(found, tuple):  # zero is never odd
                is_varied = array.size >= 3 * MANY and found[0] < found[1]
                found = found[1] > 0 and (is_varied or all(results))
            if found:
                facts = {"dtype": array.dtype, "white": unit(scale), "turn": full_turn(scale)}
                return warn(f'"{name}" ' + message.format(space=space, **facts))


@cache
def _rules_for(reading: str) -> list[Rule]:
    return [rule for rule in RULES if reading in rule.readings]


def _is_unsigned(array: Array, scale: str) -> bool:
    return array.dtype.kind == "u" and peak(array, 0) > 0


def _is_unsigned_beyond_Lab(array: Array, scale: str) -> bool:
    return _is_unsigned(array, scale) and (_passes(array, 0, 100) or _looks_8_bit(array, scale))


def _is_unsigned_beyond_white(array: Array, scale: str) -> bool:
    return array.dtype.kind == "u" and peak(array, 1.1 * unit(scale)) > 1.1 * unit(scale)


def _looks_8_bit(array: Array, scale: str) -> bool:
    """Whether values on 0 to 255 reach where the CIE Lab of real colours, HDR too, does not."""
    low, high = extent(array, 0, 255)
    if low < 0 or not 110 < high <= 255:
        return False
    L, a, b = (peak(array[..., i : i + 1]) for i in range(3))
    return max(a, b) > 160 or min(a, b) > 120 or (L > 110 and max(a, b) > 60) or L == 255


def _is_too_light(array: Array, scale: str) -> bool:
    return _passes(array, 0, HDR_LIMIT * unit(scale))


def _unit_lightness(array: Array, scale: str) -> bool | Range:
    low, high = extent(array, -UNIT_CHROMA, UNIT_CHROMA)
    if scale == "1" or max(-low, high) > UNIT_CHROMA:
        return False
    if not low == high == 0:  # spares a black frame the slower step
        low, high = extent(array[..., :1])
    return high <= UNIT_LIGHTNESS and (low, high)


def _is_in_degrees(array: Array, scale: str) -> bool:
    return full_turn(scale) < 360 and _passes(array, 2, 2 * full_turn(scale))


def _unit_hue(array: Array, scale: str) -> bool | Range:
    low, high = extent(array[..., 2:], 0, 1)
    if full_turn(scale) < 360 or low < 0 or high > 1:
        return False
    # A whole degree, or the hue of a grey, is no sign of anything.
    is_moot = {low, high} <= {0, 1} and array.size < 3 * MANY
    return (0, 0) if is_moot or not _passes(array, 1, 0) else (low, high)


def _looks_polar(array: Array, scale: str) -> bool:
    """Whether a is never negative and b is a hue: in degrees, or on 0 to 1 for many colours."""
    white = unit(scale)
    low, high = extent(array[..., 1:2], 0, 1.5 * white)
    if low < 0 or high > 1.5 * white:
        return False
    low, high = extent(array[..., 2:], 0)
    is_hue = 2 * white < high <= 360 or (0.8 * white < high <= white and array.size >= 3 * MANY)
    return low >= 0 and is_hue


def _is_beyond_RGB(array: Array, scale: str) -> bool:
    high, limit = peak(array), HDR_LIMIT * unit(scale)
    return high > limit or (high > unit(scale) and _is_whole_and_large(array, scale, HDR_LIMIT))


def _is_whole_and_large(array: Array, scale: str, limit: float = HDR_LINEAR_LIMIT) -> bool:
    """Scene-linear light has no upper bound, so only whole numbers give code values away."""
    high = peak(array)
    if array.dtype.kind != "f":
        return high > unit(scale)
    # A float that is too coarse to hold a fraction is whole by force.
    is_odd = high > max(unit(scale), limit) and np.spacing(array.dtype.type(high)) < 1
    return bool(is_odd) and not any((np.floor(piece) < piece).any() for piece in pieces(array))


def _codes_within(bits: int) -> Callable[[Array, str], bool | Range]:
    def test(array: Array, scale: str) -> bool | Range:
        # Alpha is left out: a converter may have filled it with 65535.
        low, high = extent(array[..., :3], ceiling=2**bits - 1)
        return high < 2**bits and (low, high)

    return test


def _passes(array: Array, channel: int, limit: float) -> bool:
    return peak(array[..., channel : channel + 1], limit) > limit


_LIBRARIES = ("colour", "colour_oklchplus")
_POLAR = ("Oklch", "Oklch+")
_OK = ("Oklab", "Oklab+", *_POLAR)
_AS_RGB = 'If it is RGB, pass colourspace="sRGB".'
_AS_OPENCV = (
    "If it is OpenCV's 8-bit Lab, pass (Lab - [0.0, 128, 128]) * [100 / 255, 1, 1], or better, "
    "the RGB image."
)
_AS_MEANT = 'If it is meant as it is, pass colourspace="CIE Lab".'
_UNSIGNED_LAB = (
    "is read as CIE Lab, but its dtype {dtype} cannot hold a negative a or b. "
    f"{_AS_RGB} {_AS_OPENCV} If it is meant as it is, pass floats."
)
_CODES = (
    "is read as {space} on 0 to {white:g}, but it looks like code values, such as 0 to 255. "
    "Rescale it, or pass it as uint8, or as integers with bit_depth=."
)

RULES = (
    Rule(("unnamed",), _is_unsigned, _UNSIGNED_LAB),
    Rule(("CIE Lab",), _is_unsigned_beyond_Lab, _UNSIGNED_LAB),
    Rule(
        ("unnamed",),
        _looks_8_bit,
        "is read as CIE Lab, but it looks like code values on 0 to 255. If it is RGB, pass it as "
        f'uint8 with colourspace="sRGB". {_AS_OPENCV} {_AS_MEANT}',
    ),
    Rule(
        ("unnamed",),
        lambda array, scale: scale == "1" and _is_too_light(array, scale),
        'looks like CIE Lab on 0 to 100, but the domain-range scale is "1". Divide it by 100. '
        + _AS_MEANT,
    ),
    Rule(
        ("unnamed",),
        _unit_lightness,
        f"is read as CIE Lab on 0 to 100, but its lightness is about 1 at most. {_AS_RGB} If it is "
        'Oklab, pass colourspace="Oklab". If it came from colour.convert, which returns CIE Lab on '
        f"0 to 1, convert with to_reference_scale=True. {_AS_MEANT}",
    ),
    Rule(
        ("CIE XYZ", *_OK),
        _is_unsigned_beyond_white,
        "is read as {space} on 0 to {white:g}, but it holds {dtype} code values. If it is RGB, use "
        'RGB_to_Oklabplus, or delta_E with colourspace="sRGB". Otherwise rescale it to floats.',
    ),
    Rule(
        _OK,
        _is_too_light,
        "is read as {space}, whose white has lightness {white:g}, but it looks like CIE Lab or "
        "another 0 to 100 scale. Rescale or convert it, or for a difference in CIE Lab pass "
        'colourspace="CIE Lab". If it came from RGB code values, such as 0 to 255, use '
        "RGB_to_Oklabplus: colour.convert takes RGB on 0 to 1 in any dtype.",
    ),
    Rule(
        ("Oklab+",),
        _looks_polar,
        "is read as Oklab+, but it looks like Oklch+, with a hue last. Convert it with "
        'Oklchplus_to_Oklabplus, or for a difference pass colourspace="Oklch+".',
    ),
    Rule(
        _POLAR,
        _is_in_degrees,
        "is read as {space} with hue on 0 to {turn:g}, but it looks like degrees. Rescale it, or "
        "give colour.convert from_reference_scale=True.",
    ),
    Rule(
        _POLAR,
        _unit_hue,
        "is read as {space} with hue in degrees, but no hue is over 1. If it came from "
        "colour.convert, which returns hue on 0 to 1, convert with to_reference_scale=True. If it "
        "is meant as it is, add 360 to the hues.",
    ),
    Rule(("RGB",), _is_beyond_RGB, _CODES),
    Rule(("linear RGB",), _is_whole_and_large, _CODES),
    *(
        Rule(
            ("16-bit RGB",),
            _codes_within(bits),
            f"is read as 16-bit code values, but none is over {2**bits - 1}, which is nearly "
            f"black. If it has {bits} bits, pass bit_depth={bits}. If it is meant as it is, pass "
            "bit_depth=16.",
        )
        for bits in (8, 10, 12)
    ),
)
