"""The ICC profile and the depth of a JPEG 2000 file, which Pillow ignores."""

from contextlib import suppress
from typing import Any

from .. import files
from .boxes import boxes, find
from .tags import Tags

_METHODS_WITH_PROFILE = (2, 3)
_FIRST_DEPTH = 42  # the place in a codestream of its first channel's depth


def read(name: str, image: Any, info: dict[Any, Any]) -> Tags:
    """The tags, given the image's `info`. A profile that the user has put there comes first."""
    stored = files.remembered(image, _tags_of_file)
    if stored.bits > 8 and image.mode != "I;16":
        remedy = (
            'imagecodecs.imread(path), which clips any profile to sRGB, with colourspace="sRGB"'
        )
        if stored.info and stored.bits != 16:  # OpenJPEG applies a profile as if to 16 bits.
            remedy = (
                'imagecodecs.jpeg2k_decode(Path(path).read_bytes().partition(b"jp2c")[2]), which '
                "skips its profile, with the colourspace of that profile"
            )
        raise ValueError(
            f'"{name}" is a JPEG 2000 of {stored.bits} bits, whose white Pillow turns into black. '
            f"Pass {remedy} and bit_depth={stored.bits}."
        )
    return Tags({**stored.info, **info})


def _tags_of_file(image: Any) -> Tags:
    with suppress(LookupError, *files.UNREADABLE), files.file_of(image) as file:
        files.reopen(image, file)
        file.seek(0)
        start = file.read(_FIRST_DEPTH + 1)
        if start[4:8] != b"jP  ":  # A bare codestream has no boxes.
            return Tags({}, _bits(start[_FIRST_DEPTH:]))
        file.seek(0)
        header = dict(reversed(list(boxes(find(file, b"jp2h")))))  # The first of a name counts.
        bits = _bits(header.get(b"bpcc", header[b"ihdr"][10:11]))
        has_profile = header[b"colr"][0] in _METHODS_WITH_PROFILE
        return Tags({"icc_profile": header[b"colr"][3:]} if has_profile else {}, bits)
    return Tags({})


def _bits(depths: bytes) -> int:
    """The largest depth. Each has a bit for its sign, and then one less than the number of bits."""
    return max(depth & 0x7F for depth in depths) + 1
