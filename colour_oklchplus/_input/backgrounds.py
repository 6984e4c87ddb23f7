"""Read the option `background`."""

import reprlib
from typing import Any

from .._engine.colourspaces.between_spaces import GivenBackground
from .._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from .._engine.libraries import is_tensor
from .arrays import as_array
from .items import HEX
from .loading import load


def as_background(value: Any, named: RGBSpace | None, of_hex: RGBSpace) -> GivenBackground:
    """Check the option `background`. Numbers are in the `named` space, or else in sRGB."""
    plain = as_array("background", value) if is_tensor(value) else value
    item, *others = load("background", plain).items
    RGB = item.array / item.white_code if item.origin and item.white_code else item.array
    is_one = not others and RGB.shape in ((3,), (4,))
    is_in_range = ((RGB >= 0) & (RGB <= 1)).all()
    if not (is_one and is_in_range and (RGB[3:] == 1).all()):
        raise ValueError(
            f'"background" must be one opaque RGB colour, on 0 to 1 or in hex, but it is '
            f"{reprlib.repr(value)}."
        )
    space = of_hex if item.origin == HEX else named or host_space("sRGB")
    return GivenBackground((float(RGB[0]), float(RGB[1]), float(RGB[2])), space)
