"""Walk the boxes of the ISO base media file format, which AVIF and JPEG 2000 share."""

import io
import struct
from collections.abc import Iterator
from typing import IO


def boxes(file: IO[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The name and the content of each box from here on. That of coded pixels is skipped."""
    while header := file.read(8):
        size, name = struct.unpack(">I4s", header)
        if size == 0:  # It runs to the end.
            yield name, file.read()
            return
        length = int.from_bytes(file.read(8)) - 16 if size == 1 else size - 8
        if length < 0:
            raise ValueError("A box is shorter than its header")
        if name in (b"mdat", b"jp2c"):
            file.seek(length, io.SEEK_CUR)
        else:
            yield name, file.read(length)


def find(file: IO[bytes], wanted: bytes) -> io.BytesIO:
    """The content of the next box with this name. It is empty if there is none."""
    return io.BytesIO(next((content for name, content in boxes(file) if name == wanted), b""))
