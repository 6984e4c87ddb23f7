"""Describe a colourspace as the few steps that lead from it to Oklab+, or back."""

from collections.abc import Callable
from functools import lru_cache
from math import tau
from typing import Any, Literal, NamedTuple

import numpy as np
from colour.adaptation import CAT_BRADFORD
from numpy.typing import ArrayLike, NDArray

from .. import _host
from .blocks import Index
from .gamut import Gamut

Floats = NDArray[np.float64]
White = tuple[float, float, float]

COLOURSPACES = ("CIE Lab", "CIE XYZ", "Oklab", "Oklch", "Oklab+", "Oklch+")
D65 = (0.3127, 0.3290, 1.0)
"""As xyY."""

# CIE Lab's cube has a straight foot. Every path takes the host's steps in the host's order,
# because near black a different rounding is magnified by the cube root and then by α.
LAB_KNEE, LAB_BLACK, LAB_SLOPE = 24 / 116, 16 / 116, 108 / 841
# The host decodes sRGB with the knee of its own encoding function, not with 0.04045.
SRGB_LINEAR_KNEE = 0.0031308
SRGB_KNEE = SRGB_LINEAR_KNEE * 12.92


class Encoding(NamedTuple):
    """The steps in: `unpack`, multiply by `gain`, undo `curve`, then `to_LMS`, then the model."""

    gain: tuple[float, float, float] = (1.0, 1.0, 1.0)
    curve: Literal["Lab", "sRGB", "polar"] | None = None
    to_LMS: Floats | None = None
    """With the white and its adaptation folded in; None if the values are Oklab or Oklab+."""
    is_Oklabplus: bool = False
    table: NDArray[Any] | None = None
    """Linear light for each code value, plus 256 times any alpha, in place of `gain` and `curve`.
    It has a row for each channel, or one for all."""
    unpack: Callable[[NDArray[Any]], Floats] | None = None
    """What neither a kernel nor a table knows, run on each block first: compositing, and curves."""


class Operand(NamedTuple):
    """An array of shape (..., 3), or (..., 4) with alpha, and how to read it."""

    array: NDArray[Any]
    encoding: Encoding

    @property
    def shape(self) -> tuple[int, ...]:
        """Without the channels."""
        return self.array.shape[:-1]

    def ready(self, shape: tuple[int, ...], precision: type) -> "Operand":
        """The operand broadcast to `shape` colours, with its table in the kernel's precision."""
        array, steps = self
        if array.shape[:-1] != shape:
            array = np.broadcast_to(array, (*shape, array.shape[-1]))
        if steps.table is not None and steps.table.dtype != precision:
            steps = steps._replace(table=steps.table.astype(precision))
        return self if array is self.array and steps is self.encoding else Operand(array, steps)

    def block(self, index: Index) -> "Operand":
        """One block, as a row for each colour."""
        return Operand(self.array[index].reshape(-1, self.array.shape[-1]), self.encoding)

    def take(self, rows: NDArray[np.intp]) -> "Operand":
        """Some rows of a block."""
        return Operand(self.array.take(rows, axis=0), self.encoding)

    def unpacked(self, precision: type) -> "Operand":
        """A block, brought to where a kernel takes over, and rounded as a table would be."""
        if self.encoding.unpack is None:
            return self
        return Operand(
            self.encoding.unpack(self.array).astype(precision, copy=False), self.encoding
        )


class Target(NamedTuple):
    """The steps out: the model's inverse, `from_LMS`, `gamut`, `curve` or `pack`, and `gain`."""

    gain: float = 1.0
    from_LMS: Floats | None = None
    """None to stop at Oklab."""
    curve: Literal["sRGB"] | None = None
    pack: Callable[[Floats], Floats] | None = None
    """One of the host's other curves."""
    gamut: Gamut | None = None
    is_clipped: bool = False
    """To 0 and `gain`, at the very end."""


def cast(numbers: Any, F: Any) -> Any:
    """Nested numbers as tuples of the float type `F`, so that they widen nothing."""
    if isinstance(numbers, np.ndarray) and numbers.ndim == 2:
        return tuple(map(tuple, numbers.astype(F)))
    return F(numbers) if isinstance(numbers, (float, int)) else tuple(cast(x, F) for x in numbers)


def unit(scale: str) -> float:
    """What a quantity of reference scale 1 counts up to, under a domain-range scale."""
    return 100.0 if scale == "100" else 1.0


def full_turn(scale: str) -> float:
    """What hue counts up to, under a domain-range scale."""
    return {"1": 1, "100": 100}.get(scale, 360)


@lru_cache(maxsize=128)
def encoding(colourspace: str, scale: str, white: White = D65) -> Encoding:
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
    is_Oklabplus = colourspace.endswith("+")
    if colourspace.startswith("Oklch"):
        return Encoding((gain, gain, tau / full_turn(scale)), "polar", None, is_Oklabplus)
    return Encoding((gain, gain, gain), None, None, is_Oklabplus)


def Lab_to_ratios(Lab: Floats) -> Floats:
    """CIE Lab on 0 to 100 to XYZ over its white, whatever the domain-range scale."""
    L, a, b = np.moveaxis(Lab, -1, 0)
    f = (L + 16) / 116
    roots: Floats = np.stack([a / 500 + f, f, f - b / 200], axis=-1)
    return np.asarray(np.where(roots > LAB_KNEE, roots**3, (roots - LAB_BLACK) * LAB_SLOPE))


def white_XYZ(white: ArrayLike) -> Floats:
    """The XYZ at Y = 1 of whites given as xy or xyY."""
    x, y = np.moveaxis(np.asarray(white, np.float64), -1, 0)[:2]
    return np.stack([x / y, np.ones_like(y), (1 - x - y) / y], axis=-1)


def adaptation(white: ArrayLike) -> Floats:
    """Bradford's matrix from each of the whites to D65."""
    cones = white_XYZ(white) @ CAT_BRADFORD.T
    if (cones <= 0).any():
        raise ValueError(f'"illuminant" {white!s} is too far from a white for Bradford adaptation.')
    gains = CAT_BRADFORD @ white_XYZ(D65) / cones
    return np.asarray(np.linalg.solve(CAT_BRADFORD, gains[..., None] * CAT_BRADFORD), np.float64)


def XYZ_to_LMS(white: tuple[float, ...]) -> Floats:
    """From XYZ under `white` to Oklab's cone responses."""
    return _host.XYZ_TO_LMS if white[:2] == D65[:2] else _host.XYZ_TO_LMS @ adaptation(white)
