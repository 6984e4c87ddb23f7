"""What the engine asks of a kernel for NumPy arrays. Each is a module with these functions.

The kernel for tensors, `tensors.array_api`, differs: it has no blocks and returns its results,
because a traced tensor cannot be written to.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from ...hints import Array, Floats, Precision
from ..blocks import Index
from ..gamut import Gamut
from .workspace import Workspace


class ForwardSteps(NamedTuple):
    """The steps from an array's values to Oklab+.

    In order: `unpack`, multiply by `gain`, undo `curve`, go through `to_LMS` to Oklab, and apply
    the model. Each may be left out.
    """

    gain: tuple[float, float, float] = (1.0, 1.0, 1.0)
    curve: Literal["Lab", "sRGB", "polar"] | None = None
    to_LMS: Floats | None = None
    """With the white and its adaptation folded in; None if the values are Oklab or Oklab+."""
    applies_model: bool = True
    """False if the values are in Oklab+ already, or if the result is to stay in Oklab."""
    table: Array | None = None
    """Linear light for each code value, plus 256 times any alpha, in place of `gain` and `curve`.
    It has a row for each channel, or one for all."""
    unpack: Callable[[Array], Floats] | None = None
    """Compositing, and curves that the kernels do not know. NumPy runs it on each block first."""
    has_users_curve: bool = False
    """Whether `unpack` calls a function of the user's."""


class ArrayOperand(NamedTuple):
    """An array of shape (..., 3), or (..., 4) with alpha, and how to read it."""

    array: Array
    steps: ForwardSteps

    @property
    def shape(self) -> tuple[int, ...]:
        """The array's shape without the channels."""
        return self.array.shape[:-1]

    def ready(self, shape: tuple[int, ...], precision: Precision) -> "ArrayOperand":
        """The operand broadcast to `shape` colours, with its table in the kernel's precision."""
        array, steps = self
        if array.shape[:-1] != shape:
            array = np.broadcast_to(array, (*shape, array.shape[-1]))
        if steps.table is not None and steps.table.dtype != precision:
            steps = steps._replace(table=steps.table.astype(precision))
        if array is self.array and steps is self.steps:
            return self
        return ArrayOperand(array, steps)

    def block(self, index: Index) -> "ArrayOperand":
        """One block, as a row for each colour."""
        return ArrayOperand(self.array[index].reshape(-1, self.array.shape[-1]), self.steps)

    def take(self, rows: NDArray[np.intp]) -> "ArrayOperand":
        """Some rows of a block."""
        return ArrayOperand(self.array.take(rows, axis=0), self.steps)

    def unpacked(self, precision: Precision) -> "ArrayOperand":
        """A block after its `unpack` step, rounded to `precision` as a table would be."""
        if self.steps.unpack is None:
            return self
        return ArrayOperand(self.steps.unpack(self.array).astype(precision, copy=False), self.steps)


class InverseSteps(NamedTuple):
    """The steps from Oklab+ to a result.

    In order: invert the model, go through `from_LMS`, map into `gamut`, apply `curve` or `pack`,
    and multiply by `gain`.
    """

    gain: float = 1.0
    from_LMS: Floats | None = None
    """None to stop at Oklab."""
    curve: Literal["sRGB"] | None = None
    pack: Callable[[Floats], Floats] | None = None
    """A curve that the kernels do not know. NumPy runs it on each block afterwards."""
    gamut: Gamut | None = None
    is_clipped: bool = False
    """Whether the result is clipped to between 0 and `gain`, at the very end."""
    has_users_curve: bool = False
    """Whether `pack` calls a function of the user's."""


def in_precision(numbers: Any, precision: Precision) -> Any:
    """Nested numbers as nested tuples of one float type, so that they widen no float32."""
    if isinstance(numbers, (float, int)):
        return precision(numbers)
    if isinstance(numbers, np.ndarray) and numbers.ndim == 2:  # faster than number by number
        return tuple(map(tuple, numbers.astype(precision)))
    return tuple(in_precision(part, precision) for part in numbers)


class Kernel(Protocol):
    """The formula on one block, which holds a colour in each row.

    `forward`, `distance` and `inverse` compute in the dtype of `out`, and write `factor` times
    their result to it. They return False if a row may need to be computed again by the reference.
    A fast kernel asks for that by leaving NaN or infinity in the row, so it needs none of the
    reference's rules for overflow and underflow. `work` is the calling thread's own.
    """

    def forward(
        self, a: ArrayOperand, parameters: Parameters, factor: float, out: Array, work: Workspace
    ) -> bool:
        """Convert a block to Oklab+."""

    def distance(
        self,
        a: ArrayOperand,
        b: ArrayOperand,
        parameters: Parameters,
        factor: float,
        out: Array,
        work: Workspace,
    ) -> bool:
        """Measure the distance in Oklab+ between two blocks of the same length, row by row."""

    def inverse(
        self,
        a: ArrayOperand,
        target: InverseSteps,
        parameters: Parameters,
        factor: float,
        out: Array,
        work: Workspace,
    ) -> bool:
        """Convert a block of Oklab+ to `target`, as far as its `curve`."""

    def differ(self, a: Array, b: Array) -> NDArray[np.bool_]:
        """Say which rows of two blocks of code values differ."""
