"""The RGB space in which the code points of ITU-T H.273 display, from a cICP or an nclx."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import colour
import numpy as np

from ... import _host
from ..._engine.colourspaces.rgb_spaces import RGBSpace
from ..._engine.colourspaces.transfer_functions import Gamma, TransferFunction, transfer
from ..._engine.hints import Floats

UNSPECIFIED = 2
SRGB_CURVE = 13
VIDEO_CURVES = (1, 6, 14, 15)
HDR_CURVES = (16, 18)

# In cd/m². The first is the diffuse white of HDR in ITU-R BT.2408, and the second that of cinema.
HDR_WHITE, CINEMA_WHITE = 203, 48
# The codes of black and white in a narrow range of 8 bits.
NARROW_BLACK, NARROW_WHITE = 16, 235


class CodePoints(NamedTuple):
    """The numbers for the primaries and for the transfer function, and how the pixels are coded."""

    description: str
    primaries: int
    curve: int
    is_RGB: bool = True
    is_full_range: bool = True


@dataclass(frozen=True)
class _OverWhite:
    """One of the host's transfer functions to cd/m², relative to a white."""

    to_luminance: Callable[..., Any]
    white: float

    def __call__(self, values: Floats) -> Floats:
        return transfer(self.to_luminance, values) / self.white


@dataclass(frozen=True)
class _NarrowRange:
    """A curve for codes in a narrow range. As on a display, those under black are black."""

    curve: TransferFunction | None
    bits: int

    def __call__(self, values: Floats) -> Floats:
        codes = values * (2**self.bits - 1) / 2 ** (self.bits - 8)
        expanded = (codes - NARROW_BLACK) / (NARROW_WHITE - NARROW_BLACK)
        return transfer(self.curve, np.maximum(expanded, 0))


_CURVES: dict[int, TransferFunction | None] = {
    **dict.fromkeys(VIDEO_CURVES, Gamma(2.4, "Mirror")),  # BT.1886, and not the camera's curve
    4: Gamma(2.2, "Mirror"),
    5: Gamma(2.8, "Mirror"),
    7: colour.models.eotf_SMPTE240M,
    8: None,
    SRGB_CURVE: "sRGB",
    16: _OverWhite(colour.models.eotf_ST2084, HDR_WHITE),
    17: _OverWhite(colour.models.eotf_DCDM, CINEMA_WHITE),
    18: _OverWhite(colour.models.eotf_BT2100_HLG, HDR_WHITE),
}


def of_nclx(primaries: int, curve: int) -> CodePoints | None:
    """Those of AVIF or HEIC, whose decoder undoes matrix and range. Video's curves show as sRGB."""
    if primaries == curve == UNSPECIFIED:
        return None
    shown = SRGB_CURVE if curve in VIDEO_CURVES else curve
    return CodePoints(f"nclx {primaries}/{curve}", primaries, shown)


def to_space(points: CodePoints, bits: int, otherwise: RGBSpace) -> RGBSpace | None:
    """The space, or None if we cannot decode it. What is unspecified is as in `otherwise`."""
    curves = _CURVES | {UNSPECIFIED: otherwise.decode}
    if points.curve not in curves or not points.is_RGB:
        return None
    curve = curves[points.curve]
    if not points.is_full_range:
        curve = _NarrowRange(curve, bits)
    if points.primaries == UNSPECIFIED:
        return otherwise.with_curve(curve)

    chromaticities = _host.H273_chromaticities(points.primaries)
    if chromaticities is None:
        return None
    return RGBSpace.of_primaries(points.description, *chromaticities, curve)
