"""RGB as people hold it, Pillow images and hex strings, as arrays of code values."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._input import as_array, is_numeric

_HEX = re.compile(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})", re.ASCII | re.IGNORECASE)
# Pillow turns these into RGB or RGBA with no loss and no guess.
_EXACT_MODES = ("1", "L", "LA", "P", "PA", "RGB", "RGBA", "RGBX")
_REMEDIES = {
    "CMYK": "convert it to RGB through its profile, with PIL.ImageCms.profileToProfile",
    "LAB": "convert it to RGB with PIL.ImageCms",
    "I": "pass an array of shape (..., 3), with bit_depth=",
    "F": "pass an array of shape (..., 3), on 0 to 1",
    "La": 'call its convert("LA") first',
    "RGBa": 'call its convert("RGBA") first',
}


class Source(NamedTuple):
    """An argument as an array, and what the argument said about itself."""

    array: NDArray[Any]
    origin: str = ""
    """What it was, for messages, if it can only be RGB."""
    is_hex: bool = False
    profiles: tuple[bytes, ...] = ()


def load(name: str, value: Any) -> Source:
    """Read any argument. An image or hex comes out as RGB or RGBA code values."""
    if is_numeric(value):
        return Source(value)
    images = []

    def read_image(name: str, image: Any) -> NDArray[Any]:
        images.append(image)
        return _pixels(name, image)

    array = as_array(name, value, read_image)
    if len({image.mode.startswith("I;16") for image in images}) > 1:
        modes = ", ".join(sorted({image.mode for image in images}))
        raise ValueError(f'"{name}" mixes 8-bit and 16-bit Pillow images, of modes {modes}.')
    if images:
        profiles = tuple(filter(None, (image.info.get("icc_profile") for image in images)))
        return Source(array, f"a Pillow image of mode {images[0].mode}", profiles=profiles)
    if array.dtype.kind in "UTO":
        texts = array.ravel().tolist()
        if any(isinstance(text, str) and text.lstrip().startswith("#") for text in texts):
            return Source(_codes(name, texts).reshape(*array.shape, -1), "hex text", is_hex=True)
    return Source(array)


def _pixels(name: str, image: Any) -> NDArray[Any]:
    # A palette or a single colour can be marked transparent, whatever the mode.
    has_alpha = image.mode.endswith("A") or "transparency" in image.info
    has_alpha = has_alpha or (image.mode == "P" and image.has_transparency_data)
    if image.mode in _EXACT_MODES:
        mode = "RGBA" if has_alpha else "RGB"
        return np.asarray(image if image.mode == mode else image.convert(mode))
    if image.mode.startswith("I;16") and not has_alpha:
        grey = np.asarray(image)
        return np.broadcast_to(grey[..., None], (*grey.shape, 3))
    default = "pass an RGBA array" if image.mode[0] == "I" else 'call its convert("RGB") first'
    raise ValueError(
        f'"{name}" is a Pillow image of mode {image.mode}, which cannot be read as it is: '
        f"{_REMEDIES.get(image.mode, default)}."
    )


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
