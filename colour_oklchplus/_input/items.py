"""The records of a loaded argument: its arrays, and what each says of its depth and colourspace."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._engine.colourspaces.encoding import Space
from .._engine.hints import Array, Tensor
from .._engine.libraries import is_tensor, namespace
from .checks.ranges import extent, pieces
from .images.pillow import ImageFacts
from .labels import NO_LABELS, Labels

HEX = "hex text"


class Item(NamedTuple):
    """An array, tensor, image or hex as numbers, and what it says of itself."""

    name: str
    array: Array | Tensor
    dtype: Any
    """As given. An array with gaps is held as floats."""
    is_integer: bool
    white_code: int | None
    """The code value of white, or None for values on the domain-range scale."""
    origin: str = ""
    """For an image or hex, which can only be RGB, its description for messages. Otherwise ""."""
    image: ImageFacts | None = None
    labels: Labels = NO_LABELS
    has_stated_depth: bool = False
    """Whether the user gave its depth. A file of 16 bits often holds fewer."""
    space: Space = "CIE Lab"
    """What it is read in, once that is settled."""

    @property
    def columns(self) -> tuple[Any, ...]:
        """The labels of its channels, if it has any. Those of hex label whole colours."""
        return () if self.origin else self.labels.channels

    def with_white_code(self, white_code: int) -> "Item":
        """Apply the option `bit_depth`, if the item holds integers that could be that deep."""
        if not self.is_integer or self.origin == HEX:
            return self
        rule = f"With bit_depth={white_code.bit_length()}, code values are 0 to {white_code}"
        xp = namespace(self.array) if is_tensor(self.array) else np
        if xp.iinfo(self.dtype).max < white_code:
            if self.origin:  # An image knows its own depth, so the option is for the other item.
                return self
            raise ValueError(f'{rule}, which "{self.name}" cannot hold in {self.dtype}.')
        array = self.array
        if not is_tensor(array):
            full = self.white_code or 0
            if array.shape[-1] == 4 and full > white_code and self.is_opaque(full):
                array = array[..., :3]  # A converter fills alpha, whatever the colours' depth.
            low, high = extent(array)
            if low < 0 or high > white_code:
                raise ValueError(f'{rule}, but "{self.name}" holds {low if low < 0 else high:g}.')
        return self._replace(array=array, white_code=white_code, has_stated_depth=True)

    def is_opaque(self, white: float) -> bool:
        """Whether alpha is full throughout. `white` is that of the domain-range scale."""
        return all(
            (piece[..., 3] == (self.white_code or white)).all() for piece in pieces(self.array)
        )


class Argument(NamedTuple):
    """The items of one argument. There are several if it is a list of unlike things."""

    items: list[Item]
    shape: tuple[int, ...]
    """Without the channels."""
    places: Array | None = None
    """The flat index of each colour of each item in turn, or None if they are in order."""

    def join(self, arrays: Sequence[Array | Tensor]) -> Array | Tensor:
        """One array of the argument's shape, from an array for each item."""
        first = arrays[0]
        if len(arrays) == 1 and first.shape[:-1] == self.shape:
            return first
        channels = first.shape[-1]
        rows = [array.reshape(-1, channels) for array in arrays]
        joined = rows[0] if len(rows) == 1 else np.concatenate(rows)
        if self.places is not None:
            joined[self.places] = joined.copy()
        return joined.reshape(*self.shape, channels)

    def as_one_array(self) -> Array | Tensor:
        """The items' values, for a space in which their depths mean nothing."""
        return self.join([item.array for item in self.items])


def items_of(arguments: Mapping[str, Argument]) -> list[Item]:
    """The items of all the arguments, in order."""
    return [item for argument in arguments.values() for item in argument.items]
