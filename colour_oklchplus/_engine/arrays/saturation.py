"""Limit the chroma of dark colours outside the gamut, so that it falls to 0 with their lightness.

Oklab+ allows any chroma at lightness 0, and the real colour that is nearest to that is not black.
So near black, Oklab's chroma is held to its lightness at most. The limit widens for lighter
colours, so that ordinary edits do not meet it. With flare, it applies with the flare added, as
removing that from such a colour would turn its hue.
"""

from dataclasses import replace
from math import cbrt

import numpy as np

from oklchplus import Parameters, _model
from oklchplus._flare import flare_offset, with_flare

from ..hints import Array
from . import blockwise
from .backend import numpy_backend
from .kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps

# From this Oklab lightness on, there is no limit.
UNLIMITED_LIGHTNESS = 0.4
# Towards green the limit narrows to this share, between these cosines of the hue. Otherwise a vivid
# sky blue would jump to the distant corner of pure blue. The numbers are empirical.
GREEN_SHARE, NARROWING_COSINES = 0.5, (-0.5, -0.1)
# With flare, the limit closes at black's lightness, with about this slope. BT.2020's blue has 6.2.
SLOPE_AT_BLACK = 7


def lightest_limited(parameters: Parameters) -> float:
    """The L' at which the limit ends."""
    plain = replace(parameters, flare=0)
    return _model.forward(UNLIMITED_LIGHTNESS, 0, 0, plain)[0] - flare_offset(parameters)


def limited(Lab: Array, clipped: Array, parameters: Parameters) -> Array:
    """Planes of Oklab+, with their lightness and hue, and with their chroma within the limit.

    A wide gamut holds colours that are over it, so each may keep what its `clipped` colour has.
    """
    plain, precision = replace(parameters, flare=0), Lab.dtype.type
    offset = np.array([[flare_offset(parameters)], [0], [0]], precision)
    Oklab, inside = (inverse(planes + offset, plain, InverseSteps()) for planes in (Lab, clipped))
    most = np.fmax(_share_of_limit(inside, parameters.flare), 1)
    factor = most / _share_of_limit(Oklab, parameters.flare)
    Oklab[1:] *= factor
    operand = ArrayOperand(Oklab.T, ForwardSteps())
    reduced = blockwise.forward(numpy_backend(precision), operand, plain, 1.0, precision).T
    return np.where(factor < 1, reduced - offset, Lab)


def inverse(Lab: Array, parameters: Parameters, target: InverseSteps) -> Array:
    """Planes of Oklab+ as planes of `target`, by the same kernel for any number of colours."""
    operand, precision = ArrayOperand(Lab.T, ForwardSteps()), Lab.dtype.type
    return blockwise.inverse(numpy_backend(precision), operand, parameters, target, precision).T


def _share_of_limit(Oklab: Array, flare: float) -> Array:
    """Chroma over its limit. That is infinite at or below black's lightness, and NaN for greys."""
    L, a, b = Oklab
    chroma = np.hypot(a, b)
    limit: Array = np.maximum(L, 0) / np.maximum(1 - (L / UNLIMITED_LIGHTNESS) ** 2, 0)
    limit *= np.interp(a / chroma, NARROWING_COSINES, (GREEN_SHARE, 1))
    if flare:
        black = cbrt(with_flare(0, flare))
        limit *= 1 - (black / np.maximum(L, black)) ** SLOPE_AT_BLACK
    return np.asarray(chroma / limit)
