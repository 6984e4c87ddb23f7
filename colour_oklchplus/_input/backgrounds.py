"""Read the option `background`, and find it in the colourspace of the image that lies over it."""

import reprlib
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .._engine.colourspaces.encoding import Backdrop, Background
from .._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from .._engine.colourspaces.transfer_functions import transfer
from .._engine.libraries import is_tensor
from .arrays import as_array
from .images.icc import to_Lab
from .items import HEX
from .loading import load


class GivenBackground(NamedTuple):
    """The option `background`, on 0 to 1, and the space that it is given in."""

    RGB: Background
    space: RGBSpace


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


@lru_cache(maxsize=16)
def background_in(space: RGBSpace, given: GivenBackground) -> Backdrop:
    """A background that may be given in another space, for an image in `space`.

    A profile need have no inverse, so the nearest encoded values are found by a grid search. The
    grid is centred on the best values so far, and shrinks in each round. What they still lack is
    added in linear light, so that a transparent pixel is the background itself.
    """
    background, given_in = given
    if space == given_in:
        return Backdrop(background)
    wanted, best = to_Lab(given_in, np.array([background])), np.full(3, 0.5)
    grid = np.array([*product(np.linspace(-1, 1, 7), repeat=3)])
    for reach in 0.5 * 0.7 ** np.arange(40):
        tried = np.clip(best + reach * grid, 0, 1)
        best = tried[np.square(to_Lab(space, tried) - wanted).sum(axis=-1).argmin()]
    light = (
        space.from_LMS() @ given_in.to_LMS @ transfer(given_in.decode, np.array([background]))[0]
    )
    missing = light - transfer(space.decode, best[None])[0]
    return Backdrop(tuple(best.tolist()), tuple(missing.tolist()))
