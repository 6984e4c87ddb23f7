"""What EXIF says of an image: its orientation, and a camera's mark for Adobe RGB."""

from contextlib import suppress
from typing import Any

from ..._engine.hints import Array
from .files import UNREADABLE

ORIENTATION = 274
"""The number of that tag."""
NO_ORIENTATION, UPRIGHT = 0, 1

_EXIF_IFD, _INTEROPERABILITY_IFD, _COLOR_SPACE, _INDEX = 0x8769, 0xA005, 0xA001, 1
_UNCALIBRATED = 65535
# The orientations whose rows, and whose columns, are reversed once any axes have been swapped.
_REVERSED_ROWS, _REVERSED_COLUMNS = (3, 4, 7, 8), (2, 3, 6, 7)


def orientation_of(image: Any) -> int:
    """The orientation from 1 to 8, or `NO_ORIENTATION`."""
    with suppress(TypeError, *UNREADABLE):  # The first is for text that is named "exif".
        orientation = image.getexif().get(ORIENTATION)
        if orientation in range(1, 9):
            return int(orientation)
    return NO_ORIENTATION


def has_mark_for_Adobe_RGB(image: Any) -> bool:
    """Whether the colourspace is "uncalibrated" with the index "R03", as in the DCF standard."""
    with suppress(KeyError, TypeError, *UNREADABLE):
        exif = image.getexif()
        if _EXIF_IFD in exif and exif.get_ifd(_EXIF_IFD).get(_COLOR_SPACE) == _UNCALIBRATED:
            return bool(exif.get_ifd(_INTEROPERABILITY_IFD).get(_INDEX) == "R03")
    return False


def swaps_axes(orientation: int) -> bool:
    """Whether an image's stored rows are shown as columns."""
    return orientation in range(5, 9)


def reoriented(pixels: Array, source: int, target: int) -> Array:
    """A view of pixels that are stored in one orientation, as they would be stored in another."""
    if swaps_axes(source):
        pixels = pixels.swapaxes(0, 1)
    pixels = _reversed(_reversed(pixels, source), target)
    return pixels.swapaxes(0, 1) if swaps_axes(target) else pixels


def _reversed(pixels: Array, orientation: int) -> Array:
    rows = -1 if orientation in _REVERSED_ROWS else 1
    columns = -1 if orientation in _REVERSED_COLUMNS else 1
    return pixels[::rows, ::columns]
