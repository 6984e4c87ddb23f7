"""What the public functions ask of the engine, and the one choice of the module that does it."""

from typing import Protocol

from oklchplus import Parameters

from .arrays import operations as array_operations
from .colourspaces.encoding import Encoding, Operand
from .hints import Array, ResultType, Tensor
from .libraries import is_tensor
from .tensors import operations as tensor_operations


class Operations(Protocol):
    """The engine's operations for one kind of array. Two operands must broadcast together."""

    def distance(
        self, a: Operand, b: Operand, parameters: Parameters, factor: float, dtype: ResultType
    ) -> Array | Tensor: ...

    def components(
        self, a: Operand, b: Operand, parameters: Parameters, factor: float, dtype: ResultType
    ) -> Array | list[Tensor]: ...

    def forward(
        self, operand: Operand, parameters: Parameters, factor: float, dtype: ResultType
    ) -> Array | Tensor: ...

    def inverse(
        self,
        operand: Operand,
        parameters: Parameters,
        result: Encoding,
        mapping: str | None,
        dtype: ResultType,
    ) -> Array | Tensor: ...

    def to_polar(self, array: Array | Tensor, full_turn: float, /) -> Array | Tensor: ...

    def to_cartesian(self, operand: Operand) -> Array | Tensor: ...

    def copy(self, array: Array | Tensor, /) -> Array | Tensor: ...


def select_operations(*arrays: Array | Tensor) -> Operations:
    """The operations on tensors if one of `arrays` is a tensor, and otherwise those on NumPy's."""
    for array in arrays:
        if is_tensor(array):
            return tensor_operations
    return array_operations
