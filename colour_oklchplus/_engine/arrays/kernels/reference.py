"""The kernel that calls the reference package, one colour at a time.

It serves calls with few colours, and the colours for which another kernel gives no finite answer.
"""

from collections.abc import Sequence
from math import cbrt, cos, dist, inf, isfinite, sin

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters, _formula, _model
from oklchplus._flare import flare_offset
from oklchplus._formula import UNDEFINED, Colour

from .... import _host
from ...colourspaces.colorimetry import LAB_BLACK, LAB_KNEE, LAB_SLOPE, SRGB_KNEE, SRGB_LINEAR_KNEE
from ...hints import Array, Floats
from .. import gamut
from .protocol import ArrayOperand, ForwardSteps, InverseSteps
from .workspace import Workspace


def forward(
    a: ArrayOperand, parameters: Parameters, factor: float, out: Array, work: Workspace
) -> bool:
    """Convert a block to Oklab+."""
    colours = [_forward(row, a.steps, parameters) for row in _rows(a)]
    _store(colours, factor, out)
    return True


def distance(
    a: ArrayOperand,
    b: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> bool:
    """The distance between two blocks of the same length."""
    first = [_forward(row, a.steps, parameters) for row in _rows(a)]
    second = [_forward(row, b.steps, parameters) for row in _rows(b)]
    if out.dtype != np.float64:  # One side may have been converted, and so rounded, beforehand.
        first, second = np.array([first, second], out.dtype).tolist()
    out[:] = [factor * length for length in map(dist, first, second)]
    return True


def inverse(
    a: ArrayOperand,
    target: InverseSteps,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> bool:
    """Convert a block of Oklab+ to `target`."""
    gain = a.steps.gain[0]
    colours = [_inverse(x * gain, y * gain, z * gain, target, parameters) for x, y, z in _rows(a)]
    _store(colours, factor, out)
    return True


def differ(a: Array, b: Array) -> NDArray[np.bool_]:
    """Which rows of two blocks of code values differ."""
    return np.asarray((a != b).any(axis=1))


def _rows(operand: ArrayOperand) -> list[list[float]]:
    return operand.array.astype(np.float64, copy=False).tolist()  # type: ignore[no-any-return]


def _store(colours: list[Colour], factor: float, out: Array) -> None:
    out[:] = [(x * factor, y * factor, z * factor) for x, y, z in colours]


def _forward(values: Sequence[float], steps: ForwardSteps, parameters: Parameters) -> Colour:
    """Take one colour through `steps`."""
    gain = steps.gain
    x, y, z = values[0] * gain[0], values[1] * gain[1], values[2] * gain[2]
    if not (isfinite(x) and isfinite(y) and isfinite(z)):
        return UNDEFINED

    if steps.table is not None:
        x, y, z = _look_up(steps.table, values)
    elif steps.curve == "Lab":
        f = (x + 16) / 116
        x, y, z = _undo_Lab_curve(y / 500 + f), _undo_Lab_curve(f), _undo_Lab_curve(f - z / 200)
    elif steps.curve == "sRGB":
        x, y, z = _undo_sRGB(x), _undo_sRGB(y), _undo_sRGB(z)
    elif steps.curve == "polar":
        y, z = y * cos(z), y * sin(z)

    if steps.to_LMS is not None:
        x, y, z = _multiply(steps.to_LMS, x, y, z)
        x, y, z = _multiply(_host.LMS_TO_OKLAB, cbrt(x), cbrt(y), cbrt(z))
    if steps.applies_model:
        return _model.forward(x, y, z, parameters)
    return x, y, z


def _inverse(L: float, a: float, b: float, target: InverseSteps, parameters: Parameters) -> Colour:
    """Take one colour in Oklab+ through the steps of `target`, as far as its `curve`."""
    x, y, z = Oklab = _model.inverse(L, a, b, parameters)
    is_defined = isfinite(x)
    if target.from_LMS is not None:
        x, y, z = _multiply(_host.OKLAB_TO_LMS, x, y, z)
        x, y, z = _multiply(target.from_LMS, x * x * x, y * y * y, z * z * z)
    box = target.gamut
    if box and is_defined and (gamut.is_outside((x, y, z), box, float) or not isfinite(x + y + z)):
        if parameters.flare:  # The gamut is described with the flare added.
            Oklab = _formula.inverse(L + flare_offset(parameters), a, b, parameters)
        x, y, z = gamut.reduce_chroma(*Oklab, box, np.float64)
    if target.curve == "sRGB":
        x, y, z = _apply_sRGB(x), _apply_sRGB(y), _apply_sRGB(z)
    return (x, y, z) if isfinite(x) and isfinite(y) and isfinite(z) else UNDEFINED


def _look_up(table: Array, codes: Sequence[float]) -> list[float]:
    """Linear RGB for three code values and any alpha."""
    alpha_offset = 256 * codes[3] if len(codes) == 4 else 0
    return [table.item(i % len(table), int(alpha_offset + codes[i])) for i in range(3)]


def _undo_Lab_curve(f: float) -> float:
    return f * f * f if f > LAB_KNEE else (f - LAB_BLACK) * LAB_SLOPE


def _undo_sRGB(value: float) -> float:
    try:
        return value / 12.92 if value <= SRGB_KNEE else float(((value + 0.055) / 1.055) ** 2.4)
    except OverflowError:
        return inf


def _apply_sRGB(value: float) -> float:
    if value <= SRGB_LINEAR_KNEE:
        return value * 12.92
    return float(1.055 * value ** (1 / 2.4) - 0.055)


def _multiply(matrix: Floats, x: float, y: float, z: float) -> Colour:
    (a, b, c), (d, e, f), (g, h, i) = matrix.tolist()
    return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z
