"""The likely mistakes of colourspace or scale: how to recognise each, and what to tell the user.

Values that no colour can have are an error. Those that a correct program can meet are a warning.

In a large array, a median, the largest hue of CIE LCh and the share of negative colours are taken
from a sample.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from math import cbrt, ceil, inf
from typing import NamedTuple

import numpy as np

from .._engine.colourspaces.scale import full_turn, unit
from .._engine.extrema import maximum_of
from .._engine.hints import Array
from .ranges import COLOURS_IN_A_PIECE, extent, largest_value, pieces, sample

# 10,000 cd/m² over a white of 100 is 4.6 in Oklab and 7.1 in sRGB, so HDR stays under this.
HDR_LIMIT = 8.0
# The same light in a linear space.
HDR_LINEAR_LIMIT = 100.0
# Oklab, and CIE Lab on 0 to 1, stay within these. That includes all of Rec. 2020.
UNIT_LIGHTNESS, UNIT_CHROMA = 1.05, 2.0
# A real colour's b* is at most this many times its L*, and an instrument's noise adds the second.
MOST_B_PER_LIGHTNESS, NOISE_IN_B = 1.73, 2.0
# The largest code value of 16 bits. No scale explains more, so that is left to the edge rules.
LARGEST_CODE = 65535
# One odd colour beside ordinary ones may be meant. This many, and not all the same, are not.
MANY_COLOURS = 8
# Noise and resampling take an image about this far below 0.
NOISE_BELOW_BLACK = 0.1
# HDR has highlights far beyond white, but its median is under this many times white's luminance.
TYPICAL_LUMINANCE_LIMIT = 3
TYPICAL_LIGHTNESS_LIMIT = ceil(116 * cbrt(TYPICAL_LUMINANCE_LIMIT) - 16)
# No real surface colour has a larger a or b in CIE Lab.
LAB_AXIS_LIMIT = 160
# Values on 0 to 255 that stay under this could as well be CIE Lab.
LEAST_8_BIT_PEAK = 110
# Enough colours to tell what most of an array is like.
TYPICAL_SAMPLE_SIZE = 255
# The depths that are commonly held in uint16, besides 16.
SHALLOW_DEPTHS = (8, 10, 12)


class Evidence(Enum):
    """What one argument says about whether a mistake was made."""

    AGAINST = auto()
    NONE = auto()
    """The values fit the mistake, but would be the same without it, as black is."""
    WEAK = auto()
    """This counts only if no other argument speaks against it."""
    STRONG = auto()


class Rule(NamedTuple):
    """A likely mistake."""

    readings: tuple[str, ...]
    """The ways of reading an array that it applies to. "unnamed" is CIE Lab by default."""
    test: Callable[[Array, str], Evidence]
    """It takes an array and the domain-range scale."""
    message: str
    is_error: bool = False
    """Whether the call is refused. Otherwise it is computed as given, with a warning."""
    is_shown_by_code_dtype: bool = False
    """Whether uint8 or uint16 is evidence enough, if the values cannot be looked at."""
    needs_value_over: float = -inf
    """On the reference scale, `test` is against it if no value is over this. That spares a small
    call most of the tests."""


def _conclusive(condition: Callable[[Array, str], bool]) -> Callable[[Array, str], Evidence]:
    """A test for which one argument is evidence enough."""

    def test(array: Array, scale: str) -> Evidence:
        return Evidence.STRONG if condition(array, scale) else Evidence.AGAINST

    return test


def _evidence_of_small_values(array: Array, low: float, high: float) -> Evidence:
    """Weigh values from `low` to `high`, which are all oddly small."""
    if high <= 0:
        return Evidence.NONE
    if array.size >= 3 * MANY_COLOURS and low < high:
        return Evidence.STRONG
    return Evidence.WEAK


def _channel_exceeds(array: Array, channel: int, limit: float) -> bool:
    if array.size == 3:  # One colour needs no search.
        return bool(limit < array.item(channel) < inf)
    return largest_value(array[..., channel : channel + 1], limit) > limit


def _is_unsigned(array: Array, scale: str) -> bool:
    return array.dtype.kind == "u" and largest_value(array, 0) > 0


def _is_unsigned_beyond_Lab(array: Array, scale: str) -> bool:
    if not _is_unsigned(array, scale):
        return False
    return _channel_exceeds(array, 0, 100) or _looks_8_bit(array, scale)


def _is_unsigned_beyond_white(array: Array, scale: str) -> bool:
    limit = 1.1 * unit(scale)  # The Z of D65 is 1.09.
    return array.dtype.kind == "u" and largest_value(array, limit) > limit


def _looks_8_bit(array: Array, scale: str) -> bool:
    """Whether values on 0 to 255 reach where the CIE Lab of real colours, HDR too, does not."""
    return _has_8_bit_range(array) and _is_too_vivid(array)


def _is_8_bit(array: Array, scale: str) -> bool:
    """Whether whole numbers on 0 to 255 are too vivid or too light for CIE Lab."""
    if not _is_whole(sample(array, TYPICAL_SAMPLE_SIZE)):  # Most calls end here.
        return False
    if not _has_8_bit_range(array) or not _is_whole(array):
        return False
    return _is_too_vivid(array) or _channel_exceeds(array, 0, TYPICAL_LIGHTNESS_LIMIT)


def _has_8_bit_range(array: Array) -> bool:
    low, high = extent(array, 0, 255)
    return low >= 0 and LEAST_8_BIT_PEAK < high <= 255


def _is_too_vivid(array: Array) -> bool:
    L, a, b = (largest_value(array[..., i : i + 1]) for i in range(3))
    is_too_vivid = max(a, b) > LAB_AXIS_LIMIT or min(a, b) > 120
    is_vivid_beyond_white = L > LEAST_8_BIT_PEAK and max(a, b) > 60
    return is_too_vivid or is_vivid_beyond_white


def _is_too_light(array: Array, scale: str) -> bool:
    return _channel_exceeds(array, 0, HDR_LIMIT * unit(scale))


def _is_too_light_for_scale_1(array: Array, scale: str) -> bool:
    return scale == "1" and _is_too_light(array, scale)


def _are_mostly_beyond_HDR(values: Array, white: float) -> bool:
    """Whether over half of the finite values are beyond HDR, and within the range of codes."""
    are_beyond = (values > HDR_LIMIT * white) & (values <= np.float64(LARGEST_CODE))
    return bool(2 * np.count_nonzero(are_beyond) > np.count_nonzero(np.isfinite(values)))


def _lightness_is_beyond_HDR(array: Array, scale: str) -> bool:
    lightness = _sample_if_over(array, 0, HDR_LIMIT * unit(scale))
    return lightness is not None and _are_mostly_beyond_HDR(lightness, unit(scale))


def _Lab_is_beyond_HDR_on_scale_1(array: Array, scale: str) -> bool:
    return scale == "1" and _lightness_is_beyond_HDR(array, scale)


def _Lab_is_beyond_HDR(array: Array, scale: str) -> bool:
    return _lightness_is_beyond_HDR(array, "100")  # On any other scale, white's L* is 100 too.


def _RGB_is_beyond_HDR(array: Array, scale: str) -> bool:
    colours = sample(array, TYPICAL_SAMPLE_SIZE)[:, :3]
    if not len(colours) or maximum_of(colours) <= HDR_LIMIT * unit(scale):  # Most calls end here.
        return False
    return _are_mostly_beyond_HDR(colours.max(axis=-1), unit(scale))


def _sample_if_over(array: Array, channel: int, limit: float) -> Array | None:
    """A sample of one channel's finite values, or None if none of them is over `limit`."""
    if array.size == 3 and not _channel_exceeds(array, channel, limit):
        return None
    values = sample(array, TYPICAL_SAMPLE_SIZE)[:, channel]
    if not len(values) or maximum_of(values) <= limit:  # Most calls end here.
        return None
    finite = values[np.isfinite(values)].astype(np.float64)
    return finite if (finite > limit).any() else None


def _median_exceeds(array: Array, channel: int, limit: float) -> bool:
    values = _sample_if_over(array, channel, limit)
    return values is not None and bool(np.median(values) > limit)


def _is_typically_too_bright(array: Array, scale: str) -> bool:
    return _median_exceeds(array, 1, TYPICAL_LUMINANCE_LIMIT * unit(scale))


def _is_typically_too_light(array: Array, scale: str) -> bool:
    return _median_exceeds(array, 0, TYPICAL_LIGHTNESS_LIMIT)


def _is_typically_too_light_for_scale_1(array: Array, scale: str) -> bool:
    return scale == "1" and _median_exceeds(array, 0, TYPICAL_LIGHTNESS_LIMIT / 100)


def _looks_like_LCh(array: Array, scale: str) -> bool:
    """Whether a is never negative, and b goes beyond the CIE Lab of real colours but is a hue."""
    hues = _sample_if_over(array, 2, LAB_AXIS_LIMIT)
    if hues is None or hues.max() > 360:
        return False
    return extent(array[..., 1:], 0)[0] >= 0


def _first_lightness_is_over_1(array: Array) -> bool:
    """Whether the first colour already shows that the lightness is not on 0 to 1."""
    return array.size > 0 and bool(UNIT_LIGHTNESS < array.item(0) < inf)


def _lightness_within_1(array: Array, scale: str) -> Evidence:
    """Whether values that are read as CIE Lab on 0 to 100 stay in the range of Oklab."""
    if _first_lightness_is_over_1(array):  # Most calls end here.
        return Evidence.AGAINST
    low, high = extent(array, -UNIT_CHROMA, UNIT_CHROMA)
    if scale == "1" or max(-low, high) > UNIT_CHROMA:
        return Evidence.AGAINST
    if low == high == 0:  # This spares a black frame the slower search of one channel.
        return Evidence.NONE
    low, high = extent(array[..., :1])
    if high > UNIT_LIGHTNESS:
        return Evidence.AGAINST
    return _evidence_of_small_values(array, low, high)


def _looks_like_Oklch(array: Array, scale: str) -> bool:
    """Whether L and a are a lightness and a chroma on 0 to 1, and b can only be a hue."""
    if _first_lightness_is_over_1(array):  # Most calls end here.
        return False
    lightness = largest_value(array[..., :1], UNIT_LIGHTNESS)
    if not 0 < lightness <= UNIT_LIGHTNESS:  # With 0, it is more likely RGB such as [0, 0, 255].
        return False
    low, high = extent(array[..., 1:2], 0, UNIT_CHROMA)
    if low < 0 or high > UNIT_CHROMA:
        return False
    return _channel_exceeds(array, 2, MOST_B_PER_LIGHTNESS * lightness + NOISE_IN_B)


def _is_8_bit_like_Oklch(array: Array, scale: str) -> bool:
    return _looks_like_Oklch(array, scale) and _is_8_bit(array, scale)


def _is_in_degrees(array: Array, scale: str) -> bool:
    return full_turn(scale) < 360 and _channel_exceeds(array, 2, 2 * full_turn(scale))


def _hue_within_1(array: Array, scale: str) -> Evidence:
    """Whether hues that are read in degrees are all between 0 and 1."""
    low, high = extent(array[..., 2:], 0, 1)
    if full_turn(scale) < 360 or low < 0 or high > 1:
        return Evidence.AGAINST
    are_few_whole_degrees = {low, high} <= {0, 1} and array.size < 3 * MANY_COLOURS
    if are_few_whole_degrees or not _channel_exceeds(array, 1, 0):  # or all are greys
        return Evidence.NONE
    return _evidence_of_small_values(array, low, high)


def _looks_polar(array: Array, scale: str) -> bool:
    """Whether a is never negative and b is a hue: in degrees, or on 0 to 1 for many colours."""
    white = unit(scale)
    low, high = extent(array[..., 1:2], 0, 1.5 * white)
    if low < 0 or high > 1.5 * white:
        return False
    low, high = extent(array[..., 2:], 0)
    is_in_degrees = 2 * white < high <= 360
    is_in_turns = 0.8 * white < high <= white and array.size >= 3 * MANY_COLOURS
    return low >= 0 and (is_in_degrees or is_in_turns)


def _is_too_bright(array: Array, scale: str) -> bool:
    limit = HDR_LIMIT * unit(scale)
    return largest_value(array, limit) > limit


def _is_whole_beyond_RGB(array: Array, scale: str) -> bool:
    if array.size > COLOURS_IN_A_PIECE and not _is_whole(sample(array, TYPICAL_SAMPLE_SIZE)):
        return False  # This spares an image a second search for its largest value.
    return _is_whole_and_large(array, scale, min(HDR_LIMIT * unit(scale), HDR_LINEAR_LIMIT))


def _is_whole_and_large(array: Array, scale: str, float_limit: float = HDR_LINEAR_LIMIT) -> bool:
    """Whether all values are whole numbers, and some are over white, or as floats `float_limit`.

    Scene-linear light has no upper bound, so that is the only sign of code values in it.
    """
    high = largest_value(array)
    if array.dtype.kind != "f":
        return high > unit(scale)
    if high <= float_limit:
        return False
    if np.spacing(array.dtype.type(high)) >= 1:  # The float type can hold no fraction here.
        return False
    return _is_whole(array)


def _is_whole(array: Array) -> bool:
    if array.dtype.kind != "f":
        return True
    return not any((np.floor(piece) < piece).any() for piece in pieces(array))


def _is_centred_on_0(array: Array, scale: str) -> bool:
    """Whether many colours are negative in all three channels, as no colour of any gamut is."""
    if array.size < 3 * MANY_COLOURS or array.dtype.kind == "u":
        return False
    colours = sample(array)[:, :3] / unit(scale)
    negative = np.count_nonzero((colours < -NOISE_BELOW_BLACK).all(axis=-1))
    is_within_1 = not (np.abs(colours) > UNIT_LIGHTNESS).any()
    # Beyond ±1 it may be standardised, or only far out of gamut, so that takes more evidence.
    least_share = 0.01 if is_within_1 else 0.1
    return bool(negative >= max(MANY_COLOURS, least_share * len(colours)))


def _codes_within(bits: int, array: Array, scale: str) -> Evidence:
    """Whether 16-bit code values would all fit in fewer bits."""
    # Alpha is left out: a converter may have filled it with 65535.
    low, high = extent(array[..., :3], ceiling=2**bits - 1)
    if high >= 2**bits:
        return Evidence.AGAINST
    return _evidence_of_small_values(array, low, high)


def _advice_on_depth(least: int) -> str:
    """The remedy for each depth that would hold the values. Dark colours fit several."""
    depths = [bits for bits in SHALLOW_DEPTHS if bits >= least]
    return " ".join(f"If it has {bits} bits, pass bit_depth={bits}." for bits in depths)


_POLAR = ("Oklch", "Oklch+")
_OK = ("Oklab", "Oklab+", *_POLAR)
_AS_RGB = 'If it is RGB, pass colourspace="sRGB".'
_AS_8_BIT_RGB = 'If it is RGB, pass it as uint8 with colourspace="sRGB".'
_AS_RGB_ON_255 = 'If it is RGB on 0 to 255, divide it by {code_unit:g} and pass colourspace="sRGB".'
_AS_OPENCV = (
    "If it is OpenCV's 8-bit Lab, pass (Lab - [0.0, 128, 128]) * [100 / 255, 1, 1], or better, "
    "the RGB image."
)
_AS_LCH = "If it is CIE LCh, use colour.LCHab_to_Lab, which takes hue on 0 to {turn:g}."
_AS_MADE_FROM_XYZ = (
    "If it was made from XYZ on 0 to 100, as colour.sd_to_XYZ returns it, use "
    "colour.XYZ_to_Lab(XYZ / 100)."
)
_AS_CONVERTED_HUE = (
    "If it came from colour.convert, which returns hue on 0 to 1, convert with "
    "to_reference_scale=True."
)
_AS_MEANT = 'If it is meant as it is, pass colourspace="CIE Lab".'
_TOO_LIGHT_LAB = (
    f"is read as CIE Lab, but its typical colour has over {TYPICAL_LUMINANCE_LIMIT} times the "
    "luminance of white."
)
_UNSIGNED_LAB = (
    "is read as CIE Lab, but its dtype {dtype} cannot hold a negative a or b. "
    f'{_AS_RGB} {_AS_OPENCV} If it is meant as it is, pass floats with colourspace="CIE Lab".'
)
_CODES = (
    "is read as {space} on 0 to {white:g}, but it looks like code values, such as 0 to 255. "
    "Rescale it, or {remedies}"
)
_LOOKS_LIKE_OKLCH = (
    "is read as CIE Lab, but its lightness is about 1 at most, and its b looks like a hue in "
    'degrees. If it is Oklch+ or Oklch, pass colourspace="Oklch+" or "Oklch", which take '
    "lightness and chroma on 0 to {white:g}, and hue on 0 to {turn:g}. "
    f"{_AS_RGB_ON_255} {_AS_MEANT}"
)
_LAB_ON_SCALE_1 = (
    'looks like CIE Lab on 0 to 100, but the domain-range scale is "1". Divide it by 100. '
    f"{_AS_RGB_ON_255} {_AS_MEANT}"
)
_TOO_LIGHT_OK = (
    "is read as {space}, whose white has lightness {white:g}, but it looks like CIE Lab or "
    "another 0 to 100 scale. If you gave CIE Lab to colour.convert, add "
    'from_reference_scale=True. For a difference in CIE Lab, pass colourspace="CIE Lab". If it '
    "came from RGB code values, such as 0 to 255, use RGB_to_Oklabplus: colour.convert takes "
    "RGB on 0 to 1 in any dtype. Otherwise rescale it."
)

# In order, with the errors first: only the first that applies is heard. So its message has the
# remedy for every mistake that can cause it, with the likeliest first and any way to insist last.
RULES = (
    Rule(
        ("unnamed",),
        _conclusive(_is_unsigned),
        _UNSIGNED_LAB,
        is_error=True,
        is_shown_by_code_dtype=True,
    ),
    Rule(
        ("CIE Lab",),
        _conclusive(_is_unsigned_beyond_Lab),
        _UNSIGNED_LAB,
        is_error=True,
        is_shown_by_code_dtype=True,
    ),
    Rule(
        ("unnamed",),
        _conclusive(_is_8_bit_like_Oklch),
        _LOOKS_LIKE_OKLCH,
        is_error=True,
        needs_value_over=LEAST_8_BIT_PEAK,
    ),
    Rule(
        ("unnamed",),
        _conclusive(_is_8_bit),
        "is read as CIE Lab, but it looks like code values on 0 to 255. "
        f"{_AS_8_BIT_RGB} {_AS_OPENCV} {_AS_LCH} {_AS_MEANT}",
        is_error=True,
        needs_value_over=LEAST_8_BIT_PEAK,
    ),
    Rule(
        ("unnamed",),
        _conclusive(_Lab_is_beyond_HDR_on_scale_1),
        _LAB_ON_SCALE_1,
        is_error=True,
        needs_value_over=inf,  # It never applies on the reference scale.
    ),
    Rule(
        ("unnamed",),
        _conclusive(_Lab_is_beyond_HDR),
        f"is read as CIE Lab, but its typical lightness is over {HDR_LIMIT:g} times that of white. "
        'If it is 16-bit RGB, pass it as uint16 with colourspace="sRGB". If it was made from XYZ '
        f"in cd/m², first divide that by the luminance of white. {_AS_MEANT}",
        is_error=True,
        needs_value_over=100 * HDR_LIMIT,
    ),
    Rule(
        ("CIE XYZ", "CIE XYZ with its white's Y", *_OK),
        _conclusive(_is_unsigned_beyond_white),
        "is read as {space} on 0 to {white:g}, but it holds {dtype} code values. If it is RGB, use "
        'RGB_to_Oklabplus, or delta_E with colourspace="sRGB". Otherwise rescale it to floats.',
        is_error=True,
        is_shown_by_code_dtype=True,
        needs_value_over=1,
    ),
    Rule(
        _OK,
        _conclusive(_lightness_is_beyond_HDR),
        _TOO_LIGHT_OK,
        is_error=True,
        needs_value_over=HDR_LIMIT,
    ),
    Rule(("RGB",), _conclusive(_is_whole_beyond_RGB), _CODES, is_error=True, needs_value_over=1),
    Rule(
        ("RGB",), _conclusive(_RGB_is_beyond_HDR), _CODES, is_error=True, needs_value_over=HDR_LIMIT
    ),
    Rule(
        ("unnamed",), _conclusive(_looks_like_Oklch), _LOOKS_LIKE_OKLCH, needs_value_over=NOISE_IN_B
    ),
    Rule(
        ("unnamed",), _conclusive(_is_too_light_for_scale_1), _LAB_ON_SCALE_1, needs_value_over=inf
    ),
    Rule(
        ("unnamed",),
        _conclusive(_is_typically_too_light_for_scale_1),
        f"{_TOO_LIGHT_LAB} {_AS_MADE_FROM_XYZ} If it is dark CIE Lab on 0 to 100, divide it by "
        f'100, as the domain-range scale is "1". {_AS_RGB_ON_255} {_AS_MEANT}',
        needs_value_over=inf,
    ),
    Rule(
        ("unnamed",),
        _conclusive(_is_typically_too_light),
        f"{_TOO_LIGHT_LAB} {_AS_MADE_FROM_XYZ} {_AS_RGB_ON_255} {_AS_OPENCV} {_AS_MEANT}",
        needs_value_over=TYPICAL_LIGHTNESS_LIMIT,
    ),
    Rule(
        ("unnamed",),
        _conclusive(_looks_like_LCh),
        "is read as CIE Lab, but its b is beyond any real colour's, and looks like a hue in "
        f"degrees. {_AS_LCH} {_AS_RGB_ON_255} {_AS_OPENCV} {_AS_MEANT}",
        needs_value_over=LAB_AXIS_LIMIT,
    ),
    Rule(
        ("unnamed",),
        _conclusive(_looks_8_bit),
        "is read as CIE Lab, but it is too vivid for a real colour. "
        f"{_AS_RGB_ON_255} {_AS_MADE_FROM_XYZ} {_AS_OPENCV} {_AS_LCH} {_AS_MEANT}",
        needs_value_over=LEAST_8_BIT_PEAK,
    ),
    Rule(
        ("unnamed",),
        _lightness_within_1,
        "is read as CIE Lab on 0 to 100, but its lightness is about 1 at most. If it is in another "
        'space, pass it on 0 to {white:g} with colourspace="sRGB", "Oklab+", "Oklab", "Oklch+", '
        '"Oklch", "CIE XYZ", "Linear Rec.709 (sRGB)" or any other RGB space. If it came from '
        "colour.convert, which returns CIE Lab and hue on 0 to 1, convert with "
        f"to_reference_scale=True. {_AS_MEANT}",
    ),
    Rule(
        ("CIE XYZ",),
        _conclusive(_is_typically_too_bright),
        "is read as CIE XYZ whose white has Y = {white:g}, but its typical colour has over "
        f"{TYPICAL_LUMINANCE_LIMIT} times that. If it is on 0 to 100, as colour.sd_to_XYZ returns "
        "it, divide it by 100. If it is in cd/m², give illuminant with the white's luminance: for "
        "D65 at 120 cd/m², illuminant=[0.3127, 0.329, {luminance_120:g}]. If it is meant as it is, "
        "give the white with a Y of 1, as in illuminant=[0.3127, 0.329, 1].",
        needs_value_over=TYPICAL_LUMINANCE_LIMIT,
    ),
    Rule(_OK, _conclusive(_is_too_light), _TOO_LIGHT_OK, needs_value_over=HDR_LIMIT),
    Rule(
        ("Oklab+",),
        _conclusive(_looks_polar),
        "is read as Oklab+, but it looks like Oklch+, with a hue last. Convert it with "
        'Oklchplus_to_Oklabplus, or for a difference pass colourspace="Oklch+". '
        + _AS_CONVERTED_HUE,
    ),
    Rule(
        _POLAR,
        _conclusive(_is_in_degrees),
        "is read as {space} with hue on 0 to {turn:g}, but it looks like degrees. Multiply the "
        "hues by {turn:g} / 360, or give colour.convert from_reference_scale=True.",
    ),
    Rule(
        _POLAR,
        _hue_within_1,
        "is read as {space} with hue in degrees, but no hue is over 1. "
        f"{_AS_CONVERTED_HUE} If it is meant as it is, add 360 to the hues.",
    ),
    Rule(("RGB",), _conclusive(_is_too_bright), _CODES, needs_value_over=HDR_LIMIT),
    Rule(("linear RGB",), _conclusive(_is_whole_and_large), _CODES, needs_value_over=1),
    Rule(
        ("RGB", "linear RGB"),
        _conclusive(_is_centred_on_0),
        "is read as {space} on 0 to {white:g}, but many of its colours are negative in all three "
        "channels. If it is on -{white:g} to {white:g}, pass (image + {white:g}) / 2. If it was "
        "normalised in another way, undo that.",
    ),
    *(
        Rule(
            ("16-bit RGB",),
            partial(_codes_within, bits),
            f"is read as 16-bit code values, but none is over {2**bits - 1}, which is nearly "
            f"black. {_advice_on_depth(bits)} If it is meant as it is, pass bit_depth=16.",
        )
        for bits in SHALLOW_DEPTHS
    ),
)
