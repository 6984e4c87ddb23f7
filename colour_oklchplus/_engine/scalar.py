"""One colour at a time, through the reference: for small inputs, and for what a kernel declines."""

from collections.abc import Sequence
from math import cbrt, cos, inf, isfinite, sin

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters, _model
from oklchplus._formula import UNDEFINED, Colour

from .. import _host
from .encoding import (
    LAB_BLACK,
    LAB_KNEE,
    LAB_SLOPE,
    SRGB_KNEE,
    SRGB_LINEAR_KNEE,
    Encoding,
    Target,
)


def forward(values: Sequence[float], encoding: Encoding, parameters: Parameters) -> Colour:
    """Decode one colour to Oklab+."""
    gain = encoding.gain
    x, y, z = values[0] * gain[0], values[1] * gain[1], values[2] * gain[2]
    if not (isfinite(x) and isfinite(y) and isfinite(z)):
        return UNDEFINED

    if encoding.table is not None:
        x, y, z = (encoding.table.item(int(code)) for code in values)
    elif encoding.curve == "Lab":
        f = (x + 16) / 116
        x, y, z = cube(y / 500 + f), cube(f), cube(f - z / 200)
    elif encoding.curve == "sRGB":
        x, y, z = _linearise(x), _linearise(y), _linearise(z)
    elif encoding.curve == "polar":
        y, z = y * cos(z), y * sin(z)

    if encoding.to_LMS is not None:
        x, y, z = _multiply(encoding.to_LMS, x, y, z)
        x, y, z = _multiply(_host.LMS_TO_OKLAB, cbrt(x), cbrt(y), cbrt(z))
    return (x, y, z) if encoding.is_Oklabplus else _model.forward(x, y, z, parameters)


def inverse(values: Sequence[float], target: Target, parameters: Parameters) -> Colour:
    """Convert one Oklab+ colour to `target`."""
    x, y, z = _model.inverse(values[0], values[1], values[2], parameters)
    if target.from_LMS is not None:
        x, y, z = _multiply(_host.OKLAB_TO_LMS, x, y, z)
        x, y, z = _multiply(target.from_LMS, x * x * x, y * y * y, z * z * z)
    if target.curve == "sRGB":
        x, y, z = _encode(x), _encode(y), _encode(z)
    return (x, y, z) if isfinite(x) and isfinite(y) and isfinite(z) else UNDEFINED


def cube(f: float) -> float:
    """Undo CIE Lab's cube root. The Numba kernel compiles this function too."""
    return f * f * f if f > LAB_KNEE else (f - LAB_BLACK) * LAB_SLOPE


def _linearise(value: float) -> float:
    try:
        return value / 12.92 if value <= SRGB_KNEE else float(((value + 0.055) / 1.055) ** 2.4)
    except OverflowError:
        return inf


def _encode(value: float) -> float:
    return value * 12.92 if value <= SRGB_LINEAR_KNEE else float(1.055 * value ** (1 / 2.4) - 0.055)


def _multiply(matrix: NDArray[np.float64], x: float, y: float, z: float) -> Colour:
    (a, b, c), (d, e, f), (g, h, i) = matrix.tolist()
    return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z
