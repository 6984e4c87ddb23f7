"""Describe a colourspace as the few steps that lead from it to Oklab+, or back."""

from collections.abc import Callable
from functools import lru_cache
from math import tau
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .blocks import Index
from .colorimetry import D65_xyY, White, XYZ_to_LMS, white_XYZ
from .gamut import Gamut
from .hints import Array, Floats, Precision
from .scale import full_turn, unit

COLOURSPACES = ("CIE Lab", "CIE XYZ", "Oklab", "Oklch", "Oklab+", "Oklch+")


class Encoding(NamedTuple):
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
    decoding: tuple[float, Callable[..., Any] | None] | None = None
    """For RGB, the value of white and the transfer function that the steps above stand for. The
    kernel for tensors can use no `table` or `unpack`, so its steps are made from these."""
    gamma: float | None = None
    """The exponent of a pure power in place of `curve`, for the kernel for tensors alone."""


class Operand(NamedTuple):
    """An array or a tensor of shape (..., 3), or (..., 4) with alpha, and how to read it."""

    array: Array
    encoding: Encoding

    @property
    def shape(self) -> tuple[int, ...]:
        """The array's shape without the channels."""
        return tuple(self.array.shape[:-1])

    def ready(self, shape: tuple[int, ...], precision: Precision) -> "Operand":
        """The operand broadcast to `shape` colours, with its table in the kernel's precision."""
        array, steps = self
        if array.shape[:-1] != shape:
            array = np.broadcast_to(array, (*shape, array.shape[-1]))
        if steps.table is not None and steps.table.dtype != precision:
            steps = steps._replace(table=steps.table.astype(precision))
        if array is self.array and steps is self.encoding:
            return self
        return Operand(array, steps)

    def block(self, index: Index) -> "Operand":
        """One block, as a row for each colour."""
        return Operand(self.array[index].reshape(-1, self.array.shape[-1]), self.encoding)

    def take(self, rows: NDArray[np.intp]) -> "Operand":
        """Some rows of a block."""
        return Operand(self.array.take(rows, axis=0), self.encoding)

    def unpacked(self, precision: Precision) -> "Operand":
        """A block after its `unpack` step, rounded to `precision` as a table would be."""
        if self.encoding.unpack is None:
            return self
        return Operand(
            self.encoding.unpack(self.array).astype(precision, copy=False), self.encoding
        )


class Target(NamedTuple):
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
    gamma: float | None = None
    """The exponent of a pure power in place of `curve`, for the kernel for tensors alone."""


def in_precision(numbers: Any, precision: Precision) -> Any:
    """Nested numbers as nested tuples of one float type, so that they widen no float32."""
    if isinstance(numbers, (float, int)):
        return precision(numbers)
    if isinstance(numbers, np.ndarray) and numbers.ndim == 2:  # faster than number by number
        return tuple(map(tuple, numbers.astype(precision)))
    return tuple(in_precision(part, precision) for part in numbers)


@lru_cache(maxsize=128)
def encoding(colourspace: str, scale: str, white: White = D65_xyY) -> Encoding:
    """How to read one of `COLOURSPACES` under a domain-range scale.

    This calls no host function: their results depend on the global scale and dtype, and changing
    those even briefly would disturb other threads.
    """
    gain = 1 / unit(scale)
    if colourspace == "CIE Lab":  # It is relative to its white, so the white's Y drops out.
        gain = 100.0 if scale == "1" else 1.0
        return Encoding((gain, gain, gain), "Lab", XYZ_to_LMS(white) * white_XYZ(white))
    if colourspace == "CIE XYZ":
        return Encoding((gain, gain, gain), None, XYZ_to_LMS(white) / white[2])
    applies_model = not colourspace.endswith("+")
    if colourspace.startswith("Oklch"):
        return Encoding((gain, gain, tau / full_turn(scale)), "polar", None, applies_model)
    return Encoding((gain, gain, gain), None, None, applies_model)
