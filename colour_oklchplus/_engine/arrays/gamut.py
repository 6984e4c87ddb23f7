"""Gamut mapping by chroma reduction: keep a colour's lightness and hue, and lower its chroma.

`is_outside` and `reduce_chroma` have no branch, so the kernels for arrays share them: they take
floats or NumPy's arrays, and Numba compiles them. `F` is the float type, and each literal is
wrapped in it, as Numba would otherwise widen float32.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy import maximum, minimum

from oklchplus._flare import flare_removal, with_flare

from ... import _host

Triple = tuple[Any, Any, Any]
Cubic = tuple[Any, Any, Any, Any]
"""The coefficients of a polynomial in chroma, the constant first."""
Ray = tuple[Cubic, Cubic, Cubic]
"""Linear R, G and B along a line of constant lightness and hue."""

# A colour counts as inside if no channel is out by more than this share of its brightest one.
# Rounding in float32 can put it that far out.
ROUNDING_SHARE = 1e-5
# A colour that is outside by the share e loses at most LINEAR · e + (e / QUADRATIC_SCALE)² of its
# saturation. Both are empirical: see `_chroma_floor` for why there is a limit.
LOSS_LIMIT_LINEAR = 8.0
LOSS_LIMIT_QUADRATIC_SCALE = 0.007
# The step of a finite difference in chroma, as a share of L + C. It is about the square root of
# float32's precision.
SLOPE_STEP = 2e-4
# This keeps the divisions defined at black and at greys.
SMALLEST_DIVISOR = 1e-12


class Gamut(NamedTuple):
    """The box of linear RGB from `low` to `high`, and the way to it from Oklab.

    With a preset that has flare, this is the Oklab of colours with the flare added.
    """

    low: Any
    high: Any
    black_lightness: Any
    white_lightness: Any
    most_saturation: Any
    """The largest ratio of chroma to lightness in the box."""
    to_roots: Sequence[Triple]
    """From Oklab to the cube roots of the cone responses."""
    to_RGB: Sequence[Triple]
    """From the cone responses to linear RGB, before `offset` is added."""
    offset: Triple


def describe(from_LMS: Any, low: float, high: float, flare: float) -> Gamut:
    """The gamut of an RGB space. Flare is affine in linear light, so it joins the matrix."""
    corners = np.array([*product((low, high), repeat=3)])
    LMS = with_flare(np.linalg.solve(from_LMS, corners.T), flare)
    L, a, b = _host.LMS_TO_OKLAB @ np.cbrt(LMS)
    if LMS.min() >= 0:  # Real primaries are the most saturated colours of their gamut.
        most_saturation = np.max(np.hypot(a, b)[1:] / L[1:])
    else:  # Imaginary ones set no bound.
        most_saturation = 1 / ROUNDING_SHARE
    to_roots: Any = _host.OKLAB_TO_LMS
    slope, intercept = flare_removal(flare)
    return Gamut(
        low=low,
        high=high,
        black_lightness=np.cbrt(with_flare(0, flare)) * (1 + ROUNDING_SHARE),
        white_lightness=L[-1] * (1 - ROUNDING_SHARE),
        most_saturation=most_saturation,
        to_roots=to_roots,
        to_RGB=slope * from_LMS,
        offset=intercept * from_LMS.sum(axis=1),
    )


def is_outside(RGB: Triple, box: Gamut, F: Any) -> Any:
    """Whether a colour in linear RGB needs mapping. NaN does not."""
    return _excess(RGB, box) > F(ROUNDING_SHARE) * (_brightest(RGB) - box.low + abs(box.low))


def reduce_chroma(L: Any, a: Any, b: Any, box: Gamut, F: Any) -> Triple:
    """Map a colour in Oklab to linear RGB in the box.

    At constant lightness and hue, each channel is a cubic in chroma. Eight steps of bisection
    bracket the chroma at which the colour leaves the box, and one secant step finds it within the
    bracket. That chroma is kept above `_chroma_floor`, and what is still outside is clipped.
    A lightness beyond black or white gives black or white.
    """
    zero, one, smallest = F(0), F(1), F(SMALLEST_DIVISOR)
    lightness = minimum(maximum(L, smallest), box.white_lightness)
    chroma = np.sqrt(a * a + b * b) + smallest
    ray = _ray(lightness, a / chroma, b / chroma, box, F)

    # sRGB is most saturated at blue, so this bound brings a heightened blue back to blue.
    ceiling = minimum(chroma, box.most_saturation * lightness)
    floor = _chroma_floor(ray, lightness, ceiling, box, F)

    # The bisection is in C / (C + L), which suits dark colours and very wide gamuts alike. It is
    # written out, because LLVM would not vectorise this function with a longer loop in it.
    start, width = zero * lightness, ceiling / (ceiling + lightness)
    start, width = _bisect_twice(ray, lightness, start, width, box, F)
    start, width = _bisect_twice(ray, lightness, start, width, box, F)
    start, width = _bisect_twice(ray, lightness, start, width, box, F)
    start, width = _bisect_twice(ray, lightness, start, width, box, F)
    inner = lightness * start / (one - start)
    outer = lightness * (start + width) / (one - (start + width))

    margin = -_excess(_RGB_at_chroma(ray, inner), box)
    excess = _excess(_RGB_at_chroma(ray, outer), box)
    rise = maximum(margin + excess, smallest * smallest)
    boundary = inner + (outer - inner) * maximum(margin, zero) / rise

    R, G, B = _RGB_at_chroma(ray, minimum(maximum(boundary, floor), ceiling))
    # Weights of 0 and 1 stand in for a branch on lightness.
    weight = F((box.black_lightness < L) & (box.white_lightness > L))
    white = box.high * F(box.white_lightness <= L)
    return (
        _clip(R * weight + white, box),
        _clip(G * weight + white, box),
        _clip(B * weight + white, box),
    )


def _chroma_floor(ray: Ray, L: Any, C: Any, box: Gamut, F: Any) -> Any:
    """The least chroma to reduce `C` to, so that a colour that is barely outside barely moves.

    Near blue and yellow the ray runs just outside the gamut for a long way, and may enter it and
    leave it again. Bisection alone would make a jump there.
    """
    RGB = _RGB_at_chroma(ray, C)
    excess = _excess(RGB, box)
    brightness = maximum(_brightest(RGB) - box.low, F(SMALLEST_DIVISOR))

    # One step of Newton's method finds a stretch inside that is too short for bisection to find.
    step = F(SLOPE_STEP) * (L + C)
    slope = (_excess(_RGB_at_chroma(ray, C + step), box) - excess) / step
    least_slope = brightness / (F(LOSS_LIMIT_LINEAR) * (L + C))
    C = maximum(C - excess / maximum(slope, least_slope), F(0))

    share = maximum(_excess(_RGB_at_chroma(ray, C), box), F(0)) / brightness
    scale_squared = F(LOSS_LIMIT_QUADRATIC_SCALE * LOSS_LIMIT_QUADRATIC_SCALE)
    return C - (L + C) * share * (F(LOSS_LIMIT_LINEAR) + share / scale_squared)


def _bisect_twice(ray: Ray, L: Any, start: Any, width: Any, box: Gamut, F: Any) -> tuple[Any, Any]:
    """Narrow a bracket in C / (C + L), whose start is inside the box, to a quarter of its width."""
    for _ in range(2):
        width = width * F(0.5)
        middle = start + width
        is_inside = _excess(_RGB_at_chroma(ray, L * middle / (F(1) - middle)), box) <= F(0)
        start = start + width * F(is_inside)
    return start, width


def _ray(L: Any, a: Any, b: Any, box: Gamut, F: Any) -> Ray:
    """The ray from the grey of lightness `L` in the direction of the unit vector (a, b)."""
    long = _cone_cubic(box.to_roots[0], L, a, b, F)
    medium = _cone_cubic(box.to_roots[1], L, a, b, F)
    short = _cone_cubic(box.to_roots[2], L, a, b, F)
    return (
        _channel_cubic(box.to_RGB[0], box.offset[0], long, medium, short),
        _channel_cubic(box.to_RGB[1], box.offset[1], long, medium, short),
        _channel_cubic(box.to_RGB[2], box.offset[2], long, medium, short),
    )


def _cone_cubic(row: Triple, L: Any, a: Any, b: Any, F: Any) -> Cubic:
    """One cone response, (grey + slope · C)³, expanded."""
    grey, slope = row[0] * L, row[1] * a + row[2] * b
    mixed = F(3) * grey * slope
    return grey * grey * grey, mixed * grey, mixed * slope, slope * slope * slope


def _channel_cubic(row: Triple, offset: Any, long: Cubic, medium: Cubic, short: Cubic) -> Cubic:
    """One channel of RGB, as a weighted sum of the cone responses."""
    return (
        row[0] * long[0] + row[1] * medium[0] + row[2] * short[0] + offset,
        row[0] * long[1] + row[1] * medium[1] + row[2] * short[1],
        row[0] * long[2] + row[1] * medium[2] + row[2] * short[2],
        row[0] * long[3] + row[1] * medium[3] + row[2] * short[3],
    )


def _RGB_at_chroma(ray: Ray, C: Any) -> Triple:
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
    darkest = minimum(minimum(RGB[0], RGB[1]), RGB[2])
    return maximum(_brightest(RGB) - box.high, box.low - darkest)


def _clip(value: Any, box: Gamut) -> Any:
    return minimum(maximum(value, box.low), box.high)


COMPILED_BY_NUMBA = (
    is_outside,
    reduce_chroma,
    _chroma_floor,
    _bisect_twice,
    _ray,
    _cone_cubic,
    _channel_cubic,
    _RGB_at_chroma,
    _brightest,
    _excess,
    _clip,
)
