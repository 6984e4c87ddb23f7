"""The engine's operations on tensors. `operations` hands over to the function of the same name.

Each splits its operands into channels, calls the Array API kernel once on them whole, and returns a
new tensor. One of two operands may be a NumPy array.
"""

from math import tau

from oklchplus import PAPER, Parameters

from .hints import ResultType, Tensor
from .kernels import array_api
from .kernels.array_api import Channels
from .kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps
from .libraries import Library


def distance(
    a: ArrayOperand, b: ArrayOperand, parameters: Parameters, factor: float, dtype: ResultType
) -> Tensor:
    """`factor` times the distance between two operands."""
    library = Library.of([a.array, b.array], dtype)
    first, second = (_to_Oklabplus(library, operand, parameters) for operand in (a, b))
    return library.result(factor * array_api.distance(library.xp, first, second))


def components(
    a: ArrayOperand, b: ArrayOperand, parameters: Parameters, factor: float, dtype: ResultType
) -> list[Tensor]:
    """`factor` times ΔE, ΔL, ΔC and ΔH."""
    library = Library.of([a.array, b.array], dtype)
    first, second = (_to_Oklabplus(library, operand, parameters) for operand in (a, b))
    parts = array_api.components(library.xp, first, second)
    return [library.result(factor * part) for part in parts]


def forward(
    operand: ArrayOperand, parameters: Parameters, factor: float, dtype: ResultType
) -> Tensor:
    """`factor` times the operand in Oklab+."""
    library = Library.of([operand.array], dtype)
    return _stacked(library, _to_Oklabplus(library, operand, parameters), factor)


def inverse(
    operand: ArrayOperand, parameters: Parameters, target: InverseSteps, dtype: ResultType
) -> Tensor:
    """Convert an operand in Oklab+ to `target`."""
    library = Library.of([operand.array], dtype)
    Lab = _to_Oklabplus(library, operand, parameters)
    result = array_api.inverse(library.xp, Lab, target, parameters)
    return _stacked(library, array_api.undefined_together(library.xp, result), target.gain)


def to_polar(tensor: Tensor, full_turn: float) -> Tensor:
    """Convert to lightness, chroma, and hue from 0 to `full_turn`."""
    library = Library.of([tensor])
    L, C, radians = array_api.to_polar(library.xp, *library.channels(tensor))
    polar = L, C, radians / tau % 1 * full_turn
    return _stacked(library, array_api.undefined_together(library.xp, polar), 1.0)


def to_cartesian(tensor: Tensor, radians_per_unit: float) -> Tensor:
    """Convert from lightness, chroma and hue."""
    polar = ForwardSteps((1.0, 1.0, radians_per_unit), "polar", applies_model=False)
    return forward(ArrayOperand(tensor, polar), PAPER, 1.0, None)


def copy(tensor: Tensor) -> Tensor:
    """A copy as floats."""
    library = Library.of([tensor])
    return _stacked(library, library.channels(tensor), 1.0)


def _to_Oklabplus(library: Library, operand: ArrayOperand, parameters: Parameters) -> Channels:
    channels = library.channels(operand.array)
    Lab = array_api.forward(library.xp, channels, operand.steps, parameters)
    return array_api.undefined_together(library.xp, Lab)


def _stacked(library: Library, channels: Channels, factor: float) -> Tensor:
    return library.result(factor * library.xp.stack(channels, axis=-1))
