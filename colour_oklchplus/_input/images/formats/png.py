"""The depth and the cICP chunk of a PNG, and any chunk that its text has hidden from Pillow."""

import io
import struct
from contextlib import suppress
from typing import IO, Any

from .. import files
from ..code_points import HDR_CURVES, UNSPECIFIED, CodePoints
from .tags import Tags


def read(image: Any, info: dict[Any, Any]) -> Tags:
    """The tags, given the image's `info` without its text."""
    stored = files.remembered(image, _tags_of_file)
    hidden_by_text = (image.info.keys() - info.keys()) & stored.info.keys()
    return stored._replace(info=info | {key: stored.info[key] for key in hidden_by_text})


def _tags_of_file(image: Any) -> Tags:
    with suppress(*files.UNREADABLE), files.file_of(image) as file:
        header, cICP = _header_without_text(file)
        again = files.reopen(image, io.BytesIO(header))
        bits = files.bits_in_sample(again)
        return Tags(again.info, bits, _code_points(cICP) if len(cICP) == 4 else None)
    return Tags({})


def _header_without_text(file: IO[bytes]) -> tuple[bytes, bytes]:
    """The file up to its pixels, without its text chunks, and the data of any cICP."""
    parts, cICP = [file.read(8)], b""  # the signature
    while True:
        start = file.read(8)
        length, name = struct.unpack(">I4s", start)
        if name == b"IDAT":
            return b"".join([*parts, start]), cICP
        rest = file.read(length + 4)  # with its checksum
        if name not in (b"tEXt", b"zTXt", b"iTXt"):
            parts += start, rest
        if name == b"cICP":
            cICP = rest[:length]


def _code_points(cICP: bytes) -> CodePoints | None:
    """Browsers ignore a chunk with an unspecified number. But no other tells HDR or the range."""
    primaries, curve, matrix, is_full_range = cICP
    if UNSPECIFIED in (primaries, curve) and curve not in HDR_CURVES and is_full_range:
        return None
    return CodePoints(
        f"PNG's cICP {primaries}/{curve}/{matrix}/{is_full_range}",
        primaries,
        curve,
        is_RGB=matrix == 0,
        is_full_range=bool(is_full_range),
    )
