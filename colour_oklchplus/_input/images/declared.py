"""The colourspace that an image declares, by code points, an ICC profile, PNG's chunks or EXIF."""

from collections.abc import Mapping
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

import colour
import numpy as np

from ..._engine.colourspaces.between_spaces import to_Lab
from ..._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from . import code_points, icc
from .formats.tags import Tags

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


class Declared(NamedTuple):
    """What an image says of its colours."""

    description: str
    space: RGBSpace | None
    """None if it cannot be used."""
    rounding: float = 0
    """How far `space` can be off, in each of L*, a* and b*."""
    remedy: str = 'Put the right profile in its info["icc_profile"]'
    """What to do if it cannot be used, other than naming a colourspace."""
    is_shown_as_sRGB: bool = True
    """Whether viewers show it as sRGB if it cannot be used. Otherwise it is an error."""

    def space_to_read(self) -> RGBSpace:
        """The standard space that this one is, within rounding, or else this one."""
        assert self.space is not None
        name = self.standard_name(SAME_SPACE_TOLERANCE + self.rounding)
        return host_space(name) if name else self.space

    def standard_name(self, tolerance: float = MATCH_TOLERANCE) -> str | None:
        """The name of the standard space that this one matches, if there is one."""
        assert self.space is not None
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
        assert self.space is not None
        return _largest_difference(self.space, space, _PROBE_LEVELS) <= tolerance


def declared(tags: Tags, bits: int, has_mark_for_Adobe_RGB: bool) -> Declared | None:
    """What an image that is read at this depth declares, or None. Code points come first."""
    if tags.are_lost:
        remedy = "Open it by its path, or pass it before anything else loads it"
        return Declared("colour tags that Pillow dropped as it loaded it", None, remedy=remedy)
    by_others = _from_info(tags.info)
    if by_others is None and has_mark_for_Adobe_RGB:
        by_others = Declared("EXIF's mark for Adobe RGB", host_space("Adobe RGB (1998)"))
    points = tags.code_points
    if points is None:
        return by_others
    if by_others and not points.is_RGB:  # PNG allows no other matrix, so the chunk is damaged.
        return by_others

    otherwise = by_others.space if by_others and by_others.space else host_space("sRGB")
    remedy = "Pass its pixels as an array, with an RGB_Colourspace that decodes them"
    space = code_points.to_space(points, bits, otherwise)
    return Declared(points.description, space, remedy=remedy, is_shown_as_sRGB=False)


def _from_info(info: Mapping[Any, Any]) -> Declared | None:
    """What Pillow's `info` declares, in PNG's order of precedence."""
    if profile := info.get("icc_profile"):
        return _from_profile(bytes(profile))
    if info.get("icc_profile", b"") is None:
        return Declared("an ICC profile that is damaged", None)
    if "srgb" in info:
        return Declared("PNG's mark for sRGB", host_space("sRGB"))
    if "gamma" in info or "chromaticity" in info:
        return _from_PNG_chunks(info.get("gamma"), tuple(info.get("chromaticity", ())))
    return None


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
        space = host_space("sRGB")
        if has_own_primaries:
            space = RGBSpace.of_primaries("PNG's own primaries", xy[2:], xy[:2], space.decode)
        if gamma is not None:
            space = space.with_curve(partial(pow, exp=1 / gamma))
    except (ArithmeticError, ValueError):
        return Declared(f"PNG's {stated}, with impossible values", None)
    return Declared(f"its own {stated}, as PNG states them", space)


@lru_cache(maxsize=64)
def _largest_difference(first: RGBSpace, second: RGBSpace, levels: tuple[int, ...]) -> float:
    """The most that L*, a* or b* differs between two spaces, over a grid of code values."""
    probes = np.array([*product(levels, repeat=3)]) / 255
    return float(np.abs(to_Lab(first, probes) - to_Lab(second, probes)).max())
