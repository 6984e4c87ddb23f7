"""Read all 16 bits of a colour PNG or TIFF, of which Pillow keeps the high bytes.

The file is decoded again as if it had the other byte order, which gives the low bytes.
"""

import sys
from typing import Any, NamedTuple

import numpy as np

from ..._engine.hints import Array
from . import files
from .exif import UPRIGHT, orientation_of, reoriented

WHITE_CODE = 65535
_OTHER_ORDER = {"B": "L", "L": "B", "N": "B" if sys.byteorder == "little" else "L"}


class _Decoded(NamedTuple):
    """A file's pixels as RGB or RGBA."""

    codes: Array
    orientation: int
    as_loaded: Array | None = None
    """The 8 bits that Pillow loads, unless they are just the high bytes."""


def read(name: str, image: Any) -> Array | None:
    """The codes of the image's file, or None if the image has been changed, as by painting.

    Call this before loading the image, which may close that file.
    """
    if image.format not in ("PNG", "TIFF"):
        raise ValueError(
            f'"{name}" is a {image.format} file of over 8 bits, of which Pillow keeps 8. Read it '
            f"as an array with another library, or pass np.asarray({name}) if 8 bits will do."
        )
    if image.format == "PNG" and files.frame_of(image) > 0:
        raise ValueError(
            f'"{name}" is a later frame of a 16-bit animation, of which Pillow keeps 8 bits. Save '
            "each frame as a PNG of its own, with a program that keeps its depth and colour tags."
        )
    could_be_changed = files.is_loaded(image)
    try:
        decoded = files.remembered(image, _decode)
    except files.UNREADABLE as error:
        raise ValueError(
            f'"{name}" has 16 bits, of which Pillow keeps 8, and its file can no longer give the '
            "rest. Open it again, and pass it while the file is open."
        ) from error
    if decoded is None:
        return None
    codes, orientation, as_loaded = decoded
    if not could_be_changed:
        return codes
    if as_loaded is None:
        as_loaded = codes >> 8
    if orientation > UPRIGHT >= orientation_of(image):  # It was turned upright in place.
        codes, as_loaded = (reoriented(x, orientation, UPRIGHT) for x in (codes, as_loaded))
    return codes if np.array_equal(np.asarray(image), as_loaded) else None


def _decode(image: Any) -> _Decoded | None:
    """None if the image no longer has the size or the mode of its file."""
    with files.file_of(image) as file:

        def unpacked(raw_mode: str) -> Array:
            again = files.reopen(image, file)
            files.set_raw_mode(again, raw_mode)
            return np.asarray(again)

        original = files.reopen(image, file)
        if files.is_reshaped(image, original):
            return None
        own_mode = files.raw_mode(original)
        straight = own_mode.replace("RGBa", "RGBA")
        high = None if straight == own_mode else unpacked(straight)
        if own_mode == "LA;16B":  # Pillow has no other order for it, but it is just four bytes.
            low = unpacked("RGBA")[..., [1, 1, 1, 3]]
        else:
            low = unpacked(straight[:-1] + _OTHER_ORDER[straight[-1]])
        if files.is_loaded(image):  # It may have been painted on.
            original.load()
        else:
            original = image

    files.load(original)
    as_loaded, orientation = np.asarray(original), orientation_of(original)
    codes = np.left_shift(as_loaded if high is None else high, 8, dtype=np.uint16)
    codes |= low
    if high is not None:
        return _Decoded(_with_straight_alpha(codes), orientation, as_loaded)
    return _Decoded(codes, orientation)


def _with_straight_alpha(premultiplied: Array) -> Array:
    alpha = premultiplied[..., 3:]
    RGB = np.rint(premultiplied[..., :3] * (WHITE_CODE / np.maximum(alpha, 1)))
    return np.dstack([np.minimum(RGB, WHITE_CODE).astype(np.uint16), alpha])
