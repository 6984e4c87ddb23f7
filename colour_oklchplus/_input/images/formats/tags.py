"""The record that the reader of each format fills."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..code_points import CodePoints


class Tags(NamedTuple):
    """What is known of an image's current frame, beside its pixels."""

    info: Mapping[Any, Any]
    """Pillow's `info`, corrected."""
    bits: int = 0
    """In one sample of the file, or 0 if that is not known."""
    code_points: CodePoints | None = None
    are_lost: bool = False
    """Whether the format usually has colour tags, but the file can no longer be read."""
    loaded_orientation: int = 0
    """An orientation that Pillow applies as it loads the pixels, and then forgets."""
    has_mark_for_Adobe_RGB: bool = False
    """Whether that is in EXIF that only the file holds."""
    is_0_white: bool = False
    """Whether Pillow leaves the greys inverted."""
