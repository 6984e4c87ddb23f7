"""Bring a table's colours, in any layout, to XYZ on 0 to 1."""

from math import tau

import colour
import numpy as np

from ..._engine.hints import Floats
from ..._input.checks.symptoms import UNIT_LIGHTNESS
from ..scoring.pairs import BRIGHTEST
from .names import LAYOUTS
from .table import Table
from .whites import DEFAULT_WHITE, White

# The values that each channel can take. Those of XYZ depend on the scale.
RANGES = {
    "L": (0, 150),
    "C": (0, 250),
    "h": (-360, 360),
    **dict.fromkeys("ab", (-250, 250)),
    **dict.fromkeys("xy", (0, 1)),
    **dict.fromkeys("RGB", (0, 255)),
}


def to_XYZ(
    table: Table, layout: str, white: White, xyz_scale: float | None
) -> tuple[Floats, White, str]:
    """The two samples of each pair, their white, and a description of what was read."""
    names = LAYOUTS[layout]
    for name in names:
        if limits := RANGES.get(name[:-1]):
            values, (low, high) = table.columns[name], limits
            table.refuse(name, (values < low) | (values > high), f"is outside {low} to {high}")
    if "sRGB" in layout:
        return *_from_sRGB(table, layout, white), layout
    if "CIE" in layout:
        return _from_Lab(table.stack(names), layout, white), white, layout
    XYZ, scale = _from_XYZ(table, layout, white, xyz_scale)
    return XYZ, white, f"{layout} on 0 to {scale:g}"


def _from_Lab(Lab: Floats, layout: str, white: White) -> Floats:
    if Lab[..., 0].max() <= UNIT_LIGHTNESS:
        raise ValueError("columns L1 and L2 never pass 1, but must be CIE L* on 0 to 100")
    if layout == "CIE LCh":
        if 0 < np.abs(Lab[..., 2]).max() <= tau:
            raise ValueError(
                "columns h1 and h2 never pass 6.28, but must be in degrees; convert radians, or if "
                "they are degrees already, write h - 360"
            )
        Lab = np.asarray(colour.models.JCh_to_Jab(Lab))
    elif Lab[..., 0].max() > 100 and Lab[..., 1:].min() > 20 and Lab[..., 1:].mean() > 100:
        raise ValueError("the colours look like 8-bit Lab, with 128 added to a and b; use CIE's")
    return np.asarray(colour.Lab_to_XYZ(Lab, colour.XYZ_to_xy(white.XYZ)))


def _from_sRGB(table: Table, layout: str, white: White) -> tuple[Floats, White]:
    if not white.is_like(DEFAULT_WHITE):
        raise ValueError(f"sRGB's white is D65, but the white is given as {white.text}")
    if layout == "hex sRGB":
        codes: Floats = table.stack(LAYOUTS[layout], 1) // [65536, 256, 1] % 256
    else:
        codes = table.stack(LAYOUTS[layout])
        if codes.max() <= 1:
            raise ValueError("columns R1 to B2 never pass 1, but must be on 0 to 255")
    own = np.asarray(colour.xy_to_XYZ(colour.RGB_COLOURSPACES["sRGB"].whitepoint))
    return np.asarray(colour.sRGB_to_XYZ(codes / 255)), White(own, "D65 (sRGB's)")


def _from_XYZ(
    table: Table, layout: str, white: White, xyz_scale: float | None
) -> tuple[Floats, float]:
    """The samples on 0 to 1, and the scale that they were on."""
    names = LAYOUTS[layout]
    XYZ = table.stack(names)
    if layout == "xyY":
        for x, y, _ in (names[:3], names[3:]):
            is_off = (table.columns[x] + table.columns[y] > 1.0001) | (table.columns[y] == 0)
            table.refuse(y, is_off, f"is no chromaticity, beside this {x}")
        XYZ, names = np.asarray(colour.xyY_to_XYZ(XYZ)), ("Y1",) * 3 + ("Y2",) * 3
    elif np.allclose(XYZ.sum(axis=-1), 1, rtol=0, atol=0.002):
        raise ValueError("X, Y and Z sum to 1, so they are chromaticities; add columns Y1 and Y2")

    Y0, largest_Y = white.XYZ[..., 1], XYZ[..., 1].max()
    if white.has_scale:
        # A white may be given on the other scale than the samples; only the option can say so.
        nominal = np.where(Y0 > BRIGHTEST, 100, 1)
        scale = Y0 if xyz_scale is None else Y0 / nominal * xyz_scale
        are_too_dark = np.all(nominal == 100) and largest_Y <= 1.2
        are_too_bright = np.all(nominal == 1) and largest_Y > BRIGHTEST
        unclear = bool(are_too_dark or are_too_bright)
    else:
        scale = np.array(xyz_scale or 100)
        unclear = not BRIGHTEST < largest_Y <= 200
    if unclear and xyz_scale is None:
        reason = f"the largest Y is {largest_Y:g}"
        if white.has_scale:
            reason += f" and the white's is {np.max(Y0):g}"
        raise ValueError(
            f"the scale of XYZ is unclear, as {reason}; pass --xyz-scale 1 or --xyz-scale 100"
        )
    XYZ = XYZ / scale[..., None]
    relative = (XYZ / (white.XYZ / Y0[..., None])).mT.reshape(6, -1)
    least = -1e-3 if layout == "xyY" else 0  # Rounded x and y can make Z slightly negative.
    is_scale_in_doubt = bool((relative[1::3] > BRIGHTEST).any())
    for name, channel, values in zip(names, "XYZXYZ", relative, strict=True):
        table.refuse(name, values < least, "is negative")
        reason = "is far brighter than white; check --xyz-scale"
        if not is_scale_in_doubt:
            reason = (
                f"gives a colour whose {channel} is over {BRIGHTEST:g} times white's; if it is a "
                "light, give the white with its luminance in the unit of Y, in X0,Y0,Z0 or as in "
                "--illuminant 950.47,1000,1088.83 for D65 at 1000"
            )
        table.refuse(name, values > BRIGHTEST, reason)
    return XYZ, float(np.max(scale))
