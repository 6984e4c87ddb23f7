"""The likely mistakes of colourspace or scale: the symptom of each, and what to tell the user.

An error needs a dtype, or values that only the mistake produces. Those that a correct program can
have, as in an optimiser's wild step, are a warning.
"""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

from ..._engine.hints import Array
from . import symptoms
from .symptoms import (
    HDR_LIMIT,
    LAB_AXIS_LIMIT,
    LEAST_8_BIT_PEAK,
    NOISE_IN_B,
    TYPICAL_LIGHTNESS_LIMIT,
    TYPICAL_LUMINANCE_LIMIT,
    Evidence,
)

# The depths that are commonly held in uint16, besides 16.
SHALLOW_DEPTHS = (8, 10, 12)


class Rule(NamedTuple):
    """A likely mistake."""

    readings: tuple[str, ...]
    """The ways of reading an array that it applies to. "unnamed" is CIE Lab by default."""
    test: Callable[[Array, str], Evidence | bool]
    """It takes an array and the domain-range scale. True is strong evidence, and False against."""
    message: str
    is_shown_by_code_dtype: bool = False
    """Whether uint8 or uint16 is evidence enough, if the values cannot be looked at."""
    needs_value_over: float = -inf
    """On the reference scale, `test` is against it if no value is over this, and always if it
    is infinite. That spares a small call most of the tests."""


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
_AS_UNCLAMPED = "If it is a network's output or an optimiser's step, clamp it to 0 to {white:g}."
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
    f"Rescale it, or {{remedies}} {_AS_UNCLAMPED}"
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
_LAB_BEYOND_HDR = (
    f"is read as CIE Lab, but its typical lightness is over {HDR_LIMIT:g} times that of white. "
    'If it is 16-bit RGB, pass it as uint16 with colourspace="sRGB". If it was made from XYZ in '
    f"cd/m², first divide that by the luminance of white. {_AS_MEANT}"
)
_TOO_LIGHT_OK = (
    "is read as {space}, whose white has lightness {white:g}, but it looks like CIE Lab or "
    "another 0 to 100 scale. If you gave CIE Lab to colour.convert, add "
    'from_reference_scale=True. For a difference in CIE Lab, pass colourspace="CIE Lab". If it '
    "came from RGB code values, such as 0 to 255, use RGB_to_Oklabplus: colour.convert takes "
    "RGB on 0 to 1 in any dtype. Otherwise rescale it. If it is an optimiser's step, set bounds, "
    "or in place of colour.convert use RGB_to_Oklabplus or XYZ_to_Oklabplus."
)

# Only the first rule that applies is heard. So its message has the remedy for every mistake that
# can cause it, with the likeliest first and any way to insist last.
ERRORS = (
    Rule(("unnamed",), symptoms.is_unsigned, _UNSIGNED_LAB, is_shown_by_code_dtype=True),
    Rule(("CIE Lab",), symptoms.is_unsigned_beyond_Lab, _UNSIGNED_LAB, is_shown_by_code_dtype=True),
    Rule(
        ("unnamed",),
        symptoms.is_8_bit_like_Oklch,
        _LOOKS_LIKE_OKLCH,
        needs_value_over=LEAST_8_BIT_PEAK,
    ),
    Rule(
        ("unnamed",),
        symptoms.is_8_bit,
        "is read as CIE Lab, but it looks like code values on 0 to 255. "
        f"{_AS_8_BIT_RGB} {_AS_OPENCV} {_AS_LCH} {_AS_MEANT}",
        needs_value_over=LEAST_8_BIT_PEAK,
    ),
    Rule(("unnamed",), symptoms.Lab_beyond_HDR_on_scale_1, _LAB_ON_SCALE_1, needs_value_over=inf),
    Rule(("unnamed",), symptoms.Lab_beyond_HDR, _LAB_BEYOND_HDR, needs_value_over=100 * HDR_LIMIT),
    Rule(
        ("CIE XYZ", "CIE XYZ with its white's Y", *_OK),
        symptoms.is_unsigned_beyond_white,
        "is read as {space} on 0 to {white:g}, but it holds {dtype} code values. If it is RGB, use "
        'RGB_to_Oklabplus, or delta_E with colourspace="sRGB". Otherwise rescale it to floats.',
        is_shown_by_code_dtype=True,
        needs_value_over=1,
    ),
    Rule(("Oklab", "Oklch"), symptoms.Oklab_beyond_HDR, _TOO_LIGHT_OK, needs_value_over=HDR_LIMIT),
    Rule(
        ("Oklab+", "Oklch+"),
        symptoms.Oklabplus_beyond_HDR,
        _TOO_LIGHT_OK,
        needs_value_over=HDR_LIMIT,
    ),
    Rule(("RGB",), symptoms.is_whole_beyond_RGB, _CODES, needs_value_over=1),
    Rule(("RGB",), symptoms.RGB_beyond_HDR, _CODES, needs_value_over=HDR_LIMIT),
)
WARNINGS = (
    Rule(("unnamed",), symptoms.looks_like_Oklch, _LOOKS_LIKE_OKLCH, needs_value_over=NOISE_IN_B),
    Rule(("unnamed",), symptoms.is_too_light_for_scale_1, _LAB_ON_SCALE_1, needs_value_over=inf),
    Rule(
        ("unnamed",),
        symptoms.is_Lab_typically_beyond_HDR,
        _LAB_BEYOND_HDR,
        needs_value_over=100 * HDR_LIMIT,
    ),
    Rule(
        ("unnamed",),
        symptoms.is_typically_too_light_for_scale_1,
        f"{_TOO_LIGHT_LAB} {_AS_MADE_FROM_XYZ} If it is dark CIE Lab on 0 to 100, divide it by "
        f'100, as the domain-range scale is "1". {_AS_RGB_ON_255} {_AS_MEANT}',
        needs_value_over=inf,
    ),
    Rule(
        ("unnamed",),
        symptoms.is_typically_too_light,
        f"{_TOO_LIGHT_LAB} {_AS_MADE_FROM_XYZ} {_AS_RGB_ON_255} {_AS_OPENCV} {_AS_MEANT}",
        needs_value_over=TYPICAL_LIGHTNESS_LIMIT,
    ),
    Rule(
        ("unnamed",),
        symptoms.looks_like_LCh,
        "is read as CIE Lab, but its b is beyond any real colour's, and looks like a hue in "
        f"degrees. {_AS_LCH} {_AS_RGB_ON_255} {_AS_OPENCV} {_AS_MEANT}",
        needs_value_over=LAB_AXIS_LIMIT,
    ),
    Rule(
        ("unnamed",),
        symptoms.looks_8_bit,
        "is read as CIE Lab, but it is too vivid for a real colour. "
        f"{_AS_RGB_ON_255} {_AS_MADE_FROM_XYZ} {_AS_OPENCV} {_AS_LCH} {_AS_MEANT}",
        needs_value_over=LEAST_8_BIT_PEAK,
    ),
    Rule(
        ("unnamed",),
        symptoms.lightness_within_1,
        "is read as CIE Lab on 0 to 100, but its lightness is about 1 at most. If it is in another "
        'space, pass it on 0 to {white:g} with colourspace="sRGB", "Oklab+", "Oklab", "Oklch+", '
        '"Oklch", "CIE XYZ", "Linear Rec.709 (sRGB)" or any other RGB space. If it came from '
        "colour.convert, which returns CIE Lab and hue on 0 to 1, convert with "
        f"to_reference_scale=True. {_AS_MEANT}",
    ),
    Rule(
        ("CIE XYZ",),
        symptoms.is_typically_too_bright,
        "is read as CIE XYZ whose white has Y = {white:g}, but its typical colour has over "
        f"{TYPICAL_LUMINANCE_LIMIT} times that. If it is on 0 to 100, as colour.sd_to_XYZ returns "
        "it, divide it by 100. If it is in cd/m², give illuminant with the white's luminance: for "
        "D65 at 120 cd/m², illuminant=[0.3127, 0.329, {luminance_120:g}]. If it is meant as it is, "
        "give the white with a Y of 1, as in illuminant=[0.3127, 0.329, 1].",
        needs_value_over=TYPICAL_LUMINANCE_LIMIT,
    ),
    Rule(_OK, symptoms.is_too_light, _TOO_LIGHT_OK, needs_value_over=HDR_LIMIT),
    Rule(
        ("Oklab+",),
        symptoms.looks_polar,
        "is read as Oklab+, but it looks like Oklch+, with a hue last. Convert it with "
        'Oklchplus_to_Oklabplus, or for a difference pass colourspace="Oklch+". '
        + _AS_CONVERTED_HUE,
    ),
    Rule(
        _POLAR,
        symptoms.is_in_degrees,
        "is read as {space} with hue on 0 to {turn:g}, but it looks like degrees. Multiply the "
        "hues by {turn:g} / 360, or give colour.convert from_reference_scale=True.",
    ),
    Rule(
        _POLAR,
        symptoms.hue_within_1,
        "is read as {space} with hue in degrees, but no hue is over 1. "
        f"{_AS_CONVERTED_HUE} If it is meant as it is, add 360 to the hues.",
    ),
    Rule(
        ("RGB",),
        symptoms.is_far_beyond_both_ends,
        "is read as {space} on 0 to {white:g}, but it goes far beyond both ends. "
        f'{_AS_UNCLAMPED} If it is CIE Lab, use delta_E with colourspace="CIE Lab".',
        needs_value_over=HDR_LIMIT,
    ),
    Rule(("RGB",), symptoms.is_too_bright, _CODES, needs_value_over=HDR_LIMIT),
    Rule(("linear RGB",), symptoms.is_whole_and_large, _CODES, needs_value_over=1),
    Rule(
        ("RGB", "linear RGB"),
        symptoms.is_centred_on_0,
        "is read as {space} on 0 to {white:g}, but many of its colours are negative in all three "
        "channels. If it is on -{white:g} to {white:g}, pass (image + {white:g}) / 2. If it was "
        "normalised in another way, undo that.",
    ),
    *(
        Rule(
            ("16-bit RGB",),
            partial(symptoms.codes_within, bits),
            f"is read as 16-bit code values, but none is over {2**bits - 1}, which is nearly "
            f"black. {_advice_on_depth(bits)} If it is meant as it is, pass bit_depth=16.",
        )
        for bits in SHALLOW_DEPTHS
    ),
)
RULES = ERRORS + WARNINGS
