"""Read a Pillow image as an array of RGB or RGBA code values.

Pillow leaves some steps to its caller, such as applying a transparent colour, and this module takes
them. It also warns of what Pillow drops, such as the low byte of 16-bit RGB.
"""

import sys
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..._engine.hints import Array
from ..usage_warning import warn
from . import files
from .declared import Declared, declared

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
_BITS, _PHOTOMETRIC, _ORIENTATION, _SAMPLE_FORMAT = 258, 262, 274, 339  # TIFF's and EXIF's tags
_WHITE_IS_ZERO, _SIGNED_INTEGER = 0, 2  # values of the second and the last of them


class ImageFacts(NamedTuple):
    """What an image says beside its pixels."""

    declared: Declared | None
    orientation: int


def image_classes() -> tuple[type[Any], ...]:
    """Pillow's class of images, if anything has imported it."""
    module = sys.modules.get("PIL.Image")
    return (module.Image,) if module else ()


def describe(image: Any) -> str:
    """What an image is, for messages."""
    return f"a Pillow image of mode {image.mode}"


def read(name: str, image: Any) -> tuple[Array, int, ImageFacts]:
    """The current frame as it is stored, the code value of white, and the image's facts."""
    if not (_is_deep_grey(image) or image.mode in _EXACT_MODES):
        remedy = _REMEDIES.get(image.mode, 'call its convert("RGB") first')
        raise ValueError(f'"{name}" is {describe(image)}, which cannot be read as it is: {remedy}.')
    with files.stream_kept(image):
        stored_bits, info = files.read_header(image)
        bits = max(_TIFF_tags(image).get(_BITS, ()), default=0) or stored_bits
        warnings = _warnings_of_losses(image, bits)
        array, white_code = _code_values(image, bits, info)
        orientation = _orientation(image)

    if array.shape[-1] == 3 and info.get("transparency") is not None:
        key = _transparent_colour(image, bits, info["transparency"])
        is_shown = (array != key).any(axis=-1)
        is_depth_known = bits or _is_deep_grey(image)
        if not is_depth_known and is_shown.all() and _is_of_other_depth(key, array):
            warnings.append(
                f"has the transparent colour {key.tolist()}, which seems to be of another depth "
                "and is ignored. Pass the image just as Image.open returns it."
            )
        # When convert("RGB") or convert("L") drops a palette's alpha, it leaves the colour of the
        # transparent index in `info`. So in those modes, only a file's own colour is heeded.
        if image.format or image.mode not in ("RGB", "L"):
            array = np.dstack([array, is_shown * array.dtype.type(white_code)])
    for warning in warnings:
        warn(f'"{name}" {warning}')
    return array, white_code, ImageFacts(declared(info), orientation)


def _is_deep_grey(image: Any) -> bool:
    """Whether the image is in one of the 16-bit modes, which Pillow has for grey alone."""
    return bool(image.mode.startswith("I;16"))


def _TIFF_tags(image: Any) -> Any:
    return getattr(image, "tag_v2", {})


def _warnings_of_losses(image: Any, bits: int) -> list[str]:
    """What the file holds that will not be read."""
    warnings = []
    if _is_animated(image):
        warning = (
            "has several frames, and only its current one is read. Pass its copy() for that one, "
            "or PIL.ImageSequence.all_frames(image) for all."
        )
        if image.format == "TIFF" and "icc_profile" in image.info:
            warning += (
                " A copy of an untagged page gets an earlier page's profile: remove that with "
                'copy.info.pop("icc_profile").'
            )
        warnings.append(warning)
    if bits > 8 and not _is_deep_grey(image):
        warnings.append(
            f"is a {bits}-bit file, of which Pillow keeps 8 bits. Read it as an array with another "
            "library, or pass its copy() if 8 bits will do."
        )
    if _SIGNED_INTEGER in _TIFF_tags(image).get(_SAMPLE_FORMAT, ()):
        warnings.append(
            "holds signed values, which Pillow reads as unsigned. Pass an array instead."
        )
    return warnings


def _code_values(image: Any, bits: int, info: dict[Any, Any]) -> tuple[Array, int]:
    """The pixels as RGB or RGBA, and the code value of white."""
    if not _is_deep_grey(image):
        image.load()  # This reads any text that follows the pixels.
        if isinstance(image.info.get("transparency"), str):  # Pillow could not convert it.
            image = image.copy()
            image.info = dict(info)
        has_alpha = image.mode.endswith("A") or (image.mode == "P" and image.has_transparency_data)
        mode = "RGBA" if has_alpha else "RGB"
        return np.asarray(image if image.mode == mode else image.convert(mode)), 255
    white_code = 4095 if bits == 12 else 65535
    grey = np.asarray(image)
    if _TIFF_tags(image).get(_PHOTOMETRIC) == _WHITE_IS_ZERO:  # Pillow inverts only up to 8 bits.
        grey = white_code - grey
    return np.broadcast_to(grey[..., None], (*grey.shape, 3)), white_code


def _transparent_colour(image: Any, bits: int, stored: Any) -> Array:
    """The colour that the file marks as transparent, on the scale of the pixels.

    Pillow scales the pixels to 8 bits, but leaves this colour as the file has it.
    """
    key: Array = np.asarray(stored)
    if image.mode == "1":
        return 255 * (key > 0)
    if not bits or _is_deep_grey(image):
        return key
    if bits < 8:
        return np.asarray(key * 255 // (2**bits - 1))
    return key >> (bits - 8)


def _is_animated(image: Any) -> bool:
    """Whether there are more frames. A camera JPEG's previews and a PSD's layers do not count."""
    with suppress(*files.UNREADABLE):
        return image.format not in ("MPO", "PSD") and bool(image.is_animated)
    return False


def _is_of_other_depth(key: Array, array: Array) -> bool:
    """Whether a transparent colour has 16 bits, or could have the 2 or 4 of the pixels' source."""
    if key.max() > 255:
        return True
    # Values of 2 or 4 bits are all multiples of 17 once they are scaled to 8.
    return bool(key.ndim == 0 and 0 < key < 16 and not (array % 17).any())


def _orientation(image: Any) -> int:
    """EXIF's orientation, from 1 to 8. Call this after loading, which turns a TIFF upright."""
    with suppress(TypeError, *files.UNREADABLE):  # The first is for text that is named "exif".
        orientation = image.getexif().get(_ORIENTATION)
        return int(orientation) if orientation in range(1, 9) else 1
    return 1
