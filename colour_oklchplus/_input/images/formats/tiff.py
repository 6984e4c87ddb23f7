"""The tags of a TIFF's current page, and the kinds of TIFF that Pillow misreads."""

from contextlib import suppress
from typing import Any

from .. import files
from ..exif import ORIENTATION, has_mark_for_Adobe_RGB, swaps_axes
from .tags import Tags

_BITS, _PHOTOMETRIC, _PLANAR_CONFIGURATION, _SAMPLE_FORMAT, _PROFILE = 258, 262, 284, 339, 34675
_WHITE_IS_ZERO, _PLANAR, _SIGNED_INTEGER = 0, 2, 2  # values of the middle three

AS_16_BIT_GREY = (
    "scale its values to uint16, and pass Image.fromarray(values), with its info set to that of "
    "this image, which holds any profile"
)


def read(name: str, image: Any, info: dict[Any, Any]) -> Tags:
    """The tags, given the image's `info`. It is an error if Pillow's pixels would be wrong."""
    tags = getattr(image, "tag_v2", {})  # An unpickled image has none.
    bits = max(tags.get(_BITS, ()), default=0)
    stored = files.remembered(image, _tags_that_loading_loses)

    if _SIGNED_INTEGER in tags.get(_SAMPLE_FORMAT, ()):
        raise ValueError(
            f'"{name}" is a TIFF of signed values, which have no black and white of their own. '
            f"Read it with tifffile.imread(path), {AS_16_BIT_GREY}."
        )
    if tags.get(_PLANAR_CONFIGURATION) == _PLANAR and bits > 8 and image.mode.startswith("RGB"):
        raise ValueError(
            f'"{name}" is a planar TIFF of {bits} bits, which Pillow misreads. Save it with '
            "tifffile.imwrite(new_path, np.moveaxis(tifffile.imread(path), 0, -1), "
            'iccprofile=image.info.get("icc_profile")), and open that.'
        )
    is_turned = swaps_axes(stored.loaded_orientation)
    if files.is_mapped(image) and is_turned and image.width != image.height:
        raise ValueError(
            f'"{name}" is a TIFF that is turned by 90°, and Pillow scrambled it as it loaded it. '
            "Open it again, and pass it before anything else loads it."
        )

    # Pillow keeps an earlier page's profile for an untagged one.
    if "icc_profile" in info and getattr(image, "is_animated", False) and _PROFILE not in tags:
        del info["icc_profile"]
    is_0_white = tags.get(_PHOTOMETRIC) == _WHITE_IS_ZERO and bits > 8
    return stored._replace(info=info, bits=bits, is_0_white=is_0_white)


def _tags_that_loading_loses(image: Any) -> Tags:
    if not files.is_loaded(image):
        orientation, has_mark = image.tag_v2.get(ORIENTATION, 0), has_mark_for_Adobe_RGB(image)
        return Tags({}, loaded_orientation=orientation, has_mark_for_Adobe_RGB=has_mark)
    with suppress(*files.UNREADABLE), files.file_of(image) as file:
        return _tags_that_loading_loses(files.reopen(image, file))
    return Tags({})
