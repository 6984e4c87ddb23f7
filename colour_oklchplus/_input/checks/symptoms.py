"""The tests of values by which the rules in `mistakes.py` recognise a mistake.

In a large array, a median, the largest hue of CIE LCh and the share of negative colours are taken
from a sample.
"""

from enum import IntEnum, auto
from math import cbrt, ceil, inf, prod

import numpy as np

from ..._engine.colourspaces.scale import full_turn, unit
from ..._engine.extrema import maximum_of
from ..._engine.hints import Array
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
# More colours than the 288 of an IT8 chart, to which an optimiser may apply a wild gain.
FEWEST_COLOURS_IN_A_FRAME = 300
# A frame's largest value is at least this share of white.
LEAST_PEAK_OF_A_FRAME = 0.4
# Resizing overshoots black and white by up to this share of the range.
RINGING = 1 / 3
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


class Evidence(IntEnum):
    """What one argument says about whether a mistake was made, from the least to the most."""

    AGAINST = auto()
    NONE = auto()
    """The values fit the mistake, but would be the same without it, as black is."""
    WEAK = auto()
    """This counts only if no other argument speaks against it."""
    NEEDS_BOTH = auto()
    """A correct program can have these values, but hardly in both arguments of a difference."""
    NEEDS_ALL = auto()
    """The same, but it is also enough in a call that has no other argument."""
    STRONG = auto()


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


def is_unsigned(array: Array, scale: str) -> bool:
    return array.dtype.kind == "u" and largest_value(array, 0) > 0


def is_unsigned_beyond_Lab(array: Array, scale: str) -> bool:
    if not is_unsigned(array, scale):
        return False
    return _channel_exceeds(array, 0, 100) or looks_8_bit(array, scale)


def is_unsigned_beyond_white(array: Array, scale: str) -> bool:
    limit = 1.1 * unit(scale)  # The Z of D65 is 1.09.
    return array.dtype.kind == "u" and largest_value(array, limit) > limit


def looks_8_bit(array: Array, scale: str) -> bool:
    """Whether values on 0 to 255 reach where the CIE Lab of real colours, HDR too, does not."""
    return _has_8_bit_range(array) and _is_too_vivid(array)


def is_8_bit(array: Array, scale: str) -> bool:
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


def is_too_light(array: Array, scale: str) -> bool:
    return _channel_exceeds(array, 0, HDR_LIMIT * unit(scale))


def is_too_light_for_scale_1(array: Array, scale: str) -> bool:
    return scale == "1" and is_too_light(array, scale)


def _evidence_beyond_HDR(array: Array, values: Array, white: float, is_RGB: bool) -> Evidence:
    """Weigh an array by a sample of its lightnesses, or of its colours' largest channels.

    Over half must be beyond HDR, and within the range of codes. An optimiser's step can be too. But
    that has fractions, is often far below black, and is seldom a frame on a mistaken scale.
    """
    are_beyond = (values > HDR_LIMIT * white) & (values <= np.float64(LARGEST_CODE))
    if 2 * np.count_nonzero(are_beyond) <= np.count_nonzero(np.isfinite(values)):
        return Evidence.AGAINST
    if _is_whole(array):
        return Evidence.STRONG
    peak = largest_value(values[:, None])
    could_be_codes = not _falls_below(array, -RINGING * peak)
    could_be_Lab = not _falls_below(array[..., :1], -NOISE_BELOW_BLACK * (1 if is_RGB else peak))
    if is_RGB and peak > LAB_AXIS_LIMIT:
        could_be_Lab = False
    if not (could_be_codes or could_be_Lab):
        return Evidence.AGAINST
    mistaken_whites = (255, LARGEST_CODE) if is_RGB else (100, 255)
    fits_a_scale = any(LEAST_PEAK_OF_A_FRAME < peak / x < 1 + RINGING for x in mistaken_whites)
    if fits_a_scale and prod(array.shape[:-1]) >= FEWEST_COLOURS_IN_A_FRAME:
        return Evidence.NEEDS_ALL
    return Evidence.NEEDS_BOTH


def _falls_below(array: Array, floor: float) -> bool:
    return extent(array, floor)[0] < floor


def lightness_beyond_HDR(array: Array, scale: str) -> Evidence:
    lightness = _sample_if_over(array, 0, HDR_LIMIT * unit(scale))
    if lightness is None:
        return Evidence.AGAINST
    return _evidence_beyond_HDR(array, lightness, unit(scale), is_RGB=False)


def Oklab_beyond_HDR(array: Array, scale: str) -> Evidence:
    """`colour.convert` sets the scale "1", and makes fractions of whole numbers on its way here."""
    evidence = lightness_beyond_HDR(array, scale)
    return Evidence.NEEDS_ALL if scale == "1" and evidence is Evidence.NEEDS_BOTH else evidence


def Oklabplus_beyond_HDR(array: Array, scale: str) -> Evidence:
    """Our own result for very bright light has a chroma under 1, as most CIE Lab does not."""
    evidence = lightness_beyond_HDR(array, scale)
    if evidence is not Evidence.NEEDS_BOTH:
        return evidence
    low, high = extent(array[..., 1:2])
    return evidence if max(-low, high) > unit(scale) else Evidence.AGAINST


def Lab_beyond_HDR_on_scale_1(array: Array, scale: str) -> Evidence:
    return lightness_beyond_HDR(array, scale) if scale == "1" else Evidence.AGAINST


def Lab_beyond_HDR(array: Array, scale: str) -> Evidence:
    return lightness_beyond_HDR(array, "100")  # On any other scale, white's L* is 100 too.


def is_Lab_typically_beyond_HDR(array: Array, scale: str) -> bool:
    return _median_exceeds(array, 0, 100 * HDR_LIMIT)


def RGB_beyond_HDR(array: Array, scale: str) -> Evidence:
    colours = sample(array, TYPICAL_SAMPLE_SIZE)[:, :3]
    if not len(colours) or maximum_of(colours) <= HDR_LIMIT * unit(scale):  # Most calls end here.
        return Evidence.AGAINST
    return _evidence_beyond_HDR(array, colours.max(axis=-1), unit(scale), is_RGB=True)


def is_far_beyond_both_ends(array: Array, scale: str) -> bool:
    """Whether RGB is beyond HDR, and further below 0 than any code values are."""
    return is_too_bright(array, scale) and _falls_below(array, -RINGING * largest_value(array))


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


def is_typically_too_bright(array: Array, scale: str) -> bool:
    return _median_exceeds(array, 1, TYPICAL_LUMINANCE_LIMIT * unit(scale))


def is_typically_too_light(array: Array, scale: str) -> bool:
    return _median_exceeds(array, 0, TYPICAL_LIGHTNESS_LIMIT)


def is_typically_too_light_for_scale_1(array: Array, scale: str) -> bool:
    return scale == "1" and _median_exceeds(array, 0, TYPICAL_LIGHTNESS_LIMIT / 100)


def looks_like_LCh(array: Array, scale: str) -> bool:
    """Whether a is never negative, and b goes beyond the CIE Lab of real colours but is a hue."""
    hues = _sample_if_over(array, 2, LAB_AXIS_LIMIT)
    if hues is None or hues.max() > 360:
        return False
    return extent(array[..., 1:], 0)[0] >= 0


def _first_lightness_is_over_1(array: Array) -> bool:
    """Whether the first colour already shows that the lightness is not on 0 to 1."""
    return array.size > 0 and bool(UNIT_LIGHTNESS < array.item(0) < inf)


def lightness_within_1(array: Array, scale: str) -> Evidence:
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


def looks_like_Oklch(array: Array, scale: str) -> bool:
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


def is_8_bit_like_Oklch(array: Array, scale: str) -> bool:
    return looks_like_Oklch(array, scale) and is_8_bit(array, scale)


def is_in_degrees(array: Array, scale: str) -> bool:
    return full_turn(scale) < 360 and _channel_exceeds(array, 2, 2 * full_turn(scale))


def hue_within_1(array: Array, scale: str) -> Evidence:
    """Whether hues that are read in degrees are all between 0 and 1."""
    low, high = extent(array[..., 2:], 0, 1)
    if full_turn(scale) < 360 or low < 0 or high > 1:
        return Evidence.AGAINST
    are_few_whole_degrees = {low, high} <= {0, 1} and array.size < 3 * MANY_COLOURS
    if are_few_whole_degrees or not _channel_exceeds(array, 1, 0):  # or all are greys
        return Evidence.NONE
    return _evidence_of_small_values(array, low, high)


def looks_polar(array: Array, scale: str) -> bool:
    """Whether a is never negative and b is a hue: in degrees, or on 0 to 1 for many colours."""
    white = unit(scale)
    low, high = extent(array[..., 1:2], 0, 1.5 * white)
    if low < 0 or high > 1.5 * white:
        return False
    low, high = extent(array[..., 2:], 0)
    is_in_degrees = 2 * white < high <= 360
    is_in_turns = 0.8 * white < high <= white and array.size >= 3 * MANY_COLOURS
    return low >= 0 and (is_in_degrees or is_in_turns)


def is_too_bright(array: Array, scale: str) -> bool:
    limit = HDR_LIMIT * unit(scale)
    return largest_value(array, limit) > limit


def is_whole_beyond_RGB(array: Array, scale: str) -> bool:
    if array.size > COLOURS_IN_A_PIECE and not _is_whole(sample(array, TYPICAL_SAMPLE_SIZE)):
        return False  # This spares an image a second search for its largest value.
    return is_whole_and_large(array, scale, min(HDR_LIMIT * unit(scale), HDR_LINEAR_LIMIT))


def is_whole_and_large(array: Array, scale: str, float_limit: float = HDR_LINEAR_LIMIT) -> bool:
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


def is_centred_on_0(array: Array, scale: str) -> bool:
    """Whether many colours are negative in all three channels, as no colour of any gamut is."""
    if array.size < 3 * MANY_COLOURS or array.dtype.kind == "u":
        return False
    colours = sample(array)[:, :3] / unit(scale)
    negative = np.count_nonzero((colours < -NOISE_BELOW_BLACK).all(axis=-1))
    is_within_1 = not (np.abs(colours) > UNIT_LIGHTNESS).any()
    # Beyond ±1 it may be standardised, or only far out of gamut, so that takes more evidence.
    least_share = 0.01 if is_within_1 else 0.1
    return bool(negative >= max(MANY_COLOURS, least_share * len(colours)))


def codes_within(bits: int, array: Array, scale: str) -> Evidence:
    """Whether 16-bit code values would all fit in fewer bits."""
    # Alpha is left out: a converter may have filled it with 65535.
    low, high = extent(array[..., :3], ceiling=2**bits - 1)
    if high >= 2**bits:
        return Evidence.AGAINST
    return _evidence_of_small_values(array, low, high)
