"""The standard constants and conversions that come before Oklab: CIE Lab, sRGB and whites."""

import numpy as np
from colour.adaptation import CAT_BRADFORD
from numpy.typing import ArrayLike

from ... import _host
from ..hints import Array, Floats, Matrix

White = tuple[float, float, float]

D65_xyY = (0.3127, 0.3290, 1.0)

# CIE Lab is decoded by a cube above the knee, and by a straight line below it. The kernels for
# arrays take the host's steps in the host's order, because near black the cube root and then α
# magnify any difference in rounding. That for tensors does not: it keeps black exact in a form
# that survives a compiler.
LAB_KNEE, LAB_BLACK, LAB_SLOPE = 24 / 116, 16 / 116, 108 / 841
# The host decodes sRGB with the knee of its own encoding function, not with 0.04045.
SRGB_LINEAR_KNEE = 0.0031308
SRGB_KNEE = SRGB_LINEAR_KNEE * 12.92


def Lab_to_ratios(Lab: Floats) -> Floats:
    """CIE Lab on 0 to 100 to XYZ over its white, whatever the domain-range scale."""
    L, a, b = np.moveaxis(Lab, -1, 0)
    f = (L + 16) / 116
    roots: Floats = np.stack([a / 500 + f, f, f - b / 200], axis=-1)
    return np.asarray(np.where(roots > LAB_KNEE, roots**3, (roots - LAB_BLACK) * LAB_SLOPE))


def power(base: Array, exponent: float, log_factor: float = 0.0, *, out: Array | None) -> Array:
    """base^exponent · e^log_factor. A logarithm and an exponential are faster than `np.power`."""
    result: Array = np.log(base, out=out)
    result *= exponent
    if log_factor:
        result += log_factor
    return np.exp(result, out=result)


def undo_sRGB(values: Array, out: Array | None = None) -> Array:
    """Decode sRGB's curve, to linear light. `out` is not `values` itself."""
    base = np.add(values, 0.055, out=out)
    base /= 1.055
    light = power(base, 2.4, out=base)
    return np.divide(values, 12.92, out=light, where=values <= SRGB_KNEE)


def apply_sRGB(values: Array, out: Array | None = None) -> Array:
    """Encode linear light with sRGB's curve. `out` is not `values` itself."""
    encoded = power(values, 1 / 2.4, out=out)
    encoded *= 1.055
    encoded -= 0.055
    np.putmask(encoded, values <= SRGB_LINEAR_KNEE, values * 12.92)
    return encoded


def white_XYZ(white: ArrayLike) -> Floats:
    """The XYZ at Y = 1 of whites given as xy or xyY."""
    x, y = np.moveaxis(np.asarray(white, np.float64), -1, 0)[:2]
    return np.stack([x / y, np.ones_like(y), (1 - x - y) / y], axis=-1)


def adaptation(white: ArrayLike) -> Floats:
    """Bradford's matrix from each of the whites to D65."""
    cones = white_XYZ(white) @ CAT_BRADFORD.T
    if (cones <= 0).any():
        raise ValueError(f'"illuminant" {white!s} is too far from a white for Bradford adaptation.')
    gains = CAT_BRADFORD @ white_XYZ(D65_xyY) / cones
    return np.asarray(np.linalg.solve(CAT_BRADFORD, gains[..., None] * CAT_BRADFORD), np.float64)


def adaptation_from_D65(whites: Floats) -> Floats:
    """The inverse of `adaptation`, for whites in xyY, and scaled to their Y."""
    return np.asarray(np.linalg.inv(adaptation(whites)) * whites[..., 2, None, None])


def XYZ_to_LMS(white: tuple[float, ...]) -> Floats:
    """From XYZ under `white` to Oklab's cone responses."""
    return _host.XYZ_TO_LMS if white[:2] == D65_xyY[:2] else _host.XYZ_TO_LMS @ adaptation(white)


def as_matrix(array: Floats) -> Matrix:
    """The rows of an array as plain numbers."""
    return tuple(map(tuple, array.tolist()))
