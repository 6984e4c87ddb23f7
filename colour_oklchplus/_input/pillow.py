"""A Pillow image as an array of code values."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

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


def pixels(name: str, image: Any) -> NDArray[Any]:
    """RGB or RGBA."""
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
