"""Read the tags of an image, whatever its format.

They are lost in silence if, before we first get the image, its file can no longer be found: its
stream was closed, or it was loaded and then its path changed. A copy, a crop or a conversion has no
file at all.
"""

from contextlib import suppress
from typing import Any

from .. import files
from ..code_points import of_nclx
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
        return jpeg2000.read(name, image, info)
    if image.format in ("PPM", "SGI"):
        return Tags(info, files.remembered(image, _bits_of_file))
    nclx = info.get("nclx_profile")  # pillow-heif puts that of a HEIC here, so a copy has it too.
    if nclx and not info.get("icc_profile"):
        points = of_nclx(nclx["color_primaries"], nclx["transfer_characteristics"])
        return Tags(info, code_points=points)
    return Tags(info)


def _bits_of_file(image: Any) -> int:
    with suppress(*files.UNREADABLE), files.file_of(image) as file:
        again = files.reopen(image, file)
        return 0 if files.is_reshaped(image, again) else files.bits_in_sample(again)
    return 0
