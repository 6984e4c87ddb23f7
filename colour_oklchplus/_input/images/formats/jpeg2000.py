"""The ICC profile of a JPEG 2000 file, which Pillow ignores."""

from contextlib import suppress
from typing import Any

from .. import files
from .boxes import find
from .tags import Tags

_METHODS_WITH_PROFILE = (b"\x02", b"\x03")


def read(image: Any, info: dict[Any, Any]) -> Tags:
    """The tags, given the image's `info`. A profile that the user has put there comes first."""
    profile = files.remembered(image, _profile_of_file)
    return Tags({"icc_profile": profile} | info if profile else info)


def _profile_of_file(image: Any) -> bytes:
    with suppress(*files.UNREADABLE), files.file_of(image) as file:
        files.reopen(image, file)
        file.seek(0)
        if file.read(8).endswith(b"jP  "):  # A bare codestream has no boxes.
            file.seek(0)
            colr = find(find(file, b"jp2h"), b"colr").read()
            if colr[:1] in _METHODS_WITH_PROFILE:
                return colr[3:]
    return b""
