"""The engine's `Operations` for tensors.

Each splits its operands into channels, calls the Array API kernel once on them whole, and returns a
new tensor. One of two operands may be a NumPy array.
"""

from math import tau

from oklchplus import PAPER, Parameters

from ..colourspaces.encoding import Encoding, Operand
from ..hints import ResultType, Tensor
from ..libraries import Library, refuse
from . import array_api
from .array_api import Channels


def distance(
    a: Operand, b: Operand, parameters: Parameters, factor: float, dtype: ResultType
) -> Tensor:
    """`factor` times the distance between two operands."""
    library = Library.of([a.array, b.array], dtype)
    first, second = (_to_Oklabplus(library, operand, parameters) for operand in (a, b))
    return library.result(factor * array_api.distance(library.xp, first, second))


def components(
    a: Operand, b: Operand, parameters: Parameters, factor: float, dtype: ResultType
) -> list[Tensor]:
    """`factor` times ΔE, ΔL, ΔC and ΔH."""
    library = Library.of([a.array, b.array], dtype)
    first, second = (_to_Oklabplus(library, operand, parameters) for operand in (a, b))
    parts = array_api.components(library.xp, first, second)
    return [library.result(factor * part) for part in parts]


def forward(operand: Operand, parameters: Parameters, factor: float, dtype: ResultType) -> Tensor:
    """`factor` times the operand in Oklab+."""
    library = Library.of([operand.array], dtype)
    return _stacked(library, _to_Oklabplus(library, operand, parameters), factor)


def inverse(
    operand: Operand,
    parameters: Parameters,
    result: Encoding,
    mapping: str | None,
    dtype: ResultType,
) -> Tensor:
    """Convert an operand in Oklab+ to `result`."""
    if mapping is not None:
        refuse(
            'Gamut mapping, by "gamut" or by an integer "dtype",',
            "Leave those out and clip the result",
        )
    library = Library.of([operand.array], dtype)
    Lab = _to_Oklabplus(library, operand, parameters)
    channels = array_api.inverse(library.xp, Lab, result, parameters)
    return _stacked(library, array_api.undefined_together(library.xp, channels), result.white)


def to_polar(tensor: Tensor, full_turn: float) -> Tensor:
    """Convert to lightness, chroma, and hue from 0 to `full_turn`."""
    library = Library.of([tensor])
    L, C, radians = array_api.to_polar(library.xp, *library.channels(tensor))
    polar = L, C, radians / tau % 1 * full_turn
    return _stacked(library, array_api.undefined_together(library.xp, polar), 1.0)


def to_cartesian(operand: Operand) -> Tensor:
    """Convert from lightness, chroma and hue, on the same scale."""
    unscaled = operand.encoding._replace(white=1.0)
    return forward(Operand(operand.array, unscaled), PAPER, 1.0, None)


def copy(tensor: Tensor) -> Tensor:
    """A copy as floats."""
    library = Library.of([tensor])
    return _stacked(library, library.channels(tensor), 1.0)


def _to_Oklabplus(library: Library, operand: Operand, parameters: Parameters) -> Channels:
    channels = library.channels(operand.array)
    Lab = array_api.forward(library.xp, channels, operand.encoding, parameters)
    return array_api.undefined_together(library.xp, Lab)


def _stacked(library: Library, channels: Channels, factor: float) -> Tensor:
    return library.result(factor * library.xp.stack(channels, axis=-1))
