"""Warn about values that are legal but most likely in another colourspace or on another scale.

Each rule returns a message that names the likely cause and the right call, or None.
"""

import sys
import warnings
from collections.abc import Mapping
from types import FrameType
from typing import Any

import colour
import numpy as np
from colour.utilities import ColourUsageWarning
from numpy.typing import NDArray

from . import _host, _rgb
from ._encoding import full_turn, unit
from ._ranges import extent, lightest, peak

Arrays = Mapping[str, NDArray[Any]]

# 10,000 cd/m² over a white of 100 is 4.6 in Oklab and 7.1 in sRGB, so HDR stays under this.
HDR_LIMIT, HDR_LINEAR_LIMIT = 8.0, 100.0
# Oklab and 0 to 1 CIE Lab stay within these, Rec. 2020 included.
UNIT_LIGHTNESS, UNIT_CHROMA = 1.05, 2.0
# One odd colour beside ordinary ones may be meant. This many, and all different, are not.
MANY = 8
# The largest 12-bit code is 6% of the largest 16-bit one, which is nearly black.
LARGEST_12_BIT = 4095

AS_RGB = 'If it is RGB, pass colourspace="sRGB".'
AS_OPENCV = (
    "If it is OpenCV's 8-bit Lab, pass (Lab - [0.0, 128, 128]) * [100 / 255, 1, 1], or better, "
    "the RGB image."
)
AS_MEANT = 'If it is meant as it is, pass colourspace="CIE Lab".'


def check(arrays: Arrays, colourspace: str | None, scale: str) -> None:
    """Check values that are not RGB. With no `colourspace` they are read as CIE Lab."""
    if colourspace is None:
        warn(_unsigned_Lab(arrays, None) or _unnamed_Lab(arrays, scale))
    elif colourspace == "CIE Lab":
        warn(_unsigned_Lab(arrays, colourspace))
    elif colourspace == "CIE XYZ":
        warn(_unsigned(arrays, colourspace, scale))
    else:
        warn(
            _unsigned(arrays, colourspace, scale)
            or _too_light(arrays, colourspace, scale)
            or (_hue_unit(arrays, colourspace, scale) if "lch" in colourspace else None)
        )


def check_RGB(
    arrays: Mapping[str, tuple[NDArray[Any], int]], colourspace: str, is_linear: bool, scale: str
) -> None:
    """Check RGB with no stated bit depth. Each array comes with its dtype's code value of white."""
    scaled = {name: array for name, (array, code) in arrays.items() if not code}
    deep = {name: array for name, (array, code) in arrays.items() if code == 65535}
    warn(_codes_as_scaled(scaled, colourspace, is_linear, scale))
    warn(_shallow_codes(deep) if deep else None)


def warn(message: str | None) -> None:
    """Warn at the user's own line, so that Python shows each mistaken call once."""
    if message is None:
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("colour", __package__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColourUsageWarning, stacklevel=level)


def _suspect(arrays: Arrays, ranges: Mapping[str, tuple[float, float] | None]) -> str | None:
    """The first argument to blame, given the range of each one that is oddly small, else None.

    Either all are small, or one is small throughout its many, varied colours. Zero is never odd.
    """
    for name, found in ranges.items():
        if found and found[1] > 0:
            is_varied = arrays[name].size >= 3 * MANY and found[0] < found[1]
            if is_varied or None not in ranges.values():
                return name
    return None


def _unsigned_Lab(arrays: Arrays, colourspace: str | None) -> str | None:
    for name, array in arrays.items():
        if array.dtype.kind != "u" or peak(array, 0) <= 0:
            continue
        if (
            colourspace is None
            or peak(array[..., :1], 100) > 100
            or _looks_8_bit(array, *extent(array))
        ):
            return (
                f'"{name}" is read as CIE Lab, but its dtype {array.dtype} cannot hold a negative '
                f"a or b. {AS_RGB} {AS_OPENCV} If it is meant as it is, pass floats."
            )
    return None


def _looks_8_bit(array: NDArray[Any], low: float, high: float) -> bool:
    """Whether values on 0 to 255 reach where the CIE Lab of real colours, HDR too, does not."""
    if low < 0 or not 110 < high <= 255:
        return False
    L, a, b = (peak(array[..., i : i + 1]) for i in range(3))
    return max(a, b) > 160 or min(a, b) > 120 or (L > 110 and max(a, b) > 60) or L == 255


def _unnamed_Lab(arrays: Arrays, scale: str) -> str | None:
    ranges = {}
    for name, array in arrays.items():
        low, high = extent(array, -UNIT_CHROMA, 255)  # ordinary CIE Lab soon passes the first
        ranges[name] = _lightness(array, low, high) if max(-low, high) <= UNIT_CHROMA else None
        if _looks_8_bit(array, low, high):
            return (
                f'"{name}" is read as CIE Lab, but it looks like code values on 0 to 255. If it is '
                f'RGB, pass it as uint8 with colourspace="sRGB". {AS_OPENCV} {AS_MEANT}'
            )
        if scale == "1" and peak(array[..., :1], HDR_LIMIT) > HDR_LIMIT:
            return (
                f'"{name}" looks like CIE Lab on 0 to 100, but the domain-range scale is "1". '
                f"Divide it by 100. {AS_MEANT}"
            )
    if scale != "1" and (small := _suspect(arrays, ranges)):
        return (
            f'"{small}" is read as CIE Lab on 0 to 100, but its lightness is about 1 at most. '
            f'{AS_RGB} If it is Oklab, pass colourspace="Oklab". If it came from colour.convert, '
            f"which returns CIE Lab on 0 to 1, convert with to_reference_scale=True. {AS_MEANT}"
        )
    return None


def _lightness(array: NDArray[Any], low: float, high: float) -> tuple[float, float] | None:
    """The range of lightness, given that of all values; None if it is too large for 0 to 1."""
    if not low == high == 0:  # spares a black frame the slower step
        low, high = extent(array[..., :1])
    return None if high > UNIT_LIGHTNESS else (low, high)


def _unsigned(arrays: Arrays, colourspace: str, scale: str) -> str | None:
    white = unit(scale)
    for name, array in arrays.items():
        if array.dtype.kind == "u" and peak(array, 1.1 * white) > 1.1 * white:
            return (
                f'"{name}" is read as {colourspace} on 0 to {white:g}, but it holds {array.dtype} '
                "code values. If it is RGB, use RGB_to_Oklabplus, or delta_E with "
                'colourspace="sRGB". Otherwise rescale it to floats.'
            )
    return None


def _too_light(arrays: Arrays, colourspace: str, scale: str) -> str | None:
    white = unit(scale)
    for name, array in arrays.items():
        lightness = peak(array[..., :1])
        if lightness <= 2 * white:
            continue
        said = f'"{name}" is read as {colourspace}, whose white has lightness {white:g}, but'
        remedy = "colour.convert takes RGB on 0 to 1 in any dtype: use RGB_to_Oklabplus."
        if colourspace == "Oklab" and _is_of_sRGB_codes(lightest(array, lightness) / white):
            return f"{said} it came from RGB code values, such as 0 to 255. {remedy}"
        if lightness > HDR_LIMIT * white:
            return (
                f"{said} it looks like CIE Lab or another 0 to 100 scale. Rescale or convert it, "
                'or for a difference in CIE Lab pass colourspace="CIE Lab". If it came from RGB '
                f"on 0 to 255, {remedy}"
            )
    return None


def _is_of_sRGB_codes(Oklab: NDArray[np.float64]) -> bool:
    """`colour.convert` hands us only Oklab, but whole code values can be recovered from it."""
    from_LMS = _rgb.from_LMS(colour.RGB_COLOURSPACES["sRGB"])
    with np.errstate(all="ignore"):
        linear = from_LMS @ (_host.OKLAB_TO_LMS @ Oklab) ** 3
        encoded = _host.unscaled(colour.models.eotf_inverse_sRGB, linear)
        return any(
            limit < codes.max() < 65536 and (abs(codes - codes.round()) < 0.005).all()
            for codes, limit in ((encoded, HDR_LIMIT), (linear, HDR_LINEAR_LIMIT))
        )


def _hue_unit(arrays: Arrays, colourspace: str, scale: str) -> str | None:
    turn = full_turn(scale)
    if turn < 360:
        for name, array in arrays.items():
            if peak(array[..., 2:], 2 * turn) > 2 * turn:
                return (
                    f'"{name}" is read as {colourspace} with hue on 0 to {turn:g}, but it looks '
                    "like degrees. Rescale it, or give colour.convert from_reference_scale=True."
                )
        return None

    def small(array: NDArray[Any]) -> tuple[float, float] | None:
        low, high = extent(array[..., 2:], 0, 1)
        if low < 0 or high > 1:
            return None
        # A whole degree, or the hue of a grey, is no sign of anything.
        is_moot = {low, high} <= {0, 1} and array.size < 3 * MANY
        return (0, 0) if is_moot or peak(array[..., 1:2], 0) <= 0 else (low, high)

    if suspect := _suspect(arrays, {name: small(array) for name, array in arrays.items()}):
        return (
            f'"{suspect}" is read as {colourspace} with hue in degrees, but no hue is over 1. '
            "If it came from colour.convert, which returns hue on 0 to 1, convert with "
            "to_reference_scale=True. If it is meant as it is, add 360 to the hues."
        )
    return None


def _codes_as_scaled(arrays: Arrays, colourspace: str, is_linear: bool, scale: str) -> str | None:
    white = unit(scale)
    limit = HDR_LINEAR_LIMIT if is_linear else HDR_LIMIT
    for name, array in arrays.items():
        high = peak(array)
        whole_limit = max(white, limit) if array.dtype.kind == "f" else white
        # Scene-linear light has no upper bound, so only whole numbers give it away.
        if (high > limit * white and not is_linear) or (high > whole_limit and high.is_integer()):
            return (
                f'"{name}" is read as {colourspace} on 0 to {white:g}, but it looks like code '
                "values, such as 0 to 255. Rescale it, or pass it as uint8, or as integers with "
                "bit_depth=."
            )
    return None


def _shallow_codes(arrays: Arrays) -> str | None:
    # Alpha is left out: a converter may have filled it with 65535.
    found = {name: extent(x[..., :3], ceiling=LARGEST_12_BIT) for name, x in arrays.items()}
    small = {name: pair if pair[1] <= LARGEST_12_BIT else None for name, pair in found.items()}
    if name := _suspect(arrays, small):
        high = found[name][1]
        bits = next(bits for bits in (8, 10, 12) if high < 1 << bits)
        return (
            f'"{name}" is read as 16-bit code values, but none is over {high:g}, which is nearly '
            f"black. If it has {bits} bits, pass bit_depth={bits}. If it is meant as it is, pass "
            "bit_depth=16."
        )
    return None
