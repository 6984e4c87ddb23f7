"""What an image's file says that Pillow drops or mixes up. This holds our use of its internals.

The file may be a stream that the user's other code shares. So its position is kept, and only one
of our threads uses it at a time.
"""

import io
import os
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from ..._engine.locks import fork_safe_lock

UNREADABLE = (AttributeError, EOFError, OSError, SyntaxError, ValueError, struct.error)
"""What a file that has been closed, moved or damaged raises."""

# The header of a PPM or SGI file is within this, unless it has very long comments.
HEADER_BYTES = 65536
_TIFF_PROFILE_TAG = 34675
# Unlike an entry in `info`, this is not passed on to a copy, a conversion or a saved file.
_HEADER_ATTRIBUTE = "_oklchplus_header"
# Each stream has one of these by its address, so that most threads decode different files at once.
_LOCKS = [fork_safe_lock() for _ in range(31)]


class Header(NamedTuple):
    """The facts about an image's current frame."""

    bits: int
    """In one sample of a PNG, PPM or SGI file, and 0 if that is not known."""
    info: dict[Any, Any]
    """Pillow's `info` without text or stale entries, and with PNG's cICP as "cicp"."""


@contextmanager
def stream_kept(image: Any) -> Iterator[None]:
    """Lock the image's stream, and afterwards put its position back, unless it is an animated PNG.

    So a user's stream has the same position after a call as before it.
    """
    stream, position = _stream(image), None
    with _LOCKS[id(image if stream is None else stream) % len(_LOCKS)]:
        # Pillow reads the next frame of an animated PNG from where it left the stream.
        if not (image.format == "PNG" and getattr(image, "is_animated", False)):
            with suppress(*UNREADABLE):
                position = stream.tell()
        try:
            yield
        finally:
            if position is not None:
                with suppress(*UNREADABLE):  # Pillow closes a file that it opened itself.
                    stream.seek(position)


def read_header(image: Any) -> Header:
    """The header. What the file says is read once, and then stays with the image.

    So cICP is lost in silence if, before we first get the image, its stream was closed, its file
    was changed or deleted, or its size or mode was changed in place, as by `thumbnail`. A copy, a
    crop or a conversion has no file, and so no cICP, depth or TIFF tags, such as the one which says
    that 0 is white.
    """
    # Pillow stores a PNG's text under its own keyword, which may be "gamma" or "transparency".
    info = {key: value for key, value in image.info.items() if not isinstance(value, str)}
    if has_stale_profile(image):
        del info["icc_profile"]
    if image.format not in ("PNG", "PPM", "SGI"):
        return Header(0, info)
    if not hasattr(image, _HEADER_ATTRIBUTE):
        setattr(image, _HEADER_ATTRIBUTE, _header_of_file(image))
    bits, stored = getattr(image, _HEADER_ATTRIBUTE)
    hidden_by_text = image.info.keys() - info.keys()
    info |= {key: value for key, value in stored.items() if key in hidden_by_text or key == "cicp"}
    return Header(bits, info)


def has_stale_profile(image: Any) -> bool:
    """Whether the profile in `info` is another page's. Pillow keeps it for an untagged page."""
    if image.format != "TIFF" or "icc_profile" not in image.info:
        return False
    return bool(image.is_animated) and _TIFF_PROFILE_TAG not in image.tag_v2


def _header_of_file(image: Any) -> Header:
    """Pillow drops the depth when it loads, and never reads cICP, so the file is opened again."""
    from PIL import Image

    with suppress(*UNREADABLE):
        if image.format == "PNG":
            data, code_points = _PNG_header_without_text(image)
        else:
            data, code_points = _read_at(image, 0, HEADER_BYTES), None
        with Image.open(io.BytesIO(data)) as again:
            # The file may have changed since, and the image may have been turned upright in place.
            if again.mode == image.mode and sorted(again.size) == sorted(image.size):
                cICP = {"cicp": code_points} if code_points else {}
                return Header(_bits(again.tile), again.info | cICP)
    return Header(_bits(image.tile), {})


def _stream(image: Any) -> Any:
    """The file object, or None. Some formats keep it in `_fp` once the image is loaded."""
    stream = getattr(image, "fp", None)
    return getattr(image, "_fp", None) if stream is None else stream


def _read_at(image: Any, offset: int, size: int) -> bytes:
    """Bytes of the image's file. Where there is a way, its stream does not move even briefly."""
    if image.filename:
        with open(image.filename, "rb") as file:
            file.seek(offset)
            return file.read(size)
    stream = _stream(image)
    if isinstance(stream, io.BytesIO):
        return stream.getvalue()[offset : offset + size]
    if isinstance(getattr(stream, "raw", stream), io.FileIO) and hasattr(os, "pread"):
        return os.pread(stream.fileno(), size, offset)
    position = stream.tell()
    try:
        stream.seek(offset)
        return bytes(stream.read(size))
    finally:
        stream.seek(position)


def _PNG_header_without_text(image: Any) -> tuple[bytes, tuple[int, ...] | None]:
    """The file up to its pixels, without its text chunks, and the four numbers of any cICP."""
    parts, code_points = [_read_at(image, 0, 8)], None
    offset = 8  # after the signature
    while True:
        start = _read_at(image, offset, 8)
        length, name = struct.unpack(">I4s", start)
        if name == b"IDAT":
            return b"".join([*parts, start]), code_points
        size = length + 12  # with its length, name and checksum
        if name not in (b"tEXt", b"zTXt", b"iTXt"):
            parts.append(_read_at(image, offset, size))
        if name == b"cICP" and length == 4:
            code_points = tuple(parts[-1][8:12])
        offset += size


def _bits(tiles: Any) -> int:
    """The bits of a sample, which Pillow tells only in the arguments of its decoder."""
    if not tiles:
        return 0
    decoder, _, _, arguments = tiles[0]
    if decoder.startswith("ppm") and isinstance(arguments[-1], int):  # the largest value
        return max(arguments[-1].bit_length(), 8)
    found = re.search(r"(?:;|SGI)(\d+)", f"{decoder} {arguments}")
    return int(found[1]) if found else 8
