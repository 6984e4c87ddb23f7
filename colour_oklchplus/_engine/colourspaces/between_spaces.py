"""Take a few colours from one RGB space to another, or to CIE Lab to compare two spaces."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from colour.colorimetry import intermediate_lightness_function_CIE1976

from ..hints import Floats
from .colorimetry import XYZ_to_LMS, apply_sRGB, white_XYZ
from .encoding import Backdrop, Background, Encoding, Operand
from .rgb_spaces import RGBSpace
from .transfer_functions import Gamma, transfer

ICC_WHITE = (0.9642 / 2.7891, 1 / 2.7891)
"""The xy of the white that every ICC profile is adapted to."""

# The host rounds sRGB's matrix, which takes a colour on the edge of a gamut less than this below 0.
# A gamma would magnify that, and the loss counts what is below 0.
MATRIX_ROUNDING = 1e-3


class GivenBackground(NamedTuple):
    """The option `background`, on 0 to 1, and the space that it is given in."""

    RGB: Background
    space: RGBSpace


def to_Lab(space: RGBSpace, RGB: Floats) -> Floats:
    """Rows of encoded RGB as CIE Lab, under the white of ICC profiles."""
    to_XYZ = np.linalg.solve(XYZ_to_LMS(ICC_WHITE), space.to_LMS)
    XYZ = transfer(space.decode, RGB) @ to_XYZ.T
    x, y, z = intermediate_lightness_function_CIE1976(XYZ, white_XYZ(ICC_WHITE)).T
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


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


def hex_in(space: RGBSpace, codes: Operand) -> Operand:
    """Hex as floats in another space, as the loss clamps and raises both arguments in one."""
    sRGB = codes.encoding.space
    assert isinstance(sRGB, RGBSpace)
    light = transfer(sRGB.decode, codes.array / 255) @ (space.from_LMS() @ sRGB.to_LMS).T
    light[(light < 0) & (light > -MATRIX_ROUNDING)] = 0
    if isinstance(space.decode, Gamma):
        encoded = np.copysign(np.abs(light) ** (1 / space.decode.exponent), light)
    elif space.decode == "sRGB":
        with np.errstate(all="ignore"):
            encoded = apply_sRGB(light)
    else:
        encoded = light
    return Operand(encoded, Encoding(space))
