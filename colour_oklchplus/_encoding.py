"""Describe an input colourspace as the few steps that lead from it to Oklab+."""

from functools import lru_cache
from math import tau
from typing import Any, Literal, NamedTuple

import colour
import numpy as np
from colour.adaptation import CAT_BRADFORD
from numpy.typing import NDArray

from . import _host

COLOURSPACES = ("CIE Lab", "CIE XYZ", "sRGB", "Oklab", "Oklch", "Oklab+", "Oklch+")
_SPELLINGS = {
    spelling.lower(): name
    for name in COLOURSPACES
    for spelling in (name, name.replace("+", "plus"))
}

D65 = (0.3127, 0.3290)

# CIE Lab's cube has a straight foot. Every path takes the host's steps in the host's order,
# because near black a different rounding is magnified by the cube root and then by α.
LAB_KNEE, LAB_BLACK, LAB_SLOPE = 24 / 116, 16 / 116, 108 / 841
# The host decodes sRGB with the knee of its own encoding function, not with 0.04045.
SRGB_KNEE = 0.0031308 * 12.92


class Encoding(NamedTuple):
    """The steps, in order: multiply by `gain`, undo `curve`, then `to_LMS`, then the model."""

    gain: tuple[float, float, float] = (1.0, 1.0, 1.0)
    curve: Literal["Lab", "sRGB", "polar"] | None = None
    to_LMS: NDArray[np.float64] | None = None
    """With the white and its adaptation folded in; None if the values are Oklab or Oklab+."""
    is_Oklabplus: bool = False
    code_peak: int = 0
    """The code value of white if the values are sRGB code values, else 0."""


def colourspace_name(value: object) -> str:
    """Return the entry of `COLOURSPACES` that `value` spells."""
    if isinstance(value, str) and value.lower() in _SPELLINGS:
        return _SPELLINGS[value.lower()]
    raise ValueError(
        f'"colourspace" must be one of {COLOURSPACES}, but it is {value!r}. '
        "Bring other colourspaces to one of these with colour.convert."
    )


def code_peak(colourspace: str, array: NDArray[Any]) -> int:
    """255 or 65535 if `array` holds sRGB code values, else 0."""
    if colourspace == "sRGB" and array.dtype.kind == "u" and array.itemsize <= 2:
        return (1 << 8 * array.itemsize) - 1
    return 0


def unit(scale: str) -> float:
    """What a quantity of reference scale 1 counts up to, under a domain-range scale."""
    return 100.0 if scale == "100" else 1.0


@lru_cache(maxsize=128)
def encoding(
    colourspace: str, scale: str, white: tuple[float, float] = D65, peak: int = 0
) -> Encoding:
    """How to read `colourspace` under a domain-range scale.

    This calls no host function: their results depend on the global scale and dtype, and changing
    those even briefly would disturb other threads.
    """
    gain = 1 / (peak or unit(scale))
    if colourspace == "CIE Lab":
        gain = 100.0 if scale == "1" else 1.0
        return Encoding((gain, gain, gain), "Lab", _to_LMS(white) * _XYZ(white))
    if colourspace == "CIE XYZ":
        return Encoding((gain, gain, gain), None, _to_LMS(white))
    if white != D65:
        raise ValueError(
            f'"illuminant" applies to "CIE Lab" and "CIE XYZ" only: "{colourspace}" is always D65.'
        )
    if colourspace == "sRGB":
        to_LMS = _host.XYZ_TO_LMS @ colour.RGB_COLOURSPACES["sRGB"].matrix_RGB_to_XYZ
        return Encoding((gain, gain, gain), "sRGB", to_LMS, code_peak=peak)
    is_Oklabplus = colourspace.endswith("+")
    if colourspace.startswith("Oklch"):
        turn = {"1": 1, "100": 100}.get(scale, 360)
        return Encoding((gain, gain, tau / turn), "polar", None, is_Oklabplus)
    return Encoding((gain, gain, gain), None, None, is_Oklabplus)


def _XYZ(white: tuple[float, float]) -> NDArray[np.float64]:
    x, y = white
    return np.array([x / y, 1.0, (1 - x - y) / y])


def _to_LMS(white: tuple[float, float]) -> NDArray[np.float64]:
    """From XYZ under `white` to Oklab's cone responses, through Bradford."""
    if white == D65:
        return _host.XYZ_TO_LMS
    cones = CAT_BRADFORD @ _XYZ(white)
    if (cones <= 0).any():
        raise ValueError(f'"illuminant" {white} is too far from any white for Bradford adaptation.')
    gains = np.diag(CAT_BRADFORD @ _XYZ(D65) / cones)
    return np.asarray(_host.XYZ_TO_LMS @ np.linalg.solve(CAT_BRADFORD, gains @ CAT_BRADFORD))
