"""The engine's operations. Each passes its operands to the one of that name for their library.

That is in `array_operations` for NumPy's arrays, and in `tensor_operations` if there is a tensor.
"""

from oklchplus import Parameters

from . import array_operations, nearest, tensor_operations
from .array_steps import inverse_steps, with_steps
from .encoding import Encoding, Operand
from .hints import Array, ResultType, Tensor
from .libraries import is_tensor


def distance(
    a: Operand,
    b: Operand,
    shape: tuple[int, ...],
    parameters: Parameters,
    factor: float,
    dtype: ResultType,
) -> Array | Tensor:
    """`factor` times the distance between two operands that broadcast to `shape` colours."""
    if is_tensor(a.array) or is_tensor(b.array):
        return tensor_operations.distance(a, b, parameters, factor, dtype)
    return array_operations.distance(with_steps(a), with_steps(b), shape, parameters, factor, dtype)


def components(
    a: Operand,
    b: Operand,
    shape: tuple[int, ...],
    parameters: Parameters,
    factor: float,
    dtype: ResultType,
) -> Array | list[Tensor]:
    """`factor` times ΔE, ΔL, ΔC and ΔH, along the first axis, as `a` less `b`."""
    if is_tensor(a.array) or is_tensor(b.array):
        return tensor_operations.components(a, b, parameters, factor, dtype)
    first, second = with_steps(a), with_steps(b)
    return array_operations.components(first, second, shape, parameters, factor, dtype)


def forward(
    operand: Operand, parameters: Parameters, factor: float, dtype: ResultType
) -> Array | Tensor:
    """`factor` times the operand in Oklab+."""
    if is_tensor(operand.array):
        return tensor_operations.forward(operand, parameters, factor, dtype)
    return array_operations.forward(with_steps(operand), parameters, factor, dtype)


def to_Oklab(operand: Operand) -> Operand:
    """A NumPy array in Oklab, in float64."""
    return Operand(array_operations.to_Oklab(with_steps(operand)), Encoding("Oklab"))


def inverse(
    operand: Operand,
    parameters: Parameters,
    result: Encoding,
    mapping: str | None = None,
    dtype: ResultType = None,
) -> Array | Tensor:
    """Convert an operand in Oklab+ to `result`. `mapping` is the option `gamut`."""
    if is_tensor(operand.array):
        return tensor_operations.inverse(operand, parameters, result, mapping, dtype)
    steps = inverse_steps(result, mapping, parameters.flare)
    if mapping == "nearest":
        return nearest.inverse(with_steps(operand), parameters, steps, dtype)
    return array_operations.inverse(with_steps(operand), parameters, steps, dtype)


def to_polar(array: Array | Tensor, full_turn: float) -> Array | Tensor:
    """Convert to lightness, chroma, and hue from 0 to `full_turn`."""
    if is_tensor(array):
        return tensor_operations.to_polar(array, full_turn)
    return array_operations.to_polar(array, full_turn)


def to_cartesian(operand: Operand) -> Array | Tensor:
    """Convert from lightness, chroma and hue, on the same scale."""
    if is_tensor(operand.array):
        return tensor_operations.to_cartesian(operand)
    return array_operations.to_cartesian(operand.array, operand.encoding.gain()[2])


def copy(array: Array | Tensor) -> Array | Tensor:
    """A copy as floats."""
    if is_tensor(array):
        return tensor_operations.copy(array)
    return array_operations.copy(array)
