"""Read all 16 bits of a colour PNG or TIFF, of which Pillow keeps the high bytes.

The file is decoded again as if it had the other byte order, which gives the low bytes.
"""

import sys
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np

from ..._engine.hints import Array
from . import files
from .exif import UPRIGHT, orientation_of, reoriented

WHITE_CODE = 65535
_OTHER_ORDER = {"B": "L", "L": "B", "N": "B" if sys.byteorder == "little" else "L"}


class Decoded(NamedTuple):
    """A file's pixels as RGB or RGBA."""

    codes: Array
    checksum: int
    """Of the 8 bits that Pillow loads."""
    orientation: int


def decode(name: str, image: Any) -> Decoded:
    """The pixels of the image's file. Call this before loading the image, which may close that."""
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
    try:
        return files.remembered(image, _decode)
    except files.UNREADABLE as error:
        raise ValueError(
            f'"{name}" has 16 bits, of which Pillow keeps 8, and its file can no longer give the '
            "rest. Open it again, and pass it while the file is open."
        ) from error


def codes_if_unchanged(image: Any, pixels: Array, decoded: Decoded) -> Array | None:
    """The file's codes, or None if the image's `pixels` have been changed, as by painting."""
    codes = decoded.codes
    if decoded.orientation > UPRIGHT >= orientation_of(image):  # It was turned upright in place.
        pixels = reoriented(pixels, UPRIGHT, decoded.orientation)
        codes = reoriented(codes, decoded.orientation, UPRIGHT)
    return codes if crc32(np.ascontiguousarray(pixels).data) == decoded.checksum else None


def _decode(image: Any) -> Decoded:
    with files.file_of(image) as file:

        def unpacked(raw_mode: str) -> tuple[Array, int]:
            again = files.reopen(image, file)
            files.set_raw_mode(again, raw_mode)
            return np.asarray(again), orientation_of(again)

        own_mode = files.raw_mode(files.reopen(image, file))
        as_loaded, orientation = unpacked(own_mode)
        straight = own_mode.replace("RGBa", "RGBA")
        high = as_loaded if straight == own_mode else unpacked(straight)[0]
        if own_mode == "LA;16B":  # Pillow has no other order for it, but it is just four bytes.
            low = unpacked("RGBA")[0][..., [1, 1, 1, 3]]
        else:
            low, _ = unpacked(straight[:-1] + _OTHER_ORDER[straight[-1]])

    codes = high.astype(np.uint16) << 8 | low
    if straight != own_mode:
        codes = _with_straight_alpha(codes)
    return Decoded(codes, crc32(as_loaded.data), orientation)


def _with_straight_alpha(premultiplied: Array) -> Array:
    alpha = premultiplied[..., 3:]
    RGB = np.rint(premultiplied[..., :3] * (WHITE_CODE / np.maximum(alpha, 1)))
    return np.dstack([np.minimum(RGB, WHITE_CODE).astype(np.uint16), alpha])
