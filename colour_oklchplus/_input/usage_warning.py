"""Give the host's warning for a call that is most likely a mistake."""

import sys
import warnings
from types import FrameType

from colour.utilities import ColourUsageWarning

_PACKAGES = ("colour", "colour_oklchplus")


def warn(message: str) -> None:
    """Warn at the innermost line of the user's own, so that Python shows each mistake once."""
    frame: FrameType | None = sys._getframe(1)
    level = 2
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColourUsageWarning, stacklevel=level)
