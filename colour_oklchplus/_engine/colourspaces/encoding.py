"""Describe what the numbers of an argument or of a result mean, in terms of no kernel.

Each kernel derives its own steps from this: see `arrays.steps` and `tensors.array_api`. Nothing
here calls a function of the host, as their results depend on the global scale and dtype, and
changing those even briefly would disturb other threads.
"""

from functools import lru_cache
from math import tau
from typing import NamedTuple

import numpy as np

from ... import _host
from ..hints import Array, Floats, Matrix, Tensor
from .colorimetry import D65_xyY, White, XYZ_to_LMS, adaptation_from_D65, as_matrix, white_XYZ
from .rgb_spaces import RGBSpace
from .scale import full_turn, unit

COLOURSPACES = ("CIE Lab", "CIE XYZ", "Oklab", "Oklch", "Oklab+", "Oklch+")

Space = str | RGBSpace
"""One of `COLOURSPACES`, or an RGB colourspace."""

Background = tuple[float, float, float]


class Backdrop(NamedTuple):
    """The background that an image is composited over, in the image's own space."""

    encoded: Background
    missing_light: Background = (0.0, 0.0, 0.0)
    """What `encoded` lacks, in linear RGB, if the background is outside the image's gamut."""


class Encoding(NamedTuple):
    """A colourspace, and the scale on which an array holds it."""

    space: Space
    white: float = 1.0
    """The value of white: in each channel of RGB, and otherwise in lightness or Y."""
    full_turn: float = 360
    """The value of a hue of 360 degrees."""
    illuminant: White | None = None
    """For CIE Lab and CIE XYZ, the white in xyY, if the user gave one."""
    has_code_values: bool = False
    """Whether RGB is whole numbers from 0 to `white`."""
    backdrop: Backdrop | None = None
    """For RGB with alpha in a fourth channel, what lies behind it."""

    @property
    def is_polar(self) -> bool:
        """Whether the last two channels are chroma and hue."""
        return isinstance(self.space, str) and self.space.startswith("Oklch")

    @property
    def is_Oklabplus(self) -> bool:
        """Whether the model has been applied, in either form of coordinates."""
        return isinstance(self.space, str) and self.space.endswith("+")

    def gain(self) -> tuple[float, float, float]:
        """The factors that bring each channel to the reference scale, and a hue to radians."""
        reference_white = 100 if self.space == "CIE Lab" else 1
        gain = reference_white / self.white
        return gain, gain, tau / self.full_turn if self.is_polar else gain

    def to_LMS(self) -> Matrix | None:
        """From linear values to Oklab's cone responses, or None for Oklab and what follows it."""
        if isinstance(self.space, RGBSpace):
            return self.space.to_LMS
        if self.space.startswith("CIE"):
            return _CIE_to_LMS(self.space, self.illuminant or D65_xyY)
        return None

    def from_LMS(self) -> Floats | None:
        """The way back, for a result in RGB or CIE XYZ. It is None for Oklab."""
        if isinstance(self.space, RGBSpace):
            return self.space.from_LMS()
        if self.space == "Oklab":
            return None
        if self.illuminant is None:
            return _host.LMS_TO_XYZ
        return adaptation_from_D65(np.array(self.illuminant)) @ _host.LMS_TO_XYZ


class Operand(NamedTuple):
    """An array or a tensor of shape (..., 3), or (..., 4) with alpha, and what its numbers mean."""

    array: Array | Tensor
    encoding: Encoding

    @property
    def shape(self) -> tuple[int, ...]:
        """The array's shape without the channels."""
        return tuple(self.array.shape[:-1])


def on_scale(space: str, scale: str, illuminant: White | None = None) -> Encoding:
    """The encoding of one of `COLOURSPACES` under a domain-range scale."""
    white = 100.0 if space == "CIE Lab" and scale != "1" else unit(scale)
    return Encoding(space, white, full_turn(scale), illuminant)


@lru_cache(maxsize=128)
def _CIE_to_LMS(space: str, illuminant: White) -> Matrix:
    """The matrix with the white and its adaptation folded in."""
    if space == "CIE Lab":  # It is relative to its white, so the white's Y drops out.
        return as_matrix(XYZ_to_LMS(illuminant) * white_XYZ(illuminant))
    return as_matrix(XYZ_to_LMS(illuminant) / illuminant[2])
