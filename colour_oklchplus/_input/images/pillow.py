"""Read a Pillow image as an array of RGB or RGBA code values.

Pillow leaves some steps to its caller, such as applying a transparent colour, and this module takes
them.
"""

import sys
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..._engine.hints import Array
from ..usage_warning import warn
from . import exif, files, sixteen_bits
from .declared import Declared, declared
from .formats.by_format import read_tags
from .formats.tags import Tags
from .formats.tiff import AS_16_BIT_GREY

# Pillow turns these into RGB or RGBA with no loss and no guess.
_EXACT_MODES = ("1", "L", "LA", "P", "PA", "RGB", "RGBA", "RGBX")
_AS_LAB = (
    "pass (np.dstack(image.split()) - [0, 128, 128]) * [100 / 255, 1, 1] to delta_E, with "
    'colourspace="CIE Lab" and illuminant="D50"'
)
# No file with cICP or nclx opens in a mode that is told to convert, and a profile survives that.
_REMEDIES = {
    "CMYK": (
        "RGB would clip its inks, so take it to Lab, with image = ImageCms.profileToProfile(image, "
        'io.BytesIO(image.info["icc_profile"]), ImageCms.createProfile("LAB"), 1, "LAB"), or with '
        f"the printer's profile if it has none. Then {_AS_LAB}"
    ),
    "LAB": _AS_LAB,
    "I": "pass an array of shape (..., 3), with bit_depth=",
    "F": "pass an array of shape (..., 3), on 0 to 1",
    "La": 'call its convert("LA") first',
    "RGBa": 'call its convert("RGBA") first',
}


class ImageFacts(NamedTuple):
    """What an image says beside its pixels."""

    declared: Declared | None
    orientation: int
    """EXIF's number for the pixels as they were read, or `NO_ORIENTATION`."""
    survives_copying: bool
    """Whether a copy, which has no file, would be read in the same way. If not, advise none."""


def image_classes() -> tuple[type[Any], ...]:
    """Pillow's class of images, if anything has imported it."""
    module = sys.modules.get("PIL.Image")
    return (module.Image,) if module else ()


def describe(image: Any) -> str:
    """What an image is, for messages."""
    return f"a Pillow image of mode {image.mode}"


def read(name: str, image: Any) -> tuple[Array, int, ImageFacts]:
    """The current frame as it is stored, the code value of white, and the image's facts."""
    with files.stream_kept(image):
        tags = read_tags(name, image)
        _check_mode(name, image, tags)
        is_animated = _is_animated(image)
        array, white_code = _code_values(name, image, tags)
        orientation = exif.orientation_of(image)
        has_mark = tags.has_mark_for_Adobe_RGB or exif.has_mark_for_Adobe_RGB(image)
    if tags.loaded_orientation and not orientation:
        orientation = exif.UPRIGHT

    has_key = array.shape[-1] == 3 and tags.info.get("transparency") is not None
    if has_key:
        array = _with_key_as_alpha(name, image, tags, array, white_code)
    is_profile_in_file = "icc_profile" in tags.info and "icc_profile" not in image.info
    are_points_in_file = tags.code_points and "nclx_profile" not in image.info
    is_space_in_file = are_points_in_file or is_profile_in_file or tags.has_mark_for_Adobe_RGB
    needs_file = is_space_in_file or tags.bits > 8
    of_colours = declared(tags, white_code.bit_length(), has_mark)
    facts = ImageFacts(of_colours, orientation, not (needs_file or has_key))
    if is_animated:
        _warn_of_frames(name, image, facts)
    return array, white_code, facts


def _check_mode(name: str, image: Any, tags: Tags) -> None:
    if image.mode in _EXACT_MODES or _is_deep_grey(image):
        return
    remedy = _REMEDIES.get(image.mode, 'call its convert("RGB") first')
    if image.mode in ("I", "F") and tags.info.get("icc_profile"):
        remedy = AS_16_BIT_GREY
    raise ValueError(f'"{name}" is {describe(image)}, which cannot be read as it is: {remedy}.')


def _is_deep_grey(image: Any) -> bool:
    """Whether the image is in one of the 16-bit modes, which Pillow has for grey alone."""
    return bool(image.mode.startswith("I;16"))


def _warn_of_frames(name: str, image: Any, facts: ImageFacts) -> None:
    if facts.survives_copying:
        remedy = "Pass PIL.ImageSequence.all_frames(image) for all, or one item of that list."
        if image.format == "TIFF" and "icc_profile" in image.info:
            remedy += (
                " An untagged page there gets an earlier page's profile: remove that with "
                'page.info.pop("icc_profile").'
            )
    else:
        remedy = "For all, make a call after each image.seek(frame), and filter this warning."
    warn(f'"{name}" has several frames, and only its current one is read. {remedy}')


def _code_values(name: str, image: Any, tags: Tags) -> tuple[Array, int]:
    """The pixels as RGB or RGBA, and the code value of white."""
    is_deep_colour = tags.bits > 8 and not _is_deep_grey(image)
    deep = sixteen_bits.read(name, image) if is_deep_colour else None
    files.load(image)  # This also reads any text that follows the pixels.
    if deep is not None:  # The fourth channel of RGBX is padding.
        return deep[..., : 4 if image.mode == "RGBA" else 3], sixteen_bits.WHITE_CODE
    if _is_deep_grey(image):
        white_code = 4095 if tags.bits == 12 else 65535
        grey = white_code - np.asarray(image) if tags.is_0_white else np.asarray(image)
        return np.broadcast_to(grey[..., None], (*grey.shape, 3)), white_code

    shown = image
    if isinstance(image.info.get("transparency"), str):  # Pillow could not convert it.
        shown = image.copy()
        shown.info = dict(tags.info)
    has_alpha = shown.mode.endswith("A") or (shown.mode == "P" and shown.has_transparency_data)
    mode = "RGBA" if has_alpha else "RGB"
    return np.asarray(shown if shown.mode == mode else shown.convert(mode)), 255


def _with_key_as_alpha(name: str, image: Any, tags: Tags, RGB: Array, white_code: int) -> Array:
    """The pixels with alpha, from the colour that the file marks as transparent."""
    key: Array = np.asarray(tags.info["transparency"])
    # Pillow scales the pixels to 8 bits, but leaves this colour as the file has it.
    if image.mode == "1":
        key = 255 * (key > 0)
    elif tags.bits and white_code == 255:
        key = key * 255 // (2**tags.bits - 1) if tags.bits < 8 else key >> (tags.bits - 8)

    is_shown = (key != RGB).any(axis=-1)
    is_depth_known = tags.bits or white_code > 255
    if not is_depth_known and is_shown.all() and _is_of_other_depth(key, RGB):
        warn(
            f'"{name}" has the transparent colour {key.tolist()}, which seems to be of another '
            "depth and is ignored. Pass the image just as Image.open returns it."
        )
    # When convert("RGB") or convert("L") drops a palette's alpha, it leaves the colour of the
    # transparent index in `info`. So in those modes, only a file's own colour is heeded.
    if image.format or image.mode not in ("RGB", "L"):
        return np.dstack([RGB, is_shown * RGB.dtype.type(white_code)])
    return RGB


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
