"""Read each array, tensor, image or hex once, into a record with its depth and colourspace."""

from collections.abc import Mapping
from numbers import Number
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._engine.colourspaces.encoding import Space
from .._engine.hints import Array, Tensor
from .._engine.libraries import is_tensor, namespace
from . import tensors
from .arrays import HEX_DIGITS, as_array, as_numbers, holds
from .images import pillow
from .images.declared import Declared
from .images.pillow import image_classes
from .ranges import extent, pieces

HEX = "hex text"
# The missing values of Python, NumPy and pandas, as text. NumPy makes text of NaN in a list of hex.
_MISSING_VALUES = ("", "None", "nan", "<NA>")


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
    declared: Declared | None = None
    orientation: int = 0
    """EXIF's number for an image, and 0 for anything else."""
    warnings: tuple[str, ...] = ()
    has_stated_depth: bool = False
    """Whether the user gave its depth."""
    space: Space = "CIE Lab"
    """What it is read in, once that is settled."""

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
        if not is_tensor(self.array):
            low, high = extent(self.array)
            if low < 0 or high > white_code:
                raise ValueError(f'{rule}, but "{self.name}" holds {low if low < 0 else high:g}.')
        return self._replace(white_code=white_code, has_stated_depth=True)

    def is_opaque(self, white: float) -> bool:
        """Whether alpha is full throughout. `white` is that of the domain-range scale."""
        return all(
            (piece[..., 3] == (self.white_code or white)).all() for piece in pieces(self.array)
        )


class Argument(NamedTuple):
    """The items of one argument, in order. There are several if it is a list of unlike things."""

    items: list[Item]
    shape: tuple[int, ...]
    """Without the channels."""


def items_of(arguments: Mapping[str, Argument]) -> list[Item]:
    """The items of all the arguments, in order."""
    return [item for argument in arguments.values() for item in argument.items]


def load(name: str, value: Any) -> Argument:
    """Read any argument. An image or hex comes out as RGB or RGBA code values."""
    if not _is_mixed(value):
        item = _item(name, value)
        return Argument([item], tuple(item.array.shape[:-1]))
    parts = [load(name, as_array(name, part) if is_tensor(part) else part) for part in value]
    if len(shapes := {part.shape for part in parts}) > 1:
        raise ValueError(
            f'"{name}" is not a rectangular array: it holds sizes {sorted(shapes)}. Make a call '
            "for each item, or resize them to one size."
        )
    return Argument([item for part in parts for item in part.items], (len(parts), *shapes.pop()))


def _is_mixed(value: Any) -> bool:
    """Whether stacking a list would lose what its images, or the dtypes of its arrays, say."""
    if not holds(value, (np.ndarray, *image_classes())):
        return False
    first = next(iter(value))
    if not isinstance(first, np.ndarray):
        return not isinstance(first, Number)
    kinds = {(x.dtype, x.shape) if isinstance(x, np.ndarray) else None for x in value}
    return first.ndim > 0 and len(kinds) > 1


def _item(name: str, value: Any) -> Item:
    """Read one tensor, one image, or one array of numbers or of hex."""
    if is_tensor(value):
        tensors.check_real(name, value)
        is_integer = namespace(value).isdtype(value.dtype, "integral")
        return Item(name, value, value.dtype, is_integer, tensors.white_code_of_dtype(value))
    if isinstance(value, image_classes()):
        pixels = pillow.read(name, value)
        return Item(
            name,
            pixels.array,
            pixels.array.dtype,
            is_integer=True,
            white_code=pixels.white_code,
            origin=pillow.describe(value),
            declared=pixels.declared,
            orientation=pixels.orientation,
            warnings=pixels.warnings,
        )
    array, origin = as_array(name, value), ""
    if array.dtype.kind in "UTO":
        texts = array.ravel().tolist()
        if any(isinstance(text, str) and text.lstrip().startswith("#") for text in texts):
            array, origin = _codes(name, texts, array.shape), HEX
    white_code = None
    if array.dtype.kind == "u" and array.itemsize <= 2:  # uint8 and uint16 are code values.
        white_code = 256**array.itemsize - 1
    is_integer = array.dtype.kind in "iu"
    return Item(name, as_numbers(name, array), array.dtype, is_integer, white_code, origin)


def _codes(name: str, texts: list[Any], shape: tuple[int, ...]) -> NDArray[np.uint8]:
    """The hex strings of an array of `shape` as code values, with alpha for all if any has it.

    The host's `HEX_to_RGB` takes no alpha, and reads "#fff" as 15 of 255.
    """
    rows = []
    for index, text in enumerate(texts):
        if isinstance(text, str):
            text = text.strip()
        if not (isinstance(text, str) and text.startswith("#") and HEX_DIGITS.fullmatch(text, 1)):
            raise _not_hex(name, text, np.unravel_index(index, shape))
        digits = text[1:] if len(text) > 5 else "".join(digit * 2 for digit in text[1:])
        rows.append(bytes.fromhex(digits))
    width = max(map(len, rows))
    codes = np.frombuffer(b"".join(row.ljust(width, b"\xff") for row in rows), np.uint8)
    return codes.reshape(*shape, width)


def _not_hex(name: str, value: Any, position: tuple[np.intp, ...]) -> ValueError:
    """The error for a value among hex strings. A single string has an empty `position`."""
    message = f'"{name}" holds {value!r}, which is not hex such as "#1e90ff".'
    if position:
        message += f" It is at position {list(map(int, position))}, counting from 0."
    if str(value) in _MISSING_VALUES:
        message += (
            " Missing values are read as NaN only among numbers, so drop those rows from all the "
            "colours first."
        )
    return ValueError(message)
