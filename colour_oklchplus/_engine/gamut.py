"""Bring a colour into an RGB gamut by giving up chroma, at its own lightness and hue.

`is_outside` and `fit` have no branch, so the same lines take floats or NumPy's arrays, and Numba
compiles them too. `F` is the float type, in which each literal must be wrapped for Numba.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy import maximum, minimum

from .. import _host

Triple = tuple[Any, Any, Any]

# A colour is inside if no channel is out by this share of its brightest, which rounding can be.
ROUNDING = 1e-5
# Near blue and yellow the line to grey runs just outside the gamut for a long way, and may leave it
# and enter it again. So a colour that is out by the share e gives up at most this much saturation,
# SLOW · e + (e / FAR)², and the rest is clipped.
SLOW, FAR = 8.0, 0.007
TINY = 1e-12


class Gamut(NamedTuple):
    """The box of linear RGB from `low` to `high`, as seen from Oklab behind a preset's flare."""

    low: Any
    high: Any
    black: Any
    """Its lightness."""
    white: Any
    saturation: Any
    """The most chroma to lightness in the box."""
    to_roots: Sequence[Triple]
    """From Oklab to the cube roots of the cone responses."""
    to_RGB: Sequence[Triple]
    offset: Triple


def gamut(from_LMS: Any, low: float, high: float, flare: float) -> Gamut:
    """Flare is affine in linear light, so it folds into the matrix and an offset."""
    corners = np.array([*product((low, high), repeat=3)])
    LMS = (np.linalg.solve(from_LMS, corners.T) + flare) / (1 + flare)
    L, a, b = _host.LMS_TO_OKLAB @ np.cbrt(LMS)
    # Real primaries are the most saturated colours of their gamut. Imaginary ones set no bound.
    saturation = np.max(np.hypot(a, b)[1:] / L[1:]) if LMS.min() >= 0 else 1 / ROUNDING
    black = np.cbrt(flare / (1 + flare)) * (1 + ROUNDING)
    to_RGB, offset = (1 + flare) * from_LMS, -flare * from_LMS.sum(axis=1)
    numbers = low, high, black, L[-1] * (1 - ROUNDING), saturation, _host.OKLAB_TO_LMS
    return Gamut(*numbers, to_RGB, offset)  # type: ignore[arg-type]


def is_outside(RGB: Triple, box: Gamut, F: Any) -> Any:
    """Whether a linear colour needs `fit`. NaN does not."""
    return _excess(RGB, box) > F(ROUNDING) * (_brightest(RGB) - box.low + abs(box.low))


def fit(L: Any, a: Any, b: Any, box: Gamut, F: Any) -> Triple:
    """From Oklab to linear RGB in the box."""
    zero, one, tiny = F(0), F(1), F(TINY)
    level = minimum(maximum(L, tiny), box.white)
    chroma = np.sqrt(a * a + b * b) + tiny
    ray = _ray(level, a / chroma, b / chroma, box, F)

    # sRGB is most saturated at blue, so this first step brings a heightened blue back to blue.
    most = minimum(chroma, box.saturation * level)
    least = _least(ray, level, most, box, F)

    # Bisect in C / (C + L), which suits dark colours and vast gamuts alike, and end with a secant.
    inner, width = _quarter(ray, level, zero * level, most / (most + level), box, F)
    inner, width = _quarter(ray, level, inner, width, box, F)
    inner, width = _quarter(ray, level, inner, width, box, F)
    inner, width = _quarter(ray, level, inner, width, box, F)
    near, far = level * inner / (one - inner), level * (inner + width) / (one - (inner + width))
    within, beyond = -_excess(_at(ray, near), box), _excess(_at(ray, far), box)
    found = near + (far - near) * maximum(within, zero) / maximum(within + beyond, tiny * tiny)

    R, G, B = _at(ray, minimum(maximum(found, least), most))
    kept, white = F((box.black < L) & (box.white > L)), box.high * F(box.white <= L)
    return _clip(R * kept + white, box), _clip(G * kept + white, box), _clip(B * kept + white, box)


def _least(ray: Any, L: Any, C: Any, box: Gamut, F: Any) -> Any:
    """The chroma not to go under, so that a colour that is barely outside barely moves."""
    RGB = _at(ray, C)
    excess, size = _excess(RGB, box), maximum(_brightest(RGB) - box.low, F(TINY))
    # One step of Newton's lands on a stretch inside that is too short for bisection to find.
    nudge = F(2e-4) * (L + C)
    slope = (_excess(_at(ray, C + nudge), box) - excess) / nudge
    C = maximum(C - excess / maximum(slope, size / (F(SLOW) * (L + C))), F(0))
    share = maximum(_excess(_at(ray, C), box), F(0)) / size
    return C - (L + C) * share * (F(SLOW) + share / F(FAR * FAR))


def _quarter(ray: Any, L: Any, inner: Any, width: Any, box: Gamut, F: Any) -> tuple[Any, Any]:
    """Two halvings. LLVM would not vectorise `fit` round a longer loop."""
    for _ in range(2):
        width = width * F(0.5)
        middle = inner + width
        inner = inner + width * F(_excess(_at(ray, L * middle / (F(1) - middle)), box) <= F(0))
    return inner, width


def _ray(L: Any, a: Any, b: Any, box: Gamut, F: Any) -> Any:
    """Each channel as a cubic in chroma, towards the unit vector (a, b)."""
    long = _cubed(box.to_roots[0], L, a, b, F)
    medium = _cubed(box.to_roots[1], L, a, b, F)
    short = _cubed(box.to_roots[2], L, a, b, F)
    return (
        _mixed(box.to_RGB[0], box.offset[0], long, medium, short),
        _mixed(box.to_RGB[1], box.offset[1], long, medium, short),
        _mixed(box.to_RGB[2], box.offset[2], long, medium, short),
    )


def _cubed(row: Triple, L: Any, a: Any, b: Any, F: Any) -> Any:
    grey, slope = row[0] * L, row[1] * a + row[2] * b
    both = F(3) * grey * slope
    return grey * grey * grey, both * grey, both * slope, slope * slope * slope


def _mixed(row: Triple, offset: Any, x: Any, y: Any, z: Any) -> Any:
    p, q, r = row
    return (
        p * x[0] + q * y[0] + r * z[0] + offset,
        p * x[1] + q * y[1] + r * z[1],
        p * x[2] + q * y[2] + r * z[2],
        p * x[3] + q * y[3] + r * z[3],
    )


def _at(ray: Any, C: Any) -> Triple:
    R, G, B = ray
    return (
        R[0] + C * (R[1] + C * (R[2] + C * R[3])),
        G[0] + C * (G[1] + C * (G[2] + C * G[3])),
        B[0] + C * (B[1] + C * (B[2] + C * B[3])),
    )


def _brightest(RGB: Triple) -> Any:
    return maximum(maximum(RGB[0], RGB[1]), RGB[2])


def _excess(RGB: Triple, box: Gamut) -> Any:
    """How far the worst channel is outside the box; negative within it."""
    return maximum(_brightest(RGB) - box.high, box.low - minimum(minimum(RGB[0], RGB[1]), RGB[2]))


def _clip(value: Any, box: Gamut) -> Any:
    return minimum(maximum(value, box.low), box.high)


SHARED = (is_outside, fit, _least, _quarter, _ray, _cubed, _mixed, _at, _brightest, _excess, _clip)
"""What Numba compiles."""
