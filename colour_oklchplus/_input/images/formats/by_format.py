"""Read the tags of an image, whatever its format.

They are lost in silence if, before we first get the image, its file can no longer be found: its
stream was closed, or it was loaded and then its path changed. So they are if its size or mode was
changed in place, as by `thumbnail`. A copy, a crop or a conversion has no file at all.
"""

from contextlib import suppress
from typing import Any

from .. import files
from . import avif, jpeg2000, png, tiff
from .tags import Tags


def read_tags(name: str, image: Any) -> Tags:
    """The image's tags. Call this before loading it. `name` is the argument's, for errors."""
    # Pillow stores a PNG's text under its own keyword, which may be "gamma" or "transparency".
    info = {key: value for key, value in image.info.items() if not isinstance(value, str)}
    if image.format == "TIFF":
        return tiff.read(name, image, info)
    if image.format == "PNG":
        return png.read(image, info)
    if image.format == "AVIF":
        return avif.read(image, info)
    if image.format == "JPEG2000":
        return jpeg2000.read(image, info)
    if image.format in ("PPM", "SGI"):
        return Tags(info, files.remembered(image, _bits_of_file))
    return Tags(info)


def _bits_of_file(image: Any) -> int:
    with suppress(*files.UNREADABLE), files.file_of(image) as file:
        return files.bits_in_sample(files.reopen(image, file))
    return 0
