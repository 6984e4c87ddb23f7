"""Reach an image's file and its decoder. This holds our use of Pillow's internals.

The file may be a stream that the user's other code shares. So its position is kept, and only one
of our threads uses it at a time.
"""

import re
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, TypeVar

from ..._engine.locks import fork_safe_lock

Result = TypeVar("Result")

UNREADABLE = (AttributeError, EOFError, OSError, SyntaxError, ValueError, struct.error)
"""What a file that has been closed, moved or damaged raises."""

# Each stream has one of these by its address, so that most threads decode different files at once.
_LOCKS = [fork_safe_lock() for _ in range(31)]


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


@contextmanager
def file_of(image: Any) -> Iterator[IO[bytes]]:
    """The image's file, at its start.

    Its open stream comes first, as by now its name may lead to another file, or to none.
    """
    stream = _stream(image)
    try:
        position = stream.tell()
    except UNREADABLE:
        position = None
    if position is None:
        with open(image.filename, "rb") as file:
            yield file
        return
    try:
        stream.seek(0)
        yield stream
    finally:
        stream.seek(position)


def frame_of(image: Any) -> int:
    """The number of the current frame or page."""
    with suppress(AttributeError):  # An unpickled image has forgotten it.
        return int(image.tell())
    return 0


def is_loaded(image: Any) -> bool:
    """Whether Pillow has decoded the pixels of the current frame."""
    return not getattr(image, "tile", None)


def reopen(image: Any, file: IO[bytes]) -> Any:
    """The image's current frame, opened again from `file`, unless that is now another picture.

    The image may have been changed in place: turned upright, given alpha, or made a thumbnail.
    """
    from PIL import Image

    again = Image.open(file, formats=[image.format])
    if image.format == "TIFF":
        again.seek(frame_of(image))
    (short, long), (full_short, full_long) = sorted(image.size), sorted(again.size)
    # `thumbnail` keeps the proportions to within a pixel.
    has_proportions = abs(short * full_long - long * full_short) <= full_long
    if image.mode not in (again.mode, f"{again.mode}A") or long > full_long or not has_proportions:
        raise OSError("The file is not that of the image")
    return again


def is_reshaped(image: Any, again: Any) -> bool:
    """Whether the image has another mode or size than its file. Its pixels then have 8 bits."""
    return bool(again.mode != image.mode or sorted(again.size) != sorted(image.size))


def remembered(image: Any, read: Callable[[Any], Result]) -> Result:
    """What `read` gives for the image's current page. It stays with the image, as its file may not.

    Unlike an entry in `info`, an attribute is not passed on to a copy or a saved file.
    """
    page = frame_of(image) if image.format == "TIFF" else 0
    memory = vars(image).setdefault("_oklchplus", {})
    if read not in memory or memory[read][0] != page:
        memory[read] = page, read(image)
    result: Result = memory[read][1]
    return result


def load(image: Any) -> None:
    """Load the pixels from the image's stream.

    If it has the file's name, Pillow maps raw pixels into memory by that name. It then scrambles a
    TIFF that is turned by 90°, and after `os.chdir` it may map another file.
    """
    if is_loaded(image) or image.tile[0][0] != "raw":
        image.load()
        return
    name, image.filename = image.filename, ""
    try:
        image.load()
    finally:
        image.filename = name


def is_mapped(image: Any) -> bool:
    """Whether Pillow has loaded the image by mapping its file into memory."""
    return getattr(image, "map", None) is not None


def bits_in_sample(unloaded: Any) -> int:
    """The depth of a file, which Pillow tells only in the arguments of its decoder."""
    decoder, _, _, arguments = unloaded.tile[0]
    if decoder.startswith("ppm") and isinstance(arguments[-1], int):  # the largest value
        return max(arguments[-1].bit_length(), 8)
    found = re.search(r"(?:;|SGI)(\d+)", f"{decoder} {arguments}")
    return int(found[1]) if found else 8


def raw_mode(unloaded: Any) -> str:
    """How the decoder of a PNG or TIFF will unpack a pixel, such as "RGB;16B"."""
    arguments = unloaded.tile[0][3]
    return arguments if isinstance(arguments, str) else str(arguments[0])


def set_raw_mode(unloaded: Any, mode: str) -> None:
    """Have that decoder unpack pixels in another way."""
    for index, tile in enumerate(unloaded.tile):
        arguments = mode if isinstance(tile[3], str) else (mode, *tile[3][1:])
        make = getattr(tile, "_make", tuple)  # In later versions, a tile is a named tuple.
        unloaded.tile[index] = make((*tile[:3], arguments))


def _stream(image: Any) -> Any:
    """The file object, or None. Some formats keep it in `_fp` once the image is loaded."""
    stream = getattr(image, "fp", None)
    return getattr(image, "_fp", None) if stream is None else stream
