"""Read an argument, once, into a record that carries its own depth."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import as_array, as_numbers
from .pillow import pixels
from .ranges import extent

_HEX = re.compile(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})", re.ASCII | re.IGNORECASE)
HEX = "hex text"


class Item(NamedTuple):
    """An array, image or hex as numbers, and what it says of itself."""

    name: str
    array: NDArray[Any]
    dtype: np.dtype[Any]
    """As given. An array with gaps is held as floats."""
    peak: int
    """The code value of white, or 0 for values on the domain-range scale."""
    origin: str = ""
    """What it was, for messages, if it can only be RGB."""
    profiles: tuple[bytes, ...] = ()
    is_stated: bool = False
    """Whether the user gave its depth."""

    def with_peak(self, peak: int) -> "Item":
        """The item under the option `bit_depth`, which is for integers that are not hex."""
        if not peak or self.dtype.kind not in "iu" or self.origin == HEX:
            return self
        said = f"With bit_depth={peak.bit_length()}, code values are 0 to {peak}"
        if np.iinfo(self.dtype).max < peak:
            raise ValueError(f'{said}, which "{self.name}" cannot hold in {self.dtype}.')
        low, high = extent(self.array)
        if low < 0 or high > peak:
            raise ValueError(f'{said}, but "{self.name}" holds {low if low < 0 else high:g}.')
        return self._replace(peak=peak, is_stated=True)


def load(name: str, value: Any) -> Item:
    """Read any argument. An image or hex comes out as RGB or RGBA code values."""
    images, origin = [], ""

    def read_image(name: str, image: Any) -> NDArray[Any]:
        images.append(image)
        return pixels(name, image)

    array = as_array(name, value, read_image)
    if len({image.mode.startswith("I;16") for image in images}) > 1:
        modes = ", ".join(sorted({image.mode for image in images}))
        raise ValueError(f'"{name}" mixes 8-bit and 16-bit Pillow images, of modes {modes}.')
    if images:
        origin = f"a Pillow image of mode {images[0].mode}"
    elif array.dtype.kind in "UTO":
        texts = array.ravel().tolist()
        if any(isinstance(text, str) and text.lstrip().startswith("#") for text in texts):
            array, origin = _codes(name, texts).reshape(*array.shape, -1), HEX
    # uint8 and uint16 are code values with no more said.
    peak = (1 << 8 * array.itemsize) - 1 if array.dtype.kind == "u" and array.itemsize <= 2 else 0
    profiles = tuple(filter(None, (image.info.get("icc_profile") for image in images)))
    return Item(name, as_numbers(name, array), array.dtype, peak, origin, profiles)


def _codes(name: str, texts: list[Any]) -> NDArray[np.uint8]:
    """The host's `HEX_to_RGB` takes no alpha, and reads "#fff" as 15 of 255."""
    rows = []
    for text in texts:
        if not (isinstance(text, str) and _HEX.fullmatch(text := text.strip())):
            raise ValueError(f'"{name}" holds {text!r}, which is not hex such as "#1e90ff".')
        digits = text[1:] if len(text) > 5 else "".join(digit * 2 for digit in text[1:])
        rows.append(bytes.fromhex(digits))
    width = max(map(len, rows))
    return np.frombuffer(b"".join(row.ljust(width, b"\xff") for row in rows), np.uint8)
