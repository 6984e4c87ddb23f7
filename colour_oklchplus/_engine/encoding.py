"""Describe a colourspace as the few steps that lead from it to Oklab+, or back."""

from functools import lru_cache
from math import tau

from .colorimetry import D65_xyY, White, XYZ_to_LMS, white_XYZ
from .kernels.protocol import ForwardSteps
from .scale import full_turn, unit

COLOURSPACES = ("CIE Lab", "CIE XYZ", "Oklab", "Oklch", "Oklab+", "Oklch+")


@lru_cache(maxsize=128)
def encoding(colourspace: str, scale: str, white: White = D65_xyY) -> ForwardSteps:
    """How to read one of `COLOURSPACES` under a domain-range scale.

    This calls no host function: their results depend on the global scale and dtype, and changing
    those even briefly would disturb other threads.
    """
    gain = 1 / unit(scale)
    if colourspace == "CIE Lab":  # It is relative to its white, so the white's Y drops out.
        gain = 100.0 if scale == "1" else 1.0
        return ForwardSteps((gain, gain, gain), "Lab", XYZ_to_LMS(white) * white_XYZ(white))
    if colourspace == "CIE XYZ":
        return ForwardSteps((gain, gain, gain), None, XYZ_to_LMS(white) / white[2])
    applies_model = not colourspace.endswith("+")
    if colourspace.startswith("Oklch"):
        return ForwardSteps((gain, gain, tau / full_turn(scale)), "polar", None, applies_model)
    return ForwardSteps((gain, gain, gain), None, None, applies_model)
