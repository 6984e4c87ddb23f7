"""The colourspace that an image declares, by an ICC profile or by PNG's own chunks."""

from collections.abc import Mapping
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

import colour
import numpy as np

from ..._engine.colourspaces.colorimetry import white_XYZ
from ..._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from . import icc

STANDARD_SPACES = ("sRGB", "Display P3", "Adobe RGB (1998)", "ProPhoto RGB", "ITU-R BT.2020")

# These three are the largest difference in any of L*, a* and b*.
# Profiles round their numbers. One that is this near a standard space is read as that space, so
# that its pixels are 0 from the same ones with no profile.
SAME_SPACE_TOLERANCE = 0.3
# Beside numbers, an image is read in their space, which must be this near its own.
MATCH_TOLERANCE = 1.5
# A profile of look-up tables is read through 8-bit Lab, which rounds by this much.
LOOK_UP_ROUNDING = 0.5

# Two spaces are compared on all colours with these code values, which are densest near black.
_PROBE_LEVELS = (0, 4, 10, 30, 70, 128, 190, 255)
_CORNER_LEVELS = (0, 255)

# By the numbers for primaries and for the curve. The four curves of video are one and the same.
_CICP_SPACES = {
    (1, 13): "sRGB",
    (12, 13): "Display P3",
    **{(1, curve): "ITU-R BT.709" for curve in (1, 6, 14, 15)},
    **{(9, curve): "ITU-R BT.2020" for curve in (1, 6, 14, 15)},
}
_CICP_HDR_CURVES = {16: "eotf_ST2084", 18: "eotf_BT2100_HLG"}
_CICP_LINEAR_SPACES = {1: "Linear Rec.709 (sRGB)", 9: "Linear Rec.2020", 12: "Linear P3-D65"}


class Declared(NamedTuple):
    """What an image says of its colours."""

    description: str
    space: RGBSpace | None
    """None if it cannot be used."""
    rounding: float = 0
    """How far `space` can be off, in each of L*, a* and b*."""
    remedy: str = "Convert it with PIL.ImageCms.profileToProfile and the right profile"
    """What to do if it cannot be used."""

    def space_to_read(self) -> RGBSpace:
        """The standard space that this one is, within rounding, or else this one."""
        assert self.space is not None
        name = self.standard_name(SAME_SPACE_TOLERANCE + self.rounding)
        return host_space(name) if name else self.space

    def standard_name(self, tolerance: float = MATCH_TOLERANCE) -> str | None:
        """The name of the standard space that this one matches, if there is one."""
        if self.space is None:
            return None
        for name in STANDARD_SPACES:
            standard = host_space(name)
            # Primaries first, as BT.2020's curve switches the host's domain-range scale.
            primaries = standard.with_curve(None)
            if _largest_difference(self.space, primaries, _CORNER_LEVELS) > tolerance:
                continue
            if self.matches(standard, tolerance):
                return name
        return None

    def matches(self, space: RGBSpace, tolerance: float = MATCH_TOLERANCE) -> bool:
        """Whether `space` gives the same colours. Names are no guide: sRGB alone has dozens."""
        if self.space is None:
            return False
        return _largest_difference(self.space, space, _PROBE_LEVELS) <= tolerance


def declared(info: Mapping[Any, Any]) -> Declared | None:
    """What an image's `info` declares. If there are several, PNG's order of precedence decides.

    A cICP chunk whose numbers we do not know gives way to the other chunks, unless it is for HDR or
    a narrow range. Then, or with no other chunk, the image is read as sRGB with a warning.
    """
    if "cicp" in info:
        by_cICP = _from_code_points(*info["cicp"])
        if by_cICP.space or not _can_other_chunks_serve(info):
            return by_cICP
    if profile := info.get("icc_profile"):
        return _from_profile(bytes(profile))
    if "srgb" in info:
        return Declared("PNG's mark for sRGB", host_space("sRGB"))
    return _from_PNG_chunks(info.get("gamma"), tuple(info.get("chromaticity", ())))


def _can_other_chunks_serve(info: Mapping[Any, Any]) -> bool:
    """Whether there are chunks to use in place of cICP. None can describe HDR or a narrow range."""
    _, curve, _, is_full_range = info["cicp"]
    if curve in _CICP_HDR_CURVES or not is_full_range:
        return False
    return any(key in info for key in ("icc_profile", "srgb", "gamma", "chromaticity"))


def _from_code_points(primaries: int, curve: int, matrix: int, is_full_range: int) -> Declared:
    """What PNG's chunk cICP declares, by the numbers of ITU-T H.273."""
    description = f"PNG's cICP {primaries}/{curve}/{matrix}/{is_full_range}"
    if matrix == 0 and is_full_range and (primaries, curve) in _CICP_SPACES:
        name = _CICP_SPACES[primaries, curve]
        return Declared(f"{description}, which is {name}", host_space(name))

    pixels = "its pixels as floats on 0 to 1"
    if not is_full_range:
        pixels += ", expanded with colour.legal_to_full at the file's bit_depth"
    if curve in _CICP_HDR_CURVES and primaries in _CICP_LINEAR_SPACES:
        description += ", which is HDR"
        remedy = (  # ITU-R BT.2408 puts the diffuse white of HDR at 203 cd/m².
            f"Pass colour.models.{_CICP_HDR_CURVES[curve]}(RGB) / 203 with "
            f'colourspace="{_CICP_LINEAR_SPACES[primaries]}", where RGB is {pixels}'
        )
    else:
        remedy = f"Pass {pixels}, and as colourspace the RGB_Colourspace that those numbers name"
    return Declared(description, None, remedy=remedy)


@lru_cache(maxsize=8)
def _from_profile(data: bytes) -> Declared:
    profile = icc.read(data)
    rounding = LOOK_UP_ROUNDING if profile.has_look_up_tables else 0
    return Declared(profile.description, profile.space, rounding)


@lru_cache(maxsize=8)
def _from_PNG_chunks(gamma: float | None, xy: tuple[float, ...]) -> Declared | None:
    """What the chunks gAMA and cHRM declare, or None if it is sRGB."""
    sRGB = colour.RGB_COLOURSPACES["sRGB"]
    sRGB_xy = [*sRGB.whitepoint, *sRGB.primaries.flat]
    has_own_primaries = bool(xy) and not np.allclose(xy, sRGB_xy, rtol=0, atol=0.001)
    # Many programs write a gamma of 1/2.2 for plain sRGB.
    if not has_own_primaries and (gamma is None or abs(gamma - 1 / 2.2) < 0.005):
        return None

    if gamma is None:
        stated = "primaries"
    else:
        stated = "gamma and primaries" if has_own_primaries else "gamma"
    try:
        space = _with_chromaticities(xy) if has_own_primaries else host_space("sRGB")
        if gamma is not None:
            space = space.with_curve(partial(pow, exp=1 / gamma))
    except (ArithmeticError, ValueError):
        return Declared(f"PNG's {stated}, with impossible values", None)
    return Declared(f"its own {stated}, as PNG states them", space)


def _with_chromaticities(xy: tuple[float, ...]) -> RGBSpace:
    """The space with sRGB's curve, and these x and y of white, red, green and blue."""
    x, y = np.reshape(xy[2:], (3, 2)).T
    with np.errstate(all="raise"):
        primaries, white = np.array([x, y, 1 - x - y]), white_XYZ(xy[:2])
    to_XYZ = primaries * np.linalg.solve(primaries, white)
    return RGBSpace.of("PNG's own primaries", to_XYZ, xy[:2], host_space("sRGB").decode)


@lru_cache(maxsize=64)
def _largest_difference(first: RGBSpace, second: RGBSpace, levels: tuple[int, ...]) -> float:
    """The most that L*, a* or b* differs between two spaces, over a grid of code values."""
    probes = np.array([*product(levels, repeat=3)]) / 255
    return float(np.abs(icc.to_Lab(first, probes) - icc.to_Lab(second, probes)).max())
